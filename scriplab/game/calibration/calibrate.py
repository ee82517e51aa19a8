"""Turn an export of balances into a game."""

import math

import numpy as np

from scriplab.core.advice import Advice
from scriplab.core.compiled import Ints
from scriplab.core.errors import InvalidInputError
from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import messages_of, said
from scriplab.files.text import Readable
from scriplab.game.analysis.parameters import threshold_list
from scriplab.game.calibration import caveats, inference
from scriplab.game.calibration.advice import advise
from scriplab.game.calibration.balances import Balances, read_balances
from scriplab.game.calibration.diagnosis import Diagnosis, diagnose
from scriplab.game.calibration.headroom import Headroom, headroom_of
from scriplab.game.calibration.judgement import MOST_LEVELS_SHOWN, judge, shares_by_level
from scriplab.game.calibration.mixture import Mixture, Sample
from scriplab.game.calibration.models import (
    Bounds,
    Calibration,
    CalibrationOptions,
    CrashRange,
    Fit,
    Group,
    Observed,
)
from scriplab.game.calibration.notices import Say
from scriplab.game.calibration.search import best_mixtures
from scriplab.game.spec import MOST_MONEY, Game

_DEFAULT_OPTIONS = CalibrationOptions()


def calibrate(
    file: Readable,
    options: CalibrationOptions = _DEFAULT_OPTIONS,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> Calibration:
    """Fit a game to a CSV file or workbook of balances, opened in binary mode. It is not kept."""
    limits.enforce(Say.too_patient, options.delta, ("delta",))
    balances = read_balances(file, options, limits)
    sample = Sample(balances.levels.astype(np.float64), balances.counts.astype(np.float64))
    _check_size(balances, sample)
    mixture, fit = _best_fit(sample)
    diagnosis = diagnose(mixture, fit, sample, options, balances.users_left_out)
    if balances.obstacle:
        diagnosis = diagnosis.voided_by(balances.obstacle)

    counts = inference.share_out(mixture, sample)
    in_game = inference.cautious_thresholds(mixture, sample, options.delta)
    game = inference.game_of(mixture, in_game, sample, counts, options.delta)
    game = None if options.credit_limit == "none" else game
    visible, thresholds = threshold_list(mixture.thresholds), threshold_list(in_game)
    plausible = inference.plausible_thresholds(mixture, sample)
    headroom = None
    if game and diagnosis.ceilings:
        headroom = headroom_of(mixture, sample, plausible, options.delta)
    elif not (game or balances.obstacle):
        diagnosis = diagnosis.without_a_game()
    advice = advise(sample, diagnosis, headroom, options)
    if game:
        evidence = caveats.evidence_for(game, advice, headroom, diagnosis.doubts, options.price)
        game = game.model_copy(update={"evidence": evidence})
    warnings = [*balances.warnings, *diagnosis.doubts]
    if game and not diagnosis.shows_nothing:
        warnings += caveats.about_the_game(game, visible, thresholds)
    lows, highs = inference.cost_ratios(mixture, plausible, options.delta, sample.accounts)
    return Calibration(
        advice=advice,
        accounts=sample.accounts,
        m=sample.mean,
        left_out=balances.left_out,
        observed=_observed(balances, sample, counts, options),
        groups=[
            Group(
                fraction=mixture.fractions[g],
                threshold=visible[g],
                theta=np.exp(mixture.log_theta[g]),
                cost_ratio=Bounds(low=lows[g] or None, high=highs[g]),
            )
            for g in range(len(thresholds))
        ],
        fit=diagnosis.fit,
        game=game,
        thresholds=thresholds,
        crash_point=_crash_range(game, diagnosis, headroom, advice),
        **said(warnings, caveats.assumptions(options, mixture)),
    )


def _crash_range(
    game: Game | None, diagnosis: Diagnosis, headroom: Headroom | None, advice: Advice
) -> CrashRange:
    """Without evidence, it says only that the economy holds today's money."""
    low, high = game.m if game else None, None
    if headroom and diagnosis.fit.verdict != "inconclusive":
        low, high = headroom.low, headroom.high if headroom.high < math.inf else None
    doubts = (
        [*diagnosis.doubts, Say.at_the_edge()] if advice.action == "withdraw" else diagnosis.doubts
    )
    return CrashRange(
        low=low, high=high, warning=" ".join(messages_of(doubts)) or None, notices=doubts
    )


def _check_size(balances: Balances, sample: Sample) -> None:
    if (accounts := sample.accounts) < 2:
        mend, field = Say.send_more_accounts(), tuple[str, ...]()
        if balances.is_cut_off:
            mend, field = Say.raise_max_balance(), ("max_balance",)
        elif balances.left_out.accounts:
            mend, field = Say.lower_min_balance(), ("min_balance",)
        raise InvalidInputError(Say.too_few_accounts(accounts=accounts, mend=mend), field)
    if not 0 < (m := sample.mean) <= MOST_MONEY:
        raise InvalidInputError(Say.price_out_of_scale(services=m), ("price",))


def _best_fit(sample: Sample) -> tuple[Mixture, Fit]:
    """Unequal θ must explain the data. Otherwise they have only soaked up some of the misfit."""
    shared, best = best_mixtures(sample)
    fit = judge(best, sample)
    return (shared, judge(shared, sample)) if fit.verdict == "poor" else (best, fit)


def _observed(
    balances: Balances, sample: Sample, counts: Ints, options: CalibrationOptions
) -> Observed:
    shares, by_wealth = shares_by_level(sample), None
    if balances.levels[-1] < MOST_LEVELS_SHOWN:
        table = np.zeros((len(counts), len(shares)), np.int64)
        table[:, balances.levels] = counts
        by_wealth = table.tolist()
    unable = 0 if options.credit_limit == "none" else shares[0]
    return Observed(unable_to_pay=unable, distribution=shares.tolist(), counts=by_wealth)
