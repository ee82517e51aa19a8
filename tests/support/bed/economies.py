"""Made-up economies for steering, each drawn from its seed. The bed imports nothing of scriplab."""

import math
from dataclasses import dataclass, replace

import numpy as np

WEEKS = 208
# Why users stop serving. The first five are those on which the idea of steering was first tried.
REASONS = ("best reply", "cushion", "habit", "mood", "never", "herd", "mixed")
CHANGES = ("none", "seasons", "demand doubles", "demand halves", "users sour")
# What else is unusual. In a `pool` nobody leaves, and a top-up and an expiry set the money.
# `part time` users are counted as volunteers only while they are online.
TRAITS = (*["plain"] * 4, "pool", "bursts", "growing", "quitters", "free riders", "part time")
# How the operator makes a move, where the grant sets the money.
MEANS = ("gift", "gift", "prices", "limit")


@dataclass(frozen=True)
class Economy:
    seed: int
    reason: str
    change: str
    trait: str
    means: str
    users: int
    prices: tuple[float, ...]
    shares: tuple[float, ...]
    requests: float  # per user and week
    stay: float
    providers: float
    inequality: tuple[float, float]  # the σ of the logarithms of requests and of weight
    cost: float
    horizon: float
    cushion: float  # in mean prices
    memory: float  # the weeks over which users judge what they saw
    expiry: float
    change_at: int
    change_takes: int  # weeks
    souring: float  # what is left of a cushion

    @property
    def mean_price(self) -> float:
        return float(np.dot(self.prices, self.shares))

    def with_users(self, users: int) -> "Economy":
        return replace(self, users=users)

    def demand_in(self, week: int) -> float:
        if self.change == "seasons":
            return 1 + 0.4 * math.sin(2 * math.pi * (week - self.change_at) / 52)
        factor = {"demand doubles": 2, "demand halves": 0.5}.get(self.change, 1)
        return factor ** self._changed_by(week)

    def goodwill_in(self, week: int) -> float:
        return self.souring ** self._changed_by(week) if self.change == "users sour" else 1.0

    def _changed_by(self, week: int) -> float:
        return min(1, max(0, (week - self.change_at) / self.change_takes))


def economy(seed: int) -> Economy:
    draw = np.random.default_rng([seed, 32])

    def between(low: float, high: float) -> float:
        return math.exp(draw.uniform(math.log(low), math.log(high)))

    sizes = [(1,), (1, 2, 4), (1, 4, 16), (2, 3, 5, 10)][draw.integers(4)]
    shares = np.array(sizes) ** -draw.uniform(0.3, 1.2)
    trait, unit = TRAITS[draw.integers(len(TRAITS))], between(0.1, 50)
    return Economy(
        seed=seed,
        # A best reply is the one reason with a crash that never mends, so it comes twice as often.
        reason=("best reply", *REASONS)[seed % (len(REASONS) + 1)],
        change=CHANGES[seed % len(CHANGES)],
        trait=trait,
        means="policy" if trait == "pool" else MEANS[draw.integers(len(MEANS))],
        users=round(between(150, 1000)),
        prices=tuple(unit * size for size in sizes),
        shares=tuple(shares / shares.sum()),
        requests=between(1, 8),
        stay=math.inf if trait == "pool" else between(15, 200),
        providers=between(3, 100),
        inequality=(draw.uniform(0, 1), draw.uniform(0, 1)),
        cost=between(0.05, 0.3),
        horizon=between(8, 100),
        cushion=between(5, 25),
        memory=between(1.5, 8),
        expiry=between(0.02, 0.15) if trait == "pool" else 0.0,
        change_at=int(draw.integers(60, 150)),
        change_takes=(1, 1, 4, 12)[draw.integers(4)],
        souring=draw.uniform(0.6, 0.85),
    )
