"""A report's page. It has every section of a presentation but the details."""

import datetime
import re
from collections.abc import Iterator
from pathlib import Path

import scriplab
from service.phrases import HYPHENATED
from service.presentation.figures import day, named
from service.presentation.options import ReportOptions
from service.presentation.parts import Presentation, Section, Table
from service.report.charts import drawn
from service.report.markup import Content, Markup, tag

# The file can load nothing and run nothing, wherever it is opened.
CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_STYLE = Markup(Path(__file__).with_name("report.css").read_text(encoding="utf-8"))
_TITLES = {"decision": "The decision", "figures": "The figures behind it"}
_TITLES["grounds"] = "What this rests on"
_MOST_ROWS = 16


def report_of(presentation: Presentation, options: ReportOptions) -> str:
    title, subject = named((options.title or "").strip(), 120), presentation.subject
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
    body = tag("body", header, tag("main", _parts(presentation)))
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _parts(presentation: Presentation) -> Iterator[Markup]:
    for weight, title in _TITLES.items():
        sections = [each for each in presentation.sections if each.weight == weight]
        content: list[Content] = [*map(_section, sections)]
        # They stand together, so that two fill a row.
        if charts := [drawn(chart) for each in sections for chart in each.charts]:
            content.append(tag("div", charts, class_="pair"))
        if weight == "decision":
            content.insert(0, tag("p", _unbroken(presentation.decision), class_="headline"))
        if content:
            style = f"{weight} bad" if presentation.is_grave else weight
            yield tag("section", tag("h2", title), content, class_=style)


def _section(section: Section) -> Content:
    tiles = [tag("div", tag("dt", f.label), tag("dd", f.value)) for f in section.figures]
    # Each says its level in a word, for a print in grey.
    notices = [
        tag("li", tag("strong", lead), _unbroken(each.text), class_=each.level)
        for each in section.notices
        for lead in [f"{each.level.capitalize()}: {each.title and f'{each.title}. '}"]
    ]
    points = [tag("li", _unbroken(each)) for each in section.points]
    parts: list[Content] = [
        tiles and tag("dl", tiles, class_="tiles"),
        [tag("p", _unbroken(each)) for each in section.paragraphs],
        notices and tag("ul", notices, class_="notices"),
        points and tag("ul", points),
        _table(section.table) if section.table else None,
        section.footnote and tag("p", section.footnote, class_="hint"),
    ]
    return [section.title and tag("h3", section.title), parts] if any(parts) else None


def _table(table: Table) -> Content:
    head = tag("tr", (tag("th", _unbroken(each), scope="col") for each in table.headings))
    rows = (
        tag(
            "tr",
            tag("th", _unbroken(first), scope="row"),
            (tag("td", _unbroken(cell)) for cell in cells),
            class_="stressed" if place in table.stressed else None,
        )
        for place, (first, *cells) in enumerate(table.rows[:_MOST_ROWS])
    )
    rest = f"Those are the first {_MOST_ROWS} of {len(table.rows):,} rows."
    hint = tag("p", rest, class_="hint") if table.rows[_MOST_ROWS:] else None
    return [tag("table", tag("thead", head), tag("tbody", rows)), hint]


def _unbroken(text: str) -> Content:
    """So that no line ends in "GPU-"."""
    parts = enumerate(re.split(HYPHENATED, text))
    return [tag("span", part, class_="whole") if place % 2 else part for place, part in parts]
