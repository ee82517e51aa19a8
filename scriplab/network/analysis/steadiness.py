"""Whether a network would stay at its equilibrium, though users adapt sooner than money settles.

As the offers rise, users at their best thresholds first hold more money, and then less. The peak is
the most that they can hold. Where the money is fixed, the greatest equilibrium lies before it. But
a bonus for volunteers stops when they do, so it can balance the money beyond the peak too. The way
there leads over the peak. Thresholds then fall, the money is still there, and trade stops.
"""

import math

from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.mesh import ROUGH, graded_mesh
from scriplab.network.analysis.offers import LEVEL, MONEY
from scriplab.network.analysis.solution import Solution, started_from
from scriplab.network.deals import providers_of
from scriplab.network.flows import minted_by, rate_per
from scriplab.network.spec import Network

RISE = 0.2  # in the level of the offers. Half of it is the margin to the peak
NO_LESS = 0.998
# Far beyond the peak, thresholds stick at a price, and the money is flat again. It is then well
# under what users would hold at lower offers, which single steps of a threshold do not explain.
FALLEN = 0.9
_FAR = 1.0  # above the usual level


def may_swing(network: Network) -> bool:
    """Less money is made when fewer volunteer, and some users choose when to."""
    mints = minted_by(network.policy) > 0 and min(providers_of(network)) < math.inf
    follows_volunteers = mints or rate_per("volunteer", network.policy) > 0
    return follows_volunteers and any(kind.is_strategic for kind in network.types)


def is_before_the_peak(solution: Solution, budget: Budget) -> bool:
    """Users would hold no less at offers a little higher, and hardly more at much lower ones."""
    model = solution.model
    system, market = started_from(solution, model, graded_mesh(model.outline, ROUGH), budget)

    def held_at(level: float) -> float:
        market.state[LEVEL] = level
        descent.descend_smoothly(system, market, descent.REPLY, False)
        return float(market.state[MONEY])

    held = held_at(here := market.state[LEVEL])
    if held_at(here + RISE) < NO_LESS * held:
        return False
    above = here - market.usual_level
    return above < _FAR or all(FALLEN * held_at(here - part * above) <= held for part in (0.5, 1))
