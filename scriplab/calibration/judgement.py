"""How well a mixture explains a sample, allowing for what chance alone would do."""

import math

import numpy as np
from scipy.special import gammaln, xlogy

from scriplab.calibration.mixture import Mixture, Sample
from scriplab.calibration.models import Fit
from scriplab.compiled import Floats

MOST_LEVELS_SHOWN = 20_001
ENOUGH_ACCOUNTS = 200
# Shares of all accounts that are out of place, beyond what chance explains.
_GOOD_UP_TO, _FAIR_UP_TO = 0.005, 0.02
_MOST_NOISE = 0.15
_WORST_LEVELS = 5


def shares_by_level(sample: Sample) -> Floats:
    shown = sample.levels < MOST_LEVELS_SHOWN
    shares = np.zeros(int(min(sample.levels[-1] + 1, MOST_LEVELS_SHOWN)))
    shares[sample.levels[shown].astype(int)] = sample.counts[shown] / sample.counts.sum()
    return shares


def judge(mixture: Mixture, sample: Sample) -> Fit:
    accounts, observed = sample.counts.sum(), shares_by_level(sample)
    fitted = np.exp(mixture.log_chances(np.arange(len(observed), dtype=np.float64)))
    # Whatever lies beyond the last level counts as one more.
    seen, due = (np.append(shares, max(0, 1 - shares.sum())) for shares in (observed, fitted))
    distance = np.abs(seen - due).sum() / 2

    # A Poisson count misses its mean μ by 2μ P(X = ⌊μ⌋) on average.
    mean, mode = accounts * due, np.floor(accounts * due)
    by_chance = due @ (
        np.exp(xlogy(mode, mean) - mean - gammaln(mode + 1)) * np.sqrt(np.abs(1 - due))
    )
    # Chance moves the distance by a standard deviation of about 0.3/√N.
    excess = distance - by_chance - 3 * 0.3 / math.sqrt(accounts)
    if accounts < ENOUGH_ACCOUNTS or (by_chance > _MOST_NOISE and excess <= _FAIR_UP_TO):
        verdict = "inconclusive"
    else:
        verdict = "good" if excess <= _GOOD_UP_TO else "fair" if excess <= _FAIR_UP_TO else "poor"
    return Fit(
        verdict=verdict,
        total_variation=distance,
        total_variation_by_chance=by_chance,
        worst_levels=np.argsort(-np.abs(observed - fitted), kind="stable")[:_WORST_LEVELS].tolist(),
        distribution=fitted.tolist(),
    )
