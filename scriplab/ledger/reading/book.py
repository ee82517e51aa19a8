"""A ledger's transfers, with what each account is: a user, an issuer, or many users in one."""

import difflib
import math
import re
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.notice import Notice
from scriplab.files.dates import DAY, are_placeholders
from scriplab.files.names import Names
from scriplab.files.text import looks_garbled
from scriplab.ledger.reading.former_members import pooled_accounts
from scriplab.ledger.reading.merging import merge_accounts
from scriplab.ledger.reading.notices import Say
from scriplab.ledger.reading.options import BLANK, LedgerOptions
from scriplab.ledger.reading.transfers import Reading, Transfers

Flags = NDArray[np.bool_]

_ZERO_ADDRESS = "0x" + "0" * 40
_YEAR = 365 * DAY
_ROUNDED_NUMBER = re.compile(r"[0-9]([.,][0-9]+)?[Ee]\+[0-9]+")
_KEPT_DIGITS, _TELLING_ZEROS = 15, 3
_SUSPECT = re.compile(r"[0-9][0-9.,]*[Ee]\+|[1-9][0-9]{15}")
_PLACEHOLDER = re.compile(
    r"[-–—?.*_/ ]+|\W*(unknown|n/a|tb[acd]|someone|somebody|not sure|don.?t know|x{3,})\W*",
    re.IGNORECASE,
)
_MOST_PLACEHOLDERS, _FEWEST_TO_MEET = 10, 3


class Book(NamedTuple):
    transfers: Transfers
    names: list[str]
    is_issuer: Flags  # by account
    is_one_user: Flags  # by account
    joined: Floats  # by account, the time of its first transfer
    is_payment: Flags  # by transfer: whether it moves something from one user to another
    opening_balance: float
    credit_limit: float  # infinite if there is none
    typical_payment: float | None
    rows_in_file: int  # with those that do not count
    bad_rows: int  # that were left out
    is_in_hours: bool
    no_issuers: list[int]  # the accounts that are said to be none
    suggested_merges: list[str]
    placeholders: Ints  # the accounts with a mark such as ? for a name
    open_headings: list[str]  # the payer's and the payee's, if they leave open who pays

    @property
    def slack(self) -> float:
        """Balances are sums of floats, so any two closer than this are equal."""
        return 1e-7 * (self.typical_payment or self.opening_balance)

    def with_issuers(self, accounts: Ints) -> "Book":
        """As if these had been named too. The typical payment stays."""
        is_issuer = self.is_issuer.copy()
        is_issuer[accounts] = True
        is_theirs = is_issuer[self.transfers.payers] | is_issuer[self.transfers.payees]
        return self._replace(
            is_issuer=is_issuer,
            is_one_user=self.is_one_user & ~is_issuer,
            is_payment=self.is_payment & ~is_theirs,
        )

    def issued(self, part: slice = slice(None)) -> Floats:
        """What each transfer that involves an issuer adds to the users' money."""
        _, payers, payees, amounts, _ = self.transfers
        signs = self.is_issuer[payers[part]].astype(np.int8) - self.is_issuer[payees[part]]
        issued: Floats = amounts[part][signs != 0] * signs[signs != 0]
        return issued


def book_of(reading: Reading, options: LedgerOptions, warnings: list[Notice]) -> Book:
    transfers, names = reading.transfers, reading.names
    suggested_merges = merge_accounts(transfers, names, options.merge, warnings)
    spellings = names.spellings
    is_issuer = np.zeros(len(spellings), bool)
    no_issuers = _accounts_in(options, "not_issuer", names)
    if (zero := names.find(_ZERO_ADDRESS)) is not None:
        is_issuer[zero] = True
    is_issuer[_accounts_in(options, "issuer", names)] = True
    if both := [spellings[account] for account in no_issuers if is_issuer[account]]:
        raise InvalidInputError(Say.issuer_and_not(name=both[0]), ("not_issuer",))
    _check_names(transfers, names, is_issuer)
    pooled = pooled_accounts(names)
    is_one_user = ~is_issuer
    is_one_user[pooled] = False
    warnings += [Say.former_members_pooled(name=spellings[n]) for n in pooled if not is_issuer[n]]
    is_unknown = np.array([bool(_PLACEHOLDER.fullmatch(name)) for name in spellings]) & ~is_issuer
    is_unknown[no_issuers] = False
    placeholders = np.flatnonzero(is_unknown)
    warnings += [
        Say.name_is_a_placeholder(row=_first_row(transfers, account), name=spellings[account])
        for account in placeholders[:_MOST_PLACEHOLDERS]
    ]
    if names.other_case:
        one, other = names.other_case
        warnings.append(Say.names_differ_in_case(one=one, other=other))
    if garbled := next(filter(looks_garbled, spellings), None):
        warnings.append(Say.names_garbled(name=garbled))

    times, payers, payees, amounts, rows = transfers
    openings = _date_the_openings(transfers, warnings)
    joined = np.full(len(spellings), np.inf)
    np.minimum.at(joined, payers, times)
    np.minimum.at(joined, payees, times)
    moves = (payers != payees) & (amounts > 0)
    if not moves.all():
        warnings.append(
            Say.transfers_move_nothing(transfers=(~moves).sum(), row=rows[~moves].min())
        )
    is_payment = moves & ~is_issuer[payers] & ~is_issuer[payees]
    is_payment[:openings] = False
    warnings += _about_the_parties(transfers, is_payment, spellings)
    paid = amounts[is_payment]
    typical = (
        float(np.quantile(paid, 0.5, method="lower", overwrite_input=True)) if len(paid) else None
    )
    return Book(
        transfers,
        [name or BLANK for name in spellings],
        is_issuer,
        is_one_user,
        joined,
        is_payment,
        options.opening_balance,
        math.inf if options.credit_limit == "none" else options.credit_limit,
        typical,
        reading.rows_in_file,
        reading.bad_rows,
        reading.is_in_hours,
        no_issuers,
        suggested_merges,
        placeholders,
        reading.open_headings,
    )


def _about_the_parties(transfers: Transfers, is_payment: Flags, names: list[str]) -> list[Notice]:
    pays, is_paid = np.zeros((2, len(names)), bool)
    pays[transfers.payers[is_payment]] = is_paid[transfers.payees[is_payment]] = True
    if (pays & is_paid).any() or min(pays.sum(), is_paid.sum()) < _FEWEST_TO_MEET:
        return []
    return [Say.parties_never_meet(payer=names[pays.argmax()], payee=names[is_paid.argmax()])]


def _date_the_openings(transfers: Transfers, warnings: list[Notice]) -> int:
    """Rows without a real date move to the first one. Returns how many they are."""
    times = transfers.times
    count = int(np.searchsorted(times, DAY, "right"))
    if not 0 < count < len(times) or times[count] < _YEAR:
        return 0
    if not are_placeholders(times[:count]).all():
        return 0
    warnings.append(Say.undated_rows_open(rows=count, row=transfers.rows[:count].min()))
    times[:count] = times[count]
    return count


def _accounts_in(options: LedgerOptions, option: str, names: Names) -> list[int]:
    def find(name: str) -> int | None:
        return names.find("" if name.strip() == BLANK else name)

    found = []
    for name in getattr(options, option):
        parts = [find(name)] if find(name) is not None else list(map(find, name.split(",")))
        if None in parts:
            near = difflib.get_close_matches(name, names.spellings[:5000], n=1)
            raise InvalidInputError(
                Say.misspelt_issuer(name=name, nearest=near[0])
                if near
                else Say.unknown_issuer(name=name),
                (option,),
            )
        found += parts
    return [number for number in found if number is not None]


def _first_row(transfers: Transfers, account: int) -> int:
    is_in = (transfers.payers == account) | (transfers.payees == account)
    return int(transfers.rows[is_in].min())


def _check_names(transfers: Transfers, names: Names, is_issuer: Flags) -> None:
    first_row = partial(_first_row, transfers)
    if (blank := names.find("")) is not None and not is_issuer[blank]:
        raise InvalidInputError(Say.party_missing(row=first_row(blank)), ("issuer",))
    long = []
    for account, name in enumerate(names.spellings):
        if not _SUSPECT.match(name):
            continue
        if _ROUNDED_NUMBER.fullmatch(name):
            raise UnreadableFileError(Say.account_number_rounded(row=first_row(account), name=name))
        if name.isdecimal():
            long.append(account)
    # A spreadsheet keeps 15 digits, and writes zeros for the rest.
    tails = "".join(names.spellings[account][_KEPT_DIGITS:] for account in long)
    if len(tails) >= _TELLING_ZEROS and not tails.strip("0"):
        row, name = first_row(long[0]), names.spellings[long[0]]
        raise UnreadableFileError(Say.account_number_rounded(row=row, name=name))
