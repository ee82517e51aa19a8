"""Advice is tested by following it, and against every grant and corner."""

import itertools
import math

import numpy as np
import pytest

from scriplab import (
    InvalidInputError,
    Network,
    NetworkAdviceRequest,
    NetworkSimulationRequest,
    NetworkSweepRequest,
    network_advice,
    network_equilibrium,
    network_sweep,
    simulate_network,
)
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.offers import UNCONVERGED
from scriplab.network.analysis.outcome import outcome_of
from scriplab.network.classes import lopsided
from tests.support.games import reference
from tests.support.networks import (
    LIFTED,
    advice_for,
    check_of,
    example,
    in_a_world,
    random_network,
    seeds,
    works,
)

PLAIN = {"requests": 5, "cost": 0.2, "stay": 10}


def small(seed):
    network = random_network(seed, most_types=2, dearest=6, longest_stay=12)
    return network.model_copy(update={"signup_cost": 4 if seed % 3 == 0 else None})


@pytest.mark.parametrize(
    "case",
    [c for c in reference("networks") if "crash_grant" in c["expected"]],
    ids=lambda c: c["name"],
)
def test_reference_crash_grants(case):
    axis = {"parameter": "growth", "values": [case["network"].get("growth", 0)]}
    request = NetworkSweepRequest(network=case["network"], axes=[axis], columns=["crash_grant"])
    assert network_sweep(request).crash_grant == [case["expected"]["crash_grant"]]


@pytest.mark.parametrize("seed", seeds(40, quick=2))
def test_the_advice_holds_on_a_random_network(seed):
    network = small(seed)
    advice = advice_for(network, levers=["grant"])
    grants = range(1, 2 * (advice.crash_grant or 5) + 5)
    states = {grant: network_equilibrium(network.with_policy(grant=grant)) for grant in grants}
    working = [grant for grant, state in states.items() if state.status == "active"]
    assert advice.crash_grant == max(working, default=None)
    if advice.safe_grant is None:
        assert advice.recommended_grant is None
        return

    allowed = [
        states[grant]
        for grant in working
        if grant <= advice.safe_grant
        and "grant_is_farmed" not in [notice.code for notice in states[grant].notices]
    ]
    assert bool(allowed) == bool(advice.recommended)
    generator, (names, ranges) = (
        np.random.default_rng(seed),
        zip(*advice.uncertainty.items(), strict=True),
    )
    corners = list(itertools.product(*ranges))
    corners = corners if len(corners) <= 128 else generator.permutation(corners)[:128]
    inside = generator.uniform(*np.transpose(ranges), (20, len(ranges)))
    worlds = [in_a_world(network, dict(zip(names, p, strict=True))) for p in [*corners, *inside]]
    assert all(works(world, advice.safe_grant) for world in worlds)
    # A world that is not solved exactly keeps a margin.
    if (higher := math.floor(1.3 * advice.safe_grant) + 1) <= advice.crash_grant:
        worst = in_a_world(network, advice.worst_case)
        assert not (works(worst, higher) and works(lopsided(worst), higher))
    if not allowed:
        return

    assert advice.recommended == states[advice.recommended_grant] in allowed
    # A higher grant may be safe at rest, and yet not start from a launch.
    lower = [state.welfare for grant, state in states.items() if grant <= advice.recommended_grant]
    assert advice.recommended.welfare == pytest.approx(max(lower))
    if cap := advice.recommended_cap:
        shipped = [each.with_policy(cap=cap.credits) for each in (network, *worlds[::5])]
        assert all(works(each, advice.recommended_grant) for each in shipped)
        welfare = network_equilibrium(
            shipped[0].with_policy(grant=advice.recommended_grant)
        ).welfare
        assert cap.welfare_cost == pytest.approx(advice.recommended.welfare - welfare)


@pytest.mark.parametrize("seed", [7, 104, 143])
@pytest.mark.slow
def test_the_search_finds_the_worst_corner_without_trying_them_all(seed, monkeypatch):
    network = random_network(seed, most_types=2, dearest=12)
    exhaustive = advice_for(network)
    monkeypatch.setattr("scriplab.network.design.worlds._MOST_RANKED", 1)
    searched = advice_for(network)
    assert 0 <= exhaustive.safe_grant - searched.safe_grant <= 1
    assert "every_corner_tried" in [each.code for each in exhaustive.notices]
    assert "It can miss" in searched.assumptions[1]


@pytest.mark.slow
def test_the_worst_of_a_wide_range_may_lie_inside_it():
    name, values = "types.mobile.requests", np.geomspace(0.3, 5, 16)
    network = example(prices=[{"credits": 1, "share": 0.7}, {"credits": 6, "share": 0.3}])
    advice = advice_for(network, uncertainty={name: values[[0, -1]].tolist()})
    crashes = [
        advice_for(in_a_world(network, {name: v}), uncertainty={}).crash_grant for v in values
    ]
    assert min(crashes) - 1 <= advice.safe_grant <= min(crashes) < min(crashes[0], crashes[-1])
    assert advice.matters_most.parameter == name


@pytest.mark.slow
def test_with_wide_steps_the_safe_grant_works_at_the_true_prices():
    prices = [{"credits": 1, "share": 0.9}, {"credits": 200, "share": 0.1}]
    network = Network(users=10**4, types=[{"requests": 1, "cost": 0.3, "stay": 8}], prices=prices)
    advice = advice_for(network)

    def works_exactly(network, grant):
        outcome = outcome_of(network.with_policy(grant=grant), Budget(LIFTED), exact_work=math.inf)
        return outcome.works

    assert works_exactly(network, advice.crash_grant)
    assert not works_exactly(network, round(1.15 * advice.crash_grant))
    assert works_exactly(in_a_world(network, advice.worst_case), advice.safe_grant)


@pytest.mark.slow
def test_the_guess_that_matters_most_is_the_one_that_lowers_the_crash_most():
    network = example(prices=[{"credits": 1, "share": 0.7}, {"credits": 5, "share": 0.3}])
    advice = advice_for(
        network,
        uncertainty={
            "types.fibre.cost": [0.04, 0.06],
            "types.mobile.stay": [4, 12],
            "types.mobile.requests": [4.5, 6],
        },
    )
    alone = {
        (name, end): advice_for(in_a_world(network, {name: end}), uncertainty={}).crash_grant
        for name, ends in advice.uncertainty.items()
        for end in ends
    }
    key = advice.matters_most
    assert (key.parameter, key.value) == min(alone, key=alone.get) == ("types.mobile.stay", 4)
    assert key.crash_grant == min(alone.values()) < advice.crash_grant


def test_limited_by_names_what_binds():
    network = Network(users=1000, types=[PLAIN])
    free = advice_for(network, levers=["grant"])
    assert (free.limited_by, free.recommended_grant) == ("crash", free.safe_grant)
    assert f"is worth {free.account_worth:.3g} credits" in free.summary
    dearer = advice_for(network.model_copy(update={"signup_cost": free.account_worth - 0.01}))
    assert (dearer.limited_by, dearer.recommended_grant < free.safe_grant) == ("farming", True)

    flat = Network(users=1000, types=[{"requests": 2, "stay": 10, "fixed_threshold": 300}])
    assert advice_for(flat, uncertainty={}).limited_by == "welfare"

    # More money fills the cheap servers' wallets, and the work goes to costly ones.
    cheap = PLAIN | {"fraction": 0.3, "cost": 0.02, "fixed_threshold": 8}
    costly = PLAIN | {"fraction": 0.7, "cost": 0.95, "fixed_threshold": 30, "requests": 1}
    network = Network(users=1000, types=[cheap, costly | {"weight": 0.01}])
    advice = advice_for(network, uncertainty={})
    at_the_limit = network_equilibrium(network.with_policy(grant=advice.safe_grant))
    assert (advice.limited_by, advice.recommended.welfare > at_the_limit.welfare) == (
        "welfare",
        True,
    )


def test_among_many_grants_it_closes_in_on_the_best():
    prices = [{"credits": 50, "share": 0.7}, {"credits": 150, "share": 0.3}]
    network = Network(users=1000, types=[PLAIN], prices=prices, signup_cost=160)
    advice = advice_for(network)
    states = {
        g: network_equilibrium(network.with_policy(grant=g))
        for g in range(50, advice.safe_grant + 1, 50)
    }
    allowed = {g: state.welfare for g, state in states.items() if state.grant_worth[0] <= 160}
    assert advice.safe_grant % 50 == 49
    assert advice.recommended_grant == max(allowed, key=allowed.get) < max(states)


@pytest.mark.parametrize(
    ("changes", "options", "phrase"),
    [
        ({"types": [PLAIN | {"cost": 0.99, "stay": 0.1}]}, {}, "No grant works."),
        ({}, {"uncertainty": {"types.0.stay": [0.01, 20]}}, "No grant works over all the ranges"),
        ({"signup_cost": 0}, {}, "would be farmed"),
    ],
)
def test_where_nothing_can_be_recommended_it_says_why(changes, options, phrase):
    advice = advice_for(Network(**{"users": 1000, "types": [PLAIN]} | changes), **options)
    assert advice.recommended_grant is advice.recommended is advice.recommended_cap is None
    assert phrase in advice.summary


def test_savers_who_hide_the_crash_and_a_grant_past_it_are_pointed_out():
    saver = {"fraction": 0.05, "requests": 5, "stay": 40, "fixed_threshold": 10**12}
    hiding = advice_for(Network(users=1000, types=[PLAIN | {"fraction": 0.95}, saver]))
    assert hiding.crash_grant is None
    assert "ask again without them" in hiding.warnings[-1]
    flooded = advice_for(Network(users=1000, types=[PLAIN], policy={"grant": 50}))
    assert "own grant of 50, nobody" in flooded.warnings[0]


@pytest.mark.parametrize(
    ("uncertainty", "phrase"),
    [
        ({"policy.grant": [1, 2]}, "what this chooses"),
        ({"types.mobil.stay": [5, 9]}, "Did you mean 'mobile'"),
        ({"types.*.alpha": [0.1, 0.2]}, "no parameter"),
        ({"types.*.cost": [0.1, 2]}, "types.0.cost: This is too large"),
        ({"growth": [0.2, 0.1]}, "low, high"),
        ({"policy.cap": [10.5, 90]}, "whole number"),
        ({"types.0.fraction": [0.1, 1.2]}, "sum to 1"),
    ],
)
def test_a_wrong_range(uncertainty, phrase):
    with pytest.raises(InvalidInputError, match=phrase) as raised:
        advice_for(example(), uncertainty=uncertainty)
    assert raised.value.field == ("uncertainty", *uncertainty)


@pytest.mark.parametrize("seed", [9, 56, 67])
@pytest.mark.slow
def test_the_recommended_cap_and_policy_survive_a_launch(seed):
    """At rest these do best with a cap under which most newcomers, or all, do not serve."""
    network = random_network(seed).model_copy(update={"users": 1000, "growth": 0})
    advice = network_advice(NetworkAdviceRequest(network=network))
    cap = advice.recommended_cap and advice.recommended_cap.credits
    for policy in ({"grant": advice.recommended_grant, "cap": cap}, advice.recommended_policy):
        shipped = network.with_policy(**dict(policy))
        launch = NetworkSimulationRequest(network=shipped, periods=30, adapt_every=4, seed=1)
        assert simulate_network(launch).crashes.share == 0


@pytest.mark.slow
def test_the_safe_grant_works_exactly_in_a_worst_case_that_is_found_last():
    network = random_network(99, 2, 80, longest_stay=12)
    advice = advice_for(network, levers=["grant"])
    worst = in_a_world(network, advice.worst_case).with_policy(grant=advice.safe_grant)
    assert outcome_of(worst, Budget(LIFTED), (), math.inf).works


@pytest.mark.slow
def test_a_trial_that_cannot_be_solved_counts_as_unsafe_and_the_advice_goes_on(monkeypatch):
    network, solve = example(), descent.descend_smoothly
    usual = advice_for(network, levers=["grant"])
    highest = usual.safe_grant * 2 // 3

    def failing(system, market, start, is_a_verdict):
        outcome = solve(system, market, start, is_a_verdict)
        is_rough = start == descent.AFRESH and not market.stress
        return UNCONVERGED if is_rough and system.rules.grant > highest else outcome

    monkeypatch.setattr(descent, "descend_smoothly", failing)
    advice = advice_for(network, levers=["grant"])
    assert 0.9 * highest <= advice.recommended_grant <= advice.safe_grant
    assert check_of(network, advice.recommended_policy).safe
