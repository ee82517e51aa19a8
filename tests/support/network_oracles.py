"""A network's balances written out in full, credit by credit, with none of the solver's methods."""

import numba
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


def rates_of_real_users(network, thresholds, periods, users=4000, seed=0):
    """The shares of requests and of their volume that are served, user by user. No growth."""
    assert network.growth == network.policy.income == network.policy.decay == 0
    kinds = np.repeat(
        range(len(network.types)), np.round(users * np.array(network.fractions)).astype(int)
    )
    table = [
        (kind.requests, 1 / (kind.stay or np.inf), kind.weight, threshold or 0, kind.farms)
        for kind, threshold in zip(network.types, thresholds, strict=True)
    ]
    credits = np.array([price.credits for price in network.prices])
    per_user = np.array(table, float)[kinds]
    return _play(per_user, credits, np.cumsum(network.shares), network.policy.grant, periods, seed)


@numba.njit
def _play(users, credits, up_to, grant, periods, seed):
    np.random.seed(seed)
    balances, counts = np.full(len(users), grant), np.zeros(4)
    busiest, heaviest = (users[:, 0] + users[:, 1]).max(), users[:, 2].max()
    events = int(periods * busiest * len(users))
    for event in range(events):
        user, draw = np.random.randint(len(users)), np.random.random() * busiest
        requests, leaving, _, _, farms = users[user]
        if draw < leaving:
            balances[user] = grant
        elif draw < leaving + requests:
            price = credits[np.searchsorted(up_to[:-1], np.random.random())]
            is_served = price <= (grant if farms else balances[user])
            while is_served:
                server = np.random.randint(len(users))
                is_willing = server != user and balances[server] < users[server, 3]
                if is_willing and np.random.random() * heaviest < users[server, 2]:
                    balances[server] += price
                    balances[user] -= price
                    break
            if event > events // 2 and not farms:
                counts += np.array([is_served, 1, is_served * price, price], np.float64)
    return counts[0] / counts[1], counts[2] / counts[3]
