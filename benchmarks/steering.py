"""A call for steering, with the checking of its request, beside a plain equilibrium."""

from functools import partial

from benchmarks.peers import plain_network
from benchmarks.timing import median_seconds, report
from tests.support.networks import example
from tests.support.steering import dated, noisy, steered


def main() -> None:
    works = {"plain": partial(plain_network.thresholds_of, example())} | {
        f"{count:,} periods": partial(steered, dated(noisy(count))) for count in (200, 2000)
    }
    plain, short, long = median_seconds(works, 21).values()
    report("200 periods", f"{short * 1000:.1f} ms, 1/{plain / short:.0f} of a plain equilibrium")
    report("2,000 periods", f"{long * 1000:.1f} ms, {long / short:.1f} times as long")
