"""What a change of policy does: to whom, how soon, and by which lever."""

from typing import Literal, NamedTuple

from scriplab.network.analysis.equilibrium import NetworkEquilibrium
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.design.advice_models import LeverChange, NetworkAdvice
from scriplab.network.design.grants import grant_sets_the_money

_WORTH_TELLING = 0.02  # in a type's share served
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


def winner_and_loser(
    today: NetworkEquilibrium, then: NetworkEquilibrium
) -> tuple[Served | None, Served | None]:
    before, after = today.service_rate_by_type or (), then.service_rate_by_type or ()
    types = zip(today.types, before, after, strict=True)
    served = [Served(name, a, b) for name, a, b in types if a is not None and b is not None]
    served.sort(key=lambda each: each.gain)
    winner = served[-1] if len(served) > 1 and served[-1].gain > _WORTH_TELLING else None
    return winner, served[0] if served[0].gain < -_WORTH_TELLING else None


def way_there(today: Outcome, then: Outcome) -> Literal["take", "give", "wait"] | None:
    """The figures are those at rest, and today's balances do not change when the policy does."""
    held = max(then.money, (then.network.policy.grant or 0) * grant_sets_the_money(then.network))
    if today.money > _MUCH_THE_SAME * held:
        return "take"
    if then.money < _MUCH_THE_SAME * today.money or then.half_life < _SOON:
        return None
    return "give" if then.half_life > _NEVER else "wait"


def change_that_does_most(advice: NetworkAdvice) -> LeverChange | None:
    if not (advice.today and advice.changes and advice.at_recommended_policy):
        return None
    best, today = advice.changes[0], advice.today.welfare
    gain = advice.at_recommended_policy.welfare - today
    does_most = gain > 0 and best.welfare - today >= _MOST_OF_THE_GAIN * gain
    return best if does_most and best.value is not None else None
