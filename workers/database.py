"""The connection to Redis, and the one place where its errors become ours."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import redis

from workers.errors import NewerFormatError, StoreUnavailableError
from workers.notices import Say
from workers.outages import cause_of
from workers.settings import JobSettings

FORMAT = 4
_EVEN_IF_FULL = b"#!lua flags=allow-oom\n"


def key(*parts: str) -> str:
    return ":".join(("scriplab", *parts))


def check_format(stored: bytes) -> None:
    if int(stored) > FORMAT:
        raise NewerFormatError(Say.newer_job(format=int(stored), newest=FORMAT))


class Database:
    """It connects on first use, and again after any failure."""

    def __init__(self, settings: JobSettings) -> None:
        self.settings = settings
        self._client = redis.Redis(connection_pool=settings.connection_pool())
        source = files(__package__).joinpath("transitions.lua").read_bytes()
        # The first line makes a replica refuse the script, and also a full Redis unless allowed.
        self._for_new_work = self._client.register_script(b"#!lua\n" + source)
        self._for_accepted_work = self._client.register_script(_EVEN_IF_FULL + source)

    @contextmanager
    def client(self) -> Iterator[Any]:
        try:
            yield self._client
        except redis.RedisError as error:
            if isinstance(error, redis.ResponseError):
                # After a failover these lead to the old primary, and new ones to the new.
                self._client.connection_pool.disconnect(inuse_connections=False)
            detail = f"{type(error).__name__}: {error}"
            raise StoreUnavailableError(cause_of(error), detail) from error

    def require_primary(self) -> None:
        """A demoted primary still answers reads, from a copy that may be stale."""
        with self.client() as client:
            client.eval(_EVEN_IF_FULL, 0)

    def apply(self, transition: str, payload: bytes | str = b"", **arguments: object) -> Any:
        """Run one function of `transitions.lua`. An argument that is None arrives as nil."""
        given = json.dumps({name: value for name, value in arguments.items() if value is not None})
        script = self._for_new_work if transition == "create" else self._for_accepted_work
        with self.client():
            return script(args=[transition, given, payload])

    def close(self) -> None:
        self._client.connection_pool.disconnect()
