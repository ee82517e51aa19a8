"""The routes that answer at once, and need no Redis."""

import asyncio
from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel

import scriplab
from scriplab.core.abandon import AbandonedError, Interest, check_that_it_is_wanted
from service.backend import backend_of
from service.bodies import GameRequest, ThresholdsRequest
from service.http.json_route import JsonRoute, json_response
from service.http.problems import documented
from service.routes.examples import GAME, example

_QUICK_TYPES, _QUICK_WEALTH = 8, 100
_CLIENT_HAS_GONE = 499  # Only the log and the metrics see it.


def analysis_router(tag: str, route_class: type[JsonRoute] = JsonRoute) -> APIRouter:
    problems = documented(400, 401, 403, 413, 422)
    return APIRouter(prefix="/v1", tags=[tag], route_class=route_class, responses=problems)


router = analysis_router("analysis")


async def answer(request: Request, solve: Callable[..., BaseModel], *arguments: object) -> Response:
    """Call one library function in a thread, under the service's limits."""
    limits = backend_of(request).settings
    return await while_wanted(request, lambda: json_response(solve(*arguments, limits=limits)))


async def while_wanted(request: Request, work: Callable[[], Response]) -> Response:
    """In a thread. Work on a network ends soon after its client has gone."""
    interest = Interest()

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        interest.abandon()

    def shown() -> Response:
        with interest.shown():
            check_that_it_is_wanted()
            return work()

    watcher = asyncio.create_task(watch())
    try:
        return await backend_of(request).compute(shown)
    except AbandonedError:
        return Response(status_code=_CLIENT_HAS_GONE)
    finally:
        watcher.cancel()


def _is_quick(game: scriplab.Game) -> bool:
    """Whether solving it costs less than handing it to a thread would.

    That takes few types, and little money in any of them, which keeps d* and the path short.
    """
    return len(game.types) <= _QUICK_TYPES and all(
        game.m * kind.coalition_size <= _QUICK_WEALTH * (kind.fraction or 1) for kind in game.types
    )


@router.post("/equilibrium", response_model=scriplab.Equilibrium)
async def solve_equilibrium(
    request: Request, body: Annotated[GameRequest, example("Two types", game=GAME)]
) -> Response:
    """The thresholds that rational agents settle on, and the economy that results.

    Of several equilibria this is the greatest. A crash is an answer too, with status 200.
    """
    backend = backend_of(request)
    if _is_quick(body.game) and backend.solvers_loaded.is_set():
        return json_response(scriplab.equilibrium(body.game, limits=backend.settings))
    return await answer(request, scriplab.equilibrium, body.game)


@router.post("/equilibria", response_model=scriplab.Equilibria)
async def list_equilibria(
    request: Request, body: Annotated[GameRequest, example("Two equilibria", game=GAME)]
) -> Response:
    """Every equilibrium in which anyone works, greatest first, with its welfare and stability."""
    return await answer(request, scriplab.equilibria, body.game)


@router.post("/steady-state", response_model=scriplab.State)
async def solve_steady_state(
    request: Request,
    body: Annotated[ThresholdsRequest, example("One threshold", game=GAME, thresholds=[10, 10])],
) -> Response:
    """Where the money ends up if agents keep to these thresholds, rational or not."""
    return await answer(request, scriplab.steady_state, body.game, body.thresholds)


@router.post("/best-reply", response_model=scriplab.BestReply)
async def find_best_reply(
    request: Request,
    body: Annotated[ThresholdsRequest, example("An equilibrium", game=GAME, thresholds=[20, 13])],
) -> Response:
    """The threshold that one agent of each type should use while all others keep to these."""
    return await answer(request, scriplab.best_reply, body.game, body.thresholds)
