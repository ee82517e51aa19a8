"""Ledgers with a top-up or a cap, and what may be said once the model has failed its test."""

import io
import runpy
from collections import Counter
from datetime import date

import pytest

from scriplab import LedgerOptions, ledger_report
from tests.support.books import growing_pool
from tests.support.ledgers import play
from tests.support.processes import ROOT

pytestmark = pytest.mark.slow


def codes(notices):
    return [each.code for each in notices]


def capped_pool(**options):
    """Most of its accounts are at its cap of 30."""
    maker = runpy.run_path(str(ROOT / "examples/make_pool_ledger.py"))
    rows = maker["transfers"](new=maker["Policy"](5.8, 0.2, 30), gift=9)
    maker["write"](file := io.StringIO(), rows)
    ledger = io.BytesIO(file.getvalue().encode())
    return ledger_report(ledger, LedgerOptions(issuer="pool", **options))


def test_a_crash_that_was_foretold_and_did_not_come_gives_no_advice():
    ledger = growing_pool()
    report = ledger_report(io.BytesIO(ledger), LedgerOptions(issuer="pool"))
    advice, check = report.advice, report.check
    assert (advice.action, advice.cause, check.passed) == ("unknown", "no_lasting_state", False)
    assert "Do not issue" not in advice.reason
    assert "danger" not in {each.level for each in advice.notices}
    assert "money_is_growing" in codes(advice.notices)

    # Everyone has had 20 for each Monday so far.
    first, start = check.last_quarter_from, date(2024, 1, 1)
    mean = [20 * (day // 7 + 1) for day in range((first - start).days, 212)]
    assert advice.notices[0].values["day"] == str(first)
    assert advice.notices[0].values["balance"] == check.money_per_user.observed
    assert check.money_per_user.observed == pytest.approx(sum(mean) / len(mean), rel=0.01)

    balances = Counter()
    for _, payer, payee, amount in (row.split(",") for row in ledger.decode().split()[1:]):
        balances.update({payer: -float(amount), payee: float(amount)})
    [held] = [each.values for each in report.findings if each.code == "few_hold_most"]
    assert sorted(held["names"]) == [f"lab{n}" for n in range(5)]
    assert held["share"] == pytest.approx(sum(balances[n] for n in held["names"]) / report.money)


def test_a_stated_cap_is_no_glut():
    assert "lacks_volunteers" in codes(capped_pool().notices)
    report = capped_pool(cap=30)
    assert (report.advice.action, report.advice.cause) == ("hold", "many_at_the_cap")
    assert (report.service_rate, report.confidence) == (None, "low")
    assert "lacks_volunteers" not in codes(report.notices)


def test_a_cap_that_the_rows_belie_is_ignored():
    report = capped_pool(cap=15)
    assert "cap_not_kept" in codes(report.notices)
    assert report.advice == capped_pool().advice


def test_a_cap_that_nobody_reaches_hides_no_glut():
    glut = play(200, 60, 19, [(1, 1, 100, 1, 20)])
    assert glut.report().advice.action == "withdraw"
    assert glut.report(cap=60).advice == glut.report().advice


def test_advice_on_a_glut_says_so_if_the_model_failed_its_test(monkeypatch):
    assert codes(capped_pool().advice.notices) == ["glut", "levy_would_cost"]
    monkeypatch.setattr("scriplab.ledger.estimates.check._RELATIVE_TOLERANCE", -0.17)
    report = capped_pool()
    assert not report.check.passed
    assert codes(report.advice.notices) == ["glut", "advice_needs_no_forecast", "levy_would_cost"]
