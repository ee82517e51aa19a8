"""The greatest equilibrium: the limit of best replies, from the reply to offers that are too low.

Higher offers lower the best replies, and lower thresholds need higher offers to balance the money.
So the level of the offers only rises, and stops at the greatest equilibrium, or never.

On an exact mesh each threshold is a whole number and is never raised. On a graded one they change
smoothly, and the secant method leaps ahead where the descent would creep.
"""

import math

from scriplab.core.compiled import borrowing, compiled, inlined
from scriplab.core.lanes import highest, load
from scriplab.network.analysis.budget import is_over
from scriplab.network.analysis.model import MOST
from scriplab.network.analysis.offers import (
    ACTIVE,
    CRASHED,
    EXCESS,
    LEVEL,
    SERVED,
    SLOPE,
    UNCONVERGED,
    Market,
    balance,
    look,
    move_level,
    set_offers,
    settle_mix,
)
from scriplab.network.analysis.reply import reply
from scriplab.network.analysis.system import System, trait

# Where a descent on a graded mesh starts: from the top, or from the market's offers, which lie just
# BELOW the equilibrium's. A GLANCE only brings the best replies to rest, and a REPLY also lets the
# mix follow them.
AFRESH, BELOW, GLANCE, REPLY = range(4)

_MOST_REPLIES, _MOST_LEAPS = 20_000, 200
LOW_LEVEL = 12  # below the usual one
_EXACT, _CLOSE, _NEAR = 1e-11, 1e-7, 2e-4  # tolerances of the excess
_LONGEST_LEAP, _TOO_NEAR = 0.1, 0.004


@borrowing
def _reply(system: System, market: Market, may_rise: bool) -> float:
    """Every group's. Returns by how much a threshold fell at most, or NaN if one was not found."""
    set_offers(system, market)
    fall = 0.0
    for group in range(len(system.thresholds)):
        before = load(system.thresholds, group)
        if not reply(system, group, trait(system, group, MOST) if may_rise else before):
            return math.nan
        fall = max(fall, highest(before - load(system.thresholds, group)))
    return fall


@inlined
def nobody_serves(system: System) -> bool:
    for group in range(len(system.thresholds)):
        if highest(load(system.thresholds, group)):
            return False
    return True


@borrowing
def reply_at_level(system: System, market: Market, tolerance: float) -> bool:
    """Thresholds and a mix that suit each other, at the market's level."""
    for _ in range(6):
        if math.isnan(_reply(system, market, True)):
            return False
        for place in range(len(market.mix)):
            market.mix_before[place] = market.mix[place]
        settle_mix(system, market, tolerance)
        moved = 0.0
        for place in range(len(market.mix)):
            moved += abs(market.mix[place] - market.mix_before[place])
        if moved < max(0.004, 5 * tolerance, 0.2 * abs(market.state[EXCESS])):
            break
    return True


@inlined
def _start_from_the_top(system: System, market: Market) -> None:
    """The replies to next to no offers, when money is worth most."""
    level, market.state[LEVEL] = market.state[LEVEL], market.usual_level - LOW_LEVEL
    _reply(system, market, True)
    market.state[LEVEL] = level


@compiled
def descend_smoothly(system: System, market: Market, start: int, is_a_verdict: bool) -> int:
    """On a graded mesh. For a verdict, it stops once it is sure that there is an equilibrium."""
    state = market.state
    if start == GLANCE:
        _reply(system, market, True)
        look(system, market)
        return UNCONVERGED
    if start != AFRESH:
        reply_at_level(system, market, _NEAR / 2)
        if start == REPLY:
            return UNCONVERGED
        if is_a_verdict and state[EXCESS] <= 0 and state[SERVED] >= 0.5:
            return ACTIVE
    if start == AFRESH or state[EXCESS] <= 0 or state[SERVED] < 0.5:
        _start_from_the_top(system, market)
    return _leap_down(system, market, is_a_verdict)


@compiled
def descend_exactly(system: System, market: Market, from_the_top: bool) -> int:
    """Otherwise from the market's offers, which should be just below the equilibrium's."""
    _reply(system, market, True)
    settle_mix(system, market, _CLOSE)
    if from_the_top or market.state[EXCESS] <= _TOO_NEAR:
        _start_from_the_top(system, market)
        settle_mix(system, market, _CLOSE)
    fall = 1.0
    for _ in range(_MOST_REPLIES):
        if nobody_serves(system):
            return CRASHED
        # Only the last steady state must be exact, and the others good enough for their replies.
        tolerance = max(_CLOSE, min(1e-3, abs(market.state[EXCESS]) / 200)) if fall else _EXACT
        outcome = balance(system, market, tolerance)
        if outcome != ACTIVE:
            return outcome
        fall = _reply(system, market, False)
        if math.isnan(fall) or is_over(system.meter):
            break
        if not fall and tolerance == _EXACT:
            return ACTIVE
        settle_mix(system, market, _CLOSE if fall else _EXACT)
    return UNCONVERGED


@inlined
def _leap_down(system: System, market: Market, is_a_verdict: bool) -> int:
    state, low, high = market.state, -math.inf, math.inf
    replied_at = last_level = last_rise = math.nan
    leap = 1.0
    settle_mix(system, market, _NEAR)
    for _ in range(_MOST_LEAPS):
        if nobody_serves(system):
            return CRASHED
        outcome = balance(system, market, max(_NEAR / 4, min(0.02, abs(state[EXCESS]) / 10)))
        if outcome != ACTIVE and (high == math.inf or outcome == UNCONVERGED):
            return outcome
        level = state[LEVEL] + min(max(-state[EXCESS] / state[SLOPE], -0.05), 0.05)
        rise = level - replied_at
        if rise > 0 or rise < 0:
            low, high = (replied_at, high) if rise > 0 else (low, replied_at)
            slope = (rise - last_rise) / (replied_at - last_level)
            leap = (
                min(-1 / slope, 4 * max(leap, 1.0))
                if slope < 0
                else 2 * leap
                if slope >= 0
                else 1.0
            )
            level += min(max((leap - 1) * rise, -_LONGEST_LEAP), _LONGEST_LEAP)
            if high - low < math.inf and not low < level < high:
                level = (low + high) / 2
        last_level, last_rise, replied_at = replied_at, rise, level
        move_level(market, level)
        if not reply_at_level(system, market, _NEAR / 2) or is_over(system.meter):
            break
        if is_a_verdict and state[EXCESS] <= 0 and state[SERVED] >= 0.5:
            return ACTIVE
        if abs(state[EXCESS]) < _NEAR or (high - low) * -state[SLOPE] < _NEAR:
            tolerance = _NEAR if is_a_verdict else _CLOSE
            settle_mix(system, market, tolerance)
            return balance(system, market, tolerance)
    return UNCONVERGED
