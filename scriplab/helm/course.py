"""The counts of a running economy, and the signals that steering reads from them.

Money and supply are logarithms, so no unit matters, and 0.1 is about 10%.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats

# A change of money shows as a move if it is past this many times its usual wobble, within bounds.
_WOBBLES_IN_A_MOVE, _LEAST_MOVE, _SURE_MOVE = 6, 0.02, 0.06
_PERIODS_OF_NOISE, _FEWEST_FOR_NOISE = 26, 5
_MEDIAN_DEVIATION = 0.675  # of a standard normal
# A mean over a period wobbles less than a head count does.
_OF_A_HEAD_COUNT = 0.7
# In `slack`: what the unpaid share weighs, and the shares below which a fall is no more news.
_WEIGHT_OF_UNPAID, _WEIGHT_OF_UNPAID_IF_BLIND, _FEW_UNPAID, _FEW_FOUND = 0.12, 0.6, 0.03, 0.3
# Outside these, the share that finds nobody says nothing more of how many servers are in reach.
_TELLING_SHARES = 0.01, 0.95


class Counts(NamedTuple):
    """By period, oldest first. Each has some requests and some money."""

    money: Floats  # per user, in usual prices
    requests: Floats
    could_not_pay: Floats
    found_nobody: Floats
    volunteers: Floats | None = None
    users: Floats | None = None

    def last(self, periods: int) -> "Counts":
        return Counts._make(None if each is None else each[-periods:] for each in self)


class Shares(NamedTuple):
    """Over some periods."""

    unpaid: float  # of all requests
    unserved: float  # of those that could be paid
    requests: float


class Course:
    def __init__(self, counts: Counts) -> None:
        self.counts, self.length = counts, len(counts.money)
        self.money: Floats = np.log(counts.money)
        self.changes: Floats = self.money[1:] - self.money[:-1]
        self.payable: Floats = counts.requests - counts.could_not_pay
        self.found: Floats = (self.payable - counts.found_nobody + 1) / (self.payable + 1)
        self.doubt: Floats = 1 / np.sqrt(self.payable + 1)  # of that: two standard errors at most
        self.is_blind = counts.volunteers is None

    def shares_of_last(self, periods: int) -> Shares:
        counts = self.counts
        requests, payable = counts.requests[-periods:].sum(), self.payable[-periods:].sum()
        unserved = counts.found_nobody[-periods:].sum() / max(payable, 1)
        return Shares(float(1 - payable / requests), float(unserved), float(requests))

    @cached_property
    def willing(self) -> Floats | None:
        """The share of users who volunteer."""
        volunteers, users = self.counts.volunteers, self.counts.users
        return None if volunteers is None or users is None else volunteers / users

    @cached_property
    def supply(self) -> Floats:
        """Volunteers per user, or else servers in reach: with n, e⁻ⁿ of requests find none."""
        counts = self.counts
        if counts.volunteers is None:
            in_reach: Floats = -np.log((1 - self.found).clip(*_TELLING_SHARES))
            return np.log(in_reach)
        return np.log((counts.volunteers + 0.5) / (1 if counts.users is None else counts.users))

    @cached_property
    def slack(self) -> Floats:
        """What falls before a crash: supply, the share that finds a server, and the share that
        cannot pay. As others stop serving, the poorest get the work, and so can pay."""
        unpaid = self.counts.could_not_pay / self.counts.requests + _FEW_UNPAID
        weight = _WEIGHT_OF_UNPAID_IF_BLIND if self.is_blind else _WEIGHT_OF_UNPAID
        slack: Floats = self.supply + np.log(unpaid**weight * self.found.clip(_FEW_FOUND))
        return slack

    @cached_property
    def noise(self) -> float:
        """How far `slack` moves by chance: as it has lately, and at least as a head count does."""
        counts = self.counts
        heads = counts.could_not_pay if counts.volunteers is None else counts.volunteers
        others = 1.0 if self.willing is None else max(0.05, 1 - self.willing[-1])
        by_chance = _OF_A_HEAD_COUNT * math.sqrt(others / (heads[-_PERIODS_OF_NOISE:].mean() + 1))
        if self.length <= _FEWEST_FOR_NOISE:
            return by_chance
        steps = self.slack[1:] - self.slack[:-1]
        return max(by_chance, _usual_size(steps, 1 / 2) / _MEDIAN_DEVIATION)

    @cached_property
    def wobble(self) -> float:
        """The usual change of money in a period with no move. Most periods may have one."""
        return _usual_size(self.changes, 1 / 3) if self.length > 1 else 0.0

    @cached_property
    def jitter(self) -> float:
        """How far chance moves the money in a period, apart from any steady rise or fall."""
        turns = self.changes[1:] - self.changes[:-1]
        return _usual_size(turns, 1 / 2) if len(turns) > _FEWEST_FOR_NOISE else 0.0

    @cached_property
    def least_move(self) -> float:
        return min(_SURE_MOVE, max(_LEAST_MOVE, _WOBBLES_IN_A_MOVE * self.wobble))

    @cached_property
    def last_cuts(self) -> Floats:
        """By period: the latest one so far in which the money was cut, or −∞."""
        is_cut = np.append(False, self.changes < -max(self.least_move, _SURE_MOVE * 2 / 3))
        return np.maximum.accumulate(np.where(is_cut, np.arange(self.length), -np.inf))

    @property
    def since_cut(self) -> float:
        """The periods that have felt the last cut, or ∞."""
        return float(self.length - self.last_cuts[-1])

    @cached_property
    def calm(self) -> int:
        """The periods since the money last rose or was cut. A slow fall is no move."""
        lower = np.flatnonzero(self.money < self.money[-1] - self.least_move)
        raised = np.flatnonzero(self.changes > self.least_move)
        since = max(lower.max(initial=-1) + 1, raised.max(initial=-1) + 1, self.last_cuts[-1])
        return self.length - int(since)


def _usual_size(steps: Floats, quantile: float) -> float:
    sizes = sorted(np.abs(steps[-_PERIODS_OF_NOISE:]).tolist())
    return float(sizes[int(quantile * len(sizes))])
