"""Which column of a file holds each count."""

from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.notice import Notice
from scriplab.files.amounts import is_amount
from scriplab.files.count_headings import COLUMNS, headed_for, names_a_count
from scriplab.files.headings import columns_called, headings_of, is_asked_for, listed
from scriplab.files.roles import columns_for
from scriplab.files.table import Expected, Table, find_table
from scriplab.steering.notices import Say
from scriplab.steering.request import PeriodCounts, SteeringOptions

NONE = "none"
_MEANINGS = {
    "mean_balance": "the mean balance of an active user",
    "requests": "all the requests that were made",
    "could_not_pay": "the requests that were refused for want of credit",
    "found_nobody": "the requests that could be paid and found no server",
    "users": "the active users",
    "volunteers": "the users who were willing to serve",
    "mean_price": "the usual price",
    "credit_limit": "the credit limit",
    "start": "the date or number of the period",
}
NEEDED = [name for name, field in PeriodCounts.model_fields.items() if field.is_required()]


def find_columns(
    sample: list[str], options: SteeringOptions, said: list[Notice]
) -> tuple[Table, dict[str, int]]:
    wanted = {name: getattr(options, f"{name}_column") for name in COLUMNS}

    def is_heading(cell: str) -> bool:
        return names_a_count(cell) or any(is_asked_for(cell, each) for each in wanted.values())

    table = find_table(sample, Expected(is_heading, lambda c: is_amount(c.strip(" %")), "period"))
    header, found = list(headings_of(table).values()), dict[str, int]()
    for name, heading in wanted.items():
        if heading is not None and (heading != NONE or name in NEEDED):
            if len(called := columns_called(heading, table)) != 1:
                choices, option = listed(range(table.width), table), f"{name}_column"
                question = Say.no_such_column(name=heading, columns=choices, option=option)
                raise InvalidInputError(question, (option,))
            if called[0] in found.values():
                raise InvalidInputError(Say.column_used_twice(), (f"{name}_column",))
            found[name] = called[0]
    unclear: dict[str, list[int]] = {}
    for name in (name for name in COLUMNS if wanted[name] is None):
        free = ["" if place in found.values() else each for place, each in enumerate(header)]
        places, is_plain = headed_for(name, free)
        if len(places) == 1 or (places and name == "start"):
            found[name] = places[0]
            column = listed(places, table)[0]
            if not is_plain and name == "volunteers":
                said.append(Say.volunteers_guessed(column=column))
            elif not is_plain and name != "start":
                said.append(Say.heading_taken_as(column=column, **_about(name)))
        elif places or name in NEEDED:
            unclear[name] = places
    spare = [place for place in range(table.width) if place not in found.values()]
    for name, places in unclear.items():
        _refuse_other_files(header, found)
        question = Say.which_column(columns=listed(places or spare, table), **_about(name))
        if not (places or spare):
            raise UnreadableFileError(Say.count_missing(meaning=_MEANINGS[name], name=name))
        raise InvalidInputError(question, (f"{name}_column",))
    said += [Say.columns_not_read(columns=listed(spare, table))] if spare else []
    return table, found


def _about(name: str) -> dict[str, str]:
    return {"meaning": _MEANINGS[name], "option": f"{name}_column"}


def _refuse_other_files(header: list[str], found: dict[str, int]) -> None:
    if found.keys() & {"requests", "could_not_pay", "found_nobody"}:
        return
    if columns_for("payer", header) and columns_for("payee", header):
        raise UnreadableFileError(Say.transfers_for_counts())
    if "mean_balance" in found and not headed_for("mean_balance", header)[1] and len(header) < 4:
        raise UnreadableFileError(Say.balances_for_counts())
