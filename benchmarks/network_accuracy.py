"""Answers as they are given, against exact ones with the limits lifted.

A network that can be solved exactly here is often small enough for the service to do so too. So the
comparison is made again with wider steps forced, as a larger network would get them.
"""

import math
from contextlib import nullcontext
from functools import cache
from unittest.mock import patch

import numpy as np

import scriplab
from benchmarks.timing import report
from scriplab import Network, NetworkAdviceRequest
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.model import model_of
from scriplab.network.analysis.outcome import Outcome, outcome_of
from scriplab.network.analysis.solution import judge
from scriplab.network.design.trials import CLOSE
from tests.support.networks import LIFTED, in_a_world, random_network

NETWORKS = 100


def solved(network: Network, grant: float, exact_work: float = math.inf) -> Outcome:
    return outcome_of(network.with_policy(grant=int(grant)), Budget(LIFTED), (), exact_work)


@cache
def works(network: Network, grant: float) -> bool:
    """Exactly, but without the thresholds that nobody reaches, which take most of the time."""
    model = model_of(network.with_policy(grant=int(grant)))
    return judge(model, Budget(LIFTED), math.inf, CLOSE).works


def errors_of(seed: int, is_forced: bool) -> tuple[float, bool, bool] | None:
    """That of the rates, and whether the crash and the safe grant hold. None without a crash."""
    is_dear = seed % 5 == 0
    network = random_network(seed, 2 - is_dear, 150 if is_dear else 80, longest_stay=12)
    request = NetworkAdviceRequest(network=network, levers=("grant",))
    with patch("scriplab.network.design.trials.EXACT_WORK", 0) if is_forced else nullcontext():
        advice = scriplab.network_advice(request)
    if not (advice.crash_grant and advice.safe_grant):
        return None
    least, crash = min(price.credits for price in network.prices), advice.crash_grant
    grant = least + (crash - least) * np.random.default_rng(seed).uniform(0.05, 0.95)
    exact = solved(network, grant)
    given = solved(network, grant, 0) if is_forced else scriplab.network_equilibrium(exact.network)
    rates = max(abs(getattr(given, n) - getattr(exact, n)) for n in ("service_rate", "volume_rate"))
    is_near = works(network, max(least, crash / 1.03))
    is_near &= not solved(network, crash / 0.97 + 1).works
    return rates, is_near, works(in_a_world(network, advice.worst_case), advice.safe_grant)


def _compare(mode: str, is_forced: bool) -> None:
    found, seed = dict[int, tuple[float, bool, bool]](), -1
    while len(found) < NETWORKS:
        if errors := errors_of(seed := seed + 1, is_forced):
            found[seed] = errors
    rates = [errors[0] for errors in found.values()]
    report(f"{mode}: error of the rates", f"median {np.median(rates):.4f}, most {max(rates):.4f}")
    for label, seeds in {
        "rates off by over 0.01": [s for s, errors in found.items() if errors[0] > 0.01],
        "crash_grant off by over 3%": [s for s, errors in found.items() if not errors[1]],
        "safe_grant above the true one": [s for s, errors in found.items() if not errors[2]],
    }.items():
        report(f"{mode}: {label}, of {NETWORKS}", f"{len(seeds)} {seeds or ''}")


def main() -> None:
    _compare("as given", is_forced=False)
    _compare("forced", is_forced=True)
