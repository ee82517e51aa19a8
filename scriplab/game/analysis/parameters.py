"""A game as the arrays that the solvers take. This is where the behaviours enter the theory."""

import math
import operator
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, compiled, nested
from scriplab.core.errors import LimitError
from scriplab.game.notices import Say
from scriplab.game.spec import MAX_THRESHOLD, AgentType, Economy

# A game's *table* has a row for each of these and a column for each type.
TYPE_FIELDS = (
    *("fraction", "alpha", "gamma", "delta", "beta", "rho", "chi"),
    *("sybils", "coalition_size", "fixed_threshold"),
)
GAME_FIELDS = ("m", "agents", "free_service")
FIELDS = TYPE_FIELDS + GAME_FIELDS
FRACTION, ALPHA, GAMMA, DELTA, BETA, RHO, CHI, SYBILS, COALITION, FIXED, M, AGENTS, FREE = range(13)
STRATEGIC = -1.0


class Parameters(NamedTuple):
    """One entry per type."""

    fraction: Floats
    wallets: Floats  # per agent of the whole game: the weight of a row in the money supply
    log_omega: Floats  # ω = βχ/ρ
    p_d: Floats
    impatience: Floats  # a = r / ((1 − r) p_d): the discount over the wait for one request
    margin: Floats  # γ/α − 1
    fixed: Floats  # the threshold, or `STRATEGIC`
    paid_requests: Floats  # the share of all requests that this type makes and must pay for
    paid_utility: Floats  # what paid service would be worth to an agent who was never broke
    free_utility: Floats


_as_given = operator.attrgetter(*FIELDS[ALPHA:FIXED])
_PARAMETERS = len(Parameters._fields)


def table_of(game: Economy) -> Floats:
    shared = (game.m or math.nan, game.size, game.free_service)
    columns = [
        (fraction, *_as_given(kind), _fixed(kind), *shared)
        for fraction, kind in zip(game.fractions, game.types, strict=True)
    ]
    return np.array(columns, dtype=np.float64).T.copy()


def _fixed(kind: AgentType) -> float:
    if kind.hoarder:
        return math.inf
    return STRATEGIC if kind.fixed_threshold is None else kind.fixed_threshold


@nested
def derive(table: Floats) -> Parameters:
    rows = np.empty((_PARAMETERS, table.shape[1]))
    _fill(table, rows)
    return _in_rows(rows)


@nested
def _in_rows(rows: Floats) -> Parameters:
    return Parameters(
        rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7], rows[8], rows[9]
    )


@compiled
def impatience(delta: float, agents: float, p_d: float) -> float:
    """a: what waiting for the next purchase loses, over what is left."""
    discount = (1 - delta) / agents
    return discount / ((1 - discount) * p_d)


@compiled
def _fill(table: Floats, rows: Floats) -> None:
    count, types = table.shape[1], _in_rows(rows)
    mean_rho = 0.0
    for t in range(count):
        mean_rho += table[FRACTION, t] * table[RHO, t]
    for t in range(count):
        given = table[:, t]
        rho, paid = given[RHO] / mean_rho, 1 - given[FREE]
        types.fraction[t] = given[FRACTION]
        # A coalition's wallet asks and is chosen c times as often, so its ω is unchanged.
        types.wallets[t] = given[FRACTION] / given[COALITION]
        types.log_omega[t] = math.log(given[BETA] * given[CHI] * (1 + given[SYBILS]) / rho)
        types.p_d[t] = rho * paid * given[COALITION] / given[AGENTS]
        types.impatience[t] = impatience(given[DELTA], given[AGENTS], types.p_d[t])
        types.margin[t] = (given[GAMMA] - given[ALPHA]) / given[ALPHA]
        # A sweep may empty a type, which must then hold no money even if it hoards.
        types.fixed[t] = given[FIXED] if given[FRACTION] > 0 else 0
        types.paid_requests[t] = given[FRACTION] * rho * paid
        # At rest an agent serves as often as they pay, so each purchase nets γ − α.
        types.paid_utility[t] = rho * paid * (given[GAMMA] - given[ALPHA])
        types.free_utility[t] = rho * given[FREE] * given[GAMMA]


def parameters_from(table: Floats) -> Parameters:
    """`derive`, for Python."""
    rows = np.empty((_PARAMETERS, table.shape[1]))
    _fill(table, rows)
    return Parameters(*rows)


def parameters_of(game: Economy) -> Parameters:
    return parameters_from(table_of(game))


def threshold_array(thresholds: Sequence[int | None]) -> Floats:
    """Thresholds as floats, so that an unbounded one is infinity."""
    return np.array([math.inf if k is None else k for k in thresholds], dtype=np.float64)


def threshold_list(thresholds: Iterable[float]) -> list[int | None]:
    """The inverse of `threshold_array`, for thresholds that a solver found."""
    values: list[int | None] = []
    for k in thresholds:
        if MAX_THRESHOLD < k < math.inf:
            raise LimitError(
                Say.reply_too_large(most=MAX_THRESHOLD), ("game", "types", len(values))
            )
        values.append(None if k == math.inf else int(k))
    return values
