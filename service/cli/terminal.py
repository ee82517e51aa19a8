"""Draw a presentation as text: the decision, the figures and the notices, and no chart."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from service.presentation.parts import Presentation, Section

_WIDTH, _MOST_ROWS = 100, 20
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def as_text(presentation: Presentation) -> str:
    shown = (s for s in presentation.sections if s.weight in ("decision", "figures") or s.notices)
    blocks = [_wrapped(presentation.decision), *map(_block, shown)]
    # A name from a file must not steer the terminal.
    return "\n\n".join("\n".join(_CONTROL.sub("?", line) for line in b) for b in blocks if b)


def _block(section: Section) -> list[str]:
    said = [line for each in section.paragraphs for line in _wrapped(each)]
    for each in section.notices:
        title = each.title and f"{each.title}. "
        said += _wrapped(f"{each.level.capitalize()}: {title}{each.text}", "  ")
    said += [line for each in section.points for line in _wrapped(f"- {each}", "  ")]
    rows: list[str] = []
    if table := section.table:
        rows += _aligned([table.headings, *table.rows[:_MOST_ROWS]])
        if table.rows[_MOST_ROWS:]:
            rows.append(f"Those are {_MOST_ROWS} of {len(table.rows):,} rows. --json has all.")
    figures = [*_aligned([[each.label, each.value] for each in section.figures])]
    lines = [line for part in (figures, said, rows) if part for line in ("", *part)][1:]
    lines += _wrapped(section.footnote)
    return [section.title, "-" * len(section.title), *lines] if section.title and lines else lines


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
