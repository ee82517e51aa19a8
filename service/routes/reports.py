"""The routes that give an answer as a report: one HTML file, to print or to pass on."""

from typing import Annotated, Any, TypeVar

from fastapi import Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

import scriplab
from service.backend import backend_of
from service.report.balances import balances_report
from service.report.game import game_report
from service.report.layout import CONTENT_POLICY
from service.report.ledger import ledger_report
from service.report.network import network_report
from service.report.options import FileReportOptions, NetworkReportOptions, ReportOptions
from service.routes.analysis import analysis_router, while_wanted
from service.routes.examples import GAME, NETWORK, example
from service.routes.files import BALANCES_BODY, LEDGER_BODY, answer_a_file

_Model = TypeVar("_Model", bound=BaseModel)

router = analysis_router("reports")

_AS_HTML: dict[str, Any] = {"response_class": HTMLResponse, "response_description": "The report."}
_HEADERS = {"Content-Security-Policy": CONTENT_POLICY, "X-Content-Type-Options": "nosniff"}


class NetworkReportRequest(scriplab.NetworkAdviceRequest):
    """The body of `/v1/networks/advice`, and how to write its report."""

    report: NetworkReportOptions = Field(
        default_factory=NetworkReportOptions, description="Its title, day and units."
    )


class MoneySupplyReportRequest(scriplab.MoneySupplyRequest):
    """The body of `/v1/money-supply`, and how to head its report."""

    report: ReportOptions = Field(default_factory=ReportOptions, description="Its title and day.")


class _LedgerQuery(FileReportOptions, scriplab.LedgerOptions):
    pass


class _BalancesQuery(FileReportOptions, scriplab.CalibrationOptions):
    pass


@router.post("/networks/advice/report", **_AS_HTML)
async def write_network_report(
    request: Request,
    body: Annotated[
        NetworkReportRequest,
        example("In GB and weeks", network=NETWORK, report={"unit": "GB", "period": "week"}),
    ],
) -> Response:
    """The advice on a network as a report, in your own unit and period."""
    backend = backend_of(request)

    def write() -> Response:
        advice = backend.recent_advice.recall_or_search(body, limits=backend.settings)
        return _html(network_report(body, advice, body.report))

    return await while_wanted(request, write)


@router.post("/money-supply/report", **_AS_HTML)
async def write_money_supply_report(
    request: Request, body: Annotated[MoneySupplyReportRequest, example("Two types", game=GAME)]
) -> Response:
    """The advice on a game's money supply as a report."""
    limits = backend_of(request).settings

    def write() -> Response:
        advice = scriplab.money_supply(body, limits=limits)
        return _html(game_report(body, advice, body.report, limits))

    return await while_wanted(request, write)


@router.post("/ledger/report", openapi_extra=LEDGER_BODY, **_AS_HTML)
async def write_ledger_report(
    request: Request, options: Annotated[_LedgerQuery, Query()]
) -> Response:
    """A ledger's findings and advice as a report. It names members. Nothing is kept."""
    read_as = _part_of(options, scriplab.LedgerOptions)
    return await answer_a_file(
        request,
        scriplab.ledger_report,
        options,
        lambda found: _html(ledger_report(read_as, found, options)),
    )


@router.post("/calibration/report", openapi_extra=BALANCES_BODY, **_AS_HTML)
async def write_calibration_report(
    request: Request, options: Annotated[_BalancesQuery, Query()]
) -> Response:
    """The advice from a file of balances as a report. The file is not kept."""
    read_as = _part_of(options, scriplab.CalibrationOptions)
    return await answer_a_file(
        request,
        scriplab.calibrate,
        options,
        lambda found: _html(balances_report(read_as, found, options)),
    )


def _part_of(options: BaseModel, model: type[_Model]) -> _Model:
    return model.model_construct(**{name: getattr(options, name) for name in model.model_fields})


def _html(report: str) -> Response:
    return HTMLResponse(report, headers=_HEADERS)
