"""Every simulator, by the kind under which its jobs are stored."""

from typing import Any

from scriplab.game.simulation.result import SimulationResult
from scriplab.game.simulation.run import GAME_SIMULATOR
from scriplab.network.simulation.request import STEERED_FORMAT
from scriplab.network.simulation.result import NetworkSimulationResult
from scriplab.network.simulation.run import NETWORK_SIMULATOR
from scriplab.runs.simulator import Simulator

SIMULATORS: dict[str, Simulator[Any]] = {
    GAME_SIMULATOR.kind: GAME_SIMULATOR,
    NETWORK_SIMULATOR.kind: NETWORK_SIMULATOR,
}
NEWEST_FORMAT = STEERED_FORMAT
# Jobs of format 1 name no kind.
FIRST_KIND = GAME_SIMULATOR.kind


def result_from(fields: dict[str, Any]) -> SimulationResult | NetworkSimulationResult:
    """A result of either kind, from its JSON."""
    kind = NetworkSimulationResult if "volume_rate" in fields else SimulationResult
    return kind.model_validate(fields)
