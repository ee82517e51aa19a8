"""One user's balance as a Markov chain on a mesh: the rates from each node to the others.

Spending comes first. After each request another follows at once with the chance q, so the rates out
of a balance are those of one request, and then q times the rates out of where that lands.

On a graded mesh, splitting a move between two nodes adds variance. It is taken back by slowing the
steps to both neighbours, in a way that keeps the drift, and as far as their rates allow.
"""

from scriplab.core.compiled import borrowing, inlined
from scriplab.core.lanes import add_to, greater, highest, lesser, load, store, zero_of
from scriplab.network.analysis.mesh import ONE_DOWN, ONE_UP, landing
from scriplab.network.analysis.model import REPEAT, REQUESTS, WEIGHT, ZERO
from scriplab.network.analysis.system import ADDED, BOUGHT, CALMED, SERVES, System, start_of, trait

_TINY, _ABOVE_ROUNDING = 1e-300, 1e-6


@borrowing
def fill_rates(system: System, group: int, size: int) -> None:
    """Over the first `size` nodes, for users who serve at each with the chance in SERVES.

    BOUGHT gets the value bought per period at each, and CALMED the variance that serving removes.
    """
    _fill_spending(system, group, size)
    end = 0
    for node in range(size):
        end = max(end, _add_other_moves(system, group, node, size))
        system.ends[node] = end


@inlined
def chance_of(system: System, deal: int) -> float:
    """That a request has this charge, and finds a volunteer."""
    price = system.trade.charges.prices[deal]
    chance: float = system.trade.shares[price] * system.trade.charges.chances[deal]
    found: float = system.found[price]
    return chance * found


@inlined
def _fill_spending(system: System, group: int, size: int) -> None:
    mesh, matrix, vectors = system.mesh, system.matrix, system.vectors
    charges = system.trade.charges
    requests, repeat = trait(system, group, REQUESTS), trait(system, group, REPEAT)
    bursts, has_bursts = requests * (1 - repeat), highest(repeat) > 0
    bought_at, added_at = start_of(system, BOUGHT), start_of(system, ADDED)
    for node in range(size):
        row, first = mesh.offsets[node], mesh.firsts[node]
        for column in range(first, min(mesh.lasts[node] + 1, size)):
            store(matrix, row + column, 0.0)
        bought = added = zero_of(matrix)
        falls = 0.0
        for deal in range(len(charges.sizes)):
            if charges.sizes[deal] > mesh.nodes[node]:
                continue
            chance = chance_of(system, deal)
            low, beyond, variance = landing(mesh, node, charges.shifts[deal])
            bought += bursts * (chance * system.trade.prices[charges.prices[deal]])
            added += bursts * (chance * variance)
            for column in range(low, min(node, low + 1 + (beyond > 0))):
                share = chance * (1 - beyond if column == low else beyond)
                falls += share
                add_to(matrix, row + column, bursts * (1 - repeat) * share)
                if has_bursts:
                    again, there = repeat * share, mesh.offsets[column]
                    bought += again * load(vectors, bought_at + column)
                    added += again * load(vectors, added_at + column)
                    for lower in range(first, column + 1):
                        add_to(matrix, row + lower, again * load(matrix, there + lower))
        # The diagonal holds the bursts that end where they began, until it is factored.
        store(matrix, row + node, bursts * (1 - repeat) * (1 - falls))
        if has_bursts:
            tries = 1 / (1 - repeat * (1 - falls))
            bought, added = bought * tries, added * tries
            for column in range(first, node + 1):
                store(matrix, row + column, load(matrix, row + column) * tries)
        store(vectors, bought_at + node, bought)
        store(vectors, added_at + node, added)


@inlined
def _add_other_moves(system: System, group: int, node: int, size: int) -> int:
    """Returns the highest node that they reach."""
    mesh, rules, matrix, vectors = system.mesh, system.rules, system.matrix, system.vectors
    row, end = mesh.offsets[node], min(node + 1, size - 1)
    given, dripped = max(0.0, rules.income), zero_of(matrix)
    if node > 0 and (rules.income < 0 or rules.decay):
        in_credit = greater(mesh.nodes[node] - trait(system, group, ZERO), 0.0)
        lost = max(0.0, -rules.income) + rules.decay * in_credit
        _, beyond, variance = landing(mesh, node, ONE_DOWN)
        add_to(matrix, row + node - 1, lost * (1 - beyond))
        dripped += lost * variance
    if node < end and given:
        low, beyond, variance = landing(mesh, node, ONE_UP)
        add_to(matrix, row + end, given * (beyond if low == node else 1.0))
        dripped += given * variance
    serves = load(vectors, start_of(system, SERVES) + node)
    if not mesh.is_exact:
        store(vectors, start_of(system, CALMED) + node, 0.0)
        if 0 < node < end:
            serves = _take_back_variance(system, group, node, dripped, serves)
    if not highest(serves):
        return end

    rewards, working = system.trade.rewards, serves * trait(system, group, WEIGHT)
    for deal in range(len(rewards.sizes)):
        rate = system.offers[rewards.prices[deal]] * rewards.chances[deal]
        low, beyond, _ = landing(mesh, node, rewards.shifts[deal])
        add_to(matrix, row + low, working * (rate * (1 - beyond)))
        if beyond:
            add_to(matrix, row + low + 1, working * (rate * beyond))
        end = max(end, low + (beyond > 0))
    if rules.standby:
        low, beyond, _ = landing(mesh, node, ONE_UP)
        add_to(matrix, row + node + 1, serves * (rules.standby * (beyond if low == node else 1.0)))
    return end


@inlined
def _take_back_variance(
    system: System, group: int, node: int, dripped: float, serves: float
) -> float:
    """Returns the share of the time at this node in which they serve, which SERVES also gets."""
    mesh, matrix, vectors = system.mesh, system.matrix, system.vectors
    rewards = system.trade.rewards
    next_rate = earned = 0.0
    for deal in range(len(rewards.sizes)):
        rate = system.offers[rewards.prices[deal]] * rewards.chances[deal]
        low, beyond, variance = landing(mesh, node, rewards.shifts[deal])
        next_rate += rate * (beyond if low == node else (1 - beyond) * (low == node + 1))
        earned += rate * variance
    row, weight = mesh.offsets[node], trait(system, group, WEIGHT)
    below, above = mesh.nodes[node] - mesh.nodes[node - 1], mesh.nodes[node + 1] - mesh.nodes[node]
    # Steps at these rates have no drift, and a variance of 1.
    down_by, up_by = 1 / (below * (below + above)), 1 / (above * (below + above))
    down, up = load(matrix, row + node - 1), load(matrix, row + node + 1)
    added, room = load(vectors, start_of(system, ADDED) + node) + dripped, down * (1 / down_by)
    if_idle = lesser(lesser(added, room), up * (1 / up_by))
    if_serving = lesser(
        lesser(added + weight * earned + system.rules.standby * (above - 1), room),
        (up + weight * next_rate + system.rules.standby / above) * (1 / up_by),
    )
    if highest(serves * (1 - serves)):
        # A threshold inside this node's step. Each visit counts for as long as it lasts.
        bursts = trait(system, group, REQUESTS) * (1 - trait(system, group, REPEAT))
        falls = greater(bursts - load(matrix, row + node), down)
        # Where the whole step down is taken back, rounding alone would set the ratio of these.
        least = _ABOVE_ROUNDING * falls + _TINY
        serving = serves * (greater(falls - if_idle * down_by, 0) + least)
        idling = (1 - serves) * (greater(falls - if_serving * down_by, 0) + least)
        serves = serving / (serving + idling)
        store(vectors, start_of(system, SERVES) + node, serves)
    taken = (if_idle + serves * (if_serving - if_idle)) * (1 - 1e-12)
    store(matrix, row + node - 1, down - taken * down_by)
    store(matrix, row + node + 1, up - taken * up_by)
    store(vectors, start_of(system, CALMED) + node, if_serving - if_idle)
    return serves
