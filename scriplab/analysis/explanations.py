"""The warnings that go with a state: why it crashed, or where the theory is doubtful."""

import numpy as np

from scriplab.analysis.parameters import Parameters
from scriplab.compiled import Floats
from scriplab.game import Game

_ENOUGH_VOLUNTEERS = 10


def why_crashed(game: Game, types: Parameters, thresholds: Floats) -> str:
    capacity = float(types.fraction @ thresholds)
    if capacity > 0:
        return (
            f"The economy has crashed: m is {game.m:g}, but these thresholds hold only "
            f"{capacity:g} dollars per agent, so everyone fills up and nobody volunteers. "
            f"Lower m below {capacity:g}, or raise the thresholds."
        )
    if np.all(types.impatience > types.margin):
        return (
            "The economy has crashed, and would at any m: for every type even the first dollar "
            "costs more to earn than it is worth by the time it is spent. Lower alpha, or raise "
            "gamma or delta."
        )
    return (
        "The economy has crashed: every threshold is 0, so nobody volunteers. Best replies end "
        f"there when money is too plentiful to be worth working for. Lower m from {game.m:g}, or "
        "raise the price of a service, which comes to the same."
    )


def doubts(game: Game, types: Parameters, willing: Floats) -> list[str]:
    """Reasons why this finite game may differ from the large one that the theory describes."""
    warnings = []
    headcount = game.size * types.fraction
    beta, chi = np.array([(kind.beta, kind.chi) for kind in game.types]).T
    volunteers = headcount * willing * beta
    dominant = (willing > 0) & (chi * _ENOUGH_VOLUNTEERS > chi @ volunteers)
    if volunteers.sum() < _ENOUGH_VOLUNTEERS:
        warnings.append(
            f"A request finds only {volunteers.sum():.3g} volunteers on average, and the theory "
            "assumes many. Check these numbers with a simulation."
        )
    elif dominant.any():
        warnings.append(
            f"A single volunteer of {_listed(game, dominant.tolist())} outweighs a tenth of all "
            "volunteers, because of its chi, and the theory assumes that none stands out. Check "
            "these numbers with a simulation."
        )
    if headcount.min() < 1 - 1e-9:
        warnings.append(
            f"There is less than one agent of {_listed(game, (headcount < 1 - 1e-9).tolist())}. "
            "Raise agents or the fraction."
        )
    return warnings


def _listed(game: Game, chosen: list[bool]) -> str:
    names = [repr(name) for name, is_chosen in zip(game.names, chosen, strict=True) if is_chosen]
    return ("type " if len(names) == 1 else "types ") + ", ".join(names)
