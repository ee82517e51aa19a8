"""The whole policy: against a grid of policies, and on the kinds of network that once misled it."""

import itertools

import numpy as np
import pytest
from pydantic import ValidationError

from scriplab import Network, NetworkSimulationRequest, network_equilibrium, simulate_network
from tests.support.networks import (
    CLOSED_POOL,
    RATIO_TRACKER,
    advice_for,
    check_of,
    example,
    random_network,
    seeds,
)

PLAIN = {"requests": 5, "cost": 0.2, "stay": 10}
GRIDS = {
    "cap": [None, *np.unique(np.geomspace(3, 200, 16).round()).tolist()],
    "income": [-1, -0.3, -0.1, 0, 0.05, 0.15, 0.4, 1, 2.5],
    "decay": [0, 0.003, 0.01, 0.03, 0.07, 0.15],
    "charge": [0.5, 0.7, 0.85, 0.95, 1, 1.1, 1.3],
    "reward": [0.7, 0.85, 0.95, 1, 1.1, 1.3, 1.7],
    "free_share": [0, 0.03, 0.08, 0.15, 0.3, 0.5],
    "standby": [0, 0.05, 0.15, 0.4, 1, 2.5],
}


def codes_of(answer):
    return [notice.code for notice in answer.notices]


def launched(network, **options):
    request = {"network": network, "periods": 60, "adapt_every": 5, "replications": 2, "seed": 1}
    return simulate_network(NetworkSimulationRequest(**request | options))


@pytest.mark.parametrize("seed", seeds(11, quick=1))
def test_no_policy_on_a_grid_beats_the_recommended_one(seed):
    network = random_network(seed, most_types=2, dearest=5, longest_stay=10)
    network = network.model_copy(update={"signup_cost": 6 if seed % 4 == 3 else None})
    others = np.random.default_rng(seed).choice(list(GRIDS), 1 + seed % 2, replace=False).tolist()
    advice = advice_for(network, levers=["grant", *others])
    to_beat = 1.02 * advice.at_recommended_policy.welfare if advice.recommended_policy else 0

    grants = np.unique(np.geomspace(1, 100, 20).round()).tolist()
    for rest in itertools.product(*(GRIDS[name] for name in others)):
        for grant in grants:
            tried = network.with_policy(grant=grant, **dict(zip(others, rest, strict=True)))
            state, policy = network_equilibrium(tried), dict(tried.policy)
            is_allowed = all(
                policy[name] is None or low <= policy[name] <= (high or np.inf)
                for name, (low, high) in advice.bounds.items()
            )
            if is_allowed and state.welfare > to_beat:
                check = check_of(tried)
                assert not check.safe, f"{policy} gains {state.welfare / (to_beat or 1):.3f}"
                if check.margin < -0.3 and check.tightest == "crash":
                    break  # More money will not mend that.


@pytest.mark.slow
def test_the_default_ranges_let_users_differ_and_a_caller_s_do_not():
    network = example(types=[PLAIN | {"fraction": 0.5}, PLAIN | {"fraction": 0.5, "spread": 2}])
    default = advice_for(network, levers=["grant"])
    assert default.uncertainty["types.type_0.spread"] == [1, 2]
    assert default.uncertainty["types.type_1.spread"] == [1.6, 2.5]
    means = {name: ends for name, ends in default.uncertainty.items() if "spread" not in name}
    given = advice_for(network, levers=["grant"], uncertainty=means)
    assert given.uncertainty == means
    assert given.safe_grant > default.safe_grant


def test_each_change_is_today_s_policy_with_one_lever_moved_and_they_are_ranked():
    network = Network(users=1000, types=[PLAIN], policy={"grant": 2})
    advice = advice_for(network, levers=["grant", "income", "decay"])
    assert advice.today == network_equilibrium(network)
    welfares = [change.welfare for change in advice.changes]
    assert welfares == sorted(welfares, reverse=True)
    assert {each.lever for each in advice.changes} == {"grant", "income"}
    for change in advice.changes:
        state = network_equilibrium(network.with_policy(**{change.lever: change.value}))
        assert (change.welfare, change.service_rate) == pytest.approx(
            (state.welfare, state.service_rate)
        )
    assert advice.at_recommended_policy.welfare >= 0.99 * welfares[0] > advice.today.welfare


def test_a_crashed_policy_is_revived_with_a_caution():
    advice = advice_for(Network(users=1000, types=[PLAIN], policy={"grant": 50}))
    assert (advice.today.status, advice.at_recommended_policy.status) == ("crashed", "active")
    assert "may not come back" in advice.summary


@pytest.mark.slow
def test_the_policy_works_if_all_stop_at_the_least_threshold():
    network = example(users=1500, growth=0)
    advice = advice_for(network)
    shipped = network.model_copy(update={"policy": advice.recommended_policy})
    for threshold, crashes in ((advice.least_threshold, 0), (shipped.policy.grant, 1)):
        result = launched(shipped, thresholds=[threshold] * 2, adapt_every=None)
        assert result.crashes.share == crashes


def test_a_second_account_collects_the_income_too():
    network = Network(users=1000, types=[PLAIN], policy={"income": 0.3, "decay": 0.1})
    advice = advice_for(network, levers=["grant"])
    assert advice.account_worth > advice.recommended.grant_worth[0] + 0.2
    costly = network.model_copy(update={"signup_cost": 0.5})
    assert advice_for(costly).cause == "income_is_farmed"


def test_a_crash_behind_users_with_a_fixed_threshold_is_found():
    relay = {"fraction": 0.02, "requests": 0.1, "stay": 100, "weight": 40, "fixed_threshold": 900}
    network = Network(users=1000, types=[PLAIN | {"fraction": 0.98}, relay])
    advice = advice_for(network, levers=["grant"])
    states = [
        network_equilibrium(network.with_policy(grant=advice.crash_grant + n)) for n in (0, 1)
    ]
    assert [state.status for state in states] == ["active", "crashed"]
    assert advice.recommended.service_rate > 0.5


def test_where_the_levers_cannot_help_another_is_named():
    network = Network(users=1000, types=[PLAIN], policy={"grant": 5, "charge": 0.3})
    advice = advice_for(network)
    remedy = advice.notices[codes_of(advice).index("other_lever_would_do")]
    assert (advice.recommended_policy, remedy.message in advice.summary) == (None, True)
    changes = {remedy.values["lever"]: remedy.values["value"], "grant": remedy.values["grant"]}
    assert launched(network.with_policy(**changes)).crashes.share == 0


@pytest.mark.parametrize("stay", [None, 10**6])
def test_a_closed_pool_whose_money_drains_is_told_to_pay_an_income(stay):
    kind = PLAIN | {"stay": stay, "horizon": 20}
    advice = advice_for(Network(users=1000, types=[kind], policy={"decay": 0.02}))
    remedy = advice.notices[codes_of(advice).index("other_lever_would_do")]
    assert (advice.recommended_policy, remedy.values["lever"]) == (None, "income")
    assert "grant_sets_no_money" in codes_of(advice)


@pytest.mark.slow
def test_a_tracker_gets_its_levers_ranked():
    network, levers = Network(**RATIO_TRACKER), ["grant", "charge", "free_share", "standby"]
    advice = advice_for(network, levers=levers)
    assert advice.changes
    assert advice.at_recommended_policy.welfare >= 0.99 * advice.changes[0].welfare
    shipped = network.model_copy(update={"policy": advice.recommended_policy, "users": 2000})
    assert launched(shipped, periods=200, adapt_every=20).crashes.share == 0


@pytest.mark.slow
def test_a_closed_pool_gets_an_income_a_decay_and_a_cap():
    network = Network(**CLOSED_POOL)
    advice = advice_for(network, levers=["grant", "income", "decay", "cap"])
    assert advice.crash_grant is None
    assert advice.at_recommended_policy.welfare > advice.today.welfare
    result = launched(network.model_copy(update={"policy": advice.recommended_policy}))
    assert result.service_rate.mean == pytest.approx(
        advice.at_recommended_policy.service_rate, abs=0.03
    )


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"levers": ["ratio"]}, "levers"),
        ({"levers": ["cap", "cap"]}, "levers.1"),
        ({"levers": ["decay"], "uncertainty": {"policy.decay": [0, 0.1]}}, "levers.0"),
    ],
)
def test_a_wrong_lever(options, phrase):
    with pytest.raises(ValidationError, match=phrase):
        advice_for(example(), **options)


def switched(network, advice, gift=None):
    """From today's state at rest. The result leaves out the time before the switch."""
    change = {"period": 1, "policy": dict(advice.recommended_policy), "gift": gift}
    return launched(network, start="rest", changes=[change], burn_in=20)


def said_in(advice, code):
    return next(notice.values for notice in advice.summary_notices if notice.code == code)


@pytest.mark.slow
def test_a_pool_of_forty_keeps_enough_volunteers():
    kinds = [
        {"fraction": 0.25, "requests": 10, "cost": 0.1, "stay": None, "horizon": 6, "weight": 4},
        {"fraction": 0.75, "requests": 5, "cost": 0.1, "stay": None, "horizon": 6},
    ]
    prices = [{"credits": 1, "share": 0.8}, {"credits": 5, "share": 0.2}]
    network = Network(users=40, prices=prices, types=kinds, policy={"income": 1, "decay": 0.08})
    advice = advice_for(network, levers=["grant", "income", "decay", "cap"])
    policy = advice.recommended_policy
    assert max(advice.at_recommended_policy.mean_balance) < policy.cap
    result = launched(network.with_policy(**dict(policy)), periods=400, adapt_every=None)
    assert result.service_rate.mean == pytest.approx(
        advice.at_recommended_policy.service_rate, abs=0.03
    )


@pytest.mark.slow
def test_money_that_the_new_policy_cannot_hold_is_taken_back_first():
    kind = PLAIN | {"stay": None, "horizon": 30}
    network = Network(users=500, types=[kind], policy={"grant": 1})
    network = network.with_policy(grant=advice_for(network).crash_grant * 4 // 5)
    advice = advice_for(network)
    amounts = said_in(advice, "take_money_back_first")
    assert amounts["today"] == pytest.approx(network.policy.grant)
    assert switched(network, advice).crashes.share == 1
    # A levy takes only what a user has, so it must be more than the difference.
    levied = switched(network, advice, -network.policy.grant)
    assert levied.trajectory.money_per_user[-1] == pytest.approx(amounts["then"], rel=0.3)
    assert levied.crashes.share == 0


@pytest.mark.slow
def test_the_time_that_money_takes_to_grow_is_told():
    network = Network(users=3000, types=[PLAIN | {"stay": 40}], policy={"grant": 2})
    advice = advice_for(network, levers=["grant"])
    growth = said_in(advice, "money_grows_slowly")
    money = switched(network, advice).trajectory.money_per_user[1 + round(growth["periods"])]
    assert money == pytest.approx((growth["today"] + growth["then"]) / 2, rel=0.05)


def test_where_nobody_leaves_a_higher_grant_must_be_given_to_everyone():
    kind = PLAIN | {"stay": None, "horizon": 10}
    advice = advice_for(Network(users=500, types=[kind], policy={"grant": 1}), levers=["grant"])
    assert said_in(advice, "give_money_first") == pytest.approx(
        {"today": 1, "then": advice.recommended_grant}
    )


@pytest.mark.slow
def test_a_pool_is_told_when_only_its_launch_stands_in_the_way():
    kind = PLAIN | {"stay": None, "horizon": 10}
    network = Network(users=500, types=[kind], policy={"grant": 500, "income": 9, "decay": 0.1})
    advice = advice_for(network, levers=["income", "cap"])
    assert (advice.recommended_policy, advice.cause) == (None, "levers_do_not_suffice")
    freed = advice_for(network, levers=["grant", "income", "cap"])
    assert said_in(freed, "users_may_not_return")["then"] == pytest.approx(
        freed.recommended_policy.income / 0.1, rel=1e-3
    )
    small = advice_for(network.with_policy(grant=1), levers=["income", "cap"])
    assert small.at_recommended_policy.welfare > 0.95 * freed.at_recommended_policy.welfare
    assert "grant_limits_the_launch" not in codes_of(small)


def test_a_grant_that_only_hinders_the_launch_is_said_to():
    kind = PLAIN | {"stay": None, "horizon": 35}
    network = Network(users=500, types=[kind], policy={"grant": 4, "income": 0.04, "decay": 0.02})
    held, freed = (advice_for(network, levers=each) for each in (["cap"], ["grant", "cap"]))
    assert freed.at_recommended_policy.welfare > 1.05 * held.at_recommended_policy.welfare
    assert "grant_limits_the_launch" in codes_of(held)
    assert "grant_limits_the_launch" not in codes_of(freed)


def test_a_grant_that_sets_no_money_is_not_offered_as_a_change():
    kind = PLAIN | {"stay": None, "horizon": 20}
    network = Network(users=1000, types=[kind], policy={"grant": 3, "income": 0.1, "decay": 0.05})
    advice = advice_for(network, levers=["grant"])
    assert advice.changes == []
    assert advice.recommended_policy == network.policy
