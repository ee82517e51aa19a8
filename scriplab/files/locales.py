"""Months, weekdays and currency signs in many languages, from Unicode's data by way of Babel.

Each is loaded when a file first has a word that needs it.
"""

import unicodedata
from collections import defaultdict
from functools import cache

from babel import Locale, numbers

# In these, any start of a name will do, if it fits just one.
_FIRST = ("en_US", "es_PE", "es_ES", "fr_FR", "de_DE", "de_AT", "nl_NL")
_OTHERS = (
    *("it_IT", "pt_BR", "pt_PT", "ca_ES", "gl_ES", "pl_PL", "cs_CZ", "sk_SK", "hu_HU", "ro_RO"),
    *("sv_SE", "da_DK", "nb_NO", "fi_FI", "tr_TR", "el_GR", "ru_RU", "uk_UA", "bg_BG", "id_ID"),
)
_FOR_THEIR_SIGNS = ("sw_KE", "ms_MY", "en_PK", "sq_AL", "mk_MK")
_UNLISTED_MONTHS = {"maerz": 3, "mrz": 3}
_UNLISTED_SIGNS = ("lei", "руб", "грн", "din", "fr", "sfr", "tl", "euro", "euros", "円", "元", "원")


def plain(word: str) -> str:
    """Without case, accents or a last dot."""
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(each for each in letters if not unicodedata.combining(each)).rstrip(".")


@cache
def _names(part: str, locales: tuple[str, ...]) -> dict[str, set[int]]:
    found = defaultdict[str, set[int]](set)
    for locale in locales:
        for forms in getattr(Locale.parse(locale), part).values():
            for number, name in (*forms["wide"].items(), *forms["abbreviated"].items()):
                found[plain(name.removeprefix("de ").removeprefix("d’"))].add(number)
    return found


def _numbers_of(word: str, part: str, shortest: int) -> set[int]:
    begun = (n for name, n in _names(part, _FIRST).items() if name.startswith(word))
    first = set[int]().union(*begun) if len(word) >= shortest else set()
    return first or _names(part, _OTHERS).get(word, set())


def month_called(word: str) -> int:
    """0 unless the word names just one. It must be `plain`."""
    months = _numbers_of(word, "months", 3)
    return min(months) if len(months) == 1 else _UNLISTED_MONTHS.get(word, 0)


def is_a_weekday(word: str) -> bool:
    return bool(_numbers_of(word, "days", 2))


@cache
def _currencies() -> frozenset[str]:
    signs = {*_UNLISTED_SIGNS, "zl"}
    for locale in map(Locale.parse, (*_FIRST, *_OTHERS, *_FOR_THEIR_SIGNS)):
        for code in numbers.get_territory_currencies(locale.territory or ""):
            signs.add(numbers.get_currency_symbol(code, locale))
    return frozenset(map(plain, {*signs, *numbers.list_currencies()}))


def is_a_currency(word: str) -> bool:
    """A single Latin letter is as likely to mean thousands, or to begin an account's number."""
    return (len(word) > 1 or not word.isascii()) and plain(word) in _currencies()
