"""A simulation that is steered as it runs."""

import numpy as np
import pytest

import scriplab
from scriplab.network.simulation.plan import plan_simulation
from scriplab.network.simulation.rehearsal import after_a_move
from scriplab.network.simulation.replication import Replication
from tests.support.steering import steered

USERS = {"requests": 3, "cost": 0.15, "stay": 40, "horizon": 30}
PRICES = [{"credits": 2, "share": 0.7}, {"credits": 6, "share": 0.3}]
NETWORK = {"users": 400, "types": [USERS], "prices": PRICES, "policy": {"grant": 5}}
POOL = NETWORK | {
    "types": [USERS | {"stay": None}],
    "policy": {"grant": 5, "income": 0.5, "decay": 0.1},
}
RUN = {"periods": 104, "replications": 2, "seed": 1, "adapt_every": 4}


def request(network=NETWORK, **more):
    return scriplab.NetworkSimulationRequest(network=network, **RUN | more)


@pytest.mark.parametrize("network", [NETWORK, POOL], ids=["grant", "pool"])
def test_steering_beats_the_same_run_unsteered_and_its_money_adds_up(network):
    plain, result = (scriplab.simulate_network(request(network, steer_every=n)) for n in (None, 1))
    assert scriplab.compare(result, plain).service_rate.mean > 0.1
    assert (result.crashes.share, plain.steering) == (0, None)
    assert "steering" not in plain.model_dump()
    assert result.steering.policy.grant == round(5 * min(result.steering.scales))
    flows = result.credits
    made = flows.at_start + flows.granted + flows.income + flows.gifts
    assert made - flows.decayed - flows.abandoned == pytest.approx(flows.at_end)
    assert (flows.gifts > 0) == (network is NETWORK)


def test_its_first_moves_are_those_that_steering_gives_for_its_counts():
    plan = plan_simulation(request(steer_every=1, periods=30))
    run = Replication.begin(plan, 0)
    run.advance(plan)
    weeks = [
        {"mean_balance": money / users, "users": users, "volunteers": volunteers}
        | {
            "requests": served + unpaid + unserved,
            "could_not_pay": unpaid,
            "found_nobody": unserved,
        }
        for _, users, volunteers, money, served, unpaid, unserved, *_ in run.records[1:].tolist()
    ]
    assert [steered(weeks[:n]).factor for n in range(1, 30)] == run.scales[1:30].tolist()
    assert (run.scales > 1).sum() >= 3


def test_a_pause_after_any_period_changes_nothing():
    plan = plan_simulation(request(steer_every=2, periods=30))
    whole, paused = Replication.begin(plan, 0), Replication.begin(plan, 0)
    whole.advance(plan)
    while paused.period < 30:
        paused.advance(plan, seconds=0)
        paused = Replication.from_bytes(paused.to_bytes())
    assert (paused.format, plan.format, plan_simulation(request()).format) == (4, 4, 2)
    assert np.array_equal(paused.records, whole.records)
    assert np.array_equal(paused.scales, whole.scales)


@pytest.mark.parametrize("factor", [0.5, 0.93, 1.04, 1.3])
def test_a_move_scales_the_money_to_the_credit(factor):
    counts = np.random.default_rng(0).integers(0, 30, (2, 9))
    mean = (counts @ np.arange(9)).sum() / counts.sum()
    types, balances, holders = after_a_move(counts, 0, (factor - 1) * mean)
    assert np.array_equal(np.bincount(types, holders), counts.sum(axis=1))
    assert holders @ balances == pytest.approx(factor * (counts @ np.arange(9)).sum(), abs=1)


def test_users_who_never_adapt_and_a_run_too_short_to_steer_are_named():
    result = scriplab.simulate_network(request(steer_every=1, adapt_every=None, periods=8))
    assert "steered_users_never_adapt" in [each.code for each in result.notices]
    with pytest.raises(ValueError, match="before its first move"):
        request(steer_every=104)


def test_the_advice_says_how_low_to_launch_and_that_launch_works():
    network = scriplab.Network(**NETWORK)
    advice = scriplab.network_advice(scriplab.NetworkAdviceRequest(network=network))
    low, best = advice.launch_policy, advice.recommended_policy
    assert (low.grant, low.cap) == (round(best.grant / 2), best.cap)
    assert scriplab.network_equilibrium(network.with_policy(**dict(low))).status == "active"
