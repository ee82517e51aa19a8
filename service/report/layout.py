"""The parts of which every report is made."""

import datetime
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import get_args

import scriplab
from scriplab.core.notice import Level
from service.phrases import HYPHENATED
from service.report.figures import day, named
from service.report.markup import Content, Markup, tag
from service.report.options import ReportOptions
from service.report.voice import Voice

# The file can load nothing and run nothing, wherever it is opened.
CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_STYLE = Markup(Path(__file__).with_name("report.css").read_text(encoding="utf-8"))


def document(options: ReportOptions, subject: str, *sections: Content) -> str:
    title = named((options.title or "").strip(), 120)
    date = options.dated or datetime.date.today()
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=CONTENT_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{title or subject}, {day(date)}"),
        tag("link", rel="icon", href="data:,"),
        tag("style", _STYLE),
    )
    byline = [f"{subject} · " if title else None, tag("time", day(date), datetime=date)]
    header = tag(
        "header",
        tag("h1", title or subject),
        tag("p", byline, f" · scriplab {scriplab.__version__}"),
    )
    body = tag("body", header, tag("main", sections))
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _unbroken(content: Content) -> Content:
    """So that no line ends in "GPU-"."""
    if content is None or isinstance(content, Markup):
        return content
    if not isinstance(content, str):
        return [*map(_unbroken, content)]
    parts = enumerate(re.split(HYPHENATED, content))
    return [tag("span", part, class_="whole") if place % 2 else part for place, part in parts]


def decision(headline: str, *content: Content, is_bad: bool = False) -> Markup:
    lead = [tag("h2", "The decision"), tag("p", _unbroken(headline), class_="headline")]
    return tag("section", lead, content, class_="decision bad" if is_bad else "decision")


def section(title: str, *content: Content) -> Markup | None:
    return tag("section", tag("h2", title), content) if any(content) else None


def grounds(*content: Content) -> Markup:
    return tag("section", tag("h2", "What this rests on"), content, class_="grounds")


def part(title: str, *content: Content) -> Markup | None:
    return tag("div", tag("h3", title), content) if any(content) else None


def side_by_side(*parts: Markup | None) -> Markup | None:
    return tag("div", parts, class_="pair") if any(parts) else None


def paragraph(*content: Content) -> Markup | None:
    return tag("p", content) if any(content) else None


def hint(text: str) -> Markup:
    return tag("p", text, class_="hint")


def strong(text: str) -> Markup:
    return tag("strong", _unbroken(text))


def bullets(items: Iterable[Content]) -> Markup | None:
    listed = [tag("li", _unbroken(each)) for each in items if each]
    return tag("ul", listed) if listed else None


def tiles(*figures: tuple[str, str] | None) -> Markup:
    """Each is a name and a value."""
    given = (tag("div", tag("dt", each[0]), tag("dd", each[1])) for each in figures if each)
    return tag("dl", given, class_="tiles")


def table(headings: Sequence[str], rows: Iterable[Sequence[Content]]) -> Markup | None:
    """A row's first cell is its heading."""
    body = [
        tag(
            "tr",
            tag("th", _unbroken(first), scope="row"),
            (tag("td", _unbroken(cell)) for cell in cells),
        )
        for first, *cells in rows
    ]
    head = tag("tr", (tag("th", _unbroken(each), scope="col") for each in headings))
    return tag("table", tag("thead", head), tag("tbody", body)) if body else None


def notice_list(notices: Iterable[scriplab.Notice], voice: Voice) -> Markup | None:
    """The gravest first, and each once. It says its level in a word, for a print in grey."""
    ranked = sorted(notices, key=lambda each: get_args(Level).index(each.level))
    levels = {voice(each): each.level for each in ranked}
    items = [
        tag("li", strong(f"{level.capitalize()}: "), text, class_=level)
        for text, level in levels.items()
    ]
    return tag("ul", items, class_="notices") if items else None
