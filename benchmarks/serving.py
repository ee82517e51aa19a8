"""What the service adds to the library: its start, its requests and its jobs."""

import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

import scriplab
from benchmarks.load import latencies
from benchmarks.timing import median_seconds, report, seconds_of
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import ENDLESS, SMALL, advanced, result_of, submit
from tests.support.processes import ROOT, Process, Service, free_port, wait_for

# Many short turns, so that a slow spell of the machine falls on both contenders alike.
REQUESTS, TURNS, CONNECTIONS = 800, 31, 16
JOB_SECONDS = 30
IMPORTS = (
    "import celery.apps.worker, fastapi, numba, numpy, pydantic, redis, scipy.special, uvicorn"
)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _first_answer(folder)
        _start(folder)
        with Service(folder, "--workers", "2") as service:
            _throughput(folder, service.ready())
            _latency_while_busy(service)
            _job(service)


def _first_answer(folder: Path) -> None:
    def until_answered(cache: str) -> float:
        began = time.perf_counter()
        with (
            patch.dict(os.environ, NUMBA_CACHE_DIR=cache),
            Service(folder, "--workers", "2") as service,
        ):
            service.listening()
            service.client.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).raise_for_status()
            seconds = time.perf_counter() - began
            service.ready()
            readies.append(time.perf_counter() - began)
        return seconds

    readies: list[float] = []
    with tempfile.TemporaryDirectory() as cache:
        first, *others = (until_answered(cache) for _ in range(4))
    later = statistics.median(others)
    report(
        "a first start's first answer, against a later's", f"{first / later:.1f}× ({first:.1f} s)"
    )
    report("  until all is compiled", f"{readies[0]:.0f} s")


def _start(folder: Path) -> None:
    def until_ready() -> float:
        with Service(folder, "--workers", "2") as service:
            return seconds_of(service.ready)

    importing = partial(subprocess.run, [sys.executable, "-c", IMPORTS], check=True)
    pairs = [(until_ready(), seconds_of(importing)) for _ in range(6)]
    ready, imported = map(statistics.median, zip(*pairs[1:], strict=True))
    report(
        "a later start until ready, against the imports", f"{ready / imported:.2f}× ({ready:.1f} s)"
    )


def _load(port: int, connections: int = CONNECTIONS) -> list[float]:
    return latencies(port, "/v1/equilibrium", {"game": EXAMPLE_GAME}, REQUESTS, connections)


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _throughput(folder: Path, service: Service) -> None:
    port = free_port()
    with Process(folder, sys.executable, ROOT / "benchmarks/peers/echo_service.py", port=port):
        wait_for(partial(_is_listening, port))
        works = {"echo": partial(_load, port), "ours": partial(_load, service.client.base_url.port)}
        echo, ours = median_seconds(works, repeats=TURNS).values()
    report("FastAPI echoing the body", f"{REQUESTS / echo:,.0f} requests/s")
    report("POST /v1/equilibrium", f"{REQUESTS / ours:,.0f} requests/s, {echo / ours:.2f} of that")


def _latency_while_busy(service: Service) -> None:
    location = submit(service.client, ENDLESS)
    advanced(service.client, location)
    for connections in (1, CONNECTIONS):
        seconds = [_load(service.client.base_url.port, connections) for _ in range(5)]
        figures = ", ".join(f"{ms:.1f}" for ms in np.percentile(seconds, [50, 90, 99]) * 1000)
        report(f"its p50, p90, p99 with busy workers and {connections} at once", f"{figures} ms")
    service.client.delete(location)


def _job(service: Service) -> None:
    def locally(request: dict[str, object]) -> object:
        return scriplab.simulate(scriplab.SimulationRequest(**request)).model_dump()

    trial = SMALL | {"rounds": 3 * 10**6, "replications": 10, "samples": 200}
    locally(SMALL)
    request = trial | {"rounds": int(3e6 * JOB_SECONDS / seconds_of(partial(locally, trial)))}
    results = []
    works = {
        "library": lambda: results.append(locally(request)),
        "service": lambda: results.append(
            result_of(service.client, submit(service.client, request))
        ),
    }
    library, served = median_seconds(works, repeats=3, warm_up=False).values()
    assert all(result == results[0] for result in results)
    report(
        f"a {library:.0f} s job on two workers, against one core", f"{library / served:.2f}× faster"
    )
