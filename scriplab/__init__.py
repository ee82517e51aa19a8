"""Equilibria and simulations of scrip economies, after Kash, Friedman and Halpern.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from scriplab.client.client import Client
from scriplab.core.advice import Advice
from scriplab.core.axes import Axis
from scriplab.core.errors import (
    ConvergenceError,
    InvalidInputError,
    LimitError,
    ScripError,
    ServiceError,
    UnreadableFileError,
)
from scriplab.core.limits import Limits
from scriplab.core.notice import Notice
from scriplab.core.problem import FieldProblem, Problem
from scriplab.game.analysis.best_reply import BestReply, best_reply
from scriplab.game.analysis.equilibria import Equilibria, RatedEquilibrium, equilibria
from scriplab.game.analysis.equilibrium import Equilibrium, equilibrium
from scriplab.game.analysis.state import State, StateSummary
from scriplab.game.analysis.steady_state import steady_state
from scriplab.game.calibration.calibrate import calibrate
from scriplab.game.calibration.models import (
    Bounds,
    Calibration,
    CalibrationOptions,
    CrashRange,
    Fit,
    Group,
    LeftOut,
    Observed,
)
from scriplab.game.design.batch import Batch, batch
from scriplab.game.design.money_supply import money_supply
from scriplab.game.design.money_supply_models import Curve, MoneySupply, MoneySupplyRequest
from scriplab.game.design.sweep import sweep
from scriplab.game.design.sweep_models import Sweep, SweepRequest
from scriplab.game.simulation.request import Churn, Shock, SimulationRequest
from scriplab.game.simulation.result import (
    Convergence,
    Crashes,
    Deviation,
    SimulationResult,
    Trajectory,
)
from scriplab.game.simulation.run import simulate
from scriplab.game.spec import AgentType, Economy, Evidence, Game
from scriplab.ledger.models import (
    CheckedFigure,
    LedgerCheck,
    LedgerMembers,
    LedgerPeriods,
    LedgerReport,
)
from scriplab.ledger.reading.options import LedgerOptions
from scriplab.ledger.report import ledger_members, ledger_report
from scriplab.network.analysis.equilibrium import NetworkEquilibrium, network_equilibrium
from scriplab.network.design.advice import network_advice
from scriplab.network.design.advice_models import (
    CommonCap,
    GrantCurve,
    KeyGuess,
    LeverChange,
    NetworkAdvice,
    NetworkAdviceRequest,
)
from scriplab.network.design.check import NetworkCheck, NetworkCheckRequest, network_check
from scriplab.network.design.sweep import NetworkSweep, NetworkSweepRequest, network_sweep
from scriplab.network.simulation.request import Change, NetworkSimulationRequest
from scriplab.network.simulation.result import (
    CreditFlows,
    NetworkCrashes,
    NetworkSimulationResult,
    NetworkTrajectory,
    Prediction,
    Rehearsal,
)
from scriplab.network.simulation.run import simulate_network
from scriplab.network.spec import Network, Policy, Price, UserType
from scriplab.runs.comparison import Comparison, Difference, compare
from scriplab.runs.estimates import Estimate
from scriplab.runs.jobs import JobSummary
from scriplab.steering.reading import steer_from_file
from scriplab.steering.request import PeriodCounts, SteeringOptions, SteeringRequest
from scriplab.steering.result import SteeredPeriod, Steering, Ways
from scriplab.steering.steer import steer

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
    "LedgerMembers",
    "LedgerOptions",
    "LedgerPeriods",
    "LedgerReport",
    "LeftOut",
    "LeverChange",
    "LimitError",
    "Limits",
    "MoneySupply",
    "MoneySupplyRequest",
    "Network",
    "NetworkAdvice",
    "NetworkAdviceRequest",
    "NetworkCheck",
    "NetworkCheckRequest",
    "NetworkCrashes",
    "NetworkEquilibrium",
    "NetworkSimulationRequest",
    "NetworkSimulationResult",
    "NetworkSweep",
    "NetworkSweepRequest",
    "NetworkTrajectory",
    "Notice",
    "Observed",
    "PeriodCounts",
    "Policy",
    "Prediction",
    "Price",
    "Problem",
    "RatedEquilibrium",
    "Rehearsal",
    "ScripError",
    "ServiceError",
    "Shock",
    "SimulationRequest",
    "SimulationResult",
    "State",
    "StateSummary",
    "SteeredPeriod",
    "Steering",
    "SteeringOptions",
    "SteeringRequest",
    "Sweep",
    "SweepRequest",
    "Trajectory",
    "UnreadableFileError",
    "UserType",
    "Ways",
    "batch",
    "best_reply",
    "calibrate",
    "compare",
    "equilibria",
    "equilibrium",
    "ledger_members",
    "ledger_report",
    "money_supply",
    "network_advice",
    "network_check",
    "network_equilibrium",
    "network_sweep",
    "simulate",
    "simulate_network",
    "steady_state",
    "steer",
    "steer_from_file",
    "sweep",
]
