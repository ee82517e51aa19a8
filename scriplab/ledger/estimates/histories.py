"""How long each user spent at each level of balance, and what they did there.

Balances count from the credit limit. Transfers that share a moment, as all of one day do in a file
without times, make one *step* for each user, so that their order in the file cannot matter. A step
in which they both pay and earn does not show from which balance they earned, and is not counted.
"""

from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints, compiled, inlined
from scriplab.files.names import Codes
from scriplab.ledger.estimates.prices import Prices
from scriplab.ledger.estimates.window import Window
from scriplab.ledger.reading.book import Book, Flags
from scriplab.ledger.reading.transfers import Transfers

_MOST_USERS = 6000  # More would add time, and no accuracy that matters.
_EVEN_LEVELS, _WIDENING_LEVELS = 28, 40
_LONGEST_BURST, _BY_CHANCE = 3600.0, 0.01
_IN_A_SESSION = 0.3  # of the mean time between a user's payments


class Tallies(NamedTuple):
    """By user, and then by level where there are two axes."""

    time: Floats  # from `begins` to their last payment
    rises: Floats  # steps up, by the level that they start from
    falls: Floats
    paid: Floats
    earned: Floats
    first_paid: Floats  # the part of `paid` in their first step
    first_earned: Floats
    first_balance: Floats  # before that step, with any grant
    last_balance: Floats  # after their last
    top_earning: Floats  # the highest balance from which they rose
    holding: Floats  # their balance, summed over `time`
    issuer_rows: Floats  # in that time
    again: Floats  # their payments that follow another of theirs at once
    again_soon: Floats  # and those that do so within a session
    left_by_level: Floats  # payments, by the level that they leave
    top_by_level: Floats  # the highest balance in each level from which anyone rose
    paid_by_level: Floats  # by level and price


class Histories(NamedTuple):
    """Of a sample of the users in a window. Times are in periods from its start."""

    accounts: Ints
    edges: Floats  # the least balance in each level
    begins: Floats
    lasts: Floats
    is_granted: Flags  # whether a grant shows when they joined. If not, they begin by trading
    is_old: Flags  # whether they were seen before the window
    tallies: Tallies
    scale: float  # the users that each stands for
    at_once: float  # Payments this close together, in seconds, count as one burst.
    soon: float  # and as one session

    def level_of(self, balances: Floats) -> Codes:
        return (np.searchsorted(self.edges, balances, "right") - 1).clip(0).astype(np.int32)

    def by_session(self) -> "Histories":
        """With each session taken for one burst."""
        tallies = self.tallies._replace(again=self.tallies.again_soon)
        return self._replace(tallies=tallies, at_once=self.soon)


class _State(NamedTuple):
    clock: Floats
    before: Floats  # the balance before the current step
    balance: Floats
    payments: Floats  # in the current step
    spent: Floats
    has_earned: Flags
    last_paid: Floats
    at_once: float  # seconds
    soon: float
    begins: Floats
    lasts: Floats


def histories_of(book: Book, window: Window, prices: Prices) -> Histories:
    times, payers, payees, _, _ = book.transfers
    part, joined = window.part_of(times), book.joined
    first, last = np.full((2, len(joined)), [[np.inf], [-np.inf]])
    _note_trades(book.transfers, part.start, part.stop, book.is_payment, first, last)
    grants = np.flatnonzero(book.is_issuer[payers[part]]) + part.start
    is_granted = np.zeros(len(joined), bool)
    is_granted[payees[grants[times[grants] == joined[payees[grants]]]]] = True

    users = np.flatnonzero(book.is_one_user & (is_granted | np.isfinite(first)))
    sample = np.random.default_rng(0).permutation(users)[:_MOST_USERS]
    slots = np.full(len(joined), -1, np.int32)
    slots[sample] = np.arange(len(sample))
    begins = np.where(is_granted, joined, first)[sample]
    lasts = np.maximum(last[sample], begins)

    # Short enough that two payments of a user seldom fall so close by chance.
    between = (
        (lasts - begins).sum() * len(users) / max(1, len(sample) * book.is_payment[part].sum())
    )
    at_once = 0.0 if window.moment else min(_LONGEST_BURST, _BY_CHANCE * float(between))
    soon = _IN_A_SESSION * float(between)
    soon = soon // window.moment * window.moment if window.moment else soon

    def tally(edges: Floats) -> Tallies:
        count, levels = len(sample), len(edges)
        shapes = [(count, levels)] * 3 + [(count,)] * 11 + [(levels,)] * 2
        shapes.append((levels, len(prices.lows)))
        tallies = Tallies._make(map(np.zeros, shapes))
        before, balance = np.full((2, count), book.opening_balance + book.credit_limit, np.float64)
        (clock, last_paid), (payments, spent) = np.full((2, count), -np.inf), np.zeros((2, count))
        has_earned = np.zeros(count, bool)
        state = _State(
            clock,
            before,
            balance,
            payments,
            spent,
            has_earned,
            last_paid,
            at_once,
            soon,
            begins,
            lasts,
        )
        _follow(
            book.transfers, part.stop, book.is_payment, slots, edges, prices.lows, state, tallies
        )
        return tallies

    # A first pass shows how high the levels must go.
    top = np.quantile(tally(np.zeros(1)).top_earning, 0.999, method="higher")
    edges = _edges(prices, top) - book.slack
    tallies = tally(edges)
    for lengths in (tallies.time, tallies.holding):
        lengths /= window.period
    return Histories(
        sample,
        edges,
        (begins - window.start) / window.period,
        (lasts - window.start) / window.period,
        is_granted[sample],
        joined[sample] < window.start,
        tallies,
        len(users) / max(1, len(sample)),
        at_once,
        soon,
    )


@compiled
def _note_trades(
    transfers: Transfers, start: int, stop: int, is_payment: Flags, first: Floats, last: Floats
) -> None:
    for row in range(start, stop):
        if is_payment[row]:
            for account in (transfers.payers[row], transfers.payees[row]):
                first[account] = min(first[account], transfers.times[row])
                last[account] = transfers.times[row]


def _edges(prices: Prices, top: float) -> Floats:
    step = prices.step * max(1, round(prices.amounts[0] / prices.step / 4))
    highest = max(_EVEN_LEVELS, top / step + 1)
    widening = np.geomspace(_EVEN_LEVELS, highest, _WIDENING_LEVELS).round()
    steps = np.concatenate([np.arange(_EVEN_LEVELS), widening, prices.amounts / step])
    return np.unique(steps.round(9)).astype(np.float64) * step


@compiled
def _follow(
    transfers: Transfers,
    count: int,
    is_payment: Flags,
    slots: Codes,
    edges: Floats,
    price_lows: Floats,
    state: _State,
    tallies: Tallies,
) -> None:
    times, payers, payees, amounts, _ = transfers
    for index, time in enumerate(times[:count]):
        for account, sign in ((payers[index], -1), (payees[index], 1)):
            user, change = slots[account], sign * amounts[index]
            if user < 0 or time > state.lasts[user]:
                continue
            if time > state.clock[user]:
                _end_step(user, time, edges, state, tallies)
            state.balance[user] += change
            if not is_payment[index]:
                state.before[user] += change
                tallies.issuer_rows[user] += time > state.begins[user]
            elif time >= state.begins[user]:
                is_first = time == state.begins[user]
                state.has_earned[user] |= sign > 0
                tallies.paid[user] += sign < 0
                tallies.earned[user] += sign > 0
                tallies.first_paid[user] += is_first and sign < 0
                tallies.first_earned[user] += is_first and sign > 0
                if sign < 0:
                    state.payments[user] += 1
                    state.spent[user] += amounts[index]
                    tallies.again[user] += time - state.last_paid[user] <= state.at_once
                    tallies.again_soon[user] += time - state.last_paid[user] <= state.soon
                    state.last_paid[user] = time
                    price = _level(price_lows, amounts[index])
                    tallies.paid_by_level[_level(edges, state.before[user]), price] += 1
    for user in range(len(state.lasts)):
        _end_step(user, state.lasts[user], edges, state, tallies)
        tallies.last_balance[user] = state.balance[user]


@inlined
def _end_step(user: int, now: float, edges: Floats, state: _State, tallies: Tallies) -> None:
    before, balance, then = state.before[user], state.balance[user], state.clock[user]
    payments = state.payments[user]
    has_paid, has_earned = payments > 0, state.has_earned[user]
    if then >= state.begins[user]:
        level = _level(edges, before)
        if then == state.begins[user]:
            tallies.first_balance[user] = before
        if has_earned and not has_paid:
            tallies.rises[user, level] += 1
            tallies.top_earning[user] = max(tallies.top_earning[user], before)
            tallies.top_by_level[level] = max(tallies.top_by_level[level], before)
        tallies.falls[user, level] += has_paid and not has_earned
        for later in range(int(payments)):  # Their order is not known, so they count as equal.
            tallies.left_by_level[
                _level(edges, balance + state.spent[user] * later / payments)
            ] += 1
        tallies.time[user, _level(edges, balance)] += now - then
        tallies.holding[user] += balance * (now - then)
    state.before[user], state.clock[user] = balance, now
    state.payments[user], state.spent[user], state.has_earned[user] = 0, 0, False


@inlined
def _level(edges: Floats, value: float) -> int:
    """The last edge that the value reaches, or the first."""
    low, high = 0, len(edges)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if value >= edges[middle] else (low, middle)
    return low
