"""Every layout of a ledger gives the clean file's report, or a message with the cause."""

import csv
import datetime
import io
import random
from functools import cache

import pytest

from scriplab import InvalidInputError, LedgerOptions, LimitError, Limits, ledger_report
from tests.support.ledgers import play
from tests.support.workbooks import ods, xlsx

HEADER = "date,from,to,amount\n"


def report(file, limits=None, **options):
    content = io.BytesIO(file.encode() if isinstance(file, str) else file)
    return ledger_report(content, LedgerOptions(**options), limits=limits or Limits())


@cache
def transfers():
    """Each is a day, a payer, a payee and some half hours. Account 0 issues."""
    truth = play(40, 40, 5, [(1, 1.5, 30, 1, 14)], [(1, 1), (3, 1)])
    day = datetime.date(2024, 1, 1)
    return [
        (day + datetime.timedelta(int(7 * week)), int(payer) + 1, int(payee) + 1, int(halves))
        for week, payer, payee, halves in truth.rows
    ]


def written(header, row, separator=",", order=list):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([header.split(","), *order([row(*each) for each in transfers()])])
    return text.getvalue()


def name(account):
    return f"Zoë, {account:03}" if account else "Banque"


def address(account):
    return f"0x{account:040x}"


def unix(day):
    return (day - datetime.date(1970, 1, 1)).days * 86400


def clock(halves):
    return f"{halves // 2}:{halves % 2 * 30:02}"


def shuffled(rows):
    return random.Random(0).sample(rows, len(rows))


def plain(day, payer, payee, halves):
    return day, name(payer), name(payee), halves / 2


def in_a_workbook(save, amount):
    rows = [[*plain(*each)[:3], amount(each[3])] for each in transfers()]
    return save(Sits=[["Our co-op"], [], ["Date", "Parent", "Sitter", "Hours"], *rows])


LAYOUTS = {
    "shuffled": lambda: written("date,from,to,amount", plain, order=shuffled),
    "newest first": lambda: written("date,from,to,amount", plain, "\t", reversed).encode("utf-16"),
    "TimeOverflow": lambda: written(
        "Date,From,To,Post,Quantity", lambda d, a, b, n: (d, name(a), name(b), "Tutoring", clock(n))
    ),
    "TimeOverflow in Spanish": lambda: written(
        "Fecha,Origen,Destino,Anuncio,Cantidad",
        lambda d, a, b, n: (f"{d:%d/%m/%Y}", name(a), name(b), "", clock(n)),
    ),
    "Community Forge": lambda: written(
        "payer,payee,quantity,created,state,type,description",
        lambda d, a, b, n: (name(a), name(b), n / 2, unix(d), "done", "default", 'a "job",\ndone'),
    ),
    "German Excel": lambda: written(
        "Buchungstag,Auftraggeber,Empfänger,Betrag (Std.)",
        lambda d, a, b, n: (f"{d:%d.%m.%y}", name(a), f"{name(b)} ", f"{n / 2}".replace(".", ",")),
        ";",
    ).encode("cp1252"),
    "French": lambda: written(
        "Bénéficiaire,Émetteur,Heures,Date",
        lambda d, a, b, n: (name(b), name(a), clock(n).replace(":", "h"), f"{d:%d %b %Y}"),
    ),
    "American": lambda: written(
        "Date,Parent,Sitter,Hours,Notes",
        lambda d, a, b, n: (f"{d.month}/{d.day}/{d.year}", name(a), name(b), f"{n / 2:g}"),
    ),
    "with the hours of a sit": lambda: written(
        "Date,Parent,Sitter,From,To,Hours",
        lambda d, a, b, n: (d, name(a), name(b), "7 pm", f"{19 + n // 2}:00", n / 2),
    ),
    "xlsx": lambda: in_a_workbook(xlsx, lambda halves: halves / 2),
    "xlsx with durations": lambda: in_a_workbook(xlsx, lambda n: datetime.timedelta(hours=n / 2)),
    "ods": lambda: in_a_workbook(ods, lambda halves: datetime.timedelta(hours=halves / 2)),
}
TOKENS = {
    "Blockscout": lambda: written(
        "TxHash,BlockNumber,UnixTimestamp,FromAddress,ToAddress,TokenContractAddress,"
        "TokenDecimals,TokenSymbol,TokensTransferred",
        lambda d, a, b, n: (
            "0xf",
            7,
            f"{d} 00:00:00.000000Z",
            address(a),
            "0x" + address(b)[2:].upper(),
            "0xc",
            18,
            "HR",
            n * 5 * 10**17,
        ),
    ),
    "Etherscan": lambda: written(
        "Txhash,Blockno,UnixTimestamp,DateTime,From,To,Quantity,Method",
        lambda d, a, b, n: (
            "0xf",
            7,
            unix(d),
            f"{d} 00:00:00",
            address(a),
            address(b),
            n / 2,
            "Transfer",
        ),
    ),
}


@cache
def clean():
    return report(written("date,from,to,amount", plain), issuer="Banque")


def without_words(report):
    """Layouts differ in their names, and in whether a heading says hours."""
    findings = [each.values | {"names": None} for each in report.findings]
    rest = report.model_dump(
        exclude={"findings": True, "sample_transfer": True, "members": {"name"}}
    )
    return findings, rest


@pytest.mark.parametrize("layout", [*LAYOUTS, *TOKENS])
def test_a_layout_gives_the_clean_report(layout):
    assert clean().network.policy.grant * clean().credit == 2.5
    issuer = "banque" if layout in LAYOUTS else ()
    found = report((LAYOUTS | TOKENS)[layout](), issuer=issuer)
    assert without_words(found) == without_words(clean())


def test_columns_and_decimals_can_be_given():
    file = written("c,a,b,d", lambda d, a, b, n: (d, name(b), name(a), n * 50))
    columns = {"date_column": "C", "payer_column": "3", "payee_column": "a", "amount_column": "d"}
    found = report(file, issuer="Banque", token_decimals=2, **columns)
    assert found.notices[0].code == "column_by_number"
    assert found.model_copy(update={"notices": found.notices[1:], "warnings": []}) == clean()
    assert (
        report(
            file.partition("\n")[2],
            issuer="Banque",
            payer_column="3",
            payee_column="2",
            token_decimals=2,
        ).network
        == clean().network
    )


def test_the_table_by_hand():
    answer = report(
        HEADER + "2024-01-31,bank,ann,0.3\n2024-01-31,bank,bo,0.1\n2024-01-31,ann,bo,0.2\n"
        "2024-01-31,bank,cy,5\n2024-03-01,bo,di,0.2\n2024-03-31 23:59,cy,bank,1",
        issuer="bank",
        period="month",
        opening_balance=0.05,
    )
    assert (answer.accounts, answer.transfers, answer.money) == (4, 6, 4.6)
    assert answer.periods.model_dump() == {
        "start": ["2024-01-01", "2024-02-01", "2024-03-01"],
        "active_users": [2, 0, 2],
        "money_per_active_user": [0.25, None, 0.2],
        "dormant_money": [5.05, 5.55, 4.2],
        "payments": [1, 0, 1],
        "volume": [0.2, 0, 0.2],
        "issue": [5.4, 0, -1],
        "unable_to_pay": [0.5, None, 0.5],
    }
    assert (answer.advice.action, answer.network) == ("unknown", None)
    weeks = report(HEADER + "2024-01-07 23:59,a,b,1\n2024-01-08,b,a,1", credit_limit=1).periods
    assert weeks.start == ["2024-01-01", "2024-01-08"]


def test_an_issuer_is_suggested():
    file = written("date,from,to,amount", plain)
    funded = file + "2023-12-31,Mint,Banque,100000\n"
    for answer in (report(file), report(funded, issuer="Mint")):
        assert answer.suggested_issuers == ["Banque"]
        assert "name it as issuer" in answer.advice.reason
        assert answer.service_rate is None
    assert report(funded, issuer="Mint,Banque").network == clean().network
    assert report(file.replace("Banque", ""), issuer="(blank)") == clean()


def test_a_ledger_without_grants():
    file = written(
        "date,from,to,amount", plain, order=lambda rows: [r for r in rows if r[1] != "Banque"]
    )
    assert "together at least 2.5" in report(file).advice.reason
    opened, overdrawn = report(file, opening_balance=2.5), report(file, credit_limit=2.5)
    assert (opened.money, overdrawn.money) == (2.5 * opened.accounts, 0)
    assert opened.network.policy.grant == overdrawn.network.policy.credit_limit
    assert opened.network.types == overdrawn.network.types
    assert opened.ceiling == overdrawn.ceiling + 2.5 == clean().ceiling
    assert opened.service_rate == pytest.approx(clean().service_rate, abs=0.01)


@pytest.mark.parametrize(
    ("extra", "phrase", "counted"),
    [
        ("Total,,,900", "labelled as a total", 0),
        ("2024-06-01,Sum,Sum,1", "1 transfers move nothing", 1),
        ("2024-06-01,Banque,new,-0.5", "1 amounts are negative", 1),
        ("2024-06-01,BANQUE,new,2.5", "differ only in case", 1),
        ("2024-06-01,Banque,El usuario no está activo,1", "many former members", 1),
        ('2042-06-01,"Zoë, 001","Zoë, 002",0.5', "is dated 2042-06-01", 1),
        ('2024-06-01,typo,"Zoë, 002",0.5', "1 of", 1),
        ('2024-06-01 09:00,"Zoë, 001",x,0.5\n' * 2, "repeat another", 2),
    ],
)
def test_an_odd_row_gets_a_warning_and_spoils_nothing(extra, phrase, counted):
    answer = report(written("date,from,to,amount", plain) + extra, issuer="Banque")
    assert any(phrase in warning for warning in answer.warnings)
    assert answer.transfers == clean().transfers + counted
    assert answer.service_rate == pytest.approx(clean().service_rate, abs=0.01)


def test_states():
    rows = "".join(f"2024-01-01,a,b,1,{state}\n" for state in ("done", "Erased", "pending", "odd"))
    answer = report("date,from,to,amount,state\n" + rows, credit_limit=9)
    assert answer.transfers == 2
    assert "1 'erased', 1 'pending'" in answer.warnings[0]
    assert "1 'done', 1 'odd'" in answer.warnings[1]


@pytest.mark.parametrize(
    ("file", "options", "phrase"),
    [
        ("name,balance\na,5\nb,6", {}, "/v1/calibration"),
        ("id,name,joined,balance\n1,a,2024-01-01,5", {}, "/v1/calibration"),
        ("5\n6\n7", {}, "/v1/calibration"),
        ("Family,Phone,Email,Hours\nLee,555,a@b.c,5", {}, "/v1/calibration"),
        ("Customer,Plan,Last seen,Balance\nLee,gold,2024-01-01,5", {}, "/v1/calibration"),
        ("Date,Family,Helper,Hours,Balance\n2024-01-01,a,b,2,7", {}, "Set payee_column"),
        ("id,name,joined,hours\n1,a,2024-01-01,5", {}, "/v1/calibration"),
        (HEADER + "2024-01-01,a,b,2 hrs\n2024-01-01,a,b,90 SEC", {}, "Row 3 has the amount"),
        (HEADER + "2024-01-01,a,b,1:30\n2024-01-01,a,b,$5", {}, "Row 3 is in $"),
        ("date,from,to,hours,minutes\n2024-01-01,a,b,1,30", {}, "a column of minutes"),
        ("date,parent,sitter,from,to,hours\n2024-01-01,a,b,19,23,4", {}, "2 ('parent'), 4"),
        ("from,to,amount\na,b,5", {}, "needs a date"),
        (HEADER, {}, "a header and no rows"),
        (
            "date,who,whom,hours\n2024-01-01,a,b,1",
            {},
            "payer_column to the heading or number of one of these: 2 ('who'), 3 ('whom')",
        ),
        ("date,from,to,x,y\n2024-01-01,a,b,1,2", {}, "4 ('x'), 5 ('y')"),
        (HEADER + "2024-01-01,a,b,1", {"date_column": "day"}, "There is no column 'day'"),
        (HEADER + "2024-01-01,a,b,1", {"payer_column": "2", "payee_column": "2"}, "same column"),
        (HEADER + "2024-01-01,bank,b,1", {"issuer": "bnak"}, "Did you mean 'bank'?"),
        (HEADER + "2024-01-01,a,b,1\n2024-01-02,,b,1", {}, "Row 3 lacks a payer"),
        (HEADER + "2024-01-01,a,b,1\n2024-01-02,a,b,", {}, "Row 3 has no amount"),
        (HEADER + "2024-01-01,a,b,1\n2024-01-02,a,b,two", {}, "Row 3 has the amount 'two'"),
        (HEADER + "2024-01-01,a,b,1\n,,,1", {}, "Row 3 has no date"),
        (HEADER + "2024-01-01,a,b,1,5\n2024-01-01,a,b,1", {}, "Row 2 has 5 cells"),
        (HEADER + "2024-01-01,a,b,1e99", {}, "Row 2 has an amount of over"),
        (HEADER + "2024-01-01,a,b,-1", {}, "Most amounts are negative"),
        (HEADER + "2024-01-01,a,b,$1\n2024-01-01,a,b,€1", {}, "Row 3 is in €"),
        (HEADER + "2024-01-01,2.54712E+11,b,1", {}, "a spreadsheet has rounded"),
        (HEADER + f"2024-01-01,{'a' * 201},b,1", {}, "Row 2 has a name of over"),
        (HEADER + "03/04/2024,a,b,1", {}, "Set date_order"),
        ("date;from;to;amount\n2024-01-01;a;b;1.234", {}, "Set decimal"),
        ("date,from,to,value,token\n2024-01-01,a,b,1,X\n2024-01-01,a,b,1,Y", {}, "one currency"),
        ("date,from,to,value,decimals\n2024-01-01,a,b,1.5,18", {}, "set token_decimals to 0"),
        (HEADER + "2024-01-01,a,b,1", {"sheet": "1"}, "not a workbook"),
    ],
)
def test_what_cannot_be_read_without_guessing(file, options, phrase):
    with pytest.raises(InvalidInputError) as raised:
        report(file, **options)
    assert phrase in str(raised.value)


@pytest.mark.parametrize("limit", ["max_transfers", "max_ledger_accounts", "max_ledger_periods"])
def test_a_limit_at_its_edge(limit):
    file = HEADER + "2024-01-01,a,b,1\n2024-01-08,b,c,1\n2024-01-15,c,a,1\n"
    assert report(file, Limits(**{limit: 3})).transfers == 3
    with pytest.raises(LimitError, match=limit):
        report(file, Limits(**{limit: 2}))


def test_a_network_too_large_to_solve_leaves_the_rest_of_the_report():
    file = written("date,from,to,amount", plain)
    answer = report(file, Limits(max_network_work=1), issuer="Banque")
    assert (answer.advice.action, answer.service_rate) == ("unknown", clean().service_rate)
    assert "max_network_work" in answer.advice.reason


def test_a_decimal_comma_that_spills_into_a_note():
    answer = report("date,from,to,hours,note\n2024-01-01,a,b,2\n2024-01-02,b,a,1,5", credit_limit=2)
    assert "Row 3 has the amount '1' and the note '5'" in answer.warnings[0]


def test_an_export_without_times_that_is_pasted_twice():
    file = written("date,from,to,amount", plain)
    assert not any("repeat" in each for each in clean().warnings)
    overlap = "".join(file.splitlines(keepends=True)[-40:])
    assert any("repeat" in each for each in report(file + overlap, issuer="Banque").warnings)


def test_options_that_the_ledger_belies():
    file = written(
        "date,from,to,amount", plain, order=lambda rows: [r for r in rows if r[1] != "Banque"]
    )
    swapped = report(file, opening_balance=2.5, payer_column="to", payee_column="from")
    assert "the other way round" in swapped.advice.reason
    assert "to 2.5 together" in report(file, opening_balance=2.5, credit_limit=10).advice.reason


def test_a_lost_decimal_point_is_named_and_sets_no_suggestion():
    file = written(
        "date,from,to,amount", plain, order=lambda rows: [r for r in rows if r[1] != "Banque"]
    )
    file += '2024-06-01,"Zoë, 001","Zoë, 002",250'
    assert "together at least 2.5." in report(file).advice.reason
    assert "to 2.5 together" in report(file, opening_balance=250).advice.reason
    huge, overdrawn = report(file, opening_balance=2.5).warnings[:2]
    assert huge.startswith(f"Row {len(file.splitlines()):,} has the amount 250")
    assert "first for 'Zoë, 001'" in overdrawn


@pytest.mark.parametrize(
    ("page", "one", "other"),
    [
        ("cp932", "高橋さん", "垂橋さん"),
        ("cp1251", "Иванов", "Петров"),
        ("gbk", "王小明", "李小明"),
    ],
)
def test_names_in_another_code_page_stay_apart_and_are_said_to_be_garbled(page, one, other):
    text = f"{HEADER}2024-01-01,{one},{other},2\n"
    clean, saved = (report(text.encode(each), opening_balance=5) for each in ("utf-8", page))
    assert saved.accounts == clean.accounts == 2
    assert "garbled" in "".join(saved.warnings)
    assert "garbled" not in "".join(clean.warnings)


@pytest.mark.parametrize("mark", ["\x00", "\u200b", "\u200e", "\xad"])
def test_an_invisible_mark_makes_no_other_account(mark):
    rows = "2024-01-01,Zoë{},Küçük,2\n2024-01-02,Küçük,Zoë,1\n"
    marked, clean = (report(HEADER + rows.format(each), opening_balance=5) for each in (mark, ""))
    assert marked == clean
    assert (clean.accounts, clean.warnings) == (2, [])
