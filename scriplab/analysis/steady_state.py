"""The steady state: where money ends up when each type keeps to a given threshold.

Type t's wealth is geometric with ratio θ_t = λ ω_t, cut off at its threshold. Of all
distributions with the right type shares and mean wealth, this d* has the least entropy relative
to q(t, i) ∝ ω_t^i, and a large economy stays close to it.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from scriplab.analysis import explanations, geometric
from scriplab.analysis.parameters import (
    Parameters,
    parameters_of,
    threshold_array,
    threshold_list,
)
from scriplab.analysis.state import State
from scriplab.analysis.theta import solve_log_theta
from scriplab.compiled import Floats
from scriplab.game import Game, checked_thresholds
from scriplab.limits import DEFAULT_LIMITS, Limits


def steady_state(
    game: Game, thresholds: Sequence[int | None], *, limits: Limits = DEFAULT_LIMITS
) -> State:
    """The long-run state when type t volunteers below `thresholds[t]` dollars (None: always)."""
    limits.check_game(game)
    types = parameters_of(game)
    k = threshold_array(checked_thresholds(game, thresholds))
    return State(**state_fields(game, types, k, solve_log_theta(types, game.m, k), limits))


def rates(game: Game, types: Parameters, log_theta: Floats) -> tuple[list[float], list[float]]:
    """p_u and p_d for each type."""
    p_d = types.rho / game.size
    return (np.exp(log_theta) * p_d).tolist(), p_d.tolist()


def state_fields(
    game: Game, types: Parameters, thresholds: Floats, log_theta: Floats | None, limits: Limits
) -> dict[str, Any]:
    """The fields of the `State` that a solver found. `log_theta` is None if it crashed."""
    given = {"types": game.names, "thresholds": threshold_list(thresholds)}
    if log_theta is None:
        return given | {
            **dict.fromkeys(("lambda", "theta", "d_star", "p_u", "p_d", "mean_wealth")),
            "status": "crashed",
            "utility": [0.0] * len(thresholds),
            "service_rate": 0.0,
            "welfare": 0.0,
            "warnings": [explanations.why_crashed(game, types, thresholds)],
        }

    mean_wealth, solvent, willing = geometric.row_statistics(log_theta, thresholds)
    purchases = types.rho * solvent
    # At rest an agent serves as often as he is served, so each purchase nets γ − α.
    utility = purchases * [kind.gamma - kind.alpha for kind in game.types]
    p_u, p_d = rates(game, types, log_theta)
    d_star, omission = _d_star(types, thresholds, log_theta, limits)
    return given | {
        "status": "active",
        "lambda": math.exp(log_theta[0] - types.log_omega[0]),
        "theta": np.exp(log_theta).tolist(),
        "d_star": d_star,
        "p_u": p_u,
        "p_d": p_d,
        "mean_wealth": mean_wealth.tolist(),
        "utility": utility.tolist(),
        "service_rate": min(1.0, float(types.fraction @ purchases)),
        "welfare": float(types.fraction @ utility),
        "warnings": explanations.doubts(game, types, willing) + omission,
    }


def _d_star(
    types: Parameters, thresholds: Floats, log_theta: Floats, limits: Limits
) -> tuple[list[list[float]] | None, list[str]]:
    rows = list(zip(types.fraction.tolist(), log_theta.tolist(), thresholds.tolist(), strict=True))
    entries = sum(geometric.row_length(*row) for row in rows)
    if entries > limits.max_d_star_entries:
        return None, [
            f"d_star is left out: it has {entries:,} entries, past the limit max_d_star_entries of "
            f"{limits.max_d_star_entries:,}. Its row t is proportional to theta[t] to the power i."
        ]
    return [geometric.row(*row).tolist() for row in rows], []
