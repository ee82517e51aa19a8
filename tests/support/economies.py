"""Balances whose truth is known: from random scrip economies, and from things that are none."""

import io
from typing import NamedTuple

import numpy as np

import scriplab
from scriplab import CalibrationOptions, Game


def calibrated(counts, **options):
    rows = "".join(f"{level},{count}\n" for level, count in dict(counts).items())
    file = io.BytesIO(f"balance,accounts\n{rows}".encode())
    return scriplab.calibrate(file, CalibrationOptions(**options))


def sample_of(state, accounts, generator):
    levels = [i for row in state.d_star for i in range(len(row))]
    shares = np.bincount(levels, np.hstack(state.d_star))
    return dict(enumerate(generator.multinomial(accounts, shares / shares.sum())))


class Truth(NamedTuple):
    game: Game
    thresholds: list[int]
    is_greatest: bool
    counts: dict[int, int]

    @property
    def capacity(self):
        return float(np.dot(self.game.fractions, self.thresholds))

    def survives(self, m):
        """Whether anyone still works once the users have adapted from today's thresholds."""
        game, thresholds, before = self.game.with_money(m), self.thresholds, None
        while thresholds != before:
            thresholds, before = scriplab.best_reply(game, thresholds).thresholds, thresholds
        return any(thresholds)

    def crash_point(self):
        low, high = self.game.m, self.capacity
        while high - low > 1e-4 * low:
            middle = (low + high) / 2
            low, high = (middle, high) if self.survives(middle) else (low, middle)
        return high


def follow(truth, found):
    """Whether the economy survives the advice. The price is 1, so amounts are in dollars."""
    sign = {"issue": 1, "withdraw": -1}.get(found.advice.action, 0)
    return truth.survives(truth.game.m + sign * (found.advice.amount or 0))


def random_economy(seed, accounts=20_000):
    """One to three types. Every third is at a lower equilibrium, and half have unequal θ."""
    generator, is_greatest = np.random.default_rng(seed), seed % 3 != 0

    def between(low, high):
        return float(np.exp(generator.uniform(np.log(low), np.log(high))))

    while True:
        delta, unequal = 1 - between(0.01, 0.1), seed % 2
        types = [
            {"fraction": 0.05 + share, "alpha": between(0.03, 0.5), "gamma": 1, "delta": delta}
            | {"chi": between(0.7, 1.4) if unequal else 1}
            for count in [generator.integers(1, 4)]
            for share in generator.dirichlet(np.ones(count)) * (1 - 0.05 * count)
        ]
        economy = {"types": types, "agents": accounts}
        axis = {"parameter": "m", "values": [1]}
        request = scriplab.SweepRequest(game=economy, axes=[axis], columns=["crash_point"])
        [crash_point] = scriplab.sweep(request).crash_point
        game = Game(**economy, m=crash_point * generator.uniform(0.4, 0.95))
        greatest, *lower = scriplab.equilibria(game).equilibria
        if is_greatest or lower:
            state = greatest if is_greatest else lower[generator.integers(len(lower))]
            return Truth(game, state.thresholds, is_greatest, sample_of(state, accounts, generator))


def no_economy(seed):
    """A kind's name and its counts, for 200 to 50,000 accounts and prices from tiny to large."""
    generator = np.random.default_rng(seed)
    accounts = int(np.exp(generator.uniform(np.log(200), np.log(50_000))))
    typical = np.exp(generator.uniform(np.log(0.7), np.log(300)))
    kind = ("log-normal", "Pareto", "fixed allocation")[seed % 3]
    if kind == "log-normal":
        wealth = typical * generator.lognormal(0, generator.uniform(0.2, 2.5), accounts)
    elif kind == "Pareto":
        # Both forms: from a least balance, and shifted to start at zero.
        wealth = typical * (generator.pareto(generator.uniform(0.9, 4), accounts) + seed % 2)
    else:
        tiers = generator.integers(1, 6)
        amounts = 1 + typical * generator.uniform(0, 3, tiers)
        wealth = generator.choice(amounts, accounts, p=generator.dirichlet(np.ones(tiers)))
        # Some have since spent a part of it, or all.
        has_spent = generator.random(accounts) < generator.choice([0, 0.1, 0.4])
        wealth *= np.where(has_spent, np.maximum(generator.uniform(-0.5, 1, accounts), 0), 1)
    wealth[0] += 1  # With nobody able to pay, the price would be refused.
    return kind, dict(zip(*np.unique(wealth.astype(int), return_counts=True), strict=True))
