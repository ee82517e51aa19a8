"""Answers that set several economies side by side: a sweep, a batch, or two simulations."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import scriplab
from scriplab.core.views import Tabular, table_of
from service.presentation.draft import Draft, columns, grave, table
from service.presentation.figures import figure, named, percent, with_interval
from service.presentation.game_state import game_voice
from service.presentation.network_inputs import network_voice
from service.presentation.parts import Presentation
from service.presentation.reader import Reader

_MOST_ROWS, _MOST_COLUMNS = 20, 9
# A sweep's axes keep the names that were given for them.
_HEADINGS = {
    "thresholds": "Threshold",
    "lambda": "λ",
    "theta": "θ",
    "p_u": "Chance to earn",
    "p_d": "Chance to spend",
    "service_rate": "Served",
    "service_rate_by_type": "Served",
    "volume_rate": "Served by price",
    "failed_for_money": "Could not pay",
    "failed_for_volunteer": "Found nobody",
}


def present_points(asked: Any, found: Tabular, reader: Reader) -> Presentation:
    draft, results = Draft("Many economies", game_voice(reader)), table_of(found)
    axes = [axis.parameter for axis in getattr(asked, "axes", ())]
    names = [name for name, values in results.items() if any(v is not None for v in values)]
    shown = [name for place, name in enumerate(names) if place < _MOST_COLUMNS or name == "error"]
    cells = {n if n in axes else _heading(n): _distinct(results[n][:_MOST_ROWS]) for n in shown}
    count, statuses = len(results["status"]), Counter(results["status"])
    rest = f"That is part of {count:,} rows and {len(names)} columns. --json has all."
    is_cut = count > _MOST_ROWS or len(names) > len(shown)
    draft.add("points", "figures", table=columns(cells), footnote=is_cut and rest)

    # Of ten thousand games, many may have one warning. The first stands for them all.
    first: dict[str, scriplab.Notice] = {}
    for place, state in enumerate(getattr(found, "results", ()), 1):
        for each in grave(getattr(state, "notices", ())):
            if each.code not in first:
                text = f"First in game {place:,}: {draft.voice(each)}"
                first[each.code] = each.model_copy(
                    update={"code": "uncoded", "values": {"text": text}}
                )
    tally = ", ".join(f"{statuses[each]:,} {each}" for each in ("active", "crashed", "invalid"))
    decision = f"Of {count:,} {'points' if axes else 'games'}: {tally}."
    return draft.done(decision, [*first.values()], not statuses["active"])


def present_comparison(_: None, found: scriplab.Comparison, reader: Reader) -> Presentation:
    voice = game_voice(reader) if found.volume_rate is None else network_voice(reader)
    draft, welfare = Draft("Two simulations", voice), found.welfare
    figures = {
        "Requests served": with_interval(found.service_rate, percent),
        "Served, weighed by price": with_interval(found.volume_rate, percent),
        "Welfare": with_interval(welfare, figure),
    }
    rows = (row for row in figures.items() if row[1] != "–")
    draft.add("gains", "figures", table=table(["Figure", "First less second (95% interval)"], rows))
    decision = "The runs cannot tell which has more welfare."
    if welfare.low is not None and welfare.high is not None and welfare.low * welfare.high > 0:
        decision = f"The {'first' if welfare.low > 0 else 'second'} has more welfare."
    return draft.done(decision, found.notices, False)


def _heading(name: str) -> str:
    field, _, kind = name.partition(".")
    label = _HEADINGS.get(field) or field.replace("_", " ").capitalize()
    return f"{label}: {named(kind, 100)}" if kind else label


def _distinct(values: Sequence[Any]) -> list[str]:
    """With enough digits that values which differ look different, and 0.99999 is not 1."""

    def text(value: Any, digits: int) -> str:
        if not isinstance(value, float):
            return "–" if value is None else str(value)
        return f"{value:,.0f}" if 10**digits <= abs(value) < 1e15 else f"{value:.{digits}g}"

    numbers = {round(value, 12) for value in values if isinstance(value, float)} | {1.0}
    enough = (n for n in range(4, 15) if len({text(v, n) for v in numbers}) == len(numbers))
    digits = next(enough, 15)
    return [text(value, digits) for value in values]
