"""Whether the advice on ordinary networks is the same when it is asked for in other ways."""

from concurrent.futures import ProcessPoolExecutor

from benchmarks.timing import report
from scriplab import LimitError
from tests.support.agreement import WITHIN, Question

SEEDS = range(400, 430)  # The search was tuned on lower ones.


def faults_of(seed: int) -> dict[str, str] | None:
    """What is wrong, by property. None if there is no safe policy, or the network is too large."""
    question = Question(seed)
    try:
        if not question.advice.recommended_policy:
            return None
        ratios = {
            "the same from another policy": question.from_another_policy(),
            "the same in tens": question.in_another_unit(),
            "the same in another order": question.in_another_order(),
            "no more with fewer levers": max(1, question.with_fewer_levers()),
        }
    except LimitError:
        return None
    holds = {
        "kept when given back": question.is_kept(),
        "passes the check": question.passes_the_check(),
        "works at the corners": not question.corners_that_crash(),
    }
    faults = {name: f"{r - 1:+.1%}" * (abs(r - 1) > WITHIN) for name, r in ratios.items()}
    return faults | {name: "no" * (not each) for name, each in holds.items()}


def main() -> None:
    with ProcessPoolExecutor() as pool:
        found = {s: each for s, each in zip(SEEDS, pool.map(faults_of, SEEDS), strict=True) if each}
    for name in next(iter(found.values())):
        wrong = {seed: faults[name] for seed, faults in found.items() if faults[name]}
        report(name, f"{len(found) - len(wrong)} of {len(found)} {wrong or ''}")
