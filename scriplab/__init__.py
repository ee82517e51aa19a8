"""Equilibria and simulations of scrip economies, after Kash, Friedman and Halpern.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from scriplab.advice import Advice
from scriplab.analysis.best_reply import BestReply, best_reply
from scriplab.analysis.equilibria import Equilibria, RatedEquilibrium, equilibria
from scriplab.analysis.equilibrium import Equilibrium, equilibrium
from scriplab.analysis.state import State, StateSummary
from scriplab.analysis.steady_state import steady_state
from scriplab.axes import Axis
from scriplab.calibration.calibrate import calibrate
from scriplab.calibration.models import (
    Bounds,
    Calibration,
    CalibrationOptions,
    CrashRange,
    Fit,
    Group,
    LeftOut,
    Observed,
)
from scriplab.client.client import Client
from scriplab.comparison import Comparison, Difference, compare
from scriplab.design.batch import Batch, batch
from scriplab.design.money_supply import money_supply
from scriplab.design.money_supply_models import Curve, MoneySupply, MoneySupplyRequest
from scriplab.design.sweep import sweep
from scriplab.design.sweep_models import Sweep, SweepRequest
from scriplab.errors import (
    ConvergenceError,
    InvalidInputError,
    LimitError,
    ScripError,
    ServiceError,
    UnreadableFileError,
)
from scriplab.estimates import Estimate
from scriplab.game import AgentType, Economy, Evidence, Game
from scriplab.jobs import JobSummary
from scriplab.ledger.models import CheckedFigure, LedgerCheck, LedgerPeriods, LedgerReport
from scriplab.ledger.options import LedgerOptions
from scriplab.ledger.report import ledger_report
from scriplab.limits import Limits
from scriplab.network.advice import network_advice
from scriplab.network.advice_models import (
    CommonCap,
    GrantCurve,
    KeyGuess,
    NetworkAdvice,
    NetworkAdviceRequest,
)
from scriplab.network.equilibrium import NetworkEquilibrium, network_equilibrium
from scriplab.network.simulation.request import Change, NetworkSimulationRequest
from scriplab.network.simulation.result import (
    CreditFlows,
    NetworkCrashes,
    NetworkSimulationResult,
    NetworkTrajectory,
    Prediction,
)
from scriplab.network.simulation.run import simulate_network
from scriplab.network.spec import Network, Policy, Price, UserType
from scriplab.network.sweep import NetworkSweep, NetworkSweepRequest, network_sweep
from scriplab.problem import FieldProblem, Problem
from scriplab.simulation.request import Churn, Shock, SimulationRequest
from scriplab.simulation.result import (
    Convergence,
    Crashes,
    Deviation,
    SimulationResult,
    Trajectory,
)
from scriplab.simulation.run import simulate

__version__ = "0.2.0"

__all__ = [
    "Advice",
    "AgentType",
    "Axis",
    "Batch",
    "BestReply",
    "Bounds",
    "Calibration",
    "CalibrationOptions",
    "Change",
    "CheckedFigure",
    "Churn",
    "Client",
    "CommonCap",
    "Comparison",
    "Convergence",
    "ConvergenceError",
    "CrashRange",
    "Crashes",
    "CreditFlows",
    "Curve",
    "Deviation",
    "Difference",
    "Economy",
    "Equilibria",
    "Equilibrium",
    "Estimate",
    "Evidence",
    "FieldProblem",
    "Fit",
    "Game",
    "GrantCurve",
    "Group",
    "InvalidInputError",
    "JobSummary",
    "KeyGuess",
    "LedgerCheck",
    "LedgerOptions",
    "LedgerPeriods",
    "LedgerReport",
    "LeftOut",
    "LimitError",
    "Limits",
    "MoneySupply",
    "MoneySupplyRequest",
    "Network",
    "NetworkAdvice",
    "NetworkAdviceRequest",
    "NetworkCrashes",
    "NetworkEquilibrium",
    "NetworkSimulationRequest",
    "NetworkSimulationResult",
    "NetworkSweep",
    "NetworkSweepRequest",
    "NetworkTrajectory",
    "Observed",
    "Policy",
    "Prediction",
    "Price",
    "Problem",
    "RatedEquilibrium",
    "ScripError",
    "ServiceError",
    "Shock",
    "SimulationRequest",
    "SimulationResult",
    "State",
    "StateSummary",
    "Sweep",
    "SweepRequest",
    "Trajectory",
    "UnreadableFileError",
    "UserType",
    "batch",
    "best_reply",
    "calibrate",
    "compare",
    "equilibria",
    "equilibrium",
    "ledger_report",
    "money_supply",
    "network_advice",
    "network_equilibrium",
    "network_sweep",
    "simulate",
    "simulate_network",
    "steady_state",
    "sweep",
]
