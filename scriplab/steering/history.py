"""A request's periods as columns, checked, with shares turned into counts and gaps filled."""

from operator import attrgetter
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.helm.course import Counts
from scriplab.steering.notices import Say
from scriplab.steering.request import SteeringRequest

_NUMBERS = (
    *("mean_balance", "requests", "could_not_pay", "found_nobody"),
    *("users", "volunteers", "mean_price", "credit_limit", "number"),
)
_ROUNDING = 1.005  # of counts that were estimated, as a counter's increase is
_FEWEST_FOR_SHARES, _FEWEST_TOTALS, _SUSPECT_TOTALS = 10, 5, 12


class History(NamedTuple):
    """By period. A value that was not given is NaN."""

    mean_balance: Floats
    requests: Floats
    could_not_pay: Floats
    found_nobody: Floats
    users: Floats
    volunteers: Floats
    mean_price: Floats
    credit_limit: Floats
    number: Floats
    day: Floats  # as an ordinal
    place: Floats  # in the request

    def only(self, periods: slice | Ints | NDArray[np.bool_]) -> "History":
        return History(*(each[periods] for each in self))

    @property
    def credits(self) -> Floats:
        """What a user can spend."""
        return self.mean_balance + np.nan_to_num(self.credit_limit)

    @property
    def counts(self) -> Counts:
        return Counts(
            self.credits / np.nan_to_num(self.mean_price, nan=1),
            self.requests,
            self.could_not_pay,
            self.found_nobody,
            *(None if np.isnan(each[-1]) else each for each in (self.volunteers, self.users)),
        )

    def refuse(self, period: int | np.integer, field: str, notice: Notice) -> NoReturn:
        raise InvalidInputError(notice, ("periods", int(self.place[period]), field))


def history_of(request: SteeringRequest) -> History:
    periods = request.periods
    numbers = np.array([*map(attrgetter(*_NUMBERS), periods)], np.float64).T
    if (
        request.policy
        and request.policy.credit_limit
        and all(p.credit_limit is None for p in periods)
    ):
        raise InvalidInputError(Say.limit_not_counted(), ("policy", "credit_limit"))
    days = np.array([each.start and each.start.toordinal() for each in periods], np.float64)
    return History._make([*numbers, days, np.arange(len(periods), dtype=np.float64)])


def checked(history: History, said: list[Notice]) -> History:
    """Once its periods are in order."""
    history = _filled(_as_counts(history, said), said)
    requests, unpaid = history.requests, history.could_not_pay
    if (is_over := unpaid + history.found_nobody > requests * _ROUNDING).any():
        first = is_over.argmax()
        failed = unpaid[first] + history.found_nobody[first]
        history.refuse(first, "requests", Say.more_failed(failed=failed, requests=requests[first]))
    if (is_over := history.volunteers > history.users * _ROUNDING).any():
        history.refuse(is_over.argmax(), "volunteers", Say.more_volunteers_than_users())
    if history.credits[-1] <= 0:
        history.refuse(-1, "mean_balance", Say.no_money_to_scale())
    _check_for_totals(history, said)
    unpaid = np.minimum(unpaid, requests)
    return history._replace(
        could_not_pay=unpaid,
        found_nobody=np.minimum(history.found_nobody, requests - unpaid),
        volunteers=np.where(history.volunteers > history.users, history.users, history.volunteers),
    )


def _as_counts(history: History, said: list[Notice]) -> History:
    def are_shares(values: Floats) -> bool:
        return bool(np.nanmax(values, initial=0) <= 1 and (values % 1 > 0).any())

    requests, fields = history.requests, []
    if requests.max() >= _FEWEST_FOR_SHARES:
        # Counts that were estimated have fractions too, and the rarer failure can stay under 1.
        is_exact = not (requests % 1).any()
        if are_shares(np.maximum(history.could_not_pay, history.found_nobody)) or is_exact:
            fields = [
                n for n in ("could_not_pay", "found_nobody") if are_shares(getattr(history, n))
            ]
            if fields == ["found_nobody"] and (history.could_not_pay % 1).any():
                fields = []
        unpaid = history.could_not_pay
        if is_exact and not fields and unpaid.max() <= 100 < requests.min() and (unpaid % 1).any():
            said.append(Say.may_be_percentages())
    history = history._replace(**{name: getattr(history, name) * requests for name in fields})
    if are_shares(history.volunteers):
        if np.isnan(history.users).all():  # Their number only says how much chance moves the share.
            history = history._replace(
                users=np.full_like(requests, max(1, np.median(requests) / 2))
            )
        history = history._replace(volunteers=history.volunteers * history.users)
        fields.append("volunteers")
    said += [Say.shares_for_counts(fields=fields)] if fields else []
    return history


def _filled(history: History, said: list[Notice]) -> History:
    for name in ("mean_price", "credit_limit"):
        if (is_missing := np.isnan(getattr(history, name))).any() and not is_missing.all():
            if is_missing[0]:
                history.refuse(0, name, Say.missing_at_first(field=name))
            history = history._replace(**{name: _carried(getattr(history, name))})
    users = np.where(history.users > 0, history.users, np.nan)
    history = history._replace(users=_carried(_carried(users)[::-1])[::-1])
    is_missing = np.isnan(history.volunteers)
    if is_missing.all() or not is_missing.any():
        return history
    if is_missing[history.requests > 0][-1:].any():
        said.append(Say.volunteers_not_counted_lately())
        return history._replace(volunteers=np.full_like(users, np.nan))
    said.append(Say.periods_without_volunteers(count=is_missing.sum()))
    return history.only(~is_missing)


def _carried(values: Floats) -> Floats:
    """Each gap has the value before it."""
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]


def _check_for_totals(history: History, said: list[Notice]) -> None:
    """A counter that is never reset hides what happened lately."""
    requests, count = history.requests, len(history.requests)
    failures = np.array([history.could_not_pay, history.found_nobody])
    if count < _FEWEST_TOTALS or (np.diff(requests) <= 0).any() or (np.diff(failures) < 0).any():
        return
    users = np.nan_to_num(history.users, nan=1)
    growth = requests * users[0] / users
    if growth[1] > 1.5 * growth[0] and growth[-1] > growth[0] * count / 2:
        history.refuse(-1, "requests", Say.running_totals())
    if count >= _SUSPECT_TOTALS and (np.diff(growth) > 0).all():
        said.append(Say.may_be_running_totals())
