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

# It prints 1 / (e + 1), by helpers from two other files, and how many kernels had to be compiled.
ONE_KERNEL = """
from scriplab.game.calibration.mixture import mean_of_group as kernel
print(round(kernel(-1.0, 1.0), 3), len(kernel.stats.cache_misses))
"""

# Numba's own source is loaded with some names changed, as a later release might change them.
RENAMING = r"""
import re
from importlib.machinery import SourceFileLoader as Loader
def get_code(self, name, usual=Loader.get_code):
    if name.startswith("numba"):
        source, count = re.subn(r"\b(MISSING)\b", r"\1_now", self.get_source(name))
        if count:
            return compile(source, self.path, "exec")
    return usual(self, name)
Loader.get_code = get_code
from scriplab.core import helper_compiler as helpers
set_aside, usual = [], helpers._set_aside
helpers._set_aside = lambda library: set_aside.append(usual(library))
"""

# No kernel names `Rules`: it comes only inside an argument.
DIGESTS = """
from numba import float64, types
from scriplab.core.kernel_digest import digest_of
from scriplab.game.analysis.parameters import _fill
from scriplab.network.analysis.descent import descend_smoothly
from scriplab.network.analysis.model import Rules
from scriplab.network.simulation.kernel import play_leg
nested = types.Tuple([types.int64, types.NamedUniTuple(float64, len(Rules._fields), Rules)])
print("descend=" + digest_of(descend_smoothly.py_func, (nested,)))
print("play=" + digest_of(play_leg.py_func, ()), "fill=" + digest_of(_fill.py_func, ()))
"""
SAME_TYPES, SWAPPED = "decay: float\n    standby:", "standby: float\n    decay:"


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def run(code, folder, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)} | environment,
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

    def compiles(before="", expected="0.269"):
        mean, misses = run(before + ONE_KERNEL, tmp_path, NUMBA_CACHE_DIR=str(cache))
        assert mean == expected
        return misses == "1"

    assert [compiles(), compiles()] == [True, False]
    for pattern in ("*.nbi", "*.nbc"):
        for file in cache.rglob(pattern):
            file.write_bytes(b"")
        assert [compiles(), compiles()] == [True, False]

    # Root can write anywhere, so Numba's own probe of the folder is made to fail.
    read_only = "import tempfile; tempfile.TemporaryFile = lambda dir: open('/', 'w')\n"
    assert not compiles(read_only)

    edit(package / "game/notices.py", "the ", "THE ")
    assert not compiles(read_only)
    edit(package / "game/analysis/elementary.py", "math.exp(z) - 1", "math.exp(z)")
    assert [compiles(expected="0.097"), compiles(expected="0.097")] == [True, False]  # 1/e − 2/e²


@pytest.mark.slow
@pytest.mark.parametrize(
    ("missing", "said"),
    [
        ("_nothing", "0 True"),
        ("_cache", "1 True"),
        ("_nrt", "0 True"),
        ("_locator_classes|_impl_class|_pass_builder", "0 True"),
        ("_optimize_final_module", "0 False"),
        ("_finalized", "0 False"),
        ("_get_module_for_linking", "0 False"),
        ("_final_module", "0 False"),
    ],
)
def test_kernels_run_on_a_numba_that_has_renamed_a_private_member(tmp_path, missing, said):
    code = RENAMING.replace("MISSING", missing) + ONE_KERNEL
    first = run(code + "print(bool(set_aside))", ROOT, NUMBA_CACHE_DIR=str(tmp_path))
    second = run(code, ROOT, NUMBA_CACHE_DIR=str(tmp_path))
    assert first[:2] == ["0.269", "1"]
    assert [*second, first[2]] == ["0.269", *said.split()]


@pytest.fixture(scope="module")
def digests():
    return dict(each.split("=") for each in run(DIGESTS, ROOT))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "changed"),
    [
        ("network/notices.py", "lower the grant", "give less", ""),
        ("network/levers.py", "Seeding bonus", "Bonus", ""),
        ("network/analysis/budget.py", "_PER_SOLVE = 2", "_PER_SOLVE = 3", ""),
        ("network/analysis/budget.py", "SPENT, ALLOWED =", "ALLOWED, SPENT =", "descend"),
        ("network/analysis/chain.py", "1e-12", "1e-11", "descend"),
        ("network/analysis/elimination.py", "@borrowing", "@inlined", "descend"),
        ("network/analysis/model.py", SAME_TYPES, SWAPPED, "descend"),
        ("core/lanes.py", '"fsub"', '"fadd"', "descend"),
        ("network/simulation/layout.py", "GRANTED, INCOME", "INCOME, GRANTED", "play"),
        ("runs/random_stream.py", "size=4", "size=5", "play"),
        ("core/compiled.py", '"numpy"', '"python"', "descend play fill"),
    ],
)
def test_an_edit_changes_the_digests_of_the_kernels_that_use_it(
    tmp_path, digests, file, old, new, changed
):
    package = tmp_path / "scriplab"
    shutil.copytree(ROOT / "scriplab", package, ignore=shutil.ignore_patterns("*.nb?"))
    edit(package / file, old, new)
    if "inlined" in new:
        edit(package / file, "import borrowing", "import inlined")
    after = dict(each.split("=") for each in run(DIGESTS, tmp_path))
    assert [name for name in digests if after[name] != digests[name]] == changed.split()
