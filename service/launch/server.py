"""`scriplab serve`: listen, start the parts, say where to go, and stop everything on a signal."""

import gc
import ipaddress
import signal
import socket
import threading
from contextlib import ExitStack, closing, suppress
from types import FrameType
from typing import Any

import click
import uvicorn
from pydantic import SecretStr
from starlette.types import ASGIApp

from service.app import create_app
from service.launch.compiling import solvers_loading
from service.launch.errors import StartupError
from service.settings import Settings
from workers.database import Database
from workers.fitness import warn_if_unusable, warn_of_eviction
from workers.hangup import ignores_hangup

_STOP_SIGNALS = [getattr(signal, s) for s in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, s)]
_GRACE_SECONDS = 5


def run_server(settings: Settings) -> None:
    stop_requested = False

    def request_stop(_signal: int, _frame: FrameType | None) -> None:
        # Only a flag: an exception could land in the middle of starting or stopping a part.
        nonlocal stop_requested
        stop_requested = True

    for stop_signal in _STOP_SIGNALS:
        if not (stop_signal.name == "SIGHUP" and ignores_hangup()):
            signal.signal(stop_signal, request_stop)

    with ExitStack() as cleanup:
        listener = cleanup.enter_context(_bind(settings))
        if settings.redis_url is None:
            from service.launch.embedded import embedded_stack

            url = cleanup.enter_context(embedded_stack(settings))
            _tell(f"Jobs are kept in {settings.data_dir}")
            settings = settings.model_copy(update={"redis_url": SecretStr(url)})
        else:  # Aside, since the analysis routes must not wait for a Redis that is away.
            threading.Thread(target=_inspect_redis, args=[settings], daemon=True).start()
        app = create_app(settings)
        app.state.backend.solvers_loaded = cleanup.enter_context(solvers_loading(_tell))
        gc.freeze()  # Collecting among all that Numba has loaded would stall every request.

        class Server(uvicorn.Server):
            async def startup(self, sockets: list[socket.socket] | None = None) -> None:
                await super().startup(sockets)
                _announce(listener, settings.root_path)

            async def on_tick(self, counter: int) -> bool:
                app.state.backend.is_stopping = await super().on_tick(counter) or stop_requested
                return bool(app.state.backend.is_stopping)

        if not stop_requested:
            Server(server_config(app)).run([listener])


def server_config(app: ASGIApp) -> uvicorn.Config:
    """uvicorn takes uvloop by itself, where that is installed."""
    protocol: Any = "h11"
    with suppress(ImportError):
        from service.launch.protocol import BoundedProtocol

        protocol = BoundedProtocol
    return uvicorn.Config(
        app,
        http=protocol,
        log_config=None,
        access_log=False,
        ws="none",
        timeout_graceful_shutdown=_GRACE_SECONDS,
    )


def _inspect_redis(settings: Settings) -> None:
    with closing(Database(settings)) as database:
        warn_if_unusable(database)
        warn_of_eviction(database)


def _bind(settings: Settings) -> socket.socket:
    """Take the port before anything else starts, so that a busy one fails at once."""
    try:
        family, kind, protocol, _, address = min(  # IPv4 first
            socket.getaddrinfo(settings.host, settings.port, type=socket.SOCK_STREAM)
        )
        is_loopback = ipaddress.ip_address(address[0]).is_loopback
        if not (is_loopback or settings.api_keys or settings.allow_open_access):
            raise StartupError(
                f"On {settings.host}, anyone who can reach this machine could run and read jobs. "
                "Set SCRIPLAB_API_KEYS, or pass --allow-open-access if the network is trusted."
            )
        listener = socket.create_server(address, family=family)
    except OSError as error:
        raise StartupError(
            f"Cannot listen on {settings.host} port {settings.port}: {error.strerror}. "
            "Choose another --port or --host."
        ) from error
    # asyncio turns off Nagle's algorithm only on sockets that name TCP as their protocol.
    return socket.socket(family, kind, protocol, listener.detach())


def _tell(news: str) -> None:
    with suppress(OSError):  # A full log or a reader that has left must not stop the service.
        click.echo(news)


def _announce(listener: socket.socket, root_path: str) -> None:
    host, port = listener.getsockname()[:2]
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    url += root_path
    _tell(
        f"scriplab is listening on {url}\n  Open that address to explore a design.\n"
        f"  Try each route at {url}/docs\n  Ctrl-C stops it."
    )
