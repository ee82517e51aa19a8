"""The routes that give an answer for a person: to draw, or as a report to print and pass on."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field, create_model

import scriplab
from scriplab.runs.notices import Say
from service.backend import backend_of
from service.http.json_route import json_response
from service.http.problems import documented
from service.kinds import KINDS
from service.presentation.options import (
    FileReportOptions,
    NetworkReportOptions,
    ReportOptions,
    UnitOptions,
)
from service.presentation.parts import Presentation
from service.presentation.reader import Reader
from service.report.document import CONTENT_POLICY, report_of
from service.routes.analysis import analysis_router, while_wanted
from service.routes.examples import GAME, NETWORK, example
from service.routes.files import BALANCES_BODY, LEDGER_BODY, answer_a_file
from service.routes.simulations import JobId, finished
from service.routes.steering import COUNTS_BODY, answer_counts

_Draw = Callable[[Presentation, ReportOptions], Response]
_Endpoint = Callable[..., Any]
_HEADERS = {"Content-Security-Policy": CONTENT_POLICY, "X-Content-Type-Options": "nosniff"}
_ABOUT_JOBS = documented(404, 503)

router = analysis_router("reports")


class NetworkReportRequest(scriplab.NetworkAdviceRequest):
    """The body of `/v1/networks/advice`, and how to write its report."""

    report: NetworkReportOptions = Field(
        default_factory=NetworkReportOptions, description="Its title, day and units."
    )
    simulation: str | None = Field(
        None,
        max_length=100,
        description="The id of a job that has simulated the policy to ship, with no changes. If a "
        "run crashed, the decision is not to ship it yet.",
    )


class _JobQuery(UnitOptions):
    baseline: str | None = Field(
        None,
        max_length=100,
        description="The id of the same network's job without the changes or steering.",
    )


class _CountsQuery(FileReportOptions, scriplab.SteeringOptions):
    pass


class _CountsWithReport(scriplab.SteeringRequest):
    report: FileReportOptions | None = None


def _as_html(shown: Presentation, options: ReportOptions) -> Response:
    return HTMLResponse(report_of(shown, options), headers=_HEADERS)


def _serve(
    name: str, path: str, what: str, endpoint: Callable[[_Draw], _Endpoint], **more: Any
) -> None:
    more.setdefault("methods", ["POST"])
    router.add_api_route(
        f"/{path}/report",
        endpoint(_as_html),
        name=f"write_{name}_report",
        description=f"{what}, as one HTML file.",
        response_class=HTMLResponse,
        response_description="The report.",
        **more,
    )
    router.add_api_route(
        f"/{path}/presentation",
        endpoint(lambda shown, _: json_response(shown)),
        name=f"present_{name}",
        description=f"{what}, as sentences, tables and charts to draw.",
        response_model=Presentation,
        **more,
    )


def _of_a_body(
    route: str, model: type[BaseModel] | str, **fields: Any
) -> Callable[[_Draw], _Endpoint]:
    """`model` may be just a name, for the route's own body with a `report`."""
    kind = KINDS[route]
    if isinstance(model, str):
        report = Field(default_factory=kind.options, description="How to head and write it.")
        about = f"The body of `/v1/{route}`, and how to write its report."
        model = create_model(
            model, __base__=kind.request, __doc__=about, report=(kind.options, report)
        )

    def endpoint(draw: _Draw) -> _Endpoint:
        async def present(request: Request, body: Any) -> Response:
            backend, job_id = backend_of(request), getattr(body, "simulation", None)
            beside = await finished(request, job_id, ("simulation",)) if job_id else None
            find = (
                backend.recent_advice.recall_or_search
                if route == "networks/advice"
                else kind.answer
            )

            def work() -> Response:
                found = find(body, limits=backend.settings)
                shown = kind.present(
                    body, found, Reader(body.report, backend.settings, beside=beside)
                )
                return draw(shown.model_copy(update={"answer": found}), body.report)

            return await while_wanted(request, work)

        present.__annotations__["body"] = Annotated[model, example("An example", **fields)]
        return present

    return endpoint


def _of_a_file(route: str) -> Callable[[_Draw], _Endpoint]:
    kind = KINDS[route]
    query = create_model(f"{route}_query", __base__=(kind.options, kind.request))

    def endpoint(draw: _Draw) -> _Endpoint:
        async def present(request: Request, options: Any) -> Response:
            given = {name: getattr(options, name) for name in kind.request.model_fields}

            def respond(found: BaseModel) -> Response:
                reader = Reader(options, on_paper=draw is _as_html)
                shown = kind.present(kind.request.model_construct(**given), found, reader)
                return draw(shown.model_copy(update={"answer": found}), options)

            return await answer_a_file(request, kind.call, options, respond)

        present.__annotations__["options"] = Annotated[query, Query()]
        return present

    return endpoint


def _of_counts(draw: _Draw) -> _Endpoint:
    async def present(request: Request, options: Annotated[_CountsQuery, Query()]) -> Response:
        def respond(asked: Any, found: BaseModel) -> Response:
            report = getattr(asked, "report", None) or options
            shown = KINDS["steering"].present(asked, found, Reader(report))
            return draw(shown.model_copy(update={"answer": found}), report)

        return await answer_counts(request, options, respond, _CountsWithReport)

    return present


def _of_a_job(draw: _Draw) -> _Endpoint:
    async def present(
        request: Request, job_id: JobId, options: Annotated[_JobQuery, Query()]
    ) -> Response:
        job, field = await finished(request, job_id), ("query", "baseline")
        beside = await finished(request, options.baseline, field) if options.baseline else None
        if beside and type(beside.request) is not type(job.request):
            raise scriplab.InvalidInputError(Say.unlike_results(), field)
        kind = next(each for each in KINDS.values() if each.request is type(job.request))
        reader = Reader(options, beside=beside)
        return await backend_of(request).compute(lambda: draw(kind.present(*job, reader), options))

    return present


_IN_GB = {"network": NETWORK, "report": {"unit": "GB", "period": "week"}}
_serve(
    "network",
    "networks/advice",
    "The advice on a network",
    _of_a_body("networks/advice", NetworkReportRequest, **_IN_GB),
    responses=_ABOUT_JOBS,
)
_serve(
    "network_equilibrium",
    "networks/equilibrium",
    "A network at rest",
    _of_a_body("networks/equilibrium", "NetworkEquilibriumReportRequest", **_IN_GB),
)
_serve(
    "network_check",
    "networks/check",
    "Whether a network's policy is safe",
    _of_a_body("networks/check", "NetworkCheckReportRequest", **_IN_GB),
)
_serve(
    "money_supply",
    "money-supply",
    "The advice on a game's money supply",
    _of_a_body("money-supply", "MoneySupplyReportRequest", game=GAME),
)
_serve(
    "equilibria",
    "equilibria",
    "A game's equilibria",
    _of_a_body("equilibria", "EquilibriaReportRequest", game=GAME),
)
_serve(
    "ledger",
    "ledger",
    "A ledger's findings and advice, which name members",
    _of_a_file("ledger"),
    openapi_extra=LEDGER_BODY,
)
_serve(
    "calibration",
    "calibration",
    "The advice from a file of balances",
    _of_a_file("calibration"),
    openapi_extra=BALANCES_BODY,
)
_serve("steering", "steering", "The next move", _of_counts, openapi_extra=COUNTS_BODY)
_serve(
    "simulation",
    "simulations/{id}",
    "A job's result",
    _of_a_job,
    methods=["GET"],
    responses=_ABOUT_JOBS,
)
