"""The two linear systems of a chain, from one factoring.

With Q its generator and a `leak` at which a user is replaced or stops caring, the shares at rest
solve d (leak − Q) = b, and the worth of each balance solves (leak − Q) V = b. A row reaches only as
far as the dearest price, and the matrix is factored in place.

Each pivot is computed as the sum of the rates that leave its row (Grassmann, Taksar and Heyman).
Nothing is subtracted, so a leak of 10⁻¹² beside rates of 10⁶ keeps all its digits.
"""

from scriplab.core.compiled import borrowing
from scriplab.core.lanes import add_to, highest, load, store
from scriplab.network.analysis.budget import SPENT
from scriplab.network.analysis.system import LEAKS, VALUES, System, start_of, trait

# What a node costs beside its elimination, in multiplications: once, and for each charge.
_PER_NODE, _PER_CHARGE = 40, 16


@borrowing
def factor(system: System, group: int, size: int, leak: int) -> None:
    """Into LU, less the signs and with reciprocals on the diagonal. `leak` names a trait."""
    mesh, matrix, vectors = system.mesh, system.matrix, system.vectors
    leaks, last_row = start_of(system, LEAKS), 0
    work = size * (_PER_NODE + _PER_CHARGE * len(system.trade.charges.sizes))
    for node in range(size):
        store(vectors, leaks + node, trait(system, group, leak))
    for pivot in range(size):
        own, width = mesh.offsets[pivot] + pivot, system.ends[pivot] - pivot
        leaving = leaked = load(vectors, leaks + pivot)
        for above in range(1, width + 1):
            leaving += load(matrix, own + above)
        time = 1 / leaving
        store(matrix, own, time)
        while last_row + 1 < size and mesh.firsts[last_row + 1] <= pivot:
            last_row += 1
        for row in range(pivot + 1, last_row + 1):
            entry = mesh.offsets[row] + pivot
            share = load(matrix, entry) * time
            if highest(share) > 0:
                store(matrix, entry, share)
                add_to(vectors, leaks + row, share * leaked)
                for above in range(1, width + 1):
                    add_to(matrix, entry + above, share * load(matrix, own + above))
                work += width
        work += 8 * (last_row - pivot)
    system.meter[SPENT] += work * (1 if matrix.ndim == 1 else 3)


@borrowing
def solve_shares(system: System, size: int) -> None:
    """Replace b, in VALUES, with the d for which d (leak − Q) = b."""
    mesh, matrix, vectors = system.mesh, system.matrix, system.vectors
    values = start_of(system, VALUES)
    for node in range(size):
        row = mesh.offsets[node]
        value = load(vectors, values + node) * load(matrix, row + node)
        store(vectors, values + node, value)
        for column in range(node + 1, system.ends[node] + 1):
            add_to(vectors, values + column, value * load(matrix, row + column))
    for node in range(size - 1, 0, -1):
        row, value = mesh.offsets[node], load(vectors, values + node)
        for column in range(mesh.firsts[node], node):
            add_to(vectors, values + column, value * load(matrix, row + column))


@borrowing
def solve_worth(system: System, size: int) -> None:
    """Replace b, in VALUES, with the V for which (leak − Q) V = b."""
    mesh, matrix, vectors = system.mesh, system.matrix, system.vectors
    values = start_of(system, VALUES)
    for node in range(size):
        row, value = mesh.offsets[node], load(vectors, values + node)
        for column in range(mesh.firsts[node], node):
            value += load(matrix, row + column) * load(vectors, values + column)
        store(vectors, values + node, value)
    for node in range(size - 1, -1, -1):
        row, value = mesh.offsets[node], load(vectors, values + node)
        for column in range(system.ends[node], node, -1):
            value += load(matrix, row + column) * load(vectors, values + column)
        store(vectors, values + node, value * load(matrix, row + node))
