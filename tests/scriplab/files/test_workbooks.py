"""Cells that a workbook saves in some other way than it shows them."""

import datetime
import io

import pytest
from odf.table import CoveredTableCell, TableCell
from odf.text import P
from openpyxl.utils.datetime import MAC_EPOCH

from scriplab import InvalidInputError, LedgerOptions, calibrate, ledger_report
from tests.support.workbooks import ods, rewritten, xlsx, xlsx_with

HEADER, DAY = ["Date", "From", "To", "Hours"], datetime.date(2025, 3, 3)
SIT = [DAY, "a", "b", 2]
SHEET = "xl/worksheets/sheet1.xml"


def report(file, **options):
    return ledger_report(io.BytesIO(file), LedgerOptions(opening_balance=100, **options))


def refusal(file, read=report, **options):
    with pytest.raises(InvalidInputError) as raised:
        read(file, **options)
    return raised.value.notice.code, raised.value.notice.values.get("row")


def with_cell(column, value):
    return [HEADER, SIT, [*SIT[:column], value, *SIT[column + 1 :]]]


def ods_error(text):
    cell = TableCell(valuetype="string", stringvalue="", formula="of:=NA()")
    cell.addElement(P(text=text))
    calc = 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    return cell, ('table:formula="of:=NA()"', f'{calc} calcext:value-type="error"')


@pytest.mark.parametrize("column", range(4))
def test_an_error_is_refused_and_is_no_empty_cell(column):
    cell, marking = ods_error("#DIV/0!")
    for file in (
        xlsx(Data=with_cell(column, "#REF!")),
        rewritten(ods(Data=with_cell(column, cell)), "content.xml", *marking),
    ):
        assert refusal(file) == ("error_in_cell", 3)


@pytest.mark.parametrize("text", ["#N/A", "#NV", "#¡VALOR!", "#NOM?", "Err:502", "#####"])
def test_an_error_that_was_saved_as_csv_is_no_member(text):
    file = "date,from,to,hours\n2025-03-03,#7,#team!,2\n2025-03-04,{},#7,2\n"
    assert refusal(file.format(text).encode()) == ("error_in_cell", 3)
    assert report(file.format("#8").encode()).accounts == 3


def test_a_formula_without_a_saved_value_is_named():
    file = xlsx(Data=with_cell(3, "=1+1"))
    for each in (
        file,
        xlsx(Data=with_cell(1, "=B2")),
        rewritten(file, SHEET, "<v />", ""),
        rewritten(file, SHEET, "<v />", "<v>0</v>"),
        ods(Data=with_cell(3, TableCell(formula="of:=1+1"))),
    ):
        assert refusal(each) == ("formula_without_value", 3)
    assert report(rewritten(file, SHEET, "<v />", "<v>5</v>")).periods.volume == [7]


@pytest.mark.parametrize("header", [["name", "balance"], ["name", "left"], ["name", "left", "age"]])
def test_balances_that_are_formulas_without_saved_values(header):
    file = xlsx(Data=[header, *[[name, "=1+1", 30][: len(header)] for name in "abc"]])
    assert refusal(io.BytesIO(file), calibrate) == ("formula_without_value", 2)


@pytest.mark.parametrize("broken", ["#N/A", "=1+1"])
def test_broken_cells_that_are_not_needed_do_no_harm(broken):
    rows = [[*HEADER, "Phone"], [*SIT, broken], [None] * 3 + [broken] * 2]
    answer = report(xlsx(Data=[*rows, ["Total", None, None, broken]]))
    assert (answer.transfers, answer.periods.volume) == (1, [2])


def test_a_merged_name_or_date_holds_for_each_of_its_rows():
    rest = [["c", 3], [DAY, "c", "a", 1]]
    clean = report(xlsx(Data=[HEADER, SIT, [DAY, "a", *rest[0]], rest[1]]))
    rows = [["Our co-op"], HEADER, SIT, [None, None, *rest[0]], rest[1]]
    assert report(xlsx_with(rows, merged=["A1:D1", "A3:A4", "B3:B4"])) == clean
    shifted = [[], *([None, *row] for row in rows)]
    assert report(xlsx_with(shifted, merged=["B4:B5", "C4:C5"])) == clean

    date = TableCell(valuetype="date", datevalue=str(DAY), numberrowsspanned=2)
    payer = TableCell(valuetype="string", stringvalue="a", numberrowsspanned=2)
    covered = [CoveredTableCell(numbercolumnsrepeated=2), *rest[0]]
    assert (
        report(ods(Empty=[], Data=[[], HEADER, [date, payer, "b", 2], covered, rest[1]])) == clean
    )


def test_rows_that_are_merged_whole_count_once():
    file = xlsx_with([HEADER, SIT, [], SIT], merged=[f"{c}2:{c}3" for c in "ABCD"])
    assert report(file).periods.volume == [4]


@pytest.mark.parametrize("cells", ["D2:D3", "B3:C3"])
def test_a_merged_amount_or_a_name_across_both_parties_is_refused(cells):
    assert refusal(xlsx_with([HEADER, SIT, SIT], merged=[cells])) == ("merged_cell", 3)


@pytest.mark.parametrize("code", ["h:mm", "hh:mm:ss", "[h]:mm", 'h"h"mm', "[$-409]h:mm;@"])
def test_a_time_keeps_its_sign_and_its_days(code):
    rows = [HEADER, *([DAY, "a", "b", hours / 24] for hours in (2, 25.5, -1.5))]
    answer = report(xlsx_with(rows, formats={"D": code}))
    assert answer.periods.volume == [29]
    assert [each.code for each in answer.notices] == ["negative_amounts", "who_pays"]


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
def test_a_date_that_shows_only_its_time_stays_a_date(epoch):
    rows = with_cell(0, datetime.datetime(2025, 3, 11, 9, 30))
    file = xlsx_with(rows, formats={"A": "h:mm"}, epoch=epoch)
    assert report(file).periods.start == ["2025-03-03", "2025-03-10"]


@pytest.mark.parametrize(
    ("saved", "hours"),
    [("PT25H30M00S", 25.5), ("P1DT2H", 26), ("PT90M", 1.5), ("-PT01H30M00S", 1.5), ("PT0.0S", 0)],
)
def test_a_duration_of_ods(saved, hours):
    answer = report(ods(Data=with_cell(3, TableCell(valuetype="time", timevalue=saved))))
    assert answer.periods.volume == [2 + hours]
    assert ("negative_amounts" in [each.code for each in answer.notices]) == ("-" in saved)


@pytest.mark.parametrize("first", [4000_0000_0000_0001, 9999_0000_0000_0001, 10**18 + 1])
def test_long_account_numbers_stay_apart(first):
    file = xlsx(Data=[HEADER, [DAY, 701, 702, 1], [DAY, 703, 704, 1]])
    for n in range(4):
        file = rewritten(file, SHEET, f"<v>{701 + n}</v>", f"<v>{first + n}</v>")
    rows = [HEADER, [DAY, first, first + 1, 1], [DAY, first + 2, first + 3, 1]]
    assert report(file).accounts == report(ods(Data=rows)).accounts == 4


@pytest.mark.parametrize("written", [int, float, str])
def test_account_numbers_that_the_spreadsheet_has_rounded_are_refused(written):
    a, b, c = (written(4123_4567_8901_2300 + 10 * n) for n in range(3))
    file = xlsx(Data=[HEADER, [DAY, a, b, 1], [DAY, b, c, 1]])
    assert refusal(file) == ("account_number_rounded", 2)


def test_a_workbook_with_a_damaged_part_is_refused():
    file = rewritten(xlsx(Data=[HEADER, SIT]), SHEET, "Hours", "Hours")
    assert refusal(file.replace(b"Hours", b"Hourz"))[0] == "other_zip_archive"
