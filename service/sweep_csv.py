"""A sweep as CSV, with a column for each type where the JSON has a list."""

import csv
import io
import itertools
import re
from typing import Any

import numpy as np

from scriplab import NetworkSweepRequest, SweepRequest
from scriplab.axes import Columns

AnySweepRequest = SweepRequest | NetworkSweepRequest

_PER_TYPE = {"thresholds", "utility", "p_u", "mean_balance", "grant_worth"}
# Between chunks, other threads get their turn.
_CELLS_PER_CHUNK = 20_000


def sweep_as_csv(request: AnySweepRequest, names: list[str], sweep: Columns) -> str:
    """A null is an empty cell."""
    columns: dict[str, Any] = {axis.parameter: sweep.axis(axis.parameter) for axis in request.axes}
    columns["status"] = sweep.status
    for name in request.columns:
        values = getattr(sweep, "lambda_" if name == "lambda" else name)
        if name in _PER_TYPE:
            rows = np.fromiter(values, dtype=object, count=len(values))
            has_values = rows.astype(bool)
            table = np.full((len(rows), len(names)), None)
            table[has_values] = np.array(rows[has_values].tolist(), object).reshape(-1, len(names))
            columns |= {f"{name}.{each}": table[:, t] for t, each in enumerate(names)}
        else:
            columns[name] = values
    columns["error"] = sweep.error

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_as_text, columns))
    lines = zip(*columns.values(), strict=True)
    while chunk := list(itertools.islice(lines, _CELLS_PER_CHUNK // len(columns) + 1)):
        writer.writerows(chunk)
    return text.getvalue()


def _as_text(heading: str) -> str:
    """No heading begins with a user's text, but a spreadsheet may split it at a separator."""
    return re.sub(r'([,;\t\r\n][\s"]*)(?=[=+@-])', r"\1'", heading)
