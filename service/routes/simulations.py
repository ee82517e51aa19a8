"""The routes for simulations, which run as jobs."""

import json
import logging
import math
import re
import time
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing, suppress
from typing import Annotated, Any

import anyio
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import Field, field_validator
from starlette.background import BackgroundTask

from scriplab import (
    Comparison,
    InvalidInputError,
    NetworkSimulationRequest,
    NetworkSimulationResult,
    SimulationRequest,
    SimulationResult,
    compare,
)
from scriplab.comparison import result_from
from scriplab.jobs import JobPage, JobStatus, JobSummary
from scriplab.labels import NAME
from scriplab.network.simulation.run import NETWORK_SIMULATOR
from scriplab.schema import Input, refuse
from scriplab.simulation.run import GAME_SIMULATOR
from scriplab.simulator import Simulator
from service.backend import backend_of
from service.http.json_route import JsonRoute, JsonText, json_response
from service.http.problems import documented
from service.routes.examples import GAME, NETWORK, example
from service.routes.job_models import Job, NetworkJob
from workers.errors import JobError
from workers.store import Idempotency, JobFilter, JobStore

_FIRST_POLL_SECONDS = 0.02
_SLOWEST_POLL_SECONDS = 0.25
_KEEP_ALIVE_SECONDS = 15
_LABEL = re.compile(f"({NAME})(?:[=:](.*))?", re.DOTALL)

_log = logging.getLogger(__name__)

_JOBS = "/v1/simulations"
router = APIRouter(
    tags=["simulations"], route_class=JsonRoute, responses=documented(401, 403, 422, 503)
)


async def _own_jobs(request: Request) -> JobStore:
    return JobStore(backend_of(request).database, request.state.owner)


Jobs = Annotated[JobStore, Depends(_own_jobs)]
JobId = Annotated[str, Path(alias="id", description="The `id` that the submission returned.")]


class _Waiting(Input):
    wait: float = Field(
        0, ge=0, description="Hold the answer until the job ends, or for this many seconds."
    )


class _Paging(Input):
    limit: int = Field(50, ge=1, le=1000, description="The most jobs on a page.")
    cursor: str | None = Field(
        None, pattern=r"^[0-9]{1,15}$", description="The `next_cursor` of the page before."
    )
    label: list[str] = Field(
        [],
        max_length=32,
        description="Only jobs with this label, as `name=value`, or `name` for any value. Repeat "
        "it to ask for several at once.",
    )
    status: list[JobStatus] = Field(
        [], description="Only jobs with this status, or any of several."
    )

    @field_validator("label")
    @classmethod
    def _check_labels(cls, labels: list[str]) -> list[str]:
        if not all(map(_LABEL.fullmatch, labels)):
            refuse("Write a label's name, as in study, or its name and value, as in study=decay.")
        return labels

    @property
    def filter(self) -> JobFilter:
        matches = filter(None, map(_LABEL.fullmatch, self.label))
        return JobFilter([(match[1], match[2]) for match in matches], self.status)


class _Baseline(Input):
    baseline: str = Field(max_length=100, description="The id of the job to compare it with.")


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
    jobs, key = await _own_jobs(request), request.headers.get("Idempotency-Key")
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
    request: Request, jobs: Jobs, paging: Annotated[_Paging, Query()]
) -> JobPage:
    """Your jobs, newest first."""
    return await backend_of(request).ask_redis(
        jobs.page, paging.limit, paging.cursor, paging.filter
    )


@router.get(_JOBS + "/{id}", response_model=Job | NetworkJob, responses=documented(404))
async def get_simulation(
    request: Request, jobs: Jobs, job_id: JobId, waiting: Annotated[_Waiting, Query()]
) -> Response:
    """The job, with its progress and, once it has succeeded, its result."""
    backend = backend_of(request)
    backend.settings.require(
        "max_wait_seconds", waiting.wait, "wait", ("query", "wait"), "Lower it, and ask again."
    )
    if waiting.wait:
        async with aclosing(_watch(request, jobs, job_id, waiting.wait)) as summaries:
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
        _events(request, jobs, job_id),
        media_type="text/event-stream",
        headers={"Cache-Control": "no-cache", "X-Accel-Buffering": "no"},
    )


@router.get(_JOBS + "/{id}/comparison", response_model=Comparison, responses=documented(404))
async def compare_simulations(
    request: Request, jobs: Jobs, job_id: JobId, other: Annotated[_Baseline, Query()]
) -> Response:
    """This job's figures less the baseline's. Give both one seed, and their runs are paired."""
    backend = backend_of(request)
    both = [await backend.ask_redis(jobs.get, each) for each in (job_id, other.baseline)]
    try:
        return await backend.compute(lambda: json_response(compare(*map(_result_of, both))))
    except InvalidInputError as error:
        error.field = ("query", "baseline")
        raise


def _result_of(stored: bytes) -> SimulationResult | NetworkSimulationResult:
    job = json.loads(stored)
    if job["result"] is None:
        raise InvalidInputError(f"Job {job['id']} is {job['status']}. Both must have succeeded.")
    return result_from(job["result"])


@router.post(_JOBS + "/{id}/cancel", response_model=Job | NetworkJob, responses=documented(404))
async def cancel_simulation(request: Request, jobs: Jobs, job_id: JobId) -> Response:
    """Stop the job and keep its record. A job that has already ended is returned unchanged."""
    return JsonText(await backend_of(request).ask_redis(jobs.cancel, job_id))


@router.delete(_JOBS + "/{id}", status_code=204, responses=documented(404))
async def delete_simulation(request: Request, jobs: Jobs, job_id: JobId) -> None:
    """Stop the job, and remove it with its result and its Idempotency-Key."""
    await backend_of(request).ask_redis(jobs.delete, job_id)


async def _watch(
    request: Request, jobs: JobStore, job_id: str, seconds: float
) -> AsyncGenerator[JobSummary, None]:
    """Poll until the job ends, the time is up or the service stops."""
    backend, deadline, pause = backend_of(request), time.monotonic() + seconds, _FIRST_POLL_SECONDS
    while True:
        summary = await backend.ask_redis(jobs.summary, job_id)
        yield summary
        left = deadline - time.monotonic()
        if summary.has_ended or left <= 0 or backend.is_stopping:
            return
        await anyio.sleep(min(pause, left))
        pause = min(pause * 1.2, _SLOWEST_POLL_SECONDS)


async def _events(request: Request, jobs: JobStore, job_id: str) -> AsyncIterator[str]:
    sent, sent_at = None, 0.0
    # The status line has gone out, so the client learns of an error when it reconnects.
    with suppress(JobError):
        async with aclosing(_watch(request, jobs, job_id, math.inf)) as summaries:
            async for summary in summaries:
                if summary != sent or time.monotonic() - sent_at > _KEEP_ALIVE_SECONDS:
                    sent, sent_at = summary, time.monotonic()
                    name = "end" if summary.has_ended else "progress"
                    yield f"event: {name}\ndata: {summary.model_dump_json()}\n\n"
