"""The report on a ledger: what to do, the findings, who holds what, and how trade has gone."""

from collections.abc import Iterator

from scriplab import LedgerOptions, LedgerReport, Notice
from service.phrases import (
    ABOUT_THE_TESTED_BALANCE,
    BALANCES_UNKNOWN,
    CAUTIOUS,
    FEWEST_WHOLE_PERIODS,
    FINDINGS,
    NO_FIRM_LIMIT,
    ODD_ROWS,
)
from service.report import charts
from service.report.charts import Axis, Line
from service.report.figures import (
    day,
    figure,
    in_full,
    named,
    percent,
    significant,
    to_places,
    with_unit,
)
from service.report.file_advice import file_voice, options_given, reasons, verdict_on_the_money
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
    tiles,
)
from service.report.markup import Content, Markup, tag
from service.report.options import FileReportOptions
from service.report.voice import assumptions_in, warnings_in

_MOST_STEPS, _MOST_MEMBERS = 2, 6


def ledger_report(read_as: LedgerOptions, found: LedgerReport, options: FileReportOptions) -> str:
    sample, advice = found.sample_transfer, found.advice
    is_in_hours = sample is not None and sample.code in ("hour_paid", "hours_paid")
    unit = named(options.unit or ("hours" if is_in_hours else ""), 30)
    voice, knows_balances = file_voice(unit), advice.notices[0].code not in BALANCES_UNKNOWN
    told = [*(each.code for each in advice.notices), *ODD_ROWS, "column_by_number"]
    doubts = warnings_in(found.notices, *told)
    odd_rows = [each for each in found.notices if each.code in ODD_ROWS]
    given = options_given(_with_headings(read_as, found), unit, "opening_balance", "credit_limit")
    steps, verdict = _steps(found), verdict_on_the_money(advice, unit, "ledger")
    whom = None if found.service_rate is None else "members who seem not to have left"
    on_the_money = reasons(advice, _sureness(found), unit, whom)
    return document(
        options,
        "Check of a ledger",
        decision(
            steps or verdict,
            paragraph(strong("Issue or withdraw? "), verdict) if steps else None,
            on_the_money,
            notice_list((each for each in doubts if each.level == "danger"), voice),
            is_bad=advice.action == "withdraw" or any(f.level == "danger" for f in found.findings),
        ),
        section("Check these rows first", notice_list(odd_rows, file_voice(""))),
        section("The findings", _findings(found.findings, unit)),
        section(
            "The figures behind it",
            _tiles(found, unit),
            side_by_side(*_charts(found, unit, knows_balances)),
            side_by_side(*_extremes(found, unit)) if knows_balances else None,
        ),
        grounds(
            part(
                "The file",
                paragraph(
                    given,
                    [" One row, as it was read: ", file_voice("")(sample)] if sample else None,
                    " The findings are counts from the file, and rest on no model.",
                ),
                notice_list((each for each in doubts if each.level != "danger"), voice),
            ),
            _test(found, unit, read_as.credit_limit),
            part("Assumptions", bullets(map(voice, assumptions_in(found.notices)))),
        ),
    )


def _with_headings(read_as: LedgerOptions, found: LedgerReport) -> LedgerOptions:
    """A column's number says nothing to a reader who lacks the file."""
    said = (each.values for each in found.notices if each.code == "column_by_number")
    return read_as.model_copy(update={each["option"]: each["heading"] for each in said})


def _steps(found: LedgerReport) -> str:
    """Where the model cannot tell, the gravest findings say what to do, unless it warns itself."""
    acted_on = [each for each in found.findings if each.code in FINDINGS and each.level != "note"]
    advice = found.advice
    comes_first = advice.cause == "too_many_rows_left_out" or any(
        each.level == "danger" for each in advice.notices
    )
    if advice.action != "unknown" or comes_first:
        return ""
    gravest = [each for each in acted_on if each.level == acted_on[0].level]
    return " ".join(FINDINGS[each.code][1] for each in gravest[:_MOST_STEPS])


def _sureness(found: LedgerReport) -> str:
    if found.confidence == "high":
        return "high"
    if found.ceiling is None:
        return "no_ceiling"
    return "cautious" if any(each.code in CAUTIOUS for each in found.advice.notices) else "low"


def _findings(findings: list[Notice], unit: str) -> Markup:
    voice = file_voice(unit)

    def item(finding: Notice) -> Markup:
        title = f"{FINDINGS[finding.code][0]}. " if finding.code in FINDINGS else ""
        lead = strong(f"{finding.level.capitalize()}: {title}")
        return tag("li", lead, voice(finding), class_=finding.level)

    return tag("ul", map(item, findings), class_="notices")


def _tiles(found: LedgerReport, unit: str) -> Markup:
    def amount(name: str, value: float | None) -> tuple[str, str] | None:
        return None if value is None else (name, with_unit(figure(value), unit))

    rate = found.service_rate
    is_thinned = any(each.code == "some_find_no_provider" for each in found.notices)
    counted = "Requests that are served" if is_thinned else "Requests that can be paid"
    return tiles(
        ("Accounts", figure(found.accounts)),
        ("Transfers", figure(found.transfers)),
        amount("Half of payments are at most", found.typical_payment),
        None if rate is None else (counted, percent(rate)),
        amount("People stop working at", found.ceiling),
    )


def _charts(found: LedgerReport, unit: str, knows_balances: bool) -> Iterator[Markup]:
    periods, count = found.periods, len(found.periods.start)
    places = range(count)

    def start_of(place: float) -> str:
        start = periods.start[round(place)]
        if found.period == "hour":
            return start.replace("T", " ")
        number, month, year = day(start).split()
        parts = {"year": [year], "month": [month[:3], year]}
        return " ".join(parts.get(found.period, [number, month[:3], year]))

    ticks = sorted({0, (count - 1) // 2, count - 1})
    time, partial = Axis("", start_of, ticks), found.partial_periods
    left_out = partial if count - len(partial) >= FEWEST_WHOLE_PERIODS else []

    def whole(counts: list[int]) -> list[int | None]:
        return [None if periods.start[t] in left_out else counts[t] for t in places]

    trade = [
        Line("Payments", places, whole(periods.payments)),
        Line("Active members", places, whole(periods.active_users), charts.ORANGE, charts.DASHED),
    ]
    remark = "is left out" if left_out else "has less trade"
    noted = time._replace(title=f"A partial {found.period} at an end {remark}") if partial else time
    yield charts.line_chart(f"Trade, by {found.period}", noted, Axis(), trade)
    if not (knows_balances and found.members and found.members.balance):
        return
    balances = found.members.balance
    which = (
        "Members" if len(balances) == found.accounts else f"The {len(balances):,} furthest from 0"
    )
    bars = Line("Balance", range(len(balances) + 1), balances, is_filled=True)
    members = Axis(f"{which}, the richest first", ticks=())
    yield charts.line_chart("Each member's balance", members, Axis(unit), [bars])
    if found.advice.cause in NO_FIRM_LIMIT:
        return
    held = [Line("Mean balance", places, periods.money_per_active_user)]
    if found.ceiling is not None:
        level = [found.ceiling] * 2
        held.append(Line("People stop working", [0, count - 1], level, charts.RED, charts.DOTTED))
    title = f"Mean balance of active members, as each {found.period} ends"
    yield charts.line_chart(title, time, Axis(unit), held)
    short = [Line("Cannot pay", places, periods.unable_to_pay, charts.ORANGE)]
    shares = Axis("", charts.as_shares, (0, 0.25, 0.5, 0.75, 1))
    typical = with_unit(figure(found.typical_payment or 0), unit)
    yield charts.line_chart(f"Active members who cannot pay {typical}", time, shares, short)


def _extremes(found: LedgerReport, unit: str) -> Iterator[Markup | None]:
    if not (members := found.members):
        return
    places = range(len(members.name))
    richest = [t for t in places if members.balance[t] > 0][:_MOST_MEMBERS]
    poorest = [t for t in reversed(places) if t not in richest][:_MOST_MEMBERS]
    # Of a long list the middle is missing, and with it the poorest unless they are in debt.
    if len(places) < found.accounts:
        poorest = [t for t in poorest if members.balance[t] < 0]
    columns = {"Balance": members.balance, "Earned": members.earned, "Spent": members.spent}
    if any(members.issued[t] for t in (*richest, *poorest)):
        columns["From issuer"] = members.issued
    for title, chosen in (("The highest balances", richest), ("The lowest balances", poorest)):
        rows = (
            [named(members.name[t]), *(_to_the_cent(each[t]) for each in columns.values())]
            for t in chosen
        )
        heading = f"{title} ({unit})" if unit else title
        yield part(heading, table(["Member", *columns], rows))


def _to_the_cent(amount: float) -> str:
    """As on the page, so that a row adds up."""
    return in_full(significant(amount, 3) if abs(amount) < 1 else to_places(amount, 2))


def _test(found: LedgerReport, unit: str, limit: float | str) -> Content:
    if not (check := found.check):
        return None
    rows = (
        [
            title,
            "a crash" if each.predicted is None else write(each.predicted),
            write(each.observed),
            "yes" if each.agrees else "no",
        ]
        for title, each, write in (
            ("Requests that can be paid", check.service_rate, percent),
            (f"Payments per {found.period}", check.payments, figure),
            (
                "Mean balance" + (", with the overdraft" if limit else ""),
                check.money_per_user,
                figure,
            ),
        )
    )
    closing = with_unit(figure(found.money / found.accounts), unit)
    return part(
        f"A test: the model saw only what came before {day(check.last_quarter_from)}",
        table(["Figure", "Foretold", "Since then", "Close enough?"], rows),
        hint(ABOUT_THE_TESTED_BALANCE.format(closing=closing)),
    )
