"""A Celery worker: a pool of processes that take turns, and a sweep that mends faults."""

import logging
import os
import secrets
import socket
from contextlib import suppress
from functools import partial
from typing import Any

from celery import Celery, bootsteps, signals

from scriplab.warm_up import warm_up_simulator
from workers.broker import TASK, create_celery, wake_a_worker
from workers.database import Database
from workers.errors import StoreUnavailableError
from workers.settings import JobSettings
from workers.turn import take_turn

_SWEEP_SECONDS = 1
_PRESENCE_SECONDS = 5

_log = logging.getLogger(__name__)


def run_worker(settings: JobSettings) -> int:
    """Work until SIGINT or SIGTERM, finish the slices in hand, and return an exit code."""
    # Compiling here, before the pool forks, keeps it out of Celery's 4 s limit for a child's start.
    warm_up_simulator()
    database, celery = Database(settings), create_celery(settings)

    @celery.task(name=TASK, shared=False)
    def take_turn_task() -> None:
        try:
            take_turn(database, partial(wake_a_worker, celery, database))
        except StoreUnavailableError as error:
            _log.warning("turn abandoned, Redis is away: %s", error)

    celery.steps["consumer"].add(_sweeper(celery, database))
    # With a receiver connected, Celery leaves the caller's logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    worker = celery.Worker(
        concurrency=settings.workers or _usable_cores(),
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    worker.start()
    return int(worker.exitcode or 0)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _sweeper(celery: Celery, database: Database) -> type[bootsteps.StartStopStep]:
    name = f"{socket.gethostname()}-{secrets.token_hex(4)}"

    def sweep() -> None:
        with suppress(StoreUnavailableError):  # Celery logs the outage.
            interrupted = database.apply(
                "sweep",
                worker=name,
                presence_ms=_PRESENCE_SECONDS * 1000,
                max_attempts=database.settings.max_attempts,
                reason="Its worker died or stopped answering, perhaps for lack of memory.",
            )
            for job_id in interrupted:
                _log.warning("job=%s lost a slice: its lease expired", job_id.decode())
            wake_a_worker(celery, database)

    class Sweeper(bootsteps.StartStopStep):
        """It runs only while the worker consumes, so a recent sweep shows that a worker is fit."""

        requires = ("celery.worker.consumer.tasks:Tasks",)
        schedule: Any = None

        def start(self, parent: Any) -> None:
            sweep()
            self.schedule = parent.timer.call_repeatedly(_SWEEP_SECONDS, sweep)
            _log.info("worker ready with %d processes", parent.pool.num_processes)

        def stop(self, parent: Any) -> None:
            if self.schedule:
                self.schedule.cancel()

        def shutdown(self, parent: Any) -> None:
            self.stop(parent)
            with suppress(StoreUnavailableError):
                database.apply("sign_off", worker=name)

    return Sweeper
