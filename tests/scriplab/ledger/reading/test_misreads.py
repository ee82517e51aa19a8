"""Files that could be read wrongly without a word, and ordinary spellings."""

import io

import openpyxl
import pytest

from scriplab import (
    CalibrationOptions,
    LedgerOptions,
    UnreadableFileError,
    calibrate,
    ledger_report,
)
from tests.support.books import file_of, ring
from tests.support.ledgers import mutual_credit

RIGHT = {"Ann": -3.5, "Bob": 2, "Cy": 1.5}
PARTIES = [("Ann", "Bob"), ("Bob", "Cy"), ("Cy", "Ann")]


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return ledger_report(io.BytesIO(content), LedgerOptions(credit_limit="none", **options))


def balances(report):
    return dict(zip(report.members.name, report.members.balance, strict=True))


def codes(report):
    return [each.code for each in report.notices]


def three(amounts=("5", "3", "1,5"), heading="Amount", dates=("2025-04-14",) * 3, parties=PARTIES):
    rows = zip(dates, parties, amounts, strict=True)
    return f"Date;Payer;Payee;{heading}\n" + "".join(f"{d};{a};{b};{x}\n" for d, (a, b), x in rows)


@pytest.mark.parametrize(
    "code", [r"#,##0.00\ _C_H_F", "0.00 hrs", "0.0*s", "#,##0.00 USD", r'0.0\h;[Red]-0.0" days"']
)
def test_a_number_format_with_letters_is_no_clock(code):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append(["Date", "Payer", "Payee", "Amount"])
    for row, (parties, amount) in enumerate(zip(PARTIES, (5, 3, 1.5), strict=True), 2):
        workbook.active.append(["2025-04-14", *parties, amount])
        workbook.active.cell(row, 4).number_format = code
    workbook.save(file)
    assert balances(read(file.getvalue())) == RIGHT


@pytest.mark.parametrize(
    "rows",
    [
        '2025-04-15,Ed,Flo,0.5,"\n2025-04-16,Flo,Gus,4,"\n',
        '",Ed,Flo,0.5,x\n",Flo,Gus,4,y\n',
        '2025-04-15,Ed,Flo,0.5,"big job\n2025-04-16,Flo,Gus,4,x\n2025-04-16,Gus,Di,4,done"\n',
    ],
)
def test_quotes_that_swallow_rows_are_refused_at_their_row(rows):
    with pytest.raises(UnreadableFileError, match="quote in row 3"):
        read(f"Date,Payer,Payee,Hours,Note\n2025-04-14,Di,Ed,2,garden\n{rows}")


def test_a_note_of_several_lines_is_one_cell():
    note = '"Bought:\n2 eggs, 1 loaf, jam, tea, 4 figs\nThanks"'
    text = f"Date,Payer,Payee,Hours,Note\n2025-04-14,Di,Ed,2,{note}\n2025-04-15,Ed,Di,1,\n"
    assert balances(read(text)) == {"Ed": 1, "Di": -1}


@pytest.mark.parametrize("given", ["payer.code", "payee.code", "payer.id"])
def test_both_parties_are_named_in_one_way(given):
    rows = (
        f"2025-04-14,{x},id-{a},{a},id-{b},{b}\n"
        for (a, b), x in zip(PARTIES, (5, 3, 1.5), strict=True)
    )
    text = "created,amount,payer.id,payer.code,payee.id,payee.code\n" + "".join(rows)
    assert sorted(read(text, **{f"{given[:5]}_column": given}).members.balance) == [-3.5, 1.5, 2]
    assert "parties_never_meet" in codes(
        read(text, payer_column="payer.code", payee_column="payee.id")
    )


@pytest.mark.parametrize(
    ("heading", "good", "void"),
    [
        *(("state", "committed", each) for each in ("new", "Submitted", "reversed", "REFUNDED")),
        ("status", "paid", "awaiting approval"),
        ("deleted_at", "", "2025-05-01 10:00"),
        ("is_cancelled", "false", "true"),
    ],
)
def test_a_transfer_that_did_not_take_place_is_left_out(heading, good, void):
    text = three([f"{x};{good}" for x in ("5", "3", "1,5")], f"Amount;{heading}")
    report = read(f"{text}2025-04-17;Cy;Ann;40;{void}\n")
    assert (balances(report), report.transfers) == (RIGHT, 3)
    assert ("undone_rows_left_out" in codes(report)) == (void.lower() in ("reversed", "refunded"))


def test_a_file_whose_transfers_are_all_submitted_counts_them():
    assert (
        balances(read(three([f"{x};submitted" for x in ("5", "3", "1,5")], "Amount;State")))
        == RIGHT
    )


@pytest.mark.parametrize(
    ("one", "other", "accounts"),
    [
        ("4RkmN7pmN7pmN7pmN7pmN7pmN7pmN7pm", "4RKmN7pmN7pmN7pmN7pmN7pmN7pmN7pm", 3),
        ("aB3xQ", "Ab3XQ", 3),
        (
            "0xAb5801a7D398351b8bE11C439e05C5B3259aeC9B",
            "0xab5801a7d398351b8be11c439e05c5b3259aec9b",
            2,
        ),
        ("JohnMcDonald84", "johnmcdonald84", 2),
    ],
)
def test_case_matters_only_in_a_key_that_a_program_made(one, other, accounts):
    assert read(three(parties=[(one, "Cy"), (other, "Cy"), ("Cy", one)])).accounts == accounts


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1250", "Łucja Żaneta Paweł"),
        ("iso8859_2", "Małgośka Żaneta Bąk"),
        ("cp1250", "Jiří Dvořák Němcová"),
        ("cp1250", "Kovač Šimić Đorđe"),
        ("cp1250", "Ştefan Bălţi Mircea"),
        ("cp1254", "Yılmaz Ayşe Doğan"),
        ("cp1252", "José Søren Zoë"),
        ("cp1252", "Inès Niccolò Simões"),
        ("cp1252", "Guðrún Þóra Müller"),
    ],
)
def test_a_code_page_is_told_by_its_alphabet(page, names):
    a, b, c = names.split()
    text = three(parties=[(a, b), (b, c), (c, a)])
    assert balances(read(text.encode(page))) == {a: -3.5, b: 2, c: 1.5}


@pytest.mark.parametrize(
    "form",
    [
        "{} zł",
        "{}zł",
        "{} kr.",
        "{} Kč",
        "{}EUR",
        "{} eur",
        "{} руб.",
        "{}円",
        "R {}",
        "Rp{}",
        "Fr. {}",
        "{} CR",
        "€{} Cr",
    ],
)
def test_a_currency_beside_the_amount(form):
    assert balances(read(three([form.format(x) for x in ("5,00", "3,00", "1,50")]))) == RIGHT


@pytest.mark.parametrize("text", ["5k", "5 MIO", "5 m", "-5 DR", "5 days"])
def test_a_word_that_may_change_the_amount_is_refused(text):
    with pytest.raises(UnreadableFileError, match="Row 2"):
        read(three([text, "3", "1"]))


def test_a_debit_goes_the_other_way():
    assert balances(read(three(["5.00 CR", "3.00 DR", "1.50 CR"]))) == {
        "Ann": -3.5,
        "Bob": 8,
        "Cy": -4.5,
    }


@pytest.mark.parametrize(
    ("heading", "amounts", "unit"),
    [
        ("Amount", ["5 GB", "3000 MB", "0.0015 TB"], "GB"),
        ("Amount", ["5 GiB", "3072 MiB", "1572864 KiB"], "GiB"),
        ("Amount (MB)", ["5", "3 MB", "0.0015 GB"], "MB"),
    ],
)
def test_sizes_are_brought_to_one_unit(heading, amounts, unit):
    report = read(three(amounts, heading))
    assert balances(report) == RIGHT
    assert report.notices[0].values["unit"] == unit


@pytest.mark.parametrize(
    "date",
    [
        *(
            "13.03.2025 14.05",
            "13.3.2025 klo 14.05.00",
            "do 13 maart 2025 om 14:05",
            "13 mrt. 2025 14.05",
        ),
        *("2025年3月13日 14:05", "2025年3月13日(木) 14時05分", "2025년 3월 13일 오후 2:05"),
        *("13 marca 2025 14:05", "13. března 2025 14:05", "13 марта 2025 г. 14:05"),
    ],
)
def test_dates_as_their_countries_write_them(date):
    assert read(three(dates=[date] * 3), period="hour").periods.start == ["2025-03-13T14:00"]


def time_bank(headings):
    return mutual_credit(3, hoarders=2, debtors=2).csv().read().replace(b"from,to,amount", headings)


def test_from_and_to_with_hours_leave_open_who_pays():
    book = time_bank(b"From,To,Hours")
    asked, told = read(book), read(book, payer_column="From")
    assert (codes(asked)[0], told.members) == ("who_pays", asked.members)
    assert "who_pays" not in codes(told)
    assert told.findings == read(time_bank(b"Payer,Payee,Hours")).findings
    assert told.findings[0].level == "danger"
    assert [each.code for each in asked.findings] == ["trade_of_late"]


def test_a_limit_that_is_kept_only_one_way_shows_who_pays():
    rows = [*ring(range(200)), *((n, f"m{n % 20}", f"s{n % 3}", 1) for n in range(60))]
    book = file_of(rows).read().replace(b"amount", b"hours")
    report = ledger_report(io.BytesIO(book), LedgerOptions(opening_balance=5))
    assert "who_pays" not in codes(report)


def test_whoever_holds_a_third_is_named_with_the_hoarders():
    rows = [*ring(range(300), 40), *((n, f"m{n % 40}", "idle", 1) for n in range(100))]
    rows += [(n, f"m{n % 40}", "busy", 1) for n in range(160)]
    rows += [(n, "busy", f"m{n % 40}", 1) for n in range(80)]
    [found] = [each for each in read(file_of(rows).read()).findings if each.level == "danger"]
    assert (found.values["names"], found.values["amount"]) == (["idle", "busy"], 180)


@pytest.mark.parametrize(
    ("slip", "name"),
    [
        ("Margeret Ellis", "Margaret Ellis"),
        ("Harold Finche", "Harold Finch"),
        ("Arold Finch", "Harold Finch"),
        ("Jose Alvarez", "José Álvarez"),
        ("Pawel Nowak", "Paweł Nowak"),
    ],
)
def test_a_name_that_is_one_letter_off_is_suggested(slip, name):
    rows = [*((day, name, "Cy", 1) for day in range(10)), (3, slip, "Cy", 1)]
    assert read(file_of(rows).read()).suggested_merges == [f"{slip}={name}"]


def test_two_who_both_trade_often_may_be_one_letter_apart():
    rows = [(day, "Mario Rossi" if day % 4 else "Maria Rossi", "Cy", 1) for day in range(16)]
    assert read(file_of(rows).read()).suggested_merges == []


def balances_of(text, **options):
    return calibrate(io.BytesIO(text.encode()), CalibrationOptions(**options))


@pytest.mark.parametrize(
    ("heading", "open", "gone"),
    [
        ("status", "active", "deleted"),
        ("account_state", "", "Closed"),
        ("deleted_at", "", "2024-01-05"),
        ("active", "yes", "no"),
    ],
)
def test_accounts_that_are_gone_are_left_out_of_balances(heading, open, gone):
    rows = [f"a{n},{n % 5 + 1},{open}" for n in range(20)] + [f"b{n},0,{gone}" for n in range(9)]
    found = balances_of("\n".join([f"name,balance,{heading}", *rows]))
    assert (found.accounts, found.m) == (20, 3)
    assert "9 '" in found.warnings[0]


def test_balances_in_hours_and_minutes():
    found = balances_of(
        "Member,Last seen,Balance\nAnn,9:00,6:34\nBob,9:10,0:30\nCy,9:20,2\n", price=0.5
    )
    assert found.m == (13 + 1 + 4) / 3


@pytest.mark.parametrize("limit", ["none", "No limit", 99])
def test_balances_about_zero_get_no_levy(limit):
    held = [144, 130.5, 107, 90.5, -99, -92, -85, -70, *((n * 7 % 33) - 17.5 for n in range(80))]
    text = "name,balance\n" + "".join(f"a{n},{each}\n" for n, each in enumerate(held))
    advice = balances_of(text, credit_limit=limit, price=2).advice
    assert advice.action == "unknown"
    if limit != 99:
        debts = [-each for each in held if each < 0]
        shown = {
            "owing": len(debts),
            "accounts": 88,
            "amount": sum(debts),
            "most": 99,
            "highest": 144,
        }
        assert advice.notices[0].values == shown
