"""Compile the kernels, or load them from the cache, before anyone waits for them."""

from scriplab import AgentType, Game, SimulationRequest, best_reply, equilibrium, simulate

_GAME = Game(types=(AgentType(alpha=0.1, gamma=1, delta=0.95),), m=2, agents=100)


def warm_up_analysis() -> None:
    best_reply(_GAME, equilibrium(_GAME).thresholds)


def warm_up_simulator() -> None:
    simulate(SimulationRequest(game=_GAME, thresholds=(5,), rounds=1, replications=2, seed=0))
