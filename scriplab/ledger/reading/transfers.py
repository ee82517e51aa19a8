"""Read a ledger into arrays. Every row is counted, reported or refused."""

from functools import partial
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.limits import Limits
from scriplab.core.notice import Notice
from scriplab.files.amounts import Mark, read_counts
from scriplab.files.broken_cells import has_a_value, is_broken
from scriplab.files.column import Column
from scriplab.files.dates import DateColumn, about_a_bad_date
from scriplab.files.decimal_mark import NumberKind, OneCurrency, Readings
from scriplab.files.growing import Growing, Rivals
from scriplab.files.names import Codes, Names
from scriplab.files.own_unit import read_under
from scriplab.files.rows import RowRules, Rows, data_rows
from scriplab.files.shapes import shapes_of
from scriplab.files.states import States, counted
from scriplab.files.table import first_lines
from scriplab.files.text import Readable, blocks_of
from scriplab.ledger.reading.bad_rows import BadRows, about_a_cell_without_a_value, nameless
from scriplab.ledger.reading.columns import Columns, find_columns, only_ledger_among
from scriplab.ledger.reading.exports import is_undone
from scriplab.ledger.reading.hours import Hours
from scriplab.ledger.reading.notices import Say
from scriplab.ledger.reading.options import BLANK, LedgerOptions

_LARGEST_AMOUNT = 1e60
_AT_ONCE = 2**16


class Transfers(NamedTuple):
    """In order of time. Accounts are numbered in alphabetical order."""

    times: Floats  # in seconds since 1970
    payers: Codes
    payees: Codes
    amounts: Floats  # none is negative
    rows: Codes


def _about_an_amount(row: int, text: str) -> Notice:
    return (
        Say.amount_not_a_number(row=row, text=text) if text.strip() else Say.amount_missing(row=row)
    )


class Reading(NamedTuple):
    transfers: Transfers
    names: Names
    rows_in_file: int  # with those that do not count
    bad_rows: int  # that were left out
    is_in_hours: bool
    open_headings: list[str]


def read_transfers(
    file: Readable, options: LedgerOptions, limits: Limits, warnings: list[Notice]
) -> Reading:
    def choose_a_sheet(sheets: dict[str, list[str]]) -> str | None:
        if (sheet := only_ledger_among(sheets, options)) is not None:
            warnings.append(Say.sheet_chosen(sheet=sheet))
        return sheet

    sample, blocks = first_lines(blocks_of(file, options.sheet, limits, choose_a_sheet))
    columns = find_columns(sample, options, warnings)
    reader = _Reader(columns, options, limits)

    def may_be_a_total(row: list[str]) -> bool:
        return not all(
            has_a_value(row[each]) for each in (columns.date, columns.payer, columns.payee)
        )

    count, check_count = 0, partial(limits.enforce, Say.too_many_transfers)

    def on_bad_row(row: int, problem: Notice) -> None:
        nonlocal count
        count += 1
        check_count(count)
        reader.bad.add(row, problem)

    rules = RowRules(columns.amount, check_count, may_be_a_total, on_bad_row)
    for rows in data_rows(blocks, columns.table, rules, warnings):
        reader.add(rows)
        count += len(rows.numbers)
    reader.bad.settle(skip=options.skip_bad_rows, warnings=warnings)
    is_in_hours = reader.hours.are_the_unit
    unclear = columns.open_headings * is_in_hours
    return Reading(
        reader.finish(warnings), reader.names, count, reader.bad.count, is_in_hours, unclear
    )


class _Reader:
    def __init__(self, columns: Columns, options: LedgerOptions, limits: Limits) -> None:
        self.names, self.bad, self.hours = Names(), BadRows(), Hours(columns.amount_heading)
        self._kind = NumberKind(partial(read_under, columns.amount_heading), _about_an_amount)
        self._may_be_blank = any(
            BLANK in map(str.strip, name.split(",")) for name in options.issuer
        )
        self._columns, self._limits, self._decimals = columns, limits, options.token_decimals
        self._dates, self._readings = DateColumn(options.date_order), Readings(options.decimal)
        self._amounts = Rivals[Mark]([*self._readings.marks])
        self._payers, self._payees, self._rows = (Growing(np.int32) for _ in range(3))
        self._currency, self._token = OneCurrency(), ""
        self._spill = list[Notice]()
        self._states = States(columns.sieves)

    def add(self, batch: Rows) -> None:
        at = self._columns
        batch = self._states.sift(
            batch if at.state is None else self._with_a_state(batch, at.state)
        )
        rows, cells = self._with_dates_read(batch) if len(batch.numbers) else batch
        if not len(rows):
            return
        if at.token is not None:
            self._check_token(cells[at.token], rows)
        if at.spills_into is not None and not self._spill:
            self._spill = _spill_in(cells[at.amount], cells[at.spills_into], rows)
        readings = self._readings.read(cells[at.amount], rows, self._kind)
        either = next(iter(readings.values()))
        self._currency.check(either, rows)
        self.hours.add(either, cells[at.amount], rows)
        shift: Ints | int = self._decimals or 0
        if self._decimals is None and at.token_decimals is not None:
            shift = _token_decimals(cells[at.token_decimals], rows)
            if all(((each.as_floats() % 1 > 0) & (shift > 0)).any() for each in readings.values()):
                raise InvalidInputError(Say.amounts_are_not_raw(), ("token_decimals",))
        self._amounts.add({mark: each.as_floats(shift) for mark, each in readings.items()})
        self._payers.add(self.names.numbers_of(cells[at.payer], rows))
        self._payees.add(self.names.numbers_of(cells[at.payee], rows))
        self._rows.add(rows)
        self._limits.enforce(Say.too_many_accounts, len(self.names.spellings))

    def _with_dates_read(self, batch: Rows) -> Rows:
        """Without the bad rows, each of which is noted for its first fault."""
        at, (rows, cells) = self._columns, batch
        faults = [(self._kind.unreadable(shapes_of(cells[at.amount])), at.amount, self._kind.about)]
        faults += [
            (
                nameless(cells[party], may_be_blank=self._may_be_blank),
                party,
                about_a_cell_without_a_value,
            )
            for party in (at.payer, at.payee)
        ]
        is_sound = ~np.any([is_bad for is_bad, _, _ in faults], axis=0)
        faults.insert(
            0, (self._dates.add(cells[at.date], rows, is_sound), at.date, about_a_bad_date)
        )
        is_good = np.ones(len(rows), bool)
        for is_bad, column, about in faults:
            self.bad.add_all(is_bad & is_good, cells[column], rows, about)
            is_good &= ~is_bad
        return batch if is_good.all() else batch.only(is_good)

    def _with_a_state(self, batch: Rows, column: int) -> Rows:
        states, which = batch.columns[column].distinct()
        if not (is_bad := np.array([*map(is_broken, states)])[which]).any():
            return batch
        self.bad.add_all(is_bad, batch.columns[column], batch.numbers, about_a_cell_without_a_value)
        return batch.only(~is_bad)

    def _check_token(self, cells: Column, rows: Ints) -> None:
        tokens, which = cells.distinct()
        for place, token in enumerate(tokens):
            if self._columns.export.lists_coins_too and not token.strip():
                raise UnreadableFileError(Say.coin_among_tokens(row=rows[which == place][0]))
            self._token = self._token or token.strip()
            if token.strip() and token.strip().casefold() != self._token.casefold():
                raise UnreadableFileError(
                    Say.mixed_tokens(
                        row=rows[which == place][0], token=token, other_token=self._token
                    )
                )

    def finish(self, warnings: list[Notice]) -> Transfers:
        warnings += self._spill + self.hours.doubts()
        warnings += self._currency.about_sizes() + self._states.about_the_void()
        if any(map(is_undone, self._states.void)):
            warnings.append(Say.undone_rows_left_out())
        if len(self._states.kept) > 1:
            warnings.append(Say.several_states(states=counted(self._states.kept)))
        if not self._rows:
            raise UnreadableFileError(Say.no_transfers(causes=warnings))
        mark = self._readings.choose(self._columns.table.separator, warnings)
        times, ranks = self._dates.seconds(), self.names.alphabetize()
        order = _order_of(times)
        times = times[order]
        amounts, rows = self._amounts.taken()[mark][order], self._rows.taken()[order]
        payers, payees = (ranks[each.taken()[order]] for each in (self._payers, self._payees))
        if (is_absurd := (amounts > _LARGEST_AMOUNT) | (amounts < -_LARGEST_AMOUNT)).any():
            row = rows[is_absurd].min()
            raise UnreadableFileError(Say.amount_too_large(row=row))
        if (is_back := amounts < 0).any():
            if is_back.mean() > 0.5:
                raise UnreadableFileError(Say.mostly_negative())
            payers[is_back], payees[is_back] = payees[is_back], payers[is_back]
            warnings.append(Say.negative_amounts(amounts=is_back.sum(), row=rows[is_back].min()))
        return Transfers(times, payers, payees, np.abs(amounts, out=amounts), rows)


def _spill_in(amounts: Column, notes: Column, rows: Ints) -> list[Notice]:
    """An unquoted 1,5 puts its decimals in the next cell."""
    lengths = notes.ends - notes.starts
    short = np.flatnonzero((lengths > 0) & (lengths <= 2))
    first_bytes = np.frombuffer(notes.data, np.uint8)[notes.starts[short]]
    return [
        Say.decimals_in_the_note(row=rows[place], amount=amounts[place], note=notes[place])
        for place in short[np.isin(first_bytes, list(b"0123456789"))][:1]
    ]


def _order_of(times: Floats) -> Codes:
    """A stable order. Sorting each millisecond with its place is much quicker than `argsort`."""
    count, first = len(times), times.min()
    if (times.max() - first + 1) * 1000 * count >= 2**62:
        return np.argsort(times, kind="stable").astype(np.int32)
    keys = np.empty(count, np.int64)
    for start in range(0, count, _AT_ONCE):
        part = times[start : start + _AT_ONCE]
        ticks = np.rint((part - first) * 1000).astype(np.int64)
        keys[start : start + _AT_ONCE] = ticks * count + np.arange(start, start + len(part))
    keys.sort()
    return np.remainder(keys, count, out=keys).astype(np.int32)


def _token_decimals(cells: Column, rows: Ints) -> Ints:
    decimals = read_counts(shapes_of(cells), "point")
    if (is_wrong := ~decimals.is_readable | (decimals.digits > 40)).any():
        raise InvalidInputError(
            Say.bad_token_decimals(row=rows[is_wrong.argmax()]), ("token_decimals",)
        )
    return decimals.digits
