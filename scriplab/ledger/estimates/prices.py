"""A ledger's payments as a few prices, and the whole credit that they are multiples of."""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats

_FEWEST_PAYMENTS = 20  # at one price, for its rate to mean anything
_MOST_KEPT_APART, _BINS = 24, 12
_FINE_ENOUGH = 8  # credits in the typical payment, if prices must be rounded
_DEAREST = 10**6
_PARTS = (1, 2, 4, 5, 6, 10, 12, 20, 60)


class Prices(NamedTuple):
    lows: Floats  # the least payment that counts as each price
    amounts: Floats
    credit: float

    @property
    def credits(self) -> list[int]:
        return [min(_DEAREST, max(1, round(each / self.credit))) for each in self.amounts]

    @property
    def step(self) -> float:
        """The least by which trade moves a balance."""
        return math.gcd(*self.credits) * self.credit


def prices_of(payments: Floats, typical: float) -> Prices:
    """It sorts `payments`, of which a copy would be large."""
    payments.sort()
    below = np.flatnonzero(np.concatenate([[True], payments[1:] != payments[:-1], [True]]))
    values, counts = payments[below[:-1]], np.diff(below)
    share = len(payments) // _BINS if len(values) > _MOST_KEPT_APART else 0
    lows, amounts, start = [], [], 0
    while below[-1] - below[start] >= _FEWEST_PAYMENTS:
        # A price takes its share of the payments, but spans a factor of 2 only if it must.
        end = min(
            np.searchsorted(below, below[start] + share), np.searchsorted(values, 2 * values[start])
        )
        end = max(end, np.searchsorted(below, below[start] + _FEWEST_PAYMENTS))
        part = slice(start, min(int(end), len(values)))
        lows.append(values[start])
        # A few odd amounts do not move a standard price.
        is_standard = counts[part].max() >= 0.5 * counts[part].sum()
        mean = np.average(values[part], weights=counts[part])
        amounts.append(values[part][counts[part].argmax()] if is_standard else mean)
        start = part.stop
    return Prices(np.array(lows), np.array(amounts), _credit(np.array(amounts), typical))


def _credit(amounts: Floats, typical: float) -> float:
    """The file's own unit, or the plainest part or multiple of it, in which prices are whole."""
    scale = 10.0 ** max(0, math.ceil(math.log10(amounts.max() / _DEAREST)))
    scale = max(scale, 10.0 ** math.floor(math.log10(typical)) if typical > _DEAREST else scale)
    if typical < 1 / _PARTS[-1]:
        scale = 10.0 ** math.ceil(math.log10(typical))
    for parts in (*_PARTS, 100, 1000):
        credits = amounts * parts / scale
        if np.allclose(credits, credits.round(), 1e-6, 0):
            return scale / parts
    return scale / next(p for p in (1, 10, 100, 1000) if typical * p / scale >= _FINE_ENOUGH)
