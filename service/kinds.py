"""Every kind of answer, by its route: what asks for it, what finds it, and what presents it."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

import scriplab
from service.bodies import BatchRequest, GameRequest, NetworkRequest, ThresholdsRequest
from service.presentation import game_course, game_state, network_course, network_state
from service.presentation.balances import present_balances
from service.presentation.game import present_supply
from service.presentation.ledger import present_ledger
from service.presentation.many import present_points
from service.presentation.network import present_design
from service.presentation.network_check import present_check
from service.presentation.options import (
    FileReportOptions,
    NetworkReportOptions,
    ReportOptions,
    UnitOptions,
)
from service.presentation.parts import Presentation
from service.presentation.reader import Reader
from service.presentation.steering import present_steering


class Kind(NamedTuple):
    request: type[BaseModel]
    call: Callable[..., BaseModel]
    present: Callable[[Any, Any, Reader], Presentation]
    # What the call takes: the request, each of its fields, or a file and then the request.
    takes: Literal["request", "fields", "file"] = "request"
    options: type[ReportOptions] = ReportOptions

    def answer(self, asked: BaseModel, **more: Any) -> BaseModel:
        if self.takes == "fields":
            return self.call(*(getattr(asked, name) for name in self.request.model_fields), **more)
        return self.call(asked, **more)


KINDS = {
    "equilibrium": Kind(GameRequest, scriplab.equilibrium, game_state.present_state, "fields"),
    "equilibria": Kind(GameRequest, scriplab.equilibria, game_state.present_equilibria, "fields"),
    "steady-state": Kind(
        ThresholdsRequest, scriplab.steady_state, game_state.present_state, "fields"
    ),
    "best-reply": Kind(ThresholdsRequest, scriplab.best_reply, game_state.present_reply, "fields"),
    "money-supply": Kind(scriplab.MoneySupplyRequest, scriplab.money_supply, present_supply),
    "sweep": Kind(scriplab.SweepRequest, scriplab.sweep, present_points),
    "batch": Kind(BatchRequest, scriplab.batch, present_points, "fields"),
    "simulations": Kind(scriplab.SimulationRequest, scriplab.simulate, game_course.present_course),
    "networks/equilibrium": Kind(
        NetworkRequest,
        scriplab.network_equilibrium,
        network_state.present_state,
        "fields",
        UnitOptions,
    ),
    "networks/advice": Kind(
        scriplab.NetworkAdviceRequest,
        scriplab.network_advice,
        present_design,
        options=NetworkReportOptions,
    ),
    "networks/check": Kind(
        scriplab.NetworkCheckRequest, scriplab.network_check, present_check, options=UnitOptions
    ),
    "networks/sweep": Kind(scriplab.NetworkSweepRequest, scriplab.network_sweep, present_points),
    "networks/simulations": Kind(
        scriplab.NetworkSimulationRequest,
        scriplab.simulate_network,
        network_course.present_course,
        options=UnitOptions,
    ),
    "calibration": Kind(
        scriplab.CalibrationOptions, scriplab.calibrate, present_balances, "file", FileReportOptions
    ),
    "ledger": Kind(
        scriplab.LedgerOptions, scriplab.ledger_report, present_ledger, "file", FileReportOptions
    ),
    "steering": Kind(
        scriplab.SteeringOptions,
        scriplab.steer_from_file,
        present_steering,
        "file",
        FileReportOptions,
    ),
}
# The same route, given JSON.
STEERING_FROM_JSON = Kind(
    scriplab.SteeringRequest, scriplab.steer, present_steering, options=FileReportOptions
)
