"""Equilibria and simulations of scrip economies, after Kash, Friedman and Halpern.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from scriplab.analysis.best_reply import BestReply, best_reply
from scriplab.analysis.equilibrium import Equilibrium, equilibrium
from scriplab.analysis.state import State
from scriplab.analysis.steady_state import steady_state
from scriplab.errors import ConvergenceError, InvalidInputError, LimitError, ScripError
from scriplab.game import AgentType, Game
from scriplab.limits import Limits
from scriplab.simulation.request import SimulationRequest
from scriplab.simulation.result import Convergence, Estimate, SimulationResult, Trajectory
from scriplab.simulation.run import simulate

__version__ = "0.1.0"

__all__ = [
    "AgentType",
    "BestReply",
    "Convergence",
    "ConvergenceError",
    "Equilibrium",
    "Estimate",
    "Game",
    "InvalidInputError",
    "LimitError",
    "Limits",
    "ScripError",
    "SimulationRequest",
    "SimulationResult",
    "State",
    "Trajectory",
    "best_reply",
    "equilibrium",
    "simulate",
    "steady_state",
]
