"""What happened in each period. This needs no model."""

import itertools
import math

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.limits import Limits
from scriplab.files.dates import DAY
from scriplab.files.names import Codes
from scriplab.ledger.health.span import span_of
from scriplab.ledger.models import LedgerPeriods
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book
from scriplab.ledger.reading.options import Period

SECONDS: dict[Period, float] = {
    "hour": 3600,
    "day": DAY,
    "week": 7 * DAY,
    "month": 365.2425 / 12 * DAY,
    "year": 365.2425 * DAY,
}
_UNITS = {"hour": "h", "day": "D", "week": "W", "month": "M", "year": "Y"}
_DIGITS = 14
_WHOLE = 0.9  # of a period


def money_of(book: Book) -> float:
    opening = book.opening_balance * int((~book.is_issuer).sum())
    issued = book.issued()
    return _tidy(math.fsum(issued) + opening, float(np.abs(issued).sum()) + opening)


def _tidy(total: float, gross: float, digits: int = _DIGITS) -> float:
    """Without the error of writing decimals in binary, so that 0.1 + 0.2 is 0.3."""
    return round(total, digits - math.ceil(math.log10(gross))) + 0.0 if gross else 0.0


def periods_of(book: Book, period: Period, limits: Limits) -> LedgerPeriods:
    times, payers, payees, amounts, _ = book.transfers
    starts = _starts(book, period, limits)
    ends = np.searchsorted(times, starts.astype("M8[s]").astype(np.int64)).tolist()
    ends[0] = 0  # A row with a stray date counts in the nearest period.
    balances = np.full(len(book.names), book.opening_balance, np.float64)
    unseen, money, gross, table = ~book.is_issuer, 0.0, 0.0, []
    marks = np.empty(len(balances), np.int64)
    enough = (book.typical_payment or 0) - book.credit_limit - book.slack
    for part in itertools.starmap(slice, itertools.pairwise([*ends, len(times)])):
        np.subtract.at(balances, payers[part], amounts[part])
        np.add.at(balances, payees[part], amounts[part])
        present = _distinct(payers[part], payees[part], marks)
        opened = book.opening_balance * int(unseen[present].sum())
        unseen[present] = False
        issued, is_payment = book.issued(part), book.is_payment[part]
        moved = float(np.abs(issued).sum())
        money, gross = money + issued.sum() + opened, gross + moved + opened

        active = _distinct(payers[part][is_payment], payees[part][is_payment], marks)
        held: Floats = balances[active[book.is_one_user[active]]]
        volume, size = float(amounts[part][is_payment].sum()), gross + float(np.abs(held).sum())
        table.append(
            (
                len(held),
                _tidy(float(held.mean()), size / len(held), 10) if len(held) else None,
                _tidy(float(money - held.sum()), size, 11),
                int(is_payment.sum()),
                _tidy(volume, volume),
                _tidy(float(issued.sum()), moved),
                float((held < enough).mean()) if len(held) else None,
            )
        )
    labels = np.datetime_as_string(starts, "m" if period == "hour" else "D").tolist()
    columns = zip(LedgerPeriods.model_fields, [labels, *zip(*table, strict=True)], strict=True)
    return LedgerPeriods.model_validate(dict(columns))


def partial_among(periods: LedgerPeriods, book: Book, period: Period) -> list[str]:
    """The starts of those that the ledger covers only in part."""
    times = book.transfers.times
    first, last = times[[*span_of(times)]]
    if first % DAY == last % DAY == 0:  # A date without a time stands for its whole day.
        last += DAY
    partial = []
    for label in dict.fromkeys([periods.start[0], periods.start[-1]]):
        begins = np.datetime64(label, "s")
        after = begins.astype(f"M8[{_UNITS[period]}]") + 1
        ends = begins + np.timedelta64(7, "D") if period == "week" else after
        start, end = (int(each.astype("M8[s]").astype(np.int64)) for each in (begins, ends))
        if min(end, last) - max(start, first) < _WHOLE * (end - start):
            partial.append(label)
    return partial


def _distinct(payers: Codes, payees: Codes, marks: Ints) -> Codes:
    """As `np.union1d`, several times as fast. `marks` is room for a number by account."""
    accounts = np.concatenate([payers, payees])
    marks[accounts] = places = np.arange(len(accounts))
    return np.sort(accounts[marks[accounts] == places])


def _starts(book: Book, period: Period, limits: Limits) -> np.ndarray:
    span = [*span_of(book.transfers.times)]
    times, rows = book.transfers.times[span], book.transfers.rows[span]
    # NumPy's weeks start on Thursday, as 1970 did.
    lead = np.timedelta64(3 * DAY * (period == "week"), "s")
    first, last = (np.floor(times).astype("M8[s]") + lead).astype(f"M8[{_UNITS[period]}]")
    count = int((last - first).astype(np.int64)) + 1
    limits.enforce(
        Say.too_many_ledger_periods, count, ("period",), first_row=rows[0], last_row=rows[1]
    )
    starts: np.ndarray = np.arange(first, last + 1).astype("M8[s]") - lead
    return starts
