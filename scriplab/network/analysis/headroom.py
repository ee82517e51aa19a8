"""How much more money a network could hold before it crashes, or how much too much it has.

It works if, at some level of the offers, users at their best thresholds lose as much money as is
made. So its *headroom* is minus the least excess of money over all levels. Unlike a verdict, that
changes smoothly with the policy, which lets a search step straight to the edge.

As the level rises, the excess falls and then rises. But it can *dip* again where one type has
stopped serving and another holds the money. A comb of levels finds the dips, and a golden section
the bottom of the deepest. A similar network's dips can stand in for the comb.
Where a network may swing, it is read on the fixed ladder of `steadiness` instead.
"""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, borrowing, compiled, inlined
from scriplab.network.analysis.budget import Budget, is_over
from scriplab.network.analysis.descent import LOW_LEVEL, nobody_serves, reply_at_level
from scriplab.network.analysis.mesh import Grading, graded_mesh
from scriplab.network.analysis.model import Model
from scriplab.network.analysis.offers import (
    EXCESS,
    LEVEL,
    MONEY,
    SERVED,
    UNCONVERGED,
    Market,
    market_of,
    move_level,
)
from scriplab.network.analysis.solution import Solution, first_guess, started_from, system_on
from scriplab.network.analysis.steadiness import FORBIDDEN, LADDER, excess_before_the_peak
from scriplab.network.analysis.system import System

MOST_HEADROOM = math.log(20)  # either way. Past that, only the sign matters
# Of the level, from the usual one. No dip has been seen to be narrower than these steps.
_COMB = (-0.4, 0.0, 0.35, 0.7, 1.1, 1.5, 2.0, 2.5, 3.0, 3.6, 4.3, 5.2, 6.5, 9.0)
_STEP, _NARROWEST = 0.12, 0.04  # of the level: beside a dip, and of a section that is given up
_APART = 0.3  # Dips that are nearer are one.
_FLAT = 0.002  # a change of the excess that is within the solver's tolerance
_TOLERANCE, _OF_THE_AMOUNT = 0.02, 0.15  # bounds on the error, which is usually a quarter of them
_OF_THE_MIX = 0.003  # its tolerance. The excess moves about as much
_PAST_THE_PEAK = 0.2  # a fall of the money that single steps of thresholds seldom make
_GOLDEN, _MOST_LEVELS, _MOST_DIPS = 0.382, 40, 2


class Headroom(NamedTuple):
    amount: float  # the logarithm of the money that it could bear over the money that it has
    level: float  # at which that is, from the usual one
    dips: list[float]  # the levels of those that the last comb found
    at: Solution  # near that level
    grading: Grading

    @property
    def other_dips(self) -> list[float]:
        return [each for each in self.dips if abs(each - self.level) > _APART]


def headroom_of(
    model: Model, budget: Budget, grading: Grading, swings: bool, near: Headroom | None = None
) -> Headroom:
    """If it `swings`, it must also rest before the peak. `near` is that of a similar network."""
    mesh = graded_mesh(model.outline, grading)
    if near and not swings:
        system, market = started_from(near.at, model, mesh, budget)
        starts = [*near.other_dips, *(near.level + way * _STEP for way in (1, 0, -1))]
    else:
        system, market = system_on(mesh, model, first_guess(model), budget), market_of(model)
        starts = list(LADDER if swings else _COMB)
    firsts = market.usual_level + np.array(starts)
    levels, excess, held = np.full((3, _MOST_LEVELS), math.inf)
    if swings:
        count = _climb(system, market, firsts, excess, held)
        raised = excess_before_the_peak(excess[np.newaxis, :count], held[np.newaxis, :count])
        levels[0], excess[0], count = market.state[LEVEL], raised.min(), 1
    else:
        count = _explore(system, market, firsts, levels, excess)
    budget.expect(0)
    levels, excess = levels[:count] - market.usual_level, excess[:count]
    amount = min(max(-excess.min(), -MOST_HEADROOM), MOST_HEADROOM)
    # On flat ground, the lowest level is the dip.
    deepest = float(levels[(excess < excess.min() + _FLAT).argmax()])
    dips = near.dips if near else _dips_among(levels, excess)
    at = Solution(model, system, market, UNCONVERGED)
    return Headroom(float(amount), deepest, dips, at, grading)


def _dips_among(levels: Floats, excess: Floats) -> list[float]:
    around = np.pad(excess, 1, constant_values=math.inf)
    places = np.flatnonzero((around[:-2] > excess + _FLAT) & (around[2:] > excess - _FLAT))
    dips = list[float]()
    for level in levels[places[excess[places].argsort()]].tolist():
        dips += [level] * all(abs(level - each) > _APART for each in dips)
    return dips[:_MOST_DIPS]


@compiled
def _climb(system: System, market: Market, levels: Floats, excess: Floats, held: Floats) -> int:
    """Until well past a peak of the money `held` at which it could rest. Returns how far."""
    count = peak = 0
    while count < len(levels):
        excess[count] = _excess_at(system, market, levels[count])
        held[count] = math.log(market.state[MONEY] + 1e-300)
        peak = count if held[count] > held[peak] else peak
        has_fallen = excess[peak] < 0 and held[count] < held[peak] - _PAST_THE_PEAK
        count += 1
        if count > 2 and (has_fallen or nobody_serves(system)):
            break
    _excess_at(system, market, levels[peak])  # It leaves the thresholds and the mix there.
    return count


@compiled
def _explore(system: System, market: Market, starts: Floats, levels: Floats, excess: Floats) -> int:
    """Fill `levels`, rising, and the `excess` at each. Returns how many were tried."""
    count, is_rising = 0, starts[-1] > starts[-2]
    for level in starts:
        count = _insert(levels, excess, count, level, _excess_at(system, market, level))
        if is_rising and nobody_serves(system):
            break
    while count < len(levels) and not is_over(system.meter):
        level = _next_level(levels, excess, count)
        if not market.usual_level - LOW_LEVEL < level < market.highest_level:
            break
        count = _insert(levels, excess, count, level, _excess_at(system, market, level))
    if is_rising:  # It leaves the thresholds and the mix near the deepest dip.
        _excess_at(system, market, levels[excess.argmin()])
    return count


@borrowing
def _excess_at(system: System, market: Market, level: float) -> float:
    move_level(market, level)
    is_found = reply_at_level(system, market, _OF_THE_MIX)
    unserved = max(0.0, math.log(0.5 / market.state[SERVED]))
    excess = float(market.state[EXCESS] + FORBIDDEN * unserved)
    return excess if is_found and excess < 10 * MOST_HEADROOM else 10 * MOST_HEADROOM


@inlined
def _next_level(levels: Floats, excess: Floats, count: int) -> float:
    """NaN once the least excess is known well enough."""
    best = 0
    for place in range(count):
        best = place if excess[place] < excess[best] else best
    least, last = excess[best], count - 1
    if least < -MOST_HEADROOM:
        return math.nan
    # Far above, the excess is flat. The way up ends there, and the way down leads off it.
    if best == last > 0:
        is_flat = excess[last - 1] < least + _FLAT
        return math.nan if is_flat else levels[last] + 2 * (levels[last] - levels[last - 1])
    if best == 0:
        return float(levels[0] - 2 * (levels[1] - levels[0] if last else _STEP))
    below, above = levels[best] - levels[best - 1], levels[best + 1] - levels[best]
    # A convex curve stays above the line through two of its points, outside them.
    rises = excess[best - 1] - least, excess[best + 1] - least
    gain = max(rises[0] * above / below, rises[1] * below / above)
    if gain < _TOLERANCE + _OF_THE_AMOUNT * abs(least) or below + above < _NARROWEST:
        return math.nan
    return float(levels[best] + _GOLDEN * (above if above > below else -below))


@inlined
def _insert(levels: Floats, excess: Floats, count: int, level: float, here: float) -> int:
    place = count
    while place and levels[place - 1] > level:
        levels[place], excess[place], place = levels[place - 1], excess[place - 1], place - 1
    levels[place], excess[place] = level, here
    return count + 1
