"""The policy and the demand that are in force after each period."""

import bisect
from typing import NamedTuple

from scriplab.core.errors import InvalidInputError
from scriplab.network.simulation.request import NetworkSimulationRequest
from scriplab.network.spec import Network, Policy, below_the_limit


class Phase(NamedTuple):
    start: int  # the periods before it
    policy: Policy
    demand: float

    def of(self, network: Network) -> Network:
        """As it is during this phase."""
        types = network.types
        if self.demand != 1:
            # Next to none stands for none, which a type's `requests` cannot be.
            rates = (max(kind.requests * self.demand, 1e-12) for kind in types)
            types = tuple(
                k.model_copy(update={"requests": r}) for k, r in zip(types, rates, strict=True)
            )
        return network.model_copy(update={"policy": self.policy, "types": types})


def phases_of(request: NetworkSimulationRequest) -> list[Phase]:
    """The first is the network's own, and starts at −1. A change names only what it changes."""
    changes = [each for each in request.changes if each.policy or each.demand is not None]
    changes.sort(key=lambda change: change.period)
    ends = [change.period + (change.duration or request.periods) for change in changes]
    starts = {
        *(change.period for change in changes),
        *(end for end in ends if end < request.periods),
    }
    phases = [Phase(-1, request.network.policy, 1.0)]
    for start in sorted(starts):
        rules, demand = dict(request.network.policy), 1.0
        for change, end in zip(changes, ends, strict=True):
            if change.period <= start < end:
                rules |= {n: v for n, v in change.rules.items() if v is not None or n != "grant"}
                demand = demand if change.demand is None else change.demand
        phases.append(Phase(start, Policy(**rules), demand))
        if problem := below_the_limit(phases[-1].of(request.network)):
            last = [each for each in changes if each.policy and each.period <= start][-1]
            place = ("changes", request.changes.index(last), "policy", problem[0])
            raise InvalidInputError(problem[1], place)
    return phases


def phase_after(phases: list[Phase], periods: int) -> Phase:
    return phases[bisect.bisect_right(phases, periods, key=lambda phase: phase.start) - 1]
