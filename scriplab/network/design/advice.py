"""The policy to ship. It works in the worst case, so errors may be related in any way."""

import math
from typing import Any

import numpy as np

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.schema import require_type
from scriplab.network.analysis.equilibrium import describe
from scriplab.network.analysis.explanations import most_that_an_account_is_worth
from scriplab.network.design import advice_models as models
from scriplab.network.design import guesses
from scriplab.network.design.advice_words import Words
from scriplab.network.design.change import gains_among
from scriplab.network.design.findings import Findings
from scriplab.network.spec import Policy, check_size
from scriplab.network.steered import low_launch

_CURVE_POINTS = 10


def network_advice(
    request: models.NetworkAdviceRequest, *, limits: Limits = DEFAULT_LIMITS
) -> models.NetworkAdvice:
    """How today's policy fares, what each lever would do, and the whole policy to ship."""
    require_type(request, models.NetworkAdviceRequest)
    check_size(network := request.network, limits)
    found = Findings(request, limits)
    judge, policy, granted, opening = found.judge, found.policy, found.granted, found.opening
    today = None if network.policy.grant is None else judge.outcome(network.policy)
    edges = zip(("recommended", "crash", "safe"), found.purses[:3], strict=True)
    fields: dict[str, Any] = dict.fromkeys(["recommended_grant", "crash_grant", "safe_grant"])
    advice = models.NetworkAdvice(
        recommended_policy=policy,
        launch_policy=low_launch(network, policy) if policy else None,
        at_recommended_policy=describe(judge.outcome(policy)) if policy else None,
        today=describe(today) if today else None,
        changes=gains_among(today, found.alone) if today else [],
        **fields | {f"{name}_{opening.word}": opening.value(purse) for name, purse in edges},
        matters_most=guesses.most_harmful(found),
        recommended=describe(judge.outcome(granted)) if granted else None,
        account_worth=most_that_an_account_is_worth(judge.outcome(granted)) if granted else None,
        recommended_cap=_common_cap(granted, found) if granted else None,
        limited_by=found.what_limits(granted),
        worst_case=found.assumed.named(found.purses.world),
        curve=_curve(found),
        least_threshold=guesses.least_threshold(policy, judge) if policy else None,
        uncertainty=found.assumed.ranges,
        bounds={s.name: [b if b < math.inf else None for b in s.bounds] for s in found.scales},
        summary="",
        warnings=[],
        assumptions=[],
    )
    return advice.model_copy(update=Words(advice, found).fields())


def _common_cap(uncapped: Policy, found: Findings) -> models.CommonCap | None:
    """A round one that someone reaches. It is at most the network's own, if that has one."""
    [scale], without = found.chooser.scales(["cap"], uncapped), found.judge.outcome(uncapped)
    reached = (without.solution.thresholds.max() + 1) * without.model.unit - without.limit
    first, *rest = scale.values[scale.place(min(scale.value_of(uncapped), reached)) :]
    rounder = (v for v in rest if float(f"{v + scale.offset:.2g}") == v + scale.offset)
    scales = [scale._replace(values=(first, *rounder))]
    capped = None if found.deadline.is_past else found.chooser.best(scales, uncapped, uncapped)
    if not capped or capped.cap is None:
        return None
    then = found.judge.outcome(capped).welfare
    return models.CommonCap(credits=capped.cap, welfare=then, welfare_cost=without.welfare - then)


def _curve(found: Findings) -> models.GrantCurve:
    opening, (best, crash, safe, top, _) = found.opening, found.purses
    points = np.linspace(opening.least, top or opening.least, _CURVE_POINTS).round().astype(int)
    today = None if found.today.grant is None else opening.purse
    needed = {opening.least, top, best, safe, today, crash, crash and crash + 1}
    drawn = {
        each: found.judge.trials.to_draw(opening.at(each))
        for each in [*needed, *sorted(set(points.tolist()) - needed)]
        if each is not None and (each in needed or not found.deadline.is_past)
    }
    rows = [(drawn[p], drawn[p].works and p <= (crash or p)) for p in sorted(drawn)]
    columns: dict[str, Any] = {"status": ["active" if works else "crashed" for _, works in rows]}
    for lever in ("grant", opening.lever):
        columns[lever] = [getattr(each.network.policy, lever) for each, _ in rows]
    for name in ("welfare", "service_rate", "volume_rate"):
        columns[name] = [getattr(each, name) if works else 0.0 for each, works in rows]
    return models.GrantCurve(**columns)
