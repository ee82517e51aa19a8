"""Timing that holds up on a noisy machine."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping


def seconds_of(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def median_seconds(
    works: Mapping[str, Callable[[], object]], repeats: int = 5, *, warm_up: bool = True
) -> dict[str, float]:
    """The contenders take turns, after one round that is not timed."""
    rounds = [[seconds_of(work) for work in works.values()] for _ in range(repeats + warm_up)]
    timed = zip(*rounds[warm_up:], strict=True)
    return dict(zip(works, map(statistics.median, timed), strict=True))


def peak_megabytes(code: str) -> float:
    """The most memory that a new process needs to run this code. Linux only."""
    # Unlike getrusage, this figure does not inherit the parent's peak.
    report = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    printed = subprocess.check_output([sys.executable, "-c", f"{code}\n{report}"])
    return int(printed.split()[-1]) / 1024


def report(label: str, figure: str) -> None:
    print(f"{label:<62} {figure}", flush=True)
