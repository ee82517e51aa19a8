"""The table of what was guessed about each type of user, with the ranges that were assumed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from service.report.layout import hint, table
from service.report.markup import Content, tag

MOST_TYPES = 8


class Guess(NamedTuple):
    """It is left out while every type has its `usual` value, and no range."""

    label: str
    write: Callable[[float], str]
    usual: float | None = None

    @property
    def quoted(self) -> str:
        """In a sentence, without its unit or symbol."""
        return f"“{self.label.partition(' (')[0]}”"


def is_of_a_type(owner: str, place: int, names: Sequence[str]) -> bool:
    """`owner` is the middle of a parameter's name: a type's name, its place, or `*`."""
    return owner in ("*", names[place]) or (owner == str(place) and owner not in names)


def with_range(guess: Guess, value: float | None, ends: Sequence[float] | None) -> Content:
    own = "–" if value is None else guess.write(value)
    if not ends:
        return own
    return [f"{own} ", tag("small", f"({guess.write(ends[0])} to {guess.write(ends[1])})")]


def guesses_by_type(
    guesses: Mapping[str, Guess],
    types: Sequence[Mapping[str, Any]],
    names: Sequence[str],
    ranges: Mapping[str, list[float]],
    headings: Sequence[str],
) -> Content:
    places = range(len(types))[:MOST_TYPES]
    ends = {
        (place, field): each
        for name, each in ranges.items()
        for owner, _, field in [name.removeprefix("types.").rpartition(".")]
        for place in places
        if name.startswith("types.") and is_of_a_type(owner, place, names)
    }
    shown = {
        field: guess
        for field, guess in guesses.items()
        if any((t, field) in ends or types[t][field] not in (None, guess.usual) for t in places)
    }
    rows = (
        [headings[t], *(with_range(g, types[t][f], ends.get((t, f))) for f, g in shown.items())]
        for t in places
    )
    return [
        table(["Type", *(guess.label for guess in shown.values())], rows),
        hint("In brackets: the range that the advice allows for.") if ends else None,
        about_other_types(len(types)),
    ]


def about_other_types(count: int) -> Content:
    return (
        hint(f"These are the first {MOST_TYPES} of {count:,} types.")
        if count > MOST_TYPES
        else None
    )
