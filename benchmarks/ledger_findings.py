"""A ledger's report on users who are unlike the model's, and on planted hoarders and debtors."""

import itertools
from collections import Counter

import numpy as np

from benchmarks.timing import report
from scriplab import LedgerOptions, Network, ledger_report, network_equilibrium
from scriplab.network.classes import written_out
from tests.support import ledgers
from tests.support.networks import works

SEEDS = range(9000, 9020)


def is_in_danger(answer) -> bool:
    return any(each.level == "danger" for each in answer.findings)


def follow(kind: str, states_the_providers: bool = False) -> None:
    errors, kept, actions, dangers = [], [], Counter(), 0
    for seed in SEEDS:
        arguments = ledgers.unlike_the_model(kind, seed)
        truth = ledgers.play(**arguments)
        stated = {"providers": arguments["providers"]} if states_the_providers else {}
        answer = truth.report(clock=seed % 2, **stated)
        actions[answer.advice.action] += 1
        dangers += is_in_danger(answer)
        if answer.service_rate is not None:
            errors.append(abs(answer.service_rate - truth.service_rate))
        if answer.advice.amount:
            kept.append(ledgers.welfare_after(arguments, answer.advice))
    print(f"{len(SEEDS)} ledgers: {kind}{', stated' if states_the_providers else ''}")
    summarize(errors, actions, kept)
    report("  with a finding of danger", str(dangers))


def respond() -> None:
    """Users with a spread and bursts who choose their ceilings anew, so an issue can crash them."""
    kept, errors, actions = [], [], Counter()
    for seed in SEEDS:
        generator = np.random.default_rng(seed)
        kind = {
            "requests": 1.5,
            "cost": generator.uniform(0.1, 0.4),
            "stay": generator.uniform(20, 60),
        }
        kind |= {"spread": generator.uniform(1.5, 2.5), "burst": generator.uniform(1, 3)}
        network = Network(users=400, types=[kind])
        crash = next(grant for grant in itertools.count(1) if not works(network, grant))
        grant = max(1, round((crash - 1) * generator.uniform(0.25, 1)))
        network = written_out(network.with_policy(grant=grant))
        before = network_equilibrium(network)
        truth = ledgers.play(
            400,
            78,
            seed=seed,
            burst=kind["burst"],
            **ledgers.of_network(network, before.thresholds),
        )
        answer = truth.report(clock=seed % 2)
        actions[answer.advice.action] += 1
        if answer.service_rate is not None:
            errors.append(abs(answer.service_rate - truth.service_rate))
        if amount := answer.advice.amount:
            grant += round(amount if answer.advice.action == "issue" else -amount)
            kept.append(
                network_equilibrium(network.with_policy(grant=grant)).welfare / before.welfare
            )
    print(f"{len(SEEDS)} ledgers: spread and bursts, with ceilings that respond")
    summarize(errors, actions, kept)


def summarize(errors: list[float], actions: Counter, kept: list[float]) -> None:
    off = sum(error > 0.05 for error in errors)
    report("  service_rate: given, off by over 0.05", f"{len(errors)}, {off}")
    report("  its largest error", f"{max(errors, default=0):.3f}")
    report("  advice", ", ".join(f"{n} {action}" for action, n in actions.most_common()))
    report("  least welfare after following it", f"{min(kept, default=1):.3f}")


def plant() -> None:
    options, tally = LedgerOptions(credit_limit="none"), Counter()
    for seed in range(SEEDS.start, SEEDS.start + 100):
        tally["healthy, with a finding of danger"] += is_in_danger(
            ledger_report(ledgers.mutual_credit(seed).csv(), options)
        )
        answer = ledger_report(ledgers.mutual_credit(seed, hoarders=3, debtors=2).csv(), options)
        named = {each.code: each.values.get("names", []) for each in answer.findings}
        hoarders = {*named.get("credit_lies_idle", ()), *named.get("members_only_earn", ())}
        debtors = {*named.get("few_owe_much", ()), *named.get("deep_in_debt", ())}
        tally["all 3 planted hoarders are named"] += hoarders >= {"u0", "u1", "u2"}
        tally["both planted debtors are named"] += debtors >= {"u3", "u4"}
    print("100 mutual credits")
    for name, times in tally.items():
        report(f"  {name}", str(times))


def main() -> None:
    for kind in ledgers.UNLIKE_KINDS:
        follow(kind)
    follow("providers", states_the_providers=True)
    respond()
    plant()
