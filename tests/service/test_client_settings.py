"""The environment's proxies and authorities, and mistyped addresses. Nothing here connects."""

import os

import httpx
import pytest

from scriplab import Client, InvalidInputError, ServiceError
from scriplab.client.proxies import proxy_for

PROXY = "http://127.0.0.1:3128"


@pytest.fixture(autouse=True)
def environment(monkeypatch):
    for name in [*os.environ]:
        if name.lower().endswith("_proxy") or name.startswith("SSL_CERT"):
            monkeypatch.delenv(name)
    return monkeypatch.setenv


@pytest.mark.parametrize(
    ("exempt", "url", "is_direct"),
    [
        ("192.0.2.0/24", "http://192.0.2.7:8000", True),
        ("192.0.2.0/29", "http://192.0.2.77", False),
        ("::1, 2001:db8::/32", "http://[2001:db8::5]", True),
        ("[2001:db8::5]:8000", "http://[2001:db8::5]:8000", True),
        ("2001:db8::5,fe80::/10", "http://scrip.example", False),
        (".example", "http://Scrip.example", True),
        ("rip.example", "http://scrip.example", False),
        ("scrip.example:81", "http://scrip.example", False),
        ("*", "http://scrip.example", True),
    ],
)
def test_no_proxy(environment, exempt, url, is_direct):
    environment("HTTP_PROXY", PROXY)
    environment("NO_PROXY", exempt)
    assert proxy_for(httpx.URL(url)) == (None if is_direct else PROXY)
    Client(url).close()


@pytest.mark.parametrize(
    ("setting", "value"),
    [
        ("ALL_PROXY", "socks://127.0.0.1:1080"),
        ("HTTPS_PROXY", "socks5://127.0.0.1:1080"),
        ("HTTPS_PROXY", "http://127.0.0.1:31z8"),
        ("HTTPS_PROXY", "ftp://127.0.0.1"),
        ("SSL_CERT_FILE", "no such file.pem"),
    ],
)
def test_a_setting_that_cannot_work_is_named_only_where_it_is_needed(environment, setting, value):
    environment(setting, value)
    with pytest.raises(InvalidInputError, match=setting):
        Client("https://scrip.example")
    Client("http://127.0.0.1:8000").close()


@pytest.mark.parametrize("url", ["http://127.0.0.1:80o0", "http://127.0.0.1:80000", "http://"])
def test_a_mistyped_address(url):
    with pytest.raises(InvalidInputError, match="port"):
        Client(url)


def test_a_proxy_that_wants_a_login_is_said_to():
    transport = httpx.MockTransport(lambda _: httpx.Response(407, text="<h1>Who?</h1>"))
    with (
        Client("http://127.0.0.1", transport=transport) as client,
        pytest.raises(ServiceError, match=r"proxy wants a login\. Give it in HTTP_PROXY"),
    ):
        client.result("a")


def test_waiting_for_a_result_keeps_the_time_to_connect():
    seen = []

    def answer(request):
        seen.append(request.extensions["timeout"])
        return httpx.Response(418)

    with (
        Client("http://127.0.0.1", transport=httpx.MockTransport(answer)) as client,
        pytest.raises(ServiceError),
    ):
        client.result("a", timeout=600)
    assert (seen[0]["connect"], seen[0]["read"] > 180) == (5, True)
