import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.support.processes import Cluster, Service

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    phases=[Phase.explicit, Phase.generate],  # Shrinking a failure can take minutes.
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
)
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and so would every command that a test sends it to.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_sessionstart(session):
    """Compile once, before the test processes and the servers that they start all do it."""
    if not hasattr(session.config, "workerinput"):
        calls = (
            f"from scriplab.warm_up import *; warm_up_{part}()"
            for part in ("analysis", "simulator")
        )
        for compiling in [subprocess.Popen([sys.executable, "-c", call]) for call in calls]:
            compiling.wait()


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """`scriplab serve` with its defaults, shared by the tests that do it no harm."""
    with Service(tmp_path_factory.mktemp("service"), "--workers", "2") as running:
        yield running.ready()


@pytest.fixture(scope="session")
def api(service):
    return service.client


@pytest.fixture
def cluster(tmp_path):
    """A Redis of the test's own, on which it starts APIs and workers."""
    with Cluster(tmp_path) as running:
        yield running


@pytest.fixture(scope="session", params=["fork", pytest.param("spawn", marks=pytest.mark.slow)])
def start_method(request):
    """How a worker starts its processes. Linux forks them, and macOS spawns them."""
    return request.param
