"""The costs that would make users choose the thresholds that they are seen to keep."""

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.inspection import worth_by_member
from scriplab.network.analysis.model import COST, MOST
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.analysis.solution import system_on
from scriplab.network.spec import LEAST_COST, MOST_COST


def implied_costs(outcome: Outcome, budget: Budget) -> list[tuple[float, float]]:
    """By member of a network that works at fixed thresholds: the lowest cost and the highest.

    Worth is linear in the cost, so two solves give the cost at which serving just pays.
    """
    model, solved = outcome.model, outcome.solution.system
    thresholds, rewards = model.traits[:, MOST], model.trade.rewards
    mesh = outcome.mesh_up_to(thresholds.max())
    jobs = solved.offers[rewards.prices] * rewards.chances

    def worth_at(cost: float) -> list[Floats]:
        traits = model.traits.copy()
        traits[:, COST] = cost
        system = system_on(mesh, model._replace(traits=traits), thresholds, budget)
        system.offers[:], system.found[:] = solved.offers, solved.found
        return worth_by_member(system, thresholds)

    def rise(worth: Floats, balance: float) -> float:
        here, *after = np.interp(
            balance + np.append(0, rewards.sizes), mesh.nodes[: len(worth)], worth
        )
        return float((np.array(after) - here) @ jobs)

    def breaks_even(free: Floats, dear: Floats, balance: float) -> float:
        gain, work = rise(free, balance), solved.offers @ model.trade.prices
        return float(np.clip(gain / (gain - rise(dear, balance) + work), LEAST_COST, MOST_COST))

    ends = (
        [breaks_even(free, dear, max(0, threshold - below)) for below in (0, 1)]
        for free, dear, threshold in zip(worth_at(0), worth_at(1), thresholds, strict=True)
    )
    return [(min(each), max(each)) for each in ends]
