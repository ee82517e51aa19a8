"""One attempt at a request: past the proxy or through it, and along any redirects."""

import os
import ssl
from collections.abc import Callable
from typing import Any

import httpx

from scriplab.client.notices import Say
from scriplab.client.proxies import parsed, proxy_for
from scriplab.core.errors import InvalidInputError, ServiceError


class Delivery:
    """`options` are those of `httpx.Client`."""

    def __init__(self, url: str, options: dict[str, Any]) -> None:
        if not (address := parsed(url)):
            raise InvalidInputError(Say.bad_host_or_port(), ("url",))
        self._options: dict[str, Any] = options | {"base_url": url, "trust_env": False}
        self._trusts_the_environment = options.get("trust_env", True)
        self._clients: dict[tuple[str, bool], httpx.Client] = {}
        self.http = self._client_for(address)

    def close(self) -> None:
        for client in self._clients.values():
            client.close()

    def attempt(
        self, method: str, path: str, content: Callable[[], Any], **options: Any
    ) -> httpx.Response:
        """Left to follow a redirect, httpx would send a spent file, or a GET for a DELETE."""
        request = self.http.build_request(method, path, content=content(), **options)
        response, steps = _read(self.http.send(request, stream=True, follow_redirects=False)), 0
        while (onward := response.next_request) is not None:
            steps += 1
            if steps > self.http.max_redirects or not self._may_follow(response, onward.url):
                status, address = response.status_code, shown(onward.url)
                raise ServiceError(Say.redirected(status=status, address=address), status)
            # httpx has taken the key out of these headers, if they are for another site.
            request = httpx.Request(
                method,
                onward.url,
                headers=onward.headers,
                content=content(),
                extensions=onward.extensions,
            )
            client = self._client_for(request.url)
            response = _read(client.send(request, stream=True, auth=None, follow_redirects=False))
        return response

    def _may_follow(self, redirect: httpx.Response, there: httpx.URL) -> bool:
        here = redirect.request.url
        if (
            not self.http.follow_redirects
            or there.scheme not in ("http", "https")
            or not parsed(str(there))
        ):
            return False
        if redirect.request.method == "GET" or redirect.status_code in (307, 308):
            return True
        # The others also lead to login pages, which must not be sent a ledger.
        is_same_site = here.netloc == there.netloc and there.scheme in (here.scheme, "https")
        return is_same_site and redirect.status_code != 303

    def _client_for(self, url: httpx.URL) -> httpx.Client:
        options, trusts = dict(self._options), self._trusts_the_environment
        if trusts and not (options.get("proxy") or options.get("transport")):
            options["proxy"] = proxy_for(url)
        is_secure = url.scheme == "https"
        key = str(options.get("proxy")), is_secure
        if key not in self._clients:
            if trusts and is_secure and options.get("verify", True) is True:
                options["verify"] = _authorities()
            self._clients[key] = httpx.Client(**options)
        return self._clients[key]


def foreign(response: httpx.Response) -> ServiceError:
    status, setting = response.status_code, f"{response.request.url.scheme.upper()}_PROXY"
    notice = (
        Say.proxy_wants_a_login(setting=setting)
        if status == 407
        else Say.foreign_answer(status=status)
    )
    return ServiceError(notice, status)


def shown(url: httpx.URL) -> str:
    """Without the parts that may hold a secret."""
    return str(url.copy_with(userinfo=b"", query=None, fragment=None))


def _authorities() -> ssl.SSLContext:
    """Those that the environment names."""
    try:
        return httpx.create_ssl_context()
    except OSError as error:
        setting = "SSL_CERT_FILE" if os.environ.get("SSL_CERT_FILE") else "SSL_CERT_DIR"
        raise InvalidInputError(Say.bad_authorities(setting=setting)) from error


def _read(response: httpx.Response) -> httpx.Response:
    try:
        response.read()
    except httpx.DecodingError as error:
        raise foreign(response) from error
    finally:
        response.close()
    return response
