"""The rows of a file that are accounts. Any other that might be one gets a warning or an error."""

import csv
import itertools
import re
from collections import deque
from collections.abc import Iterable, Iterator

from scriplab.calibration.layout import Layout, looks_like_a_value
from scriplab.calibration.table import SAMPLE_LINES, is_blank, rows_of
from scriplab.calibration.text import LONGEST_LINE
from scriplab.errors import UnreadableFileError
from scriplab.limits import Limits

Row = tuple[int, list[str]]

_SUMMARY = re.compile(
    r"\W*+((grand |sub)?totals?|sum|summe|gesamt|totale|average)\b", re.IGNORECASE
)
_FOOTER_ROWS = 5


def account_rows(
    sample: list[str], rest: Iterable[str], layout: Layout, limits: Limits, warnings: list[str]
) -> Iterator[Row]:
    """Adds to `warnings` as the rows are read."""
    warnings += _above_the_header(sample, layout)
    return _without_summaries(
        _data_rows(itertools.chain(sample, rest), layout, limits, warnings), warnings
    )


def _above_the_header(sample: list[str], layout: Layout) -> list[str]:
    above = layout.rows_to_skip - bool(layout.header)
    title = itertools.islice(rows_of(sample, layout.separator, strict=False), above)
    return [
        f"Row {number} looks like an account but stands above the header, and was left out."
        for number, row in enumerate(title, 1)
        if len(row) == layout.width and looks_like_a_value(row[layout.balance])
    ]


def _short_rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """Line ends inside quotes could otherwise make one row of the whole file."""
    length = 0

    def measured() -> Iterator[str]:
        nonlocal length
        for line in lines:
            length += len(line)
            if length > 2 * LONGEST_LINE:
                raise csv.Error("the row does not end")
            yield line

    for row in rows_of(measured(), separator, strict=True):
        length = 0
        yield row


def _data_rows(
    lines: Iterable[str], layout: Layout, limits: Limits, warnings: list[str]
) -> Iterator[Row]:
    """Each row with its number, as a spreadsheet counts. It skips only blanks and headings."""
    number, filled, last_filled, most = 0, 0, 0, limits.max_balance_rows
    width, column, header = layout.width, layout.balance, layout.header
    try:
        for number, row in enumerate(_short_rows(lines, layout.separator), 1):
            if filled > most or number > 3 * most + SAMPLE_LINES:
                break
            if number <= layout.rows_to_skip or row == header:
                continue
            if len(row) != width or not row[column].strip():
                if is_blank(row):
                    continue
                # Blank cells at the end are harmless, unless a split number has pushed them there.
                is_shifted = len(row) > max(width, layout.usual_cells) and row[column + 1].isdigit()
                if is_shifted or not is_blank(row[width:]):
                    raise UnreadableFileError(
                        f"Row {number:,} has {len(row)} cells where {width} are expected. Put "
                        f"quotes around any value that contains {layout.separator!r}."
                    )
                row += [""] * (width - len(row))
            filled, last_filled = filled + 1, number
            yield number, row
    except csv.Error as error:
        raise UnreadableFileError(
            f"Row {number + 1:,} has a quote that is not closed where its cell ends ({error}). "
            "Remove it, or write a quote inside a cell as two."
        ) from error
    if width == 1 and (gaps := last_filled - layout.rows_to_skip - filled) > 0:
        warnings.append(f"{gaps:,} empty rows were skipped. If they are accounts, write 0 in them.")
    rows, mend = max(filled, (number - SAMPLE_LINES + 2) // 3), "Send a histogram, or a sample."
    limits.require("max_balance_rows", rows, "The number of rows, at least,", (), mend)


def _without_summaries(rows: Iterator[Row], warnings: list[str]) -> Iterator[Row]:
    """Totals stand first or near the end, so only those rows are searched for a label."""

    def accounts_among(suspects: Iterable[Row]) -> Iterator[Row]:
        for number, row in suspects:
            if _SUMMARY.match(next(filter(str.strip, row))):
                warnings.append(
                    f"Row {number:,} is labelled as a total or average, and was left out."
                )
            else:
                yield number, row

    yield from accounts_among(itertools.islice(rows, 1))
    last = deque(itertools.islice(rows, _FOOTER_ROWS))
    for row in rows:
        last.append(row)
        yield last.popleft()
    yield from accounts_among(last)
