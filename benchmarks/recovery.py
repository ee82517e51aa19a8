"""How long faults and large jobs keep a client waiting, with the default settings."""

import signal
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import httpx

from benchmarks.timing import report, seconds_of
from tests.support import faults
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import ENDLESS, SMALL, advanced, metric, result_of, submit
from tests.support.processes import Cluster, Process, Service, wait_for

_OUTAGE_SECONDS = 15


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        worker = cluster.worker(2)
        api = cluster.api().ready()
        _time_taking_turns(api.client)
        _time_resuming(cluster, api, worker)
        _time_a_frozen_redis(cluster, api.client)


def _time_taking_turns(client: httpx.Client) -> None:
    large = submit(client, ENDLESS)
    advanced(client, large)
    small = SMALL | {"rounds": 10**6, "replications": 10}
    seconds = seconds_of(lambda: result_of(client, submit(client, small)))
    report("a small job ends, while 10¹¹ rounds fill every worker", f"{seconds:.1f} s")
    client.post(f"{large}/cancel")
    seconds = seconds_of(lambda: wait_for(lambda: not metric(client, "scriplab_running_slices")))
    report("the workers are free, after a cancel", f"{seconds:.1f} s")


def _time_resuming(cluster: Cluster, api: Service, worker: Process) -> None:
    # With one replication, any progress means that the interrupted slice has resumed.
    location = submit(api.client, ENDLESS | {"replications": 1})
    for fault in faults.FAULTS:
        advanced(api.client, location)
        is_outage = fault in (faults.kill_redis, faults.freeze_redis)
        fault(cluster, api, worker, *[_OUTAGE_SECONDS] * is_outage)

        def resume(slices: int) -> None:
            for _ in range(slices):
                advanced(api.client, location, api.client.get(location).json()["progress"])

        # After an outage the first slice may be an old one that was waiting to be stored.
        seconds = seconds_of(partial(resume, 1 + is_outage))
        report(f"work resumes, after: {fault.__name__.replace('_', ' ')}", f"{seconds:.1f} s")


def _time_a_frozen_redis(cluster: Cluster, client: httpx.Client) -> None:
    def refused() -> None:
        assert client.post("/v1/simulations", json=SMALL).status_code == 503

    def solved() -> None:
        client.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).raise_for_status()

    cluster.redis.signal_group(signal.SIGSTOP)
    with ThreadPoolExecutor(50) as pool:
        refusals = [pool.submit(seconds_of, refused) for _ in range(50)]
        solves = []
        while not all(refusal.done() for refusal in refusals):
            solves.append(seconds_of(solved))
    slowest = max(refusal.result() for refusal in refusals)
    report("the slowest 503 of 50 at once, with Redis frozen", f"{slowest:.1f} s")
    report("the slowest equilibrium meanwhile", f"{max(solves):.2f} s")
