"""The stretch of a ledger that an estimate is made from."""

import datetime
from typing import NamedTuple

import numpy as np

from scriplab.compiled import Floats
from scriplab.errors import InvalidInputError
from scriplab.files.dates import DAY
from scriplab.ledger.book import Book
from scriplab.ledger.options import LedgerOptions
from scriplab.ledger.periods import SECONDS

_EPOCH = datetime.date(1970, 1, 1)
_STRAY_SHARE = 0.01  # of the payments, at either end
_STRAY_GAP = 0.2  # of the time that the others span


class Window(NamedTuple):
    """In seconds. A day's transfers in a file without times stand at its start."""

    start: float
    end: float
    period: float
    moment: float  # a day in such a file, and otherwise 0

    @property
    def length(self) -> float:
        """In periods."""
        return (self.end - self.start) / self.period

    def part_of(self, times: Floats) -> slice:
        return slice(np.searchsorted(times, self.start), np.searchsorted(times, self.end, "right"))

    def split(self, share: float) -> tuple["Window", "Window"]:
        cut = self.start + share * (self.end - self.start)
        cut = (cut // self.moment + 0.5) * self.moment if self.moment else cut
        return self._replace(end=cut), self._replace(start=cut)


def day_of(seconds: float) -> datetime.date:
    return _EPOCH + datetime.timedelta(seconds // DAY)


def window_of(book: Book, options: LedgerOptions, warnings: list[str]) -> Window:
    """All of the trade, without any rows that a mistyped year has put far from the others."""
    everything, rows = book.transfers.times, book.transfers.rows[book.is_payment]
    times = everything[book.is_payment]
    edge = max(1, int(_STRAY_SHARE * len(times)))
    gap = max(_STRAY_GAP * (times[-1 - edge] - times[edge]), 2 * DAY)
    first = np.flatnonzero(np.diff(times[: edge + 1]) > gap).max(initial=-1) + 1
    last = np.flatnonzero(np.diff(times[-1 - edge :]) > gap).min(initial=edge) - edge - 1
    for stray in [first - 1] * bool(first) + [last + 1] * bool(last < -1):
        warnings.append(
            f"Row {rows[stray]:,} is dated {day_of(times[stray])}, far from the others. It and any "
            "beyond it count towards the balances, but not the estimates. Check its date."
        )
    # Grants just before the first payment show who was there from the start.
    start = everything[np.searchsorted(everything, times[first] - gap / 10)]
    moment = DAY * bool(np.mean(times[:: edge // 100 + 1] % DAY == 0) > 0.9)
    # Issuers who go on after the last payment show that trade has ended, and not the ledger.
    after = everything[np.searchsorted(everything, times[last]) :]
    end = after[np.flatnonzero(np.diff(after) > gap).min(initial=len(after) - 1)] + moment / 2
    if options.since:
        start = max(start, (options.since - _EPOCH).days * DAY)
        if start >= end:
            message = f"The ledger ends on {day_of(end)}. Give an earlier day."
            raise InvalidInputError(message, ("since",))
    return Window(float(start), float(end), SECONDS[options.period], moment)
