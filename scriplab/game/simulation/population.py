"""A game's shares and money supply as whole agents and whole dollars."""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.game.simulation.notices import Say
from scriplab.game.spec import Game


class Population(NamedTuple):
    """A coalition plays as one wallet. Everyone else has a wallet of their own."""

    wallets: Ints  # per type
    members: Ints  # per type: the agents behind one wallet
    money: int

    @property
    def agents(self) -> Ints:
        return self.wallets * self.members

    @property
    def size(self) -> int:
        return int(self.agents.sum())


def round_to_total(ideal: Floats, total: int) -> Ints:
    """Round numbers that sum to `total` so that they still do. The largest remainders go up."""
    whole = np.floor(ideal).astype(np.int64)
    by_remainder = np.argsort(whole - ideal, kind="stable")
    whole[by_remainder[: total - whole.sum()]] += 1
    return whole


def population_of(game: Game) -> Population:
    members = np.array([kind.coalition_size for kind in game.types])
    agents = round_to_total(np.array(game.fractions) * game.size, game.size)
    wallets = (2 * agents + members) // (2 * members)
    if wallets.min() == 0:
        enough = math.ceil(max(members / game.fractions))
        raise InvalidInputError(
            Say.type_without_agents(
                agents=game.size, type=game.names[wallets.argmin()], enough=enough
            ),
            ("game", game.size_field),
        )
    money = math.floor(game.m * int(wallets @ members) + 0.5)
    if money == 0:
        raise InvalidInputError(Say.no_whole_dollar(money=game.m * game.size), ("game", "m"))
    return Population(wallets, members, money)


def rounding_warnings(game: Game, population: Population) -> list[Notice]:
    """A warning if rounding moved a share or the money supply by more than 0.1%."""
    asked = np.array([*game.fractions, game.m]) * game.size
    if np.allclose([*population.agents, population.money], asked, rtol=1e-3, atol=0):
        return []
    return [Say.population_rounded()]
