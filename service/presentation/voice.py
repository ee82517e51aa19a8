"""Notices in a reader's words: with plain labels, and with amounts in their unit."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from scriplab import Notice
from scriplab.core.notice import TEMPLATES
from scriplab.core.wording import Wording
from service.phrases import WORDS
from service.presentation.figures import named, percent

OwnValue = Callable[[re.Match[str], Mapping[str, Any]], str | None]

# Lists that can run to hundreds, of which the first few are given.
_LONG_LISTS, _MOST_LISTED = ("choices", "pairs", "problems"), 3


class Voice:
    def __init__(
        self,
        fields: Mapping[str, str],
        words: Mapping[str, str],
        amount: OwnValue | None = None,
        abridges: bool = True,
        out_of_reach: Collection[str] = (),
    ) -> None:
        """A sentence that only tells the reader to set an option `out_of_reach` is left out."""
        texts = {code: template.text for code, template in TEMPLATES.items()}
        if out_of_reach:
            texts = {code: _without_mends(text, out_of_reach) for code, text in texts.items()}
        self._amount, self._abridges = amount, abridges
        self._wording = Wording(texts, fields, WORDS["any"] | dict(words), self._own_value)

    def __call__(self, notice: Notice) -> str:
        try:
            said = self._wording.fill(self._wording.texts[notice.code], notice.values)
            if notice.context:
                said = self._wording.fill(self._wording.texts[notice.context], {"said": said})
        except KeyError:  # A job's worker may be of a later release.
            return notice.message
        return _with_articles(said)

    def _own_value(self, slot: re.Match[str], values: Mapping[str, Any]) -> str | None:
        name, spec = slot["value"], slot["format"] or ""
        value, (each, bar, between) = values[name], spec.partition("|")
        if value is None:
            return None
        is_long = name in _LONG_LISTS and isinstance(value, list) and value[_MOST_LISTED + 1 :]
        if is_long and self._abridges:
            first = self._wording.fill(slot[0], {name: value[:_MOST_LISTED]})
            if spec == "more":  # Its notice has counted them.
                return f"{first} Others follow."
            return f"{first} and {len(value) - _MOST_LISTED:,} more"
        if spec == "types":
            return f"type{'' if len(value) == 1 else 's'} {', '.join(map(_quoted, value))}"
        if each in ("brief", "quoted"):
            return between.join(map(_quoted, value)) if bar else _quoted(value)
        if spec == "share":
            return percent(value)
        return self._amount(slot, values) if self._amount else None


def _without_mends(text: str, options: Collection[str]) -> str:
    def is_a_mend(sentence: str) -> bool:
        named = any(name in options for name in re.findall(r"`(\w+)`", sentence))
        has_no_facts = "{" not in sentence or sentence.startswith("Set ")
        return (named and has_no_facts) or "{option:field}." in sentence

    first, *others = re.split(r"(?<=[.}]) (?=[A-Z])", text)
    return " ".join([first, *(each for each in others if not is_a_mend(each))])


def _with_articles(text: str) -> str:
    """A template's "a" or "an" was chosen for the API's name, and not for the label."""
    return re.sub(r"\b([Aa])n?(?= “(.))", lambda found: found[1] + "n" * (found[2] in "AEIO"), text)


def _quoted(name: object) -> str:
    return f"'{named(name)}'" if isinstance(name, str) else str(name)
