"""Accounts that may make the money, and why each might.

A member who is taken for an issuer drops out of the findings, so debt alone never makes one.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.notice import Notice
from scriplab.ledger.health.members import Totals
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book, Flags

TOLERATED_OVERDRAWN = 0.05  # of the accounts
_ISSUERS_SHARE = 0.15  # of all debt
_FEWEST_GRANTS = 10
# Bank and Pool are surnames too, so such a word counts only among others of its kind.
_WORD = (
    "the|our|account|time|hours?|common|community|central|bank|pool|fund|pot|club|mint|reserve|"
    "office|system|admin|administration|lets|banque|banco|kasse|caisse|fondo"
)
_GROUPS_NAME = re.compile(
    rf"^(?:(?:{_WORD})(?:[\W_]+|$))+$|\b(?:time ?bank|co-?op(?:erative)?|treasury|issuer|faucet|"
    r"committee|organi[sz]ers?|(?:community|common|social) (?:fund|pot|chest))\b",
    re.IGNORECASE,
)


class Suspects(NamedTuple):
    """Accounts that the options call neither an issuer nor a member."""

    accounts: Ints
    likely: Ints  # The findings leave these out, and count the rest as members.
    obstacles: list[Notice]  # about those whose payments would spoil the estimates
    warnings: list[Notice]


def suspects_in(book: Book, totals: Totals, debts: Floats, highest: Floats) -> Suspects:
    """`debts` is how far each account was ever past the limit, or below 0 if there is none."""
    debts, may_owe = debts * book.is_one_user, not math.isfinite(book.credit_limit)
    earns, opened = totals.sales > 0, _accounts_opened(book)
    # One careless member is no issuer: it owes far more than a payment or two, or the limit.
    much = max(10 * (book.typical_payment or 0), 0 if may_owe else 2 * book.credit_limit)
    is_deep = debts > max(_ISSUERS_SHARE * debts.sum(), much)
    is_deep &= (highest <= book.slack) & ~(earns & may_owe)
    most = max(_FEWEST_GRANTS, 0.5 * book.is_one_user.sum())
    opens_most, partners = book.is_one_user & (opened >= most), _partners_of_groups(book, most)
    is_a_hub = (partners >= most) & ~is_deep & ~opens_most  # such as one that collects fees
    is_suspect = is_deep | opens_most | is_a_hub
    is_suspect[book.no_issuers] = False
    is_named = np.zeros(len(debts), bool)
    for account in np.flatnonzero(is_suspect):
        is_named[account] = bool(_GROUPS_NAME.search(book.names[account]))

    others_owe = np.count_nonzero(debts[~is_suspect]) > TOLERATED_OVERDRAWN * book.is_one_user.sum()
    is_the_source = is_deep & (not (book.credit_limit or others_owe))
    is_the_source &= ~earns | (book.opening_balance == 0)
    is_likely: Flags = (
        is_suspect
        & ~is_a_hub
        & (is_named & opens_most if may_owe else is_named | (opens_most & ~earns) | is_the_source)
    )
    # A dash may stand for the source of the money, but it is no member to ask about.
    is_suspect[book.placeholders] = is_likely[book.placeholders]

    def why(account: int) -> Notice:
        name = book.names[account]
        if is_a_hub[account]:
            return Say.deals_with_most(account=name, members=partners[account])
        if is_named[account] and not is_likely[account]:
            return Say.anyone_may_owe(account=name)
        if not is_likely[account]:
            sums = {"spent": totals.spent[account], "earned": totals.earned[account]}
            return Say.may_be_a_debtor(account=name, **sums)
        if opens_most[account]:
            return Say.pays_newcomers(account=name, members=opened[account])
        say = Say.has_a_groups_name if is_named[account] else Say.is_the_only_source
        return say(account=name)

    def about(is_one: Flags) -> dict[str, object]:
        chosen = np.flatnonzero(is_one).tolist()
        return {"accounts": [book.names[each] for each in chosen], "reasons": [*map(why, chosen)]}

    obstacles = [Say.unnamed_issuer(**about(is_likely))] if is_likely.any() else []
    warnings = list[Notice]()
    if (is_open := is_suspect & ~is_likely).any():
        sells_often = totals.sales >= np.maximum(totals.purchases, _FEWEST_GRANTS)
        is_harmless = (sells_often | may_owe | is_a_hub) & ~opens_most
        said = warnings if is_harmless[is_open].all() else obstacles
        said.append(Say.issuer_or_member(**about(is_open)))
    return Suspects(np.flatnonzero(is_suspect), np.flatnonzero(is_likely), obstacles, warnings)


def _accounts_opened(book: Book) -> Ints:
    """A treasury that was filled in advance never goes negative, but it opens most accounts."""
    times, payers, payees, _, _ = book.transfers
    joined = book.joined
    opens = np.flatnonzero(book.is_payment & (times == joined[payees]) & (times > joined[payers]))
    return np.bincount(payers[opens], minlength=len(joined))


def _partners_of_groups(book: Book, least: float) -> Ints:
    """How many deal with each account that has a group's name and `least` rows or more."""
    _, payers, payees, _, _ = book.transfers
    count = len(book.names)
    rows = np.bincount(payers, minlength=count) + np.bincount(payees, minlength=count)
    partners = np.zeros(count, np.int64)
    for account in np.flatnonzero(book.is_one_user & (rows >= least)):
        if _GROUPS_NAME.search(book.names[account]):
            met = np.union1d(payees[payers == account], payers[payees == account])
            partners[account] = np.count_nonzero(met != account)
    return partners
