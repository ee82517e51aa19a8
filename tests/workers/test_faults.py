import signal

import pytest

from tests.support.faults import (
    FAULTS,
    freeze_in_a_slice,
    kill_everything,
    kill_the_whole_worker,
    kill_the_workers_child,
)
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import (
    ENDLESS,
    MEDIUM,
    NETWORK_RUN,
    REHEARSAL,
    SMALL,
    advanced,
    metric,
    problem_of,
    result_of,
    rounds_in,
    submit,
    undisturbed,
)
from tests.support.processes import Cluster, wait_for
from workers.database import FORMAT
from workers.messages import QUEUE, new_message


@pytest.fixture(scope="module")
def stack(tmp_path_factory, start_method):
    """The same parts suffer every fault in turn, and must recover from each."""
    with Cluster(tmp_path_factory.mktemp("faults"), start_method=start_method) as cluster:
        worker = cluster.worker(slice_seconds=0.1, lease_seconds=1)
        yield cluster, cluster.api().ready(), worker


@pytest.fixture
def running_job(stack):
    """A game's job, under way beside a network's. Both must end whole, each round counted once."""
    client, requests = stack[1].client, (MEDIUM, NETWORK_RUN)
    before = metric(client, "scriplab_rounds_simulated_total")
    locations = [submit(client, request) for request in requests]
    for location in locations:
        advanced(client, location)
    yield locations[0]
    for location, request in zip(locations, requests, strict=True):
        assert result_of(client, location) == undisturbed(request)
    played = metric(client, "scriplab_rounds_simulated_total") - before
    assert played == sum(map(rounds_in, requests))


@pytest.mark.parametrize(
    "fault",
    [pytest.param(f, marks=() if f is kill_everything else pytest.mark.slow) for f in FAULTS],
)
def test_a_fault_does_not_change_the_result(stack, running_job, fault):
    fault(*stack)
    assert result_of(stack[1].client, running_job) == undisturbed(MEDIUM)


def test_a_rehearsal_gives_the_same_result_after_a_killed_worker(stack):
    client = stack[1].client
    location = submit(client, REHEARSAL)
    advanced(client, location, beyond=0.1)
    kill_the_whole_worker(*stack)
    assert client.get(location).json()["progress"] < 1
    result = result_of(client, location)
    assert result == undisturbed(REHEARSAL)
    assert min(result["steering"]["raises"]) >= 3


@pytest.mark.slow
def test_the_options_that_exclude_adaptation_also_resume(stack):
    cheap, costly = EXAMPLE_GAME["types"]
    types = [cheap | {"coalition_size": 3, "hoarder": True}, costly | {"sybils": 1, "beta": 0.5}]
    game = EXAMPLE_GAME | {"types": types, "free_service": 0.1}
    request = MEDIUM | {"game": game, "adapt_every": None, "candidates": 2, "rounds": 12_000_000}
    client = stack[1].client
    location = submit(client, request)
    advanced(client, location)
    kill_the_whole_worker(*stack)
    assert result_of(client, location) == undisturbed(request)


@pytest.mark.slow
def test_messages_that_are_lost_or_doubled(stack, running_job):
    cluster, api, worker = stack
    freeze_in_a_slice(cluster, worker)
    cluster.database.delete(QUEUE)
    cluster.database.lpush(QUEUE, *[new_message()] * 20)
    worker.signal_group(signal.SIGCONT)
    assert result_of(api.client, running_job) == undisturbed(MEDIUM)


@pytest.mark.slow
def test_a_worker_that_wakes_up_without_its_lease_is_ignored(stack, running_job):
    cluster, api, sleeper = stack
    retries = metric(api.client, "scriplab_slice_retries_total")
    freeze_in_a_slice(cluster, sleeper)
    other = cluster.worker(slice_seconds=0.1, lease_seconds=1)
    wait_for(lambda: metric(api.client, "scriplab_slice_retries_total") > retries)
    other.signal_group(signal.SIGSTOP)
    assert api.client.get(running_job).json()["status"] == "running"
    sleeper.signal_group(signal.SIGCONT)
    sleeper.logged("piece=. dropped")
    other.kill()


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP])
def test_without_redis_analysis_goes_on_and_jobs_get_503(stack, how):
    cluster, api, _ = stack
    cluster.redis.signal_group(how)
    assert api.client.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).status_code == 200
    assert api.client.get("/healthz").status_code == 200
    refused = api.client.get("/v1/simulations")
    problem_of(refused, 503)
    assert int(refused.headers["Retry-After"]) > 0
    if how == signal.SIGKILL:
        problem_of(api.client.post("/v1/simulations", json=SMALL), 503)
        problem_of(api.client.get("/readyz"), 503)
        assert metric(api.client, "scriplab_redis_up") == 0
        cluster.redis.kill()
        cluster.redis.start()
    else:
        cluster.redis.signal_group(signal.SIGCONT)
    assert result_of(api.ready().client, submit(api.client, SMALL)) == undisturbed(SMALL)


@pytest.mark.slow
def test_a_slice_that_keeps_killing_its_worker_fails_its_job(cluster, start_method):
    cluster.start_method = start_method
    worker = cluster.worker(slice_seconds=3600, lease_seconds=1, max_attempts=2)
    api = cluster.api().ready()
    location = submit(api.client, ENDLESS | {"replications": 1})
    for retries in range(2):
        wait_for(lambda n=retries: metric(api.client, "scriplab_slice_retries_total") == n)
        kill_the_workers_child(cluster, api, worker)
    job = api.client.get(location, params={"wait": 60}).json()
    assert job["status"] == "failed"
    assert "2 times in a row. Its worker died" in job["error"]
    assert job["notice"]["values"] == {
        "attempts": 2,
        "cause": {"code": "worker_died", "values": {}},
    }
    assert result_of(api.client, submit(api.client, SMALL)) == undisturbed(SMALL)


def test_a_slice_that_raises_fails_its_job_with_a_reason(stack):
    cluster, api, worker = stack
    worker.signal_group(signal.SIGSTOP)
    location = submit(api.client, SMALL)
    cluster.database.hset(f"scriplab:replications:{location.rpartition('/')[2]}", "1", "damaged")
    worker.signal_group(signal.SIGCONT)
    job = api.client.get(location, params={"wait": 60}).json()
    assert job["status"] == "failed"
    assert "raised ValueError" in job["error"]


@pytest.mark.parametrize(
    ("field", "newer", "own"), [("format", FORMAT + 1, 1), ("kind", "new", "game")]
)
@pytest.mark.slow
def test_an_old_worker_does_not_fail_a_newer_job(cluster, field, newer, own):
    client = cluster.api().listening().client
    location = submit(client, SMALL | {"replications": 1})
    record = f"scriplab:job:{location.rpartition('/')[2]}"
    cluster.database.hset(record, field, newer)
    cluster.worker(lease_seconds=1, max_attempts=1)
    wait_for(lambda: metric(client, "scriplab_slice_retries_total"))
    cluster.database.hset(record, field, own)
    assert result_of(client, location) == undisturbed(SMALL | {"replications": 1})
