"""Charts as inline SVG. Lines differ in their dashes as well as in colour, for a print in grey."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from service.report.figures import figure, named, percent, significant
from service.report.markup import Markup, tag

BLUE, ORANGE, GREEN, RED, INK, GREY = (
    "#0072b2",
    "#b87800",
    "#007a59",
    "#c24e00",
    "#1c2430",
    "#8a94a1",
)
DASHED, DOTTED = "6 3", "2 3"
_WIDTH, _HEIGHT, _RIGHT, _TOP, _BOTTOM = 340, 150, 14, 8, 32
_LETTER = 6.2  # about as wide as one of a label


class Line(NamedTuple):
    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    colour: str = BLUE
    dash: str | None = None
    is_filled: bool = False  # as bars, each from its x to the next


class Mark(NamedTuple):
    """An upright line."""

    name: str
    x: float
    colour: str
    dash: str | None = DOTTED


class Axis(NamedTuple):
    """Without `ticks`, it has round ones that include 0."""

    title: str = ""
    write: Callable[[float], str] = figure
    ticks: Sequence[float] | None = None


def as_shares(share: float) -> str:
    return f"{figure(100 * share)}%"


def line_chart(
    title: str, x_axis: Axis, y_axis: Axis, lines: Sequence[Line], marks: Sequence[Mark] = ()
) -> Markup:
    xs = [x for line in lines for x in line.x] + [mark.x for mark in marks]
    x_ticks = _round_ticks(xs) if x_axis.ticks is None else x_axis.ticks
    y_ticks = y_axis.ticks or _round_ticks([y for line in lines for y in line.y if y is not None])
    left = 10 + _LETTER * max(len(y_axis.write(tick)) for tick in y_ticks)
    floor = _HEIGHT - _BOTTOM
    x_at = _scale([*xs, *x_ticks], left, _WIDTH - _RIGHT)
    y_at = _scale(y_ticks, floor, _TOP)

    def drawn() -> Iterator[Markup]:
        for tick in y_ticks:
            y, colour = y_at(tick), "#e3e7ec" if tick else GREY
            yield tag("line", x1=left, x2=_WIDTH - _RIGHT, y1=y, y2=y, stroke=colour)
            yield tag("text", y_axis.write(tick), x=left - 5, y=y + 3, text_anchor="end")
        for tick in x_ticks:
            label = x_axis.write(tick)
            half = _LETTER * len(label) / 2
            x = min(max(x_at(tick), half), _WIDTH - half)
            yield tag("line", x1=x_at(tick), x2=x_at(tick), y1=floor, y2=floor + 3, stroke=GREY)
            yield tag("text", label, x=x, y=floor + 14, text_anchor="middle")
        yield tag("text", x_axis.title, x=(left + _WIDTH) / 2, y=_HEIGHT - 3, text_anchor="middle")
        for line in lines:
            if line.is_filled:
                yield tag("path", d=_bars(line, x_at, y_at), fill=line.colour)
            else:
                yield tag("path", d=_path(line, x_at, y_at), **_stroke(line))
        for mark in marks:
            yield tag("line", x1=x_at(mark.x), x2=x_at(mark.x), y1=floor, y2=_TOP, **_stroke(mark))

    caption = f"{title} ({y_axis.title})" if y_axis.title else title
    keys: list[Line | Mark] = [*lines, *marks]
    return _figure(caption, keys if len(keys) > 1 else [], [*drawn()], _HEIGHT)


def share_bars(title: str, names: Sequence[str], series: Sequence[Line]) -> Markup:
    """For each name a bar of each series, whose `y` are shares."""
    labels = [named(name, 16) for name in names]
    left = 10 + _LETTER * max(map(len, labels))
    bar = min(16.0, (_HEIGHT / len(names) - 6) / len(series))
    bar, room = max(bar, 10.0), _WIDTH - left - 44
    row, shapes = bar * len(series) + 6, []
    for place, label in enumerate(labels):
        middle = place * row + (row - 6) / 2 + 4
        shapes.append(tag("text", label, x=left - 5, y=middle, text_anchor="end"))
        for offset, each in enumerate(series):
            share, y = each.y[place], place * row + offset * bar
            width = room * (share or 0.0)
            shapes.append(tag("rect", x=left, y=y, width=width, height=bar - 1, fill=each.colour))
            shapes.append(tag("text", percent(share), x=left + width + 4, y=y + bar / 2 + 3))
    return _figure(title, series if len(series) > 1 else [], shapes, row * len(names))


def _figure(
    caption: str, keys: Sequence[Line | Mark], shapes: list[Markup], height: float
) -> Markup:
    legend = [tag("span", _swatch(key), key.name) for key in keys]
    picture = tag(
        "svg", shapes, viewBox=f"0 0 {_WIDTH} {height:.0f}", role="img", aria_label=caption
    )
    return tag("figure", tag("figcaption", tag("strong", caption), legend), picture)


def _swatch(key: Line | Mark) -> Markup:
    style = _stroke(key) | ({"stroke_width": 8} if getattr(key, "is_filled", False) else {})
    sample = tag("line", x1=0, x2=18, y1=4, y2=4, **style)
    return tag("svg", sample, viewBox="0 0 18 8", aria_hidden="true")


def _stroke(shape: Line | Mark) -> dict[str, object]:
    return {
        "fill": "none",
        "stroke": shape.colour,
        "stroke_width": 1.8,
        "stroke_dasharray": shape.dash,
    }


def _path(line: Line, x_at: Callable[[float], float], y_at: Callable[[float], float]) -> str:
    """A gap stays a gap, and a point between two is a short stroke."""
    steps, is_drawing = [], False
    for x, y in zip(line.x, line.y, strict=True):
        if y is not None:
            place = f"{x_at(x):.1f} {y_at(y):.1f}"
            steps.append(f"L{place}" if is_drawing else f"M{place}m-1 0h1")
        is_drawing = y is not None
    return "".join(steps)


def _bars(line: Line, x_at: Callable[[float], float], y_at: Callable[[float], float]) -> str:
    """`x` has one more entry than `y`: the end of the last bar."""
    tops = (f"V{y_at(y or 0):.1f}H{x_at(x):.1f}" for x, y in zip(line.x[1:], line.y, strict=True))
    return f"M{x_at(line.x[0]):.1f} {y_at(0):.1f}{''.join(tops)}V{y_at(0):.1f}Z"


def _scale(values: Sequence[float], start: float, end: float) -> Callable[[float], float]:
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
