"""A column of names as numbers. Spacing and curly marks make no difference to a name.

Nor does case, except in a key that a program made, such as an address in base 58.
"""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Ints
from scriplab.core.errors import UnreadableFileError
from scriplab.files.column import Column
from scriplab.files.notices import Say
from scriplab.files.text import spellings_of

Codes = NDArray[np.int32]

_LONGEST_NAME = 200
_SLOTS = 2**22
_INVISIBLE = dict.fromkeys(map(ord, "\x00\xad\u200b\u200e\u200f\u2060\ufeff"))
# Phones and word processors put these in place of what was typed.
_STRAIGHT = str.maketrans("\u2018\u2019\u02bc\u201c\u201d\u2010\u2011\u2013\u2014", "'''\"\"----")
# Keyboards for Chinese and Japanese type letters and digits at full width.
_STRAIGHT |= {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_ONE_TOKEN = re.compile(r"[A-Za-z0-9+/=_:-]{4,}")
_HEX = re.compile(r"0[xX][0-9a-fA-F]{8}|^[0-9a-fA-F-]{16,}$")
_TO_UPPER, _DIGIT_INSIDE = re.compile("[a-z0-9][A-Z]"), re.compile("[0-9][A-Za-z]")
_MANY_TURNS = 5  # to a capital. MaryAnnMcDonaldSmith has four


def _visible(name: str) -> str:
    return name if name.isprintable() else name.translate(_INVISIBLE)


def _tidy(name: str) -> str:
    return " ".join(_visible(name).split())


def _words(name: str) -> list[str]:
    plain = name if name.isascii() else name.translate(_STRAIGHT)
    return unicodedata.normalize("NFC", _visible(plain)).split()


def _needs_its_case(name: str) -> bool:
    if name.islower() or name.isupper() or not _ONE_TOKEN.fullmatch(name) or _HEX.search(name):
        return False
    turns, has_digits = len(_TO_UPPER.findall(name)), bool(_DIGIT_INSIDE.search(name))
    return turns >= _MANY_TURNS or (has_digits and turns > 0)


def _key(name: str) -> str:
    if name.isalnum() and name.isascii() and name == name.lower():
        return name
    key = " ".join(_words(name))
    key = key if _needs_its_case(key) else key.casefold()
    if key.endswith(".0") and key[:-2].isdecimal():
        key = key[:-2]  # pandas writes a column of numbers so, if one of its cells is empty.
    return name if key == name else key  # One string serves as both.


class Names:
    def __init__(self) -> None:
        self.spellings: list[str] = []  # by number, as first written with any capital
        self.other_case: tuple[str, str] | None = None  # an example of one name in two cases
        self._by_key: dict[str, int] = {}
        # Recent spellings are found by their hash, many at once.
        self._hashes, self._numbers = np.zeros(_SLOTS, np.int64), np.zeros(_SLOTS, np.int32)

    def numbers_of(self, cells: Column, rows: Ints) -> Codes:
        hashes, _ = cells.scan()
        slots = hashes & (_SLOTS - 1)
        numbers: Codes = self._numbers[slots]
        missed = np.flatnonzero(self._hashes[slots] != hashes)
        numbers[missed] = list(map(self._number, cells.only(missed), rows[missed].tolist()))
        once = missed[np.unique(slots[missed], return_index=True)[1]]
        self._hashes[slots[once]], self._numbers[slots[once]] = hashes[once], numbers[once]
        return numbers

    def _number(self, name: str, row: int) -> int:
        if len(name) > _LONGEST_NAME:
            raise UnreadableFileError(Say.name_too_long(row=row, most=_LONGEST_NAME))
        key = _key(name)
        number = self._by_key.setdefault(key, len(self._by_key))
        if number == len(self.spellings):
            self.spellings.append(name if name.isalnum() else _tidy(name))
        elif name != (first := self.spellings[number]) and not key.startswith("0x"):
            is_other_case = not (
                self.other_case or key.isdecimal() or _words(first) == _words(name)
            )
            if is_other_case:
                self.other_case = first, name.strip()
            if first.islower() and not (name.islower() or name.isupper()):
                self.spellings[number] = _tidy(name)
        return number

    def find(self, name: str) -> int | None:
        """A name as typed, whatever code page the file was saved in."""
        keys = [_key(name), *sorted(map(_key, spellings_of(name)))]
        return next((self._by_key[key] for key in keys if key in self._by_key), None)

    def merge(self, into: Codes) -> Codes:
        """`into` is the name that each becomes, or itself. Returns old numbers to new."""
        kept, numbers = np.unique(into, return_inverse=True)
        self.spellings = [self.spellings[number] for number in kept.tolist()]
        self._by_key = {key: int(numbers[number]) for key, number in self._by_key.items()}
        return numbers.astype(np.int32)

    def alphabetize(self) -> Codes:
        """End the reading, with numbers that the rows' order cannot change. Returns old to new."""
        ranks, spellings = np.empty(len(self.spellings), np.int32), []
        for rank, key in enumerate(sorted(self._by_key)):
            ranks[self._by_key[key]] = rank
            spellings.append(self.spellings[self._by_key[key]])
            self._by_key[key] = rank
        del self._hashes, self._numbers
        self.spellings = spellings
        return ranks
