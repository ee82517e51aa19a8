"""What a ledger shows with no model: its charts, and its highest and lowest balances."""

from collections.abc import Sequence

from scriplab import LedgerReport
from service.presentation.draft import Draft, table
from service.presentation.figures import figure, in_full, named, significant, to_places, with_unit
from service.presentation.parts import Chart, Colour, Series

_MOST_MEMBERS = 6
# With this as its advice's cause, a balance does not show whether its owner can pay.
_NO_FIRM_LIMIT = ("no_credit_limit", "limit_not_kept")
# A partial period would look like a crash. It is left out if this many are whole.
_FEWEST_WHOLE_PERIODS = 2


def add_history(draft: Draft, found: LedgerReport, unit: str, knows_balances: bool) -> None:
    periods, partial, period = found.periods, found.partial_periods, found.period
    left_out = partial if len(periods.start) - len(partial) >= _FEWEST_WHOLE_PERIODS else []
    remark = "is left out" if left_out else "has less trade"
    about_ends = f"A partial {period} at an end {remark}" if partial else ""

    def line(name: str, values: Sequence[float | None], colour: Colour) -> Series:
        return Series(name=name, x=periods.start, y=values, colour=colour)

    def flow(name: str, values: Sequence[float], colour: Colour) -> Series:
        days = zip(periods.start, values, strict=True)
        return line(name, [None if day in left_out else value for day, value in days], colour)

    def chart(title: str, y_title: str, series: list[Series], **more: object) -> Chart:
        return Chart(title=title, y_title=y_title, has_dates=True, series=series, **more)

    counts = [flow("Payments", periods.payments, "blue")]
    counts.append(flow("Active members", periods.active_users, "orange"))
    amounts = [flow("Paid between members", periods.volume, "green")]
    if any(periods.issue):
        amounts.append(line("Issued", periods.issue, "red"))
    # With debts in it, that sum is not what anyone holds.
    if knows_balances and min(periods.dormant_money, default=0) >= 0:
        amounts.append(flow("Held by inactive members", periods.dormant_money, "orange"))
    charts = [
        chart(f"Trade, by {period}", "", counts, x_title=about_ends),
        chart(f"The money that moved, by {period}", unit, amounts, x_title=about_ends),
    ]
    if knows_balances and found.advice.cause not in _NO_FIRM_LIMIT:
        held = [line("Mean balance", periods.money_per_active_user, "blue")]
        if found.ceiling is not None:
            held.append(line("People stop working", [found.ceiling] * len(periods.start), "red"))
        typical = with_unit(figure(found.typical_payment or 0), unit)
        short = [line("Cannot pay", periods.unable_to_pay, "orange")]
        charts += [
            chart(f"Mean balance of active members, as each {period} ends", unit, held),
            chart(f"Active members who cannot pay {typical}", "", short, has_shares=True),
        ]
    draft.add("history", "figures", charts=charts)


def add_extremes(draft: Draft, found: LedgerReport, unit: str) -> None:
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
    rows = (
        [named(members.name[t]), *(_to_the_cent(each[t]) for each in columns.values())]
        for t in (*richest, *reversed(poorest))
    )
    title = "The highest and lowest balances" + (f" ({unit})" if unit else "")
    draft.add("members", "figures", title, table=table(["Member", *columns], rows))


def _to_the_cent(amount: float) -> str:
    """So that a row adds up."""
    return in_full(significant(amount, 3) if abs(amount) < 1 else to_places(amount, 2))
