"""Run a whole simulation in this process."""

from collections.abc import Iterator

from scriplab.limits import DEFAULT_LIMITS, Limits
from scriplab.schema import require_type
from scriplab.simulation.plan import Plan, plan_simulation
from scriplab.simulation.replication import Replication
from scriplab.simulation.request import SimulationRequest
from scriplab.simulation.result import SimulationResult
from scriplab.simulation.summary import summarize


def simulate(request: SimulationRequest, *, limits: Limits = DEFAULT_LIMITS) -> SimulationResult:
    """Play the game on one core. The result equals the service's for the same request and seed."""
    require_type(request, SimulationRequest)
    plan = plan_simulation(request, limits)
    return summarize(plan, _finished_replications(plan))


def _finished_replications(plan: Plan) -> Iterator[Replication]:
    for index in range(plan.request.replications):
        replication = Replication.begin(plan, index)
        replication.advance(plan)
        yield replication
