"""Notices in a reader's words: with no name of the API, and with amounts in their unit."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from scriplab import Notice
from scriplab.core.notice import TEMPLATES
from scriplab.core.wording import Wording
from service.phrases import LONG_LISTS, MOST_LISTED, WORDS
from service.report.figures import named, percent

OwnValue = Callable[[re.Match[str], Mapping[str, Any]], str | None]


class Voice:
    def __init__(
        self, fields: Mapping[str, str], words: Mapping[str, str], amount: OwnValue | None = None
    ) -> None:
        texts = {code: template.text for code, template in TEMPLATES.items()}
        self._amount = amount
        self._wording = Wording(texts, fields, WORDS["any"] | dict(words), self._own_value)

    def __call__(self, notice: Notice) -> str:
        said = self._wording.fill(self._wording.texts[notice.code], notice.values)
        if notice.context:
            said = self._wording.fill(self._wording.texts[notice.context], {"said": said})
        return _with_articles(said)

    def _own_value(self, slot: re.Match[str], values: Mapping[str, Any]) -> str | None:
        name, spec = slot["value"], slot["format"] or ""
        value, (each, bar, between) = values[name], spec.partition("|")
        if value is None:
            return None
        if name in LONG_LISTS and isinstance(value, list) and len(value) > MOST_LISTED + 1:
            first = self._wording.fill(slot[0], {name: value[:MOST_LISTED]})
            if spec == "more":  # Its notice has counted them.
                return f"{first} Others follow."
            return f"{first} and {len(value) - MOST_LISTED:,} more"
        if spec == "types":
            return f"type{'' if len(value) == 1 else 's'} {', '.join(map(_quoted, value))}"
        if each in ("brief", "quoted"):
            return between.join(map(_quoted, value)) if bar else _quoted(value)
        if spec == "share":
            return percent(value)
        return self._amount(slot, values) if self._amount else None


def _with_articles(text: str) -> str:
    """A template's "a" or "an" was chosen for the API's name, and not for the label."""
    return re.sub(r"\b([Aa])n?(?= “(.))", lambda found: found[1] + "n" * (found[2] in "AEIO"), text)


def _quoted(name: object) -> str:
    return f"'{named(name)}'" if isinstance(name, str) else str(name)


def assumptions_in(notices: list[Notice]) -> list[Notice]:
    return [each for each in notices if TEMPLATES[each.code].kind == "assumption"]


def warnings_in(notices: list[Notice], *left_out: str) -> list[Notice]:
    kept = (each for each in notices if each.code not in left_out)
    return [each for each in kept if TEMPLATES[each.code].kind != "assumption"]
