import pytest

from tests.support.jobs import (
    ENDLESS,
    MEDIUM,
    SMALL,
    advanced,
    metric,
    problem_of,
    result_of,
    submit,
    undisturbed,
)
from tests.support.processes import wait_for


@pytest.fixture
def cluster(cluster, start_method):
    cluster.start_method = start_method
    return cluster


@pytest.mark.slow
def test_any_api_sees_a_job_and_its_replications_spread_over_all_workers(cluster):
    first, second = cluster.api(), cluster.api()
    cluster.worker(1, slice_seconds=0.05)
    cluster.worker(2, slice_seconds=0.3)
    client = first.ready().client
    large = submit(client, ENDLESS)
    wait_for(lambda: metric(client, "scriplab_running_slices") == 3)
    assert second.listening().client.delete(large).status_code == 204
    assert result_of(second.client, submit(client, MEDIUM)) == undisturbed(MEDIUM)


@pytest.mark.slow
def test_a_full_queue_refuses_and_only_ended_jobs_expire(cluster):
    client = cluster.api(max_unfinished_jobs=2, result_ttl_seconds=1).listening().client
    assert "No worker" in problem_of(client.get("/readyz"), 503)["detail"]
    headers = {"Idempotency-Key": "once"}
    small, large = submit(client, SMALL, headers=headers), submit(client, ENDLESS)
    full = client.post("/v1/simulations", json=SMALL)
    assert "max_unfinished_jobs" in problem_of(full, 429)["detail"]
    assert int(full.headers["Retry-After"]) > 0
    assert submit(client, SMALL, headers=headers) == small
    assert metric(client, "scriplab_queue_depth") == 2
    assert {cluster.database.ttl(key) for key in cluster.database.scan_iter("scriplab:*")} == {-1}

    cluster.worker(slice_seconds=0.1)
    assert result_of(client, small) == undisturbed(SMALL)
    wait_for(lambda: client.get(small).status_code == 404)
    assert advanced(client, large)

    client.post(f"{large}/cancel")
    lasting = {b"scriplab:counters", b"scriplab:sequence", b"scriplab:workers"}
    assert wait_for(lambda: set(cluster.database.scan_iter("scriplab:*")) == lasting)


@pytest.mark.slow
def test_a_slice_longer_than_the_lease_keeps_it(cluster):
    cluster.worker(slice_seconds=2.5, lease_seconds=1)
    client = cluster.api().ready().client
    advanced(client, submit(client, ENDLESS))
    assert metric(client, "scriplab_slice_retries_total") == 0
