"""The container files, as far as they can be run without a Docker engine."""

import json
import re
import subprocess
import sys
from contextlib import ExitStack

import redis
import yaml

from tests.support.jobs import SMALL, result_of, submit, undisturbed
from tests.support.processes import (
    ROOT,
    SCRIPLAB,
    Process,
    Service,
    environment,
    free_port,
    wait_for,
)
from tests.support.tools import require_program

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_only_the_api_is_published_and_only_on_loopback():
    published = {name: each["ports"] for name, each in SERVICES.items() if "ports" in each}
    assert published == {"api": ["127.0.0.1:8000:8000"]}


def test_the_compose_commands_serve_a_simulation_as_local_processes(tmp_path):
    require_program("redis-server")
    redis_port, api_port = str(free_port()), free_port()

    def local(name):
        """Only the addresses change: there is no container network."""
        program, *words = SERVICES[name]["command"]
        assert program == "scriplab"
        addresses = {"0.0.0.0": "127.0.0.1", "8000": str(api_port)}
        settings = {
            variable.removeprefix("SCRIPLAB_"): value.replace(
                "redis:6379", f"127.0.0.1:{redis_port}"
            )
            for variable, value in SERVICES[name]["environment"].items()
        }
        return [addresses.get(word, word) for word in words], settings

    with ExitStack() as running:
        command = [*SERVICES["redis"]["command"], "--port", redis_port, "--bind", "127.0.0.1"]
        store = running.enter_context(Process(tmp_path, *command))
        store.logged("Ready to accept")
        _, probe, *arguments = SERVICES["redis"]["healthcheck"]["test"]
        subprocess.run([probe, "-p", redis_port, *arguments], check=True)
        with redis.Redis("127.0.0.1", redis_port) as client:
            assert client.config_get("appendonly", "appendfsync", "maxmemory-policy") == {
                "appendonly": "yes",
                "appendfsync": "always",
                "maxmemory-policy": "noeviction",
            }

        (verb, *flags), settings = local("api")
        assert verb == "serve"
        api = running.enter_context(Service(tmp_path, *flags, port=api_port, **settings))
        words, settings = local("worker")
        for _ in range(2):
            running.enter_context(Process(tmp_path, SCRIPLAB, *words, **settings))
        api.ready()
        wait_for(lambda: api.client.get("/readyz").json()["workers"] == 2)
        assert result_of(api.client, submit(api.client, SMALL)) == undisturbed(SMALL)

        assert image_health_check(api_port) == 0
        api.kill()
        assert image_health_check(api_port) != 0


def image_health_check(port):
    dockerfile = (ROOT / "Dockerfile").read_text()
    _, *arguments = json.loads(re.search(r"HEALTHCHECK.*?CMD (.*?)\n", dockerfile, re.DOTALL)[1])
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment(port=port), capture_output=True).returncode
