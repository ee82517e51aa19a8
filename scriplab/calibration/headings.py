"""What a column's heading says about it. Case, spaces and punctuation do not matter."""

import re
from functools import lru_cache

from scriplab.calibration.text import spellings_of

_BALANCE = re.compile(r"balances?|bal|saldo|solde|guthaben|kontostand")
_BALANCE_WORD = re.compile(r"balance|(?<![a-z])bal(?![a-z])", re.IGNORECASE)
_HOLDER = "(account|user|member|wallet)"
_ACCOUNTS = re.compile(
    f"accounts|(n|no|num|number)(of)?{_HOLDER}s|countof{_HOLDER}s?|{_HOLDER}s?count"
)
_SOME_COUNT = re.compile(f"counts?|freq(uency)?|anzahl|n|{_HOLDER}s")
_IDENTIFIER = re.compile(
    r"(account|user|member|customer|row)?(id|no|number)|account|user|index|phone|year"
)
_ENDS_IN_ID = re.compile(r"(?:(?<!per)[\W_](?i:id|uid|uuid)|[a-z]I[dD])\W*$")
_AMOUNT = re.compile("amount|quantity|value|betrag|montant|cantidad|importe")
_PART_OF_A_NAME = re.compile(
    "(first|last|middle|given|family|sur|vor|nach)name|pr[eé]nom|apellidos?"
)
_PAYER = re.compile(
    "(from|payer|sender|source|buyer|origen|von|de)(account|address|id|name|user|member)?"
)
_PAYEE = re.compile(
    "(to|payee|recipient|receiver|target|destination|seller|destino|an|à)"
    "(account|address|id|name|user|member)?"
)


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


@lru_cache(maxsize=16)
def _keys_of(column: str) -> set[str]:
    return {_key(spelling) for spelling in spellings_of(column)} - {""}


def is_asked_for(heading: str, column: str | None) -> bool:
    return column is not None and _key(heading) in _keys_of(column)


def names_balance(heading: str) -> bool:
    return bool(_BALANCE.fullmatch(_key(heading)))


def mentions_balance(heading: str) -> bool:
    return bool(_BALANCE_WORD.search(heading))


def names_accounts(heading: str) -> bool:
    return bool(_ACCOUNTS.fullmatch(_key(heading)))


def names_some_count(heading: str) -> bool:
    """It may count accounts, or something else such as trades."""
    return bool(_SOME_COUNT.fullmatch(_key(heading)))


def names_identifier(heading: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(_key(heading)) or _ENDS_IN_ID.search(heading))


def names_payer(heading: str) -> bool:
    return bool(_PAYER.fullmatch(_key(heading)))


def names_payee(heading: str) -> bool:
    return bool(_PAYEE.fullmatch(_key(heading)))


def names_amount(heading: str) -> bool:
    return bool(_AMOUNT.fullmatch(_key(heading)))


def names_part_of_a_name(heading: str) -> bool:
    return bool(_PART_OF_A_NAME.fullmatch(_key(heading)))
