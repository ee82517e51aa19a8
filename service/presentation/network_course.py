"""A network's simulation: whether it crashed, and how its service and its money went."""

import math
from statistics import fmean

from scriplab import (
    Network,
    NetworkEquilibrium,
    NetworkSimulationRequest,
    NetworkSimulationResult,
    Rehearsal,
)
from service.presentation.draft import Draft, columns, grave, table
from service.presentation.figures import figure, percent, type_names, with_interval
from service.presentation.network_inputs import network_voice
from service.presentation.network_state import mean_balance, members_of
from service.presentation.parts import Chart, Presentation, Series
from service.presentation.reader import Reader, Simulated
from service.presentation.units import Units

_FAR_FROM_REST = 1.25  # a ratio of mean balances


def present_course(
    request: NetworkSimulationRequest, result: NetworkSimulationResult, reader: Reader
) -> Presentation:
    draft, units = Draft("Simulation of a network", network_voice(reader)), Units(reader.options)
    plain = reader.beside and reader.beside.result
    said = [_course(result, units)]
    if plain:
        said = [
            f"{_without(request)}: {_course(plain, units)} {_verdict(plain, units)}",
            f"With it: {_at_the_end(result, units)}. {_verdict(result, units)}",
        ]
    if result.steering:
        said.append(_moves_in(result.steering, request, units))
    after = result.prediction_after_changes
    if after and after.status == "crashed" and not result.crashes.share:
        said.append("But the last policy is past the crash, so that comes later.")
    draft.add("decision", "decision", paragraphs=said)
    draft.add("course", "figures", charts=_charts(Simulated(request, result), plain, units))
    _add_averages(draft, request, result, units)
    return draft.done(_verdict(result, units), result.notices, bool(result.crashes.share))


def _without(request: NetworkSimulationRequest) -> str:
    return "Without steering" if request.steer_every else "Without the change"


def _moves_in(rehearsal: Rehearsal, request: NetworkSimulationRequest, units: Units) -> str:
    raises, cuts = (figure(fmean(each)) for each in (rehearsal.raises, rehearsal.cuts))
    ends = units.changes(request.network.policy, rehearsal.policy) or "the policy of its launch"
    return (
        f"On average, steering's raises in a run came to {raises}, and its cuts to {cuts}. The "
        f"middle run ended with {ends}."
    )


def add_launch(
    draft: Draft, run: Simulated | None, network: Network, state: NetworkEquilibrium, units: Units
) -> None:
    """To a design, which comes to rest in that state."""
    if run is None:
        said = (
            "No simulation of this policy is done yet. A launch can crash where the model does not."
        )
        draft.add("simulation", "decision", paragraphs=[said])
        return
    result, held = run.result, run.result.trajectory.money_per_user[-1]
    said = f"{_course(result, units)} {_verdict(result, units)}"
    at_rest = mean_balance(network, state)
    ends = [each - state.lowest_balance for each in (held, at_rest)]
    if not result.crashes.share and max(ends) >= _FAR_FROM_REST * min(ends):
        said += (
            f" But the mean balance ends at {units.roughly(held)}, and at rest it is "
            f"{units.roughly(at_rest)}. A longer run may still crash."
        )
    draft.add(
        "simulation",
        "figures",
        f"The first {units.span(run.request.periods)}, simulated",
        paragraphs=[said],
        notices=draft.shown(grave(result.notices)),
        charts=_charts(run, None, units),
    )


def crashes_in(result: NetworkSimulationResult, units: Units) -> str:
    crashed = [period for period in result.crashes.periods if period is not None]
    runs = f"{len(crashed):,} of {len(result.crashes.periods):,} runs"
    return f"{runs} crashed, the first in {units.period} {min(crashed):,}."


def _verdict(result: NetworkSimulationResult, units: Units) -> str:
    if result.crashes.share:
        return crashes_in(result, units)
    runs = len(result.crashes.periods)
    return f"None of {runs:,} runs crashed." if runs > 1 else "The run did not crash."


def _course(result: NetworkSimulationResult, units: Units) -> str:
    first = f"{percent(result.trajectory.service_rate[1] or 0)} of requests are served"
    return f"{first} in the first {units.period}, and {_at_the_end(result, units)}."


def _at_the_end(result: NetworkSimulationResult, units: Units) -> str:
    course = result.trajectory
    last = math.ceil(min(course.period[-1] / 4, units.in_a_year or math.inf))
    served, weighed = (
        percent(sum(known) / (len(known) or 1))
        for rates in (course.service_rate, course.volume_rate)
        for known in [[rate for rate in rates[-last:] if rate is not None]]
    )
    also = "" if weighed == served else f" ({weighed} weighed by price)"
    return f"{served} in the last {units.span(last)}{also}"


def _add_averages(
    draft: Draft, request: NetworkSimulationRequest, result: NetworkSimulationResult, units: Units
) -> None:
    figures = {
        "Requests served": with_interval(result.service_rate, percent),
        "Served, weighed by price": with_interval(result.volume_rate, percent),
        "Could not pay": with_interval(result.failed_for_money, percent),
        "Found nobody": with_interval(result.failed_for_volunteer, percent),
        f"Welfare per user and {units.period}": with_interval(result.welfare, units.rough_number),
    }
    model = result.prediction_after_changes or result.prediction
    at_rest = [percent(model.service_rate), percent(model.volume_rate), "", ""]
    at_rest.append(units.rough_number(model.welfare))
    if result.written_off:
        name = f"Leavers' debts per user and {units.period}"
        figures[name] = with_interval(result.written_off, units.rough_number)
        at_rest.append("")
    rows = ([*each, own] for each, own in zip(figures.items(), at_rest, strict=True))
    averages = table(["Figure", "Mean (95% interval)", "The model, at rest"], rows)
    draft.add("averages", "figures", "After the burn-in", table=averages)
    served, earned, members = (
        result.service_rate_by_type,
        result.earnings,
        members_of(request.network),
    )
    by_type = None
    if served and earned:
        by_type = columns(
            {
                "Type": type_names([result.types[t] for t in members]),
                "Served": [with_interval(served[t], percent) for t in members],
                f"Earns per {units.period}": [
                    with_interval(earned[t], units.rough_number) for t in members
                ],
            }
        )
    footnote = f"Amounts are in {units.name}. The seed was {result.seed}."
    draft.add("averages", "figures", table=by_type, footnote=footnote)


def _charts(run: Simulated, plain: NetworkSimulationResult | None, units: Units) -> list[Chart]:
    course, time = run.result.trajectory, f"Time ({units.periods})"
    shares = [
        Series(name=name, x=course.period, y=values, colour=colour)
        for name, values, colour in (
            ("Served", course.service_rate, "blue"),
            ("Could not pay", course.failed_for_money, "orange"),
            ("Found nobody", course.failed_for_volunteer, "pink"),
        )
    ]
    held = [*map(units.size, course.money_per_user)]
    money = [Series(name="Mean balance", x=course.period, y=held, colour="blue")]
    if plain:
        before = plain.trajectory
        held = [*map(units.size, before.money_per_user)]
        for series, y in ((shares, before.service_rate), (money, held)):
            name = _without(run.request)
            series.append(Series(name=name, x=before.period, y=y, shape="dashes", colour="grey"))
    changes = [change.period for change in run.request.changes]
    marks = [Series(name="The change", x=changes, shape="marks", colour="ink")] * bool(changes)
    return [
        Chart(
            title="What became of requests",
            x_title=time,
            y_title="Share of requests",
            has_shares=True,
            series=shares + marks,
        ),
        Chart(title="The mean balance", x_title=time, y_title=units.name, series=money + marks),
    ]
