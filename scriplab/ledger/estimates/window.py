"""The stretch of a ledger that an estimate is made from."""

import datetime
import itertools
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.files.dates import DAY
from scriplab.ledger.health.periods import SECONDS
from scriplab.ledger.health.span import span_of
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book
from scriplab.ledger.reading.options import Period

_EPOCH = datetime.date(1970, 1, 1)
_STRAY_SHARE = 0.01  # of the payments, at either end
_STRAY_GAP = 0.005, 0.2  # the least and the most, of the time that the others span
_FEWEST_TO_JUDGE = 30  # payments
_HOLIDAYS = 3  # pauses that say nothing of the usual ones
_FEWEST_ALONE = 5  # moments at which issuers go on after the last payment


class Window(NamedTuple):
    """In seconds. A day's transfers in a file without times stand at its start."""

    start: float
    end: float
    period: float
    moment: float  # the step between the dates of such a file, and otherwise 0

    @property
    def length(self) -> float:
        """In periods."""
        return (self.end - self.start) / self.period

    def part_of(self, times: Floats) -> slice:
        return slice(np.searchsorted(times, self.start), np.searchsorted(times, self.end, "right"))

    def split(self, share: float) -> tuple["Window", "Window"]:
        cut = self.start + share * (self.end - self.start)
        if self.moment:  # The end lies halfway between two dates, and so must the cut.
            cut = self.end - round((self.end - cut) / self.moment) * self.moment
        return self._replace(end=cut), self._replace(start=cut)


def day_of(seconds: float) -> datetime.date:
    return _EPOCH + datetime.timedelta(seconds // DAY)


def window_of(book: Book, period: Period, warnings: list[Notice]) -> Window:
    """All of the trade, without any rows that a mistyped year has put far from the others."""
    everything, rows = book.transfers.times, book.transfers.rows[book.is_payment]
    times = everything[book.is_payment]
    if len(times) < _FEWEST_TO_JUDGE:
        warnings += _about_far_rows(book, [])
        return Window(float(everything[0]), float(everything[-1]), SECONDS[period], 0)
    edge = max(1, int(_STRAY_SHARE * len(times)))
    shortest, longest = (share * (times[-1 - edge] - times[edge]) for share in _STRAY_GAP)
    moment, longest = _moment_of(times), max(longest, 2 * DAY)
    gap = max(min(2 * _usual_pause(times[edge:-edge]), longest), shortest, 2 * moment)
    first = np.flatnonzero(np.diff(times[: edge + 1]) > gap).max(initial=-1) + 1
    last = np.flatnonzero(np.diff(times[-1 - edge :]) > gap).min(initial=edge) - edge - 1
    strays = [*itertools.compress((first - 1, last + 1), (first > 0, last < -1))]
    warnings += [Say.stray_date(row=rows[each], day=str(day_of(times[each]))) for each in strays]
    warnings += _about_far_rows(book, rows[strays].tolist())
    # Grants just before the first payment show who was there from the start.
    start = everything[np.searchsorted(everything, times[first] - longest / 10)]
    # Issuers who go on after the last payment show that trade has ended, and not the ledger.
    after = np.unique(everything[np.searchsorted(everything, times[last]) :])
    alone = np.flatnonzero(np.diff(after) > longest).min(initial=len(after) - 1)
    end = after[alone if alone >= _FEWEST_ALONE else 0] + moment / 2
    return Window(float(start), float(end), SECONDS[period], moment)


def _about_far_rows(book: Book, named: list[int]) -> list[Notice]:
    """The table of periods ends short of these, although they may be no payments."""
    times, rows = book.transfers.times, book.transfers.rows
    first, last = span_of(times)
    return [
        Say.stray_date(row=rows[place], day=str(day_of(times[place])))
        for place in (first - 1, last + 1)
        if 0 <= place < len(times) and rows[place] not in named
    ]


def since(window: Window, day: datetime.date) -> Window:
    start = max(window.start, float((day - _EPOCH).days * DAY))
    if start >= window.end:
        raise InvalidInputError(Say.since_is_too_late(day=str(day_of(window.end))), ("since",))
    return window._replace(start=start)


def _usual_pause(times: Floats) -> float:
    """The longest between two payments, such as a weekend, but for a few holidays."""
    pauses = np.diff(times)
    pauses.partition(place := max(0, len(pauses) - 1 - _HOLIDAYS))
    return float(pauses[place])


def _moment_of(times: Floats) -> float:
    """A day if the file has no times, or more if its rows are dated by the week or the month."""
    if np.mean(times[:: len(times) // 10_000 + 1] % DAY == 0) <= 0.9:
        return 0
    steps = np.diff(times)
    steps = steps[steps > 0]
    if not len(steps) or len(times) < 5 * len(steps):
        return DAY
    usual = float(np.median(steps))
    return SECONDS["month"] if 28 * DAY <= usual <= 31 * DAY else max(DAY, usual)
