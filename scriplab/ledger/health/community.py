"""A ledger's members, as the findings look at them."""

import math
from typing import Any

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.files.dates import DAY
from scriplab.ledger.health.members import Totals
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book, Flags

FEW = 0.1  # of the members
_MOST_NAMED = 10
_LONG_SILENCE = 3  # times the mean time between their trades
_SEASON = 91  # days, which are whole weeks


class Community:
    """Arrays are by member: an account that is one person's, and no issuer."""

    def __init__(
        self, book: Book, totals: Totals, start: float, end: float, *, is_limit_kept: bool
    ) -> None:
        self.book, self.start, self.end = book, start, end
        self._accounts = np.flatnonzero(book.is_one_user)
        self.totals = Totals._make(column[self._accounts] for column in totals)
        self.joined = book.joined[self._accounts]
        self.balances = self.totals.balances(book.opening_balance)
        self.trades = self.totals.sales + self.totals.purchases
        self.typical, self.limit = book.typical_payment or 0.0, book.credit_limit
        self.is_limit_kept = is_limit_kept
        self.is_past_the_limit: Flags = self.balances < -self.limit - book.slack
        # "Of late" is a season, or in a shorter ledger the whole weeks or days of a quarter of it.
        days = min(_SEASON, int((end - start) / DAY / 4))
        self.days = max(1, days - days % 7 * (days > 7))
        self.lately = end - self.days * DAY
        # Not by the last trade, whose year may be mistyped.
        part, has_traded = self._between(self.lately, end), np.zeros(len(book.names), bool)
        for parties in (book.transfers.payers, book.transfers.payees):
            has_traded[parties[part][book.is_payment[part]]] = True
        self.is_active: Flags = has_traded[self._accounts]

    @property
    def has_left(self) -> Flags:
        """They have not traded of late, and have been silent for far longer than usual."""
        first, last = self.totals.first_trade, self.totals.last_trade
        usual = (last - first) / np.maximum(self.trades - 1, 1)
        has_left: Flags = ~self.is_active & (self.end - last > _LONG_SILENCE * usual)
        return has_left

    def few(self, share: float) -> int:
        return math.ceil(share * len(self._accounts))

    def with_half_of(self, values: Floats) -> Flags:
        """The fewest members who have over half."""
        order, is_among = np.argsort(-values, kind="stable"), np.zeros(len(values), bool)
        before = values[order].cumsum() - values[order]
        is_among[order] = (before <= values.sum() / 2) & (values[order] > 0)
        return is_among

    def those(self, is_chosen: Flags, weights: Floats) -> dict[str, Any]:
        """A finding's values: how many they are, and the names of the weightiest."""
        chosen = np.flatnonzero(is_chosen)
        first = chosen[np.argsort(-weights[chosen], kind="stable")[:_MOST_NAMED]]
        names = [self.book.names[account] for account in self._accounts[first]]
        rest = len(chosen) - len(first)
        return {
            "members": len(chosen),
            "names": names,
            "more": Say.and_more(members=rest) if rest else None,
        }

    def payments_in(self, start: float, end: float) -> int:
        return int(np.count_nonzero(self.book.is_payment[self._between(start, end)]))

    def _between(self, start: float, end: float) -> slice:
        return slice(*np.searchsorted(self.book.transfers.times, [start, end], "right"))
