"""Numbers, days and names as text."""

import datetime
import re
import unicodedata
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal

from scriplab import Estimate
from service.phrases import PLURAL_UNIT

_LONGEST_NAME = 28
_DIRECTION_MARKS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_MONTHS = "January February March April May June July August September October November December"


def significant(value: float, digits: int) -> float:
    return float(Context(digits, ROUND_HALF_UP).create_decimal(value)) + 0.0


def in_full(value: float) -> str:
    """With no exponent, and no zeros that say nothing."""
    return f"{Decimal(repr(value + 0.0)).normalize():,f}"


def to_places(value: float, places: int) -> float:
    step = Decimal(1).scaleb(-places)
    return float(Decimal(value).quantize(step, context=Context(400, ROUND_HALF_UP))) + 0.0


def figure(value: float) -> str:
    return in_full(significant(value, 4) if abs(value) < 1000 else to_places(value, 0))


def percent(share: float | None) -> str:
    return "–" if share is None else f"{to_places(100 * share, 1):.1f}%"


def as_shares(share: float) -> str:
    return f"{figure(100 * share)}%"


def with_interval(estimate: Estimate | None, write: Callable[[float], str]) -> str:
    if estimate is None or estimate.mean is None:
        return "–"
    mean, low, high = write(estimate.mean), estimate.low, estimate.high
    return mean if low is None or high is None else f"{mean} ({write(low)} to {write(high)})"


def with_unit(number: str, unit: str) -> str:
    word = re.sub(PLURAL_UNIT, r"\1", unit) if number == "1" else unit
    return f"{number} {word}".strip()


def day(date: datetime.date | str) -> str:
    """In English, whatever the machine's locale."""
    year, month, number = map(int, str(date)[:10].split("-"))
    return f"{number} {_MONTHS.split()[month - 1]} {year}"


def type_names(names: list[str]) -> list[str]:
    return [named(name, 100) for name in names]


def named(text: str, longest: int = _LONGEST_NAME) -> str:
    """A user's text, cut short. If it runs right to left, it must not reorder its neighbours."""
    plain = _DIRECTION_MARKS.sub("", text)
    tail = longest // 4  # Long names, such as addresses, often differ only at the end.
    short = plain if len(plain) <= longest else f"{plain[: longest - tail]}…{plain[-tail:]}"
    runs_left = any(unicodedata.bidirectional(each) in ("R", "AL") for each in short)
    return f"\u2068{short}\u2069" if runs_left else short
