"""The next move: back from any strain at once, and otherwise a careful step toward more money.

Nothing is remembered but the counts. So a move that was made late, in part or not at all needs no
other word. The package's numbers were tuned on the test bed that docs/validation.md describes.
"""

import math

from scriplab.helm.advance import advance
from scriplab.helm.course import Counts, Course
from scriplab.helm.move import Move
from scriplab.helm.retreat import from_a_crash, from_a_slide
from scriplab.helm.strain import MEMORY, strain_of

PERIODS_READ = MEMORY + 52


def next_move(counts: Counts, coming: float = 1, boldness: float = 1) -> Move:
    """`coming` is the factor by which today's policy will still raise the money."""
    course = Course(counts.last(PERIODS_READ))
    strain = strain_of(course)
    if strain.is_failing[-1]:
        move = from_a_crash(course, strain)
    elif strain.is_strained[-1]:
        move = from_a_slide(course, strain)
    else:
        move = advance(course, strain, math.log(coming), boldness)
    return move._replace(factor=round(move.factor, 2))
