"""The commands that run the service. Each imports what it needs, so a worker loads no web stack."""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from service.cli.settings import load_settings

_workers_option = click.option(
    "--workers", type=click.IntRange(min=1), help="Worker processes.  [default: one per core]"
)


@click.command()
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
    from service.launch.errors import StartupError
    from service.launch.server import run_server
    from service.settings import Settings

    try:
        run_server(load_settings(Settings, options))
    except StartupError as error:
        raise click.ClickException(str(error)) from error


@click.command()
@_workers_option
def worker(**options: Any) -> None:
    """Run simulations from the Redis at SCRIPLAB_REDIS_URL."""
    from service.logs import configure_logging
    from workers.settings import JobSettings
    from workers.worker import run_worker

    settings = load_settings(JobSettings, options)
    if settings.redis_url is None:
        raise click.ClickException(
            "Set SCRIPLAB_REDIS_URL to the Redis that the API uses, such as "
            "redis://localhost:6379/0. Without one, `scriplab serve` runs its own worker."
        )
    sys.exit(run_worker(settings, partial(configure_logging, settings.secrets)))


@click.command()
def openapi() -> None:
    """Print the OpenAPI document."""
    from service.app import create_app
    from service.settings import Settings

    click.echo(json.dumps(create_app(load_settings(Settings, {})).openapi(), indent=2))
