"""The policy to ship. It works in the worst case, so errors may be related in any way."""

import math
from collections.abc import Sequence
from typing import Any, Literal, get_args

import numpy as np

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.schema import require_type
from scriplab.network.analysis.budget import Budget, Deadline
from scriplab.network.analysis.equilibrium import describe
from scriplab.network.analysis.explanations import most_that_an_account_is_worth
from scriplab.network.classes import classes_of
from scriplab.network.deals import mean_price, unit_of
from scriplab.network.design import guesses
from scriplab.network.design.advice_models import (
    CommonCap,
    GrantCurve,
    NetworkAdvice,
    NetworkAdviceRequest,
)
from scriplab.network.design.advice_words import Findings, words_for
from scriplab.network.design.change import gains_among
from scriplab.network.design.choice import Chooser
from scriplab.network.design.grants import last_grant, safe_grant_of
from scriplab.network.design.judge import Judge
from scriplab.network.design.ranges import assumed_in
from scriplab.network.design.scales import bounds_of
from scriplab.network.design.search import is_better
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LeverName
from scriplab.network.notices import Say
from scriplab.network.spec import LATER_RULES, Policy, check_size, least_grant
from scriplab.network.steered import low_launch

_FEWEST_TRIALS = 300  # Any advice takes as much work, so past the limit it is refused at once.
_CURVE_POINTS = 10
_A_LARGER_GRANT, _NO_BETTER = 1.05, 1e-5  # enough to show a gain, and a gain that is only rounding


def network_advice(
    request: NetworkAdviceRequest, *, limits: Limits = DEFAULT_LIMITS
) -> NetworkAdvice:
    """How today's policy fares, what each lever would do, and the whole policy to ship."""
    require_type(request, NetworkAdviceRequest)
    check_size(request.network, limits)
    return _Advising(request, limits).advice()


class _Advising:
    def __init__(self, request: NetworkAdviceRequest, limits: Limits) -> None:
        self.request, self.network, self.today = request, request.network, request.network.policy
        self.levers = [name for name in get_args(LeverName) if name in request.levers]
        self.assumed, budget = assumed_in(request), Budget(limits, Say.ask_for_less())
        self.judge = Judge(worlds := self.assumed.worlds, budget)
        self.trials, self.deadline = self.judge.trials, Deadline(request.deadline, budget)
        self.chooser = Chooser(self.judge, request.bounds, self.deadline)
        usual = self._granting(max(price.credits for price in self.network.prices))
        guessed = len(self.judge.outcome(usual, is_sure=False).fractions)
        worst = len(classes_of(worlds.under(usual, worlds.likely_worst)))
        budget.expect(_FEWEST_TRIALS * budget.spent * worst / guessed)

    def _granting(self, grant: int) -> Policy:
        return self.today.model_copy(update={"grant": grant})

    def _best(self, levers: Sequence[LeverName], rest: Policy) -> Policy | None:
        return self.chooser.best(self.chooser.scales(levers, rest), rest)

    def advice(self) -> NetworkAdvice:
        """In the order of what matters, since the deadline may cut it short."""
        judge, network, is_running = self.judge, self.network, self.today.grant is not None
        scales = self.chooser.scales(self.levers, self.today)
        best = self.chooser.best(scales, self.today)
        granted = best if self.levers == ["grant"] else self._best(["grant"], self.today)
        alone = self._alone(best, granted)
        policy = self.chooser.plainest(best, [*alone.values()], scales)
        today = judge.outcome(self.today) if is_running else None
        singles = {lever: judge.outcome(each) for lever, each in alone.items()}
        bounds = ((name, bounds_of(name, network, self.request.bounds)) for name in self.levers)
        advice = NetworkAdvice(
            recommended_policy=policy,
            launch_policy=low_launch(network, policy) if policy else None,
            at_recommended_policy=describe(judge.outcome(policy)) if policy else None,
            today=describe(today) if today else None,
            changes=gains_among(today, singles) if today else [],
            **self._of_the_grant(granted),
            least_threshold=guesses.least_threshold(policy, judge) if policy else None,
            uncertainty=self.assumed.ranges,
            bounds={name: [low, high if high < math.inf else None] for name, (low, high) in bounds},
            summary="",
            warnings=[],
            assumptions=[],
        )
        has_crashed = today and not today.works and not today.lacks_money
        findings = Findings(
            judge=judge,
            assumed=self.assumed,
            scales=scales,
            alone=singles,
            limit=self._limit(policy) if policy else advice.limited_by,
            remedy=None if policy or advice.limited_by == "farming" else self._remedy(),
            wrong_guess=guesses.likely_wrong(network, self.trials) if has_crashed else None,
            seconds=None if self.deadline.was_met else self.deadline.seconds,
        )
        words = words_for(self.request, advice, findings)
        return advice.model_copy(update=words | {"is_complete": self.deadline.was_met})

    def _alone(self, best: Policy | None, granted: Policy | None) -> dict[LeverName, Policy]:
        """Today's policy with each lever at its best, if that can make it safe."""
        found = {"grant": granted} | ({self.levers[0]: best} if len(self.levers) == 1 else {})
        for name in self.levers:
            if name not in found and self.today.grant and not self.deadline.is_past:
                found[name] = self._best([name], self.today)
        return {name: policy for name in self.levers if (policy := found.get(name))}

    def _of_the_grant(self, best: Policy | None) -> dict[str, Any]:
        """The answer's fields for the grant alone, with the rest of the policy as it is."""
        network, judge, grant = self.network, self.judge, best.grant if best else None
        top, crash, safe = grant, None, grant
        world = judge.headroom(best, True)[1] if best else judge.worlds.likely_worst
        if grant_sets_the_money(network):
            top, has_a_crash = last_grant(network, self.trials)
            crash = top if has_a_crash else None
            safe, world = safe_grant_of(top, judge) if top else (None, world)
            own = self.today.grant if self.today.grant and judge(self.today).is_safe else 0
            safe = max(safe or 0, grant or 0, own) or None
        has_time = not self.deadline.is_past
        key = guesses.most_harmful(self.assumed, crash, self.trials) if crash and has_time else None
        outcome = judge.outcome(best) if best else None
        return {
            "recommended_grant": grant,
            "recommended": describe(outcome) if outcome else None,
            "account_worth": most_that_an_account_is_worth(outcome) if outcome else None,
            "recommended_cap": self._common_cap(best) if best and has_time else None,
            "limited_by": self._limit(best or self._granting(0)),
            "crash_grant": crash,
            "safe_grant": safe,
            "worst_case": self.assumed.named(world),
            "matters_most": key,
            "curve": self._curve(top, crash, {grant, safe, self.today.grant}),
        }

    def _limit(self, policy: Policy) -> Literal["crash", "farming", "welfare"]:
        """What rules out a larger grant. From 0, that is the least that buys anything."""
        network, grant = self.judge.worlds.under(policy), policy.grant or 0
        larger = max(math.ceil(_A_LARGER_GRANT * grant), grant + unit_of(network, policy))
        tried = policy.model_copy(update={"grant": larger if grant else least_grant(network)})
        margins, _, then = self.judge(tried, is_sure=False)
        now = self.judge.outcome(policy, is_sure=False).welfare if grant else -math.inf
        if then.works and not is_better(then.welfare, now, _NO_BETTER):
            return "welfare"
        is_farmed = margins.get("farming", 0) < 0 and (not grant or margins["crash"] >= 0)
        return "farming" if is_farmed else "crash"

    def _common_cap(self, uncapped: Policy) -> CommonCap | None:
        """A round one that someone reaches. It is at most the network's own, if that has one."""
        [scale], without = self.chooser.scales(["cap"], uncapped), self.judge.outcome(uncapped)
        reached = (without.solution.thresholds.max() + 1) * without.model.unit
        values = scale.values[scale.place(min(uncapped.cap or math.inf, reached)) :]
        rounder = tuple(v for v in values if float(f"{v:.2g}") == v or v == values[0])
        capped = self.chooser.best([scale._replace(values=rounder)], uncapped)
        if not (capped and capped.cap):
            return None
        welfare = self.judge.outcome(capped).welfare
        return CommonCap(
            credits=capped.cap, welfare=welfare, welfare_cost=without.welfare - welfare
        )

    def _curve(self, top: int | None, crash: int | None, marked: set[int | None]) -> GrantCurve:
        least, count = least_grant(self.network), 2 if self.deadline.is_past else _CURVE_POINTS
        points = np.linspace(least, top or least, count).round().astype(int).tolist()
        grants = sorted(filter(None, {*points, *marked, crash, crash and crash + 1}))
        outcomes = [self.trials.to_draw(self.network.with_policy(grant=each)) for each in grants]
        works = [each.works and g <= (crash or g) for g, each in zip(grants, outcomes, strict=True)]
        return GrantCurve(
            grant=grants,
            status=["active" if each else "crashed" for each in works],
            **{
                name: np.multiply([getattr(each, name) for each in outcomes], works).tolist()
                for name in ("welfare", "service_rate", "volume_rate")
            },
        )

    def _remedy(self) -> tuple[LeverName, Policy] | None:
        """The first other lever that makes a safe policy: a rule in use, a decay or an income."""
        today, is_moot = self.today, not grant_sets_the_money(self.network)
        names: list[Any] = ["grant"] * is_moot + today.uses((*LATER_RULES, "income"))
        names.append("income" if today.decay and is_moot else "decay")
        if "grant" in self.levers:  # No grant was safe, so it starts from a usual purchase.
            usual = math.ceil(mean_price(self.network))
            today = self._granting(min(today.grant or usual, usual))
        for name in [each for each in dict.fromkeys(names) if each not in self.levers]:
            levers = [name, *self.levers] if name == "grant" else [name]
            if not self.deadline.is_past and (policy := self._best(levers, today)):
                return name, policy
        return None
