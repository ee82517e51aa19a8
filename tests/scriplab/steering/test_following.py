"""Steering is followed in a few economies of the test bed. `make bench` has all of them."""

import statistics

import pytest

from benchmarks.peers.short_rules import do_nothing, watch_the_unpaid
from tests.support.bed.economies import economy
from tests.support.bed.hindsight import best_fixed_grant
from tests.support.bed.operators import Habits, follow
from tests.support.steering import adviser

pytestmark = pytest.mark.slow
HABITS = {
    "as told": Habits(),
    "late": Habits(late=1),
    "by halves": Habits(strength=0.5),
    "with retries": Habits(retries=2),
    "blind": Habits(uncounted=("volunteers",)),
}


@pytest.fixture(scope="module")
def economies():
    """One for each reason to stop serving."""
    return [(each, *best_fixed_grant(each)) for each in map(economy, range(8))]


@pytest.mark.parametrize("habits", HABITS)
def test_from_a_low_launch_it_nears_the_best_grant_and_nothing_crashes(economies, habits):
    courses = [follow(each, grant, adviser(), HABITS[habits]) for each, grant, _ in economies]
    assert not any(each.has_crashed for each in courses)
    ratios = [course.welfare / best for course, (*_, best) in zip(courses, economies, strict=True)]
    assert statistics.median(ratios) > (0.88 if habits == "blind" else 0.95)


def test_the_bed_punishes_doing_nothing_and_watching_only_the_unpaid(economies):
    idle = [follow(e, grant, do_nothing, Habits()).welfare / best for e, grant, best in economies]
    assert statistics.median(idle) < 0.75
    assert sum(follow(e, g, watch_the_unpaid, Habits()).has_crashed for e, g, _ in economies) >= 3
