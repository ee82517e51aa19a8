"""The report on the paper's game: the money supply to ship, beside the game's own."""

import math
from collections.abc import Iterator

from scriplab import Equilibrium, Limits, MoneySupply, MoneySupplyRequest, equilibrium
from service.phrases import WORDS
from service.report import charts
from service.report.charts import Axis, Line, Mark, as_shares
from service.report.figures import figure, in_full, named, percent, significant
from service.report.inputs import MOST_TYPES, Guess, about_other_types, guesses_by_type, with_range
from service.report.layout import (
    bullets,
    decision,
    document,
    grounds,
    hint,
    notice_list,
    paragraph,
    part,
    section,
    side_by_side,
    strong,
    table,
)
from service.report.markup import Content, Markup
from service.report.options import ReportOptions
from service.report.voice import Voice, assumptions_in, warnings_in


def _precisely(value: float) -> str:
    """A patience of 0.99999 must not look like 1."""
    return in_full(significant(value, 9))


_OF_A_TYPE = {
    "fraction": Guess("Share of users", as_shares),
    "alpha": Guess("Cost of serving (α)", figure),
    "gamma": Guess("Value of a service (γ)", figure),
    "delta": Guess("Patience (δ)", _precisely),
    "beta": Guess("Chance of being able to serve (β)", figure, 1),
    "rho": Guess("Relative rate of requests (ρ)", figure, 1),
    "chi": Guess("Relative chance of being picked (χ)", figure, 1),
    "fixed_threshold": Guess("Built-in threshold", figure),
    "sybils": Guess("Fake identities each", figure, 0),
    "coalition_size": Guess("Users per wallet", figure, 1),
}
_OF_THE_WHOLE = {
    "agents": Guess("Number of users", figure),
    "free_service": Guess("Share served for free", as_shares, 0),
}
_States = dict[str, tuple[float, Equilibrium]]


def game_voice() -> Voice:
    guesses = _OF_A_TYPE | _OF_THE_WHOLE
    fields = {name: guess.quoted for name, guess in guesses.items()}
    fields |= {
        "m": "the money supply",
        "recommended_m": "the recommended supply",
        "d_star": "the theory's wealth (d*)",
        "risk": "the chance of a crash to accept",
    }
    return Voice(fields, WORDS["game"])


def game_report(
    request: MoneySupplyRequest, advice: MoneySupply, options: ReportOptions, limits: Limits
) -> str:
    game, voice = request.game, game_voice()
    supplies = {"Yours": game.m, "Recommended": _rounded_down(advice.recommended_m)}
    states = {
        name: (m, equilibrium(game.with_money(m), limits=limits))
        for name, m in supplies.items()
        if m
    }
    own = states["Yours"][1].notices if "Yours" in states else []
    doubts = warnings_in([*advice.notices, *own])
    # The measured users are not at these equilibria, so those say nothing about them.
    shown = {} if game.evidence and game.evidence.crashes_by else states
    recommended = supplies["Recommended"]
    return document(
        options,
        "Money supply of a game",
        decision(
            _headline(recommended, game.m),
            paragraph(*_outcome(request, advice, shown)),
            hint("A dollar is the price of one service."),
            notice_list((each for each in doubts if each.level == "danger"), voice),
            is_bad=not recommended,
        ),
        section(
            "The figures behind it",
            _comparison(shown),
            None if _is_unproven(request) else side_by_side(*_charts(advice, supplies)),
        ),
        grounds(
            part("The guesses", _inputs(request, advice)),
            part("Warnings", notice_list((d for d in doubts if d.level != "danger"), voice)),
            part("Assumptions", bullets(map(voice, assumptions_in(advice.notices)))),
        ),
    )


def _headline(recommended: float | None, own: float | None) -> str:
    if not recommended:
        return "No supply is recommended."
    verb = "Keep the money supply at" if recommended == own else "Set the money supply to"
    return f"{verb} {figure(recommended)} dollars per user."


def _rounded_down(supply: float | None) -> float | None:
    """Rounding up could cross the cliff."""
    if supply is None:
        return None
    unit = 10.0 ** (math.floor(math.log10(supply)) - 2)
    return significant(math.floor(supply / unit) * unit, 3)


def _is_unproven(request: MoneySupplyRequest) -> bool:
    return request.game.evidence is not None and not request.game.evidence.safe_m


def _outcome(
    request: MoneySupplyRequest, advice: MoneySupply, states: _States
) -> Iterator[Content]:
    if "Recommended" in states:
        served = strong(percent(states["Recommended"][1].service_rate))
        yield ["By the model, ", served, " of requests are then served. "]
    if "Yours" in states:
        m, state = states["Yours"]
        yield f"With the game's own {figure(m)} dollars per user, "
        if state.status == "crashed":
            yield "the economy has crashed. "
        else:
            yield [strong(percent(state.service_rate)), " of requests are served. "]
    if _is_unproven(request):
        yield "The balances behind this game cannot tell how near a crash is."
    elif advice.crash_point:
        yield ["The crash comes at ", strong(figure(advice.crash_point)), " dollars per user."]


def _comparison(states: _States) -> Content:
    if not states:
        return None
    supplies, found = zip(*states.values(), strict=True)
    names = found[0].types

    def threshold(state: Equilibrium, place: int) -> str:
        value = state.thresholds[place]
        return "none" if value is None else f"{value:,}"

    rows = [
        ["Dollars per user", *map(figure, supplies)],
        ["Requests served", *(percent(each.service_rate) for each in found)],
        ["Welfare (utils per request)", *(figure(each.welfare) for each in found)],
        *(
            [f"Threshold: {named(name)}", *(threshold(each, t) for each in found)]
            for t, name in enumerate(names[:MOST_TYPES])
        ),
    ]
    return [
        table(["Figure", *states], rows),
        hint("Users work until they hold their threshold, in dollars."),
        about_other_types(len(names)),
    ]


def _charts(advice: MoneySupply, supplies: dict[str, float | None]) -> Iterator[Markup]:
    marks = [
        Mark(name, m, colour, dash)
        for name, m, colour, dash in (
            ("Yours", supplies["Yours"], charts.INK, None),
            ("Recommended", supplies["Recommended"], charts.GREEN, charts.DASHED),
            ("Crash", advice.crash_point, charts.RED, charts.DOTTED),
        )
        if m
    ]
    curve, money = advice.curve, Axis("Money supply (dollars per user)")
    if not curve.m:
        return
    welfare = [Line("Welfare", curve.m, curve.welfare)]
    yield charts.line_chart("Welfare", money, Axis("utils per request"), welfare, marks)
    chance = [Line("Chance", curve.m, curve.crash_chance, charts.ORANGE)]
    shares = Axis("", as_shares, (0, 0.25, 0.5, 0.75, 1))
    yield charts.line_chart("Chance of a crash, over the ranges", money, shares, chance, marks)


def _inputs(request: MoneySupplyRequest, advice: MoneySupply) -> Content:
    game, ranges = request.game, advice.uncertainty
    headings = [
        f"{named(name)} (always works)" if kind.hoarder else named(name)
        for name, kind in zip(game.names, game.types, strict=True)
    ]
    whole = {"agents": game.agents or (game.n or 0) * game.h, "free_service": game.free_service}
    said = (
        [f"{guess.label}: ", with_range(guess, whole[name], ranges.get(name)), ". "]
        for name, guess in _OF_THE_WHOLE.items()
        if whole[name] or name in ranges
    )
    types = [dict(kind) for kind in game.types]
    return [
        guesses_by_type(_OF_A_TYPE, types, game.names, ranges, headings),
        paragraph(*said),
    ]
