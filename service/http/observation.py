"""Give each request an id, a log line and a place in the metrics."""

import logging
import re
import secrets
import time
from http import HTTPMethod
from urllib.parse import quote

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.logs import request_id
from service.metrics import RequestMetrics

_USABLE_ID = re.compile(r"[A-Za-z0-9._-]{1,64}")
_NO_SNIFFING = (b"x-content-type-options", b"nosniff")
_PROBES = ("/healthz", "/readyz", "/metrics")

_log = logging.getLogger(__name__)


class Observation:
    def __init__(self, app: ASGIApp, metrics: RequestMetrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        given = Headers(scope=scope).get("x-request-id", "")
        identifier = given if _USABLE_ID.fullmatch(given) else secrets.token_hex(8)
        request_id.set(identifier)
        began, status, is_recorded = time.perf_counter(), 500, False

        async def send_with_id(message: Message) -> None:
            nonlocal status, is_recorded
            if message["type"] == "http.response.start":
                status = message["status"]
                own = (b"x-request-id", identifier.encode())
                message["headers"] = [*message["headers"], own, _NO_SNIFFING]
            elif not message.get("more_body"):
                is_recorded = True
                self._record(scope, status, time.perf_counter() - began)
            await send(message)

        try:
            await self._app(scope, receive, send_with_id)
        finally:
            if not is_recorded:
                self._record(scope, status, time.perf_counter() - began)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        # Labels come from our own routes only, so that clients cannot multiply them.
        method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "OTHER"
        route = getattr(scope.get("route"), "path", "other")
        self._metrics.record(method, route, status, seconds)
        if route not in _PROBES:
            path = quote(scope["path"][:200])
            _log.info("%s %s status=%d ms=%.1f", method, path, status, seconds * 1000)
