"""A column of dates as seconds since 1970, in UTC where a zone is given.

Whether 03/04/2024 is in March or in April may show only in the last row. So the column is read in
every order, for as long as each makes sense of it.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.notice import Notice
from scriplab.files.broken_cells import about_a_broken_cell
from scriplab.files.column import Column
from scriplab.files.date_forms import ORDERS, DateForm, DateOrder, Span, date_form
from scriplab.files.growing import Rivals
from scriplab.files.notices import Say
from scriplab.files.shapes import Shapes, Whole, shape_of, shapes_of

DAY = 86400
_FIRST_YEAR = 1899  # Dates run from 1900 to 2200, and this table a year beyond.
_FIRST_DAYS = (
    np.arange(f"{_FIRST_YEAR}-01", "2202-01", dtype="M8[M]").astype("M8[D]").astype(np.int64)
)
_LAST_SHORT_YEAR = 68  # as in POSIX, 69 is 1969
_ENOUGH_TO_JUDGE = 20
_LARGEST_OFFSET = 14 * 60  # minutes


class DateColumn:
    def __init__(self, given: DateOrder | None) -> None:
        self._given = given
        self._seconds = Rivals[DateOrder]([given] if given else [*ORDERS])
        self._failures: list[tuple[int, str]] = []
        self._example: tuple[int, str] | None = None  # of a date that does not show its order
        # By whether the shape shows its order: the dates with a day of up to 12, and the others.
        self._days = np.zeros((2, 2), np.int64)

    def add(self, cells: Column, rows: Ints, is_wanted: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Returns the cells that are a date in no order. Those, and the unwanted, are not added."""
        shapes = shapes_of(cells)
        readings = _in_each_order(shapes, self._seconds.ways)
        is_bad: NDArray[np.bool_] = np.zeros(len(rows), bool)
        if all(np.isnan(each).any() for each in readings.values()):
            is_bad[:] = np.isnan([*_in_each_order(shapes, ORDERS).values()]).all(axis=0)
        if (is_kept := is_wanted & ~is_bad).all():
            self._keep(readings, shapes, cells, rows)
        elif is_kept.any():
            kept = cells.only(is_kept)
            readings = {order: each[is_kept] for order, each in readings.items()}
            self._keep(readings, shapes_of(kept), kept, rows[is_kept])
        return is_bad

    def _keep(
        self, readings: dict[DateOrder, Floats], shapes: Shapes, cells: Column, rows: Ints
    ) -> None:
        readings = {order: readings[order] for order in ORDERS if order in readings}
        for order, seconds in [*readings.items()]:
            if np.isnan(seconds).any():
                first = int(np.isnan(seconds).argmax())
                self._failures.append((int(rows[first]), cells[first]))
                del readings[order]
        if not readings:
            raise UnreadableFileError(self._why_unreadable())
        self._seconds.add(readings)
        is_open = shapes.by_cell([_has_an_open_order(each) for each in shapes.distinct], bool)
        if is_open.any() and not self._example:
            self._example = int(rows[is_open.argmax()]), cells[int(is_open.argmax())]
        if self._days[0, 0] or self._days[1, 1]:
            return  # No swap can show any more.
        days = (next(iter(readings.values())) // DAY).astype("M8[D]")
        is_late = (days - days.astype("M8[M]")).astype(np.int64) >= 12
        self._days += np.bincount(2 * ~is_open + is_late, minlength=4).reshape(2, 2)

    def seconds(self) -> Floats:
        """Once the whole file is read."""
        (open_early, open_late), (shown_early, shown_late) = self._days
        if min(open_late, shown_early) >= _ENOUGH_TO_JUDGE and open_early == shown_late == 0:
            raise UnreadableFileError(Say.dates_half_swapped())
        taken = self._seconds.taken()
        readings = {order: taken[order] for order in ORDERS if order in taken}
        # 13/05/24 could be of 2013, but then the days would scatter the rows over decades.
        if "year-first" in readings and len(readings) > 1:
            spans = {order: np.ptp(each) for order, each in readings.items()}
            if spans["year-first"] > 2 * min(spans.values()):
                del readings["year-first"]
        first, *others = readings.values()
        if self._example and not all(np.array_equal(first, other) for other in others):
            row, text = self._example
            raise InvalidInputError(
                Say.which_date_order(row=row, text=text, orders=list(readings)), ("date_order",)
            )
        return first

    def _why_unreadable(self) -> Notice:
        """It blames the row that stopped the order which got furthest."""
        *earlier, (row, text) = sorted(self._failures)
        # Year first fails on most files at once, and explains nothing.
        rivals = [(r, t) for r, t in earlier if r != row]
        if not rivals:
            return Say.other_date_order(row=row, text=text, order=self._given)
        other_row, other_text = rivals[-1]
        return Say.mixed_date_orders(row=row, text=text, other_row=other_row, other_text=other_text)


def about_a_bad_date(row: int, text: str) -> Notice:
    if not text.strip():
        return Say.date_missing(row=row)
    return about_a_broken_cell(row, text) or Say.not_a_date(row=row, text=text)


def _in_each_order(shapes: Shapes, orders: Iterable[DateOrder]) -> dict[DateOrder, Floats]:
    forms = {order: tuple(date_form(each, order) for each in shapes.distinct) for order in orders}
    by_forms = {each: _with_zeros(_seconds(shapes, each), shapes) for each in set(forms.values())}
    return {order: by_forms[each] for order, each in forms.items()}


def is_date(text: str) -> bool:
    shapes = shape_of(text)
    forms = {date_form(shapes.distinct[0], order) for order in ORDERS} - {None}
    return any(not np.isnan(_seconds(shapes, [form])[0]) for form in forms)


def are_placeholders(seconds: Floats) -> NDArray[np.bool_]:
    """What programs write for no date: 1970-01-01 in any time zone, or 1900-01-01."""
    return (np.abs(seconds) <= DAY) | (seconds <= DAY * int(_FIRST_DAYS[12] + 1))


def _with_zeros(seconds: Floats, shapes: Shapes) -> Floats:
    """0 and 0000-00-00 are the start of Unix time."""
    if not np.isnan(seconds).any():
        return seconds
    is_numeric = [bool(re.fullmatch(r"\s*1[1:/. -]*", shape)) for shape in shapes.distinct]
    return np.where(shapes.by_cell(is_numeric, bool) & (shapes.digits == 0), 0.0, seconds)


def _has_an_open_order(shape: str) -> bool:
    return date_form(shape, "day-first") != date_form(shape, "month-first")


def _seconds(shapes: Shapes, by_shape: Sequence[DateForm | None]) -> Floats:
    """NaN for a cell that is no date."""
    forms = [form or DateForm(month=Span()) for form in by_shape]

    def spread(values: Sequence[float], dtype: Any) -> Whole:
        """By cell, or one for all, which is much quicker to divide by."""
        is_uniform = len(set(values)) == 1
        return np.array(values[:1], dtype) if is_uniform else shapes.by_cell(values, dtype)

    def each(field: str) -> Whole:
        return spread([getattr(form, field) for form in forms], np.float64)

    def number(field: str, dtype: type = np.int64) -> Whole:
        spans = zip(*(getattr(form, field) for form in forms), strict=True)
        below, size, plus = (spread(values, shapes.digits.dtype) for values in spans)
        if size.max() > 1:
            ahead = shapes.digits // below
            plus = plus + ahead - ahead // size * size
        return plus.astype(dtype)

    year, month, day, hour, minute, second = map(number, DateForm._fields[:6])
    is_short = spread([form.year.size == 100 for form in forms], bool)
    year = year + is_short * np.where(year <= _LAST_SHORT_YEAR, 2000, 1900)
    months = (12 * (year - _FIRST_YEAR) + month - 1).clip(0, len(_FIRST_DAYS) - 2)
    first, following = _FIRST_DAYS[months], _FIRST_DAYS[months + 1]
    half = each("half")
    is_valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    is_valid = is_valid & (hour <= 24) & (minute < 60) & (second <= 60)

    hour = np.where((half < 0) | (hour > 12), hour, hour % 12 + 12 * half)
    offset = 60 * number("zone_hour") + number("zone_minute")
    is_valid, zone = is_valid & (offset <= _LARGEST_OFFSET), each("east") * offset
    seconds = DAY * (first + day - 1) + 3600 * hour + 60 * (minute - zone) + second
    seconds = seconds + each("zero") + number("ticks", np.float64) * each("tick")
    is_valid = is_valid & (seconds >= DAY * _FIRST_DAYS[12]) & (seconds < DAY * _FIRST_DAYS[-12])
    # A spreadsheet's fraction of a day is not exact, and a millisecond is fine enough.
    return np.broadcast_to(np.where(is_valid, seconds.round(3), np.nan), len(shapes.digits))
