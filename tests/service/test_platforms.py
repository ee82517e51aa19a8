"""What nohup, Kubernetes, a slim image and a proxy do to the service."""

import signal

import pytest
from pydantic import ValidationError

from service.settings import Settings
from tests.support.browser import browser, verdict, visit
from tests.support.jobs import MEDIUM, SMALL, advanced, metric, result_of, submit, undisturbed
from tests.support.processes import SCRIPLAB, Process, Service, free_port

PREFIX = "/tools/scrip"


@pytest.mark.slow
def test_under_nohup_a_hangup_stops_nothing(cluster):
    port = free_port()
    commands = (("serve", "--port", str(port)), ("worker", "--workers", "1"))
    parts = [
        cluster.enter_context(
            Process(
                cluster.folder, "nohup", SCRIPLAB, *words, redis_url=cluster.url, slice_seconds=0.1
            )
        )
        for words in commands
    ]
    parts[0].logged("listening on")
    with Service.client_for(port) as client:
        location = submit(client, MEDIUM)
        advanced(client, location)
        family = parts[1].descendants()
        for part in parts:
            part.signal_group(signal.SIGHUP)
        assert result_of(client, location) == undisturbed(MEDIUM)
        assert metric(client, "scriplab_slice_retries_total") == 0
    assert parts[1].descendants() == family
    assert parts[1].log.count("worker ready") == 1


@pytest.mark.parametrize("probe", ["/healthz", "/readyz", "/metrics"])
def test_the_probes_answer_head(api, probe):
    answer = api.head(probe)
    assert (answer.status_code, answer.content) == (200, b"")


def test_a_kubernetes_service_link_is_not_taken_for_the_port(monkeypatch):
    monkeypatch.setenv("SCRIPLAB_PORT", "tcp://127.0.0.11:80")
    assert (Settings().port, Settings(port=9).port) == (8000, 9)


@pytest.mark.slow
def test_a_worker_needs_neither_the_apis_settings_nor_the_systems_time_zones(cluster, monkeypatch):
    client = cluster.api().listening().client
    monkeypatch.setenv("PYTHONTZPATH", "")
    cluster.worker(port="any", api_keys=" , ").logged("worker ready")
    assert result_of(client, submit(client, SMALL)) == undisturbed(SMALL)


@pytest.mark.slow
def test_under_a_path_prefix_whether_or_not_the_proxy_takes_it_off(cluster):
    api = cluster.api(root_path=f"{PREFIX}/", api_keys="key").listening()
    client, key = api.client, {"Authorization": "Bearer key"}
    for prefix in (PREFIX, ""):
        assert client.get(f"{prefix}/v1/simulations").status_code == 401
        accepted = client.post(f"{prefix}/v1/simulations", json=SMALL, headers=key)
        assert accepted.headers["Location"] == f"{PREFIX}/v1/simulations/{accepted.json()['id']}"
        assert client.get(f"{prefix}/workbench/main.js").status_code == 200
        assert client.get(f"{prefix}/openapi.json").json()["servers"] == [{"url": PREFIX}]

    with browser() as chromium, visit(chromium, api, "/healthz", refusals=[401, 404]) as page:
        paths = []
        page.on("request", lambda request: paths.append(request.url.removeprefix(api.url)))
        page.goto(api.url + PREFIX)
        page.get_by_label("API key", exact=True).fill("key")
        page.keyboard.press("Enter")
        page.locator("#design").get_by_text("19 GB", exact=True).first.wait_for()
        page.get_by_role("link", name="Explore the paper").click()
        assert "20 for cheap" in verdict(page)
        page.get_by_role("link", name="Check a running economy").click()
        page.get_by_role("button", name="With too little money").click()
        page.get_by_text("Issue 2 hours per member").wait_for()
        page.get_by_role("link", name="Manual").click()
        page.get_by_role("link", name="Ledgers", exact=True).click()
        page.get_by_role("link", name="API", exact=True).click()
        page.get_by_text("Solve Equilibrium").wait_for()
    assert [path for path in paths if not path.startswith((PREFIX, "data:"))] == []


@pytest.mark.parametrize("prefix", ["/v1", "/a b", "/a/../b", "https://example.org/x"])
def test_a_prefix_that_could_be_misread_is_refused(prefix):
    with pytest.raises(ValidationError, match="plain path"):
        Settings(root_path=prefix)
