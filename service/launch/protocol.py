"""uvicorn's faster HTTP parser, with the limit on headers that only its slower one has."""

import secrets

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from service.http.problems import problem_response
from service.notices import Say

_MOST_HEADER_BYTES = 2**16


class BoundedProtocol(HttpToolsProtocol):
    _is_in_body, _header_bytes = False, 0

    def data_received(self, data: bytes) -> None:
        self._header_bytes += 0 if self._is_in_body else len(data)
        super().data_received(data)
        if self._header_bytes > _MOST_HEADER_BYTES and not self.transport.is_closing():
            self.send_400_response("")

    def on_headers_complete(self) -> None:
        # They may have come all at once, with some of the body.
        size = len(self.url) + sum(len(name) + len(value) + 4 for name, value in self.headers)
        if size > _MOST_HEADER_BYTES:
            self._header_bytes = size
            raise ValueError  # The parser stops, and `send_400_response` is called.
        self._is_in_body, self._header_bytes = True, 0
        super().on_headers_complete()

    def send_400_response(self, msg: str) -> None:
        if self._header_bytes <= _MOST_HEADER_BYTES:
            super().send_400_response(msg)
            return
        own = {"X-Request-ID": secrets.token_hex(8), "Connection": "close"}
        problem = problem_response(400, Say.headers_too_long(), own)
        lines = [b"HTTP/1.1 400 Bad Request", *map(b": ".join, problem.raw_headers)]
        self.transport.write(b"\r\n".join([*lines, b"", bytes(problem.body)]))
        self.transport.close()

    def on_message_complete(self) -> None:
        self._is_in_body = False
        super().on_message_complete()
