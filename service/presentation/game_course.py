"""A game's simulation: what was served, and how wealth, money and thresholds went."""

from collections.abc import Iterator
from itertools import zip_longest

from scriplab import SimulationRequest, SimulationResult
from service.presentation.draft import Draft
from service.presentation.figures import figure, percent, type_names, with_interval
from service.presentation.game_state import game_voice, wealth_chart
from service.presentation.parts import Chart, Presentation, Series
from service.presentation.reader import Reader


def present_course(
    request: SimulationRequest, result: SimulationResult, reader: Reader
) -> Presentation:
    draft, crashed = Draft("Simulation of a game", game_voice(reader)), result.crashes.share
    draft.add(
        "decision",
        "decision",
        figures={
            "Requests served": with_interval(result.service_rate, percent),
            "Welfare (utils per request)": with_interval(result.welfare, figure),
        },
        footnote=f"In brackets: the 95% interval. The seed was {result.seed}.",
    )
    draft.add("course", "figures", charts=_charts(request, result))
    start = f"Starting from {figure(request.game.m)} dollars per user"
    said = f"{percent(result.service_rate.mean)} of requests were served"
    if crashed:
        said = f"{percent(crashed)} of the runs ended in a crash"
    return draft.done(f"{start}, {said}.", result.notices, bool(crashed))


def _charts(request: SimulationRequest, result: SimulationResult) -> Iterator[Chart]:
    names, course = type_names(result.types), result.trajectory
    theory = [*map(sum, zip_longest(*result.d_star or (), fillvalue=0))]
    measured = dict(zip(names, result.distribution, strict=True))
    yield wealth_chart(
        "Measured wealth by type", measured, {"Theory (d*)": theory} if theory else {}
    )

    time = [played / sum(result.agents_per_type) for played in course.round]
    x_title = "Time (requests per user)"
    served = [Series(name="Requests served", x=time, y=course.service_rate)]
    yield Chart(title="Requests served", x_title=x_title, has_shares=True, series=served)
    money = [Series(name="Money supply", x=time, y=course.m, colour="orange")]
    yield Chart(title="Money supply", x_title=x_title, y_title="Dollars per user", series=money)
    if request.adapt_every:
        steps = [
            Series(name=name, x=time, y=[row[t] for row in course.thresholds], shape="steps")
            for t, name in enumerate(names)
        ]
        yield Chart(title="Thresholds", x_title=x_title, y_title="Dollars", series=steps)
