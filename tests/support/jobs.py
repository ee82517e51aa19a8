"""Simulations over HTTP, and what they should give."""

import json
from functools import cache

import pytest

import scriplab
from scriplab.network.simulation.plan import plan_simulation
from tests.support.games import EXAMPLE_GAME
from tests.support.networks import EXAMPLE_NETWORK
from tests.support.processes import wait_for

SMALL = {"game": EXAMPLE_GAME, "rounds": 20_000, "replications": 3, "samples": 10, "seed": 1}
# Every option that adds to a replication's state is on, so that resuming is tested with them.
_WHAT_IFS = {"churn": {"rate": 0.001, "grant": 4}, "adapt_every": 300_001}
_WHAT_IFS |= {"shocks": [{"round": 10**6, "per_agent": 1}, {"round": 10**7, "per_agent": -2}]}
MEDIUM = SMALL | _WHAT_IFS | {"rounds": 25_000_000, "replications": 2}
_CHANGE = {"period": 9, "gift": 3, "policy": {"income": 0.5, "decay": 0.02}}
NETWORK_RUN = {"network": EXAMPLE_NETWORK | {"users": 15_000}, "periods": 40, "replications": 2}
NETWORK_RUN |= {"changes": [_CHANGE], "adapt_every": 7, "seed": 1}
REHEARSAL = NETWORK_RUN | {"changes": [], "periods": 60, "steer_every": 1}
REHEARSAL["network"] = NETWORK_RUN["network"] | {"policy": {"grant": 8}}
ENDLESS = SMALL | {"rounds": 10**11, "replications": 100}


def with_every_rule(network):
    """A job with it has format 3."""
    rules = {"charge": 0.95, "reward": 0.9, "free_share": 0.02, "standby": 0.1}
    first, *others = network["types"]
    types = [first | {"spread": 1.5, "burst": 2}, *others]
    return network | {"types": types, "providers": 5, "policy": network["policy"] | rules}


def route_for(request):
    return "/v1/networks/simulations" if "network" in request else "/v1/simulations"


def submit(client, request, **options):
    response = client.post(route_for(request), json=request, **options)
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
    fields = json.loads(request)
    if "network" in fields:
        result = scriplab.simulate_network(scriplab.NetworkSimulationRequest(**fields))
    else:
        result = scriplab.simulate(scriplab.SimulationRequest(**fields))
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
    assert "uncoded" not in [each["code"] for each in (problem, *problem["errors"])]
    return problem


def assert_holds_all_of(found, stored):
    """A later release may add fields. Floats may differ in their last digits between machines."""
    if isinstance(stored, dict):
        for name, value in stored.items():
            assert_holds_all_of(found[name], value)
    elif isinstance(stored, list):
        for pair in zip(found, stored, strict=True):
            assert_holds_all_of(*pair)
    else:
        assert found == (pytest.approx(stored) if isinstance(stored, float) else stored)


def rounds_in(request):
    """What the job adds to the metric of rounds. A network's are the requests that it expects."""
    if "network" not in request:
        return request["rounds"] * request["replications"]
    plan = plan_simulation(scriplab.NetworkSimulationRequest(**request))
    return plan.rounds * request["replications"]
