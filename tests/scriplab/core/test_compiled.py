"""Compiled code under Ctrl-C, and with a cache that is stale, damaged or read-only."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.processes import ROOT

INTERRUPTED = """
import io, os, signal, threading, scriplab as s
from tests.support.games import EXAMPLE_GAME as game
from tests.support.networks import EXAMPLE_NETWORK

# A shell starts a background job with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
axis = {"parameter": "m", "start": 1, "stop": 7, "count": 5000}
balances = b"balance,accounts\\n" + b"".join(b"%d,%d\\n" % (i, 900 * 0.8**i) for i in range(12))
for call in (
    lambda: s.simulate(s.SimulationRequest(game=game, rounds=10**6)),
    lambda: s.sweep(s.SweepRequest(game=game, axes=[axis], columns=["crash_point"])),
    lambda: s.money_supply(s.MoneySupplyRequest(game=game)),
    lambda: s.batch([game] * 100),
    lambda: s.equilibria(s.Game(**game)),
    lambda: s.network_equilibrium(s.Network(**EXAMPLE_NETWORK)),
    lambda: s.simulate_network(s.NetworkSimulationRequest(network=EXAMPLE_NETWORK, periods=1)),
    lambda: s.calibrate(io.BytesIO(balances)),
):
    call()
    for delay in range(8):
        try:
            threading.Timer(0.002 + delay / 300, os.kill, (os.getpid(), signal.SIGINT)).start()
            for _ in range(1000):
                call()
        except KeyboardInterrupt:
            print("interrupted")
"""

# It prints p_d, which is 1/1000, and how many kernels had to be compiled.
ONE_KERNEL = """
import scriplab
from scriplab.game.analysis import parameters
game = scriplab.Game(types=[{"alpha": 0.1, "gamma": 1, "delta": 0.95}], m=1, agents=1000)
print(parameters.parameters_of(game).p_d[0], len(parameters._fill.stats.cache_misses))
"""


def run(code, folder, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.slow
def test_ctrl_c_in_any_long_call_raises_keyboard_interrupt():
    assert run(INTERRUPTED, ROOT) == ["interrupted"] * 8 * 8


@pytest.mark.slow
def test_the_cache_is_used_only_while_it_is_current_and_whole(tmp_path):
    package, cache = tmp_path / "scriplab", tmp_path / "cache"
    shutil.copytree(ROOT / "scriplab", package, ignore=shutil.ignore_patterns("__pycache__"))

    def compiles(before=""):
        p_d, misses = run(before + ONE_KERNEL, tmp_path, NUMBA_CACHE_DIR=str(cache))
        assert p_d == "0.001"
        return misses == "1"

    assert [compiles(), compiles()] == [True, False]
    for pattern in ("*.nbi", "*.nbc"):
        for file in cache.rglob(pattern):
            file.write_bytes(b"")
        assert [compiles(), compiles()] == [True, False]

    # Root can write anywhere, so Numba's own probe of the folder is made to fail.
    read_only = "import tempfile; tempfile.TemporaryFile = lambda dir: open('/', 'w')\n"
    assert not compiles(read_only)

    with (package / "game/simulation/rules.py").open("a") as file_without_a_kernel:
        file_without_a_kernel.write("# changed\n")
    assert compiles()
