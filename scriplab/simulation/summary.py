"""Merge finished replications into a result, one at a time and in index order."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from scriplab.compiled import Floats
from scriplab.simulation.kernel import NEVER
from scriplab.simulation.plan import Plan
from scriplab.simulation.population import rounding_warnings
from scriplab.simulation.replication import Replication, widen
from scriplab.simulation.result import Convergence, Estimate, SimulationResult, Trajectory


class _Measures(NamedTuple):
    """What is estimated across replications. NaN stands for "not measured"."""

    service_rate: Any
    welfare: Any
    max_squared_distance: Any
    rounds_to_converge: Any
    p_u: Any
    p_d: Any
    utility: Any


class _Sums:
    """What is only averaged, summed over the replications so far."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        samples, types = len(plan.sample_rounds), len(plan.thresholds)
        self.occupancy = np.zeros((types, 1))
        self.sampled_counts = np.zeros((samples, types, 1))
        self.sampled_served = np.zeros(samples)
        self.sampled_distance = np.zeros(samples)

    def add(self, run: Replication) -> None:
        self.occupancy = _add(self.occupancy, run.totals.occupancy)
        self.sampled_counts = _add(self.sampled_counts, run.sampled_counts)
        self.sampled_served += run.sampled_served
        self.sampled_distance += _distances(self.plan, run.sampled_counts)


def summarize(plan: Plan, replications: Iterable[Replication]) -> SimulationResult:
    sums, each = _Sums(plan), []
    for run in replications:
        sums.add(run)
        each.append(_measure(plan, run))
    measured = _Measures(*map(np.array, zip(*each, strict=True)))

    has_d_star = plan.theory.d_star is not None
    converged = Convergence(
        **_estimate(measured.rounds_to_converge).model_dump(),
        replications=int(np.isfinite(measured.rounds_to_converge).sum()),
    )
    return SimulationResult(
        seed=plan.seed,
        types=plan.theory.types,
        thresholds=plan.theory.thresholds,
        agents_per_type=plan.population.agents.tolist(),
        total_money=plan.population.money,
        d_star=plan.theory.d_star,
        distribution=_distribution(plan, sums.occupancy),
        service_rate=_estimate(measured.service_rate, most=1),
        welfare=_estimate(measured.welfare, least=-math.inf),
        max_squared_distance=_estimate(measured.max_squared_distance) if has_d_star else None,
        rounds_to_converge=converged if has_d_star else None,
        p_u=[_estimate(values, most=1) for values in measured.p_u.T],
        p_d=[_estimate(values, most=1) for values in measured.p_d.T],
        utility=[_estimate(values, least=-math.inf) for values in measured.utility.T],
        trajectory=_trajectory(plan, sums),
        warnings=_warnings(plan, measured),
    )


def _add(total: Floats, table: NDArray[Any]) -> Floats:
    if table.shape[-1] > total.shape[-1]:
        total = widen(total, table.shape[-1])
    total[..., : table.shape[-1]] += table
    return total


def _distances(plan: Plan, sampled_counts: NDArray[Any]) -> Floats:
    gaps = sampled_counts / plan.request.game.size - widen(plan.d_star, sampled_counts.shape[-1])
    distances: Floats = np.square(gaps).sum(axis=(1, 2))
    return distances


def _measure(plan: Plan, run: Replication) -> _Measures:
    game, totals = plan.request.game, run.totals
    rounds = plan.request.rounds - plan.burn_in
    gamma, alpha = np.array([(kind.gamma, kind.alpha) for kind in game.types]).T
    utils_per_round = (gamma * totals.purchases - alpha * totals.earnings) / rounds
    with np.errstate(invalid="ignore"):  # 0/0 for a type that never had the chance
        return _Measures(
            service_rate=totals.purchases.sum() / rounds,
            welfare=utils_per_round.sum(),
            max_squared_distance=run.peak_distance / game.size**2,
            rounds_to_converge=math.nan if run.converged_at == NEVER else run.converged_at,
            p_u=totals.earnings / totals.willing_rounds,
            p_d=totals.purchases / totals.solvent_rounds,
            utility=utils_per_round * game.size / plan.population.agents,
        )


def _estimate(measured: ArrayLike, least: float = 0, most: float = math.inf) -> Estimate:
    """The interval is cut to the values that the quantity can take."""
    values = np.asarray(measured, dtype=np.float64)
    values = values[np.isfinite(values)]
    if len(values) < 2:
        return Estimate(mean=values[0] if len(values) else None, low=None, high=None)
    mean = values.mean()
    reach = stdtrit(len(values) - 1, 0.975) * values.std(ddof=1) / math.sqrt(len(values))
    return Estimate(mean=mean, low=max(least, mean - reach), high=min(most, mean + reach))


def _distribution(plan: Plan, occupancy: Floats) -> list[list[float]]:
    rows = []
    for t, shares in enumerate(occupancy / occupancy.sum()):
        predicted = len(plan.theory.d_star[t]) if plan.theory.d_star else 0
        rows.append(shares[: max(predicted, int(np.flatnonzero(shares)[-1]) + 1)].tolist())
    return rows


def _trajectory(plan: Plan, sums: _Sums) -> Trajectory:
    runs, has_d_star = plan.request.replications, plan.theory.d_star is not None
    mean_counts = sums.sampled_counts / runs
    money = (sums.sampled_counts * np.arange(mean_counts.shape[-1])).sum(axis=(1, 2)) / runs
    served = sums.sampled_served[1:] / runs / np.diff(plan.sample_rounds)
    return Trajectory(
        round=plan.sample_rounds,
        squared_distance=(sums.sampled_distance / runs).tolist() if has_d_star else None,
        squared_distance_of_mean=_distances(plan, mean_counts).tolist() if has_d_star else None,
        service_rate=[None, *served.tolist()],
        m=(money / plan.request.game.size).tolist(),
    )


def _warnings(plan: Plan, measured: _Measures) -> list[str]:
    warnings = rounding_warnings(plan.request.game, plan.population)
    if plan.theory.status == "crashed":
        return [*plan.theory.warnings, *warnings]
    settled = int((measured.rounds_to_converge <= plan.burn_in).sum())
    # Chance alone keeps N agents about 1/N from d*, so a small game may never get within tolerance.
    within_reach = plan.request.tolerance * plan.request.game.size >= 1
    if within_reach and settled < plan.request.replications:
        warnings.append(
            f"Only {settled} of {plan.request.replications} replications came within tolerance of "
            "d_star during the burn-in, so the averages still reflect the start. For long-run "
            "values, raise rounds and burn_in, or use the start 'steady_state'."
        )
    return warnings
