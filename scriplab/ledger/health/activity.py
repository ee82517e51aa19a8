"""Findings about who trades, and how much. They hold whatever the opening balances were."""

import math

import numpy as np

from scriplab.core.notice import Notice
from scriplab.files.dates import DAY
from scriplab.ledger.health.community import FEW, Community
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Flags

_YEAR = 364 * DAY  # in whole weeks
_FALLEN, _HALVED = 0.7, 0.5
_ONE_SIDED, _OFTEN = 0.1, 10  # the lesser side's share of the greater, and trades on that
_FEWEST = 10  # newcomers, for a share of them to mean anything
_NEVER_EARN, _SOON_LEAVE, _INACTIVE, _MANY = 0.4, 0.5, 0.25, 0.45
_SELDOM, _MONTH = 0.5, 30 * DAY  # the first of the mean number of trades
_FEW_SLIPS = 0.05  # of the accounts


def about_activity(community: Community, *, knows_who_pays: bool) -> list[Notice | None]:
    signs = [_trade_falls, *[_only_earn, _only_spend, _few_do_the_work] * knows_who_pays]
    # Each slip in a name would pass for a newcomer who traded once.
    if len(community.book.suggested_merges) <= _FEW_SLIPS * len(community.trades):
        signs += [
            _newcomers_leave,
            *[_newcomers_never_earn] * knows_who_pays,
            _seldom_trade,
            _inactive,
        ]
    return [sign(community) for sign in signs]


def _trade_falls(community: Community) -> Notice | None:
    """Against the same days of the year before, if the ledger has them: a season then cancels."""
    lately, end = community.lately, community.end
    now, has_a_year = community.payments_in(lately, end), lately - _YEAR >= community.start
    if has_a_year:
        before = float(community.payments_in(lately - _YEAR, end - _YEAR))
    elif lately - community.start >= end - lately:
        before = (
            community.payments_in(-math.inf, lately) * (end - lately) / (lately - community.start)
        )
    else:
        return None
    # Payments come in clusters, so chance moves them more than a Poisson count.
    at_most = now + 3 * math.sqrt(now + before)
    if now > _FALLEN * before or at_most >= before:
        return None
    say = Say.trade_has_halved if at_most < _HALVED * before else Say.trade_falls
    say = say if has_a_year else Say.trade_falls_or_rests
    return say(payments=now, days=community.days, before=round(before), fall=1 - now / before)


def _only_earn(community: Community) -> Notice | None:
    totals = community.totals
    paid_out = totals.spent + totals.other_out
    is_one = (totals.sales >= _OFTEN) & (paid_out <= _ONE_SIDED * totals.earned)
    if not is_one.any() or totals.earned[is_one].sum() < 0.05 * totals.earned.sum():
        return None
    return Say.members_only_earn(
        **community.those(is_one, totals.earned),
        earned=totals.earned[is_one].sum(),
        spent=paid_out[is_one].sum(),
    )


def _only_spend(community: Community) -> Notice | None:
    totals = community.totals
    is_one = (totals.purchases >= _OFTEN) & (totals.earned <= _ONE_SIDED * totals.spent)
    if not is_one.any() or totals.spent[is_one].sum() < 0.05 * totals.spent.sum():
        return None
    return Say.members_only_spend(
        **community.those(is_one, totals.spent),
        earned=totals.earned[is_one].sum(),
        spent=totals.spent[is_one].sum(),
    )


def _newcomers(community: Community) -> Flags:
    """They were not there at the start, and have had time to show what they do."""
    stretch = community.days * DAY
    joined = community.joined
    return (joined > community.start + stretch) & (joined < community.lately - stretch / 3)


def _newcomers_leave(community: Community) -> Notice | None:
    is_new, within = _newcomers(community), max(1, community.days // 3)
    has_stayed = community.totals.last_trade > community.joined + within * DAY
    is_gone = is_new & ~has_stayed & ~community.is_active
    if is_gone.sum() < max(_FEWEST, _SOON_LEAVE * is_new.sum()):
        return None
    return Say.newcomers_soon_leave(
        **community.those(is_gone, community.joined), newcomers=is_new.sum(), days=within
    )


def _newcomers_never_earn(community: Community) -> Notice | None:
    is_new = _newcomers(community)
    is_one = is_new & (community.totals.sales == 0)
    if is_one.sum() < max(_FEWEST, _NEVER_EARN * is_new.sum()):
        return None
    return Say.newcomers_never_earn(
        **community.those(is_one, community.joined), newcomers=is_new.sum()
    )


def _few_do_the_work(community: Community) -> Notice | None:
    """Against those who trade of late, or members who came and went would make the rest few."""
    earned = community.totals.earned
    is_top = community.with_half_of(earned)
    if not 0 < is_top.sum() <= FEW * np.count_nonzero(community.trades):
        return None
    if is_top.sum() > 2 * FEW * community.is_active.sum():
        return None
    return Say.few_do_most_work(
        **community.those(is_top, earned),
        total=len(earned),
        share=earned[is_top].sum() / earned.sum(),
    )


def _seldom_trade(community: Community) -> Notice | None:
    trades = community.trades
    is_seldom = trades <= min(_SELDOM * trades.mean(), (community.end - community.start) / _MONTH)
    if is_seldom.mean() < _MANY:
        return None
    most = int(trades[is_seldom].max())
    return Say.many_seldom_trade(
        **community.those(is_seldom, -trades), total=len(trades), trades=most
    )


def _inactive(community: Community) -> Notice | None:
    is_idle = ~community.is_active
    if is_idle.mean() < _INACTIVE:
        return None
    return Say.many_inactive(
        **community.those(is_idle, community.trades), total=len(is_idle), days=community.days
    )
