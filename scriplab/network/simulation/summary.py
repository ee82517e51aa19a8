"""Merge finished replications into a result, one at a time and in index order."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.notice import Notice, said
from scriplab.network.analysis.explanations import assumptions_about
from scriplab.network.simulation import records as rows
from scriplab.network.simulation.disagreement import disagreement
from scriplab.network.simulation.notices import Say
from scriplab.network.simulation.plan import Plan
from scriplab.network.simulation.records import Record
from scriplab.network.simulation.rehearsal import MOST_SCALE, steered
from scriplab.network.simulation.replication import Replication
from scriplab.network.simulation.result import (
    CreditFlows,
    NetworkCrashes,
    NetworkSimulationResult,
    NetworkTrajectory,
    Rehearsal,
)
from scriplab.runs.estimates import Estimate, estimate

# In a tiny network a few requests in a row can find nobody by chance.
_FAILURES_IN_A_CRASH, _FAILURES_PER_JOB = 20, 3
_STAYS_TO_SETTLE = 3
_JOBS_TO_ADAPT_TO = 2000


def summarize(plan: Plan, replications: Iterable[Replication]) -> NetworkSimulationResult:
    request, runs = plan.request, plan.request.replications
    records = np.zeros((request.periods + 1, len(Record._fields)))
    thresholds, gifts = np.zeros((request.periods + 1, len(plan.users))), 0.0
    after_burn_in, by_type, crashes, stalls, scales = [], [], [], [], []
    debts = []
    for run in replications:
        debts += [] if run.written_off is None else [run.written_off]
        records += run.records
        thresholds += run.recorded_thresholds
        gifts += run.gifts
        after_burn_in.append(run.records[plan.burn_in + 1 :].sum(axis=0))
        by_type.append(run.by_type)
        scales += [] if run.scales is None else [run.scales[run.scales != 1]]
        crashes.append(_crashed_in(Record(*run.records.T)))
        stalls.append(_stalled_for(Record(*run.records[: crashes[-1]].T)))
    mean, each = Record(*(records / runs).T), Record(*np.array(after_burn_in).T)
    trajectory = _trajectory(plan, mean, thresholds / runs)
    flows = {
        name: getattr(mean, name).sum()
        for name in CreditFlows.model_fields.keys() & set(Record._fields)
    }
    flows |= {"at_start": mean.money[0], "gifts": gifts / runs, "at_end": mean.money[-1]}
    flows["written_off"] = np.sum(debts) / runs
    lately = plan.unit * np.array([each[plan.burn_in + 1 :].sum() for each in debts])
    rehearsal = _rehearsal(plan, scales) if scales else None
    served = estimate(_ratio(each.served, _requests(each)), most=1)
    held = float(np.mean(trajectory.money_per_user[plan.burn_in + 1 :]))
    warnings = plan.warnings + disagreement(plan, served, held, any(crashes))
    return NetworkSimulationResult(
        seed=plan.seed,
        types=request.network.names,
        thresholds=[None if k is None else round(k) for k in trajectory.thresholds[0]],
        service_rate=served,
        volume_rate=estimate(_ratio(each.volume_served, each.volume), most=1),
        welfare=estimate(
            _ratio(plan.unit * (each.volume_served - each.cost), each.member_time), least=-math.inf
        ),
        failed_for_money=estimate(_ratio(each.no_money, _requests(each)), most=1),
        failed_for_volunteer=estimate(_ratio(each.no_volunteer, _requests(each)), most=1),
        **_by_type(plan, np.array(by_type)),
        written_off=estimate(_ratio(lately, each.member_time)) if debts else None,
        prediction=plan.predictions[0],
        prediction_after_changes=plan.predictions[1] if plan.predictions[1:] else None,
        crashes=NetworkCrashes(share=1 - crashes.count(None) / runs, periods=crashes),
        credits=CreditFlows(**{name: plan.unit * amount for name, amount in flows.items()}),
        trajectory=trajectory,
        steering=rehearsal,
        **said(
            warnings + _warnings(plan, mean, any(crashes), max(stalls), rehearsal),
            assumptions_about(request.network),
        ),
    )


def _rehearsal(plan: Plan, scales: list[Floats]) -> Rehearsal:
    middle = sorted(scales, key=np.prod)[(len(scales) - 1) // 2]
    return Rehearsal(
        raises=[int((each > 1).sum()) for each in scales],
        cuts=[int((each < 1).sum()) for each in scales],
        scales=[each.prod() for each in scales],
        policy=steered(plan.phases[-1].policy, middle),
    )


def _by_type(plan: Plan, sums: Floats) -> dict[str, Any]:
    """`sums` is by replication, row and class."""
    if np.isnan(sums).any():
        return {}
    types = plan.request.network.types
    sums = sums @ np.eye(len(types))[[each.type for each in plan.classes]]

    def estimates(part: Floats, whole: Floats, most: float) -> list[Estimate | None]:
        ratios = zip(types, _ratio(part, whole).T, strict=True)
        return [None if kind.farms else estimate(ratio, most=most) for kind, ratio in ratios]

    return {
        "service_rate_by_type": estimates(sums[:, rows.SERVED], sums[:, rows.ASKED], 1),
        "earnings": estimates(plan.unit * sums[:, rows.EARNED], sums[:, rows.USER_TIME], math.inf),
    }


def _requests(record: Record) -> Any:
    return record.served + record.no_money + record.no_volunteer


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.full_like(part, math.nan), where=whole > 0)


def _crashed_in(periods: Record) -> int | None:
    working = np.flatnonzero((periods.jobs > 0) & (periods.jobs >= periods.in_vain))
    since = int(working.max(initial=0)) + 1
    # Service that hovers about a half would otherwise crash whenever the run happens to end.
    failed, served = periods.in_vain[since:].sum(), periods.jobs[since:].sum()
    return since if failed >= max(_FAILURES_IN_A_CRASH, _FAILURES_PER_JOB * served) else None


def _stalled_for(periods: Record) -> int:
    """How many periods were as bad as a crash."""
    failures = np.maximum(_FAILURES_IN_A_CRASH, _FAILURES_PER_JOB * periods.jobs)
    return int(np.count_nonzero(periods.in_vain >= failures))


def _trajectory(plan: Plan, mean: Record, thresholds: Floats) -> NetworkTrajectory:
    def shares(part: Floats, whole: Floats) -> list[float | None]:
        return [None if math.isnan(share) else share for share in _ratio(part, whole).tolist()]

    farms = [kind.farms for kind in plan.request.network.types]
    thresholds = thresholds[:, [each.is_middle for each in plan.classes]]
    members = np.maximum(mean.members, 1e-300)  # A network that shrinks can end with none.
    return NetworkTrajectory(
        period=list(range(len(thresholds))),
        users=mean.users.tolist(),
        money_per_user=(plan.unit * mean.money / members).tolist(),
        service_rate=shares(mean.served, _requests(mean)),
        volume_rate=shares(mean.volume_served, mean.volume),
        failed_for_money=shares(mean.no_money, _requests(mean)),
        failed_for_volunteer=shares(mean.no_volunteer, _requests(mean)),
        at_threshold=((mean.members - mean.volunteers) / members).tolist(),
        thresholds=np.where(farms, np.array(None), thresholds).tolist(),
    )


def _warnings(
    plan: Plan, mean: Record, has_crashed: bool, longest_stall: int, rehearsal: Rehearsal | None
) -> list[Notice]:
    request, warnings = plan.request, []
    network, every = request.network, request.adapt_every
    turnovers = [
        1 / (kind.stay or math.inf) + network.growth for kind in network.types if not kind.farms
    ]
    slowest = 1 / min(turnovers) if min(turnovers) else math.inf
    events = [change.period for change in request.changes] + [phase.start for phase in plan.phases]
    if rehearsal:
        warnings.append(Say.prediction_is_unsteered())
        if not every and any(kind.is_strategic for kind in network.types):
            warnings.append(Say.steered_users_never_adapt())
        if max(rehearsal.scales) > MOST_SCALE - 1e-6:
            warnings.append(Say.steering_reached_its_bound(most=MOST_SCALE))
    elif max(events) > plan.burn_in:
        warnings.append(Say.estimates_mix_a_change())
    elif (request.start == "launch" or request.changes) and plan.burn_in < min(
        _STAYS_TO_SETTLE * slowest, request.periods
    ):
        warnings.append(Say.estimates_before_rest())
    is_doubted = any(each.code == "policy_may_not_last" for each in plan.warnings)
    if has_crashed and plan.predictions[-1].status == "active" and not is_doubted:
        warnings.append(Say.run_crashed())
    if longest_stall > 1:
        warnings.append(Say.run_stalled(periods=longest_stall))
    if every and every >= request.periods:
        warnings.append(Say.no_user_adapted())
    elif every and mean.jobs[1 : every + 1].sum() < _JOBS_TO_ADAPT_TO:
        warnings.append(Say.users_adapt_to_noise(jobs=mean.jobs[1 : every + 1].sum()))
    return warnings
