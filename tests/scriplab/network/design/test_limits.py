"""Advice for a mutual credit: a lower and an upper limit, in the members' own numbers."""

import pytest

from scriplab import Network, NetworkAdviceRequest, network_equilibrium
from tests.support.agreement import welfare_of
from tests.support.networks import advice_for, check_of, random_network, seeds, with_a_limit

LETS = {
    "users": 300,
    "prices": [
        {"credits": 2, "share": 0.6},
        {"credits": 5, "share": 0.3},
        {"credits": 30, "share": 0.1},
    ],
    "types": [
        {"name": "shops", "fraction": 0.3, "requests": 3, "cost": 0.3, "stay": 50, "weight": 2},
        {"name": "homes", "fraction": 0.7, "requests": 2, "cost": 0.25, "stay": 30},
    ],
}
NEAR = {"uncertainty": {"types.homes.cost": [0.2, 0.3], "types.shops.stay": [40, 60]}}


def said_in(advice):
    return {each.code: each for each in (*advice.summary_notices, *advice.notices)}


@pytest.mark.parametrize("today", [4, 400])
def test_it_gets_both_limits_and_no_word_of_a_grant(today):
    network = Network(**LETS, policy={"credit_limit": today})
    advice, twin = advice_for(network, **NEAR), advice_for(Network(**LETS), **NEAR)
    policy = advice.recommended_policy
    assert policy.grant == 0
    assert policy.cap > 0
    assert welfare_of(advice) == pytest.approx(welfare_of(twin), rel=0.02)
    assert check_of(network, policy, **NEAR).safe
    assert (advice.crash_limit, advice.safe_limit) == (twin.crash_grant, twin.safe_grant)
    assert (advice.recommended_grant, advice.crash_grant, advice.safe_grant) == (None,) * 3
    assert advice.crash_limit in advice.curve.credit_limit
    assert advice.launch_policy.credit_limit == round(policy.credit_limit / 2)
    assert not [
        code
        for code, each in said_in(advice).items()
        if "grant" in each.message.replace("like a grant", "")
    ]


def test_the_default_levers_follow_the_policy_unless_they_are_named():
    network = Network(**LETS, policy={"credit_limit": 9})
    assert NetworkAdviceRequest(network=network).levers == ("credit_limit", "cap")
    assert NetworkAdviceRequest(network=network, levers=["grant", "cap"]).levers == ("grant", "cap")


@pytest.mark.slow
def test_one_that_is_still_to_be_launched_needs_no_policy():
    advice = advice_for(Network(**LETS), levers=["credit_limit"], **NEAR)
    twin = advice_for(Network(**LETS), levers=["grant"], **NEAR)
    assert (advice.today, advice.recommended_policy.grant) == (None, 0)
    assert advice.recommended_policy.credit_limit == twin.recommended_policy.grant


def test_a_limit_is_kept_below_what_would_be_farmed():
    network = Network(**LETS, policy={"credit_limit": 40}, signup_cost=6)
    advice = advice_for(network, **NEAR)
    assert advice.cause == "limited_by_farming"
    assert "A credit limit that serves more would be worth farming." in advice.summary
    assert max(advice.at_recommended_policy.grant_worth) <= 6 < max(advice.today.grant_worth)
    today = network_equilibrium(network)
    deeper = [sum(row[: 40 - advice.recommended_policy.credit_limit]) for row in today.distribution]
    share = said_in(advice)["some_owe_more"].values["share"]
    assert share == pytest.approx(0.3 * deeper[0] + 0.7 * deeper[1], abs=0.01)


def test_a_grant_of_nothing_can_be_asked_for():
    network = Network(**LETS, policy={"grant": 0, "standby": 0.1})
    advice = advice_for(network, levers=["standby"], **NEAR)
    assert advice.recommended_policy.grant == 0
    assert welfare_of(advice) > advice.today.welfare > 0


@pytest.mark.parametrize("seed", seeds(16, quick=2))
def test_the_check_and_the_advice_on_the_grant_are_the_twins(seed):
    shifted = random_network(seed, most_types=2).with_policy(decay=0)
    mutual, alike = with_a_limit(shifted, 10), {"uncertainty": {"types.0.cost": [0.1, 0.2]}}
    twin, own = check_of(shifted, **alike), check_of(mutual, **alike)
    assert (own.safe, own.tightest) == (twin.safe, twin.tightest)
    assert own.margin == pytest.approx(twin.margin, abs=1e-4)
    twin, own = (advice_for(each, levers=["grant", "cap"], **alike) for each in (shifted, mutual))
    assert welfare_of(own) == pytest.approx(welfare_of(twin), rel=0.01)
    for name in ("crash_grant", "safe_grant", "recommended_grant"):
        assert getattr(own, name) == (getattr(twin, name) and getattr(twin, name) - 10), name
