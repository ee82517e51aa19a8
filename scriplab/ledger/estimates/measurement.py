"""Everything that is estimated from one window of a ledger."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.ledger.estimates.bursts import crowding_of, repeat_of, visits_of
from scriplab.ledger.estimates.groups import Exposure, groups_of, own_request_rates, spread_within
from scriplab.ledger.estimates.histories import Histories, histories_of
from scriplab.ledger.estimates.prices import Prices, prices_of
from scriplab.ledger.estimates.stops import stops_of
from scriplab.ledger.estimates.window import Window
from scriplab.ledger.reading.book import Book

FEWEST_PAYMENTS, FEWEST_USERS, FEWEST_MOMENTS = 100, 10, 7
_REFINEMENTS = 3
_LONGER_BURSTS = 1.03  # Less cannot hide enough requests to matter.
_FREE_RIDING = 0.05  # jobs done per request


class Traffic(NamedTuple):
    payments: int
    # How much busier than usual all trade is just after a payment: within a burst, and a session.
    crowding: float
    crowding_soon: float


class Measurement:
    """Balances count from the credit limit, and times are in periods."""

    def __init__(
        self, window: Window, prices: Prices, histories: Histories, traffic: Traffic
    ) -> None:
        self.window, self.prices, self.histories = window, prices, histories
        self.payments, crowding, _ = self._traffic = traffic
        tallies, count = histories.tallies, len(histories.edges)
        self._first, self._last = map(
            histories.level_of, (tallies.first_balance, tallies.last_balance)
        )
        # By level and price. The edges lie a hair below the amounts that they stand for.
        self.affords = np.arange(count)[:, np.newaxis] >= histories.level_of(prices.amounts)

        self.visits: Floats = np.eye(count)
        self.price_shares = self._price_shares(tallies.time.sum(axis=0))
        for _ in range(_REFINEMENTS):
            self._repeat, self._in_bursts = repeat_of(histories, window, self._affordable, crowding)
            if not self._repeat:
                break
            self.visits = visits_of(
                histories, prices, self.affords, self.price_shares, self._repeat
            )
            self.price_shares = self._price_shares(tallies.time.sum(axis=0))
        self.burst = 1 / (1 - self._repeat)
        self.stops = stops_of(histories, self._affordable, prices.step)
        self._working = self.stops.working(count)
        for _ in range(_REFINEMENTS if len(prices.amounts) > 1 else 1):
            self._seen = self._exposure()
            self.groups = groups_of(self._seen)
            self.requests = self.burst * own_request_rates(self._seen, self.groups)
            self.time = self._time_by_level()
            before, self.price_shares = self.price_shares, self._price_shares(self.asking)
            if np.abs(before - self.price_shares).sum() < 0.01:
                break

    @property
    def _affordable(self) -> Floats:
        """By level, the share of requests that can be paid."""
        shares: Floats = self.affords @ self.price_shares
        return shares

    @property
    def _able(self) -> Floats:
        """By level, the share of bursts in which any can. Groups count bursts, not requests."""
        return self._affordable / (1 - self._repeat * (1 - self._affordable))

    @property
    def asking(self) -> Floats:
        """By level, the requests of the bursts that begin there."""
        return self.requests @ self.time

    def _price_shares(self, by_level: Floats) -> Floats:
        paid = self.histories.tallies.paid_by_level.sum(axis=0) + 1e-9
        # A price that only overdrafts pay would otherwise seem to be asked for without end.
        rates: Floats = paid / np.maximum(
            by_level @ self.visits @ self.affords, 1e-3 * by_level.sum() + 1e-12
        )
        return rates / float(rates.sum())

    def _exposure(self) -> Exposure:
        histories, tallies, able = self.histories, self.histories.tallies, self._able
        leak = self.stops.leak
        willing = leak + (1 - leak) * self._working
        # The payment by which a user first shows up says nothing of their rates.
        shown_by = ~histories.is_granted / np.maximum(tallies.first_paid + tallies.first_earned, 1)
        paid = (
            tallies.paid - shown_by * tallies.first_paid - self._in_bursts * tallies.again
        ).clip(0)
        earned = tallies.earned - shown_by * tallies.first_earned
        # What happens within one moment took some time too, or its rate would have no bound.
        least = max(self.window.moment / 3, 1) / self.window.period
        half_a_moment = self.window.moment / 2 / self.window.period
        columns = (
            paid,
            earned,
            np.maximum(tallies.time.sum(axis=1), least * (paid + earned > 0)),
            np.maximum(tallies.time @ able, least * (paid > 0)),
            np.maximum((tallies.time * willing).sum(axis=1), leak * least * (earned > 0)),
            # Their last transfer may have come at the very end of its day.
            (self.window.length - histories.lasts - half_a_moment).clip(0),
            able[self._last],
            willing[np.arange(len(willing)), self._last],
        )
        return Exposure(*(column[:, np.newaxis] for column in columns))

    def _time_by_level(self) -> Floats:
        """By user, with the time that they were there unseen: before and after their trading."""
        histories, groups, users = self.histories, self.groups, np.arange(len(self._last))
        rate = self.requests / self.burst * self._able[self._first] + groups.by_user(
            groups.earning * self._working[users, self._first, np.newaxis] + groups.leaving
        )
        waited = np.where(
            histories.is_old, histories.begins, -np.expm1(-rate * histories.begins) / rate
        )
        self._early, self._late = waited * ~histories.is_granted, groups.by_user(groups.lingering)
        time = histories.tallies.time.copy()
        time[users, self._first] += self._early
        time[users, self._last] += self._late
        return time

    @cached_property
    def service_rate(self) -> float:
        """It does not see requests that found no volunteer."""
        return min(1.0, float(self.asking @ self.visits @ self._affordable / self.asking.sum()))

    @cached_property
    def rate_by_session(self) -> float:
        """The same, if requests that come within a session came at once."""
        histories, crowding = self.histories.by_session(), self._traffic.crowding_soon
        repeat, _ = repeat_of(histories, self.window, self._affordable, crowding)
        if 1 / (1 - repeat) < _LONGER_BURSTS * self.burst:
            return self.service_rate
        traffic = self._traffic._replace(crowding=crowding)
        return Measurement(self.window, self.prices, histories, traffic).service_rate

    @cached_property
    def volume_rate(self) -> float:
        """The same, with each request weighed by its price."""
        volumes = self.price_shares * self.prices.amounts
        return float(
            self.asking @ self.visits @ self.affords @ volumes / self.asking.sum() / volumes.sum()
        )

    @cached_property
    def spread(self) -> float:
        return spread_within(self._seen, self.groups)

    @cached_property
    def at_ceiling(self) -> float:
        return max(0.0, float(1 - (self.time * self._working).sum() / self.time.sum()))

    @cached_property
    def asked_at_ceiling(self) -> float:
        """The share of requests. Users who seldom ask reach their ceiling in any economy."""
        return float(
            1 - self.requests @ (self.time * self._working).sum(axis=1) / self.asking.sum()
        )

    @cached_property
    def rides_free(self) -> list[bool]:
        """By group."""
        return [*(self.groups.earning < _FREE_RIDING * self.groups.requests).tolist()]

    @cached_property
    def money_per_user(self) -> float:
        tallies = self.histories.tallies
        unseen = self._early @ tallies.first_balance + self._late @ tallies.last_balance
        return float((tallies.holding.sum() + unseen) / self.time.sum())

    @cached_property
    def users(self) -> float:
        """Those who have not left by the end."""
        return float((1 - self.groups.by_user(self.groups.has_left)).sum() * self.histories.scale)

    def users_during(self, start: float, end: float) -> float:
        """On average."""
        begins, ends = self.histories.begins - self._early, self.histories.lasts + self._late
        overlap = (np.minimum(ends, end) - np.maximum(begins, start)).clip(0)
        return float(overlap.sum() / (end - start) * self.histories.scale)


def measure(book: Book, window: Window) -> Measurement | None:
    """None if the window holds too little."""
    part = window.part_of(book.transfers.times)
    paid = book.transfers.amounts[part][book.is_payment[part]]
    is_brief = window.end - window.start < max(FEWEST_MOMENTS * window.moment, 1)
    if len(paid) < FEWEST_PAYMENTS or is_brief or book.typical_payment is None:
        return None
    prices = prices_of(paid, book.typical_payment)
    del paid
    histories = histories_of(book, window, prices)
    tallies = histories.tallies
    if np.count_nonzero(tallies.time.any(axis=1)) < FEWEST_USERS or not tallies.paid.any():
        return None
    times = book.transfers.times[part][book.is_payment[part]]
    crowding = (crowding_of(times, window, each) for each in (histories.at_once, histories.soon))
    return Measurement(window, prices, histories, Traffic(len(times), *crowding))
