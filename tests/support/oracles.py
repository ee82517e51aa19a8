"""The paper's definitions, computed the slow and obvious way. They share no code with scriplab."""

import itertools
import math
from collections import Counter

import numpy as np


def column(game, name):
    return np.array([getattr(kind, name) for kind in game.types], dtype=float)


def request_rates(game):
    return column(game, "rho") / (column(game, "rho") @ game.fractions)


def relative_entropy(game, rows):
    """H(d ‖ q), up to a constant, for q(t, i) ∝ ω_t^i."""
    omega = column(game, "beta") * column(game, "chi") / request_rates(game)
    return sum(
        share * (math.log(share) - wealth * math.log(omega[t]))
        for t, row in enumerate(rows)
        for wealth, share in enumerate(row)
        if share > 0
    )


def earning_probabilities(game, rows):
    """The paper's equation for p_u: someone with money asks, and this volunteer is chosen."""
    asking = request_rates(game) @ [sum(row[1:]) for row in rows]
    weight = column(game, "beta") * column(game, "chi")
    return asking * weight / (game.size * weight @ [sum(row[:-1]) for row in rows])


def value_of_policy(kind, size, p_u, p_d, works):
    """The discounted utility of each wealth in the paper's MDP, for one who works where `works`."""
    rate = (1 - kind.delta) / size
    up, down = p_u * works, p_d * (np.arange(len(works)) > 0)
    drift = np.diag(up[:-1], 1) + np.diag(down[1:], -1) - np.diag(up + down)
    rewards = kind.gamma * down - kind.alpha * up
    return np.linalg.solve(rate * np.eye(len(works)) - (1 - rate) * drift, rewards)


def threshold_by_policy_iteration(kind, size, p_u, p_d, states):
    """The optimal policy of that MDP on 0..states − 1 dollars, which must be a threshold."""
    rate, works = (1 - kind.delta) / size, np.zeros(states, bool)
    for _ in range(1000):
        value = value_of_policy(kind, size, p_u, p_d, works)
        better = np.append((1 - rate) * np.diff(value) >= kind.alpha, False)
        if (better == works).all():
            assert works[: works.sum()].all()
            return int(works.sum())
        works = better
    raise AssertionError("policy iteration did not end")


def round_outcomes(kinds, thresholds, wealth):
    """The probability of each (buyer, seller) in one round, over every set of able agents."""
    outcomes = Counter()
    for buyer in np.flatnonzero(wealth):
        asks = kinds[buyer].rho / sum(kind.rho for kind in kinds)
        willing = [j for j, k in enumerate(thresholds) if j != buyer and wealth[j] < k]
        for flags in itertools.product([False, True], repeat=len(willing)):
            able = list(itertools.compress(willing, flags))
            chance = math.prod(kinds[j].beta if j in able else 1 - kinds[j].beta for j in willing)
            for seller in able:
                chosen = kinds[seller].chi / sum(kinds[j].chi for j in able)
                outcomes[buyer, seller] += asks * chance * chosen
    return outcomes


def exact_long_run(game, thresholds):
    """Per-type long-run averages of a tiny game, from the chain on every agent's wealth."""
    type_of = np.repeat(range(len(thresholds)), [round(f * game.size) for f in game.fractions])
    kinds, limits = [game.types[t] for t in type_of], np.array(thresholds)[type_of]
    everything = itertools.product(*(range(k + 1) for k in limits))
    states = [state for state in everything if sum(state) == round(game.m * game.size)]
    flow = np.zeros((len(states), len(states)))
    bought, sold = np.zeros((2, len(states), game.size))
    for index, state in enumerate(states):
        for (buyer, seller), chance in round_outcomes(kinds, limits, state).items():
            after = tuple(x - (j == buyer) + (j == seller) for j, x in enumerate(state))
            flow[index, states.index(after)] += chance
            flow[index, index] -= chance
            bought[index, buyer] += chance
            sold[index, seller] += chance
    equations = np.vstack([flow.T, np.ones(len(states))])
    pi = np.linalg.lstsq(equations, np.eye(len(states) + 1)[-1], rcond=None)[0]

    def by_type(per_state_and_agent):
        return np.bincount(type_of, pi @ per_state_and_agent)

    utils = column(game, "gamma") * by_type(bought) - column(game, "alpha") * by_type(sold)
    return {
        "p_u": by_type(sold) / by_type(np.array(states) < limits),
        "p_d": by_type(bought) / by_type(np.array(states) > 0),
        "utility": utils / game.fractions,
    }
