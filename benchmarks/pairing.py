"""How much a shared seed narrows the interval of a difference, and how often that covers it.

The truth is the difference between two long runs with unrelated seeds, so it owes nothing to
pairing. Its own error is about a twentieth of one comparison's.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import scriplab
from benchmarks.timing import report
from tests.support.games import EXAMPLE_GAME
from tests.support.networks import example

COMPARISONS, REPLICATIONS, LONG_RUNS = 400, 10, 20


def _game(m: float, seed: int, replications: int) -> Any:
    game = EXAMPLE_GAME | {"m": m, "agents": 200}
    fields = {"rounds": 20_000, "samples": 1, "start": "steady_state"}
    request = scriplab.SimulationRequest(game=game, seed=seed, replications=replications, **fields)
    return scriplab.simulate(request, cores=None)


def _network(policy: dict[str, float], thresholds: Any, seed: int, replications: int) -> Any:
    request = scriplab.NetworkSimulationRequest(
        network=example(policy, users=300),
        thresholds=thresholds,
        periods=12,
        seed=seed,
        replications=replications,
    )
    return scriplab.simulate_network(request, cores=None)


def _at_rest(**policy: float) -> Callable[[int, int], Any]:
    network = scriplab.Network.model_validate(example(policy, users=300))
    return partial(_network, policy, scriplab.network_equilibrium(network).thresholds)


def main() -> None:
    pairs = {
        "a game, m = 4.1 against 4": (partial(_game, 4.1), partial(_game, 4)),
        "a network, a grant of 21 against 20": (_at_rest(grant=21), _at_rest(grant=20)),
        "a decay of 0.01 against none": (_at_rest(grant=20, decay=0.01), _at_rest(grant=20)),
    }
    for label, designs in pairs.items():
        one, other = (
            np.mean([run(first + seed, 1000).welfare.mean for seed in range(LONG_RUNS)])
            for run, first in zip(designs, (10**6, 2 * 10**6), strict=True)
        )
        found = [
            scriplab.compare(*(run(seed, REPLICATIONS) for run in designs)).welfare
            for seed in range(COMPARISONS)
        ]
        covered = np.mean([each.low <= one - other <= each.high for each in found])
        paired = np.mean([each.high - each.low for each in found])
        unpaired = np.mean([each.unpaired_high - each.unpaired_low for each in found])
        report(label, f"{paired / unpaired:.2f} of the unpaired width, covers {covered:.1%}")
