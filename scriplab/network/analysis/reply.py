"""The best reply to given offers, by policy iteration.

A user's worth V solves (discount − Q) V = what they buy less what serving costs them. They
volunteer before they know the price, so serving at the balance w pays if

    standby (V(w + 1) − V(w)) + weight Σ offers (V(w + reward) − V(w) − cost × price) ≥ 0.

The best set of balances is nearly always all those below a threshold. The reply is one more than
the highest of them. Between the nodes of a graded mesh, it is where that gain crosses 0.

V can rise in stairs, a price apart. A reward that lands between two nodes may then seem to climb
two stairs. So a lone node at which serving pays counts only if its rewards land on nodes. And none
counts after a hole that is wider than the dearest price, which no true hole has been seen to be.
"""

from scriplab.core.compiled import borrowing, inlined
from scriplab.core.lanes import above, greater, highest, lesser, load, store, zero_of
from scriplab.network.analysis.budget import is_over
from scriplab.network.analysis.chain import fill_rates
from scriplab.network.analysis.elimination import factor, solve_worth
from scriplab.network.analysis.mesh import ONE_UP, landing
from scriplab.network.analysis.model import COST, DISCOUNT, STRATEGIC, WEIGHT
from scriplab.network.analysis.rest import serve_below, serving_nodes
from scriplab.network.analysis.system import (
    BOUGHT,
    CALMED,
    SERVES,
    VALUES,
    System,
    size_for,
    start_of,
    trait,
)

_MOST_ROUNDS = 200
_ROUNDING = 1e-14


@borrowing
def reply(system: System, group: int, most: float) -> bool:
    """Move the group's thresholds to the best up to `most`. Returns whether they were found.

    VALUES is left with the worth of each node under the best set of balances.
    """
    chooses, reach = trait(system, group, STRATEGIC), system.trade.reach
    threshold = chooses * lesser(load(system.thresholds, group), most) + (1 - chooses) * most
    store(system.thresholds, group, threshold)
    if not highest(chooses * most):
        return True
    most, threshold = most * chooses, threshold * chooses
    searched = 1.125 * highest(threshold) + 2 * reach
    while True:
        searched = min(searched, highest(most))
        size = size_for(system, group, searched)
        threshold, is_found = _best_within(system, group, threshold, lesser(most, searched), size)
        # A best set can have holes, so a reply near the end may not be the last.
        is_cramped = highest(above(most, searched) * above(threshold, searched - 2 * reach))
        if not (is_cramped and is_found) or searched > system.mesh.nodes[-1]:
            kept = (1 - chooses) * load(system.thresholds, group)
            store(system.thresholds, group, threshold + kept)
            return is_found
        searched = max(2 * searched, highest(threshold) + 4 * reach)


@inlined
def _best_within(
    system: System, group: int, guess: float, most: float, size: int
) -> tuple[float, bool]:
    vectors, serves = system.vectors, start_of(system, SERVES)
    serve_below(system, guess, size)
    for node in range(size):
        store(vectors, serves + node, above(load(vectors, serves + node), 0.5))
    for _ in range(_MOST_ROUNDS):
        evaluate(system, group, size)
        guess, has_changed = _improve(system, group, most, size)
        if not has_changed:
            return guess, True
        if is_over(system.meter):
            break
    return guess, False


@borrowing
def evaluate(system: System, group: int, size: int) -> None:
    """VALUES gets the worth of each node to users who serve as SERVES says."""
    vectors, burden = system.vectors, _burden(system, group)
    fill_rates(system, group, size)
    factor(system, group, size, DISCOUNT)
    for node in range(size):
        bought = load(vectors, start_of(system, BOUGHT) + node)
        serves = load(vectors, start_of(system, SERVES) + node)
        store(vectors, start_of(system, VALUES) + node, bought - burden * serves)
    solve_worth(system, size)


@inlined
def _burden(system: System, group: int) -> float:
    offered = 0.0
    for price in range(len(system.offers)):
        offered += system.offers[price] * system.trade.prices[price]
    return trait(system, group, COST) * trait(system, group, WEIGHT) * offered


@inlined
def _improve(system: System, group: int, most: float, size: int) -> tuple[float, bool]:
    """Serve wherever it pays, and leave ties. Returns the threshold, and whether any changed."""
    nodes, vectors, serves_at = system.mesh.nodes, system.vectors, start_of(system, SERVES)
    burden, jobs = _burden(system, group), 0.0
    for offers in system.offers:
        jobs += offers
    rounding = _ROUNDING * (jobs * trait(system, group, WEIGHT) + system.rules.standby)
    threshold = changes = served_before = counted_before = gain_before = zero_of(vectors)
    for node in range(serving_nodes(system, size)):
        worth = load(vectors, start_of(system, VALUES) + node)
        gain, noise = rise_from(system, group, node) - burden, rounding * greater(worth, 0 - worth)
        served, is_allowed = load(vectors, serves_at + node), above(most, nodes[node])
        serves = is_allowed * above(gain, noise * (1 - 2 * served))
        store(vectors, serves_at + node, serves)
        changes = greater(changes, (serves - served) * (serves - served))
        step = nodes[node] - nodes[max(node - 1, 0)]
        if step > 1:
            share = lesser(greater(gain_before, 0.0) / greater(gain_before - gain, 1e-300), 1.0)
            crossing = lesser(nodes[node - 1] + 0.5 + step * share, most)
            threshold += counted_before * (1 - serves) * (crossing - threshold)
        counts = serves
        if node and not system.mesh.is_exact and highest(serves * (1 - counted_before)):
            counts *= above(threshold, nodes[node] - step - system.trade.reach)
            if _lands_between(system, node):
                counts *= served_before
        threshold += counts * (lesser(nodes[node + 1], most) - threshold)
        served_before, counted_before, gain_before = serves, counts, gain
    return threshold, highest(changes) > 0


@inlined
def _lands_between(system: System, node: int) -> bool:
    """Whether most of what is earned at this node does."""
    rewards, balance = system.trade.rewards, 0.0
    for deal in range(len(rewards.sizes)):
        earned = system.offers[rewards.prices[deal]] * rewards.chances[deal] * rewards.sizes[deal]
        balance += earned if landing(system.mesh, node, rewards.shifts[deal])[1] else -earned
    return balance > 0


@inlined
def rise_from(system: System, group: int, node: int) -> float:
    """What serving at this node adds to VALUES per period, before its cost."""
    mesh, rewards, vectors = system.mesh, system.trade.rewards, system.vectors
    values = start_of(system, VALUES)
    here = load(vectors, values + node)
    rise: float = zero_of(vectors)
    for deal in range(len(rewards.sizes)):
        rate = system.offers[rewards.prices[deal]] * rewards.chances[deal]
        rise += (_worth_after(system, node, rewards.shifts[deal]) - here) * rate
    rise *= trait(system, group, WEIGHT)
    if system.rules.standby:
        rise += (_worth_after(system, node, ONE_UP) - here) * system.rules.standby
    if node and not mesh.is_exact:
        below = mesh.nodes[node] - mesh.nodes[node - 1]
        over = mesh.nodes[node + 1] - mesh.nodes[node]
        bend = (load(vectors, values + node + 1) - here) * (1 / over)
        bend += (load(vectors, values + node - 1) - here) * (1 / below)
        rise -= load(vectors, start_of(system, CALMED) + node) * bend * (1 / (below + over))
    return rise


@inlined
def _worth_after(system: System, node: int, shift: int) -> float:
    low, beyond, _ = landing(system.mesh, node, shift)
    worth: float = load(system.vectors, start_of(system, VALUES) + low)
    if beyond:
        worth += (load(system.vectors, start_of(system, VALUES) + low + 1) - worth) * beyond
    return worth
