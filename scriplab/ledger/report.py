"""Read a ledger, and say what it shows and what to do."""

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import Notice, said
from scriplab.core.schema import require_type
from scriplab.files.row_limits import is_a_row_limit
from scriplab.files.text import Readable
from scriplab.ledger.estimates.doubts import ASSUMPTIONS
from scriplab.ledger.estimates.window import Window, window_of
from scriplab.ledger.estimation import Estimates, Question, estimates_of
from scriplab.ledger.health.anomalies import Anomalies, anomalies_of
from scriplab.ledger.health.community import Community
from scriplab.ledger.health.findings import findings_of
from scriplab.ledger.health.members import Totals, members_of, totals_of
from scriplab.ledger.health.outsized import without
from scriplab.ledger.health.periods import money_of, partial_among, periods_of
from scriplab.ledger.health.repeats import about_single_repeats
from scriplab.ledger.health.sample import sample_of
from scriplab.ledger.models import LedgerMembers, LedgerReport
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book, book_of
from scriplab.ledger.reading.options import LedgerOptions
from scriplab.ledger.reading.transfers import read_transfers
from scriplab.network.analysis.budget import Budget

_DEFAULT_OPTIONS = LedgerOptions()
_MOST_MEMBERS, _WELL_SERVED = 1000, 0.85
_OVERLAPS = Say.rows_repeat.code, Say.rows_repeat_to_the_second.code


def ledger_report(
    file: Readable, options: LedgerOptions = _DEFAULT_OPTIONS, *, limits: Limits = DEFAULT_LIMITS
) -> LedgerReport:
    """Report on a CSV file or workbook of transfers, opened in binary mode. It is not kept."""
    warnings: list[Notice] = []
    book = _book_in(file, options, limits, warnings)
    periods, totals = periods_of(book, options.period, limits), totals_of(book)
    anomalies = anomalies_of(book, totals)
    warnings += anomalies.warnings
    if not any(each.code in _OVERLAPS for each in warnings):
        warnings += about_single_repeats(book)
    window = window_of(book, options.period, warnings)
    estimates = estimates_of(book, Question(window, anomalies, options, Budget(limits)), warnings)
    is_whole = anomalies.knows_balances and not is_a_row_limit(book.rows_in_file)
    findings = findings_of(
        _community(book, totals, window, anomalies),
        knows_balances=is_whole,
        knows_who_pays=not anomalies.is_direction_open,
        has_prices=estimates.advice.cause != Say.amounts_follow_balances.code,
        may_be_well=not anomalies.obstacles and _may_be_well(estimates, warnings),
    )
    if supposed := [book.names[account] for account in anomalies.suspects.likely]:
        findings.append(Say.findings_suppose_an_issuer(accounts=supposed))
    return LedgerReport(
        findings=findings,
        accounts=int((~book.is_issuer).sum()),
        transfers=len(book.is_payment),
        money=money_of(book),
        typical_payment=book.typical_payment,
        period=options.period,
        periods=periods,
        partial_periods=partial_among(periods, book, options.period),
        members=members_of(book, totals, _MOST_MEMBERS),
        sample_transfer=sample_of(book),
        suggested_issuers=[book.names[account] for account in anomalies.suspects.accounts],
        suggested_merges=book.suggested_merges,
        **said(warnings, ASSUMPTIONS if estimates.credit else []),
        **vars(estimates),
    )


def ledger_members(
    file: Readable, options: LedgerOptions = _DEFAULT_OPTIONS, *, limits: Limits = DEFAULT_LIMITS
) -> LedgerMembers:
    """Every member of a ledger, however many. `ledger_report` has the warnings about the file."""
    book = _book_in(file, options, limits, [])
    return members_of(book, totals_of(book))


def _book_in(
    file: Readable, options: LedgerOptions, limits: Limits, warnings: list[Notice]
) -> Book:
    require_type(options, LedgerOptions)
    return book_of(read_transfers(file, options, limits, warnings), options, warnings)


def _community(book: Book, totals: Totals, window: Window, anomalies: Anomalies) -> Community:
    """Grants from an issuer that was not named must not pass for trade."""
    if len(unnamed_issuers := anomalies.suspects.likely):
        book = book.with_issuers(unnamed_issuers)
        totals = totals_of(book)
    book = without(book, book.placeholders)
    return Community(book, totals, window.start, window.end, is_limit_kept=anomalies.is_limit_kept)


def _may_be_well(estimates: Estimates, warnings: list[Notice]) -> bool:
    """Whether the model, if it applies, sees nothing wrong."""
    advice = estimates.advice
    is_calm = all(each.level == "note" for each in advice.notices) and not advice.amount
    is_served = estimates.credit is None or (estimates.service_rate or 0) >= _WELL_SERVED
    return is_calm and is_served and all(each.level != "danger" for each in warnings)
