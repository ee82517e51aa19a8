"""Blocks of text split into cells, by the rules of the `csv` module."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from scriplab.errors import UnreadableFileError
from scriplab.files.table import rows_of
from scriplab.files.text import LONGEST_LINE


class Cells(NamedTuple):
    """Some rows. They come by column if all are equally long, and otherwise by row."""

    first: int  # the number of the first, as a spreadsheet counts
    height: int
    columns: Sequence[Sequence[str]] = ()
    ragged: Sequence[list[str]] = ()

    def by_row(self) -> Iterable[list[str]]:
        return self.ragged or map(list, zip(*self.columns, strict=True))


def cells_of(blocks: Iterable[str], separator: str) -> Iterator[Cells]:
    first, unfinished, cause = 1, "", ""
    for block in filter(None, blocks):
        text = unfinished + block
        if columns := _plain_columns(text, separator):
            cells = Cells(first, len(columns[0]), columns)
        else:
            rows, unfinished, cause = _whole_rows(text, separator)
            cells = Cells(first, len(rows), ragged=rows)
            if len(set(map(len, rows))) == 1 and rows[0]:
                cells = Cells(first, len(rows), list(zip(*rows, strict=True)))
        yield cells
        first += cells.height
        # Line ends inside quotes could otherwise make one row of the whole file.
        if len(unfinished) > 2 * LONGEST_LINE:
            break
    if unfinished:
        raise UnreadableFileError(
            f"Row {first:,} has a quote that is not closed where its cell ends ({cause}). Remove "
            "it, or write a quote inside a cell as two."
        )


def _plain_columns(text: str, separator: str) -> list[list[str]] | None:
    """Without quotes or padding a split is enough, and takes a third of the time."""
    if '"' in text or separator == " " or not text.endswith("\n"):
        return None
    marked = text.replace("\n", f"{separator}\n{separator}")
    if text.startswith(" ") or f"{separator} " in marked:
        return None
    cells, height = marked.split(separator), text.count("\n")
    stride = cells.index("\n") + 1
    if len(cells) != height * stride + 1 or cells[stride - 1 :: stride].count("\n") != height:
        return None
    return [cells[column:-1:stride] for column in range(stride - 1)]


def _whole_rows(text: str, separator: str) -> tuple[list[list[str]], str, str]:
    """The rows that end in this text, the text after them, and what stopped the reading."""
    lines = io.StringIO(text)
    rows, end = [], 0
    try:
        for row in rows_of(lines, separator, strict=True):
            rows.append(row)
            end = lines.tell()
    except csv.Error as error:
        return rows, text[end:], str(error)
    return rows, "", ""
