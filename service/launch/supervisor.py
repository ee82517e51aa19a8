"""Child processes that are restarted when they die, and that do not outlive their use."""

import logging
import os
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

import psutil

_STOP_SECONDS = 8
_CHECK_SECONDS = 0.5

_log = logging.getLogger(__name__)


class Part:
    """A child in a process group of its own, so that Ctrl-C reaches it only through us."""

    def __init__(
        self,
        name: str,
        command: list[str],
        folder: Path,
        environment: Mapping[str, str] | None = None,
        prepare: Callable[[Path], None] = lambda _folder: None,
    ) -> None:
        self.name = name
        self._command = command
        self._environment = {**os.environ, **(environment or {})}
        self._folder = folder
        self._record = folder / f"{name}.pid"
        self._prepare = prepare

    def __enter__(self) -> Self:
        self._prepare(self._folder)
        self._child = subprocess.Popen(
            self._command,
            cwd=self._folder,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            self._record.write_text(str(self._child.pid))
        except OSError as error:  # It only helps a later start to clear up after a SIGKILL.
            _log.warning("cannot note the id of the embedded %s: %s", self.name, error)
        return self

    def __exit__(self, *_: object) -> None:
        if self._child.returncode is None:
            _stop_group(self._child.pid)
            self._child.wait()
        with suppress(OSError):
            self._record.unlink()

    def is_running(self) -> bool:
        # The child is not reaped here, so its id stays ours until `__exit__` has signalled it.
        return self._child.returncode is None and _is_alive(self._child.pid)

    def restart(self) -> None:
        """If it cannot be started now, it stays dead and is tried again."""
        self.__exit__()
        _log.warning("the embedded %s ended with %s; restarting", self.name, self._child.returncode)
        try:
            self.__enter__()
        except OSError as error:
            _log.warning("cannot start the embedded %s: %s", self.name, error)

    def stop_leftover(self) -> None:
        """Stop the copy that a killed `scriplab serve` left running, if there is one."""
        with suppress(OSError, ValueError, psutil.Error):
            pid = int(self._record.read_text())
            # The id alone may by now belong to someone else's process.
            if self._folder.samefile(psutil.Process(pid).cwd()):
                _log.warning("stopping the %s left by an earlier run", self.name)
                _stop_group(pid)


def _is_alive(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _stop_group(leader: int) -> None:
    """Ask the leader to stop, then kill whatever remains of its group."""
    for send, stop_signal in ((os.kill, signal.SIGTERM), (os.killpg, signal.SIGKILL)):
        with suppress(ProcessLookupError, PermissionError):
            send(leader, stop_signal)
        deadline = time.monotonic() + _STOP_SECONDS
        while _is_alive(leader) and time.monotonic() < deadline:
            time.sleep(0.02)


@contextmanager
def supervised(*parts: Part) -> Iterator[None]:
    """Meanwhile, restart any of these running parts that dies."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_CHECK_SECONDS):
            for part in parts:
                if not part.is_running():
                    part.restart()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
