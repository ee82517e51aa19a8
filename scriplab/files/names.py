"""A column of names as numbers. Case and spacing make no difference to a name."""

import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from scriplab.compiled import Ints
from scriplab.errors import UnreadableFileError
from scriplab.files.text import spellings_of

Codes = NDArray[np.int32]

_LONGEST_NAME = 200
_SPELLINGS_REMEMBERED = 200_000


def _key(name: str) -> str:
    key = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return name if key == name else key  # One string serves as both.


class Names(dict[str, int]):
    """As a dict, it remembers the numbers of recent spellings."""

    def __init__(self) -> None:
        self.spellings: list[str] = []  # by number, as first written
        self.other_case: tuple[str, str] | None = None  # an example of one name in two cases
        self._by_key: dict[str, int] = {}

    def __missing__(self, name: str) -> int:
        if len(name) > _LONGEST_NAME:
            raise KeyError(name)
        if len(self) > _SPELLINGS_REMEMBERED:
            self.clear()
        key = _key(name)
        self[name] = number = self._by_key.setdefault(key, len(self._by_key))
        if number == len(self.spellings):
            self.spellings.append(name.strip())
        elif name != (first := self.spellings[number]) and not key.startswith("0x"):
            written = [unicodedata.normalize("NFC", each).split() for each in (first, name)]
            if written[0] != written[1]:
                self.other_case = self.other_case or (first, name.strip())
        return number

    def numbers_of(self, cells: Sequence[str], rows: Ints) -> Codes:
        try:
            return np.fromiter(map(self.__getitem__, cells), np.int32, len(cells))
        except KeyError as error:
            raise UnreadableFileError(
                f"Row {rows[cells.index(error.args[0])]:,} has a name of over {_LONGEST_NAME} "
                "characters. Shorten it."
            ) from None

    def find(self, name: str) -> int | None:
        """A name as typed, whatever code page the file was saved in."""
        keys = [_key(name), *sorted(map(_key, spellings_of(name)))]
        return next((self._by_key[key] for key in keys if key in self._by_key), None)

    def alphabetize(self) -> Codes:
        """Number the names in an order that the rows' cannot change. Returns old to new."""
        ranks, spellings = np.empty(len(self.spellings), np.int32), []
        for rank, key in enumerate(sorted(self._by_key)):
            ranks[self._by_key[key]] = rank
            spellings.append(self.spellings[self._by_key[key]])
            self._by_key[key] = rank
        self.clear()
        self.spellings = spellings
        return ranks
