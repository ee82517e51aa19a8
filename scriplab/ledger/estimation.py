"""The part of a report that needs the model, with the guards on it."""

import math
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal, NamedTuple

from scriplab.core.advice import Advice
from scriplab.core.errors import ConvergenceError, LimitError
from scriplab.core.notice import Notice
from scriplab.files.row_limits import is_a_row_limit
from scriplab.ledger.advice import Evidence, advise, is_a_glut, is_more_than_caution, may_be_frozen
from scriplab.ledger.estimates.applicability import about_few_sellers, amounts_follow_balances
from scriplab.ledger.estimates.cap import Cap
from scriplab.ledger.estimates.check import PAST, about_its_money, check_of, reproduces
from scriplab.ledger.estimates.doubts import about_sessions, doubts_about, floor_of
from scriplab.ledger.estimates.measured_network import (
    Observed,
    observed_network,
    with_cap,
    with_costs,
    with_providers,
)
from scriplab.ledger.estimates.measurement import (
    FEWEST_PAYMENTS,
    FEWEST_USERS,
    Measurement,
    measure,
)
from scriplab.ledger.estimates.own_limits import about_own_limits
from scriplab.ledger.estimates.recent_change import Shock, last_shock, recent_change
from scriplab.ledger.estimates.window import Window, day_of, since
from scriplab.ledger.health.anomalies import Anomalies
from scriplab.ledger.health.outsized import without
from scriplab.ledger.models import LedgerCheck
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book
from scriplab.ledger.reading.notices import Say as Reading
from scriplab.ledger.reading.options import LedgerOptions
from scriplab.network.analysis.budget import Budget
from scriplab.network.spec import Network

_READING_DOUBTS = {
    Reading.former_members_pooled.code,
    Reading.several_states.code,
    Reading.bad_rows_left_out.code,
    Reading.names_look_alike.code,
    Reading.undone_rows_left_out.code,
}
_TOO_LITTLE = Say.ledger_too_short(payments=FEWEST_PAYMENTS, users=FEWEST_USERS)
_SPOIL_THE_RATE = {Say.rare_prices.code, Say.spending_follows_wealth.code}
_SETTLING = timedelta(28)
_MOST_LEFT_OUT = 0.05  # of the rows


class Question(NamedTuple):
    """What stays the same, whichever accounts are left out."""

    window: Window
    anomalies: Anomalies
    options: LedgerOptions
    budget: Budget


@dataclass
class Estimates:
    """Fields of the report, which says what each is."""

    advice: Advice
    confidence: Literal["high", "low", "none"] = "none"
    service_rate: float | None = None
    ceiling: float | None = None
    at_ceiling: float | None = None
    network: Network | None = None
    credit: float | None = None
    sources: dict[str, Literal["measured", "assumed"]] = field(default_factory=dict)
    estimated_since: date | None = None
    check: LedgerCheck | None = None


def estimates_of(book: Book, question: Question, warnings: list[Notice]) -> Estimates:
    anomalies = question.anomalies
    if is_a_row_limit(book.rows_in_file):
        warnings.insert(0, Say.export_looks_cut_off(rows=book.rows_in_file))
        return _nothing(warnings[0])
    if not anomalies.knows_balances:
        return _nothing(Say.balances_unknown(), *anomalies.obstacles)
    if not math.isfinite(book.credit_limit):
        return _nothing(Say.no_credit_limit())
    if book.bad_rows > _MOST_LEFT_OUT * book.rows_in_file:
        return _nothing(Say.too_many_rows_left_out(share=book.bad_rows / book.rows_in_file))
    if anomalies.is_direction_open:
        return _nothing(Say.nothing_estimated(), Say.direction_decides())
    if anomalies.obstacles:
        return _nothing(Say.nothing_estimated(), anomalies.obstacles[-1])
    if book.is_payment.sum() < FEWEST_PAYMENTS:
        return _nothing(_TOO_LITTLE)
    return _guarded_estimates(without(book, anomalies.overdrawn), question, warnings)


def _nothing(*reason: Notice) -> Estimates:
    return Estimates(Advice.unknown([*reason]))


def _guarded_estimates(book: Book, question: Question, warnings: list[Notice]) -> Estimates:
    """Advice stands only as far as it is the same without the outsized accounts."""
    outsized, own = question.anomalies.outsized, list[Notice]()
    estimates = _estimates(book, question, own)
    is_in_doubt = any(each.code in _READING_DOUBTS for each in warnings)
    if outsized and estimates.credit:
        advice, is_decisive = estimates.advice, False
        if advice.action != "unknown":
            others = list[Notice]()
            rest = _estimates(without(book, outsized.accounts), question, others)
            other = rest.advice
            is_decisive = (other.action, other.amount) != (advice.action, advice.amount)
            if other.action != advice.action:
                hinges = Say.advice_hinges_on_an_account(
                    action=advice.action, other_action=other.action
                )
                estimates.advice = Advice.unknown([hinges, outsized.notice])
                estimates.confidence = "none"
            elif (other.amount or 0) < (advice.amount or 0):
                estimates, own = rest, others
        if is_decisive or outsized.is_plain:
            warnings.append(outsized.notice)
            is_in_doubt = True
    elif outsized and estimates.advice.cause == Say.requests_come_in_sessions.code:
        warnings.append(outsized.notice)  # Several users under one name look like that too.
    warnings += own
    if is_in_doubt and estimates.confidence == "high":
        estimates.confidence = "low"
    return estimates


def _estimates(book: Book, question: Question, warnings: list[Notice]) -> Estimates:
    window, anomalies, options, budget = question
    window = since(window, options.since) if options.since else window
    if (whole := measure(book, window)) is None:
        return _nothing(_TOO_LITTLE)
    if amounts_follow_balances(whole):
        return _nothing(Say.amounts_follow_balances())
    change = None
    if not options.since and (shock := last_shock(book, whole)):
        whole, change = _after(shock, book, whole, warnings)
    if (unseen := about_own_limits(book, whole) or about_sessions(whole)) and not is_a_glut(whole):
        return _nothing(unseen)
    past, last = (measure(book, part) for part in whole.window.split(PAST))
    observed, doubts = observed_network(book, whole), doubts_about(whole, anomalies.unused)
    check, offered = None, None
    cap = Cap() if options.cap is None else Cap(options.cap, book.credit_limit)
    if not cap.is_kept(whole):
        doubts.append(Say.cap_not_kept(cap=options.cap))
        cap = Cap()
    floor = floor_of(whole, anomalies.unused)
    found = Evidence(whole, last, observed.network, doubts, book.credit_limit, floor, cap)
    unseen = _about_unseen_requests(book, found) or unseen
    try:
        check = check_of(book, past, last, budget) if past and last else None
        change = change or recent_change(book, whole)
        advice = Advice.unknown(change) if change else advise(found, check, budget)
        offered = None if found.is_stalled else _reproducing(observed, found, budget)
    except (LimitError, ConvergenceError) as error:
        advice = Advice.unknown(Say.measured_network_unsolved(cause=error.notice))

    warnings += [*doubts, *filter(None, [unseen])]
    if offered is None:
        warnings.append(Say.network_not_offered())
    elif offered.shrinking and not unseen:
        warnings.append(Say.shrinking_not_modelled(rate=offered.shrinking, period=options.period))
    ceiling, credit = whole.stops.ceiling, whole.prices.credit
    other_money = offered and about_its_money(offered.network, credit, found.recent, budget)
    warnings += filter(None, [other_money])
    is_sure = (
        ceiling
        # A levy rests on where people are seen to stop, and needs no network.
        and (
            (offered and offered.knows_its_rules and not other_money)
            or (advice.action == "withdraw" and not offered)
        )
        and not (doubts or anomalies.warnings)
        and is_more_than_caution(advice, found, check)
    )
    has_a_rate = not unseen and not any(each.code in _SPOIL_THE_RATE for each in doubts)
    finding = 1.0
    if options.providers:
        finding = -math.expm1(-options.providers * (1 - whole.at_ceiling))
        warnings.append(Say.some_find_no_provider(share=1 - finding))
        offered = with_providers(offered, options.providers, finding) if offered else None
    return Estimates(
        advice=advice,
        confidence="none" if advice.action == "unknown" else "high" if is_sure else "low",
        service_rate=whole.service_rate * finding if has_a_rate else None,
        ceiling=float(f"{ceiling:.6g}") - book.credit_limit if ceiling else None,
        at_ceiling=whole.at_ceiling if ceiling else None,
        network=offered.network if offered else None,
        credit=credit,
        sources=offered.sources if offered else {},
        estimated_since=day_of(whole.window.start),
        check=check,
    )


def _after(
    shock: Shock, book: Book, whole: Measurement, warnings: list[Notice]
) -> tuple[Measurement, Notice | None]:
    """The time since, or else the whole with why that can give no advice."""
    about, day = {"day": str(shock.day), "amount": abs(shock.amount)}, shock.day + timedelta(1)
    has_time = day_of(whole.window.end) - day >= _SETTLING
    if has_time and (later := measure(book, since(whole.window, day))):
        say = Say.estimated_after_a_gift if shock.amount > 0 else Say.estimated_after_a_levy
        warnings.append(say(**about))
        return later, None
    return whole, (Say.recent_gift if shock.amount > 0 else Say.recent_levy)(**about)


def _about_unseen_requests(book: Book, found: Evidence) -> Notice | None:
    """Why requests that could be paid may have found nobody to serve them."""
    if found.is_held_by_the_cap:
        return Say.cap_hides_requests()
    if found.lacks_volunteers:
        return Say.lacks_volunteers()
    if may_be_frozen(found.whole):
        return Say.too_few_transfers_each()
    if is_a_glut(found.whole):
        return Say.many_have_stopped()
    return about_few_sellers(book, found.whole)


def _reproducing(observed: Observed, found: Evidence, budget: Budget) -> Observed | None:
    """Only with costs do its users respond to a policy, so one without them is not offered."""
    alike = observed.network.model_copy(
        update={
            "types": tuple(
                kind.model_copy(update={"spread": 1.0}) for kind in observed.network.types
            )
        }
    )
    choices = [observed]
    if alike != observed.network:  # One cost may not explain ceilings that all of a type share.
        sources = {
            n: "assumed" if n.endswith(".spread") else s for n, s in observed.sources.items()
        }
        choices.append(observed._replace(network=alike, sources=sources))
    costed = (with_costs(each, budget) for each in choices)
    if math.isfinite(found.cap.stated):
        credit = found.whole.prices.credit
        costed = (with_cap(each, observed.network, found.cap, credit) for each in costed)
    return next((each for each in costed if reproduces(each.network, found.recent, budget)), None)
