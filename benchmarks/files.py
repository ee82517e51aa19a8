"""How the time and memory of a calibration grow with the rows."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import scriplab
from benchmarks.timing import median_seconds, peak_megabytes, report

SIZES = (500_000, 5_000_000)


def write_export(path: Path, rows: int) -> None:
    """Balances have four decimals, so that few repeat: the slowest kind of file."""
    generator = np.random.default_rng(0)
    balances = (generator.geometric(0.2, rows) - 1) % 16 + generator.random(rows) * 0.999
    with path.open("w") as file:
        file.write("account,balance\n")
        file.writelines(f"u{number},{balance:.4f}\n" for number, balance in enumerate(balances))


def calibrate(path: Path) -> None:
    with path.open("rb") as file:
        scriplab.calibrate(file)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{rows}.csv") for rows in SIZES]
        for path, rows in zip(paths, SIZES, strict=True):
            write_export(path, rows)
        small, large = median_seconds({p.name: partial(calibrate, p) for p in paths}, 3).values()
        report("time, 5 million rows against 500,000", f"{large / small:.1f}× ({large:.1f} s)")
        if sys.platform == "linux":
            code = "import scriplab; scriplab.calibrate(open({!r}, 'rb'))"
            small, large = (peak_megabytes(code.format(str(path))) for path in paths)
            report("peak memory, the same", f"{large / small:.2f}× ({large:.0f} MB)")
