"""The routes for simulations, which run as jobs."""

import json
import logging
from contextlib import aclosing
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.responses import StreamingResponse
from starlette.background import BackgroundTask

from scriplab import (
    Comparison,
    InvalidInputError,
    NetworkSimulationRequest,
    SimulationRequest,
    compare,
)
from scriplab.core.errors import FieldPath
from scriplab.core.schema import Input
from scriplab.game.simulation.run import GAME_SIMULATOR
from scriplab.network.simulation.run import NETWORK_SIMULATOR
from scriplab.runs.jobs import JobPage
from scriplab.runs.simulator import Simulator
from scriplab.simulators import SIMULATORS, result_from
from service.backend import backend_of
from service.http.json_route import JsonRoute, JsonText, json_response
from service.http.problems import documented
from service.notices import Say
from service.presentation.reader import Simulated
from service.routes.examples import GAME, NETWORK, example
from service.routes.job_models import Job, NetworkJob
from service.routes.job_queries import Baseline, Paging, Waiting
from service.routes.job_watching import events, watch
from workers.store import Idempotency, JobStore

_log = logging.getLogger(__name__)

_JOBS = "/v1/simulations"
router = APIRouter(
    tags=["simulations"], route_class=JsonRoute, responses=documented(401, 403, 422, 503)
)


async def own_jobs(request: Request) -> JobStore:
    return JobStore(backend_of(request).database, request.state.owner)


Jobs = Annotated[JobStore, Depends(own_jobs)]
JobId = Annotated[str, Path(alias="id", description="The `id` that the submission returned.")]


_ACCEPTED: dict[str, Any] = {
    "description": "The job is stored, and will be run whatever fails from now on.",
    "headers": {"Location": {"description": "The job's address.", "schema": {"type": "string"}}},
    "links": {
        name: {"operationId": name, "parameters": {"id": "$response.body#/id"}}
        for name in ("get_simulation", "cancel_simulation", "delete_simulation")
    },
}


_IDEMPOTENCY_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "Any text. Sent again with the same request, it returns the first job.",
    "schema": {"type": "string"},
}


_SUBMISSION: dict[str, Any] = {
    "status_code": 202,
    "responses": {202: _ACCEPTED, **documented(400, 413, 429)},
    "openapi_extra": {"parameters": [_IDEMPOTENCY_KEY]},
}
_A_FIRST_YEAR = example("A first year", network=NETWORK | {"users": 2000}, periods=52, seed=1)


@router.post(_JOBS, response_model=Job, **_SUBMISSION)
async def submit_simulation(
    request: Request,
    body: Annotated[SimulationRequest, example("A short run", game=GAME, rounds=10**6, seed=1)],
) -> Response:
    """Queue a Monte Carlo run of the finite game. Fetch its result from `Location`."""
    return await _submit(request, GAME_SIMULATOR, body)


@router.post("/v1/networks/simulations", response_model=NetworkJob, **_SUBMISSION)
async def submit_network_simulation(
    request: Request, body: Annotated[NetworkSimulationRequest, _A_FIRST_YEAR]
) -> Response:
    """Queue a Monte Carlo run of the finite network. Fetch its result from `Location`."""
    return await _submit(request, NETWORK_SIMULATOR, body)


async def _submit(request: Request, simulator: Simulator[Any], body: Input) -> Response:
    backend = backend_of(request)
    plan = await backend.compute(simulator.plan, body, backend.settings)
    jobs, key = await own_jobs(request), request.headers.get("Idempotency-Key")
    idempotency = Idempotency(key, body) if key else None

    def store() -> tuple[str, bytes]:
        job_id = jobs.submit(simulator.kind, plan, idempotency)
        return job_id, jobs.get(job_id)

    job_id, job = await backend.ask_redis(store)
    _log.info("job=%s accepted", job_id)
    location = f"{backend.settings.root_path}{_JOBS}/{job_id}"
    response = JsonText(job, 202, {"Location": location})
    response.background = BackgroundTask(backend.wake_a_worker)
    return response


@router.get(_JOBS)
async def list_simulations(
    request: Request, jobs: Jobs, paging: Annotated[Paging, Query()]
) -> JobPage:
    """Your jobs, newest first."""
    return await backend_of(request).ask_redis(
        jobs.page, paging.limit, paging.cursor, paging.filter
    )


@router.get(_JOBS + "/{id}", response_model=Job | NetworkJob, responses=documented(404))
async def get_simulation(
    request: Request, jobs: Jobs, job_id: JobId, waiting: Annotated[Waiting, Query()]
) -> Response:
    """The job, with its progress and, once it has succeeded, its result."""
    backend = backend_of(request)
    backend.settings.enforce(Say.wait_too_long, waiting.wait, ("query", "wait"))
    if waiting.wait:
        async with aclosing(watch(request, jobs, job_id, waiting.wait)) as summaries:
            async for _ in summaries:
                if await request.is_disconnected():
                    break
    return JsonText(await backend.ask_redis(jobs.get, job_id))


@router.get(
    _JOBS + "/{id}/events",
    response_class=Response,
    responses={
        200: {
            "description": "`progress` events, then one `end`. The data of each is a `JobSummary`.",
            "content": {"text/event-stream": {"schema": {"type": "string"}}},
        },
        **documented(404),
    },
)
async def stream_simulation_events(request: Request, jobs: Jobs, job_id: JobId) -> Response:
    """The job's progress as server-sent events. If the stream stops before `end`, reconnect."""
    await backend_of(request).ask_redis(jobs.summary, job_id)
    return StreamingResponse(
        events(request, jobs, job_id),
        media_type="text/event-stream",
        headers={"Cache-Control": "no-cache", "X-Accel-Buffering": "no"},
    )


@router.get(_JOBS + "/{id}/comparison", response_model=Comparison, responses=documented(404))
async def compare_simulations(
    request: Request, job_id: JobId, other: Annotated[Baseline, Query()]
) -> Response:
    """This job's figures less the baseline's. Give both one seed, and their runs are paired."""
    try:
        both = [(await finished(request, each)).result for each in (job_id, other.baseline)]
        return await backend_of(request).compute(lambda: json_response(compare(*both)))
    except InvalidInputError as error:
        error.field = ("query", "baseline")
        raise


async def finished(request: Request, job_id: str, field: FieldPath = ()) -> Simulated:
    """The caller's job. One that has no result is blamed on `field`."""

    def opened(stored: bytes) -> Simulated:
        job = json.loads(stored)
        if job["result"] is None:
            raise InvalidInputError(Say.job_has_no_result(id=job_id, status=job["status"]), field)
        asked = SIMULATORS[job["kind"]].request_type.model_validate(job["request"])
        return Simulated(asked, result_from(job["result"]))

    backend = backend_of(request)
    stored = await backend.ask_redis((await own_jobs(request)).get, job_id)
    return await backend.compute(opened, stored)


@router.post(_JOBS + "/{id}/cancel", response_model=Job | NetworkJob, responses=documented(404))
async def cancel_simulation(request: Request, jobs: Jobs, job_id: JobId) -> Response:
    """Stop the job and keep its record. A job that has already ended is returned unchanged."""
    return JsonText(await backend_of(request).ask_redis(jobs.cancel, job_id))


@router.delete(_JOBS + "/{id}", status_code=204, responses=documented(404))
async def delete_simulation(request: Request, jobs: Jobs, job_id: JobId) -> None:
    """Stop the job, and remove it with its result and its Idempotency-Key."""
    await backend_of(request).ask_redis(jobs.delete, job_id)
