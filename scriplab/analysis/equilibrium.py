"""The greatest equilibrium: the limit of best replies that start from unbounded thresholds.

Lower thresholds make earning easier, which lowers the best replies. So the replies only fall, and
by Tarski's theorem they stop at the greatest fixed point. If that is all zeros, it is a crash.
"""

import math

import numpy as np
from pydantic import Field

from scriplab.analysis.best_reply import fill_best_replies
from scriplab.analysis.parameters import Parameters, parameters_of, threshold_list
from scriplab.analysis.state import State
from scriplab.analysis.steady_state import state_fields
from scriplab.analysis.theta import Outcome, fill_log_theta, is_active
from scriplab.compiled import Floats, compiled
from scriplab.game import Game
from scriplab.limits import DEFAULT_LIMITS, Limits

_USUAL_REPLIES = 32
_MAX_REPLIES = 20_000


class Equilibrium(State):
    """The state at the greatest thresholds that no agent gains by changing."""

    path: list[list[int | None]] = Field(
        description="The successive best replies, in dollars per type. The first answers unbounded "
        "thresholds, and the last is `thresholds`."
    )


def equilibrium(game: Game, *, limits: Limits = DEFAULT_LIMITS) -> Equilibrium:
    """The greatest equilibrium. A crash is an answer, with `status == "crashed"`."""
    limits.check_game(game)
    types = parameters_of(game)
    thresholds, log_theta = np.empty((2, len(game.types)))
    path = np.empty((_USUAL_REPLIES, len(game.types)))
    outcome, steps = _descend(types, game.m, thresholds, log_theta, path)
    active = is_active(outcome)
    if steps > len(path):
        path = np.empty((steps, len(game.types)))
        _descend(types, game.m, thresholds, log_theta, path)
    return Equilibrium(
        path=[threshold_list(replies) for replies in path[:steps]],
        **state_fields(game, types, thresholds, log_theta if active else None, limits),
    )


@compiled
def _descend(
    types: Parameters, m: float, thresholds: Floats, log_theta: Floats, path: Floats
) -> tuple[Outcome, int]:
    """Fill in the equilibrium and as much of the path as fits. Also return the path's length."""
    replies = np.empty(len(thresholds))
    thresholds.fill(math.inf)
    for step in range(_MAX_REPLIES):
        outcome = fill_log_theta(types, m, thresholds, log_theta)
        if outcome == Outcome.UNCONVERGED:
            return outcome, step
        if outcome == Outcome.CRASHED:
            replies.fill(0)
        else:
            fill_best_replies(types, log_theta, replies)
        settled = True
        for t in range(len(thresholds)):
            if replies[t] < thresholds[t]:
                thresholds[t] = replies[t]
                settled = False
            if step < len(path):
                path[step, t] = thresholds[t]
        if settled:
            return outcome, step
    return Outcome.UNCONVERGED, _MAX_REPLIES
