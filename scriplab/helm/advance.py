"""Whether to raise the money of an economy that is under no strain, and how far.

A step is small where few cannot pay, and where many have already stopped serving. The less it would
gain, the longer the last one is watched first.

*Steepness* is the share of volunteers that 1% more money would cost, in %. It grows without bound
toward a crash, and follows from how many have been lost since the economy had most.
"""

import math
from typing import NamedTuple

import numpy as np

from scriplab.core.notice import Notice
from scriplab.helm.course import Course
from scriplab.helm.move import LEAST_CUT, LEAST_WAIT, Move
from scriplab.helm.notices import Say, span
from scriplab.helm.strain import MEMORY, Strain, where_it_began

_FEWEST_PERIODS, _FEWEST_REQUESTS, _MOST_AVERAGED, _OF_LATE = 3, 50, 26, 4
# The unpaid share that is not worth a raise. Without volunteers the edge is hidden, so it is more.
_HEALTHY, _ENOUGH_IF_BLIND = 0.03, 0.15
_MANY_UNSERVED = 0.05

_STEEPNESS = 2.0  # times (the volunteers lost ÷ those left)
# Until the money has varied by this much, it may be up to that, or this ÷ the unpaid share.
_SEEN_RANGE, _UNSEEN_STEEPNESS = 0.2, 0.25
_UNPAID_FOR_STEEPNESS = 0.028  # Each unit of it needs this share unpaid to be worth the risk.
# Service peaks about where requests that lost their server, weighed so, equal the unpaid ones.
_WEIGHT_OF_UNSERVED, _TOO_MUCH = 1.2, 2.0  # At this many times as many, the money is lowered.
_MOST_UNPAID = 0.25  # that weighs against a cut, since retries can swell it
_SURELY_FEWER, _AT_ITS_BEST = 0.3, 0.8  # a steepness, and a quantile of the share served

# A step is at most this much, this part of the unpaid share, and what costs this many volunteers.
_LARGEST_STEP, _OF_THE_UNPAID, _OF_THE_UNPAID_IF_BLIND, _MOST_LOST = 0.28, 1.05, 0.55, 0.16
_SMALLEST_STEP = 0.035
_MARGIN, _MARGIN_AFTER_A_CRASH = 0.04, 0.15  # of money, below where strain began

# The wait grows by this for each unit of steepness. It is at least this ÷ (unpaid share × step).
_WAIT_FOR_STEEPNESS, _PATIENCE, _LONGEST_WAIT = 1.8, 0.025, 26
_FAIRLY_SERVED = 0.065  # With fewer unpaid, an economy past its first year gets the longest wait.
_REQUESTS_TO_JUDGE = 2  # by each user since the move
_STILL_TO_COME = 0.7  # of a step, past which a policy's slow rise is waited for
_STILL_FALLING = 0.03  # in slack, below its mean of late


class _Standing(NamedTuple):
    """How things are since the last move."""

    unpaid: float  # a share that chance does not explain
    unserved: float
    shown: float  # the steepness, as the economy's own past shows it
    feared: float  # as it may be, where that past is too narrow
    lost: float  # the requests that may have lost their server to the money
    is_too_rich: bool
    seen: Notice


def advance(course: Course, strain: Strain, coming: float, boldness: float) -> Move:
    # A policy's slow rise gives no jolt to wait out.
    calm = course.calm
    if coming:
        calm = max(calm, int(min(course.length, course.since_cut, _LONGEST_WAIT // 2)))
    periods = _periods_to_average(course, calm)
    now = _standing(course, periods)
    if course.length < _FEWEST_PERIODS:
        return _watching(course, course.length, _FEWEST_PERIODS, [now.seen])
    if calm < (wait := LEAST_WAIT + now.is_too_rich):
        return _watching(course, calm, wait, [now.seen])
    if (requests := course.shares_of_last(periods).requests) < _FEWEST_REQUESTS:
        return Move("cannot_tell", [now.seen, Say.too_few_requests(requests=requests)])
    if strain.may_be_sliding and not now.is_too_rich:
        return Move("near_the_edge", [now.seen, Say.may_be_sliding()])
    return _without_a_raise(course, now) or _raise(course, strain, now, calm, coming, boldness)


def _periods_to_average(course: Course, calm: int) -> int:
    """The later half of those since the move, or the last alone if servers have just failed."""
    periods = min(max(LEAST_WAIT, course.calm // 2 + 1), _MOST_AVERAGED, course.length)
    while periods < calm and course.shares_of_last(periods).requests < _FEWEST_REQUESTS:
        periods += 1
    unserved = 1 - course.found[-1] - course.doubt[-1]
    return 1 if unserved > course.shares_of_last(periods).unserved + 2 * _MANY_UNSERVED else periods


def _standing(course: Course, periods: int) -> _Standing:
    shares = course.shares_of_last(periods)
    unpaid = min(shares.unpaid, course.shares_of_last(min(periods, _OF_LATE)).unpaid)
    unpaid = max(0, unpaid - math.sqrt(unpaid * (1 - unpaid) / shares.requests))
    shown, feared = _steepness(course, periods, unpaid)
    counted = _lost_since_poorer(course, shares.unserved) if shown > _SURELY_FEWER else 0
    surely, lost = (max(counted, _lost_to_money(shares.unserved, each)) for each in (shown, feared))
    is_too_rich = surely > _TOO_MUCH * min(shares.unpaid, _MOST_UNPAID) + _MANY_UNSERVED
    seen = Say.shares_seen(unpaid=shares.unpaid, unserved=shares.unserved, span=span(periods))
    return _Standing(unpaid, shares.unserved, shown, feared, lost, is_too_rich, seen)


def _steepness(course: Course, periods: int, unpaid: float) -> tuple[float, float]:
    most = np.sort(course.supply)[-_FEWEST_PERIODS:].mean() - course.noise
    shown = _STEEPNESS * max(0, math.expm1(most - course.supply[-periods:].mean()))
    at_most = min(_STEEPNESS, _UNSEEN_STEEPNESS / max(unpaid, _HEALTHY))
    if course.willing is None:
        return shown, max(shown, at_most / 2)
    if course.money[-1] - course.money.min() > _SEEN_RANGE:
        return shown, shown
    willing = max(course.willing[-periods:].mean(), 0.01)
    by_level = min(at_most, _STEEPNESS * (1 / willing - 1))
    return max(shown, by_level * (willing < 1 / 2)), max(shown, by_level)


def _lost_to_money(unserved: float, steepness: float) -> float:
    """Requests that would have found a server if none had stopped, for each that found one."""
    lost = unserved - unserved ** (1 + steepness / _STEEPNESS)
    return float(_WEIGHT_OF_UNSERVED * lost / max(1 - unserved, 0.01))


def _lost_since_poorer(course: Course, unserved: float) -> float:
    """The same, as counted. The busiest servers stop first, so a head count can understate it."""
    poorer = np.flatnonzero(course.money < course.money[-1] - _SEEN_RANGE)
    if len(poorer) < _FEWEST_PERIODS:
        return 0
    found = np.quantile(course.found[poorer], _AT_ITS_BEST)
    return float(max(0, found / max(1 - unserved, 0.01) - 1))


def _without_a_raise(course: Course, now: _Standing) -> Move | None:
    if now.is_too_rich:
        said = [now.seen, Say.servers_have_enough()]
        return Move("too_much_money", said, math.exp(-LEAST_CUT), LEAST_WAIT + 1)
    if now.unserved > _MANY_UNSERVED and now.unpaid < max(now.lost, _HEALTHY, now.unserved / 2):
        return Move("short_of_servers", [now.seen, Say.money_cannot_add_servers()])
    if now.unpaid < _HEALTHY:
        return Move("healthy", [now.seen, Say.raise_not_needed()])
    if course.is_blind and now.unpaid < _ENOUGH_IF_BLIND:
        return Move("cannot_tell", [now.seen, Say.edge_is_hidden(enough=_ENOUGH_IF_BLIND)])
    if now.unpaid < max(now.lost, _UNPAID_FOR_STEEPNESS * now.feared):
        if now.shown > 1:
            return Move("near_the_edge", [now.seen, Say.raise_not_worth_it()])
        return Move("healthy", [now.seen, Say.raise_not_needed()])
    return None


def _raise(
    course: Course, strain: Strain, now: _Standing, calm: int, coming: float, boldness: float
) -> Move:
    part = _OF_THE_UNPAID_IF_BLIND if course.is_blind else _OF_THE_UNPAID
    steepness, said = now.feared + now.unpaid / 2, [now.seen]
    step = min(_LARGEST_STEP, _MOST_LOST / steepness, part * (now.unpaid - now.lost))
    # A smaller one would not show in the next counts, and so be asked for again.
    smallest = max(_SMALLEST_STEP, 1.2 * course.least_move)
    step = max(boldness * step, smallest)
    if (began := where_it_began(course, strain)) is not None:
        room, ago = course.money[began] - course.money[-1], span(course.length - began)
        said.append(
            Say.strain_remembered(span=ago, money=course.counts.money[began], memory=MEMORY)
        )
        margin = _MARGIN_AFTER_A_CRASH if strain.is_failing[began:].any() else _MARGIN
        if (step := min(step, room - margin - coming)) < smallest:
            return Move("near_the_edge", [*said, Say.no_room_to_raise()])
    if coming > _STILL_TO_COME * step:
        return Move("settling", [*said, Say.policy_still_raises(more=math.expm1(coming))])
    wait = round(max(LEAST_WAIT + _WAIT_FOR_STEEPNESS * steepness, _periods_to_mix(course)))
    patient = min(_LONGEST_WAIT, max(wait, math.ceil(_PATIENCE / (now.unpaid * step))))
    if now.unpaid < _FAIRLY_SERVED and course.length > 2 * _LONGEST_WAIT:
        patient = _LONGEST_WAIT
    if calm < patient:
        return _watching(course, calm, patient, said)
    drop = course.slack[-min(course.calm, _OF_LATE + LEAST_WAIT) :].mean() - course.slack[-1]
    if drop > max(_STILL_FALLING, course.noise / 2):
        return Move("settling", [*said, Say.volunteers_still_fall()])
    soonest = min(_LONGEST_WAIT, round(LEAST_WAIT + _WAIT_FOR_STEEPNESS * now.shown))
    return Move("short_of_money", [*said, Say.room_to_raise()], math.exp(step), soonest)


def _watching(course: Course, calm: int, wait: int, said: list[Notice]) -> Move:
    left = wait - calm
    if calm >= course.length:
        return Move("too_early_to_tell", [*said, Say.too_few_periods(more=left)], 1, left)
    return Move("settling", [*said, Say.money_has_moved(span=span(calm), more=left)], 1, left)


def _periods_to_mix(course: Course) -> float:
    if (users := course.counts.users) is None:
        return 0
    requests = course.counts.requests
    return float(_REQUESTS_TO_JUDGE * users[-_OF_LATE:].sum() / requests[-_OF_LATE:].sum())
