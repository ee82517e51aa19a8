"""An operator who asks twice gets one answer."""

import functools

import pytest

from scriplab import Network
from tests.support.agreement import WITHIN, Question, in_a_smaller_unit, welfare_of
from tests.support.networks import advice_for, check_of

PRICES = [{"credits": 1, "share": 0.7}, {"credits": 3, "share": 0.2}, {"credits": 10, "share": 0.1}]
SHARING = {
    "users": 2000,
    "growth": 0.01,
    "prices": PRICES,
    "types": [
        {"fraction": 0.3, "requests": 3, "cost": 0.05, "stay": 40, "weight": 2},
        {"fraction": 0.6, "requests": 5, "cost": 0.15, "stay": 20},
        {"fraction": 0.1, "requests": 3, "fixed_threshold": 0, "stay": 10},
    ],
}
LABS = {"fraction": 0.25, "requests": 10, "cost": 0.1, "stay": 200, "horizon": 6, "weight": 3}
STUDENTS = {"fraction": 0.75, "requests": 4, "cost": 0.15, "stay": None, "horizon": 6}


question_of = functools.cache(Question)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 4, 8, 232])
def test_an_ordinary_network_gets_the_same_in_tens(seed):
    assert question_of(seed).in_another_unit() == pytest.approx(1, abs=WITHIN)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 4, 8])
def test_an_ordinary_network_gets_one_answer(seed):
    question = question_of(seed)
    assert question.passes_the_check()
    assert question.corners_that_crash() == []
    assert question.is_kept()
    for ratio in (question.from_another_policy, question.in_another_order):
        assert ratio() == pytest.approx(1, abs=WITHIN), ratio.__name__
    assert question.with_fewer_levers() < 1 + WITHIN


@pytest.mark.slow
def test_a_policy_that_was_meant_for_another_unit_does_not_hold_the_search_back():
    network = in_a_smaller_unit(Network(**SHARING), 10)
    fresh, stale = advice_for(network), advice_for(network.with_policy(grant=16, cap=25))
    assert stale.recommended_policy == fresh.recommended_policy
    assert stale.today.welfare < welfare_of(stale) / 2


@pytest.mark.slow
def test_a_pool_whose_credits_drip_gets_the_same_in_tens():
    network = Network(
        users=300,
        prices=[{"credits": 1, "share": 0.7}, {"credits": 8, "share": 0.3}],
        types=[LABS, STUDENTS | {"spread": 1.5}],
        policy={"grant": 20, "income": 1, "decay": 0.1},
    )
    ones, tens = (
        welfare_of(advice_for(in_a_smaller_unit(network, times), levers=["income", "grant"]))
        for times in (1, 10)
    )
    assert tens == pytest.approx(10 * ones, rel=WITHIN)


@pytest.mark.slow
def test_flows_of_money_do_not_crowd_out_a_cap():
    network = Network(**SHARING, policy={"grant": 20})
    more = advice_for(network, levers=["grant", "income", "reward", "cap"])
    assert welfare_of(more) > (1 - WITHIN) * welfare_of(advice_for(network))
    assert check_of(network, more.recommended_policy).safe


def test_a_grant_that_is_kept_is_not_called_a_danger():
    kind = {"requests": 3, "cost": 0.1, "stay": 50, "horizon": 20}
    network = Network(users=600, types=[kind], policy={"grant": 2, "income": 1, "decay": 0.05})
    advice = advice_for(network, levers=["income"])
    assert advice.recommended_policy.grant == 2
    [danger] = [each for each in advice.notices if each.level == "danger"]
    assert (danger.context, danger.pointer) == ("at_todays_policy", "/network/policy")
    assert "grant of 2" not in danger.message
