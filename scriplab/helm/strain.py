"""When an economy has been under strain: volunteers slid, or most requests found nobody.

A slide feeds itself. Those who still serve get more work, fill their wallets and stop too. So the
sign is a fall that neither chance nor a raise explains, whatever level it starts from.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats
from scriplab.helm.course import Course

MEMORY = 156  # periods
# A slide is a fall of this much, and of this many times the noise, within this many periods.
_SLIDE, _NOISES_IN_A_SLIDE, _SLIDE_PERIODS = 0.3, 3.2, 7
_SUSPECT = 0.6  # of a slide
_PART_IN_VOLUNTEERS = 0.5  # of that fall, at least
# A raise may cost this many times its own size in volunteers. A slow one gives them no jolt.
_COST_OF_A_JUMP, _COST_OF_A_DRIFT = 3.0, 1.6
# After a cut, even those who never get work are willing for a while. That is no level to fall from.
_PERIODS_OF_REBOUND = 3
# Service is failing at this part of its recent best, and has failed at this part of its best ever.
_FAILING, _FAILED = 0.6, 0.25
# With volunteers above this part of their recent best, the cause is not that users stop serving.
_STILL_WILLING = 0.85


class Strain(NamedTuple):
    falls: Floats  # by period, as are the next two: in slack, beyond what raises explain
    is_failing: NDArray[np.bool_]
    is_strained: NDArray[np.bool_]
    may_be_sliding: bool  # in the last


def strain_of(course: Course) -> Strain:
    now = np.arange(course.length)
    earlier = np.maximum(now[:, None] - np.arange(1, _SLIDE_PERIODS + 1), 0)
    is_jump = np.abs(course.changes) > course.least_move
    costs = np.append(0, np.where(is_jump, _COST_OF_A_JUMP, _COST_OF_A_DRIFT) * course.changes)
    so_far = costs.cumsum()
    explained = np.maximum(so_far[:, None] - _paired(so_far)[earlier], 0)

    def falls_in(values: Floats) -> Floats:
        levels = np.where(now - course.last_cuts < _PERIODS_OF_REBOUND, -np.inf, _paired(values))
        falls: Floats = (levels[earlier] - explained).max(axis=1) - values
        return falls

    falls = falls_in(course.slack)
    if not course.is_blind:  # If volunteers stay, the money is not the cause.
        falls = np.minimum(falls, falls_in(course.supply) / _PART_IN_VOLUNTEERS)
    is_failing = _is_failing(course, earlier)
    slide = max(_SLIDE, _NOISES_IN_A_SLIDE * course.noise)
    return Strain(falls, is_failing, (falls > slide) | is_failing, falls[-1] > _SUSPECT * slide)


def where_it_began(course: Course, strain: Strain) -> int | None:
    """The first period of the last strain that the money may have caused."""
    strained = strain.is_strained
    for start in reversed(np.flatnonzero(strained[1:] & ~strained[:-1]) + 1):
        if start < course.length - MEMORY:
            break
        # One that passed at the same money, as an outage does, says nothing of the money.
        before = course.slack[max(0, start - _SLIDE_PERIODS) : start].mean()
        as_rich = course.money[start:] > course.money[start] - course.least_move
        as_willing = course.slack[start:] > before - course.noise
        if not (as_rich & as_willing & ~strained[start:]).any():
            return int(start)
    return None


def slid_from(course: Course) -> int:
    """How many periods ago the slack was at its recent best."""
    return int(course.slack[-2::-1][:_SLIDE_PERIODS].argmax()) + 1


def _paired(values: Floats) -> Floats:
    """The mean of each and the one before."""
    return (values + np.append(values[0], values[:-1])) / 2


def _is_failing(course: Course, earlier: NDArray[np.intp]) -> NDArray[np.bool_]:
    surely, at_most = course.found - course.doubt, course.found + course.doubt
    failing: NDArray[np.bool_] = at_most < _FAILING * surely[earlier].max(axis=1)
    # With no better past to go by, it is set beside full service.
    best = np.maximum.accumulate(surely)
    failed: NDArray[np.bool_] = at_most < _FAILED * np.where(best < _FAILED, 1, best)
    if course.is_blind:
        return failing | failed
    stopped: NDArray[np.bool_] = course.supply < np.maximum.accumulate(course.supply) + np.log(
        _STILL_WILLING
    )
    if course.willing is not None:
        stopped |= course.willing < _FAILED
    failing &= course.supply < course.supply[earlier].max(axis=1) + np.log(_STILL_WILLING)
    return failing | (failed & stopped)
