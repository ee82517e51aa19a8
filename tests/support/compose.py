"""The real compose file on the Docker engine at hand, as a project of its own on a free port."""

import secrets
import subprocess
from contextlib import suppress

import httpx

from tests.support.processes import ROOT, Service, free_port, wait_for

_OVERRIDE = """
services:
  api:
    ports: !override ["127.0.0.1:{port}:8000"]
    env_file: !reset []
  worker:
    env_file: !reset []
"""


def docker(*words):
    done = subprocess.run(
        ["docker", *words], cwd=ROOT, capture_output=True, text=True, timeout=1800
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


class Compose:
    def __init__(self, folder):
        port, override = free_port(), folder / "override.yml"
        override.write_text(_OVERRIDE.format(port=port))
        self.project = f"scriplab-test-{secrets.token_hex(4)}"
        self._options = ("-p", self.project, "-f", "docker-compose.yml", "-f", str(override))
        self.client = Service.client_for(port)

    def __call__(self, *words):
        return docker("compose", *self._options, *words)

    def up(self, workers=1):
        self("up", "--detach", "--scale", f"worker={workers}")
        wait_for(lambda: self.workers() == workers, seconds=300)

    def workers(self):
        with suppress(httpx.TransportError):
            return self.client.get("/readyz").json().get("workers")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure:
            print(self("logs", "--tail", "40"))
        self.client.close()
        self("down", "--volumes", "--rmi", "local")
