"""How low and how high each balance has been."""

import numpy as np

from scriplab.core.compiled import Floats, compiled
from scriplab.files.names import Codes
from scriplab.ledger.reading.book import Book


def extremes_of(book: Book) -> tuple[Floats, Floats]:
    """By account, the lowest and the highest, from 0."""
    lowest, highest = np.zeros((2, len(book.names)))
    _extremes(*book.transfers[:4], lowest, highest)
    return lowest, highest


@compiled
def _extremes(
    times: Floats, payers: Codes, payees: Codes, amounts: Floats, lowest: Floats, highest: Floats
) -> None:
    """Within one moment the order of transfers is not known."""
    balances, start = np.zeros(len(lowest)), 0
    for index in range(len(times)):
        balances[payers[index]] -= amounts[index]
        balances[payees[index]] += amounts[index]
        if index + 1 == len(times) or times[index + 1] > times[index]:
            for each in range(start, index + 1):
                for account in (payers[each], payees[each]):
                    lowest[account] = min(lowest[account], balances[account])
                    highest[account] = max(highest[account], balances[account])
            start = index + 1
