"""Steering, followed for 208 weeks in economies that it was not tuned on."""

import multiprocessing
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from benchmarks.peers import short_rules
from benchmarks.timing import report
from tests.support.bed.economies import REASONS, WEEKS, Economy, economy
from tests.support.bed.hindsight import best_fixed_grant
from tests.support.bed.operators import Adviser, Habits, follow
from tests.support.steering import adviser

# The rule was tuned on seeds 0 to 239, and mended after a trial on 1000 to 1199.
SEEDS = range(2000, 2200)
YEAR, HEALTHY = 52, 0.9
LOW, BEST = "from a third of the best grant", "from the best grant"


class Trial(NamedTuple):
    habits: Habits
    rule: Adviser | None = None
    users: int | None = None


TRIALS = {
    LOW: Trial(Habits()),
    BEST: Trial(Habits(launch=1)),
    "no volunteers column": Trial(Habits(uncounted=("volunteers",))),
    "no users column": Trial(Habits(uncounted=("users",))),
    "a week late": Trial(Habits(late=1)),
    "at half strength": Trial(Habits(strength=0.5)),
    "retries double could_not_pay": Trial(Habits(retries=2)),
    "40 users": Trial(Habits(), users=40),
    "a week late, and so made twice": Trial(Habits(late=1, repeats=True)),
    "instead: do nothing": Trial(Habits(), short_rules.do_nothing),
    "instead: watch the unpaid": Trial(Habits(), short_rules.watch_the_unpaid),
    "instead: watch the volunteers": Trial(Habits(), short_rules.watch_the_volunteers),
}


class Outcome(NamedTuple):
    economy: Economy
    welfare: float  # over that of the best fixed grant
    has_crashed: bool
    raises: int
    cuts: int
    moves_a_year: float  # after the first, as is the next
    served: float


def outcomes_in(seed: int) -> dict[str, Outcome]:
    best_of, outcomes = cache(best_fixed_grant), {}
    for name, (habits, rule, users) in TRIALS.items():
        played = economy(seed).with_users(users) if users else economy(seed)
        grant, welfare = best_of(played)
        course = follow(played, grant, rule or adviser(), habits)
        later = course.weeks[YEAR:]
        failed = sum(each["could_not_pay"] + each["found_nobody"] for each in later)
        outcomes[name] = Outcome(
            played,
            course.welfare / welfare if welfare else np.nan,
            course.has_crashed,
            sum(factor > 1 for _, factor in course.moves),
            sum(factor < 1 for _, factor in course.moves),
            sum(week >= YEAR for week, _ in course.moves) / (WEEKS / YEAR - 1),
            1 - failed / sum(each["requests"] for each in later),
        )
    return outcomes


def _summarize(label: str, outcomes: list[Outcome]) -> None:
    median, tenth = np.nanquantile([each.welfare for each in outcomes], [0.5, 0.1])
    crashed = [each.economy.seed for each in outcomes if each.has_crashed]
    raises, cuts = np.median([(each.raises, each.cuts) for each in outcomes], axis=0)
    report(
        label,
        f"median {median:.3f}, a tenth under {tenth:.3f}, {raises:g} raises, {cuts:g} cuts, "
        f"{len(crashed)} of {len(outcomes)} crashed {crashed[:8]}",
    )


def main() -> None:
    with multiprocessing.Pool() as pool:
        found = pool.map(outcomes_in, SEEDS, 2)
    for name in TRIALS:
        _summarize(name, [each[name] for each in found])
    both = [each[name] for each in found for name in (LOW, BEST)]
    parts: dict[str, Callable[[Economy], object]] = {
        "both starts": lambda each: "",
        "users ever stop:": lambda each: each.reason != "never",
        "of the first kinds:": lambda each: each.reason in REASONS[:5] and each.trait == "plain",
        "reason:": lambda each: each.reason,
        "trait:": lambda each: each.trait,
    }
    for title, key in parts.items():
        groups = defaultdict(list)
        for outcome in both:
            groups[key(outcome.economy)].append(outcome)
        for value, outcomes in groups.items():
            _summarize(f"  {title} {value}", outcomes)
    steady = [each[BEST] for each in found if each[BEST].economy.change == "none"]
    for label, chosen in {
        "steady economies": steady,
        "those that serve 90%": [each for each in steady if each.served >= HEALTHY],
    }.items():
        moves = np.array([each.moves_a_year for each in chosen])
        figures = f"median {np.median(moves):.1f}, mean {moves.mean():.1f}, most {moves.max():.1f}"
        report(f"moves a year, {label}", f"{figures}, {(moves > 2).sum()} of {len(moves)} over 2")
