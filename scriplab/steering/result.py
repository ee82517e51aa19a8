"""The next move."""

import datetime
from typing import Literal

from pydantic import Field

from scriplab.core.charts import Chart, chart_of
from scriplab.core.notice import Notice
from scriplab.core.result import Result
from scriplab.core.tables import Table, by_row
from scriplab.core.views import Plottable
from scriplab.helm.move import State
from scriplab.network.spec import Policy


class Ways(Result):
    """One move, by several means. Take one: a gift or a levy with its `grant`, prices, the limit or
    the policy. Amounts are in the unit of the counts."""

    gift: float | None = Field(
        description="What to give each user, once. Null unless it is a raise, and null if the "
        "policy has an expiry, which would take the gift away."
    )
    levy: float | None = Field(description="What a levy takes from each user, on average.")
    levy_share: float | None = Field(
        description="The share that it takes of each balance, counted from the credit limit."
    )
    grant: float | None = Field(
        description="What newcomers must start with, so that the gift or levy does not fade. Null "
        "if the policy has other flows of money: then change to `policy` as well."
    )
    price_factor: float = Field(description="By which to multiply every price.")
    mean_price: float | None = Field(description="The usual price after that, if one was given.")
    credit_limit: float | None = Field(
        description="The new limit. Null if a limit of 0 would not be low enough."
    )
    policy: Policy | None = Field(
        description="Today's, scaled. A cap rises only to stay above the mean balance. To lower "
        "the money, take the levy too: a policy alone is too slow. But one with a `credit_limit` "
        "is the whole move, with no gift or levy. Null if none was given."
    )


class SteeredPeriod(Result):
    """One period as it was read."""

    number: int = Field(description="The one given, if there are no dates. Else its place from 1.")
    start: datetime.date | None = Field(description="Its first day, if it was given one.")
    mean_balance: float = Field(description="As it was given.")
    money: float = Field(description="(mean_balance + credit_limit) / mean_price.")
    unpaid_share: float = Field(description="The share of requests that could not be paid.")
    unserved_share: float = Field(description="The share of the others that found nobody.")
    volunteers: float | None = Field(description="Their number, if it was given.")
    volunteer_share: float | None = Field(description="Their share of the users, if both were.")
    move: float | None = Field(
        description="The factor by which the money jumped since the period before, if it did."
    )


class Steering(Plottable):
    """What to do about the money now."""

    action: Literal["raise", "lower", "hold"] = Field(description="What to do to the money.")
    state: State = Field(
        description="Why. `settling` follows a move. With `cannot_tell`, there are too few "
        "requests, or no `volunteers` to show how near a crash is. More codes may come."
    )
    factor: float = Field(description="By which to multiply the money. It is 1 for `hold`.")
    target_balance: float = Field(
        description="The mean balance after the move, at today's prices and limit. If a move is "
        "advised again before it shows in the counts, it is the same move: go to this balance."
    )
    ways: Ways | None = Field(description="How to make the move. Null for `hold`.")
    review_after: int = Field(
        description="The periods until the move can be judged. Ask after every period all the "
        "same: that is safe, and a crash can begin in any of them."
    )
    period: Literal["week", "month"] = Field(
        description="What `review_after` and `periods` count. Days are joined into weeks."
    )
    periods: list[SteeredPeriod] = Field(description="Those that were used, oldest first.")
    notices: list[Notice] = Field(
        description="The evidence, then what was done with untidy counts and what they cannot show."
    )

    def _table(self) -> Table:
        return by_row([dict(each) for each in self.periods], SteeredPeriod.model_fields)

    def _chart(self) -> Chart:
        shares = ["unpaid_share", "unserved_share"]
        shares += ["volunteer_share"] * (self.periods[-1].volunteer_share is not None)
        return chart_of(self._table(), "number", "share", *shares)
