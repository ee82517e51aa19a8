"""A request's file, raw or multipart, as something that a thread can read while it arrives."""

from collections.abc import AsyncIterator, Collection

from anyio import from_thread
from fastapi import Request
from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from service.backend import backend_of
from service.http.json_route import capped_body
from service.http.problems import RefusedError
from service.notices import Say

_PEEKED_BYTES = 256


class Upload:
    """Nothing is stored: each chunk is fetched from the client when the reader asks for it."""

    def __init__(self, request: Request, query_names: Collection[str]) -> None:
        self._settings, self._peeked = backend_of(request).settings, b""
        self._chunks = capped_body(request, "max_upload_bytes")
        media_type, parameters = parse_options_header(request.headers.get("content-type"))
        if media_type.lower() == b"multipart/form-data":
            self._chunks = _only_part(self._chunks, parameters.get(b"boundary", b""), query_names)

    def read(self, _size: int, /) -> bytes:
        return from_thread.run(self._next_chunk)

    async def peek(self) -> bytes:
        """Its first bytes, which are still to be read."""
        head = b""
        while len(head) < _PEEKED_BYTES and (chunk := await self._next_chunk()):
            head += chunk
        self._peeked = head
        return head

    async def whole(self, limit: str) -> bytes:
        """Up to the size in the setting named `limit`."""
        content, most = bytearray(), getattr(self._settings, limit)
        while chunk := await self._next_chunk():
            content += chunk
            if len(content) > most:
                raise RefusedError(413, Say.body_too_large(limit=limit, most=most))
        return bytes(content)

    async def _next_chunk(self) -> bytes:
        if chunk := self._peeked:
            self._peeked = b""
            return chunk
        async for chunk in self._chunks:
            if chunk:
                return chunk
        return b""


async def _only_part(
    body: AsyncIterator[bytes], boundary: bytes, query_names: Collection[str]
) -> AsyncIterator[bytes]:
    content, heading, parts, is_complete = bytearray(), bytearray(), 0, False

    def begin_content() -> None:
        nonlocal parts
        parts += 1
        is_option = any(f' name="{name}"'.encode() in heading for name in query_names)
        if parts > 1 or is_option:
            raise RefusedError(
                400,
                Say.form_with_options(),
            )

    def end() -> None:
        nonlocal is_complete
        is_complete = True

    try:
        parser = MultipartParser(
            boundary,
            {
                "on_header_value": lambda data, start, stop: heading.extend(data[start:stop]),
                "on_headers_finished": begin_content,
                "on_part_data": lambda data, start, stop: content.extend(data[start:stop]),
                "on_end": end,
            },
        )
        async for chunk in body:
            parser.write(chunk)
            yield bytes(content)
            content.clear()
    except FormParserError:
        is_complete = False
    if not is_complete:
        raise RefusedError(400, Say.form_malformed())
