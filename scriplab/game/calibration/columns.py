"""Which column of a file holds the balances, and which the counts of a histogram."""

import re
from functools import partial
from typing import NamedTuple

from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.notice import Notice
from scriplab.files.amounts import is_amount
from scriplab.files.count_headings import refuse_counts
from scriplab.files.headings import (
    columns_called,
    headings_of,
    is_asked_for,
    key_of,
    listed,
    names_identifier,
)
from scriplab.files.roles import (
    columns_for,
    mentions_balance,
    names_accounts,
    names_balance,
    names_some_count,
)
from scriplab.files.states import Sieve, flags_in
from scriplab.files.table import (
    Expected,
    Table,
    find_table,
    is_blank,
    mostly,
    refuse_unsaved_formulas,
    rows_above,
)
from scriplab.files.workbook_converter.marks import MERGED, UNSAVED_FORMULA
from scriplab.game.calibration.not_a_ledger import check_for_transfers
from scriplab.game.calibration.notices import Say

_AMOUNT_LIKE = re.compile(r"\W*[0-9][0-9.,:' ]*\D*|[A-Za-z]{1,3} [0-9.,]+")
_LONG_NUMBER = re.compile(r"\+?[0-9]{9,}")
_BROKEN_VALUE = re.compile(r"[-?]|n/?a|nan|null|none|unknown|#\S+|[0-9].*", re.IGNORECASE)
_GONE = re.compile(
    "deleted|erased|removed|closed|archived|merged|left|former|terminated|expired|inactive|"
    "deactivated|disabled|suspended|blocked|banned|pending|draft|cancell?ed|gel[oö]e?scht|inaktiv|"
    "(supprim|ferm|d[eé]sactiv)[eé]e?|inacti(f|v[oa])|(eliminad|borrad|cerrad)[oa]|baja|verwijderd"
)
_is_quantity = partial(is_amount, hours=True)


class Columns(NamedTuple):
    table: Table
    balance: int
    accounts: int | None  # the column of counts, in a histogram
    warnings: list[Notice]


def find_columns(sample: list[str], column: str | None) -> Columns:
    """`sample` is the file's first lines, and `column` the user's word for the balances."""

    def is_heading(cell: str) -> bool:
        return names_balance(cell) or is_asked_for(cell, column)

    try:
        table = find_table(sample, Expected(is_heading, is_amount, "account"))
    except UnreadableFileError:  # A time bank's file may have no plain number at all.
        table = find_table(sample, Expected(is_heading, _is_quantity, "account"))
    refuse_counts(table.header)
    warnings = check_for_transfers(table, column)
    numeric = [index for index in range(table.width) if mostly(is_amount, table, index)]
    # Hours and minutes are a time of day, unless nothing else can be the balance.
    numeric += [
        index
        for index in range(table.width)
        if index not in numeric
        and (not numeric or mentions_balance(headings_of(table).get(index, "")))
        and mostly(_is_quantity, table, index)
    ]
    if column is None and not any(map(names_balance, table.header)) and _has_formulas(table):
        refuse_unsaved_formulas(sample)  # They may be the balances.
    counts = _accounts_column(table, numeric)
    balance = _balance_column(table, [index for index in numeric if index != counts], column)
    if balance == counts:
        counts = None
    _check_histogram_or_not(table, numeric, balance, counts)
    warnings += [] if column else _doubts_about_the_column(table, balance, counts)
    heading = headings_of(table).get(balance, "balance")
    is_named = mentions_balance(heading) or is_asked_for(heading, column)
    if not is_named and (not heading.strip() or _looks_like_a_value(heading)):
        # That is no header, but an account whose balance is missing or mistyped.
        table = table._replace(header=[], rows_to_skip=table.rows_to_skip - 1)
    warnings += [
        Say.account_above_header(row=number)
        for number, row in rows_above(sample, table)
        if _looks_like_a_value(row[balance]) and row[balance] not in (MERGED, UNSAVED_FORMULA)
    ]
    return Columns(table, balance, counts, warnings)


def sieves_of(table: Table) -> list[Sieve]:
    """For the accounts that can no longer trade."""
    header = list(headings_of(table).values())
    bare = [re.sub("(?i)^(account|member(ship)?|user)", "", each) for each in header]
    states = [
        Sieve(n, lambda s: bool(_GONE.fullmatch(key_of(s[:40]))))
        for n in columns_for("state", bare)
    ]
    return [*states, *flags_in(header, "void|reversed|refunded")]


def _has_formulas(table: Table) -> bool:
    return any(mostly(UNSAVED_FORMULA.__eq__, table, index) for index in range(table.width))


def _looks_like_a_value(cell: str) -> bool:
    """A number, a mistyped one, or what a spreadsheet writes for a missing one."""
    return bool(_BROKEN_VALUE.fullmatch(cell.strip())) or is_amount(cell)


def _accounts_column(table: Table, numeric: list[int]) -> int | None:
    for index, heading in enumerate(table.header):
        if names_accounts(heading) or (table.usual_cells == 2 and names_some_count(heading)):
            # Names under that heading are one account each. Blanks are counts that went missing.
            cells = [row[index] for row in table.data if index < len(row)]
            if index in numeric or is_blank(cells):
                return index
    return None


def _balance_column(table: Table, numeric: list[int], column: str | None) -> int:
    headings, width = headings_of(table), table.width
    if column is not None:
        choices = [columns_called(column, table)]
    else:
        choices = [
            [index for index, name in headings.items() if names_balance(name)],
            [index for index in numeric if mentions_balance(headings.get(index, ""))],
        ]
        if len(numeric) == 1 and not names_identifier(headings.get(numeric[0], "")):
            choices.append(numeric)
        held = columns_for("amount", list(headings.values()), only_plain=True)
        choices.append([index for index in held if index in numeric and _lists_holders(table)])
    found = next(filter(None, choices), [])
    if len(found) == 1:
        return found[0]

    likely = [index for index in numeric if not names_identifier(headings.get(index, ""))]
    candidates = listed(found or (numeric if likely else range(width)), table)
    hints = [Say.two_columns_need_a_header()] if width == 2 and not headings else []
    question = Say.which_balance_column(columns=candidates, hints=hints)
    if column is not None and not found:
        question = Say.no_such_balance_column(name=column, columns=candidates, hints=hints)
    raise InvalidInputError(question, ("column",))


def _lists_holders(table: Table) -> bool:
    """As an explorer does for a token. Elsewhere a quantity may be anything."""
    return bool({"address", "holderaddress", "holder"} & set(map(key_of, table.header)))


def _doubts_about_the_column(table: Table, balance: int, counts: int | None) -> list[Notice]:
    """A warning if the heading is not plain, and another column could have been meant."""
    if balance >= len(table.header) or names_balance(table.header[balance]):
        return []
    has_rival = any(
        index not in {balance, counts}
        and not names_identifier(heading)
        and not cell.rstrip().endswith("%")
        and _AMOUNT_LIKE.fullmatch(cell[:100])
        for index, (heading, cell) in enumerate(zip(table.header, table.data[0], strict=False))
    )
    return [Say.balance_column_guessed(heading=table.header[balance])] if has_rival else []


def _check_histogram_or_not(
    table: Table, numeric: list[int], balance: int, counts: int | None
) -> None:
    """Refuse a file whose heading says one thing, and whose numbers say the other."""
    for other in numeric:
        heading = table.header[other] if other < len(table.header) else ""
        if other == balance or not heading or names_identifier(heading):
            continue
        rows = [row for row in table.data if len(row) > max(balance, other)]
        balances, numbers = ([row[index] for row in rows] for index in (balance, other))
        never_repeats = len(set(balances)) == len(rows)
        if other == counts and not never_repeats and len(set(numbers)) == len(rows) >= 10:
            raise UnreadableFileError(Say.not_a_histogram(heading=heading))
        may_count = table.usual_cells == 2 or names_some_count(heading)
        is_serial = numbers == sorted(set(numbers), key=lambda number: (len(number), number))
        # No histogram counts that many accounts at every balance.
        is_an_id = is_serial or all(_LONG_NUMBER.fullmatch(number.strip()) for number in numbers)
        if counts is None and may_count and never_repeats and len(rows) >= 4 and not is_an_id:
            raise UnreadableFileError(Say.may_be_a_histogram(heading=heading))
