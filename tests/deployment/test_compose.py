"""The image and the compose file. `make test-compose` runs those that need a Docker engine."""

import json
import shutil

import pytest
import yaml

from tests.support.compose import Compose, docker
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import (
    MEDIUM,
    advanced,
    assert_holds_all_of,
    metric,
    result_of,
    submit,
    undisturbed,
)
from tests.support.processes import ROOT, Service, free_port, wait_for

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
LONG = MEDIUM | {"rounds": 100_000_000, "replications": 4}
KERNELS_COMPILED = """
import gc, numba
from scriplab.warm_up import *
warm_up_analysis(), warm_up_simulator()
kernels = (each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher)
print(sum(len(kernel.stats.cache_misses) for kernel in kernels))
"""


def test_only_the_api_is_published_and_only_on_loopback():
    published = {name: each["ports"] for name, each in SERVICES.items() if "ports" in each}
    assert published == {"api": ["127.0.0.1:${SCRIPLAB_PORT:-8000}:8000"]}


def test_no_flag_hides_a_setting_from_the_health_check_or_overrules_the_env_file():
    api, worker = SERVICES["api"], SERVICES["worker"]
    assert not {"--host", "--port", "--workers"} & {*api["command"], *worker["command"]}
    assert api["ports"][0].endswith(f":{api['environment']['SCRIPLAB_PORT']}")


@pytest.fixture(scope="module")
def compose(tmp_path_factory):
    with Compose(tmp_path_factory.mktemp("compose")) as project:
        project("build")
        project.up(workers=2)
        yield project


@pytest.mark.compose
def test_one_image_serves_an_equilibrium_and_compiles_nothing(compose):
    state = compose.client.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).json()
    assert state["thresholds"] == [20, 13]
    assert len(docker("images", "--quiet", f"{compose.project}*").split()) == 1
    run = ("run", "--rm", "--no-deps")
    assert compose(*run, "worker", "python", "-c", KERNELS_COMPILED) == "0\n"
    # Without the entry point it is as on a processor with no AVX2.
    assert compose(*run, "--entrypoint", "python", "worker", "-c", KERNELS_COMPILED) == "0\n"


@pytest.mark.compose
def test_redis_is_durable_and_the_health_check_passes(compose):
    settings = compose("exec", "-T", "redis", "redis-cli", "config", "get", "append*", "*-policy")
    words = settings.split()
    assert {
        ("appendonly", "yes"),
        ("appendfsync", "always"),
        ("maxmemory-policy", "noeviction"),
    } <= set(zip(words[::2], words[1::2], strict=True))
    api = compose("ps", "--quiet", "api").strip()
    wait_for(
        lambda: json.loads(docker("inspect", api))[0]["State"]["Health"]["Status"] == "healthy"
    )


@pytest.mark.compose
def test_the_env_file_moves_the_port_and_sets_the_processes(compose, tmp_path):
    port, project = free_port(), f"moved-{compose.project}"
    (tmp_path / ".env").write_text(f"SCRIPLAB_PORT={port}\nSCRIPLAB_WORKERS=1\n")
    moved = ("compose", "-p", project, "-f", shutil.copy(ROOT / "docker-compose.yml", tmp_path))
    docker("tag", f"{compose.project}-api", f"{project}-api")
    try:
        docker(*moved, "up", "--detach", "--no-build")
        api = docker(*moved, "ps", "--quiet", "api").strip()
        wait_for(lambda: docker("inspect", "-f", "{{.State.Health.Status}}", api) == "healthy\n")
        with Service.client_for(port) as client:
            assert client.get("/healthz").is_success
        wait_for(lambda: "worker ready with 1 processes" in docker(*moved, "logs", "worker"))
    finally:
        docker(*moved, "down", "--volumes")
        docker("rmi", f"{project}-api")


@pytest.mark.compose
def test_a_job_spreads_over_the_workers_and_survives_a_kill_and_a_restart(compose):
    client = compose.client
    location = submit(client, LONG)
    wait_for(lambda: metric(client, "scriplab_running_slices") == 4)
    docker("kill", compose("ps", "--quiet", "worker").split()[0])
    progress = advanced(client, location, beyond=advanced(client, location))

    compose("down")
    compose.up(workers=2)
    assert advanced(client, location) >= progress
    result = result_of(client, location)
    assert metric(client, "scriplab_slice_retries_total") > 0
    assert result == result_of(client, submit(client, LONG))
    assert_holds_all_of(result, undisturbed(LONG))
