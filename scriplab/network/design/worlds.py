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
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from operator import itemgetter
from typing import Any

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.parameter_names import EVERY_TYPE, Target
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.gauge import Gauge, flows_by_type, pressures_of
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.classes import is_spread, lopsided
from scriplab.network.design.variation import FIELDS, OF_A_TYPE, varied
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.spec import Network, Policy

World = tuple[float, ...]

_MOST_RANKED, _MOST_VERSIONS = 5000, 120  # corners, and versions of types, that are quick to rank
_NARROW = 1.51  # high over low. ±20% is 1.5
_APART, _MOST_VALUES = 1.15, 15  # inside a wide range. Pressure is smooth at that scale
_CLIMBS, _LISTED = 3, 50  # of the worst: to climb from into the wide ranges, and to give the judge
_ROUNDING = 1e-9  # of a sum. A climb that heeded it could go round for ever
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
    """A world's last entry is 1 if its spreads are lopsided. Only an unstated one may be."""

    def __init__(self, network: Network, ranges: Mapping[Target, tuple[float, ...]]) -> None:
        self.network, self.targets = network, sorted(ranges)
        fields = [FIELDS[target.field] for target in self.targets]
        may_be_lopsided = "spread" in fields and not any(map(is_spread, network.types))
        self.ends = [*(ranges[target] for target in self.targets), (0.0,)]
        self.choices = [_values_to_try(FIELDS[t.field], *ranges[t]) for t in self.targets]
        self.choices.append([0.0, 1.0] if may_be_lopsided else [0.0])
        farmers = [t for t, kind in enumerate(network.types) if kind.farms]
        worse = {t: t.type in farmers or FIELDS[t.field] in _WORSE_IF_HIGH for t in self.targets}
        self.likely_worst = (*(ranges[t][end] for t, end in worse.items()), float(may_be_lopsided))
        self._network_in = cache(self._varied)
        self._rules = [each.removeprefix("policy.") for each in fields if "policy." in each]
        self._has_fractions = "fraction" in fields
        # What in a world bears on the whole network, and what on each type.
        self._whole = itemgetter(-1, *(p for p, f in enumerate(fields) if f not in OF_A_TYPE))
        places = [(p, each.type) for p, each in enumerate(self.targets) if fields[p] != "fraction"]
        bearing = [
            [p for p, of in places if of in (t, EVERY_TYPE)] for t in range(len(network.types))
        ]
        self._versions = [itemgetter(-1, *each) for each in bearing]
        ends = [sorted({each[0], each[-1]}) for each in self.choices]
        versions = sum(math.prod(len(ends[p]) for p in each) for each in bearing)
        self.are_few = math.prod(map(len, ends[:-1])) <= _MOST_RANKED and versions <= _MOST_VERSIONS
        self._all_corners = [*itertools.product(*ends)] if self.are_few else []
        self._of_corners = [*self._by_type(self._all_corners)]

    def values(self, world: World) -> dict[Target, float]:
        return dict(zip(self.targets, world[:-1], strict=True))

    def _varied(self, world: World) -> Network:
        network = varied(self.network, self.values(world))
        return lopsided(network) if world[-1] else network

    def under(self, policy: Policy, world: World = ()) -> Network:
        """As guessed, or in that world. A rule with a range is the world's, and a cap the lower."""
        network = self._network_in(world) if world else self.network
        if world and (ranged := {name: getattr(network.policy, name) for name in self._rules}):
            if "cap" in ranged and policy.cap is not None:
                ranged["cap"] = min(ranged["cap"], policy.cap)
            policy = policy.model_copy(update=ranged)
        return network.model_copy(update={"policy": policy})

    def ranked(
        self, policy: Policy, gauges: Sequence[Gauge], launch: bool, budget: Budget
    ) -> list[tuple[float, World]]:
        """With their pressures, the highest first."""
        swings, found = may_swing(self.under(policy, self.likely_worst)), dict[World, float]()

        def pressures(worlds: list[World], level: int | None = None) -> Floats:
            flows = self._flows(worlds, policy, gauges, budget)
            least = (by_level := pressures_of(flows, gauges, launch, swings)).min(axis=1)
            found.update((worlds[place], least[place]) for place in np.argsort(-least)[:_LISTED])
            return least if level is None else by_level[:, level]

        if self.are_few:
            pressures(self._all_corners)
            starts = [*found][: _CLIMBS * any(len(each) > 2 for each in self.choices)]
        else:  # At one level, each type has a worst version whatever the others are.
            at_levels = (partial(pressures, level=level) for level in range(_CLIMBS))
            starts = [climb(self.likely_worst, self.choices, each) for each in at_levels]
        for start in starts:
            climb(start, self.choices, pressures)
        return sorted(zip(found.values(), found, strict=True), reverse=True)

    def _by_type(self, worlds: list[World]) -> Iterator[tuple[dict[object, World], Ints]]:
        """A world for each of its versions, and the place of each world's version among them."""
        for version_in in self._versions:
            versions = dict(zip(keys := [*map(version_in, worlds)], worlds, strict=True))
            yield versions, np.array([*map(dict(zip(versions, itertools.count())).get, keys)])

    def _flows(
        self, worlds: list[World], policy: Policy, gauges: Sequence[Gauge], budget: Budget
    ) -> Floats:
        """Summed over types. Each version of a type is solved once for a gauge."""
        types = self._of_corners if worlds is self._all_corners else [*self._by_type(worlds)]
        for gauge in gauges:
            wanted = defaultdict[object, dict[tuple[int, object], World]](dict)
            for t, key, world in ((t, *v) for t, each in enumerate(types) for v in each[0].items()):
                if (t, key) not in gauge.readings:
                    wanted[self._whole(world)][t, key] = world
            for batch in wanted.values():
                kinds = [self._network_in(world).types[t] for (t, _), world in batch.items()]
                flows = flows_by_type(self.under(policy, max(batch.values())), kinds, gauge, budget)
                gauge.readings.update(zip(batch, flows, strict=True))
        networks = map(self._network_in, worlds) if self._has_fractions else [self.network]
        fractions = np.array([each.fractions for each in networks]).T[..., np.newaxis, np.newaxis]
        summed = np.zeros(1)
        for t, (versions, places) in enumerate(types):
            table = np.dstack([[gauge.readings[t, key] for key in versions] for gauge in gauges])
            summed = summed + fractions[t] * table[places]
        return summed


def climb(
    world: World, choices: Sequence[Sequence[float]], heights: Callable[[list[World]], Any]
) -> World:
    """To one that no other value of any one parameter makes higher."""
    others = ((*world[:p], v, *world[p + 1 :]) for p, each in enumerate(choices) for v in each)
    worlds = [*dict.fromkeys([world, *others])]
    best = int(np.argmax(found := heights(worlds)))
    return climb(worlds[best], choices, heights) if found[best] > found[0] + _ROUNDING else world
