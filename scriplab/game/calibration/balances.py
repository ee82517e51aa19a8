"""Read a file of balances in one pass, in memory that does not grow with its rows."""

from functools import partial
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Ints
from scriplab.core.limits import Limits
from scriplab.core.notice import Notice
from scriplab.files.amounts import read_counts
from scriplab.files.decimal_mark import NumberKind, Readings
from scriplab.files.headings import headings_of
from scriplab.files.own_unit import read_under
from scriplab.files.row_limits import is_a_row_limit
from scriplab.files.rows import RowRules, data_rows
from scriplab.files.states import States
from scriplab.files.table import first_lines
from scriplab.files.text import Readable, blocks_of
from scriplab.game.calibration.columns import find_columns, sieves_of
from scriplab.game.calibration.models import CalibrationOptions, LeftOut
from scriplab.game.calibration.notices import Say
from scriplab.game.calibration.tally import Tally


class Balances(NamedTuple):
    levels: Ints  # each wealth that occurs, rising
    counts: Ints  # the accounts at each
    left_out: LeftOut
    is_cut_off: bool  # whether max_balance left any out
    users_left_out: int  # those with a balance that an ordinary account could have
    warnings: list[Notice]
    obstacle: Notice | None  # why they show nothing about the amount of money


def _about_a_balance(row: int, text: str) -> Notice:
    return (
        Say.balance_not_a_number(row=row, text=text)
        if text.strip()
        else Say.balance_missing(row=row)
    )


_ACCOUNTS = NumberKind(read_counts, lambda row, _: Say.bad_count_of_accounts(row=row))


def read_balances(file: Readable, options: CalibrationOptions, limits: Limits) -> Balances:
    check_count = partial(limits.enforce, Say.too_many_balances)
    sample, blocks = first_lines(blocks_of(file, options.sheet, limits))
    table, balance, counted, warnings = find_columns(sample, options.column)
    readings = Readings(options.decimal)
    tallies = {mark: Tally(options, limits) for mark in readings.marks}
    # By mark, the last balance, for as long as none has risen.
    falling, count = dict.fromkeys(readings.marks if counted is None else (), np.inf), 0
    kind = NumberKind(partial(read_under, headings_of(table).get(balance, "")), _about_a_balance)
    states = States(sieves_of(table))
    for batch in data_rows(blocks, table, RowRules(balance, check_count), warnings):
        count += len(batch.numbers)
        rows, columns = states.sift(batch)
        if not len(rows):
            continue
        balances = readings.read(columns[balance], rows, kind)
        counts = {} if counted is None else readings.read(columns[counted], rows, _ACCOUNTS)
        for mark in readings.marks:
            if mark in falling:
                values = np.append(falling.pop(mark), balances[mark].as_floats())
                if (np.diff(values) <= 0).all():
                    falling[mark] = values[-1]
            tallies[mark].add(
                balances[mark], counts[mark].digits if counts else np.ones_like(rows), rows
            )

    mark = readings.choose(table.separator, warnings)
    tally = tallies[mark]
    tally.check()
    warnings += tally.currency.about_sizes() + states.about_the_void()
    accounts = tally.by_wealth.total()
    limits.enforce(Say.too_many_holders, accounts)
    levels, by_level = np.array(sorted(tally.by_wealth.items()), np.int64).reshape(-1, 2).T
    left_out = LeftOut(accounts=tally.accounts_left_out, balance=float(tally.balance_left_out))
    is_a_top = mark in falling and len(levels) > 1 and is_a_row_limit(count)
    obstacle = tally.without_a_limit() if options.credit_limit == "none" else None
    return Balances(
        levels - levels.min(initial=0),
        by_level,
        left_out,
        tally.accounts_too_rich > 0,
        tally.users_left_out,
        warnings,
        Say.only_the_richest(rows=count) if is_a_top else obstacle,
    )
