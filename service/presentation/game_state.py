"""The paper's game at rest: one state, every equilibrium, or a best reply."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import scriplab
from service.bodies import GameRequest
from service.phrases import WORDS
from service.presentation.draft import Draft, columns, table
from service.presentation.figures import (
    as_shares,
    figure,
    in_full,
    percent,
    significant,
    type_names,
)
from service.presentation.inputs import Guess, quoted
from service.presentation.parts import Chart, Presentation, Series
from service.presentation.reader import Reader
from service.presentation.voice import Voice

OF_A_TYPE = {
    "fraction": Guess("Share of users", as_shares),
    "alpha": Guess("Cost of serving (α)", figure),
    "gamma": Guess("Value of a service (γ)", figure),
    # A patience of 0.99999 must not look like 1.
    "delta": Guess("Patience (δ)", lambda value: in_full(significant(value, 9))),
    "beta": Guess("Chance of being able to serve (β)", figure, 1),
    "rho": Guess("Relative rate of requests (ρ)", figure, 1),
    "chi": Guess("Relative chance of being picked (χ)", figure, 1),
    "fixed_threshold": Guess("Built-in threshold", figure),
    "sybils": Guess("Fake identities each", figure, 0),
    "coalition_size": Guess("Users per wallet", figure, 1),
}
OF_THE_WHOLE = {
    "agents": Guess("Number of users", figure),
    "free_service": Guess("Share served for free", as_shares, 0),
}
_OF_A_RUN = {
    "rounds": "Length",
    "replications": "Independent runs",
    "adapt_every": "Users adapt every",
    "risk": "Chance of a crash to accept",
}
_IN_A_SENTENCE = {
    "m": "the money supply",
    "recommended_m": "the recommended supply",
    "d_star": "the theory's wealth (d*)",
}
_STABILITY = (
    ("No: any nudge ends it", "Only against a nudge down"),
    ("Only against a nudge up", "Yes"),
)
_MOST_POINTS, _MOST_REPLIES = 2000, 40


def game_voice(reader: Reader) -> Voice:
    labels = quoted(OF_A_TYPE | OF_THE_WHOLE) | quoted(_OF_A_RUN) | _IN_A_SENTENCE
    return Voice(reader.labels(labels), WORDS["game"])


def threshold_text(threshold: int | None) -> str:
    return "none" if threshold is None else f"{threshold:,}"


def present_state(_: GameRequest, state: scriplab.State, reader: Reader) -> Presentation:
    draft = Draft("A game at rest", game_voice(reader))
    by_type: dict[str, Any] = {
        "Type": type_names(state.types),
        "Threshold": map(threshold_text, state.thresholds),
        "Holds": state.mean_wealth and map(figure, state.mean_wealth),
        "Chance to earn (p_u)": state.p_u and map(figure, state.p_u),
        "Utility": map(figure, state.utility),
    }
    known = columns({heading: cells for heading, cells in by_type.items() if cells})
    draft.add("types", "figures", table=known, footnote="Thresholds and holdings are in dollars.")
    served = f"{percent(state.service_rate)} of requests are served"
    if state.status == "crashed":
        return draft.done(f"This economy has crashed: {served}.", state.notices, True)
    welfare = f"for a welfare of {figure(state.welfare)} utils per request"
    return draft.done(f"{served}, {welfare}.", state.notices, False)


def present_reply(asked: GameRequest, reply: scriplab.BestReply, reader: Reader) -> Presentation:
    draft, names = Draft("A best reply", game_voice(reader)), type_names(asked.game.names)
    best = columns({"Type": names, "Best threshold": map(threshold_text, reply.thresholds)})
    draft.add("types", "figures", table=best)
    verdict = f"These thresholds are {'an' if reply.is_equilibrium else 'no'} equilibrium."
    return draft.done(verdict, reply.notices, False)


def present_equilibria(
    asked: GameRequest, found: scriplab.Equilibria, reader: Reader
) -> Presentation:
    draft, states = Draft("Equilibria of a game", game_voice(reader)), found.equilibria
    rows = (
        [
            " · ".join(map(threshold_text, state.thresholds)),
            percent(state.service_rate),
            figure(state.welfare),
            _STABILITY[state.stable_from_above][state.stable_from_below],
        ]
        for state in states
    )
    thresholds = f"Thresholds ({' · '.join(type_names(asked.game.names))})"
    [kind, *others] = asked.game.types
    chooses_alone = not (others or kind.hoarder) and kind.fixed_threshold is None
    draft.add(
        "equilibria",
        "figures",
        table=table([thresholds, "Served", "Welfare", "Does it last?"], rows),
        charts=[_replies(asked.game, states, reader) if chooses_alone else _thresholds(states)],
        footnote=states and _about_the_best(states),
    )
    if not states:
        return draft.done("There is no equilibrium in which anyone works.", found.notices, True)
    which = f"greatest of {len(states):,} equilibria" if states[1:] else "only equilibrium"
    # The others differ in their figures alone, so each code is said once.
    notices = {each.code: each for state in reversed(states) for each in state.notices}
    served = f"The {which} serves {percent(states[0].service_rate)} of requests."
    return draft.done(served, [*found.notices, *notices.values()], False)


def _lasts(state: scriplab.RatedEquilibrium) -> bool:
    return state.stable_from_above and state.stable_from_below


def _about_the_best(states: list[scriplab.RatedEquilibrium]) -> str:
    better = [s for s in states if s.service_rate > states[0].service_rate and not _lasts(s)]
    if not better:
        return ""
    said = (
        f"The one that serves {percent(better[-1].service_rate)} looks better, but would not last."
    )
    if not better[-1].stable_from_above:
        said += " If others save one dollar more, each does best to save more still."
    if not better[-1].stable_from_below:
        said += (
            " If others save one dollar less, each saves less still, which can end in the crash."
        )
    return said


def _replies(game: scriplab.Game, states: list[scriplab.RatedEquilibrium], reader: Reader) -> Chart:
    def reply_to(threshold: int | None) -> int:
        return scriplab.best_reply(game, [threshold], limits=reader.limits).thresholds[0] or 0

    fixed = [state.thresholds[0] or 0 for state in states]
    end = math.ceil(1.3 * max(reply_to(None), game.m)) + 1
    spread = (round(step * end / _MOST_REPLIES) for step in range(_MOST_REPLIES + 1))
    given = sorted({*spread, *fixed[:_MOST_REPLIES]})
    return Chart(
        title="One user's best threshold, against the threshold of all the others",
        x_title="Everyone else's threshold (dollars)",
        y_title="Best threshold (dollars)",
        series=[
            Series(
                name="The same as others", x=[0, end], y=[0, end], shape="dashes", colour="grey"
            ),
            Series(name="Best reply", x=given, y=[*map(reply_to, given)], colour="blue"),
            Series(name="Equilibrium", x=fixed, y=fixed, shape="points", colour="orange"),
        ],
    )


def _thresholds(states: list[scriplab.RatedEquilibrium]) -> Chart | None:
    series = [
        Series(
            name=name,
            x=[state.thresholds[t] or 0 for state in states],
            y=[None if state.thresholds[t] is None else state.welfare for state in states],
            shape="points",
        )
        for t, name in enumerate(type_names(states[0].types) if states else ())
    ]
    title = "Each equilibrium's thresholds, at the height of its welfare"
    axes = {"x_title": "Threshold (dollars)", "y_title": "Welfare (utils per request)"}
    return Chart(title=title, series=series, **axes) if series else None


def wealth_chart(
    title: str,
    bars: Mapping[str, Sequence[float]],
    outline: Mapping[str, Sequence[float]] = {},
    x_title: str = "Wealth (dollars)",
) -> Chart:
    """Shares by whole amounts of wealth: `bars` are stacked, under any `outline`."""
    count = max(map(len, [*bars.values(), *outline.values()]))
    levels = range(0, count, math.ceil(count / _MOST_POINTS))
    series = [
        Series(name=name, x=[*levels], y=[row[i] if i < len(row) else 0 for i in levels], **style)
        for rows, style in (
            (bars, {"shape": "bars"}),
            (outline, {"shape": "steps", "colour": "ink"}),
        )
        for name, row in rows.items()
    ]
    return Chart(
        title=title, x_title=x_title, y_title="Share of all users", has_shares=True, series=series
    )
