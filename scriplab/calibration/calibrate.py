"""Turn an export of balances into a game."""

import numpy as np

from scriplab.analysis.parameters import threshold_list
from scriplab.calibration import caveats, inference
from scriplab.calibration.balances import Balances, read_balances
from scriplab.calibration.judgement import MOST_LEVELS_SHOWN, judge, shares_by_level
from scriplab.calibration.mixture import Mixture, Sample
from scriplab.calibration.models import (
    Bounds,
    Calibration,
    CalibrationOptions,
    CrashRange,
    Fit,
    Group,
    Observed,
)
from scriplab.calibration.search import best_mixtures
from scriplab.calibration.text import Readable
from scriplab.compiled import Ints
from scriplab.errors import InvalidInputError
from scriplab.game import MOST_MONEY
from scriplab.limits import DEFAULT_LIMITS, Limits

_DEFAULT_OPTIONS = CalibrationOptions()


def calibrate(
    file: Readable,
    options: CalibrationOptions = _DEFAULT_OPTIONS,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> Calibration:
    """Fit a game to a CSV file of balances, opened in binary mode. It is read once and not kept."""
    limits.require("max_delta", options.delta, "delta", ("delta",), "Lower it.")
    balances = read_balances(file, options, limits)
    sample = Sample(balances.levels.astype(np.float64), balances.counts.astype(np.float64))
    accounts, m = _checked_size(balances, sample)
    mixture, fit = _best_fit(sample)

    counts = inference.share_out(mixture, sample)
    in_game = inference.cautious_thresholds(mixture, sample, options.delta)
    game = inference.game_of(mixture, in_game, sample, counts, options.delta)
    visible, thresholds = threshold_list(mixture.thresholds), threshold_list(in_game)
    plausible, doubt = inference.plausible_thresholds(mixture, sample), caveats.doubt(fit, accounts)
    low, high = m if game else None, None
    if game and fit.verdict != "inconclusive":
        low, high = inference.crash_range(game, mixture, sample, plausible)
    lows, highs = inference.cost_ratios(mixture, plausible, options.delta, accounts)
    return Calibration(
        accounts=accounts,
        m=m,
        left_out=balances.left_out,
        observed=_observed(balances, sample, counts),
        groups=[
            Group(
                fraction=mixture.fractions[g],
                threshold=visible[g],
                theta=np.exp(mixture.log_theta[g]),
                cost_ratio=Bounds(low=lows[g] or None, high=highs[g]),
            )
            for g in range(len(thresholds))
        ],
        fit=fit,
        game=game,
        thresholds=thresholds,
        crash_point=CrashRange(low=low, high=high, warning=doubt),
        assumptions=caveats.assumptions(options, mixture),
        warnings=[
            *balances.warnings,
            *caveats.concentration(sample, options),
            *filter(None, [doubt]),
            *caveats.about_the_game(game, visible, thresholds),
        ],
    )


def _checked_size(balances: Balances, sample: Sample) -> tuple[int, float]:
    accounts = int(balances.counts.sum())
    if accounts < 2:
        mend, field = "Send a file with more.", tuple[str, ...]()
        if balances.is_cut_off:
            mend, field = "Raise max_balance.", ("max_balance",)
        elif balances.left_out.accounts:
            mend, field = "Lower min_balance.", ("min_balance",)
        raise InvalidInputError(
            f"At least 2 accounts are needed, and there are {accounts}. {mend}", field
        )
    m = float(sample.counts @ sample.levels) / accounts
    if not 0 < m <= MOST_MONEY:
        raise InvalidInputError(
            f"The average account can pay for {m:,.0f} services. Set price to the price of one, "
            "in the file's unit.",
            ("price",),
        )
    return accounts, m


def _best_fit(sample: Sample) -> tuple[Mixture, Fit]:
    """Unequal θ must explain the data. Otherwise they have only soaked up some of the misfit."""
    shared, best = best_mixtures(sample)
    fit = judge(best, sample)
    return (shared, judge(shared, sample)) if fit.verdict == "poor" else (best, fit)


def _observed(balances: Balances, sample: Sample, counts: Ints) -> Observed:
    shares, by_wealth = shares_by_level(sample), None
    if balances.levels[-1] < MOST_LEVELS_SHOWN:
        table = np.zeros((len(counts), len(shares)), np.int64)
        table[:, balances.levels] = counts
        by_wealth = table.tolist()
    return Observed(unable_to_pay=shares[0], distribution=shares.tolist(), counts=by_wealth)
