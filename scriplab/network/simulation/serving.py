"""Serve a request: who asks, whether they can pay, and which volunteer earns."""

import math

from scriplab.core.compiled import at, inlined
from scriplab.network.simulation.layout import (
    BURNT,
    FARMED,
    FARMED_CHARGES,
    FARMED_IN_VAIN,
    MINTED,
    NO_MONEY,
    NO_VOLUNTEER,
    SERVED,
    Rules,
    State,
    Tally,
    move_user,
    place_of,
)
from scriplab.network.simulation.trees import balance_at
from scriplab.runs.random_stream import Stream, integer_below, uniform

NOBODY = -1


@inlined
def serve_request(
    rules: Rules, state: State, tally: Tally, stream: Stream, t: int, supply: float
) -> int:
    """Returns the volunteer's new balance, or 0."""
    which = at(place_of(uniform(stream), rules.shares_up_to, len(rules.prices) - 1))
    price, farms = rules.prices[which], rules.farms[at(t)]
    rank = integer_below(stream, state.users[at(t)])
    balance = rules.grant if farms else balance_at(state.holders, t, rank)
    if balance - rules.floors[at(t)] < price:
        tally.requests[at(t), NO_MONEY, which] += 1 - farms
        return 0
    server, place = _draw_volunteer(rules, state, stream, supply, NOBODY)
    # A user cannot serve their own request. Drawing again only then keeps the usual path short.
    if (server == t) & (place == rank):
        server, place = _draw_volunteer(rules, state, stream, supply_of(rules, state, t), t)
        place += (server == t) & (place >= rank)
    if server == NOBODY:
        tally.requests[at(t), FARMED_IN_VAIN if farms else NO_VOLUNTEER, which] += 1
        return 0
    before = balance_at(state.holders, server, place)
    move_user(rules, state, server, before, before + price)
    if not farms:
        move_user(rules, state, t, balance, balance - price)
    tally.requests[at(t), FARMED if farms else SERVED, which] += 1
    tally.work[at(server)] += price
    after: int = before + price
    return after


@inlined
def serve_burst(rules: Rules, state: State, tally: Tally, stream: Stream, t: int, most: int) -> int:
    """One user's requests, under every rule. Returns the highest that a volunteer reached."""
    farms, highest = rules.farms[at(t)], 0
    rank = integer_below(stream, state.users[at(t)])
    balance = rules.grant if farms else balance_at(state.holders, t, rank)
    while True:
        which = at(place_of(uniform(stream), rules.shares_up_to, len(rules.prices) - 1))
        is_free = uniform(stream) < rules.free_share
        charge = 0 if is_free else _whole(rules.charges[which], stream)
        if max(0, balance - rules.floors[at(t)]) < charge:
            tally.requests[at(t), NO_MONEY, which] += 1 - farms
        else:
            server, before = _find_provider(
                rules, state, stream, t, balance, rules.providers[which]
            )
            if server == NOBODY:
                tally.requests[at(t), FARMED_IN_VAIN if farms else NO_VOLUNTEER, which] += 1
            else:
                reward = _whole(rules.rewards[which], stream)
                move_user(rules, state, server, before, before + reward)
                if not farms:
                    move_user(rules, state, t, balance, balance - charge)
                    balance -= charge
                tally.requests[at(t), FARMED if farms else SERVED, which] += 1
                tally.work[at(server)] += rules.prices[which]
                tally.bonuses[at(server)] += reward - rules.prices[which]
                tally.flows[FARMED_CHARGES] += farms * charge
                tally.flows[MINTED if reward > charge else BURNT] += abs(reward - charge)
                highest = max(highest, before + reward)
        # The trees must grow before anyone earns again, which ends a burst a few times in a run.
        if highest > most or uniform(stream) >= rules.repeats[at(t)]:
            return highest


@inlined
def _whole(amount: float, stream: Stream) -> int:
    """Rounded up or down at random, so that its mean is kept."""
    return int(amount + uniform(stream))


@inlined
def _find_provider(
    rules: Rules, state: State, stream: Stream, t: int, balance: int, providers: float
) -> tuple[int, int]:
    """The type and the balance of a volunteer, other than the one of type `t` who asks."""
    own_type = t if not rules.farms[at(t)] and balance < rules.thresholds[at(t)] else NOBODY
    supply = supply_of(rules, state, own_type)
    if providers < math.inf and supply > 0:
        everyone = -rules.weights[at(t)]
        for each in range(len(state.users)):
            everyone += rules.weights[each] * state.users[each]
        if uniform(stream) < math.exp(-providers * supply / everyone):
            return NOBODY, 0
    server, place = _draw_volunteer(rules, state, stream, supply, own_type)
    if server == NOBODY:
        return NOBODY, 0
    # The asker is taken to be the first of those with their balance, and that rank is skipped.
    found = balance_at(state.holders, server, place)
    if server == own_type and found >= balance:
        found = balance_at(state.holders, server, place + 1)
    return server, found


@inlined
def supply_of(rules: Rules, state: State, less_one_of: int) -> float:
    """The weight of all volunteers."""
    total = 0.0
    for t in range(len(state.users)):
        total += rules.weights[t] * (state.volunteers[t] - (t == less_one_of))
    return total


@inlined
def _draw_volunteer(
    rules: Rules, state: State, stream: Stream, supply: float, less_one_of: int
) -> tuple[int, int]:
    """Their type, drawn by weight, and their rank in it."""
    if supply == 0:
        return NOBODY, 0
    draw, so_far, server = uniform(stream) * supply, 0.0, 0
    for t in range(len(state.users) - 1):
        so_far += rules.weights[t] * (state.volunteers[t] - (t == less_one_of))
        server += draw >= so_far
    return server, integer_below(stream, state.volunteers[at(server)] - (server == less_one_of))
