"""A file of balances: the decision, and the fit that it rests on."""

from itertools import accumulate

from scriplab import Calibration, CalibrationOptions
from service.presentation.draft import Draft, table
from service.presentation.figures import figure, named, percent
from service.presentation.file_advice import (
    add_reasons,
    file_voice,
    options_given,
    verdict_on_the_money,
)
from service.presentation.game_state import threshold_text, wealth_chart
from service.presentation.parts import Presentation
from service.presentation.reader import Reader

_SHARE_DRAWN = 0.995


def present_balances(
    read_as: CalibrationOptions, found: Calibration, reader: Reader
) -> Presentation:
    unit, advice = named(reader.options.unit or "", 30), found.advice
    draft = Draft("Check of balances", file_voice(reader, unit))
    add_reasons(draft, advice, found.fit.verdict, unit, "accounts")
    figures = {
        "Accounts": figure(found.accounts),
        "Left out": figure(found.left_out.accounts) if found.left_out.accounts else None,
        "Services that each can pay for": figure(found.m),
        "Cannot pay for one": percent(found.observed.unable_to_pay),
    }
    if read_as.credit_limit == "none":  # Wealth has no meaning then.
        draft.add("counts", "figures", figures=dict([*figures.items()][:2]))
    else:
        draft.add("counts", "figures", figures=figures)
        _add_fit(draft, found)
    given = options_given(read_as, unit, "price", "delta")
    draft.add("file", "grounds", "The file", paragraphs=[given])
    decision = verdict_on_the_money(advice, unit, "balances")
    notices = [*found.notices, *found.crash_point.notices]
    return draft.done(decision, notices, advice.action == "withdraw")


def _add_fit(draft: Draft, found: Calibration) -> None:
    low, high, said = found.crash_point.low, found.crash_point.high, ""
    if low is not None and found.fit.verdict in ("good", "fair"):
        span = f"{figure(low)} or more" if high is None else f"{figure(low)} to {figure(high)}"
        said = f"The crash comes when each can pay for {span} services."
    rows = (
        [f"group {place}", percent(group.fraction), threshold_text(group.threshold)]
        for place, group in enumerate(found.groups, 1)
    )
    # A few very rich accounts would squeeze all the others into one bar.
    shares = found.observed.distribution
    levels = (sum(so_far < _SHARE_DRAWN for so_far in accumulate(shares)) + 1) * 3 // 2 + 1
    observed, fitted = {"Observed": shares[:levels]}, {"Fitted": found.fit.distribution[:levels]}
    draft.add(
        "fit",
        "figures",
        f"The fit is {found.fit.verdict}",
        paragraphs=[said],
        table=table(["Group", "Share of users", "Stops working at (services)"], rows),
        charts=[wealth_chart("Wealth", observed, fitted, "Services that an account can pay for")],
    )
