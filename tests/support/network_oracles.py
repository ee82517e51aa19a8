"""A network's balances written out in full, credit by credit, with none of the solver's methods."""

import numpy as np


def moves_of(network, state, t, size):
    """The rates between balances without serving, and those that serving adds."""
    kind, policy = network.types[t], network.policy
    idle, serving = np.zeros((2, size, size))
    for w in range(size):
        for price, share, offers in zip(
            network.prices, network.shares, state.offers_by_price, strict=True
        ):
            if w >= price.credits:
                idle[w, w - price.credits] += kind.requests * share
            serving[w, min(w + price.credits, size - 1)] += kind.weight * offers
        idle[w, min(w + 1, size - 1)] += max(policy.income, 0)
        idle[w, max(w - 1, 0)] += max(-policy.income, 0) + policy.decay * w
    return idle, serving


def value_iteration(network, state, t, size):
    """The worth of each balance under the best choices, and whether serving pays at each."""
    kind = network.types[t]
    idle, serving = moves_of(network, state, t, size)
    credits = np.array([price.credits for price in network.prices])
    bought = kind.requests * (np.arange(size)[:, None] >= credits) @ (credits * network.shares)
    burden = kind.cost * kind.weight * (credits @ state.offers_by_price)
    discount = 1 / kind.stay + 1 / (kind.horizon or np.inf)
    may_serve = np.arange(size) < (network.policy.cap or size)
    worth = np.zeros(size)
    for _ in range(10**6):
        gain = serving @ worth - serving.sum(axis=1) * worth - burden
        rest = (bought + idle @ worth) / (discount + idle.sum(axis=1))
        work = (bought - burden + (idle + serving) @ worth) / (
            discount + (idle + serving).sum(axis=1)
        )
        worth, before = np.where(may_serve, np.maximum(rest, work), rest), worth
        if np.abs(worth - before).max() < 1e-10:
            return worth, may_serve & (gain >= 0)
    raise AssertionError("value iteration did not settle")
