"""A first start compiles its solvers in other processes, while the service already answers."""

import gc
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scriplab.core.kernel_cache import runs_without_compiling
from scriplab.warm_up import ANALYSES, warm_up_first_answer

# A ledger's report ends in a network's solvers, so one process compiles those for both.
_TOGETHER = (("games",), ("networks", "ledgers"))
_CHECK_SECONDS = 0.2


@contextmanager
def solvers_loading(tell: Callable[[str], None]) -> Iterator[threading.Event]:
    """The event is set once all are loaded. A request that comes sooner compiles what it needs."""
    loaded, stopping = threading.Event(), threading.Event()
    if not runs_without_compiling(warm_up_first_answer):
        tell("Compiling the first solver. Later starts skip this.")
        warm_up_first_answer()
    missing = [name for name, warm_up in ANALYSES.items() if not runs_without_compiling(warm_up)]
    if not missing:
        loaded.set()
        yield loaded
        return

    helpers = {names: _helper(names) for names in _TOGETHER if set(names) & set(missing)}
    tell(f"Compiling the solvers for {', '.join(missing)}. A request for one waits for it.")

    def load() -> None:
        began, waiting = time.monotonic(), dict(helpers)
        while waiting and not stopping.wait(_CHECK_SECONDS):
            for names in [names for names, helper in waiting.items() if helper.poll() is not None]:
                for name in names:
                    if not stopping.is_set():
                        ANALYSES[name]()  # From disk, unless the helper could not write there.
                del waiting[names]
                done, seconds = len(helpers) - len(waiting), time.monotonic() - began
                tell(f"Compiled {' and '.join(names)}: {done} of {len(helpers)}, {seconds:.0f} s")
        gc.freeze()
        loaded.set()

    loader = threading.Thread(target=load)
    loader.start()
    try:
        yield loaded
    finally:
        stopping.set()
        loader.join()
        for helper in helpers.values():
            helper.kill()
            helper.wait()


def _helper(names: tuple[str, ...]) -> subprocess.Popen[bytes]:
    code = f"from scriplab.warm_up import ANALYSES\nfor name in {names}: ANALYSES[name]()"
    # In a session of its own, so that Ctrl-C reaches it only through us.
    helper = subprocess.Popen(
        [sys.executable, "-P", "-c", code], stdin=subprocess.DEVNULL, start_new_session=True
    )
    if hasattr(os, "setpriority"):  # Requests come first.
        os.setpriority(os.PRIO_PROCESS, helper.pid, 19)
    return helper
