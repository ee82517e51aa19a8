"""The report on a file of balances: the decision, and the fit that it rests on."""

from itertools import accumulate

from scriplab import Calibration, CalibrationOptions
from service.report import charts
from service.report.charts import Axis, Line
from service.report.figures import figure, named, percent
from service.report.file_advice import file_voice, options_given, reasons, verdict_on_the_money
from service.report.layout import (
    bullets,
    decision,
    document,
    grounds,
    notice_list,
    paragraph,
    part,
    section,
    side_by_side,
    table,
    tiles,
)
from service.report.markup import Markup
from service.report.options import FileReportOptions
from service.report.voice import assumptions_in, warnings_in

_SHARE_DRAWN = 0.995


def balances_report(
    read_as: CalibrationOptions, found: Calibration, options: FileReportOptions
) -> str:
    unit, advice = named(options.unit or "", 30), found.advice
    voice, told = file_voice(unit), (each.code for each in advice.notices)
    doubts = warnings_in(found.notices, *told, "not_the_greatest_equilibrium")
    return document(
        options,
        "Check of balances",
        decision(
            verdict_on_the_money(advice, unit, "balances"),
            reasons(advice, found.fit.verdict, unit, "accounts"),
            notice_list((each for each in doubts if each.level == "danger"), voice),
            is_bad=advice.action == "withdraw",
        ),
        section(
            "The figures behind it",
            tiles(
                ("Accounts", figure(found.accounts)),
                ("Left out", figure(found.left_out.accounts)) if found.left_out.accounts else None,
                ("Services that each can pay for", figure(found.m)),
                ("Cannot pay for one", percent(found.observed.unable_to_pay)),
            ),
            side_by_side(_wealth(found), _fit(found)),
        ),
        grounds(
            part("The file", paragraph(options_given(read_as, unit, "price", "delta"))),
            part("Warnings", notice_list((d for d in doubts if d.level != "danger"), voice)),
            part("Assumptions", bullets(map(voice, assumptions_in(found.notices)))),
        ),
    )


def _wealth(found: Calibration) -> Markup:
    """A few very rich accounts would squeeze all the others into one bar."""
    shares = found.observed.distribution
    enough = sum(so_far < _SHARE_DRAWN for so_far in accumulate(shares)) + 1
    observed = shares[: enough * 3 // 2 + 1]
    fitted = found.fit.distribution[: len(observed)]
    lines = [
        Line("Observed", range(len(observed) + 1), observed, is_filled=True),
        Line("Fitted", [level + 0.5 for level in range(len(fitted))], fitted, charts.INK),
    ]
    wealth = Axis("Services that an account can pay for")
    return charts.line_chart("Share of accounts", wealth, Axis("", charts.as_shares), lines)


def _fit(found: Calibration) -> Markup | None:
    low, high, said = found.crash_point.low, found.crash_point.high, ""
    if low is not None and found.fit.verdict in ("good", "fair"):
        span = f"{figure(low)} or more" if high is None else f"{figure(low)} to {figure(high)}"
        said = f"The crash comes when each can pay for {span} services."
    rows = (
        [
            f"group {place}",
            percent(group.fraction),
            "none" if group.threshold is None else f"{group.threshold:,}",
        ]
        for place, group in enumerate(found.groups, 1)
    )
    return part(
        f"The fit is {found.fit.verdict}",
        table(["Group", "Share of users", "Stops working at (services)"], rows),
        paragraph(said),
    )
