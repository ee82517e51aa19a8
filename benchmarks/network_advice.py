"""The default advice on ordinary networks, followed among people that the model did not make."""

import statistics

import numpy as np

from benchmarks.peers.people import launch
from benchmarks.timing import report
from scriplab import LimitError, Network
from scriplab.network.spec import LONGEST_STAY
from tests.support.networks import advice_for, ordinary_network

NETWORKS = 100
_FIRST_SEED = 3000  # The judge was tuned on lower ones.
_SIGMAS = ((1.0, 0.0), (0.0, 1.0), (0.7, 0.7))  # of requests and weight


def guessed(seed: int) -> Network:
    """The operator states no spread."""
    fields = ordinary_network(
        seed, dearest=(12, 12, 60, 60, 200, 500), later_fields=seed % 4 == 0
    ).model_dump()
    return Network(**fields | {"types": [kind | {"spread": 1} for kind in fields["types"]]})


def true(network: Network, seed: int) -> Network:
    """Each mean is off by up to 20%."""
    generator, fields = np.random.default_rng([seed, 2]), network.model_dump()
    for kind in fields["types"]:
        for name in ("requests", "cost", "stay" if kind["stay"] else "horizon"):
            kind[name] = min(kind[name] * generator.uniform(0.8, 1.2), LONGEST_STAY)
    return Network(**fields)


def main() -> None:
    crashes, costs, seed, without = [], [], _FIRST_SEED - 1, 0
    while len(costs) < NETWORKS:
        network = guessed(seed := seed + 1)
        try:
            advice = advice_for(network)
        except LimitError:
            without += 1
            continue
        if not (advice.recommended_policy and advice.at_recommended_policy):
            without += 1
            continue
        shipped = network.model_copy(update={"policy": advice.recommended_policy})
        if launch(true(shipped, seed), _SIGMAS[seed % 3], 100 * seed).has_crashed:
            crashes.append(seed)
        means = {name: ends for name, ends in advice.uncertainty.items() if "spread" not in name}
        bolder = advice_for(network, uncertainty=means)
        best = bolder.at_recommended_policy or advice.at_recommended_policy
        costs.append(1 - advice.at_recommended_policy.welfare / best.welfare)
    report(f"launches that crashed, of {NETWORKS}", f"{len(crashes)} {crashes or ''}")
    report("networks drawn besides, too large or with no safe policy", str(without))
    deciles = statistics.quantiles(costs, n=10)
    report(
        "welfare that the spread's range costs",
        f"median {deciles[4]:.1%}, ninth decile {deciles[8]:.1%}",
    )
