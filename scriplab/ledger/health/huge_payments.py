"""Payments far above all others, as where 250 stands for 2.50, or 45 for 45 minutes."""

import numpy as np

from scriplab.core.notice import Notice
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book

_HUGE = 5
_RARE, _FEW, _MOST = 0.01, 3, 10  # the first of all payments


def about_huge_payments(book: Book) -> list[Notice]:
    _, payers, payees, amounts, rows = book.transfers
    if not (most := min(_MOST, int(_RARE * book.is_payment.sum()))):
        return []
    paid = amounts[book.is_payment]
    paid.partition(-1 - most)
    top = np.sort(paid[-1 - most :])[::-1]
    # More than a few count only if a gap parts them from the rest, since some tails are long.
    above_a_gap = np.flatnonzero(top[:-1] > _HUGE * top[1:]).max(initial=-1) + 1
    usual = top[max(above_a_gap, min(_FEW, most))]
    return [
        Say.huge_payment(
            row=rows[place],
            amount=amounts[place],
            times=_HUGE,
            payer=book.names[payers[place]],
            payee=book.names[payees[place]],
            hint=Say.may_be_minutes() if book.is_in_hours else None,
        )
        for place in np.flatnonzero(book.is_payment & (amounts > _HUGE * usual))
    ]
