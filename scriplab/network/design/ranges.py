"""The ranges of a network's uncertain parameters: the default ones, and a caller's."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from pydantic import Field, StrictBool

from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.core.parameter_names import EVERY_TYPE, Ranges, Target, name_of
from scriplab.core.schema import Input
from scriplab.network.design import variation
from scriplab.network.design.variation import FIELDS, PARAMETER_NAMES, varied, within_limits
from scriplab.network.design.worlds import World, Worlds
from scriplab.network.notices import Say
from scriplab.network.spec import ANY_COST, Network, UserType, unless_given

_ERROR = (0.8, 1.2)  # of a mean that an operator estimates
_USUAL_SPREAD, _AROUND_A_SPREAD = (1.0, 2.0), (0.8, 1.25)  # from alike to as people are


class UncertainNetwork(Input):
    network: Network = Field(description="Your best guess. With a `grant`, its policy is today's.")
    uncertainty: Annotated[Ranges, Field(max_length=1000)] | None = Field(
        None,
        description="For each uncertain parameter, `[low, high]` in its own unit. It replaces the "
        "default, which is ±20% on every `cost`, `stay` and `requests`, and a `spread` from 1 to "
        "2, or a quarter either way of one that is given. A parameter is " + PARAMETER_NAMES,
    )
    keep_default_ranges: StrictBool = unless_given(
        False, "Whether the parameters that `uncertainty` does not name keep their default ranges."
    )


class Assumed(NamedTuple):
    ranges: dict[str, list[float]]
    names: dict[Target, str]
    worlds: Worlds
    warnings: list[Notice]
    assumptions: list[Notice]

    def named(self, world: World) -> dict[str, float]:
        return {self.names[target]: value for target, value in self.worlds.values(world).items()}


def assumed_in(request: UncertainNetwork) -> Assumed:
    network, given = request.network, request.uncertainty or {}
    names = dict(zip(_checked_targets(network, given), given, strict=True))
    warnings = [
        Say.range_misses_value(name=name, model="network")
        for target, name in names.items()
        if (own := variation.own_value(network, target)) is not None
        and not given[name][0] - 1e-9 <= own <= given[name][1] + 1e-9
    ]
    ranges, dropped = dict(given), []
    for target, name, ends in _default_ranges(network):
        if target in names or target._replace(type=EVERY_TYPE) in names:
            continue
        is_kept = request.uncertainty is None or request.keep_default_ranges
        if is_kept or ends == ANY_COST:
            names[target], ranges[name] = name, ends
        else:
            dropped.append(FIELDS[target.field])
    if dropped:
        fields = [*dict.fromkeys(dropped)]
        warnings.append(Say.default_ranges_dropped(count=len(dropped), fields=fields))
    worlds = Worlds(network, {target: ranges[name] for target, name in names.items()})
    assumptions = [
        Say.anywhere_in_ranges() if dropped or given else Say.anywhere_in_default_ranges(),
        Say.every_corner_tried() if worlds.are_few else Say.worst_case_searched(),
        Say.highest_thresholds(),
        Say.left_out(),
    ]
    return Assumed({n: [*ends] for n, ends in ranges.items()}, names, worlds, warnings, assumptions)


def _default_ranges(network: Network) -> Iterator[tuple[Target, str, tuple[float, ...]]]:
    for t, kind in enumerate(network.types):
        for field, ends in _ranges_of(kind, network.growth).items():
            kept = tuple(within_limits(field, float(f"{end:.12g}")) for end in ends)
            yield Target(FIELDS.index(field), t), name_of(network.names, t, field), kept


def _ranges_of(kind: UserType, growth: float) -> dict[str, list[float]]:
    # A farmer's stay, and the cost of a type that never chooses, cannot move the crash.
    guesses = {
        "cost": kind.is_strategic and kind.usual_cost,
        "stay": not kind.farms and kind.stay,
        "horizon": kind.is_strategic and not kind.stay and kind.horizon,
        "requests": kind.requests,
    }
    ranges = {field: [guess * by for by in _ERROR] for field, guess in guesses.items() if guess}
    if kind.is_strategic and kind.cost is None:
        ranges["cost"] = list(ANY_COST)
    if growth < 0 and kind.stay and not kind.farms:
        # A longer stay would leave the type without newcomers.
        ranges["stay"][1] = min(ranges["stay"][1], (kind.stay - 1 / growth) / 2)
    if not kind.farms:
        around = _AROUND_A_SPREAD if kind.spread > 1 else _USUAL_SPREAD
        ranges["spread"] = [kind.spread * by for by in around]
    return ranges


def _checked_targets(network: Network, uncertainty: Ranges) -> list[Target]:
    targets = variation.targets_of(network, [(name, ("uncertainty", name)) for name in uncertainty])
    lowest, highest = dict[Target, float](), dict[Target, float]()
    for target, (name, (low, high)) in zip(targets, uncertainty.items(), strict=True):
        lowest[target], highest[target] = low, high
        try:
            if FIELDS[target.field] == "policy.grant":
                raise InvalidInputError(Say.range_for_the_grant())
            if low > high:
                raise InvalidInputError(Say.range_reversed())
            varied(network, lowest), varied(network, highest)
        except InvalidInputError as error:
            raise InvalidInputError(error.notice, ("uncertainty", name)) from None
    return targets
