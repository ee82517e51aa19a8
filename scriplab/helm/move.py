"""What the rule decides."""

from typing import Literal, NamedTuple

from scriplab.core.notice import Notice

State = Literal[
    "too_early_to_tell",
    "cannot_tell",
    "settling",
    "short_of_money",
    "healthy",
    "short_of_servers",
    "too_much_money",
    "near_the_edge",
    "crashing",
    "crashed",
]
LEAST_WAIT = 2  # periods. The first after a move is flattered by it
LEAST_CUT = 0.09


class Move(NamedTuple):
    state: State
    notices: list[Notice]
    factor: float = 1.0
    review_after: int = 1
