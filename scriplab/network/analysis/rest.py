"""Where a group's balances come to rest, at given offers and thresholds."""

from scriplab.core.compiled import borrowing, inlined
from scriplab.core.lanes import above, add_to, greater, highest, lesser, load, store, zero_of
from scriplab.network.analysis.chain import chance_of, fill_rates
from scriplab.network.analysis.elimination import factor, solve_shares
from scriplab.network.analysis.mesh import first_node_from, landing
from scriplab.network.analysis.model import GRANT, REPEAT, TURNOVER, ZERO
from scriplab.network.analysis.system import (
    AFFORDS,
    ASKED,
    DRIPPING,
    MEAN,
    OWING,
    SERVES,
    SERVING,
    VALUES,
    System,
    size_for,
    start_of,
    trait,
)


@borrowing
def come_to_rest(system: System, group: int) -> int:
    """Write the group's features, and leave its shares in VALUES. Returns how many there are."""
    threshold, values = load(system.thresholds, group), start_of(system, VALUES)
    size = size_for(system, group, highest(threshold))
    serve_below(system, threshold, size)
    fill_rates(system, group, size)
    factor(system, group, size, TURNOVER)
    grant, newcomers = trait(system, group, GRANT), trait(system, group, TURNOVER)
    for node in range(size):
        away = grant - system.mesh.nodes[node]
        store(system.vectors, values + node, newcomers * above(0.25, away * away))
    solve_shares(system, size)
    _measure(system, group, size)
    return size


@inlined
def serving_nodes(system: System, size: int) -> int:
    """Those from which every reward stays within the first `size`."""
    return first_node_from(system.mesh, system.mesh.nodes[size - 1] - system.trade.reach + 0.5)


@inlined
def serve_below(system: System, threshold: float, size: int) -> None:
    """A node stands for the balances nearest to it, and serves for the share that is below."""
    nodes, serves, low = system.mesh.nodes, start_of(system, SERVES), -0.5
    serving = serving_nodes(system, size)
    for node in range(serving):
        high = (nodes[node] + nodes[node + 1]) / 2
        share = (threshold - (0.5 + low)) / (high - low)
        store(system.vectors, serves + node, lesser(greater(share, 0.0), 1.0))
        low = high
    for node in range(serving, size):
        store(system.vectors, serves + node, 0.0)


@inlined
def _measure(system: System, group: int, size: int) -> None:
    mesh, charges, vectors = system.mesh, system.trade.charges, system.vectors
    shares, asked = start_of(system, VALUES), start_of(system, ASKED)
    _count_requests(system, group, size)
    serving = mean = owing = dripping = from_here = zero_of(vectors)
    zero = trait(system, group, ZERO)
    # Dues are not taken from the lowest balance, and income does not lift the highest.
    missed = 0 if system.rules.income < 0 else size - 1
    for node in range(size - 1, -1, -1):
        share = load(vectors, shares + node)
        serving += share * load(vectors, start_of(system, SERVES) + node)
        mean += share * mesh.nodes[node]
        owing += share * greater(zero - mesh.nodes[node], 0.0)
        dripping += share * (1.0 if node != missed else 0.0)
        from_here += load(vectors, asked + node)
        store(vectors, asked + node, from_here)
    features = group * (AFFORDS + len(charges.sizes))
    store(system.features, features + SERVING, serving)
    store(system.features, features + MEAN, mean)
    store(system.features, features + OWING, owing)
    store(system.features, features + DRIPPING, dripping)
    for deal in range(len(charges.sizes)):
        affords = load(vectors, asked + first_node_from(mesh, charges.sizes[deal]))
        store(system.features, features + AFFORDS + deal, affords)


@inlined
def _count_requests(system: System, group: int, size: int) -> None:
    """ASKED gets the share of requests made at each node. A burst's later ones are lower."""
    mesh, charges, vectors = system.mesh, system.trade.charges, system.vectors
    asked, repeat = start_of(system, ASKED), trait(system, group, REPEAT)
    for node in range(size):
        store(vectors, asked + node, (1 - repeat) * load(vectors, start_of(system, VALUES) + node))
    for node in range(size - 1 if highest(repeat) else -1, -1, -1):
        falls = 0.0
        for deal in range(len(charges.sizes)):
            if 0 < charges.sizes[deal] <= mesh.nodes[node]:
                low, beyond, _ = landing(mesh, node, charges.shifts[deal])
                falls += chance_of(system, deal) * (1 - beyond * (low + 1 == node))
        here = load(vectors, asked + node) / (1 - repeat * (1 - falls))
        for deal in range(len(charges.sizes)):
            if 0 < charges.sizes[deal] <= mesh.nodes[node]:
                low, beyond, _ = landing(mesh, node, charges.shifts[deal])
                again = here * repeat * chance_of(system, deal)
                add_to(vectors, asked + low, again * (1 - beyond))
                add_to(vectors, asked + low + 1, again * beyond)
        store(vectors, asked + node, here)
