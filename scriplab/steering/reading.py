"""Steer from a CSV file or a workbook, with one row for each period."""

import datetime
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import numpy as np
from pydantic import ValidationError

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError, LimitError, UnreadableFileError
from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import Notice
from scriplab.core.problem import field_problems, notice_in
from scriplab.core.schema import require_type
from scriplab.files.amounts import Mark, read_amounts
from scriplab.files.column import Column
from scriplab.files.count_headings import length_named_by, names_a_percentage
from scriplab.files.dates import DAY, DateColumn, about_a_bad_date
from scriplab.files.decimal_mark import NumberKind, Readings
from scriplab.files.headings import headings_of
from scriplab.files.rows import RowRules, data_rows
from scriplab.files.table import SAMPLE_LINES, first_lines
from scriplab.files.text import Readable, blocks_of
from scriplab.steering.columns import NEEDED, find_columns
from scriplab.steering.notices import Say
from scriplab.steering.request import SteeringOptions, SteeringRequest
from scriplab.steering.result import Steering
from scriplab.steering.steer import steer

_NOT_GIVEN = re.compile(r"|[-–—?]|n/?a|nan|null|none", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:[^\W\d]{1,8}\.? ?)?#?([0-9]{1,4})(?:\.0)?")
_ISO_WEEK = re.compile(r"([0-9]{4})[- /]?k?w([0-9]{1,2})", re.IGNORECASE)
_ISO_MONTH = re.compile(r"([0-9]{4})[-/](0?[1-9]|1[0-2])")
_UNIX_EPOCH = datetime.date(1970, 1, 1)


def steer_from_file(
    file: Readable, options: SteeringOptions | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Steering:
    """As `steer`, from a file that is open in binary. Its columns are found by their headings."""
    options = options or SteeringOptions()
    require_type(options, SteeringOptions)
    said: list[Notice] = []
    choose = partial(_only_counts_among, options=options)
    sample, blocks = first_lines(blocks_of(file, options.sheet, limits, choose))
    table, places = find_columns(sample, options, said)
    rules = RowRules(places["requests"], partial(limits.enforce, Say.too_many_counted_periods))
    rows = [each for batch in data_rows(blocks, table, rules, said) for each in batch.each()]
    cells = {name: [row[place].strip() for _, row in rows] for name, place in places.items()}
    numbers, labels = np.array([number for number, _ in rows], np.int64), cells.pop("start", None)
    headings = {name: headings_of(table).get(place, name) for name, place in places.items()}
    columns: dict[str, Any] = _numbers(cells, numbers, headings, options, table.separator, said)
    is_counted = ~np.isnan([columns[name] for name in NEEDED]).all(axis=0)
    if not is_counted.any():
        raise UnreadableFileError(Say.only_a_header(row_of="period"))
    columns = {
        name: np.where(np.isnan(v), np.array(None), v)[is_counted] for name, v in columns.items()
    }
    if labels:
        columns |= _times([*np.array(labels, object)[is_counted]], numbers[is_counted], options)
    periods = [
        {name: value for name, value in zip(columns, row, strict=True) if value is not None}
        for row in zip(*columns.values(), strict=True)
    ]
    period = options.period or length_named_by(headings.get("start", ""))
    with _blaming_a_row(numbers[is_counted], headings):
        asked = {"periods": periods, "policy": options.policy, "period": period}
        found = steer(SteeringRequest.model_validate(asked), limits=limits)
    return found.model_copy(update={"notices": [*found.notices, *said]})


def _only_counts_among(sheets: dict[str, list[str]], options: SteeringOptions) -> str | None:
    found = []
    for name, sample in sheets.items():
        with suppress(InvalidInputError):
            find_columns(sample[:SAMPLE_LINES], options, [])
            found.append(name)
    return found[0] if len(found) == 1 else None


def _numbers(
    cells: dict[str, list[str]],
    rows: Ints,
    headings: dict[str, str],
    options: SteeringOptions,
    separator: str,
    said: list[Notice],
) -> dict[str, Floats]:
    """NaN where a cell is empty. A percentage becomes a share."""
    readings, read = Readings(options.decimal), dict[str, dict[Mark, Floats]]()
    for name, texts in cells.items():
        is_given = np.array([not _NOT_GIVEN.fullmatch(text) for text in texts], bool)
        plain = [
            text.rstrip("% \u00a0\u202f") if ok else "0"
            for text, ok in zip(texts, is_given, strict=True)
        ]
        is_percent = np.array([text.endswith("%") for text in texts]) | names_a_percentage(
            headings[name]
        )
        complaint = partial(_about_a_cell, heading=headings[name])
        by_mark = readings.read(Column.of(plain), rows, NumberKind(read_amounts, complaint))
        read[name] = {
            mark: np.where(is_given, amounts.as_floats(2 * is_percent), np.nan)
            for mark, amounts in by_mark.items()
        }
    mark = readings.choose(separator, said)
    return {name: by_mark[mark] for name, by_mark in read.items()}


def _about_a_cell(row: int, text: str, heading: str) -> Notice:
    return Say.count_not_a_number(row=row, text=text, heading=heading)


def _times(labels: list[str], rows: Ints, options: SteeringOptions) -> dict[str, list[Any]]:
    if all(numbered := [_NUMBERED.fullmatch(each) for each in labels]):
        return {"number": [int(each[1]) for each in numbered if each]}
    days = [*map(_first_day_of, labels)]
    if all(days):
        return {"start": days}
    dates = DateColumn(options.date_order)
    if (is_bad := dates.add(Column.of(labels), rows, np.ones(len(rows), bool))).any():
        first = int(is_bad.argmax())
        cause = about_a_bad_date(int(rows[first]), labels[first])
        raise InvalidInputError(Say.start_unreadable(cause=cause), ("start_column",))
    return {"start": [_UNIX_EPOCH + datetime.timedelta(each // DAY) for each in dates.seconds()]}


def _first_day_of(label: str) -> datetime.date | None:
    with suppress(ValueError):
        if week := _ISO_WEEK.fullmatch(label):
            return datetime.date.fromisocalendar(int(week[1]), int(week[2]), 1)
        if month := _ISO_MONTH.fullmatch(label):
            return datetime.date(int(month[1]), int(month[2]), 1)
    return None


@contextmanager
def _blaming_a_row(rows: Ints, headings: dict[str, str]) -> Iterator[None]:
    """A file has rows and headings, where a request has places and fields."""
    try:
        yield
    except LimitError:
        raise
    except (ValidationError, InvalidInputError) as error:
        if isinstance(error, ValidationError):
            first = error.errors()[0]
            field, problem = first["loc"], notice_in(field_problems([first])[0])
        else:
            field, problem = error.field, error.notice
        if len(field) == 3:
            name = "start" if field[2] == "number" else str(field[2])
            row = rows[int(field[1])]
            problem = Say.in_a_row(row=row, heading=headings.get(name, name), problem=problem)
        raise UnreadableFileError(problem) from None
