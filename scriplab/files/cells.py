"""Blocks of text split into cells, by the rules of the `csv` module."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from scriplab.core.errors import UnreadableFileError
from scriplab.files.column import Column
from scriplab.files.notices import Say
from scriplab.files.table import rows_of
from scriplab.files.text import LONGEST_LINE

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_NUMBER_OR_DATE = re.compile(r"\W*[0-9][0-9.,:/TZ+ -]*\W*")
_MOST_LINES_COMPARED = 4


class Cells(NamedTuple):
    """Some rows. They come by column if all are equally long, and otherwise by row."""

    first: int  # the number of the first, as a spreadsheet counts
    height: int
    columns: Sequence[Column] = ()
    ragged: Sequence[list[str]] = ()

    def by_row(self) -> Iterable[list[str]]:
        return self.ragged or map(list, zip(*self.columns, strict=True))


def cells_of(blocks: Iterable[str], separator: str) -> Iterator[Cells]:
    first, unfinished, cause = 1, "", ""
    for block in filter(None, blocks):
        text = unfinished + block
        if columns := _plain_columns(text, separator):
            cells, unfinished = Cells(first, len(columns[0]), columns), ""
        else:
            rows, unfinished, cause = _whole_rows(text, separator, first)
            cells = Cells(first, len(rows), ragged=rows)
            if len(set(map(len, rows))) == 1 and rows[0]:
                cells = Cells(first, len(rows), list(map(Column.of, zip(*rows, strict=True))))
        yield cells
        first += cells.height
        # Line ends inside quotes could otherwise make one row of the whole file.
        if len(unfinished) > 2 * LONGEST_LINE:
            break
    if unfinished:
        raise UnreadableFileError(Say.unclosed_quote(row=first, cause=cause))


def _plain_columns(text: str, separator: str) -> list[Column] | None:
    """If rows are equally long, no cell is padded, and quotes stand only around one-line cells."""
    if separator == " " or not separator.isascii() or not text.endswith("\n"):
        return None
    data = text.encode(errors="replace")
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((codes == ord(separator)) | (codes == _NEWLINE))
    quotes = np.flatnonzero(codes == _QUOTE) if '"' in text else ends[:0]
    if len(quotes) % 2:
        return None
    if len(quotes):
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    starts, ends_row = np.append(0, ends[:-1] + 1), codes[ends] == _NEWLINE
    width, is_quoted = int(ends_row.argmax()) + 1, codes[starts] == _QUOTE
    is_plain = (
        ends_row[width - 1 :: width].all()
        and width * ends_row.sum() == len(ends)
        and np.array_equal(quotes[::2], starts[is_quoted])
        and np.array_equal(quotes[1::2], ends[is_quoted] - 1)
        and not (codes[starts] == _SPACE).any()
        and (not len(quotes) or text.count("\n") == ends_row.sum())
    )
    if not is_plain:
        return None
    starts, ends = starts + is_quoted, ends - is_quoted
    return [Column(data, starts[n::width].copy(), ends[n::width].copy()) for n in range(width)]


def _whole_rows(text: str, separator: str, first: int) -> tuple[list[list[str]], str, str]:
    """The rows that end in this text, the text after them, and what stopped the reading."""
    lines = io.StringIO(text)
    rows, end = list[list[str]](), 0
    try:
        for row in rows_of(lines, separator, strict=True):
            if text.find("\n", end, lines.tell() - 1) >= 0 and _holds_rows(
                text[end : lines.tell()], separator
            ):
                raise UnreadableFileError(Say.quotes_swallow_rows(row=first + len(rows)))
            rows.append(row)
            end = lines.tell()
    except csv.Error as error:
        return rows, text[end:], str(error)
    return rows, "", ""


def _holds_rows(record: str, separator: str) -> bool:
    """Two ditto marks make one cell of all between them. A note's own lines are unlike rows."""
    lines = [line.split(separator) for line in record.split("\n", _MOST_LINES_COMPARED)]
    return any(
        min(len(one), len(other)) > max(1, 0.7 * max(len(one), len(other)))
        and any(all(map(_NUMBER_OR_DATE.fullmatch, pair)) for pair in zip(one, other, strict=False))
        for one, other in itertools.combinations(lines[:_MOST_LINES_COMPARED], 2)
    )
