"""A network's equilibrium written plainly, with SciPy's `solve_banded` and `brentq`.

It covers strategic types with growth, which is all that the example has.
"""

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import brentq

from scriplab import Network


def thresholds_of(network: Network) -> list[int]:
    credits = np.array([price.credits for price in network.prices])
    shares, fractions, types = np.array(network.shares), network.fractions, network.types
    reach, grant = credits.max(), network.policy.grant

    def solve(kind, offers, serves, leak, right_side, *, for_shares):
        size = len(serves)
        band = np.zeros((2 * reach + 1, size))
        band[reach] = leak
        for price, share, offer in zip(credits, shares, offers, strict=True):
            down, up = kind.requests * share, kind.weight * offer * serves[:-price]
            band[reach, price:] += down
            band[reach, :-price] += up
            if for_shares:
                band[reach - price, price:] -= down
                band[reach + price, :-price] -= up
            else:
                band[reach + price, :-price] -= down
                band[reach - price, price:] -= up
        return solve_banded((reach, reach), band, right_side)

    def at_rest(kind, offers, threshold):
        balances, turnover = (
            np.arange(max(threshold, grant) + reach),
            1 / kind.stay + network.growth,
        )
        newcomers = turnover * (balances == grant)
        return solve(kind, offers, balances < threshold, turnover, newcomers, for_shares=True)

    def excess(log_lambda, mix, thresholds):
        total = 0
        for kind, fraction, k in zip(types, fractions, thresholds, strict=True):
            held = at_rest(kind, np.exp(log_lambda) * mix, k)
            total += (
                fraction * (1 / kind.stay + network.growth) * (grant - held @ np.arange(len(held)))
            )
        return total

    def offers_for(thresholds, mix):
        while True:
            offers = np.exp(brentq(excess, -10, 10, (mix, thresholds), xtol=1e-10)) * mix
            demand = 0
            for kind, fraction, k in zip(types, fractions, thresholds, strict=True):
                can_pay = at_rest(kind, offers, k)[::-1].cumsum()[::-1][credits]
                demand = demand + fraction * kind.requests * shares * can_pay
            mix, before = demand / demand.sum(), mix
            if np.abs(mix - before).max() < 1e-8:
                return offers

    def reply(kind, offers, most):
        balances = np.arange(most + reach)
        bought = kind.requests * (balances[:, None] >= credits) @ (shares * credits)
        serves = np.zeros(len(balances), bool)
        while True:
            reward = bought - serves * kind.cost * kind.weight * (offers @ credits)
            worth = solve(kind, offers, serves, 1 / kind.stay, reward, for_shares=False)
            gains = [worth[s : s + most] - worth[:most] - kind.cost * s for s in credits]
            pays = offers @ np.array(gains) >= 0
            if np.array_equal(pays, serves[:most]):
                return int(np.flatnonzero(pays)[-1]) + 1
            serves[:most] = pays

    bounds = (int(2 * k.requests * k.stay * (shares @ credits) * -np.log(k.cost)) for k in types)
    thresholds = [
        reply(kind, 1e-9 * shares, most) for kind, most in zip(types, bounds, strict=True)
    ]
    offers = shares
    while True:
        offers = offers_for(thresholds, offers / offers.sum())
        replies = [reply(kind, offers, k) for kind, k in zip(types, thresholds, strict=True)]
        if replies == thresholds:
            return thresholds
        thresholds = replies
