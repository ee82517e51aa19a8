"""Requests that come several at once.

After each request another follows at once with the chance q, and each is paid if it can be. So a
payment that leaves the share a of prices affordable is followed by another with the chance
q·a / (1 − q·(1 − a)). q is what makes that as common as it is seen to be, beyond chance.
"""

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.ledger.estimates.histories import Histories
from scriplab.ledger.estimates.prices import Prices
from scriplab.ledger.estimates.window import Window
from scriplab.ledger.reading.book import Flags

_REPEATS = np.linspace(0, 0.95, 191)
_LEAST, _FEWEST = 0.1, 20  # Less than this q, or than so many payments, is taken for none.
_ENOUGH_TO_SEE = 20_000  # payments
_MOSTLY_CHANCE = 0.35  # of the payments


def repeat_of(
    histories: Histories, window: Window, able: Floats, crowding: float
) -> tuple[float, float]:
    """q, and the share of the payments that follow another at once which do so in a burst.

    `able` is a by level, and `crowding` how much busier a payment's day is than the average one.
    """
    tallies = histories.tallies
    again, after = tallies.again.sum(), tallies.left_by_level
    day = window.moment / 2 / window.period
    span = day + histories.at_once / window.period
    rates = (tallies.paid - tallies.again - 1).clip(0) / np.maximum(
        tallies.time @ able, 4 * span + 1e-12
    )
    each = -np.expm1(-crowding * span * rates * (after @ able) / max(1, after.sum()))
    # A day that holds a payment hides any other that chance puts there.
    by_chance = (tallies.paid - tallies.again) @ (each / (1 - each.clip(0, 0.9)))
    is_hidden = (tallies.paid + tallies.earned).sum() * day > _MOSTLY_CHANCE * tallies.time.sum()
    if is_hidden or again - by_chance < _FEWEST + 3 * np.sqrt(by_chance):
        return 0.0, 0.0
    repeats = _REPEATS[:, np.newaxis]
    expected = (repeats * able / (1 - repeats * (1 - able))) @ after
    repeat = float(np.interp(again - by_chance, expected, _REPEATS))
    return (repeat, float(1 - by_chance / again)) if repeat >= _LEAST else (0.0, 0.0)


def crowding_of(times: Floats, window: Window, at_once: float) -> float:
    """`times` are the payments'. Trade on Saturdays alone puts more of a user's close together."""
    places = np.arange(0, len(times), len(times) // _ENOUGH_TO_SEE + 1)
    following = np.searchsorted(times, times[places] + at_once, "right") - places - 1
    share = (at_once + window.moment / 2) / (times[-1] - times[0] + window.moment or 1)
    return max(1.0, float(following.mean() / max(share * len(times), 1e-9)))


def visits_of(
    histories: Histories, prices: Prices, affords: Flags, shares: Floats, repeat: float
) -> Floats:
    """By the level at which a burst begins, the share of its requests made at each level."""
    levels = np.arange(len(histories.edges))[:, np.newaxis]
    left = histories.edges[:, np.newaxis] - prices.amounts + 1e-6 * prices.amounts[0]
    moves = np.zeros((len(levels), len(levels)))
    np.add.at(moves, (levels, np.where(affords, histories.level_of(left), levels)), shares)
    visits: Floats = (1 - repeat) * np.linalg.inv(np.eye(len(levels)) - repeat * moves)
    return visits
