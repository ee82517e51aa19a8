"""The steady state for given thresholds: the rates at which a volunteer is offered each price.

The offers have a *level* and a *mix*. The level is the logarithm of the volume that can be paid
for, per unit of weight that volunteers, and it must balance the money. The mix is that volume's
shares by price, and then the share of weight that volunteers, on which finding a provider depends.

At any level, the mix is found by Broyden's method. The excess of money falls as the level rises,
which gives a bracket for the secant method. If no level balances the money, the thresholds cannot
hold it, and the network has crashed.
"""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, borrowing, inlined
from scriplab.core.lanes import load, total
from scriplab.network.analysis.budget import is_over
from scriplab.network.analysis.model import FRACTION, GRANT, REQUESTS, TURNOVER, WEIGHT, ZERO, Model
from scriplab.network.analysis.rest import come_to_rest
from scriplab.network.analysis.system import AFFORDS, DRIPPING, MEAN, OWING, SERVING, System, trait

# What a search found. DRAINED is too little money to trade with, and TOO_CLOSE is within a graded
# mesh's error of a crash.
ACTIVE, CRASHED, DRAINED, UNCONVERGED, TOO_CLOSE = range(5)
# The entries of `Market.state`. SERVED is the share of payable requests that find a volunteer, over
# what it would be if everyone volunteered. MONEY is the mean balance.
LEVEL, EXCESS, SLOPE, SERVED, MONEY = range(5)

_MOST_STEPS, _MOST_MIXES = 200, 60
_SATURATED, _DRAINED = 1e-9, 1e-9  # of the volunteers, and of the requests
_LONGEST_STEP = 4.0
_TINY, _NO_FLOW = 1e-300, 1e-6


class Market(NamedTuple):
    state: Floats
    mix: Floats
    # The rest is room for the search.
    gap: Floats  # from the mix to the one that demand then has
    gap_before: Floats
    step: Floats
    drift: Floats  # of the mix with the level
    mix_before: Floats
    inverse: Floats  # Broyden's: the step is this times the gap
    stress: float  # added to the excess, which makes it a network with that much more money
    usual_level: float  # at which all requests can be paid, and everyone volunteers
    highest_level: float


def market_of(model: Model, stress: float = 0.0) -> Market:
    trade = model.trade
    fractions, requests, weights = model.traits.T[[FRACTION, REQUESTS, WEIGHT]]
    volumes = trade.shares * trade.prices
    usual = (fractions @ requests + model.rules.farming) * volumes.sum() / model.rules.all_weight
    rules, count = model.rules, len(volumes) + 1
    # Offers this much more frequent than any other event are as good as instant.
    events = requests + model.traits[:, TURNOVER] + abs(rules.income) + rules.decay
    fastest = float((events / weights).max()) * trade.prices.max() + usual
    room = np.zeros((6, count))
    room[0, :-1], room[0, -1] = volumes / volumes.sum(), 1
    state = np.array([math.log(usual) - 0.2, 0, -2, 1, 0])
    levels = math.log(usual), math.log(fastest / _SATURATED)
    return Market(state, *room, np.eye(count), float(stress), *levels)  # type: ignore[call-arg]


@inlined
def set_offers(system: System, market: Market) -> None:
    trade, volume = system.trade, math.exp(market.state[LEVEL])
    for price in range(len(trade.prices)):
        system.found[price] = -math.expm1(-trade.providers[price] * market.mix[-1])
        system.offers[price] = (
            volume * market.mix[price] / trade.prices[price] * system.found[price]
        )


@borrowing
def look(system: System, market: Market) -> None:
    """Bring every group to rest at the market's offers, and note the excess and the gap."""
    trade, rules, charges, wanted = system.trade, system.rules, system.trade.charges, market.gap
    set_offers(system, market)
    wanted[:] = 0
    supply = made = lost = money = members = 0.0
    for group in range(len(system.thresholds)):
        come_to_rest(system, group)
        features, fraction = group * (AFFORDS + len(charges.sizes)), trait(system, group, FRACTION)
        serving = fraction * load(system.features, features + SERVING)
        held = fraction * load(system.features, features + MEAN)
        dripped = rules.income * total(fraction * load(system.features, features + DRIPPING))
        supply += total(serving * trait(system, group, WEIGHT))
        money, members = money + total(held), members + total(fraction)
        made += total(trait(system, group, GRANT) * fraction * trait(system, group, TURNOVER))
        made += max(dripped, 0.0) + rules.standby * total(serving)
        lost += total(held * (trait(system, group, TURNOVER) + rules.decay)) - min(dripped, 0.0)
        undrawn = trait(system, group, ZERO) - load(system.features, features + OWING)
        lost = max(0.0, lost - rules.decay * total(fraction * undrawn))
    minted = given = 0.0
    for deal in range(len(charges.sizes)):
        price, asked = charges.prices[deal], 0.0
        for group in range(len(system.thresholds)):
            affords = load(system.features, group * (AFFORDS + len(charges.sizes)) + AFFORDS + deal)
            asked += total(
                affords * trait(system, group, FRACTION) * trait(system, group, REQUESTS)
            )
        farmed = system.farmed[deal]
        chance = trade.shares[price] * charges.chances[deal]
        paid = trade.reward * trade.prices[price]
        wanted[price] += chance * (asked + farmed) * trade.prices[price]
        made += chance * system.found[price] * farmed * paid
        minted += chance * system.found[price] * asked * (paid - charges.sizes[deal])
        given += chance * system.found[price] * asked * paid * (charges.sizes[deal] == 0)
    # Where free requests and a fee are the only flows, their net alone would make the excess jump.
    cancelled = min(given, given - minted)
    if made + lost < _NO_FLOW * cancelled:
        made, lost = made + cancelled, lost + cancelled
    market.state[MONEY] = money / members
    _note_the_gap(system, market, supply, made + max(minted, 0.0), lost - min(minted, 0.0))


@inlined
def _note_the_gap(system: System, market: Market, supply: float, made: float, lost: float) -> None:
    trade, wanted = system.trade, market.gap
    payable = sold = taken = requests = at_best = 0.0
    for price in range(len(trade.prices)):
        payable += wanted[price]
        sold += wanted[price] * system.found[price]
        taken += supply * system.offers[price] * trade.prices[price]
        requests += wanted[price] / trade.prices[price] * system.found[price]
        at_best -= wanted[price] / trade.prices[price] * math.expm1(-trade.providers[price])
    # Money made less money lost is also work sold less work done. Smaller terms lose fewer digits.
    by_money = math.log((made + _TINY) / (lost + _TINY))
    by_trade = math.log((sold + _TINY) / (taken + _TINY))
    of_trade = (made * lost + _TINY) / (made * lost + trade.reward**2 * sold * taken + _TINY)
    excess = by_money * (1 - of_trade) + by_trade * of_trade
    if system.rules.least_money:
        excess = max(excess, math.log(system.rules.least_money / (market.state[MONEY] + _TINY)))
    market.state[EXCESS] = market.stress + excess
    market.state[SERVED] = (requests + _TINY) / (at_best + _TINY)
    is_limited = False
    for price in range(len(trade.prices)):
        wanted[price] = wanted[price] / payable - market.mix[price] if payable else 0.0
        is_limited |= trade.providers[price] < math.inf
    volunteering = payable / (system.rules.all_weight * math.exp(market.state[LEVEL]))
    wanted[-1] = min(1.0, max(volunteering, _TINY)) - market.mix[-1] if is_limited else 0.0


@borrowing
def settle_mix(system: System, market: Market, tolerance: float) -> bool:
    """Until the mix is good enough for the excess, or for this tolerance. False if it never is."""
    mix, gap, step, inverse = market.mix, market.gap, market.step, market.inverse
    before = math.inf
    for count in range(_MOST_MIXES):
        look(system, market)
        size = _length(gap, mix)
        if count:
            _learn(market, size > 2 * before)
        for row in range(len(mix)):
            step[row], market.gap_before[row] = 0.0, gap[row]
            for column in range(len(mix)):
                step[row] += inverse[row, column] * gap[column]
        if max(size, _length(step, mix)) <= max(
            tolerance, 0.02 * min(1.0, abs(market.state[EXCESS]))
        ):
            return True
        if is_over(system.meter):
            break
        _move_mix(market, 1.0)
        before = size
    return False


@inlined
def _length(change: Floats, mix: Floats) -> float:
    """The share of volunteers counts in proportion to itself."""
    length = abs(change[-1]) / mix[-1]
    for price in range(len(mix) - 1):
        length += abs(change[price])
    return float(length)


@inlined
def _learn(market: Market, has_failed: bool) -> None:
    """Broyden's second update. After a step that led away, it starts again by following demand."""
    change, inverse, square, agreement = market.gap_before, market.inverse, _TINY, 0.0
    for row in range(len(change)):
        change[row] -= market.gap[row]
        square += change[row] ** 2
    for row in range(len(change)):
        miss = market.step[row]
        for column in range(len(change)):
            miss -= inverse[row, column] * change[column]
        for column in range(len(change)):
            inverse[row, column] += miss * change[column] / square
            agreement += market.gap[row] * inverse[row, column] * market.gap[column]
    if has_failed or agreement <= 0:
        inverse[:] = 0
        for row in range(len(change)):
            inverse[row, row] = 0.5 if has_failed else 1.0


@inlined
def _move_mix(market: Market, times: float) -> None:
    """By that many of `step`, which is left as the move that was made."""
    mix, step, whole = market.mix, market.step, 0.0
    times = min(times, 1 / (_length(step, mix) + _TINY))
    for place in range(len(mix)):
        step[place] = min(1.0, max(mix[place] + times * step[place], mix[place] / 100))
        whole += step[place] * (place < len(mix) - 1)
    for place in range(len(mix)):
        moved = step[place] / whole if place < len(mix) - 1 else step[place]
        mix[place], step[place] = moved, moved - mix[place]


@inlined
def move_level(market: Market, level: float) -> None:
    """The mix drifts along, as it did over the last move."""
    rise = level - market.state[LEVEL]
    for place in range(len(market.mix)):
        market.mix_before[place] = market.mix[place] + market.step[place]
        market.step[place] += market.drift[place] * min(max(rise, -0.3), 0.3)
    _move_mix(market, 1.0)
    market.step[:] = 0
    market.state[LEVEL] = level


@borrowing
def balance(system: System, market: Market, tolerance: float) -> int:
    """Move the level until the excess is within tolerance of 0. The mix must have been settled."""
    state, low, high = market.state, -math.inf, math.inf
    stride, last, before = 0.5, math.inf, math.inf
    for _ in range(_MOST_STEPS):
        here, excess = state[LEVEL], state[EXCESS]
        if abs(excess) <= tolerance:
            return ACTIVE if state[SERVED] >= 0.5 else CRASHED
        if excess > 0 and (here >= market.highest_level or state[SERVED] < 0.5):
            return CRASHED
        if excess < 0 and here <= market.usual_level + math.log(_DRAINED):
            return DRAINED
        if is_over(system.meter):
            break
        low, high = (here, high) if excess > 0 else (low, here)
        rise = -excess / state[SLOPE]
        if abs(rise) < 1e-14 * (1 + abs(here)):
            return ACTIVE if state[SERVED] >= 0.5 else CRASHED  # Rounding allows no better.
        if high - low < 1e-3 * abs(rise):
            # A mix that was not quite settled gave one end the wrong sign.
            low, high = (low, math.inf) if excess > 0 else (-math.inf, high)
        if high - low < math.inf:
            if not (low < here + rise < high and abs(rise) <= before / 2):
                rise = (low + high) / 2 - here
        elif abs(rise) > stride:
            rise, stride = math.copysign(stride, rise), min(2 * stride, _LONGEST_STEP)
        last, before = abs(rise), last
        move_level(market, here + rise)
        settle_mix(system, market, tolerance / 4)
        slope = (state[EXCESS] - excess) / rise
        state[SLOPE] = slope if slope < 0 else state[SLOPE] / 4
        for place in range(len(market.mix)):
            moved = market.mix[place] + market.step[place] - market.mix_before[place]
            market.drift[place] = moved / rise if abs(rise) > 1e-7 else market.drift[place]
    return UNCONVERGED
