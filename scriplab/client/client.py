"""Each of the library's calls, made on a server, and the jobs that it keeps."""

import json
import math
import os
import re
import secrets
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, BinaryIO, Self, TypeVar, cast
from urllib.parse import quote

from pydantic import BaseModel
from pydantic_core import to_json

from scriplab.client.notices import Say
from scriplab.core.errors import LimitError, ServiceError
from scriplab.core.notice import Notice, uncoded
from scriplab.core.schema import require_type
from scriplab.files.text import require_binary
from scriplab.game.analysis.best_reply import BestReply
from scriplab.game.analysis.equilibria import Equilibria
from scriplab.game.analysis.equilibrium import Equilibrium
from scriplab.game.analysis.state import State
from scriplab.game.calibration.models import Calibration, CalibrationOptions
from scriplab.game.design.batch import Batch
from scriplab.game.design.money_supply_models import MoneySupply, MoneySupplyRequest
from scriplab.game.design.sweep_models import Sweep, SweepRequest
from scriplab.game.simulation.request import SimulationRequest
from scriplab.game.simulation.result import SimulationResult
from scriplab.game.spec import Game
from scriplab.ledger.models import LedgerMembers, LedgerReport
from scriplab.ledger.reading.options import LedgerOptions
from scriplab.network.analysis.equilibrium import NetworkEquilibrium
from scriplab.network.design.advice_models import NetworkAdvice, NetworkAdviceRequest
from scriplab.network.design.check import NetworkCheck, NetworkCheckRequest
from scriplab.network.design.sweep import NetworkSweep, NetworkSweepRequest
from scriplab.network.simulation.request import NetworkSimulationRequest
from scriplab.network.simulation.result import NetworkSimulationResult
from scriplab.network.spec import Network
from scriplab.runs.jobs import JobPage, JobStatus, JobSummary
from scriplab.runs.replications import Progress
from scriplab.simulators import result_from
from scriplab.steering.request import SteeringOptions, SteeringRequest
from scriplab.steering.result import Steering

_Result = TypeVar("_Result", bound=BaseModel)

_JOBS = "/v1/simulations"
_WAIT_SECONDS, _PROGRESS_SECONDS = 20, 0.5
_CHUNK_BYTES = 2**18


class Client:
    """`url` and `api_key` default to SCRIPLAB_URL, or the local service, and SCRIPLAB_API_KEY.

    While the service is away or busy, a call tries again for `patience` seconds and then raises
    `ServiceError`. Other options go to `httpx.Client`.
    """

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        patience: float = 120,
        **options: Any,
    ) -> None:
        # Only a client needs httpx, and a worker would load it in each process.
        from scriplab.client.connection import Connection

        url = url or os.environ.get("SCRIPLAB_URL") or "http://127.0.0.1:8000"
        api_key = api_key or os.environ.get("SCRIPLAB_API_KEY")
        self._connection = Connection(url, api_key, patience, options)

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def equilibrium(self, game: Game) -> Equilibrium:
        return self._post("equilibrium", {"game": game}, Equilibrium)

    def equilibria(self, game: Game) -> Equilibria:
        return self._post("equilibria", {"game": game}, Equilibria)

    def steady_state(self, game: Game, thresholds: Sequence[int | None]) -> State:
        return self._post("steady-state", {"game": game, "thresholds": thresholds}, State)

    def best_reply(self, game: Game, thresholds: Sequence[int | None]) -> BestReply:
        body = {"game": game, "thresholds": thresholds}
        return self._post("best-reply", body, BestReply)

    def money_supply(self, request: MoneySupplyRequest) -> MoneySupply:
        return self._post("money-supply", request, MoneySupply)

    def sweep(self, request: SweepRequest) -> Sweep:
        return self._post("sweep", request, Sweep).named(request.game.names)

    def batch(self, games: Sequence[Any]) -> Batch:
        return self._post("batch", {"games": games}, Batch)

    def network_equilibrium(self, network: Network) -> NetworkEquilibrium:
        return self._post("networks/equilibrium", {"network": network}, NetworkEquilibrium)

    def network_advice(self, request: NetworkAdviceRequest) -> NetworkAdvice:
        return self._post("networks/advice", request, NetworkAdvice)

    def network_check(self, request: NetworkCheckRequest) -> NetworkCheck:
        return self._post("networks/check", request, NetworkCheck)

    def network_sweep(self, request: NetworkSweepRequest) -> NetworkSweep:
        sweep = self._post("networks/sweep", request, NetworkSweep)
        return sweep.named(request.network.names)

    def calibrate(self, file: BinaryIO, options: CalibrationOptions | None = None) -> Calibration:
        return self._upload("calibration", file, options, Calibration)

    def ledger_report(self, file: BinaryIO, options: LedgerOptions | None = None) -> LedgerReport:
        return self._upload("ledger", file, options, LedgerReport)

    def ledger_members(self, file: BinaryIO, options: LedgerOptions | None = None) -> LedgerMembers:
        return self._upload("ledger/members", file, options, LedgerMembers)

    def steer(self, request: SteeringRequest) -> Steering:
        require_type(request, SteeringRequest)
        return self._post("steering", request.model_dump(exclude_defaults=True), Steering)

    def steer_from_file(self, file: BinaryIO, options: SteeringOptions | None = None) -> Steering:
        return self._upload("steering", file, options, Steering)

    def simulate(
        self, request: SimulationRequest, *, progress: Progress | None = None
    ) -> SimulationResult:
        require_type(request, SimulationRequest)
        return cast(SimulationResult, self.result(self.submit(request).id, progress=progress))

    def simulate_network(
        self, request: NetworkSimulationRequest, *, progress: Progress | None = None
    ) -> NetworkSimulationResult:
        require_type(request, NetworkSimulationRequest)
        result = self.result(self.submit(request).id, progress=progress)
        return cast(NetworkSimulationResult, result)

    def submit(
        self,
        request: SimulationRequest | NetworkSimulationRequest,
        *,
        idempotency_key: str | None = None,
    ) -> JobSummary:
        """It makes one job, however often it must be sent. With your own key, so does a rerun."""
        is_a_network = isinstance(request, NetworkSimulationRequest)
        key = quote(idempotency_key or secrets.token_hex(16), safe=" !\"#$&'()*+,/:;<=>?@[]^{|}")
        key = re.sub("^ | $", "%20", key)  # A header cannot begin or end with a space.
        path = "networks/simulations" if is_a_network else "simulations"
        return self._post(path, request, JobSummary, headers={"Idempotency-Key": key})

    def result(
        self, job_id: str, *, timeout: float | None = None, progress: Progress | None = None
    ) -> SimulationResult | NetworkSimulationResult:
        """Wait for it. After `timeout` seconds that raises `TimeoutError`, and the job goes on."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        longest = _PROGRESS_SECONDS if progress else _WAIT_SECONDS
        while True:
            try:
                job, result = self._connection.ask(
                    "GET", _path(job_id), _job_and_result, wait=longest, deadline=deadline
                )
            except LimitError:  # The service allows only shorter waits.
                longest = 0
                continue
            if progress:
                progress(job.progress)
            if result is not None:
                return result
            if job.finished_at:
                raise ServiceError(_about_the_end(job))
            if time.monotonic() >= deadline:
                raise TimeoutError(f"Job {job_id} is still {job.status}. Ask for it again.")
            time.sleep(0 if longest else _PROGRESS_SECONDS)

    def job(self, job_id: str) -> JobSummary:
        return self._connection.ask("GET", _path(job_id), JobSummary.model_validate_json)

    def jobs(
        self, *, labels: Mapping[str, str] | None = None, status: JobStatus | None = None
    ) -> Iterator[JobSummary]:
        """Yours that have all these labels and this status, newest first."""
        query: dict[str, Any] = {"label": [f"{k}={v}" for k, v in (labels or {}).items()]}
        query |= {"status": status} if status else {}
        while True:
            page = self._connection.ask("GET", _JOBS, JobPage.model_validate_json, params=query)
            yield from page.jobs
            if page.next_cursor is None:
                return
            query["cursor"] = page.next_cursor

    def cancel(self, job_id: str) -> JobSummary:
        path = f"{_path(job_id)}/cancel"
        return self._connection.ask("POST", path, JobSummary.model_validate_json)

    def delete(self, job_id: str) -> None:
        """A job that is already gone is no error, since an attempt's answer can be lost."""
        try:
            self._connection.delete(_path(job_id))
        except ServiceError as error:
            # An earlier release gives no code.
            if error.status != 404 or not (error.code == "unknown_job" or "no job" in str(error)):
                raise

    def _post(self, route: str, body: object, kind: type[_Result], **options: Any) -> _Result:
        text = to_json(body, by_alias=True, fallback=_plain)
        return self._connection.ask(
            "POST", f"/v1/{route}", kind.model_validate_json, lambda: text, **options
        )

    def _upload(
        self, route: str, file: BinaryIO, options: BaseModel | None, kind: type[_Result]
    ) -> _Result:
        require_binary(file)
        # What cannot be read twice is held, in case it must be sent again.
        start, whole = (file.tell(), None) if file.seekable() else (0, file.read())

        def chunks() -> Iterator[bytes]:
            file.seek(start)
            return iter(lambda: file.read(_CHUNK_BYTES), b"")

        query = options.model_dump(mode="json", exclude_defaults=True) if options else {}
        content = chunks if whole is None else lambda: whole
        return self._connection.ask(
            "POST", f"/v1/{route}", kind.model_validate_json, content, params=query
        )


def _job_and_result(
    content: bytes,
) -> tuple[JobSummary, SimulationResult | NetworkSimulationResult | None]:
    whole = json.loads(content)
    job = JobSummary.model_validate(whole)
    return job, result_from(whole["result"]) if job.status == "succeeded" else None


def _about_the_end(job: JobSummary) -> Notice:
    causes = [job.notice or uncoded(job.error)] if job.error else []
    return Say.job_ended(id=job.id, status=job.status, causes=causes)


def _plain(value: Any) -> Any:
    """NumPy's arrays and numbers, and ranges."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _path(job_id: str) -> str:
    if not isinstance(job_id, str):
        raise TypeError(f"Pass a job's id, as in job.id, not a {type(job_id).__name__}.")
    return f"{_JOBS}/{quote(job_id, safe='') or '-'}"
