"""The routes for networks. They answer within seconds, and need no Redis."""

from typing import Annotated

from fastapi import Request, Response

import scriplab
from service.backend import backend_of
from service.bodies import NetworkRequest
from service.routes.analysis import analysis_router, answer
from service.routes.design import AS_CSV, answer_a_sweep
from service.routes.examples import NETWORK, example

router = analysis_router("networks")


@router.post("/networks/equilibrium", response_model=scriplab.NetworkEquilibrium)
async def solve_network(
    request: Request, body: Annotated[NetworkRequest, example("File sharing", network=NETWORK)]
) -> Response:
    """The thresholds that users settle on, and how well they are then served.

    A crash, or a grant that buys nothing, is an answer too, with status 200.
    """
    return await answer(request, scriplab.network_equilibrium, body.network)


@router.post("/networks/advice", response_model=scriplab.NetworkAdvice)
async def advise_on_network(
    request: Request,
    body: Annotated[scriplab.NetworkAdviceRequest, example("Default ranges", network=NETWORK)],
) -> Response:
    """The policy to ship, which works wherever your guesses lie in their ranges."""
    return await answer(request, backend_of(request).recent_advice.search, body)


@router.post("/networks/check", response_model=scriplab.NetworkCheck)
async def check_network(
    request: Request,
    body: Annotated[scriplab.NetworkCheckRequest, example("Default ranges", network=NETWORK)],
) -> Response:
    """Whether the network's own policy is safe, by what margin, and why not.

    An unsafe policy is an answer too, with status 200.
    """
    return await answer(request, scriplab.network_check, body)


_AXES = [
    {"parameter": "policy.grant", "start": 10, "stop": 70, "count": 7},
    {"parameter": "policy.decay", "values": [0, 0.02]},
]


@router.post("/networks/sweep", response_model=scriplab.NetworkSweep, responses=AS_CSV)
async def sweep_network(
    request: Request,
    body: Annotated[
        scriplab.NetworkSweepRequest, example("Grant and decay", network=NETWORK, axes=_AXES)
    ],
) -> Response:
    """The equilibrium at every point of a grid. `Accept: text/csv` gives CSV."""
    return await answer_a_sweep(request, scriplab.network_sweep, body)
