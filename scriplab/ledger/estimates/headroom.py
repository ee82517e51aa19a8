"""How much more each user could be given, on a cautious reading of the measured network.

Ceilings are taken to be lower than measured and stays longer, and users to be perfectly patient.
Each of those makes the implied cost higher, and so brings the crash nearer. Best replies start from
the thresholds seen, since users at a lower equilibrium will not find a higher one.
"""

import math
from typing import NamedTuple

from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.costs import implied_costs
from scriplab.network.analysis.outcome import outcome_of
from scriplab.network.spec import LONGEST_STAY, Network, grant_of

_LOWER_CEILING, _LONGER_STAY, _MORE_MONEY = 0.9, 1.3, 1.1
_SHARES = (0.125, 0.25, 0.5, 0.75, 1)  # of today's money. More is too far from what was measured
ENOUGH = 0.97
_LEAST_GAIN = 0.01


class Headroom(NamedTuple):
    credits: int
    gain: float  # in the service rate


def headroom_of(network: Network, money: float, budget: Budget) -> Headroom | None:
    """`network` has the fixed thresholds seen, and `money` is the credits that a user has now."""
    grant, step = grant_of(network), math.gcd(*(price.credits for price in network.prices))
    today, cautious = outcome_of(network, budget), outcome_of(_less_roomy(network, step), budget)
    if not (today.works and cautious.works):
        return None
    costs = [high for _, high in implied_costs(cautious, budget)]
    at_rest = today.money + today.limit

    def is_safe(more: int) -> bool:
        strained = grant + step * round(
            (_MORE_MONEY * (max(money, at_rest) + more) - at_rest) / step
        )
        return outcome_of(cautious.network.with_policy(grant=strained), budget, costs).works

    best = None
    for more in sorted({step * max(1, round(share * money / step)) for share in _SHARES}):
        after = outcome_of(network.with_policy(grant=grant + more), budget)
        if not (after.works and is_safe(more)):
            break
        best = Headroom(more, after.service_rate - today.service_rate)
        if after.service_rate >= ENOUGH:
            break
    return best if best and best.gain >= _LEAST_GAIN else None


def _less_roomy(network: Network, step: int) -> Network:
    limit = network.policy.credit_limit
    types = tuple(
        kind.model_copy(
            update={
                "fixed_threshold": step
                * round(_LOWER_CEILING * ((kind.fixed_threshold or 0) + limit) / step)
                - limit,
                "stay": min(LONGEST_STAY, _LONGER_STAY * (kind.stay or LONGEST_STAY)),
            }
        )
        for kind in network.types
    )
    return network.model_copy(update={"types": types})
