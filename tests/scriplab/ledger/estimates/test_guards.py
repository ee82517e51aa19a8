"""No advice rests on a file that is cut off, or on one account that is unlike the rest."""

import io
from functools import cache

import numpy as np
import pytest

from scriplab import LedgerOptions, ledger_report
from scriplab.ledger.health import anomalies
from tests.support.ledgers import ISSUER, play, with_leavers_pooled


@cache
def economy(grant, ceiling, seed):
    return play(150, 104, grant, [(1, 1.5, 30, 1, ceiling)], seed=seed)


def codes(report):
    return [each.code for each in report.notices]


def advice_of(report):
    return report.advice.action, report.advice.amount, report.confidence


def unguarded(truth, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(anomalies, "outsized_in", lambda book, peaks: None)
        return truth.report()


@pytest.mark.parametrize(
    ("settings", "share", "misled", "guarded"),
    [
        ((5, 20, 2), 0.03, ("issue", 2, "low"), ("issue", 1, "low")),
        ((2, 8, 1), 0.05, ("unknown", None, "none"), ("unknown", None, "none")),
    ],
)
def test_leavers_under_an_unknown_label_get_no_larger_issue(
    settings, share, misled, guarded, monkeypatch
):
    truth = economy(*settings)
    pooled = with_leavers_pooled(truth, share)
    report = pooled.report()
    assert advice_of(unguarded(pooled, monkeypatch)) == misled
    assert advice_of(report) == guarded
    assert (report.advice.amount or 0) <= truth.report().advice.amount
    assert any(each.values.get("account") == "u999999" for each in report.notices)


def test_leavers_under_a_known_label_lower_the_confidence():
    file = with_leavers_pooled(economy(5, 20, 2), 0.1).csv().read()
    labelled = io.BytesIO(file.replace(b"u999999", b"The user no longer exists"))
    assert advice_of(ledger_report(labelled, LedgerOptions(issuer="bank"))) == ("issue", 1, "low")


@pytest.mark.parametrize("spread", [0, 0.5])
def test_an_ordinary_ledger_keeps_its_advice(spread, monkeypatch):
    truth = play(150, 104, 3, [(1, 1.5, 60, 1, 12)], spread=spread, threshold_spread=spread / 3)
    report = truth.report()
    assert report.advice.action != "unknown"
    assert report == unguarded(truth, monkeypatch)


def test_one_rich_account_does_not_deepen_a_levy(monkeypatch):
    truth = play(150, 78, 12, [(1, 1, 60, 1, 12)], spread=0.2, threshold_spread=0.15)
    busiest = np.bincount(truth.rows[truth.rows[:, 1] >= 0, 1].astype(int))[:150].argmax()
    rich = truth._replace(rows=np.vstack([[0, ISSUER, busiest, 600], truth.rows]))
    usual = truth.report().advice
    assert unguarded(rich, monkeypatch).advice.amount > usual.amount
    assert advice_of(rich.report()) == ("withdraw", usual.amount, "low")


@cache
def ending_in_a_glut():
    return play(150, 160, 3, [(1, 1.5, 60, 1, 12)], gift=(70, 9))


@pytest.mark.parametrize("rows", [5000, 10_000])
def test_an_export_that_is_cut_off_gets_no_advice(rows):
    truth = ending_in_a_glut()
    cut, longer = (truth._replace(rows=truth.rows[:n]).report() for n in (rows, rows + 1))
    assert truth.report().advice.action != "issue"
    assert longer.advice.action in ("issue", "hold")
    assert advice_of(cut) == ("unknown", None, "none")
    assert (codes(cut), cut.transfers, cut.network) == (["export_looks_cut_off"], rows, None)


def test_failed_rows_count_towards_an_exports_limit():
    rows = [f"{1740000000 + n},a,b,1,{'error' if n % 9 else 'ok'}\n" for n in range(5000)]
    file = io.BytesIO("".join(["timestamp,from,to,amount,status\n", *rows]).encode())
    assert "exactly 5,000 rows" in ledger_report(file).advice.reason
