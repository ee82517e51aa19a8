"""Lengths of time in English words, such as "an hour and a half"."""

import re

_NUMBERS = "one two three four five six seven eight nine ten eleven twelve"
_WHOLE = {"a": 1, "an": 1} | {word: n for n, word in enumerate(_NUMBERS.split(), 1)}
_PARTS = {"half": 30, "quarter": 15, "three quarters": 45}
_COUNT, _HOUR = rf"(?P<whole>{'|'.join(_WHOLE)}|[0-9]{{1,6}})", r"(?:hours?|hrs?)"
_PART = rf"(?:a )?(?P<part>{'|'.join(_PARTS)})"
_PHRASES = [
    re.compile(each)
    for each in (
        rf"(?P<whole>{'|'.join(_WHOLE)}) {_HOUR}",
        rf"{_PART} (?:of )?(?:an )?{_HOUR}",
        rf"{_COUNT} {_HOUR} and {_PART}",
        rf"{_COUNT} and {_PART} {_HOUR}",
    )
]


def minutes_in_words(text: str) -> int | None:
    """Without any whole hours that are in digits."""
    words = " ".join(re.sub(r"(?<=[a-z])-(?=[a-z])", " ", text.lower()).split())
    for phrase in _PHRASES:
        if found := phrase.fullmatch(words):
            parts = found.groupdict()
            return 60 * _WHOLE.get(parts.get("whole", ""), 0) + _PARTS.get(parts.get("part", ""), 0)
    return None
