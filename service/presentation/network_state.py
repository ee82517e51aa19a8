"""A network at rest under one policy: who is served, who can earn, and who holds what."""

import math
from itertools import accumulate
from typing import Any

from scriplab import Network, NetworkEquilibrium, Notice
from service.bodies import NetworkRequest
from service.presentation.draft import Draft, columns, grave
from service.presentation.figures import in_full, percent, type_names
from service.presentation.network_inputs import network_voice
from service.presentation.parts import Chart, Presentation, Series, Table
from service.presentation.reader import Reader
from service.presentation.units import Units

# In place of a crashed policy's figures, which are the model's and may not be the operator's.
CRASHES = "crashes in the model"
_MOST_POINTS, _TOO_FEW_TO_SEE = 500, 0.002


def present_state(asked: NetworkRequest, state: NetworkEquilibrium, reader: Reader) -> Presentation:
    draft, units = Draft("A network at rest", network_voice(reader)), Units(reader.options)
    add_today(draft, asked.network, state, units, [])
    if state.status == "crashed":
        return draft.done(f"This policy {CRASHES}.", state.notices, True)
    add_balances(draft, asked.network, state, units, "Who holds what", with_types=False)
    welfare = f"{units.roughly(state.welfare)} per user and {units.period}"
    served = f"This policy serves {percent(state.service_rate)} of requests"
    return draft.done(f"{served}, for a welfare of {welfare}.", state.notices, False)


def members_of(network: Network) -> list[int]:
    return [t for t, kind in enumerate(network.types) if not kind.farms]


def mean_balance(network: Network, state: NetworkEquilibrium) -> float:
    shares, balances, members = network.fractions, state.mean_balance or [], members_of(network)
    return sum(shares[t] * (balances[t] or 0) for t in members) / sum(shares[t] for t in members)


def leavers_debts(units: Units) -> str:
    return f"Leavers' debts, added to the money each {'year' if units.in_a_year else units.period}"


def written_off(network: Network, state: NetworkEquilibrium, units: Units) -> str:
    each = (state.written_off or 0) * (units.in_a_year or 1)
    members = network.users * sum(network.fractions[t] for t in members_of(network))
    return f"{units.roughly(each * members)}, or {units.rough_number(each)} a user"


def add_today(
    draft: Draft, network: Network, state: NetworkEquilibrium, units: Units, risks: list[Notice]
) -> None:
    parts: dict[str, Any] = {}
    if state.status == "active":
        parts["table"], parts["footnote"] = _by_type(network, state, units), _amounts_in(units)
        parts["figures"] = {
            "Requests served": percent(state.service_rate),
            "Could not pay": percent(state.failed_for_money),
            "Found nobody": percent(state.failed_for_volunteer),
        }
        if state.written_off is not None:
            parts["figures"][leavers_debts(units)] = written_off(network, state, units)
    notices = draft.shown([*risks, *grave(state.notices)])
    draft.add(
        "today", "figures", "Today: who is served, and who can earn", notices=notices, **parts
    )


def add_balances(
    draft: Draft,
    network: Network,
    state: NetworkEquilibrium,
    units: Units,
    title: str,
    with_types: bool = True,
) -> None:
    if with_types:
        by_type = _by_type(network, state, units)
        draft.add("balances", "figures", title, table=by_type, footnote=_amounts_in(units))
    by_price = {
        "Requests that cost": [units.amount(price.credits) for price in network.prices],
        "Served": [*map(percent, state.service_rate_by_price or ())],
    }
    chart = _holdings(network, state, units)
    draft.add("balances", "details", table=columns(by_price), charts=[chart])


def _amounts_in(units: Units) -> str:
    return f"Amounts are in {units.name}."


def _by_type(network: Network, state: NetworkEquilibrium, units: Units) -> Table | None:
    def stop(threshold: int | None) -> str:
        return "never" if threshold is None else in_full(units.shown(threshold))

    written: dict[str, Any] = {
        "Type": (type_names(state.types), str),
        "Served": (state.service_rate_by_type, percent),
        f"Earns per {units.period}": (state.earnings, units.rough_number),
        "Holds": (state.mean_balance, units.rough_number),
        "Stops serving at": (state.thresholds, stop),
        "Willing to serve": (state.volunteering, percent),
    }
    members = members_of(network)
    return columns(
        {name: [write(all[t]) for t in members] for name, (all, write) in written.items()}
    )


def _holdings(network: Network, state: NetworkEquilibrium, units: Units) -> Chart:
    """Each type's line starts at 100%, so that a small type shows as well as a large one."""
    series, width, policy = [], state.bin_width or 1, network.policy
    for name, shares in zip(type_names(state.types), state.distribution or (), strict=False):
        if shares:
            above = [max(0, 1 - below) for below in accumulate(shares, initial=0)]
            last = sum(share > _TOO_FEW_TO_SEE for share in above)
            bins = [*range(0, last, math.ceil(last / _MOST_POINTS)), last]
            balances = [units.size(state.lowest_balance + each * width) for each in bins]
            series.append(Series(name=name, x=balances, y=[above[each] for each in bins]))
    series += [
        Series(name=name, x=[units.size(amount)], shape="marks", colour=colour)
        for name, amount, colour in (
            ("Credit limit", -policy.credit_limit or None, "red"),
            ("Grant", policy.grant or None, "grey"),
            ("Cap", policy.cap, "ink"),
        )
        if amount is not None
    ]
    return Chart(
        title="The share of each type who hold at least each balance",
        x_title=f"Balance ({units.name})",
        y_title="Hold at least this much",
        has_shares=True,
        series=series,
    )
