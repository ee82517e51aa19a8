"""Welfare against the grant or the credit limit, with the other rules as they were given."""

from typing import NamedTuple

from scriplab import Network, NetworkAdvice
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LEVERS
from service.presentation.draft import Draft
from service.presentation.parts import Chart, Series
from service.presentation.units import Units

_FEWEST_POINTS = 3


class _Alone(NamedTuple):
    lever: str
    values: list[int]
    best: int | None
    crash: int | None
    safe: int | None

    @property
    def label(self) -> str:
        return LEVERS[self.lever].label


def _alone_in(advice: NetworkAdvice) -> _Alone:
    if limits := advice.curve.credit_limit:
        marks = advice.recommended_limit, advice.crash_limit, advice.safe_limit
        return _Alone("credit_limit", limits, *marks)
    marks = advice.recommended_grant, advice.crash_grant, advice.safe_grant
    return _Alone("grant", advice.curve.grant, *marks)


def add_grants(draft: Draft, network: Network, advice: NetworkAdvice, units: Units) -> None:
    alone, said = _alone_in(advice), ""
    name = alone.label.lower()
    if alone.crash is not None:
        if_off = f"no {name}" if alone.safe is None else f"only up to {units.amount(alone.safe)}"
        said = (
            f"With the other rules as they were given, the network crashes above a {name} of "
            f"{units.amount(alone.crash)}: users then have so much that they stop serving. If the "
            f"guesses are off, {if_off} is safe."
        )
    has_a_curve = grant_sets_the_money(network) and len(alone.values) >= _FEWEST_POINTS
    charts = [has_a_curve and _chart(network, advice, alone, units)]
    draft.add("grants", "figures", f"The {name} alone", paragraphs=[said], charts=charts)


def _chart(network: Network, advice: NetworkAdvice, alone: _Alone, units: Units) -> Chart:
    values, welfare = ([*map(units.size, c)] for c in (alone.values, advice.curve.welfare))
    series = []
    if alone.safe is not None:
        ends = [values[0], units.size(alone.safe)]
        series.append(Series(name="Safe range", x=ends, shape="band", colour="green"))
    series.append(Series(name="Welfare", x=values, y=welfare, colour="blue"))
    for name, value, shape, colour in (
        (
            "Farming begins",
            alone.best if advice.limited_by == "farming" else None,
            "marks",
            "orange",
        ),
        ("Crash", alone.crash, "marks", "red"),
        ("Best, moved alone", alone.best, "points", "green"),
        ("Today", getattr(network.policy, alone.lever) if advice.today else None, "rings", "ink"),
    ):
        if value in alone.values:
            at = alone.values.index(value)
            y = [] if shape == "marks" else [welfare[at]]
            series.append(Series(name=name, x=[values[at]], y=y, shape=shape, colour=colour))
    return Chart(
        title=f"Welfare against the {alone.label.lower()}",
        x_title=f"{alone.label} ({units.name})",
        y_title=f"Welfare ({units.name} per user and {units.period})",
        series=series,
    )
