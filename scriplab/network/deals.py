"""What a payer is charged and a server is paid, in whole credits.

An amount that is not whole is rounded up or down at random, so that its mean is kept. The charge
and the reward are rounded independently.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from scriplab.network.flows import drips
from scriplab.network.spec import Network, Policy

_ROUNDING = 1e-9


class Amount(NamedTuple):
    price: int  # its place among the network's
    credits: int
    chance: float  # among the requests of that price


def charges_of(network: Network, policy: Policy) -> list[Amount]:
    paid = _rounded(network, policy.charge, 1 - policy.free_share)
    free = [Amount(place, 0, policy.free_share) for place in range(len(network.prices))]
    return sorted(each for each in (*paid, *free) if each.chance)


def rewards_of(network: Network, policy: Policy) -> list[Amount]:
    return [each for each in _rounded(network, policy.reward, 1.0) if each.chance]


def _rounded(network: Network, factor: float, chance: float) -> Iterable[Amount]:
    for place, price in enumerate(network.prices):
        whole = math.floor(factor * price.credits + _ROUNDING)
        rest = factor * price.credits - whole
        rest = rest if rest > _ROUNDING else 0.0
        yield Amount(place, whole, chance * (1 - rest))
        yield Amount(place, whole + 1, chance * rest)


def providers_of(network: Network) -> list[float]:
    """By price. It is infinite where everyone could serve."""
    return [price.providers or network.providers or math.inf for price in network.prices]


def unit_of(network: Network, policy: Policy) -> int:
    """The credits of which every change of a balance is a multiple."""
    if drips(policy):
        return 1
    amounts = (*charges_of(network, policy), *rewards_of(network, policy))
    return math.gcd(*(each.credits for each in amounts)) or 1


def mean_price(network: Network) -> float:
    return sum(share * p.credits for share, p in zip(network.shares, network.prices, strict=True))
