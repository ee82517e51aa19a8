"""Everything that the kernels read and write while they solve one network on one mesh.

Members go through the kernels in *groups*: eight at once, in the lanes of a vector, or one alone.
"""

from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints, inlined
from scriplab.core.lanes import highest, lanes_array, load
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.mesh import Mesh, first_node_from
from scriplab.network.analysis.model import CLIMB, FRACTION, TRAITS, Model, Rules, Trade, in_lanes

# A member's *features* are these, and then the share of requests that can pay each charge.
SERVING, MEAN, OWING, DRIPPING, AFFORDS = range(5)
# The vectors of `System.vectors`, each as long as the mesh.
SERVES, VALUES, LEAKS, BOUGHT, ADDED, CALMED, ASKED = range(7)
_VECTORS = 7


class System(NamedTuple):
    mesh: Mesh
    trade: Trade
    rules: Rules
    farmed: Floats  # the model's
    meter: Ints  # the budget's
    # By price:
    offers: Floats  # the jobs per period for a volunteer of weight 1
    found: Floats  # the chance that a request finds a volunteer
    # In lanes, by group:
    traits: Floats
    thresholds: Floats
    features: Floats
    # Room for the group in hand:
    matrix: Floats
    vectors: Floats
    ends: Ints  # by row: the last column of its factor


def system_of(model: Model, mesh: Mesh, width: int, budget: Budget) -> System:
    spare = -len(model.traits) % width
    traits = in_lanes(model.traits, width)
    if spare:
        traits[FRACTION - TRAITS, -spare:] = 0
    groups, prices, count = len(traits) // TRAITS, len(model.trade.prices), len(mesh.nodes)
    room = budget.room(mesh.cells + _VECTORS * count, width)
    return System(
        mesh=mesh,
        trade=model.trade,
        rules=model.rules,
        farmed=model.farmed,
        meter=budget.meter,
        offers=np.zeros(prices),
        found=np.ones(prices),
        traits=traits,
        thresholds=lanes_array(groups, width),
        features=lanes_array(groups * (AFFORDS + len(model.trade.charges.sizes)), width),
        matrix=room[_VECTORS * count :],
        vectors=room[: _VECTORS * count],
        ends=np.empty(count, np.int64),
    )


@inlined
def trait(system: System, group: int, which: int) -> float:
    value: float = load(system.traits, group * TRAITS + which)
    return value


@inlined
def start_of(system: System, vector: int) -> int:
    return vector * len(system.mesh.nodes)


@inlined
def size_for(system: System, group: int, serving_below: float) -> int:
    """The nodes that a user can reach who never serves from this balance on."""
    reached = max(serving_below, system.rules.grant) + system.trade.reach
    top = first_node_from(system.mesh, reached + highest(trait(system, group, CLIMB)))
    return min(len(system.mesh.nodes), top + 1 + 2 * (not system.mesh.is_exact))
