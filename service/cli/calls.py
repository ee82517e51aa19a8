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
from service.bodies import with_options
from service.cli.body_text import read_body
from service.cli.progress import ProgressLine
from service.cli.reporting import options_in, write_report
from service.cli.settings import load_settings
from service.cli.terminal import as_text
from service.flags import FLAG_WORDS, flag_of
from service.json_text import begins_as_json, parse_json
from service.kinds import KINDS, STEERING_FROM_JSON
from service.members_csv import members_as_csv
from service.notices import Say
from service.presentation.many import present_comparison
from service.presentation.options import UnitOptions
from service.presentation.reader import Reader
from service.settings import Settings
from service.sweep_csv import sweep_as_csv

_HEAD_BYTES = 256
_UNSAFE = 3  # an exit status. Bad input has 1, and a wrong command 2


def answer(route: str, file: BinaryIO, as_json: bool, as_csv: bool = False, **flags: Any) -> None:
    if as_json and as_csv:
        raise click.UsageError("Choose one of --json and --csv.")
    if as_csv and flags.get("report"):
        raise click.UsageError("Choose one of --csv and --report.")
    kind, limits = KINDS[route], load_settings(Settings, {})
    with _problems_reported(as_json, kind.options):
        options, path = options_in(flags, kind.options, file, not (as_json or as_csv))
    if kind.takes == "file":
        with _problems_reported(as_json, kind.request):
            given = {name: value for name, value in flags.items() if value is not None}
            body: Any = kind.request.model_validate(given)
        table = _Metered(file)
        kind = STEERING_FROM_JSON if route == "steering" and begins_as_json(table.head) else kind
    with _problems_reported(as_json, kind.request if kind.takes == "file" else None):
        if kind.takes == "file":
            with ProgressLine() as progress:
                call, table.report = scriplab.ledger_members if as_csv else kind.call, progress.show
                result = call(table, body, limits=limits)
        elif kind is STEERING_FROM_JSON:
            counts = parse_json(table.head + file.read(), limits.max_json_depth)
            body = with_options(scriplab.SteeringRequest.model_validate(counts), body)
            result = kind.answer(body, limits=limits)
        else:
            body = kind.request.model_validate(read_body(file, limits))
            with ProgressLine() as progress:
                flags |= {"progress": progress.show} if "cores" in flags else {}
                result = kind.answer(body, limits=limits, **flags)
        # First, since a reader of the output may leave early.
        reader = Reader(options, limits)
        on_paper = reader._replace(on_paper=True)
        failure = path and write_report(path, kind.present(body, result, on_paper), options)
        if as_csv and isinstance(result, scriplab.Sweep | scriplab.NetworkSweep):
            click.echo(sweep_as_csv(body, result).encode(), nl=False)
        elif isinstance(result, scriplab.LedgerMembers):
            click.echo(members_as_csv(result).encode(), nl=False)
        elif as_json:
            click.echo(result.model_dump_json().encode())
        else:
            click.echo(as_text(kind.present(body, result, reader._replace(at_a_terminal=True))))
    if failure:
        raise click.ClickException(failure)
    if isinstance(result, scriplab.NetworkCheck) and not result.safe:
        raise click.exceptions.Exit(_UNSAFE)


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

    with _problems_reported(as_json, None):
        found = scriplab.compare(result_in(result), result_in(baseline))
    shown = present_comparison(None, found, Reader(UnitOptions(), at_a_terminal=True))
    click.echo(found.model_dump_json().encode() if as_json else as_text(shown))


@contextmanager
def _problems_reported(as_json: bool, flags: type[BaseModel] | None) -> Iterator[None]:
    """The fields of `flags` are the command's."""
    try:
        yield
    except (ValidationError, scriplab.ScripError) as error:
        problem = Problem.of(error, ("query",) if flags else ())
        if as_json:
            click.echo(problem.model_dump_json().encode())
        fields = {name: flag_of(name) for name in (flags.model_fields if flags else ())}
        notices = [*map(notice_in, problem.errors)] or [notice_in(problem)]
        lines = (_place(n.pointer or "") + n.worded(fields, FLAG_WORDS) for n in notices)
        raise click.ClickException("\n".join(lines)) from None


def _place(pointer: str) -> str:
    if pointer.startswith("/query/"):
        return f"{flag_of(pointer.split('/')[2])}: "
    return pointer and f"{pointer}: "


class _Metered:
    """A file that reports the share of it that has been read."""

    def __init__(self, file: BinaryIO) -> None:
        self.report: Callable[[float], None] = lambda share: None
        self._file, self.head, self._read = file, file.read(_HEAD_BYTES), 0
        status = os.fstat(file.fileno())
        self._size = status.st_size * stat.S_ISREG(status.st_mode)

    def read(self, size: int, /) -> bytes:
        chunk = self._file.read(size) if self._read else self.head
        self._read += len(chunk)
        if self._size:
            self.report(min(1, self._read / self._size))
        return chunk
