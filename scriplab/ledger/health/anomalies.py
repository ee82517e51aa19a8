"""Signs that the balances which a ledger gives are not those that its users had."""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.notice import Notice
from scriplab.ledger.health.extremes import extremes_of
from scriplab.ledger.health.huge_payments import about_huge_payments
from scriplab.ledger.health.issuers import TOLERATED_OVERDRAWN, Suspects, suspects_in
from scriplab.ledger.health.members import Totals
from scriplab.ledger.health.outsized import Outsized, outsized_in, without
from scriplab.ledger.health.repeats import about_repeats
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book

_FEWEST_AT_A_FLOOR, _SHARE_AT_A_FLOOR = 20, 0.25  # accounts


class Anomalies(NamedTuple):
    suspects: Suspects
    obstacles: list[Notice]  # why nothing can be estimated, and the mend
    warnings: list[Notice]
    unused: float  # of the opening balance and the credit limit: what no account ever spent
    outsized: Outsized | None
    overdrawn: Ints  # the accounts whose balances cannot be right
    is_direction_open: bool  # whether every balance may have the wrong sign

    @property
    def is_limit_kept(self) -> bool:
        return all(each.code != Say.limit_not_kept.code for each in self.obstacles)

    @property
    def knows_balances(self) -> bool:
        """Members who owe more than they may spoil the estimates, but not the counts."""
        harmless = Say.limit_not_kept.code, Say.issuer_or_member.code
        return all(each.code in harmless for each in self.obstacles)


def anomalies_of(book: Book, totals: Totals) -> Anomalies:
    lowest, highest = extremes_of(book)
    allowed = book.opening_balance + book.credit_limit
    debts = np.where(book.is_one_user, -lowest - allowed, 0)
    debts[debts <= book.slack] = 0

    has_a_limit = math.isfinite(allowed)
    suspects = suspects_in(book, totals, debts if has_a_limit else -lowest.clip(max=0), highest)
    obstacles = [*suspects.obstacles]
    warnings = [*about_huge_payments(book), *about_repeats(book), *suspects.warnings]
    if is_open := bool(book.open_headings) and not _shows_who_pays(book, totals, debts, highest):
        warnings.insert(0, Say.who_pays(payer=book.open_headings[0], payee=book.open_headings[1]))
    if not has_a_limit:
        return Anomalies(
            suspects, obstacles, obstacles + warnings, 0, None, suspects.accounts, is_open
        )
    if overdrafts := _about_overdrafts(book, debts, highest, suspects):
        (warnings if overdrafts.code == Say.few_overdrawn.code else obstacles).append(overdrafts)
    in_debt = np.flatnonzero(debts)
    left = allowed + lowest[book.is_one_user]
    obstacles = obstacles or _about_a_floor(book, left)
    unused = max(0.0, float(left.min(initial=allowed)))
    outsized = outsized_in(without(book, in_debt), allowed + highest)
    return Anomalies(suspects, obstacles, obstacles + warnings, unused, outsized, in_debt, is_open)


def _shows_who_pays(book: Book, totals: Totals, debts: Floats, highest: Floats) -> bool:
    """Issuers pay out, or the limit is kept as the file was read and would not be the other way."""
    gives, gets = (each[book.is_issuer].sum() for each in (totals.other_out, totals.other_in))
    too_rich = book.is_one_user & (highest > book.opening_balance + book.credit_limit + book.slack)
    tolerated = TOLERATED_OVERDRAWN * book.is_one_user.sum()
    return bool(gives > gets or np.count_nonzero(debts) <= tolerated < too_rich.sum())


def _about_overdrafts(
    book: Book, debts: Floats, highest: Floats, suspects: Suspects
) -> Notice | None:
    """`debts` is how far each account was ever past the limit."""
    if not (others := np.delete(debts, suspects.accounts)).any():
        return None
    debts, users = debts.copy(), int(book.is_one_user.sum()) - len(suspects.likely)
    debts[suspects.likely] = 0
    counts = {"overdrawn": np.count_nonzero(debts), "accounts": users}
    allowed, tolerated = book.opening_balance + book.credit_limit, TOLERATED_OVERDRAWN * users
    if np.count_nonzero(others) <= tolerated:
        return Say.few_overdrawn(account=book.names[debts.argmax()], most=debts.max(), **counts)
    # One mistyped amount must not set what is suggested for everyone.
    most = np.sort(others)[-min(len(others), 1 + int(tolerated))]
    usual = others[others <= 2 * most].max()
    if np.count_nonzero(book.is_one_user & (highest > allowed + book.slack)) <= tolerated / 5:
        return Say.payers_look_swapped(usual=usual, most=debts.max(), **counts)
    if allowed:
        return Say.limit_not_kept(most=debts.max() + book.credit_limit, **counts)
    beyond = np.count_nonzero(debts > usual)
    rest = Say.all_but_the_deepest(accounts=beyond) if beyond else None
    return Say.many_overdrawn(needed=usual, rest=rest, most=debts.max(), **counts)


def _about_a_floor(book: Book, left: Floats) -> list[Notice]:
    """`left` is the least that each user had to spend. Many with the same have met a limit."""
    if len(left) < _FEWEST_AT_A_FLOOR or book.typical_payment is None:
        return []
    floor = float(np.quantile(left, TOLERATED_OVERDRAWN, method="lower"))
    there = np.count_nonzero(np.abs(left - floor) < book.typical_payment - book.slack)
    is_brief = book.is_payment.sum() < 10 * len(left)
    is_crowded = there >= max(_FEWEST_AT_A_FLOOR, _SHARE_AT_A_FLOOR * len(left))
    if is_brief or not is_crowded or floor < book.typical_payment - book.slack:
        return []
    allowed = book.opening_balance + book.credit_limit
    return [
        Say.real_limit_is_higher(
            stopping=there, accounts=len(left), left=floor, together=allowed - floor
        )
    ]
