"""Rows that are counted although they may be slips, and the periods at a ledger's ends."""

import io

import pytest

from scriplab import LedgerOptions, ledger_report
from tests.support.books import file_of, owing, ring

NO_LIMIT = LedgerOptions(credit_limit="none")
RING = ring(range(420))  # 60 whole weeks, in rows 2 to 421


def said(report, code):
    return [each.values for each in report.notices if each.code == code]


@pytest.mark.parametrize("name", ["?", "???", "-", "unknown", "(not sure)"])
def test_a_mark_for_a_name_is_counted_and_is_no_member(name):
    rows = RING + [(day, name, "m1", 2) for day in range(0, 400, 10)]
    report = ledger_report(file_of(rows), LedgerOptions(credit_limit="none"))
    assert said(report, "name_is_a_placeholder") == [{"row": 422, "name": name}]
    assert dict(zip(report.members.name, report.members.balance, strict=True))[name] == -80
    assert not [each for each in report.findings if name in each.values.get("names", ())]
    assert report.suggested_issuers == []


def test_a_row_that_was_entered_twice_is_remarked_on_only_in_a_quiet_ledger():
    report = ledger_report(file_of([*RING, RING[7]]), NO_LIMIT)
    [repeats] = said(report, "rows_may_repeat")
    assert [each["values"] for each in repeats["pairs"]] == [{"row": 422, "other_row": 9}]
    assert report.transfers == 421
    busy = [(day, f"m{n}", f"m{(n + 1) % 5}", 1) for day in range(99) for n in range(5)]
    assert not said(ledger_report(file_of([*busy, busy[7]]), NO_LIMIT), "rows_may_repeat")


def test_each_huge_payment_is_named_with_its_parties():
    rows = [*RING, (9, "m1", "m2", 45), (19, "m3", "m4", 30), (29, "m5", "m6", 4)]
    text = file_of(rows).read().replace(b"amount", b"Hours")
    huge = said(ledger_report(io.BytesIO(text), NO_LIMIT), "huge_payment")
    assert [(each["row"], each["payer"], each["amount"]) for each in huge] == [
        (422, "m1", 45),
        (423, "m3", 30),
    ]
    assert huge[0]["hint"]["code"] == "may_be_minutes"


@pytest.mark.parametrize("payer", ["m1", "Bank"])
@pytest.mark.parametrize("day", [10_300, -7000])
def test_a_mistyped_year_changes_neither_the_periods_nor_recent_trade(payer, day):
    options = LedgerOptions(credit_limit="none", issuer="Bank")
    rows = [*RING, (0, "Bank", "m0", 1)]
    right = ledger_report(file_of(rows), options)
    wrong = ledger_report(file_of([*rows, (day, payer, "m2", 1)]), options)
    assert [each["row"] for each in said(wrong, "stray_date")] == [423]
    assert (wrong.periods.start, wrong.partial_periods) == (right.periods.start, [])
    assert wrong.findings == right.findings
    assert sum(wrong.periods.payments) == 420 + (payer == "m1")


@pytest.mark.parametrize(
    ("days", "period", "partial"),
    [
        (range(28), "week", []),
        (range(30), "week", ["2024-01-29"]),
        (range(3, 34), "week", ["2024-01-01", "2024-01-29"]),
        (range(2), "week", ["2024-01-01"]),
        (range(30), "day", []),
        (range(60), "month", []),
        (range(70), "month", ["2024-03-01"]),
        (range(400), "year", ["2025-01-01"]),
    ],
)
def test_the_periods_that_a_ledger_covers_in_part(days, period, partial):
    options = LedgerOptions(credit_limit="none", period=period)
    assert ledger_report(file_of(ring(days)), options).partial_periods == partial


def test_a_day_with_times_can_be_partial():
    text = b"date,from,to,amount\n2024-01-01 00:10,a,b,1\n2024-01-03 07:00,b,a,1"
    for period, partial in (
        ("day", ["2024-01-03"]),
        ("hour", ["2024-01-01T00:00", "2024-01-03T07:00"]),
    ):
        options = LedgerOptions(credit_limit="none", period=period)
        assert ledger_report(io.BytesIO(text), options).partial_periods == partial


@pytest.mark.parametrize(("name", "suggested"), [("LETS Admin", ["LETS Admin"]), ("Ann Bank", [])])
def test_an_account_that_collects_fees_is_asked_about_and_not_supposed(name, suggested):
    rows = [*ring(range(200)), *((100, f"m{n}", name, 1) for n in range(20))]
    report = ledger_report(file_of(rows), LedgerOptions(credit_limit="none"))
    assert report.suggested_issuers == suggested
    assert "findings_suppose_an_issuer" not in [each.code for each in report.findings]


@pytest.mark.parametrize(
    ("debt", "suggested", "code"), [(90, [], "few_overdrawn"), (200, ["Nancy"], "past_the_limit")]
)
def test_overrunning_the_limit_a_little_raises_no_question_of_an_issuer(debt, suggested, code):
    rows = [*ring(range(408), 40), *owing(Nancy=debt)]
    report = ledger_report(file_of(rows), LedgerOptions(credit_limit=50))
    assert report.suggested_issuers == suggested
    told = [each for each in (*report.findings, *report.notices) if "'Nancy'" in each.message]
    assert code in [each.code for each in told]
