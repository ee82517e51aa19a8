"""How far a fit can be trusted, and why not further."""

import math
from typing import NamedTuple

from scriplab.core.notice import Notice
from scriplab.game.calibration import symptoms
from scriplab.game.calibration.ceiling import visible_ceilings
from scriplab.game.calibration.judgement import ENOUGH_ACCOUNTS
from scriplab.game.calibration.mixture import Mixture, Sample
from scriplab.game.calibration.models import CalibrationOptions, Fit
from scriplab.game.calibration.notices import Say

# A steeper group is all at one level, which shows nothing of how it trades.
_STEEPEST = math.log(10)
_LEVELS_PER_PARAMETER = 2


class Diagnosis(NamedTuple):
    fit: Fit  # `good` or `fair` only with a visible ceiling
    ceilings: list[int]  # empty if the balances give no ground for a crash point
    shows_nothing: bool  # not even who is short of money
    is_regular: bool  # nothing suggests grants, issuers or missing accounts
    doubts: list[Notice]  # the likeliest cause first; empty only if the fit is good

    def voided_by(self, cause: Notice) -> "Diagnosis":
        return Diagnosis(_unproven(self.fit), [], True, False, [cause])

    def without_a_game(self) -> "Diagnosis":
        doubt = Say.all_at_threshold()
        return Diagnosis(_unproven(self.fit), [], True, False, [doubt, *self.doubts])


def diagnose(
    mixture: Mixture, fit: Fit, sample: Sample, options: CalibrationOptions, left_out: int
) -> Diagnosis:
    ceilings = []
    if fit.verdict != "poor" and mixture.log_theta.max() < _STEEPEST:
        # Where max_balance cuts the file short, the last drop is of the caller's own making.
        ceilings = visible_ceilings(mixture, sample, _highest_ceiling(options))
    is_clear = bool(ceilings) and fit.verdict == "good"
    wrong_unit = symptoms.issuers_as_overdraft(sample, options) or (
        None if is_clear else symptoms.price_too_small(sample, options)
    )
    if cause := wrong_unit or symptoms.too_many_left_out(sample, left_out):
        return Diagnosis(_unproven(fit), [], True, False, [cause])
    found = (symptoms.heap(sample, options), symptoms.concentration(sample, options))
    doubts = [*filter(None, found)]
    is_regular = not doubts and fit.verdict != "poor"
    if doubts:
        ceilings = []
    elif ceilings and len(sample.levels) < _LEVELS_PER_PARAMETER * mixture.parameters:
        fit, doubts = _unproven(fit), [Say.too_few_levels()]
    if not ceilings:
        fit = _unproven(fit)
    if fit.verdict == "poor" or not (doubts or is_clear):
        doubts.append(_about_the_fit(fit, sample.accounts, ceilings))
    return Diagnosis(fit, ceilings, False, is_regular, doubts)


def _unproven(fit: Fit) -> Fit:
    return fit if fit.verdict == "poor" else fit.model_copy(update={"verdict": "inconclusive"})


def _highest_ceiling(options: CalibrationOptions) -> float:
    if options.max_balance is None:
        return math.inf
    return 0.8 * (options.max_balance + options.overdraft) / options.price - 1


def _about_the_fit(fit: Fit, accounts: int, ceilings: list[int]) -> Notice:
    if fit.verdict == "poor":
        return Say.poor_fit(levels=fit.worst_levels)
    if fit.verdict == "fair":
        return Say.fair_fit(levels=fit.worst_levels)
    if accounts < ENOUGH_ACCOUNTS or ceilings:
        return Say.sample_too_small(accounts=accounts)
    return Say.no_visible_ceiling()
