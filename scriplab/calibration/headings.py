"""What a column's heading says about it, in a file of balances."""

import re

from scriplab.files.headings import key_of

_BALANCE = re.compile(r"balances?|bal|saldo|solde|guthaben|kontostand")
_BALANCE_WORD = re.compile(r"balance|(?<![a-z])bal(?![a-z])", re.IGNORECASE)
_HOLDER = "(account|user|member|wallet)"
_ACCOUNTS = re.compile(
    f"accounts|(n|no|num|number)(of)?{_HOLDER}s|countof{_HOLDER}s?|{_HOLDER}s?count"
)
_SOME_COUNT = re.compile(f"counts?|freq(uency)?|anzahl|n|{_HOLDER}s")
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


def names_balance(heading: str) -> bool:
    return bool(_BALANCE.fullmatch(key_of(heading)))


def mentions_balance(heading: str) -> bool:
    return bool(_BALANCE_WORD.search(heading))


def names_accounts(heading: str) -> bool:
    return bool(_ACCOUNTS.fullmatch(key_of(heading)))


def names_some_count(heading: str) -> bool:
    """It may count accounts, or something else such as trades."""
    return bool(_SOME_COUNT.fullmatch(key_of(heading)))


def names_payer(heading: str) -> bool:
    return bool(_PAYER.fullmatch(key_of(heading)))


def names_payee(heading: str) -> bool:
    return bool(_PAYEE.fullmatch(key_of(heading)))


def names_amount(heading: str) -> bool:
    return bool(_AMOUNT.fullmatch(key_of(heading)))


def names_part_of_a_name(heading: str) -> bool:
    return bool(_PART_OF_A_NAME.fullmatch(key_of(heading)))
