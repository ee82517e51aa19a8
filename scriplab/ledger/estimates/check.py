"""Whether a network measured on a ledger's first three quarters foretells the last."""

import math

from scriplab.core.notice import Notice
from scriplab.ledger.estimates.measured_network import observed_network
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.estimates.window import day_of
from scriplab.ledger.models import CheckedFigure, LedgerCheck
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.outcome import Outcome, outcome_of
from scriplab.network.spec import Network

PAST = 0.75
_RATE_TOLERANCE, _RELATIVE_TOLERANCE = 0.04, 0.1


def check_of(book: Book, past: Measurement, last: Measurement, budget: Budget) -> LedgerCheck:
    observed = observed_network(book, past)
    network, length = observed.network, last.window.length
    outcome = outcome_of(network, budget)
    service = payments = money = None
    if outcome.works:
        users = past.users * math.exp(min(50, (network.growth - observed.shrinking) * length / 2))
        service, payments = outcome.service_rate, users * _payments_per_user(outcome)
        money = past.prices.credit * (outcome.money + outcome.limit)

    # A small population wanders, whatever the model.
    chance = 1 / math.sqrt(max(1, past.users))
    paid, held = last.payments / length, last.money_per_user
    figures = {
        "service_rate": _compare(service, last.service_rate, _RATE_TOLERANCE + 0.3 * chance),
        "payments": _compare(
            payments, paid, paid * (_RELATIVE_TOLERANCE + chance + 2 / math.sqrt(last.payments))
        ),
        "money_per_user": _compare(money, held, abs(held) * (_RELATIVE_TOLERANCE + chance)),
    }
    return LedgerCheck(
        passed=all(figure.agrees for figure in figures.values()),
        last_quarter_from=day_of(last.window.start + last.window.moment / 2),
        **figures,
    )


def reproduces(network: Network, measured: Measurement, budget: Budget) -> bool:
    """Whether the network at rest trades as the ledger does."""
    outcome, chance = outcome_of(network, budget), 1 / math.sqrt(max(1, measured.users))
    if not outcome.works:
        return False
    tallies = measured.histories.tallies
    paid = tallies.paid.sum() / measured.time.sum()
    is_as_busy = abs(_payments_per_user(outcome) - paid) <= paid * (
        2 * _RELATIVE_TOLERANCE + chance
    )
    gap = abs(outcome.service_rate - measured.service_rate)
    return bool(is_as_busy) and gap <= 1.5 * _RATE_TOLERANCE + 0.3 * chance


def about_its_money(
    network: Network, credit: float, measured: Measurement, budget: Budget
) -> Notice | None:
    """A network can trade as the ledger does, and yet come to rest with other money."""
    outcome, held = outcome_of(network, budget), measured.money_per_user
    at_rest = credit * (outcome.money + outcome.limit)
    if abs(at_rest - held) <= abs(held) * (
        _RELATIVE_TOLERANCE + 1 / math.sqrt(max(1, measured.users))
    ):
        return None
    return Say.network_has_other_money(amount=at_rest, money=held)


def _payments_per_user(outcome: Outcome) -> float:
    types = zip(outcome.network.fractions, outcome.network.types, strict=True)
    return outcome.service_rate * sum(fraction * kind.requests for fraction, kind in types)


def _compare(predicted: float | None, observed: float, tolerance: float) -> CheckedFigure:
    agrees = predicted is not None and abs(predicted - observed) <= tolerance
    return CheckedFigure(predicted=predicted, observed=observed, tolerance=tolerance, agrees=agrees)
