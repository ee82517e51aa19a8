"""Best replies to the offers that users have seen, in place of those that the analysis predicts."""

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.limits import DEFAULT_LIMITS
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.model import model_of
from scriplab.network.analysis.outcome import exact_work_for
from scriplab.network.analysis.solution import replies_to
from scriplab.network.deals import providers_of
from scriplab.network.simulation.layout import FARMED, FARMED_IN_VAIN, NO_VOLUNTEER, SERVED
from scriplab.network.spec import MOST_CREDITS, Network

_NO_OFFERS = 1e-12
_OF_THE_USUAL_WORK = 0.05  # for an exact reply, since users adapt many times


def adapted(network: Network, thresholds: Ints, requests: Ints, supply_time: float) -> Ints:
    """New thresholds in credits, given the requests by outcome and price since the last time."""
    jobs = requests[SERVED] + requests[FARMED]
    in_vain = requests[NO_VOLUNTEER] + requests[FARMED_IN_VAIN]
    if not (supply_time or in_vain.any()):
        return thresholds
    # A credit is worth only as much as a request that it can pay for is likely to be served.
    found = -np.expm1(-np.array(providers_of(network)))
    if in_vain.any():
        found = np.minimum(1, found * jobs.sum() / ((jobs + in_vain) @ found))
    offers = jobs / (supply_time or 1) + _NO_OFFERS * np.array(network.shares)
    return np.array(
        best_thresholds(network, thresholds.tolist(), offers, found, Budget(DEFAULT_LIMITS))
    )


def best_thresholds(
    network: Network, thresholds: list[int], offers: Floats, found: Floats, budget: Budget
) -> list[int]:
    """In credits, by type of a network without spread. Those that do not choose keep theirs."""
    model, new = model_of(network), list(thresholds)
    work = _OF_THE_USUAL_WORK * exact_work_for(network, model)
    for member, reply in zip(
        model.members, replies_to(model, offers, found, budget, work), strict=True
    ):
        if member.kind.is_strategic:
            new[member.type] = int(min(np.round(reply) * model.unit - member.limit, MOST_CREDITS))
    return new
