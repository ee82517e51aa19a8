"""Real Redis servers, APIs and workers, each in a process group of its own, on loopback."""

import itertools
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil
import redis

from service.launch.embedded import valkey_binary

ROOT = Path(__file__).parents[2]
SCRIPLAB = str(Path(sys.executable).with_name("scriplab"))
_MAIN = "from service.cli import main; main()"
_serial = itertools.count()
_COMPILING_SECONDS = 400  # on a first start
# Each test process has its own ports, below those that outgoing connections may take meanwhile.
_PORTS_EACH = 1000
_FIRST_PORT = 12_000 + _PORTS_EACH * int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
_ports = itertools.cycle(range(_FIRST_PORT, _FIRST_PORT + _PORTS_EACH))


def wait_for(condition, seconds=90):
    """The condition's first true value. The time allowed only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value


def free_port():
    for port in itertools.islice(_ports, _PORTS_EACH):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise AssertionError("no port is free")


def environment(**settings):
    inherited = {name: v for name, v in os.environ.items() if not name.startswith("SCRIPLAB_")}
    return inherited | {f"SCRIPLAB_{name.upper()}": str(v) for name, v in settings.items()}


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Process:
    def __init__(self, folder, *command, **settings):
        self._log = folder / f"process-{next(_serial)}.log"
        self._launch = {"args": command, "env": environment(**settings), "cwd": folder}
        self.start()

    def start(self):
        with self._log.open("a") as log:
            self._log_start = log.tell()
            self.popen = subprocess.Popen(
                **self._launch, stdout=log, stderr=log, start_new_session=True
            )

    @property
    def log(self):
        return self._log.read_bytes()[self._log_start :].decode(errors="replace")

    def logged(self, pattern, seconds=90):
        def match():
            is_alive = self.popen.poll() is None
            found = re.search(pattern, self.log)
            assert found or is_alive, self.log
            return found

        return wait_for(match, seconds)

    def descendants(self):
        return psutil.Process(self.popen.pid).children(recursive=True)

    def signal_group(self, number):
        os.killpg(self.popen.pid, number)

    def kill(self):
        """SIGKILL the process and all that it started."""
        if self.popen.poll() is None:
            self.signal_group(signal.SIGSTOP)  # so that it starts nothing more meanwhile
            family = self.descendants()
            self.signal_group(signal.SIGKILL)
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            wait_for(lambda: all(map(is_gone, family)))
        self.popen.wait()

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        self.kill()
        if failure:
            print(self.log[-5000:])


class Service(Process):
    """`scriplab serve`, and a client for it."""

    def __init__(self, folder, *flags, program=SCRIPLAB, **settings):
        self.data_dir = settings.setdefault("data_dir", folder / "data")
        settings.setdefault("port", free_port())
        self.url = f"http://127.0.0.1:{settings['port']}"
        self.client = self.client_for(settings["port"])
        super().__init__(folder, program, "serve", *flags, **settings)

    @staticmethod
    def client_for(port):
        return httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=120, trust_env=False)

    def listening(self):
        self.logged("listening on", _COMPILING_SECONDS)
        return self

    def ready(self):
        self.listening()
        wait_for(lambda: self.client.get("/readyz").is_success, _COMPILING_SECONDS)
        return self

    def __exit__(self, *failure):
        self.client.close()
        super().__exit__(*failure)


class Cluster(ExitStack):
    """One durable Redis on a TCP port, with the APIs and workers that are started on it."""

    def __init__(self, folder, *redis_flags, url=None, program=None, start_method=None):
        super().__init__()
        self.start_method = start_method
        self.folder, self.port = folder, (port := free_port())
        self.url = (url or "redis://127.0.0.1:{port}/0").format(port=port)
        flags = ["--port", "{port}", "--bind", "127.0.0.1", "--save", "", "--appendonly", "yes"]
        flags += ["--appendfsync", "always", *redis_flags]
        self.redis = self.enter_context(
            Process(folder, program or valkey_binary(), *(flag.format(port=port) for flag in flags))
        )
        self.redis.logged("Ready to accept")
        self.database = self.enter_context(redis.Redis.from_url(self.url))

    def api(self, **settings):
        return self.enter_context(Service(self.folder, **{"redis_url": self.url} | settings))

    def worker(self, processes=1, *, prelude="", **settings):
        """`prelude` is Python to run first, which can make it a worker of another kind."""
        if self.start_method:
            prelude += f"\nimport billiard; billiard.set_start_method({self.start_method!r})"
        program = [sys.executable, "-c", f"{prelude}\n{_MAIN}"] if prelude else [SCRIPLAB]
        command = (*program, "worker", "--workers", str(processes))
        settings.setdefault("redis_url", self.url)
        return self.enter_context(Process(self.folder, *command, **settings))
