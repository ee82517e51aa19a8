"""Routes whose body is JSON whatever its Content-Type says, since `curl -d` sends a form type."""

import asyncio
from collections.abc import AsyncIterator, Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError

from service.backend import backend_of
from service.http.problems import RefusedError
from service.json_text import parse_json
from service.notices import Say

# Reading a smaller body takes less time than handing it to a thread.
_READ_IN_A_THREAD_FROM_BYTES = 4096
SILENCE_SECONDS = 30


class JsonRoute(APIRoute):
    """Reads and validates a body itself, within the limits and off the event loop.

    An endpoint with a body takes just `(request, body)`, and returns a `Response`.
    """

    size_limit = "max_body_bytes"

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        if self.body_field is None:
            return super().get_route_handler()
        model = self.body_field.field_info.annotation

        async def handle(request: Request) -> Response:
            backend = backend_of(request)
            text = b"".join([chunk async for chunk in capped_body(request, self.size_limit)])
            if len(text) < _READ_IN_A_THREAD_FROM_BYTES:
                body = validated(model, text, backend.settings.max_json_depth)
            else:
                body = await backend.compute(
                    validated, model, text, backend.settings.max_json_depth
                )
            response: Response = await self.endpoint(request, body)
            return response

        return handle


async def capped_body(request: Request, limit: str) -> AsyncIterator[bytes]:
    """The body's chunks, up to the size in the setting named `limit`."""
    most = getattr(backend_of(request).settings, limit)
    declared, received = int(request.headers.get("content-length", 0)), 0
    while max(declared, received) <= most:
        try:
            async with asyncio.timeout(SILENCE_SECONDS):
                message = await request.receive()
        except TimeoutError:
            raise RefusedError(400, Say.upload_stalled(seconds=SILENCE_SECONDS)) from None
        if message["type"] == "http.disconnect":
            raise RefusedError(400, Say.body_cut_short())
        received += len(chunk := message.get("body", b""))
        if received <= most:
            yield chunk
            if not message.get("more_body"):
                return
    raise RefusedError(413, Say.body_too_large(limit=limit, most=most))


def validated(model: Any, body: bytes, max_depth: int) -> Any:
    try:
        return model.model_validate(parse_json(body, max_depth))
    except ValidationError as error:
        errors = error.errors(include_url=False, include_input=False)
        raise RequestValidationError([e | {"loc": ("body", *e["loc"])} for e in errors]) from error


class JsonText(Response):
    media_type = "application/json"


def json_response(answer: BaseModel) -> Response:
    """For a large answer, call it in a thread. FastAPI would encode it on the event loop."""
    return JsonText(answer.model_dump_json())
