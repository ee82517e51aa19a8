"""Amounts of money as people write them, read exactly."""

import re
from decimal import Decimal
from typing import Literal, NamedTuple

Mark = Literal["point", "comma"]
MARKS: tuple[Mark, ...] = ("point", "comma")

_LONGEST = 100
_LOOK_ALIKES = str.maketrans(
    "０１２３４５６７８９．，－−–\u00a0\u2009\u202f", "0123456789.,---   ", "\u200b\u200e\u200f"
)
_PLAIN = {"point": re.compile(r"-?[0-9]+(\.[0-9]+)?"), "comma": re.compile(r"-?[0-9]+(,[0-9]+)?")}
_UNIT = r"(?:[A-Z]{0,2}[$¢£¥\u20a0-\u20bf]|(?<!\S)[A-Z]{3}(?!\S))"
_ACCOUNTING_ZERO = re.compile(rf"\s*+(?:(?P<before>{_UNIT})\s*+-|-\s*+(?P<after>{_UNIT}))\s*+")
_DRESSED = re.compile(
    rf"(?P<open>\(?)\s*+(?P<early>[-+]?)\s*+(?P<before>{_UNIT}?)\s*+(?P<late>[-+(]?)\s*+"
    rf"(?P<digits>[0-9.,].*?)\s*+(?P<trailing>[-)]?)\s*+(?P<after>{_UNIT}?)\s*+(?P<close>\)?)"
)


def _grammar(decimal: str, grouping: str) -> re.Pattern[str]:
    # Groups are of three digits, or in India of two before the last.
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?P<by>[{grouping} '’_])(?:[0-9]{{2,3}}(?P=by))*[0-9]{{3}}"
    return re.compile(
        rf"(?=[{decimal}]?[0-9])(?P<whole>{whole})(?:[{decimal}](?P<part>[0-9]*))?"
        r"(?P<power>[eE][-+]?[0-9]{1,3})?"
    )


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


class Amount(NamedTuple):
    value: Decimal
    unit: str = ""


def read_amount(text: str, mark: Mark) -> Amount | None:
    """None if the text is not a number with this decimal mark."""
    if len(text) > _LONGEST:
        return None
    if _PLAIN[mark].fullmatch(text):
        return Amount(Decimal(text.replace(",", ".")))
    if zero := _ACCOUNTING_ZERO.fullmatch(text):
        return Amount(Decimal(0), zero["before"] or zero["after"])
    # Spreadsheets keep a number as text by writing '12 or ="12".
    dressed = _DRESSED.fullmatch(text.translate(_LOOK_ALIKES).strip().lstrip("'=").strip('"'))
    number = dressed and _GRAMMARS[mark].fullmatch(dressed["digits"])
    if not (dressed and number):
        return None
    signs = "".join(dressed.group("open", "early", "late", "trailing", "close"))
    if signs not in {"", "+", "-", "()"}:
        return None
    whole = number["whole"].replace(number["by"] or "_", "")
    sign = "-" if signs in {"-", "()"} else ""
    value = Decimal(f"{sign}{whole or 0}.{number['part'] or 0}{number['power'] or ''}")
    return Amount(value, dressed["before"] + dressed["after"])


def is_amount(text: str) -> bool:
    return any(read_amount(text, mark) for mark in MARKS)


def read_count(text: str, mark: Mark) -> int | None:
    """A number of accounts."""
    amount = read_amount(text, mark)
    if amount and not amount.unit and 0 <= amount.value < 10**18 and amount.value % 1 == 0:
        return int(amount.value)
    return None
