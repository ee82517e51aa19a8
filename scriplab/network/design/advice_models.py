"""What the advice on a network takes and gives."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from scriplab.core.charts import Chart, chart_of
from scriplab.core.notice import Notice, notices_field
from scriplab.core.result import Result
from scriplab.core.schema import FAIL_FAST, NUMBER, refuse
from scriplab.core.tables import Table
from scriplab.core.views import Plottable, Tabular, flat
from scriplab.network.analysis.equilibrium import NetworkEquilibrium
from scriplab.network.design.ranges import UncertainNetwork
from scriplab.network.levers import IN_CREDITS, LEVERS, LeverName
from scriplab.network.notices import Say
from scriplab.network.spec import Policy, unless_given

_Levers = Annotated[tuple[LeverName, ...], Field(min_length=1, max_length=len(LEVERS)), FAIL_FAST]
_OF_A_LIMIT = "Only if `credit_limit` is a lever and `grant` is not."
_End = Annotated[float, NUMBER] | None
_Ends = Annotated[tuple[_End, ...], Field(min_length=2, max_length=2), FAIL_FAST]


class NetworkAdviceRequest(UncertainNetwork):
    """A network whose policy is to be chosen."""

    levers: _Levers = Field(
        ("grant", "cap"),
        description="The fields of the policy that you are free to change. If it has a "
        "`credit_limit`, the default is that and `cap`.",
    )
    bounds: dict[LeverName, _Ends] = unless_given(
        {},
        "For a lever, the `[low, high]` that you could apply. Null keeps an end's default, which "
        "the answer's `bounds` shows. If a cap has a high end, there must be a cap.",
    )
    deadline: Annotated[float, Field(gt=0), NUMBER] | None = unless_given(
        None,
        "The seconds after which the search ends with the best safe policy so far. It is at most "
        "the limit `max_advice_seconds`, which is the default.",
    )

    @model_validator(mode="after")
    def _check_levers(self) -> Self:
        if "levers" not in self.model_fields_set and self.network.policy.credit_limit:
            self.__dict__["levers"] = ("credit_limit", "cap")
        for place, lever in enumerate(self.levers):
            if lever in self.levers[:place]:
                refuse(Say.varied_twice(name=lever), "levers", place)
            if lever not in ("grant", "cap") and f"policy.{lever}" in (self.uncertainty or ()):
                refuse(Say.lever_has_a_range(lever=lever), "levers", place)
        if not {"grant", "credit_limit"} & {*self.levers} and self.network.policy.grant is None:
            refuse(Say.grant_is_no_lever(), "network", "policy", "grant")
        return self

    @model_validator(mode="after")
    def _check_bounds(self) -> Self:
        for name, (low, high) in self.bounds.items():
            lever = LEVERS[name]
            if lever.usual is None:
                limit = min(self.network.credit_limits) * ("credit_limit" not in self.levers)
                lever = lever._replace(least=(name == "cap") - limit)
            if name not in self.levers:
                refuse(Say.bound_without_a_lever(lever=name), "bounds", name)
            for place, end in enumerate((low, high)):
                is_whole = end is None or name not in IN_CREDITS or end.is_integer()
                if not is_whole or (end is not None and not lever.least <= end <= lever.most):
                    say = Say.bound_out_of_range if is_whole else Say.bound_not_whole
                    refuse(say(least=lever.least, most=lever.most), "bounds", name, place)
            if low is not None and high is not None and low > high:
                refuse(Say.range_reversed(), "bounds", name)
        return self


class GrantCurve(Tabular):
    """The equilibrium as guessed, against the grant or the credit limit, as columns."""

    grant: list[int] = Field(description="In credits, rising. It has every grant of the answer.")
    credit_limit: list[int] | None = unless_given(
        None, f"{_OF_A_LIMIT} It rises in place of `grant`."
    )
    status: list[Literal["active", "crashed"]] = Field(description="Whether anyone trades.")
    welfare: list[float] = Field(description="In credits per user and period.")
    service_rate: list[float] = Field(description="The share of requests served.")
    volume_rate: list[float] = Field(description="The same, weighed by price.")


class KeyGuess(Result):
    """The parameter whose range, alone, brings the crash nearest. It is the one to measure."""

    parameter: str = Field(description="Its name in `uncertainty`.")
    value: float = Field(description="The value in its range that does the harm.")
    crash_grant: int | None = Field(description="The largest grant that works there, if any.")
    crash_limit: int | None = unless_given(None, f"{_OF_A_LIMIT} The same for the limit.")


class CommonCap(Result):
    """One balance at which every client can stop serving, with the recommended grant."""

    credits: int = Field(description="The cap. The grant still works with it, over all the ranges.")
    welfare: float = Field(description="The welfare with it, as guessed.")
    welfare_cost: float = Field(
        description="The recommended welfare less that. Negative if the cap helps."
    )


class LeverChange(Result):
    """Today's policy with one lever at its best safe value, where that is a gain."""

    lever: LeverName = Field(description="The field of the policy.")
    value: int | float | None = Field(description="Its best value. Null for a `cap` is none.")
    welfare: float = Field(description="The welfare there, as guessed.")
    service_rate: float = Field(description="The share of requests served there.")
    service_rate_by_type: list[float | None] = Field(description="The same, per type.")
    losers: list[str] = Field(
        [], description="The types whose share served falls by over 0.02, the worst hit first."
    )


class NetworkAdvice(Plottable):
    """The policy to ship, what limits it, and what to measure. Amounts are in credits."""

    recommended_policy: Policy | None = Field(
        None,
        description="The whole policy to ship: the best welfare that the `levers` allow, among "
        "policies that work over all the ranges, start from a launch, and are not worth farming. "
        "Null if there is none.",
    )
    launch_policy: Policy | None = Field(
        None,
        description="What to launch with instead, if you will steer: half its amounts. Steering "
        "then finds the right money from your counts, however wrong the guesses were.",
    )
    at_recommended_policy: NetworkEquilibrium | None = Field(
        None, description="The equilibrium under it, as guessed."
    )
    least_threshold: int | None = Field(
        None,
        description="That policy works, from a launch too, if every user serves until they hold at "
        "least this much. Null if no type chooses its threshold.",
    )
    today: NetworkEquilibrium | None = Field(
        None, description="The equilibrium under the network's own policy. Null without a grant."
    )
    changes: list[LeverChange] = Field(
        [],
        description="Each lever moved alone from today's policy, the best first. Each is safe, "
        "adds welfare, and serves no fewer requests. A lever that cannot do that is left out.",
    )
    recommended_grant: int | None = Field(
        description="The best grant that meets the same conditions, with the rest of the network's "
        "own policy. Null if there is none."
    )
    limited_by: Literal["crash", "farming", "welfare"] = Field(
        description="What rules out a better grant: a `crash` somewhere in the ranges, `farming`, "
        "or nothing, since `welfare` is at its peak."
    )
    summary: str = Field(description="The advice in a few sentences.")
    summary_notices: list[Notice] = Field(
        [], description="Its sentences, each with its code and values.", repr=False
    )
    cause: str = Field(
        "uncoded", description="The code of the notice that says what limits it, or why it is null."
    )
    recommended_cap: CommonCap | None = Field(
        description="The best cap with that grant. Null if none meets the conditions."
    )
    crash_grant: int | None = Field(
        description="The largest grant that works as guessed. Null if none works, if users with "
        "a high `fixed_threshold` absorb any amount, or if the grant does not set the money."
    )
    safe_grant: int | None = Field(
        description="The largest that works over all the ranges, or without a crash the largest "
        "tried. Null if none works."
    )
    recommended_limit: int | None = unless_given(
        None,
        f"{_OF_A_LIMIT} This, `crash_limit` and `safe_limit` then stand in for the three fields on "
        "the grant, and the rest of the answer follows them.",
    )
    crash_limit: int | None = unless_given(None, "The largest limit that works as guessed.")
    safe_limit: int | None = unless_given(None, "The largest that works over all the ranges.")
    account_worth: float | None = Field(
        description="The most that a fresh account is worth to any type, with the income that it "
        "collects, at the recommended grant."
    )
    matters_most: KeyGuess | None = Field(description="Null if no one range moves the crash.")
    worst_case: dict[str, float] = Field(description="The values at which `safe_grant` is set.")
    recommended: NetworkEquilibrium | None = Field(
        description="The equilibrium at the recommended grant, as guessed and without the cap."
    )
    curve: GrantCurve = Field(description="From the least useful grant to past the crash.")
    uncertainty: dict[str, list[float]] = Field(description="The ranges that were assumed.")
    bounds: dict[str, list[float | None]] = Field(
        {}, description="The bounds of each lever that were assumed. Null is none."
    )
    is_complete: bool = Field(
        True,
        description="False if the deadline ended the search. The policy is then safe but may not "
        "be the best, and `changes`, `recommended_cap` and `matters_most` may be left out.",
    )
    assumptions: list[str] = Field(description="What the recommendation rests on.")
    warnings: list[str] = Field(description="What to doubt, and what to change.")
    notices: list[Notice] = notices_field()

    def _table(self) -> Table:
        return flat(self.curve)

    def _chart(self) -> Chart:
        lever, word = ("credit_limit", "limit") if self.curve.credit_limit else ("grant", "grant")
        names = (f"{each}_{word}" for each in ("recommended", "safe", "crash"))
        marks = {name: getattr(self, name) for name in names}
        return chart_of(self._table(), lever, "welfare", "welfare", **marks)
