"""The table of what was guessed about each type of user, with the ranges that were assumed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from service.presentation.draft import table
from service.presentation.parts import Table

ABOUT_RANGES = "In brackets: the range that the advice allows for."


class Guess(NamedTuple):
    """It is left out while every type has its `usual` value, and no range."""

    label: str
    write: Callable[[float], str]
    usual: float | None = None


def quoted(labels: Mapping[str, Guess | str]) -> dict[str, str]:
    """As they stand in a sentence, without a unit or a symbol."""
    plain = {name: each if isinstance(each, str) else each.label for name, each in labels.items()}
    return {name: f"“{label.partition(' (')[0]}”" for name, label in plain.items()}


def is_of_a_type(owner: str, place: int, names: Sequence[str]) -> bool:
    """`owner` is the middle of a parameter's name: a type's name, its place, or `*`."""
    return owner in ("*", names[place]) or (owner == str(place) and owner not in names)


def with_range(guess: Guess, value: float | None, ends: Sequence[float] | None) -> str:
    own = "–" if value is None else guess.write(value)
    return f"{own} ({guess.write(ends[0])} to {guess.write(ends[1])})" if ends else own


def guesses_by_type(
    guesses: Mapping[str, Guess],
    types: Sequence[Mapping[str, Any]],
    names: Sequence[str],
    ranges: Mapping[str, list[float]],
    headings: Sequence[str],
) -> Table | None:
    places = range(len(types))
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
    return table(["Type", *(guess.label for guess in shown.values())], rows)
