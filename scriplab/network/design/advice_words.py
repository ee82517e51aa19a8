"""What the advice on a network says: its summary, what limits it, and its warnings."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from scriplab.core.notice import Notice, messages_of, said, warnings_in
from scriplab.network.analysis.explanations import why_nobody_trades, worth_of_a_fresh_account
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.design.advice_models import NetworkAdvice, NetworkAdviceRequest
from scriplab.network.design.alone import Purses
from scriplab.network.design.change import (
    does_most,
    is_a_gain,
    stranded_by,
    way_there,
    winner_and_loser,
)
from scriplab.network.design.check import why_unsafe
from scriplab.network.design.judge import Judge, drains, launch_binds
from scriplab.network.design.ranges import Assumed
from scriplab.network.design.scales import Scale
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LeverName
from scriplab.network.notices import Say
from scriplab.network.opening import Opening
from scriplab.network.spec import Policy


class Findings(NamedTuple):
    """What the words need, beside the answer's figures."""

    judge: Judge
    assumed: Assumed
    scales: Sequence[Scale]
    alone: Mapping[LeverName, Outcome]  # each lever that can make today's policy safe by itself
    opening: Opening
    purses: Purses
    limit: str  # what rules out a larger purse
    remedy: tuple[LeverName, Policy] | None
    wrong_guess: tuple[str, float] | None
    seconds: float | None  # the deadline, if it cut the search short


def words_for(
    request: NetworkAdviceRequest, advice: NetworkAdvice, found: Findings
) -> dict[str, Any]:
    """The answer's fields that hold them."""
    policy, judge = advice.recommended_policy, found.judge
    summary = [*_today(request.network.policy, found)]
    if policy:
        cause, doubts = _limit(advice, found), [*_about_the_policy(request, advice, policy, found)]
        summary += _the_change(request, advice, policy, judge)
        summary += [cause] * (found.opening.lever in request.levers)
        summary += _what_breaks_it(request, advice, policy, found)
    else:
        doubts = [*_why_none(request, advice, found)]
        cause, summary = doubts[0], summary + doubts
    if found.seconds:
        doubts.append(Say.search_cut_short(seconds=found.seconds))
    doubts += [*_about_the_grant(advice, found), *_about_today(request, advice, found)]
    doubts, assumptions, summary = map(
        found.opening.worded, (doubts + found.assumed.warnings, found.assumed.assumptions, summary)
    )
    return said(doubts, assumptions) | {
        "summary": " ".join(messages_of(summary)),
        "summary_notices": summary,
        "cause": cause.code,
    }


def _why_none(
    request: NetworkAdviceRequest, advice: NetworkAdvice, found: Findings
) -> Iterator[Notice]:
    network, opening = request.network, found.opening
    least = found.judge.outcome(opening.at(opening.least).policy)
    lever, mended = found.remedy or ("", network.policy)
    if found.seconds:
        yield Say.no_policy_in_time()
    elif request.bounds:
        yield Say.none_within_bounds(levers=list(request.bounds))
    elif opening.lever not in request.levers and (advice.recommended or lever == "grant"):
        yield Say.levers_do_not_suffice(levers=list(request.levers))
        return
    elif not least.works and not found.purses.crash:
        yield Say.no_grant_works(cause=why_nobody_trades(least))
    elif advice.limited_by == "farming":
        yield Say.income_is_farmed() if network.policy.income > 0 else Say.every_grant_is_farmed()
    elif not grant_sets_the_money(network):
        yield Say.money_drains() if drains(least) else Say.rules_are_unsafe()
    else:
        yield Say.no_grant_launches() if found.purses.safe else Say.no_safe_grant()
    if lever:
        served = found.judge.outcome(mended).service_rate
        moved = {"lever": lever, "value": getattr(mended, lever), "served": served}
        if opening.lever == "grant":
            yield Say.other_lever_would_do(**moved, grant=mended.grant)
        else:
            yield Say.other_lever_would_do_with_a_limit(**moved, limit=mended.credit_limit)


def _about_the_policy(
    request: NetworkAdviceRequest, advice: NetworkAdvice, policy: Policy, found: Findings
) -> Iterator[Notice]:
    if advice.recommended is None and not found.alone:
        yield Say.only_with_other_levers()
    state = advice.at_recommended_policy
    is_alone = state == advice.recommended and found.opening.lever == "grant"
    context = Say.at_recommended_grant if is_alone else Say.at_recommended_policy
    yield from (each.within(context) for each in warnings_in(state))
    for scale in found.scales:
        if scale.is_at_a_bound(policy) and (policy != request.network.policy or request.bounds):
            yield Say.rests_on_a_bound(lever=scale.name, value=scale.value_of(policy))
    if not grant_sets_the_money(found.judge.worlds.under(policy)):
        is_in_the_way = "grant" not in request.levers and launch_binds(policy, found.judge)
        yield (
            Say.grant_limits_the_launch(grant=policy.grant)
            if is_in_the_way
            else Say.grant_sets_no_money()
        )


def _about_the_grant(advice: NetworkAdvice, found: Findings) -> Iterator[Notice]:
    policy, (best, crash, safe) = advice.recommended_policy, found.purses
    if not grant_sets_the_money(found.opening.network):
        yield from () if policy else (Say.grant_sets_no_money(),)
    elif safe and not crash:
        yield Say.no_crash_found() if found.opening.lever == "grant" else Say.no_limit_crashes()
    elif advice.recommended and not advice.recommended.is_exact:
        yield Say.margin_for_wide_steps()
    is_shipped = policy and advice.at_recommended_policy == advice.recommended
    if is_shipped and best == crash:
        yield Say.grant_has_no_margin()


def _about_today(
    request: NetworkAdviceRequest, advice: NetworkAdvice, found: Findings
) -> Iterator[Notice]:
    policy, judge = request.network.policy, found.judge
    if policy.grant is None:
        return
    verdict, shipped = judge(policy), advice.recommended_policy
    # A grant that is to be kept is not what is wrong.
    blames_the_grant = (
        not shipped or shipped.grant != policy.grant
    ) and found.opening.lever == "grant"
    for reason in why_unsafe(policy, judge):
        of_the_grant = {
            "crashes_in_the_ranges": Say.own_grant_is_unsafe,
            "grant_is_farmed": Say.own_grant_is_farmed,
        }.get(reason.code, None if verdict.outcome.works else Say.own_grant_crashes)
        if blames_the_grant and of_the_grant:
            yield of_the_grant(grant=policy.grant)
        else:
            yield reason.within(Say.at_todays_policy)
    if verdict.is_safe or found.seconds:
        return
    if powerless := [name for name in request.levers if name not in found.alone]:
        yield Say.no_single_change(levers=powerless)
    for lever, then in found.alone.items():
        if not is_a_gain(verdict.outcome, then):
            rates = {"today": verdict.outcome.service_rate, "then": then.service_rate}
            yield Say.safe_at_a_loss(
                lever=lever, value=getattr(then.network.policy, lever), **rates
            )


def _today(policy: Policy, found: Findings) -> Iterator[Notice]:
    if policy.grant is None:
        return
    if (today := found.judge.outcome(policy)).works:
        yield Say.today_serves(service_rate=today.service_rate)
        return
    yield Say.today_has_crashed()
    if today.lacks_money:
        yield Say.a_source_is_missing()
    elif found.wrong_guess:
        yield Say.a_guess_is_wrong(parameter=found.wrong_guess[0], value=found.wrong_guess[1])
    else:
        yield Say.if_it_still_runs()
    yield Say.steering_needs_no_guess()


def _the_change(
    request: NetworkAdviceRequest, advice: NetworkAdvice, policy: Policy, judge: Judge
) -> Iterator[Notice]:
    own, then = request.network.policy, judge.outcome(policy)
    changed = [each for name in request.levers if (each := _setting(name, own, policy))]
    if not changed:
        yield Say.keep_the_policy()
        return
    yield Say.set_these(settings=changed, service_rate=then.service_rate)
    if own.grant is None:
        return
    if not (today := judge.outcome(own)).works:
        if not then.limit:
            say = Say.money_is_gone if today.lacks_money else Say.users_may_not_return
            yield say(then=then.money)
        elif not today.lacks_money:
            yield Say.members_may_not_return()
    else:
        loses = Say.pays_for_the_gain if judge(own).is_safe else Say.serves_less
        ends = zip((Say.helps_most, loses), winner_and_loser(today, then), strict=True)
        yield from (say(**served._asdict()) for say, served in ends if served)
        yield from _on_the_way(today, then)
    for best in advice.changes[: len(changed) > 1]:
        if best.value is not None and does_most(best, today, then):
            figures = best.model_dump(include={"lever", "value", "service_rate"})
            yield Say.one_change_does_most(**figures)


def _setting(lever: str, today: Policy, policy: Policy) -> Notice | None:
    before, after = getattr(today, lever), getattr(policy, lever)
    if before == after:
        return None
    if after is None:
        return Say.lift_the_cap()
    if before is None:
        return Say.set_a_lever(lever=lever, value=after)
    return Say.move_a_lever(lever=lever, value=after, today=before)


def _on_the_way(today: Outcome, then: Outcome) -> Iterator[Notice]:
    amounts = {"today": today.money, "then": then.money}
    if then.limit < today.limit and (share := stranded_by(today, then)):
        yield Say.some_owe_more(share=share)
    match way_there(today, then):
        case "take":
            yield (Say.levy_first if then.limit else Say.take_money_back_first)(**amounts)
        case "give":
            yield Say.give_money_first(**amounts)
        case "wait":
            yield Say.money_grows_slowly(**amounts, periods=then.half_life)


def _limit(advice: NetworkAdvice, found: Findings) -> Notice:
    policy, grants = advice.recommended_policy or Policy(), found.scales[0]
    if found.opening.lever == "grant" and not grant_sets_the_money(
        found.judge.worlds.under(policy)
    ):
        return Say.grant_only_starts_it()
    is_at_the_top = grants.is_at_a_bound(policy) and grants.value_of(policy) == grants.ends[1]
    if grants.name == found.opening.lever and is_at_the_top:
        return Say.limited_by_a_bound()
    if found.limit == "crash":
        has_none = found.purses.safe and not found.purses.crash and policy.cap is None
        return Say.limited_by_savers() if has_none else Say.limited_by_crash()
    return Say.limited_by_farming() if found.limit == "farming" else Say.limited_by_welfare()


def _what_breaks_it(
    request: NetworkAdviceRequest, advice: NetworkAdvice, policy: Policy, found: Findings
) -> Iterator[Notice]:
    if (least := advice.least_threshold) is not None:
        stops = found.judge.outcome(policy).thresholds
        some_do = any(each is not None and each < least for each in stops)
        yield (Say.breaks_if_all_stop_sooner if some_do else Say.breaks_below_a_threshold)(
            threshold=least
        )
    if request.network.signup_cost is None:
        yield Say.account_is_worth(**worth_of_a_fresh_account(found.judge.outcome(policy)))
    if found.limit == "farming":
        yield Say.measure_first(parameter="signup_cost")
    elif key := advice.matters_most:
        yield Say.measure_first(parameter=key.parameter)
