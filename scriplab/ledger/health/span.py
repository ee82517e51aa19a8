"""The rows whose dates a table or a chart should span."""

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.files.dates import DAY

_FEWEST = 30  # rows, to call any of them far from the others
_STRAY_SHARE = 0.01  # of the rows, at either end
_FAR, _LEAST_GAP = 0.2, 31 * DAY  # the first of the time that the others span


def span_of(times: Floats) -> tuple[int, int]:
    """The places of the first and last row, without any that a mistyped year has put far away."""
    last = len(times) - 1
    if len(times) < _FEWEST:
        return 0, last
    edge = max(1, int(_STRAY_SHARE * len(times)))
    gap = max(_LEAST_GAP, _FAR * (times[last - edge] - times[edge]))
    early = np.flatnonzero(np.diff(times[: edge + 1]) > gap).max(initial=-1) + 1
    late = edge - np.flatnonzero(np.diff(times[last - edge :]) > gap).min(initial=edge)
    return int(early), last - int(late)
