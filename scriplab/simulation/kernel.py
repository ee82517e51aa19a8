"""Play a *leg*: a run of rounds during which nothing is done but trading and counting.

A round costs O(types), and every statistic is updated in O(1). Within a leg the time averages are
whole numbers and the distance is updated in place; both start afresh with the next leg, so nothing
overflows or drifts however long the run.
"""

import math
from typing import NamedTuple

import numpy as np

from scriplab.compiled import Floats, Ints, at, compiled, inlined
from scriplab.simulation.matching import NOBODY, Rules, draw_requester, draw_volunteer
from scriplab.simulation.random_stream import Stream, copy_state, local_copy
from scriplab.simulation.wealth_table import WealthTable, build_table, cross

NEVER = -1


class Yardstick(NamedTuple):
    """What the counts are compared with. Distances here are in agents squared."""

    expected: Floats  # N d*, by type and wealth
    tolerance: float


class Totals(NamedTuple):
    """Running sums by type. They are floats because agents × rounds can pass 2⁶³."""

    purchases: Floats
    earnings: Floats
    solvent_rounds: Floats  # agent-rounds begun with money
    willing_rounds: Floats  # agent-rounds begun below the threshold
    occupancy: Floats  # agent-rounds ended at each wealth, by type and wealth


class Leg(NamedTuple):
    rounds: int
    served: int
    peak_distance: float
    converged_after: int  # the rounds until the distance was first within tolerance, or `NEVER`


@compiled
def play_leg(
    rules: Rules, yardstick: Yardstick, counts: Ints, stream: Stream, totals: Totals, rounds: int
) -> Leg:
    """Play `rounds` rounds, updating `counts`, `stream` and `totals`.

    The top level of `counts` must be empty. The leg ends early if an agent reaches it.
    """
    table = build_table(counts, yardstick.expected)
    trades = np.zeros((2, len(counts)), np.int64)
    distance = _distance(counts, yardstick.expected)
    if rules.types == 1:
        # As a constant, the count lets the compiler drop every loop and draw over types.
        one = Rules(1, *rules[1:])
        leg = _play(one, table, stream, trades, distance, yardstick.tolerance, rounds)
    else:
        leg = _play(rules, table, stream, trades, distance, yardstick.tolerance, rounds)
    _settle(rules, table, trades, leg.rounds, counts, totals)
    return leg


@inlined
def _distance(counts: Ints, expected: Floats) -> float:
    distance = 0.0
    for t in range(counts.shape[0]):
        for wealth in range(counts.shape[1]):
            distance += (counts[t, wealth] - expected[t, wealth]) ** 2
    return distance


@inlined
def _play(
    rules: Rules,
    table: WealthTable,
    stored_stream: Stream,
    trades: Ints,
    distance: float,
    tolerance: float,
    rounds: int,
) -> Leg:
    stream = local_copy(stored_stream)
    top = table.below.shape[1] - 2
    now, served, peak = 0, 0, 0.0
    converged_after = NEVER
    if distance <= tolerance:
        converged_after, tolerance = 0, -math.inf
    while now < rounds:
        buyer = draw_requester(rules, table, stream)
        if buyer.wealth > 0:
            seller = draw_volunteer(rules, table, stream, buyer)
            if seller.type != NOBODY:
                change = cross(table, buyer.type, buyer.wealth, -1, now)
                distance += change + cross(table, seller.type, seller.wealth + 1, +1, now)
                trades[0, at(buyer.type)] += 1
                trades[1, at(seller.type)] += 1
                served += 1
                if seller.wealth + 1 == top:
                    rounds = now + 1
        now += 1
        peak = max(peak, distance)
        if distance <= tolerance:
            converged_after, tolerance = now, -math.inf
    copy_state(stream, stored_stream)
    return Leg(rounds, served, peak, converged_after)


@inlined
def _settle(
    rules: Rules, table: WealthTable, trades: Ints, rounds: int, counts: Ints, totals: Totals
) -> None:
    """Copy the table back into `counts`, and add the leg to `totals`."""
    for t in range(counts.shape[0]):
        totals.purchases[t] += trades[0, t]
        totals.earnings[t] += trades[1, t]
        for wealth in range(counts.shape[1]):
            count = table.below[t, wealth + 1] - table.below[t, wealth]
            ended_here = count * rounds - (table.timing[t, wealth + 1] - table.timing[t, wealth])
            begun_here = ended_here - count + counts[t, wealth]
            counts[t, wealth] = count
            totals.occupancy[t, wealth] += ended_here
            if wealth > 0:
                totals.solvent_rounds[t] += begun_here
            if wealth < rules.thresholds[t]:
                totals.willing_rounds[t] += begun_here
