"""What a calibration assumed, and how its game departs from the balances."""

from scriplab.core.advice import Advice
from scriplab.core.notice import Notice, messages_of
from scriplab.game.analysis.crash_point import peak_of
from scriplab.game.analysis.equilibrium import settle
from scriplab.game.analysis.parameters import parameters_of, threshold_list
from scriplab.game.calibration.headroom import Headroom
from scriplab.game.calibration.mixture import Mixture
from scriplab.game.calibration.models import CalibrationOptions
from scriplab.game.calibration.notices import Say
from scriplab.game.spec import Evidence, Game


def assumptions(options: CalibrationOptions, mixture: Mixture) -> list[Notice]:
    return [
        Say.economy_at_rest(),
        Say.file_is_whole(),
        Say.patience_assumed(delta=options.delta),
        Say.request_rates_alike(),
        Say.groups_earn_alike() if mixture.shares_theta else Say.groups_differ_in_chi(),
        Say.price_assumed(price=options.price),
    ]


def about_the_game(
    game: Game, visible: list[int | None], thresholds: list[int | None]
) -> list[Notice]:
    warnings = []
    groups = zip(game.types, visible, thresholds, strict=True)
    for number, (kind, seen, used) in enumerate(groups, 1):
        if seen is None and used is None:
            warnings.append(Say.group_called_hoarders(group=number))
        elif seen is None:
            warnings.append(Say.group_without_threshold(group=number, threshold=used))
        elif kind.fixed_threshold is not None:
            warnings.append(Say.threshold_not_rational(group=number))
    greatest = threshold_list(settle(parameters_of(game), game.m).thresholds)
    if greatest != thresholds:
        warnings.append(Say.not_the_greatest_equilibrium(thresholds=greatest))
    return warnings


def evidence_for(
    game: Game, advice: Advice, headroom: Headroom | None, doubts: list[Notice], price: float
) -> Evidence:
    """What the other routes must know, so that they promise no more than the balances do."""
    safe_m = crashes_by = None
    if advice.amount is not None and (advice.action == "withdraw" or not doubts):
        safe_m = game.m + advice.amount / price * (-1 if advice.action == "withdraw" else 1)
    types = parameters_of(game)
    if headroom and headroom.high < peak_of(types).m:
        crashes_by = headroom.high
        doubts = [*doubts, Say.lower_equilibrium(crashes_by=crashes_by)]
    return Evidence(safe_m=safe_m, crashes_by=crashes_by, doubts=tuple(messages_of(doubts)))
