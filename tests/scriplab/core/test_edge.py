"""The search for an edge, against trying every number."""

import math

from hypothesis import given
from hypothesis import strategies as st

from scriplab.core.edge import edge_of

SHAPES = [lambda x: x, lambda x: x**3, lambda x: 0.01 * x, lambda x: math.copysign(0.007, x)]


@given(st.floats(0.5, 600), st.integers(1, 500), st.sampled_from(SHAPES), st.floats(0.01, 100))
def test_it_finds_the_last_safe_number_whatever_the_shape_and_the_guess(edge, start, shape, slope):
    tried = []

    def margin_at(number):
        tried.append(number)
        return shape(math.log(edge / number))

    found = edge_of(margin_at, start, (1, 500), slope=slope)
    assert len(set(tried)) == len(tried) < 40
    assert found == max((n for n in range(1, 501) if margin_at(n) >= 0), default=None)


def test_a_margin_of_none_ends_it_with_the_best_so_far():
    assert edge_of(lambda n: 1 if n == 3 else None, 3, (1, 99)) == 3
