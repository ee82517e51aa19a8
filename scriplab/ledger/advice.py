"""Whether to issue, hold or withdraw, and why."""

import math
from typing import NamedTuple

from scriplab.core.advice import Advice
from scriplab.core.notice import Notice
from scriplab.ledger.estimates.cap import Cap
from scriplab.ledger.estimates.headroom import ENOUGH, headroom_of
from scriplab.ledger.estimates.levy import bearable_levy
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.estimates.window import day_of
from scriplab.ledger.models import LedgerCheck
from scriplab.ledger.notices import Say
from scriplab.network.analysis.budget import Budget
from scriplab.network.spec import Network

_GLUT = 0.3  # of requests come from users at their ceiling
_NOT_SHORT = 0.9  # of requests can be paid
_DEEP_GLUT, _STALLED, _FEWEST_VOLUNTEERS = 0.8, 0.9, 5
_FULL, _FALLEN, _DRAINED, _SWOLLEN = 0.96, 0.9, 0.8, 1.25
_MOST = 0.5
_AFTER_A_LEVY = 0.75  # of the ceiling. At half, a tenth or more of requests could not be paid
_BESIDE_LEAVING = 0.5  # an expiry, as a share of the rate at which users leave
_FEWEST_TRANSFERS = 5  # of an account, on average


class Evidence(NamedTuple):
    whole: Measurement
    last: Measurement | None  # the last quarter
    network: Network  # with the thresholds seen
    doubts: list[Notice]
    credit_limit: float
    floor: float  # what users are never seen to spend, if that is much
    cap: Cap

    @property
    def recent(self) -> Measurement:
        return self.last or self.whole

    @property
    def money(self) -> float:
        """Per user, of late."""
        return self.recent.money_per_user

    @property
    def capacity(self) -> float:
        """The mean ceiling."""
        types = zip(self.network.fractions, self.network.types, strict=True)
        stop = sum(fraction * (kind.fixed_threshold or 0) for fraction, kind in types)
        return self.whole.prices.credit * (stop + self.network.policy.credit_limit)

    @property
    def expires(self) -> bool:
        """Whether a gift would mostly be lost to an expiry, and not with users who leave."""
        types = zip(self.network.fractions, self.network.types, strict=True)
        leaving = sum(fraction / (kind.stay or math.inf) for fraction, kind in types)
        return self.network.policy.decay > _BESIDE_LEAVING * leaving

    @property
    def lacks_volunteers(self) -> bool:
        """Requests then fail although they could be paid, and no ledger shows how many."""
        whole = self.whole
        few = whole.users * (1 - whole.at_ceiling) < _FEWEST_VOLUNTEERS
        is_full = whole.money_per_user > _FULL * self.capacity or whole.at_ceiling > _DEEP_GLUT
        return whole.stops.ceiling is not None and (few or is_full or self.is_frozen)

    @property
    def is_stalled(self) -> bool:
        """So few work that there is often nobody."""
        return self.is_frozen or max(self.whole.at_ceiling, self.recent.at_ceiling) > _STALLED

    @property
    def is_held_by_the_cap(self) -> bool:
        """Many have stopped, but by the operator's rule: too few by choice to make a glut."""
        parts = [self.whole, self.recent]
        is_crowded = self.lacks_volunteers or any(each.asked_at_ceiling >= _GLUT for each in parts)
        by_choice = max(map(self.cap.asked_when_stopped_by_choice, parts))
        binds = any(self.cap.explains(stop) for each in parts for stop in each.stops.balances)
        return binds and is_crowded and by_choice < _GLUT

    @property
    def is_frozen(self) -> bool:
        """So little is traded that the ceilings are rough, and a levy has little to lose."""
        is_full = self.whole.stops.ceiling is not None and self.money > _NOT_SHORT * self.capacity
        return is_full and _transfers_each(self.whole) < 2 * _FEWEST_TRANSFERS


def _transfers_each(measured: Measurement) -> float:
    tallies = measured.histories.tallies
    return float((tallies.paid + tallies.earned).mean())


def may_be_frozen(measured: Measurement) -> bool:
    """Where nobody works any more, there are too few transfers to show a ceiling."""
    return _transfers_each(measured) < _FEWEST_TRANSFERS and measured.service_rate >= _NOT_SHORT


def is_a_glut(measured: Measurement) -> bool:
    return measured.asked_at_ceiling >= _GLUT and measured.service_rate >= _NOT_SHORT


def advise(found: Evidence, check: LedgerCheck | None, budget: Budget) -> Advice:
    whole, last = found.whole, found.last
    if found.is_held_by_the_cap:
        return _under_a_cap(found)
    if last and is_a_glut(last):
        return _withdraw(last, found, check, budget)
    has_eased = last and (
        last.service_rate < _NOT_SHORT or last.money_per_user < _FALLEN * whole.money_per_user
    )
    if is_a_glut(whole) and not has_eased:
        return _withdraw(whole, found, check, budget)

    if may_be_frozen(whole):
        return Advice.unknown(Say.may_be_frozen(money=found.money))
    known, failed = _what_is_known(found), _about_the_check(check)
    if failed:
        return Advice.unknown([*known, failed])
    if found.recent.service_rate >= ENOUGH:
        return Advice.hold([*known, Say.enough_money()])
    if found.lacks_volunteers or found.recent.asked_at_ceiling >= _GLUT:
        return Advice.hold([*known, Say.many_at_the_ceiling()])
    if found.doubts:
        return Advice.unknown([*known, Say.in_doubt(), found.doubts[0]])
    if found.expires:
        return Advice.unknown([*known, Say.raise_the_top_up()])
    if whole.stops.ceiling is None:
        return Advice.unknown([*known, Say.safe_amount_unknown()])
    credit = whole.prices.credit
    headroom = headroom_of(found.network, found.money / credit, budget)
    if headroom is None:
        return Advice.hold([*known, Say.no_safe_room()])
    amount = float(f"{headroom.credits * credit:.10g}")
    payable = min(0.99, whole.service_rate + headroom.gain)
    return Advice.change(
        "issue",
        amount,
        round(whole.users),
        [*known, Say.room_to_issue(amount=amount, payable=payable)],
    )


def is_more_than_caution(advice: Advice, found: Evidence, check: LedgerCheck | None) -> bool:
    """To withdraw while many still work, or to hold while many cannot pay, is only caution."""
    if advice.action == "withdraw":
        return found.lacks_volunteers
    if found.is_held_by_the_cap or found.cap.explains(found.whole.stops.ceiling):
        return False
    if advice.cause in (Say.levy_would_cost.code, Say.others_have_room.code):
        return False
    is_short = found.recent.service_rate < ENOUGH
    return bool(check and check.passed) and not (advice.action == "hold" and is_short)


def _what_is_known(found: Evidence) -> list[Notice]:
    signs = _about_the_money, _about_the_expiry, _about_the_trend, _about_the_ceiling
    return [said for sign in signs if (said := sign(found))]


def _about_the_expiry(found: Evidence) -> Notice | None:
    policy = found.network.policy
    amount = max(0, policy.income) * found.whole.prices.credit
    return Say.top_up_and_expiry(amount=amount, share=policy.decay) if found.expires else None


def _about_the_money(found: Evidence) -> Notice:
    window, balance = found.recent.window, found.money - found.credit_limit
    day = str(day_of(window.start + window.moment / 2))
    about = {"payable": found.whole.service_rate, "balance": balance, "day": day}
    if found.credit_limit:
        return Say.requests_and_overdraft(money=found.money, **about)
    return Say.requests_and_money(**about)


def _about_the_trend(found: Evidence) -> Notice | None:
    whole, last = found.whole, found.last
    if last and last.money_per_user > _SWOLLEN * whole.money_per_user > 0:
        return Say.money_is_growing(rise=last.money_per_user / whole.money_per_user - 1)
    if not last or last.money_per_user >= _DRAINED * whole.money_per_user:
        return None
    say = Say.dues_drain_the_money if found.network.policy.income < 0 else Say.money_is_falling
    return say(payable=last.service_rate)


def _about_the_ceiling(found: Evidence) -> Notice:
    stops, limit = found.whole.stops, found.credit_limit
    if stops.ceiling is None:
        return Say.no_ceiling_seen(highest=found.whole.histories.tallies.top_earning.max() - limit)
    if found.cap.explains(stops.ceiling):
        return Say.ceiling_is_the_cap(cap=found.cap.stated)
    say = Say.ceiling_seen_in_few if stops.seen < _MOST else Say.ceiling_seen
    return say(ceiling=stops.ceiling - limit)


def _about_the_check(check: LedgerCheck | None) -> Notice | None:
    if check is None:
        return Say.too_short_to_check()
    for miss, each in (
        (Say.the_payments, check.payments),
        (Say.the_money_per_user, check.money_per_user),
        (Say.the_payable_share, check.service_rate),
    ):
        if each.predicted is None:
            return Say.no_lasting_state()
        if not each.agrees:
            return Say.check_failed(figure=miss(predicted=each.predicted, observed=each.observed))
    return None


def _under_a_cap(found: Evidence) -> Advice:
    share = max(found.whole.at_ceiling, found.recent.at_ceiling)
    if found.is_stalled:
        return Advice.unknown(Say.cap_stops_trade(share=share, cap=found.cap.stated))
    known = filter(None, [_about_the_money(found), _about_the_trend(found)])
    return Advice.hold([*known, Say.many_at_the_cap(share=share, cap=found.cap.stated)])


def _withdraw(
    measured: Measurement, found: Evidence, check: LedgerCheck | None, budget: Budget
) -> Advice:
    ceiling = found.whole.stops.ceiling or measured.stops.ceiling or 0
    credit, glut = measured.prices.credit, Say.glut if found.lacks_volunteers else Say.glut_is_near
    seen = [glut(share=measured.at_ceiling, ceiling=ceiling - found.credit_limit)]
    if check and not check.passed:
        seen.append(Say.advice_needs_no_forecast())
    target = found.floor + _AFTER_A_LEVY * (found.capacity - found.floor)
    most = round((found.money - target) / credit)
    if most <= 0:
        return Advice.hold([*seen, Say.others_have_room()])
    credits: int | None = most
    if not (found.is_frozen or may_be_frozen(found.whole)):
        money, payable = found.money / credit, measured.volume_rate
        credits = bearable_levy(found.network, money, most, payable, found.is_stalled, budget)
    if credits is None:
        return Advice.hold([*seen, Say.levy_would_cost()])
    levy = Say.take_back_above_the_floor if found.floor else Say.take_back
    levy = Say.take_back_a_little if credits < most else levy
    amount = float(f"{credits * credit:.10g}")
    refills = [Say.top_up_refills_it()] * (found.expires and found.network.policy.income > 0)
    said = [*seen, levy(amount=amount), *refills]
    return Advice.change("withdraw", amount, round(found.whole.users), said)
