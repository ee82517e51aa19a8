"""A network's equilibrium at every point of a grid of parameters."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from scriplab.core.axes import (
    Axis,
    Columns,
    check_axes,
    checked_points,
    every_combination,
    if_asked_for,
)
from scriplab.core.errors import ConvergenceError, InvalidInputError, LimitError
from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.parameter_names import Target
from scriplab.core.schema import FAIL_FAST, Input, refuse, require_type
from scriplab.network.analysis.budget import Budget, TooManyBalancesError
from scriplab.network.analysis.outcome import Outcome, outcome_of
from scriplab.network.design.purses import last_purse
from scriplab.network.design.trials import Trials
from scriplab.network.design.variation import PARAMETER_NAMES, targets_of, varied
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.notices import Say
from scriplab.network.opening import Opening
from scriplab.network.spec import Network, check_size

_Column = Literal[
    "thresholds",
    "service_rate",
    "volume_rate",
    "welfare",
    "mean_balance",
    "grant_worth",
    "crash_grant",
    "crash_limit",
    "written_off",
    "failed_for_money",
    "failed_for_volunteer",
    "service_rate_by_type",
    "earnings",
    "notice",
]
_PROBES = 16
_WORK_TO_READ_A_POINT = 500_000


class NetworkSweepRequest(Input):
    """A network's equilibrium at every point of a grid."""

    network: Network = Field(description="It needs a grant, unless that is an axis.")
    axes: Annotated[tuple[Axis, ...], FAIL_FAST] = Field(
        description="The grid has every combination. The last axis changes fastest. A parameter is "
        + PARAMETER_NAMES,
        json_schema_extra={"minItems": 1},
    )
    columns: Annotated[tuple[_Column, ...], FAIL_FAST] = Field(
        ("thresholds", "service_rate", "volume_rate", "welfare"),
        description="The results to give, beside `status` and `error`.",
    )

    @model_validator(mode="after")
    def _check_axes(self) -> Self:
        check_axes(self.axes, self.columns)
        has_an_axis = any(
            axis.parameter in ("policy.grant", "policy.credit_limit") for axis in self.axes
        )
        if self.network.policy.grant is None and not has_an_axis:
            refuse(Say.sweep_without_grant(), "network", "policy", "grant")
        return self


class NetworkSweep(Columns):
    """Columns with one entry per point: one for each axis, under its parameter, and the results."""

    _PER_TYPE = ("thresholds", "mean_balance", "grant_worth", "service_rate_by_type", "earnings")

    thresholds: list[list[int | None] | None] | None = if_asked_for(
        "Per type, in credits. A farmer's is null."
    )
    service_rate: list[float | None] | None = if_asked_for("The share of requests served.")
    volume_rate: list[float | None] | None = if_asked_for("The same, weighed by price.")
    welfare: list[float | None] | None = if_asked_for("In credits per user and period.")
    mean_balance: list[list[float | None] | None] | None = if_asked_for(
        "Per type, in credits. Null in a crash."
    )
    grant_worth: list[list[float | None] | None] | None = if_asked_for(
        "Per type: what a fresh account is worth to a user who is broke. Null in a crash."
    )
    crash_grant: list[int | None] | None = if_asked_for(
        "The largest grant that works. Null if none does, or if all do."
    )
    crash_limit: list[int | None] | None = if_asked_for("The same for the `credit_limit`.")
    written_off: list[float | None] | None = if_asked_for(
        "The debt that leavers take with them, per user and period."
    )
    failed_for_money: list[float | None] | None = if_asked_for("The share that cannot be paid for.")
    failed_for_volunteer: list[float | None] | None = if_asked_for("The share that finds nobody.")
    service_rate_by_type: list[list[float | None] | None] | None = if_asked_for(
        "Per type: the share of its requests that are served."
    )
    earnings: list[list[float | None] | None] | None = if_asked_for(
        "Per type: credits per user and period. Null in a crash."
    )


def network_sweep(request: NetworkSweepRequest, *, limits: Limits = DEFAULT_LIMITS) -> NetworkSweep:
    """Solve every point of the grid. A bad point is marked `invalid` and spoils no other."""
    require_type(request, NetworkSweepRequest)
    network, axes = request.network, request.axes
    check_size(network, limits)
    names = [(axis.parameter, ("axes", place, "parameter")) for place, axis in enumerate(axes)]
    targets = targets_of(network, names)
    if all(axis.parameter != "policy.grant" for axis in axes):
        network = network.with_policy(grant=network.policy.grant or 0)
        request = request.model_copy(update={"network": network})
    points = checked_points(axes, limits)
    budget = Budget(limits, Say.use_fewer_points())
    budget.expect(points * _WORK_TO_READ_A_POINT)

    values = every_combination([axis.points() for axis in axes])
    rows: list[dict[str, Any]] = [{}] * points
    # In a shuffled order, the first few points show what all will cost.
    for done, point in enumerate(np.random.default_rng(0).permutation(points).tolist(), 1):
        there = dict(zip(targets, values[point].tolist(), strict=True))
        rows[point] = _solve(request, there, budget)
        budget.spend(_WORK_TO_READ_A_POINT)
        budget.expect(budget.spent * (points - done) / max(done, _PROBES))
    return NetworkSweep(
        **{axis.parameter: column.tolist() for axis, column in zip(axes, values.T, strict=True)},
        **{name: [row.get(name) for row in rows] for name in ("status", *request.columns, "error")},
    ).named(request.network.names)


def _solve(
    request: NetworkSweepRequest, values: dict[Target, float], budget: Budget
) -> dict[str, Any]:
    try:
        outcome = outcome_of(varied(request.network, values), budget)
        row = {name: _result(name, outcome, budget) for name in request.columns}
    except (InvalidInputError, ConvergenceError) as error:
        if isinstance(error, LimitError) and not isinstance(error, TooManyBalancesError):
            raise
        return {"status": "invalid", "error": str(error), "notice": error.notice}
    return row | {"status": "active" if outcome.works else "crashed"}


def _result(name: str, outcome: Outcome, budget: Budget) -> Any:
    if name == "notice":
        return None
    if name in ("crash_grant", "crash_limit"):
        if not grant_sets_the_money(outcome.network):
            return None
        opening = Opening(outcome.network, "grant" if name == "crash_grant" else "credit_limit")
        purse, has_a_crash = last_purse(opening, Trials(budget))
        return opening.value(purse) if has_a_crash else None
    if name in {"mean_balance", "grant_worth", "earnings"}:
        return outcome.by_type(getattr(outcome, name)) if outcome.works else None
    return getattr(outcome, name)
