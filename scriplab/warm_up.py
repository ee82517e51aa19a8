"""Compile the kernels, or load them from the cache, before anyone waits for them."""

import io

import scriplab
from scriplab.core.limits import DEFAULT_LIMITS
from scriplab.game.analysis.dollar_value import roots_at
from scriplab.game.analysis.parameters import impatience
from scriplab.game.calibration.mixture import mean_of_group
from scriplab.ledger.estimates.measurement import FEWEST_PAYMENTS
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.equilibrium import describe
from scriplab.network.analysis.explanations import most_that_an_account_is_worth
from scriplab.network.analysis.outcome import outcome_of
from scriplab.simulators import NEWEST_FORMAT, SIMULATORS

_GAME = scriplab.Game(types=(scriplab.AgentType(alpha=0.1, gamma=1, delta=0.95),), m=2, agents=100)


def warm_up_first_answer() -> None:
    scriplab.equilibrium(_GAME)


def warm_up_games() -> None:
    scriplab.best_reply(_GAME, scriplab.equilibrium(_GAME).thresholds)
    scriplab.equilibria(_GAME)
    axis = scriplab.Axis(parameter="m", values=(1,))
    scriplab.sweep(scriplab.SweepRequest(game=_GAME, axes=(axis,)))
    # With a hoarder the random games are solved at once.
    hoarding = _GAME.model_copy(
        update={"types": (_GAME.types[0].model_copy(update={"hoarder": True}),)}
    )
    scriplab.money_supply(scriplab.MoneySupplyRequest(game=hoarding))
    # A whole calibration would take longer than calling its kernels.
    impatience(0.5, 2.0, 0.5)
    roots_at(0.0, 1.0)
    mean_of_group(0.0, 1.0)


def warm_up_networks() -> None:
    users = (scriplab.UserType(requests=1, cost=0.1, stay=10),)
    network = scriplab.Network(users=100, types=users).with_policy(grant=1)
    scriplab.network_equilibrium(network)
    scriplab.network_check(scriplab.NetworkCheckRequest(network=network))
    graded = outcome_of(network.with_policy(income=0.1), Budget(DEFAULT_LIMITS), exact_work=0)
    describe(graded)
    most_that_an_account_is_worth(graded)


def warm_up_ledgers() -> None:
    rows = "".join(f"2024-01-{n % 28 + 1},{n % 2},{1 - n % 2},1\n" for n in range(FEWEST_PAYMENTS))
    ledger = io.BytesIO(f"date,from,to,amount\n{rows}".encode())
    scriplab.ledger_report(ledger, scriplab.LedgerOptions(credit_limit=FEWEST_PAYMENTS))


ANALYSES = {"games": warm_up_games, "networks": warm_up_networks, "ledgers": warm_up_ledgers}


def warm_up_analysis() -> None:
    for warm_up in ANALYSES.values():
        warm_up()


def warm_up_simulator() -> None:
    for simulator in SIMULATORS.values():
        simulator.signature(NEWEST_FORMAT)
    scriplab.simulate(
        scriplab.SimulationRequest(game=_GAME, rounds=1000, replications=2, samples=1, seed=0)
    )
