"""Requests that outlast a restart of the service, and its errors as the library's."""

import math
import random
import re
import time
from collections.abc import Callable
from typing import Any, TypeVar

import httpx
from pydantic import ValidationError

from scriplab.client.delivery import Delivery, foreign, shown
from scriplab.client.notices import Say
from scriplab.client.retrying import lasting_cause, seconds_asked
from scriplab.core.errors import (
    InvalidInputError,
    LimitError,
    ScripError,
    ServiceError,
    UnreadableFileError,
)
from scriplab.core.problem import Problem, notice_in

_Answer = TypeVar("_Answer")

_TRY_AGAIN = {429, 502, 503, 504}
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 5.0
_CONNECT_SECONDS, _ANSWER_SECONDS, _GRACE_SECONDS = 5, 180, 3


class Connection:
    def __init__(self, url: str, api_key: str | None, patience: float, options: Any) -> None:
        if not re.match("https?://", url):
            raise InvalidInputError(Say.bad_address(), ("url",))
        if api_key and not re.fullmatch("[!-~]+", api_key := api_key.strip()):
            raise InvalidInputError(Say.bad_api_key(), ("api_key",))
        timeout = httpx.Timeout(_ANSWER_SECONDS, connect=_CONNECT_SECONDS)
        self._delivery, self._patience = Delivery(url, {"timeout": timeout} | options), patience
        if api_key:
            self._delivery.http.headers["Authorization"] = f"Bearer {api_key}"

    def close(self) -> None:
        self._delivery.close()

    def ask(
        self,
        method: str,
        path: str,
        read: Callable[[bytes], _Answer],
        content: Callable[[], Any] = lambda: None,
        **options: Any,
    ) -> _Answer:
        """`read` raises a `ValueError` for a body that is not what the route gives."""
        response = self._send(method, path, content, **options)
        try:
            return read(response.content)
        except ValueError as error:
            raise foreign(response) from error

    def delete(self, path: str) -> None:
        response = self._send("DELETE", path)
        if response.status_code != 204:
            raise foreign(response)

    def _send(
        self,
        method: str,
        path: str,
        content: Callable[[], Any] = lambda: None,
        *,
        wait: float | None = None,
        deadline: float = math.inf,
        **options: Any,
    ) -> httpx.Response:
        """Every request must be safe to repeat. `content` is called for each attempt.

        The service may hold its answer for `wait` seconds. If it is still away at the monotonic
        time `deadline`, that is a `TimeoutError`.
        """
        patience_ends, pause = time.monotonic() + self._patience, _FIRST_PAUSE
        while True:
            delay, pause = pause * random.uniform(1, 1.5), min(2 * pause, _LONGEST_PAUSE)
            if wait is not None:
                options |= self._waiting(wait, deadline)
            try:
                response = self._delivery.attempt(method, path, content, **options)
            except httpx.TransportError as error:
                address = shown(self._delivery.http.base_url)
                if cause := lasting_cause(error, address):
                    raise ServiceError(cause) from error
                failure: ScripError = ServiceError(
                    Say.service_away(address=address, cause=repr(error))
                )
            else:
                if response.is_success:
                    return response
                failure = _error_of(response)
                if response.status_code not in _TRY_AGAIN:
                    raise failure
                delay = max(delay, seconds_asked(response.headers))
            if time.monotonic() + delay > patience_ends:
                raise failure
            if time.monotonic() + delay > deadline:
                time.sleep(max(0, deadline - time.monotonic()))
                raise TimeoutError(f"{failure} Ask again.")
            time.sleep(delay)

    def _waiting(self, wait: float, deadline: float) -> dict[str, Any]:
        left = max(0, deadline - time.monotonic())
        wait, usual = round(min(wait, left), 3), self._delivery.http.timeout.as_dict()
        usual["read"] = wait + (usual["read"] or _ANSWER_SECONDS)
        most = {
            name: min(each or _ANSWER_SECONDS, left + _GRACE_SECONDS)
            for name, each in usual.items()
        }
        return {"params": {"wait": wait}, "timeout": httpx.Timeout(None, **most)}


def _error_of(response: httpx.Response) -> ScripError:
    status = response.status_code
    try:
        problem = Problem.model_validate_json(response.content)
    except ValidationError:
        return foreign(response)
    if status not in (400, 413, 422):
        return ServiceError(notice_in(problem), status)
    if status == 400:
        return UnreadableFileError(notice_in(problem))
    pointer = problem.errors[0].pointer.removeprefix("/query") if problem.errors else ""
    parts = (part.replace("~1", "/").replace("~0", "~") for part in pointer.split("/")[1:])
    notice = notice_in(problem.errors[0] if len(problem.errors) == 1 else problem)
    # An earlier release gives no values.
    is_a_limit = (
        "limit max_" in notice.message if notice.code == "uncoded" else "limit" in notice.values
    )
    kind = LimitError if is_a_limit else InvalidInputError
    return kind(notice, tuple(int(part) if part.isdecimal() else part for part in parts))
