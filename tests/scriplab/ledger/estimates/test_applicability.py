"""Users who are unlike the model's get a right estimate, or none."""

import numpy as np
import pytest

from scriplab import LedgerOptions, ledger_report, network_equilibrium
from tests.support import ledgers
from tests.support.ledgers import play


def codes(report):
    return {each.code for each in report.notices}


@pytest.mark.parametrize("clock", [True, False])
@pytest.mark.parametrize("burst", [1, 3])
def test_bursts_are_measured_and_do_not_raise_the_service_rate(burst, clock):
    truth = play(150, 60, 5, [(1, 1.5, 50, 1, 16)], burst=burst)
    report = truth.report(clock=clock)
    assert report.service_rate == pytest.approx(truth.service_rate, abs=0.025)
    assert report.network.types[0].burst == pytest.approx(burst, rel=0.1)
    assert network_equilibrium(report.network).service_rate == pytest.approx(
        truth.service_rate, abs=0.04
    )


def test_trade_that_crowds_into_weekends_is_no_burst():
    truth = play(150, 80, 5, [(1, 0.7, 80, 1, 16)])
    truth.rows[:, 0] -= truth.rows[:, 0] % 1 * 4 / 7
    assert {kind.burst for kind in truth.report(clock=False).network.types} == {1}


@pytest.mark.slow
def test_the_network_has_the_spread_of_its_users():
    arguments = ledgers.unlike_the_model("spread", 3)
    network = play(**arguments).report().network
    logs = np.log([kind.requests for kind in network.types])
    between = np.cov(logs, aweights=network.fractions, ddof=0)
    assert network.types[0].spread > 1
    assert np.sqrt(between + np.log(network.types[0].spread) ** 2) == pytest.approx(
        arguments["spread"], abs=0.12
    )


def test_an_overdrawn_account_does_not_spoil_the_rest():
    truth = play(30, 52, 20, [(1, 0.4, 1e6, 1, 100)])
    spree = [(week / 3, 99, week % 30, 1) for week in range(150)]
    assert (
        truth._replace(rows=np.vstack([truth.rows, spree])).report(not_issuer="u99").service_rate
        > 0.98
    )


def test_amounts_that_follow_the_balance_have_no_service_rate():
    report = ledgers.random_transfers("a share of the balance", 30, 400, seed=0).report()
    assert (report.service_rate, report.network) == (None, None)
    assert report.advice.cause == "amounts_follow_balances"
    assert "many_cannot_pay" not in [each.code for each in report.findings]


def test_those_who_sell_only_in_winter_show_no_ceiling():
    truth = play(60, 52, 80, [(1, 0.6, 1e6, 1, 1000)])
    summer = [(n * 0.45, 100 + b, n % 60, 1) for b in range(6) for n in range(80)]
    winter = [(40 + n * 0.45, (n + b) % 60, 100 + b, 1) for b in range(6) for n in range(25)]
    seasonal = truth._replace(rows=np.vstack([truth.rows, summer, winter]))
    assert (
        ledger_report(seasonal.csv(grants=False), LedgerOptions(opening_balance=80)).ceiling is None
    )


def test_a_few_fixed_sellers_may_hide_requests():
    truth = play(100, 52, 6, [(1, 1.5, 80, 1, 16)], neighbours=4)
    report = truth.report()
    assert (truth.service_rate < 0.8, report.service_rate) == (True, None)
    assert "few_sellers_each" in codes(report)


def test_users_with_a_small_cushion_are_not_told_to_withdraw():
    before, after = (play(150, 60, grant, [(1, 1.5, 60, 1, 6)]) for grant in (5, 4))
    assert after.service_rate < before.service_rate - 0.03
    assert before.report().advice.action == "hold"


@pytest.mark.slow
@pytest.mark.parametrize("seed", [7, 17, 19])
def test_a_glut_whose_newcomers_soon_leave_is_not_said_to_serve_everyone(seed):
    arguments = ledgers.unlike_the_model("glut", seed)
    truth = play(**arguments)
    report = truth.report()
    assert (truth.service_rate < 0.6, report.service_rate, report.network) == (True, None, None)
    assert ledgers.welfare_after(arguments, report.advice) > 2


def test_a_monthly_payday_is_no_gift():
    truth = play(100, 60, 3, [(1, 1.5, 1e6, 1, 40)])
    paydays = [(week, ledgers.ISSUER, user, 1) for week in range(4, 60, 4) for user in range(100)]
    report = truth._replace(rows=np.vstack([truth.rows, paydays])).report()
    assert str(report.estimated_since) == "2023-01-02"


@pytest.mark.slow
def test_few_providers_leave_no_trace_so_the_operator_can_state_them():
    arguments = ledgers.unlike_the_model("providers", 18) | {"providers": 1.5}
    truth = ledgers.play(**arguments)
    unaware, told = truth.report(), truth.report(providers=1.5)
    assert unaware.service_rate > truth.service_rate + 0.1
    assert "unmade_requests_unseen" in [each.code for each in unaware.notices]
    assert told.service_rate == pytest.approx(truth.service_rate, abs=0.03)
    assert network_equilibrium(told.network).service_rate == pytest.approx(
        truth.service_rate, abs=0.06
    )
