"""What the routes work with, and how they wait for it without blocking the event loop."""

import logging
import threading
from collections.abc import Callable
from typing import TypeVar

import anyio
from anyio import to_thread
from starlette.requests import HTTPConnection

from service.recent_advice import RecentAdvice
from service.settings import Settings
from workers.database import Database
from workers.errors import StoreUnavailableError
from workers.messages import wake_a_worker
from workers.notices import Say

_T = TypeVar("_T")

_COMPUTE_THREADS = 8
_UPLOAD_THREADS = 8
_REDIS_THREADS = 32
_REDIS_DEADLINE_SECONDS = 2.5

_log = logging.getLogger(__name__)


class Backend:
    """Each kind of wait has its own threads, so a stalled Redis or client delays no analysis."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings)
        self.recent_advice = RecentAdvice()
        self.is_stopping = False
        self.solvers_loaded = threading.Event()
        self.solvers_loaded.set()  # Whoever compiles them beside the app puts in their own.
        self._compute_threads = anyio.CapacityLimiter(_COMPUTE_THREADS)
        self._upload_threads = anyio.CapacityLimiter(_UPLOAD_THREADS)
        self._redis_threads = anyio.CapacityLimiter(_REDIS_THREADS)
        self._waking_thread = anyio.CapacityLimiter(1)

    async def compute(self, work: Callable[..., _T], *arguments: object) -> _T:
        return await to_thread.run_sync(work, *arguments, limiter=self._compute_threads)

    async def receive(self, work: Callable[[], _T]) -> _T:
        """For work that reads an `Upload`, and so goes at its client's pace."""
        return await to_thread.run_sync(work, limiter=self._upload_threads)

    async def ask_redis(self, work: Callable[..., _T], *arguments: object) -> _T:
        """Raises `StoreUnavailableError` within three seconds, however Redis fails."""
        try:
            with anyio.move_on_after(_REDIS_DEADLINE_SECONDS):
                return await to_thread.run_sync(
                    work, *arguments, limiter=self._redis_threads, abandon_on_cancel=True
                )
            raise StoreUnavailableError(Say.redis_slow())
        except StoreUnavailableError as error:
            _log.warning("%s", error)
            raise

    async def wake_a_worker(self) -> None:
        # One call in line covers every job stored before it runs.
        if not self._waking_thread.statistics().tasks_waiting:
            await to_thread.run_sync(wake_a_worker, self.database, limiter=self._waking_thread)

    def close(self) -> None:
        self.database.close()


def backend_of(request: HTTPConnection) -> Backend:
    backend: Backend = request.app.state.backend
    return backend
