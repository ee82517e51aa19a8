"""The warnings that go with a network's equilibrium: why it fails, or what to doubt."""

import math
from bisect import bisect_left
from itertools import accumulate

from scriplab.core.notice import Notice
from scriplab.core.shares import few_hold_most, those
from scriplab.network.analysis.model import MOST, STRATEGIC
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.deals import providers_of
from scriplab.network.levers import LEVERS
from scriplab.network.notices import Say
from scriplab.network.spec import (
    ANY_COST,
    USUAL_COST,
    Network,
    buys_nothing,
    grant_of,
    least_to_spend,
)

ENOUGH_VOLUNTEERS = 10
_SELDOM = 0.01
_WORTH_MENTIONING = 0.01  # of welfare
_ENOUGH_USERS = 100
_GOOD_ENOUGH, _LEAST_ERROR = 0.01, 0.001  # in a share served
_POORLY_SERVED, _OFTEN = 0.5, 0.1
_RATIONAL, _LEFT_OUT = Say.users_are_rational(), Say.left_out()


def why_nobody_trades(outcome: Outcome) -> Notice:
    network, traits = outcome.network, outcome.model.traits
    if buys_nothing(network):
        cheapest, grant = least_to_spend(network), grant_of(network)
        if any(network.credit_limits):
            return Say.limit_buys_nothing(cheapest=cheapest, least=cheapest - grant)
        return Say.grant_buys_nothing(grant=grant, cheapest=cheapest)
    if not traits[:, MOST].any():
        return Say.nobody_serves()
    if outcome.lacks_money:
        return Say.money_drains()
    if outcome.is_too_close:
        return Say.close_to_the_crash(mends=mends_for(network))
    if min(providers_of(network)) < math.inf:
        return Say.too_few_providers_work(mends=mends_for(network))
    still_serve = (traits[:, MOST] * (1 - traits[:, STRATEGIC])).any()
    say = Say.fixed_thresholds_overflow if still_serve else Say.network_crashed
    return say(mends=mends_for(network))


def mends_for(network: Network) -> list[Notice]:
    policy, cheapest = network.policy, min(price.credits for price in network.prices)
    purse = grant_of(network) + max(network.credit_limits)
    can_farm = purse >= cheapest * policy.charge
    # A low charge or a high reward makes no money while the other makes up for it.
    loose = [
        name
        for name, value in policy
        if (lever := LEVERS[name]).per in ("user", "volunteer", "deal")
        and lever.is_loose(value)
        and (lever.unit != "factor" or policy.charge < policy.reward)
    ]
    sources = [
        (LEVERS["credit_limit"].mend, purse > cheapest and any(network.credit_limits)),
        (LEVERS["grant"].mend, purse > cheapest and grant_of(network) > 0),
        (Say.hinder_farming, can_farm and any(kind.farms for kind in network.types)),
        *((LEVERS[name].mend, True) for name in loose),
        (LEVERS["cap"].mend, policy.cap is not None),
        (LEVERS["decay"].mend if policy.decay else Say.add_decay_or_dues, True),
    ]
    return [mend() for mend, fits in sources if fits]


def assumptions_about(network: Network) -> list[Notice]:
    are_alike = [kind.spread == 1 and not kind.farms for kind in network.types]
    alike = [Say.users_are_alike(types=those(network.names, are_alike))] if any(are_alike) else []
    return [_RATIONAL, *alike, _LEFT_OUT]


def doubts(outcome: Outcome) -> list[Notice]:
    checks = (
        _swings,
        lambda outcome: guessed_costs(outcome.network),
        _few_volunteers,
        _approximation,
        _cannot_earn,
        _few_providers,
        _no_bound,
        _out_of_reach,
        _beyond_the_limit,
        _written_off,
        _idle_newcomers,
        _savers,
        _farming,
        _holes,
    )
    return [warning for check in checks if (warning := check(outcome))]


def _swings(outcome: Outcome) -> Notice | None:
    return None if outcome.is_steady else Say.may_not_last(mends=mends_for(outcome.network))


def guessed_costs(network: Network) -> Notice | None:
    lack = [kind.is_strategic and kind.cost is None for kind in network.types]
    low, high = ANY_COST
    values = {"types": those(network.names, lack), "cost": USUAL_COST, "low": low, "high": high}
    return Say.cost_missing(**values) if any(lack) else None


def _few_volunteers(outcome: Outcome) -> Notice | None:
    users, volunteers = outcome.network.users, outcome.volunteers
    if volunteers < ENOUGH_VOLUNTEERS:
        return Say.few_volunteers(volunteers=volunteers)
    return Say.small_network(users=users) if users < _ENOUGH_USERS else None


def _approximation(outcome: Outcome) -> Notice | None:
    if outcome.is_exact:
        return None
    say = Say.approximate if outcome.error <= _GOOD_ENOUGH else Say.roughly_approximate
    return say(step=outcome.step, error=max(outcome.error, _LEAST_ERROR))


def _cannot_earn(outcome: Outcome) -> Notice | None:
    """Where everyone is poorly served, money is short, and that is no type's own trouble."""
    served = [rate or 0 for rate in outcome.service_rate_by_type]
    willing = [share or 0 for share in outcome.by_type(outcome.volunteering)]
    is_left_out = [
        share > 0.9 and rate < min(_POORLY_SERVED, max(served) / 2)
        for rate, share in zip(served, willing, strict=True)
    ]
    if not any(is_left_out):
        return None
    best = max(rate for rate, is_one in zip(served, is_left_out, strict=True) if is_one)
    return Say.cannot_earn(types=those(outcome.network.names, is_left_out), served=best)


def _few_providers(outcome: Outcome) -> Notice | None:
    share = outcome.failed_for_volunteer
    return Say.few_providers(share=share) if share > _OFTEN else None


def _no_bound(outcome: Outcome) -> Notice | None:
    types = zip(outcome.network.types, outcome.thresholds, strict=True)
    has_none = [threshold is None and not kind.farms for kind, threshold in types]
    if not any(has_none):
        return None
    return Say.threshold_has_no_bound(types=those(outcome.network.names, has_none))


def _out_of_reach(outcome: Outcome) -> Notice | None:
    served = zip(outcome.network.prices, outcome.served_by_price.tolist(), strict=True)
    if dear := [price.credits for price, share in served if share < _SELDOM]:
        return Say.price_out_of_reach(price=min(dear))
    return None


def _beyond_the_limit(outcome: Outcome) -> Notice | None:
    network, limit = outcome.network, min(member.limit for member in outcome.model.members)
    charges = [math.ceil(network.policy.charge * price.credits - 1e-9) for price in network.prices]
    purse = max(0, grant_of(network)) + limit
    dear = [(charge, p) for p, charge in enumerate(charges) if charge > purse]
    if not (dear and any(network.credit_limits)):
        return None
    charge, place = min(dear)
    price, served = network.prices[place].credits, outcome.served_by_price[place]
    return Say.price_beyond_the_limit(limit=limit, price=price, saved=charge - limit, served=served)


def _written_off(outcome: Outcome) -> Notice | None:
    return Say.debts_are_written_off(amount=outcome.written_off) if outcome.written_off else None


def _serve_below(outcome: Outcome) -> list[float]:
    """By member. Those who never serve are not idle for what they hold, so theirs is NaN."""
    return [
        math.nan if member.never_serves else math.inf if level is None else level
        for member, level in zip(outcome.model.members, outcome.member_thresholds, strict=True)
    ]


def usual_threshold(outcome: Outcome) -> float:
    """The highest that half of those who ever serve reach. A launch needs a grant below it."""
    members = zip(_serve_below(outcome), outcome.fractions.tolist(), strict=True)
    falling = sorted((each for each in members if not math.isnan(each[0])), reverse=True)
    reaching = list(accumulate(fraction for _, fraction in falling))
    return falling[bisect_left(reaching, reaching[-1] * (0.5 - 1e-9))][0] if falling else math.inf


def _idle_at_first(outcome: Outcome) -> list[str]:
    """The types in which most newcomers hold too much to serve."""
    grant = grant_of(outcome.network)
    shares = outcome.by_type([grant >= level for level in _serve_below(outcome)])
    return those(outcome.network.names, [(share or 0) > 0.5 for share in shares])


def why_hard_to_launch(outcome: Outcome) -> Notice:
    return Say.hard_to_launch(types=_idle_at_first(outcome))


def _idle_newcomers(outcome: Outcome) -> Notice | None:
    if grant_of(outcome.network) >= usual_threshold(outcome):
        return why_hard_to_launch(outcome)
    return Say.idle_newcomers(types=idle) if (idle := _idle_at_first(outcome)) else None


def _savers(outcome: Outcome) -> Notice | None:
    network = outcome.network
    means = outcome.mean_balance + [member.limit for member in outcome.model.members]
    money, is_fixed = outcome.fractions * means, outcome.model.traits[:, STRATEGIC] == 0
    saves = is_fixed & (means > money.sum())
    share = money[saves].sum() / (money.sum() or 1)
    if not few_hold_most(outcome.fractions[saves].sum(), share):
        return None
    savers = those(network.names, [*map(bool, outcome.by_type(saves.tolist()))])
    return Say.savers_hold_most(types=savers, share=share)


def worth_of_a_fresh_account(outcome: Outcome) -> dict[str, object]:
    """The `worth`, to the `type` that values it most."""
    worth = [each or 0.0 for each in outcome.by_type(outcome.account_worth)]
    keenest = worth.index(max(worth))
    return {"worth": worth[keenest], "type": outcome.network.names[keenest]}


def most_that_an_account_is_worth(outcome: Outcome) -> float:
    return max(each or 0.0 for each in outcome.by_type(outcome.account_worth))


def is_farmed(outcome: Outcome) -> bool:
    cost = outcome.network.signup_cost
    return cost is not None and most_that_an_account_is_worth(outcome) > cost


def _farming(outcome: Outcome) -> Notice | None:
    if is_farmed(outcome):
        return Say.grant_is_farmed(**worth_of_a_fresh_account(outcome))
    if outcome.network.signup_cost is None and (limit := max(outcome.network.credit_limits)):
        return Say.limit_can_be_farmed(limit=limit)
    return None


def _holes(outcome: Outcome) -> Notice | None:
    tempted = [(gain or 0) > _WORTH_MENTIONING * abs(outcome.welfare) for gain in outcome.gain]
    if not any(tempted):
        return None
    return Say.threshold_is_not_best(types=those(outcome.network.names, tempted))
