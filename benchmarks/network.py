"""A network's equilibrium and advice, beside the same method written plainly."""

import json
import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import scriplab
from benchmarks.design import time_with_probes
from benchmarks.peers import plain_network
from benchmarks.timing import median_seconds, report, seconds_of
from scriplab import Limits, Network, NetworkAdviceRequest, NetworkCheckRequest
from tests.support.networks import (
    CLOSED_POOL,
    EXAMPLE_NETWORK,
    RATIO_TRACKER,
    example,
    ordinary_network,
)
from tests.support.processes import ROOT, Service

ORDINARY = 60


def _advice(network: Network, **options: Any) -> Callable[[], object]:
    """With no deadline, which would hide how long the whole search takes."""
    request = NetworkAdviceRequest(network=network, **options)
    return partial(scriplab.network_advice, request, limits=Limits(max_advice_seconds=1000))


def _report_the_example(plain: Callable[[], object]) -> None:
    network = example()
    assert plain() == scriplab.network_equilibrium(network).thresholds
    ranges = scriplab.network_check(NetworkCheckRequest(network=network)).uncertainty
    means = {name: ends for name, ends in ranges.items() if "spread" not in name}
    works = {
        "its advice, with ranges on the means alone": _advice(network, uncertainty=means),
        "its advice, with the default ranges": _advice(network),
        "its check": partial(scriplab.network_check, NetworkCheckRequest(network=network)),
        "four levers of a tracker": _advice(
            Network(**RATIO_TRACKER), levers=["grant", "charge", "free_share", "standby"]
        ),
        "four levers of a closed pool": _advice(
            Network(**CLOSED_POOL), levers=["grant", "income", "decay", "cap"]
        ),
    }
    ours = partial(scriplab.network_equilibrium, network)
    slow, quick = median_seconds({"plain": plain, "ours": ours}, 15).values()
    report("the example, with solve_banded and brentq", f"{slow:.2f} s")
    report("its equilibrium", f"{quick * 1000:.1f} ms, {slow / quick:.0f}× faster")
    seconds = median_seconds({"plain": plain} | works, 3)
    for name in works:
        report(
            name, f"{seconds[name]:.2f} s, {seconds[name] / seconds['plain']:.1f} plain equilibria"
        )


def _report_the_growth() -> None:
    """From a network that is already too large to be solved exactly."""

    def scaled(stay: int, dearest: int) -> Network:
        shares = zip((1, 20, dearest), example().shares, strict=True)
        return example(
            {"grant": dearest},
            prices=[{"credits": credits, "share": share} for credits, share in shares],
            types=[kind | {"stay": stay * kind["stay"]} for kind in EXAMPLE_NETWORK["types"]],
        )

    networks = {"": scaled(1, 500), "stay": scaled(10, 500), "dearest price": scaled(1, 5000)}
    solves = median_seconds(
        {n: partial(scriplab.network_equilibrium, x) for n, x in networks.items()}
    )
    advice = median_seconds({name: _advice(each) for name, each in networks.items()}, 3)
    for name in filter(None, networks):
        ratios = (
            f"equilibrium {solves[name] / solves['']:.1f}×, advice {advice[name] / advice['']:.1f}×"
        )
        report(f"ten times the {name}", ratios)


def _report_ordinary_networks(plain: Callable[[], object]) -> None:
    networks = (ordinary_network(seed, later_fields=False) for seed in range(ORDINARY))
    ratios = [seconds_of(_advice(network)) / seconds_of(plain) for network in networks]
    figures = f"median {statistics.median(ratios):.1f}, at most {max(ratios):.0f} plain equilibria"
    report(f"advice on {ORDINARY} ordinary networks", figures)


def main() -> None:
    plain = partial(plain_network.thresholds_of, example())
    _report_the_example(plain)
    _report_the_growth()
    _report_ordinary_networks(plain)

    storage = json.loads((ROOT / "examples/storage_network.json").read_text())
    axis = {"parameter": "policy.grant", "start": 1, "stop": 500, "count": 500}
    requests = {
        "advice for the storage network": ("advice", storage),
        "a sweep of 500 points": ("sweep", {"network": EXAMPLE_NETWORK, "axes": [axis]}),
    }
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder)) as service:
        for label, (route, body) in requests.items():
            taken = time_with_probes(service.ready().client, f"/v1/networks/{route}", body)
            report(f"over HTTP, {label}", taken)
