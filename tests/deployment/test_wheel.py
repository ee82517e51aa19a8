"""The wheel, alone in a new environment, where no test tool can hide a missing dependency."""

import datetime
import json
import re
import subprocess
import sys
import tomllib
import venv

import pytest

from tests.support.browser import browser, verdict, visit
from tests.support.commands import COMMANDS, answer_of_the_route, content_for
from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import SMALL, assert_holds_all_of, result_of, submit, undisturbed
from tests.support.processes import ROOT, Service
from tests.support.workbooks import xlsx


def lowest_versions():
    """The lower bound of each dependency, as a pin."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = (re.sub(r"(\[.*\])?>=([^,;]+)[^;]*", r"==\2", each) for each in project["dependencies"])
    return "\n".join(pins)


@pytest.mark.slow
@pytest.mark.parametrize("versions", ["pinned", "lowest"])
def test_the_installed_wheel_serves(tmp_path, versions):
    constraints = ROOT / "constraints.txt"
    if versions == "lowest":
        if sys.version_info[:2] != (3, 11):
            pytest.skip("the lowest versions have wheels for Python 3.11")
        constraints = tmp_path / "lowest.txt"
        constraints.write_text(lowest_versions())
    build = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", tmp_path, ROOT]
    subprocess.run(build, check=True)
    [wheel], programs = tmp_path.glob("*.whl"), tmp_path / "environment/bin"
    venv.create(programs.parent, with_pip=True)
    install = [programs / "pip", "install", "--quiet", "-c", constraints, wheel]
    subprocess.run(install, check=True)

    with Service(tmp_path, program=programs / "scriplab") as service:
        client = service.ready().client
        state = client.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).json()
        assert state["thresholds"] == [20, 13]
        assert_holds_all_of(result_of(client, submit(client, SMALL)), undisturbed(SMALL))
        balances = (ROOT / "examples/balances.csv").read_bytes()
        calibration = client.post("/v1/calibration?price=10", files={"file": balances}).json()
        assert client.post("/v1/money-supply", json={"game": calibration["game"]}).is_success
        for command in COMMANDS if versions == "pinned" else ["network advice"]:
            words = [programs / "scriplab", *command.split(), "--json", "-"]
            printed = subprocess.check_output(words, input=content_for(command), cwd=tmp_path)
            assert json.loads(printed) == answer_of_the_route(client, command)
        workbook = xlsx(
            Sits=[["date", "from", "to", "hours"], [datetime.date(2024, 1, 1), 1, 2, 3]]
        )
        assert client.post("/v1/ledger", content=workbook).json()["transfers"] == 1
        assert "<table" in client.get("/manual/docs/api.md").text
        with browser() as chromium, visit(chromium, service, "/#game") as page:
            assert "20 for cheap" in verdict(page)
