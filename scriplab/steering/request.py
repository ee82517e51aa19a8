"""What an operator has counted."""

import datetime
import json
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_serializer, field_validator, model_validator

from scriplab.core.schema import FAIL_FAST, NUMBER, WHOLE_NUMBER, Input, refuse
from scriplab.files.amounts import Mark
from scriplab.files.date_forms import DateOrder
from scriplab.network.spec import Policy
from scriplab.steering.notices import Say

Period = Literal["day", "week", "month"]

_Count = Annotated[float, Field(ge=0, le=1e15), NUMBER]
_PERIOD = (
    "How long a period is, if there is no `start` to show it. By default a week. Days are joined "
    "into weeks."
)
_POLICY = "Today's policy, with its rates per period of the counts. The answer scales it."


class PeriodCounts(Input):
    """One period of a running economy. Amounts are in any one unit."""

    mean_balance: Annotated[float, Field(ge=-1e30, le=1e30), NUMBER] = Field(
        description="Credits per active user, at the period's end."
    )
    requests: _Count = Field(description="All that were made, whether or not they could be paid.")
    could_not_pay: _Count = Field(description="How many were refused for want of credit.")
    found_nobody: _Count = Field(description="How many could be paid, and found no server.")
    users: _Count | None = Field(None, description="The active users.")
    volunteers: _Count | None = Field(
        None,
        description="How many of them were willing to serve, on average. Their fall is the first "
        "sign of a crash, so without it the advice stops well short of the best money.",
    )
    mean_price: Annotated[float, Field(ge=1e-30, le=1e30), NUMBER] | None = Field(
        None, description="What the usual request cost, if prices have changed."
    )
    credit_limit: Annotated[float, Field(ge=0, le=1e30), NUMBER] | None = Field(
        None, description="How far a balance may fall below 0, as a positive amount."
    )
    start: datetime.date | None = Field(None, description="Its first day, as in 2025-05-26.")
    number: Annotated[int, Field(ge=-(10**12), le=10**12), WHOLE_NUMBER] | None = Field(
        None, description="Its number, which shows the order and any gap if there is no `start`."
    )

    @field_validator("start", mode="before")
    @classmethod
    def _as_a_day(cls, given: Any) -> Any:
        if isinstance(given, datetime.datetime):
            return given.date()
        if given is None or isinstance(given, datetime.date):
            return given
        try:
            return datetime.datetime.fromisoformat(given.strip()).date()
        except (AttributeError, ValueError):
            refuse(Say.not_a_start())


class SteeringRequest(Input):
    """The counts of a running economy so far."""

    periods: Annotated[tuple[PeriodCounts, ...], FAIL_FAST] = Field(
        description="Oldest first. Send all that there are: earlier moves are read from them.",
        json_schema_extra={"minItems": 1},
    )
    policy: Policy | None = Field(None, description=_POLICY)
    period: Period | None = Field(None, description=_PERIOD)

    @model_validator(mode="after")
    def _check_for_periods(self) -> Self:
        if not self.periods:
            refuse(Say.no_periods(), "periods")
        return self


def _column(of: str) -> Any:
    return Field(None, max_length=200, description=f"The heading or number of `{of}`'s column.")


class SteeringOptions(Input):
    """How to read a file of counts, with one row for each period."""

    policy: Policy | None = Field(
        None, description=f"{_POLICY} In a URL, write it as in `grant=4,income=1.5,decay=5%`."
    )
    period: Period | None = Field(None, description=_PERIOD)
    mean_balance_column: str | None = _column("mean_balance")
    requests_column: str | None = _column("requests")
    could_not_pay_column: str | None = _column("could_not_pay")
    found_nobody_column: str | None = _column("found_nobody")
    users_column: str | None = _column("users")
    volunteers_column: str | None = _column("volunteers")
    mean_price_column: str | None = _column("mean_price")
    credit_limit_column: str | None = _column("credit_limit")
    start_column: str | None = _column("start")
    decimal: Mark | None = Field(
        None, description="The decimal mark, if the file does not show it."
    )
    date_order: DateOrder | None = Field(
        None, description="The order of day and month, if the file does not show it."
    )
    sheet: str | None = Field(
        None, max_length=200, description="The name or number of a workbook's sheet."
    )

    @field_validator("policy", mode="before", json_schema_input_type=str | None)
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        try:
            if given.lstrip().startswith("{"):
                return json.loads(given[:1000])
            pairs = [each.split("=") for each in given.split(",") if each.strip()]
            return {name.strip(): _number_in(text.strip()) for name, text in pairs} or None
        except (ValueError, RecursionError):
            refuse(Say.not_a_policy())

    @field_serializer("policy", when_used="json")
    def _as_text(self, policy: Policy | None) -> str | None:
        return policy.model_dump_json(exclude_defaults=True) if policy else None


def _number_in(text: str) -> float:
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)
