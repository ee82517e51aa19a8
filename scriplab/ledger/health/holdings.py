"""Findings about who holds the credit and who owes it. They need the true balances."""

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.notice import Notice
from scriplab.ledger.health.community import FEW, Community
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Flags

_MUCH = 10  # typical payments
_HARDLY = 0.1  # of what they got
_IDLE = 1 / 3  # of all credit
_A_THIRD = 0.33  # of it. Whoever holds that much is named
_FEWEST_LEAVERS, _MOSTLY_DEBTS = 5, 1.5  # and what they owe over what other leavers hold
_VERY_FEW, _A_MINORITY = 0.05, 0.2  # of the members
_RICH = 2  # times the mean credit
_REPAID = 0.5  # of what they paid out
_APART = 3  # times the usual balance, up or down
_GAP, _SOON = 1.5, 2  # times the next balance, and times a large one
_MANY_BROKE = 0.25


def about_holdings(community: Community, *, has_prices: bool) -> list[Notice | None]:
    return [
        _idle_credit(community) or _few_hold_most(community),
        _debtors(community),
        _left_in_debt(community),
        _past_the_limit(community),
        _many_cannot_pay(community) if has_prices else None,
    ]


def _much(community: Community) -> float:
    """A balance that stands out among those of the members who trade."""
    usual = np.median(np.abs(community.balances[community.trades > 0]))
    return max(_MUCH * community.typical, _APART * float(usual))


def _stands_out(amounts: Floats, much: float) -> Flags:
    """Those above the first clear gap, so that nobody is named for a hair more than the next."""
    rising = np.unique(np.append(amounts, 0))
    lower, upper = rising[:-1], rising[1:]
    is_a_gap = (upper >= much) & (upper >= _GAP * lower) & (lower < _SOON * much)
    return amounts >= (upper[is_a_gap][0] if is_a_gap.any() else _GAP * much)


def _idle_credit(community: Community) -> Notice | None:
    totals, credit = community.totals, community.balances.clip(0)
    paid_out = totals.spent + totals.other_out
    is_idle = _stands_out(credit, _much(community)) & (paid_out <= _HARDLY * (credit + paid_out))
    if credit[is_idle].sum() <= _IDLE * credit.sum() or is_idle.sum() > community.few(FEW):
        return None
    is_idle |= credit >= _A_THIRD * credit.sum()
    held = credit[is_idle].sum()
    return Say.credit_lies_idle(
        **community.those(is_idle, credit),
        amount=held,
        share=held / credit.sum(),
        spent=paid_out[is_idle].sum(),
    )


def _few_hold_most(community: Community) -> Notice | None:
    """Half of it is with the very richest, or else with a minority that stands apart."""
    credit, much = community.balances.clip(0), _much(community)
    is_top = community.with_half_of(credit)
    if is_top.sum() > community.few(_VERY_FEW):
        is_top = _stands_out(credit, max(much, _RICH * credit.mean()))
    has_a_third = credit >= _A_THIRD * credit.sum()
    is_top |= has_a_third
    if credit[is_top].sum() <= credit.sum() / 2 or is_top.sum() > community.few(_A_MINORITY):
        is_top = has_a_third
    held = credit[is_top].sum()
    if not is_top.any() or credit.max() < much:
        return None
    return Say.few_hold_most(
        **community.those(is_top, credit), total=len(credit), amount=held, share=held / credit.sum()
    )


def _debtors(community: Community) -> Notice | None:
    """A busy member's balance wanders far by chance, so a debt must also be much of their trade."""
    totals, debts = community.totals, (-community.balances).clip(0)
    is_deep = _stands_out(debts, _much(community))
    is_deep &= debts > _REPAID * (totals.spent + totals.other_out)
    if community.is_limit_kept and not community.limit:
        # Where nobody else can owe, a debt is more likely a balance that the file lacks.
        is_deep &= ~community.is_past_the_limit
    if not is_deep.any():
        return None
    owed = debts[is_deep].sum()
    is_grave = owed > _IDLE * debts.sum() and debts.max() > _APART * _much(community)
    say = Say.few_owe_much if is_grave and is_deep.sum() <= community.few(FEW) else Say.deep_in_debt
    return say(
        **community.those(is_deep, debts),
        amount=owed,
        share=owed / debts.sum(),
        most=debts[is_deep].max(),
    )


def _left_in_debt(community: Community) -> Notice | None:
    """What they spent stays with the others, and nobody will earn it back."""
    is_gone, balances = community.has_left, community.balances
    is_one = is_gone & (balances < -community.book.slack)
    if not community.limit or is_one.sum() < _FEWEST_LEAVERS:
        return None
    owed, net = -balances[is_one].sum(), -balances[is_gone].sum()
    each, values = net / max(1, np.count_nonzero(~is_gone)), community.those(is_one, -balances)
    # Chance alone moves the sum of the leavers' balances by about the root of their squares.
    is_more = owed > _MOSTLY_DEBTS * (owed - net) and net > 2 * np.linalg.norm(balances[is_gone])
    if is_more and each >= community.typical / 2:
        return Say.leavers_debts_add_money(**values, amount=owed, balance=each)
    return Say.some_left_in_debt(**values, amount=owed, money=owed - net)


def _past_the_limit(community: Community) -> Notice | None:
    """With no overdraft, a small debt is more likely a slip in the file."""
    debts, least = -community.balances, 0 if community.limit else _MUCH * community.typical
    is_past = community.is_past_the_limit & (debts >= least)
    if not is_past.any():
        return None
    return Say.past_the_limit(**community.those(is_past, debts), most=debts[is_past].max())


def _many_cannot_pay(community: Community) -> Notice | None:
    is_active = community.is_active
    enough = community.typical - community.limit - community.book.slack
    is_broke = is_active & (community.balances < enough) & ~community.is_past_the_limit
    if not community.is_limit_kept or is_broke.sum() < max(5, _MANY_BROKE * is_active.sum()):
        return None
    return Say.many_cannot_pay(
        **community.those(is_broke, community.totals.purchases),
        active=is_active.sum(),
        days=community.days,
        amount=community.typical,
    )
