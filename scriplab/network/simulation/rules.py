"""A phase of a run as the constants that the kernel takes."""

import math

import numpy as np

from scriplab.core.compiled import Ints
from scriplab.network.deals import providers_of
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.simulation.layout import Rules
from scriplab.network.simulation.timeline import Phase
from scriplab.network.spec import LATER_RULES, Network

# The levers that the kernel takes as they are. Those in credits need the plan's unit.
_RATES = [name for name in Rules._fields if name in LEVERS and name not in IN_CREDITS]


def rules_of(network: Network, phase: Phase, thresholds: Ints, unit: int, zero: int) -> Rules:
    """`thresholds` are in credits."""
    policy, types, providers = phase.policy, network.types, np.array(providers_of(network), float)
    prices = np.array([price.credits // unit for price in network.prices])
    bursts = np.array([kind.burst for kind in types], float)
    is_plain = (
        not policy.uses(LATER_RULES)
        and (bursts.max(), providers.min()) == (1, math.inf)
        and network.growth >= 0
    )
    return Rules(
        is_plain=bool(is_plain),
        prices=prices,
        shares_up_to=np.cumsum(network.shares),
        providers=providers,
        charges=(prices * float(policy.charge)).round(9),
        rewards=(prices * float(policy.reward)).round(9),
        zero=zero,
        grant=max(0, zero + (policy.grant or 0) // unit),
        **{name: float(getattr(policy, name)) for name in _RATES},
        growth=float(network.growth),
        fractions=np.array(network.fractions),
        requests=np.array([kind.requests * phase.demand for kind in types]) / bursts,
        repeats=1 - 1 / bursts,
        leaving=np.array(
            [max(0.0, 1 / (kind.stay or math.inf) + min(0, network.growth)) for kind in types]
        ),
        weights=np.array([kind.weight for kind in types], float),
        floors=zero - np.array(phase.of(network).credit_limits) // unit,
        thresholds=np.maximum(0, zero - (-thresholds // unit)),
        farms=np.array([kind.farms for kind in types], np.int64),
    )
