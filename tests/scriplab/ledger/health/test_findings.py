"""Findings and the table of members, against counts made here."""

from collections import Counter

import numpy as np
import pytest

from scriplab import LedgerOptions, ledger_members, ledger_report
from tests.support.books import file_of, owing, ring
from tests.support.ledgers import mutual_credit, play

NO_LIMIT = LedgerOptions(credit_limit="none")


def by_code(report):
    return {each.code: each for each in report.findings}


def balances_in(truth):
    balances = Counter()
    for _, payer, payee, amount in truth.rows:
        balances[f"u{payer:.0f}"] -= amount
        balances[f"u{payee:.0f}"] += amount
    return balances


def found_in(rows, options=NO_LIMIT):
    return by_code(ledger_report(file_of(rows), options))


@pytest.mark.parametrize("seed", range(3))
def test_planted_hoarders_and_debtors_are_named_with_their_figures(seed):
    truth = mutual_credit(seed, hoarders=3, debtors=2)
    report, balances = ledger_report(truth.csv(), NO_LIMIT), balances_in(truth)
    found = by_code(report)
    idle = (found.get("credit_lies_idle") or found["members_only_earn"]).values
    debts = (found.get("few_owe_much") or found["deep_in_debt"]).values
    assert set(idle["names"]) == {"u0", "u1", "u2"}
    assert idle.get("amount", idle.get("earned")) == sum(balances[n] for n in idle["names"])
    assert {"u3", "u4"} <= set(debts["names"])
    owed = -sum(balances[name] for name in debts["names"])
    assert debts["share"] == pytest.approx(owed / -sum(min(0, b) for b in balances.values()))
    levels = [each.level for each in report.findings]
    assert levels == sorted(levels, key=["danger", "warning", "note"].index)


@pytest.mark.parametrize("seed", range(5))
def test_a_healthy_mutual_credit_is_in_no_danger(seed):
    report = ledger_report(mutual_credit(seed).csv(), NO_LIMIT)
    assert "danger" not in {each.level for each in report.findings}
    assert (report.advice.cause, report.service_rate) == ("no_credit_limit", None)


def test_a_healthy_ledger_is_told_so_and_one_that_is_short_of_money_is_not():
    healthy, short = (play(100, 60, g, [(1, 1, 200, 1, 20)]).report() for g in (10, 1))
    assert healthy.findings[0].code == "looks_healthy"
    assert "looks_healthy" not in by_code(short)
    active = [last > "2023-11-27" for last in short.members.last_trade if last]
    assert by_code(short)["many_cannot_pay"].values["active"] == pytest.approx(sum(active), abs=2)


def test_a_fall_in_trade_is_told_from_a_season():
    def busy(days):
        return [(day, f"m{n}", f"m{(n + day % 7 + 1) % 9}", 1) for day in days for n in range(3)]

    quiet_autumns = [day for day in range(728) if day % 364 < 273 or day % 7 == 6]
    assert not any(code.startswith("trade_f") for code in found_in(busy(quiet_autumns)))
    assert "trade_falls_or_rests" in found_in(busy(quiet_autumns[: len(quiet_autumns) // 2]))
    fallen = found_in(busy(day for day in range(728) if day < 637 or day % 7 == 6))
    assert fallen["trade_has_halved"].values == {
        "payments": 39,
        "before": 273,
        "days": 91,
        "fall": pytest.approx(6 / 7),
    }


def test_newcomers_who_buy_once_and_leave():
    visitors = [(120 + 5 * n, f"v{n}", f"m{n % 20}", 1) for n in range(30)]
    found = found_in(ring(range(500)) + visitors)
    for code in (
        "newcomers_soon_leave",
        "newcomers_never_earn",
        "many_seldom_trade",
        "many_inactive",
    ):
        assert found[code].values["members"] == 30
        assert all(name.startswith("v") for name in found[code].values["names"])
    assert found["newcomers_soon_leave"].values["names"][0] == "v29"


def test_one_who_does_most_of_the_work_and_holds_most():
    shop = [(day, f"m{day % 20}", "shop", 2) for day in range(400)]
    found = found_in(
        [*ring(range(400)), *shop, *((day, "shop", "m0", 4) for day in range(0, 400, 10))]
    )
    assert found["few_do_most_work"].values["share"] == pytest.approx(800 / 1360)
    assert found["few_hold_most"].values["names"] == ["shop"]
    assert found["few_hold_most"].values["amount"] == 640


@pytest.mark.parametrize(
    ("rich", "named"),
    [
        ([700, 690, 680, 670, 660], 5),
        ([330, 330, 330], 3),
        ([1000, 715, 510, 365, 260, 185], 6),
        ([700] * 9, 0),  # They are no longer few.
        ([60] * 5, 0),  # They hold under half.
    ],
)
def test_a_minority_that_holds_most_is_named_although_it_spends(rich, named):
    gifts = [(0, "Pool", f"m{n}", each) for n, each in enumerate((rich + [15] * 40)[:40])]
    spent = [(day, payer, payee, 0.5) for day, payer, payee, _ in ring(range(400), 40)] * 30
    found = found_in(gifts + spent, LedgerOptions(issuer="Pool", credit_limit="none"))
    assert ("few_hold_most" in found) == bool(named)
    if named:
        values, total = found["few_hold_most"].values, sum(row[3] for row in gifts)
        assert values["names"] == [f"m{n}" for n in range(named)]
        assert values["share"] == pytest.approx(sum(rich[:named]) / total)


def test_a_debt_that_hardly_stands_out_is_not_named_beside_deep_ones():
    debts = {"a": 147, "b": 104, "c": 19.5, "d": 16, "e": 12, "f": 9}
    rows = ring(range(400), 40) + [(9, name, "Fund", debt) for name, debt in debts.items()]
    found = found_in(rows, LedgerOptions(issuer="Fund", credit_limit="none"))
    assert found["few_owe_much"].values["names"] == ["a", "b"]
    assert found["few_owe_much"].values["amount"] == 251


@pytest.mark.parametrize("limit", [10, "none"])
def test_debtors_stay_in_the_findings_whatever_the_limit(limit):
    rows = ring(range(400), 40) + owing(a=150, b=100, c=12, d=12, e=11)
    report = ledger_report(file_of(rows), LedgerOptions(credit_limit=limit))
    found, said = by_code(report), {each.code: each for each in report.notices}
    assert found["few_owe_much"].values["names"] == ["a", "b"]
    assert not {"unnamed_issuer", "many_overdrawn", "few_overdrawn"} & said.keys()
    assert "findings_suppose_an_issuer" not in found
    if limit == 10:
        assert found["past_the_limit"].values["names"] == ["a", "b", "c", "d", "e"]
        assert said["limit_not_kept"].values == {"overdrawn": 5, "accounts": 45, "most": 150}
        assert (report.advice.cause, report.service_rate) == ("limit_not_kept", None)


@pytest.mark.parametrize(
    ("name", "options", "code", "reason"),
    [
        ("Nancy", {"credit_limit": "none"}, "issuer_or_member", "may_be_a_debtor"),
        ("Nancy Bank", {"credit_limit": 10}, "issuer_or_member", "may_be_a_debtor"),
        ("Time Bank", {"credit_limit": "none"}, "issuer_or_member", "anyone_may_owe"),
        ("Time Bank", {"credit_limit": 10}, "unnamed_issuer", "has_a_groups_name"),
        ("Nancy", {"opening_balance": 5}, "unnamed_issuer", "is_the_only_source"),
    ],
)
def test_debt_alone_makes_no_issuer_where_members_may_owe(name, options, code, reason):
    rows = ring(range(400), 40) + owing(**{name: 150})
    report = ledger_report(file_of(rows), LedgerOptions(**options))
    [said] = [each for each in report.notices if each.pointer == "/query/issuer"]
    assert (said.code, [each["code"] for each in said.values["reasons"]]) == (code, [reason])
    assert report.suggested_issuers == [name]
    assert ("few_owe_much" in by_code(report)) == (code == "issuer_or_member")


def test_nothing_is_said_of_holdings_while_the_balances_are_unknown():
    file = mutual_credit(0, hoarders=3, debtors=2).csv()
    found = by_code(ledger_report(file))
    assert "members_only_earn" in found
    assert not {"credit_lies_idle", "few_owe_much", "deep_in_debt", "looks_healthy"} & found.keys()


def test_grants_from_an_unnamed_issuer_are_no_trade():
    grants = [(day, "Bank", "m3", 50) for day in range(0, 400, 10)]
    found = found_in(ring(range(400)) + grants, LedgerOptions(opening_balance=5))
    assert list(found) == ["trade_of_late", "findings_suppose_an_issuer"]


def test_members_of_a_bar_are_not_called_inactive():
    drinks = [(day, f"m{n}", "Bar", 1) for day in range(400) for n in range(3)]
    options = LedgerOptions(issuer="Bar", credit_limit="none")
    found = found_in(ring(range(40)) + drinks, options)
    assert "mostly_with_issuers" in found
    assert not {"many_inactive", "trade_falls_or_rests", "looks_healthy"} & found.keys()


def test_the_table_of_members():
    rows = [(0, "Bank", "a", 0.3), (1, "a", "b", 0.1), (2, "a", "b", 0.2), (3, "c", "Bank", 1)]
    options = LedgerOptions(issuer="Bank", opening_balance=1)
    members = ledger_members(file_of(rows), options)
    assert members == ledger_report(file_of(rows), options).members
    assert members.model_dump() == {
        "name": ["b", "a", "c"],
        "balance": [1.3, 1, 0],
        "earned": [0.3, 0, 0],
        "spent": [0, 0.3, 0],
        "issued": [0, 0.3, -1],
        "sales": [2, 0, 0],
        "purchases": [0, 2, 0],
        "first_trade": ["2024-01-02", "2024-01-02", None],
        "last_trade": ["2024-01-03", "2024-01-03", None],
    }


def test_a_report_lists_the_largest_of_very_many_members():
    rows = [(n % 9, f"a{n}", f"b{n}", n + 1) for n in range(600)]
    listed = ledger_report(file_of(rows), NO_LIMIT).members.balance
    assert (len(listed), np.abs(listed).min()) == (1000, 101)
    assert len(ledger_members(file_of(rows), NO_LIMIT).name) == 1200
