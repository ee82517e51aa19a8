"""The routes for orchestrators and monitoring. They need no key."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from pydantic import Field

from scriplab.core.result import Result
from service.backend import backend_of
from service.http.problems import RefusedError, documented
from service.notices import Say
from workers.census import take_census
from workers.errors import StoreUnavailableError

router = APIRouter(tags=["operations"], responses=documented(403))


class Health(Result):
    """A sign of life."""

    status: Literal["ok"] = Field(description="Always `ok`.")


class Readiness(Health):
    """A sign that simulations can run."""

    workers: int = Field(description="Workers seen in the last few seconds. Each has a pool.")


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def check_health() -> Health:
    """Whether this process lives. If it does, the analysis routes work."""
    return Health(status="ok")


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", responses=documented(503))
async def check_readiness(request: Request) -> Readiness:
    """Whether the kernels are compiled, Redis has room for jobs, and a worker can be reached."""
    backend = backend_of(request)
    if not backend.solvers_loaded.is_set():
        raise RefusedError(503, Say.still_compiling())
    census = await backend.ask_redis(take_census, backend.database)
    if not census.workers:
        raise RefusedError(503, Say.no_worker(command="`scriplab worker`"))
    if census.is_full:
        raise RefusedError(503, Say.no_room_for_jobs())
    return Readiness(status="ok", workers=census.workers)


@router.head("/metrics", include_in_schema=False)
@router.get("/metrics", response_class=PlainTextResponse)
async def get_metrics(request: Request) -> Response:
    """Requests, latency, queue depth, rounds and retries, in Prometheus's text format."""
    backend = backend_of(request)
    try:
        census = await backend.ask_redis(take_census, backend.database)
    except StoreUnavailableError:
        census = None
    return Response(
        request.app.state.metrics.render(census), media_type="text/plain; version=0.0.4"
    )
