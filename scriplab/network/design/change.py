"""What a change of policy does: to whom, how soon, and by which lever."""

from collections.abc import Iterator, Mapping

from scriplab.core.notice import Notice
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.design.advice_models import LeverChange
from scriplab.network.design.judge import Verdict
from scriplab.network.design.search import is_better
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LeverName
from scriplab.network.notices import Say
from scriplab.network.spec import grant_of

_WORTH_TELLING = 0.02  # in a type's share served, or as a share of users
_NOTICEABLE = 0.002  # of welfare, or in the share served. The solver is not sure of less
_MUCH_THE_SAME = 1.15  # a ratio of mean balances
_MOST_OF_THE_GAIN = 0.8  # in welfare
_SOON, _NEVER = 3, 10**4  # periods


def _served(today: Outcome, then: Outcome) -> list[tuple[float, str, float, float]]:
    """Each type's gain, name and share served before and after, from the one that loses most."""
    before, after = today.service_rate_by_type, then.service_rate_by_type
    rows = zip(then.network.names, before, after, strict=True)
    return sorted((b - a, name, a, b) for name, a, b in rows if a is not None and b is not None)


def is_a_gain(today: Outcome, then: Outcome) -> bool:
    serves_as_many = then.service_rate > today.service_rate - _NOTICEABLE
    return serves_as_many and is_better(then.welfare, today.welfare, _NOTICEABLE)


def gains_among(today: Outcome, alone: Mapping[LeverName, Outcome]) -> list[LeverChange]:
    return [
        LeverChange(
            lever=lever,
            value=getattr(then.network.policy, lever),
            welfare=then.welfare,
            service_rate=then.service_rate,
            service_rate_by_type=then.service_rate_by_type,
            losers=[name for gain, name, *_ in _served(today, then) if gain < -_WORTH_TELLING],
        )
        for lever, then in sorted(alone.items(), key=lambda each: -each[1].welfare)
        if is_a_gain(today, then)
    ]


def what_follows(verdict: Verdict, then: Outcome) -> Iterator[Notice]:
    """Who gains and loses, and what to do on the way. The verdict is on today's policy."""
    if (today := verdict.outcome).works:
        served, names = _served(today, then), ("type", "today", "then")
        if len(served) > 1 and served[-1][0] > _WORTH_TELLING:
            yield Say.helps_most(**dict(zip(names, served[-1][1:], strict=True)))
        if served[0][0] < -_WORTH_TELLING:
            say = Say.pays_for_the_gain if verdict.is_safe else Say.serves_less
            yield say(**dict(zip(names, served[0][1:], strict=True)))
        yield from _on_the_way(today, then)
    elif not then.limit:
        say = Say.money_is_gone if today.lacks_money else Say.users_may_not_return
        yield say(then=then.money)
    elif not today.lacks_money:
        yield Say.members_may_not_return()


def _on_the_way(today: Outcome, then: Outcome) -> Iterator[Notice]:
    """The figures are those at rest, and today's balances do not change when the policy does."""
    floors = [-member.limit for member in then.model.members]
    if then.limit < today.limit and (stranded := today.share_below(floors)) > _WORTH_TELLING:
        yield Say.some_owe_more(share=stranded)
    amounts = {"today": today.money, "then": then.money}
    now, at_rest = today.money + then.limit, then.money + then.limit
    purse = (grant_of(then.network) + then.limit) * grant_sets_the_money(then.network)
    if now > _MUCH_THE_SAME * max(at_rest, purse):
        yield (Say.levy_first if then.limit else Say.take_money_back_first)(**amounts)
    elif at_rest >= _MUCH_THE_SAME * now and then.half_life > _NEVER:
        yield Say.give_money_first(**amounts)
    elif at_rest >= _MUCH_THE_SAME * now and then.half_life >= _SOON:
        yield Say.money_grows_slowly(**amounts, periods=then.half_life)


def does_most(change: LeverChange, today: Outcome, then: Outcome) -> bool:
    gain = then.welfare - today.welfare
    return gain > 0 and change.welfare - today.welfare >= _MOST_OF_THE_GAIN * gain
