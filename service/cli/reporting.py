"""The flags that say how to present an answer, and the file that `--report` names."""

import os
from pathlib import Path
from typing import Any, BinaryIO

import click

from service.flags import flag_of
from service.presentation.options import ReportOptions
from service.presentation.parts import Presentation
from service.report.document import report_of


def options_in(
    flags: dict[str, Any], model: type[ReportOptions], file: BinaryIO, prints_text: bool
) -> tuple[ReportOptions, str | None]:
    """With the report's path. It takes both out of `flags`, and checks them before any work."""
    path, taken = flags.pop("report", None), {n: flags.pop(n, None) for n in model.model_fields}
    given = {name: value for name, value in taken.items() if value not in (None, (), False)}
    idle = [name for name in given if name in ReportOptions.model_fields or not prints_text]
    if path is None and idle:
        raise click.UsageError(f"{flag_of(idle[0])} is for a report. Add --report FILE.")
    if path in ("-", ""):
        raise click.UsageError("--report needs a file's name, such as report.html.")
    if path and _is_the_input(Path(path), file):
        raise click.UsageError("--report would overwrite the input. Name another file.")
    return model.model_validate(given), path


def write_report(path: str, presentation: Presentation, options: ReportOptions) -> str | None:
    """Returns what went wrong, since the answer is still to be printed."""
    try:
        Path(path).write_bytes(report_of(presentation, options).encode())
    except OSError as error:
        cause = f"{error.strerror or error}. Give --report another place."
        return f"The answer is whole, but its report cannot be written to {path}: {cause}"
    return None


def _is_the_input(path: Path, file: BinaryIO) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(file.fileno()))
    except OSError:
        return False
