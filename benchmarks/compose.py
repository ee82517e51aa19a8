"""How long the first `docker compose up` takes to be ready, beside later ones."""

import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from benchmarks.timing import report, seconds_of
from tests.support.compose import Compose


def main() -> None:
    if (
        not shutil.which("docker")
        or subprocess.run(["docker", "info"], capture_output=True).returncode
    ):
        print("There is no Docker engine.")
        return
    with tempfile.TemporaryDirectory() as folder, Compose(Path(folder)) as compose:
        compose("build")
        times = []
        for _ in range(4):
            times.append(seconds_of(compose.up))
            compose("down")
        first, later = times[0], statistics.median(times[1:])
        report("the first start against later ones", f"{first / later:.2f}× ({first:.1f} s)")
