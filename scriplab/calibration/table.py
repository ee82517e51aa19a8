"""The start of a file as a table: its separator, and where its header and its data begin."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scriplab.calibration.amounts import is_amount
from scriplab.calibration.headings import is_asked_for, names_balance
from scriplab.errors import UnreadableFileError

SAMPLE_LINES = 200
_ONE_COLUMN = "\x1f"  # a separator that never occurs
# A tie goes to the earlier. The comma comes late because it also marks decimals.
_SEPARATORS = ("\t", ";", "|", ",", _ONE_COLUMN)
_MOST_COLUMNS, _MOST_TITLE_ROWS = 1000, 30


class Table(NamedTuple):
    separator: str
    header: list[str]
    rows_to_skip: int
    data: list[list[str]]
    width: int


def rows_of(lines: Iterable[str], separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def is_blank(row: list[str]) -> bool:
    return not "".join(row).strip()


def find_table(sample: list[str], column: str | None) -> Table:
    """`sample` is the file's first lines."""
    declared = sample and re.fullmatch(r'"?sep=([^\n"])"?\s*', sample[0], re.IGNORECASE)
    separators = [declared[1]] if declared else _SEPARATORS
    tables = [table for each in separators if (table := _split(sample, each, column))]
    best = max(tables, key=lambda each: _credibility(each, column), default=None)
    # Spaces also stand inside names and numbers, so they separate only if nothing else does.
    has_numbers, fits, _ = _credibility(best, column) if best else (False, False, False)
    if not (declared or fits) and (spaced := _split(sample, " ", column)):
        is_a_table, spaced_fits, _ = _credibility(spaced, column)
        has_a_separator = any(
            2 * sum(each in line for line in sample) > len(sample) for each in _SEPARATORS
        )
        if is_a_table and (
            spaced_fits and best and best.width > 1 if has_a_separator else not has_numbers
        ):
            return spaced
    if best is None:
        cause = _why_no_numbers([line for line in sample if line.strip()])
        raise UnreadableFileError(f"There are no numbers at the start of the file. {cause}")
    return best


def _why_no_numbers(lines: list[str]) -> str:
    if len(lines) != 1:
        return "Send a CSV file with a column of plain numbers, one row per account."
    if lines[0].endswith("\n") or not re.search("[0-9]", lines[0]):
        return "It has a header and no rows. Export the accounts again."
    return "It is one line. With curl, send it with --data-binary, since -d joins lines."


def _credibility(table: Table, column: str | None) -> tuple[bool, bool, bool]:
    """A known heading over rows of its own width settles whether "12,5" is one number or two."""
    has_numbers = any(is_numeric(table.data, index) for index in range(table.width))
    is_known = any(names_balance(cell) or is_asked_for(cell, column) for cell in table.header)
    fits = len(table.header) == table.width and (table.width > 1 or is_known)
    return has_numbers or (fits and table.width > 1), fits, is_known


def is_numeric(data: list[list[str]], index: int) -> bool:
    cells = [row[index] for row in data[:40] if index < len(row)]
    return 2 * sum(map(is_amount, cells)) >= max(1, len(data[:40]))


def _split(sample: list[str], separator: str, column: str | None) -> Table | None:
    """The sample as a table with this separator, if that gives one with numbers."""
    try:
        rows = [row[:_MOST_COLUMNS] for row in rows_of(sample, separator, strict=False)]
    except csv.Error:
        return None
    filled = [(index, row) for index, row in enumerate(rows) if not is_blank(row)]
    if not filled:
        return None
    [(width, _)] = Counter(len(row) for _, row in reversed(filled)).most_common(1)
    if width == 1 and separator != _ONE_COLUMN:
        return None
    first = _first_data_row([row for _, row in filled], column)
    if first is None:
        return None
    last_skipped, header = filled[first - 1] if first else (-1, [])
    return Table(separator, header, last_skipped + 1, [row for _, row in filled[first:]], width)


def _first_data_row(rows: list[list[str]], column: str | None) -> int | None:
    has_number = [any(map(is_amount, row)) for row in rows[:_MOST_TITLE_ROWS]]
    names_it = [
        not has_number[n] and any(names_balance(c) or is_asked_for(c, column) for c in row)
        for n, row in enumerate(rows[: len(has_number)])
    ]
    # A title may hold a number, and a first row may lack one. A heading that we know settles both.
    for n in range(len(has_number) - 1):
        is_title = len(rows[n + 1]) > len(rows[n]) == 1 and not has_number[n + 1]
        if names_it[n] and not names_it[n + 1] and not is_title:
            return n + 1
    return has_number.index(True) if any(has_number) else None
