"""The paper's game: the money supply to ship, beside the game's own."""

import math
from collections.abc import Iterator

from scriplab import Economy, Equilibrium, MoneySupply, MoneySupplyRequest, equilibrium
from service.presentation.draft import Draft, table
from service.presentation.figures import figure, named, percent, significant, type_names
from service.presentation.game_state import (
    OF_A_TYPE,
    OF_THE_WHOLE,
    game_voice,
    threshold_text,
    wealth_chart,
)
from service.presentation.inputs import ABOUT_RANGES, guesses_by_type, with_range
from service.presentation.parts import Chart, Presentation, Series, Table
from service.presentation.reader import Reader

_States = dict[str, tuple[float, Equilibrium]]
_MOST_TYPES_IN_A_SENTENCE = 4


def present_supply(
    request: MoneySupplyRequest, advice: MoneySupply, reader: Reader
) -> Presentation:
    game, draft = request.game, Draft("Money supply of a game", game_voice(reader))
    recommended = _rounded_down(advice.recommended_m)
    states = {
        name: (m, equilibrium(game.with_money(m), limits=reader.limits))
        for name, m in {"Yours": game.m, "Recommended": recommended}.items()
        if m
    }
    own = states["Yours"][1] if "Yours" in states else None
    # The measured users are not at these equilibria, so those say nothing about them.
    shown = {} if game.evidence and game.evidence.crashes_by else states
    draft.add(
        "decision",
        "decision",
        paragraphs=[" ".join(_yours(game, shown, advice)), " ".join(_recommended(game, shown))],
        footnote="A dollar is the price of one service.",
    )
    charts = [] if _is_unproven(game) or not advice.curve.m else _charts(advice, states)
    draft.add("money", "figures", table=_comparison(shown), charts=charts)
    if own:
        _add_wealth(draft, own)
    _add_guesses(draft, game, advice)
    notices = [*advice.notices, *(own.notices if own else ())]
    if not recommended:
        return draft.done("No supply is recommended.", notices, True)
    verb = "Keep the money supply at" if recommended == game.m else "Set the money supply to"
    has_crashed = own is not None and own.status == "crashed"
    return draft.done(f"{verb} {figure(recommended)} dollars per user.", notices, has_crashed)


def _rounded_down(supply: float | None) -> float | None:
    """Rounding up could cross the cliff."""
    if supply is None:
        return None
    unit = 10.0 ** (math.floor(math.log10(supply)) - 2)
    return significant(math.floor(supply / unit) * unit, 3)


def _is_unproven(game: Economy) -> bool:
    return game.evidence is not None and not game.evidence.safe_m


def _outcome(name: str, m: float, state: Equilibrium) -> str:
    supply = f"{name}: {figure(m)} dollars per user."
    if state.status == "crashed":
        mend = "If you gave hours or credits, divide them by the price of a service."
        return f"{supply} This economy has crashed. {mend}"
    served = f"{percent(state.service_rate)} of requests are served."
    if len(state.types) > _MOST_TYPES_IN_A_SENTENCE:
        return f"{supply} There, {served}"
    pairs = zip(state.thresholds, type_names(state.types), strict=True)
    *others, last = (f"{threshold_text(threshold)} for {name}" for threshold, name in pairs)
    thresholds = f"{', '.join(others)} and {last}" if others else last
    return f"{supply} Thresholds are {thresholds}, and {served}"


def _yours(game: Economy, states: _States, advice: MoneySupply) -> Iterator[str]:
    if "Yours" in states:
        yield _outcome("Yours", *states["Yours"])
    if _is_unproven(game):
        yield "The balances behind this game cannot tell how near a crash is."
    elif crash := advice.crash_point:
        gap = crash - (game.m or 0)
        beside = f", {figure(abs(gap))} {'below' if gap < 0 else 'above'} your supply"
        yield f"The crash comes at {figure(crash)} dollars per user{beside if game.m else ''}."


def _recommended(game: Economy, states: _States) -> Iterator[str]:
    if "Recommended" in states:
        yield _outcome("Recommended", *states["Recommended"])
        if not game.evidence:
            yield "Users work until they hold their threshold, so ship those with this supply."


def _comparison(states: _States) -> Table | None:
    if not states:
        return None
    supplies, found = zip(*states.values(), strict=True)
    rows = [
        ["Dollars per user", *map(figure, supplies)],
        ["Requests served", *(percent(each.service_rate) for each in found)],
        ["Welfare (utils per request)", *(figure(each.welfare) for each in found)],
        *(
            [f"Threshold: {name}", *(threshold_text(each.thresholds[t]) for each in found)]
            for t, name in enumerate(type_names(found[0].types))
        ),
    ]
    return table(["Figure", *states], rows)


def _charts(advice: MoneySupply, states: _States) -> list[Chart]:
    curve, money = advice.curve, "Money supply (dollars per user)"
    crash = [
        Series(name="Crash point", x=[m], shape="marks", colour="red")
        for m in filter(None, [advice.crash_point])
    ]
    styles = {"Yours": ("rings", "ink"), "Recommended": ("points", "green")}
    points = [
        Series(name=name, x=[m], y=[state.welfare], shape=styles[name][0], colour=styles[name][1])
        for name, (m, state) in states.items()
    ]
    welfare = [Series(name="Welfare", x=curve.m, y=curve.welfare, colour="blue"), *crash, *points]
    chance = [Series(name="Chance", x=curve.m, y=curve.crash_chance, colour="orange"), *crash]
    return [
        Chart(title="Welfare", x_title=money, y_title="Utils per request", series=welfare),
        Chart(
            title="Chance of a crash, over the ranges",
            x_title=money,
            has_shares=True,
            series=chance,
        ),
    ]


def _add_wealth(draft: Draft, state: Equilibrium) -> None:
    if state.d_star:
        rows = dict(zip(type_names(state.types), state.d_star, strict=True))
        chart = wealth_chart("The share of users at each wealth, by type", rows)
        draft.add("wealth", "details", charts=[chart])
    elif state.status == "crashed":
        draft.add("wealth", "details", paragraphs=["In a crash, money stays wherever it was."])
    else:
        draft.add("wealth", "details", paragraphs=["Wealth spreads too widely to draw."])


def _add_guesses(draft: Draft, game: Economy, advice: MoneySupply) -> None:
    ranges, types = advice.uncertainty, [dict(kind) for kind in game.types]
    headings = [
        f"{named(name)} (always works)" if kind.hoarder else named(name)
        for name, kind in zip(game.names, game.types, strict=True)
    ]
    whole = {"agents": game.size, "free_service": game.free_service}
    said = (
        f"{guess.label}: {with_range(guess, whole[name], ranges.get(name))}."
        for name, guess in OF_THE_WHOLE.items()
        if whole[name] or name in ranges
    )
    draft.add(
        "guesses",
        "grounds",
        "The guesses",
        paragraphs=[" ".join(said)],
        table=guesses_by_type(OF_A_TYPE, types, game.names, ranges, headings),
        footnote=ranges and ABOUT_RANGES,
    )
