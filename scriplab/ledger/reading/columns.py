"""Which columns of a ledger hold the date, the payer, the payee and the amount."""

import re
from functools import partial
from typing import Any, NamedTuple

from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.notice import Notice
from scriplab.files.amounts import is_amount, names_a_time
from scriplab.files.count_headings import refuse_counts
from scriplab.files.dates import is_date
from scriplab.files.headings import (
    columns_called,
    headings_of,
    is_asked_for,
    listed,
    names_identifier,
)
from scriplab.files.roles import (
    columns_for,
    counterparts,
    is_only_a_direction,
    mentions_balance,
    mentions_help,
    names_a_detail_of_a_member,
    names_balance,
    names_hours,
    names_part_of_a_transfer,
    paired,
)
from scriplab.files.states import Sieve, flags_in
from scriplab.files.table import SAMPLE_LINES, Expected, Table, find_table, mostly, rows_above
from scriplab.ledger.reading.exports import Export, export_of
from scriplab.ledger.reading.notices import Say
from scriplab.ledger.reading.options import LedgerOptions

_MEANINGS = {
    "payer": "who pays (the one who was helped or served)",
    "payee": "who is paid (the one who helped or served)",
    "date": "the date",
    "amount": "the amount",
}
_is_quantity = partial(is_amount, hours=True)
_UNIX_TIME = re.compile(r"1[0-9]{9}([0-9]{3}|\.[0-9]+)?")
_CLOCK = re.compile(r"(?=.*[:hap])\d\d?([:.h]\d\d){0,2} ?(h|[ap]\.?m\.?)? *", re.IGNORECASE)


class Columns(NamedTuple):
    table: Table
    payer: int
    payee: int
    date: int
    amount: int
    state: int | None
    token: int | None
    token_decimals: int | None
    spills_into: int | None  # a column of notes that a decimal comma would push digits into
    export: Export
    open_headings: list[str]  # the payer's and the payee's, if they may say which way the work went

    @property
    def sieves(self) -> list[Sieve]:
        flags = [*flags_in(list(headings_of(self.table).values()), "closed|archived|active|abled")]
        if self.state is None:
            return flags
        return [self.export.sieve(self.state, _cells_in(self.table, self.state)), *flags]

    @property
    def amount_heading(self) -> str:
        return headings_of(self.table).get(self.amount, "")


def find_columns(sample: list[str], options: LedgerOptions, warnings: list[Notice]) -> Columns:
    """`sample` is the file's first lines."""
    wanted = {role: getattr(options, f"{role}_column") for role in _MEANINGS}

    def is_heading(cell: str) -> bool:
        is_wanted = any(is_asked_for(cell, each) for each in wanted.values())
        return is_wanted or names_part_of_a_transfer(cell)

    table = find_table(sample, Expected(is_heading, _is_quantity, "transfer"))
    header = list(headings_of(table).values())
    refuse_counts(header)
    _refuse_balances(table, header, are_parties_given=bool(wanted["payer"] and wanted["payee"]))
    found = {role: _named(role, name, table) for role, name in wanted.items() if name is not None}
    warnings += _about_numbers(found, wanted, table)
    found |= _parties_of_a_time_bank(table, found, warnings)
    for role in (role for role in _MEANINGS if role not in found):
        free = [index for index in range(table.width) if index not in found.values()]
        fitting = [index for index in free if _could_hold(role, table, index)]
        named = [index for index in _headed_for(role, table, found) if index in free]
        if named and role == "date" and named[0] not in fitting and fitting:
            named = []  # such as "Time", over a column of hours
        if role in ("payer", "payee"):
            taken = {*columns_for("amount", header), *columns_for("note", header)}
            amounts = [index for index in free if _could_hold("amount", table, index)]
            if len(amounts) == 1 and "amount" not in found:
                taken |= {*amounts}
            fitting = [index for index in fitting if index not in taken]
            named = named or _sharing_names(fitting, found, table)
            if (alike := _named_alike(role, named, fitting, found, table)) != named:
                named = alike
                about = {"column": listed(alike, table)[0], "meaning": _MEANINGS[role]}
                warnings.append(Say.counterpart_chosen(**about))
        elif role == "amount" and len(fitting) == 1 and _has_times_in_words(table, fitting[0]):
            named = named or fitting
        choices = named or fitting
        about = {"meaning": _MEANINGS[role], "option": f"{role}_column"}
        # Who pays whom cannot be told from the names.
        if len(choices) != 1 or not (named or role in ("date", "amount")):
            raise InvalidInputError(
                Say.which_column(columns=listed(choices or free, table), **about),
                (f"{role}_column",),
            )
        found[role] = choices[0]
        if not named:
            warnings.append(Say.column_guessed(column=listed(choices, table)[0], **about))
    if len(set(found.values())) < len(found):
        raise InvalidInputError(Say.column_used_twice())
    if wanted["amount"] is None and set(columns_for("minutes", header)) - {found["amount"]}:
        raise InvalidInputError(Say.minutes_beside_amount(), ("amount_column",))
    if table.header and is_date(table.header[found["date"]]):
        # That is no header, but a transfer whose amount is missing or mistyped.
        table = table._replace(header=[], rows_to_skip=table.rows_to_skip - 1)
    warnings += [
        Say.transfer_above_header(row=number)
        for number, row in rows_above(sample, table)
        if is_date(row[found["date"]]) and _is_quantity(row[found["amount"]])
    ]
    others: dict[str, Any] = {
        role: next((each for each in columns_for(role, header) if each not in found.values()), None)
        for role in ("state", "token", "token_decimals")
    }
    export = export_of(header)
    if export.is_in_tokens:
        others["token_decimals"] = None
    after = found["amount"] + 1
    may_spill = table.separator == "," and after in columns_for("note", header)
    parties = [headings_of(table).get(found[role], "") for role in ("payer", "payee")]
    is_open = not (wanted["payer"] or wanted["payee"]) and all(map(is_only_a_direction, parties))
    return Columns(
        table,
        **found,
        **others,
        spills_into=after if may_spill else None,
        export=export,
        open_headings=parties * (is_open and not export.headings),
    )


def only_ledger_among(sheets: dict[str, list[str]], options: LedgerOptions) -> str | None:
    """The sheet whose first lines show transfers, if all others plainly hold something else."""

    def may_be_one(sample: list[str]) -> bool:
        try:
            find_columns(sample[:SAMPLE_LINES], options, [])
        except InvalidInputError as error:
            return not isinstance(error, UnreadableFileError)
        return True

    found = [name for name, sample in sheets.items() if may_be_one(sample)]
    return found[0] if len(found) == 1 else None


def _parties_of_a_time_bank(
    table: Table, found: dict[str, int], warnings: list[Notice]
) -> dict[str, int]:
    """What is given and received there is an hour's work, so the money goes the other way."""
    header = list(headings_of(table).values())
    givers, takers = columns_for("giver", header), columns_for("taker", header)
    if len(givers) != 1 or len(takers) != 1:
        return {}
    given = {role: found[role] for role in ("payer", "payee") if role in found}
    for pair in (
        {"payer": takers[0], "payee": givers[0]},
        {"payer": givers[0], "payee": takers[0]},
    ):
        if given and given.items() <= pair.items():
            return pair
    is_about_help = any(mentions_help(header[index]) for index in (*givers, *takers))
    is_in_hours = any(
        names_hours(text) or _has_times_in_words(table, index) for index, text in enumerate(header)
    )
    if given or columns_for("payer", header) or not (is_about_help or is_in_hours):
        return {}
    warnings.append(Say.receiver_pays(column=listed(takers, table)[0]))
    return {"payer": takers[0], "payee": givers[0]}


def _about_numbers(found: dict[str, int], wanted: dict[str, Any], table: Table) -> list[Notice]:
    """A number points elsewhere once the columns have moved, so its heading is said."""
    return [
        Say.column_by_number(number=index + 1, heading=heading, option=f"{role}_column")
        for role, index in found.items()
        if (heading := headings_of(table).get(index))
        and not is_asked_for(heading, wanted[role])
        and columns_called(heading, table) == [index]
    ]


def _cells_in(table: Table, index: int) -> set[str]:
    return {row[index].strip().casefold() for row in table.data if index < len(row)} - {""}


def _has_times_in_words(table: Table, index: int) -> bool:
    """As "2 hrs", and unlike 19:30 or 19h30, which may be the time of day."""
    return any(
        names_a_time(cell) and _is_quantity(cell) and not _CLOCK.fullmatch(cell)
        for cell in _cells_in(table, index)
    )


def _sharing_names(choices: list[int], found: dict[str, int], table: Table) -> list[int]:
    """Once one party is known, the only column left is the other if it has the same names."""
    known = [_cells_in(table, found[role]) for role in ("payer", "payee") if role in found]
    is_alike = known and len(choices) == 1 and known[0] & _cells_in(table, choices[0])
    return choices if is_alike else []


def _named_alike(
    role: str, named: list[int], fitting: list[int], found: dict[str, int], table: Table
) -> list[int]:
    """A file may give each party by a code and by an id, and both must be taken in one way."""
    if (other := found.get("payee" if role == "payer" else "payer")) is None:
        return named
    names = _cells_in(table, other)
    if any(names & _cells_in(table, index) for index in named):
        return named
    header = list(headings_of(table).values())
    alike = (
        [each for each in counterparts(role, header, other) if each in fitting] if header else []
    )
    sharing = [each for each in fitting if 2 * len(names & _cells_in(table, each)) > len(names)]
    return next((each for each in (alike, named and sharing) if len(each) == 1), named)


def _headed_for(role: str, table: Table, found: dict[str, int]) -> list[int]:
    """A co-op's "From" and "To" may be the hours of a sit, beside its "Parent" and "Sitter"."""
    header = list(headings_of(table).values())
    if role not in ("payer", "payee"):
        return columns_for(role, header)
    header = [text * _could_hold(role, table, index) for index, text in enumerate(header)]
    plain = columns_for("payer", header, only_plain=True)
    plain += columns_for("payee", header, only_plain=True)
    rest = [text * (index not in plain) for index, text in enumerate(header)]
    has_two_pairs = columns_for("payer", rest) and columns_for("payee", rest)
    other = found.get("payee" if role == "payer" else "payer")
    best = paired(role, columns_for(role, header), header, other)
    return sorted({*best, *(columns_for(role, rest) if has_two_pairs else ())})


def _refuse_balances(table: Table, header: list[str], *, are_parties_given: bool) -> None:
    has_balance = any(names_balance(each) or mentions_balance(each) for each in header)
    is_dated = any(_could_hold("date", table, index) for index in range(table.width))
    is_a_list = not is_dated or any(map(names_a_detail_of_a_member, header))
    parties = [role for role in ("payer", "payee") if columns_for(role, header)]
    # By itself, "Family" or "Customer" heads a list of members as often as a ledger.
    has_a_party = (
        are_parties_given
        or len(parties) == 2
        or any(columns_for(role, header, only_plain=True) for role in parties)
        or (parties and columns_for("amount", header) and not is_a_list)
    )
    if table.width < 3 or (not has_a_party and (has_balance or is_a_list)):
        raise UnreadableFileError(Say.rows_are_accounts())
    if table.width < len(_MEANINGS):
        raise UnreadableFileError(Say.three_columns())


def _named(role: str, name: str, table: Table) -> int:
    found = columns_called(name, table)
    if len(found) != 1:
        question = Say.column_name_is_shared if found else Say.no_such_column
        option, columns = f"{role}_column", listed(found or range(table.width), table)
        raise InvalidInputError(question(name=name, option=option, columns=columns), (option,))
    return found[0]


def _could_hold(role: str, table: Table, index: int) -> bool:
    """By what is in the column. A bare number needs a heading, or the length of Unix time."""
    heading = headings_of(table).get(index, "")
    if role == "amount":
        is_other = names_identifier(heading) or names_balance(heading) or mentions_balance(heading)
        return mostly(_is_quantity, table, index) and not is_other
    is_headed = bool(columns_for("date", [heading]))

    def is_a_date(cell: str) -> bool:
        is_unix_time = not table.header and bool(_UNIX_TIME.fullmatch(cell))
        return (is_headed or is_unix_time or not is_amount(cell)) and is_date(cell)

    has_dates = mostly(is_a_date, table, index)
    if role == "date":
        return has_dates
    return not has_dates and not mostly(lambda cell: bool(_CLOCK.fullmatch(cell)), table, index)
