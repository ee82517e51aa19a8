from tests.support.jobs import SMALL, metric, result_of, submit


def test_requests_are_counted_by_route_not_by_path(api):
    name = 'scriplab_http_requests_total{method="GET",route="/v1/simulations/{id}",status="404"}'
    api.get("/v1/simulations/one")
    before = metric(api, name)
    api.get("/v1/simulations/two")
    assert metric(api, name) == before + 1
    assert "scriplab_http_request_duration_seconds_bucket" in api.get("/metrics").text


def test_logs_tie_a_request_to_its_job(api, service):
    location = submit(api, SMALL, headers={"X-Request-ID": "trace-17"})
    result_of(api, location)
    job_id = location.rpartition("/")[2]
    assert service.logged(f"request=trace-17 job={job_id} accepted")
    assert service.logged(f"job={job_id} succeeded")


def test_a_client_cannot_write_a_log_line(api, service):
    answer = api.get("/v1/simulations/x%0Aforged", headers={"X-Request-ID": "a job=forged"})
    assert service.logged(
        f"request={answer.headers['X-Request-ID']} GET /v1/simulations/x%0Aforged"
    )
    assert "job=forged" not in service.log
