"""Headings, amounts and limits as a time bank or a pool writes them."""

import io

import pytest
from pydantic import ValidationError

from scriplab import InvalidInputError, LedgerOptions, ledger_report


def read(headings, *amounts, **options):
    rows = "".join(f"\n2024-01-{13 + n},Ann,Bo,{each}" for n, each in enumerate(amounts))
    options = LedgerOptions(credit_limit="none", **options)
    return ledger_report(io.BytesIO(f"Date,{headings}{rows}".encode()), options)


def codes(report):
    return {each.code for each in report.notices}


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("1 1/2", 1.5),
        ("3/4", 0.75),
        ("2 1/4 hrs", 2.25),
        ("half an hour", 0.5),
        ("Half-hour", 0.5),
        ("an hour and a half", 1.5),
        ("one and a half hours", 1.5),
        ("2 and a half hours", 2.5),
        ("two hours", 2),
        ("three quarters of an hour", 0.75),
    ],
)
def test_a_length_of_time(cell, hours):
    assert read("From,To,Hours", 1, cell).members.earned[0] == 1 + hours


@pytest.mark.parametrize("cell", ["11/2", "3/2", "1/0", "1/7", "a few hours", "half"])
def test_what_only_looks_like_one_is_refused(cell):
    with pytest.raises(InvalidInputError, match="Row 3"):
        read("From,To,Hours", 1, cell)


def test_minutes_among_plain_numbers_are_a_doubt_only_if_those_may_be_minutes_too():
    plain = read("From,To,Amount", 1, 2, "30 mins")
    assert (plain.members.earned[0], plain.sample_transfer.code[:4]) == (3.5, "hour")
    assert "minutes_read_as_hours" not in codes(plain)
    assert "minutes_read_as_hours" in codes(read("From,To,Amount", 45, 90, "30 mins"))
    with pytest.raises(InvalidInputError, match="Row 4"):
        read("From,To,Minutes", 45, 90, "an hour")


@pytest.mark.parametrize(
    ("headings", "payer"),
    [
        ("Who gave the help,Who received it,How long", "Bo"),
        ("Helper,Person helped,Time spent", "Bo"),
        ("charged_account,credited_account,gpu_hours", "Ann"),
        ("credited_account,charged_account,gpu_hours", "Bo"),
        ("debit_account_id,credit_account_id,amount", "Ann"),
        ("Credited to,Charged to,Credits", "Bo"),
        ("Account credited,Account debited,Amount", "Bo"),
        ("billed_project,provider,core_hours", "Ann"),
        ("from_lab,to_lab,amount", "Ann"),
        ("From,To,Charged", "Ann"),
    ],
)
def test_headings_that_say_who_pays(headings, payer):
    assert read(headings, 1, 2).sample_transfer.values["payer"] == payer


def test_debit_and_credit_alone_name_no_party():
    with pytest.raises(InvalidInputError) as raised:
        read("Debit,Credit,Amount", 1, 2)
    assert raised.value.code == "which_column"


def test_a_column_that_is_given_by_number_is_told_by_its_heading():
    report = read("One,Other,Hours", 1, 2, payer_column="3", payee_column="One")
    assert [each.values for each in report.notices if each.code == "column_by_number"] == [
        {"number": 3, "heading": "Other", "option": "payer_column"}
    ]


def test_a_limit_as_it_is_said():
    said = {"10 hours": 10, "7.5h": 7.5, "No  limit": "none", "unlimited": "none"}
    assert {text: LedgerOptions(credit_limit=text).credit_limit for text in said} == said
    options = LedgerOptions(opening_balance="5 hours", cap="30 credits")
    assert (options.opening_balance, options.cap) == (5, 30)
    with pytest.raises(ValidationError, match="such as 10"):
        LedgerOptions(credit_limit="30 mins")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Acorns", "30 Acorns"),
        ("Amount (acorns)", "30 acorn"),
        ("Minutes", "30 mins"),
        ("Amount", "30 credits"),
    ],
)
def test_a_cell_may_repeat_the_unit(heading, cell):
    assert read(f"From,To,{heading}", 1, 2, 3, 4, cell).members.earned[0] == 40


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Acorns", [1, "2 pounds"]),
        ("Pounds and pence", [1, "50 pence"]),
        ("Amount", ["1 credit", "2 hours"]),
    ],
)
def test_another_unit_is_refused(heading, cells):
    with pytest.raises(InvalidInputError, match="Row 3"):
        read(f"From,To,{heading}", *cells, amount_column="4")


@pytest.mark.parametrize(("payer", "payee"), [("Buyer", "Cy"), ("Buyer no.", "12")])
def test_members_by_number_and_by_name_need_one_answer(payer, payee):
    text = "Date,Cheque no.,Buyer no.,Buyer,Seller no.,Seller,Acorns\n2024-01-13,900,11,Al,12,Cy,5"
    options = LedgerOptions(credit_limit="none", payer_column=payer)
    read_as = ledger_report(io.BytesIO(text.encode()), options).sample_transfer.values
    assert (read_as["payee"], read_as["amount"]) == (payee, 5)


def test_a_name_is_shown_with_its_capitals():
    text = b"date,from,to,hours\n2024-01-13,ann lee,BO,1\n2024-01-14,Bo,Ann Lee,2"
    assert ledger_report(io.BytesIO(text)).members.name == ["Ann Lee", "Bo"]


@pytest.mark.parametrize(
    ("typed", "corrected"),
    [
        ("Al O'Neill", "Al O\u2019Neill"),
        ("Al Day-Lewis", "Al Day\u2013Lewis"),
        ("M7", "\uff2d\uff17"),
    ],
)
def test_a_phone_s_punctuation_makes_no_second_member(typed, corrected):
    text = f"date,from,to,hours\n2024-01-13,{typed},Bo,1\n2024-01-14,{corrected},Bo,2"
    report = ledger_report(io.BytesIO(text.encode()))
    assert report.members.name == ["Bo", typed]
    assert "names_differ_in_case" not in codes(report)
