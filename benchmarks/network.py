"""A network's equilibrium and advice, beside the same method written plainly."""

import json
import tempfile
from functools import partial
from pathlib import Path

import scriplab
from benchmarks.design import time_with_probes
from benchmarks.peers import plain_network
from benchmarks.timing import median_seconds, report
from tests.support.networks import EXAMPLE_NETWORK, example
from tests.support.processes import ROOT, Service


def main() -> None:
    network = example()
    assert plain_network.thresholds_of(network) == scriplab.network_equilibrium(network).thresholds
    shares = zip((1, 40, 1000), network.shares, strict=True)
    prices = [{"credits": credits, "share": share} for credits, share in shares]
    works = {
        "plain": partial(plain_network.thresholds_of, network),
        "ours": partial(scriplab.network_equilibrium, network),
        "advice": partial(scriplab.network_advice, scriplab.NetworkAdviceRequest(network=network)),
    }
    for grant in (20, 900):
        works[f"prices of 1, 40 and 1,000 with a grant of {grant}"] = partial(
            scriplab.network_equilibrium, example({"grant": grant}, prices=prices)
        )
    seconds = median_seconds(works)
    plain, ours, advice = (seconds.pop(name) for name in ("plain", "ours", "advice"))
    report("the example, with solve_banded and brentq", f"{plain:.2f} s")
    report("its equilibrium", f"{ours * 1000:.1f} ms, {plain / ours:.0f}× faster")
    report("its advice", f"{advice:.2f} s, {advice / plain:.1f} plain equilibria")
    for name, taken in seconds.items():
        report(name, f"{taken / ours:.1f}× the example")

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
