"""The routes that take an operator's export: balances, or a ledger of transfers."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Query, Request, Response
from pydantic import BaseModel

import scriplab
from service.backend import backend_of
from service.http.json_route import json_response
from service.http.upload import Upload
from service.members_csv import members_as_csv
from service.routes.analysis import analysis_router
from service.routes.design import prefers_csv

router = analysis_router("calibration")

_COUNTS = (2468, 2072, 1740, 1461, 1227, 1031)
_BALANCES = "balance,accounts\n" + "".join(f"{i},{count}\n" for i, count in enumerate(_COUNTS))
_LEDGER = "Date,From,To,Hours\n2024-05-03,7,12,2\n2024-05-04,12,31,1:30\n2024-05-11,31,7,3\n"
_FILE = {"type": "string", "format": "binary", "description": "A CSV, .xlsx or .ods file."}


def file_body(description: str, summary: str, example: str) -> dict[str, Any]:
    form = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
    examples = {"example": {"summary": summary, "value": example}}
    content = {
        "text/csv": {"schema": {"type": "string"}, "examples": examples},
        "multipart/form-data": {"schema": form},
    }
    return {"requestBody": {"required": True, "description": description, "content": content}}


BALANCES_BODY = file_body(
    "One row per account, or a histogram with the columns `balance` and `accounts`.",
    "A histogram",
    _BALANCES,
)
LEDGER_BODY = file_body(
    "One row per transfer, with its date, payer, payee and amount.", "A co-op's hours", _LEDGER
)


@router.post("/calibration", response_model=scriplab.Calibration, openapi_extra=BALANCES_BODY)
async def calibrate_game(
    request: Request, options: Annotated[scriplab.CalibrationOptions, Query()]
) -> Response:
    """Fit a game to a file of balances, and say how far to trust it. The file is not kept."""
    return await answer_a_file(request, scriplab.calibrate, options)


@router.post("/ledger", response_model=scriplab.LedgerReport, openapi_extra=LEDGER_BODY)
async def report_on_ledger(
    request: Request, options: Annotated[scriplab.LedgerOptions, Query()]
) -> Response:
    """Say what an economy's transfers show, and whether to issue more. Nothing is kept."""
    return await answer_a_file(request, scriplab.ledger_report, options)


@router.post(
    "/ledger/members",
    response_model=scriplab.LedgerMembers,
    responses={200: {"content": {"text/csv": {"schema": {"type": "string"}}}}},
    openapi_extra=file_body("A ledger, as for `/v1/ledger`.", "A co-op's hours", _LEDGER),
)
async def list_ledger_members(
    request: Request, options: Annotated[scriplab.LedgerOptions, Query()]
) -> Response:
    """What every member of a ledger holds and has done. `Accept: text/csv` gives CSV."""
    respond = _csv_response if prefers_csv(request.headers.get("accept", "")) else json_response
    return await answer_a_file(request, scriplab.ledger_members, options, respond)


def _csv_response(members: scriplab.LedgerMembers) -> Response:
    return Response(members_as_csv(members), media_type="text/csv")


async def answer_a_file(
    request: Request,
    read: Callable[..., BaseModel],
    options: BaseModel,
    respond: Callable[[Any], Response] = json_response,
    upload: Upload | None = None,
) -> Response:
    backend, file = backend_of(request), upload or Upload(request, type(options).model_fields)
    try:
        return await backend.receive(lambda: respond(read(file, options, limits=backend.settings)))
    except scriplab.InvalidInputError as error:
        error.field = ("query", *error.field) if error.field else ()
        raise
