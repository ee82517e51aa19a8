"""Sweeps and advice: how their time grows, and whether the service stays responsive meanwhile."""

import cProfile
import pstats
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from typing import Any

import httpx

import scriplab
from benchmarks.timing import median_seconds, report, seconds_of
from tests.support.games import EXAMPLE_GAME
from tests.support.processes import Service


def sweep_request(points: int) -> scriplab.SweepRequest:
    axis = {"parameter": "m", "start": 0.5, "stop": 6.5, "count": points}
    return scriplab.SweepRequest(game=EXAMPLE_GAME, axes=[axis])


def economy(types: int, delta: float) -> dict[str, Any]:
    each = {"fraction": 1 / types, "gamma": 1, "delta": delta}
    kinds = [each | {"alpha": 0.05 + 0.25 * t / types} for t in range(types)]
    return {"types": kinds, "agents": 10**6}


def _python_calls(points: int) -> int:
    with cProfile.Profile() as profile:
        scriplab.sweep(sweep_request(points))
    return pstats.Stats(profile).total_calls


def time_with_probes(client: httpx.Client, route: str, body: object) -> str:
    """How long the request takes, and the slowest answer from /healthz meanwhile."""
    with ThreadPoolExecutor(1) as pool:
        request = pool.submit(seconds_of, lambda: client.post(route, json=body).raise_for_status())
        probes = [0.0]
        while not wait([request], timeout=0.01).done:
            probes.append(seconds_of(partial(client.get, "/healthz")))
    return f"{request.result():.2f} s; /healthz at most {max(probes) * 1000:.0f} ms"


def main() -> None:
    sizes = {str(n): partial(scriplab.sweep, sweep_request(n)) for n in (10_000, 100_000)}
    small, large = median_seconds(sizes).values()
    report("a sweep of 100,000 points against 10,000", f"{large / small:.1f}× ({large:.2f} s)")
    report("Python calls in each", f"{_python_calls(100_000)} and {_python_calls(10_000)}")

    requests = {
        f"advice for {types} types at δ = {delta}": (
            "/v1/money-supply",
            {"game": economy(types, delta)},
        )
        for types in (2, 50)
        for delta in (0.95, 0.9999)
    }
    requests["a sweep of 100,000 points"] = "/v1/sweep", sweep_request(100_000).model_dump()
    requests["a batch of 10,000 games"] = "/v1/batch", {"games": [EXAMPLE_GAME] * 10_000}
    widest = {"game": economy(1, 0.95) | {"m": 2_000_000}, "thresholds": [4_999_999]}
    requests["a d* of 5 million entries"] = "/v1/steady-state", widest
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder)) as service:
        for label, (route, body) in requests.items():
            report(f"over HTTP, {label}", time_with_probes(service.ready().client, route, body))
