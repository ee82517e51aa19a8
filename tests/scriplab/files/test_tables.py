"""A table written in any dialect is read back as it was."""

import csv
import datetime
import io
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from scriplab import InvalidInputError, LimitError, Limits
from scriplab.files.amounts import is_amount, read_amounts
from scriplab.files.cells import cells_of
from scriplab.files.column import Column
from scriplab.files.rows import RowRules, data_rows
from scriplab.files.shapes import shapes_of
from scriplab.files.table import Expected, find_table, first_lines
from scriplab.files.text import blocks_of
from tests.support.workbooks import ods, xlsx

LIMITS = Limits()


def read_back(content, sheet=None, limits=LIMITS):
    sample, blocks = first_lines(blocks_of(io.BytesIO(content), sheet, limits))
    table = find_table(sample, Expected("n".__eq__, is_amount, "row"))
    rules = RowRules(table.header.index("n"), lambda count: None)
    return [row for batch in data_rows(blocks, table, rules, []) for row in batch.each()]


CELLS = st.text('ab é€,;|\t"\n', max_size=6).map(lambda text: f"x{text}")


@given(
    st.lists(st.tuples(CELLS, CELLS), min_size=3, max_size=12),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]),
    st.sampled_from([1] * 9 + [2500]),
)
def test_a_table_in_a_random_dialect(cells, separator, quoting, ending, encoding, copies):
    rows = [[one, str(n), other] for n, (one, other) in enumerate(cells * copies)]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending)
    writer.writerows([["name", "n", "note"], *rows])
    assert read_back(text.getvalue().encode(encoding)) == list(enumerate(rows, 2))


@settings(max_examples=500)
@example(['"a', 'b",1', "c,2"], 1)
@given(
    st.lists(
        st.lists(st.sampled_from(["a", "1", ",", ",", " ", '"', '"é,"', '""']), max_size=4).map(
            "".join
        ),
        min_size=1,
        max_size=8,
    ),
    st.integers(1, 4),
)
def test_cells_are_those_of_the_csv_module_wherever_the_blocks_end(lines, size):
    lines = [f"{line}\n" for line in lines]
    blocks = ["".join(lines[start : start + size]) for start in range(0, len(lines), size)]
    try:
        expected = list(csv.reader(lines, skipinitialspace=True, strict=True))
    except csv.Error:
        with pytest.raises(InvalidInputError, match="quote"):
            list(cells_of(blocks, ","))
    else:
        rows = [row for cells in cells_of(blocks, ",") for row in cells.by_row()]
        assert [row or [""] for row in rows] == [row or [""] for row in expected]


@given(
    st.lists(st.tuples(st.integers(-(10**25), 10**25), st.integers(0, 6)), min_size=1, max_size=9),
    st.sampled_from(
        [("point", ".", ","), ("point", ".", "'"), ("comma", ",", "."), ("comma", ",", " ")]
    ),
    st.sampled_from(["{}", " {} ", "€{}", "{} KES", "'{}"]),
    st.sampled_from(["", ","]),
)
def test_amounts_are_exact(numbers, marks, dress, grouping):
    mark, point, group = marks

    def written(digits, places):
        whole, part = divmod(abs(digits), 10**places)
        text = f"{whole:{grouping}}".replace(",", group) + f"{point}{part:0{places}}" * bool(places)
        return dress.format("-" * (digits < 0) + text)

    amounts = read_amounts(shapes_of(Column.of([written(*each) for each in numbers])), mark)
    values, power = amounts.on_one_scale()
    assert amounts.is_readable.all()
    assert [int(value) * Fraction(10) ** power for value in values] == [
        Fraction(digits, 10**places) for digits, places in numbers
    ]


def test_hours():
    texts = ["1:30", "0:20", "-2:15", "10:00:36", "1h30", "2 hours", "1.5h", "3", "1:75", "1:5"]
    amounts = read_amounts(shapes_of(Column.of(texts)), "point", hours=True)
    assert amounts.is_readable.tolist() == [True] * 8 + [False] * 2
    np.testing.assert_allclose(amounts.as_floats()[:8], [1.5, 1 / 3, -2.25, 10.01, 1.5, 2, 1.5, 3])


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_workbook_keeps_its_values_and_row_numbers(save):
    day, span = datetime.datetime(2024, 3, 4, 5, 6), datetime.timedelta(minutes=90)
    rows = [
        [],
        [],
        [None, "n", "when", "who"],
        [None, 1.234, day, 'Zoë\t"Z"'],
        [None, 0.1 + 0.2, span, 7],
    ]
    assert read_back(save(Empty=[], Data=rows)) == [
        (4, ["", "1.2340", "2024-03-04 05:06:00", 'Zoë\t"Z"']),
        (5, ["", "0.3", "1:30:00", "7"]),
    ]


@pytest.mark.parametrize("save", [xlsx, ods])
def test_one_of_several_sheets_must_be_named(save):
    workbook = save(Old=[["n"], [1]], New=[["n"], [2]])
    for sheet in (None, "Other"):
        with pytest.raises(InvalidInputError, match="one of these: 'Old', 'New'") as raised:
            read_back(workbook, sheet)
        assert raised.value.field == ("sheet",)
    assert read_back(workbook, " new") == read_back(workbook, "2") == [(2, ["2"])]


def test_a_workbook_that_is_too_large_is_refused():
    packed = xlsx(Data=[["n"], *[[1]] * 2000])
    with pytest.raises(LimitError, match=r"unpacked size.*max_workbook_bytes"):
        read_back(packed, limits=Limits(max_workbook_bytes=2 * len(packed)))
    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"], workbook.active["XFD1048576"] = "n", 1
    workbook.save(saved)
    with pytest.raises(LimitError, match="stray cell"):
        read_back(saved.getvalue())


def test_another_archive_is_no_workbook():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("ledger.csv", "n\n1\n")
    with pytest.raises(InvalidInputError, match="Unpack it"):
        read_back(saved.getvalue())
