"""The time and memory that a file of balances, or of transfers, takes as its rows grow."""

import csv
import sys
import tempfile
from collections import deque
from functools import partial
from pathlib import Path

import numpy as np

import scriplab
from benchmarks.timing import median_seconds, peak_megabytes, report
from tests.support.ledgers import play

SIZES = (500_000, 5_000_000)
CALLS = {
    "balances": "scriplab.calibrate(file)",
    "transfers": "scriplab.ledger_report(file, scriplab.LedgerOptions(issuer='bank'))",
}


def write_balances(path: Path, rows: int) -> None:
    """Balances have four decimals, so that few repeat."""
    generator = np.random.default_rng(0)
    balances = (generator.geometric(0.2, rows) - 1) % 16 + generator.random(rows) * 0.999
    with path.open("w") as file:
        file.write("account,balance\n")
        file.writelines(f"u{number},{balance:.4f}\n" for number, balance in enumerate(balances))


def write_transfers(path: Path, rows: int) -> None:
    """A year of a simulated network with a user for each 100 rows, shuffled."""
    truth = play(rows // 100, 56, 8, [(1, 2.5, 30, 1, 30)], [(1, 1), (2, 1), (4, 1)])
    shuffled = np.random.default_rng(0).permutation(truth.rows[:rows])
    assert len(shuffled) == rows
    path.write_bytes(truth._replace(rows=shuffled).csv().getvalue())


def pass_over(path: Path) -> None:
    with path.open(newline="") as file:
        deque(csv.reader(file), 0)


def answer(call: str, path: Path) -> None:
    with path.open("rb") as file:
        eval(call, {"scriplab": scriplab, "file": file})


def main() -> None:
    for (name, call), write in zip(CALLS.items(), (write_balances, write_transfers), strict=True):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, f"{rows}.csv") for rows in SIZES]
            for path, rows in zip(paths, SIZES, strict=True):
                write(path, rows)
            works = {path.name: partial(answer, call, path) for path in paths}
            small, large, bare = median_seconds(
                works | {"": partial(pass_over, paths[1])}, 3
            ).values()
            report(
                f"5 million {name} against csv.reader's pass",
                f"{large / bare:.1f}× ({large:.1f} s)",
            )
            report("  against 500,000", f"{large / small:.1f}×")
            if sys.platform == "linux":
                code = "import scriplab; file = open({!r}, 'rb'); " + call
                small, large = (peak_megabytes(code.format(str(path))) for path in paths)
                report("  peak memory, the same", f"{large / small:.2f}× ({large:.0f} MB)")
