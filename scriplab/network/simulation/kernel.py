"""Play a *leg*: events one by one, each after an exponential wait, until the period ends.

An event is a request or a burst of them, a user who leaves, a credit of income, dues or standby, a
user who comes or goes by growth, or a credit that decays. Amounts here are in the plan's unit.

A *plain* network has no bursts, providers, standby or shrinking, and pays what it charges. Its loop
is compiled by itself, so that the other rules cost it neither time nor draws.
"""

from scriplab.core.compiled import at, compiled, inlined
from scriplab.network.simulation.layout import (
    ABANDONED,
    DECAYED,
    EVENT_KINDS,
    GRANTED,
    INCOME,
    MEMBER_TIME,
    STANDBY,
    SUPPLY_TIME,
    WRITTEN_OFF,
    Rules,
    State,
    Tally,
    credit_at,
    move_user,
    place_of,
)
from scriplab.network.simulation.serving import NOBODY, serve_burst, serve_request, supply_of
from scriplab.network.simulation.trees import add, balance_at
from scriplab.runs.random_stream import (
    Stream,
    copy_state,
    exponential,
    integer_below,
    local_copy,
    uniform,
)

# The kinds of event that happen to each type, as rows of `State.rates_up_to`.
_REQUEST, _LEAVE, _INCOME, _GROWTH = range(4)


@compiled
def play_leg(
    rules: Rules,
    state: State,
    tally: Tally,
    stored_stream: Stream,
    time: float,
    events: int,
    most: int,
) -> tuple[float, bool]:
    """Play from `time` within the period, for at most `events`, or until a balance passes `most`.

    Returns the time reached, which is 1 at the period's end, and whether a balance passed.
    """
    # The loop is in a helper, where Numba counts no references to all these arrays.
    if rules.is_plain:
        return _play(rules, state, tally, stored_stream, time, events, most, True)
    return _play(rules, state, tally, stored_stream, time, events, most, False)


@inlined
def _play(
    rules: Rules,
    state: State,
    tally: Tally,
    stored_stream: Stream,
    time: float,
    events: int,
    most: int,
    is_plain: bool,
) -> tuple[float, bool]:
    stream, types = local_copy(stored_stream), len(state.users)
    members, highest = _sum_rates(rules, state), 0
    member_time = supply_time = 0.0
    while events and highest <= most:
        events -= 1
        supply = supply_of(rules, state, NOBODY)
        total = state.rates_up_to[at(EVENT_KINDS * types - 1)]
        if rules.decay > 0:
            total += rules.decay * _all_money(state)
        without_standby = total
        if not is_plain:
            total += rules.standby * _all_volunteers(state)
        wait = min(exponential(stream) / total, 1 - time)
        member_time, supply_time = member_time + members * wait, supply_time + supply * wait
        if wait >= 1 - time:
            time = 1.0
            break
        time += wait

        draw = uniform(stream) * total
        if draw < state.rates_up_to[at(types - 1)]:
            t = place_of(draw, state.rates_up_to, types - 1)
            if is_plain:
                highest = serve_request(rules, state, tally, stream, t, supply)
            else:
                highest = serve_burst(rules, state, tally, stream, t, most)
            continue
        if not is_plain and draw >= without_standby:
            highest = _stand_by(rules, state, tally, stream)
            continue
        event = place_of(draw, state.rates_up_to, EVENT_KINDS * types)
        if event == EVENT_KINDS * types:
            _decay(rules, state, tally, stream)
        elif event // types == _GROWTH:
            if is_plain or rules.growth > 0:
                _join(rules, state, tally, event % types)
            else:
                _depart(rules, state, tally, stream, event % types)
            members = _sum_rates(rules, state)
        else:
            highest = _leave_or_get_income(
                rules, state, tally, stream, event // types, event % types
            )
    tally.times[MEMBER_TIME] += member_time
    tally.times[SUPPLY_TIME] += supply_time
    copy_state(stream, stored_stream)
    return time, highest > most


@inlined
def _sum_rates(rules: Rules, state: State) -> int:
    """Returns the number of users who do not farm."""
    types, everyone, members, total = len(state.users), 0, 0, 0.0
    for t in range(types):
        everyone += state.users[t]
        members += state.holders.totals[t]
    for kind in range(EVENT_KINDS):
        for t in range(types):
            if kind == _REQUEST:
                total += state.users[t] * rules.requests[t]
            elif kind == _GROWTH:
                joining = everyone * rules.fractions[t] * rules.growth
                total += joining if rules.growth >= 0 else -rules.growth * state.users[t]
            else:
                total += state.holders.totals[t] * (
                    rules.leaving[t] if kind == _LEAVE else abs(rules.income)
                )
            state.rates_up_to[kind * types + t] = total
    return members


@inlined
def _all_money(state: State) -> int:
    total = 0
    for t in range(len(state.users)):
        total += state.money.totals[t]
    return total


@inlined
def _all_volunteers(state: State) -> int:
    total = 0
    for t in range(len(state.users)):
        total += state.volunteers[t]
    return total


@inlined
def _stand_by(rules: Rules, state: State, tally: Tally, stream: Stream) -> int:
    """Returns the new balance."""
    volunteers = _all_volunteers(state)
    if not volunteers:  # Rounding alone can lead here.
        return 0
    t, rank = 0, integer_below(stream, volunteers)
    while rank >= state.volunteers[t]:
        rank, t = rank - state.volunteers[t], t + 1
    before = balance_at(state.holders, t, rank)
    move_user(rules, state, t, before, before + 1)
    tally.flows[STANDBY] += 1
    tally.bonuses[t] += 1
    return before + 1


@inlined
def _depart(rules: Rules, state: State, tally: Tally, stream: Stream, t: int) -> None:
    """A user leaves, and nobody takes their place."""
    if not rules.farms[t]:
        balance = balance_at(state.holders, t, integer_below(stream, state.users[t]))
        state.counts[t, balance] -= 1
        state.volunteers[t] -= balance < rules.thresholds[t]
        add(state.holders, t, balance, -1)
        if rules.decay > 0:
            add(state.money, t, balance, -credit_at(rules, balance))
        _leave_behind(rules, tally, balance)
    state.users[t] -= 1


@inlined
def _leave_behind(rules: Rules, tally: Tally, balance: int) -> None:
    tally.flows[ABANDONED if balance >= rules.zero else WRITTEN_OFF] += abs(balance - rules.zero)


@inlined
def _leave_or_get_income(
    rules: Rules, state: State, tally: Tally, stream: Stream, kind: int, t: int
) -> int:
    """Returns the new balance."""
    before = balance_at(state.holders, t, integer_below(stream, state.users[t]))
    if kind == _LEAVE:
        after = rules.grant
        _leave_behind(rules, tally, before)
        tally.flows[GRANTED] += after - rules.zero
    else:
        after = before + 1 if rules.income > 0 else before - (before > rules.floors[t])
        tally.flows[INCOME] += after - before
    move_user(rules, state, t, before, after)
    return after


@inlined
def _decay(rules: Rules, state: State, tally: Tally, stream: Stream) -> None:
    money = _all_money(state) if rules.decay > 0 else 0
    if money:  # Rounding alone can lead here.
        t, credit = 0, integer_below(stream, money)
        while credit >= state.money.totals[t]:
            credit, t = credit - state.money.totals[t], t + 1
        balance = balance_at(state.money, t, credit)
        move_user(rules, state, t, balance, balance - 1)
        tally.flows[DECAYED] += 1


@inlined
def _join(rules: Rules, state: State, tally: Tally, t: int) -> None:
    state.users[t] += 1
    if not rules.farms[t]:
        state.counts[t, rules.grant] += 1
        state.volunteers[t] += rules.grant < rules.thresholds[t]
        add(state.holders, t, rules.grant, 1)
        if rules.decay > 0:
            add(state.money, t, rules.grant, credit_at(rules, rules.grant))
        tally.flows[GRANTED] += rules.grant - rules.zero
