"""The one judge of whether a policy is safe. The check, the search and every sentence ask it.

Each condition has a *margin*: the logarithm of what it allows over what the policy has. A policy is
safe if no margin is negative.
"""

import math
from typing import Literal, NamedTuple

from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.explanations import (
    ENOUGH_VOLUNTEERS,
    most_that_an_account_is_worth,
    usual_threshold,
)
from scriplab.network.analysis.gauge import gauge_at
from scriplab.network.analysis.headroom import MOST_HEADROOM
from scriplab.network.analysis.model import MOST
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.design.lopsided import OVERSTATED, lopsided, may_be_lopsided
from scriplab.network.design.trials import HAIR, Trials, has_many_classes
from scriplab.network.design.worlds import World, Worlds
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.spec import Policy, below_the_limit, grant_of

Condition = Literal["crash", "launch", "cap", "volunteers", "farming", "drain", "service"]

# Under a cap that is nearer what users hold, at a launch or at rest, too few still serve. If they
# ever all stop, nobody spends, and so nobody starts again.
LEAST_ROOM = 1.25
_OF_A_FEW = 0.25  # of those who ever serve: enough volunteers, in a network that has few
_NEARLY_ALL = 0.98  # of requests. If more cannot be paid, and no grant would help, it has drained
_SOLVED_TO = 1e-3  # a mean balance that is this near a bound has met it
# A pressure can understate a world's by this much, since the mix of the offers is another world's.
_DOUBT = 0.03
_NOISE = 0.003  # between a rough margin and a sure one, once corrected. A search stays inside it
_A_WORSE_WORLD = 0.01  # in the margin. A search need not heed one that is worse by less
_MOST_SUSPECTS, _MOST_KNOWN = 8, 4  # worlds. They bound the time of a sure verdict and a rough one
_MOST_CORRECTION = 0.08  # A rough margin that is further off has met an oddity of one policy.


class _Suspect(NamedTuple):
    world: World
    is_lopsided: bool = False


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
    """A sure verdict looks at all worlds, and depends on nothing that was asked before.

    A rough one is for a search. It looks at the worlds that have been the worst, on the rough mesh,
    and is corrected by what the last sure one found.
    """

    def __init__(self, worlds: Worlds, budget: Budget, least_service_rate: float = 0) -> None:
        self.worlds, self.trials = worlds, Trials(budget)
        self._least_service_rate = least_service_rate
        self._known, self._correction = list[_Suspect](), 0.0
        self._sure: dict[tuple[Policy, bool], tuple[float, World]] = {}
        self._verdicts: tuple[dict[Policy, Verdict], dict[Policy, Verdict]] = {}, {}

    @property
    def has_looked(self) -> bool:
        return bool(self._known)

    @property
    def is_smooth(self) -> bool:
        """Whether margins change little between neighbours, as they do with many classes."""
        networks = (self.worlds.under(Policy(), each.world) for each in self._known)
        return all(map(has_many_classes, networks))

    def outcome(self, policy: Policy, is_sure: bool = True) -> Outcome:
        return self.trials.outcome(self.worlds.under(policy), is_sure)

    def __call__(self, policy: Policy, is_sure: bool = True) -> Verdict:
        if policy not in self._verdicts[is_sure]:
            verdict = self._verdict(policy, is_sure)
            self._verdicts[is_sure][policy] = verdict
        return self._verdicts[is_sure][policy]

    def _verdict(self, policy: Policy, is_sure: bool) -> Verdict:
        outcome, (crash, world) = self.outcome(policy, is_sure), self.headroom(policy, is_sure)
        margins: dict[Condition, float] = {"crash": crash}
        if outcome.works:
            margins |= _margins_as_guessed(outcome)
        if outcome.lacks_money or drains(outcome) or below_the_limit(outcome.network):
            margins["drain"] = -MOST_HEADROOM
        elif crash >= 0 and not outcome.is_steady:  # The guesses need not lie in their ranges.
            margins["crash"] = min(self.trials.margin(outcome.network, True, False), -HAIR)
        if self._least_service_rate and min(margins.values()) >= 0:
            served, poorest = self.least_served(policy, world)
            margins["service"] = _log(served, self._least_service_rate)
            world = poorest if margins["service"] == min(margins.values()) else world
        return Verdict(margins, world, outcome)

    def headroom(self, policy: Policy, is_sure: bool, launch: bool = True) -> tuple[float, World]:
        """The margin to a crash, and the world in which it is least."""
        if not is_sure:
            seen = []
            for suspect in self._known or [_Suspect(self.worlds.likely_worst)]:
                margin = self._margin(self.trials, policy, launch, suspect)
                seen.append((margin + self._correction, suspect.world))
                if margin < -_MOST_CORRECTION:
                    break
            return min(seen)
        if (policy, launch) not in self._sure:
            trials = Trials(self.trials.budget)
            margin, suspect = self._worst(trials, policy, launch)
            self._sure[policy, launch] = margin, suspect.world
            self.trials.learn_from(trials)
            self._learn(policy, launch, margin, suspect)
        return self._sure[policy, launch]

    def _margin(
        self, trials: Trials, policy: Policy, launch: bool, suspect: _Suspect, is_sure: bool = False
    ) -> float:
        network = self.worlds.under(policy, suspect.world)
        if suspect.is_lopsided:
            return trials.margin(lopsided(network), launch, is_sure) - OVERSTATED
        return trials.margin(network, launch, is_sure)

    def _learn(self, policy: Policy, launch: bool, margin: float, worst: _Suspect) -> None:
        self._correction = 0.0
        own = self._margin(self.trials, policy, launch, worst)
        if not self._known or own < self.headroom(policy, False, launch)[0] - _A_WORSE_WORLD:
            self._known = [worst, *self._known][:_MOST_KNOWN]
        error = margin - self.headroom(policy, False, launch)[0]
        if abs(margin) < 2 * _MOST_CORRECTION:
            self._correction = min(max(error, -_MOST_CORRECTION), _MOST_CORRECTION) - _NOISE
        self._verdicts[False].clear()

    def _worst(self, trials: Trials, policy: Policy, launch: bool) -> tuple[float, _Suspect]:
        worlds = self._suspects(trials, policy, launch)
        rough = {_Suspect(world): margin for world, margin in worlds.items()}
        for world in dict.fromkeys([self.worlds.likely_worst, min(worlds, key=worlds.__getitem__)]):
            if may_be_lopsided(self.worlds.under(policy, world), self.worlds.network):
                suspect = _Suspect(world, is_lopsided=True)
                rough[suspect] = self._margin(trials, policy, launch, suspect)
        sure = dict[_Suspect, float]()
        for suspect in sorted(rough, key=rough.__getitem__):
            least = min(sure.values(), default=math.inf)
            # Only a world that may be unsafe, or well below the least so far, is worth the time.
            if least < 0 or rough[suspect] >= max(least - _DOUBT, min(least + _DOUBT, _DOUBT / 2)):
                break
            sure[suspect] = self._margin(trials, policy, launch, suspect, is_sure=True)
        return min((margin, suspect) for suspect, margin in sure.items())

    def _suspects(self, trials: Trials, policy: Policy, launch: bool) -> dict[World, float]:
        """Rough margins, in the order of the worlds' pressure, until the rest have too little."""
        first = self.worlds.under(policy, self.worlds.likely_worst)
        gauges = [gauge_at(trials.headroom(first, launch, combs=True), is_wide=True)]
        ranked = iter(self.worlds.ranked(policy, gauges, launch, trials.budget))
        rough = {self.worlds.likely_worst: trials.margin(first, launch, False)}
        while len(rough) <= _MOST_SUSPECTS and (suspect := next(ranked, None)):
            pressure, world = suspect
            if len(rough) > 1 and -pressure > min(rough.values()) + _DOUBT:
                break
            if world in rough:
                continue
            network = self.worlds.under(policy, world)
            rough[world] = trials.margin(network, launch, False)
            near = trials.headroom(network, launch)
            # Its dip fell between the levels, so its like would crowd out worlds that are worse.
            if near.amount + pressure > _A_WORSE_WORLD and not may_swing(network):
                gauges.append(gauge_at(near))
                ranked = iter(self.worlds.ranked(policy, gauges, launch, trials.budget))
        return rough

    def least_served(self, policy: Policy, worst: World) -> tuple[float, World]:
        """Over the ranges, by moving one parameter at a time to an end."""

        def served(world: World, is_sure: bool = False) -> float:
            return self.trials.outcome(self.worlds.under(policy, world), is_sure).service_rate

        def descend(world: World) -> World:
            poorer = min(self.worlds.beside(world, self.worlds.ends), key=served)
            return world if poorer == world else descend(poorer)

        corners = zip(*self.worlds.ends, strict=True)
        ends = {descend(start) for start in (worst, *corners)}
        least, world = min((served(each, True), each) for each in ends)
        return min(least, self.outcome(policy).service_rate), world


def drains(outcome: Outcome) -> bool:
    is_unpaid = outcome.failed_for_money > _NEARLY_ALL
    return outcome.works and is_unpaid and not grant_sets_the_money(outcome.network)


def launch_binds(policy: Policy, judge: Judge) -> bool:
    """Whether the grant leaves next to no room, where the state at rest would."""
    verdict, at_rest = judge(policy), judge.headroom(policy, False, launch=False)[0]
    is_cramped = verdict.tightest == "cap" and (policy.grant or 0) > verdict.outcome.money
    is_the_launch = verdict.tightest == "launch" or (
        verdict.tightest == "crash" and at_rest > verdict.margin + _DOUBT
    )
    return verdict.margin < _MOST_CORRECTION and (is_cramped or is_the_launch)


def least_cap(outcome: Outcome) -> float:
    """That leaves room."""
    held = (outcome.money + outcome.limit) * (1 - _SOLVED_TO) * outcome.works
    return LEAST_ROOM * max(grant_of(outcome.network) + outcome.limit, held) - outcome.limit


def _margins_as_guessed(outcome: Outcome) -> dict[Condition, float]:
    network, policy = outcome.network, outcome.network.policy
    purse, limit = (policy.grant or 0) + outcome.limit, outcome.limit
    ever_serve = network.users * float(outcome.fractions @ (outcome.model.traits[:, MOST] > 0))
    margins: dict[Condition, float] = {
        "launch": _log(usual_threshold(outcome) + limit - 0.5, purse),
        "volunteers": _log(outcome.volunteers, min(ENOUGH_VOLUNTEERS, _OF_A_FEW * ever_serve)),
    }
    if policy.cap is not None:
        margins["cap"] = _log(policy.cap + limit, least_cap(outcome) + limit)
    if network.signup_cost is not None:
        margins["farming"] = _log(network.signup_cost, most_that_an_account_is_worth(outcome))
    return margins


def _log(allowed: float, had: float) -> float:
    ratio = allowed / had if had > 0 else math.inf
    return min(max(math.log(ratio) if ratio > 0 else -math.inf, -MOST_HEADROOM), MOST_HEADROOM)
