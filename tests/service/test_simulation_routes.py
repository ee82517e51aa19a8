import json
import secrets
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

from tests.support.jobs import (
    ENDLESS,
    NETWORK_RUN,
    SMALL,
    advanced,
    metric,
    problem_of,
    result_of,
    submit,
    undisturbed,
)
from tests.support.processes import wait_for


def test_a_job_from_submission_to_deletion(api):
    accepted = api.post("/v1/simulations", json=SMALL)
    location = accepted.headers["Location"]
    assert (accepted.status_code, location) == (202, f"/v1/simulations/{accepted.json()['id']}")
    assert result_of(api, location) == undisturbed(SMALL)

    job = api.get(location).json()
    assert (job["progress"], job["error"]) == (1, None)
    created, started, finished, expires = (
        datetime.fromisoformat(job[f"{step}_at"])
        for step in ("created", "started", "finished", "expires")
    )
    assert created <= started <= finished < expires
    assert api.post(f"{location}/cancel").json() == job
    assert api.delete(location).status_code == 204
    problem_of(api.get(location), 404)


def test_the_echoed_request_repeats_an_unseeded_run(api):
    location = submit(api, SMALL | {"seed": None})
    echoed = api.get(location).json()["request"]
    assert result_of(api, submit(api, echoed)) == result_of(api, location)


def test_a_small_job_overtakes_a_large_one_and_cancelling_frees_the_workers(api):
    large = submit(api, ENDLESS)
    wait_for(lambda: metric(api, "scriplab_running_slices") == 2)
    small = SMALL | {"replications": 30}
    assert result_of(api, submit(api, small)) == undisturbed(small)
    assert 0 < advanced(api, large) < 1
    assert api.get(large, params={"wait": 0.1}).json()["status"] == "running"

    cancelled = api.post(f"{large}/cancel").json()
    assert (cancelled["status"], cancelled["result"]) == ("cancelled", None)
    wait_for(lambda: metric(api, "scriplab_running_slices") == 0)
    assert api.get(large).json() == cancelled


def test_events_follow_a_job_to_its_end(api):
    location = submit(api, ENDLESS)
    events = []
    with api.stream("GET", f"{location}/events") as stream:
        assert stream.headers["content-type"].startswith("text/event-stream")
        lines = filter(None, stream.iter_lines())
        for name, data in zip(lines, lines, strict=True):
            events.append((name, json.loads(data.removeprefix("data: "))))
            if events[-1][1]["progress"] > 0:
                api.post(f"{location}/cancel")
    *progress, (name, last) = events
    assert {name for name, _ in progress} == {"event: progress"}
    assert (name, last["status"]) == ("event: end", "cancelled")


def test_an_idempotency_key_makes_one_job(api):
    headers = {"Idempotency-Key": f"a:b * {secrets.token_hex()}"}
    unseeded = SMALL | {"seed": None}
    with ThreadPoolExecutor(8) as pool:
        [location] = set(pool.map(lambda _: submit(api, unseeded, headers=headers), range(8)))
    assert submit(api, dict(reversed(unseeded.items())), headers=headers) == location

    [error] = problem_of(api.post("/v1/simulations", json=SMALL, headers=headers), 422)["errors"]
    assert error["pointer"] == "/header/Idempotency-Key"
    api.delete(location)
    assert submit(api, SMALL, headers=headers) != location


def test_pages_go_newest_first_and_do_not_shift(api):
    ids = [submit(api, SMALL).rpartition("/")[2] for _ in range(5)]
    first = api.get("/v1/simulations", params={"limit": 2}).json()
    submit(api, SMALL)
    rest = api.get("/v1/simulations", params={"limit": 1000, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["jobs"] + rest["jobs"]][:5] == ids[::-1]
    assert rest["next_cursor"] is None


def test_a_networks_job_is_served_like_a_games(api):
    request = NETWORK_RUN | {"periods": 10, "seed": None}
    key = {"Idempotency-Key": "a network"}
    location = submit(api, request, headers=key)
    assert submit(api, request, headers=key) == location
    problem_of(api.post("/v1/simulations", json=SMALL, headers=key), 422)
    result, job = result_of(api, location), api.get(location).json()
    assert (job["kind"], job["progress"]) == ("network", 1)
    assert result == undisturbed(job["request"]) == undisturbed(request | {"seed": result["seed"]})

    endless = submit(api, NETWORK_RUN | {"periods": 500, "replications": 50})
    advanced(api, endless)
    assert result_of(api, submit(api, SMALL)) == undisturbed(SMALL)
    assert api.post(f"{endless}/cancel").json()["status"] == "cancelled"
    kinds = [job["kind"] for job in api.get("/v1/simulations?limit=3").json()["jobs"]]
    assert kinds == ["game", "network", "network"]
