"""An operator who asks each week and does as they are told, well or badly."""

import math
from collections.abc import Callable
from typing import NamedTuple

from tests.support.bed.community import Community
from tests.support.bed.economies import WEEKS, Economy

# From the weeks so far and today's policy, to the factor by which to multiply the money.
Adviser = Callable[[list[dict[str, float]], dict[str, float] | None], float]


class Habits(NamedTuple):
    launch: float = 1 / 3  # of the best fixed grant
    late: int = 0  # weeks
    repeats: bool = False  # whether they make a move again if told it while it is due
    strength: float = 1.0
    retries: int = 1  # how often a request that cannot be paid is made
    flat_levy: bool = False
    uncounted: tuple[str, ...] = ()


class Course(NamedTuple):
    welfare: float
    has_crashed: bool
    moves: list[tuple[int, float]]  # the week and the factor
    weeks: list[dict[str, float]]


def follow(economy: Economy, best_grant: float, adviser: Adviser, habits: Habits) -> Course:
    community = Community(economy, best_grant * habits.launch, luck=1)
    weeks, moves, due = [], [], [1.0] * habits.late
    for week in range(WEEKS):
        counts = community.play_a_week()
        again = (habits.retries - 1) * counts["could_not_pay"]
        counts["requests"] += again
        counts["could_not_pay"] += again
        weeks.append({name: counts[name] for name in counts if name not in habits.uncounted})
        policy = {"income": community.top_up, "decay": economy.expiry} if economy.expiry else None
        told, coming = adviser(weeks, policy), math.prod(due)
        if not habits.repeats and (told - 1) * (coming - 1) > 0:
            told = max(1, told / coming) if told > 1 else min(1, told / coming)
        due.append(told)
        if (factor := 1 + habits.strength * (due.pop(0) - 1)) != 1:
            _move(community, factor, habits.flat_levy)
            moves.append((week, factor))
    return Course(community.welfare, community.has_crashed, moves, weeks)


def _move(community: Community, factor: float, flat_levy: bool) -> None:
    means, balances = community.economy.means, community.balances[: community.users]
    change = (factor - 1) * (balances.mean() + community.limit)
    if means == "prices":
        community.price_factor /= factor
    elif means == "limit" and community.limit + change > 0:
        community.limit += change
    elif means == "policy" and factor > 1:
        community.top_up *= factor
    else:
        community.grant = factor * (community.grant + community.limit) - community.limit
        community.top_up = factor * min(
            community.top_up, balances.mean() * community.economy.expiry
        )
        if factor > 1 or flat_levy:
            balances[:] = (balances + change).clip(min=-community.limit)
        else:
            balances[:] = factor * (balances + community.limit) - community.limit
