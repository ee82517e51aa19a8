"""Where a file keeps its balances: the separator, the header and the columns."""

import csv
import re
import reprlib
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scriplab.calibration.amounts import is_amount
from scriplab.calibration.text import spellings_of
from scriplab.errors import InvalidInputError, UnreadableFileError

SAMPLE_LINES = 200
# The comma comes last because it also marks decimals. The last of all never occurs: one column.
ONE_COLUMN = "\x1f"
_SEPARATORS = ("\t", ";", "|", ",", ONE_COLUMN)
_MOST_COLUMNS, _MOST_TITLE_ROWS = 1000, 30
_BALANCE = re.compile(r"balances?|bal|saldo|solde|guthaben|kontostand")
_ACCOUNTS = re.compile(r"((n|no|num|number)(of)?)?accounts|accounts?count")
_ACCOUNTS_IF_ALONE = re.compile(r"counts?|frequency|users|members|n")
_NO_VALUE = re.compile(r"|na|nan|null|none|unknown")
_NOT_MONEY = re.compile(
    r"(account|user|member|customer|row)?(id|no|number)|account|user|index|phone|year"
)


class Layout(NamedTuple):
    separator: str
    header: list[str]  # empty if there is none
    rows_to_skip: int
    width: int
    balance: int
    accounts: int | None  # the column of counts, in a histogram


class _Table(NamedTuple):
    separator: str
    header: list[str]
    rows_to_skip: int
    data: list[list[str]]
    width: int


def rows_of(lines: Iterable[str], separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def is_blank(row: list[str]) -> bool:
    return not "".join(row).strip()


def find_layout(sample: list[str], column: str | None) -> Layout:
    """`sample` is the file's first lines."""
    declared = sample and re.fullmatch(r'"?sep=([^\n"])"?\s*', sample[0], re.IGNORECASE)
    separators = [declared[1]] if declared else _SEPARATORS
    tables = [table for each in separators if (table := _split(sample, each, column))]
    if not tables:
        raise UnreadableFileError(
            "There are no numbers at the start of the file. Send a CSV file with a column of "
            "balances, one row per account."
        )
    # A header of the data's own width settles whether "12,5" is one number or two.
    table = max(
        tables, key=lambda t: (len(t.header) == t.width, any(map(_names_balance, t.header)))
    )
    width = len(table.header) if len(table.header) > 1 else table.width
    numeric = [index for index in range(width) if _is_numeric(table.data, index)]
    counts = _accounts_column(table, numeric)
    balance = _balance_column(table, width, [i for i in numeric if i != counts], column)
    if balance == counts:
        counts = None
    if counts is not None:
        _check_that_it_counts(table, balance, counts)
    if balance < len(table.header) and _NO_VALUE.fullmatch(_key(table.header[balance])):
        # That is no header, but a first account whose balance is missing.
        return Layout(table.separator, [], table.rows_to_skip - 1, width, balance, counts)
    return Layout(table.separator, table.header, table.rows_to_skip, width, balance, counts)


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


def _names_balance(heading: str) -> bool:
    return bool(_BALANCE.fullmatch(_key(heading)))


def _is_asked_for(heading: str, column: str | None) -> bool:
    return column is not None and _key(heading) in {_key(s) for s in spellings_of(column)} - {""}


def _is_numeric(data: list[list[str]], index: int) -> bool:
    cells = [row[index] for row in data[:40] if index < len(row)]
    return 2 * sum(map(is_amount, cells)) >= max(1, len(data[:40]))


def _split(sample: list[str], separator: str, column: str | None) -> _Table | None:
    """The sample as a table with this separator, if that gives one with numbers."""
    try:
        rows = [row[:_MOST_COLUMNS] for row in rows_of(sample, separator, strict=False)]
    except csv.Error:
        return None
    filled = [(index, row) for index, row in enumerate(rows) if not is_blank(row)]
    if not filled:
        return None
    [(width, _)] = Counter(len(row) for _, row in reversed(filled)).most_common(1)
    if width == 1 and separator != ONE_COLUMN:
        return None
    first = _first_data_row([row for _, row in filled], column)
    if first is None:
        return None
    last_skipped, header = filled[first - 1] if first else (-1, [])
    return _Table(separator, header, last_skipped + 1, [row for _, row in filled[first:]], width)


def _first_data_row(rows: list[list[str]], column: str | None) -> int | None:
    has_number = [any(map(is_amount, row)) for row in rows[:_MOST_TITLE_ROWS]]
    if not any(has_number):
        return None
    names_it = [
        not has_number[n] and any(_names_balance(c) or _is_asked_for(c, column) for c in row)
        for n, row in enumerate(rows[: len(has_number)])
    ]
    # A title may hold a number, and a first row may lack one. A heading that we know settles both.
    for n in range(len(has_number) - 1):
        is_title = len(rows[n + 1]) > len(rows[n]) == 1 and not has_number[n + 1]
        if names_it[n] and not names_it[n + 1] and not is_title:
            return n + 1
    return has_number.index(True)


def _accounts_column(table: _Table, numeric: list[int]) -> int | None:
    for index, heading in enumerate(table.header):
        # Names under that heading are one account each. Blanks are counts that went missing.
        if index not in numeric and not is_blank(
            [c for row in table.data for c in row[index:][:1]]
        ):
            continue
        key = _key(heading)
        if _ACCOUNTS.fullmatch(key) or (table.width == 2 and _ACCOUNTS_IF_ALONE.fullmatch(key)):
            return index
    return None


def _balance_column(table: _Table, width: int, numeric: list[int], column: str | None) -> int:
    headings = dict(enumerate(table.header)) if len(table.header) == width else {}
    if column is not None:
        choices = [[index for index, name in headings.items() if _is_asked_for(name, column)]]
        choices.append([index for index in range(width) if column.strip() == str(index + 1)])
    else:
        choices = [
            [index for index, name in headings.items() if _names_balance(name)],
            [index for index in numeric if "balance" in _key(headings.get(index, ""))],
        ]
        if len(numeric) == 1 and not _NOT_MONEY.fullmatch(_key(headings.get(numeric[0], ""))):
            choices.append(numeric)
    found = next(filter(None, choices), [])
    if len(found) == 1:
        return found[0]

    candidates = [
        f"{index + 1} ({reprlib.repr(headings[index])})" if headings else str(index + 1)
        for index in (found or numeric or range(width))[:20]
    ]
    advice = (
        " A histogram needs the header balance,accounts. One column of decimal commas needs the "
        "header balance."
    )
    raise InvalidInputError(
        "It is not clear which column holds the balances. Set column to the heading or number of "
        f"one of these: {', '.join(candidates)}.{advice * (width == 2 and not headings)}",
        ("column",),
    )


def _check_that_it_counts(table: _Table, balance: int, counts: int) -> None:
    rows = [row for row in table.data if len(row) > max(balance, counts)]
    balances, numbers = ({row[index] for row in rows} for index in (balance, counts))
    if len(rows) >= 10 and len(balances) < len(rows) == len(numbers):
        raise UnreadableFileError(
            f"The heading {table.header[counts]!r} makes this a histogram, but balances repeat and "
            "that column never does, so it may hold account numbers. If so, rename it to 'id'. "
            "If not, give each balance one row."
        )
