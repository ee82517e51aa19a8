"""The counts, by type and wealth, from which a replication starts."""

import math
from collections.abc import Sequence
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from scriplab.analysis import geometric
from scriplab.analysis.parameters import parameters_of
from scriplab.analysis.theta import solve_log_theta
from scriplab.compiled import Floats, Ints
from scriplab.errors import InvalidInputError
from scriplab.game import Game
from scriplab.simulation.population import Population, round_to_total
from scriplab.simulation.request import SimulationRequest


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
    if start == "random":
        return _poisson_levels(population.money / game.size).stop
    if start == "equal":
        return population.money // game.size + 2
    capacity = population.agents @ thresholds
    if population.money >= capacity:
        _refuse(
            f"The start '{start}' needs thresholds that hold more than the {population.money:,} "
            f"dollars, and these hold {capacity:,.0f}, so the economy has crashed. "
            "Lower m, or use the start 'random'."
        )
    if start == "steady_state":
        rows = _rows_at_rest(game, population, thresholds)
        return max(geometric.row_length(*row) for row in rows)
    if capacity == math.inf:
        _refuse(
            "The start 'extreme' fills agents up to their threshold, and one is unbounded. "
            "Give every type a threshold, or use the start 'random'."
        )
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
            return stack(counts).astype(np.int64)


def _refuse(message: str, *within: int) -> NoReturn:
    raise InvalidInputError(message, ("start", *within))


def _check_counts(game: Game, population: Population, rows: Sequence[Sequence[int]]) -> None:
    if len(rows) != len(game.types):
        _refuse(
            f"The number of rows in start is {len(rows)}, but the number of types is "
            f"{len(game.types)}. Give one row of counts per type."
        )
    for t, (row, agents) in enumerate(zip(rows, population.agents, strict=True)):
        if sum(row) != agents:
            _refuse(
                f"This row counts {sum(row):,} agents, but the game has {agents:,} of its type. "
                "Change the counts, or the game's agents and fractions.",
                t,
            )
    money = sum(wealth * count for row in rows for wealth, count in enumerate(row))
    if money != population.money:
        _refuse(
            f"These counts hold {money:,} dollars, but the game has {population.money:,}. "
            f"Change the counts, or set m to {money / game.size!r}."
        )


def _random(population: Population, generator: np.random.Generator) -> Ints:
    """Give each dollar to a random agent, in time and memory that do not grow with the agents.

    Independent Poisson gifts that happen to total S are distributed exactly like S dollars thrown
    at random. A draw that spends too much is discarded, and one that fits leaves about the square
    root of the money for the next.
    """
    counts = population.agents[:, np.newaxis]
    size, left = int(population.agents.sum()), population.money
    while left:
        gifts, chances = _poisson(left / size)
        types, wealths = np.nonzero(counts)
        receivers = generator.multinomial(counts[types, wealths], chances)
        spent = int(receivers.sum(axis=0) @ gifts)
        if spent <= left:
            left -= spent
            cell, gift = np.nonzero(receivers)
            new_wealths = wealths[cell] + gifts[gift]
            counts = np.zeros((len(counts), new_wealths.max() + 1), np.int64)
            np.add.at(counts, (types[cell], new_wealths), receivers[cell, gift])
    return counts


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
    agents = population.agents
    each, spare = divmod(population.money, int(agents.sum()))
    counts = np.zeros((len(agents), each + 2), np.int64)
    counts[:, each + 1] = round_to_total(agents / agents.sum() * spare, spare)
    counts[:, each] = agents - counts[:, each + 1]
    return counts


def _extreme(population: Population, thresholds: list[int]) -> Ints:
    """Fill the same share of each type. At most one agent is left between 0 and the threshold."""
    types = list(zip(population.agents.tolist(), thresholds, strict=True))
    capacity = sum(agents * k for agents, k in types)
    full = [agents * population.money // capacity for agents, _ in types]
    left = population.money - sum(count * k for count, k in zip(full, thresholds, strict=True))
    counts = np.zeros((len(types), max(thresholds) + 1), np.int64)
    for t, (agents, k) in enumerate(types):
        extra = min(left, k)
        left -= extra
        counts[t, k] += full[t]
        counts[t, extra] += 1
        counts[t, 0] += agents - full[t] - 1
    return counts


def _rows_at_rest(
    game: Game, population: Population, thresholds: Floats
) -> list[tuple[float, float, float]]:
    """The fraction, log θ and threshold of each row of d* for the rounded population."""
    types = parameters_of(game)._replace(fraction=population.agents / game.size)
    log_theta = solve_log_theta(types, population.money / game.size, thresholds)
    if log_theta is None:
        _refuse("The thresholds barely hold the money. Lower m, or use the start 'random'.")
    return list(zip(types.fraction.tolist(), log_theta.tolist(), thresholds.tolist(), strict=True))


def _at_rest(game: Game, population: Population, thresholds: Floats) -> Ints:
    """Round the numbers of agents with at least 1, 2, … dollars, which sum to the money."""
    d_star = stack([geometric.row(*row) for row in _rows_at_rest(game, population, thresholds)])
    agents = population.agents[:, np.newaxis]
    ideal = np.minimum(game.size * np.cumsum(d_star[:, :0:-1], axis=1)[:, ::-1], agents)
    at_least = round_to_total(ideal.ravel(), population.money).reshape(ideal.shape)
    return -np.diff(at_least, axis=1, prepend=agents, append=0)
