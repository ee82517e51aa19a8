"""The rules by which issuers give and take, read from their rows.

A row that comes with nearly every trade is a fee, or a bonus. What else is given is a top-up. What
else is taken is an expiry if it falls on the rich as their balances do, and dues if it falls on all
alike. A rule is *pinned down* if it has just that form, came often, and held throughout.
"""

from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.estimates.steps import Steps, steps_of
from scriplab.ledger.reading.book import Book, Flags

_WITH_A_TRADE = 60  # seconds after it
_MOST, _NEARLY_ALL = 0.5, 0.8
_EXACTLY = 0.995  # a correlation
_ALIKE = 0.2  # of an amount, a rate or a mean balance. It allows for rounding, and for paydays
_PURE = 0.25  # of what is taken: so little of the other kind is taken for none
_FEWEST_TIMES = 8  # for a user who is there throughout. One more or less then moves a rate by 1/8
_NOISE = 3  # in variances of what chance alone would take from a user
_SLIGHT = 1e-6  # of all that issuers moved: what is left of a fee by rounding

_Rates = tuple[float, float, set[str]]  # the income, the decay, and which are in doubt


class Issuing(NamedTuple):
    """Amounts are in the file's unit, per user and period."""

    income: float = 0
    decay: float = 0
    charge: float = 1
    reward: float = 1
    doubted: frozenset[str] = frozenset()  # those that the book does not pin down


def issuing_of(book: Book, measured: Measurement) -> Issuing:
    if not measured.histories.tallies.issuer_rows.any():
        return Issuing()
    steps, terms, doubted = steps_of(book, measured), {"charge": 1.0, "reward": 1.0}, set[str]()
    given, taken = steps.given * steps.is_seen, steps.taken * steps.is_seen
    for flow, sign in ((given, 1), (taken, -1)):
        for name, way, traded in (("reward", 1, steps.earned), ("charge", -1, steps.spent)):
            if found := _per_trade(flow, traded, steps, measured):
                rate, is_exact, explained = found
                terms[name] += sign * way * rate
                flow -= explained
                doubted |= set() if is_exact else {name, "income", "decay"}
    for flow in (given, taken):
        flow *= flow.sum() > _SLIGHT * (steps.given + steps.taken).sum()

    length = measured.window.length
    rules = _netted(given - taken, steps, length) if not (given * taken).any() else None
    able = steps.lasted @ (steps.before + book.credit_limit >= measured.histories.edges[1])
    income, decay, in_doubt = rules or _apart(given, taken, steps, length, able)
    return Issuing(income, decay, terms["charge"], terms["reward"], frozenset(doubted | in_doubt))


def _netted(net: Floats, steps: Steps, length: float) -> _Rates | None:
    """If each row is a top-up less an expiry."""
    is_row, credit = net != 0, steps.before.clip(0)
    if not (net.max() > 0 > net.min() and np.ptp(credit[is_row])):
        return None
    fit = np.corrcoef(credit[is_row], net[is_row])[0, 1]
    if fit > -_NEARLY_ALL:
        return None
    slope, top_up = np.polyfit(credit[is_row], net[is_row], 1) * is_row.sum() / steps.lasted.sum()
    is_pinned = fit < -_EXACTLY and _is_steady(is_row * 1.0, steps.lasted, steps, length)
    return float(top_up), float(-slope), set() if is_pinned else {"income", "decay"}


def _apart(given: Floats, taken: Floats, steps: Steps, length: float, able: float) -> _Rates:
    """`able` is the time in which users had something to pay dues with."""
    lasted, credit, doubted = steps.lasted, steps.before.clip(0), set[str]()
    on_balances, held = _share_on_balances(taken, credit, lasted), lasted * credit
    share = 0 if on_balances < _PURE else 1 if on_balances > 1 - _PURE else on_balances
    if given.any() and not (_is_flat(given, steps) and _is_steady(given, lasted, steps, length)):
        doubted.add("income")
    if share == 1:
        is_in_proportion = on_balances < 1 + 2 * _ALIKE and _falls_on_each(taken, held, steps)
        doubted |= (
            set() if is_in_proportion and _is_steady(taken, held, steps, length) else {"decay"}
        )
    elif taken.any() and (
        share or not (_is_even(taken) and _is_steady(taken, lasted, steps, length))
    ):
        doubted |= {"income", "decay"}
    if given.any() and taken.any() and not (_is_even(given) or (given * taken).any()):
        doubted.add("decay")  # Its rows may be less a top-up.
    net = given.sum() - (1 - share) * taken.sum()
    income = net / max(able if net < 0 else lasted.sum(), 1e-12)
    return float(income), float(share and share * taken.sum() / held.sum()), doubted


def _per_trade(
    flow: Floats, traded: Floats, steps: Steps, measured: Measurement
) -> tuple[float, bool, Floats] | None:
    """Its share of the price, whether that is exact, and how much of each step it explains."""
    has_traded = steps.earned + steps.spent > 0
    follows = (np.diff(steps.times, prepend=0) <= _WITH_A_TRADE) & (steps.lasted > 0) & ~has_traded
    price = np.where(follows, np.roll(traded, 1), traded)
    is_with: Flags = (flow > 0) & (price > 0)
    share = is_with.sum() / max(1, np.count_nonzero(traded * steps.is_seen))
    # With dates alone, a daily row shares its date with every trade.
    quiet_days = (
        steps.lasted.sum() * measured.window.period / (measured.window.moment or 1e-9)
        - has_traded.sum()
    )
    by_chance = np.count_nonzero(flow * ~has_traded * ~follows) / max(1, quiet_days)
    if share < max(_MOST, 2 * by_chance):
        return None
    ratios = flow[is_with] / price[is_with]
    if _is_even(ratios) and share > _NEARLY_ALL:
        rate = float(np.median(ratios))
        is_all = np.abs(flow - rate * price) <= _ALIKE * rate * price
        return rate, True, np.where(is_all, flow, np.minimum(flow, rate * price))
    return float(flow[is_with].sum() / (traded @ steps.is_seen)), False, flow * is_with


def _is_even(amounts: Floats) -> bool:
    amounts = amounts[amounts > 0]
    return bool((np.abs(amounts / np.median(amounts) - 1) <= _ALIKE).mean() >= _NEARLY_ALL)


def _is_flat(given: Floats, steps: Steps) -> bool:
    """The same for all, whatever they hold."""
    usual, spread = np.average(steps.before, weights=steps.lasted), np.std(steps.before[given > 0])
    gap = np.average(steps.before, weights=given) - usual
    return (
        _is_even(given)
        and abs(gap) <= _MOST * spread
        and _falls_on_each(given, steps.lasted, steps)
    )


def _share_on_balances(taken: Floats, credit: Floats, lasted: Floats) -> float:
    """1 if it falls in proportion to balances, and 0 if alike on all who have any."""
    if not (taken @ credit and lasted @ credit):
        return 0
    alike, rich = (np.average(credit, weights=lasted * each) for each in (credit > 0, credit))
    return float((np.average(credit, weights=taken) - alike) / max(rich - alike, 1e-12))


def _falls_on_each(flow: Floats, basis: Floats, steps: Steps) -> bool:
    """Whether each user's total follows their own `basis`, as nearly as chance allows."""
    own, due = np.bincount(steps.users, flow), np.bincount(steps.users, basis)
    missed = own - due * own.sum() / due.sum()
    return bool(missed @ missed <= _NOISE * (flow @ flow))


def _is_steady(flow: Floats, basis: Floats, steps: Steps, length: float) -> bool:
    times = np.count_nonzero(flow) / steps.lasted.sum() * length
    is_late = steps.times > np.average(steps.times, weights=steps.lasted)
    early, late = (flow[part].sum() / max(basis[part].sum(), 1e-12) for part in (~is_late, is_late))
    return bool(
        times >= _FEWEST_TIMES and abs(late - early) <= (_ALIKE / 2 + 2 / times) * max(early, late)
    )
