"""Read a file of balances in one pass, in memory that does not grow with its rows.

Whether "1.234" is about one or about a thousand may show only in the last row. So the file is
counted under both decimal marks, for as long as both make sense of it.
"""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from scriplab.calibration.amounts import MARKS, is_amount, read_count
from scriplab.calibration.layout import SAMPLE_LINES, Layout, find_layout, is_blank, rows_of
from scriplab.calibration.models import CalibrationOptions, LeftOut
from scriplab.calibration.tally import Tally, unreadable_error
from scriplab.calibration.text import Readable, lines_of
from scriplab.compiled import Ints
from scriplab.errors import InvalidInputError, UnreadableFileError
from scriplab.limits import Limits

_DISTINCT_TEXTS_AT_ONCE = 50_000
_TOTAL = re.compile(
    r"\W*((grand )?totals?|sum|summe|gesamt|totale|total général)\W*", re.IGNORECASE
)
_THREE_DIGITS = re.compile(r"[0-9]([.,])[0-9]{3}(?![0-9])")


class Balances(NamedTuple):
    levels: Ints  # each wealth that occurs, rising
    counts: Ints  # the accounts at each
    left_out: LeftOut
    warnings: list[str]


class _Clues:
    """What tells the readings apart, when every separator has exactly three digits after it."""

    def __init__(self) -> None:
        self.example: tuple[int, str] | None = None
        self._mark, self._ends_in_zero, self._has_small, self._has_large = "", False, False, False

    def note(self, text: str, row: int) -> None:
        if marked := _THREE_DIGITS.search(text):
            self.example, self._mark = self.example or (row, text), marked[1]
            self._ends_in_zero |= marked[0].endswith("0")
        elif digits := re.sub(r"[^0-9]", "", text).lstrip("0"):
            self._has_small |= len(digits) <= 3
            self._has_large |= len(digits) > 3

    def decimal_mark(self) -> str | None:
        # No format writes both "950" and "1.200" unless the second is twelve hundred.
        if self._ends_in_zero and self._has_small and not self._has_large:
            return "comma" if self._mark == "." else "point"
        return None


def read_balances(file: Readable, options: CalibrationOptions, limits: Limits) -> Balances:
    lines = lines_of(file)
    sample = list(itertools.islice(lines, SAMPLE_LINES))
    layout = find_layout(sample, options.column)
    warnings = _above_the_header(sample, layout)
    rows = _data_rows(itertools.chain(sample, lines), layout, limits)

    marks = (options.decimal,) if options.decimal else MARKS
    tallies, clues = [Tally(mark, options, limits) for mark in marks], _Clues()
    alive = tallies
    for text, (row, accounts) in _distinct(_without_a_total(rows, warnings), layout):
        for tally in alive:
            tally.add(text, accounts, row)
        if alive[0].unreadable or alive[-1].unreadable:
            alive = [tally for tally in alive if not tally.unreadable]
            if not alive:
                raise unreadable_error(tallies)
        elif len(alive) > 1:
            clues.note(text, row)

    tally = _choose(alive, clues, layout, warnings)
    tally.check()
    accounts = tally.by_wealth.total()
    limits.require("max_agents", accounts, "The number of accounts", (), "Send a sample of them.")
    levels, counts = np.array(sorted(tally.by_wealth.items()), np.int64).reshape(-1, 2).T
    left_out = LeftOut(accounts=tally.accounts_left_out, balance=float(tally.balance_left_out))
    return Balances(levels, counts, left_out, warnings)


def _above_the_header(sample: list[str], layout: Layout) -> list[str]:
    title = itertools.islice(rows_of(sample, layout.separator, strict=False), layout.rows_to_skip)
    return [
        f"Row {number} has a number but stands above the header, and was left out."
        for number, row in enumerate(title, 1)
        if len(row) == layout.width and is_amount(row[layout.balance])
    ]


def _choose(alive: list[Tally], clues: _Clues, layout: Layout, warnings: list[str]) -> Tally:
    if len(alive) == 1 or clues.example is None:
        return alive[0]
    row, text = clues.example
    mark = clues.decimal_mark()
    if mark is None and layout.separator == ",":
        mark = "point"
        warnings.append(
            f"{text!r} in row {row:,} was read with a decimal point and commas for thousands, as "
            "is usual between commas. If that is wrong, set decimal to comma."
        )
    if mark is None:
        raise InvalidInputError(
            f"Row {row:,} has {text!r}, and nothing in the file shows whether that separator marks "
            "decimals or thousands. Set decimal to point or comma.",
            ("decimal",),
        )
    return next(tally for tally in alive if tally.mark == mark)


def _data_rows(
    lines: Iterable[str], layout: Layout, limits: Limits
) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number, as a spreadsheet counts. It skips only blanks and headings."""
    number, filled, most = 0, 0, limits.max_balance_rows
    width, column, header = layout.width, layout.balance, layout.header
    try:
        for number, row in enumerate(rows_of(lines, layout.separator, strict=True), 1):
            if filled > most or number > 3 * most + SAMPLE_LINES:
                break
            if number <= layout.rows_to_skip or row == header:
                continue
            if len(row) != width or not row[column].strip():
                if is_blank(row):
                    continue
                if not is_blank(row[width:]):
                    raise UnreadableFileError(
                        f"Row {number:,} has {len(row)} cells where {width} are expected. Put "
                        f"quotes around any value that contains {layout.separator!r}."
                    )
                row += [""] * (width - len(row))
            filled += 1
            yield number, row
    except csv.Error as error:
        raise UnreadableFileError(
            f"Row {number + 1:,} has a quote that is not closed where its cell ends ({error}). "
            "Remove it, or write a quote inside a cell as two."
        ) from error
    rows, mend = max(filled, (number - SAMPLE_LINES + 2) // 3), "Send a histogram, or a sample."
    limits.require("max_balance_rows", rows, "The number of rows, at least,", (), mend)


def _without_a_total(
    rows: Iterator[tuple[int, list[str]]], warnings: list[str]
) -> Iterator[tuple[int, list[str]]]:
    last = next(rows, None)
    if last is None:
        return
    for following in rows:
        yield last
        last = following
    if any(_TOTAL.fullmatch(cell) for cell in last[1]):
        warnings.append(f"Row {last[0]:,} is labelled as a total, and was left out.")
    else:
        yield last


def _distinct(
    rows: Iterator[tuple[int, list[str]]], layout: Layout
) -> Iterator[tuple[str, list[int]]]:
    """Balances as written, each with its first row and its accounts, so a repeat is read once."""
    pending: dict[str, list[int]] = {}
    column, counts_column = layout.balance, layout.accounts
    for number, row in rows:
        accounts = 1 if counts_column is None else read_count(row[counts_column])
        if accounts is None:
            raise UnreadableFileError(
                f"Row {number:,} does not give its accounts as a whole number of 0 or more. "
                "Correct or delete it."
            )
        if entry := pending.get(row[column]):
            entry[1] += accounts
        else:
            pending[row[column]] = [number, accounts]
            if len(pending) == _DISTINCT_TEXTS_AT_ONCE:
                yield from pending.items()
                pending = {}
    yield from pending.items()
