"""What a calibration assumed, and the reasons to doubt it."""

import math

import numpy as np

from scriplab.analysis.equilibrium import settle
from scriplab.analysis.parameters import parameters_of, threshold_list
from scriplab.calibration.mixture import Mixture, Sample
from scriplab.calibration.models import CalibrationOptions, Fit
from scriplab.game import Game

_FEW = 0.001
_MUCH = 0.1


def assumptions(options: CalibrationOptions, mixture: Mixture) -> list[str]:
    alike = "Every group earns equally easily." if mixture.shares_theta else None
    return [
        "The economy is at rest: no recent grants, shocks or rush of newcomers, and every account "
        "is in use.",
        f"Balances cannot reveal patience. δ is taken to be {options.delta:g} for everyone, and "
        "the costs and the crash range hold only for that δ.",
        "Balances cannot reveal request rates either. ρ is taken to be the same for everyone.",
        alike or "Differences in θ are put down to χ, though β or ρ could equally cause them.",
        f"One service costs {options.price:g}. γ is set to 1, since only α/γ shows in a threshold.",
    ]


def concentration(sample: Sample, options: CalibrationOptions) -> list[str]:
    accounts, money = sample.counts.sum(), sample.counts @ sample.levels
    few = max(1, int(accounts * _FEW))
    richest = np.diff(np.minimum(np.cumsum(sample.counts[::-1]), few), prepend=0)
    held = richest @ sample.levels[::-1] / money
    # Even in a healthy geometric tail, the richest share q holds about q (1 − ln q) of the money.
    usual = few / accounts * (1 - math.log(few / accounts))
    poorest_of_them = sample.levels[::-1][np.flatnonzero(richest)[-1]]
    if held <= max(_MUCH, 3 * usual) or sample.levels[-1] < 10:
        return []
    balance = poorest_of_them * options.price - options.credit_limit
    return [
        f"The richest {few:,} of {accounts:,.0f} accounts, with {balance:,.12g} or more, hold "
        f"{held:.0%} of the money. If they are issuers or reserves, leave them out with "
        "max_balance."
    ]


def doubt(fit: Fit, accounts: int) -> str | None:
    levels = ", ".join(map(str, fit.worst_levels))
    return {
        "good": None,
        "fair": f"The fit is only fair, and worst at wealth {levels}. The crash range is rough.",
        "poor": f"The fit is poor, and worst at wealth {levels}. Do not rely on the crash range or "
        "the game. Grants to newcomers, unused accounts or a wrong price can cause this.",
        "inconclusive": f"{accounts:,} accounts are too few to show thresholds over this range of "
        "wealth, so the groups and the game are guesses, and the crash range says only that the "
        "economy works now. Send some thousands, and check price.",
    }[fit.verdict]


def about_the_game(
    game: Game | None, visible: list[int | None], thresholds: list[int | None]
) -> list[str]:
    if game is None:
        return [
            "Every account is at its group's threshold, so nobody is working and there is no game "
            "to fit. Either the economy has crashed, or trade has not begun."
        ]
    warnings = []
    for kind, seen, used in zip(game.types, visible, thresholds, strict=True):
        if seen is None:
            consequence = (
                "It saves more than any plausible cost explains, so the game calls it a hoarder, "
                "and has no crash point."
                if used is None
                else f"To be cautious, the game has it stop at {used}, the largest wealth seen."
            )
            warnings.append(
                f"{kind.name} shows no threshold, so its cost and the crash point are bounded on "
                f"one side only. {consequence}"
            )
        elif kind.fixed_threshold is not None:
            warnings.append(
                f"No plausible cost makes {kind.name}'s threshold rational at this delta, so the "
                "game fixes it. It may be a built-in cap. If not, raise delta or price."
            )
    greatest = threshold_list(settle(parameters_of(game), game.m).thresholds)
    if greatest != thresholds:
        warnings.append(
            f"The thresholds are an equilibrium of the game, but its greatest one is {greatest}."
        )
    return warnings
