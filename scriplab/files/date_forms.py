"""Where the year, the month and the rest stand among the digits of a date's shape."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

from scriplab.files.locales import is_a_weekday, month_called

DateOrder = Literal["day-first", "month-first", "year-first"]
ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first", "year-first")

_FILLERS = {"st", "nd", "rd", "th", "er", "of", "at", "de", "del", "a", "las", "le", "den", "um"}
_FILLERS |= {"om", "kl", "klo", "alle", "ore", "as", "r", "г"}
_EAST_ASIAN = (
    (
        r"\s*[年년]\s*(\d+)\s*[月월]\s*(\d+)\s*[日일号]?\s*(?:[(（].[)）]|(?:星期|周).|.曜日)?",
        r"-\1-\2 ",
    ),
    (r"(\d+)[時时点시]\s*(\d\d)[分분]\s*(\d\d)[秒초]", r"\1:\2:\3"),
    (r"(\d+)[時时点시]\s*(\d\d)[分분]?", r"\1:\2"),
    (r"(?:午前|上午|오전)\s*([\d:]+)", r"\1 am"),
    (r"(?:午後|下午|오후)\s*([\d:]+)", r"\1 pm"),
)
# 14.05 is a time only after a whole date.
_DOTTED_CLOCK = re.compile(r"^((?:[^1:]*1++){2,3}[^1:]*[\st])(11?)\.(11)(?:\.(11))?(?![1.:])")
# A zone's name is passed over: CET, Europe/Paris, Pacific Time, hora de verano, Sommerzeit.
_ZONE_NAME = (
    r"(?:etc/gmt[-+]11?|(?!etc/gmt[-+])[a-z]+(?:/[a-z]+(?:[_-][a-z]+)*)+|"
    r"(?:[a-z.]+ ){1,4}time|[a-z ]*zeit|(?:hora|horario|heure) [a-z'’ ]+|"
    r"(?!oct|sept|aout|sat|at\b)[a-z]{1,4}t|z|utc|mes?z|msk|wib|wita|"
    r"eastern|central|mountain|pacific)(?![a-z])"
)
# Only after "+" or UTC is one digit an offset, since 7:00-9:30 is a span of time.
_OFFSET = (
    r"(?:\(?(?:gmt|utc)\s?|(?=\+|[-−]11))(?P<east>[-−+])(?P<zone_hour>11?)"
    r"(?::?(?P<zone_minute>11))?(?!1)\)?"
)
_CLOCK = re.compile(
    r"(?:(?<=1)t)?(?<!1)(?P<hour>11?)(?:[:h](?P<minute>11)|(?=\s?[ap]\.?m\b))"
    r"(?::(?P<second>11)(?:[.,](?P<part>1+))?)?\s*(?:(?P<half>[ap])\.?\s?m\b\.?)?\s*(?:uhr|uur|[hu]\b)?"
    rf"\s*(?:(?:{_ZONE_NAME})??\s*{_OFFSET})?(?:\s*(?:\+?{_ZONE_NAME}|\(.*\)|\[.*\]))*"
)
_ZONE_OF_A_DAY = re.compile(r"(?<=^1111-11-11)(?:\s?(?:z|utc|gmt)|[-+]11:11)$")
_COMPACT = re.compile(
    r"(?P<year>1111)(?P<month>11)(?P<day>11)(?:t?(?P<hour>11)(?P<minute>11)(?P<second>11)z?)?"
)
_COUNT = re.compile(r"(1{5}|1{9,10}|1{12,13}|1{15,16}|1{18,19})(?:[.,](1+))?")
_SECONDS_PER_DAY = 86400
_SPREADSHEET_ZERO = -25569 * _SECONDS_PER_DAY  # 30 December 1899


class Span(NamedTuple):
    """A number among the digits: digits // `below` % `size` + `plus`."""

    below: int = 1
    size: int = 1
    plus: int = 0


class DateForm(NamedTuple):
    year: Span = Span(plus=1970)
    month: Span = Span(plus=1)
    day: Span = Span(plus=1)
    hour: Span = Span()
    minute: Span = Span()
    second: Span = Span()
    zone_hour: Span = Span()
    zone_minute: Span = Span()
    ticks: Span = Span()  # of `tick` seconds each, as in a fraction of one, or Unix time
    tick: float = 0
    zero: int = 0  # the second from which they are counted
    east: int = 0  # the sign of the time zone
    half: int = -1  # 0 before noon and 1 after, on a clock of 12 hours


@lru_cache(maxsize=4096)
def date_form(shape: str, order: DateOrder) -> DateForm | None:
    """None if it is no date. The order matters only where the shape does not show it."""
    written = shape
    if not shape.isascii():
        order = "year-first" if re.search("[年년]", shape) else order
        for pattern, usual in _EAST_ASIAN:
            written = re.sub(pattern, usual, written)
    letters = unicodedata.normalize("NFKD", written.casefold())
    text = "".join(each for each in letters if not unicodedata.combining(each))
    text = text.strip().lstrip("'=").strip('"')
    text = _DOTTED_CLOCK.sub(lambda time: time[1] + ":".join(filter(None, time.groups()[1:])), text)
    if text.count("1") != shape.count("1"):
        return None

    def span(start: int, end: int) -> Span:
        return Span(10 ** text.count("1", end), 10 ** (end - start))

    def spans(match: re.Match[str]) -> dict[str, Span]:
        names = match.groupdict().keys() & DateForm._fields
        return {n: span(*match.span(n)) for n in names if match[n] and match[n][0] == "1"}

    if compact := _COMPACT.fullmatch(text):
        return DateForm()._replace(**spans(compact))  # type: ignore[arg-type]
    if count := _COUNT.fullmatch(text):
        whole, tick = len(count[1]), 10.0 ** -len(count[2] or "")
        unit = _SECONDS_PER_DAY if whole == 5 else 10.0 ** (-3 * ((whole - 9) // 3))
        zero = _SPREADSHEET_ZERO if whole == 5 else 0
        return DateForm(ticks=Span(size=10 ** text.count("1")), tick=tick * unit, zero=zero)

    form, rest = DateForm(), text
    if zone := _ZONE_OF_A_DAY.search(text):
        rest = text[: zone.start()]
    elif clock := _CLOCK.search(text):
        form = form._replace(**spans(clock))._replace(  # type: ignore[arg-type]
            ticks=span(*clock.span("part")) if clock["part"] else Span(),
            tick=10.0 ** -len(clock["part"] or ""),
            east=-1 if clock["east"] in ("-", "−") else 1,
            half="ap".index(clock["half"]) if clock["half"] else -1,
        )
        rest = text[: clock.start()] + " " * len(clock[0]) + text[clock.end() :]
    numbers = [span(*match.span()) for match in re.finditer("1+", rest)]
    if re.search(r"[^\w\s.,/-]", rest) or not (day := _day(numbers, rest, order)):
        return None
    return form._replace(year=day[0], month=day[1], day=day[2])


def _day(numbers: list[Span], text: str, order: DateOrder) -> tuple[Span, Span, Span] | None:
    """The year, the month and the day."""
    if len(numbers) not in (2, 3):
        return None
    words = [word for word in re.findall(r"[^\W1_]+", text) if word not in _FILLERS]
    # "mar" is a Tuesday as well as March, so the last word that can be the month is.
    named = [word for word in words if month_called(word)][-1:] if len(numbers) == 2 else []
    if named:
        words.remove(named[0])
        numbers = [numbers[0], Span(plus=month_called(named[0])), numbers[1]]
    if len(numbers) != 3 or not all(map(is_a_weekday, words)):
        return None
    first, second, third = numbers
    if first.size == 10**4:
        order = "year-first"
    elif named:
        order = "day-first"
    year, month, day = {
        "day-first": (third, second, first),
        "month-first": (third, first, second),
        "year-first": (first, second, third),
    }[order]
    fits = year.size in (100, 10**4) and max(month.size, day.size) <= 100
    return (year, month, day) if fits else None
