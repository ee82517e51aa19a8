"""Estimates and advice, on ledgers whose truth is known."""

import datetime

import numpy as np
import pytest

from scriplab import LedgerOptions, Network, ledger_report, network_equilibrium
from tests.support import ledgers
from tests.support.ledgers import errors_of, of_network, play
from tests.support.networks import example

TOLERANCES = np.array([0.03, 0.1, 0.25])


@pytest.mark.parametrize(
    "seed", [0, 1, 2, 21, *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 9))]
)
def test_a_rational_economy_is_measured_and_advice_does_it_no_harm(seed):
    network, truth = ledgers.rational_economy(seed, uneven=seed >= 7)
    report = truth.report(clock=seed % 2)
    assert (report.money, report.accounts) == (truth.money, truth.accounts)
    assert (np.abs(errors_of(report, truth)) < TOLERANCES).all()
    assert report.advice.action != "withdraw" or truth.service_rate > 0.85
    if report.advice.action == "issue":
        issued = network.with_policy(grant=network.policy.grant + round(report.advice.amount))
        assert network_equilibrium(issued).service_rate > truth.service_rate


def test_the_example_network_is_found_again():
    network = example(policy={"grant": 50}, users=600)
    thresholds = network_equilibrium(network).thresholds
    report = play(600, 52, **of_network(network, thresholds)).report()
    found = report.network
    assert [price.credits for price in found.prices] == [1, 4, 22]
    assert found.shares == pytest.approx(network.shares, abs=0.01)
    assert (found.policy.grant, found.growth) == (50, pytest.approx(0.02, rel=0.2))
    by_stay = sorted(found.types, key=lambda kind: -kind.stay)
    assert [kind.cost for kind in by_stay] == pytest.approx([0.05, 0.25], rel=0.3)
    assert report.ceiling in thresholds
    assert network_equilibrium(found).service_rate == pytest.approx(report.service_rate, abs=0.02)


def test_a_cost_is_found_from_the_ceiling_and_the_advice_is_to_issue():
    network = Network(
        users=500, types=[{"requests": 2, "cost": 0.3, "stay": 20}], policy={"grant": 3}
    )
    [threshold] = network_equilibrium(network).thresholds
    report = play(500, 104, **of_network(network, [threshold])).report()
    assert (report.ceiling, report.advice.action, report.confidence) == (threshold, "issue", "high")
    assert report.network.types[0].cost == pytest.approx(0.3, rel=0.15)
    assert report.advice.total == report.advice.amount * report.network.users
    assert (report.sources["types.users.cost"], report.sources["policy.decay"]) == (
        "measured",
        "assumed",
    )


@pytest.mark.parametrize("income", [0.1, -0.2])
def test_income_and_dues(income):
    truth = play(300, 80, 8, [(1, 2, 30, 1, 25)], income=income)
    report = truth.report()
    assert report.money == truth.money
    assert report.network.policy.income == pytest.approx(income, rel=0.1)


def test_seasons_and_rates_that_vary_from_user_to_user():
    truth = play(400, 78, 6, [(1, 1, 30, 1, 20)], spread=0.6, season=0.6)
    assert abs(truth.report().service_rate - truth.service_rate) < 0.03


@pytest.mark.parametrize("seed", range(4))
def test_a_glut_is_told_to_withdraw(seed):
    assert ledgers.glut(seed).report(clock=seed < 2).advice.action == "withdraw"


def test_following_the_advice_ends_a_glut():
    def economy(**more):
        return play(200, 104, 14, [(1, 1, 60, 1, 13)], threshold_spread=0.15, **more)

    before = economy()
    report = before.report()
    assert (before.service_rate < 0.8, report.service_rate) == (True, None)
    after = economy(gift=(0.1, -report.advice.amount))
    assert after.service_rate > before.service_rate + 0.1
    assert after.report(since=datetime.date(2023, 2, 1)).advice.action != "withdraw"


@pytest.mark.parametrize("kind", ledgers.RANDOM_KINDS)
def test_random_transfers_get_no_headroom(kind):
    report = ledgers.random_transfers(kind, 200, 15_000, seed=1).report()
    assert report.ceiling is None
    assert report.advice.action in ("unknown", "hold")


def test_without_a_ceiling_it_says_what_is_known():
    report = play(500, 52, 2, [(1, 1, 20, 1, 100)]).report()
    assert (report.ceiling, report.advice.action, report.check.passed) == (None, "unknown", True)
    assert f"About {report.service_rate:.0%} of requests" in report.advice.reason
    assert report.sources["types.users.cost"] == "assumed"


def test_estimates_begin_after_a_gift_unless_a_day_is_given():
    truth = play(300, 160, 2, [(1, 2, 20, 1, 14)], gift=(110, 2))
    later, whole = truth.report(), truth.report(since=datetime.date(2023, 1, 1))
    assert (whole.check.passed, whole.advice.action) == (False, "unknown")
    assert (later.check.passed, later.network.policy.grant) == (True, 4)
    assert later.estimated_since == datetime.date(2023, 1, 3) + datetime.timedelta(weeks=110)
    assert later.notices[0].values["amount"] == pytest.approx(2, rel=0.1)


def test_trade_that_has_ended_is_not_told_to_issue():
    truth = play(500, 104, 3, [(1, 2, 20, 1, 16)])
    is_kept = (truth.rows[:, 0] < 85) | (truth.rows[:, 1] == ledgers.ISSUER)
    assert truth.report().advice.action == "issue"
    assert truth._replace(rows=truth.rows[is_kept]).report().advice.action == "unknown"


def test_free_riders_raise_a_doubt():
    report = play(300, 80, 3, [(0.8, 2, 30, 1, 15), (0.2, 2, 30, 1, 0)]).report()
    assert "hardly ever earn" in report.warnings[0]
    assert report.advice.action == "unknown"


@pytest.mark.parametrize("unit", [1e-9, 0.25, 1000, 1e18])
def test_the_unit_and_the_period_change_no_advice(unit):
    truth = play(300, 80, 3, [(1, 2, 20, 1, 16)])
    weekly = truth.report()
    daily = ledger_report(truth.csv(unit=unit), LedgerOptions(issuer="bank", period="day"))
    assert daily.advice.amount == pytest.approx(unit * weekly.advice.amount, abs=0, rel=1e-6)
    assert daily.ceiling == pytest.approx(unit * weekly.ceiling, abs=0, rel=1e-6)
    assert daily.network.types[0].stay == pytest.approx(7 * weekly.network.types[0].stay, rel=0.01)


@pytest.mark.parametrize(("grant", "gift"), [(14, -7), (3, 4)])
def test_a_recent_gift_or_levy_is_not_advised_again(grant, gift):
    advice = (
        play(200, 104, grant, [(1, 1, 60, 1, 13)], threshold_spread=0.15, gift=(102, gift))
        .report()
        .advice
    )
    assert advice.action == "unknown"
    assert advice.reason.startswith("Up to 2024-12-16")


@pytest.mark.parametrize("payer", [ledgers.ISSUER, 300])
@pytest.mark.parametrize("weeks_later", [2, 9])
def test_one_late_row_does_not_make_everyone_leave(weeks_later, payer):
    truth = play(300, 80, 3, [(1, 2, 20, 1, 16)])
    late = [80 + weeks_later, payer, truth.rows[-1, 2], 1]
    found, clean = truth._replace(rows=np.vstack([truth.rows, late])).report(), truth.report()
    assert found.network.users == clean.network.users
    assert found.advice.total == clean.advice.total


@pytest.mark.parametrize(("requests", "weeks", "step"), [(35, 20, 1 / 7), (0.5, 150, 4)])
def test_many_transfers_under_one_date(requests, weeks, step):
    truth = play(200, weeks, 4, [(1, requests, 60, 1, 16)])
    truth.rows[:, 0] = truth.rows[:, 0] // step * step + 1e-6
    report = truth.report(clock=False)
    assert (np.abs(errors_of(report, truth)) < 2 * TOLERANCES).all()
    assert report.network.users == pytest.approx(200, rel=0.1)


def test_a_limit_that_nobody_uses_does_not_deepen_a_levy():
    truth = play(200, 104, 14, [(1, 1, 60, 1, 13)], threshold_spread=0.15)
    stated, overstated = truth.report(), truth.report(credit_limit=30)
    assert overstated.advice.amount == pytest.approx(stated.advice.amount, abs=1.01)
    assert any("less than 30 to spend" in each for each in overstated.warnings)


def test_a_glut_in_which_people_still_do_favours():
    report = play(200, 104, 13, [(1, 1, 60, 1, 13)], threshold_spread=0.15, favours=0.1).report()
    assert (report.advice.action, report.confidence, report.ceiling) == ("withdraw", "low", 13)


@pytest.mark.parametrize("seed", [5006, 5012, 5019])
def test_a_frozen_economy_is_not_said_to_serve_everyone(seed):
    truth = ledgers.glut(seed)
    report = truth.report()
    assert (truth.service_rate < 0.05, report.service_rate) == (True, None)
    assert report.advice.action in ("withdraw", "unknown")


def test_dues_that_drain_the_money_are_named():
    advice = play(200, 100, 12, [(1, 1, 400, 1, 20)], income=-0.1).report().advice
    assert "falling, as dues take more" in advice.reason
    assert advice.action != "withdraw"


def test_a_levy_where_many_still_work_is_unsure_and_leaves_nearly_all_able_to_pay():
    def economy(grant):
        prices = [(2, 1), (3, 1), (4, 1)]
        return play(150, 104, grant, [(1, 1, 60, 1, 40)], prices, spread=0.2, threshold_spread=0.15)

    report = economy(36).report()
    assert (report.advice.action, report.confidence) == ("withdraw", "low")
    assert economy(36 - report.advice.amount).service_rate > 0.95


def test_where_nobody_leaves_the_money_is_foretold_to_stay():
    types = [(0.2, 0.5, 1e6, 1, 30), (0.8, 2, 1e6, 1, 14)]
    report = play(150, 104, 8, types).report()
    assert report.check.money_per_user.predicted == pytest.approx(8, rel=0.01)


def test_a_few_overdrawn_accounts_lower_the_confidence():
    truth = play(300, 80, 3, [(1, 2, 20, 1, 16)])
    overdraft = [40, 10**6, truth.rows[-1, 2], 1]
    found = truth._replace(rows=np.vstack([truth.rows, overdraft])).report()
    assert "spend more than they have" in found.warnings[0]
    assert (truth.report().confidence, found.confidence) == ("high", "low")


def test_a_ledger_with_a_limit_hands_over_a_network_with_that_limit():
    truth = play(300, 78, 6, [(1, 1.5, 40, 1, 16)], seed=3)
    granted = truth.report(cap=30).network
    options = LedgerOptions(credit_limit=6, cap=24)
    own = ledger_report(truth.csv(grants=False), options).network
    assert own.policy.model_dump(exclude_defaults=True) == {
        "grant": 0,
        "credit_limit": 6,
        "cap": 24,
    }
    twin, state = network_equilibrium(granted), network_equilibrium(own)
    assert state.service_rate == pytest.approx(twin.service_rate, abs=0.01)
    assert state.thresholds[0] == pytest.approx(16 - 6, abs=1)
