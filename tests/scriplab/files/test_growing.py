"""Columns that grow by batches, against plain lists."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from scriplab.files.growing import Rivals
from scriplab.ledger.reading.transfers import _order_of


@given(st.lists(st.dictionaries(st.sampled_from("abc"), st.integers(0, 1), min_size=2), min_size=1))
def test_each_way_that_lasts_has_its_own_readings_whoever_shared_them(batches):
    rivals = Rivals([*"abc"])
    for batch in batches:
        rivals.add({way: np.array([value, 7.0]) for way, value in batch.items()})
    lasting = [way for way in "abc" if all(way in batch for batch in batches)]
    assert {way: column.tolist() for way, column in rivals.taken().items()} == {
        way: [x for batch in batches for x in (batch[way], 7)] for way in lasting
    }


@given(
    st.integers(0, 99), st.sampled_from([3, 10**4, 9 * 10**12]), st.sampled_from([1, 9, 600_000])
)
def test_rows_of_one_moment_keep_their_order(seed, milliseconds, count):
    count = count if seed < 6 else min(count, 500)
    times = (np.random.default_rng(seed).integers(0, milliseconds, count) / 1000 - 2e9).round(3)
    assert np.array_equal(_order_of(times), np.argsort(times, kind="stable"))
