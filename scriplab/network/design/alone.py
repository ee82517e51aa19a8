"""The grant or the credit limit moved alone, with the rest of the policy as it is."""

import math
from typing import Any, Literal, NamedTuple

import numpy as np

from scriplab.network.analysis.budget import Deadline
from scriplab.network.analysis.equilibrium import describe
from scriplab.network.analysis.explanations import most_that_an_account_is_worth
from scriplab.network.deals import unit_of
from scriplab.network.design.advice_models import CommonCap, GrantCurve
from scriplab.network.design.choice import Chooser
from scriplab.network.design.forecast import Forecast
from scriplab.network.design.grants import last_purse, safe_purse
from scriplab.network.design.guesses import most_harmful
from scriplab.network.design.judge import Judge
from scriplab.network.design.ranges import Assumed
from scriplab.network.design.search import is_better
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.opening import Opening
from scriplab.network.spec import Policy

_CURVE_POINTS = 10
_A_LARGER_PURSE, _NO_BETTER = 1.05, 1e-5  # enough to show a gain, and a gain that is only rounding


class Purses(NamedTuple):
    best: int | None
    crash: int | None  # the largest that works as guessed
    safe: int | None


def alone_in_full(
    opening: Opening, best: Policy | None, assumed: Assumed, chooser: Chooser, deadline: Deadline
) -> tuple[Purses, dict[str, Any]]:
    """With the answer's fields on it. `best` has that lever at its best."""
    judge, network = chooser.judge, opening.network
    purse = getattr(best, opening.lever) + opening.offset if best else None
    today = None if network.policy.grant is None else opening.purse
    top, crash, safe = purse, None, purse
    world = judge(best).world if best else judge.worlds.likely_worst
    if grant_sets_the_money(network):
        top, has_a_crash = last_purse(opening, judge.trials)
        crash = top if has_a_crash else None
        safe, world = safe_purse(opening, top, judge) if top else (None, world)
        own = today if today and judge(network.policy).is_safe else 0
        safe = max(safe or 0, purse or 0, own) or None
    purses, has_time = Purses(purse, crash, safe), not deadline.is_past
    word = "grant" if opening.lever == "grant" else "limit"
    names = ("recommended", "crash", "safe")
    outcome = judge.outcome(best) if best else None
    return purses, {
        **{f"{name}_grant": None for name in names},
        **{f"{n}_{word}": opening.value(each) for n, each in zip(names, purses, strict=True)},
        "matters_most": most_harmful(assumed, opening, crash, judge.trials)
        if crash and has_time
        else None,
        "recommended": describe(outcome) if outcome else None,
        "account_worth": most_that_an_account_is_worth(outcome) if outcome else None,
        "recommended_cap": _common_cap(best, chooser) if best and has_time else None,
        "limited_by": what_limits(opening, best, judge),
        "worst_case": assumed.named(world),
        "curve": _curve(opening, top, crash, {purse, safe, today}, judge, deadline),
    }


def what_limits(
    opening: Opening, policy: Policy | None, judge: Judge
) -> Literal["crash", "farming", "welfare"]:
    """What rules out a larger purse than this policy's, or else the least that buys anything."""
    larger, now = opening.least, -math.inf
    if policy:
        opening = opening._replace(network=judge.worlds.under(policy))
        purse, now = opening.purse, judge.outcome(policy, is_sure=False).welfare
        larger = max(math.ceil(_A_LARGER_PURSE * purse), purse + unit_of(opening.network, policy))
    margins, _, then = Forecast(judge)(opening.at(larger).policy)
    if then.works and not is_better(then.welfare, now, _NO_BETTER):
        return "welfare"
    is_farmed = margins.get("farming", 0) < 0 and (not policy or margins["crash"] >= 0)
    return "farming" if is_farmed else "crash"


def _common_cap(uncapped: Policy, chooser: Chooser) -> CommonCap | None:
    """A round one that someone reaches. It is at most the network's own, if that has one."""
    [scale], without = chooser.scales(["cap"], uncapped), chooser.judge.outcome(uncapped)
    reached = (without.solution.thresholds.max() + 1) * without.model.unit - without.limit
    values = scale.values[scale.place(min(scale.value_of(uncapped), reached)) :]
    sizes = ((v, v + scale.offset) for v in values)
    rounder = tuple(v for v, size in sizes if float(f"{size:.2g}") == size or v == values[0])
    capped = chooser.best([scale._replace(values=rounder)], uncapped, uncapped)
    if not capped or capped.cap is None:
        return None
    welfare = chooser.judge.outcome(capped).welfare
    return CommonCap(credits=capped.cap, welfare=welfare, welfare_cost=without.welfare - welfare)


def _curve(
    opening: Opening,
    top: int | None,
    crash: int | None,
    marked: set[int | None],
    judge: Judge,
    deadline: Deadline,
) -> GrantCurve:
    points = np.linspace(opening.least, top or opening.least, _CURVE_POINTS).round().astype(int)
    needed = {opening.least, top, *marked, crash, crash and crash + 1}
    drawn = {
        each: judge.trials.to_draw(opening.at(each))
        for each in [*needed, *sorted(set(points.tolist()) - needed)]
        if each is not None and (each in needed or not deadline.is_past)
    }
    purses, outcomes = sorted(drawn), [drawn[each] for each in sorted(drawn)]
    works = [each.works and p <= (crash or p) for p, each in zip(purses, outcomes, strict=True)]
    return GrantCurve(
        status=["active" if each else "crashed" for each in works],
        **{
            name: [getattr(each.network.policy, name) for each in outcomes]
            for name in {"grant", opening.lever}
        },
        **{
            name: np.multiply([getattr(each, name) for each in outcomes], works).tolist()
            for name in ("welfare", "service_rate", "volume_rate")
        },
    )
