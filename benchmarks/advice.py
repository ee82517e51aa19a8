"""Follow a calibration's advice in economies whose truth is known, and in samples that are none."""

from collections import Counter

import numpy as np

from benchmarks.timing import report
from tests.support.economies import calibrated, follow, no_economy, random_economy

ECONOMIES, OTHER_SAMPLES = range(1000, 1200), range(1000, 1600)


def main() -> None:
    tally, actions, revealed = Counter[str](), Counter[str](), []
    for truth in map(random_economy, ECONOMIES):
        found = calibrated(truth.counts, delta=truth.game.types[0].delta)
        low, crash_point = found.crash_point.low or found.m, truth.crash_point()
        actions[found.advice.action] += 1
        tally["low is above the true crash point"] += low > crash_point
        tally["low is above what the thresholds hold"] += low > truth.capacity
        tally["the advice crashes it"] += not follow(truth, found)
        tally["the advice crashes it, given δ = 0.5"] += not follow(
            truth, calibrated(truth.counts, delta=0.5)
        )
        if truth.is_greatest:
            revealed.append((low - found.m) / (crash_point - truth.game.m))
    for what, count in tally.items():
        report(what, f"{count} of {len(ECONOMIES)}")
    half = np.count_nonzero(np.array(revealed) >= 0.5)
    report(
        "low reveals half the headroom, at the greatest equilibrium", f"{half} of {len(revealed)}"
    )
    report("the median share that it reveals", f"{np.median(revealed):.0%}")
    report("actions", str(dict(actions)))

    others = [calibrated(no_economy(seed)[1]) for seed in OTHER_SAMPLES]
    report(
        "actions on samples that are no economy",
        str(dict(Counter(o.advice.action for o in others))),
    )
    unwarned = sum(other.crash_point.warning is None for other in others)
    report("their crash ranges without a warning", f"{unwarned} of {len(others)}")
