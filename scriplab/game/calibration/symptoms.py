"""What in the balances themselves shows that they are not a scrip economy at rest, as described.

Each function gives a notice that names the cause and the mend, or None.
"""

import math

import numpy as np

from scriplab.core.notice import Notice
from scriplab.game.calibration.mixture import Sample
from scriplab.game.calibration.models import CalibrationOptions
from scriplab.game.calibration.notices import Say

_FEW, _MUCH = 0.001, 0.1
_MANY_SERVICES = 100
_MOST_ISSUERS = 20
_ISSUERS, _FAR_BELOW = 0.05, 3
_HEAP_SHARE, _HEAP_SIGMAS = 0.05, 4
_HEAP_JUMP, _SHEER_JUMP = 3, 6  # over both neighbours, or over the lower one alone


def balance_at(level: float, options: CalibrationOptions) -> float:
    return level * options.price - options.overdraft


def level_at(share: float, sample: Sample) -> float:
    """The least wealth that this share of the accounts does not exceed."""
    reached = np.cumsum(sample.counts)
    return float(sample.levels[np.searchsorted(reached, share * reached[-1])])


def issuers_as_overdraft(sample: Sample, options: CalibrationOptions) -> Notice | None:
    """A few accounts far below all others, which an overdraft limit was stretched to cover."""
    below = np.cumsum(sample.counts)[:-1]
    gaps = np.diff(sample.levels) * (below <= max(1, _ISSUERS * sample.counts.sum()))
    if not (options.overdraft and gaps.any()):
        return None
    last = gaps.argmax()
    poorest_user = sample.levels[last + 1]
    if gaps[last] <= _FAR_BELOW * (level_at(0.99, sample) - poorest_user + 1):
        return None
    few = Say.one_account_is() if below[last] == 1 else Say.accounts_are(accounts=int(below[last]))
    floor = min(0, poorest_user * options.price - options.overdraft)
    return Say.issuers_look_overdrawn(subject=few, floor=floor)


def price_too_small(sample: Sample, options: CalibrationOptions) -> Notice | None:
    typical = level_at(0.5, sample)
    if typical < _MANY_SERVICES:
        return None
    return Say.price_too_small(price=options.price, services=typical)


def too_many_left_out(sample: Sample, left_out: int) -> Notice | None:
    if left_out <= max(_MOST_ISSUERS, _FEW * sample.accounts):
        return None
    return Say.too_many_left_out(accounts=left_out)


def concentration(sample: Sample, options: CalibrationOptions) -> Notice | None:
    accounts, money = sample.counts.sum(), sample.counts @ sample.levels
    few = max(1, int(accounts * _FEW))
    richest = np.diff(np.minimum(np.cumsum(sample.counts[::-1]), few), prepend=0)
    held = richest @ sample.levels[::-1] / money
    # Even in a healthy geometric tail, the richest share q holds about q (1 − ln q) of the money.
    usual = few / accounts * (1 - math.log(few / accounts))
    poorest_of_them = sample.levels[::-1][np.flatnonzero(richest)[-1]]
    if held <= max(_MUCH, 3 * usual) or sample.levels[-1] < 10:
        return None
    return Say.richest_hold_much(
        richest=few, accounts=accounts, balance=balance_at(poorest_of_them, options), share=held
    )


def heap(sample: Sample, options: CalibrationOptions) -> Notice | None:
    """Trade makes counts climb to a threshold by a steady ratio. A grant makes them jump."""
    accounts = sample.counts.sum()
    counts = dict(zip(sample.levels.tolist(), sample.counts.tolist(), strict=True))
    for index in np.argsort(-sample.counts, kind="stable"):
        level, count = sample.levels[index], sample.counts[index]
        if count < _HEAP_SHARE * accounts:
            break
        before, two_before, after = (counts.get(level + step, 0) + 1 for step in (-1, -2, 1))
        trend = max(before, before**2 / two_before if level > 1 else 0)
        beyond_chance = count - trend > _HEAP_SIGMAS * math.sqrt(count + trend)
        stands_out = count > min(_HEAP_JUMP * max(trend, after), _SHEER_JUMP * trend)
        if level and stands_out and beyond_chance:
            return Say.spike_in_balances(
                share=count / accounts,
                low=balance_at(level, options),
                high=balance_at(level + 1, options),
                services=level,
            )
    return None
