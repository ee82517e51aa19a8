"""Rows that stand twice in a ledger, as when two exports overlap."""

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Ints
from scriplab.core.notice import Notice
from scriplab.files.dates import DAY
from scriplab.ledger.notices import Say
from scriplab.ledger.reading.book import Book

_FEWEST_BY_DAY = 5
_SAMPLE, _MOST_LISTED = 10_000, 20
_ODD_NUMBER = np.uint64(0x9E3779B97F4A7C15)


def about_repeats(book: Book) -> list[Notice]:
    times, rows = book.transfers.times, book.transfers.rows
    is_tied = np.zeros(len(times), bool)
    is_tied[1:] = times[1:] == times[:-1]
    is_tied[:-1] |= is_tied[1:]
    tied = np.flatnonzero(is_tied)
    has_a_time = times[tied] % DAY != 0
    for say, places in (
        (Say.rows_repeat_to_the_second, tied[has_a_time]),
        (Say.rows_repeat, _in_doubled_days(book, tied[~has_a_time])),
    ):
        firsts, seconds = _pairs(book, places)
        # An issuer may well pay or charge the same twice.
        if book.is_payment[seconds].any():
            earliest = rows[seconds].argmin()
            return [
                say(
                    rows=len(seconds), row=rows[seconds[earliest]], other_row=rows[firsts[earliest]]
                )
            ]
    return []


def about_single_repeats(book: Book) -> list[Notice]:
    """Payments that stand twice under one date, in a ledger too quiet for chance to do that."""
    times, payers, payees, amounts, rows = book.transfers
    if (count := np.count_nonzero(book.is_payment)) < 2:
        return []
    some = np.flatnonzero(book.is_payment)[:: count // _SAMPLE + 1].copy()
    is_as_last = np.append(False, times[1:] == times[:-1])
    paid = np.flatnonzero(book.is_payment & (is_as_last | np.roll(is_as_last, -1)))
    sizes = np.diff(np.flatnonzero(np.diff(times[paid], prepend=-np.inf, append=np.inf)))
    by_chance = float(sizes @ (sizes - 1) / 2)
    for column in (payers, payees, amounts):
        by_chance *= float(
            ((np.unique(column[some], return_counts=True)[1] / len(some)) ** 2).sum()
        )
    if not 0 < by_chance < 1:
        return []
    firsts, seconds = _pairs(book, paid[np.repeat(sizes > 1, sizes)])
    pairs = [
        Say.row_like_another(row=rows[seconds[each]], other_row=rows[firsts[each]])
        for each in rows[seconds].argsort()[:_MOST_LISTED]
    ]
    return [Say.rows_may_repeat(rows=len(seconds), pairs=pairs)] if pairs else []


def _hashes(book: Book, places: Ints) -> NDArray[np.uint64]:
    times, payers, payees, amounts, _ = book.transfers
    mixed = np.zeros(len(places), np.uint64)
    for column in (times, payers, payees, amounts):
        mixed ^= column[places].astype(np.float64, copy=False).view(np.uint64)
        mixed ^= mixed >> np.uint64(32)
        mixed *= _ODD_NUMBER
    return mixed


def _pairs(book: Book, places: Ints) -> tuple[Ints, Ints]:
    """Each transfer that repeats another, after the one that it repeats."""
    hashes = _hashes(book, places)
    if np.diff(np.sort(hashes)).all():  # This is much quicker than finding the order.
        return places[:0], places[:0]
    order = hashes.argsort(kind="stable")
    same = np.flatnonzero(np.diff(hashes[order]) == 0)
    return places[order[same]], places[order[same + 1]]


def _in_doubled_days(book: Book, places: Ints) -> Ints:
    """With dates alone, one repeat is nothing odd. A day on which every row has a twin is."""
    if not len(places):
        return places
    starts = np.flatnonzero(np.diff(book.transfers.times[places], prepend=-np.inf))
    sizes = np.diff(starts, append=len(places))
    is_doubled = (sizes > 2) & (np.bitwise_xor.reduceat(_hashes(book, places), starts) == 0)
    doubled = places[np.repeat(is_doubled, sizes)]
    return doubled if len(doubled) >= 2 * _FEWEST_BY_DAY else places[:0]
