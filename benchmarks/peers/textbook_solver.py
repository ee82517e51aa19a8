"""The paper's iteration with SciPy's `brentq` and QuantEcon's `DiscreteDP`, for β = ρ = χ = 1."""

from typing import Any

import numpy as np
from quantecon.markov import DiscreteDP
from scipy.optimize import brentq

STATES = 40  # about the fewest that hold the example's thresholds, with room to be sure


def _lambda(game: dict[str, Any], thresholds: list[int] | None) -> float:
    if thresholds is None:
        return game["m"] / (1 + game["m"])
    rows = [
        (kind["fraction"], np.arange(k + 1))
        for kind, k in zip(game["types"], thresholds, strict=True)
    ]

    def excess(log_lambda: float) -> float:
        weights = [(f, wealth, np.exp(log_lambda * wealth)) for f, wealth in rows]
        return sum(f * (wealth @ w) / w.sum() for f, wealth, w in weights) - game["m"]

    return float(np.exp(brentq(excess, -5, 5, xtol=1e-12)))


def _best_reply(kind: dict[str, float], agents: int, p_u: float, p_d: float) -> int:
    wealth = np.arange(STATES)
    down, up = p_d * (wealth > 0), np.outer(wealth < STATES - 1, [0, p_u])
    moves = np.zeros((STATES, 2, STATES))
    moves[wealth[1:], :, wealth[:-1]] = p_d
    moves[wealth[:-1], 1, wealth[1:]] = p_u
    moves[wealth, :, wealth] = 1 - down[:, np.newaxis] - up
    rewards = kind["gamma"] * down[:, np.newaxis] - kind["alpha"] * up
    problem = DiscreteDP(rewards, moves, 1 - (1 - kind["delta"]) / agents)
    return int(problem.solve(method="policy_iteration").sigma.sum())


def solve(game: dict[str, Any]) -> tuple[list[int], float]:
    thresholds, agents = None, game["agents"]
    while True:
        lambda_ = _lambda(game, thresholds)
        replies = [
            _best_reply(kind, agents, lambda_ / agents, 1 / agents) for kind in game["types"]
        ]
        if replies == thresholds:
            return replies, lambda_
        thresholds = replies
