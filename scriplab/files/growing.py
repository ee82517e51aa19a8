"""Columns that grow by a batch at a time, each in one piece of memory.

A list of batches would have to be copied at the end, and the system seldom gets small pieces back.
"""

from collections.abc import Mapping
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats

_Key = TypeVar("_Key")


class Growing:
    def __init__(self, dtype: type, start: "Growing | None" = None) -> None:
        self._dtype = dtype
        self._bytes: bytearray = bytearray(start._bytes if start else b"")

    def __len__(self) -> int:
        return len(self._bytes) // np.dtype(self._dtype).itemsize

    def add(self, batch: NDArray[Any]) -> None:
        self._bytes += np.ascontiguousarray(batch, self._dtype).data

    def taken(self) -> NDArray[Any]:
        """It is then empty, so that only the caller holds the memory."""
        whole, self._bytes = self._bytes, bytearray()
        return np.frombuffer(whole, self._dtype)


class Rivals(Generic[_Key]):
    """One column as it is read in several ways. Those that agree share their memory."""

    def __init__(self, ways: list[_Key]) -> None:
        self._groups = [(ways, Growing(np.float64))]

    @property
    def ways(self) -> list[_Key]:
        return [way for ways, _ in self._groups for way in ways]

    def add(self, readings: Mapping[_Key, Floats]) -> None:
        """A way that has no reading is dropped."""
        groups = []
        for ways, column in self._groups:
            left = [way for way in ways if way in readings]
            while left:
                batch = readings[left[0]]
                alike = [
                    way
                    for way in left
                    if readings[way] is batch or np.array_equal(readings[way], batch)
                ]
                left = [way for way in left if way not in alike]
                own = Growing(np.float64, column) if left else column
                own.add(batch)
                groups.append((alike, own))
        self._groups = groups

    def taken(self) -> dict[_Key, Floats]:
        wholes = [(ways, column.taken()) for ways, column in self._groups]
        return {way: whole for ways, whole in wholes for way in ways}
