"""Whether members are held back short of the stated credit limit.

Under one limit, a payment that takes a member deeper into debt than ever before is as easy as any
other. Where limits differ, or grow with time, members wait at their deepest debt. So the rate of
such payments is set beside that of the same member's others, price by price, as Mantel and Haenszel
would.
"""

import math

import numpy as np

from scriplab.core.notice import Notice
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.estimates.steps import steps_of
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book

_RARER, _BEYOND_CHANCE = 0.8, 3  # a ratio of rates, and standard deviations
_HIDDEN = 0.01  # of all requests


def about_own_limits(book: Book, measured: Measurement) -> Notice | None:
    if not book.credit_limit:
        return None
    steps, prices = steps_of(book, measured), measured.prices
    apart = steps.users * 2 * np.ptp(steps.before)
    deepest = np.minimum(0, np.minimum.accumulate(steps.before - apart) + apart)
    classes = (np.searchsorted(prices.lows, steps.paid, "right") - 1).clip(0)
    sums = np.zeros(3)
    for place, price in enumerate(prices.amounts):
        left = steps.before - price + 100 * book.slack
        paid = np.bincount(steps.paid_in[classes == place], minlength=len(left)) * steps.is_seen
        (usual_time, usual), (deep_time, deep) = (
            [np.bincount(steps.users, each * is_one) for each in (steps.lasted, paid)]
            for is_one in (left >= deepest, (left < deepest) & (left >= -book.credit_limit))
        )
        weight = deep_time / np.maximum(usual_time + deep_time, 1e-12)
        sums += deep @ (1 - weight), usual @ weight, usual.sum() + deep.sum()
    seen, due, payments = sums
    if (
        seen > min(_RARER * due, due - _BEYOND_CHANCE * math.sqrt(due))
        or due - seen < _HIDDEN * payments
    ):
        return None
    return Say.limits_differ(limit=book.credit_limit)
