"""A network played user by user, in the plainest way: each event looks at every user."""

import numba
import numpy as np

from tests.support.networks import nine_types

COLUMNS = (
    *("users", "members", "money", "full"),
    *("asked", "served", "no_money", "volume", "bought", "written_off"),
)
_RULES = (
    *("credit_limit", "grant", "cap", "income", "decay"),
    *("charge", "reward", "free_share", "standby"),
)


def play_naively(network, thresholds, course, runs):
    """Each of `COLUMNS`, by run and period. `course` has each period's policy, gift and demand."""
    types = [
        (
            k["fraction"],
            k["requests"],
            1 / (k["stay"] or np.inf),
            k["weight"],
            -np.inf if threshold is None else threshold,
            k["farms"],
            k.get("burst", 1),
            k.get("credit_limit", -1),
        )
        for kind, threshold in zip(network.model_dump()["types"], thresholds, strict=True)
        for k in nine_types(kind)
    ]
    prices = [
        (price.credits, share, price.providers or network.providers or np.inf)
        for price, share in zip(network.prices, network.shares, strict=True)
    ]
    rules = [[*(getattr(policy, name) for name in _RULES), *rest] for policy, *rest in course]
    types, rules = np.array(types, float), np.nan_to_num(np.array(rules, float), nan=np.inf)
    kinds = np.repeat(range(len(types)), np.round(network.users * types[:, 0]).astype(int))
    fixed = (types, np.array(prices), rules, kinds, float(network.growth))
    tables = np.array([_play(*fixed, seed) for seed in range(runs)])
    return dict(zip(COLUMNS, tables.transpose(2, 0, 1), strict=True))


@numba.njit
def _pick(weights):
    return np.searchsorted(np.cumsum(weights), np.random.random() * weights.sum(), side="right")


@numba.njit
def _rounded(amount):
    return np.floor(amount) + (np.random.random() < amount % 1)


@numba.njit
def _server(user, weights, is_willing, providers):
    """Each provider is drawn by weight. −1 if none of them volunteers."""
    others = weights.copy()
    others[user] = 0
    if providers == np.inf:
        return _pick(others * is_willing) if (others * is_willing).sum() else -1
    for _ in range(np.random.poisson(providers) if others.sum() else 0):
        provider = _pick(others)
        if is_willing[provider]:
            return provider
    return -1


@numba.njit
def _play(types, prices, rules, kinds, growth, seed):
    np.random.seed(seed)
    fractions, requests, leaving, weights, thresholds, farms, bursts, own_limits = types.T.copy()
    balances, table = rules[0, 1] * (1 - farms[kinds]), np.zeros((len(rules), len(COLUMNS)))
    for period in range(len(rules)):
        limit, grant, cap, income, decay, charge, reward, free_share, standby = rules[period, :9]
        gift, demand = rules[period, 9:]
        limits = np.where(own_limits < 0, limit, own_limits)
        lowest = np.minimum(balances, -limits[kinds])
        balances = np.maximum(balances + gift * (1 - farms[kinds]), lowest)
        time, stops = 0.0, np.minimum(thresholds, cap)
        while len(kinds):
            members = 1 - farms[kinds]
            rates = (
                demand * requests[kinds] / bursts[kinds],
                (leaving[kinds] + min(growth, 0)) * members,
                abs(income) * members,
                decay * np.maximum(balances, 0),
                standby * (balances < stops[kinds]),
                np.full(len(kinds), abs(growth)),
            )
            everything = np.concatenate(rates)
            time += np.random.exponential(1 / everything.sum())
            if time > 1:
                break
            event, user = divmod(_pick(everything), len(kinds))
            for _ in range(np.random.geometric(1 / bursts[kinds[user]]) * (event == 0)):
                price, _, providers = prices[_pick(prices[:, 1])]
                due = _rounded(charge * price) * (np.random.random() >= free_share)
                held = balances[user] if members[user] else grant
                can_pay = due == 0 or due <= held + limits[kinds[user]]
                server = _server(user, weights[kinds], balances < stops[kinds], providers)
                is_served = can_pay and server >= 0
                if is_served:
                    balances[server] += _rounded(reward * price)
                    balances[user] -= due * members[user]
                outcome = (1.0, 1.0 * is_served, 1.0 - can_pay, price, price * is_served)
                table[period, 4:9] += members[user] * np.array(outcome)
            if event == 1 or (event == 5 and growth < 0):
                table[period, 9] += max(0, -balances[user])
            if event == 1:
                balances[user] = grant
            elif event == 2:
                balances[user] += 1 if income > 0 else -1 * (balances[user] > -limits[kinds[user]])
            elif event in (3, 4):
                balances[user] += -1 if event == 3 else 1
            elif event == 5 and growth < 0:
                kinds, balances = np.delete(kinds, user), np.delete(balances, user)
            elif event == 5:
                kinds = np.append(kinds, _pick(fractions))
                balances = np.append(balances, grant * (1 - farms[kinds[-1]]))
        members = 1 - farms[kinds]
        full = members * (balances >= stops[kinds])
        table[period, :4] = np.array((1.0 * len(kinds), members.sum(), balances.sum(), full.sum()))
    return table
