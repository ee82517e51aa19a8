"""Simulations over HTTP, and what they should give."""

import json
from functools import cache

import scriplab
from tests.support.games import EXAMPLE_GAME
from tests.support.processes import wait_for

SMALL = {"game": EXAMPLE_GAME, "rounds": 20_000, "replications": 3, "samples": 10, "seed": 1}
MEDIUM = SMALL | {"rounds": 40_000_000, "replications": 2}
ENDLESS = SMALL | {"rounds": 10**11, "replications": 100}


def submit(client, request, **options):
    response = client.post("/v1/simulations", json=request, **options)
    assert response.status_code == 202, response.text
    return response.headers["Location"]


def result_of(client, location, **options):
    job = client.get(location, params={"wait": 100}, **options).raise_for_status().json()
    assert job["status"] == "succeeded", job
    return job["result"]


def advanced(client, location, beyond=0):
    """Wait until the job is under way, and return its progress."""

    def progress():
        job = client.get(location).json()
        assert job["status"] in {"queued", "running"}, "the job must not have ended yet"
        return job["progress"] > beyond and job["progress"]

    return wait_for(progress)


def undisturbed(request):
    """The result of the library, in one piece and with no Redis."""
    return _undisturbed(json.dumps(request))


@cache
def _undisturbed(request):
    result = scriplab.simulate(scriplab.SimulationRequest.model_validate_json(request))
    return json.loads(result.model_dump_json())


def metric(client, name):
    lines = client.get("/metrics").text.splitlines()
    [value] = (line.removeprefix(name) for line in lines if line.startswith(f"{name} "))
    return float(value)


def problem_of(response, status):
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    problem = response.json()
    assert problem["status"] == status
    return problem
