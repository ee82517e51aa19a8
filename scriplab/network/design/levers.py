"""The values that a search tries for each field of a policy. They are round, and about 2% apart."""

import bisect
import math
from typing import Any, NamedTuple

import numpy as np

from scriplab.network.deals import mean_price
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.spec import MOST_CREDITS, Network, Policy

_DIGITS = (*range(100, 200, 2), *range(200, 500, 5), *range(500, 1000, 10))


class Lever(NamedTuple):
    name: str
    values: list[float]  # rising. A cap ends with infinity, which is none
    loosens: int  # 1 if a higher value brings the crash nearer, and −1 if a lower one does
    landmarks: list[float]  # a few, far apart, to start from

    def place_of(self, policy: Policy) -> int:
        value = getattr(policy, self.name)
        return self.nearest(math.inf if value is None else value)

    def nearest(self, value: float) -> int:
        return min(bisect.bisect_left(self.values, value), len(self.values) - 1)

    def set(self, policy: Policy, place: int) -> Policy:
        value: Any = self.values[min(max(place, 0), len(self.values) - 1)]
        if self.name in IN_CREDITS:
            value = None if value == math.inf else int(value)
        return policy.model_copy(update={self.name: value})


def round_numbers(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)) - 2, math.ceil(math.log10(high)) - 1)
    numbers = (float(f"{digits}e{power}") for power in powers for digits in _DIGITS)
    return [each for each in numbers if low <= each <= high]


def whole_numbers(low: int, high: int) -> list[float]:
    small = range(low, min(high, 100) + 1)
    return [*map(float, small), *(round_numbers(max(low, 101), high) if high > 100 else ())]


def roundness(value: float) -> tuple[int, bool]:
    """Lower is rounder: fewer digits, and then a last one of 5."""
    digits = (
        f"{value:.6e}".partition("e")[0].replace(".", "").strip("-0") if value < math.inf else ""
    )
    return len(digits), not digits.endswith("5")


def lever_of(name: str, network: Network, usual_balance: float) -> Lever:
    """`usual_balance` is about the highest at which users would still serve."""
    lever, price = LEVERS[name], mean_price(network)
    asked = float(np.dot(network.fractions, [kind.requests for kind in network.types]))
    scale, landmarks = 1.0, lever.landmarks
    if lever.steps:
        first, last, per_unit = (round(each / lever.steps[2]) for each in (*lever.steps[:2], 1))
        values = (np.arange(first, last + 1) / per_unit).tolist()
    elif lever.unit == "credits_per_period":
        scale = min(asked * price, 1e8)
        drips = round_numbers(scale / 1000, 3 * scale)
        values = [0.0, *drips, *(-each for each in drips if lever.least < 0)]
    elif lever.unit == "share_per_period":
        scale, values = asked, [0.0, *round_numbers(asked / 1e5, min(asked, lever.most))]
    else:
        values = whole_numbers(int(lever.least), min(MOST_CREDITS, math.ceil(30 * usual_balance)))
        spread = np.geomspace(max(2, price), max(usual_balance, 2 * price), 7).tolist()
        landmarks = lever.least, *spread[:-1]
        if name == "cap":
            values, landmarks = [*values[1:], math.inf], (*spread[1:], math.inf)
    own = getattr(network.policy, name)
    values = sorted({*values, *(() if own is None else (own,))})
    return Lever(name, values, lever.loosens, [scale * each for each in landmarks])
