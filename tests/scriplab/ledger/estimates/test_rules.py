"""Ledgers under real rules: each value is right, or is not claimed."""

import numpy as np
import pytest

from scriplab import LedgerOptions, ledger_report
from tests.support.ledgers import ISSUER
from tests.support.networks import seeds
from tests.support.ruled_books import Rules, in_sessions, mutual_credit_with, play_by, pool

POOL = {"grant": 10, "ceiling": 30, "stay": 60, "prices": ((1, 3, 8), (5, 3, 1))}


def codes(*notices):
    return [each.code for group in notices for each in group]


def rules_in(report):
    policy = report.network.policy
    names = policy.uses(["income", "decay", "charge", "reward"])
    return {name: (getattr(policy, name), report.sources[f"policy.{name}"]) for name in names}


@pytest.mark.parametrize("is_netted", [False, True])
def test_a_top_up_and_an_expiry_are_measured_and_no_gift_is_advised(is_netted):
    truth = play_by(Rules(**POOL, top_up=0.5, expiry=0.05, is_netted=is_netted))
    report = truth.report()
    assert rules_in(report) == {
        "income": (pytest.approx(0.5, rel=0.06), "measured"),
        "decay": (pytest.approx(0.05, rel=0.06), "measured"),
    }
    assert report.service_rate == pytest.approx(truth.service_rate, abs=0.02)
    assert (report.advice.amount, report.advice.cause) == (None, "raise_the_top_up")


@pytest.mark.parametrize("clock", [True, False])
def test_a_fee_is_told_from_an_expiry(clock):
    report = play_by(Rules(**POOL, top_up=0.5, expiry=0.03, fee=0.05)).report(clock=clock)
    assert rules_in(report) == {
        "income": (pytest.approx(0.5, rel=0.06), "measured"),
        "decay": (pytest.approx(0.03, rel=0.1), "measured"),
        "reward": (0.95, "measured"),
    }


def test_a_top_up_that_changed_is_not_called_measured():
    truth = play_by(Rules(**POOL, top_up=0.1))
    rows = truth.rows.copy()
    rows[(rows[:, 1] == ISSUER) & (rows[:, 3] == 0.1) & (rows[:, 0] < 20), 3] = 0.2
    report = truth._replace(rows=rows).report()
    assert report.sources["policy.income"] == "assumed"
    assert report.confidence != "high"


def test_a_network_that_comes_to_rest_with_other_money_is_not_sure():
    young = POOL | {"stay": 150, "grant": 20, "ceiling": 80}
    report = play_by(Rules(**young, top_up=0.12, weeks=80)).report()
    assert "network_has_other_money" in codes(report.notices)
    assert report.confidence != "high"


@pytest.mark.parametrize("seed", seeds(8, quick=0))
def test_a_pools_rules_are_within_15_percent_or_not_claimed(seed):
    rules = pool(seed)
    report = play_by(rules, seed).report(clock=seed % 2)
    assert report.advice.action != "issue"
    true = {"income": rules.top_up / report.credit, "decay": rules.expiry}
    for name, (value, source) in rules_in(report).items() if report.network else ():
        assert source == "assumed" or value * rules.every == pytest.approx(true[name], rel=0.15)


@pytest.mark.parametrize("seed", seeds(6, quick=2))
def test_limits_that_rise_or_differ_are_seen_and_one_limit_is_not_taken_for_them(seed):
    for one_limit in (False, True):
        rules, limit = mutual_credit_with(seed, one_limit=one_limit)
        truth = play_by(rules, seed)
        report = ledger_report(truth.csv(clock=seed % 2), LedgerOptions(credit_limit=limit))
        if one_limit:
            assert report.service_rate == pytest.approx(truth.service_rate, abs=0.02)
        else:
            assert (report.service_rate, report.advice.cause) == (None, "limits_differ")
            assert "looks_healthy" not in codes(report.findings)


def test_those_who_left_in_debt_are_counted_with_what_it_adds():
    truth = play_by(Rules(limits=(30,), stay=100, takers=0.5, weeks=110))
    report = ledger_report(truth.csv(), LedgerOptions(credit_limit=30))
    [found] = [each.values for each in report.findings if each.code == "leavers_debts_add_money"]
    weeks, payers, payees, amounts = truth.rows.T
    balances, last = np.zeros((2, truth.accounts))
    for accounts, sign in ((payers.astype(int), -1), (payees.astype(int), 1)):
        np.add.at(balances, accounts, sign * amounts)
        np.maximum.at(last, accounts, weeks)
    is_gone = (last > 0) & (last < weeks[-1] - 13)
    assert found["members"] == pytest.approx((is_gone & (balances < 0)).sum(), abs=2)
    assert found["amount"] == pytest.approx(-balances[is_gone].clip(max=0).sum(), rel=0.03)
    assert found["balance"] == pytest.approx(balances[~is_gone].mean(), rel=0.1)


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in (0, 3, 8, 28, 32))]
)
def test_bursts_within_sessions_give_the_true_rate_or_none(seed):
    truth = play_by(in_sessions(seed), seed)
    report = truth.report(clock=seed % 2)
    if report.service_rate is None:
        assert report.advice.notices[-1].values["payable"] > truth.service_rate
    else:
        assert report.service_rate == pytest.approx(truth.service_rate, abs=0.03)
