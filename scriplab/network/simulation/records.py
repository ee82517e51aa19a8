"""What a run notes at the end of each period. Amounts are in the plan's unit."""

from typing import Any, NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.network.simulation import layout
from scriplab.network.simulation.layout import Rules, State, Tally
from scriplab.network.spec import Network


class Record(NamedTuple):
    """One period's numbers, or an array for each. *Members* are the users who do not farm."""

    users: Any
    members: Any
    volunteers: Any
    money: Any
    served: Any  # the members' requests, as are the next four
    no_money: Any
    no_volunteer: Any
    volume_served: Any
    volume: Any
    jobs: Any  # all requests that were served
    in_vain: Any  # all that could be paid, and failed because too few volunteer
    cost: Any
    member_time: Any
    farmed: Any
    granted: Any
    income: Any
    decayed: Any
    abandoned: Any
    standby: Any
    minted: Any
    burnt: Any


def record_of(network: Network, rules: Rules, state: State, tally: Tally) -> Record:
    requests = tally.requests.sum(axis=0)
    count, volume = requests.sum(axis=1), requests @ rules.prices
    jobs = count[layout.SERVED] + count[layout.FARMED]
    payable = requests.sum(axis=0) - requests[layout.NO_MONEY]
    return Record(
        users=state.users.sum(),
        members=state.holders.totals.sum(),
        volunteers=state.volunteers.sum(),
        money=(state.counts @ (np.arange(state.counts.shape[1]) - rules.zero)).sum(),
        served=count[layout.SERVED],
        no_money=count[layout.NO_MONEY],
        no_volunteer=count[layout.NO_VOLUNTEER],
        volume_served=volume[layout.SERVED],
        volume=volume[: layout.FARMED].sum(),
        jobs=jobs,
        in_vain=max(0, payable @ -np.expm1(-rules.providers) - jobs),
        cost=sum(
            kind.usual_cost * work
            for kind, work in zip(network.types, tally.work.tolist(), strict=True)
        ),
        member_time=tally.times[layout.MEMBER_TIME],
        farmed=volume[layout.FARMED] if rules.is_plain else tally.flows[layout.FARMED_CHARGES],
        granted=tally.flows[layout.GRANTED],
        income=tally.flows[layout.INCOME],
        decayed=tally.flows[layout.DECAYED],
        abandoned=tally.flows[layout.ABANDONED],
        standby=tally.flows[layout.STANDBY],
        minted=tally.flows[layout.MINTED],
        burnt=tally.flows[layout.BURNT],
    )


# The rows of a run's sums by type, after the burn-in.
ASKED, SERVED, EARNED, USER_TIME = range(4)


def sums_by_type(tally: Tally, users_before: Ints, users: Ints) -> Floats:
    """Of one period."""
    count = tally.requests.sum(axis=2)
    asked, earned = count[:, : layout.FARMED].sum(axis=1), tally.work + tally.bonuses
    return np.array([asked, count[:, layout.SERVED], earned, (users_before + users) / 2])
