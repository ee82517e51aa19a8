"""The kernels that the container image holds, beside those that a local install compiles."""

import os
import platform
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from functools import partial

from benchmarks.timing import median_seconds, report
from tests.support.processes import ROOT

_WORKS = {
    "a network's simulation": "simulate_network(request)",
    "a network's equilibrium": "[network_equilibrium(network) for _ in range(10)]",
}
# It does a piece of work for each line that it reads, so that the contenders can take turns.
_CONTENDER = """
import json, sys
from scriplab import *
example = json.load(open("examples/storage_network.json"))["network"]
network = Network(**example | {"users": 10_000}).with_policy(grant=49)
request = NetworkSimulationRequest(network=network, periods=50, replications=2, seed=1)
for line in sys.stdin:
    eval(line)
    print(flush=True)
"""


def _turn(contender: subprocess.Popen[str], work: str) -> None:
    assert contender.stdout
    print(work, file=contender.stdin, flush=True)
    assert contender.stdout.readline()


def main() -> None:
    processors = ["generic", *["x86-64-v3"] * (platform.machine() == "x86_64")]
    with ExitStack() as cleanup:
        cache = cleanup.enter_context(tempfile.TemporaryDirectory())
        settings = {"local": {}} | {
            name: {"NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": cache}
            for name in processors
        }
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
        start = partial(subprocess.Popen, [sys.executable, "-c", _CONTENDER], **pipes)
        contenders = {
            name: cleanup.enter_context(start(env=os.environ | each))
            for name, each in settings.items()
        }
        for title, work in _WORKS.items():
            turns = {name: partial(_turn, each, work) for name, each in contenders.items()}
            seconds = median_seconds(turns, repeats=11)
            for name in processors:
                ratio = seconds[name] / seconds["local"]
                report(f"{title} for {name}, against a local install", f"{ratio:.2f}× the time")
