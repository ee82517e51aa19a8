"""The example game's equilibrium, beside the same iteration with SciPy and QuantEcon."""

import math
from collections.abc import Callable
from functools import partial

import scriplab
from benchmarks.design import sweep_request
from benchmarks.peers import textbook_solver
from benchmarks.timing import median_seconds, report
from tests.support.games import EXAMPLE_GAME

CALLS, PEER_CALLS, POINTS = 3000, 60, 100_000


def repeated(times: int, work: Callable[..., object], *arguments: object) -> Callable[[], None]:
    def repeat() -> None:
        for _ in range(times):
            work(*arguments)

    return repeat


def with_delta(delta: float) -> scriplab.Game:
    types = [kind | {"delta": delta} for kind in EXAMPLE_GAME["types"]]
    return scriplab.Game(**EXAMPLE_GAME | {"types": types})


def check_that_the_answers_agree() -> None:
    table = scriplab.sweep(sweep_request(POINTS))
    for point in range(POINTS // 5, POINTS, POINTS // 10):
        thresholds, lambda_ = textbook_solver.solve(EXAMPLE_GAME | {"m": table.axis("m")[point]})
        assert thresholds == table.thresholds[point]
        assert math.isclose(lambda_, table.lambda_[point], rel_tol=1e-9)
    assert (
        textbook_solver.solve(EXAMPLE_GAME)[0] == scriplab.equilibrium(with_delta(0.95)).thresholds
    )


def main() -> None:
    check_that_the_answers_agree()
    works = {
        "peer": repeated(PEER_CALLS, textbook_solver.solve, EXAMPLE_GAME),
        "call": repeated(CALLS, scriplab.equilibrium, with_delta(0.95)),
        "patient": repeated(CALLS, scriplab.equilibrium, with_delta(0.999999)),
        "sweep": partial(scriplab.sweep, sweep_request(POINTS)),
    }
    counts = (PEER_CALLS, CALLS, CALLS, POINTS)
    seconds = median_seconds(works, repeats=9).values()
    peer, call, patient, point = (
        taken / count for taken, count in zip(seconds, counts, strict=True)
    )
    report("brentq and DiscreteDP", f"{peer * 1e3:.2f} ms")
    report("one library call", f"{call * 1e6:.0f} µs, {peer / call:.0f}× faster")
    report("one game of a 100,000-point sweep", f"{point * 1e6:.1f} µs, {peer / point:.0f}× faster")
    report("δ = 0.999999 against δ = 0.95", f"{patient / call:.2f}× the time")
