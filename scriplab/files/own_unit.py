"""A column's heading may name the unit that some of its cells repeat, as in "10 acorns"."""

import re

from scriplab.files.roles import mentions_minutes, names_hours
from scriplab.files.shapes import Shapes

_NO_UNIT = {"amount", "quantity", "value", "price", "total", "paid", "in", "of"}


def without_unit(shapes: Shapes, heading: str) -> Shapes:
    """A heading of several words may name two units, so it names none."""
    words = {*re.findall(r"[^\W\d_]+", heading[:100].lower())} - _NO_UNIT
    if len(words) != 1 or names_hours(heading):
        return shapes
    word = "min(?:ute)?" if mentions_minutes(heading) else words.pop().removesuffix("s")
    unit = re.compile(rf"(?<=[0-9])\s*+{word}s?\.?\s*+$", re.IGNORECASE)
    return shapes._replace(distinct=[unit.sub("", shape) for shape in shapes.distinct])
