"""The greatest equilibrium over a grid of parameters, with no Python work per point."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.core.axes import checked_points, every_combination
from scriplab.core.compiled import Floats, Ints, compiled
from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.schema import require_type
from scriplab.game.analysis.crash_point import highest_money, likely_peak
from scriplab.game.analysis.equilibrium import descend
from scriplab.game.analysis.parameters import FREE, M, derive, table_of
from scriplab.game.analysis.steady_state import score
from scriplab.game.analysis.theta import Outcome
from scriplab.game.design.sweep_models import Sweep, SweepRequest
from scriplab.game.design.variation import range_of, target_array, targets_of, vary
from scriplab.game.design.workload import check_workload
from scriplab.game.notices import Say
from scriplab.game.spec import MAX_THRESHOLD

# A point's verdict is an index into these. One more follows for each axis, for its bad values.
_ACTIVE, _CRASHED, _UNSOLVED, _BAD_FRACTIONS, _BAD_COSTS = range(5)
_ERRORS = (None, None, Say.point_not_solved(), Say.point_fractions(), Say.point_cost_above_value())


class _Grid(NamedTuple):
    base: Floats
    targets: Ints
    values: Floats  # by point and axis
    wants_crash_point: bool


class _Results(NamedTuple):
    """By point, and then by type."""

    verdict: Ints
    thresholds: Floats
    utility: Floats
    p_u: Floats
    lambda_: Floats
    service_rate: Floats
    welfare: Floats
    crash_point: Floats


def sweep(request: SweepRequest, *, limits: Limits = DEFAULT_LIMITS) -> Sweep:
    """Solve every point of the grid. A bad point is marked `invalid` and spoils no other."""
    require_type(request, SweepRequest)
    game, axes = request.game, request.axes
    limits.check_game(game)
    names = [(axis.parameter, ("axes", i, "parameter")) for i, axis in enumerate(axes)]
    targets = targets_of(game, names)
    points = checked_points(axes, limits)
    cells = points * (len(game.types) + len(axes))
    limits.enforce(Say.sweep_too_large, cells, ("axes",))

    values = every_combination([axis.points() for axis in axes])
    grid = _Grid(table_of(game), target_array(targets), values, "crash_point" in request.columns)
    by_type, by_point = np.zeros((3, points, len(game.types))), np.zeros((4, points))
    results = _Results(np.full(points, _ACTIVE), *by_type, *by_point)
    errors = list(_ERRORS)
    for axis, target, column in zip(axes, targets, values.T, strict=True):
        allowed = range_of(target, limits)
        results.verdict[allowed.excludes(column)] = len(errors)
        errors.append(Say.point_not_allowed(parameter=axis.parameter, allowed=allowed.in_words()))

    check_workload(
        points,
        lambda i: _solve(grid, results, i, i + 1),
        limits,
        ("axes",),
        Say.sweep_too_much_work,
    )
    _solve(grid, results, 0, points)
    with _collector_paused():
        columns = {
            name: _look_up(errors, results.verdict) if name == "notice" else _column(name, results)
            for name in request.columns
        }
    return Sweep.model_construct(
        status=_look_up(["active", "crashed"] + ["invalid"] * len(errors), results.verdict),
        error=_look_up([each and each.message for each in errors], results.verdict),
        **{axis.parameter: column.tolist() for axis, column in zip(axes, values.T, strict=True)},
        **columns,
    ).named(request.game.names)


@compiled
def _solve(grid: _Grid, results: _Results, first: int, end: int) -> int:
    """Solve the points that are not yet known to be invalid. Returns the steps taken."""
    count, steps = grid.base.shape[1], 0
    table, log_theta, no_path = grid.base.copy(), np.empty(count), np.empty((0, count))
    for point in range(first, end):
        if results.verdict[point] > _CRASHED:
            continue
        if not vary(grid.base, grid.targets, grid.values[point], table):
            results.verdict[point] = _BAD_FRACTIONS
            continue
        types, thresholds = derive(table), results.thresholds[point]
        thresholds.fill(math.inf)
        outcome, replies = descend(types, table[M, 0], thresholds, log_theta, no_path)
        steps += (replies + 1) * count

        verdict = _ACTIVE if outcome == Outcome.ACTIVE else _CRASHED
        for t in range(count):
            results.p_u[point, t] = math.exp(log_theta[t]) * types.p_d[t]
            if types.margin[t] <= 0:
                verdict = _BAD_COSTS
            elif outcome == Outcome.UNCONVERGED or MAX_THRESHOLD < thresholds[t] < math.inf:
                verdict = _UNSOLVED
        results.verdict[point] = verdict
        paid, results.welfare[point] = score(types, thresholds, log_theta, results.utility[point])
        results.service_rate[point] = min(1.0, table[FREE, 0] + paid)
        results.lambda_[point] = math.exp(log_theta[0] - types.log_omega[0])
        if grid.wants_crash_point and verdict <= _CRASHED:
            peak, _, evaluations = highest_money(types, -math.inf, likely_peak(types), 0.0)
            results.crash_point[point] = peak
            steps += evaluations * count
    return steps


def _look_up(entries: list[Any], indexes: Ints) -> Any:
    return np.fromiter(entries, object)[indexes].tolist()


def _column(name: str, results: _Results) -> Any:
    values: Floats = getattr(results, "lambda_" if name == "lambda" else name)
    is_finite = np.isfinite(values)
    is_blank = results.verdict > (_ACTIVE if name in {"lambda", "p_u"} else _CRASHED)
    entries: NDArray[Any] = values
    if name == "thresholds":
        entries = np.where(is_finite, values, 0).astype(np.int64)
    if not is_finite.all():
        entries = np.where(is_finite, entries, np.array(None))
    if is_blank.any():
        entries = np.fromiter(entries.tolist(), dtype=object, count=len(entries))
        entries[is_blank] = None
    return entries.tolist()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A list for every point would set off collections that take as long as the solving."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
