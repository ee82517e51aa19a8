"""All that happened to each sampled user at each moment, as arrays."""

from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.reading.book import Book, Flags

_ROUNDING = 1e-3  # seconds


class Steps(NamedTuple):
    """By user and then by time. Balances are the members' own, and lengths are in periods."""

    users: Ints
    times: Floats
    before: Floats
    after: Floats
    earned: Floats
    spent: Floats
    given: Floats  # by issuers
    taken: Floats
    is_seen: Flags  # whether it ends a stretch in which the user is known to have been there
    lasted: Floats  # that stretch, all of it at the balance `before`
    # By payment:
    paid_in: Ints  # its step
    paid: Floats


def steps_of(book: Book, measured: Measurement) -> Steps:
    (times, payers, payees, amounts, _), window = book.transfers, measured.window
    histories, count = measured.histories, window.part_of(times).stop
    slots = np.full(len(book.names), -1, np.int32)
    slots[histories.accounts] = np.arange(len(histories.accounts))
    out, into = (np.flatnonzero((slots >= 0)[each[:count]]) for each in (payers, payees))
    rows, users = np.append(out, into), slots[np.append(payers[out], payees[into])].astype(np.int64)
    order = (users * count + rows).argsort()
    rows, users, is_in = rows[order], users[order], order >= len(out)
    is_first = (np.diff(users, prepend=-1) != 0) | (np.diff(times[rows], prepend=-1) != 0)
    step, is_trade = is_first.cumsum() - 1, book.is_payment[rows]
    earned, spent, given, taken = (
        np.bincount(step, amounts[rows] * ((is_trade == trades) & (is_in == gains))).astype(
            np.float64
        )
        for trades in (True, False)
        for gains in (True, False)
    )
    users, when, net = users[is_first], times[rows[is_first]], earned - spent + given - taken
    so_far = net.cumsum() - net
    before = book.opening_balance + so_far - so_far[np.searchsorted(users, users)]
    begins, lasts = (
        window.start + window.period * each[users] for each in (histories.begins, histories.lasts)
    )
    is_seen = (when > begins + _ROUNDING) & (when < lasts + _ROUNDING)
    lasted, is_paid = np.diff(when, prepend=0) * is_seen / window.period, is_trade & ~is_in
    flows = earned, spent, given, taken
    return Steps(
        users,
        when,
        before,
        before + net,
        *flows,
        is_seen,
        lasted,
        step[is_paid],
        amounts[rows[is_paid]],
    )
