"""What the advice rests on, found in the order of what matters, since time may run out."""

import math
from collections.abc import Sequence
from typing import Any, Literal, get_args

from scriplab.core.limits import Limits
from scriplab.network.analysis.budget import Budget, Deadline
from scriplab.network.classes import classes_of
from scriplab.network.deals import mean_price, unit_of
from scriplab.network.design import purses
from scriplab.network.design.advice_models import NetworkAdviceRequest
from scriplab.network.design.choice import Chooser
from scriplab.network.design.forecast import Forecast
from scriplab.network.design.judge import Judge
from scriplab.network.design.ranges import assumed_in
from scriplab.network.design.search import is_better
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LeverName
from scriplab.network.notices import Say
from scriplab.network.opening import Opening
from scriplab.network.spec import LATER_RULES, Policy

_FEWEST_TRIALS = 300  # Any advice takes as much work, so past the limit it is refused at once.
_A_LARGER_PURSE, _NO_BETTER = 1.05, 1e-5  # enough to show a gain, and a gain that is only rounding


class Findings:
    def __init__(self, request: NetworkAdviceRequest, limits: Limits) -> None:
        self.request, self.network, self.today = request, request.network, request.network.policy
        self.levers = levers = [name for name in get_args(LeverName) if name in request.levers]
        self.assumed, budget = assumed_in(request), Budget(limits, Say.ask_for_less())
        self.judge = judge = Judge(worlds := self.assumed.worlds, budget)
        self.deadline = Deadline(request.deadline, budget)
        self.chooser = chooser = Chooser(judge, request.bounds, self.deadline)
        lever: Any = "credit_limit" if levers[0] == "credit_limit" else "grant"
        self.opening = opening = Opening(self.network, lever)
        # The fields that are no levers. A mutual credit that is still to be launched has no grant.
        self._rest = self.today if "grant" in levers else opening.at(opening.purse).policy
        usual = opening.at(max(price.credits for price in self.network.prices)).policy
        guessed = len(judge.outcome(usual, is_sure=False).fractions)
        worst = len(classes_of(worlds.under(usual, worlds.likely_worst)))
        budget.expect(_FEWEST_TRIALS * budget.spent * worst / guessed)

        self.scales = chooser.scales(levers, self._rest)
        best = chooser.best(self.scales, self._rest)
        # The policy with the best purse, and then today's with each lever at its best.
        self.granted = best if levers == [lever] else self._best([lever], self._rest)
        alone = {levers[0]: best} if len(levers) == 1 else {lever: self.granted}
        for name in levers:
            if name not in alone and self.today.grant is not None and not self.deadline.is_past:
                alone[name] = self._best([name], self.today)
        self.alone = {name: judge.outcome(each) for name in levers if (each := alone.get(name))}
        singles = [each.network.policy for each in self.alone.values()]
        self.policy = chooser.plainest(best, singles, self.scales)
        self.purses = purses.edges_of(opening, self.granted, judge)

    def _best(self, levers: Sequence[LeverName], rest: Policy) -> Policy | None:
        return self.chooser.best(self.chooser.scales(levers, rest), rest)

    def what_limits(self, policy: Policy | None) -> Literal["crash", "farming", "welfare"]:
        """What rules out a larger purse than this policy's, or else the least that is of use."""
        opening, larger, now = self.opening, self.opening.least, -math.inf
        if policy:
            opening = opening._replace(network=self.judge.worlds.under(policy))
            purse, now = opening.purse, self.judge.outcome(policy, is_sure=False).welfare
            larger = max(math.ceil(_A_LARGER_PURSE * purse), purse + unit_of(self.network, policy))
        margins, _, then = Forecast(self.judge)(opening.at(larger).policy)
        if then.works and not is_better(then.welfare, now, _NO_BETTER):
            return "welfare"
        is_farmed = margins.get("farming", 0) < 0 and (not policy or margins["crash"] >= 0)
        return "farming" if is_farmed else "crash"

    def remedy(self) -> tuple[LeverName, Policy] | None:
        """The first other lever that makes a safe policy: a rule in use, a decay or an income."""
        today, opening, is_moot = self._rest, self.opening, not grant_sets_the_money(self.network)
        names: list[Any] = ["grant"] * is_moot + today.uses((*LATER_RULES, "income"))
        names.append("income" if today.decay and is_moot else "decay")
        if opening.lever in self.levers:  # None was safe, so it starts from a usual purchase.
            usual = math.ceil(mean_price(self.network))
            today = opening.at(max(min(opening.purse or usual, usual), opening.least)).policy
        for name in [each for each in dict.fromkeys(names) if each not in self.levers]:
            levers = [name, *self.levers] if name == "grant" else [name]
            if not self.deadline.is_past and (policy := self._best(levers, today)):
                return name, policy
        return None
