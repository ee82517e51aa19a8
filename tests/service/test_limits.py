"""Each limit, just past it, against a service that would die of the work."""

import gzip
import json
import socket
import sys
import zlib

import psutil
import pytest

from tests.support.games import EXAMPLE_GAME, PLAIN
from tests.support.jobs import SMALL, problem_of
from tests.support.networks import EXAMPLE_NETWORK
from tests.support.processes import Cluster

TEXT = json.dumps(SMALL)
LEVY = {"round": 1, "per_agent": -1}
SPARE_BYTES, SPARE_SECONDS = 2**30, 45


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("capped")) as cluster:
        api = cluster.api(max_upload_bytes=2**24).listening()
        if sys.platform == "linux":
            process = psutil.Process(api.popen.pid)
            process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + SPARE_BYTES,) * 2)
            process.rlimit(psutil.RLIMIT_CPU, (int(process.cpu_times().user) + SPARE_SECONDS,) * 2)
        yield api.client


def with_game(**changes):
    return SMALL | {"game": EXAMPLE_GAME | changes}


def alike(count):
    return with_game(types=[PLAIN | {"fraction": 1 / count}] * count)


def wide(samples, replications):
    """Two types by 1,000 levels."""
    return SMALL | {"thresholds": [999, 999], "samples": samples, "replications": replications}


@pytest.mark.parametrize(
    ("limit", "at", "past"),
    [
        ("max_types", alike(256), alike(257)),
        ("max_agents", with_game(agents=10**9), with_game(agents=10**9 + 1)),
        (
            "max_delta",
            with_game(types=[PLAIN | {"delta": 0.999999}]),
            with_game(types=[PLAIN | {"delta": 0.9999991}]),
        ),
        ("max_rounds", SMALL | {"rounds": 10**12}, SMALL | {"rounds": 10**12 + 1}),
        ("max_replications", SMALL | {"replications": 10_000}, SMALL | {"replications": 10_001}),
        ("max_samples", SMALL | {"samples": 10_000}, SMALL | {"samples": 10_001}),
        ("max_replication_cells", wide(2499, 1), wide(2500, 1)),
        ("max_simulation_cells", wide(2499, 20), wide(2499, 21)),
        ("max_candidates", SMALL | {"candidates": 100}, SMALL | {"candidates": 101}),
        ("max_shocks", SMALL | {"shocks": [LEVY] * 1000}, SMALL | {"shocks": [LEVY] * 1001}),
        ("max_replication_cells", SMALL, SMALL | {"shocks": [{"round": 1, "per_agent": 10**9}]}),
        ("max_replication_cells", SMALL, SMALL | {"churn": {"rate": 0.1, "grant": 10**9}}),
        ("max_replication_cells", SMALL, with_game(m=10**9)),
        ("max_d_star_entries", SMALL, with_game(m=10**9) | {"thresholds": [None, None]}),
    ],
)
def test_a_limit_on_work(capped, limit, at, past):
    assert capped.post("/v1/simulations", json=at).status_code == 202
    assert limit in problem_of(capped.post("/v1/simulations", json=past), 422)["detail"]


def grid(count, game=EXAMPLE_GAME, **options):
    return {
        "game": game,
        "axes": [{"parameter": "m", "start": 1, "stop": 4, "count": count}],
        **options,
    }


PATIENT = [PLAIN | {"fraction": 1 / 40, "delta": 0.999999, "chi": 1 + t / 1e4} for t in range(40)]


@pytest.mark.parametrize(
    ("limit", "route", "body"),
    [
        ("max_sweep_points", "sweep", grid(100_001)),
        ("max_sweep_points", "sweep", grid(10**15)),
        ("max_sweep_cells", "sweep", grid(100_000, alike(50)["game"])),
        (
            "max_solver_steps",
            "sweep",
            grid(100_000, EXAMPLE_GAME | {"types": PATIENT}, columns=["crash_point"]),
        ),
        ("max_batch_games", "batch", {"games": [{}] * 10_001}),
        ("max_sweep_cells", "money-supply", {"game": EXAMPLE_GAME, "risk": 1e-6}),
        (
            "max_solver_steps",
            "money-supply",
            {"game": EXAMPLE_GAME | {"types": PATIENT}, "risk": 3e-4},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit_on_analysis(capped, limit, route, body):
    assert limit in problem_of(capped.post(f"/v1/{route}", json=body), 422)["detail"]


USER = {"requests": 5, "cost": 0.2, "stay": 10}


def network(count=1, prices=3, **changes):
    types = [USER | changes | {"fraction": 1 / count}] * count
    credits = [10**6 - 9999 * index for index in range(prices)] if prices > 3 else [1, 4, 22]
    return {
        "network": EXAMPLE_NETWORK
        | {"types": types, "prices": [{"credits": c, "share": 1 / prices} for c in credits]}
        | {"policy": {"grant": max(credits)}}
    }


def grants(count):
    return network() | {
        "axes": [{"parameter": "policy.grant", "start": 1, "stop": count, "count": count}]
    }


@pytest.mark.parametrize(
    ("limit", "route", "at", "past"),
    [
        ("max_network_types", "equilibrium", network(32), network(33)),
        ("max_prices", "equilibrium", network(prices=100), network(prices=101)),
        ("max_network_work", "advice", network(), network(32, prices=100)),
        ("max_network_work", "sweep", grants(30), grants(100_000)),
        ("max_sweep_points", "sweep", grants(30), grants(100_001)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit_on_networks(capped, limit, route, at, past):
    assert capped.post(f"/v1/networks/{route}", json=at).status_code == 200
    assert limit in problem_of(capped.post(f"/v1/networks/{route}", json=past), 422)["detail"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"network": EXAMPLE_NETWORK | {"policy": {"grant": 10**12}}}, "crashed"),
        ({"network": EXAMPLE_NETWORK | {"policy": {"grant": 1, "income": 10**9}}}, "crashed"),
        (network(stay=10**6), "active"),
    ],
)
def test_huge_balances_are_answered_in_little_room(capped, body, status):
    state = capped.post("/v1/networks/equilibrium", json=body).json()
    assert (state["status"], state["is_exact"]) == (status, False)


def test_a_sweep_and_a_batch_at_their_limits(capped):
    axis = {"parameter": "m", "values": [1 + point / 30_001 for point in range(100_000)]}
    assert (
        len(capped.post("/v1/sweep", json={"game": EXAMPLE_GAME, "axes": [axis]}).json()["m"])
        == 100_000
    )
    body = json.dumps({"games": [EXAMPLE_GAME] * 10_000}).ljust(2**23)
    assert len(capped.post("/v1/batch", content=body).json()["results"]) == 10_000
    assert (
        "max_bulk_bytes" in problem_of(capped.post("/v1/batch", content=body + " "), 413)["detail"]
    )


@pytest.mark.parametrize("chunked", [False, True])
def test_body_size(capped, chunked):
    def post(size):
        body = TEXT.ljust(size).encode()
        return capped.post("/v1/simulations", content=iter([body]) if chunked else body)

    assert post(2**20).status_code == 202
    assert "max_body_bytes" in problem_of(post(2**20 + 1), 413)["detail"]


@pytest.mark.parametrize(("depth", "is_refused"), [(32, False), (33, True), (400_000, True)])
def test_nesting(capped, depth, is_refused):
    problem = problem_of(capped.post("/v1/equilibrium", content="[" * depth + "]" * depth), 422)
    assert ("max_json_depth" in problem["detail"]) == is_refused


def test_a_body_full_of_mistakes_gets_a_short_answer(capped):
    for body in (with_game(types=[{}] * 200_000), dict.fromkeys(map(str, range(50_000)), 1)):
        assert len(problem_of(capped.post("/v1/simulations", json=body), 422)["errors"]) <= 20


def test_wait(capped):
    problem_of(capped.get("/v1/simulations/x?wait=300"), 404)
    assert "max_wait_seconds" in problem_of(capped.get("/v1/simulations/x?wait=301"), 422)["detail"]


@pytest.mark.parametrize(
    ("limit", "status", "body"),
    [
        ("max_balance_rows", 422, b"1\n0\n" * 2_500_000 + b"1\n"),
        ("max_wealth_levels", 422, "\n".join(map(str, range(100_001)))),
        ("max_agents", 422, "balance,accounts\n0,1\n1,1000000000"),
        ("max_upload_bytes", 413, b"1\n" * 2**23 + b"1"),
        ("characters long", 400, b"1" * 2**20),
    ],
    ids=lambda value: str(value)[:17],
)
def test_a_limit_on_balances(capped, limit, status, body):
    assert limit in problem_of(capped.post("/v1/calibration", content=body), status)["detail"]


@pytest.mark.parametrize(
    ("size", "end", "status"),
    [(70_000, b"", b"400"), (70_000, b"\r\n\r\n", b"400"), (60_000, b"\r\n\r\n", b"200")],
)
def test_headers_past_64_kb_are_refused(service, size, end, status):
    with socket.create_connection(("127.0.0.1", service.client.base_url.port), 30) as connection:
        connection.sendall(b"GET /healthz HTTP/1.1\r\nX-Long: " + b"a" * size + end)
        assert connection.recv(100).startswith(b"HTTP/1.1 " + status)


@pytest.mark.slow
def test_a_json_body_that_stalls_is_given_up(service):
    with socket.create_connection(("127.0.0.1", service.client.base_url.port), 60) as connection:
        connection.sendall(b"POST /v1/equilibrium HTTP/1.1\r\nContent-Length: 99\r\n\r\n{")
        assert connection.recv(100).startswith(b"HTTP/1.1 400")


@pytest.mark.parametrize("pack", [gzip.compress, zlib.compress])
def test_a_compressed_json_body_is_said_to_be(api, pack):
    refusal = problem_of(api.post("/v1/equilibrium", content=pack(TEXT.encode())), 400)
    assert refusal["code"] == "body_is_compressed"


def test_a_url_past_64_kb_gets_a_problem_like_any_other(api):
    refused = api.post("/v1/ledger?merge=" + "a" * 60_000, headers={"X-More": "b" * 6_000})
    assert (refused.status_code, refused.json()["code"]) == (400, "headers_too_long")
    assert refused.headers["content-type"] == "application/problem+json"
