"""How much can be taken back from users who keep their ceilings, without leaving them short.

Where a ceiling is only a few purchases high, users are often at it and often broke, and a levy
costs more requests than it saves.
"""

import math

from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.outcome import outcome_of
from scriplab.network.spec import Network

_BEARABLE = 0.006  # of the value asked for
_TRIALS = 8


def bearable_levy(
    network: Network, money: float, most: int, payable: float, is_stalled: bool, budget: Budget
) -> int | None:
    """In credits, up to `most`. A user has `money` today, and `payable` is by value.

    A stalled economy gets the least levy that restarts it, if none is bearable.
    """
    step = math.gcd(*(price.credits for price in network.prices))
    steady = network.with_policy(income=0, decay=0, charge=1, reward=1)
    least = None
    for levy in sorted(
        {step * math.ceil(most * n / _TRIALS / step) for n in range(1, _TRIALS + 1)}, reverse=True
    ):
        after = outcome_of(
            steady.with_policy(grant=max(1, round(money - levy)) - network.policy.credit_limit),
            budget,
        )
        if after.works and after.volume_rate >= payable - _BEARABLE:
            return levy
        least = levy if after.works else least
    return (least or most) if is_stalled else None
