"""Programs whose exports mean something that their headings do not say."""

import re
from typing import NamedTuple

from scriplab.files.headings import key_of
from scriplab.files.states import Sieve

_VOID = re.compile(
    "(erased|deleted|undone|cancell?ed|void(ed)?|fail(ed|ure)?|error[0-9]*|reverted|rejected|"
    "declined|denied|expired|pending|draft|(borrad|eliminad|cancelad|anulad|rechazad)[oa]|"
    "pendiente|pendent|(supprim|annul|refus|effac)[eé]e?|enattente|gel[oö]e?scht|storniert|"
    "abgelehnt|ausstehend|ακυρωμένη|εκκρεμήσ|aborted|abandoned|timedout|invalid|removed|withdrawn|"
    "(un|not)(confirmed|approved|paid)|(awaiting|pending|waiting).*|proposed|scheduled|onhold|"
    "geannuleerd|verwijderd|afgewezen)"
)
# Where a file has no later state, these are as far as its transfers get.
_EARLY = re.compile(
    "new|submitted|requested|open|created|initiated|queued|processing|inprogress|authori[sz]ed|"
    "disputed|neu|offen|nuev[oa]|nouveau|nouvelle|nieuw"
)
_UNDONE = re.compile(
    "(fully)?(reversed|refunded)|charged?back|returned|rolledback|erstattet|rembours[eé]e?|reembolsad[oa]"
)


class Export(NamedTuple):
    headings: frozenset[str] = frozenset()  # the keys by which it is known
    void_states: str | None = None  # a pattern for its own, such as numbers
    is_in_tokens: bool = False  # although it gives the token's decimals
    lists_coins_too: bool = False  # in rows without a token

    def is_void(self, state: str) -> bool:
        is_own = self.void_states and re.fullmatch(self.void_states, state.strip())
        return bool(is_own or _VOID.fullmatch(key_of(state[:40])) or is_undone(state))

    def sieve(self, column: int, first_states: set[str]) -> Sieve:
        has_later = any(not (self.is_void(each) or _is_early(each)) for each in first_states)
        return Sieve(column, lambda state: self.is_void(state) or (has_later and _is_early(state)))


def _is_early(state: str) -> bool:
    return bool(_EARLY.fullmatch(key_of(state[:40])))


def is_undone(state: str) -> bool:
    return bool(_UNDONE.fullmatch(key_of(state[:40])))


def _keys(headings: str) -> frozenset[str]:
    return frozenset(map(key_of, headings.split()))


_EXPORTS = (
    # Blockscout's advanced filter.
    Export(
        _keys("UtcTimestamp TokenContractAddressHash TokenValue"),
        is_in_tokens=True,
        lists_coins_too=True,
    ),
    # Etherscan leaves a good status empty, or writes 0 for an internal transaction.
    Export(_keys("Blockno Status ErrCode"), void_states="[1-9]"),
    # Community Forge's mutual_credit counts the states above 0. 0 is undone, and -1 pending.
    *(
        Export(_keys(f"payer payee state {own}"), void_states="0|-[0-9]+")
        for own in ("quantity", "worth", "serial", "xid")
    ),
)


def export_of(header: list[str]) -> Export:
    keys = set(map(key_of, header))
    return next((each for each in _EXPORTS if each.headings <= keys), Export())
