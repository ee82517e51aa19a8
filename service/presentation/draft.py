"""A presentation in the making. It says each notice once, and leaves out no danger or warning."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, get_args

from scriplab import Notice
from scriplab.core.notice import TEMPLATES, Level
from service.phrases import FINDINGS
from service.presentation.parts import Figure, Presentation, Section, ShownNotice, Table, Weight
from service.presentation.voice import Voice


class Draft:
    def __init__(self, subject: str, voice: Voice) -> None:
        self.subject, self.voice = subject, voice
        self._sections: list[Section] = []
        self._said: set[str] = set()

    def shown(self, notices: Iterable[Notice], voice: Voice | None = None) -> list[ShownNotice]:
        """Those that have not been said yet, the gravest first."""
        shown = []
        for each in sorted(notices, key=lambda each: get_args(Level).index(each.level)):
            if (text := self.voice(each)) not in self._said:
                self._said.add(text)
                title = FINDINGS[each.code][0] if each.code in FINDINGS else ""
                shown.append(
                    ShownNotice(
                        level=each.level,
                        code=each.code,
                        text=voice(each) if voice else text,
                        title=title,
                        names=each.values.get("names", []) if title else [],
                    )
                )
        return shown

    def add(
        self,
        topic: str,
        weight: Weight,
        title: str = "",
        *,
        figures: Mapping[str, str | None] = {},
        **parts: Any,
    ) -> None:
        """Parts, figures and sentences that are empty are left out, and so is an empty section."""
        for name in parts.keys() & {"paragraphs", "points", "charts"}:
            parts[name] = [*filter(None, parts[name])]
        parts["figures"] = [Figure(label=k, value=v) for k, v in figures.items() if v is not None]
        if given := {name: part for name, part in parts.items() if part}:
            self._sections.append(Section(topic=topic, weight=weight, title=title, **given))

    def done(self, decision: str, notices: Sequence[Notice], is_grave: bool) -> Presentation:
        """Of `notices`, the dangers and warnings that are not yet said follow the decision."""
        self.add("doubts", "decision", notices=self.shown(grave(notices)))
        assumed = [each for each in notices if _is_assumed(each) and each.level == "note"]
        self.add("notes", "grounds", "Notes", notices=self.shown(warnings_in(notices)))
        self.add("assumed", "grounds", "Assumptions", points=[n.text for n in self.shown(assumed)])
        ranked = sorted(self._sections, key=lambda each: get_args(Weight).index(each.weight))
        return Presentation(
            subject=self.subject, decision=decision, is_grave=is_grave, sections=ranked
        )


def table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], stressed: Sequence[int] = ()
) -> Table | None:
    listed = list(rows)
    return Table(headings=headings, rows=listed, stressed=stressed) if listed else None


def columns(by_heading: Mapping[str, Iterable[str]]) -> Table | None:
    return table(list(by_heading), zip(*by_heading.values(), strict=True))


def grave(notices: Iterable[Notice]) -> list[Notice]:
    return [each for each in notices if each.level != "note"]


def with_code(notices: Iterable[Notice], *codes: str) -> list[Notice]:
    return [each for each in notices if each.code in codes]


def warnings_in(notices: Iterable[Notice]) -> list[Notice]:
    return [each for each in notices if not _is_assumed(each)]


def _is_assumed(notice: Notice) -> bool:
    return notice.code in TEMPLATES and TEMPLATES[notice.code].kind == "assumption"
