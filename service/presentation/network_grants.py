"""Welfare against the grant, with a network's other rules as they were given."""

from scriplab import Network, NetworkAdvice
from scriplab.network.flows import grant_sets_the_money
from service.presentation.draft import Draft
from service.presentation.parts import Chart, Series
from service.presentation.units import Units

_FEWEST_POINTS = 3


def add_grants(draft: Draft, network: Network, advice: NetworkAdvice, units: Units) -> None:
    crash, safe = advice.crash_grant, advice.safe_grant
    said = []
    if crash:
        if_off = f"only up to {units.amount(safe)}" if safe else "no grant"
        said.append(
            "With the other rules as they were given, the network crashes above a grant of "
            f"{units.amount(crash)}: users then have so much that they stop serving. If the "
            f"guesses are off, {if_off} is safe."
        )
    has_a_curve = grant_sets_the_money(network) and len(advice.curve.grant) >= _FEWEST_POINTS
    draft.add(
        "grants",
        "figures",
        "The grant alone",
        paragraphs=[" ".join(said)],
        charts=[has_a_curve and _chart(network, advice, units)],
    )


def _chart(network: Network, advice: NetworkAdvice, units: Units) -> Chart:
    grants, welfare = ([*map(units.size, c)] for c in (advice.curve.grant, advice.curve.welfare))
    best, series = advice.recommended_grant, []
    if advice.safe_grant:
        ends = [grants[0], units.size(advice.safe_grant)]
        series.append(Series(name="Safe range", x=ends, shape="band", colour="green"))
    series.append(Series(name="Welfare", x=grants, y=welfare, colour="blue"))
    for name, grant, shape, colour in (
        ("Farming begins", advice.limited_by == "farming" and best, "marks", "orange"),
        ("Crash", advice.crash_grant, "marks", "red"),
        ("Best, moved alone", best, "points", "green"),
        ("Today", network.policy.grant, "rings", "ink"),
    ):
        if grant:
            at = advice.curve.grant.index(grant)
            y = [] if shape == "marks" else [welfare[at]]
            series.append(Series(name=name, x=[grants[at]], y=y, shape=shape, colour=colour))
    return Chart(
        title="Welfare against the grant",
        x_title=f"Grant ({units.name})",
        y_title=f"Welfare ({units.name} per user and {units.period})",
        series=series,
    )
