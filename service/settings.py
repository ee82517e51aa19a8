"""Every setting, each from the environment variable `SCRIPLAB_<NAME>`."""

import re
from pathlib import Path
from typing import Annotated, Any

import platformdirs
from pydantic import Field, SecretStr, field_validator
from pydantic_settings import NoDecode, SettingsConfigDict

from scriplab import Limits
from workers.settings import JobSettings

_OWN_PATH = re.compile(r"/(v1|docs|workbench|healthz|readyz|metrics)(/|$)")


class Settings(JobSettings, Limits):
    model_config = SettingsConfigDict(**JobSettings.model_config)

    host: str = Field("127.0.0.1", description="The address to listen on.")
    port: int = Field(8000, ge=0, le=65535, description="The port; 0 picks a free one.")
    root_path: str = Field("", description="The path prefix under which a proxy serves it.")
    data_dir: Path = Field(
        default_factory=lambda: platformdirs.user_data_path("scriplab"),
        description="Where the embedded Redis keeps its data.",
    )
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode] = Field(
        (), description="Bearer keys for /v1, separated by commas."
    )
    allow_open_access: bool = Field(False, description="Listen beyond loopback without keys.")
    allowed_origins: Annotated[tuple[str, ...], NoDecode] = Field(
        (), description="Other sites whose pages may call the API, separated by commas."
    )
    max_body_bytes: int = Field(2**20, ge=1, description="The size of a JSON body.")
    max_bulk_bytes: int = Field(2**23, ge=1, description="The body of a batch or a sweep.")
    max_upload_bytes: int = Field(
        2**30, ge=1, description="The size of a file of balances or transfers."
    )
    max_json_depth: int = Field(32, ge=8, le=500, description="The nesting of a JSON body.")
    max_wait_seconds: float = Field(300, ge=0, description="The longest `wait`.")

    @field_validator("port", mode="before")
    @classmethod
    def _ignore_a_service_link(cls, value: Any) -> Any:
        """Kubernetes sets SCRIPLAB_PORT=tcp://… in every pod, if a Service is named scriplab."""
        is_link = isinstance(value, str) and re.match(r"(tcp|udp|sctp)://", value)
        return cls.model_fields["port"].default if is_link else value

    @field_validator("root_path")
    @classmethod
    def _check_root_path(cls, value: str) -> str:
        path = f"/{value.strip('/')}".rstrip("/")
        if not re.fullmatch(r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*", path) or _OWN_PATH.match(path):
            raise ValueError("write a plain path like /scriplab, other than one of scriplab's own")
        return path

    @field_validator("api_keys", mode="before")
    @classmethod
    def _split_keys(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        keys = [key.strip() for key in value.split(",") if key.strip()]
        if not keys or not all(re.fullmatch(r"[A-Za-z0-9._~+/=-]+", key) for key in keys):
            raise ValueError("list keys of letters, digits and ._~+/=- with commas between them")
        return keys

    @field_validator("allowed_origins", mode="before")
    @classmethod
    def _split_origins(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        origins = [origin.strip().rstrip("/").lower() for origin in value.split(",")]
        if not all(re.fullmatch(r"https?://[^/\s*]+", origin) for origin in origins):
            raise ValueError("list origins like https://example.org with commas between them")
        return origins

    @property
    def secrets(self) -> list[str]:
        return [key.get_secret_value() for key in self.api_keys] + super().secrets
