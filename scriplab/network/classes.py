"""The users of a network as *classes*, whose members are alike.

A type with a `spread` of F is nine classes. Its `requests` and its `weight` are each multiplied by
F^−√3, 1 or F^√3, for shares of 1/6, 2/3 and 1/6, and rescaled to keep the mean. That is
Gauss–Hermite's rule for a log-normal with σ = ln F.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from scriplab.network.spec import Network, UserType

_POINTS = ((-math.sqrt(3), 1 / 6), (0.0, 2 / 3), (math.sqrt(3), 1 / 6))
_STEPS = np.linspace(-1.8, 1.8, 9)  # in standard deviations. Narrower or wider ones err more


class Lopsided(UserType):
    """Its users differ in `requests` alone, and in their ratio to `weight` as a spread's do.

    They then hold less money. A spread's classes also give half of a type one ratio, at which
    patient users can hold far more than beside it. These nine classes have nine ratios.
    """


class UserClass(NamedTuple):
    type: int
    kind: UserType
    share: float  # of its type
    fraction: float  # of all users
    requests: float
    weight: float
    is_middle: bool
    limit: int  # of credit

    @property
    def never_serves(self) -> bool:
        return self.kind.fixed_threshold is not None and self.kind.fixed_threshold <= -self.limit


def is_spread(kind: UserType) -> bool:
    """Farmers hold no balance, so their spread changes nothing."""
    return kind.spread > 1 and not kind.farms


@lru_cache(maxsize=256)
def _factors(spread: float, is_lopsided: bool) -> list[tuple[float, float, float, bool]]:
    """By class: its share, the factors of its requests and weight, and whether it is the middle."""
    if is_lopsided:
        shares = np.exp(-0.5 * _STEPS**2) / np.exp(-0.5 * _STEPS**2).sum()
        asking = spread ** (_STEPS * np.sqrt(2 / (shares @ _STEPS**2)))
        rows = zip(shares.tolist(), (asking / (shares @ asking)).tolist(), strict=True)
        return [(*row, 1.0, place == len(_STEPS) // 2) for place, row in enumerate(rows)]
    points = _POINTS if spread > 1 else ((0.0, 1.0),)
    mean = sum(share * spread**power for power, share in points)
    return [
        (asks * serves, spread**asking / mean, spread**serving / mean, not (asking or serving))
        for asking, asks in points
        for serving, serves in points
    ]


def classes_of(network: Network) -> list[UserClass]:
    """In the order of the types."""
    types = zip(network.types, network.fractions, network.credit_limits, strict=True)
    return [
        UserClass(
            t, kind, share, fraction * share, kind.requests * asks, kind.weight * serves, mid, limit
        )
        for t, (kind, fraction, limit) in enumerate(types)
        for share, asks, serves, mid in _factors(
            kind.spread if is_spread(kind) else 1.0, isinstance(kind, Lopsided)
        )
    ]


def lopsided(network: Network) -> Network:
    types = (Lopsided.model_construct(**dict(k)) if is_spread(k) else k for k in network.types)
    return network.model_copy(update={"types": tuple(types)})


def _as_a_type(each: UserClass) -> UserType:
    own = {"fraction": each.fraction, "requests": each.requests, "weight": each.weight}
    return each.kind.model_copy(update=own | {"name": None, "spread": 1.0})


def written_out(network: Network) -> Network:
    """The same network with each class as a type of its own, and no spread."""
    types = tuple(map(_as_a_type, classes_of(network)))
    return (
        network if len(types) == len(network.types) else network.model_copy(update={"types": types})
    )
