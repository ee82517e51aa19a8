import subprocess
import sys

import scriplab
from tests.support.processes import ROOT


def test_the_public_names():
    """A name may be added here, and never removed."""
    assert set(scriplab.__all__) == {
        *("AgentType", "Economy", "Game", "Limits"),
        *("ScripError", "InvalidInputError", "LimitError", "ConvergenceError"),
        *("steady_state", "State", "StateSummary", "best_reply", "BestReply"),
        *("equilibrium", "Equilibrium", "equilibria", "Equilibria", "RatedEquilibrium"),
        *("money_supply", "MoneySupplyRequest", "MoneySupply", "Curve"),
        *("sweep", "SweepRequest", "Axis", "Sweep", "batch", "Batch", "Problem", "FieldProblem"),
        *("simulate", "SimulationRequest", "Churn", "Shock", "SimulationResult"),
        *("Estimate", "Convergence", "Crashes", "Deviation", "Trajectory"),
        *("calibrate", "CalibrationOptions", "Calibration", "UnreadableFileError"),
        *("Observed", "Group", "Fit", "Bounds", "CrashRange", "LeftOut", "Advice", "Evidence"),
        *("Network", "UserType", "Price", "Policy", "network_equilibrium", "NetworkEquilibrium"),
        *("network_advice", "NetworkAdviceRequest", "NetworkAdvice"),
        *("CommonCap", "GrantCurve", "KeyGuess"),
        *("network_sweep", "NetworkSweepRequest", "NetworkSweep"),
        *("simulate_network", "NetworkSimulationRequest", "Change", "NetworkSimulationResult"),
        *("Prediction", "NetworkTrajectory", "NetworkCrashes", "CreditFlows"),
        *("ledger_report", "LedgerOptions", "LedgerReport"),
        *("LedgerPeriods", "LedgerCheck", "CheckedFigure"),
        *("ledger_members", "LedgerMembers"),
        *("compare", "Comparison", "Difference", "Client", "JobSummary", "ServiceError"),
        *("Notice", "LeverChange"),
        *("steer", "steer_from_file", "SteeringRequest", "SteeringOptions", "PeriodCounts"),
        *("Steering", "SteeredPeriod", "Ways", "Rehearsal"),
        *("network_check", "NetworkCheckRequest", "NetworkCheck"),
    }


NOTHING_COMPILES = """
import gc, numba, scriplab as s
from scriplab.warm_up import warm_up_analysis, warm_up_simulator
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import MEDIUM
from tests.support.networks import EXAMPLE_NETWORK

def signatures():
    kernels = (each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher)
    called = [kernel for kernel in kernels if not kernel.targetoptions.get("no_cpython_wrapper")]
    return {(kernel.__name__, each) for kernel in called for each in kernel.nopython_signatures}

warm_up_analysis()
warm_up_simulator()
warmed = signatures()
for game in (s.Game(**EXAMPLE_GAME), s.Game(**EXAMPLE_GAME | {"m": 9})):
    s.equilibria(game), s.steady_state(game, [None, 3]), s.best_reply(game, [5, 5]), s.batch([game])
    s.money_supply(s.MoneySupplyRequest(game=game, uncertainty={}))
    axes = [{"parameter": name, "values": [2, 3]} for name in ("m", "agents")]
    s.sweep(s.SweepRequest(game=game, axes=axes, columns=["crash_point"]))
    s.simulate(s.SimulationRequest(**MEDIUM | {"game": game, "rounds": 10**6, "shocks": []}))
network = s.Network(**EXAMPLE_NETWORK).with_policy(income=1, cap=80)
s.network_advice(s.NetworkAdviceRequest(network=network, uncertainty={"growth": [0, 1]}))
for policy in (network.policy, {"grant": 20}):
    small = EXAMPLE_NETWORK | {"users": 99, "policy": policy}
    s.simulate_network(s.NetworkSimulationRequest(network=small, periods=9, adapt_every=2))
s.calibrate(open("examples/balances.csv", "rb"), s.CalibrationOptions(price=10))
s.ledger_report(open("examples/coop_too_little.csv", "rb"), s.LedgerOptions(opening_balance=5))
assert len(warmed) > 5 and signatures() == warmed, signatures() - warmed

# Anything richer is a segmentation fault on Ctrl-C.
types = numba.types
for name, signature in warmed:
    returned = signature.return_type
    parts = returned if type(returned) in (types.Tuple, types.UniTuple) else [returned]
    assert all(isinstance(p, (types.Number, types.Boolean, types.NoneType)) for p in parts), name
"""


def test_after_warming_up_nothing_is_left_to_compile_and_kernels_return_only_numbers():
    run = subprocess.run(
        [sys.executable, "-c", NOTHING_COMPILES], cwd=ROOT, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
