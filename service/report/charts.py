"""Charts as inline SVG. Lines differ in their dashes as well as in colour, for a print in grey."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from service.presentation.figures import as_shares, day, figure, significant
from service.presentation.parts import Chart, Series
from service.report.markup import Markup, tag

_COLOURS = {
    **{"blue": "#0072b2", "orange": "#b87800", "green": "#007a59", "pink": "#b5588c"},
    **{"red": "#c24e00", "ink": "#1c2430", "grey": "#8a94a1"},
}
_DASHES = (None, "6 3", "6 2 2 2", "1 2")
_WIDTH, _HEIGHT, _RIGHT, _TOP, _FLOOR = 340, 140, 14, 8, 108
_LETTER = 6.2  # about as wide as one of a label
_Scale = Callable[[float], float]


def drawn(chart: Chart) -> Markup:
    days = sorted({str(x) for each in chart.series for x in each.x}) if chart.has_dates else []
    places = {each: place for place, each in enumerate(days)}
    xs = [[places[str(x)] if days else float(x) for x in each.x] for each in chart.series]
    ys = [*_stacked(chart.series)]
    every_x = [x for each in xs for x in each]
    x_ticks = {
        float(places[d]): _short(d) for d in days[:1] + days[len(days) // 2 :][:1] + days[-1:]
    }
    x_ticks = x_ticks or {tick: figure(tick) for tick in _round_ticks(every_x)}
    y_ticks = _round_ticks([y for each in ys for y in each if y is not None])
    write = as_shares if chart.has_shares else figure
    left = 10 + _LETTER * max(len(write(tick)) for tick in y_ticks)
    x_at, y_at = _scale([*every_x, *x_ticks], left, _WIDTH - _RIGHT), _scale(y_ticks, _FLOOR, _TOP)

    shapes = [
        tag("text", chart.x_title, x=(left + _WIDTH) / 2, y=_HEIGHT - 3, text_anchor="middle")
    ]
    for tick in y_ticks:
        y, colour = y_at(tick), "#e3e7ec" if tick else _COLOURS["grey"]
        shapes.append(tag("line", x1=left, x2=_WIDTH - _RIGHT, y1=y, y2=y, stroke=colour))
        shapes.append(tag("text", write(tick), x=left - 5, y=y + 3, text_anchor="end"))
    for tick, label in x_ticks.items():
        half = _LETTER * len(label) / 2
        x = min(max(x_at(tick), half), _WIDTH - half)
        shapes.append(tag("text", label, x=x, y=_FLOOR + 14, text_anchor="middle"))
    styles = [_style(place, each) for place, each in enumerate(chart.series)]
    paths = [
        tag("path", d=_path(each.shape, [*map(x_at, x)], y, y_at), **style)
        for each, x, y, style in zip(chart.series, xs, ys, styles, strict=True)
    ]
    # Of stacked bars the tallest are drawn first.
    bars = sum(each.shape == "bars" for each in chart.series)
    paths[:bars] = paths[:bars][::-1]
    caption = f"{chart.title} ({chart.y_title})" if chart.y_title else chart.title
    legend = [*map(_key, chart.series, styles)] if chart.series[1:] else []
    box = f"0 0 {_WIDTH} {_HEIGHT}"
    picture = tag("svg", shapes, paths, viewBox=box, role="img", aria_label=caption)
    return tag("figure", tag("figcaption", tag("strong", caption), legend), picture)


def _short(date: str) -> str:
    number, month, year = day(date).split()
    return f"{number} {month[:3]} {year} {date[11:16]}".strip()


def _stacked(series: list[Series]) -> Iterator[Sequence[float | None]]:
    below: list[float] = []
    for each in series:
        if each.shape == "bars":
            below = [(y or 0) + (below[i] if below else 0) for i, y in enumerate(each.y)]
        yield below if each.shape == "bars" else each.y


def _style(place: int, series: Series) -> dict[str, object]:
    colour = _COLOURS[series.colour or [*_COLOURS][place % len(_COLOURS)]]
    if series.shape in ("bars", "band", "points"):
        return {"fill": colour, "opacity": "0.2" if series.shape == "band" else None}
    dashes = {"line": _DASHES[place % len(_DASHES)], "dashes": "3 3", "marks": "2 3"}
    dash = dashes.get(series.shape)
    return {"fill": "none", "stroke": colour, "stroke_width": 1.8, "stroke_dasharray": dash}


def _key(series: Series, style: dict[str, object]) -> Markup:
    shape = {
        "bars": "M0 0h18v8H0z",
        "band": "M0 0h18v8H0z",
        "points": _dot(9, 4),
        "rings": _dot(9, 4),
    }
    sample = tag("path", d=shape.get(series.shape, "M0 4h18"), **style)
    return tag("span", tag("svg", sample, viewBox="0 0 18 8", aria_hidden="true"), series.name)


def _dot(x: float, y: float) -> str:
    return f"M{x - 3:.1f} {y:.1f}a3 3 0 1 0 6 0a3 3 0 1 0-6 0"


def _path(shape: str, xs: list[float], ys: Sequence[float | None], y_at: _Scale) -> str:
    if shape == "marks":
        return "".join(f"M{x:.1f} {_FLOOR}V{_TOP}" for x in xs)
    if shape == "band":
        return f"M{xs[0]:.1f} {_FLOOR}V{_TOP}H{xs[-1]:.1f}V{_FLOOR}Z"
    points = [None if y is None else (x, y_at(y)) for x, y in zip(xs, ys, strict=True)]
    if shape in ("points", "rings"):
        return "".join(_dot(*point) for point in points if point)
    if shape == "bars":
        edges = [*((a + b) / 2 for a, b in pairwise(xs)), xs[-1] + 2]
        tops = (f"V{y_at(y or 0):.1f}H{x:.1f}" for x, y in zip(edges, ys, strict=True))
        return f"M{xs[0] - 2:.1f} {y_at(0):.1f}{''.join(tops)}V{y_at(0):.1f}Z"
    # A gap stays a gap, and a point between two is a short stroke.
    return "".join(
        f"L{point[0]:.1f} {point[1]:.1f}" if before else f"M{point[0]:.1f} {point[1]:.1f}m-1 0h1"
        for before, point in pairwise([None, *points])
        if point
    )


def _scale(values: Sequence[float], start: float, end: float) -> _Scale:
    low, span = min(values), max(values) - min(values)
    return lambda value: start + (end - start) * ((value - low) / span if span else 0.5)


def _round_ticks(values: Sequence[float]) -> list[float]:
    low, high = min([0, *values]), max([0, *values])
    if high - low < 1e-100:
        return [0, 1]
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(power * each for each in (1, 2, 5, 10, 20) if (high - low) / (power * each) <= 5)
    counts = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    return [significant(count * step, 6) for count in counts]
