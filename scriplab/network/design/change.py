"""What a change of policy does: to whom, how soon, and by which lever."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from scriplab.network.analysis.outcome import Outcome
from scriplab.network.design.advice_models import LeverChange
from scriplab.network.design.search import is_better
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LeverName
from scriplab.network.spec import grant_of

_WORTH_TELLING = 0.02  # in a type's share served
_NOTICEABLE = 0.002  # of welfare, or in the share served. The solver is not sure of less
_MUCH_THE_SAME = 1.15  # a ratio of mean balances
_MOST_OF_THE_GAIN = 0.8  # in welfare
_SOON, _NEVER = 3, 10**4  # periods


class Served(NamedTuple):
    type: str
    today: float
    then: float

    @property
    def gain(self) -> float:
        return self.then - self.today


def _served(today: Outcome, then: Outcome) -> list[Served]:
    """By type, from the one that loses most."""
    types = zip(
        today.network.names, today.service_rate_by_type, then.service_rate_by_type, strict=True
    )
    served = [Served(name, a, b) for name, a, b in types if a is not None and b is not None]
    return sorted(served, key=lambda each: each.gain)


def winner_and_loser(today: Outcome, then: Outcome) -> tuple[Served | None, Served | None]:
    served = _served(today, then)
    winner = served[-1] if len(served) > 1 and served[-1].gain > _WORTH_TELLING else None
    return winner, served[0] if served[0].gain < -_WORTH_TELLING else None


def is_a_gain(today: Outcome, then: Outcome) -> bool:
    serves_as_many = then.service_rate > today.service_rate - _NOTICEABLE
    return serves_as_many and is_better(then.welfare, today.welfare, _NOTICEABLE)


def gains_among(today: Outcome, alone: Mapping[LeverName, Outcome]) -> list[LeverChange]:
    changes = [
        LeverChange(
            lever=lever,
            value=getattr(then.network.policy, lever),
            welfare=then.welfare,
            service_rate=then.service_rate,
            service_rate_by_type=then.service_rate_by_type,
            losers=[each.type for each in _served(today, then) if each.gain < -_WORTH_TELLING],
        )
        for lever, then in alone.items()
        if is_a_gain(today, then)
    ]
    return sorted(changes, key=lambda each: -each.welfare)


def way_there(today: Outcome, then: Outcome) -> Literal["take", "give", "wait"] | None:
    """The figures are those at rest, and today's balances do not change when the policy does."""
    now, at_rest = today.money + then.limit, then.money + then.limit
    purse = (grant_of(then.network) + then.limit) * grant_sets_the_money(then.network)
    if now > _MUCH_THE_SAME * max(at_rest, purse):
        return "take"
    if at_rest < _MUCH_THE_SAME * now or then.half_life < _SOON:
        return None
    return "give" if then.half_life > _NEVER else "wait"


def stranded_by(today: Outcome, then: Outcome) -> float:
    """The share of users who already owe more than their new limit, if it is worth telling."""
    share = today.share_below([-member.limit for member in then.model.members])
    return share * (share > _WORTH_TELLING)


def does_most(change: LeverChange, today: Outcome, then: Outcome) -> bool:
    gain = then.welfare - today.welfare
    return gain > 0 and change.welfare - today.welfare >= _MOST_OF_THE_GAIN * gain
