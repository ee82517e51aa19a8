"""A network played user by user, in the plainest way: each event looks at every user."""

import numba
import numpy as np

COLUMNS = ("users", "members", "money", "full", "asked", "served", "no_money", "volume", "bought")


def play_naively(network, thresholds, periods, runs, change=None):
    """Each of `COLUMNS`, by run and period. `change` is a period, a policy and a gift."""

    def numbers(policy):
        return policy.grant, policy.cap or np.inf, policy.income, policy.decay

    types = [
        (f, kind.requests, 1 / (kind.stay or np.inf), kind.weight, threshold or 0, kind.farms)
        for kind, f, threshold in zip(network.types, network.fractions, thresholds, strict=True)
    ]
    prices = [(price.credits, s) for price, s in zip(network.prices, network.shares, strict=True)]
    when, policy, gift = change or (periods, network.policy, 0)
    policies = np.array([numbers(network.policy), numbers(policy)], float)
    kinds = np.repeat(
        range(len(types)), np.round(network.users * np.array(network.fractions)).astype(int)
    )
    fixed = (np.array(types, float), np.array(prices), policies, kinds, float(network.growth))
    tables = np.array([_play(*fixed, periods, when, gift, seed) for seed in range(runs)])
    return dict(zip(COLUMNS, tables.transpose(2, 0, 1), strict=True))


@numba.njit
def _pick(weights):
    return np.searchsorted(np.cumsum(weights), np.random.random() * weights.sum(), side="right")


@numba.njit
def _play(types, prices, policies, kinds, growth, periods, when, gift, seed):
    np.random.seed(seed)
    fractions, requests, leaving, weights, thresholds, farms = types.T.copy()
    balances, table = policies[0, 0] * (1 - farms[kinds]), np.zeros((periods, len(COLUMNS)))
    for period in range(periods):
        grant, cap, income, decay = policies[int(period >= when)]
        if period == when:
            balances = np.maximum(balances + gift * (1 - farms[kinds]), 0)
        time = 0.0
        while True:
            members = 1 - farms[kinds]
            births = np.full(len(kinds), growth)
            rates = (
                requests[kinds],
                leaving[kinds],
                abs(income) * members,
                decay * balances,
                births,
            )
            everything = np.concatenate(rates)
            time += np.random.exponential(1 / everything.sum())
            if time > 1:
                break
            event, user = divmod(_pick(everything), len(kinds))
            if event == 0:
                price = prices[_pick(prices[:, 1]), 0]
                can_pay = price <= (balances[user] if members[user] else grant)
                willing = weights[kinds] * (balances < np.minimum(thresholds[kinds], cap))
                willing[user] = 0
                is_served = can_pay and willing.sum() > 0
                if is_served:
                    balances[_pick(willing)] += price
                    balances[user] -= price * members[user]
                outcome = (1.0, 1.0 * is_served, 1.0 - can_pay, price, price * is_served)
                table[period, 4:] += members[user] * np.array(outcome)
            elif event == 1:
                balances[user] = grant
            elif event == 2:
                balances[user] = max(0, balances[user] + np.sign(income))
            elif event == 3:
                balances[user] -= 1
            else:
                kinds = np.append(kinds, _pick(fractions))
                balances = np.append(balances, grant * (1 - farms[kinds[-1]]))
        full = members * (balances >= np.minimum(thresholds[kinds], cap))
        table[period, :4] = np.array((1.0 * len(kinds), members.sum(), balances.sum(), full.sum()))
    return table
