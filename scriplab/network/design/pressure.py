"""How near other networks are to a crash, judged cheaply from one that is near its edge.

At given offers, a network's *pressure* is the logarithm of the money that it makes over the money
that it loses, with each user at their best threshold. It works if that is 0 or less at some level
of the offers. Types act on each other only through the offers, so both amounts are sums over types,
and each version of a type is solved only once.
"""

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.mesh import ROUGH, graded_mesh
from scriplab.network.analysis.model import FRACTION, REQUESTS, TURNOVER, Model, model_of
from scriplab.network.analysis.offers import LEVEL, UNCONVERGED
from scriplab.network.analysis.solution import Solution, started_from
from scriplab.network.analysis.system import AFFORDS, DRIPPING, MEAN, SERVING
from scriplab.network.flows import flows_of
from scriplab.network.spec import Network, UserType

# These are added to the level of the offers, which keep their mix.
_RISES = (-0.3, -0.1, 0.05, 0.25, 0.6)
_MADE, _LOST, _HELD, _GRANTED = range(4)


class Gauge:
    def __init__(self, near: Solution, budget: Budget, launch: bool, swings: bool = False) -> None:
        self._near, self._budget, self._launch, self._swings = near, budget, launch, swings

    def flows(self, network: Network, kind: UserType) -> Floats:
        """Of one user of this type, by row and by level of the offers."""
        if kind.farms:
            return self._of_a_farmer(network, kind)
        alone = kind.model_copy(update={"fraction": 1.0})
        model = model_of(network.model_copy(update={"types": (alone,)}))
        mesh = graded_mesh(model.outline, ROUGH)
        system, market = started_from(self._near, model, mesh, self._budget)
        level, columns = market.state[LEVEL], []
        for rise in _RISES:
            market.state[LEVEL] = level + rise
            descent.descend_smoothly(system, market, descent.GLANCE, True)
            features = Solution(model, system, market, UNCONVERGED).features
            columns.append(_flows(model, features, system.found))
        return np.array(columns).T

    def _of_a_farmer(self, network: Network, kind: UserType) -> Floats:
        policy, flows = network.policy, np.zeros((4, len(_RISES)))
        credits = np.array([price.credits for price in network.prices])
        is_payable = np.maximum(policy.charge * credits <= (policy.grant or 0), policy.free_share)
        served = network.shares * is_payable * self._near.system.found
        flows[_MADE] = kind.requests * policy.reward * served @ credits
        return flows

    def pressures(self, flows: Floats) -> Floats:
        """By level, from the sum of the types' flows. The least tells how near a crash it is."""
        logs = np.log(flows + 1e-300)
        at_rest: Floats = logs[..., _MADE, :] - logs[..., _LOST, :]
        if self._launch:
            at_rest = np.maximum(at_rest, logs[..., _GRANTED, :] - logs[..., _HELD, :])
        if self._swings:
            # Offers beyond the peak of what users hold are no place to rest.
            held = logs[..., _HELD, :]
            is_beyond = held < np.maximum.accumulate(held, axis=-1)
            at_rest = np.where(is_beyond, at_rest.max(axis=-1, keepdims=True), at_rest)
        return at_rest


def _flows(model: Model, features: Floats, found: Floats) -> Floats:
    trade, rules, charges = model.trade, model.rules, model.trade.charges
    fractions, requests, turnover = model.traits.T[[FRACTION, REQUESTS, TURNOVER]]
    serving, mean, dripping = fractions @ features[:, [SERVING, MEAN, DRIPPING]]
    paid = (trade.reward * trade.prices)[charges.prices] - charges.sizes
    chances = (trade.shares * found)[charges.prices] * charges.chances
    minted = (fractions * requests) @ features[:, AFFORDS:] @ (chances * paid)
    made, lost, _ = flows_of(rules, turnover[0], serving, mean, dripping, minted)
    return np.multiply([made, lost, mean, rules.grant], model.unit)
