"""Signs that the balances which a ledger gives are not those that its users had."""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.notice import Notice
from scriplab.ledger.health.extremes import extremes_of
from scriplab.ledger.health.members import Totals
from scriplab.ledger.health.outsized import Outsized, outsized_in, without
from scriplab.ledger.health.repeats import about_repeats
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book, Flags

_TOLERATED_OVERDRAWN = 0.05  # of the accounts
_ISSUERS_SHARE = 0.15  # of all debt, or of all accounts that it pays first
_FEWEST_GRANTS = 10
_HUGE, _FEW_TYPOS = 5, 3
_FEWEST_AT_A_FLOOR, _SHARE_AT_A_FLOOR = 20, 0.25  # accounts


class Anomalies(NamedTuple):
    suggested_issuers: list[str]
    obstacles: list[Notice]  # why nothing can be estimated, and the mend
    warnings: list[Notice]
    unused: float  # of the opening balance and the credit limit: what no account ever spent
    outsized: Outsized | None
    overdrawn: Ints  # the accounts whose balances cannot be right
    unnamed_issuers: Ints


def anomalies_of(book: Book, totals: Totals) -> Anomalies:
    lowest, highest = extremes_of(book)
    allowed = book.opening_balance + book.credit_limit
    debts = np.where(book.is_one_user, -lowest - allowed, 0)
    debts[debts <= book.slack] = 0
    overdrawn, users = np.count_nonzero(debts), int(book.is_one_user.sum())

    has_a_limit = math.isfinite(allowed)
    suspects, is_sure = _issuers_among(
        book, totals, debts if has_a_limit else -lowest.clip(max=0), highest
    )
    unnamed = suspects if is_sure else suspects[:0]
    suggested = [book.names[account] for account in suspects]
    others = np.delete(debts, suspects)
    obstacles, warnings = [], [*_about_a_huge_payment(book), *about_repeats(book)]
    if is_sure:
        obstacles.append(Say.unnamed_issuer(accounts=suggested))
    elif suggested:
        warnings.append(Say.issuer_or_member(accounts=suggested))
    if not has_a_limit:
        return Anomalies(suggested, obstacles, obstacles + warnings, 0, None, suspects, unnamed)
    if others.any():
        debtors = {"overdrawn": np.count_nonzero(others), "accounts": users, "most": others.max()}
        # One mistyped amount must not set what is suggested for everyone.
        most = np.sort(others)[-min(len(others), 1 + int(_TOLERATED_OVERDRAWN * users))]
        usual = others[others <= 2 * most].max()
        overdrawn_if_swapped = np.count_nonzero(book.is_one_user & (highest > allowed + book.slack))
        is_common = overdrawn - len(suspects) > _TOLERATED_OVERDRAWN * users
        if is_common and overdrawn_if_swapped <= _TOLERATED_OVERDRAWN * users / 5:
            obstacles.append(Say.payers_look_swapped(usual=usual, **debtors))
        elif is_common:
            obstacles.append(Say.many_overdrawn(needed=allowed + usual, **debtors))
        else:
            worst = book.names[int(np.where(debts == others.max())[0][0])]
            warnings.append(Say.few_overdrawn(account=worst, **debtors))
    in_debt = np.flatnonzero(debts)
    left = allowed + lowest[book.is_one_user]
    obstacles = obstacles or _about_a_floor(book, left)
    unused = max(0.0, float(left.min(initial=allowed)))
    outsized = outsized_in(without(book, in_debt), allowed + highest)
    return Anomalies(suggested, obstacles, obstacles + warnings, unused, outsized, in_debt, unnamed)


def _issuers_among(book: Book, totals: Totals, debts: Floats, highest: Floats) -> tuple[Ints, bool]:
    """The accounts that behave like one, and whether any of them is unlike a member."""
    debts = debts * book.is_one_user
    # One careless member is no issuer: it owes far more than a payment or two.
    is_deep = debts > max(_ISSUERS_SHARE * debts.sum(), 10 * (book.typical_payment or 0))
    is_deep &= highest <= book.slack
    may_owe = not math.isfinite(book.credit_limit)
    if may_owe:
        is_deep &= totals.sales == 0
    opens_most = _pays_newcomers(book)
    is_suspect = is_deep | opens_most
    is_suspect[book.no_issuers] = False
    also_earns = totals.sales >= np.maximum(totals.purchases, _FEWEST_GRANTS)
    is_like_a_member = (also_earns | may_owe) & ~opens_most
    return np.flatnonzero(is_suspect), bool((is_suspect & ~is_like_a_member).any())


def _about_a_floor(book: Book, left: Floats) -> list[Notice]:
    """`left` is the least that each user had to spend. Many with the same have met a limit."""
    if len(left) < _FEWEST_AT_A_FLOOR or book.typical_payment is None:
        return []
    floor = float(np.quantile(left, _TOLERATED_OVERDRAWN, method="lower"))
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


def _about_a_huge_payment(book: Book) -> list[Notice]:
    """A lost decimal point, as in 250 for 2.50."""
    paid = np.where(book.is_payment, book.transfers.amounts, 0)
    largest = int(paid.argmax())
    rivals = np.count_nonzero(paid > paid[largest] / _HUGE)
    if rivals > _FEW_TYPOS or book.is_payment.sum() < 100 * rivals or not rivals:
        return []
    return [Say.huge_payment(row=book.transfers.rows[largest], amount=paid[largest], times=_HUGE)]


def _pays_newcomers(book: Book) -> Flags:
    """A treasury that was filled in advance never goes negative, but it opens most accounts."""
    times, payers, payees, _, _ = book.transfers
    joined = book.joined
    opens = np.flatnonzero(book.is_payment & (times == joined[payees]) & (times > joined[payers]))
    opened = np.bincount(payers[opens], minlength=len(joined))
    least = max(_FEWEST_GRANTS, 0.5 * book.is_one_user.sum())
    return book.is_one_user & (opened >= least)
