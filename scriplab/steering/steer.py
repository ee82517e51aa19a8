"""From an operator's counts to their next move."""

import datetime
import math

import numpy as np

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import Notice
from scriplab.core.schema import require_type
from scriplab.helm.course import Course
from scriplab.helm.move import Move
from scriplab.helm.notices import span
from scriplab.helm.rule import next_move
from scriplab.network.flows import minted_by
from scriplab.network.spec import Policy
from scriplab.network.steered import expires, highest_balance, still_coming
from scriplab.steering.history import History
from scriplab.steering.notices import Say
from scriplab.steering.request import SteeringRequest
from scriplab.steering.result import Steering
from scriplab.steering.tidying import Tidy, tidied
from scriplab.steering.ways import target_of, ways_to

# A slide can begin and end within a month, so steps are smaller.
_BOLDNESS = {"week": 1.0, "month": 0.5}
_FEW_USERS = 100
_PERIODS_TO_FADE = 26


def steer(request: SteeringRequest, *, limits: Limits = DEFAULT_LIMITS) -> Steering:
    """Say whether to raise, lower or hold the money, from counts alone. Ask after every period."""
    require_type(request, SteeringRequest)
    limits.enforce(Say.too_many_counted_periods, len(request.periods), ("periods",))
    said: list[Notice] = []
    tidy, policy = tidied(request, said), request.policy
    counts, balance = tidy.history.counts, float(tidy.now.mean_balance[0])
    limit = float(tidy.now.credits[0]) - balance
    coming = still_coming(policy, counts, balance, limit, tidy.periods_in_one)
    move = next_move(counts, coming, _BOLDNESS[tidy.period])
    if tidy.idle > 1:
        move = Move("cannot_tell", [Say.nothing_was_asked(span=span(tidy.idle))])
    elif tidy.fresh_move * (move.factor - 1) > 0:
        state = "settling" if move.factor > 1 else move.state
        move = Move(state, [*move.notices[:1], Say.move_not_yet_felt()])
    course, factor = Course(counts), move.factor
    means = [] if factor == 1 else _about_the_means(factor, policy, tidy.now, coming, course)
    if factor != 1 and np.isnan(tidy.now.mean_price + tidy.now.credit_limit)[0]:
        means.append(Say.record_the_move())
    return Steering.model_validate(
        {
            "action": "hold" if factor == 1 else "raise" if factor > 1 else "lower",
            "state": move.state,
            "factor": factor,
            "target_balance": target_of(tidy.now, factor, coming),
            "ways": None if factor == 1 else ways_to(factor, tidy.now, policy, coming),
            "review_after": move.review_after,
            "period": tidy.period,
            "periods": _rows(tidy, course),
            "notices": [
                *move.notices,
                *means,
                *said,
                *_what_is_unseen(tidy, course),
            ],
        }
    )


def _rows(tidy: Tidy, course: Course) -> list[dict[str, object]]:
    history, counts, nothing = tidy.history, course.counts, [None] * course.length
    is_move = np.abs(course.changes) > course.least_move
    unserved = counts.found_nobody / np.where(course.payable > 0, course.payable, 1)
    days = [] if np.isnan(history.day[0]) else history.day.astype(int).tolist()
    columns = {
        "number": history.number.astype(int).tolist(),
        "start": [*map(datetime.date.fromordinal, days)] or nothing,
        "mean_balance": history.mean_balance.tolist(),
        "money": counts.money.tolist(),
        "unpaid_share": (counts.could_not_pay / counts.requests).tolist(),
        "unserved_share": unserved.tolist(),
        "volunteers": nothing if counts.volunteers is None else counts.volunteers.tolist(),
        "volunteer_share": nothing if course.willing is None else course.willing.tolist(),
        "move": [None, *np.where(is_move, np.exp(course.changes).round(3), np.array(None))],
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _about_the_means(
    factor: float, policy: Policy | None, now: History, coming: float, course: Course
) -> list[Notice]:
    if policy is None:
        return [Say.raise_has_faded() if factor > 1 and _has_faded(course) else Say.grant_assumed()]
    balance, credits = float(now.mean_balance[0]), float(now.credits[0])
    said = [Say.deals_move_money()] * bool(minted_by(policy))
    if expires(policy) and factor > 1:
        said.append(Say.gift_would_expire())
        if coming > 1:
            said.append(Say.raise_is_on_top(heading=balance + credits * (coming - 1)))
        elif (highest := highest_balance(policy)) > balance + credits * (math.sqrt(factor) - 1):
            said.append(Say.policy_may_be_new(highest=highest))
    return said


def _has_faded(course: Course) -> bool:
    """Whether most of the last raise has gone again, with no cut."""
    changes = course.changes[-_PERIODS_TO_FADE:]
    if not len(raises := np.flatnonzero(changes > 2 * course.least_move)):
        return False
    half, since = changes[raises[-1]] / 2, changes[raises[-1] + 1 :]
    return bool(since.sum() < -half < since.min(initial=0))


def _what_is_unseen(tidy: Tidy, course: Course) -> list[Notice]:
    users, said = course.counts.users, []
    if course.is_blind:
        said.append(Say.volunteers_not_counted())
    elif users is None:
        said.append(Say.users_not_counted())
    if users is not None and users[-1] < _FEW_USERS:
        said.append(Say.few_users_to_steer(users=users[-1]))
    if tidy.period == "month":
        said.append(Say.months_are_long())
    return [*said, Say.steering_assumed()]
