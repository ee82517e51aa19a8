"""The one uncertain parameter whose range, alone, brings the crash nearest."""

from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.parameter_names import Target
from scriplab.network.analysis.mesh import MEDIUM
from scriplab.network.analysis.solution import Accuracy
from scriplab.network.design.grants import crash_grant_of, largest_grant_that
from scriplab.network.design.pressure import Gauge
from scriplab.network.design.trials import Trials
from scriplab.network.design.variation import varied
from scriplab.network.design.worst_case import WorstCase
from scriplab.network.spec import Network

_SOLVED = 3  # of those with most pressure


class Sensitivity(NamedTuple):
    target: Target
    value: float
    crash_grant: int | None


def most_sensitive(case: WorstCase, crash_grant: int, trials: Trials) -> Sensitivity | None:
    network = case.network.with_policy(grant=crash_grant)
    gauge = Gauge(trials.verdict(network, stress=-0.2), trials.budget, False)
    known = dict[object, Floats]()

    def pressure(changed: Network) -> float:
        flows = []
        for kind in changed.types:
            key = (
                changed.policy,
                changed.growth,
                changed.providers,
                kind.model_copy(update={"fraction": None}),
            )
            if key not in known:
                known[key] = gauge.flows(changed, kind)
            flows.append(known[key])
        return float(gauge.pressures(np.tensordot(changed.fractions, flows, 1)).min())

    changes = {change: varied(network, dict([change])) for change in case.single_changes}
    worst, lowest = None, crash_grant
    for change in sorted(changes, key=lambda each: -pressure(changes[each]))[:_SOLVED]:
        if lowest and not trials.seems_to_work(changes[change].with_policy(grant=lowest)):
            found = largest_grant_that(
                trials.seems_to_work, changes[change], lowest, lowest * 7 // 8
            )
            worst, lowest = change, found or 0
    if worst is None:
        return None
    grant = (
        crash_grant_of(changes[worst], lowest, trials, Accuracy(MEDIUM, 0.015)) if lowest else None
    )
    return Sensitivity(*worst, grant) if (grant or 0) < crash_grant else None
