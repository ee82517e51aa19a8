"""A network with a credit limit, against its shifted twin and against a user-by-user simulator."""

import numpy as np
import pytest
from pydantic import ValidationError

from scriplab import (
    InvalidInputError,
    Network,
    NetworkSimulationRequest,
    NetworkSweepRequest,
    network_equilibrium,
    network_sweep,
    simulate_network,
)
from tests.support.naive_network import play_naively
from tests.support.networks import random_network, seeds, with_a_limit, with_later_fields

PRICES = [{"credits": 1, "share": 0.6}, {"credits": 3, "share": 0.4}]
TRADERS = {"fraction": 0.25, "requests": 3, "cost": 0.15, "stay": 12, "weight": 2}
MEMBERS = {"fraction": 0.75, "requests": 2, "cost": 0.2, "stay": 8}
FARMERS = {"fraction": 0.05, "requests": 1, "farms": True}
UNLIKE_ANY_TWIN = {
    "decay": {"policy": {"credit_limit": 4, "decay": 0.3}},
    "decay and dues": {"policy": {"credit_limit": 5, "grant": -1, "decay": 0.1, "income": -0.2}},
    "own limits": {
        "types": [TRADERS | {"credit_limit": 9}, MEMBERS],
        "policy": {"credit_limit": 2, "cap": 8},
    },
    "only traders may owe": {"types": [TRADERS | {"credit_limit": 12}, MEMBERS]},
    "own limits, farmers and every rule": {
        "types": [
            TRADERS | {"credit_limit": 7, "burst": 2},
            MEMBERS | {"fraction": 0.7},
            FARMERS | {"credit_limit": 1},
        ],
        "providers": 5,
        "policy": {"credit_limit": 3, "decay": 0.05, "reward": 0.9, "standby": 0.1},
    },
}


def lets(**fields):
    return Network(**{"users": 200, "prices": PRICES, "types": [TRADERS, MEMBERS]} | fields)


def twins(seed):
    network = random_network(seed)
    network = (with_later_fields(network, seed) if seed % 2 else network).with_policy(decay=0)
    limit = network.policy.grant + (0, -1, 7)[seed % 3] or 1
    return network, with_a_limit(network, limit), limit


def lowered(balances, limit):
    return [None if each is None else each - limit for each in balances]


@pytest.mark.parametrize("seed", seeds(120, quick=24))
def test_at_rest_it_is_its_shifted_twin(seed):
    shifted, mutual, limit = twins(seed)
    twin, own = network_equilibrium(shifted), network_equilibrium(mutual)
    assert (own.status, own.thresholds) == (twin.status, lowered(twin.thresholds, limit))
    for name in ("service_rate", "welfare", "earnings", "grant_worth", "service_rate_by_type"):
        assert getattr(own, name) == pytest.approx(getattr(twin, name)), name
    if own.status == "active":
        assert own.mean_balance == pytest.approx(lowered(twin.mean_balance, limit), abs=1e-6)
        assert (own.lowest_balance, own.bin_width) == (-limit, twin.bin_width)
        assert own.distribution[0] == pytest.approx(twin.distribution[0], abs=1e-7)


@pytest.mark.parametrize("seed", seeds(30, quick=6))
def test_its_simulation_makes_its_twins_draws(seed):
    shifted, mutual, limit = twins(seed)
    run = {"periods": 12, "replications": 2, "seed": seed, "adapt_every": 5}
    run |= {"changes": [{"period": 4, "gift": -2}]}
    twin, own = (
        simulate_network(
            NetworkSimulationRequest(network=each.model_copy(update={"users": 300}), **run)
        )
        for each in (shifted, mutual)
    )
    assert own.thresholds == lowered(twin.thresholds, limit)
    money = own.trajectory.money_per_user
    if all(kind.burst == 1 for kind in mutual.types):  # A burst can end where the trees grow.
        assert own.trajectory.service_rate == twin.trajectory.service_rate
        assert money == pytest.approx(lowered(twin.trajectory.money_per_user, limit))
    flows = own.credits.model_dump()
    lost = sum(flows.pop(name) for name in ("decayed", "abandoned", "burnt", "at_end"))
    assert sum(flows.values()) == pytest.approx(lost)


def naive_figures(network, thresholds, course, runs, since):
    played = play_naively(network, thresholds, course, runs)
    sums = {name: column[:, since:].sum() for name, column in played.items()}
    shares = ("served", "asked"), ("written_off", "members"), ("money", "members")
    return [sums[part] / sums[whole] for part, whole in shares]


@pytest.mark.slow
@pytest.mark.parametrize("case", UNLIKE_ANY_TWIN)
def test_where_it_has_no_twin_it_agrees_with_the_naive_simulator(case):
    network = lets(**UNLIKE_ANY_TWIN[case])
    state = network_equilibrium(network)
    course = [(network.policy, 0, 1)] * 200
    served, written_off, money = naive_figures(network, state.thresholds, course, 8, 40)
    run = simulate_network(
        NetworkSimulationRequest(network=network, periods=200, burn_in=40, replications=30, seed=1)
    )
    assert [state.service_rate, run.service_rate.mean] == pytest.approx([served] * 2, abs=0.01)
    assert [state.written_off, run.written_off.mean] == pytest.approx([written_off] * 2, abs=0.01)
    assert np.mean(run.trajectory.money_per_user[41:]) == pytest.approx(money, abs=0.1)


def test_after_a_cut_of_the_limit_deeper_debts_stay_until_they_are_earned_back():
    network = lets(policy={"credit_limit": 6, "income": -0.1})
    cut, thresholds = network.with_policy(credit_limit=1).policy, [9, 6]
    course = [(network.policy, 0, 1)] * 10 + [(cut, 0, 1)] * 3
    served, _, money = naive_figures(network, thresholds, course, 40, 10)
    change = {"period": 10, "policy": {"credit_limit": 1}}
    run = simulate_network(
        NetworkSimulationRequest(
            network=network, thresholds=thresholds, changes=[change], periods=13, burn_in=10,
            replications=100, seed=1,
        )
    )  # fmt: skip
    assert run.credits.gifts == 0
    assert run.service_rate.mean == pytest.approx(served, abs=0.01)
    assert np.mean(run.trajectory.money_per_user[11:]) == pytest.approx(money, abs=0.1)


def test_those_who_never_earn_take_their_whole_limit_with_them():
    takers = {"fraction": 0.01, "requests": 1000, "stay": 10, "fixed_threshold": -1000}
    savers = {"fraction": 0.99, "requests": 1, "stay": 10**6, "fixed_threshold": 10**5}
    network = Network(users=1000, types=[takers, savers | {"stay": 50}], policy={"credit_limit": 5})
    state = network_equilibrium(network)
    shares = np.array(state.distribution[1][:5])
    of_savers = 0.99 / 50 * shares @ [5, 4, 3, 2, 1]
    assert state.written_off == pytest.approx(0.01 * 5 / 10 + of_savers, rel=1e-3)
    assert {"debts_are_written_off", "limit_can_be_farmed"} <= {n.code for n in state.notices}


def test_a_limit_that_puts_a_price_out_of_reach_is_said_to():
    state = network_equilibrium(lets(policy={"credit_limit": 2}))
    [said] = [each for each in state.notices if each.code == "price_beyond_the_limit"]
    assert said.values == {
        "limit": 2,
        "price": 3,
        "saved": 1,
        "served": state.service_rate_by_price[1],
    }
    roomy = network_equilibrium(lets(policy={"credit_limit": 3}))
    assert "price_beyond_the_limit" not in [each.code for each in roomy.notices]
    none = network_equilibrium(lets(policy={"credit_limit": 2}, prices=[{"credits": 3}]))
    assert (none.status, none.notices[0].code) == ("crashed", "limit_buys_nothing")


def test_newcomers_may_start_with_nothing():
    assert network_equilibrium(lets(policy={"grant": 0})).notices[0].code == "grant_buys_nothing"
    network = lets(policy={"grant": 0, "standby": 0.4})
    state = network_equilibrium(network)
    served, *_ = naive_figures(network, state.thresholds, [(network.policy, 0, 1)] * 120, 6, 50)
    assert state.service_rate == pytest.approx(served, abs=0.012)


@pytest.mark.parametrize(
    ("fields", "place", "bound"),
    [
        ({"policy": {"grant": -1}}, ("policy", "grant"), 0),
        ({"policy": {"grant": -5, "credit_limit": 4}}, ("policy", "grant"), -4),
        ({"policy": {"cap": -4, "credit_limit": 4}}, ("policy", "cap"), -3),
        (
            {
                "types": [TRADERS | {"credit_limit": 0}, MEMBERS],
                "policy": {"grant": -1, "credit_limit": 4},
            },
            ("policy", "grant"),
            0,
        ),
        (
            {"types": [TRADERS | {"fixed_threshold": -1}, MEMBERS]},
            ("types", 0, "fixed_threshold"),
            0,
        ),
    ],
)
def test_a_balance_below_the_limit_is_refused_at_its_place(fields, place, bound):
    with pytest.raises(ValidationError) as refusal:
        lets(**fields)
    [error] = refusal.value.errors()
    assert (error["loc"], error["ctx"]["values"]) == (place, {"bound": bound})


def test_a_change_that_leaves_the_grant_below_the_limit_is_refused():
    changes = [{"period": 1, "gift": 1}, {"period": 2, "policy": {"credit_limit": 1}}]
    network = lets(policy={"grant": -2, "credit_limit": 6})
    with pytest.raises(InvalidInputError, match="at least -1"):
        simulate_network(NetworkSimulationRequest(network=network, periods=5, changes=changes))


def test_a_sweep_varies_the_limit_and_finds_its_crash():
    axis = {"parameter": "policy.credit_limit", "values": [0, 3, 500]}
    columns = ["service_rate", "written_off", "crash_limit", "crash_grant"]
    table = network_sweep(NetworkSweepRequest(network=lets(), axes=[axis], columns=columns))
    assert table.status == ["crashed", "active", "crashed"]
    last = table.crash_limit[1]
    assert table.crash_grant[:2] == [last, last - 3]
    for limit, status in ((last, "active"), (last + 1, "crashed")):
        assert network_equilibrium(lets(policy={"credit_limit": limit})).status == status


def test_a_rehearsal_steers_by_the_limit():
    network = lets(users=600, policy={"credit_limit": 2})
    run = simulate_network(
        NetworkSimulationRequest(
            network=network, periods=60, steer_every=1, adapt_every=4, replications=2, seed=1
        )
    )
    assert (run.steering.policy.grant, run.crashes.share) == (0, 0)
    assert run.steering.policy.credit_limit > 2
    assert np.mean(run.trajectory.service_rate[-10:]) > run.prediction.service_rate + 0.1
