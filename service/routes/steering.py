"""The route that takes an operator's counts, as JSON or as a file, and gives their next move."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Query, Request, Response
from pydantic import BaseModel

import scriplab
from service.backend import backend_of
from service.bodies import with_options
from service.http.json_route import json_response, validated
from service.http.upload import Upload
from service.json_text import begins_as_json
from service.routes.analysis import analysis_router
from service.routes.files import answer_a_file, file_body

router = analysis_router("steering")

_HEADINGS = ("mean_balance", "requests", "could_not_pay", "found_nobody", "users", "volunteers")
_WEEKS = [
    (6.0, 2410, 702, 12, 600, 571),
    (6.1, 2532, 748, 9, 604, 569),
    (6.0, 2467, 731, 15, 598, 566),
    (6.0, 2490, 744, 11, 601, 570),
]
COUNTS_BODY = file_body(
    "One row for each period, under your own headings. Or the same as JSON.",
    "Four weeks",
    "".join(",".join(map(str, row)) + "\n" for row in [_HEADINGS, *_WEEKS]),
)
_EXAMPLE = {"periods": [dict(zip(_HEADINGS, week, strict=True)) for week in _WEEKS]}
_CONTENT = COUNTS_BODY["requestBody"]["content"]
COUNTS_BODY["requestBody"]["content"] = {
    "application/json": {
        "schema": {"$ref": "#/components/schemas/SteeringRequest"},
        "examples": {"example": {"summary": "Four weeks", "value": _EXAMPLE}},
    },
    **_CONTENT,
}


@router.post("/steering", response_model=scriplab.Steering, openapi_extra=COUNTS_BODY)
async def steer_economy(
    request: Request, options: Annotated[scriplab.SteeringOptions, Query()]
) -> Response:
    """Say whether to raise, lower or hold the money, from counts by period. Nothing is kept."""
    return await answer_counts(request, options, lambda _, found: json_response(found))


async def answer_counts(
    request: Request,
    options: scriplab.SteeringOptions,
    respond: Callable[[Any, BaseModel], Response],
    model: type[scriplab.SteeringRequest] = scriplab.SteeringRequest,
) -> Response:
    """`respond` gets the JSON body, or a file's options, and the answer."""
    backend, file = backend_of(request), Upload(request, type(options).model_fields)
    if not begins_as_json(await file.peek()):
        read = scriplab.steer_from_file
        return await answer_a_file(request, read, options, lambda f: respond(options, f), file)
    text, limits = await file.whole("max_body_bytes"), backend.settings

    def work() -> Response:
        body = with_options(validated(model, text, limits.max_json_depth), options)
        return respond(body, scriplab.steer(body, limits=limits))

    return await backend.compute(work)
