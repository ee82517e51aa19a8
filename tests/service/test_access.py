import shutil

import pytest
import trustme

from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import SMALL, metric, problem_of, result_of, submit, undisturbed
from tests.support.processes import SCRIPLAB, Cluster, Process
from tests.support.tools import require_program

FIRST, SECOND = "first-key-0123456789", "second-key-0123456789"
PASSWORD, ENCODED = "p@ss/word#1", "p%40ss%2Fword%231"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    """API keys in front. Behind, a Redis with a password, and TLS unless it is the embedded one."""
    folder, program = tmp_path_factory.mktemp("guarded"), shutil.which("redis-server")
    flags, url = ["--requirepass", PASSWORD], f"redis://:{ENCODED}@127.0.0.1:{{port}}/3"
    if program:
        authority, pem = trustme.CA(), folder / "redis.pem"
        authority.cert_pem.write_to_path(folder / "ca.pem")
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
        flags += ["--port", "0", "--tls-port", "{port}", "--tls-auth-clients", "no"]
        flags += ["--tls-cert-file", str(pem), "--tls-key-file", str(pem)]
        url = f"{url.replace('redis', 'rediss')}?ssl_ca_certs={folder / 'ca.pem'}"
    with Cluster(folder, *flags, url=url, program=program) as cluster:
        cluster.the_worker = cluster.worker()
        keys = f"{FIRST}, {SECOND}"
        cluster.the_api = cluster.api(api_keys=keys, allowed_origins="https://app.example").ready()
        yield cluster


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.mark.parametrize(
    "headers", [{}, bearer("wrong"), bearer(FIRST[:-1]), {"Authorization": f"Basic {FIRST}"}]
)
def test_v1_needs_a_key_and_the_probes_do_not(guarded, headers):
    client = guarded.the_api.client
    for refused in (
        client.post("/v1/equilibrium", content="not even JSON", headers=headers),
        client.get("/v1/simulations", headers=headers),
    ):
        problem_of(refused, 401)
        assert refused.headers["WWW-Authenticate"] == "Bearer"
    for path in ("/healthz", "/readyz", "/metrics", "/docs", "/openapi.json"):
        assert client.get(path, headers=headers).status_code == 200


def test_a_key_sees_only_its_own_jobs(guarded):
    client, same = guarded.the_api.client, {"Idempotency-Key": "shared"}
    first = submit(client, SMALL, headers=bearer(FIRST) | same)
    second = submit(client, SMALL, headers=bearer(SECOND) | same)
    for method, suffix in (("GET", ""), ("GET", "/events"), ("POST", "/cancel"), ("DELETE", "")):
        problem_of(client.request(method, first + suffix, headers=bearer(SECOND)), 404)
    [listed] = client.get("/v1/simulations", headers=bearer(SECOND)).json()["jobs"]
    assert second.endswith(listed["id"])
    assert result_of(client, first, headers=bearer(FIRST)) == undisturbed(SMALL)


def test_an_allowed_origin_gets_cors_headers(guarded):
    asking = {"Origin": "https://app.example", "Access-Control-Request-Method": "POST"}
    client = guarded.the_api.client
    assert client.options("/v1/equilibrium", headers=asking).status_code == 200
    answer = client.post(
        "/v1/equilibrium", json={"game": EXAMPLE_GAME}, headers=asking | bearer(FIRST)
    )
    assert (answer.status_code, answer.headers["access-control-allow-origin"]) == (
        200,
        asking["Origin"],
    )


def test_a_redis_whose_certificate_is_not_trusted_is_not_used(guarded):
    require_program("redis-server")
    untrusted = guarded.url.partition("?")[0]
    with Process(guarded.folder, SCRIPLAB, "worker", redis_url=untrusted) as worker:
        worker.logged("Cannot connect.*CERTIFICATE_VERIFY_FAILED")
        assert metric(guarded.the_api.client, "scriplab_workers") == 1


def test_no_secret_reaches_a_log_or_an_answer(guarded):
    client = guarded.the_api.client
    guarded.redis.kill()
    guarded.the_worker.logged("Cannot connect")
    answers = [
        client.get(path, headers=bearer(FIRST)) for path in ("/readyz", f"/v1/simulations/{FIRST}")
    ]
    assert [answer.status_code for answer in answers] == [503, 503]
    guarded.redis.start()
    guarded.the_api.ready()

    seen = guarded.the_api.log + guarded.the_worker.log + "".join(a.text for a in answers)
    assert "/v1/simulations/[secret]" in seen
    assert not any(secret in seen for secret in (FIRST, SECOND, PASSWORD, ENCODED))


@pytest.mark.parametrize("origin", ["https://other.example", "null", "http://127.0.0.1:1"])
def test_another_sites_page_is_refused(api, service, origin):
    def post(origin):
        return api.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}, headers={"Origin": origin})

    assert "SCRIPLAB_ALLOWED_ORIGINS" in problem_of(post(origin), 403)["detail"]
    assert post(service.url).status_code == 200


@pytest.mark.parametrize(
    ("host", "status"), [("other.example:8000", 403), ("localhost:8000", 200), ("[::1]:8000", 200)]
)
def test_without_keys_another_sites_name_for_this_machine_is_refused(api, host, status):
    assert api.get("/v1/simulations", headers={"Host": host}).status_code == status
