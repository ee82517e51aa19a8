"""uvicorn's faster HTTP parser, with the limit on headers that only its slower one has."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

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
            raise ValueError  # The parser stops, and `send_400_response` is called.
        self._is_in_body, self._header_bytes = True, 0
        super().on_headers_complete()

    def send_400_response(self, msg: str) -> None:
        is_too_long = self._header_bytes > _MOST_HEADER_BYTES
        super().send_400_response("The request's headers are too long." if is_too_long else msg)

    def on_message_complete(self) -> None:
        self._is_in_body = False
        super().on_message_complete()
