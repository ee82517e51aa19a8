"""Untidy periods as whole weeks or months, in order, and without those that would mislead."""

import datetime
from typing import Literal, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scriplab.core.compiled import Floats
from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.helm.course import Course
from scriplab.helm.notices import span
from scriplab.steering.history import History, checked, history_of
from scriplab.steering.notices import Say
from scriplab.steering.request import Period, SteeringRequest

_WEEK, _SHORTEST_MONTH = 7, 20  # days
# A period is set beside this many on each side. An outage has this part of their requests, and an
# unfinished period this part. Fewer requests than this can fall so far by chance.
_NEIGHBOURS, _IN_AN_OUTAGE, _UNFINISHED, _FEWEST_TO_COMPARE = 4, 0.25, 0.6, 40
_TOO_SHORT_FOR_NEWS, _STILL_WILLING = 0.35, 0.9  # parts of the usual requests and volunteers
# Undated rows are days if their requests have a weekly rhythm, and little other variance.
_WEEKS_IN_A_PATTERN, _MOST_WEEKS_IN_A_PATTERN, _LEAST_RHYTHM, _BESIDE_THE_RHYTHM = 5, 26, 0.2, 0.2


class Tidy(NamedTuple):
    history: History
    period: Literal["week", "month"]
    periods_in_one: int  # of the request's
    now: History  # its last period, whether or not that was used
    fresh_move: float  # the logarithm of a move that no whole period has yet felt, or 0
    idle: int  # the last periods, in which nothing was asked


def tidied(request: SteeringRequest, said: list[Notice]) -> Tidy:
    history = checked(_in_order(history_of(request), said), said)
    period, now = _length_of(history, request.period, said), history.only(slice(-1, None))
    fresh_move = 0.0
    _note_gaps(history, period, said)
    if period == "day":
        fresh_move = _move_within(history, _WEEK - 1)
        history = _by_week(history)
        said.append(Say.days_joined())
    if not (asked := np.flatnonzero((history.requests > 0) & (history.credits > 0))).size:
        raise InvalidInputError(Say.no_requests(), ("periods",))
    idle = len(history.requests) - 1 - int(asked[-1])
    whole = _without_outages(history, said)
    if _is_unfinished(whole) and not idle:
        last = whole.requests[-2:]
        said.append(Say.last_period_unfinished(requests=last[1], usual=last[0]))
        whole = whole.only(slice(-1))
    if unused := int((history.number > whole.number[-1]).sum()):
        fresh_move = fresh_move or _move_within(history, unused)
    length: Literal["week", "month"] = "month" if period == "month" else "week"
    return Tidy(whole, length, _WEEK if period == "day" else 1, now, fresh_move, idle)


def _times(history: History) -> Floats:
    return history.number if np.isnan(history.day[0]) else history.day


def _in_order(history: History, said: list[Notice]) -> History:
    for field, values in (("start", history.day), ("number", history.number)):
        if (is_missing := np.isnan(values)).any() and not is_missing.all():
            history.refuse(is_missing.argmax(), field, Say.given_only_at_times())
    if np.isnan(_times(history)[0]):
        said.append(Say.order_assumed())
        return history._replace(number=history.place + 1)
    if np.isnan(history.day[0]):
        history = history._replace(number=_unwrapped(history.number))
    if (np.diff(_times(history)) < 0).any():
        said.append(Say.periods_sorted())
        history = history.only(_times(history).argsort(kind="stable"))
    if (is_again := np.append(False, np.diff(_times(history)) == 0)).any():
        values = np.nan_to_num(history[: History._fields.index("number")])
        if (differs := is_again & np.append(False, np.diff(values).any(axis=0))).any():
            field = "number" if np.isnan(history.day[0]) else "start"
            history.refuse(differs.argmax(), field, Say.period_given_twice())
        said.append(Say.repeats_left_out(count=is_again.sum()))
        history = history.only(~is_again)
    return history if np.isnan(history.day[0]) else _numbered(history)


def _numbered(history: History) -> History:
    return history._replace(number=np.arange(1.0, len(history.day) + 1))


def _unwrapped(numbers: Floats) -> Floats:
    """Weeks and months are numbered from 1 again each year."""
    for forward in (numbers, numbers[::-1]):
        steps, year = np.diff(forward), 12 if numbers.max() == 12 else max(52, numbers.max())
        wraps = steps < 0
        is_a_new_year = (steps[wraps] <= min(-year * 3 / 4, 2 - year / 2)).all()
        if 0 < wraps.sum() < len(steps) / 4 and is_a_new_year and numbers.max() <= 53:
            years = np.where(wraps, np.maximum(forward[:-1], min(year, 52)), 0)
            unwrapped: Floats = forward + np.append(0, years.cumsum())
            return unwrapped if forward is numbers else unwrapped[::-1]
    return numbers


def _length_of(history: History, given: Period | None, said: list[Notice]) -> Period:
    if not np.isnan(history.day[0]) and len(history.day) > 1:
        days = np.sort(np.diff(history.day))[(len(history.day) - 2) // 2]
        return "day" if days < _WEEK - 1 else "week" if days < _SHORTEST_MONTH else "month"
    if given is None and _repeats_weekly(history.requests):
        said.append(Say.periods_look_like_days())
        return "day"
    said += [Say.weeks_assumed()] * (given is None)
    return given or "week"


def _repeats_weekly(requests: Floats) -> bool:
    """Weeks that are taken for days would hide a crash, so chance must be out of the question."""
    weeks = min(len(requests) // _WEEK, _MOST_WEEKS_IN_A_PATTERN)
    if weeks < _WEEKS_IN_A_PATTERN:
        return False
    table = np.log1p(requests[-weeks * _WEEK :]).reshape(weeks, _WEEK)
    table -= table.mean(axis=1, keepdims=True)
    usual = table.mean(axis=0)
    has_a_jolt = abs(np.diff(usual)).max() > _LEAST_RHYTHM  # which steady growth has not
    return bool(has_a_jolt and (table - usual).var() < _BESIDE_THE_RHYTHM * table.var())


def _note_gaps(history: History, period: Period, said: list[Notice]) -> None:
    if len(steps := np.diff(_times(history))) and period != "day":
        usual = np.sort(steps)[(len(steps) - 1) // 2]
        if missing := int(np.maximum((steps / usual).round() - 1, 0).sum()):
            said.append(Say.periods_missing(span=span(missing)))


def _by_week(history: History) -> History:
    """Counted back from the last day. A first week that is not whole is left out."""
    times = _times(history)
    weeks_ago = (times[-1] - times) // _WEEK
    firsts = np.flatnonzero(np.diff(weeks_ago, prepend=np.inf))
    days = np.diff(firsts, append=len(times))
    sums = {
        name: np.add.reduceat(getattr(history, name), firsts)
        for name in ("requests", "could_not_pay", "found_nobody", "users", "volunteers")
    }
    sums |= {name: sums[name] / days for name in ("users", "volunteers")}
    weeks = history.only(firsts + days - 1)._replace(**sums, day=history.day[firsts])
    return _numbered(weeks.only(slice(int(len(days) > 1 and days[0] < days[1]), None)))


def _move_within(history: History, periods: int) -> float:
    """The last one, or 0."""
    course = Course(history.only(history.credits > 0).counts)
    moves = [each for each in course.changes[-periods:] if abs(each) > course.least_move]
    return float(moves[-1]) if moves else 0.0


def _without_outages(history: History, said: list[Notice]) -> History:
    """A crash does not mend itself. So a failure that passed with no cut was an outage."""
    requests, money = history.requests, history.counts.money
    is_empty = (requests == 0) | (money <= 0)
    payable = requests - history.could_not_pay
    found = (payable - history.found_nobody) / (payable + 1) * ~is_empty
    usual = np.minimum(*_beside(requests * ~is_empty))
    is_quiet = (requests < _IN_AN_OUTAGE * usual) & (usual >= _FEWEST_TO_COMPARE)
    was_cut = -_beside(-money, -np.inf)[1] < 0.95 * money
    has_failed = (found < np.minimum(*_beside(found)) / 2) & (payable >= _FEWEST_TO_COMPARE)
    is_out = is_quiet | (has_failed & ~was_cut) | is_empty
    if not is_out.any():
        return history
    names = [_name_of(history, int(each)) for each in np.flatnonzero(is_out)[-5:]]
    said.append(Say.outages_left_out(span=span(int(is_out.sum())), names=names))
    return history.only(~is_out)


def _beside(values: Floats, beyond: float = 0) -> tuple[Floats, Floats]:
    """By period, the most of those just before it, and of those just after."""
    edge = np.full(_NEIGHBOURS, beyond)
    most = sliding_window_view(np.concatenate([edge, values, edge]), _NEIGHBOURS).max(axis=1)
    return most[: len(values)], most[_NEIGHBOURS + 1 :]


def _name_of(history: History, period: int) -> str:
    if np.isnan(day := history.day[period]):
        return f"{history.number[period]:.0f}"
    return datetime.date.fromordinal(int(day)).isoformat()


def _is_unfinished(history: History) -> bool:
    """Strain cannot wait for the period's end, so one that shows it counts as it stands."""
    requests = history.requests
    if len(requests) < 2 or (usual := requests[-_NEIGHBOURS - 1 : -1].min()) < _FEWEST_TO_COMPARE:
        return False
    willing = history.volunteers[-2:] / history.users[-2:]
    is_failing = history.found_nobody[-1] > (requests[-1] - history.could_not_pay[-1]) / 2
    is_news = is_failing or willing[1] < _STILL_WILLING * willing[0]
    return bool(requests[-1] < (_TOO_SHORT_FOR_NEWS if is_news else _UNFINISHED) * usual)
