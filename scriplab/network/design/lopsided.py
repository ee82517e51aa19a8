"""The worst way to differ, for a network whose operator has not said how its users differ.

A `spread` scatters both `requests` and `weight`. If `requests` alone vary, and their ratio to
`weight` as widely, users hold less money. A spread's classes also give half of a type one ratio, at
which patient users can hold far more than beside it. These classes have nine ratios.
"""

import numpy as np

from scriplab.network.classes import as_a_type, is_spread
from scriplab.network.spec import Network, UserType

_STEPS = np.linspace(-1.8, 1.8, 9)  # in standard deviations. Narrower or wider ones err more
_SHARES = np.exp(-0.5 * _STEPS**2) / np.exp(-0.5 * _STEPS**2).sum()
_POWERS = _STEPS * np.sqrt(2 / (_SHARES @ _STEPS**2))
OVERSTATED = 0.02  # the headroom that these nine have on average, over many more


def may_be_lopsided(network: Network, guessed: Network) -> bool:
    return any(map(is_spread, network.types)) and not any(map(is_spread, guessed.types))


def lopsided(network: Network) -> Network:
    """With each class as a type of its own."""
    types = list[UserType]()
    for kind, fraction in zip(network.types, network.fractions, strict=True):
        factors = kind.spread**_POWERS / (_SHARES @ kind.spread**_POWERS)
        classes = np.transpose([_SHARES, factors]).tolist() if is_spread(kind) else [(1, 1)]
        types += [
            as_a_type(kind, fraction * share, kind.requests * factor, kind.weight)
            for share, factor in classes
        ]
    return network.model_copy(update={"types": tuple(types)})
