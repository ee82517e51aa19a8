"""Amounts as people write them, read exactly."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scriplab.core.compiled import Floats, Ints
from scriplab.files.locales import is_a_currency, plain
from scriplab.files.shapes import LONGEST_CELL, Shapes, Whole, widened
from scriplab.files.time_words import minutes_in_words

Mark = Literal["point", "comma"]
MARKS: tuple[Mark, ...] = ("point", "comma")

_LOOK_ALIKES = str.maketrans(
    "０１２３４５６７８９．，－−–\u00a0\u2009\u202f", "0123456789.,---   ", "\u200b\u200e\u200f"
)
_UNIT = r"(?:[A-Z]{0,2}[$¢£¥\u20a0-\u20bf]|(?<!\S)[A-Z]{3}(?!\S))"
_ACCOUNTING_ZERO = re.compile(rf"\s*+(?:(?P<before>{_UNIT})\s*+-|-\s*+(?P<after>{_UNIT}))\s*+")
_DRESSED = re.compile(
    rf"(?P<open>\(?)\s*+(?P<early>[-+]?)\s*+(?P<before>{_UNIT}?)\s*+(?P<late>[-+(]?)\s*+"
    rf"(?P<digits>[0-9.,].*?)\s*+(?P<trailing>[-)]?)\s*+(?P<after>{_UNIT}?)\s*+(?P<close>\)?)"
)
_WORD_AFTER = re.compile(r"(?<=[0-9)\s-])\s*+([^\W\d_]{1,5}+)\.?\s*+$")
_WORD_BEFORE = re.compile(
    r"^\s*+([^\W\d_]{1,4}+)(?:\.\s*+|\s++|(?<=[A-Z]{3})|(?<=R[MPps]))(?=[-(0-9])"
)
_NO_CENTS = re.compile(r"(?<=[0-9])[.,][-–—]{1,2}(?!\S)")
_SIDES = {"cr": 1, "dr": -1}
_SIZE = re.compile(r"([kmgtp])(i?)[bo]|b|bytes?")
_PREFIXES, GIGA = " kmgtp", 3
_MULTIPLES = {"mil", "mio", "mln", "mrd", "tsd", "tys"}  # which would pass for a currency's code


def _grammar(decimal: str, grouping: str) -> re.Pattern[str]:
    # Groups are of three digits, or in India of two before the last.
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?P<by>[{grouping} '’_])(?:[0-9]{{2,3}}(?P=by))*[0-9]{{3}}"
    return re.compile(
        rf"(?=[{decimal}]?[0-9])(?P<whole>{whole})(?:[{decimal}](?P<part>[0-9]*))?"
        r"(?P<power>[eE][-+]?[0-9]{1,3})?"
    )


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


_HOURS = r"(?:h|hrs?|hours?|horas?|heures?|std|stunden?)\.?"
_IN_HOURS = re.compile(rf"(?<=[0-9])\s*{_HOURS}\s*$", re.IGNORECASE)
_IN_CREDITS = re.compile(r"(?<=[0-9])\s*+(credit|point|token)s?\s*+$", re.IGNORECASE)
_OTHER_TIME = re.compile("MIN|SEC|SEG|DAY|TAG")  # which would pass for a currency's code
_DURATION = re.compile(r"\s*'?(-?)[0-9]{1,6}(?::|\s?h\s?)[0-5][0-9](:[0-5][0-9])?\s*")
_MINUTES = r"\s*+(?:mins?|minutes?|minutos?|minuten)\.?\s*+"
_IN_MINUTES = re.compile(rf"\s*+(-?)[0-9]{{1,6}}{_MINUTES}", re.IGNORECASE)
_IN_HOURS_AND_MINUTES = re.compile(
    rf"\s*+(-?)[0-9]{{1,6}}\s*+{_HOURS}\s*+[0-9]{{2}}(?:{_MINUTES}|\s*+m\s*+)", re.IGNORECASE
)
_SIXTIETHS = {"½": 30, "¼": 15, "¾": 45, "⅓": 20, "⅔": 40}
_FINEST_PART = 6  # Up to sixths, a part of an hour is whole minutes.
_WITH_A_FRACTION = re.compile(
    rf"\s*+(-?)[0-9]{{0,6}} ?([{''.join(_SIXTIETHS)}])\s*+({_HOURS})?\s*+", re.IGNORECASE
)
_WITH_A_SLASH = re.compile(
    rf"\s*+(-?)(?:[0-9]{{1,6}} )?[0-9][/⁄][0-9]\s*+({_HOURS})?\s*+", re.IGNORECASE
)
_TIME_WORD = re.compile(rf"(?<![a-z])(?:{_HOURS}|{_MINUTES})(?![a-z])", re.IGNORECASE)
_TENS, _SIXTIES = 10.0 ** np.arange(301), 60.0 ** np.arange(4)


class _Form(NamedTuple):
    """How the digits of a text make its value. With a sign of 0, they make none."""

    sign: int = 0
    places: int = 0
    power_sign: int = 0
    power_digits: int = 0
    grouped_digits: int = 0  # all those before the power, if thousands are marked
    clock_parts: int = 0  # 1 for H:MM, 2 for H:MM:SS
    unit: str = ""
    is_minutes: bool = False
    sixtieths: int = 0  # of a fraction after the digits
    has_a_slash: bool = False  # before the last digit, as in 1 1/2
    times: int = 1


class Amounts(NamedTuple):
    """By cell, the value is `digits` × 10^`powers` / 60^`clock_parts`."""

    digits: Whole
    powers: Ints
    clock_parts: Ints
    is_readable: NDArray[np.bool_]
    units: dict[str, NDArray[np.bool_]]  # where each currency is named

    def on_one_scale(self) -> tuple[Whole, int]:
        """Whole numbers, and the power of ten that they are in units of."""
        power = int(self.powers.min())
        shifts, largest = self.powers - power, max(1, int(np.abs(self.digits).max()))
        digits = widened(self.digits, largest * 10 ** int(shifts.max()))
        return digits * 10 ** shifts.astype(digits.dtype), power

    def exactly(self) -> tuple[Whole, Fraction]:
        """Whole numbers, and the unit that they are in."""
        (values, power), finest = self.on_one_scale(), int(self.clock_parts.max())
        if finest:
            values = widened(values, max(1, int(np.abs(values).max())) * 60**finest)
            values = values * (60 ** (finest - self.clock_parts)).astype(values.dtype)
        return values, Fraction(10) ** power / 60**finest

    def as_floats(self, shift: Ints | int = 0) -> Floats:
        """Divided by 10^`shift`."""
        powers = (self.powers - shift).clip(-300, 200)
        # Dividing by an exact power rounds once, so that 15 tenths are 1.5.
        above, below = _TENS[powers.clip(0)], _TENS[(-powers).clip(0)] * _SIXTIES[self.clock_parts]
        values: Floats = self.digits.astype(np.float64) * above / below
        return values


def read_amounts(
    shapes: Shapes, mark: Mark, *, hours: bool = False, minutes: bool = True, size: int = GIGA
) -> Amounts:
    """With `hours`, also 1:30 and 1½, and with `minutes` too, words: 30 mins is 0.5.

    Sizes are given in the unit with the prefix numbered `size`.
    """
    forms = [
        _form_of(shape, mark, hours, size) if minutes or not names_a_time(shape) else _Form()
        for shape in shapes.distinct
    ]
    sign, places, power_sign, power_digits, grouped, clock_parts, units, *rest = zip(
        *forms, strict=True
    )
    is_minutes, sixtieths, has_a_slash, times = rest
    digits, powers, signs = shapes.digits, -shapes.by_cell(places), shapes.by_cell(sign)
    is_readable = signs != 0
    if any(power_digits):
        scale = 10 ** shapes.by_cell(power_digits)
        powers += shapes.by_cell(power_sign) * (digits % scale).astype(np.int64)
        digits = digits // scale
    if any(grouped):  # 0,123 is no hundred and twenty-three.
        is_readable &= digits >= shapes.by_cell([10**n // 10 for n in grouped], digits.dtype)
    parts = shapes.by_cell(clock_parts)
    for part in range(max(clock_parts), 0, -1):
        # The hours are in the digits' hundreds, and must come to stand for 60 each.
        scale, applies = 60 ** (parts - part).clip(0), parts >= part
        larger = digits // (100 * scale)
        is_readable &= ~applies | (digits // scale % 100 < 60)
        digits = digits - applies * larger * 40 * scale
    if any(is_minutes) or any(sixtieths) or any(has_a_slash):
        added, is_split = shapes.by_cell(sixtieths), shapes.by_cell(has_a_slash, bool)
        above, below = ((digits // place % 10).astype(np.int64) for place in (10, 1))
        is_readable &= ~is_split | ((above > 0) & (above < below) & (below <= _FINEST_PART))
        added = np.where(is_split, 60 * above // below.clip(1), added)
        digits = np.where(is_split, digits // 100, digits)
        digits = digits * np.where(added, 60, 1) + added
        parts = parts + shapes.by_cell(is_minutes) + (added > 0)
    if max(times) > 1:
        digits = widened(digits, max(1, int(digits.max())) * max(times))
        digits = digits * shapes.by_cell(times, digits.dtype)
    where = {unit: shapes.by_cell([each == unit for each in units], bool) for unit in units if unit}
    return Amounts(digits * signs, powers, parts, is_readable, where)


def read_counts(shapes: Shapes, mark: Mark) -> Amounts:
    """Whole numbers of 0 or more, which are then the `digits`."""
    amounts = read_amounts(shapes, mark)
    values, power = amounts.on_one_scale()
    above, below = 10 ** max(power, 0), 10 ** max(-power, 0)
    values = widened(values, max(below, (1 + int(np.abs(values).max())) * above)) * above
    counts = values // below
    is_count = amounts.is_readable & (values % below == 0) & (counts >= 0) & (counts < 10**18)
    for is_money in amounts.units.values():
        is_count &= ~is_money
    digits = np.where(is_count, counts, 0).astype(np.int64)
    return Amounts(digits, 0 * digits, 0 * digits, is_count, {})


def is_amount(text: str, *, hours: bool = False) -> bool:
    return len(text) <= LONGEST_CELL and any(
        _read_in_full(text, mark, hours).sign for mark in MARKS
    )


def names_a_time(text: str) -> bool:
    """Whether it has a word for hours or minutes."""
    return bool(_TIME_WORD.search(text))


def _read_spelt_out(text: str) -> _Form | None:
    if found := _IN_MINUTES.fullmatch(text):
        form = _Form(unit="hours", is_minutes=True)
    elif found := _IN_HOURS_AND_MINUTES.fullmatch(text):
        form = _Form(unit="hours", clock_parts=1)
    elif found := _WITH_A_FRACTION.fullmatch(text):
        form = _Form(unit="hours" if found[3] else "", sixtieths=_SIXTIETHS[found[2]])
    elif found := _WITH_A_SLASH.fullmatch(text):
        form = _Form(unit="hours" if found[2] else "", has_a_slash=True)
    else:
        minutes = minutes_in_words(text)
        return _Form(sign=1, unit="hours", sixtieths=minutes) if minutes else None
    return form._replace(sign=-1 if found[1] else 1)


def _read(text: str, mark: Mark, hours: bool) -> _Form:
    if hours:
        if spelt_out := _read_spelt_out(text):
            return spelt_out
        if named := _IN_CREDITS.search(text):
            return _read(text[: named.start()], mark, False)._replace(unit=f"{named[1].lower()}s")
        if _OTHER_TIME.search(text):
            return _Form()
        text, is_marked = _IN_HOURS.subn("", text)
        if duration := _DURATION.fullmatch(text):
            sign = -1 if duration[1] else 1
            return _Form(sign=sign, clock_parts=1 + bool(duration[2]), unit="hours")
        if is_marked:
            return _read(text, mark, False)._replace(unit="hours")
    if zero := _ACCOUNTING_ZERO.fullmatch(text):
        return _Form(sign=1, unit=zero["before"] or zero["after"])
    # Spreadsheets keep a number as text by writing '12 or ="12".
    dressed = _DRESSED.fullmatch(text.translate(_LOOK_ALIKES).strip().lstrip("'=").strip('"'))
    number = dressed and _GRAMMARS[mark].fullmatch(dressed["digits"])
    if not (dressed and number):
        return _Form()
    signs = "".join(dressed.group("open", "early", "late", "trailing", "close"))
    if signs not in {"", "+", "-", "()"}:
        return _Form()
    places, power = len(number["part"] or ""), number["power"] or ""
    return _Form(
        sign=-1 if signs in {"-", "()"} else 1,
        places=places,
        power_sign=-1 if "-" in power else 1,
        power_digits=len(power.lstrip("eE+-")),
        grouped_digits=sum(map(str.isdigit, number["whole"])) + places if number["by"] else 0,
        unit=dressed["before"] + dressed["after"],
    )


def size_named_in(heading: str) -> int | None:
    """The number of its prefix."""
    sizes = filter(None, map(_SIZE.fullmatch, re.findall(r"[a-z]{2,}", heading[:100].lower())))
    return next((_PREFIXES.index(each[1] or " ") for each in sizes), None)


def _read_in_full(text: str, mark: Mark, hours: bool, size: int = GIGA) -> _Form:
    """With any word beside the number: a side of the account, a size or a currency."""
    text = _NO_CENTS.sub("", text)
    found = _WORD_AFTER.search(text) or _WORD_BEFORE.match(text)
    if not found or not re.search("[0-9]", text):
        return _read(text, mark, hours)
    word, rest = plain(found[1]), text[: found.start()] + text[found.end() :]
    if word in _SIDES:
        form = _read_in_full(rest, mark, hours, size)
        return form._replace(sign=_SIDES[word]) if form.sign > 0 else _Form()
    if word in _MULTIPLES:
        return _Form()
    if (in_bytes := _SIZE.fullmatch(word)) and found.start() and (word != "b" or " " in found[0]):
        form = _read(rest, mark, False)
        return (
            _Form() if form.unit else _as_a_size(form, in_bytes[1] or " ", bool(in_bytes[2]), size)
        )
    if (form := _read(text, mark, hours)).sign:
        return form
    form = _read(rest, mark, False)
    is_money = form.sign and not form.unit and (found[0] == "R " or is_a_currency(found[1]))
    return form._replace(unit=found[1].upper() if len(word) == 3 else word) if is_money else _Form()


def _as_a_size(form: _Form, prefix: str, is_binary: bool, size: int) -> _Form:
    steps = _PREFIXES.index(prefix) - size
    # Bare bytes stand beside either kind.
    unit = f"{_PREFIXES[size].upper()}{'i' * is_binary}B".strip() * (prefix != " ")
    if not is_binary:
        return form._replace(unit=unit, places=form.places - 3 * steps)
    times, places = (1024**steps, 0) if steps > 0 else (5 ** (-10 * steps), -10 * steps)
    return form._replace(unit=unit, places=form.places + places, times=times)


_form_of = lru_cache(maxsize=4096)(_read_in_full)
