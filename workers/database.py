"""The connection to Redis, and the one place where its errors become ours."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from workers.errors import NewerFormatError, StoreUnavailableError
from workers.settings import JobSettings

FORMAT = 2
TIMEOUT_SECONDS = 2


def key(*parts: str) -> str:
    return ":".join(("scriplab", *parts))


def check_format(stored: bytes) -> None:
    if int(stored) > FORMAT:
        raise NewerFormatError(
            f"This job is stored in format {int(stored)}, and this release reads up to {FORMAT}. "
            "Upgrade scriplab."
        )


class Database:
    """It connects on first use, and again after any failure."""

    def __init__(self, settings: JobSettings) -> None:
        self.settings = settings
        timeouts = dict.fromkeys(("socket_timeout", "socket_connect_timeout"), TIMEOUT_SECONDS)
        options: dict[str, Any] = timeouts | settings.redis_options
        # Callers decide what to repeat: a repeated `create` would make a second job.
        pool = redis.ConnectionPool(retry=Retry(NoBackoff(), 0), **options)
        self._client = redis.Redis(connection_pool=pool)
        source = files(__package__).joinpath("transitions.lua").read_bytes()
        self._transitions = self._client.register_script(source)

    @contextmanager
    def client(self) -> Iterator[Any]:
        try:
            yield self._client
        except redis.RedisError as error:
            raise StoreUnavailableError(f"{type(error).__name__}: {error}") from error

    def apply(self, transition: str, payload: bytes | str = b"", **arguments: object) -> Any:
        """Run one function of `transitions.lua`. An argument that is None arrives as nil."""
        given = json.dumps({name: value for name, value in arguments.items() if value is not None})
        with self.client():
            return self._transitions(args=[transition, given, payload])

    def close(self) -> None:
        self._client.connection_pool.disconnect()
