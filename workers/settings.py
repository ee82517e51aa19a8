"""The settings that the job store and the workers read."""

from pathlib import Path
from typing import Any

import redis
from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

TIMEOUT_SECONDS = 2
_FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")


class JobSettings(BaseSettings):
    """Each comes from the environment variable `SCRIPLAB_<NAME>`."""

    model_config = SettingsConfigDict(env_prefix="SCRIPLAB_", env_ignore_empty=True, frozen=True)

    redis_url: SecretStr | None = Field(None, description="The Redis that holds the jobs.")
    workers: int | None = Field(None, ge=1, description="Worker processes; one per core if unset.")
    slice_seconds: float = Field(1, gt=0, le=3600, description="The length of a job's turn.")
    lease_seconds: float = Field(
        10, ge=1, le=3600, description="The silence after which a worker's slice is given away."
    )
    max_attempts: int = Field(5, ge=1, description="Losses of one slice that fail its job.")
    result_ttl_seconds: int = Field(
        7 * 24 * 3600, ge=1, le=10**10, description="How long a job is kept after it ends."
    )
    max_unfinished_jobs: int = Field(10_000, ge=1, description="Queued and running jobs.")

    @field_validator("redis_url")
    @classmethod
    def _check_url(cls, url: SecretStr | None) -> SecretStr | None:
        if url is not None and not _is_redis_url(url.get_secret_value()):
            raise ValueError(
                "write redis://[:password@]host[:port][/db], rediss://… for TLS, or "
                "unix:///path, with any special character of the password percent-encoded"
            )
        if url is not None:
            _check_options(_parts(url.get_secret_value()))
        return url

    @property
    def redis_options(self) -> dict[str, Any]:
        """The parts of `redis_url`, as redis-py names them."""
        return _parts(self.redis_url.get_secret_value()) if self.redis_url else {}

    @property
    def secrets(self) -> list[str]:
        """Every string that must stay out of the logs."""
        return [self.redis_options["password"]] if "password" in self.redis_options else []

    def connection_pool(self) -> redis.ConnectionPool:
        return _pool(self.redis_options)


def _pool(options: dict[str, Any]) -> redis.ConnectionPool:
    options = dict.fromkeys(("socket_timeout", "socket_connect_timeout"), TIMEOUT_SECONDS) | options
    # Callers decide what to repeat: a repeated `create` would make a second job.
    return redis.ConnectionPool(retry=Retry(NoBackoff(), 0), **options)


def _check_options(options: dict[str, Any]) -> None:
    """redis-py takes any option, and fails only when it connects."""
    kind = {name: value for name, value in options.items() if name == "connection_class"}
    for name, value in options.items():
        try:
            _pool(kind | {name: value}).make_connection()
            is_usable = name != "decode_responses"  # A job's state is bytes.
        except (TypeError, ValueError, AttributeError, redis.RedisError):
            is_usable = False
        if not is_usable:
            raise ValueError(f"scriplab cannot use its option {name!r}, so remove that")
        if name in _FILES and not Path(value).exists():
            raise ValueError(f"the file that its option {name} names does not exist")


def _parts(url: str) -> dict[str, Any]:
    return dict(parse_url(url))  # type: ignore[no-untyped-call]


def _is_redis_url(url: str) -> bool:
    try:
        parts = _parts(url)
    except ValueError:  # Its message may quote a part of the password.
        return False
    # An unescaped "/", "?" or "#" cuts a password short, and its start is then taken for the host.
    lost_password = "@" in url and not parts.keys() & {"password", "username", "path"}
    return bool(parts.keys() & {"host", "path"}) and not lost_password
