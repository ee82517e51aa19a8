"""The one judge of whether a policy is safe. The check, the search and every sentence ask it.

Each condition has a *margin*: the logarithm of what it allows over what the policy has. A policy is
safe if no margin is negative.
"""

import math
from functools import cache
from typing import Literal, NamedTuple

from scriplab.network.analysis import explanations
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.gauge import gauge_at
from scriplab.network.analysis.headroom import MOST_HEADROOM
from scriplab.network.analysis.model import MOST
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.analysis.solution import ROUGH_DOUBTS
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.design.trials import A_STEP, Trials
from scriplab.network.design.worlds import World, Worlds, climb
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.spec import Policy, below_the_limit, grant_of

Condition = Literal["crash", "launch", "cap", "volunteers", "farming", "drain", "service"]

# Under a cap that is nearer what users hold, at a launch or at rest, too few still serve. If they
# ever all stop, nobody spends, and so nobody starts again.
LEAST_ROOM = 1.25
_OF_A_FEW = 0.25  # of those who ever serve: enough volunteers, in a network that has few
_NEARLY_ALL = 0.98  # of requests. If more cannot be paid, and no grant would help, it has drained
_SOLVED_TO = 1e-3  # a mean balance that is this near a bound has met it
# What a rough margin may be off by. So may a pressure, whose mix of the offers is another world's.
DOUBT = 0.03
_NOISE = 0.01  # between the margins of two worlds
_MOST_SUSPECTS = 8  # worlds. It bounds the time of a verdict
_NEXT_TO_NONE = 0.08  # of a margin


class Verdict(NamedTuple):
    margins: dict[Condition, float]
    world: World  # the worst
    outcome: Outcome  # as guessed

    @property
    def tightest(self) -> Condition:
        return min(self.margins, key=self.margins.__getitem__)

    @property
    def margin(self) -> float:
        return self.margins[self.tightest]

    @property
    def is_safe(self) -> bool:
        return self.margin >= 0

    @property
    def room(self) -> float:
        """The least margin that more money would use up."""
        return min(m for name, m in self.margins.items() if name not in ("drain", "service"))

    @property
    def welfare(self) -> float:
        return self.outcome.welfare if self.is_safe else -math.inf


class Judge:
    """A verdict looks at all worlds, and depends on nothing that was asked before."""

    def __init__(self, worlds: Worlds, budget: Budget, least_service_rate: float = 0) -> None:
        self.worlds, self.trials = worlds, Trials(budget)
        self._least_service_rate, self.worst = least_service_rate, cache(self._worst)

    def outcome(self, policy: Policy, is_sure: bool = True) -> Outcome:
        return self.trials.outcome(self.worlds.under(policy), is_sure)

    def __call__(self, policy: Policy) -> Verdict:
        return self.verdict(self.outcome(policy), *self.worst(policy, True))

    def verdict(self, outcome: Outcome, crash: float, world: World) -> Verdict:
        """From the state as guessed, and the margin to a crash in the worst world."""
        margins: dict[Condition, float] = {"crash": crash}
        if outcome.works:
            margins |= _margins_as_guessed(outcome)
        if outcome.lacks_money or drains(outcome) or below_the_limit(outcome.network):
            margins["drain"] = -MOST_HEADROOM
        elif crash >= 0 and not outcome.is_steady:  # The guesses need not lie in their ranges.
            margins["crash"] = min(self.trials.headroom(outcome.network, True).amount, -A_STEP)
        if self._least_service_rate and min(margins.values()) >= 0:
            served, poorest = self.least_served(outcome.network.policy, world)
            margins["service"] = _log(served, self._least_service_rate)
            world = poorest if margins["service"] == min(margins.values()) else world
        return Verdict(margins, world, outcome)

    def _worst(self, policy: Policy, launch: bool) -> tuple[float, World]:
        """The margin to a crash, and the world in which it is least."""
        least, worst, errors = math.inf, self.worlds.likely_worst, dict[World, float]()
        for rough, world in sorted(self._suspects(policy, launch)):
            network = self.worlds.under(policy, world)
            shape = (world[-1], *(kind.spread for kind in network.types))  # Such worlds err alike.
            # Only a world that may be unsafe, or worse than the least so far, is worth the time.
            if least >= 0 and rough + errors.get(shape, -DOUBT) < max(least - _NOISE, _NOISE):
                errors[shape] = (margin := self.trials.margin(network, launch)) - rough
                least, worst = min((least, worst), (margin, world))
        return least, worst

    def _suspects(self, policy: Policy, launch: bool) -> list[tuple[float, World]]:
        """Rough margins, in the order of the worlds' pressure, until the rest have too little."""
        worlds, budget, headroom = self.worlds, self.trials.budget, self.trials.headroom
        worst = headroom(network := worlds.under(policy, worlds.likely_worst), launch)
        found, swings = {network: (worst.amount, worlds.likely_worst)}, may_swing(network)
        gauges = [gauge_at(worst, budget, True, swings)]
        ranked = iter(worlds.ranked(policy, gauges, launch, budget))
        while len(found) <= _MOST_SUSPECTS and (suspect := next(ranked, None)):
            pressure, world = suspect
            if len(found) > 1 and -pressure > worst.amount + DOUBT:
                return [*found.values()]
            if (network := worlds.under(policy, world)) in found:
                continue
            if (near := headroom(network, launch, worst)).amount < worst.amount:
                near = headroom(network, launch)  # It may have a deeper dip elsewhere.
                worst = near if near.amount < worst.amount else worst
            found[network] = near.amount, world
            # Its dip fell between the levels, so its like would crowd out worlds that are worse.
            if near.amount + pressure > _NOISE and not swings:
                gauges.append(gauge_at(near, budget))
                ranked = iter(worlds.ranked(policy, gauges, launch, budget))
        # Pressures cannot tell those that are left apart.
        if swings and worlds.are_few and -DOUBT < worst.amount < ROUGH_DOUBTS[-1]:
            own = cache(lambda world: -headroom(worlds.under(policy, world), launch).amount)
            world = climb(min(found.values())[1], worlds.choices, lambda near: [*map(own, near)])
            found[worlds.under(policy, world)] = -own(world), world
        return [*found.values()]

    def least_served(self, policy: Policy, worst: World) -> tuple[float, World]:
        """Over the ranges, by moving one parameter at a time to an end."""

        def served(world: World, is_sure: bool = False) -> float:
            return self.trials.outcome(self.worlds.under(policy, world), is_sure).service_rate

        ends = self.worlds.ends
        starts = [(*worst[:-1], 0.0), *(tuple(each[end] for each in ends) for end in (0, -1))]
        found = {climb(each, ends, lambda near: [-served(w) for w in near]) for each in starts}
        least, world = min((served(each, True), each) for each in found)
        return min(least, self.outcome(policy).service_rate), world


def drains(outcome: Outcome) -> bool:
    is_unpaid = outcome.failed_for_money > _NEARLY_ALL
    return outcome.works and is_unpaid and not grant_sets_the_money(outcome.network)


def launch_binds(policy: Policy, judge: Judge) -> bool:
    """Whether the grant leaves next to no room, where the state at rest would."""
    verdict = judge(policy)
    binds = verdict.tightest if verdict.margin < _NEXT_TO_NONE else None
    if binds == "crash":
        return judge.worst(policy, False)[0] > verdict.margin + DOUBT
    return binds == "launch" or (binds == "cap" and (policy.grant or 0) > verdict.outcome.money)


def least_cap(outcome: Outcome) -> float:
    """That leaves room."""
    held = (outcome.money + outcome.limit) * (1 - _SOLVED_TO) * outcome.works
    return LEAST_ROOM * max(grant_of(outcome.network) + outcome.limit, held) - outcome.limit


def _margins_as_guessed(outcome: Outcome) -> dict[Condition, float]:
    network, policy = outcome.network, outcome.network.policy
    purse, limit = (policy.grant or 0) + outcome.limit, outcome.limit
    few = _OF_A_FEW * network.users * float(outcome.fractions @ (outcome.model.traits[:, MOST] > 0))
    margins: dict[Condition, float] = {
        "launch": _log(explanations.usual_threshold(outcome) + limit - 0.5, purse),
        "volunteers": _log(outcome.volunteers, min(explanations.ENOUGH_VOLUNTEERS, few)),
    }
    if policy.cap is not None:
        margins["cap"] = _log(policy.cap + limit, least_cap(outcome) + limit)
    if network.signup_cost is not None:
        worth = explanations.most_that_an_account_is_worth(outcome)
        margins["farming"] = _log(network.signup_cost, worth)
    return margins


def _log(allowed: float, had: float) -> float:
    ratio = allowed / had if had > 0 else math.inf
    return min(max(math.log(ratio) if ratio > 0 else -math.inf, -MOST_HEADROOM), MOST_HEADROOM)
