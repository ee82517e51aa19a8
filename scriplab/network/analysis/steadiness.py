"""Whether a network would stay at its equilibrium, though users adapt sooner than money settles.

As the offers rise, users at their best thresholds first hold more money, and then less. The peak is
the most that they can hold. Where the money is fixed, the greatest equilibrium lies before it. But
a bonus for volunteers stops when they do, so it can balance the money beyond the peak too. The way
there leads over the peak. Thresholds then fall, the money is still there, and trade stops.
"""

import math
from functools import cache

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.mesh import ROUGH, graded_mesh
from scriplab.network.analysis.offers import LEVEL, MONEY
from scriplab.network.analysis.solution import Solution, started_from
from scriplab.network.deals import providers_of
from scriplab.network.flows import minted_by, rate_per
from scriplab.network.spec import Network

_RISE = 0.2  # in the level of the offers. Half of it is the margin to the peak
_NO_LESS = 0.998
# Far beyond the peak, thresholds stick at a price, and the money is flat again. It is then well
# under what users would hold at lower offers, which single steps of a threshold do not explain.
_FALLEN = 0.9
_FAR = 1.0  # above the usual level
# The levels at which a margin is read, from the usual one. Being fixed, they keep it continuous.
LADDER = (*(0.3 * step - 0.5 for step in range(13)), 3.6, 4.3, 5.2, 6.5)
_BETWEEN = 4  # levels that are interpolated for each of those
FORBIDDEN = 10  # the slope that is added to the excess past the levels that are a place to rest


def may_swing(network: Network) -> bool:
    """Less money is made when fewer volunteer, and some users choose when to."""
    mints = minted_by(network.policy) > 0 and min(providers_of(network)) < math.inf
    follows_volunteers = mints or rate_per("volunteer", network.policy) > 0
    return follows_volunteers and any(kind.is_strategic for kind in network.types)


def excess_before_the_peak(excess: Floats, held: Floats) -> Floats:
    """By world and level, raised beyond the peak. Both are read on the ladder, as logarithms."""
    spread, ahead = _interpolation(excess.shape[1])
    falls, held = math.log(_NO_LESS) - np.diff(held) @ ahead, held @ spread
    has_fallen = math.log(_FALLEN) + np.maximum.accumulate(held, axis=1) - held
    raised: Floats = excess @ spread + FORBIDDEN * np.maximum(falls, has_fallen).clip(min=0)
    return raised


@cache
def _interpolation(count: int) -> tuple[Floats, Floats]:
    """To closer levels: from values on the ladder, and from its steps to the rise that is ahead."""
    ladder = np.array(LADDER[:count])
    levels = np.interp(np.arange(0, count - 1, 1 / _BETWEEN), range(count), ladder)
    middles, rises = (ladder[1:] + ladder[:-1]) / 2, np.diag(_RISE / np.diff(ladder))
    return (
        np.array([np.interp(levels, ladder, each) for each in np.eye(count)]),
        np.array([np.interp(levels + _RISE / 2, middles, each) for each in rises]),
    )


def is_before_the_peak(solution: Solution, budget: Budget) -> bool:
    """Users would hold no less at offers a little higher, and hardly more at much lower ones."""
    model = solution.model
    system, market = started_from(solution, model, graded_mesh(model.outline, ROUGH), budget)

    def held_at(level: float) -> float:
        market.state[LEVEL] = level
        descent.descend_smoothly(system, market, descent.REPLY, False)
        return float(market.state[MONEY])

    held = held_at(here := market.state[LEVEL])
    if held_at(here + _RISE) < _NO_LESS * held:
        return False
    above = here - market.usual_level
    return above < _FAR or all(_FALLEN * held_at(here - part * above) <= held for part in (0.5, 1))
