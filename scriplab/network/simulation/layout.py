"""What the kernel reads and writes. Amounts are in the plan's unit.

A balance is kept as its height above the deepest credit limit of the run, so none is negative.
"""

from typing import NamedTuple

from scriplab.core.compiled import Floats, Ints, at, inlined
from scriplab.network.simulation.trees import Trees, add, move

EVENT_KINDS = 4  # that happen to each type
# The outcomes of a request.
SERVED, NO_MONEY, NO_VOLUNTEER, FARMED, FARMED_IN_VAIN = range(5)
OUTCOMES = 5
# The entries of `Tally.flows`, in amounts of money.
GRANTED, INCOME, DECAYED, ABANDONED, STANDBY, MINTED, BURNT, FARMED_CHARGES = range(8)
FLOWS = 8
WRITTEN_OFF = FLOWS  # Only a run with a credit limit has this one.
# The entries of `Tally.times`: user-periods of those who do not farm, and of volunteers by weight.
MEMBER_TIME, SUPPLY_TIME = range(2)


class Rules(NamedTuple):
    is_plain: bool
    prices: Ints
    shares_up_to: Floats
    providers: Floats  # by price, as are the next two
    charges: Floats
    rewards: Floats
    free_share: float
    standby: float
    zero: int  # the height of a balance of 0
    grant: int
    income: float
    decay: float
    growth: float
    fractions: Floats  # by type, as are the rest
    requests: Floats  # or bursts of them
    repeats: Floats  # the chance that another request follows at once
    leaving: Floats  # and being replaced
    weights: Floats
    floors: Ints  # the lowest that they may spend down to
    thresholds: Ints
    farms: Ints


class State(NamedTuple):
    users: Ints  # by type, with farmers, who have no place in the trees
    volunteers: Ints  # by type
    counts: Ints  # by type and balance
    holders: Trees  # of those counts
    money: Trees  # the same, of the credit at each balance. It is kept only under decay
    rates_up_to: Floats  # by kind of event and then type, summed


class Tally(NamedTuple):
    requests: Ints  # by type, outcome and price
    work: Ints  # by type: the prices of what its users served
    bonuses: Ints  # by type: what they earned beyond that
    flows: Ints
    times: Floats


@inlined
def place_of(draw: float, up_to: Floats, count: int) -> int:
    place = 0
    for index in range(count):
        place += draw >= up_to[index]
    return place


@inlined
def credit_at(rules: Rules, balance: int) -> int:
    return max(0, balance - rules.zero)


@inlined
def move_user(rules: Rules, state: State, t: int, before: int, after: int) -> None:
    threshold = rules.thresholds[at(t)]
    state.counts[at(t), at(before)] -= 1
    state.counts[at(t), at(after)] += 1
    state.volunteers[at(t)] += int(after < threshold) - int(before < threshold)
    move(state.holders, t, before, after)
    if rules.decay > 0:
        add(state.money, t, before, -credit_at(rules, before))
        add(state.money, t, after, credit_at(rules, after))
