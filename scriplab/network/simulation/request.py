"""What to simulate."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_serializer, model_validator

from scriplab.core.schema import FAIL_FAST, NUMBER, WHOLE_NUMBER, Input, Seed, refuse
from scriplab.network.notices import Say as Of
from scriplab.network.simulation.notices import Say
from scriplab.network.spec import (
    LATER_RULES,
    MOST_CREDITS,
    Network,
    Policy,
    unless_given,
    uses_later_fields,
)
from scriplab.runs.labels import Labels, labels_field

# The formats of stored jobs: the first with networks, with their later fields, and with steering
# or credit limits.
FIRST_FORMAT, LATER_FORMAT, STEERED_FORMAT = 2, 3, 4

_Count = Annotated[int, Field(ge=0, le=MOST_CREDITS), WHOLE_NUMBER]
_Signed = Annotated[int, Field(ge=-MOST_CREDITS, le=MOST_CREDITS), WHOLE_NUMBER]
_Positive = Annotated[int, Field(ge=1, le=10**12), WHOLE_NUMBER]


class Change(Input):
    """Another policy, another demand, a one-off gift, or several of them."""

    period: _Count = Field(description="It comes after this many periods; 0 is the very start.")
    policy: Policy | None = Field(
        None, description="The fields to change. The rest stay as they were; a null `cap` lifts it."
    )
    gift: _Signed | None = Field(
        None, description="The credits that each user gets. A negative gift takes up to that much."
    )
    demand: Annotated[float, Field(ge=0, le=1000), NUMBER] | None = unless_given(
        None, "Every type makes this many times its own `requests`, as before a deadline."
    )
    duration: _Positive | None = unless_given(
        None, "The periods for which `policy` and `demand` hold. By default they last."
    )

    @property
    def rules(self) -> dict[str, Any]:
        """The fields of the policy that it changes."""
        policy = self.policy or Policy()
        return {name: value for name, value in policy if name in policy.model_fields_set}

    @field_serializer("policy")
    def _only_what_was_given(self, policy: Policy | None) -> Any:
        return None if policy is None else self.rules

    @model_validator(mode="after")
    def _check_that_something_changes(self) -> Self:
        if self.policy is None and self.demand is None:
            if self.gift is None:
                refuse(Say.change_is_empty(), "policy")
            if self.duration:
                refuse(Say.gift_with_a_duration(), "duration")
        return self


class NetworkSimulationRequest(Input):
    """A Monte Carlo run of a finite network."""

    network: Network = Field(description="The economy to simulate, with its grant.")
    periods: _Positive = Field(description="The length of each replication, burn-in included.")
    thresholds: Annotated[tuple[_Signed | None, ...], FAIL_FAST] | None = Field(
        None,
        description="Per type, in credits; a farmer's is null. Each holds for its whole type. "
        "The default is the equilibrium.",
    )
    replications: _Positive = Field(
        10, description="The number of independent runs. Intervals need at least 2."
    )
    burn_in: _Count | None = Field(
        None, description="The first periods, which estimates leave out. By default a tenth."
    )
    seed: Seed | None = Field(
        None, description="Fixes every random draw. By default one is drawn, and returned."
    )
    start: Literal["launch", "rest"] = Field(
        "launch",
        description="At `launch` everyone holds the grant. At `rest` balances are drawn from the "
        "steady state of the thresholds.",
    )
    changes: Annotated[tuple[Change, ...], FAIL_FAST] = Field(
        (),
        description="What the operator does on the way. Those of one period apply in this order.",
    )
    adapt_every: _Positive | None = Field(
        None,
        description="Every this many periods, each type without a fixed threshold takes the best "
        "reply to the offers that it measured since the last time.",
    )
    steer_every: _Positive | None = unless_given(
        None,
        "Rehearse steering: every this many periods, the operator asks for a move and makes it. "
        "Make it about a week. The move is a gift or levy with the policy scaled, or under an "
        "expiry a raise of the policy alone.",
    )
    labels: Labels | None = labels_field()

    @property
    def format(self) -> int:
        """The first format of stored jobs that can hold it."""
        types, policies = self.network.types, [c.rules for c in self.changes]
        if (
            self.steer_every
            or any((k.is_strategic and k.cost is None) or k.credit_limit is not None for k in types)
            or self.network.policy.credit_limit
            or self.network.policy.grant == 0
            or any("credit_limit" in rules or rules.get("grant") == 0 for rules in policies)
        ):
            return STEERED_FORMAT
        changes_more = any(
            change.demand is not None or change.duration or change.rules.keys() & LATER_RULES
            for change in self.changes
        )
        return LATER_FORMAT if changes_more or uses_later_fields(self.network) else FIRST_FORMAT

    @model_validator(mode="after")
    def _check_periods(self) -> Self:
        if self.burn_in is not None and self.burn_in >= self.periods:
            refuse(Say.burn_in_past_the_periods(), "burn_in")
        if self.steer_every and self.steer_every >= self.periods:
            refuse(Say.never_steered(), "steer_every")
        for index, change in enumerate(self.changes):
            if change.period >= self.periods:
                refuse(Say.change_after_the_end(periods=self.periods), "changes", index, "period")
        return self

    @model_validator(mode="after")
    def _check_thresholds(self) -> Self:
        if self.thresholds is None:
            return self
        if len(self.thresholds) != len(self.network.types):
            refuse(Say.one_threshold_per_type(), "thresholds")
        for index, (kind, given) in enumerate(
            zip(self.network.types, self.thresholds, strict=True)
        ):
            if kind.is_strategic and given is None:
                refuse(Say.threshold_missing(), "thresholds", index)
            if (given or 0) < 0 == self.network.credit_limits[index]:
                refuse(Of.below_the_lowest_balance(bound=0), "thresholds", index)
        return self
