"""Which code page a file that is not Unicode was saved in.

It is the Western one, unless that spells words which no language would, and another spells nearly
all of them in one alphabet.
"""

import codecs
import re

_WORD = re.compile(rb"[A-Za-z\x8a-\x8f\x9a-\x9f\xa1-\xff]+")
_MOST_WORDS, _NEARLY_ALL = 2000, 0.9
_WESTERN = re.compile(
    "|".join(
        f"(?:[a-z]|{letters})+"
        for letters in (
            "[àâæçéèêëîïôœùûüÿ]",
            "[äöüßé]",
            "[áéíóúñüç]|[ºª]$",
            "[áâãàçéêíóôúü]|õ(?=e)",
            "[àèéíïòóúüç·]",
            "[àèé]|[ìòù]$",
            "[åæøäöé]",
            "[áéíóúöæ]|^þ|(?<=[a-záéíóúö])ð(?!lu)|ý(?=[rð])",
            "[õäöüšž]",
            "[²³]$(?<=^m.)",
        )
    )
)
_POLISH, _CZECH_AND_SLOVAK = "ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž"
_CENTRAL = (_POLISH, _CZECH_AND_SLOVAK, "áéíóöőúüű", "čćđšž", "ăâîşţ")
_ALPHABETS = {
    "cp1250": _CENTRAL,
    "iso8859_2": _CENTRAL,
    "cp1254": ("çğıöşüâ\u0307",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}


def code_page_of(head: bytes) -> str | None:
    """None if it is Unicode, or Western, or cannot be told."""
    if head.isascii():
        return None
    words = [
        each
        for each in {*_WORD.findall(head)}
        if not each.isascii() and re.search(b"[A-Za-z]", each)
    ]
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        words = sorted(words)[:_MOST_WORDS]
    else:
        return None
    western = sum(is_western(each.decode("cp1252", "replace")) for each in words)
    fits = {
        page: max(
            sum(_is_in(letters, each.decode(page, "replace")) for each in words)
            for letters in alphabets
        )
        for page, alphabets in _ALPHABETS.items()
    }
    best = max(fits, key=fits.__getitem__)
    return best if western < fits[best] >= _NEARLY_ALL * len(words) else None


def is_western(word: str) -> bool:
    return bool(_WESTERN.fullmatch(word.lower()[:40]))


def _is_in(letters: str, word: str) -> bool:
    return all(each.isascii() or each in letters for each in word.lower())
