"""What a presentation takes beyond the answer: its title and day, and the reader's units."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, field_validator

from scriplab.core.notice import Level
from scriplab.core.schema import FAIL_FAST, Input, refuse
from service.notices import Say

_LEAST_SIZE, _MOST_SIZE = 1e-12, 1e12


class ReportOptions(Input):
    """How to head a report. It changes no number."""

    title: str | None = Field(
        None, max_length=120, description="Its heading, such as your economy's name."
    )
    dated: datetime.date | None = Field(
        None, description="The day that it bears, as in 2025-05-31. By default it is today."
    )

    @field_validator("dated", mode="before")
    @classmethod
    def _as_a_day(cls, given: Any) -> Any:
        if given in (None, "") or isinstance(given, datetime.date):
            return given or None
        try:
            return datetime.date.fromisoformat(given.strip())
        except (AttributeError, ValueError):
            refuse(Say.not_a_report_day())


class FileReportOptions(ReportOptions):
    """How to head the report on a file, and what to call its amounts."""

    unit: str | None = Field(
        None, max_length=30, description="What the file's amounts are called, such as hours."
    )


class UnitOptions(ReportOptions):
    """How to head a report, and the units in which to write it."""

    unit: str = Field(
        "credits", min_length=1, max_length=60, description="What amounts are called, such as GB."
    )
    period: str = Field(
        "period",
        min_length=1,
        max_length=60,
        description="What the network's period is called, such as week. It converts no number.",
    )
    credit_size: float = Field(
        1,
        ge=_LEAST_SIZE,
        le=_MOST_SIZE,
        description="How much of `unit` one credit is. At 0.1, a price of 3 is written as 0.3 GB.",
    )

    @field_validator("credit_size", mode="before")
    @classmethod
    def _as_a_number(cls, given: Any) -> float:
        """A third has no decimal, so a fraction will do."""
        above, _, below = str(given).partition("/")
        try:
            size = float(above) / float(below or 1)
        except (ValueError, ZeroDivisionError):
            size = 0
        if not _LEAST_SIZE <= size <= _MOST_SIZE:
            refuse(Say.not_a_credit_size())
        return size


class Doubt(Input):
    """A reason not to trust a network's numbers."""

    level: Level = Field(description="As a notice's.")
    message: str = Field(max_length=1000, description="In plain words.")


class NetworkReportOptions(UnitOptions):
    """How to head the report on a network, and the units in which to write it."""

    doubts: Annotated[tuple[Annotated[str, Field(max_length=1000)] | Doubt, ...], FAIL_FAST] = (
        Field(
            (),
            max_length=20,
            description="Reasons not to trust the network's numbers, such as the warnings of the "
            "ledger that they come from. They stand under the decision. Bare text is a warning.",
        )
    )
    provisional: StrictBool = Field(
        False, description="Whether the report should say not to ship its policy yet."
    )
    advised: Literal["issue", "hold", "withdraw", "unknown"] = Field(
        "unknown",
        description="The `action` of the ledger that the network comes from. A policy that moves "
        "the money another way is not to be shipped yet.",
    )
