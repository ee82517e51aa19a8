"""The policy to ship. It works in the worst case, so errors may be related in any way."""

import math
from collections.abc import Sequence
from typing import Any, get_args

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.schema import require_type
from scriplab.network.analysis.budget import Budget, Deadline
from scriplab.network.analysis.equilibrium import describe
from scriplab.network.classes import classes_of
from scriplab.network.deals import mean_price
from scriplab.network.design import guesses
from scriplab.network.design.advice_models import NetworkAdvice, NetworkAdviceRequest
from scriplab.network.design.advice_words import Findings, words_for
from scriplab.network.design.alone import alone_in_full, what_limits
from scriplab.network.design.change import gains_among
from scriplab.network.design.choice import Chooser
from scriplab.network.design.judge import Judge
from scriplab.network.design.ranges import assumed_in
from scriplab.network.design.scales import bounds_of
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LeverName
from scriplab.network.notices import Say
from scriplab.network.opening import Opening
from scriplab.network.spec import LATER_RULES, Policy, check_size
from scriplab.network.steered import low_launch

_FEWEST_TRIALS = 300  # Any advice takes as much work, so past the limit it is refused at once.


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
        self.opening = Opening(
            self.network, "credit_limit" if self.levers[0] == "credit_limit" else "grant"
        )
        # The fields that are no levers. A mutual credit that is still to be launched has no grant.
        self.rest = (
            self.today if "grant" in self.levers else self.opening.at(self.opening.purse).policy
        )
        usual = self.opening.at(max(price.credits for price in self.network.prices)).policy
        guessed = len(self.judge.outcome(usual, is_sure=False).fractions)
        worst = len(classes_of(worlds.under(usual, worlds.likely_worst)))
        budget.expect(_FEWEST_TRIALS * budget.spent * worst / guessed)

    def _best(self, levers: Sequence[LeverName], rest: Policy) -> Policy | None:
        return self.chooser.best(self.chooser.scales(levers, rest), rest)

    def advice(self) -> NetworkAdvice:
        """In the order of what matters, since the deadline may cut it short."""
        judge, network, is_running = self.judge, self.network, self.today.grant is not None
        scales, opening = self.chooser.scales(self.levers, self.rest), self.opening
        best = self.chooser.best(scales, self.rest)
        granted = best if self.levers == [opening.lever] else self._best([opening.lever], self.rest)
        alone = self._alone(best, granted)
        policy = self.chooser.plainest(best, [*alone.values()], scales)
        today = judge.outcome(self.today) if is_running else None
        singles = {lever: judge.outcome(each) for lever, each in alone.items()}
        bounds = (
            (name, bounds_of(name, network, self.levers, self.request.bounds))
            for name in self.levers
        )
        purses, fields = alone_in_full(opening, granted, self.assumed, self.chooser, self.deadline)
        advice = NetworkAdvice(
            recommended_policy=policy,
            launch_policy=low_launch(network, policy) if policy else None,
            at_recommended_policy=describe(judge.outcome(policy)) if policy else None,
            today=describe(today) if today else None,
            changes=gains_among(today, singles) if today else [],
            **fields,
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
            opening=opening,
            purses=purses,
            limit=what_limits(opening, policy, judge) if policy else advice.limited_by,
            remedy=None if policy or advice.limited_by == "farming" else self._remedy(),
            wrong_guess=guesses.likely_wrong(network, self.trials) if has_crashed else None,
            seconds=None if self.deadline.was_met else self.deadline.seconds,
        )
        words = words_for(self.request, advice, findings)
        return advice.model_copy(update=words | {"is_complete": self.deadline.was_met})

    def _alone(self, best: Policy | None, granted: Policy | None) -> dict[LeverName, Policy]:
        """Today's policy with each lever at its best, if that can make it safe."""
        found: dict[str, Policy | None] = {self.opening.lever: granted}
        found |= {self.levers[0]: best} if len(self.levers) == 1 else {}
        for name in self.levers:
            if name not in found and self.today.grant is not None and not self.deadline.is_past:
                found[name] = self._best([name], self.today)
        return {name: policy for name in self.levers if (policy := found.get(name))}

    def _remedy(self) -> tuple[LeverName, Policy] | None:
        """The first other lever that makes a safe policy: a rule in use, a decay or an income."""
        today, is_moot = self.rest, not grant_sets_the_money(self.network)
        names: list[Any] = ["grant"] * is_moot + today.uses((*LATER_RULES, "income"))
        names.append("income" if today.decay and is_moot else "decay")
        if self.opening.lever in self.levers:  # None was safe, so it starts from a usual purchase.
            usual = math.ceil(mean_price(self.network))
            today = self.opening.at(
                max(min(self.opening.purse or usual, usual), self.opening.least)
            ).policy
        for name in [each for each in dict.fromkeys(names) if each not in self.levers]:
            levers = [name, *self.levers] if name == "grant" else [name]
            if not self.deadline.is_past and (policy := self._best(levers, today)):
                return name, policy
        return None
