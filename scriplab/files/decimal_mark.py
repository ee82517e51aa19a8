"""Whether "1.234" is about one or about a thousand may show only in a file's last row.

So its numbers are read under both decimal marks, for as long as both make sense of it.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Ints
from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.notice import Notice
from scriplab.files.amounts import MARKS, Amounts, Mark
from scriplab.files.broken_cells import about_a_broken_cell
from scriplab.files.column import Column
from scriplab.files.notices import Say
from scriplab.files.shapes import Shapes, shape_of, shapes_of

_THREE_DIGITS = re.compile(r"1([.,])111(?!1)")


class NumberKind(NamedTuple):
    read: Callable[[Shapes, Mark], Amounts]
    complaint: Callable[[int, str], Notice]  # about a row whose text no mark can read

    def unreadable(self, shapes: Shapes) -> NDArray[np.bool_]:
        """The cells that are no number under either mark."""
        is_bad = ~self.read(shapes, "point").is_readable
        return is_bad & ~self.read(shapes, "comma").is_readable if is_bad.any() else is_bad

    def about(self, row: int, text: str) -> Notice:
        return about_a_broken_cell(row, text) or self.complaint(row, text)


class Readings:
    """The marks under which every number so far can be read."""

    def __init__(self, given: Mark | None) -> None:
        self.marks = [given] if given else list(MARKS)
        self._failures: list[tuple[int, str, NumberKind]] = []
        self._example: tuple[int, str] | None = None  # a separator with three digits after it
        self._separators = set[str]()
        self._ends_in_zero = self._has_large = False
        self._small = self._hundreds = 0  # how many plain numbers are under 100, and up to 999

    def read(self, cells: Column, rows: Ints, kind: NumberKind) -> dict[Mark, Amounts]:
        """Under each mark that is left. It raises if none is."""
        shapes = shapes_of(cells)
        readings = {mark: kind.read(shapes, mark) for mark in self.marks}
        for mark, amounts in readings.items():
            if not amounts.is_readable.all():
                first = int(amounts.is_readable.argmin())
                self._failures.append((int(rows[first]), cells[first], kind))
                self.marks.remove(mark)
        if not self.marks:
            raise UnreadableFileError(self._why_unreadable())
        if len(self.marks) > 1:
            self._note_clues(shapes, cells, rows)
        return {mark: readings[mark] for mark in self.marks}

    def _note_clues(self, shapes: Shapes, cells: Column, rows: Ints) -> None:
        matches = [_THREE_DIGITS.search(shape) for shape in shapes.distinct]
        is_marked = shapes.by_cell([bool(match) for match in matches], bool)
        plain = shapes.digits[~is_marked]
        self._small += int(((plain > 0) & (plain < 100)).sum())
        self._hundreds += int(((plain >= 100) & (plain < 1000)).sum())
        self._has_large |= bool((plain >= 1000).any())
        if is_marked.any():
            first = int(is_marked.argmax())
            self._example = self._example or (int(rows[first]), cells[first])
            self._separators |= {match[1] for match in matches if match}
            after = [10 ** m.string.count("1", m.end()) if m else 1 for m in matches]
            last = shapes.digits // shapes.by_cell(after, shapes.digits.dtype) % 10
            self._ends_in_zero |= bool((last[is_marked] == 0).any())

    def choose(self, column_separator: str, warnings: list[Notice]) -> Mark:
        """Once the whole file is read."""
        if len(self.marks) == 1 or self._example is None:
            return self.marks[0]
        # No format writes both "950" and "1.200" unless the second is twelve hundred. But someone
        # who types "2" may well type "1.250" for one and a quarter.
        has_plain = self._small + self._hundreds > 0 and not self._has_large
        may_group = self._ends_in_zero and has_plain and len(self._separators) == 1
        mark: Mark = "comma" if "." in self._separators else "point"
        is_usual = column_separator == "," and mark == "point"
        if may_group and self._hundreds > (0 if is_usual else self._small):
            return mark
        row, text = self._example
        if column_separator != "," or (may_group and not is_usual):
            raise InvalidInputError(Say.which_decimal_mark(row=row, text=text), ("decimal",))
        warnings.append(Say.decimal_point_assumed(text=text, row=row))
        return "point"

    def _why_unreadable(self) -> Notice:
        """It blames the row that stopped the reading which got furthest."""
        failures = sorted(self._failures, key=lambda failure: failure[0])
        (first_row, first_text, _), (row, text, kind) = failures[0], failures[-1]
        if kind.unreadable(shape_of(text))[0]:
            return kind.about(row, text)
        if first_row == row:
            return Say.other_decimal_mark(row=row, text=text)
        return Say.mixed_decimal_marks(
            row=row, text=text, other_row=first_row, other_text=first_text
        )


class OneCurrency:
    """Holds a file's amounts to one currency sign or code."""

    def __init__(self) -> None:
        self._unit = ""

    def check(self, amounts: Amounts, rows: Ints) -> None:
        for unit, where in amounts.units.items():
            self._unit = self._unit or unit
            if unit != self._unit:
                raise UnreadableFileError(
                    Say.mixed_units(row=rows[where.argmax()], unit=unit, other_unit=self._unit)
                )

    def about_sizes(self) -> list[Notice]:
        if not re.fullmatch("[KMGTP]?i?B", self._unit):
            return []
        rule = Say.by_powers_of_two() if "i" in self._unit else Say.by_thousands()
        return [Say.sizes_converted(unit=self._unit, rule=rule)]
