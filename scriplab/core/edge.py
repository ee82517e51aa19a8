"""The last whole number at which a falling margin is not negative, by the secant method."""

import bisect
import math
from collections.abc import Callable

_NEAR_ENOUGH = 0.005  # of a margin: about the error of its estimate
_FIRST_STEP, _GROWTH = 0.4, 3  # bound a step, so that a flat stretch cannot send it far astray


def edge_of(
    margin_at: Callable[[int], float | None],
    start: int,
    ends: tuple[int, int],
    position: Callable[[int], float] = math.log,
    slope: float = 1,
    *,
    is_smooth: bool = False,
    within: float = 0,
) -> int | None:
    """The margin is taken to fall by `slope` for each unit of a number's `position`, until seen.

    If it `is_smooth`, a step that would gain little, or is clearly too far, is not tried. It
    settles for a position `within` so much of the edge, and for the best so far at a None.
    """
    safe, unsafe, last = ends[0] - 1, ends[1] + 1, None
    here, width = start, math.inf
    while (margin := margin_at(here)) is not None:
        safe, unsafe = (here, unsafe) if margin >= 0 else (safe, here)
        is_enclosed, at, before = ends[0] <= safe and unsafe <= ends[1], position(here), width
        width = position(unsafe) - position(safe) if is_enclosed else math.inf
        if unsafe - safe == 1 or width <= within:
            break
        most = max(_FIRST_STEP, abs(margin))
        if last:
            most = max(most, _GROWTH * abs(at - last[0]))
            slope = max((last[1] - margin) / (at - last[0]), slope / _GROWTH**2)
        if is_smooth and 0 <= margin < max(
            _NEAR_ENOUGH, min(slope, 1) * (position(here + 1) - at) / 2
        ):
            break
        aim = at + math.copysign(min(max(abs(margin) / slope, within), most), margin or 1)
        if is_enclosed and (width > before / 2 or not position(safe) < aim < position(unsafe)):
            aim = position(safe) + width / 2
        between = range(safe + 1, unsafe)
        last, here = (at, margin), between[max(0, bisect.bisect(between, aim, key=position) - 1)]
    return safe if safe >= ends[0] else None
