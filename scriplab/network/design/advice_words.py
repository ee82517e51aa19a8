"""What the advice on a network says: its summary, what limits it, its warnings and assumptions."""

from scriplab.core.notice import Notice, warnings_in
from scriplab.network.analysis.explanations import (
    is_farmed,
    why_nobody_trades,
    worth_of_a_fresh_account,
)
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.design.advice_models import NetworkAdvice, NetworkAdviceRequest
from scriplab.network.design.change import change_that_does_most, way_there, winner_and_loser
from scriplab.network.design.conditions import Conditions, drains
from scriplab.network.design.grant_choice import Grants
from scriplab.network.design.grants import grant_sets_the_money
from scriplab.network.notices import Say
from scriplab.network.spec import Policy, least_grant


def assumptions(request: NetworkAdviceRequest, is_exhaustive: bool) -> list[Notice]:
    is_default = request.uncertainty is None
    return [
        Say.anywhere_in_default_ranges() if is_default else Say.anywhere_in_ranges(),
        Say.every_corner_tried() if is_exhaustive else Say.worst_case_searched(),
        Say.highest_thresholds(),
        Say.left_out(),
    ]


def warnings(
    request: NetworkAdviceRequest, advice: NetworkAdvice, grants: Grants, sure: Conditions
) -> list[Notice]:
    """If no policy is recommended, the first says why."""
    network, said = request.network, list[Notice]()
    if advice.recommended is None:
        said.append(_why_no_grant(advice, grants, sure))
        if advice.recommended_policy:
            said = [Say.only_with_other_levers()]
    else:
        said += [each.within(Say.at_recommended_grant) for each in warnings_in(advice.recommended)]
    if advice.recommended and not advice.recommended_policy:
        said.insert(0, Say.levers_do_not_suffice(levers=list(request.levers)))
    if advice.at_recommended_policy and advice.at_recommended_policy != advice.recommended:
        said += [
            each.within(Say.at_recommended_policy)
            for each in warnings_in(advice.at_recommended_policy)
        ]
    if not grant_sets_the_money(network):
        said.append(Say.grant_sets_no_money())
        if advice.recommended_policy and "grant" not in request.levers:
            said.append(Say.grant_limits_the_launch(grant=network.policy.grant))
    elif grants.largest and not grants.crash:
        said.append(Say.no_crash_found())
    elif advice.recommended and not advice.recommended.is_exact:
        said.append(Say.margin_for_wide_steps())
    said += _about_today(request, advice, sure)
    if advice.recommended_grant and advice.recommended_grant == advice.crash_grant:
        said.append(Say.grant_has_no_margin())
    return said


def _why_no_grant(advice: NetworkAdvice, grants: Grants, sure: Conditions) -> Notice:
    network = sure.case.network
    least = network.with_policy(grant=least_grant(network)).policy
    if grants.largest is None:
        return Say.no_grant_works(cause=why_nobody_trades(sure.outcome(least)))
    if advice.limited_by == "farming":
        return Say.income_is_farmed() if network.policy.income > 0 else Say.every_grant_is_farmed()
    if not grant_sets_the_money(network):
        return Say.money_drains() if drains(sure.outcome(least)) else Say.rules_are_unsafe()
    return Say.no_grant_launches() if grants.safe else Say.no_safe_grant()


def _about_today(
    request: NetworkAdviceRequest, advice: NetworkAdvice, sure: Conditions
) -> list[Notice]:
    policy, said = request.network.policy, []
    if advice.today is None:
        return []
    if advice.today.status == "crashed":
        said.append(Say.own_grant_crashes(grant=policy.grant))
    else:
        if (
            policy.grant
            and policy.grant > (advice.safe_grant or 0)
            and not sure.case.is_safe(policy, False)
        ):
            said.append(Say.own_grant_is_unsafe(grant=policy.grant))
        if is_farmed(sure.outcome(policy)):
            said.append(Say.own_grant_is_farmed(grant=policy.grant))
    if powerless := [n for n in request.levers if n not in {each.lever for each in advice.changes}]:
        said.append(Say.no_single_change(levers=powerless))
    return said


def summary(
    request: NetworkAdviceRequest, advice: NetworkAdvice, warnings: list[Notice], sure: Conditions
) -> tuple[Notice, list[Notice]]:
    """The cause, and the sentences: today, what to change, for whom, and what breaks it."""
    policy, state, today = advice.recommended_policy, advice.at_recommended_policy, advice.today
    sentences = []
    if today and today.status == "active":
        sentences.append(Say.today_serves(service_rate=today.service_rate))
    elif today:
        sentences.append(Say.today_has_crashed())
        if not sure.outcome(request.network.policy).lacks_money:
            sentences.append(Say.if_it_still_runs())
    if policy is None or state is None:
        remedies = [each for each in warnings if each.code == "other_lever_would_do"]
        return warnings[0], [*sentences, warnings[0], *remedies]
    settings = [_setting(name, request.network.policy, policy) for name in request.levers]
    if changed := [each for each in settings if each]:
        sentences.append(Say.set_these(settings=changed, service_rate=state.service_rate))
    else:
        sentences.append(Say.keep_the_policy())
    if today and today.status == "crashed":
        is_short = sure.outcome(request.network.policy).lacks_money
        then = sure.outcome(policy).money
        sentences.append((Say.money_is_gone if is_short else Say.users_may_not_return)(then=then))
    elif today:
        ends = zip((Say.helps_most, Say.serves_less), winner_and_loser(today, state), strict=True)
        sentences += [say(**served._asdict()) for say, served in ends if served]
        sentences += _on_the_way(sure.outcome(request.network.policy), sure.outcome(policy))
    if len(changed) > 1 and (best := change_that_does_most(advice)):
        figures = best.model_dump(include={"lever", "value", "service_rate"})
        sentences.append(Say.one_change_does_most(**figures))
    cause = _limit_of(advice, request)
    if "grant" in request.levers and advice.recommended:
        sentences.append(cause)
    if advice.least_threshold:
        sentences.append(Say.breaks_below_a_threshold(threshold=advice.least_threshold))
    if request.network.signup_cost is None:
        sentences.append(Say.account_is_worth(**worth_of_a_fresh_account(sure.outcome(policy))))
    if advice.limited_by == "farming":
        sentences.append(Say.measure_first(parameter="signup_cost"))
    elif key := advice.matters_most:
        sentences.append(Say.measure_first(parameter=key.parameter))
    return cause, sentences


def _setting(lever: str, today: Policy, policy: Policy) -> Notice | None:
    before, after = getattr(today, lever), getattr(policy, lever)
    if before == after:
        return None
    if after is None:
        return Say.lift_the_cap()
    if before is None:
        return Say.set_a_lever(lever=lever, value=after)
    return Say.move_a_lever(lever=lever, value=after, today=before)


def _on_the_way(today: Outcome, then: Outcome) -> list[Notice]:
    amounts = {"today": today.money, "then": then.money}
    match way_there(today, then):
        case "take":
            return [Say.take_money_back_first(**amounts)]
        case "give":
            return [Say.give_money_first(**amounts)]
        case "wait":
            return [Say.money_grows_slowly(**amounts, periods=then.half_life)]
    return []


def _limit_of(advice: NetworkAdvice, request: NetworkAdviceRequest) -> Notice:
    if not grant_sets_the_money(request.network):
        return Say.grant_only_starts_it()
    match advice.limited_by:
        case "crash":
            return (
                Say.limited_by_crash()
                if advice.crash_grant or not advice.recommended
                else Say.limited_by_savers()
            )
        case "farming":
            return Say.limited_by_farming()
    return Say.limited_by_welfare()
