"""The *worlds* that the ranges allow, and which of them bring a crash nearest.

A world gives each uncertain parameter a value. With narrow ranges the worst is at a corner, though
not always the same one. In a wide range it may lie inside.

Solving each would be slow, so they are ranked by *pressure*: the least excess of money at a few
levels of the offers. Types act on each other only through the offers, so the money made and the
money lost are sums over types, and each version of a type is solved only once.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.parameter_names import EVERY_TYPE, Target
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.gauge import Gauge, flows_by_type, pressures_of
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.design.variation import FIELDS, OF_A_TYPE, varied
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.spec import Network, Policy

World = tuple[float, ...]

_MOST_RANKED, _MOST_VERSIONS = 5000, 120  # corners, and versions of types, that are quick to rank
_NARROW = 1.51  # high over low. ±20% is 1.5
_APART, _MOST_VALUES = 1.15, 15  # inside a wide range. Pressure is smooth at that scale
_CLIMBS = 3  # from so many of the worst corners, into the wide ranges
_WHOLE_NUMBERS = {"fixed_threshold", "credit_limit", *(f"policy.{name}" for name in IN_CREDITS)}
# These change no steady state, and at this end of their range they lower every best reply.
_WORST_END = {"cost": 1, "horizon": 0}
_WORSE_IF_HIGH = {"cost", "spread", "credit_limit"}
_WORSE_IF_HIGH |= {f"policy.{name}" for name in LEVERS if LEVERS[name].loosens > 0}


def _values_to_try(field: str, low: float, high: float) -> list[float]:
    if field in _WORST_END:
        return [(low, high)[_WORST_END[field]]]
    between = np.empty(0)
    if low <= 0 or field == "fraction":
        between = np.linspace(low, high, _MOST_VALUES)
    elif high > _NARROW * low and field != "spread":
        count = min(_MOST_VALUES, math.ceil(math.log(high / low, _APART)) + 1)
        between = np.geomspace(low, high, count)
    between = between.round() if field in _WHOLE_NUMBERS else between
    return [*dict.fromkeys([low, *between[1:-1].clip(low, high).tolist(), high])]


class Worlds:
    def __init__(self, network: Network, ranges: Mapping[Target, tuple[float, ...]]) -> None:
        self.network, self.targets = network, sorted(ranges)
        self.ends = [ranges[target] for target in self.targets]
        self.choices = [_values_to_try(FIELDS[t.field], *ranges[t]) for t in self.targets]
        self.likely_worst = tuple(ranges[t][self._is_high_worse(t)] for t in self.targets)
        self._networks: dict[World, Network] = {}
        fields = [FIELDS[target.field] for target in self.targets]
        self._of_the_whole = [p for p, field in enumerate(fields) if field not in OF_A_TYPE]
        self._has_fractions = "fraction" in fields
        # By type, the places in a world of the parameters that bear on it.
        self._bearing = [
            [
                place
                for place, target in enumerate(self.targets)
                if target.type in (t, EVERY_TYPE) and fields[place] != "fraction"
            ]
            for t in range(len(network.types))
        ]
        self._corners = [[*dict.fromkeys((each[0], each[-1]))] for each in self.choices]
        versions = (math.prod(len(self._corners[p]) for p in each) for each in self._bearing)
        self.are_few = (
            math.prod(map(len, self._corners)) <= _MOST_RANKED and sum(versions) <= _MOST_VERSIONS
        )

    def _is_high_worse(self, target: Target) -> bool:
        farms = target.type != EVERY_TYPE and self.network.types[target.type].farms
        return farms or FIELDS[target.field] in _WORSE_IF_HIGH

    def values(self, world: World) -> dict[Target, float]:
        return dict(zip(self.targets, world, strict=True))

    def under(self, policy: Policy, world: World | None = None) -> Network:
        """As guessed, or in that world. A rule with a range is the world's, and a cap the lower."""
        if world is None:
            return self.network.model_copy(update={"policy": policy})
        if world not in self._networks:
            self._networks[world] = varied(self.network, self.values(world))
        network, fields = self._networks[world], (FIELDS[each.field] for each in self.targets)
        names = [each.removeprefix("policy.") for each in fields if each.startswith("policy.")]
        if ranged := {name: getattr(network.policy, name) for name in names}:
            if "cap" in ranged and policy.cap is not None:
                ranged["cap"] = min(ranged["cap"], policy.cap)
            policy = policy.model_copy(update=ranged)
        return network.model_copy(update={"policy": policy})

    def beside(self, world: World, choices: Sequence[Sequence[float]]) -> list[World]:
        """It, and those that differ from it in one parameter."""
        others = (
            (*world[:place], value, *world[place + 1 :])
            for place, values in enumerate(choices)
            for value in values
        )
        return [*dict.fromkeys([world, *others])]

    def ranked(
        self, policy: Policy, gauges: Sequence[Gauge], launch: bool, budget: Budget
    ) -> list[tuple[float, World]]:
        """With their pressures, the highest first."""
        swings, by_world = may_swing(self.under(policy, self.likely_worst)), dict[World, Floats]()

        def pressures(worlds: list[World]) -> Floats:
            """By world and level."""
            if new := [each for each in worlds if each not in by_world]:
                read = [
                    pressures_of(
                        self._flows(new, policy, each, budget), each.levels, launch, swings
                    )
                    for each in gauges
                ]
                by_world.update(zip(new, np.hstack(read), strict=True))
            return np.array([by_world[each] for each in worlds])

        def climb(world: World, height: Callable[[Floats], Floats]) -> World:
            while True:
                worlds = self.beside(world, self.choices)
                if (highest := worlds[height(pressures(worlds)).argmax()]) == world:
                    return world
                world = highest

        if self.are_few:
            corners = list(itertools.product(*self._corners))
            starts = [corners[p] for p in np.argsort(-pressures(corners).min(axis=1))[:_CLIMBS]]
        else:  # At one level, each type has a worst version whatever the others are.
            starts = [climb(self.likely_worst, lambda at: at[:, n]) for n in range(0, 2)]  # noqa: B023
        for start in starts:
            climb(start, lambda at: at.min(axis=1))
        least = pressures([*by_world]).min(axis=1).tolist()
        return sorted(zip(least, by_world, strict=True), reverse=True)

    def _flows(self, worlds: list[World], policy: Policy, gauge: Gauge, budget: Budget) -> Floats:
        """Summed over types. Each version of a type is solved once for the gauge."""
        known = gauge.readings
        keys = [
            [(t, tuple([world[p] for p in places])) for world in worlds]
            for t, places in enumerate(self._bearing)
        ]
        wanted = defaultdict[World, dict[tuple[int, World], World]](dict)
        for row in keys:
            for key, world in dict(zip(row, worlds, strict=True)).items():
                if key not in known:
                    wanted[tuple(world[p] for p in self._of_the_whole)][key] = world
        for batch in wanted.values():
            networks = [self.under(policy, world) for world in batch.values()]
            types = [each.types[t] for (t, _), each in zip(batch, networks, strict=True)]
            known.update(zip(batch, flows_by_type(networks[0], types, gauge, budget), strict=True))
        fractions = np.array(
            [self.under(policy, each).fractions for each in worlds]
            if self._has_fractions
            else [self.network.fractions] * len(worlds)
        )
        by_type = np.array([[known[key] for key in row] for row in keys])
        summed: Floats = np.einsum("wt,twfl->wfl", fractions, by_type)
        return summed
