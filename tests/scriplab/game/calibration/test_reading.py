"""A file as people save it gives the clean file's accounts, or a message with the cause."""

import io
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scriplab import CalibrationOptions, InvalidInputError, Limits
from scriplab.game.calibration.balances import read_balances

ACCOUNTS = [("Zoë", 0), ("Núñez, A.", 12.5), ('The "Shop"', 1234.5), ("René; Co", 7), ("Åsa", 7.25)]
CLEAN = {0: 1, 7: 2, 12: 1, 1234: 1}


class Trickle(io.BytesIO):
    """A network may split a character, or a line end, between two reads."""

    def read(self, size):
        return super().read(min(size, 7))


def pairs(name):
    return "".join(f"{name.format(i % 7)},{name.format((i + 3) % 9)},3\n" for i in range(30))


def read(file, **options):
    content = file.encode() if isinstance(file, str) else file
    return read_balances(Trickle(content), CalibrationOptions(**options), Limits())


def wealth_of(file, **options):
    balances = read(file, **options)
    return dict(zip(balances.levels.tolist(), balances.counts.tolist(), strict=True))


@st.composite
def saved_files(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    separator, (point, group) = (
        pick(",", ";", "\t", "|"),
        pick(".,", ",.", ",\u00a0", ".'", (".", ""), (",", "")),
    )
    dress, quote_all = pick("{}", " {} ", "€{}", "{} KES", "+{}"), pick(False, True)
    rows = [
        [name, dress.format(f"{x:,.2f}".translate({44: group, 46: point}))]
        for name, x in ACCOUNTS * 3
    ]
    header = pick(
        ["name", "balance"], ["NAME", " Balance "], ["Kontø", "Saldo"], ["who", "credits"], None
    )
    rows = [header] * bool(header) + rows
    if pick(False, True):
        rows = [row[::-1] for row in rows]
    if header:
        rows = pick([], [["Balances on 12 May"], []], [["Export", ""], ["", ""]]) + rows
    rows.insert(len(rows) - 2, pick([], ["", ""], [" "]))

    def cell(text):
        needs_quotes = quote_all or separator in text or '"' in text
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    ending = pick("\n", "\r\n", "\r")
    text = ending.join(separator.join(map(cell, row)) for row in rows) + pick("", ending * 3)
    return text.encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"))


@given(saved_files())
def test_any_mix_of_habits_gives_the_same_accounts(file):
    assert wealth_of(file) == {level: 3 * count for level, count in CLEAN.items()}


@pytest.mark.parametrize(
    ("file", "options", "expected"),
    [
        ("0.3\n0.7\n0.29", {"price": 0.1}, [3, 7, 2]),
        ("balance\n-0.1\n(0.2)\n0.2-\n−0.3", {"price": 0.1, "credit_limit": 0.3}, [2, 1, 1, 0]),
        ("balance\n1,5\n2\n3,25", {}, [1, 2, 3]),
        ("balance\n1.2E+03\n'15\n１２\n1,23,456", {}, [1200, 15, 12, 123456]),
        ("a;balance\nx;1.234\ny;0.5", {}, [1, 0]),
        ("a;balance\nx;1.234\ny;0,5", {}, [1234, 0]),
        ("a;balance\nx;1.200\ny;950", {}, [1200, 950]),
        ("a;balance\nx;1.234\ny;5", {"decimal": "comma"}, [1234, 5]),
        ("sep=:\nid:balance\n1:5\n2:6", {}, [5, 6]),
        ("Accounts,2\n\nid,balance\n1,5\n2,6\nid,balance\n3,7\x1a", {}, [5, 6, 7]),
        ("Balances\nid,credits\na,5\nb,6", {}, [5, 6]),
        ("id,opening balance,Balance\n1,9,5\n2,9,6", {}, [5, 6]),
        ("id,CurrentBalance (KES),age\n1,5,30\n2,6,40", {}, [5, 6]),
        ("id,tags,balance\n1,a;b,5\n2,c;d,6", {}, [5, 6]),
        ('id,note,balance\n1,"two\nlines",5\n2,,6,,', {}, [5, 6]),
        ("id,a,b\n1,5,8\n2,6,9", {"column": "B"}, [8, 9]),
        ("1,5,8\n2,6,9", {"column": "2"}, [5, 6]),
        ("№,Счёт\n1,5\n2,6".encode("cp1251"), {"column": "Счёт"}, [5, 6]),
        ("Accounts;Balance\n2;5\n0;9\n1.0;6", {}, [5, 5, 6]),
        ("Balance,Count of account\n5,2\n6,1", {}, [5, 5, 6]),
        ("balance,num_users,share\n5,2,0.7\n6,1,0.3", {}, [5, 5, 6]),
        ("id,balance\n1, $-  \n2,$5", {}, [0, 5]),
        ("id,balance\nTotal,11\na,5\nb,6\nTOTAL (2),11\nAverage,5.5", {}, [5, 6]),
        ("balance,accounts\n1.000,2.000", {"decimal": "point"}, [1, 1]),
        ("id,balance\na,5,\nb,6,\nTotal balance,11,\n\0\0", {}, [5, 6]),
        ("balance,count\n5,2\n6,1", {}, [5, 5, 6]),
        ("id,balance,count\n1,5,2\n2,6,1", {}, [5, 6]),
        ("accounts,balance\nann,5\nbob,6", {}, [5, 6]),
        ("telegram_id,balance\n91,5\n17,6\n55,7\n23,8", {}, [5, 6, 7, 8]),
        ("chatId,balance\n91,5\n17,6\n55,7\n23,8", {}, [5, 6, 7, 8]),
        ("mobile,balance\n" + "".join(f"25470000{9 - i},{i}\n" for i in range(4)), {}, range(4)),
        ("who  free   total\nann  1      5.5\nbo   2      6 ", {"column": "total"}, [5, 6]),
        ("who total\nann 5,50\nbo 6,25", {}, [5, 6]),
        ("ann 5\nbo 6", {}, [5, 6]),
        ("my savings\n1 234\n5 678", {}, [1234, 5678]),
        ("Family 1,5\nFamily 2,6", {}, [5, 6]),
        ("```csv\nid,balance\n1,5\n2,6\n```\n", {}, [5, 6]),
        ("```\n5\n6\n```", {}, [5, 6]),
        ("id,balance\n1,-900\n2,-1\n3,4", {"min_balance": -5, "credit_limit": 5}, [4, 9]),
        (
            "name,invited by,credits\n" + "".join(f"u{i},u{i // 3},5\n" for i in range(30)),
            {},
            [5] * 30,
        ),
        ("from,to,balance\n2024-01-01,2024-12-31,5\n2024-02-01,2024-12-31,6", {}, [5, 6]),
        ("joined,active,credits\n" + pairs("2024-0{}"), {}, [3] * 30),
        ("joined,active,credits\n" + pairs("Mar 2{}"), {}, [3] * 30),
        ("first_name,last_name,hours\n" + pairs("Lee{}"), {}, [3] * 30),
        ("id,buyer,seller,balance\n1,yes,no,5\n2,no,yes,6", {}, [5, 6]),
        ("id,de,a,credits\n1,x,y,5\n2,z,y,6", {"column": "credits"}, [5, 6]),
        ("name,credits per id\nann,5\nbo,6", {}, [5, 6]),
        ("joined,seen,credits\n" + pairs("2024-05-1{}"), {}, [3] * 30),
    ],
)
def test_a_file(file, options, expected):
    assert wealth_of(file, **options) == Counter(expected)


@pytest.mark.parametrize(
    ("file", "phrase"),
    [
        ("", "no numbers"),
        ("name,balance\n", "a header and no rows"),
        ("name;balance", "a header and no rows"),
        ("id,balance\n1,-5\n2,-70\n3,4", "2 accounts are negative"),
        ("id,balance\n1,-5\n2,4\n3,4", "leave them out with min_balance=0."),
        ("payer,payee,quantity\n1,2,5\n2,1,6", "rows are transfers"),
        ("FromAddress;ToAddress;Value\n0xa;0xb;5", "rows are transfers"),
        ("Eltern,Sitter,Stunden\n" + pairs("Familie {}"), "rows are transfers"),
        ("from,to,amount,balance\nann,bo,5,15\nbo,ann,2,13", "rows are transfers"),
        ("Flat 7 B,18 pts\nFlat 9 A,20 pts", "no numbers"),
        (pairs("0x{}f"), "rows are transfers"),
        (b"PK\x03\x04\x14\x00", "save it as CSV"),
        ("Date,From,To,Post,Quantity\n2024-05-01,ann,bo,,1:30", "to /v1/ledger"),
        ("Date,Parent,Sitter,Hours\n2024-05-01,ann,bo,2", "to /v1/ledger"),
        ("Fecha,De,A,Horas\n2024-05-01,ann,bo,2", "to /v1/ledger"),
        ("id;balance\n1;1.200\n2;3,400\n3;5", "Set decimal"),
        ('[{"balance": 5}]', "Export it as CSV"),
        ("id,a,b\n1,2,3\n4,5,6", "1 ('id'), 2 ('a'), 3 ('b')"),
        ("1,5\n2,25", "decimal commas"),
        ("id,credits\n1,5k\n2,6k", "2 ('credits')"),
        ("id,Opening Balance,Closing Bal\n1,5,6\n2,6,7", "not clear which column"),
        ("name,balance\na,28 DR\nb,65 CR", "negative, down to -28 in row 2"),
        ("name,balancea,5b,6c,7x", "--data-binary"),
        (",balance,count\n0,0,9\n1,1,7\n2,2,5\n3,3,2", "may be a histogram"),
        ("Our export\n1,20\n2,70", "not clear which column"),
        ("al,12 credits\nbo,1O\ncy,3\ndi,4", "Row 2 has the balance '1O'"),
        ("name,balance,note\na,5,x\nb,1,234,\nc,6,y", "Row 3 has 4 cells"),
        ("balance\n1\n2\0\0005\n3", "Row 3 has the balance"),
        ("balance,people\n0,9\n1,7\n2,5\n3,2\n4,2", "may be a histogram"),
        ("id,balance\n" + "".join(f"u,{i}\n" for i in range(11)) + ",55", "Row 13 holds as much"),
        ("id,balance\n1,n/a\n2,5\n3,6", "Row 2 has the balance 'n/a'"),
        ("ann,N/A\nbob,5\ncy,6", "Row 1 has the balance 'N/A'"),
        ("id,balance\n1,5\n\n2,\n3,6", "Row 4 has no balance"),
        ("id,balance\n1,5\n2,NaN\n3,6", "Row 3 has the balance 'NaN'"),
        ("id,balance\n1,5\n2,1,234\n3,6", "Row 3 has 3 cells"),
        ('id,balance\n1,5\n"2,6\n3,7', "Row 3 has a quote"),
        ("id;balance\n1;1.234\n2;5", "Row 2 has '1.234', and nothing"),
        ("id;balance\n1;1.5\n2;2,5", "Row 3 has '2,5', but row 2 has '1.5'"),
        ("id,balance\n1,$5\n2,€5", "Row 3 is in €"),
        ("id,balance\n1,-5\n2,-70\n3,4", "set credit_limit to their limit, at least 70"),
        ("id,balance\n1,5\n2,1e999", "row 3 pays for over"),
        ("balance,accounts\n1,\n2,", "Row 2 does not give its accounts"),
        ("balance,accounts\n1,5\n2,0.5", "Row 3 does not give its accounts"),
        (
            "accounts,balance\n" + "".join(f"{100 + i},{i % 3}\n" for i in range(12)),
            "account numbers",
        ),
    ],
)
def test_what_cannot_be_read_without_guessing(file, phrase):
    with pytest.raises(InvalidInputError) as raised:
        read(file)
    assert phrase in str(raised.value)


def test_a_late_row_can_settle_the_decimal_mark():
    rows = [f"x;{1 + i % 900}.{i // 900 + 111}" for i in range(60_000)]
    file = io.BytesIO("\n".join(["id;balance", *rows, "y;0,5"]).encode())
    balances = read_balances(file, CalibrationOptions(), Limits())
    assert (balances.levels[1], balances.counts.sum()) == (1111, 60_001)


def test_what_is_left_out_or_assumed_is_reported():
    balances = read("id,balance\na,5\nb,6\nissuer,900.5\nTotal,911.5", max_balance=6)
    assert balances.counts.sum() == 2
    assert balances.left_out.model_dump() == {"accounts": 1, "balance": 900.5}
    assert "Row 5 is labelled as a total" in balances.warnings[0].message
    assert "set decimal to comma" in read('id,balance\na,"1,234"\nb,5').warnings[0].message
    assert "Row 1 looks like an account" in read("x,3\nid,balance\na,1\nb,5").warnings[0].message
    assert "2 empty rows" in read('balance\n5\n""\n\n6\n\n').warnings[0].message
    assert (
        "column 'Trades'"
        in read("Name,Trades,Credits\na,3,12 hours\nb,4,1 hour").warnings[0].message
    )


def test_rows_that_only_may_be_transfers_are_read_with_a_warning():
    skills = pairs("skill {}").splitlines()
    named = "member,offers,wants,hours\n" + "".join(f"m{i},{s}\n" for i, s in enumerate(skills))
    for balances in (read(named), read("offers,wants,hours\n" + pairs("s{}"), column="hours")):
        assert balances.counts.sum() == 30
        assert "as in a list of transfers" in balances.warnings[0].message


def test_a_row_cannot_grow_without_end():
    file = io.BytesIO(b"id,balance\n" + b"a,1\n" * 300 + b'"ab\n",' * 10**6)
    with pytest.raises(InvalidInputError, match="Row 302"):
        read_balances(file, CalibrationOptions(), Limits())
    assert file.tell() < 10**6
