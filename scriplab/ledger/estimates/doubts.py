"""Signs in a ledger that its users do not behave as the estimates suppose."""

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.notice import Notice
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.estimates.stops import FIRM
from scriplab.ledger.notices import Say

_RARELY = 0.05
_MOST_HIDDEN = 0.05  # of all requests, or accounts
_UNEVEN, _ENOUGH_PAYMENTS = 1.6, 100
_BUSY_DAY = 4  # transfers of one user
_SESSIONS_HIDE = 0.025  # of all requests
# With dates alone, bursts this long among users this poor have put the rate 0.05 too high.
_LONG, _FEW = 2.5, 0.6
_UNUSED = 0.25  # of the money per user

ASSUMPTIONS = [
    Say.requests_go_on_unpaid(),
    Say.unmade_requests_unseen(),
    Say.silent_users_have_left(),
    Say.costs_are_cautious(),
    Say.checked_on_simulations(),
]


def doubts_about(measured: Measurement, unused: float) -> list[Notice]:
    """`unused` is the part of the opening balance and the credit limit that nobody spent."""
    signs = (_rare_prices, _spending_follows_wealth, _free_riders, _coarse_dates, _favours)
    doubts = [doubt for sign in signs if (doubt := sign(measured))]
    if floor_of(measured, unused):
        doubts.append(Say.limit_never_used(unused=unused))
    return doubts


def about_sessions(measured: Measurement) -> Notice | None:
    is_rough = measured.window.moment and measured.burst > _LONG and measured.service_rate < _FEW
    if not is_rough and measured.service_rate - measured.rate_by_session <= _SESSIONS_HIDE:
        return None
    return Say.requests_come_in_sessions(payable=measured.service_rate)


def floor_of(measured: Measurement, unused: float) -> float:
    """The least that users are seen to keep, if it is enough to matter."""
    return unused if unused > _UNUSED * measured.money_per_user else 0.0


def _transfers_per_moment(measured: Measurement) -> float:
    """Of one user."""
    tallies, window = measured.histories.tallies, measured.window
    steps = tallies.paid.sum() + tallies.earned.sum()
    return float(steps * window.moment / window.period / tallies.time.sum())


def _favours(measured: Measurement) -> Notice | None:
    return Say.favours_above_ceiling() if measured.stops.leak > FIRM else None


def _coarse_dates(measured: Measurement) -> Notice | None:
    count = _transfers_per_moment(measured)
    return Say.dates_too_coarse(transfers=count) if count > _BUSY_DAY else None


def _free_riders(measured: Measurement) -> Notice | None:
    share = measured.groups.membership[:, measured.rides_free].sum() / len(measured.requests)
    return Say.many_free_riders(share=share) if share > _MOST_HIDDEN else None


def _rare_prices(measured: Measurement) -> Notice | None:
    is_rare = measured.asking @ measured.affords < _RARELY * measured.asking.sum()
    if (hidden := measured.price_shares[is_rare].sum()) < _MOST_HIDDEN:
        return None
    return Say.rare_prices(amount=measured.prices.amounts[is_rare][0], share=hidden)


def _spending_follows_wealth(measured: Measurement) -> Notice | None:
    """Among those who can pay a price, the richer half should pay it as often as the poorer."""
    # Within a busy day a balance moves too far for its first value to say what could be paid.
    if _transfers_per_moment(measured) > _BUSY_DAY:
        return None
    asking, visits, affords = measured.asking[:, np.newaxis], measured.visits, measured.affords
    # A burst's payments are tallied at its first balance if they share a time, or else one by one.
    readings = (asking * (visits @ affords), (visits.T @ asking) * affords)
    if all(_is_uneven(measured, each * measured.price_shares) for each in readings):
        return Say.spending_follows_wealth()
    return None


def _is_uneven(measured: Measurement, expected: Floats) -> bool:
    tallies = measured.histories.tallies
    is_richer = expected.cumsum(axis=0) - expected / 2 > expected.sum(axis=0) / 2
    halves = np.array([is_richer, ~is_richer]) & measured.affords
    paid, due = (halves * tallies.paid_by_level).sum(axis=1), (halves * expected).sum(axis=1)
    richer, poorer = paid / due.clip(1e-9)
    is_uneven = np.maximum(richer, poorer) > _UNEVEN * np.minimum(richer, poorer)
    is_uneven &= due.min(axis=0) > _ENOUGH_PAYMENTS
    return bool(measured.price_shares[is_uneven].sum() >= 0.25)
