"""The best reply: the threshold that one agent should use, given what all the others do.

The κ-th dollar costs α now and buys γ when the agent would otherwise run dry. The expected
discount until then is 1/ψ_κ, so the best threshold is the largest κ with ψ_κ ≤ γ/α, where

    ψ_0 = 1,   ψ_1 = 1 + a,   ψ_{j+1} = (1 + a + θ) ψ_j − θ ψ_{j−1}.

The roots of that recurrence are 1 + u and 1 − v, with u − v = a + θ − 1 and uv = a, so

    ψ_κ = A (1 + u)^κ + B (1 − v)^κ,   A = (a + v)/(u + v),   B = 1 − A.

The second term lies between 0 and B, which brackets κ. Bisection does the rest.
"""

import math
from collections.abc import Sequence

import numpy as np
from pydantic import Field

from scriplab.analysis.parameters import (
    Parameters,
    parameters_of,
    threshold_array,
    threshold_list,
)
from scriplab.analysis.steady_state import rates
from scriplab.analysis.theta import solve_log_theta
from scriplab.compiled import Floats, compiled, inlined
from scriplab.game import MAX_THRESHOLD, Game, checked_thresholds
from scriplab.limits import DEFAULT_LIMITS, Limits
from scriplab.schema import Result


class BestReply(Result):
    """What one agent of each type should do while all others keep their thresholds."""

    thresholds: list[int | None] = Field(
        description="Per type: the best threshold, in dollars. It is 0 in a crashed economy."
    )
    is_equilibrium: bool = Field(description="Whether the given thresholds are their own reply.")
    p_u: list[float] | None = Field(
        description="Per type: the probability per round of earning a dollar that was replied to. "
        "Null in a crashed economy."
    )
    p_d: list[float] | None = Field(
        description="Per type: the probability per round of spending a dollar that was replied to. "
        "Null in a crashed economy."
    )


def best_reply(
    game: Game, thresholds: Sequence[int | None], *, limits: Limits = DEFAULT_LIMITS
) -> BestReply:
    """Each type's best threshold in the steady state of `thresholds`."""
    limits.check_game(game)
    given = checked_thresholds(game, thresholds)
    types = parameters_of(game)
    log_theta = solve_log_theta(types, game.m, threshold_array(given))
    replies = np.zeros(len(given))
    p_u = p_d = None
    if log_theta is not None:
        fill_best_replies(types, log_theta, replies)
        p_u, p_d = rates(game, types, log_theta)
    best = threshold_list(replies)
    return BestReply(thresholds=best, is_equilibrium=best == given, p_u=p_u, p_d=p_d)


@compiled
def fill_best_replies(types: Parameters, log_theta: Floats, replies: Floats) -> None:
    for t in range(len(replies)):
        replies[t] = _best_threshold(log_theta[t], types.impatience[t], types.margin[t])


@inlined
def _root_gaps(log_theta: float, a: float) -> tuple[float, float]:
    """u and v. The smaller comes from their product, since their difference would cancel."""
    difference = a + math.expm1(log_theta)
    larger = (abs(difference) + math.sqrt(difference * difference + 4 * a)) / 2
    return (larger, a / larger) if difference > 0 else (a / larger, larger)


@inlined
def _best_threshold(log_theta: float, a: float, margin: float) -> int:
    """The largest κ with ψ_κ − 1 ≤ `margin`."""
    if a > margin:
        return 0
    u, v = _root_gaps(log_theta, a)
    log_rise = math.log1p(u)
    log_fall = math.log1p(-v) if v < 0.5 else log_theta - log_rise
    rising = (a + v) / (u + v)
    falling = u * math.exp(log_fall) / (u + v)

    too_large = 2.0 * MAX_THRESHOLD  # keeps the bounds within an integer
    good = max(1, int(min(math.log1p(margin / rising) / log_rise, too_large)) - 1)
    bad = int(min(math.log1p((margin + falling) / rising) / log_rise, too_large)) + 2
    while bad - good > 1:
        kappa = (good + bad) // 2
        if rising * math.expm1(kappa * log_rise) + falling * math.expm1(kappa * log_fall) <= margin:
            good = kappa
        else:
            bad = kappa
    return good
