"""What the advice on a network says: its summary, what limits it, and its warnings."""

from collections.abc import Iterator
from typing import Any

from scriplab.core.notice import Notice, messages_of, said, warnings_in
from scriplab.network.analysis.explanations import why_nobody_trades, worth_of_a_fresh_account
from scriplab.network.design import change, guesses
from scriplab.network.design.advice_models import NetworkAdvice
from scriplab.network.design.check import why_unsafe
from scriplab.network.design.findings import Findings
from scriplab.network.design.judge import drains, launch_binds
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.notices import Say
from scriplab.network.spec import Policy


class Words:
    def __init__(self, advice: NetworkAdvice, found: Findings) -> None:
        self.advice, self.found, self.judge, self.today = advice, found, found.judge, found.today
        self.levers, self.opening = found.request.levers, found.opening

    def fields(self) -> dict[str, Any]:
        """Those of the answer that hold them."""
        found, is_running = self.found, self.today.grant is not None
        summary = [*self._today()] if is_running else []
        if policy := found.policy:
            limit, doubts = found.what_limits(policy), [*self._about_the_policy(policy)]
            cause = self._limit(policy, limit)
            summary += [*self._the_change(policy), *[cause] * (self.opening.lever in self.levers)]
            summary += self._what_breaks_it(policy, limit)
        else:
            doubts = [*self._why_none()]
            cause, summary = doubts[0], summary + doubts
        if not found.deadline.was_met:
            doubts.append(Say.search_cut_short(seconds=found.deadline.seconds))
        doubts += [*self._about_the_grant(), *(self._about_today() if is_running else ())]
        worded, summary = self.opening.worded, self.opening.worded(summary)
        return said(worded(doubts + found.assumed.warnings), worded(found.assumed.assumptions)) | {
            "summary": " ".join(messages_of(summary)),
            "summary_notices": summary,
            "cause": cause.code,
            "is_complete": found.deadline.was_met,
        }

    def _why_none(self) -> Iterator[Notice]:
        found, opening, is_farmed = self.found, self.opening, self.advice.limited_by == "farming"
        least = self.judge.outcome(opening.at(opening.least).policy)
        lever, mended = (not is_farmed and found.remedy()) or ("", self.today)
        if not found.deadline.was_met:
            yield Say.no_policy_in_time()
        elif found.request.bounds:
            yield Say.none_within_bounds(levers=list(found.request.bounds))
        elif opening.lever not in self.levers and (found.granted or lever == "grant"):
            yield Say.levers_do_not_suffice(levers=list(self.levers))
            return
        elif not least.works and not found.purses.crash:
            yield Say.no_grant_works(cause=why_nobody_trades(least))
        elif is_farmed:
            yield Say.income_is_farmed() if self.today.income > 0 else Say.every_grant_is_farmed()
        elif not grant_sets_the_money(found.network):
            yield Say.money_drains() if drains(least) else Say.rules_are_unsafe()
        else:
            yield Say.no_grant_launches() if found.purses.safe else Say.no_safe_grant()
        if lever:
            served = self.judge.outcome(mended).service_rate
            moved = {"lever": lever, "value": getattr(mended, lever), "served": served}
            if opening.lever == "grant":
                yield Say.other_lever_would_do(**moved, grant=mended.grant)
            else:
                yield Say.other_lever_would_do_with_a_limit(**moved, limit=mended.credit_limit)

    def _about_the_policy(self, policy: Policy) -> Iterator[Notice]:
        if not (self.found.granted or self.found.alone):
            yield Say.only_with_other_levers()
        is_alone = policy == self.found.granted and self.opening.lever == "grant"
        context = Say.at_recommended_grant if is_alone else Say.at_recommended_policy
        yield from (each.within(context) for each in warnings_in(self.advice.at_recommended_policy))
        for scale in self.found.scales:
            if scale.is_at_a_bound(policy) and (policy != self.today or self.found.request.bounds):
                yield Say.rests_on_a_bound(lever=scale.name, value=scale.value_of(policy))
        if grant_sets_the_money(self.judge.worlds.under(policy)):
            return
        if "grant" not in self.levers and launch_binds(policy, self.judge):
            yield Say.grant_limits_the_launch(grant=policy.grant)
        else:
            yield Say.grant_sets_no_money()

    def _about_the_grant(self) -> Iterator[Notice]:
        policy, (best, crash, safe, *_) = self.found.policy, self.found.purses
        if not grant_sets_the_money(self.found.network):
            yield from () if policy else (Say.grant_sets_no_money(),)
        elif safe and not crash:
            yield Say.no_crash_found() if self.opening.lever == "grant" else Say.no_limit_crashes()
        elif self.advice.recommended and not self.advice.recommended.is_exact:
            yield Say.margin_for_wide_steps()
        if policy and policy == self.found.granted and best == crash:
            yield Say.grant_has_no_margin()

    def _about_today(self) -> Iterator[Notice]:
        verdict, shipped, alone = self.judge(self.today), self.found.policy, self.found.alone
        # A grant that is to be kept is not what is wrong.
        is_kept = self.opening.lever != "grant" or (shipped and shipped.grant == self.today.grant)
        for reason in why_unsafe(self.today, self.judge):
            of_the_grant = {
                "crashes_in_the_ranges": Say.own_grant_is_unsafe,
                "grant_is_farmed": Say.own_grant_is_farmed,
            }.get(reason.code, None if verdict.outcome.works else Say.own_grant_crashes)
            if of_the_grant and not is_kept:
                yield of_the_grant(grant=self.today.grant)
            else:
                yield reason.within(Say.at_todays_policy)
        if verdict.is_safe or not self.found.deadline.was_met:
            return
        if powerless := [name for name in self.levers if name not in alone]:
            yield Say.no_single_change(levers=powerless)
        for lever, then in alone.items():
            if not change.is_a_gain(verdict.outcome, then):
                value = getattr(then.network.policy, lever)
                rates = {"today": verdict.outcome.service_rate, "then": then.service_rate}
                yield Say.safe_at_a_loss(lever=lever, value=value, **rates)

    def _today(self) -> Iterator[Notice]:
        if (today := self.judge.outcome(self.today)).works:
            yield Say.today_serves(service_rate=today.service_rate)
            return
        yield Say.today_has_crashed()
        if today.lacks_money:
            yield Say.a_source_is_missing()
        elif wrong := guesses.likely_wrong(today.network, self.judge.trials):
            yield Say.a_guess_is_wrong(parameter=wrong[0], value=wrong[1])
        else:
            yield Say.if_it_still_runs()
        yield Say.steering_needs_no_guess()

    def _the_change(self, policy: Policy) -> Iterator[Notice]:
        values = ((name, getattr(self.today, name), getattr(policy, name)) for name in self.levers)
        if not (changed := [_setting(*each) for each in values if each[1] != each[2]]):
            yield Say.keep_the_policy()
            return
        then = self.judge.outcome(policy)
        yield Say.set_these(settings=changed, service_rate=then.service_rate)
        if self.today.grant is None:
            return
        yield from change.what_follows(today := self.judge(self.today), then)
        for best in self.advice.changes[: len(changed) > 1]:
            if best.value is not None and change.does_most(best, today.outcome, then):
                figures = best.model_dump(include={"lever", "value", "service_rate"})
                yield Say.one_change_does_most(**figures)

    def _limit(self, policy: Policy, limit: str) -> Notice:
        grants, lever, purses = self.found.scales[0], self.opening.lever, self.found.purses
        if lever == "grant" and not grant_sets_the_money(self.judge.worlds.under(policy)):
            return Say.grant_only_starts_it()
        is_at_the_top = grants.name == lever and grants.value_of(policy) == grants.values[-1]
        if is_at_the_top and grants.is_at_a_bound(policy):
            return Say.limited_by_a_bound()
        if limit == "crash":
            has_none = purses.safe and not purses.crash and policy.cap is None
            return Say.limited_by_savers() if has_none else Say.limited_by_crash()
        return Say.limited_by_farming() if limit == "farming" else Say.limited_by_welfare()

    def _what_breaks_it(self, policy: Policy, limit: str) -> Iterator[Notice]:
        outcome = self.judge.outcome(policy)
        if (least := self.advice.least_threshold) is not None:
            some_do = any(each is not None and each < least for each in outcome.thresholds)
            say = Say.breaks_if_all_stop_sooner if some_do else Say.breaks_below_a_threshold
            yield say(threshold=least)
        if outcome.network.signup_cost is None:
            yield Say.account_is_worth(**worth_of_a_fresh_account(outcome))
        if limit == "farming":
            yield Say.measure_first(parameter="signup_cost")
        elif key := self.advice.matters_most:
            yield Say.measure_first(parameter=key.parameter)


def _setting(lever: str, before: float | None, after: float | None) -> Notice:
    if after is None:
        return Say.lift_the_cap()
    if before is None:
        return Say.set_a_lever(lever=lever, value=after)
    return Say.move_a_lever(lever=lever, value=after, today=before)
