"""The wheel, alone in a new environment, where no test tool can hide a missing dependency."""

import subprocess
import sys
import venv

import pytest

from tests.support.browser import browser, verdict, visit
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import SMALL, result_of, submit, undisturbed
from tests.support.processes import ROOT, Service


@pytest.mark.slow
def test_the_installed_wheel_serves(tmp_path):
    build = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", tmp_path, ROOT]
    subprocess.run(build, check=True)
    [wheel], programs = tmp_path.glob("*.whl"), tmp_path / "environment/bin"
    venv.create(programs.parent, with_pip=True)
    install = [programs / "pip", "install", "--quiet", "-c", ROOT / "constraints.txt", wheel]
    subprocess.run(install, check=True)

    with Service(tmp_path, program=programs / "scriplab") as service:
        client = service.ready().client
        state = client.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).json()
        assert state["thresholds"] == [20, 13]
        assert result_of(client, submit(client, SMALL)) == undisturbed(SMALL)
        with browser() as chromium, visit(chromium, service) as page:
            assert "20 for cheap" in verdict(page)
