"""The values that a search tries for each field of a policy. They are round, and about 2% apart."""

import bisect
import math
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import numpy as np

from scriplab.network.deals import mean_price
from scriplab.network.spec import MOST_CREDITS, Network, Policy

LeverName = Literal["grant", "income", "standby", "free_share", "charge", "reward", "decay", "cap"]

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
        if self.name in ("grant", "cap"):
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
    asked = float(np.dot(network.fractions, [kind.requests for kind in network.types]))
    price = mean_price(network)
    spent = min(asked * price, 1e8)
    drips, hundredths = round_numbers(spent / 1000, 3 * spent), (np.arange(301) / 100).tolist()

    def lever(values: Iterable[float], loosens: int, landmarks: Iterable[float]) -> Lever:
        own = getattr(network.policy, name)
        return Lever(
            name, sorted({*values, *(() if own is None else (own,))}), loosens, [*landmarks]
        )

    match name:
        case "grant" | "cap":
            high = min(MOST_CREDITS, math.ceil(30 * usual_balance))
            spread = np.geomspace(max(2, price), max(usual_balance, 2 * price), 7).tolist()
            if name == "cap":
                return lever([*whole_numbers(2, high), math.inf], -1, [*spread[1:], math.inf])
            return lever(whole_numbers(1, high), 1, [1, *spread[:-1]])
        case "income":
            shares = (-0.15, -0.03, 0, 0.02, 0.06, 0.2, 0.6)
            return lever([*(-each for each in drips), 0.0, *drips], 1, (spent * s for s in shares))
        case "standby":
            return lever([0.0, *drips], 1, (spent * share for share in (0, 0.02, 0.06, 0.2, 0.6)))
        case "decay":
            rates = [asked * share for share in (0, 0.0005, 0.002, 0.006, 0.02, 0.06)]
            return lever([0.0, *round_numbers(asked / 1e5, min(asked, 1000))], -1, rates)
        case "free_share":
            return lever((np.arange(181) / 200).tolist(), 1, (0, 0.05, 0.15, 0.3, 0.6))
        case "charge":
            return lever(hundredths[10:201], -1, (0.25, 0.5, 0.7, 0.85, 1, 1.2, 1.6))
    return lever(hundredths[30:], 1, (0.6, 0.85, 1, 1.2, 1.5, 2.2))
