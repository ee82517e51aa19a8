"""A column of text as a few *shapes* and many digits.

"€1,234.50" has the shape "€1,111.11" and the digits 123450. A column has few shapes, so a grammar
in plain Python reads each of them once, and arithmetic on arrays does the rest.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.compiled import Ints

# Of int64, or of Python's integers where those would overflow.
Whole = NDArray[Any]

LONGEST_CELL = 100
_MOST_DIGITS_IN_64_BITS = 18
_DIGITS = b"0123456789"
_TO_ONES = bytes.maketrans(_DIGITS, b"1" * 10)
_NOT_DIGITS = bytes(set(range(256)) - set(_DIGITS + b"\n"))
_WIDE_DIGITS = dict(zip("０１２３４５６７８９", _DIGITS.decode(), strict=True))


class Shapes(NamedTuple):
    distinct: list[str]
    which: Ints  # by cell, its place in `distinct`
    digits: Whole  # by cell, as one number

    def by_cell(self, by_shape: Sequence[Any], dtype: Any = np.int64) -> Whole:
        return np.array(by_shape, dtype)[self.which]


class _Numbering(dict[bytes, int]):
    def __missing__(self, shape: bytes) -> int:
        self[shape] = len(self)
        return self[shape]


def shapes_of(cells: Sequence[str]) -> Shapes:
    """There must be a cell. One that is too long to be a value gets the shape "?"."""
    text = "\n".join(cells)
    if text.count("\n") >= len(cells):
        return shapes_of([cell.replace("\n", "\r") for cell in cells])
    if not text.isascii():
        for wide, digit in _WIDE_DIGITS.items():
            text = text.replace(wide, digit)
    data, numbering = text.encode(errors="replace"), _Numbering()
    masked = data.translate(_TO_ONES).split(b"\n")
    index = np.fromiter(map(numbering.__getitem__, masked), np.int64, len(masked))
    distinct = [shape.decode() for shape in numbering]
    if max(map(len, distinct)) > LONGEST_CELL:
        return shapes_of([cell if len(cell) <= LONGEST_CELL else "?" for cell in cells])

    # The 0 in front gives a cell without digits a number.
    numbers = b"0" + data.translate(None, _NOT_DIGITS).replace(b"\n", b" 0")
    if max(shape.count("1") for shape in distinct) > _MOST_DIGITS_IN_64_BITS:
        return Shapes(distinct, index, np.array(list(map(int, numbers.split())), object))
    return Shapes(distinct, index, np.fromstring(numbers, np.int64, sep=" "))


def widened(values: Whole, largest: int) -> Whole:
    """In a type that holds what is about to be computed, which is at most `largest` in size."""
    return values if largest < 2**63 else values.astype(object)
