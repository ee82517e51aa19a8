"""A network's credits and periods in the operator's own unit and words."""

import re
from collections.abc import Mapping
from typing import Any

from scriplab import Policy
from scriplab.network.levers import LEVERS
from service.presentation.figures import figure, in_full, named, significant, to_places, with_unit
from service.presentation.options import UnitOptions

_IN_A_YEAR = {"day": 365, "week": 52, "fortnight": 26, "month": 12, "quarter": 4, "year": 1}


class Units:
    def __init__(self, options: UnitOptions) -> None:
        self.name, self.period = named(options.unit, 30), named(options.period, 30)
        self.periods = self.period if self.period.endswith("s") else f"{self.period}s"
        self.in_a_year = _IN_A_YEAR.get(self.period.lower().removesuffix("s"))
        self._credit_size = options.credit_size

    def span(self, periods: int) -> str:
        """In years, if it is whole ones. A single one has no number."""
        if self.in_a_year and periods % self.in_a_year == 0:
            return "year" if periods == self.in_a_year else f"{periods // self.in_a_year:,} years"
        return self.period if periods == 1 else f"{periods:,} {self.periods}"

    def size(self, credits: float) -> float:
        return significant(credits * self._credit_size, 12)

    def shown(self, credits: float) -> float:
        """Exact if a few decimals can be, and otherwise rounded, as a third must be."""
        size = self.size(credits)
        if size == to_places(size, 4) or size == significant(size, 3):
            return size
        return significant(size, 3) if abs(size) < 1 else to_places(size, 2)

    def amount(self, credits: float) -> str:
        return with_unit(in_full(self.shown(credits)), self.name)

    def rough_number(self, credits: float | None) -> str:
        return "–" if credits is None else figure(significant(self.size(credits), 3))

    def roughly(self, credits: float) -> str:
        return with_unit(self.rough_number(credits), self.name)

    def rule(self, name: str, value: float | None) -> str:
        if value is None or (not value and LEVERS[name].usual is not None):
            return LEVERS[name].none
        return LEVERS[name].form.format(
            amount=self.amount(value),
            number=figure(value),
            percent=f"{figure(100 * value)}%",
            period=self.period,
        )

    def changes(self, before: Policy | None, after: Policy) -> str:
        return ", ".join(
            f"{LEVERS[name].label.lower()} {self.rule(name, value)}"
            for name, value in after
            if value != getattr(before, name, None)
        )

    def in_a_notice(self, slot: re.Match[str], values: Mapping[str, Any]) -> str | None:
        name, spec, value = slot["value"], slot["format"] or "", values[slot["value"]]
        if slot.string.startswith(" <credits>", slot.end()):
            # Rounded twice, 91.046 would come out as 91.1.
            return _as_formatted((self.size if spec == "figure3" else self.shown)(value), spec)
        if spec == "credits" or name == "grant":
            return self.amount(value)
        if name == "value" and values.get("lever") in LEVERS:
            return self.rule(values["lever"], value)
        return None


def _as_formatted(number: float, spec: str) -> str:
    """With the digits that a template's format asks for."""
    if places := re.search(r"\.(\d+)f$", spec):
        return f"{to_places(number, int(places[1])):,.{places[1]}f}"
    if digits := re.search(r"figure(\d?)$|(\d*)g$", spec):
        return in_full(significant(number, int(digits[1] or digits[2] or 6)))
    return in_full(number)
