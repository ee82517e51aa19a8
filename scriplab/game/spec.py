"""A game: who takes part in a scrip economy, and how much money it holds."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, StrictBool, TypeAdapter, ValidationError, model_validator

from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice
from scriplab.core.schema import FAIL_FAST, NUMBER, WHOLE_NUMBER, Input, refuse
from scriplab.core.shares import Name, Share, check_names, check_shares, rescaled, type_names
from scriplab.game.notices import Say

# The solvers are tested over these ranges. `Limits` narrows them to what a service will take on.
MAX_THRESHOLD = 10**15
LEAST_MONEY, MOST_MONEY = 1e-9, 1e9
_MAX_AGENTS = 10**12
_Utils = Annotated[float, Field(ge=1e-12, le=1e12), NUMBER]
_Weight = Annotated[float, Field(ge=1e-9, le=1e9), NUMBER]
_Headcount = Annotated[int, Field(ge=1, le=_MAX_AGENTS), WHOLE_NUMBER]

_Money = Annotated[float, Field(ge=LEAST_MONEY, le=MOST_MONEY), NUMBER]
_MONEY = "The money supply, in dollars per agent. One service costs one dollar."

Threshold = Annotated[int, Field(ge=0, le=MAX_THRESHOLD), WHOLE_NUMBER] | None
Thresholds = Annotated[tuple[Threshold, ...], FAIL_FAST]
_THRESHOLDS = TypeAdapter(Thresholds)


class AgentType(Input):
    """A group of agents who share their costs, needs and patience."""

    name: Name | None = Field(
        None, description="A unique label. Without one, the type at index 0 is called `type_0`."
    )
    fraction: Share | None = Field(
        None, description="The share of all agents who have this type. Optional with one type."
    )
    alpha: _Utils = Field(description="α: the cost of serving one request, in utils.")
    gamma: _Utils = Field(
        description="γ: the value of having one request served, in utils. It must exceed `alpha`."
    )
    delta: Annotated[float, Field(gt=0, lt=1), NUMBER] = Field(
        description="δ: patience. What a util is worth now if it comes one period later, where a "
        "period is the time in which the average agent makes one request."
    )
    beta: Share = Field(
        1.0, description="β: the probability that an agent is able to serve a given request."
    )
    rho: _Weight = Field(
        1.0, description="ρ: how often an agent makes requests, relative to the other types."
    )
    chi: _Weight = Field(
        1.0, description="χ: how likely a volunteer is to be chosen, relative to the other types."
    )
    hoarder: StrictBool = Field(False, description="Whether it always volunteers, however rich.")
    fixed_threshold: Threshold = Field(
        None,
        description="A built-in threshold, in dollars, that is never re-chosen. 0 is a free rider.",
    )
    sybils: Annotated[int, Field(ge=0, le=10**6), WHOLE_NUMBER] = Field(
        0, description="Extra identities that each agent runs, so as to be chosen more often."
    )
    coalition_size: Annotated[int, Field(ge=1, le=10**6), WHOLE_NUMBER] = Field(
        1, description="How many agents share one wallet. Its threshold counts the whole wallet."
    )

    @property
    def is_strategic(self) -> bool:
        """Whether it chooses its threshold. If not, that is `fixed_threshold`, or unbounded."""
        return not self.hoarder and self.fixed_threshold is None

    @property
    def choice_weight(self) -> float:
        """The χ of one wallet, counting every member and identity behind it."""
        return self.chi * (1 + self.sybils) * self.coalition_size

    @model_validator(mode="after")
    def _check_behaviour(self) -> Self:
        if self.hoarder and self.fixed_threshold is not None:
            refuse(Say.hoarder_with_threshold(), "fixed_threshold")
        return self

    @model_validator(mode="after")
    def _check_that_trade_pays(self) -> Self:
        if self.alpha >= self.gamma:
            refuse(Say.cost_above_value(alpha=self.alpha, gamma=self.gamma), "alpha")
        return self


class Evidence(Input):
    """What the balances behind a fitted game do and do not show. Advice keeps within it."""

    safe_m: _Money | None = Field(
        None, description="The most money that they show to be safe. Null if they show none."
    )
    crashes_by: _Money | None = Field(
        None, description="An m at which the measured economy crashes, though the game may not."
    )
    doubts: Annotated[tuple[Annotated[str, Field(max_length=1000)], ...], FAIL_FAST] = Field(
        (), max_length=20, description="Why not to trust the game. Answers repeat them as warnings."
    )


class Economy(Input):
    """A game whose money supply may be left open."""

    types: Annotated[tuple[AgentType, ...], FAIL_FAST] = Field(
        description="The kinds of agent, at least one. Every per-type list follows this order.",
        json_schema_extra={"minItems": 1},
    )
    m: _Money | None = Field(None, description=_MONEY)
    agents: _Headcount | None = Field(
        None, description="The number of agents, at least 2. Give either this or `n`."
    )
    n: _Headcount | None = Field(
        None, description="The number of copies of a base population of `h` agents."
    )
    h: _Headcount = Field(1, description="The number of agents in the base population. Needs `n`.")
    free_service: Annotated[float, Field(ge=0, le=0.999999), NUMBER] = Field(
        0.0, description="The share of all requests that altruists serve for nothing."
    )
    evidence: Evidence | None = Field(
        None,
        description="A calibration adds this. Remove it to treat the game as your own guess.",
        exclude_if=lambda evidence: evidence is None,
    )

    @property
    def size(self) -> int:
        """The number of agents, whichever way it was given."""
        return self.agents or (self.n or 0) * self.h

    @property
    def names(self) -> list[str]:
        """The name of each type."""
        return type_names([kind.name for kind in self.types])

    @property
    def fractions(self) -> list[float]:
        """The share of each type, rescaled to sum to 1."""
        return rescaled([kind.fraction for kind in self.types])

    @model_validator(mode="after")
    def _check_types(self) -> Self:
        if not self.types:
            refuse(Say.game_without_types(), "types")
        check_shares([kind.fraction for kind in self.types], "type", "fraction", "agents")
        check_names(self.names)
        return self

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if self.n is None and self.agents is None:
            refuse(Say.size_missing(), "agents")
        if self.n is None and self.h != 1:
            refuse(Say.h_without_n(), "h")
        if self.n is not None and self.n * self.h != self.size:
            refuse(Say.sizes_differ(agents=self.agents, product=self.n * self.h), "agents")
        if self.size < 2:
            refuse(Say.one_agent(), self.size_field)
        if self.size > _MAX_AGENTS:
            refuse(Say.too_many_copies(product=self.size), "n")
        return self

    @property
    def size_field(self) -> str:
        """The field to blame for a wrong size."""
        return "n" if self.agents is None else "agents"

    def with_money(self, m: float) -> "Game":
        """The same economy with `m` dollars per agent."""
        return Game(**dict(self) | {"m": m})


class Game(Economy):
    """A scrip economy in which one service costs one dollar."""

    m: _Money = Field(description=_MONEY)


def checked_thresholds(game: Game, thresholds: Sequence[int | None]) -> list[int | None]:
    """The thresholds as plain numbers, if there is a valid one for each type."""
    try:
        checked = list(_THRESHOLDS.validate_python(thresholds))
    except ValidationError as error:
        raise InvalidInputError(
            Say.bad_threshold(most=MAX_THRESHOLD), ("thresholds", *error.errors()[0]["loc"])
        ) from error
    if len(checked) != len(game.types):
        raise InvalidInputError(
            Say.wrong_threshold_count(thresholds=len(checked), types=len(game.types)),
            ("thresholds",),
        )
    return checked


def thresholds_in_force(
    game: Game, given: list[int | None]
) -> tuple[list[int | None], list[Notice]]:
    """The thresholds once hoarders and fixed thresholds have had their way, and any warnings."""
    in_force = [
        k if kind.is_strategic else kind.fixed_threshold
        for kind, k in zip(game.types, given, strict=True)
    ]
    return in_force, [
        Say.threshold_of_a_hoarder(type=name)
        if used is None
        else Say.threshold_is_fixed(type=name, threshold=used)
        for name, used, k in zip(game.names, in_force, given, strict=True)
        if used != k
    ]
