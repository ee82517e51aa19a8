"""How a policy makes and takes money. The kernels do the same sums with arguments of their own."""

from operator import attrgetter
from typing import Any, NamedTuple, get_args

from scriplab.network.levers import LEVERS, Basis
from scriplab.network.spec import Network, Policy

_PER = {per: [name for name in LEVERS if LEVERS[name].per == per] for per in get_args(Basis)}
_DRIPS = attrgetter(*_PER["user"], *_PER["volunteer"], *_PER["credit"])
_STAYS_FOR_GOOD = 1e-5  # a turnover


class Flows(NamedTuple):
    """Per user and period."""

    made: float
    lost: float
    fading: float  # the share of every balance that is lost


def rate_per(basis: Basis, rules: Any) -> float:
    """What its levers add up to. `rules` is a policy, or a model's rules in the model's unit."""
    return sum(getattr(rules, name) or 0 for name in _PER[basis])


def flows_of(
    rules: Any,
    purse: float,  # what a newcomer can spend
    turnover: float,
    serving: float,
    held: float,  # on average, counted from the credit limit
    reached: float = 1,  # the share of users whom income or dues reach
    minted: float = 0,  # by their deals
    undrawn: float = 0,  # the part of `held` that is credit, which does not decay
) -> Flows:
    fading = turnover + rate_per("credit", rules)
    made, lost = purse * turnover, fading * held - rate_per("credit", rules) * undrawn
    for net in (rate_per("user", rules) * reached, rate_per("volunteer", rules) * serving, minted):
        made, lost = made + net * (net > 0), lost - net * (net < 0)
    return Flows(made, lost, fading)


def minted_by(policy: Policy) -> float:
    """What deals make for each credit of their price, if all can pay. A fee makes it negative."""
    return policy.reward - policy.charge * (1 - policy.free_share)


def drips(policy: Policy) -> bool:
    """Whether balances change by single credits as time passes."""
    return any(_DRIPS(policy))


def moves_money(policy: Policy) -> bool:
    """Whether it makes or takes any, the grant and the credit limit aside."""
    return drips(policy) or policy.free_share > 0 or policy.charge != policy.reward


def grant_sets_the_money(network: Network) -> bool:
    """Where nobody comes or goes, any other source or sink of credits outweighs it in the end."""
    leaving = max(1 / kind.stay if kind.stay else 0 for kind in network.types if not kind.farms)
    is_open = leaving + network.growth > _STAYS_FOR_GOOD or any(k.farms for k in network.types)
    return is_open or not moves_money(network.policy)
