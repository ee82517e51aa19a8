"""The policy to ship. It works in the worst case, so errors may be related in any way."""

from dataclasses import replace
from typing import get_args

import numpy as np

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import messages_of, said
from scriplab.core.schema import require_type
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.equilibrium import describe
from scriplab.network.analysis.explanations import most_that_an_account_is_worth
from scriplab.network.design import advice_words
from scriplab.network.design.advice_models import (
    CommonCap,
    GrantCurve,
    KeyGuess,
    LeverChange,
    NetworkAdvice,
    NetworkAdviceRequest,
)
from scriplab.network.design.conditions import Conditions
from scriplab.network.design.grant_choice import (
    Grants,
    best_cap,
    grants_of,
    least_threshold,
    limited_by,
)
from scriplab.network.design.levers import lever_of
from scriplab.network.design.policy_choice import (
    best_policy,
    needs_another_grant,
    or_a_single_change,
    single_changes,
)
from scriplab.network.design.ranges import checked_targets, default_uncertainty, ranges_that_miss
from scriplab.network.design.remedy import other_lever
from scriplab.network.design.sensitivity import most_sensitive
from scriplab.network.design.trials import Trials
from scriplab.network.design.worst_case import WorstCase
from scriplab.network.levers import LeverName
from scriplab.network.notices import Say
from scriplab.network.spec import Network, Policy, check_size, least_grant
from scriplab.network.steered import low_launch

_FEWEST_TRIALS = 400
_CURVE_POINTS = 10


def network_advice(
    request: NetworkAdviceRequest, *, limits: Limits = DEFAULT_LIMITS
) -> NetworkAdvice:
    """How today's policy fares, what each lever would do, and the whole policy to ship."""
    require_type(request, NetworkAdviceRequest)
    network = request.network
    check_size(network, limits)
    uncertainty = (
        default_uncertainty(network) if request.uncertainty is None else request.uncertainty
    )
    targets = checked_targets(network, uncertainty)
    names = dict(zip(targets, uncertainty, strict=True))

    trials = Trials(Budget(limits, Say.ask_for_less()))
    case = WorstCase(network, dict(zip(targets, uncertainty.values(), strict=True)), trials)
    rough = Conditions(case, trials, chooses_the_grant="grant" in request.levers)
    sure, start = replace(rough, is_sure=True), _with_some_grant(network)
    trials.verdict(case.network_in(case.known[0], start))
    trials.expect(_FEWEST_TRIALS)
    usual = _usual_balance(start, rough)
    levers = {name: lever_of(name, network, usual) for name in {*request.levers, "cap"}}

    grants = grants_of(start, replace(rough, chooses_the_grant=True))
    worst_case = {names[t]: value for t, value in case.values(grants.worst).items()}
    capped = best_cap(levers["cap"], grants.best, rough) if grants.best else None
    free = [levers[name] for name in get_args(LeverName) if name in request.levers]
    policy = best_policy(free, start, grants, rough)
    alone = single_changes(free, grants, rough) if network.policy.grant else {}
    policy = or_a_single_change(policy, alone, sure)
    key = most_sensitive(case, grants.crash, trials) if grants.crash else None
    recommended = sure.outcome(grants.best) if grants.best else None
    today = sure.outcome(network.policy) if network.policy.grant else None
    advice = NetworkAdvice(
        recommended_policy=policy,
        launch_policy=low_launch(network, policy) if policy else None,
        at_recommended_policy=describe(sure.outcome(policy)) if policy else None,
        least_threshold=least_threshold(policy, rough) if policy else None,
        today=describe(today) if today else None,
        changes=_ranked(alone, sure),
        recommended_grant=grants.best.grant if grants.best else None,
        limited_by=limited_by(grants, rough),
        summary="",
        recommended_cap=_common_cap(grants.best, capped, sure) if grants.best and capped else None,
        crash_grant=grants.crash,
        safe_grant=grants.safe,
        account_worth=most_that_an_account_is_worth(recommended) if recommended else None,
        matters_most=KeyGuess(
            parameter=names[key.target], value=key.value, crash_grant=key.crash_grant
        )
        if key
        else None,
        worst_case=worst_case,
        recommended=describe(recommended) if recommended else None,
        curve=_curve(grants, rough),
        uncertainty={name: list(ends) for name, ends in uncertainty.items()},
        **said([], []),
    )
    warnings = advice_words.warnings(request, advice, grants, sure)
    if policy is None and needs_another_grant(free, start, grants, rough):
        warnings[:1] = [Say.levers_do_not_suffice(levers=list(request.levers))]
    elif policy is None and advice.limited_by != "farming":
        warnings[1:1] = other_lever(request.levers, start, usual, rough)
    warnings += ranges_that_miss(network, targets, uncertainty)
    cause, summary = advice_words.summary(request, advice, warnings, sure)
    words = {
        "summary": " ".join(messages_of(summary)),
        "cause": cause.code,
        "summary_notices": summary,
    }
    assumptions = advice_words.assumptions(request, case.tries_every_corner)
    return advice.model_copy(update=words | said(warnings, assumptions))


def _with_some_grant(network: Network) -> Policy:
    grant = network.policy.grant or max(price.credits for price in network.prices)
    return network.with_policy(grant=grant).policy


def _usual_balance(start: Policy, rough: Conditions) -> float:
    """About the highest at which users serve, from a network that has little money and no cap."""
    network = rough.case.network
    dearest = max(price.credits for price in network.prices)
    outcome = rough.outcome(Policy(grant=dearest))
    if not outcome.works:
        return 10.0 * dearest
    reached = outcome.balances[max(map(len, outcome.balance_shares())) - 1]
    thresholds = outcome.solution.thresholds.max() * outcome.model.unit
    return float(max(min(thresholds, max(reached, 100 * dearest)), 3 * dearest, start.grant or 0))


def _ranked(changes: dict[str, Policy], sure: Conditions) -> list[LeverChange]:
    def described(lever: str, policy: Policy) -> LeverChange:
        figures = {
            name: getattr(sure.outcome(policy), name)
            for name in ("welfare", "service_rate", "service_rate_by_type")
        }
        return LeverChange.model_validate(
            {"lever": lever, "value": getattr(policy, lever)} | figures
        )

    return sorted((described(*each) for each in changes.items()), key=lambda each: -each.welfare)


def _common_cap(uncapped: Policy, capped: Policy, sure: Conditions) -> CommonCap:
    welfare = sure.welfare(capped)
    cost = sure.welfare(uncapped) - welfare
    return CommonCap(credits=capped.cap or 0, welfare=welfare, welfare_cost=cost)


def _curve(grants: Grants, rough: Conditions) -> GrantCurve:
    network, trials = rough.case.network, rough.trials
    least, best = least_grant(network), grants.best.grant if grants.best else None
    points = set(
        np.linspace(least, grants.largest or least, _CURVE_POINTS).round().astype(int).tolist()
    )
    marked = {
        best,
        grants.safe,
        network.policy.grant,
        grants.crash,
        grants.crash and grants.crash + 1,
    }
    outcomes = {
        grant: trials.fair(network.with_policy(grant=grant))
        for grant in sorted(filter(None, points | marked))
    }
    works = [each.works and grant <= (grants.crash or grant) for grant, each in outcomes.items()]
    return GrantCurve(
        grant=list(outcomes),
        status=["active" if each else "crashed" for each in works],
        **{
            name: [
                getattr(each, name) * is_up
                for each, is_up in zip(outcomes.values(), works, strict=True)
            ]
            for name in ("welfare", "service_rate", "volume_rate")
        },
    )
