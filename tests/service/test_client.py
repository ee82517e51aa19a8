"""The typed client, against real servers."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np
import pytest

import scriplab as s
from tests.support.commands import NETWORK
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import ENDLESS, MEDIUM, SMALL, problem_of
from tests.support.processes import ROOT, free_port, wait_for

GAME, SMALL_NETWORK = s.Game(**EXAMPLE_GAME), s.Network(**NETWORK["network"])
CHANGES = [{"period": 2, "policy": {"cap": 9}}]


@pytest.fixture
def client(service):
    with s.Client(service.url, trust_env=False) as client:
        yield client


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("equilibrium", [GAME]),
        ("equilibria", [GAME]),
        ("steady_state", [GAME, [None, 9]]),
        ("best_reply", [GAME, [9, 9]]),
        ("money_supply", [s.MoneySupplyRequest(game=GAME)]),
        ("sweep", [s.SweepRequest(game=GAME, axes=[{"parameter": "m", "values": [2, 9]}])]),
        ("batch", [[GAME, {}]]),
        ("simulate", [s.SimulationRequest(**SMALL)]),
        ("network_equilibrium", [SMALL_NETWORK]),
        ("network_advice", [s.NetworkAdviceRequest(network=SMALL_NETWORK)]),
        (
            "network_sweep",
            [s.NetworkSweepRequest(**NETWORK, axes=[{"parameter": "growth", "values": [0]}])],
        ),
        (
            "simulate_network",
            [s.NetworkSimulationRequest(**NETWORK, periods=5, seed=1, changes=CHANGES)],
        ),
    ],
)
def test_a_call_gives_the_library_s_result(client, name, arguments):
    remote, local = (getattr(each, name)(*arguments) for each in (client, s))
    assert remote == local
    assert "sweep" not in name or remote.to_frame().equals(local.to_frame())


def test_a_file(client):
    options = s.LedgerOptions(
        opening_balance=5, since="2024-06-01", issuer=["Family 1", "Family 2"]
    )
    with (ROOT / "examples/coop_too_little.csv").open("rb") as file:
        remote = client.ledger_report(file, options)
        file.seek(0)
        assert remote == s.ledger_report(file, options)
        file.seek(0)
        with pytest.raises(s.UnreadableFileError, match="/v1/ledger"):
            client.calibrate(file)


def test_errors_are_the_library_s(client):
    request = s.SimulationRequest(**SMALL | {"replications": 10**5})
    with pytest.raises(s.LimitError) as local:
        s.simulate(request)
    with pytest.raises(s.LimitError) as remote:
        client.simulate(request)
    assert (str(remote.value), remote.value.field) == (str(local.value), local.value.field)
    with pytest.raises(s.ServiceError, match="no job") as unknown:
        client.result("none")
    assert unknown.value.status == 404
    with (
        s.Client(f"http://127.0.0.1:{free_port()}", patience=0.3, trust_env=False) as nobody,
        pytest.raises(s.ServiceError, match="does not answer"),
    ):
        nobody.equilibrium(GAME)


def test_labels_and_filters(client, api):
    odd = 'é & "x"=1\n'

    def submit(body, **labels):
        return client.submit(s.SimulationRequest(**body, labels={"test": "filters"} | labels)).id

    first, second, endless = (
        submit(SMALL, a=odd),
        submit(SMALL | {"seed": 5}, a="2"),
        submit(ENDLESS),
    )
    results = [client.result(each) for each in (first, second)]
    with pytest.raises(TimeoutError):
        client.result(endless, timeout=0.05)
    assert client.cancel(endless).labels == {"test": "filters"}
    with pytest.raises(s.ServiceError, match="cancelled"):
        client.result(endless)

    assert [job.id for job in client.jobs(labels={"test": "filters", "a": odd})] == [first]
    assert [job.id for job in client.jobs(labels={"test": "filters"}, status="cancelled")] == [
        endless
    ]
    page = api.get("/v1/simulations?label=a&label=test:filters&limit=1").json()
    rest = api.get(f"/v1/simulations?label=a&limit=1&cursor={page['next_cursor']}").json()
    assert [job["id"] for job in page["jobs"] + rest["jobs"]] == [second, first]
    assert rest["next_cursor"] is None
    problem_of(api.get("/v1/simulations?label=a b"), 422)
    [error] = problem_of(api.post("/v1/simulations", json=SMALL | {"labels": {"a b": ""}}), 422)[
        "errors"
    ]
    assert error["pointer"] == "/labels/a b"

    route = f"/v1/simulations/{first}/comparison?baseline="
    assert s.Comparison(**api.get(route + second).json()) == s.compare(*results)
    assert "is cancelled" in problem_of(api.get(route + endless), 422)["detail"]
    client.delete(first), client.delete(first)
    problem_of(api.get(route + second), 404)


class LosesAnAnswer(httpx.HTTPTransport):
    """The first submission is stored, but its answer never arrives."""

    def __init__(self):
        super().__init__()
        self.submissions, self.has_failed = 0, threading.Event()

    def handle_request(self, request):
        try:
            response = super().handle_request(request)
        except httpx.TransportError:
            self.has_failed.set()
            raise
        self.submissions += request.method == "POST"
        if request.method == "POST" and self.submissions == 1:
            response.close()
            raise httpx.ReadError("lost")
        return response


def test_one_job_and_its_result_across_restarts_of_the_api_and_redis(cluster):
    api, transport = cluster.api().listening(), LosesAnAnswer()
    request = s.SimulationRequest(**MEDIUM)
    with s.Client(api.url, transport=transport) as client, ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(client.simulate, request)
        wait_for(lambda: transport.submissions == 2)
        api.kill()
        cluster.redis.kill()
        assert transport.has_failed.wait(30)
        api.start()
        api.logged("(?s)status=503")
        cluster.redis.start()
        cluster.worker()
        assert waiting.result(120) == s.simulate(request)
        assert len(list(client.jobs())) == 1


def test_it_waits_as_long_as_it_is_asked_to(cluster):
    api, sent = cluster.api().listening(), []
    cluster.redis.kill()
    hooks = {"request": [lambda _: sent.append(time.monotonic())]}
    with (
        s.Client(api.url, patience=3.5, event_hooks=hooks, trust_env=False) as client,
        pytest.raises(s.ServiceError, match="Redis") as raised,
    ):
        client.job("any")
    assert raised.value.status == 503
    assert len(sent) <= 2
    assert all(later - sent[0] >= 2 for later in sent[1:])


def test_timeouts_and_odd_arguments(client, service):
    assert client.steady_state(GAME, np.array([20, 13])) == s.steady_state(GAME, [20, 13])
    request = s.SimulationRequest(**ENDLESS)
    job, again = (client.submit(request, idempotency_key=" run 1 ") for _ in range(2))
    assert job.id == again.id
    with (
        s.Client(service.url, timeout=0.5, patience=0, trust_env=False) as hasty,
        pytest.raises(TimeoutError, match="still"),
    ):
        hasty.result(job.id, timeout=1.5)
    with (
        s.Client(f"http://127.0.0.1:{free_port()}", trust_env=False) as nobody,
        pytest.raises(TimeoutError, match="does not answer"),
    ):
        nobody.result(job.id, timeout=0.2)
    with (
        s.Client(f"{service.url}/v1", trust_env=False) as lost,
        pytest.raises(s.ServiceError, match="no such route"),
    ):
        lost.delete(job.id)
    client.delete(job.id)
