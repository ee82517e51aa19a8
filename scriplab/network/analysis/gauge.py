"""The money that users of many types would make and lose, at a few given levels of the offers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.headroom import Headroom
from scriplab.network.analysis.mesh import graded_mesh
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
from scriplab.network.analysis.solution import started_from
from scriplab.network.analysis.steadiness import FORBIDDEN, LADDER, excess_before_the_peak
from scriplab.network.analysis.system import AFFORDS, DRIPPING, MEAN, OWING, SERVING
from scriplab.network.flows import flows_of
from scriplab.network.spec import Network, UserType

# The levels that are tried, about the deepest dip and about any other.
_AT_THE_DEEPEST, _AT_ANOTHER = (-0.45, -0.2, 0.0, 0.2, 0.5), (-0.3, 0.0, 0.3)
_MADE, _LOST, _HELD, _GRANTED, _PAYABLE, _WEIGHT, _FLOWS = range(7)


class Gauge(NamedTuple):
    near: Headroom
    offers: list[tuple[float, Floats]]  # each level, with the mix that its network has there
    readings: dict[object, Floats]  # kept by its user, for each version of a type


def gauge_at(near: Headroom, budget: Budget, is_wide: bool = False, swings: bool = False) -> Gauge:
    """At its deepest dip alone, or about all its dips. If it `swings`, at all levels."""
    levels = [near.level + each for each in (_AT_THE_DEEPEST if is_wide else [0])]
    levels += [dip + each for dip in near.other_dips for each in _AT_ANOTHER if is_wide]
    system, market = started_from(near.at, near.at.model, near.at.system.mesh, budget)
    offers = []
    for level in sorted(LADDER if swings else levels):
        market.state[LEVEL] = market.usual_level + level
        descent.descend_smoothly(system, market, descent.REPLY, False)
        offers.append((market.usual_level + level, market.mix.copy()))
    return Gauge(near, offers, {})


def flows_by_type(
    network: Network, types: Sequence[UserType], gauge: Gauge, budget: Budget
) -> Floats:
    """Of one user at their best threshold: by type, flow and level. They replace its own types."""
    at, grading, levels = gauge.near.at, gauge.near.grading, gauge.offers
    flows = np.zeros((len(types), _FLOWS, len(levels)))
    for t, kind in enumerate(types):
        flows[t, _WEIGHT] = kind.weight
        if kind.farms:
            payable = kind.requests * _farmed(network, kind)
            flows[t, _PAYABLE] = payable.sum()
            flows[t, _MADE] = network.policy.reward * payable @ at.system.found
    if all(kind.farms for kind in types):
        return flows
    model = model_of(network.model_copy(update={"types": tuple(types)}))
    system, market = started_from(at, model, graded_mesh(model.outline, grading), budget)
    mixing = np.zeros((len(types), len(model.members)))
    for place, member in enumerate(model.members):
        mixing[member.type, place] = member.share
    features = np.empty((len(levels), len(model.members), AFFORDS + len(model.trade.charges.sizes)))
    found = np.empty((len(levels), len(network.prices)))
    for place, (level, mix) in enumerate(levels):
        market.state[LEVEL], market.mix[:] = level, mix
        descent.descend_smoothly(system, market, descent.GLANCE, True)
        features[place] = out_of_lanes(system.features, *features.shape[1:])
        found[place] = system.found
    return flows + _flows(model, mixing, features, found)


def pressures_of(flows: Floats, gauges: Sequence[Gauge], launch: bool, swings: bool) -> Floats:
    """The excess of money by world and level, from the flows summed over each world's types."""
    made, lost, held, granted = np.log(flows[:, :_PAYABLE] + 1e-300).transpose(1, 0, 2)
    excess: Floats = np.maximum(made - lost, granted - held) if launch else made - lost
    if (gauges[0].near.at.model.trade.providers < math.inf).any():
        excess += FORBIDDEN * np.log(0.5 / _served(flows, gauges)).clip(min=0)
    return excess_before_the_peak(excess, held) if swings else excess


def _served(flows: Floats, gauges: Sequence[Gauge]) -> Floats:
    """The requests that find a volunteer, over those that would if everyone volunteered."""
    model, offers = gauges[0].near.at.model, [each for gauge in gauges for each in gauge.offers]
    levels, mixes = map(np.array, zip(*offers, strict=True))
    volunteering = flows[:, _PAYABLE] / (flows[:, _WEIGHT] * np.exp(levels) * model.unit)
    found = np.expm1(-np.multiply.outer(volunteering.clip(1e-9, 1), model.trade.providers))
    asked = mixes[:, :-1] / model.trade.prices
    served: Floats = (found * asked).sum(axis=2) / (asked @ np.expm1(-model.trade.providers))
    return served


def _farmed(network: Network, kind: UserType) -> Floats:
    """By price, the volume that a farmer can pay for in each request."""
    policy, credits = network.policy, np.array([price.credits for price in network.prices])
    limit = policy.credit_limit if kind.credit_limit is None else kind.credit_limit
    is_payable = policy.charge * credits <= (policy.grant or 0) + limit
    volumes: Floats = network.shares * np.maximum(is_payable, policy.free_share) * credits
    return volumes


def _flows(model: Model, mixing: Floats, features: Floats, found: Floats) -> Floats:
    """`features` and `found` are by level."""
    trade, charges = model.trade, model.trade.charges
    paid = (trade.reward * trade.prices)[charges.prices] - charges.sizes
    chances = (trade.shares * found)[:, charges.prices] * charges.chances
    minted = np.einsum("lmc,lc->ml", features[..., AFFORDS:], chances * paid)
    grant, turnover, zero = mixing @ model.traits.T[[GRANT, TURNOVER, ZERO], :, np.newaxis]
    serving, held, reached, owing = mixing @ features.T[[SERVING, MEAN, DRIPPING, OWING]]
    volumes = (trade.shares * trade.prices)[charges.prices] * charges.chances
    asking = mixing * model.traits[:, REQUESTS]
    minted, payable = asking @ minted, asking @ (features[..., AFFORDS:] @ volumes).T
    made, lost, _ = flows_of(
        model.rules, grant, turnover, serving, held, reached, minted, zero - owing
    )
    flows: Floats = np.stack(np.broadcast_arrays(made, lost, held, grant, payable, 0), axis=1)
    return flows * model.unit
