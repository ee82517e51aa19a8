"""A start with nothing compiled."""

import signal

import pytest

from tests.support.games import EXAMPLE_GAME
from tests.support.processes import Service, is_gone

pytestmark = pytest.mark.slow


def test_it_answers_while_it_compiles_and_leaves_nothing_running(tmp_path, monkeypatch, api):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    with Service(tmp_path, "--workers", "1") as first:
        first.listening()
        for route in ("/v1/equilibrium", "/v1/equilibria"):
            cold, warm = (
                each.post(route, json={"game": EXAMPLE_GAME}) for each in (first.client, api)
            )
            assert (cold.status_code, cold.json()) == (200, warm.json())
        assert first.client.get("/readyz").json()["code"] == "still_compiling"
        assert "Compiling the solvers for games, networks, ledgers" in first.log
        first.logged("Compiled games: 1 of 2", seconds=400)
        family = first.descendants()
        first.signal_group(signal.SIGINT)
        assert first.popen.wait(90) == 0
        assert all(map(is_gone, family))
        assert "Traceback" not in first.log
