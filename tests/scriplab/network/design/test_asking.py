"""What an operator can say of their ranges, bounds and time, and what the advice says back."""

from types import SimpleNamespace

import pytest
from pydantic import ValidationError

from scriplab import (
    InvalidInputError,
    Limits,
    Network,
    NetworkAdviceRequest,
    NetworkSimulationRequest,
    network_advice,
    network_equilibrium,
    simulate_network,
)
from scriplab.network.analysis import budget
from scriplab.network.design.change import gains_among
from scriplab.network.design.trials import Trials
from tests.support.networks import advice_for, check_of, example, in_a_world

PLAIN = {"name": "all", "requests": 5, "cost": 0.2, "stay": 20}
NEVER_LEAVE = PLAIN | {"stay": None, "horizon": 10}


def network_of(*types, **policy):
    return Network(users=1000, types=types, policy=policy)


def said(answer, code):
    found = [*answer.notices, *getattr(answer, "summary_notices", ())]
    return next((each.values for each in found if each.code == code), None)


def test_one_range_replaces_the_default_ones_with_a_warning_or_joins_them():
    network, own = network_of(PLAIN, grant=3), {"types.*.cost": [0.1, 0.22]}
    alone = check_of(network, uncertainty=own)
    joined = check_of(network, uncertainty=own, keep_default_ranges=True)
    assert said(alone, "default_ranges_dropped")["fields"] == ["stay", "requests", "spread"]
    assert said(joined, "default_ranges_dropped") is None
    rest = {
        name: ends for name, ends in check_of(network).uncertainty.items() if "cost" not in name
    }
    assert (alone.uncertainty, joined.uncertainty) == (own, own | rest)
    assert joined.margin < alone.margin


@pytest.mark.parametrize("uncertainty", [None, {}])
def test_a_cost_that_is_left_out_gets_a_wide_range(uncertainty):
    network = network_of(PLAIN | {"cost": None}, grant=3)
    advice = advice_for(network, levers=["grant"], uncertainty=uncertainty)
    assert advice.uncertainty["types.all.cost"] == [0.02, 0.4]
    dearest = in_a_world(network.with_policy(grant=advice.safe_grant), {"types.all.cost": 0.4})
    assert network_equilibrium(dearest).status == "active"
    assert said(advice, "cost_missing")["cost"] == 0.1


def test_a_cost_that_is_left_out_is_one_figure_everywhere():
    lacking, given = (network_of(PLAIN | {"cost": cost}, grant=3) for cost in (None, 0.1))
    assert network_equilibrium(lacking).welfare == network_equilibrium(given).welfare
    requests = [NetworkSimulationRequest(network=n, periods=9, seed=1) for n in (lacking, given)]
    first, second = map(simulate_network, requests)
    assert (first.welfare, bool(said(first, "cost_missing"))) == (second.welfare, True)
    # An earlier release's worker could not read it.
    assert [each.format for each in requests] == [4, 2]


@pytest.mark.parametrize("name", ["prices.0.credits", "prices.*.share", "price"])
def test_a_range_on_a_price_is_not_mistaken_for_another(name):
    with pytest.raises(InvalidInputError, match="A price, and its share, cannot be varied"):
        advice_for(example(), uncertainty={name: [1, 2]})


def test_the_usual_bounds_rule_out_an_expiry_that_cannot_be_applied():
    network = network_of(NEVER_LEAVE | {"requests": 20}, grant=3, income=1, decay=0.2)
    advice = advice_for(network, levers=["income", "decay"])
    assert advice.bounds["decay"] == [0, 0.25]
    assert advice.recommended_policy.decay <= 0.25
    harsh = advice_for(network.with_policy(decay=0.5), levers=["income", "decay"])
    assert harsh.bounds["decay"] == [0, 0.5]


@pytest.mark.parametrize(
    ("lever", "bounds", "value"),
    [("grant", [None, 3], 3), ("cap", [20, 30], 20), ("income", [0, 0.02], 0.02)],
)
def test_an_answer_on_a_bound_says_so(lever, bounds, value):
    kinds = [PLAIN | {"fraction": 0.2, "weight": 9, "stay": 90}, PLAIN | {"fraction": 0.8}]
    network = network_of(*(each | {"name": None} for each in kinds), grant=2)
    advice = advice_for(network, levers=[lever], bounds={lever: bounds})
    assert getattr(advice.recommended_policy, lever) == value
    assert said(advice, "rests_on_a_bound") == {"lever": lever, "value": value}
    assert said(advice_for(network, levers=[lever]), "rests_on_a_bound") is None


def test_bounds_that_leave_nothing_safe_are_blamed():
    advice = advice_for(network_of(PLAIN, grant=3), bounds={"grant": [500, None]})
    assert (advice.recommended_policy, advice.cause) == (None, "none_within_bounds")


@pytest.mark.parametrize(
    ("bounds", "phrase"),
    [
        ({"decay": [0, 0.1]}, "not among"),
        ({"grant": [9, 2]}, "low, high"),
        ({"grant": [-1, 9]}, "goes from 0"),
        ({"cap": [2.5, 9]}, "whole number"),
        ({"cap": [9]}, "bounds.cap"),
    ],
)
def test_wrong_bounds(bounds, phrase):
    with pytest.raises(ValidationError, match=phrase):
        advice_for(example(), bounds=bounds)


@pytest.mark.slow
def test_no_change_is_a_loss_or_a_no_op_and_losers_are_named():
    seedboxes = {"fraction": 0.05, "requests": 4, "stay": 156, "weight": 100, "name": "seedboxes"}
    members = {"fraction": 0.95, "requests": 2, "cost": 0.1, "stay": 78, "name": "members"}
    network = network_of(seedboxes | {"fixed_threshold": 2000}, members, grant=10, charge=0.8)
    advice = advice_for(network, levers=["grant", "charge", "cap", "decay"])
    today = advice.today
    for change in advice.changes:
        then = network_equilibrium(network.with_policy(**{change.lever: change.value}))
        assert then.welfare > today.welfare
        assert then.service_rate > today.service_rate - 0.002
        rates = zip(today.types, today.service_rate_by_type, then.service_rate_by_type, strict=True)
        assert set(change.losers) == {name for name, now, later in rates if later < now - 0.02}
    assert advice.changes or said(advice, "safe_at_a_loss")


def test_a_type_that_loses_by_a_change_is_named():
    riders = PLAIN | {"name": "riders", "fraction": 0.02, "requests": 1, "fixed_threshold": 0}
    network = network_of(riders, PLAIN | {"fraction": 0.98}, grant=1, income=0.1, decay=0.2)
    trials = Trials(budget.Budget(Limits()))
    today, then = map(trials.outcome, (network, network.with_policy(grant=3, income=0, decay=0)))
    poorer = trials.outcome(network.with_policy(income=0.05))
    richer = trials.outcome(network.with_policy(grant=1, income=0, decay=0, standby=0.1))
    changes = gains_among(today, {"grant": then, "income": poorer, "cap": today, "standby": richer})
    assert {each.lever: each.losers for each in changes} == {"grant": [], "standby": ["riders"]}


def test_a_running_network_that_crashes_in_the_model_is_told_which_guess_is_wrong():
    network = network_of(NEVER_LEAVE, grant=9)
    advice = advice_for(network, levers=["grant"])
    wrong = said(advice, "a_guess_is_wrong")
    mended = in_a_world(network, {wrong["parameter"]: wrong["value"]})
    assert (advice.today.status, network_equilibrium(mended).status) == ("crashed", "active")
    assert wrong["parameter"] in ("types.all.cost", "types.all.horizon")
    assert "Steering needs no guess" in advice.summary
    hopeless = advice_for(network.with_policy(grant=10**5), levers=["grant"])
    assert "serve however much they hold" in hopeless.summary


def test_at_its_deadline_the_search_gives_the_best_safe_policy_so_far(monkeypatch):
    ticks = iter(range(10**9))
    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    request = NetworkAdviceRequest(network=example(), levers=["grant", "cap", "income"])
    for advice in (
        network_advice(request.model_copy(update={"deadline": 0.5})),
        network_advice(request, limits=Limits(max_advice_seconds=4)),
    ):
        assert (advice.is_complete, bool(said(advice, "search_cut_short"))) == (False, True)
        assert check_of(request.network, advice.recommended_policy).safe
        assert advice.at_recommended_policy.welfare > advice.today.welfare


def test_a_simulation_that_has_not_come_to_rest_says_so():
    network = network_of(
        NEVER_LEAVE | {"horizon": 52, "cost": 0.05}, grant=4, income=0.2, decay=0.01
    )
    launched, resting = (
        simulate_network(NetworkSimulationRequest(network=network, periods=26, seed=1, start=start))
        for start in ("launch", "rest")
    )
    values = said(launched, "simulation_disagrees")
    assert values["simulated"] < values["predicted"] - 0.05
    reason = values["reason"]["values"]
    assert (reason["at_rest"], reason["periods"]) == pytest.approx((20, 69.3), rel=0.01)
    assert said(resting, "simulation_disagrees") is None
