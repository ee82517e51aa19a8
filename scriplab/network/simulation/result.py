"""What a network's simulation found."""

from typing import Any, Literal

from pydantic import Field

from scriplab.core.charts import Chart, chart_of
from scriplab.core.notice import Notice, notices_field
from scriplab.core.result import Result
from scriplab.core.tables import Table
from scriplab.core.views import Plottable, Tabular, flat
from scriplab.network.spec import EARNINGS, Policy, unless_given
from scriplab.runs.estimates import Estimate


def _of_later_releases(description: str) -> Any:
    return Field(None, description=f"{description} A run that an earlier release played has none.")


class Prediction(Result):
    """The analysis's state at rest: the equilibrium, or without `adapt_every` the thresholds'."""

    status: Literal["active", "crashed"] = Field(description="`crashed` if nobody trades.")
    thresholds: list[int | None] = Field(description="Per type, in credits.")
    service_rate: float = Field(description="The share of requests served.")
    volume_rate: float = Field(description="The same, weighed by price.")
    welfare: float = Field(description="In credits per user and period.")


class NetworkTrajectory(Tabular):
    """Columns with an entry for the start and each period's end, averaged over replications.

    Rates are over the period just ended. They leave out farmers, and are null without requests.
    """

    _PER_TYPE = ("thresholds",)

    period: list[int] = Field(description="The periods played so far, starting with 0.")
    users: list[float] = Field(description="The population, farmers included.")
    money_per_user: list[float] = Field(description="Credits per user who does not farm.")
    service_rate: list[float | None] = Field(description="The share of requests served.")
    volume_rate: list[float | None] = Field(description="The same, weighed by price.")
    failed_for_money: list[float | None] = Field(description="The share that could not be paid.")
    failed_for_volunteer: list[float | None] = Field(
        description="The share that could be paid, but found nobody to serve them."
    )
    at_threshold: list[float] = Field(
        description="The share of users who do not farm, and hold too much to volunteer."
    )
    thresholds: list[list[float | None]] = Field(
        description="Per type, in credits, with any cap. A farmer's is null."
    )


class NetworkCrashes(Result):
    """Runs whose last periods each left most requests that could be paid without a volunteer."""

    share: float = Field(description="The share of replications that crashed, 0 to 1.")
    periods: list[int | None] = Field(description="Per replication: that first period, or null.")


class CreditFlows(Result):
    """Every credit of a whole run, averaged over replications. Those made less those lost, added to
    `at_start`, are `at_end`."""

    at_start: float = Field(description="Held at the start.")
    granted: float = Field(description="Made for newcomers.")
    farmed: float = Field(description="Made for farmers' accounts, and spent.")
    income: float = Field(description="Made as income. Dues count as negative.")
    gifts: float = Field(
        description="Made by `changes` and steering. What they took counts as negative."
    )
    decayed: float = Field(description="Lost to decay.")
    abandoned: float = Field(description="Lost with users who left in credit.")
    standby: float = Field(0, description="Made for volunteers, by `standby`.")
    minted: float = Field(0, description="Made where a server got more than the payer was charged.")
    burnt: float = Field(0, description="Lost where they got less.")
    written_off: float = unless_given(0, "Made by users who left in debt.")
    at_end: float = Field(description="Held at the end.")


class Rehearsal(Result):
    """What steering did. Each list has an entry for each replication."""

    raises: list[int] = Field(description="How many moves raised the money.")
    cuts: list[int] = Field(description="How many lowered it.")
    scales: list[float] = Field(description="The factor by which the policy was scaled, in all.")
    policy: Policy = Field(description="The last policy, at the middle one of those factors.")


class NetworkSimulationResult(Plottable):
    """Only what the request and its seed determine. Estimates leave out the burn-in."""

    seed: int = Field(description="Send this seed with the same request to get this result again.")
    types: list[str] = Field(description="The name of each type, in the order of every list here.")
    thresholds: list[int | None] = Field(description="Per type: at the start, in credits.")
    service_rate: Estimate = Field(description="The share of requests served, farmers' aside.")
    volume_rate: Estimate = Field(description="The same, weighed by price.")
    welfare: Estimate = Field(description="In credits per period and per user who does not farm.")
    failed_for_money: Estimate | None = _of_later_releases("The share that could not be paid for.")
    failed_for_volunteer: Estimate | None = _of_later_releases(
        "The share that could be paid for, but found nobody."
    )
    service_rate_by_type: list[Estimate | None] | None = _of_later_releases(
        "Per type: the share of its requests that were served. A farmer's is null."
    )
    earnings: list[Estimate | None] | None = _of_later_releases(EARNINGS)
    written_off: Estimate | None = unless_given(
        None, "Only with a credit limit: leavers' debts, per period and per user who does not farm."
    )
    prediction: Prediction = Field(description="Under the network's own policy.")
    prediction_after_changes: Prediction | None = Field(
        description="Under the last policy and demand. Null if `changes` sets neither."
    )
    crashes: NetworkCrashes = Field(description="Whether and when each replication crashed.")
    credits: CreditFlows = Field(description="Where the money came from, and where it went.")
    trajectory: NetworkTrajectory = Field(description="The course of the run, burn-in included.")
    steering: Rehearsal | None = unless_given(None, "Only with `steer_every`.")
    warnings: list[str] = Field(description="What to know before relying on these numbers.")
    notices: list[Notice] = notices_field()
    assumptions: list[str] = Field([], description="What the model supposes, and leaves out.")

    def _table(self) -> Table:
        return flat(self.trajectory, self.types)

    def _chart(self) -> Chart:
        shares = ("service_rate", "failed_for_money", "failed_for_volunteer")
        return chart_of(self._table(), "period", "share of requests", *shares)
