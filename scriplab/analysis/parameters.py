"""A game's types and thresholds as the arrays that the solvers take."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scriplab.compiled import Floats
from scriplab.errors import LimitError
from scriplab.game import MAX_THRESHOLD, Game


class Parameters(NamedTuple):
    """One entry per type."""

    fraction: Floats
    rho: Floats  # rescaled so that the average agent's is 1
    log_omega: Floats  # ω = βχ/ρ
    impatience: Floats  # a = r / ((1 − r) p_d): the discount over the wait for one request
    margin: Floats  # γ/α − 1


def parameters_of(game: Game) -> Parameters:
    fraction = np.array(game.fractions)
    alpha, gamma, delta, beta, rho, chi = np.array(
        [(kind.alpha, kind.gamma, kind.delta, kind.beta, kind.rho, kind.chi) for kind in game.types]
    ).T
    rho = rho / math.fsum(fraction * rho)
    return Parameters(
        fraction=fraction,
        rho=rho,
        log_omega=np.log(beta * chi / rho),
        impatience=(1 - delta) / ((1 - (1 - delta) / game.size) * rho),
        margin=(gamma - alpha) / alpha,
    )


def threshold_array(thresholds: Sequence[int | None]) -> Floats:
    """Thresholds as floats, so that an unbounded one is infinity."""
    return np.array([math.inf if k is None else k for k in thresholds], dtype=np.float64)


def threshold_list(thresholds: Floats) -> list[int | None]:
    """The inverse of `threshold_array`, for thresholds that a solver found."""
    values = [None if k == math.inf else int(k) for k in thresholds.tolist()]
    for index, k in enumerate(values):
        if k is not None and k > MAX_THRESHOLD:
            raise LimitError(
                f"This type's best reply is past the largest threshold, {MAX_THRESHOLD:,}. "
                "Lower its delta or its rho.",
                ("game", "types", index),
            )
    return values
