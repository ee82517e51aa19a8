"""Whatever scriplab says has a stable code, a level and values, from which a template makes it.

Each package keeps its templates in the class `Say` of its `notices.py`. An attribute's name is its
code, and so is public. Calling it with the values makes a `Notice`.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field

from scriplab.core.result import Result
from scriplab.core.wording import Wording, encodable

Level = Literal["danger", "warning", "note"]
Kind = Literal["warning", "assumption", "advice", "error", "phrase"]

_LONGEST_TEXT = 1000
TEMPLATES: dict[str, "Template"] = {}
_TEXTS: dict[str, str] = {}


class Notice(Result):
    """A message that a program can act on."""

    code: str = Field(description="It never changes its meaning. The manual lists them all.")
    level: Level = Field(
        description="`danger`: the economy fails, or following the answer can harm it. `warning`: "
        "the answer may be off. `note`: a remark on the method, or an assumption."
    )
    pointer: str | None = Field(
        description="A JSON Pointer to the input that it is about, if it is about one."
    )
    values: dict[str, Any] = Field(
        description="What fills the message, by name. A part that varies is itself a `code` with "
        "`values`."
    )
    message: str = Field(description="In plain words. The wording may change.")
    context: str | None = Field(
        None,
        description="If it is about only a part of the answer, a code for that part, such as "
        "`at_recommended_grant`.",
        exclude_if=lambda context: context is None,
    )

    def within(self, context: "Template") -> Self:
        message = _WORDING.fill(context.text, {"said": self.message})
        return self.model_copy(update={"context": context.code, "message": message})

    def with_words(self, words: Mapping[str, str], pointers: Mapping[str, str]) -> Self:
        """Those of `words` that change its message go into its values, for every reader to use."""
        text = _TEXTS[self.code]
        usual = _WORDING.fill(text, self.values)
        own = {
            word: other
            for word, other in words.items()
            if _WORDING.fill(text, self.values | {"words": {word: other}}) != usual
        }
        if not own:
            return self
        values = self.values | {"words": own}
        message = self.message.replace(usual, _WORDING.fill(text, values))
        pointer = pointers.get(self.pointer or "", self.pointer)
        return self.model_copy(update={"values": values, "message": message, "pointer": pointer})

    def worded(self, fields: Mapping[str, str], words: Mapping[str, str]) -> str:
        """The message for a reader who has other names for some fields and words."""
        if self.context or self.code not in _TEXTS:
            return self.message
        return Wording(_TEXTS, fields, words).fill(_TEXTS[self.code], self.values)


@dataclass
class Template:
    kind: Kind
    level: Level
    text: str
    pointer: str | None = None
    limit: str = ""  # the setting that an error says was passed
    code: str = ""

    def __set_name__(self, _owner: type, code: str) -> None:
        if TEMPLATES.setdefault(code, self) is not self:
            raise TypeError(f"The code {code} is taken.")
        self.code, _TEXTS[code] = code, self.text

    def __call__(self, **given: object) -> Notice:
        values = {name: _plain(value) for name, value in given.items()}
        return Notice(
            code=self.code,
            level=self.level,
            pointer=self.pointer,
            values={name: _for_json(value) for name, value in values.items()},
            message=encodable(_WORDING.fill(self.text, values)),
        )


_WORDING = Wording(_TEXTS)


def _plain(value: object) -> Any:
    match value:
        case Notice():
            return {"code": value.code, "values": value.values}
        case np.generic() | np.ndarray():
            return value.tolist()
        case list() | tuple():
            return [*map(_plain, value)]
        case str() if len(value) > _LONGEST_TEXT:  # A cell can be of any length.
            return f"{value[: _LONGEST_TEXT // 2]}...{value[-_LONGEST_TEXT // 2 :]}"
    return value


def _for_json(value: Any) -> Any:
    match value:
        case str():
            return encodable(value)
        case float() if not math.isfinite(value):
            return None
        case list():
            return [*map(_for_json, value)]
    return value


def danger(text: str, pointer: str | None = None) -> Template:
    return Template("warning", "danger", text, pointer)


def warning(text: str, pointer: str | None = None) -> Template:
    return Template("warning", "warning", text, pointer)


def note(text: str, pointer: str | None = None) -> Template:
    return Template("warning", "note", text, pointer)


def assumption(text: str, level: Level = "note") -> Template:
    return Template("assumption", level, text)


def advice(text: str, level: Level = "note") -> Template:
    """A sentence in the reason for some advice."""
    return Template("advice", level, text)


def error(text: str) -> Template:
    return Template("error", "danger", text)


def past_limit(limit: str, what: str, mend: str) -> Template:
    """For `Limits.enforce`."""
    text = f"{what} is {{value:,}}, past the limit {{limit}} of {{most:,}}. {mend}"
    return Template("error", "danger", text, limit=limit)


def phrase(text: str) -> Template:
    """It occurs only as a value of another notice, or as its context."""
    return Template("phrase", "note", text)


class _Unknown:
    uncoded = warning("{text}")


def uncoded(text: str) -> Notice:
    """For a message of an earlier release, which gave no codes."""
    return _Unknown.uncoded(text=text).model_copy(update={"message": encodable(text)})


def messages_of(notices: Iterable[Notice]) -> list[str]:
    return [each.message for each in notices]


def warnings_in(result: Any) -> list[Notice]:
    """Its notices without the assumptions."""
    return list(result.notices[: len(result.warnings)])


def said(warnings: list[Notice], assumptions: list[Notice] | None = None) -> dict[str, Any]:
    """The fields of a result that hold them."""
    fields = {"warnings": messages_of(warnings), "notices": [*warnings, *(assumptions or ())]}
    return fields if assumptions is None else fields | {"assumptions": messages_of(assumptions)}


def notices_field() -> Any:
    """It must follow `warnings`, from which it is filled if an earlier release made the result."""
    return Field(
        default_factory=lambda fields: [*map(uncoded, fields.get("warnings", ()))],
        description="The warnings and then any assumptions, each with its code, level and values.",
        repr=False,
    )
