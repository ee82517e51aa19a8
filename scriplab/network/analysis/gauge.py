"""The money that users of many types would make and lose, at a few given levels of the offers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.headroom import Headroom
from scriplab.network.analysis.mesh import Grading, graded_mesh
from scriplab.network.analysis.model import (
    GRANT,
    REQUESTS,
    TURNOVER,
    ZERO,
    Model,
    model_of,
    out_of_lanes,
)
from scriplab.network.analysis.offers import LEVEL
from scriplab.network.analysis.solution import Solution, started_from
from scriplab.network.analysis.steadiness import LADDER, excess_before_the_peak
from scriplab.network.analysis.system import AFFORDS, DRIPPING, MEAN, OWING, SERVING
from scriplab.network.flows import flows_of
from scriplab.network.spec import Network, UserType

# The levels that are tried, about the deepest dip and about any other. The offers keep their mix.
_AT_THE_DEEPEST, _AT_ANOTHER = (-0.45, -0.2, 0.0, 0.2, 0.5), (-0.3, 0.0, 0.3)
_MADE, _LOST, _HELD, _GRANTED = range(4)


class Gauge(NamedTuple):
    offers: Solution  # It gives their mix.
    grading: Grading
    levels: list[float]
    readings: dict[object, Floats]  # kept by its user, for each version of a type


def gauge_at(near: Headroom, is_wide: bool = False, swings: bool = False) -> Gauge:
    """At its deepest dip alone, or about all its dips. If it `swings`, at all levels."""
    levels = [near.level + each for each in (_AT_THE_DEEPEST if is_wide else [0])]
    levels += [dip + each for dip in near.other_dips for each in _AT_ANOTHER if is_wide]
    levels = [near.at.market.usual_level + each for each in sorted(LADDER if swings else levels)]
    return Gauge(near.at, near.grading, levels, {})


def flows_by_type(
    network: Network, types: Sequence[UserType], gauge: Gauge, budget: Budget
) -> Floats:
    """Of one user at their best threshold: by type, flow and level. They replace its own types."""
    offers, grading, levels, _ = gauge
    flows = np.zeros((len(types), 4, len(levels)))
    for t, kind in enumerate(types):
        flows[t, _MADE] = kind.requests * _farmed(network, kind, offers) if kind.farms else 0
    if all(kind.farms for kind in types):
        return flows
    model = model_of(network.model_copy(update={"types": tuple(types)}))
    system, market = started_from(offers, model, graded_mesh(model.outline, grading), budget)
    mixing = np.zeros((len(types), len(model.members)))
    for place, member in enumerate(model.members):
        mixing[member.type, place] = member.share
    features = np.empty((len(levels), len(model.members), AFFORDS + len(model.trade.charges.sizes)))
    found = np.empty((len(levels), len(network.prices)))
    for place, level in enumerate(levels):
        market.state[LEVEL] = level
        descent.descend_smoothly(system, market, descent.GLANCE, True)
        features[place] = out_of_lanes(system.features, *features.shape[1:])
        found[place] = system.found
    return flows + _flows(model, mixing, features, found)


def pressures_of(flows: Floats, launch: bool, swings: bool) -> Floats:
    """The excess of money by world and level, from the flows summed over each world's types."""
    made, lost, held, granted = np.log(flows + 1e-300).transpose(1, 0, 2)
    excess: Floats = np.maximum(made - lost, granted - held) if launch else made - lost
    return excess_before_the_peak(excess, held) if swings else excess


def _farmed(network: Network, kind: UserType, near: Solution) -> float:
    """For each request of a farmer."""
    policy, credits = network.policy, np.array([price.credits for price in network.prices])
    limit = policy.credit_limit if kind.credit_limit is None else kind.credit_limit
    is_payable = np.maximum(
        policy.charge * credits <= (policy.grant or 0) + limit, policy.free_share
    )
    return float(policy.reward * (network.shares * is_payable * near.system.found) @ credits)


def _flows(model: Model, mixing: Floats, features: Floats, found: Floats) -> Floats:
    """`features` and `found` are by level."""
    trade, charges = model.trade, model.trade.charges
    paid = (trade.reward * trade.prices)[charges.prices] - charges.sizes
    chances = (trade.shares * found)[:, charges.prices] * charges.chances
    minted = np.einsum("lmc,lc->ml", features[..., AFFORDS:], chances * paid)
    grant, turnover, zero = mixing @ model.traits.T[[GRANT, TURNOVER, ZERO], :, np.newaxis]
    serving, held, reached, owing = mixing @ features.T[[SERVING, MEAN, DRIPPING, OWING]]
    minted = mixing * model.traits[:, REQUESTS] @ minted
    made, lost, _ = flows_of(
        model.rules, grant, turnover, serving, held, reached, minted, zero - owing
    )
    flows: Floats = np.stack(np.broadcast_arrays(made, lost, held, grant), axis=1)
    return flows * model.unit
