"""The values that a search may give each lever: round, about 2% apart, and within its bounds."""

import bisect
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from scriplab.network.deals import mean_price, unit_of
from scriplab.network.flows import drips
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.opening import Opening
from scriplab.network.spec import MOST_CREDITS, Network, Policy

Bounds = Mapping[Any, Sequence[float | None]]

_DIGITS = (*range(100, 200, 2), *range(200, 500, 5), *range(500, 1000, 10))
_APART = 0.02  # as those are, on average
_NO_CAP = 4 * MOST_CREDITS  # the amount that stands in for it
_LEAST_RATE = 1e-4  # of a rate's usual bound. Less makes a difference only after lifetimes
# Prices that are at least so many of their common factor are smooth at that scale, even if credits
# drip. Amounts are then multiples of it, which makes the search the same in any unit.
_SMOOTH = 8


class Scale(NamedTuple):
    """A *place* is an index of `values`. A higher one brings the crash nearer."""

    name: str
    values: tuple[float, ...]  # A cap of infinity is none.
    way: int  # 1 if they rise, and −1 if they fall
    bounds: tuple[float, float]
    least: float  # that an operator could widen them to
    offset: int  # With this, an amount counts from the lowest balance.

    def value_of(self, policy: Policy) -> float:
        value: float | None = getattr(policy, self.name)
        return math.inf if value is None else value

    def allows(self, policy: Policy) -> bool:
        return min(self.values) <= self.value_of(policy) <= max(self.values)

    def is_at_a_bound(self, policy: Policy) -> bool:
        value = self.value_of(policy)
        return value in self.bounds and self.least < value < LEVERS[self.name].most

    def place(self, value: float) -> int:
        """That of the value, or else the next on the side away from the crash."""
        return max(0, bisect.bisect(self.values, self.way * value, key=lambda v: self.way * v) - 1)

    def position(self, place: int) -> float:
        """About the logarithm of the money that it makes, less some constant."""
        if self.name in IN_CREDITS:
            return self.way * math.log(min(max(self.values[place] + self.offset, 0.5), _NO_CAP))
        return _APART * place

    def set(self, policy: Policy, place: int) -> Policy:
        value: Any = self.values[min(max(place, 0), len(self.values) - 1)]
        if self.name in IN_CREDITS:
            value = None if value == math.inf else int(value)
        return policy.model_copy(update={self.name: value})

    def digits(self, place: int) -> tuple[int, bool]:
        """Lower is rounder: fewer digits, and then a last one of 5."""
        text = f"{self.values[place]:.6e}".partition("e")[0].replace(".", "").strip("-0inf")
        return len(text), not text.endswith("5")

    def roundest(self, low: int, high: int) -> int:
        """Of these places. Of equals, it is the nearest to the middle."""
        first, last = (min(max(each, 0), len(self.values) - 1) for each in (low, high))
        return min(range(first, last + 1), key=lambda p: (self.digits(p), abs(2 * p - low - high)))


def _usual_bounds(name: str, network: Network, offset: int) -> tuple[float, float]:
    lever = LEVERS[name]
    low, high = (float(f"{_size_of(name, network) * end:.2g}") for end in lever.bounds)
    if lever.usual is None and offset:
        low = max(low - offset, (name == "cap") - min(network.credit_limits))
    low = max(low, lever.least, -offset if name == "credit_limit" else low)
    return low, high if name == "cap" else min(high, lever.most)


def scale_of(name: str, network: Network, levers: Sequence[str], given: Bounds) -> Scale:
    """Within a caller's bounds, or else the usual ones, which are widened to hold today's value."""
    lever, today = LEVERS[name], getattr(network.policy, name)
    offset = max(network.credit_limits) * (name in IN_CREDITS and "credit_limit" not in levers)
    offset += (network.policy.grant or 0) * (name == "credit_limit" and "grant" not in levers)
    low, high = _usual_bounds(name, network, offset)
    least, (first, last) = low if name in IN_CREDITS else lever.least, given.get(name, (None, None))
    if today is not None:
        low, high = min(low, today), max(high, today)
    low = min(low, math.inf if last is None else last) if first is None else first
    bounds = low, (high := max(low, high) if last is None else last)
    if name in IN_CREDITS:
        usual = {each: LEVERS[each].usual for each in levers if each not in IN_CREDITS}
        plain = network.with_policy(**usual)
        unit = _unit_of(plain, any(LEVERS[each].per != "deal" for each in usual))
        low, high = math.ceil(low), high if high == math.inf else math.floor(high)
        if name == "grant" and not usual and "credit_limit" not in levers and low >= least:
            low = min(max(low, Opening(plain).least - offset), high)
        sizes = (unit * each for each in (*range(1, 100), *_round_numbers(100, MOST_CREDITS)))
        values = [each - offset for each in sizes if each - offset <= MOST_CREDITS]
    elif lever.step:
        values = (np.arange(round(high / lever.step) + 1) * lever.step).round(6).tolist()
    else:
        size = _size_of(name, network) * lever.bounds[1]
        rates = _round_numbers(_LEAST_RATE * size, max(size, high, -low))
        values = [0.0, *rates, *(-each for each in rates)]
    is_too_small = lever.usual is None and low + offset == 1 and high > values[0]
    ends = (high,) if is_too_small else (low, high)
    within = {*ends, *(each for each in values if low <= each <= high)}
    ordered = tuple(sorted(within, reverse=lever.loosens < 0))
    return Scale(name, ordered, lever.loosens, bounds, least, offset)


def _size_of(name: str, network: Network) -> float:
    """That of its usual bounds. For an amount per period, it is what users would spend in one."""
    if LEVERS[name].unit != "credits_per_period":
        return 1
    asked = np.dot(network.fractions, [kind.requests for kind in network.types])
    return float(asked * mean_price(network))


def _unit_of(network: Network, may_drip: bool) -> int:
    policy = network.policy
    deals = Policy(charge=policy.charge, reward=policy.reward, free_share=policy.free_share)
    unit, dearest = unit_of(network, deals), max(price.credits for price in network.prices)
    return 1 if (may_drip or drips(policy)) and dearest < _SMOOTH * unit else unit


@lru_cache(maxsize=32)
def _round_numbers(low: float, high: float) -> tuple[float, ...]:
    powers = range(math.floor(math.log10(low)) - 2, math.ceil(math.log10(high)) - 1)
    numbers = (float(f"{digits}e{power}") for power in powers for digits in _DIGITS)
    return tuple(each for each in numbers if low <= each <= high)
