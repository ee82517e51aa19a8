"""What steering needs of a policy: to scale it, and to know what it will still do to the money."""

import math

from scriplab.helm.course import Counts, Course
from scriplab.network.flows import minted_by, rate_per
from scriplab.network.levers import LEVERS, MOST_CREDITS
from scriplab.network.spec import Network, Policy

_AMOUNTS = {name: each for name, each in LEVERS.items() if each.per and "credits" in each.unit}
_DIGITS, _CAP_OVER_MEAN = 4, 1.25
_LAGS, _JITTERS = (1, 4), 3  # over which a rise is looked for, and the benefit of the doubt
# Steering climbs from there in a few months, and a wrong guess is unlikely to crash it.
_LOW_LAUNCH = 0.5


def expires(policy: Policy | None) -> bool:
    return policy is not None and rate_per("credit", policy) > 0


def scaled(policy: Policy, factor: float) -> Policy:
    """Every amount that makes or takes money, times `factor`."""
    changes: dict[str, float] = {}
    for name, lever in _AMOUNTS.items():
        # Dues may be all that takes back what deals make, and that does not scale.
        if (value := getattr(policy, name) or 0) > 0 or (value and minted_by(policy) <= 0):
            value *= factor
            value = round(value) if lever.unit == "credits" else float(f"{value:.{_DIGITS}g}")
            changes[name] = min(lever.most, max(lever.least, value))
    if (policy.grant or 0) > 0:
        changes["grant"] = max(1, changes["grant"])
    elif policy.grant and (limit := changes.get("credit_limit")) is not None:
        changes["grant"] = max(changes.get("grant", policy.grant), -limit)
    new = policy.model_copy(update=changes)
    if policy.cap is None or factor <= 1:
        return new
    # A cap passes work to the poor, so it rises only to stay clear of the mean balance.
    mean = max(new.grant or 0, highest_balance(new) if expires(new) else 0)
    clear = _CAP_OVER_MEAN * (mean + new.credit_limit) - new.credit_limit
    cap = max(policy.cap, round(min(clear, policy.cap * factor, MOST_CREDITS)))
    return new.model_copy(update={"cap": cap})


def low_launch(network: Network, policy: Policy) -> Policy:
    """Where to start instead of `policy`, if one will steer. A newcomer can still buy something."""
    low, cheapest = scaled(policy, _LOW_LAUNCH), min(price.credits for price in network.prices)
    least = min(rate_per("newcomer", policy), math.ceil(cheapest * policy.charge))
    lever = "credit_limit" if policy.credit_limit else "grant"
    lack = max(0, least - rate_per("newcomer", low))
    return low.model_copy(update={lever: getattr(low, lever) + lack})


def highest_balance(policy: Policy) -> float:
    """The mean at which one with an expiry comes to rest, if nobody leaves and all volunteer."""
    made = rate_per("user", policy) + rate_per("volunteer", policy)
    return made / rate_per("credit", policy)


def still_coming(
    policy: Policy | None, counts: Counts, balance: float, limit: float, periods: int = 1
) -> float:
    """The factor by which an expiry and a top-up will still raise the mean `balance` plus `limit`.

    It comes to rest between the grant and the top-up over the expiry, by how many leave. The policy
    does not show that, so the money's pace must. `periods` of the policy's are in one of `counts`.
    """
    if policy is None or not expires(policy) or balance + limit <= 0 or len(counts.money) < 2:
        return 1
    course, decay = Course(counts), rate_per("credit", policy)
    grant = math.inf if policy.grant is None else policy.grant
    coming = (min(rate_per("user", policy) / decay, grant) + limit) / (balance + limit)
    pace = max(course.changes[-lag:].mean() - course.jitter / math.sqrt(lag) for lag in _LAGS)
    if pace > 0:
        by_pace = 1 + (pace + _JITTERS * course.jitter) / min(1, periods * decay)
        coming = max(coming, min(by_pace, (highest_balance(policy) + limit) / (balance + limit)))
    return float(coming) if math.log(max(coming, 1)) > course.least_move else 1
