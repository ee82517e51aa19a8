"""Merge finished replications into a result, one at a time and in index order."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats
from scriplab.core.notice import Notice, said
from scriplab.game.analysis.explanations import about_the_evidence
from scriplab.game.simulation import what_ifs
from scriplab.game.simulation.deviation import deviation_of
from scriplab.game.simulation.kernel import EARNINGS, FREE_SERVICES, NEVER, PURCHASES, TALLY_ROWS
from scriplab.game.simulation.learning import measured_rates
from scriplab.game.simulation.notices import Say
from scriplab.game.simulation.plan import Plan
from scriplab.game.simulation.population import rounding_warnings
from scriplab.game.simulation.replication import Replication, widen
from scriplab.game.simulation.result import Convergence, Crashes, SimulationResult, Trajectory
from scriplab.game.spec import thresholds_in_force
from scriplab.runs.estimates import estimate


class _Measures(NamedTuple):
    """What is estimated across replications. NaN stands for "not measured"."""

    service_rate: Any
    welfare: Any
    max_squared_distance: Any
    rounds_to_converge: Any
    crashed_at: Any
    p_u: Any
    p_d: Any
    utility: Any
    last_thresholds: Any


class _Sums:
    """What is only averaged, summed over the replications so far. Counts here are of agents."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        samples, types = len(plan.sample_rounds), len(plan.thresholds)
        self.tally = np.zeros((TALLY_ROWS, types))
        self.occupancy = np.zeros((types, 1))
        self.sampled_counts = np.zeros((samples, types, 1))
        self.sampled_thresholds = np.zeros((samples, types))
        self.sampled_served, self.sampled_distance, self.sampled_money = np.zeros((3, samples))

    def add(self, run: Replication) -> None:
        members = self.plan.population.members[:, np.newaxis]
        agents = run.sampled_counts * members
        self.tally += run.totals.tally
        self.occupancy = _add(self.occupancy, run.totals.occupancy * members)
        self.sampled_counts = _add(self.sampled_counts, agents)
        self.sampled_thresholds += run.sampled_thresholds
        self.sampled_served += run.sampled_served
        self.sampled_distance += _distances(self.plan, agents)
        self.sampled_money += run.sampled_counts.sum(axis=1) @ np.arange(agents.shape[-1])


def summarize(plan: Plan, replications: Iterable[Replication]) -> SimulationResult:
    sums, each = _Sums(plan), []
    for run in replications:
        sums.add(run)
        each.append(_measure(plan, run))
    measured = _Measures(*map(np.array, zip(*each, strict=True)))

    has_d_star, trajectory = plan.theory.d_star is not None, _trajectory(plan, sums)
    converged = Convergence(
        **estimate(measured.rounds_to_converge).model_dump(),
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
        service_rate=estimate(measured.service_rate, most=1),
        welfare=estimate(measured.welfare, least=-math.inf),
        max_squared_distance=estimate(measured.max_squared_distance) if has_d_star else None,
        rounds_to_converge=converged if has_d_star else None,
        p_u=[estimate(values, most=1) for values in measured.p_u.T],
        p_d=[estimate(values, most=1) for values in measured.p_d.T],
        utility=[estimate(values, least=-math.inf) for values in measured.utility.T],
        deviation=deviation_of(plan, sums.tally, sums.occupancy, measured.last_thresholds),
        crashes=Crashes(
            share=np.isfinite(measured.crashed_at).mean(),
            round=estimate(measured.crashed_at, most=plan.request.rounds),
        ),
        trajectory=trajectory,
        **said(_warnings(plan, measured) + what_ifs.pitfalls(plan.request, max(trajectory.m))),
    )


def _add(total: Floats, table: NDArray[Any]) -> Floats:
    if table.shape[-1] > total.shape[-1]:
        total = widen(total, table.shape[-1])
    total[..., : table.shape[-1]] += table
    return total


def _distances(plan: Plan, sampled_agents: NDArray[Any]) -> Floats:
    gaps = sampled_agents / plan.population.size - widen(plan.d_star, sampled_agents.shape[-1])
    distances: Floats = np.square(gaps).sum(axis=(1, 2))
    return distances


def _measure(plan: Plan, run: Replication) -> _Measures:
    tally, population = run.totals.tally, plan.population
    rounds = plan.request.rounds - plan.burn_in
    gamma, alpha = np.array([(kind.gamma, kind.alpha) for kind in plan.request.game.types]).T
    served = tally[PURCHASES] + tally[FREE_SERVICES]
    utils_per_round = (gamma * served - alpha * tally[EARNINGS]) / rounds
    p_u, p_d = measured_rates(tally)
    return _Measures(
        service_rate=served.sum() / rounds,
        welfare=utils_per_round.sum(),
        max_squared_distance=run.peak_distance / population.size**2,
        rounds_to_converge=math.nan if run.converged_at == NEVER else run.converged_at,
        crashed_at=math.nan if run.crashed_at == NEVER else run.crashed_at,
        p_u=p_u,
        p_d=p_d,
        utility=utils_per_round * population.size / population.agents,
        last_thresholds=run.thresholds,
    )


def _distribution(plan: Plan, occupancy: Floats) -> list[list[float]]:
    rows = []
    for t, shares in enumerate(occupancy / occupancy.sum()):
        predicted = len(plan.theory.d_star[t]) if plan.theory.d_star else 0
        rows.append(shares[: max(predicted, int(np.flatnonzero(shares)[-1]) + 1)].tolist())
    return rows


def _trajectory(plan: Plan, sums: _Sums) -> Trajectory:
    runs, has_d_star = plan.request.replications, plan.theory.d_star is not None
    served = sums.sampled_served[1:] / runs / np.diff(plan.sample_rounds)
    of_mean = _distances(plan, sums.sampled_counts / runs)
    thresholds = sums.sampled_thresholds / runs
    return Trajectory(
        round=plan.sample_rounds,
        squared_distance=(sums.sampled_distance / runs).tolist() if has_d_star else None,
        squared_distance_of_mean=of_mean.tolist() if has_d_star else None,
        service_rate=[None, *served.tolist()],
        m=(sums.sampled_money / runs / plan.population.size).tolist(),
        thresholds=np.where(np.isinf(thresholds), np.array(None), thresholds).tolist(),
    )


def _warnings(plan: Plan, measured: _Measures) -> list[Notice]:
    request, departures = plan.request, what_ifs.departures(plan.request)
    warnings = departures + rounding_warnings(request.game, plan.population)
    if plan.theory.status == "crashed":
        return [*plan.theory.notices, *warnings]
    warnings += about_the_evidence(request.game)
    warnings += thresholds_in_force(request.game, list(request.thresholds or ()))[1]
    settled = int((measured.rounds_to_converge <= plan.burn_in).sum())
    # Chance alone keeps N wallets about 1/N from d*, which may be more than the tolerance.
    within_reach = request.tolerance * plan.population.wallets.sum() >= 1
    if within_reach and settled < request.replications and not departures:
        warnings.append(Say.not_settled(settled=settled, replications=request.replications))
    return warnings
