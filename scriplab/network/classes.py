"""The users of a network as *classes*, whose members are alike.

A type with a `spread` of F is nine classes. Its `requests` and its `weight` are each multiplied by
F^−√3, 1 or F^√3, for shares of 1/6, 2/3 and 1/6, and rescaled to keep the mean. That is
Gauss–Hermite's rule for a log-normal with σ = ln F.
"""

import math
from typing import NamedTuple

from scriplab.network.spec import Network, UserType

_POINTS = ((-math.sqrt(3), 1 / 6), (0.0, 2 / 3), (math.sqrt(3), 1 / 6))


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


def as_a_type(kind: UserType, fraction: float, requests: float, weight: float) -> UserType:
    """One class of that type, whose users are alike."""
    own = {"fraction": fraction, "requests": requests, "weight": weight}
    return kind.model_copy(update=own | {"name": None, "spread": 1.0})


def classes_of(network: Network) -> list[UserClass]:
    """In the order of the types."""
    classes, limits = [], network.credit_limits
    for t, (kind, fraction) in enumerate(zip(network.types, network.fractions, strict=True)):
        points = _POINTS if is_spread(kind) else ((0.0, 1.0),)
        mean = sum(share * kind.spread**power for power, share in points)
        factors = [(kind.spread**power / mean, share, not power) for power, share in points]
        classes += [
            UserClass(
                type=t,
                kind=kind,
                share=asking_share * serving_share,
                fraction=fraction * asking_share * serving_share,
                requests=kind.requests * asking,
                weight=kind.weight * serving,
                is_middle=asks_as_most and serves_as_most,
                limit=limits[t],
            )
            for asking, asking_share, asks_as_most in factors
            for serving, serving_share, serves_as_most in factors
        ]
    return classes


def written_out(network: Network) -> Network:
    """The same network with each class as a type of its own, and no spread."""
    types = tuple(
        as_a_type(each.kind, each.fraction, each.requests, each.weight)
        for each in classes_of(network)
    )
    return (
        network if len(types) == len(network.types) else network.model_copy(update={"types": types})
    )
