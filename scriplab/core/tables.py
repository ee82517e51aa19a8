"""Flat columns, in which a list per type becomes a column per type."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Table = dict[str, Sequence[Any]]


def per_type(name: str, rows: Sequence[Sequence[Any] | None], types: Sequence[str]) -> Table:
    """Without names, types go by their index."""
    labels = types or range(max(map(len, filter(None, rows)), default=0))
    return {f"{name}.{each}": [row and row[t] for row in rows] for t, each in enumerate(labels)}


def by_level(
    level: str, width: int, shares: Mapping[str, list[float] | None], first: int = 0
) -> Table:
    """Distributions side by side. Those that end early are padded with 0."""
    rows = {name: row for name, row in shares.items() if row}
    count = max(map(len, rows.values()), default=0)
    padded = {name: row + [0.0] * (count - len(row)) for name, row in rows.items()}
    return {level: range(first, first + count * width, width), **padded}


def by_row(rows: Sequence[Mapping[str, Any]], if_none: Iterable[str]) -> Table:
    """`if_none` names the columns of a table that has no row."""
    names = dict.fromkeys(itertools.chain.from_iterable(rows)) or if_none
    return {name: [row.get(name) for row in rows] for name in names}
