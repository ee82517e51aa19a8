"""What to simulate."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, TypeAdapter, WrapValidator, model_validator

from scriplab.core.schema import FAIL_FAST, NUMBER, WHOLE_NUMBER, Input, Seed, refuse, suggest
from scriplab.game.simulation.notices import Say
from scriplab.game.spec import Game, Thresholds
from scriplab.runs.labels import Labels, labels_field

NamedStart = Literal["random", "equal", "extreme", "steady_state"]
_Count = Annotated[int, Field(ge=0, le=10**15), WHOLE_NUMBER]
_Positive = Annotated[int, Field(ge=1, le=10**15), WHOLE_NUMBER]
_Counts = Annotated[tuple[Annotated[tuple[_Count, ...], FAIL_FAST], ...], FAIL_FAST]
_COUNTS = TypeAdapter(_Counts)


def _name_or_counts(value: Any, _both: object) -> Any:
    # Trying both, as a union does, would report each mistake twice.
    if not isinstance(value, str):
        return _COUNTS.validate_python(value)
    names = get_args(NamedStart)
    if value not in names:
        refuse(Say.unknown_start(name=value, mend=suggest(value, names)))
    return value


class Churn(Input):
    """Agents who leave with their money, each replaced by a newcomer of the same type."""

    rate: Annotated[float, Field(ge=0, le=1), NUMBER] = Field(
        description="The probability per round that some agent is replaced. The average agent "
        "makes 1/rate requests before leaving."
    )
    grant: Annotated[float, Field(ge=0, le=10**9), NUMBER] = Field(
        description="The dollars with which a newcomer starts. 5.5 gives 5 or 6, at random."
    )


class Shock(Input):
    """A gift to, or a levy on, every agent at once."""

    round: _Count = Field(description="It comes after this round; 0 is before the first.")
    per_agent: Annotated[int, Field(ge=-(10**9), le=10**9), WHOLE_NUMBER] = Field(
        description="The dollars that each agent gets. A negative amount takes up to that much."
    )


class SimulationRequest(Input):
    """A Monte Carlo run of a game in which every agent keeps to a threshold."""

    game: Game = Field(description="The economy to simulate.")
    rounds: _Positive = Field(
        description="The rounds in each replication, burn-in included. A round is one request."
    )
    thresholds: Thresholds | None = Field(
        None,
        description="Per type, in dollars; a null entry is unbounded. "
        "The default is the greatest equilibrium.",
    )
    replications: _Positive = Field(
        10, description="The number of independent runs. Intervals need at least 2."
    )
    burn_in: _Count | None = Field(
        None,
        description="The first rounds, which averages leave out. By default a tenth of `rounds`.",
    )
    tolerance: Annotated[float, Field(gt=0, le=2), NUMBER] = Field(
        0.001, description="The squared distance from d* within which a run has converged."
    )
    seed: Seed | None = Field(
        None, description="Fixes every random draw. By default one is drawn, and returned."
    )
    samples: _Positive = Field(
        200,
        description="The trajectory has round 0 and this many evenly spaced rounds, "
        "or every round if there are fewer.",
    )
    start: Annotated[NamedStart | _Counts, WrapValidator(_name_or_counts)] = Field(
        "random",
        description="Who holds the money at first. `random`: each dollar goes to a random agent. "
        "`equal`: as evenly as possible. `extreme`: each agent has 0 or the threshold. "
        "`steady_state`: d*, rounded to whole agents. Or counts: `start[t][i]` agents of type t "
        "hold i dollars.",
    )
    candidates: _Positive = Field(
        1,
        description="How many volunteers are drawn for a request, independently and by the usual "
        "rule. The poorest of them serves.",
    )
    churn: Churn | None = Field(None, description="Agents leave, and newcomers get a grant.")
    shocks: Annotated[tuple[Shock, ...], FAIL_FAST] = Field(
        (), description="Changes to the money supply. Those of one round apply in this order."
    )
    adapt_every: _Positive | None = Field(
        None,
        description="Every this many rounds, each strategic type takes the best reply to the rates "
        "that it measured since the last time. Try 100 × agents.",
    )
    labels: Labels | None = labels_field()

    @model_validator(mode="after")
    def _check_what_ifs(self) -> Self:
        if self.adapt_every and self.candidates > 1:
            refuse(Say.adapting_with_candidates(), "adapt_every")
        for index, shock in enumerate(self.shocks):
            if shock.round > self.rounds:
                refuse(Say.shock_after_the_end(rounds=self.rounds), "shocks", index, "round")
        return self

    @model_validator(mode="after")
    def _check_burn_in(self) -> Self:
        if self.burn_in is not None and self.burn_in >= self.rounds:
            refuse(Say.burn_in_past_the_rounds(burn_in=self.burn_in, rounds=self.rounds), "burn_in")
        return self
