"""Whether a ledger's amounts are hours, as its heading or its cells say."""

import numpy as np

from scriplab.core.compiled import Ints
from scriplab.core.notice import Notice
from scriplab.files.amounts import Amounts
from scriplab.files.column import Column
from scriplab.files.roles import mentions_minutes, names_hours
from scriplab.ledger.reading.notices import Say

_LIKE_MINUTES = 10  # A smaller number is hardly meant as minutes.
_SLIPS = 0.01  # of the plain numbers. So few are named one by one, as huge payments.


class Hours:
    def __init__(self, heading: str) -> None:
        self._is_headed = names_hours(heading)
        self._are_minutes = mentions_minutes(heading) and not self._is_headed
        self._example: Notice | None = None
        self._plain = self._large = 0

    @property
    def are_the_unit(self) -> bool:
        return self._is_headed or self._example is not None

    def add(self, amounts: Amounts, cells: Column, rows: Ints) -> None:
        if self._is_headed or self._are_minutes:
            return
        is_time, values = amounts.units.get("hours", np.zeros(len(rows), bool)), amounts.as_floats()
        self._plain += int(np.count_nonzero(~is_time))
        self._large += int(np.count_nonzero(~is_time & (values >= _LIKE_MINUTES)))
        if self._example is None and is_time.any():
            first = int(is_time.argmax())
            self._example = Say.minutes_read_as_hours(
                row=rows[first], text=cells[first], hours=values[first]
            )

    def doubts(self) -> list[Notice]:
        """Once the whole file is read."""
        return [self._example] if self._example and self._large > _SLIPS * self._plain else []
