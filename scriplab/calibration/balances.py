"""Read a file of balances in one pass, in memory that does not grow with its rows.

Whether "1.234" is about one or about a thousand may show only in the last row. So the file is
counted under both decimal marks, for as long as both make sense of it.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scriplab.calibration.amounts import MARKS
from scriplab.calibration.layout import Layout, find_layout
from scriplab.calibration.models import CalibrationOptions, LeftOut
from scriplab.calibration.rows import Row, account_rows
from scriplab.calibration.table import SAMPLE_LINES
from scriplab.calibration.tally import Entry, Tally, unreadable_error
from scriplab.calibration.text import Readable, lines_of
from scriplab.compiled import Ints
from scriplab.errors import InvalidInputError
from scriplab.limits import Limits

_DISTINCT_TEXTS_AT_ONCE = 50_000
_THREE_DIGITS = re.compile(r"[0-9]([.,])[0-9]{3}(?![0-9])")


class Balances(NamedTuple):
    levels: Ints  # each wealth that occurs, rising
    counts: Ints  # the accounts at each
    left_out: LeftOut
    is_cut_off: bool  # whether max_balance left any out
    users_left_out: int  # those with a balance that an ordinary account could have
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
    warnings = list(layout.warnings)
    rows = account_rows(sample, lines, layout, limits, warnings)

    marks = (options.decimal,) if options.decimal else MARKS
    tallies, clues = [Tally(mark, options, limits) for mark in marks], _Clues()
    alive = tallies
    for entry in _entries(rows, layout):
        for tally in alive:
            tally.add(entry)
        if alive[0].unreadable or alive[-1].unreadable:
            alive = [tally for tally in alive if not tally.unreadable]
            if not alive:
                raise unreadable_error(tallies)
        elif len(alive) > 1:
            text, row, accounts = entry
            clues.note(text, row)
            if isinstance(accounts, str):
                clues.note(accounts, row)

    tally = _choose(alive, clues, layout, warnings)
    tally.check()
    accounts = tally.by_wealth.total()
    limits.require("max_agents", accounts, "The number of accounts", (), "Send a sample of them.")
    levels, counts = np.array(sorted(tally.by_wealth.items()), np.int64).reshape(-1, 2).T
    left_out = LeftOut(accounts=tally.accounts_left_out, balance=float(tally.balance_left_out))
    return Balances(
        levels, counts, left_out, tally.accounts_too_rich > 0, tally.users_left_out, warnings
    )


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


def _entries(rows: Iterator[Row], layout: Layout) -> Iterator[Entry]:
    """Equal balances are gathered first, since reading a number is the dearest step."""
    column = layout.balance
    if layout.accounts is not None:
        yield from ((row[column], number, row[layout.accounts]) for number, row in rows)
    while True:
        first_rows: dict[str, int] = {}
        accounts = defaultdict[str, int](int)
        for number, row in rows:
            first_rows.setdefault(row[column], number)
            accounts[row[column]] += 1
            if len(accounts) == _DISTINCT_TEXTS_AT_ONCE:
                break
        if not accounts:
            return
        yield from zip(first_rows, first_rows.values(), accounts.values(), strict=True)
