"""Signs that the balances which a ledger gives are not those that its users had."""

import reprlib
from typing import NamedTuple

import numpy as np

from scriplab.compiled import Floats, compiled
from scriplab.files.dates import DAY
from scriplab.files.names import Codes
from scriplab.ledger.book import Book, Flags
from scriplab.ledger.wording import figure

_TOLERATED_OVERDRAWN = 0.05  # of the accounts
_ISSUERS_SHARE = 0.15  # of all debt, or of all accounts that it pays first
_FEWEST_GRANTS = 10


class Anomalies(NamedTuple):
    suggested_issuers: list[str]
    obstacle: str | None  # why nothing can be estimated, and the mend
    warnings: list[str]


@compiled
def _extremes(
    times: Floats, payers: Codes, payees: Codes, amounts: Floats, lowest: Floats, highest: Floats
) -> None:
    """Of each balance, from 0. Within one moment the order of transfers is not known."""
    balances, start = np.zeros(len(lowest)), 0
    for index in range(len(times)):
        balances[payers[index]] -= amounts[index]
        balances[payees[index]] += amounts[index]
        if index + 1 == len(times) or times[index + 1] > times[index]:
            for each in range(start, index + 1):
                for account in (payers[each], payees[each]):
                    lowest[account] = min(lowest[account], balances[account])
                    highest[account] = max(highest[account], balances[account])
            start = index + 1


def anomalies_of(book: Book) -> Anomalies:
    lowest, highest = np.zeros((2, len(book.names)))
    _extremes(*book.transfers[:4], lowest, highest)
    allowed = book.opening_balance + book.credit_limit
    debts = np.where(book.is_one_user, -lowest - allowed, 0)
    debts[debts <= book.slack] = 0
    overdrawn, users = np.count_nonzero(debts), int(book.is_one_user.sum())

    # One careless member is no issuer: it owes far more than a payment or two.
    is_deep = debts > max(_ISSUERS_SHARE * debts.sum(), 10 * (book.typical_payment or 0))
    suspects = np.flatnonzero((is_deep & (highest <= book.slack)) | _pays_newcomers(book))
    suggested = [book.names[account] for account in suspects]
    others = np.delete(debts, suspects)
    obstacles, warnings = [], _about_repeats(book)
    if suggested:
        obstacles.append(
            f"{' and '.join(map(reprlib.repr, suggested))} seems to make the money, and was "
            "counted as a user. If so, name it as issuer."
        )
    if others.any():
        said = (
            f"{np.count_nonzero(others):,} of {users:,} accounts spend more than they have, by up "
            f"to {figure(others.max())}."
        )
        if overdrawn - len(suspects) > _TOLERATED_OVERDRAWN * users:
            obstacles.append(
                f"{said} Set opening_balance to what members start with, or credit_limit to how "
                f"far they may be overdrawn: together at least {figure(allowed + others.max())}. "
                "If earlier rows are missing, add each balance as a transfer from the issuer."
            )
        else:
            warnings.append(f"{said} Look for a mistyped name, or a missing row.")
    return Anomalies(suggested, " ".join(obstacles) or None, obstacles + warnings)


def _pays_newcomers(book: Book) -> Flags:
    """A treasury that was filled in advance never goes negative, but it opens most accounts."""
    times, payers, payees, _, _ = book.transfers
    joined = book.joined
    opens = np.flatnonzero(book.is_payment & (times == joined[payees]) & (times > joined[payers]))
    opened = np.bincount(payers[opens], minlength=len(joined))
    least = max(_FEWEST_GRANTS, 0.5 * book.is_one_user.sum())
    return book.is_one_user & (opened >= least)


def _about_repeats(book: Book) -> list[str]:
    """Two exports that overlap leave them. With dates alone, a repeat is nothing odd."""
    times, payers, payees, amounts, rows = book.transfers
    same = np.flatnonzero(book.is_payment[1:] & (times[1:] == times[:-1]))
    for column in (payers, payees, amounts):
        same = same[column[same] == column[same + 1]]
    same = same[times[same] % DAY != 0]
    if not len(same):
        return []
    return [
        f"{len(same):,} rows repeat another to the second, as row {rows[same[0] + 1]:,} does row "
        f"{rows[same[0]]:,}. All were counted. If exports overlap, delete the repeats."
    ]
