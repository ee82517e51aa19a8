"""Fill in a template. The workbench's `shared/notices.js` does the same in its own words.

A template has three kinds of slot:

    {grant:,}      a value, with one of Python's formats or of `_FORMATS`. {names:brief|, } is a
                   list: each item has the format before the bar, and the rest stands between them
    `signup_cost`  the name of a field, for which a page has a label and a command a flag
    <credits>      a word for which the reader may have their own. <curl| Use curl.> is a whole
                   passage, named "curl"

A value may itself be a *phrase*: the `code` and `values` of another template. The value `words`
has the notice's own words, which come before the reader's.
"""

import re
import reprlib
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

SLOT = re.compile(
    r"\{(?P<value>\w+)(?::(?P<format>[^{}]*))?\}|`(?P<field>[^`]+)`"
    r"|<(?P<word>\w+)(?:\|(?P<passage>[^<>]*))?>"
)


def _figure(digits: int) -> Callable[[float], str]:
    return lambda amount: f"{float(f'{amount:.{digits}g}'):,.15g}"


_FORMATS: dict[str, Callable[[Any], str]] = {
    "quoted": repr,
    "brief": reprlib.repr,
    "types": lambda names: f"type{'' if len(names) == 1 else 's'} {', '.join(map(repr, names))}",
    "figure": _figure(6),
    "figure3": _figure(3),
    "figure2": _figure(2),
    # The page shows these in the user's unit, as a percentage, and as the field at fault is typed.
    "credits": "{:,}".format,
    "share": "{:.3f}".format,
    "bound": "{:,}".format,
}


class Wording(NamedTuple):
    """`texts` has the templates by code. A field or word that the reader does not name stays.

    `own_value` may write a value's slot in the reader's own way, such as in their unit.
    """

    texts: Mapping[str, str]
    fields: Mapping[str, str] = {}
    words: Mapping[str, str] = {}
    own_value: Callable[[re.Match[str], Mapping[str, Any]], str | None] | None = None

    def fill(self, text: str, values: Mapping[str, Any]) -> str:
        if "words" in values:
            rest = {name: value for name, value in values.items() if name != "words"}
            return self._replace(words={**self.words, **values["words"]}).fill(text, rest)

        def filled(slot: re.Match[str]) -> str:
            if slot["value"]:
                if self.own_value and (written := self.own_value(slot, values)) is not None:
                    return written
                return self._written(values[slot["value"]], slot["format"] or "")
            if slot["field"]:
                if (label := self.fields.get(slot["field"])) is None:
                    return slot["field"]
                begins_a_sentence = not slot.start() or text.endswith(". ", 0, slot.start())
                return label[:1].upper() + label[1:] if begins_a_sentence else label
            usual = slot["word"] if slot["passage"] is None else slot["passage"]
            if (own := self.words.get(slot["word"])) is None:
                return self.fill(usual, values)
            return own[:1].upper() + own[1:] if usual[:1].isupper() else own

        return SLOT.sub(filled, text)

    def _written(self, value: Any, spec: str) -> str:
        if value is None:
            return ""
        if spec == "more":  # sentences that may follow
            return "".join(f" {self._written(each, '')}" for each in value)
        if "|" in spec:
            each_spec, _, between = spec.partition("|")
            return between.join(self._written(each, each_spec) for each in value)
        if isinstance(value, dict):
            return self.fill(self.texts[value["code"]], value["values"])
        if spec == "field":
            return self.fields.get(value, str(value))
        return _FORMATS[spec](value) if spec in _FORMATS else format(value, spec)


def tidy(number: float) -> float:
    """A whole number is written without its point."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


def encodable(text: str) -> str:
    """JSON can hold half of a character, and UTF-8 cannot."""
    return text.encode(errors="backslashreplace").decode()
