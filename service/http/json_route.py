"""Routes whose body is JSON whatever its Content-Type says, since `curl -d` sends a form type."""

from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from service.backend import backend_of
from service.http.json_text import parse_json

# Reading a smaller body takes less time than handing it to a thread.
_READ_IN_A_THREAD_FROM_BYTES = 4096


class JsonRoute(APIRoute):
    """Reads and validates the body itself, within the limits and off the event loop."""

    size_limit = "max_body_bytes"

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle: Callable[[Request], Awaitable[Response]] = super().get_route_handler()

        async def handle_json(request: Request) -> Response:
            if self.body_field is None:
                return await handle(request)
            backend = backend_of(request)
            body = b"".join([chunk async for chunk in capped_body(request, self.size_limit)])
            arguments = (
                self.body_field.field_info.annotation,
                body,
                backend.settings.max_json_depth,
            )
            if len(body) < _READ_IN_A_THREAD_FROM_BYTES:
                return await handle(_ValidatedRequest(request, _read(*arguments)))
            return await handle(
                _ValidatedRequest(request, await backend.compute(_read, *arguments))
            )

        return handle_json


async def capped_body(request: Request, limit: str) -> AsyncIterator[bytes]:
    """The body's chunks, up to the size in the setting named `limit`."""
    most = getattr(backend_of(request).settings, limit)
    declared, received = int(request.headers.get("content-length", 0)), 0
    try:
        if declared <= most:
            async for chunk in request.stream():
                received += len(chunk)
                if received > most:
                    break
                yield chunk
            else:
                return
    except ClientDisconnect as error:
        raise HTTPException(400, "The body was cut short. Send it again.") from error
    raise HTTPException(413, f"The body is past the limit {limit} of {most:,}. Send less at once.")


def _read(model: Any, body: bytes, max_depth: int) -> BaseModel:
    try:
        validated: BaseModel = model.model_validate(parse_json(body, max_depth))
    except ValidationError as error:
        errors = error.errors(include_url=False, include_input=False)
        raise RequestValidationError([e | {"loc": ("body", *e["loc"])} for e in errors]) from error
    return validated


class _ValidatedRequest(Request):
    """Shows FastAPI a JSON request whose value is a finished model, which it passes through."""

    def __init__(self, request: Request, validated: BaseModel) -> None:
        headers = [header for header in request.scope["headers"] if header[0] != b"content-type"]
        request.scope["headers"] = [*headers, (b"content-type", b"application/json")]
        super().__init__(request.scope, request.receive)
        self._validated = validated

    async def body(self) -> bytes:
        return b"{}"

    async def json(self) -> BaseModel:
        return self._validated


def json_response(answer: BaseModel, status_code: int = 200) -> Response:
    """Call it in a thread: left to FastAPI, a large answer would be encoded on the event loop."""
    return Response(answer.model_dump_json(), status_code, media_type="application/json")
