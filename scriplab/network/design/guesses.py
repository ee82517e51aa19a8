"""What the answer owes to the guesses: which to measure, which is wrong, and how wrong may be."""

import math
from typing import Any

from scriplab.core.edge import edge_of
from scriplab.core.parameter_names import Target, name_of
from scriplab.network.design.advice_models import KeyGuess
from scriplab.network.design.findings import Findings
from scriplab.network.design.judge import LEAST_ROOM, Judge
from scriplab.network.design.purses import crash_purse
from scriplab.network.design.trials import Trials
from scriplab.network.design.variation import FIELDS, varied, within_limits
from scriplab.network.spec import MOST_CREDITS, Network, Policy

_COMBED = 3  # of the single changes that seem worst
_CUSHION = 0.1  # of headroom, at the least threshold. Real users do not all stop at one balance
_CLOSE_ENOUGH = 0.04  # of that threshold
# The factor by which each guess is easily off. Nobody can count the first two.
_EASILY_OFF = {"cost": 1 / 3, "horizon": 3, "stay": 1.6, "requests": 1.5}
_TIMES_OFF = 3  # Beyond that, a guess is less likely to be wrong than the model


def most_harmful(found: Findings) -> KeyGuess | None:
    """The one range that brings the crash nearest."""
    opening, worlds, trials = found.opening, found.judge.worlds, found.judge.trials
    if not ((crash := found.purses.crash) and worlds.targets):
        return None
    network, choices = opening.at(crash), zip(worlds.targets, worlds.choices, strict=False)
    changed = {(t, value): varied(network, {t: value}) for t, values in choices for value in values}
    near, in_time = trials.headroom(network), (c for c in changed if not found.deadline.is_past)
    rough = sorted((trials.headroom(changed[each], near=near).amount, each) for each in in_time)
    if found.deadline.is_past:
        return None
    _, (target, value) = min(rough[:_COMBED], key=lambda c: trials.headroom(changed[c[1]]).amount)
    last = crash_purse(opening._replace(network=changed[target, value]), crash, trials)
    if last is not None and last >= crash:
        return None
    edge: dict[str, Any] = {"crash_grant": None, f"crash_{opening.word}": opening.value(last)}
    return KeyGuess(parameter=found.assumed.names[target], value=value, **edge)


def likely_wrong(network: Network, trials: Trials) -> tuple[str, float] | None:
    """If it crashes in the model but runs: the guess that must be least off, and its value."""
    guessed = [
        (t, field, own)
        for t, kind in enumerate(network.types)
        for field in _EASILY_OFF
        if kind.is_strategic and (field != "stay" or network.growth >= 0)
        if (own := kind.usual_cost if field == "cost" else getattr(kind, field))
    ]
    for times in range(1, _TIMES_OFF + 1):
        mended = dict[tuple[str, float], Network]()
        for t, field, own in guessed:
            value = within_limits(field, float(f"{own * _EASILY_OFF[field] ** times:.2g}"))
            name, target = name_of(network.names, t, field), Target(FIELDS.index(field), t)
            mended[name, value] = varied(network, {target: value})
        best = max(mended, key=lambda each: trials.headroom(mended[each]).amount, default=None)
        if best and trials.works(mended[best]):
            return best
    return None


def least_threshold(policy: Policy, judge: Judge) -> int | None:
    """The least balance up to which all must serve, of those who choose, for the policy to work."""
    networks = [judge.worlds.under(policy, world) for world in ((), judge(policy).world)]
    if not any(kind.is_strategic for kind in networks[0].types):
        return None
    limit = max(networks[0].credit_limits)  # The search counts from there.

    def stopping(network: Network, threshold: int) -> Network:
        fixed = {"fixed_threshold": threshold - limit}
        types = (k.model_copy(update=fixed) if k.is_strategic else k for k in network.types)
        return network.model_copy(update={"types": tuple(types)})

    def lack(threshold: int) -> float:
        rooms = (judge.trials.headroom(stopping(each, threshold), True) for each in networks)
        return _CUSHION - min(room.amount for room in rooms)

    least = math.ceil(LEAST_ROOM * max(1, (policy.grant or 0) + limit))
    most = max(least, MOST_CREDITS if policy.cap is None else policy.cap + limit)
    too_low = edge_of(lack, least, (least, most), within=_CLOSE_ENOUGH)
    if too_low == most:
        return policy.cap
    enough = min(most, too_low + max(1, int(_CLOSE_ENOUGH * too_low))) if too_low else least
    return enough - limit
