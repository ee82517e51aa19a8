"""Build HTML and SVG. Every string is escaped, unless it was itself built here."""

import html
import re
from collections.abc import Iterable
from typing import TypeAlias

# Control characters, halves of characters, and the marks that reverse the text after them.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff]")
_VOID = {"link", "meta"}


class Markup(str):
    __slots__ = ()


Content: TypeAlias = "str | Iterable[Content] | None"


def tag(element: str, /, *content: Content, **attributes: object) -> Markup:
    """An attribute's `_` is a hyphen, or at its end nothing. One that is None is left out."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{_escaped(_as_text(value))}"'
        for name, value in attributes.items()
        if value is not None
    )
    rest = "" if element in _VOID else f"{_joined(content)}</{element}>"
    return Markup(f"<{element}{written}>{rest}")


def _joined(content: Content) -> str:
    if isinstance(content, Markup):
        return content
    if isinstance(content, str):
        return _escaped(content)
    return "".join(map(_joined, content or ()))


def _as_text(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else str(value)


def _escaped(text: str) -> str:
    return html.escape(_UNSAFE.sub(" ", text))
