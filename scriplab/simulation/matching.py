"""Who asks and who serves in one round, drawn from the game's exact law.

Each willing agent other than the requester is able to serve with probability β, and one of the
able is chosen in proportion to χ. That is a race: every able agent has an exponential clock of
rate χ, and the first to ring serves. With W willing agents, a type's hazard at time x is

    W β χ / (β + (1 − β) e^{χx}),

which is at most W β χ. So one ring is proposed at those constant rates, and kept with the
probability that the true hazard allows. With many volunteers it is nearly always kept. If it is
not, the rest of the race is run type by type. Neither step's cost depends on W.
"""

import math
from typing import NamedTuple

from scriplab.compiled import Floats, Ints, inlined
from scriplab.simulation.random_stream import (
    LONGEST_EXPONENTIAL,
    Stream,
    exponential,
    integer_below,
    uniform,
)
from scriplab.simulation.wealth_table import WealthTable, wealth_of

NOBODY = -1


class Rules(NamedTuple):
    """One entry per type."""

    agents: Ints
    requests_up_to: Floats  # the share of requests made by this type and those before it
    thresholds: Ints  # at most the number of levels in the table
    beta: Floats
    chi: Floats


class Agent(NamedTuple):
    type: int
    rank: int
    wealth: int


@inlined
def draw_requester(rules: Rules, table: WealthTable, stream: Stream) -> Agent:
    t = 0
    if len(rules.agents) > 1:
        draw = uniform(stream)
        for earlier in range(len(rules.agents) - 1):
            t += draw >= rules.requests_up_to[earlier]
    rank = integer_below(stream, rules.agents[t])
    return Agent(t, rank, wealth_of(table, t, rank))


@inlined
def draw_volunteer(rules: Rules, table: WealthTable, stream: Stream, requester: Agent) -> Agent:
    """The agent who serves. Its type is `NOBODY` if no willing agent is able."""
    t = _winning_type(rules, table, stream, requester)
    if t == NOBODY:
        return Agent(NOBODY, 0, 0)
    # The willing have the lowest ranks. The requester's own rank is skipped.
    rank = integer_below(stream, _willing(rules, table, t, requester))
    rank += (t == requester.type) & (rank >= requester.rank)
    return Agent(t, rank, wealth_of(table, t, rank))


@inlined
def _willing(rules: Rules, table: WealthTable, t: int, requester: Agent) -> int:
    """How many agents of type t would serve this requester."""
    threshold = rules.thresholds[t]
    count: int = table.below[t, threshold]
    return count - int((t == requester.type) & (requester.wealth < threshold))


@inlined
def _peak_hazard(rules: Rules, table: WealthTable, t: int, requester: Agent) -> float:
    hazard: float = _willing(rules, table, t, requester) * (rules.beta[t] * rules.chi[t])
    return hazard


@inlined
def _winning_type(rules: Rules, table: WealthTable, stream: Stream, requester: Agent) -> int:
    types = len(rules.agents)
    total = 0.0
    for each in range(types):
        total += _peak_hazard(rules, table, each, requester)
    if total == 0:
        return NOBODY

    t = 0
    if types > 1:
        draw, so_far = uniform(stream) * total, 0.0
        for earlier in range(types - 1):
            so_far += _peak_hazard(rules, table, earlier, requester)
            t += draw >= so_far
    beta, chi = rules.beta[t], rules.chi[t]
    if beta == 1:
        return t

    # The ring is dropped with probability below χx, so a large draw keeps it whatever x is.
    draw = uniform(stream)
    if draw * total > LONGEST_EXPONENTIAL * chi:
        return t
    time = exponential(stream) / total
    if (1 - draw) * (beta + (1 - beta) * math.exp(chi * time)) <= 1:
        return t
    return _finish_race(rules, table, stream, requester, time)


@inlined
def _finish_race(
    rules: Rules, table: WealthTable, stream: Stream, requester: Agent, elapsed: float
) -> int:
    """The first type to ring, given that no clock has rung by `elapsed`."""
    winner, earliest = NOBODY, math.inf
    for t in range(len(rules.agents)):
        willing = _willing(rules, table, t, requester)
        if willing == 0:
            continue
        beta, chi = rules.beta[t], rules.chi[t]
        # Silence so far makes it less likely that an agent is able.
        able = 1.0 if beta == 1 else beta / (beta + (1 - beta) * math.exp(chi * elapsed))
        # Invert P(no ring within x) = (1 − able + able e^{−χx})^willing.
        rung = -math.expm1(-exponential(stream) / willing)
        if rung < able:
            time = -math.log1p(-rung / able) / chi
            if time < earliest:
                winner, earliest = t, time
    return winner
