"""Amounts under a heading that may name their unit, which some cells repeat, as in "10 acorns"."""

import re

from scriplab.files.amounts import GIGA, Amounts, Mark, read_amounts, size_named_in
from scriplab.files.roles import mentions_minutes, names_hours
from scriplab.files.shapes import Shapes

_NO_UNIT = {"amount", "balance", "quantity", "value", "price", "total", "paid", "in", "of"}


def read_under(heading: str, shapes: Shapes, mark: Mark) -> Amounts:
    # Among plain numbers of minutes, "30 mins" must not count as 0.5, nor "an hour" as 1.
    minutes, size = names_hours(heading) or not mentions_minutes(heading), size_named_in(heading)
    bare = _without_unit(shapes, heading) if size is None else shapes
    return read_amounts(
        bare, mark, hours=True, minutes=minutes, size=GIGA if size is None else size
    )


def _without_unit(shapes: Shapes, heading: str) -> Shapes:
    """A heading of several words may name two units, so it names none."""
    words = {*re.findall(r"[^\W\d_]+", heading[:100].lower())} - _NO_UNIT
    if len(words) != 1 or names_hours(heading):
        return shapes
    word = "min(?:ute)?" if mentions_minutes(heading) else words.pop().removesuffix("s")
    unit = re.compile(rf"(?<=[0-9])\s*+{word}s?\.?\s*+$", re.IGNORECASE)
    return shapes._replace(distinct=[unit.sub("", shape) for shape in shapes.distinct])
