"""Quick guesses at the judge's verdict, for a search. No policy is safe on their word alone."""

import math
from collections.abc import Callable
from functools import cache

from scriplab.network.design.judge import Judge, Verdict
from scriplab.network.design.trials import has_many_classes
from scriplab.network.design.worlds import World
from scriplab.network.spec import Policy

_Rough = Callable[[Policy], float]
_NOISE = 0.003  # between a forecast and a verdict nearby. A search stays inside it
_MOST_CORRECTION = 0.1  # A forecast that is further off has met an oddity of one policy.
_MOST_KNOWN = 3  # worlds. It bounds the time of a forecast


class Forecast:
    """It looks only at the worlds that verdicts have found worst, each with its own correction."""

    def __init__(self, judge: Judge, near: Policy | None = None, launch: bool = True) -> None:
        self.judge, self._launch = judge, launch
        self.known = list[tuple[World, _Rough, float]]()  # the latest first
        self._learnt = set[Policy]()
        if near:
            self.learn(near)

    @property
    def is_smooth(self) -> bool:
        """Whether margins change little between neighbours, as they do with many classes."""
        return all(has_many_classes(self.judge.worlds.under(Policy(), w)) for w, *_ in self.known)

    def learn(self, policy: Policy) -> None:
        """From the verdict on it. No world is then forecast to be worse there than the worst is."""
        (margin, worst), under = self.judge.worst(policy, self._launch), self.judge.worlds.under
        headroom, launch = self.judge.trials.headroom, self._launch
        near = headroom(under(policy, worst), launch)
        own: _Rough = cache(lambda each: headroom(under(each, worst), launch, near).amount)
        known = [(worst, own, -_MOST_CORRECTION), *(old for old in self.known if old[0] != worst)]
        self.known = [
            (world, rough, min(max(last, margin - _NOISE - rough(policy)), _MOST_CORRECTION))
            for world, rough, last in known[:_MOST_KNOWN]
        ]
        self._learnt.add(policy)

    def worst(self, policy: Policy, is_hasty: bool = False) -> tuple[float, World]:
        """If it `is_hasty`, or the policy fails in the latest world, it looks at no other."""
        if policy in self._learnt:
            return self.judge.worst(policy, self._launch)
        if not self.known:
            network = self.judge.worlds.under(policy, world := self.judge.worlds.likely_worst)
            return self.judge.trials.headroom(network, self._launch).amount, world
        seen = ((rough(policy) + correction, world) for world, rough, correction in self.known)
        first = next(seen)
        return first if is_hasty or first[0] < 0 else min([first, *seen])

    def __call__(self, policy: Policy, goal: float = -math.inf) -> Verdict:
        """A policy whose welfare misses the `goal` is worth less care."""
        outcome = self.judge.outcome(policy, is_sure=False)
        return self.judge.verdict(outcome, *self.worst(policy, outcome.welfare < goal))
