"""Networks that differ in some parameters, which are named like `types.mobile.stay`."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from scriplab.core.errors import FieldPath, InvalidInputError
from scriplab.core.parameter_names import EVERY_TYPE, Target, Vocabulary
from scriplab.core.problem import field_problems, notice_in
from scriplab.network import spec
from scriplab.network.notices import Say
from scriplab.network.spec import Network, Policy

OF_A_TYPE = (
    "fraction",
    "requests",
    "cost",
    "stay",
    "horizon",
    "weight",
    "fixed_threshold",
    "spread",
    "burst",
    "credit_limit",
)
_OF_THE_WHOLE = ("growth", *(f"policy.{name}" for name in Policy.model_fields), "providers")
FIELDS = OF_A_TYPE + _OF_THE_WHOLE
PARAMETER_NAMES = (
    "`growth`, `providers`, a field of the policy, as in `policy.cap`, or a number of a "
    "type, as in `types.mobile.stay`. A type may be named by its index, and `types.*.cost` gives "
    "all types the same value. Setting a `fraction` rescales the others."
)
_LEAST_SHARE = 1e-9
_LIMITS = {
    "cost": (spec.LEAST_COST, spec.MOST_COST),
    "stay": (spec.SHORTEST_STAY, spec.LONGEST_STAY),
    "horizon": (spec.SHORTEST_STAY, spec.LONGEST_STAY),
    "spread": (1.0, spec.MOST_SPREAD),
    "requests": (spec.FEWEST_REQUESTS, spec.MOST_REQUESTS),
}


def within_limits(field: str, value: float) -> float:
    return min(max(value, _LIMITS[field][0]), _LIMITS[field][1])


def targets_of(network: Network, names: Sequence[tuple[str, FieldPath]]) -> list[Target]:
    for name, path in names:
        if name.lower().startswith("price"):
            raise InvalidInputError(Say.price_is_varied(), path)
    return Vocabulary(OF_A_TYPE, _OF_THE_WHOLE).targets(network.names, names)


def varied(network: Network, values: Mapping[Target, float]) -> Network:
    """Raises `InvalidInputError`, without a field, if the values make no network."""
    whole: dict[str, Any] = dict(network) | {"policy": dict(network.policy)}
    types, fractions = [dict(kind) for kind in network.types], {}
    for (index, t), value in values.items():
        owner, _, field = FIELDS[index].rpartition(".")
        if field == "fraction":
            fractions[t] = value
        elif FIELDS[index] in OF_A_TYPE:
            for kind in types if t == EVERY_TYPE else [types[t]]:
                if not (kind["farms"] and t == EVERY_TYPE and field == "fixed_threshold"):
                    kind[field] = value
        else:
            (whole[owner] if owner else whole)[field] = value
    if fractions:
        for kind, fraction in zip(types, _rescaled(network.fractions, fractions), strict=True):
            kind["fraction"] = fraction
    try:
        return Network.model_validate(whole | {"types": types})
    except ValidationError as error:
        [problem, *_] = field_problems(error.errors())
        parameter = problem.pointer[1:].replace("/", ".")
        raise InvalidInputError(
            Say.varied_value_is_invalid(parameter=parameter, problem=notice_in(problem))
        ) from None


def _rescaled(own: list[float], given: dict[int, float]) -> list[float]:
    """The others share what is left. A share of 0 stands for a type that is too rare to matter."""
    others = sum(fraction for t, fraction in enumerate(own) if t not in given)
    left = 1 - sum(given.values())
    if min(given.values()) < 0 or left < -_LEAST_SHARE or (not others and left > _LEAST_SHARE):
        raise InvalidInputError(Say.varied_fractions())
    return [
        min(1, max(_LEAST_SHARE, given[t] if t in given else fraction * left / others))
        for t, fraction in enumerate(own)
    ]


def own_value(network: Network, target: Target) -> float | None:
    """None if the network has none, or its types differ in it."""
    owner, _, field = FIELDS[target.field].rpartition(".")
    if field == "fraction":
        return network.fractions[target.type]
    holders: Sequence[object] = [network.policy if owner else network]
    if FIELDS[target.field] in OF_A_TYPE:
        holders = network.types if target.type == EVERY_TYPE else [network.types[target.type]]
    values: set[float | None] = {getattr(holder, field) for holder in holders}
    return values.pop() if len(values) == 1 else None
