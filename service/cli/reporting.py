"""Write an answer's report to the file that `--report` names."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import click
from pydantic import BaseModel

from scriplab import Limits, ScripError
from service.cli.terms import flag_of
from service.report.balances import balances_report
from service.report.game import game_report
from service.report.ledger import ledger_report
from service.report.network import network_report
from service.report.options import FileReportOptions, NetworkReportOptions, ReportOptions

OPTIONS: dict[str, type[ReportOptions]] = {
    "networks/advice": NetworkReportOptions,
    "money-supply": ReportOptions,
    "ledger": FileReportOptions,
    "calibration": FileReportOptions,
}


class Report(NamedTuple):
    route: str
    path: Path
    options: ReportOptions

    def write(self, asked: BaseModel, answer: BaseModel, limits: Limits) -> str | None:
        """Returns what went wrong, since the answer is still to be printed."""
        writers: dict[str, Callable[..., str]] = {
            "networks/advice": network_report,
            "money-supply": partial(game_report, limits=limits),
            "ledger": ledger_report,
            "calibration": balances_report,
        }
        try:
            self.path.write_bytes(writers[self.route](asked, answer, self.options).encode())
        except OSError as error:
            cause = f"{error.strerror or error}. Give --report another place."
        except ScripError as error:
            cause = str(error)
        else:
            return None
        return f"The answer is whole, but its report cannot be written to {self.path}: {cause}"


def report_in(route: str, file: BinaryIO, flags: dict[str, Any]) -> Report | None:
    """Takes the report's flags out of `flags`, and checks them before any work is done."""
    if route not in OPTIONS:
        return None
    path, taken = flags.pop("report"), {n: flags.pop(n) for n in OPTIONS[route].model_fields}
    given = {name: value for name, value in taken.items() if value not in (None, (), False)}
    if path is None:
        if given:
            raise click.UsageError(
                f"{flag_of(next(iter(given)))} is for a report. Add --report FILE."
            )
        return None
    if path in ("-", ""):
        raise click.UsageError("--report needs a file's name, such as report.html.")
    if _is_the_input(Path(path), file):
        raise click.UsageError("--report would overwrite the input. Name another file.")
    return Report(route, Path(path), OPTIONS[route].model_validate(given))


def _is_the_input(path: Path, file: BinaryIO) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(file.fileno()))
    except OSError:
        return False
