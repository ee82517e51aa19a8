"""Make a route's library call on a file, and print its answer or its problem."""

import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import click
from pydantic import BaseModel, ValidationError

import scriplab
from scriplab.core.problem import Problem, notice_in
from scriplab.simulators import result_from
from service import bodies
from service.cli.body_text import read_body
from service.cli.progress import ProgressLine
from service.cli.reporting import report_in
from service.cli.settings import load_settings
from service.cli.summaries import summary_of
from service.cli.terms import Terms, flag_of, terms_for
from service.members_csv import members_as_csv
from service.notices import Say
from service.settings import Settings
from service.sweep_csv import sweep_as_csv

_Call = Callable[..., BaseModel]

_WITH_FIELDS: dict[str, tuple[type[BaseModel], _Call]] = {
    "equilibrium": (bodies.GameRequest, scriplab.equilibrium),
    "equilibria": (bodies.GameRequest, scriplab.equilibria),
    "steady-state": (bodies.ThresholdsRequest, scriplab.steady_state),
    "best-reply": (bodies.ThresholdsRequest, scriplab.best_reply),
    "batch": (bodies.BatchRequest, scriplab.batch),
    "networks/equilibrium": (bodies.NetworkRequest, scriplab.network_equilibrium),
}
_WITH_THE_BODY: dict[str, tuple[type[BaseModel], _Call]] = {
    "money-supply": (scriplab.MoneySupplyRequest, scriplab.money_supply),
    "sweep": (scriplab.SweepRequest, scriplab.sweep),
    "simulations": (scriplab.SimulationRequest, scriplab.simulate),
    "networks/advice": (scriplab.NetworkAdviceRequest, scriplab.network_advice),
    "networks/sweep": (scriplab.NetworkSweepRequest, scriplab.network_sweep),
    "networks/simulations": (scriplab.NetworkSimulationRequest, scriplab.simulate_network),
}
_WITH_A_FILE: dict[str, tuple[type[BaseModel], _Call]] = {
    "calibration": (scriplab.CalibrationOptions, scriplab.calibrate),
    "ledger": (scriplab.LedgerOptions, scriplab.ledger_report),
    "ledger/members": (scriplab.LedgerOptions, scriplab.ledger_members),
}


def answer(route: str, file: BinaryIO, as_json: bool, as_csv: bool = False, **flags: Any) -> None:
    if as_json and as_csv:
        raise click.UsageError("Choose one of --json and --csv.")
    if as_csv and flags.get("report"):
        raise click.UsageError("Choose one of --csv and --report.")
    limits = load_settings(Settings, {})
    with _problems_reported(as_json, terms_for(None), of_flags=True):
        report = report_in(route, file, flags)
    terms = terms_for(_WITH_A_FILE[route][0] if route in _WITH_A_FILE else None)
    with _problems_reported(as_json, terms, of_flags=route in _WITH_A_FILE):
        if route in _WITH_A_FILE:
            model, call = _WITH_A_FILE["ledger/members" if as_csv else route]
            body: Any = model.model_validate({n: v for n, v in flags.items() if v is not None})
            with ProgressLine() as progress:
                result = call(_Metered(file, progress.show), body, limits=limits)
        else:
            model, call = (_WITH_FIELDS | _WITH_THE_BODY)[route]
            body = model.model_validate(read_body(file, limits))
            arguments = dict(body).values() if route in _WITH_FIELDS else [body]
            with ProgressLine() as progress:
                flags |= {"progress": progress.show} if "cores" in flags else {}
                result = call(*arguments, limits=limits, **flags)
    # First, since a reader of the output may leave early.
    failure = report.write(body, result, limits) if report else None
    if as_csv and isinstance(result, scriplab.Sweep | scriplab.NetworkSweep):
        click.echo(sweep_as_csv(body, result).encode(), nl=False)
    elif isinstance(result, scriplab.LedgerMembers):
        click.echo(members_as_csv(result).encode(), nl=False)
    else:
        _print(result, as_json, terms)
    if failure:
        raise click.ClickException(failure)


def answer_a_comparison(result: BinaryIO, baseline: BinaryIO, as_json: bool) -> None:
    limits = load_settings(Settings, {})

    def result_in(file: BinaryIO) -> Any:
        found = read_body(file, limits)
        found = found.get("result", found) if isinstance(found, dict) else None
        if not (isinstance(found, dict) and "trajectory" in found):
            raise scriplab.UnreadableFileError(
                Say.file_has_no_result(name=file.name, command="`simulate --json`")
            )
        return result_from(found)

    terms = terms_for(None)
    with _problems_reported(as_json, terms):
        _print(scriplab.compare(result_in(result), result_in(baseline)), as_json, terms)


def _print(result: BaseModel, as_json: bool, terms: Terms) -> None:
    click.echo(result.model_dump_json().encode() if as_json else summary_of(result, terms))


@contextmanager
def _problems_reported(as_json: bool, terms: Terms, *, of_flags: bool = False) -> Iterator[None]:
    try:
        yield
    except (ValidationError, scriplab.ScripError) as error:
        problem = Problem.of(error, ("query",) if of_flags else ())
        if as_json:
            click.echo(problem.model_dump_json().encode())
        lines = [f"{_place(each.pointer)}{terms.of(notice_in(each))}" for each in problem.errors]
        raise click.ClickException("\n".join(lines) or terms.of(notice_in(problem))) from None


def _place(pointer: str) -> str:
    if pointer.startswith("/query/"):
        return f"{flag_of(pointer.split('/')[2])}: "
    return pointer and f"{pointer}: "


class _Metered:
    """A file that reports the share of it that has been read."""

    def __init__(self, file: BinaryIO, report: Callable[[float], None]) -> None:
        self._file, self._report, self._read = file, report, 0
        status = os.fstat(file.fileno())
        self._size = status.st_size * stat.S_ISREG(status.st_mode)

    def read(self, size: int, /) -> bytes:
        chunk = self._file.read(size)
        self._read += len(chunk)
        if self._size:
            self._report(min(1, self._read / self._size))
        return chunk
