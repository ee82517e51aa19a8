"""The `scriplab` command. Each command imports what it needs, so a worker loads no web stack."""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click
from pydantic import ValidationError

import scriplab
from service.launch.errors import StartupError
from service.logs import configure_logging
from service.settings import Settings
from workers.settings import JobSettings

_Settings = TypeVar("_Settings", bound=JobSettings)

_workers_option = click.option(
    "--workers", type=click.IntRange(min=1), help="Worker processes.  [default: one per core]"
)


@click.group()
@click.version_option(scriplab.__version__)
def main() -> None:
    """Equilibria and simulations of scrip economies, over HTTP.

    Every option, and every other setting, can be given as SCRIPLAB_<NAME> in the environment.
    """


@main.command()
@click.option("--host", help="The address to listen on.  [default: 127.0.0.1]")
@click.option("--port", type=click.IntRange(0, 65535), help="The port.  [default: 8000]")
@click.option("--root-path", help="The path prefix under which a proxy serves it, like /scriplab.")
@click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where the embedded Redis keeps jobs.  [default: your user's data folder]",
)
@_workers_option
@click.option(
    "--allow-open-access",
    is_flag=True,
    default=None,
    help="Listen beyond loopback although SCRIPLAB_API_KEYS is not set.",
)
def serve(**options: Any) -> None:
    """Run the API. Without SCRIPLAB_REDIS_URL, also run an embedded Redis and a worker."""
    from service.launch.server import run_server

    try:
        run_server(_load_settings(Settings, options))
    except StartupError as error:
        raise click.ClickException(str(error)) from error


@main.command()
@_workers_option
def worker(**options: Any) -> None:
    """Run simulations from the Redis at SCRIPLAB_REDIS_URL."""
    from workers.worker import run_worker

    settings = _load_settings(JobSettings, options)
    if settings.redis_url is None:
        raise click.ClickException(
            "Set SCRIPLAB_REDIS_URL to the Redis that the API uses, such as "
            "redis://localhost:6379/0. Without one, `scriplab serve` runs its own worker."
        )
    sys.exit(run_worker(settings, partial(configure_logging, settings.secrets)))


@main.command()
def openapi() -> None:
    """Print the OpenAPI document."""
    from service.app import create_app

    click.echo(json.dumps(create_app(_load_settings(Settings, {})).openapi(), indent=2))


def _load_settings(kind: type[_Settings], options: dict[str, Any]) -> _Settings:
    try:
        settings = kind(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        # Pydantic's own report would print the values, and some are secret.
        mistakes = (
            f"SCRIPLAB_{str(mistake['loc'][0]).upper()} is not valid: "
            f"{mistake['msg'].removeprefix('Value error, ')}."
            for mistake in error.errors()
        )
        raise click.ClickException("\n".join(mistakes)) from None
    configure_logging(settings.secrets)
    return settings
