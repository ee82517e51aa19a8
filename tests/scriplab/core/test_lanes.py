"""Lanes against NumPy. A kernel must give the same on eight numbers at once as on each alone."""

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scriplab.core import lanes
from scriplab.core.lanes import WIDTH, add_to, lanes_array, load, store

ROWS = 40


@numba.njit(error_model="numpy")
def _pairwise(left, right, out):
    for row in range(ROWS):
        a, b = load(left, row), load(right, row)
        changed = a
        changed += b
        changed *= 2
        changed -= a
        changed /= b
        results = (
            *(a + b, a - b, a * b, a / b, 3 - a, 2 / b, a * 0.5, changed),
            *(lanes.lesser(a, b), lanes.greater(a, b), lanes.above(a, b), lanes.greater(0, a)),
        )
        for place in range(len(results)):
            store(out, place * ROWS + row, results[place])


@numba.njit
def _across(values, totals, highests, sums):
    running = lanes.zero_of(values)
    store(sums, 1, 5)
    for row in range(ROWS):
        each = load(values, row)
        totals[row], highests[row] = lanes.total(each), lanes.highest(each)
        running += each
        add_to(sums, 1, each)
        add_to(sums, 1, 1)
    store(sums, 0, running)


def drawn(seed, width):
    values = lanes_array(ROWS, width)
    values[...] = np.random.default_rng(seed).normal(size=values.shape)
    return values


@pytest.mark.parametrize("width", [1, WIDTH])
def test_arithmetic_and_choices_are_numpys_in_every_lane(width):
    a, b, out = drawn(0, width), drawn(1, width), lanes_array(12 * ROWS, width)
    b[0], b[1], a[2] = a[0], 0, np.inf
    _pairwise(a, b, out)
    with np.errstate(divide="ignore", invalid="ignore"):
        sums = a + b, a - b, a * b, a / b, 3 - a, 2 / b, a * 0.5, ((a + b) * 2 - a) / b
    choices = np.minimum(a, b), np.maximum(a, b), a > b, np.maximum(0, a)
    assert_array_equal(out, np.concatenate([*sums, *choices]))


@pytest.mark.parametrize("width", [1, WIDTH])
def test_sums_and_maxima_take_in_every_lane(width):
    values, (totals, highests), sums = drawn(2, width), np.empty((2, ROWS)), lanes_array(2, width)
    values.reshape(ROWS, width)[:width] += 10 * np.eye(width)  # Each lane is the highest once.
    _across(values, totals, highests, sums)
    assert_allclose(totals, values.reshape(ROWS, width).sum(axis=1), atol=1e-13)
    assert_array_equal(highests, values.reshape(ROWS, width).max(axis=1))
    assert_allclose(sums, [values.sum(axis=0), values.sum(axis=0) + 5 + ROWS], atol=1e-12)


def test_an_array_of_lanes_starts_on_a_cache_line():
    for length in range(1, 50):
        array = lanes_array(length, WIDTH)
        assert (array.shape, array.ctypes.data % 64) == ((length, WIDTH), 0)
    assert lanes_array(3, 1).shape == (3,)
