"""The route that turns an export of balances into a game."""

from typing import Annotated

from fastapi import Query, Request, Response

import scriplab
from service.backend import backend_of
from service.http.json_route import json_response
from service.http.upload import Upload
from service.routes.analysis import analysis_router

router = analysis_router("calibration")

_COUNTS = (2468, 2072, 1740, 1461, 1227, 1031)
_EXAMPLE = "balance,accounts\n" + "".join(f"{i},{count}\n" for i, count in enumerate(_COUNTS))
_FILE = {"type": "string", "format": "binary", "description": "The CSV file."}
_BODY = {
    "required": True,
    "description": "One row per account, or a histogram with the columns `balance` and `accounts`.",
    "content": {
        "text/csv": {
            "schema": {"type": "string"},
            "examples": {"example": {"summary": "A histogram", "value": _EXAMPLE}},
        },
        "multipart/form-data": {
            "schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
        },
    },
}


@router.post(
    "/calibration", response_model=scriplab.Calibration, openapi_extra={"requestBody": _BODY}
)
async def calibrate_game(
    request: Request, options: Annotated[scriplab.CalibrationOptions, Query()]
) -> Response:
    """Fit a game to a CSV file of balances, and say how far to trust it. The file is not kept."""
    backend, names = backend_of(request), scriplab.CalibrationOptions.model_fields
    file = Upload(request, names)
    try:
        return await backend.receive(
            lambda: json_response(scriplab.calibrate(file, options, limits=backend.settings))
        )
    except scriplab.InvalidInputError as error:
        error.field = ("query", *error.field) if error.field else ()
        raise
