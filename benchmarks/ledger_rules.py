"""What a ledger's report claims under real rules, against the truth."""

import numpy as np

from benchmarks.timing import report
from scriplab import LedgerOptions, LedgerReport, ledger_report
from tests.support.ruled_books import in_sessions, mutual_credit_with, play_by, pool

SEEDS = range(1000, 1050)  # The rules were tuned on lower ones.


def _of_the_rates(label: str, errors: list[float]) -> None:
    worst = f", off by at most {max(map(abs, errors)):.3f}" if errors else ""
    report(f"{label}: rates given, of {len(SEEDS)}", f"{len(errors)}{worst}")


def _pools() -> None:
    errors: dict[str, list[float]] = {"income": [], "decay": [], "rate": []}
    gifts = 0
    for seed in SEEDS:
        rules = pool(seed)
        truth = play_by(rules, seed)
        found = truth.report(clock=seed % 2)
        gifts += found.advice.action == "issue"
        if found.service_rate is not None:
            errors["rate"].append(found.service_rate - truth.service_rate)
        for name, true in (("income", rules.top_up / (found.credit or 1)), ("decay", rules.expiry)):
            if found.network and found.sources[f"policy.{name}"] == "measured":
                errors[name].append(getattr(found.network.policy, name) * rules.every / true - 1)
    for name, label in (("income", "top-ups"), ("decay", "expiries")):
        worst = max(map(abs, errors[name]))
        report(f"pools: {label} measured", f"{len(errors[name])}, off by at most {worst:.1%}")
    _of_the_rates("pools", errors["rate"])
    report("pools: told to make a gift", str(gifts))


def _has(found: LedgerReport, code: str) -> bool:
    return code in [each.code for each in (*found.findings, *found.advice.notices)]


def _mutual_credits(label: str, *, one_limit: bool) -> None:
    errors, counts = [], np.zeros(3, int)
    for seed in SEEDS:
        rules, limit = mutual_credit_with(seed, one_limit=one_limit)
        truth = play_by(rules, seed)
        found = ledger_report(truth.csv(clock=seed % 2), LedgerOptions(credit_limit=limit))
        errors += [] if found.service_rate is None else [found.service_rate - truth.service_rate]
        counts += [
            _has(found, c) for c in ("looks_healthy", "limits_differ", "leavers_debts_add_money")
        ]
    _of_the_rates(label, errors)
    report(f"{label}: look healthy, limits differ, debts add money", str(counts))


def main() -> None:
    _pools()
    _mutual_credits("limits that rise or differ", one_limit=False)
    _mutual_credits("one limit", one_limit=True)
    truths = (play_by(in_sessions(seed), seed) for seed in SEEDS)
    rates = ((t.report(clock=n % 2).service_rate, t.service_rate) for n, t in enumerate(truths))
    _of_the_rates("sessions", [rate - true for rate, true in rates if rate is not None])
