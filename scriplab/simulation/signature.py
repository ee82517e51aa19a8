"""A signature of how the simulator draws. Two that share it give the same result for any seed.

It comes from short runs that use every rule, and not from the source. So it changes with NumPy's
draws too, and stays the same when an edit changes no result.
"""

import hashlib
from functools import cache

from scriplab.simulation.plan import plan_simulation
from scriplab.simulation.replication import Replication
from scriplab.simulation.request import SimulationRequest

_PLAIN = {"alpha": 0.1, "gamma": 1, "delta": 0.95}
_UNLIKE = [
    _PLAIN | {"fraction": 0.5, "beta": 0.5, "chi": 3, "rho": 2},
    _PLAIN | {"fraction": 0.3, "beta": 0.02, "sybils": 1, "coalition_size": 2},
    _PLAIN | {"fraction": 0.2, "hoarder": True},
]
_WHAT_IFS = {"churn": {"rate": 0.1, "grant": 2.5}, "shocks": [{"round": 700, "per_agent": 1}]}
_RUNS = (
    {"game": {"types": [_PLAIN], "m": 3, "agents": 100}},
    {"game": {"types": _UNLIKE, "m": 3, "agents": 100}, "adapt_every": 900},
    {"game": {"types": _UNLIKE, "m": 3, "agents": 100, "free_service": 0.1}, "candidates": 2}
    | _WHAT_IFS,
)


@cache
def simulator_signature() -> str:
    digest = hashlib.sha256()
    for run in _RUNS:
        request = SimulationRequest.model_validate({"rounds": 3000, "samples": 3, "seed": 1, **run})
        plan = plan_simulation(request)
        replication = Replication.begin(plan, 0)
        replication.advance(plan)
        outcome = (replication.stream, replication.sampled_counts, replication.totals.tally)
        digest.update(repr([part.tolist() for part in outcome]).encode())
    return digest.hexdigest()[:12]
