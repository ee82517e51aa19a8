"""A ledger that is kept by hand: bad rows, amounts in words, and names in several ways."""

import io

import pytest
from pydantic import ValidationError

from scriplab import InvalidInputError, LedgerOptions, UnreadableFileError, ledger_report
from tests.support.workbooks import xlsx

HEADER = "date,payer,payee,hours\n"
GOOD = "2024-01-13,a,b,1\n"
BAD = [
    "soon,a,b,1",
    "2024-01-02,a,b,?",
    "2024-01-02,,b,1",
    "2024-01-02,a,#N/A,1",
    "2024-01-02,a,b,1,5",
]


def report(file, **options):
    content = io.BytesIO(file.encode() if isinstance(file, str) else file)
    return ledger_report(content, LedgerOptions(**{"credit_limit": "none"} | options))


def notice(found, code):
    return next(each for each in found.notices if each.code == code)


def rows_in(values):
    return [each["values"].get("row") for each in values["problems"]]


def test_all_bad_rows_are_in_one_error_and_can_be_left_out():
    file = HEADER + GOOD * 6 + "".join(f"{row}\n{GOOD}" for row in BAD)
    with pytest.raises(UnreadableFileError, match="set skip_bad_rows") as raised:
        report(file)
    found = report(file, skip_bad_rows=True)
    assert rows_in(raised.value.values) == [8, 10, 12, 14, 16]
    assert notice(found, "bad_rows_left_out").values == raised.value.values
    assert found.members == report(HEADER + GOOD * 11).members


def test_very_many_bad_rows_are_all_counted_and_stop_the_advice():
    file = HEADER + (GOOD * 9 + "2024-01-02,a,b,x\n") * 9001
    found = report(file, skip_bad_rows=True, credit_limit=10**6)
    values = notice(found, "bad_rows_left_out").values
    assert (values["rows"], found.transfers) == (9001, 81_009)
    assert rows_in(values) == [*range(11, 1002, 10), None]
    assert found.advice.cause == "too_many_rows_left_out"


def test_a_bad_row_does_not_settle_the_order_of_dates():
    with pytest.raises(InvalidInputError, match="date_order"):
        report(HEADER + "03/04/2024,a,b,1\n" * 3 + "13/04/2024,a,b,?\n", skip_bad_rows=True)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *[("30 mins", 0.5), ("90 MIN", 1.5), ("135 minutes", 2.25), ("1 hr 30 mins", 1.5)],
        *[("2h15m", 2.25), ("1½", 1.5), ("½", 0.5), ("12 ¾ hrs", 12.75), ("2⅓", 7 / 3)],
    ],
)
def test_amounts_in_minutes_and_fractions(text, hours):
    found = report(f"{HEADER}{GOOD}2024-01-14,a,b,1:15\n2024-01-14,a,b,{text}\n", not_issuer="a")
    assert (found.members.earned[0], found.warnings) == (pytest.approx(2.25 + hours), [])


def test_minutes_are_not_silently_mixed_with_plain_numbers():
    rows = "2024-01-13,a,b,45\n2024-01-14,a,b,30 mins\n"
    assert (
        notice(report("date,from,to,amount\n" + rows), "minutes_read_as_hours").values["row"] == 3
    )
    with pytest.raises(UnreadableFileError, match="Row 3"):
        report("date,from,to,Duration (minutes)\n" + rows)


def paying(*names):
    return HEADER + "".join(f"2024-01-13,{name},Shop,1\n" for name in names)


def test_names_that_look_alike_are_suggested_and_merged_only_if_asked():
    variants = ["Elizabeth C.", "Elizabeth Chne", "Liz Chen", "E. Chen", "Elizbeth Chen"]
    file = paying(*["Elizabeth Chen"] * 3, *variants)
    apart, merged = report(file), report(file, merge="suggested")
    assert sorted(apart.suggested_merges) == sorted(f"{each}=Elizabeth Chen" for each in variants)
    assert (apart.accounts, merged.accounts, merged.members.spent) == (7, 2, [0, 8])
    assert len(notice(merged, "names_merged").values["pairs"]) == 5
    assert report(file, merge=apart.suggested_merges) == merged


def test_names_that_are_alike_by_chance_are_left_alone():
    names = ["Maria Evans", "Family 12", "Dana Hall", "Jon Wood"] * 4
    file = paying(*names, "Mario Evans", "Family 21", "Dan Hall", "Jno Wood", *["Daniel Hall"] * 4)
    assert report(file + "2024-01-14,Dan Hall,Daniel Hall,1\n").suggested_merges == []


def test_an_initial_that_fits_two_members_is_left_to_the_user():
    file = paying("Linda Wood", "Linda Walker", "Linda W.")
    found = report(file, merge="suggested")
    assert (found.accounts, "'Linda W.' for" in found.warnings[0]) == (4, True)
    assert report(file, merge="linda w.=Linda Wood").members.name[-1] == "Linda Wood"


def test_merges_in_a_chain_or_a_circle_make_one_account():
    assert report(paying("a", "b", "c"), merge=["a=b", "b=c", "c=a"]).members.spent == [0, 3]


@pytest.mark.parametrize(
    "options",
    [{"merge": "a"}, {"merge": "a=z"}, {"not_issuer": "z"}, {"not_issuer": "a", "issuer": "a"}],
)
def test_a_wrong_name_in_an_option(options):
    with pytest.raises(InvalidInputError) as raised:
        report(HEADER + GOOD, **options)
    assert raised.value.field == (next(iter(options)),)


def test_a_credit_limit_is_an_amount_or_none():
    assert [LedgerOptions(credit_limit=each).credit_limit for each in (" None", "2.5")] == [
        "none",
        2.5,
    ]
    for wrong in ("many", "inf", "nan", 1e31):
        with pytest.raises(ValidationError, match="or none if there is no limit"):
            LedgerOptions(credit_limit=wrong)


def test_an_account_can_be_said_to_be_no_issuer():
    trade = "".join(f"2024-01-13,m{n},m{n + 1},1\n" for n in range(30))
    file = HEADER + trade + "2024-01-14,Marigold,m0,100\n"
    options = {"credit_limit": 0, "opening_balance": 5}
    assert report(file, **options).advice.cause == "unnamed_issuer"
    found = report(file, not_issuer="marigold", **options)
    assert (found.suggested_issuers, found.advice.cause) == ([], "ledger_too_short")


def test_in_a_time_bank_the_receiver_pays_and_the_answer_shows_it():
    exchanges = [
        ["Date", "Given by", "Received by", "What", "Hours"],
        ["2024-01-13", "A", "B", "DIY", 2],
    ]
    members = [["Name", "Phone", "Joined"], ["A", "1", "2024-01-01"]]
    found = report(xlsx(Exchanges=exchanges, Members=members))
    assert found.sample_transfer.message == "On 2024-01-13, 'B' paid 'A' 2 hours."
    assert [each.code for each in found.notices] == ["sheet_chosen", "receiver_pays"]
    swapped = report(xlsx(Exchanges=exchanges), payer_column="Given by")
    assert (swapped.sample_transfer.values["payer"], swapped.warnings) == ("A", [])
    with pytest.raises(InvalidInputError, match="Several sheets"):
        report(xlsx(Old=exchanges, New=exchanges, Members=members))
