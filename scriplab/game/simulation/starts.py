"""The counts, by type and wealth, from which a replication starts."""

import math
from collections.abc import Sequence
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.game.analysis import geometric
from scriplab.game.analysis.parameters import parameters_of
from scriplab.game.analysis.theta import solve_log_theta
from scriplab.game.simulation.notices import Say
from scriplab.game.simulation.population import Population, round_to_total
from scriplab.game.simulation.request import SimulationRequest
from scriplab.game.spec import Game


def stack(rows: Sequence[ArrayLike]) -> Floats:
    """Rows of unequal length as one table, padded with zeros."""
    table = np.zeros((len(rows), max(np.size(row) for row in rows)))
    for padded, row in zip(table, rows, strict=True):
        padded[: np.size(row)] = row
    return table


def checked_levels(request: SimulationRequest, population: Population, thresholds: Floats) -> int:
    """How many wealth levels the start spans, if it is possible. Nothing large is allocated."""
    game, start = request.game, request.start
    if not isinstance(start, str):
        _check_counts(game, population, start)
        return max(len(row) for row in start)
    richest = population.money / population.size * int(population.members.max())
    if start == "random":
        return _poisson_levels(richest).stop
    if start == "equal":
        return int(richest) + 2
    capacity = population.wallets @ thresholds
    if population.money >= capacity:
        _refuse(Say.start_has_crashed(start=start, money=population.money, capacity=capacity))
    if start == "steady_state":
        rows = _rows_at_rest(game, population, thresholds)
        return max(geometric.row_length(*row) for row in rows)
    if capacity == math.inf:
        _refuse(Say.start_needs_thresholds())
    return int(thresholds.max()) + 1


def starting_counts(
    request: SimulationRequest,
    population: Population,
    thresholds: Floats,
    generator: np.random.Generator,
) -> Ints:
    match request.start:
        case "random":
            return _random(population, generator)
        case "equal":
            return _equal(population)
        case "extreme":
            return _extreme(population, thresholds.astype(np.int64).tolist())
        case "steady_state":
            return _at_rest(request.game, population, thresholds)
        case counts:
            return stack(counts).astype(np.int64) // population.members[:, np.newaxis]


def _refuse(notice: Notice, *within: int) -> NoReturn:
    raise InvalidInputError(notice, ("start", *within))


def _check_counts(game: Game, population: Population, rows: Sequence[Sequence[int]]) -> None:
    if len(rows) != len(game.types):
        _refuse(Say.wrong_start_rows(rows=len(rows), types=len(game.types)))
    for t, (row, agents) in enumerate(zip(rows, population.agents, strict=True)):
        if sum(row) != agents:
            _refuse(Say.wrong_start_agents(counted=sum(row), agents=agents), t)
        if any(count % game.types[t].coalition_size for count in row):
            _refuse(Say.start_splits_a_coalition(), t)
    money = sum(
        wealth * count // kind.coalition_size
        for kind, row in zip(game.types, rows, strict=True)
        for wealth, count in enumerate(row)
    )
    if money != population.money:
        other_mend = Say.or_set_money(m=money / population.size) if money else None
        _refuse(Say.wrong_start_money(counted=money, money=population.money, other_mend=other_mend))


def _random(population: Population, generator: np.random.Generator) -> Ints:
    """Give each dollar to a random agent, in time and memory that do not grow with the agents.

    Independent Poisson gifts that happen to total S are distributed exactly like S dollars thrown
    at random. A draw that spends too much is discarded, and one that fits leaves about the square
    root of the money for the next.
    """
    counts, left = population.wallets[:, np.newaxis], population.money
    while left:
        moves = [
            _gifts(counts, population.members == size, size * left / population.size, generator)
            for size in np.unique(population.members).tolist()
        ]
        types, wealths, gifts, wallets = map(np.concatenate, zip(*moves, strict=True))
        if (spent := int(gifts @ wallets)) <= left:
            left -= spent
            counts = np.zeros((len(counts), (wealths + gifts).max() + 1), np.int64)
            np.add.at(counts, (types, wealths + gifts), wallets)
    return counts


def _gifts(
    counts: Ints, chosen_types: NDArray[np.bool_], mean: float, generator: np.random.Generator
) -> tuple[Ints, Ints, Ints, Ints]:
    """Draw a gift for each wallet of these types. The columns: type, wealth, gift, and wallets."""
    gifts, chances = _poisson(mean)
    types, wealths = np.nonzero(counts * chosen_types[:, np.newaxis])
    receivers = generator.multinomial(counts[types, wealths], chances)
    cell, gift = np.nonzero(receivers)
    return types[cell], wealths[cell], gifts[gift], receivers[cell, gift]


def _poisson_levels(mean: float) -> range:
    """The values that hold all but 1e-20 of a Poisson distribution."""
    reach = 10 * math.sqrt(mean) + 15
    return range(max(0, int(mean - reach)), int(mean + reach) + 1)


def _poisson(mean: float) -> tuple[Ints, Floats]:
    """Values and their chances, the likeliest last: NumPy gives that one the rounding error."""
    values = np.array(_poisson_levels(mean))
    log_chances = np.concatenate(([0], np.cumsum(np.log(mean / values[1:]))))
    chances = np.exp(log_chances - log_chances.max())
    order = np.argsort(chances, kind="stable")
    return values[order], chances[order] / chances.sum()


def _equal(population: Population) -> Ints:
    wallets, types = population.wallets, np.arange(len(population.wallets))
    shares = [
        divmod(size * population.money, population.size) for size in population.members.tolist()
    ]
    each, remainders = np.array(shares).T
    richer = round_to_total(
        remainders / population.size * wallets, population.money - wallets @ each
    )
    counts = np.zeros((len(wallets), each.max() + 2), np.int64)
    counts[types, each], counts[types, each + 1] = wallets - richer, richer
    return counts


def _extreme(population: Population, thresholds: list[int]) -> Ints:
    """Fill the same share of each type. At most one agent is left between 0 and the threshold."""
    types = list(zip(population.wallets.tolist(), thresholds, strict=True))
    capacity = sum(wallets * k for wallets, k in types)
    full = [wallets * population.money // capacity for wallets, _ in types]
    left = population.money - sum(count * k for count, k in zip(full, thresholds, strict=True))
    counts = np.zeros((len(types), max(thresholds) + 1), np.int64)
    for t, (wallets, k) in enumerate(types):
        extra = min(left, k)
        left -= extra
        counts[t, k] += full[t]
        counts[t, extra] += 1
        counts[t, 0] += wallets - full[t] - 1
    return counts


def _rows_at_rest(
    game: Game, population: Population, thresholds: Floats
) -> list[tuple[float, float, float]]:
    """Each type's wallets per agent, log θ and threshold, for the rounded population."""
    types = parameters_of(game)._replace(wallets=population.wallets / population.size)
    log_theta = solve_log_theta(types, population.money / population.size, thresholds)
    if log_theta is None:
        _refuse(Say.start_barely_holds())
    return list(zip(types.wallets.tolist(), log_theta.tolist(), thresholds.tolist(), strict=True))


def _at_rest(game: Game, population: Population, thresholds: Floats) -> Ints:
    """Round the numbers of wallets with at least 1, 2, … dollars, which sum to the money."""
    shares = stack([geometric.row(*row) for row in _rows_at_rest(game, population, thresholds)])
    wallets = population.wallets[:, np.newaxis]
    ideal = np.minimum(population.size * np.cumsum(shares[:, :0:-1], axis=1)[:, ::-1], wallets)
    at_least = round_to_total(ideal.ravel(), population.money).reshape(ideal.shape)
    return -np.diff(at_least, axis=1, prepend=wallets, append=0)
