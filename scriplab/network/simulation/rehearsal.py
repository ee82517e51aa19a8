"""Steering within a run: the operator counts what happened, asks for a move, and makes it."""

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.helm.course import Counts
from scriplab.helm.rule import PERIODS_READ, next_move
from scriplab.network.simulation.records import Record
from scriplab.network.spec import Policy
from scriplab.network.steered import expires, scaled, still_coming

# The policy is scaled by no more, so that a run's work is known before it starts.
MOST_SCALE = 16


def steered(policy: Policy, scales: Floats) -> Policy:
    """`scales` are the factors by which steering has scaled it so far."""
    return policy if (scales == 1).all() else scaled(policy, float(scales.prod()))


def move_after(
    records: Floats, limits: Floats, every: int, policy: Policy, scale: float
) -> tuple[float, float]:
    """The factors for what users can spend, and for today's policy.

    `records` end with a counted period, and `limits` has the mean credit limit of each.
    """
    weeks = records[1:][-PERIODS_READ * every :].reshape(-1, every, len(Record._fields))
    sums, ends = Record(*weeks.sum(axis=1).T), Record(*weeks[:, -1].T)
    requests = sums.served + sums.no_money + sums.no_volunteer
    money = ends.money / np.maximum(ends.members, 1) + limits[::-every][: len(weeks)][::-1]
    is_counted = (requests > 0) & (money > 0)
    if not is_counted[-1]:
        return 1, 1
    columns = (money, requests, sums.no_money, sums.no_volunteer)
    heads = (sums.volunteers / every, sums.members / every)
    counts = Counts._make(each[is_counted] for each in (*columns, *heads))
    coming = still_coming(policy, counts, float(money[-1] - limits[-1]), limits[-1], every)
    factor = next_move(counts, coming).factor
    if factor < 1:
        return factor, factor / coming
    factor = max(1, min(factor, MOST_SCALE / scale))
    return 1 if expires(policy) else factor, factor


def after_a_move(counts: Ints, zero: int, gift: float) -> tuple[Ints, Ints, Ints]:
    """Types, heights and their holders after an equal gift, or a levy on a share of all credit.

    Where that is no whole amount, some get a credit more, so that the total is right.
    """
    types, before = np.nonzero(counts)
    holders = counts[types, before]
    credit = np.maximum(before - zero, 0)
    share = min(1, -gift * holders.sum() / max(1, holders @ credit))
    exact = before - share * credit if gift < 0 else before + gift
    less = exact.astype(np.int64)
    lucky = np.diff((holders * (exact - less)).cumsum().round(), prepend=0).astype(np.int64)
    lucky = lucky.clip(0, holders)
    return np.tile(types, 2), np.append(less, less + 1), np.append(holders - lucky, lucky)
