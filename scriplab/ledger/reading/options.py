"""How to read a ledger."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import (
    Field,
    field_validator,
    model_validator,
)

from scriplab.core.schema import Input, refuse
from scriplab.files.amounts import Mark
from scriplab.files.date_forms import DateOrder
from scriplab.files.typed import CreditLimit, without_unit
from scriplab.ledger.reading.notices import Say

Period = Literal["hour", "day", "week", "month", "year"]
BLANK, SUGGESTED = "(blank)", "suggested"
_Name = Annotated[str, Field(max_length=200)]


class LedgerOptions(Input):
    """How to read a ledger. Amounts are in the file's own unit."""

    period: Period = Field("week", description="The unit of time, for the table and every rate.")
    issuer: tuple[_Name, ...] = Field(
        (),
        max_length=100,
        description="An account that makes and destroys money. Repeat it for several. `(blank)` "
        "stands for an empty cell. The zero address of a token is always one.",
    )
    not_issuer: tuple[_Name, ...] = Field(
        (),
        max_length=100,
        description="An account that is a member, although it looks like an issuer. Repeat it for "
        "several.",
    )
    merge: tuple[Annotated[str, Field(max_length=401)], ...] = Field(
        (),
        max_length=500,
        description="Two names of one member, as in `Liz Chen=Elizabeth Chen`. The second is kept. "
        "Repeat it for several. `suggested` stands for all of `suggested_merges`.",
    )
    skip_bad_rows: bool = Field(
        False, description="Leave out the rows that cannot be read, and list them in a warning."
    )
    opening_balance: float = Field(
        0, ge=0, le=1e30, description="What each account held before its first row."
    )
    credit_limit: CreditLimit = 0
    since: datetime.date | None = Field(
        None,
        description="Estimate from this day on, as in 2024-05-31, such as after a change of "
        "policy. By default, from after the last gift or levy. Earlier rows still count towards "
        "the balances.",
    )
    providers: float | None = Field(
        None,
        ge=0.1,
        le=1e9,
        description="How many members could serve a given request, on average. A ledger cannot "
        "show this. By default, there is always someone.",
    )
    cap: float | None = Field(
        None,
        gt=0,
        le=1e30,
        description="By the operator's rule, nobody serves at or above this balance. Users who are "
        "there are then no sign of a glut.",
    )
    date_column: _Name | None = Field(None, description="Its heading, or its number from 1.")
    payer_column: _Name | None = Field(None, description="The same, for who pays.")
    payee_column: _Name | None = Field(None, description="The same, for who is paid.")
    amount_column: _Name | None = Field(None, description="The same, for how much.")
    date_order: DateOrder | None = Field(
        None, description="How to read 03/04/24. It is needed only if the file does not show it."
    )
    decimal: Mark | None = Field(
        None, description="The file's decimal mark. It is needed only if the file does not show it."
    )
    token_decimals: int | None = Field(
        None,
        ge=0,
        le=40,
        description="Amounts are divided by 10 to this power. By default a `TokenDecimals` column "
        "gives it.",
    )
    sheet: _Name | None = Field(
        None, description="In a workbook with several, the sheet's name or number."
    )

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, data: Any) -> Any:
        """A form sends its empty boxes too."""
        return {k: v for k, v in data.items() if v != ""} if isinstance(data, dict) else data

    @field_validator("issuer", "not_issuer", "merge", mode="before")
    @classmethod
    def _as_names(cls, given: Any) -> Any:
        names = [given] if isinstance(given, str) else given
        return [name for name in names if name != ""] if isinstance(names, list | tuple) else given

    @field_validator("opening_balance", "cap", mode="before")
    @classmethod
    def _as_an_amount(cls, given: Any) -> Any:
        return without_unit(given)

    @field_validator("since", mode="before")
    @classmethod
    def _as_a_day(cls, given: Any) -> Any:
        try:
            return datetime.date.fromisoformat(given.strip()) if isinstance(given, str) else given
        except ValueError:
            refuse(Say.not_a_day())
