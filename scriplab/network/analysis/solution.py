"""Solve a network on the mesh that suits it.

A rough mesh comes first, with a little less money than the network has. That leaves the offers just
below the equilibrium's, and the thresholds just above. From there the descent is short on a finer
mesh: the exact one if that is affordable, and otherwise a finely graded one.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Flags, Floats
from scriplab.core.errors import ConvergenceError
from scriplab.core.lanes import WIDTH
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.inspection import best_replies, shares_by_member
from scriplab.network.analysis.mesh import (
    FINE,
    MEDIUM,
    ROUGH,
    Grading,
    Mesh,
    exact_band,
    exact_mesh,
    graded_mesh,
)
from scriplab.network.analysis.model import (
    CLIMB,
    COST,
    DISCOUNT,
    MOST,
    REQUESTS,
    STRATEGIC,
    Model,
    in_lanes,
    out_of_lanes,
)
from scriplab.network.analysis.offers import (
    ACTIVE,
    LEVEL,
    TOO_CLOSE,
    UNCONVERGED,
    Market,
    market_of,
)
from scriplab.network.analysis.system import AFFORDS, System, system_of
from scriplab.network.notices import Say

NEGLIGIBLE_SHARE = 1e-12
# In the excess of money: what a rough mesh is usually within, and what it has never been beyond.
ROUGH_DOUBTS = (0.04, 0.2)
FINE_MARGIN = 0.005  # and what the finest graded one must have to spare
_NEAR_ENOUGH = 64  # dearest prices. A lower threshold is followed whether or not anyone reaches it
_FEW_STEPS = 24  # Below this, each whole step of a threshold hides what lies beyond it.
_TO_CONFIRM = 2 * 10**9  # of work
_MOST_FOR_FINE = 60  # groups × moves
_SWEEPS, _FAR_SWEEPS = 30, 6  # factorings that an exact solve takes, and a far threshold


class Accuracy(NamedTuple):
    grading: Grading | None  # or the finest that suits the model
    margin: float  # of stress


@dataclass(frozen=True)
class Solution:
    """In units. On an exact mesh, a threshold at its extent is only a bound."""

    model: Model
    system: System
    market: Market
    outcome: int
    extents: Floats | None = None

    @property
    def works(self) -> bool:
        return self.outcome == ACTIVE

    @cached_property
    def thresholds(self) -> Floats:
        return out_of_lanes(self.system.thresholds, len(self.model.members), 1)[:, 0].copy()

    @cached_property
    def features(self) -> Floats:
        count = AFFORDS + len(self.model.trade.charges.sizes)
        return out_of_lanes(self.system.features, len(self.model.members), count).copy()

    @cached_property
    def shares(self) -> list[Floats]:
        """By member and node."""
        return shares_by_member(self.system, self.thresholds)


class UnsolvedError(ConvergenceError):
    """Its `solution` is as far as the solver got, and does not work."""

    solution: Solution


def system_on(mesh: Mesh, model: Model, thresholds: Floats, budget: Budget) -> System:
    # An exact row is long enough to fill a vector by itself.
    width = 1 if mesh.is_exact else WIDTH
    system = system_of(model, mesh, width, budget)
    system.thresholds[...] = in_lanes(thresholds[:, np.newaxis], width)
    return system


def first_guess(model: Model) -> Floats:
    """What each member spends until a credit is worth only its cost."""
    requests, cost, discount, most = model.traits.T[[REQUESTS, COST, DISCOUNT, MOST]]
    spent = requests * (model.trade.shares @ model.trade.prices) / discount
    guess: Floats = np.minimum(most, -np.log(cost + 1e-9) * spent + model.trade.reach)
    return guess


def solve_roughly(
    model: Model, budget: Budget, stress: float = 0, grading: Grading = ROUGH
) -> Solution:
    """With a `stress` of 0.01 it has 1% more money."""
    system = system_on(graded_mesh(model.outline, grading), model, first_guess(model), budget)
    market = market_of(model, stress)
    outcome = descent.descend_smoothly(system, market, descent.AFRESH, False)
    return checked(Solution(model, system, market, outcome), budget)


def started_from(
    near: Solution, model: Model, mesh: Mesh, budget: Budget, stress: float = 0
) -> tuple[System, Market]:
    """At the offers of another solution, of this network or a similar one."""
    is_alike = len(near.thresholds) == len(model.members) and near.model.unit == model.unit
    thresholds = near.thresholds if is_alike else first_guess(model)
    system = system_on(mesh, model, np.ceil(thresholds) if mesh.is_exact else thresholds, budget)
    market = market_of(model, stress)
    for part in ("state", "mix", "drift", "inverse"):
        getattr(market, part)[...] = getattr(near.market, part)
    market.state[LEVEL] += math.log(near.model.unit / model.unit)
    return system, market


def solve(model: Model, budget: Budget, exact_work: float) -> Solution:
    """Exactly, if that takes at most `exact_work`."""
    relaxed = _relaxed(model, budget)
    if not relaxed.works:
        return (exact_work == math.inf and _exactly_from_the_top(model, budget)) or relaxed
    if exact := _exactly(relaxed, budget, exact_work, with_far_thresholds=True):
        return exact
    solution = refined(relaxed, finest_for(model), budget)
    if (
        not solution.works
        or refined(solution, finest_for(model), budget, FINE_MARGIN, verdict=True).works
    ):
        return solution
    return replace(solution, outcome=TOO_CLOSE)


def judge(model: Model, budget: Budget, exact_work: float, accuracy: Accuracy) -> Solution:
    """A verdict. Unless it is solved exactly, it must work with the margin to spare."""
    relaxed = _relaxed(model, budget)
    if not relaxed.works:
        return relaxed
    if exact := _exactly(relaxed, budget, exact_work, with_far_thresholds=False):
        return exact
    grading = accuracy.grading or finest_for(model)
    return refined(relaxed, grading, budget, accuracy.margin, verdict=True)


def _relaxed(model: Model, budget: Budget) -> Solution:
    for doubt in ROUGH_DOUBTS:
        if (relaxed := solve_roughly(model, budget, -doubt)).works:
            return relaxed
    if len(model.members) > WIDTH or np.abs(relaxed.market.mix - market_of(model).mix).max() < 0.1:
        return relaxed
    # Where nobody can pay the dear prices, their offers no longer hold the thresholds down.
    system = system_on(graded_mesh(model.outline, ROUGH), model, first_guess(model), budget)
    market = market_of(model, -ROUGH_DOUBTS[0])
    market.mix[:-1] = relaxed.market.mix[:-1]
    outcome = descent.descend_smoothly(system, market, descent.AFRESH, False)
    return checked(Solution(model, system, market, outcome), budget)


def _exactly(
    relaxed: Solution, budget: Budget, work: float, *, with_far_thresholds: bool
) -> Solution | None:
    extents = _extents(relaxed)
    while mesh := _affordable_mesh(relaxed, extents, budget, work, with_far_thresholds):
        solution = _solve_exactly(relaxed, mesh, extents, budget)
        is_cramped = _is_cramped(solution, extents)
        if not is_cramped.any():
            return solution
        extents = np.where(
            is_cramped, np.minimum(2 * extents, relaxed.model.traits[:, MOST]), extents
        )
    return None


def _exactly_from_the_top(model: Model, budget: Budget) -> Solution | None:
    """It confirms a crash, if that is quick."""
    system = system_on(graded_mesh(model.outline, ROUGH), model, first_guess(model), budget)
    market = market_of(model)
    market.state[LEVEL] = market.usual_level - descent.LOW_LEVEL
    descent.descend_smoothly(system, market, descent.GLANCE, False)
    top = Solution(model, system, market, UNCONVERGED)
    extents = np.ceil(1.25 * top.thresholds + 4 * model.trade.reach)
    extents = np.minimum(extents, model.traits[:, MOST])
    mesh = _affordable_mesh(top, extents, budget, _TO_CONFIRM, False)
    return _solve_exactly(top, mesh, extents, budget) if mesh else None


def may_be_exact(near: Solution, budget: Budget, work: float) -> bool:
    """Whether an exact verdict would take about this work at most, by a rough solution."""
    extents = 1.25 * near.thresholds + 4 * near.model.trade.reach
    extents = np.minimum(extents, near.model.traits[:, MOST])
    return _affordable_mesh(near, extents, budget, work, False) is not None


def finest_for(model: Model) -> Grading:
    """Many prices or classes make a fine mesh slow, and also smooth out what it would show."""
    groups = -(-len(model.members) // WIDTH)
    return FINE if groups * len(model.outline.shifts) <= _MOST_FOR_FINE else MEDIUM


def refined(
    below: Solution, grading: Grading, budget: Budget, stress: float = 0, *, verdict: bool = False
) -> Solution:
    """From a solution of the same network, whose offers are a little lower."""
    model, mesh = below.model, graded_mesh(below.model.outline, grading)
    system, market = started_from(below, model, mesh, budget, stress)
    outcome = descent.descend_smoothly(system, market, descent.BELOW, verdict)
    return checked(Solution(model, system, market, outcome), budget)


def checked(solution: Solution, budget: Budget) -> Solution:
    budget.expect(0)
    if solution.outcome == UNCONVERGED:
        error = UnsolvedError(Say.network_not_solved())
        error.solution = solution
        raise error
    return solution


def _extents(relaxed: Solution) -> Floats:
    """By member: the balance from which they are taken not to serve, since nobody gets there."""
    model, nodes = relaxed.model, relaxed.system.mesh.nodes
    extents = 1.25 * relaxed.thresholds + 4 * model.trade.reach
    if extents.max() > _NEAR_ENOUGH * model.trade.reach + 4 * model.rules.grant:
        tails = (row[::-1].cumsum() for row in relaxed.shares)
        reached = [nodes[np.count_nonzero(tail > NEGLIGIBLE_SHARE / 100) - 1] for tail in tails]
        extents = np.minimum(extents, 1.1 * np.array(reached) + 8 * model.trade.reach)
    return np.minimum(np.ceil(extents), model.traits[:, MOST])


def _affordable_mesh(
    relaxed: Solution, extents: Floats, budget: Budget, work: float, with_far_thresholds: bool
) -> Mesh | None:
    model = relaxed.model
    far = np.maximum(
        extents, with_far_thresholds * model.traits[:, STRATEGIC] * 1.2 * relaxed.thresholds
    )
    near, far = (
        np.maximum(each, model.rules.grant) + 6 * model.trade.reach + model.traits[:, CLIMB]
        for each in (extents, far)
    )
    return exact_mesh_within(model, _SWEEPS * near + _FAR_SWEEPS * far, far.max(), budget, work)


def exact_mesh_within(
    model: Model, rows: Floats, top: float, budget: Budget, work: float
) -> Mesh | None:
    """None if it would not fit, or if factoring so many `rows` would take more than this work."""
    down, up = exact_band(model.outline)
    down = min(down, max(up, int(top) // 2))
    fits = (top + 1) * (down + up + 8) <= budget.limits.max_network_cells
    needed = rows.sum() * (down + 4) * (up + 8)
    if not (fits and needed <= work and budget.affords(budget.spent + needed)):
        return None
    return exact_mesh(model.outline._replace(top=int(top)))


def _solve_exactly(relaxed: Solution, mesh: Mesh, extents: Floats, budget: Budget) -> Solution:
    model = relaxed.model
    traits = model.traits.copy()
    traits[:, MOST] = extents
    system, market = started_from(relaxed, model._replace(traits=traits), mesh, budget)
    has_few_steps = (relaxed.thresholds[traits[:, STRATEGIC] > 0] < _FEW_STEPS).any()
    outcome = descent.descend_exactly(system, market, bool(has_few_steps))
    return checked(Solution(model, system, market, outcome, extents), budget)


def _is_cramped(solution: Solution, extents: Floats) -> Flags:
    """By member, whether their extent kept anyone from serving."""
    model = solution.model
    is_at_the_end = is_bounded(solution)
    if not solution.works:
        return np.zeros_like(is_at_the_end)
    if not is_at_the_end.any():
        return is_at_the_end
    ends = (extents - 2 * model.trade.reach).clip(0).astype(int)
    beyond = [row[end:].sum() for row, end in zip(solution.shares, ends, strict=True)]
    return is_at_the_end & (np.array(beyond) > NEGLIGIBLE_SHARE)


def is_bounded(solution: Solution) -> Flags:
    """By member, whether the true threshold may lie beyond their extent."""
    model, extents = solution.model, solution.extents
    if extents is None:
        return np.zeros(len(model.members), bool)
    is_near = solution.thresholds > extents - 2 * model.trade.reach
    return is_near & (extents < model.traits[:, MOST])


def whole_thresholds(solution: Solution, budget: Budget) -> Floats:
    """Those that nobody reaches too. They affect nothing else."""
    model, bounded = solution.model, is_bounded(solution)
    most, chooses = model.traits[:, MOST], model.traits[:, STRATEGIC] > 0
    thresholds = np.where(bounded & ~chooses, most, solution.thresholds)
    if (bounded & chooses).any():
        system = solution.system
        guess = replies_to(model, system.offers, system.found, budget, 0)
        replies = best_replies(system, np.ceil(guess), most * (bounded & chooses), budget)
        thresholds = np.where(bounded & chooses, replies, thresholds)
    return thresholds


def replies_to(
    model: Model, offers: Floats, found: Floats, budget: Budget, exact_work: float
) -> Floats:
    """Each member's best threshold under these offers. It is infinite if serving always pays."""
    most, chooses = model.traits[:, MOST], model.traits[:, STRATEGIC] > 0

    def on(mesh: Mesh, guess: Floats) -> Floats:
        system = system_on(mesh, model, guess, budget)
        system.offers[:], system.found[:] = offers, found
        return best_replies(system, guess, most * chooses, budget)

    replies = on(graded_mesh(model.outline, MEDIUM), first_guess(model))
    has_no_bound = (replies >= model.outline.wanted) & (replies < most)
    rows = (
        np.maximum(1.2 * replies, model.rules.grant)
        + 6 * model.trade.reach
        + model.traits[:, CLIMB]
    )
    if mesh := exact_mesh_within(model, _FAR_SWEEPS * rows, rows.max(), budget, exact_work):
        replies = on(mesh, np.ceil(replies))
    return np.where(chooses, np.where(has_no_bound, math.inf, replies), most)
