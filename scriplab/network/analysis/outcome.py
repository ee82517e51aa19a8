"""What a solved network means for its users, in credits."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.inspection import best_replies, best_worth_by_member, worth_by_member
from scriplab.network.analysis.mesh import FINE, MEDIUM, ROUGH, Mesh, graded_mesh
from scriplab.network.analysis.model import (
    CLIMB,
    COST,
    DISCOUNT,
    FRACTION,
    GRANT,
    MOST,
    REQUESTS,
    STRATEGIC,
    TURNOVER,
    WEIGHT,
    Model,
    model_of,
)
from scriplab.network.analysis.offers import DRAINED, TOO_CLOSE
from scriplab.network.analysis.solution import (
    NEGLIGIBLE_SHARE,
    Solution,
    exact_mesh_within,
    finest_for,
    refined,
    solve,
    system_on,
    whole_thresholds,
)
from scriplab.network.analysis.steadiness import is_before_the_peak, may_swing
from scriplab.network.analysis.system import AFFORDS, MEAN, OWING, SERVING
from scriplab.network.flows import flows_of, rate_per
from scriplab.network.spec import Network, buys_nothing, grant_of, uses_later_fields

# A plain network whose moves are up to so many units is solved exactly, if the limits allow.
MOST_EXACT_STEPS = 64
# The work that any other may take for that.
QUICK_WORK = 2 * 10**9
_NEXT_TO_NO_TRADE = 1e-6


def exact_work_for(network: Network, model: Model) -> float:
    is_plain = model.trade.reach <= MOST_EXACT_STEPS and not uses_later_fields(network)
    return math.inf if is_plain else QUICK_WORK


def outcome_of(
    network: Network, budget: Budget, costs: Sequence[float] = (), exact_work: float | None = None
) -> "Outcome":
    """With `costs`, fixed thresholds are only where best replies start from."""
    model = model_of(network, costs)
    work = exact_work_for(network, model) if exact_work is None else exact_work
    return Outcome(network, solve(model, budget, work), budget)


class Outcome:
    """A network's equilibrium. What costs more work is found when it is first asked for.

    Arrays are by *member*: the classes that do not farm. Only `works` and `thresholds` have a
    meaning in a crash, and the rates and `welfare`, which are then 0.
    """

    def __init__(self, network: Network, solution: Solution, budget: Budget) -> None:
        self.network, self.solution, self.model = network, solution, solution.model
        self._budget, self._traits = budget, solution.model.traits
        self.fractions = self._traits[:, FRACTION]
        self._asking = self.fractions * self._traits[:, REQUESTS]
        self._features = solution.features if solution.works else np.zeros_like(solution.features)
        is_drained = (
            solution.works
            and self._asking @ self._payable.max(axis=1) < _NEXT_TO_NO_TRADE * self._asking.sum()
        )
        self.lacks_money = buys_nothing(network) or solution.outcome == DRAINED or bool(is_drained)
        self.works = solution.works and not self.lacks_money

    @property
    def is_too_close(self) -> bool:
        return self.solution.outcome == TOO_CLOSE

    @cached_property
    def is_steady(self) -> bool:
        """It works, and users who adapt would stay there."""
        return self.works and (
            not may_swing(self.network) or is_before_the_peak(self.solution, self._budget)
        )

    @property
    def is_exact(self) -> bool:
        return self.solution.system.mesh.is_exact

    @property
    def step(self) -> int:
        """In credits: on a graded mesh, the widest below the highest threshold that is reached."""
        nodes = self.solution.system.mesh.nodes
        if self.is_exact or not self.works:
            return self.model.unit
        reached = max(map(len, self.balance_shares()))
        count = min(reached, np.searchsorted(nodes, self.solution.thresholds.max()) + 1)
        return int(np.diff(nodes[: max(count, 2)]).max()) * self.model.unit

    @cached_property
    def error(self) -> float:
        """How far the rates may be off: what steps two or three times as wide change."""
        if self.is_exact or not self.works:
            return 0.0
        wider = MEDIUM if finest_for(self.model) == FINE else ROUGH
        other = Outcome(self.network, refined(self.solution, wider, self._budget), self._budget)
        rates = ("service_rate", "volume_rate")
        return max(float(abs(getattr(self, rate) - getattr(other, rate))) for rate in rates)

    def by_type(self, by_member: Any, weights: Floats | None = None) -> list[Any]:
        """Means over each type's classes, and None for a farmer."""
        means = self._mixing if weights is None else self._mixing_by(weights)
        rows = (means @ np.asarray(by_member)).tolist()
        return [None if k.farms else row for k, row in zip(self.network.types, rows, strict=True)]

    @cached_property
    def _mixing(self) -> Floats:
        return self._mixing_by(self.fractions)

    def _mixing_by(self, weights: Floats) -> Floats:
        types = np.arange(len(self.network.types))[:, np.newaxis]
        own = weights * (types == [member.type for member in self.model.members])
        shares: Floats = own / own.sum(axis=1, keepdims=True).clip(1e-300)
        return shares

    @cached_property
    def _levels(self) -> Floats:
        if not self.works:
            return np.where(self._traits[:, STRATEGIC], 0, self._traits[:, MOST])
        return whole_thresholds(self.solution, self._budget)

    @cached_property
    def member_thresholds(self) -> list[int | None]:
        """None if it has no bound."""
        thresholds, cap = list[int | None](), self.network.policy.cap
        for member, level, most in zip(
            self.model.members, self._levels, self._traits[:, MOST], strict=True
        ):
            given = [bound for bound in (cap, member.kind.fixed_threshold) if bound is not None]
            if level >= most and given and (self.works or not member.kind.is_strategic):
                thresholds.append(min(given))
            else:
                is_bounded = level < self.model.outline.wanted
                thresholds.append(
                    round(level) * self.model.unit - member.limit if is_bounded else None
                )
        return thresholds

    @property
    def thresholds(self) -> list[int | None]:
        """By type, that of its middle class."""
        members = zip(self.model.members, self.member_thresholds, strict=True)
        middle = {member.type: threshold for member, threshold in members if member.is_middle}
        return [middle.get(t) for t in range(len(self.network.types))]

    @cached_property
    def _payable(self) -> Floats:
        """By member and price."""
        charges, count = self.model.trade.charges, len(self.network.prices)
        by_deal = charges.chances[:, np.newaxis] * np.eye(count)[charges.prices]
        payable: Floats = (self._features[:, AFFORDS:] @ by_deal).clip(0, 1)
        return payable

    @cached_property
    def _served(self) -> Floats:
        served: Floats = self._payable * self.solution.system.found * self.works
        return served

    @property
    def served_by_price(self) -> Floats:
        shares: Floats = self._asking @ self._served / self._asking.sum()
        return shares.clip(0, 1)

    @property
    def service_rate(self) -> float:
        return min(1.0, float(self.served_by_price @ self.model.trade.shares))

    @property
    def service_rate_by_type(self) -> list[float | None]:
        return self.by_type((self._served @ self.model.trade.shares).clip(0, 1), self._asking)

    @property
    def failed_for_volunteer(self) -> float:
        if not self.works:
            return float(not self.lacks_money)
        in_vain = (self._payable - self._served) @ self.model.trade.shares
        return float(self._asking @ in_vain / self._asking.sum())

    @property
    def failed_for_money(self) -> float:
        return max(0.0, 1 - self.service_rate - self.failed_for_volunteer)

    @property
    def volume_rate(self) -> float:
        volumes = self.model.trade.shares * self.model.trade.prices
        return min(1.0, float(self.served_by_price @ volumes / volumes.sum()))

    @property
    def volunteering(self) -> Floats:
        return np.minimum(1, self._features[:, SERVING])

    @property
    def offers_by_price(self) -> Floats:
        return self.solution.system.offers

    @property
    def _work_done(self) -> Floats:
        offered = self.offers_by_price @ self.model.trade.prices * self.model.unit
        work: Floats = self._traits[:, WEIGHT] * self.volunteering * offered
        return work

    @property
    def earnings(self) -> Floats:
        policy = self.network.policy
        return self._work_done * policy.reward + self.volunteering * rate_per("volunteer", policy)

    @cached_property
    def welfare(self) -> float:
        if not self.works:
            return 0.0
        volumes = self.model.trade.shares * self.model.trade.prices * self.model.unit
        bought = self._traits[:, REQUESTS] * (self._served @ volumes)
        gained = bought - self._traits[:, COST] * self._work_done
        return float(self.fractions @ gained / self.fractions.sum())

    @property
    def mean_balance(self) -> Floats:
        return self._features[:, MEAN] * self.model.unit + self.model.floors

    def _mean(self, by_member: Any) -> float:
        return float(self.fractions @ by_member / self.fractions.sum())

    @property
    def money(self) -> float:
        """The mean balance of all who do not farm."""
        return self._mean(self.mean_balance)

    @cached_property
    def limit(self) -> float:
        """Their mean credit limit."""
        limits = np.array([member.limit for member in self.model.members])
        return float(limits[0]) + self._mean(limits - limits[0])

    @property
    def written_off(self) -> float:
        leaving = [1 / (member.kind.stay or math.inf) for member in self.model.members]
        return self._mean(leaving * self._features[:, OWING]) * self.model.unit

    def share_below(self, by_member: Sequence[int]) -> float:
        rows = zip(self.solution.shares, self.balances, by_member, strict=True)
        return self._mean([row[own[: len(row)] < bound].sum() for row, own, bound in rows])

    @property
    def half_life(self) -> float:
        """In periods. Money settles about as fast as it is replaced."""
        means = np.average([self._traits[:, TURNOVER], self.volunteering], 1, self.fractions)
        purse, held = grant_of(self.network) + self.limit, self.money + self.limit
        flows = flows_of(self.network.policy, purse, means[0], means[1], held)
        return math.log(2) / float(max(flows.fading, flows.made / (held or 1)))

    @property
    def volunteers(self) -> float:
        return float(self.network.users * (self.fractions @ self.volunteering))

    @property
    def balances(self) -> Floats:
        """In credits, by member and node."""
        return np.add.outer(self.model.floors, self.solution.system.mesh.nodes * self.model.unit)

    def balance_shares(self) -> list[Floats]:
        """By node, as far as anyone gets."""
        rows = self.solution.shares
        return [row[: np.count_nonzero(row[::-1].cumsum() > NEGLIGIBLE_SHARE)] for row in rows]

    def mesh_up_to(self, threshold: float) -> Mesh:
        """It holds all that users with this threshold reach, and is exact if that is quick."""
        model = self.model
        rows = max(threshold, model.rules.grant) + 3 * model.trade.reach + self._traits[:, CLIMB]
        work = QUICK_WORK * self.is_exact
        exact = exact_mesh_within(model, 2 * rows, rows.max(), self._budget, work)
        return exact or graded_mesh(model.outline, FINE)

    @cached_property
    def _followed(self) -> Floats:
        """A built-in threshold may be a billion, and is followed only as far as anyone gets."""
        return np.where(self._traits[:, STRATEGIC], self._levels, self.solution.thresholds)

    def _at_the_grant(self, worth: list[Floats], mesh: Mesh) -> Floats:
        nodes = np.searchsorted(mesh.nodes, self._traits[:, GRANT])
        return np.array([row[n] * self.model.unit for row, n in zip(worth, nodes, strict=True)])

    @cached_property
    def _worth(self) -> tuple[Floats, Floats]:
        """Of having nothing to spend, and of holding the grant."""
        system = self.solution.system
        worth = worth_by_member(system, self._followed)
        broke = np.array([row[0] for row in worth]) * self.model.unit
        return broke, self._at_the_grant(worth, system.mesh)

    @property
    def grant_worth(self) -> Floats:
        return self._worth[1] - self._worth[0]

    @cached_property
    def account_worth(self) -> Floats:
        """A second account brings the grant, and collects the income too."""
        income = self.network.policy.income
        if income <= 0:
            return self.grant_worth
        policy = self.network.policy.model_copy(update={"income": 2 * income})
        doubled = model_of(self.network.model_copy(update={"policy": policy}))
        mesh, solved = graded_mesh(doubled.outline, ROUGH), self.solution.system
        levels, worth = np.minimum(self._levels, doubled.outline.wanted), []
        # Both on one mesh, so that its error cancels.
        for model in (self.model, doubled):
            system = system_on(mesh, model, levels, self._budget)
            system.offers[:], system.found[:] = solved.offers, solved.found
            most = np.where(self._traits[:, STRATEGIC], self._traits[:, MOST], levels)
            best = best_replies(system, levels, most, self._budget)
            worth.append(self._at_the_grant(worth_by_member(system, best), mesh))
        return self.grant_worth + worth[1] - worth[0]

    @cached_property
    def gain(self) -> list[float | None]:
        """By type. None for a fixed threshold, which is never re-chosen."""
        system, chooses = self.solution.system, self._traits[:, STRATEGIC] > 0
        gains = np.zeros(len(chooses))
        # A hole is narrower than a price, so a wider step would show only its own error.
        if self.is_exact:
            most = np.minimum(
                self._traits[:, MOST], 1.125 * self._followed + 4 * self.model.trade.reach
            )
            best = best_worth_by_member(system, self._followed, np.floor(most) * chooses)
            added = np.where(chooses, self._at_the_grant(best, system.mesh) - self._worth[1], 0)
            gains = added.clip(0) * self._traits[:, DISCOUNT]
        types = zip(self.network.types, self.by_type(gains), strict=True)
        return [gain if kind.is_strategic else None for kind, gain in types]
