"""The network's simulator, and the call that runs it in this process."""

from functools import cache
from typing import Any

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.network.simulation.plan import plan_simulation
from scriplab.network.simulation.replication import Replication
from scriplab.network.simulation.request import FIRST_FORMAT, LATER_FORMAT, NetworkSimulationRequest
from scriplab.network.simulation.result import NetworkSimulationResult
from scriplab.network.simulation.summary import summarize
from scriplab.runs.replications import Progress
from scriplab.runs.simulator import Simulator, signature_of

_FIRST_RULES: dict[str, Any] = {
    "network": {
        "users": 60,
        "growth": 0.05,
        "prices": [{"credits": 1, "share": 0.7}, {"credits": 3, "share": 0.3}],
        "types": [
            {"fraction": 0.5, "requests": 2, "cost": 0.2, "stay": 9, "weight": 2},
            {"fraction": 0.4, "requests": 3, "stay": 4, "fixed_threshold": 6},
            {"fraction": 0.1, "requests": 1, "farms": True},
        ],
        "policy": {"grant": 3, "income": 0.2, "decay": 0.05},
    },
    "changes": [{"period": 3, "gift": 2, "policy": {"income": -0.2, "cap": 9}}],
} | {"periods": 8, "adapt_every": 4, "start": "rest", "seed": 1}
_LATER_RULES = _FIRST_RULES | {
    "network": _FIRST_RULES["network"]
    | {
        "growth": -0.05,
        "providers": 4,
        "types": [{"requests": 2, "cost": 0.2, "stay": 9, "spread": 2, "burst": 2}],
        "policy": {"grant": 3, "charge": 0.9, "reward": 0.8, "free_share": 0.05, "standby": 0.2},
    },
    "changes": [{"period": 3, "demand": 2, "duration": 2}],
    "start": "launch",
    "thresholds": [12],
    "adapt_every": None,
}
_STEERED = _LATER_RULES | {"periods": 40, "steer_every": 1, "thresholds": [6]}
_STEERED |= {"changes": [{"period": 20, "policy": {"credit_limit": 2}}]}


@cache
def _signature(format: int) -> str:
    rules = _FIRST_RULES if format <= FIRST_FORMAT else _LATER_RULES
    rules = _STEERED if format > LATER_FORMAT else rules
    plan = plan_simulation(NetworkSimulationRequest.model_validate(rules))
    run = Replication.begin(plan, 0)
    run.advance(plan)
    return signature_of([(run.stream, run.counts, run.recorded_thresholds)])


NETWORK_SIMULATOR = Simulator(
    kind="network",
    request_type=NetworkSimulationRequest,
    plan=plan_simulation,
    begin=Replication.begin,
    from_bytes=Replication.from_bytes,
    summarize=summarize,
    signature=_signature,
)


def simulate_network(
    request: NetworkSimulationRequest,
    *,
    limits: Limits = DEFAULT_LIMITS,
    cores: int | None = 1,
    progress: Progress | None = None,
) -> NetworkSimulationResult:
    """Play the network. For one request and seed the result is the service's, on any `cores`.

    None means all cores. `progress` is called now and then with the share done, and last with 1.
    """
    return NETWORK_SIMULATOR.run(request, limits, cores, progress)
