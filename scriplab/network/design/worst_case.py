"""Where in their ranges the uncertain parameters bring a crash nearest.

A *world* gives each parameter a value. With narrow ranges the worst is at a corner, though not
always the same one; in a wide range it may lie inside. Worlds are ranked by their pressure: all of
a lattice or all corners if those are few enough, and otherwise those that a climb finds. The worst
few are then solved.
"""

import itertools
import math
from collections.abc import Callable, Mapping
from operator import itemgetter

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.parameter_names import EVERY_TYPE, Target
from scriplab.network.analysis.model import has_one_main_charge, model_of
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.design.pressure import Gauge
from scriplab.network.design.trials import Trials
from scriplab.network.design.variation import FIELDS, varied
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.spec import Network, Policy

World = tuple[float, ...]

_MOST_RANKED, _MOST_VERSIONS = 5000, 120  # worlds, and types that are solved to rank them
_SUSPECTS = 4
MOST_SURPRISES = 12  # times that a search starts again, because it found a worse world
_NEAR_MISS, _CLEAR = 0.04, 0.2  # of stress
_PASSES = 2
_FEW, _MANY = 7, 25  # values of one parameter: in a lattice, and alone
_NARROW = 1.51  # high over low. ±20% is 1.5
_WHOLE_NUMBERS = {"fixed_threshold", *(f"policy.{n}" for n in IN_CREDITS)}
# These change no steady state, and at this end of their range they lower every best reply.
_WORST_END = {"cost": 1, "horizon": 0}
_WORSE_IF_HIGH = {"cost", "spread", *(f"policy.{n}" for n in LEVERS if LEVERS[n].loosens > 0)}


def _values_to_try(
    field: str, ends: tuple[float, ...], ratio: float, most: int
) -> tuple[float, ...]:
    """Both ends and, in a wide range, values between them that are about `ratio` apart."""
    if field in _WORST_END:
        return (ends[_WORST_END[field]],)
    low, high = ends
    if field == "spread" and most < _MANY:
        return tuple(dict.fromkeys(ends))
    if low <= 0 or field == "fraction":
        between = np.linspace(low, high, most)
    elif high > _NARROW * low:
        between = np.geomspace(low, high, min(most, math.ceil(math.log(high / low, ratio)) + 1))
    else:
        between = np.empty(0)
    between = between.round() if field in _WHOLE_NUMBERS else between
    return tuple(dict.fromkeys([low, *between[1:-1].clip(low, high).tolist(), high]))


def _along(world: World, index: int, values: tuple[float, ...]) -> list[World]:
    return [(*world[:index], value, *world[index + 1 :]) for value in values]


def _is_high_likely_worse(network: Network, target: Target) -> bool:
    farms = target.type != EVERY_TYPE and network.types[target.type].farms
    return farms or FIELDS[target.field] in _WORSE_IF_HIGH


class WorstCase:
    """`known` has the worlds that have been the worst for some policy, the latest first."""

    def __init__(
        self, network: Network, ranges: Mapping[Target, tuple[float, ...]], trials: Trials
    ) -> None:
        self.network, self._trials = network, trials
        self.targets = sorted(ranges)
        self._ends, self._lattice, self._fine = (
            [_values_to_try(FIELDS[t.field], ranges[t], ratio, most) for t in self.targets]
            for ratio, most in ((_NARROW, 2), (_NARROW, _FEW), (1.08, _MANY))
        )
        self.known: list[World] = [
            tuple(ranges[t][_is_high_likely_worse(network, t)] for t in self.targets)
        ]
        # Balances then crowd at one price's multiples, and only a sure verdict can clear a world.
        self._is_lumpy = has_one_main_charge(model_of(network.with_policy(grant=1)).trade)
        self._near_misses: list[World] = []
        self._networks: dict[World, Network] = {}
        # By type, the places in a world of the parameters that bear on it.
        self.bearing = [
            [
                place
                for place, target in enumerate(self.targets)
                if target.type in (t, EVERY_TYPE) and FIELDS[target.field] != "fraction"
            ]
            for t in range(len(network.types))
        ]
        self._exhaustive = next(filter(self._is_few, (self._lattice, self._ends)), None)

    @property
    def tries_every_corner(self) -> bool:
        return self._exhaustive is not None

    def _is_few(self, choices: list[tuple[float, ...]]) -> bool:
        versions = sum(math.prod(len(choices[p]) for p in places) for places in self.bearing)
        return math.prod(map(len, choices)) <= _MOST_RANKED and versions <= _MOST_VERSIONS

    @property
    def single_changes(self) -> list[tuple[Target, float]]:
        return [
            (t, value)
            for t, values in zip(self.targets, self._lattice, strict=True)
            for value in values
        ]

    def values(self, world: World) -> dict[Target, float]:
        return dict(zip(self.targets, world, strict=True))

    def network_in(self, world: World, policy: Policy) -> Network:
        """A field of the policy that has a range keeps the world's value, and a cap the lower."""
        if world not in self._networks:
            self._networks[world] = varied(self.network, self.values(world))
        network, own = self._networks[world], self.network.policy
        ranged = {name: value for name, value in network.policy if value != getattr(own, name)}
        if "cap" in ranged and policy.cap not in (None, own.cap):
            ranged["cap"] = min(ranged["cap"], policy.cap)
        return network.model_copy(
            update={"policy": policy.model_copy(update=ranged) if ranged else policy}
        )

    def seems_safe(self, policy: Policy, launch: bool) -> bool:
        """In the worlds that are known."""
        return self._holds_in(
            self.known, lambda each: self._trials.seems_to_last(each, launch), policy
        )

    def is_safe(self, policy: Policy, launch: bool) -> bool:
        """The same, for sure, and in the worlds that came near to being the worst too."""
        worst, trials = self.network_in(self.known[0], policy), self._trials

        def works(network: Network) -> bool:
            if not trials.is_steady(network):
                return False
            if trials.are_dear:
                # A rough mesh errs alike in all worlds, and the worst one shows by how much.
                doubt = _NEAR_MISS / 4 if network != worst else _CLEAR
                return trials.seems_to_work(network, launch, doubt) or trials.works(network, launch)
            # Past the rough edge, whole thresholds decide, in more worlds than can be ranked.
            has_classes = any(kind.spread > 1 for kind in network.types)
            if has_classes and not (trials.seems_to_work(network) or trials.rough(network).works):
                return False
            is_clear = not self._is_lumpy and trials.seems_to_work(network, launch, _CLEAR)
            return is_clear or trials.works(network, launch)

        return self._holds_in([*dict.fromkeys(self.known + self._near_misses)], works, policy)

    def _holds_in(
        self, worlds: list[World], works: Callable[[Network], bool], policy: Policy
    ) -> bool:
        for world in worlds:
            if not works(self.network_in(world, policy)):
                self._put_first(world)
                return False
        return True

    def _put_first(self, world: World) -> None:
        self.known = [world, *(each for each in self.known if each != world)]

    def finds_worse(self, policy: Policy, launch: bool) -> bool:
        """Whether there is a world, not yet known, in which this policy fails."""
        worst = self.network_in(self.known[0], policy)
        near, swings = self._trials.verdict(worst, launch), may_swing(worst)
        if not near.works:
            near = self._trials.verdict(worst, launch, -0.2)
        ranking = _Ranking(self, policy, Gauge(near, self._trials.budget, launch, swings))
        misses = []
        for world in self._suspects(ranking):
            network = self.network_in(world, policy)
            is_clear = self._trials.are_dear or not self._is_lumpy
            if world in self.known or (
                is_clear
                and self._trials.is_steady(network)
                and self._trials.seems_to_work(network, launch, _NEAR_MISS)
            ):
                continue
            if not self._trials.seems_to_last(network, launch):
                self._put_first(world)
                return True
            misses.append(world)
        self._near_misses = misses[: 1 if self._trials.are_dear else None]
        return False

    def _suspects(self, ranking: "_Ranking") -> list[World]:
        if self._exhaustive is not None:
            worlds = list(itertools.product(*self._exhaustive))
        else:
            starts = [self._climb(self.known[0], ranking, itemgetter(n)) for n in (0, 2, 4)]
            worlds = [self._climb(start, ranking, np.min) for start in [self.known[0], *starts]]
        ranked = ranking.worst_first(worlds)
        # Users who are alike all stop at one whole balance, which the pressure can miss.
        spreads = [place for place, t in enumerate(self.targets) if FIELDS[t.field] == "spread"]
        alike = [each for each in ranked if all(each[p] == self._ends[p][0] for p in spreads)]
        count = _SUSPECTS if self._trials.are_dear else 2 * _SUSPECTS
        worlds = [*ranked[:count], *alike[: count // 2]]
        nearby = [
            each
            for place, values in enumerate(self._fine)
            if len(values) > 2 and FIELDS[self.targets[place].field] != "spread"
            for each in _along(worlds[0], place, values)
        ]
        worlds += [*ranking.worst_first(nearby)[:_SUSPECTS], *self._beside()]
        return list(dict.fromkeys(worlds))

    def _beside(self) -> list[World]:
        """The corners next to the worst. Worlds that differ in a trifle can fill all top ranks."""
        ends = () if self._trials.are_dear else enumerate(self._ends)
        return [each for place, values in ends for each in _along(self.known[0], place, values)]

    def _climb(self, world: World, ranking: "_Ranking", height: Callable[[Floats], float]) -> World:
        """By one parameter at a time."""
        for place in list(range(len(self._ends))) * _PASSES:
            choices = [world, *_along(world, place, self._lattice[place])]
            world = choices[int(np.argmax([*map(height, ranking.pressures(choices))]))]
        return world


class _Ranking:
    """The pressure of worlds under one policy."""

    def __init__(self, case: WorstCase, policy: Policy, gauge: Gauge) -> None:
        self._case, self._policy, self._gauge = case, policy, gauge
        self._flows: dict[tuple[int, World], Floats] = {}
        self._has_fractions = any(FIELDS[t.field] == "fraction" for t in case.targets)

    def pressures(self, worlds: list[World]) -> Floats:
        """By world and level of the offers."""
        case = self._case
        if self._has_fractions:
            fractions = np.array([case.network_in(each, self._policy).fractions for each in worlds])
        else:
            fractions = np.tile(case.network.fractions, (len(worlds), 1))
        flows = sum(
            fractions[:, t, np.newaxis, np.newaxis]
            * np.array([self._of(t, each) for each in worlds])
            for t in range(fractions.shape[1])
        )
        return self._gauge.pressures(np.asarray(flows))

    def _of(self, t: int, world: World) -> Floats:
        key = t, tuple(world[place] for place in self._case.bearing[t])
        if key not in self._flows:
            network = self._case.network_in(world, self._policy)
            self._flows[key] = self._gauge.flows(network, network.types[t])
        return self._flows[key]

    def worst_first(self, worlds: list[World]) -> list[World]:
        worlds = list(dict.fromkeys(worlds))
        if not worlds:
            return []
        order = np.argsort(-self.pressures(worlds).min(axis=1), kind="stable")
        return [worlds[place] for place in order]
