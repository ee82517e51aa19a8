"""Steering: the next move, the ways to make it, and the counts that it rests on."""

import datetime
from collections.abc import Iterator
from typing import Any

from scriplab import Policy, SteeredPeriod, Steering, SteeringOptions, SteeringRequest, Ways
from scriplab.core.notice import TEMPLATES
from service.flags import FLAG_WORDS, flag_of
from service.phrases import STEERING_LABELS, WORDS
from service.presentation.draft import Draft, columns, grave, with_code
from service.presentation.figures import as_shares, day, figure, percent
from service.presentation.inputs import quoted
from service.presentation.options import UnitOptions
from service.presentation.parts import Chart, Presentation, Series
from service.presentation.reader import Reader
from service.presentation.units import Units
from service.presentation.voice import Voice

_WHY = {
    "too_early_to_tell": "it is too early to tell",
    "cannot_tell": "the counts cannot tell",
    "settling": "the last move is still settling",
    "short_of_money": "too many cannot pay",
    "healthy": "the economy is healthy",
    "short_of_servers": "servers are short, and money is not",
    "too_much_money": "too many have stopped serving",
    "near_the_edge": "the economy is near the edge",
    "crashing": "the economy is crashing",
    "crashed": "the economy has crashed",
}
_OF_THE_WAYS = ("grant_assumed", "gift_would_expire", "record_the_move")
_LAST_PERIODS = 8
_TERMS = (
    "Money: The mean balance with any credit limit, in usual prices if those were given. Found "
    "nobody: A share of the requests that could be paid. A move: A jump in the money."
)


def present_steering(
    asked: SteeringRequest | SteeringOptions, found: Steering, reader: Reader
) -> Presentation:
    units = Units(UnitOptions(unit=reader.options.unit or "credits", period=found.period))
    draft, last = Draft("Steering", _voice(reader, units)), found.periods[-1]
    reasons = [each for each in found.notices if TEMPLATES[each.code].kind == "advice"]
    said = [each.text for each in draft.shown(n for n in reasons if n.level == "note")]
    again = f"Ask again after every {units.period}."
    if found.action != "hold":
        again += f" The move can be judged after {found.review_after:,} of them."
    draft.add(
        "decision",
        "decision",
        figures={
            "Mean balance": units.roughly(last.mean_balance),
            "After the move": units.roughly(found.target_balance) if found.ways else None,
            "Could not pay": percent(last.unpaid_share),
            "Found nobody": percent(last.unserved_share),
            "Volunteers": None if last.volunteers is None else _volunteers(last),
        },
        paragraphs=[" ".join(said), again],
        notices=draft.shown(grave(reasons)),
    )
    if found.ways:
        points = [*_ways(found.ways, asked.policy, units)]
        draft.add("ways", "decision", "Do one of these", points=points)
        draft.add("ways", "decision", notices=draft.shown(with_code(found.notices, *_OF_THE_WAYS)))
    draft.add("course", "figures", "The course so far", charts=_charts(found, units))
    _add_last_periods(draft, found, units)
    draft.add("terms", "grounds", "Terms", footnote=_TERMS)
    verb = {"hold": "Hold", "raise": "Raise the money by {}", "lower": "Lower the money by {}"}
    decision = (
        f"{verb[found.action].format(as_shares(abs(found.factor - 1)))}: {_WHY[found.state]}."
    )
    is_grave = found.action == "lower" or any(each.level == "danger" for each in reasons)
    return draft.done(decision, found.notices, is_grave)


def _voice(reader: Reader, units: Units) -> Voice:
    words = WORDS["file"] | {
        "period": units.period,
        "periods": units.periods,
        "credits": units.name,
    }
    fields = quoted(STEERING_LABELS)
    if reader.at_a_terminal:
        fields = {name: flag_of(name) for name in SteeringOptions.model_fields}
        words |= FLAG_WORDS
    return Voice(fields, words, units.in_a_notice)


def _volunteers(period: SteeredPeriod) -> str:
    share = period.volunteer_share
    return figure(period.volunteers or 0) if share is None else percent(share)


def _ways(ways: Ways, today: Policy | None, units: Units) -> Iterator[str]:
    changes = units.changes(today, ways.policy) if ways.policy else ""
    if changes and today and today.credit_limit and ways.credit_limit is not None:
        yield f"Change the policy to: {changes}."
        ways, changes = ways.model_copy(update={"credit_limit": None}), ""
    lasting = f"change the policy to: {changes}" if changes else ""
    if ways.grant is not None and not changes:
        lasting = f"start newcomers with {units.roughly(ways.grant)}"
    lasting = lasting and f", and {lasting}"
    if ways.gift is not None:
        yield f"Give each user {units.roughly(ways.gift)}{lasting}."
    elif ways.levy is not None and ways.levy_share is not None:
        share, mean = as_shares(ways.levy_share), units.roughly(ways.levy)
        yield f"Take {share} of what each user can spend, or {mean} on average{lasting}."
    elif changes:
        yield f"Change the policy to: {changes}."
    change = f"{'Cut' if ways.price_factor < 1 else 'Raise'} every price by "
    usual = (
        f", so that the usual one is {units.roughly(ways.mean_price)}" if ways.mean_price else ""
    )
    yield f"{change}{percent(abs(ways.price_factor - 1))}{usual}."
    if ways.credit_limit is not None:
        yield f"Let balances fall to {units.roughly(ways.credit_limit)} below zero."


def _when(period: SteeredPeriod) -> float | str:
    return period.start.isoformat() if period.start else period.number


def _charts(found: Steering, units: Units) -> list[Chart]:
    periods, has_dates = found.periods, isinstance(found.periods[0].start, datetime.date)
    x = [*map(_when, periods)]
    marks = [
        Series(name=name, x=moves, shape="marks", colour=colour)
        for name, colour, sign in (("Raised", "green", 1), ("Lowered", "red", -1))
        if (moves := [_when(each) for each in periods if sign * ((each.move or 1) - 1) > 0])
    ]
    shares = [
        Series(name="Could not pay", x=x, y=[p.unpaid_share for p in periods], colour="orange"),
        Series(name="Found nobody", x=x, y=[p.unserved_share for p in periods], colour="pink"),
    ]
    if periods[-1].volunteer_share is not None:
        willing = [each.volunteer_share for each in periods]
        shares.append(Series(name="Volunteers", x=x, y=willing, colour="blue"))
    elif most := max(each.volunteers or 0 for each in periods):
        willing = [(each.volunteers or 0) / most for each in periods]
        shares.append(Series(name="Volunteers, of their most", x=x, y=willing, colour="blue"))
    money = Series(name="Money", x=x, y=[each.money for each in periods], colour="ink")
    is_priced = any(each.money != each.mean_balance for each in periods)
    axis: dict[str, Any] = {
        "has_dates": has_dates,
        "x_title": "" if has_dates else units.period.title(),
    }
    return [
        Chart(
            title="Money per user",
            y_title="" if is_priced else units.name,
            series=[money, *marks],
            **axis,
        ),
        Chart(
            title="Failed requests, and volunteers", has_shares=True, series=shares + marks, **axis
        ),
    ]


def _add_last_periods(draft: Draft, found: Steering, units: Units) -> None:
    last = found.periods[-_LAST_PERIODS:]
    cells = {
        units.period.title(): [day(p.start) if p.start else str(p.number) for p in last],
        "Mean balance": [figure(each.mean_balance) for each in last],
        "Could not pay": [percent(each.unpaid_share) for each in last],
        "Found nobody": [percent(each.unserved_share) for each in last],
    }
    if last[-1].volunteers is not None:
        cells["Volunteers"] = [*map(_volunteers, last)]
    if any(each.move for each in last):
        cells["Move"] = [f"{each.move - 1:+.0%}" if each.move else "" for each in last]
    draft.add("course", "figures", table=columns(cells))
