"""How far to cut the money under strain. Too deep a cut costs weeks, and too small a one all."""

import math

import numpy as np

from scriplab.core.notice import Notice
from scriplab.helm.course import Course
from scriplab.helm.move import LEAST_CUT, LEAST_WAIT, Move, State
from scriplab.helm.notices import Say, span
from scriplab.helm.strain import Strain, slid_from

# A cut is this part of the whole fall and this many times the last period's, up to a crash's.
_OF_THE_FALL, _OF_THE_LAST_FALL, _DEEPEST_CUT = 0.35, 1.6, math.log(3)
_REBOUND, _PERIODS_TO_REBOUND = 0.15, 3  # in slack, which shows that a cut is working
_PERIODS_IN_A_CRASH, _RECOVERY = 3, 1.5  # a factor in the share that finds a server
# Cuts have done what they can in a crash once this share cannot pay, or this part is left.
_BROKE, _LEFT_AFTER_CUTS = 0.5, 0.2


def from_a_crash(course: Course, strain: Strain) -> Move:
    began = int(np.flatnonzero(~strain.is_failing).max(initial=-1)) + 1
    periods, found, last = course.length - began, course.found, course.shares_of_last(1)
    state: State = "crashed" if periods >= _PERIODS_IN_A_CRASH else "crashing"
    said = [Say.is_crashing(unserved=last.unserved), *[Say.may_be_an_outage()] * (periods == 1)]
    if state == "crashed":
        said = [Say.has_crashed(unserved=last.unserved, span=span(periods)), Say.to_revive()]
    richest = course.money[max(0, began - 1) :].max()
    if last.unpaid > _BROKE or course.money[-1] < richest + math.log(_LEFT_AFTER_CUTS):
        return Move(state, [*said, Say.cuts_can_do_no_more()])
    if course.since_cut == 1 and found[-1] > _RECOVERY * found[-2]:
        return Move(state, [*said, Say.cut_needs_time()])
    return Move(state, said, math.exp(-_DEEPEST_CUT))


def from_a_slide(course: Course, strain: Strain) -> Move:
    said, cut, ago = [_in_words(course)], _cut_for(course, strain, -1), course.since_cut
    if ago <= _PERIODS_TO_REBOUND:
        rebound = course.slack[-1] - course.slack[-int(ago) - 1]
        if ago == 1 and rebound > -course.noise:  # It is no worse, so only what is left is due.
            cut = _cut_for(course, strain, -2) + course.changes[-1]
        if rebound > _REBOUND or cut < LEAST_CUT / 2:
            return Move("near_the_edge", [*said, Say.cut_needs_time()])
    return Move("near_the_edge", said, math.exp(-cut), LEAST_WAIT)


def _cut_for(course: Course, strain: Strain, period: int) -> float:
    slack = course.slack[: course.length + period + 1]
    last_fall = min(strain.falls[period], slack[-2:][0] - slack[-1]) - course.noise
    cut = _OF_THE_FALL * max(0, strain.falls[period]) + _OF_THE_LAST_FALL * max(0, last_fall)
    return float(min(_DEEPEST_CUT, max(LEAST_CUT, cut)))


def _in_words(course: Course) -> Notice:
    counts, ago = course.counts, slid_from(course)
    ends = [-ago - 1, -1]
    if course.willing is not None:
        was, now = course.willing[ends]
        return Say.share_slides(was=was, now=now, span=span(ago))
    if counts.volunteers is not None:
        was, now = counts.volunteers[ends]
        return Say.volunteers_slide(was=was, now=now, span=span(ago))
    unpaid, unserved = (counts.could_not_pay / counts.requests)[ends], 1 - course.found[ends]
    return Say.unpaid_slides(unpaid=unpaid, unserved=unserved, span=span(ago))
