"""Whom an answer is presented to."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from scriplab import Limits
from scriplab.core.limits import DEFAULT_LIMITS


class Simulated(NamedTuple):
    request: Any
    result: Any


class Reader(NamedTuple):
    options: Any  # those of the answer's kind
    limits: Limits = DEFAULT_LIMITS
    at_a_terminal: bool = False  # and so writes files and flags, where others fill in a form
    on_paper: bool = False  # and so can set no option
    beside: Simulated | None = None  # a simulation to show with the answer

    def labels(self, by_field: Mapping[str, str]) -> dict[str, str]:
        """At a terminal, a label is followed by the name that a file has for it."""
        return {
            name: f"{label} ({name})" if self.at_a_terminal and label[0] == "“" else label
            for name, label in by_field.items()
        }
