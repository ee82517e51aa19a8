"""What a ledger's report holds."""

import datetime
from typing import Literal

import numpy as np
from pydantic import Field

from scriplab.core.advice import Advice
from scriplab.core.charts import Chart, chart_of
from scriplab.core.notice import Notice, notices_field
from scriplab.core.result import Result
from scriplab.core.tables import Table
from scriplab.core.views import Plottable, Tabular, flat
from scriplab.ledger.reading.options import Period
from scriplab.network.spec import Network


class LedgerPeriods(Tabular):
    """One entry per calendar period, as columns. Balances are those at its end.

    A row that is dated far from all others counts in the first or the last.
    """

    start: list[str] = Field(description="Its first day, or hour. A week starts on Monday.")
    active_users: list[int] = Field(description="The users who paid or were paid by another user.")
    money_per_active_user: list[float | None] = Field(description="Their mean balance.")
    dormant_money: list[float] = Field(description="The balances of all other users together.")
    payments: list[int] = Field(description="The number of transfers between users.")
    volume: list[float] = Field(description="Their sum.")
    issue: list[float] = Field(
        description="What issuers paid to users, less what they got back. Opening balances are "
        "not in it."
    )
    unable_to_pay: list[float | None] = Field(
        description="The share of active users who cannot afford `typical_payment`."
    )


class LedgerMembers(Tabular):
    """One entry per account that is no issuer, as columns. The richest come first."""

    name: list[str] = Field(description="As the file first writes it.")
    balance: list[float] = Field(description="At the end, with `opening_balance`.")
    earned: list[float] = Field(description="From other members.")
    spent: list[float] = Field(description="On other members.")
    issued: list[float] = Field(
        description="What issuers and undated opening rows gave them, less what those took."
    )
    sales: list[int] = Field(description="The number of payments from other members.")
    purchases: list[int] = Field(description="The number of payments to other members.")
    first_trade: list[str | None] = Field(description="The day of the first of either.")
    last_trade: list[str | None] = Field(description="The day of the last.")


class CheckedFigure(Result):
    """One figure for the last quarter."""

    predicted: float | None = Field(description="From the first three. Null in a crash.")
    observed: float = Field(description="From the last quarter alone.")
    tolerance: float = Field(description="How far apart the two may be.")
    agrees: bool = Field(description="Whether they are within that.")


class LedgerCheck(Result):
    """A network measured on the first three quarters of the ledger, set beside the last."""

    passed: bool = Field(description="Whether all three figures agree.")
    last_quarter_from: datetime.date = Field(description="The day on which that quarter begins.")
    service_rate: CheckedFigure = Field(description="The share of requests that could be paid.")
    payments: CheckedFigure = Field(description="Transfers between users, per period.")
    money_per_user: CheckedFigure = Field(description="The mean balance plus `credit_limit`.")


class LedgerReport(Plottable):
    """Amounts are in the file's unit, except inside `network`. What cannot be told is null."""

    findings: list[Notice] = Field(
        [],
        description="What the counts show with no model, the gravest first: each with its figures, "
        "up to ten `names`, and what to do about it.",
    )
    advice: Advice = Field(description="`amount` is for each user who has not left.")
    confidence: Literal["high", "low", "none"] = Field(
        description="`high` if the advice rests on a visible ceiling and nothing is in doubt, and "
        "`none` if it is `unknown`. A `hold` for want of safe room is `low`, and so is a "
        "`withdraw` while many still work."
    )
    accounts: int = Field(description="The accounts in the file, without issuers.")
    transfers: int = Field(description="The rows that were counted, issuers' included.")
    money: float = Field(description="The closing balances of those accounts together.")
    typical_payment: float | None = Field(description="The median transfer between users.")
    period: Period = Field(description="The unit of time.")
    periods: LedgerPeriods = Field(description="What happened in each. It needs no model.")
    partial_periods: list[str] = Field(
        [],
        description="The `start` of the first or the last period, if the rows span under nine "
        "tenths of it. Its counts are low for that reason alone.",
    )
    members: LedgerMembers | None = Field(
        None,
        description="What each holds and has done. Of over 1,000, those whose balances are "
        "furthest from 0: `/v1/ledger/members` has all.",
    )
    sample_transfer: Notice | None = Field(
        None, description="One row as it was understood. Check that the right one pays."
    )
    estimated_since: datetime.date | None = Field(
        None, description="The first day that the estimates rest on."
    )
    service_rate: float | None = Field(
        description="The estimated share of requests that were served. Null also where requests "
        "may fail for want of a volunteer and leave no trace, or where amounts are no prices."
    )
    ceiling: float | None = Field(
        description="The balance at which earning stops, for the middle user among those who are "
        "seen to stop. Null if nobody is."
    )
    at_ceiling: float | None = Field(
        description="The share of users' time spent at or above their own ceiling."
    )
    network: Network | None = Field(
        description="The economy as measured, for the network routes. Null unless it reproduces "
        "the ledger's trade."
    )
    credit: float | None = Field(description="One credit of `network`, in the file's unit.")
    sources: dict[str, Literal["measured", "assumed"]] = Field(
        description="For each parameter of `network`, such as `policy.grant`."
    )
    check: LedgerCheck | None = Field(description="Null if a part has too few payments.")
    suggested_issuers: list[str] = Field(description="Accounts that behave like one, if any do.")
    suggested_merges: list[str] = Field(
        [], description="Names that look like one member's, as `merge` takes them."
    )
    assumptions: list[str] = Field(description="What the estimates rest on.")
    warnings: list[str] = Field(description="What was left out or is in doubt, and what to do.")
    notices: list[Notice] = notices_field()

    def _table(self) -> Table:
        return flat(self.periods)

    def _chart(self) -> Chart:
        table = self._table() | {"start": [*np.array(self.periods.start, "M8[m]")]}
        chart = chart_of(table, "start", "share of active users", "unable_to_pay")
        return chart._replace(has_dates=True)
