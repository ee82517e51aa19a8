"""The balances that the solver follows, its *nodes*, and where each move from one lands.

An exact mesh has every balance. A graded one has every balance near 0, and then ever wider steps,
so that its size grows only with the logarithm of the balances and the prices. A move that lands
between two nodes is split between them, which keeps its mean. `chain` takes back the variance that
this adds. A balance at which behaviour jumps, such as a price or a cap, is a node, and so is the
one below it.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints, at, inlined

# Where `shifts` has the moves of a single credit.
ONE_DOWN, ONE_UP = range(2)
_LOCAL = 2  # nodes. The variance of a longer move hardly changes, and is left as it is
_CROWDED = 0.4  # of a step


class Grading(NamedTuple):
    """A step is the share `near` of its balance, up to `flat` prices, and at least `far` of it."""

    near: float
    flat: float
    far: float


COARSE, ROUGH, MEDIUM, FINE = (
    Grading(0.35, 0.16, 0.06),
    Grading(0.2, 0.04, 0.06),
    Grading(0.1, 0.04, 0.03),
    Grading(0.06, 0.015, 0.012),
)


class Outline(NamedTuple):
    """What a mesh must hold. Amounts are in the network's unit."""

    shifts: tuple[int, ...]
    stops: tuple[int, ...]  # caps and fixed thresholds
    grants: tuple[int, ...]
    price: int  # the charge on which most is spent
    burst_length: float  # over which the chance that a burst goes on falls by 1/e
    wanted: int  # no best threshold is higher
    top: int


class Mesh(NamedTuple):
    """A matrix over it has entry (row, column) at `offsets[row] + column`."""

    nodes: Floats
    is_exact: bool
    shifts: Ints
    # By node and shift, on a graded mesh:
    landings: Ints  # the node at or below where it lands
    beyond: Floats  # the share of it that goes to the next
    added: Floats  # the variance that this adds, if it is to be taken back
    # By row:
    firsts: Ints
    lasts: Ints
    offsets: Ints

    @property
    def cells(self) -> int:
        return int(self.offsets[-1] + self.lasts[-1] + 1)


@inlined
def landing(mesh: Mesh, node: int, shift: int) -> tuple[int, float, float]:
    if mesh.is_exact:
        return node + mesh.shifts[at(shift)], 0.0, 0.0
    place = at(node), at(shift)
    return mesh.landings[place], mesh.beyond[place], mesh.added[place]


@inlined
def first_node_from(mesh: Mesh, balance: float) -> int:
    """The last node, if none is that high."""
    low, high = -1, len(mesh.nodes) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if mesh.nodes[middle] >= balance else (middle, high)
    return high


def exact_band(outline: Outline) -> tuple[int, int]:
    """How far an exact mesh's rows reach down and up."""
    return max(-min(outline.shifts), math.ceil(30 * outline.burst_length)), max(outline.shifts)


def exact_mesh(outline: Outline) -> Mesh:
    (down, up), rows = exact_band(outline), np.arange(outline.top + 1)
    no_moves = np.empty((0, 0), np.int64), np.empty((0, 0)), np.empty((0, 0))
    profile = _profile(np.maximum(rows - down, 0), np.minimum(rows + up, outline.top))
    return Mesh(rows.astype(np.float64), True, np.array(outline.shifts), *no_moves, *profile)


@lru_cache(maxsize=64)
def graded_mesh(outline: Outline, grading: Grading) -> Mesh:
    nodes, shifts = _nodes(outline, grading), np.array(outline.shifts)
    rows = np.arange(len(nodes))
    ends = (nodes[:, np.newaxis] + shifts).clip(0, nodes[-1])
    landings = np.searchsorted(nodes, ends, "right") - 1
    past, widths = ends - nodes[landings], np.append(np.diff(nodes), 1)[landings]
    is_local = np.abs(landings + 0.5 - rows[:, np.newaxis]) < _LOCAL
    firsts = landings.min(axis=1)
    if outline.burst_length:
        # A burst crosses a step h with the chance 1 / (1 + h / its length).
        folds = np.append(0, np.log1p(np.diff(nodes) / outline.burst_length).cumsum())
        firsts = np.minimum(firsts, (np.searchsorted(folds, folds - 12) - 1).clip(0))
    profile = _profile(firsts, (landings.max(axis=1) + 1).clip(0, rows[-1]))
    return Mesh(
        nodes, False, shifts, landings, past / widths, is_local * past * (widths - past), *profile
    )


def _profile(firsts: Ints, lasts: Ints) -> tuple[Ints, Ints, Ints]:
    lengths = lasts - firsts + 1
    return firsts, lasts, lengths.cumsum() - lengths - firsts


def _nodes(outline: Outline, grading: Grading) -> Floats:
    flat = grading.flat * outline.price
    usual = _usual_nodes(grading, outline.price, outline.wanted, outline.top)
    charges = [-shift for shift in outline.shifts if shift < 0]
    special = {0, *outline.grants, outline.top}
    special |= {edge - below for edge in (*charges, *outline.stops) for below in (0, 1)}
    for stop in outline.stops:
        # Users crowd at a built-in threshold, however far it is from 0.
        distance = max(1, int(flat), outline.price // 4)
        while distance < grading.far * stop:
            special |= {stop - distance, stop + distance}
            distance *= 2
    kept = np.array(sorted(each for each in special if 0 <= each <= outline.top), np.float64)
    after = np.searchsorted(kept, usual[:-1]).clip(1)
    gaps = np.minimum(usual[:-1] - kept[after - 1], kept[after] - usual[:-1])
    return np.union1d(kept, usual[:-1][gaps > _CROWDED * np.diff(usual)])


@lru_cache(maxsize=32)
def _usual_nodes(grading: Grading, price: int, wanted: int, top: int) -> Floats:
    """Each step is the price times a power of 2, so that paying it leads from a node to a node."""
    balance, step, nodes = 0.0, price / 2 ** price.bit_length(), []
    while balance < top:
        nodes.append(balance)
        allowed = grading.near * balance
        if balance < wanted:
            allowed = min(allowed, max(grading.flat * price, grading.far * balance))
        if 2 * step <= 1.4 * allowed and balance % (2 * step) == 0:
            step *= 2
        balance += step
    return np.unique(np.floor(np.array([*nodes, balance]) + 0.5))
