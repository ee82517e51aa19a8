"""The parts of a presentation. Their text is plain, and amounts are in the reader's unit."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import Field

from scriplab.core.notice import Level
from scriplab.core.result import Result

Colour = Literal["blue", "orange", "green", "pink", "red", "ink", "grey"]
Weight = Literal["decision", "figures", "details", "grounds"]


class Figure(Result):
    """One number, in large type."""

    label: str = Field(description="What it is.")
    value: str = Field(description="Rounded, and with its unit.")


class ShownNotice(Result):
    """A notice in the reader's words."""

    level: Level = Field(description="The notice's.")
    code: str = Field(description="The notice's.")
    text: str = Field(description="Its message, with plain labels.")
    title: str = Field("", description="A finding has one.")
    names: list[str] = Field([], description="The members whom a finding is about.")


class Table(Result):
    """A row's first cell is its heading."""

    headings: Sequence[str] = Field(description="One for each column.")
    rows: Sequence[Sequence[str]] = Field(description="Each has a cell for each column.")
    stressed: Sequence[int] = Field((), description="The places of the rows that matter most.")


class Series(Result):
    """One entry of a chart's legend."""

    name: str = Field(description="What it shows.")
    x: Sequence[float | str] = Field(description="Numbers, or ISO dates on an axis of dates.")
    y: Sequence[float | None] = Field((), description="Null is a gap. Marks and bands have none.")
    shape: Literal["line", "dashes", "steps", "bars", "points", "rings", "marks", "band"] = Field(
        "line",
        description="Bars are stacked. Marks are upright lines at each `x`, and a band lies "
        "between its two.",
    )
    colour: Colour | None = Field(None, description="By default, the next of a palette.")


class Chart(Result):
    """Series on one pair of axes."""

    title: str = Field(description="What it shows, in a line.")
    x_title: str = Field("", description="With its unit.")
    y_title: str = Field("", description="With its unit.")
    has_dates: bool = Field(False, description="Whether each `x` is a date.")
    has_shares: bool = Field(False, description="Whether each `y` is a share, from 0 to 1.")
    series: list[Series] = Field(description="In the order of the legend.")


class Section(Result):
    """Its parts are drawn in the order of these fields."""

    topic: str = Field(description="A name for it, such as `today`. New ones may come.")
    weight: Weight = Field(
        description="`details` are for a screen with room to spare, and `grounds` are what the "
        "answer rests on. Neither holds a danger or a warning."
    )
    title: str = Field("", description="Its heading, if it has one.")
    figures: list[Figure] = Field([], description="The numbers to see first.")
    paragraphs: list[str] = Field([], description="Sentences.")
    notices: list[ShownNotice] = Field([], description="The gravest first.")
    points: list[str] = Field([], description="A list.")
    table: Table | None = Field(None, description="Its table, if it has one.")
    charts: list[Chart] = Field([], description="Its charts.")
    footnote: str = Field("", description="A remark in small type.")


class Presentation(Result):
    """An answer for a person. Its wording and its sections may change in any release."""

    subject: str = Field(description="What kind of answer it is, as a heading.")
    decision: str = Field(description="What to do or what was found, in a sentence.")
    is_grave: bool = Field(description="Whether the decision is bad news.")
    sections: list[Section] = Field(
        description="In order of weight. Each danger and warning stands in one of them."
    )
    answer: Any = Field(None, description="What the answer's own route gives. Null for a job.")
