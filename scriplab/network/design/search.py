"""The policy with the best welfare among those that meet the conditions.

More money is better until it is unsafe, so the best policy is nearly always at that edge. One
lever, the *first*, follows the edge: it is set anew for every choice of the others. Those are tried
at their landmarks one by one, and then moved by ever smaller steps, alone and in pairs.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from scriplab.network.design.conditions import Conditions, drains
from scriplab.network.design.levers import Lever, roundness
from scriplab.network.design.worst_case import MOST_SURPRISES
from scriplab.network.spec import Policy

SAME_WELFARE = 1e-7
# The shares of welfare that may go for leaving levers alone, for a rounder number, and in all.
_FOR_LEAVING, _FOR_ROUNDING, _IN_ALL = 0.007, 0.004, 0.009
_A_CHEAP_MEND, _A_DEAR_MEND = 0.003, 0.015
_STRIDES = (16, 6)  # of the other levers, in places
_MOST_ROUNDS, _MOST_TRADES = 4, 5
_FINE_GRANT = 20


def is_better(welfare: float, than: float, by: float = SAME_WELFARE) -> bool:
    return welfare > than + by * abs(than) if than > -math.inf else welfare > than


def best_along(lever: Lever, policy: Policy, conditions: Conditions) -> Policy | None:
    """With the other fields as they are. It climbs from the best landmark that is allowed."""
    places = sorted({lever.place_of(policy), *map(lever.nearest, lever.landmarks)})
    starts = sorted(
        (lever.set(policy, p) for p in places), key=lambda each: -conditions.welfare(each)
    )
    start = next(filter(conditions.are_met_by, starts), None)
    return climb(lever, start or starts[0], conditions, 16 if start else 4)


def climb(
    lever: Lever, policy: Policy, conditions: Conditions, stride: int, needed: float = -math.inf
) -> Policy | None:
    """To the best allowed place nearby. It gives up once the `needed` welfare is out of reach."""
    if (place := _allowed_place(lever, policy, conditions, stride, needed)) is None:
        return None
    best, growth = lever.set(policy, place), 2.0
    while stride:
        moves = (lever.loosens * stride, -lever.loosens * stride)
        steps = (lever.set(policy, lever.place_of(best) + move) for move in moves)
        welfare = conditions.welfare(best)
        higher = next(
            (each for each in steps if is_better(conditions.welfare(each), welfare)), None
        )
        if higher and conditions.are_met_by(higher):
            best, stride = higher, max(1, int(growth * stride))
        elif higher and conditions.welfare(higher) < needed:
            break
        else:
            stride, growth = stride // 2, 0.5
    return best


def _allowed_place(
    lever: Lever, policy: Policy, conditions: Conditions, stride: int, needed: float = -math.inf
) -> int | None:
    """It tightens the lever, unless money is what is lacking."""
    place, way, has_turned, before = lever.place_of(policy), 0, False, -math.inf
    while not conditions.are_met_by(tried := lever.set(policy, place)):
        outcome, welfare = conditions.outcome(tried), conditions.welfare(tried)
        wanted = lever.loosens if outcome.lacks_money or drains(outcome) else -lever.loosens
        has_turned |= way == -wanted
        stride = stride // 2 if has_turned else 2 * stride if way else stride
        moved = min(max(place + wanted * stride, 0), len(lever.values) - 1)
        only_loses = wanted != lever.loosens and -math.inf < welfare < min(before, needed)
        if moved == place or only_loses:
            return None
        place, way, before = moved, wanted, welfare
    return place


def made_sure(lever: Lever, policy: Policy, conditions: Conditions) -> Policy | None:
    """Moved along the lever until it meets the conditions in every world, and for sure."""
    found: Policy | None = policy
    for _ in range(MOST_SURPRISES):
        if found is None or not conditions.finds_worse(found):
            break
        found = climb(lever, found, conditions, 2)
    if found is None:
        return None
    sure = replace(conditions, is_sure=True)
    place = _allowed_place(lever, found, sure, 1)
    if place is None or conditions.trials.are_dear:
        return None if place is None else lever.set(found, place)
    return climb(lever, lever.set(found, place), sure, 1)


class Search:
    def __init__(self, levers: Sequence[Lever], today: Policy, conditions: Conditions) -> None:
        self._first, *self._others = levers
        self._today, self._start, self._conditions = today, today, conditions
        self._best: Policy | None = None
        self._spare = 0.0  # the share of welfare that may still go
        self._tried: dict[Policy, Policy | None] = {}

    def best_policy(self, known: Policy | None, start: Policy) -> Policy | None:
        """`known` is the best along the first lever alone. `start` is today's, with some grant."""
        self._start = start
        self._best = known or best_along(self._first, start, self._conditions)
        sure, explored = replace(self._conditions, is_sure=True), math.inf
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            # A new world only rules policies out, so a cheap mend leaves little to be found.
            if is_better(explored, self._welfare(self._best), _A_CHEAP_MEND):
                self._explore()
                explored = self._welfare(self._best)
            if (best := self._best) is None:
                break
            is_in_doubt = rounds_left and self._conditions.finds_worse(best)
            worlds = len(sure.case.known)
            if not is_in_doubt and (policy := self._plain_and_sure(best)):
                if not known or is_better(sure.welfare(policy), sure.welfare(known)):
                    known = policy
                was_dear = is_better(self._welfare(best), self._welfare(policy), _A_DEAR_MEND)
                if not was_dear or len(sure.case.known) == worlds:
                    break
            # A world was found in which it fails, and what was tried may fail there too.
            self._tried.clear()
            mended = (climb(each, best, self._conditions, 2) for each in self._followers(best))
            self._best = max(mended, key=self._welfare)
        return self._with_a_round_first(known) if known else None

    def _plain_and_sure(self, best: Policy) -> Policy | None:
        """A rounder policy can turn out to be unsafe, and then lose more than rounding may."""
        plain = self._plainer(best)
        policy = self._made_sure(plain)
        if plain == best or not is_better(self._welfare(best), self._welfare(policy), _IN_ALL):
            return policy
        other = self._made_sure(best)
        is_worth_it = is_better(self._welfare(other), self._welfare(policy), _FOR_ROUNDING)
        return other if is_worth_it else policy

    def _made_sure(self, plain: Policy) -> Policy | None:
        sure = replace(self._conditions, is_sure=True)
        found = (made_sure(lever, plain, self._conditions) for lever in self._followers(plain))
        policy = next(found)
        for other in filter(None, found):
            if not policy or is_better(sure.welfare(other), sure.welfare(policy), self._spare):
                policy = other
        return policy

    def _followers(self, policy: Policy) -> list[Lever]:
        """A small grant moves in steps too wide to follow the edge, so the others do that too."""
        is_coarse = self._first.name == "grant" and (policy.grant or 0) < _FINE_GRANT
        return [self._first, *self._others] if is_coarse else [self._first]

    def _welfare(self, policy: Policy | None) -> float:
        return self._conditions.welfare(policy) if policy else -math.inf

    def _followed(self, policy: Policy) -> Policy | None:
        """With the first lever at its best for the others."""
        key = self._first.set(policy, 0)
        if key not in self._tried:
            needed = self._welfare(self._best) - _IN_ALL * abs(self._welfare(self._best))
            self._tried[key] = (
                climb(self._first, policy, self._conditions, 4, needed)
                if self._best
                else best_along(self._first, policy, self._conditions)
            )
        return self._tried[key]

    def _improves(self, policies: Iterable[Policy]) -> bool:
        before = self._best
        for policy in filter(self._is_promising, policies):
            found = self._followed(policy)
            if is_better(self._welfare(found), self._welfare(self._best), 2e-4):
                self._best = found
        return self._best != before

    def _is_promising(self, policy: Policy) -> bool:
        """One that is no better and already unsafe would only lose by being tightened."""
        is_no_better = -math.inf < self._welfare(policy) <= self._welfare(self._best)
        return not is_no_better or self._conditions.are_met_by(policy)

    def _explore(self) -> None:
        for _ in range(min(2, len(self._others))):
            for lever in self._others:
                origin = self._best or self._start
                self._improves(lever.set(origin, lever.nearest(each)) for each in lever.landmarks)
        is_coarse = len(self._followers(self._best or self._start)) > 1
        for stride in (*_STRIDES, 2) if is_coarse else _STRIDES:
            while self._best and (
                self._improves(self._steps(self._best, stride, 1))
                or (stride == _STRIDES[0] and self._improves(self._steps(self._best, stride, 2)))
            ):
                pass
        for _ in range(_MOST_TRADES):
            if not self._trades_the_grant():
                break

    def _trades_the_grant(self) -> bool:
        """Whether a move of the grant or another lever does better, with a third following it."""
        before, origin = self._best, self._best or self._first.set(self._start, 0)
        here = self._first.place_of(origin)
        stride = max(1, here // 4)
        # A grant that just reaches a price is worth much more than one just below.
        prices = [
            p.credits for p in self._conditions.case.network.prices if p.credits < _FINE_GRANT
        ]
        nearby = (here, here + stride, max(0, here - stride), here // 3)
        places = dict.fromkeys((*nearby, *map(self._first.nearest, prices[:3])))
        followers = self._followers(origin)[1:]
        for follower in followers:
            moves = [self._first.set(origin, place) for place in places]
            moves += [
                lever.set(origin, lever.place_of(origin) + way * _STRIDES[0])
                for lever in followers
                for way in (-1, 1)
                if lever is not follower
            ]
            for moved in moves:
                found = best_along(follower, moved, self._conditions)
                if is_better(self._welfare(found), self._welfare(self._best), 1e-3):
                    self._best = found
        return self._best != before

    def _steps(self, policy: Policy, stride: int, at_once: int) -> Iterable[Policy]:
        for levers in itertools.combinations(self._others, at_once):
            for ways in itertools.product((-1, 1), repeat=at_once):
                moved = policy
                for lever, way in zip(levers, ways, strict=True):
                    moved = lever.set(moved, lever.place_of(policy) + way * stride)
                yield moved

    def _plainer(self, policy: Policy) -> Policy:
        """It leaves a lever alone if that costs next to nothing, and otherwise makes it round."""
        best = self._welfare(policy)

        def lost() -> float:
            return max(0, best - self._welfare(policy)) / abs(best or 1)

        def first_as_good(lever: Lever, places: list[int], may_lose: float) -> Policy:
            tried = filter(None, (self._followed(lever.set(policy, place)) for place in places))
            good = (each for each in tried if not is_better(best, self._welfare(each), may_lose))
            return next(good, policy)

        for lever in self._others:
            policy = first_as_good(lever, [lever.place_of(self._today)], _FOR_LEAVING)
        for lever in self._others:
            if lever.place_of(policy) != lever.place_of(self._today):
                rounder = _rounder(lever, policy, _STRIDES[-1])[:3]
                policy = first_as_good(lever, rounder, min(_FOR_LEAVING, lost() + _FOR_ROUNDING))
        self._spare = _IN_ALL - lost()
        return policy

    def _with_a_round_first(self, policy: Policy) -> Policy:
        sure, lever = replace(self._conditions, is_sure=True), self._first
        own = lever.set(policy, lever.place_of(self._today))
        tighter = [
            p
            for p in _rounder(lever, policy, 5)
            if (p - lever.place_of(policy)) * lever.loosens < 0
        ]
        choices = [(own, self._spare)] if getattr(self._today, lever.name) is not None else []
        for_rounding = min(self._spare, _FOR_ROUNDING)
        choices += [(lever.set(policy, place), for_rounding) for place in tighter[:3]]
        for tried, allowed in choices:
            if not is_better(
                self._welfare(policy), self._welfare(tried), allowed
            ) and sure.are_met_by(tried):
                return tried
        return policy


def _rounder(lever: Lever, policy: Policy, within: int) -> list[int]:
    """The places nearby whose values are rounder, the roundest and then the nearest first."""
    here = lever.place_of(policy)
    places = range(max(0, here - within), min(len(lever.values), here + within + 1))
    rounder = [p for p in places if roundness(lever.values[p]) < roundness(lever.values[here])]
    return sorted(rounder, key=lambda p: (roundness(lever.values[p]), abs(p - here)))
