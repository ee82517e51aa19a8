"""A network: who uses it, what things cost, and how its operator makes and destroys money."""

from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, model_validator

from scriplab.core.errors import InvalidInputError
from scriplab.core.limits import Limits
from scriplab.core.notice import Notice
from scriplab.core.schema import FAIL_FAST, NUMBER, WHOLE_NUMBER, Input, refuse
from scriplab.core.shares import Name, Share, check_names, check_shares, rescaled, type_names
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.levers import MOST_CREDITS as MOST_CREDITS
from scriplab.network.notices import Say

LEAST_COST, MOST_COST = 1e-6, 0.999
USUAL_COST, ANY_COST = 0.1, (0.02, 0.4)  # if none is given: from idle hardware to hard work
SHORTEST_STAY, LONGEST_STAY = 1e-3, 1e6
FEWEST_REQUESTS, MOST_REQUESTS = 1e-6, 1e6
MOST_SPREAD, MOST_BURST = 10, 100
EARNINGS = "Per type: credits per user and period, from serving and `standby`."

_Periods = Annotated[float, Field(ge=SHORTEST_STAY, le=LONGEST_STAY), NUMBER]
_Balance = Annotated[int, Field(ge=-MOST_CREDITS, le=MOST_CREDITS), WHOLE_NUMBER]
_Providers = Annotated[float, Field(ge=0.01, le=1e12), NUMBER]


def unless_given(default: Any, description: str) -> Any:
    """The JSON leaves it out at its default, so that a release which lacks it can read the rest."""
    return Field(default, description=description, exclude_if=lambda value: value == default)


def _within(name: str) -> Any:
    return Field(ge=LEVERS[name].least, le=LEVERS[name].most)


def _lever(name: str, description: str) -> Any:
    field: Any = unless_given if LEVERS[name].is_later else Field
    return field(LEVERS[name].usual, description=description)


class Price(Input):
    """One size of request."""

    credits: Annotated[int, Field(ge=1, le=10**6), WHOLE_NUMBER] = Field(
        description="What such a request costs. It is also what the service is taken to be worth."
    )
    share: Share | None = Field(
        None, description="The share of all requests that have this price. Optional with one price."
    )
    providers: _Providers | None = unless_given(
        None, "How many users could serve such a request. By default the network's `providers`."
    )


class UserType(Input):
    """A group of users who behave alike."""

    name: Name | None = Field(
        None, description="A unique label. Without one, the type at index 0 is called `type_0`."
    )
    fraction: Share | None = Field(
        None, description="The share of all users who have this type. Optional with one type."
    )
    requests: Annotated[float, Field(ge=FEWEST_REQUESTS, le=MOST_REQUESTS), NUMBER] = Field(
        description="The requests that a user makes per period, whether or not they can pay."
    )
    cost: Annotated[float, Field(ge=0, le=MOST_COST), NUMBER] | None = Field(
        None,
        description="The cost of serving, as a share of the value of being served. Without it, a "
        "type with a `fixed_threshold` has 0. Any other has 0.1, and a range from 0.02 to 0.4.",
    )
    stay: _Periods | None = Field(
        None,
        description="The mean number of periods until a user leaves. Their balance is lost, and a "
        "newcomer takes their place. Null if nobody leaves; a type that chooses its threshold "
        "then needs a `horizon`.",
    )
    horizon: _Periods | None = Field(
        None, description="Impatience beyond leaving: the periods over which value falls by 1/e."
    )
    weight: Annotated[float, Field(ge=1e-6, le=1e6), NUMBER] = Field(
        1.0, description="How often such a volunteer is picked, relative to others."
    )
    fixed_threshold: _Balance | None = Field(
        None,
        description="A built-in balance at which they stop serving. A free rider's is the lowest "
        "balance that they can have: 0, or minus their credit limit.",
    )
    credit_limit: Annotated[int, _within("credit_limit"), WHOLE_NUMBER] | None = unless_given(
        None, "Their own limit, in place of the policy's. Traders often have one."
    )
    farms: StrictBool = Field(
        False,
        description="Whether they never serve, and open a new account for any request that the "
        "grant can pay. Such a type needs only `fraction` and `requests`.",
    )
    spread: Annotated[float, Field(ge=1, le=MOST_SPREAD), NUMBER] = unless_given(
        1.0,
        "The factor by which its users differ in `requests` and, independently, in `weight`. Two "
        "in three lie within it. 1 makes them alike, and 2 is typical of people.",
    )
    burst: Annotated[float, Field(ge=1, le=MOST_BURST), NUMBER] = unless_given(
        1.0, "The mean number of requests that come at once. `requests` still counts them all."
    )

    @property
    def is_strategic(self) -> bool:
        """Whether they choose their threshold."""
        return not self.farms and self.fixed_threshold is None

    @property
    def usual_cost(self) -> float:
        """Their `cost`, or the one that stands in for it."""
        return USUAL_COST * self.is_strategic if self.cost is None else self.cost

    @model_validator(mode="after")
    def _check_what_is_needed(self) -> Self:
        if self.farms and self.fixed_threshold is not None:
            refuse(Say.farmer_with_threshold(), "fixed_threshold")
        if not self.farms and "stay" not in self.model_fields_set:
            refuse(Say.stay_missing(), "stay")
        if self.is_strategic and self.stay is None and self.horizon is None:
            refuse(Say.horizon_missing(), "horizon")
        if self.is_strategic and self.usual_cost < LEAST_COST:
            refuse(Say.cost_too_low(), "cost")
        return self


class Policy(Input):
    """How the operator makes and destroys money. Amounts are in credits."""

    grant: Annotated[int, _within("grant"), WHOLE_NUMBER] | None = _lever(
        "grant",
        "A newcomer's balance, down to minus the credit limit. With a limit it is 0 by default. "
        "Advice chooses it, and a sweep may vary it.",
    )
    credit_limit: Annotated[int, _within("credit_limit"), WHOLE_NUMBER] = _lever(
        "credit_limit", "How far a balance may fall below 0, as a positive amount."
    )
    cap: Annotated[int, _within("cap"), WHOLE_NUMBER] | None = _lever(
        "cap", "Nobody serves at or above this balance."
    )
    income: Annotated[float, _within("income"), NUMBER] = _lever(
        "income",
        "Credits given to each user per period, one at a time. If negative, dues, "
        "taken from those who can still spend.",
    )
    decay: Annotated[float, _within("decay"), NUMBER] = _lever(
        "decay", "The rate per period at which each credit above 0 vanishes."
    )
    charge: Annotated[float, _within("charge"), NUMBER] = _lever(
        "charge", "The payer pays this times the price. A tracker's least ratio of 0.6 is 0.6."
    )
    reward: Annotated[float, _within("reward"), NUMBER] = _lever(
        "reward",
        "The server gets this times the price. A fee of 10% is 0.9, and double upload is 2.",
    )
    free_share: Annotated[float, _within("free_share"), NUMBER] = _lever(
        "free_share", "The share of requests that cost the payer nothing. The server is still paid."
    )
    standby: Annotated[float, _within("standby"), NUMBER] = _lever(
        "standby",
        "Credits per period, one at a time, for a user who volunteers, as a seeding bonus.",
    )

    def uses(self, names: Iterable[str]) -> list[str]:
        """Those of these levers that are not at their usual value."""
        return [name for name in names if getattr(self, name) != LEVERS[name].usual]


_RULES = [name for name in Policy.model_fields if name not in IN_CREDITS]
LATER_RULES = [name for name in _RULES if LEVERS[name].is_later]
# Above 0, each of these is something for nothing.
_GIFTS = [name for name in _RULES if LEVERS[name].usual == 0 and LEVERS[name].loosens > 0]


class Network(Input):
    """An economy in its operator's units: whole credits, and any one period, such as a week."""

    users: Annotated[int, Field(ge=2, le=10**12), WHOLE_NUMBER] = Field(
        description="The population at the start. The analysis uses it only to warn."
    )
    types: Annotated[tuple[UserType, ...], FAIL_FAST] = Field(
        description="The kinds of user, at least one. Every per-type list follows this order.",
        json_schema_extra={"minItems": 1},
    )
    prices: Annotated[tuple[Price, ...], FAIL_FAST] = Field(
        (Price(credits=1),), description="The prices of requests. By default all cost 1."
    )
    policy: Policy = Field(Policy(), description="The grant, and any other rules.")
    growth: Annotated[float, Field(ge=-1000, le=1000), NUMBER] = Field(
        0.0,
        description="The rate per period at which the population grows. If negative, some who "
        "leave are not replaced.",
    )
    signup_cost: Annotated[float, Field(ge=0, le=MOST_CREDITS), NUMBER] | None = Field(
        None, description="What the trouble of opening another account is worth, in credits."
    )
    providers: _Providers | None = unless_given(
        None,
        "How many users could serve a given request, on average: they have the file or the skill, "
        "and are online and free. By default everyone could.",
    )

    @property
    def names(self) -> list[str]:
        """The name of each type."""
        return type_names([kind.name for kind in self.types])

    @property
    def fractions(self) -> list[float]:
        """The share of each type, rescaled to sum to 1."""
        return rescaled([kind.fraction for kind in self.types])

    @property
    def shares(self) -> list[float]:
        """The share of each price, rescaled to sum to 1."""
        return rescaled([price.share for price in self.prices])

    @property
    def credit_limits(self) -> list[int]:
        """That of each type."""
        usual = self.policy.credit_limit
        return [usual if kind.credit_limit is None else kind.credit_limit for kind in self.types]

    def with_policy(self, **changes: float | None) -> "Network":
        """The same network with some fields of its policy changed."""
        policy = Policy.model_validate(dict(self.policy) | changes)
        changed = self.model_copy(update={"policy": policy})
        if below_the_limit(changed) or (policy.grant is None and policy.credit_limit):
            return Network.model_validate(dict(changed))
        return changed

    @model_validator(mode="after")
    def _check_lists(self) -> Self:
        if all(kind.farms for kind in self.types):
            refuse(Say.only_farmers(), "types")
        if not self.prices:
            refuse(Say.no_price(), "prices")
        check_shares([kind.fraction for kind in self.types], "type", "fraction", "users")
        check_shares([price.share for price in self.prices], "price", "share", "requests")
        check_names(self.names)
        return self

    @model_validator(mode="after")
    def _check_against_the_limits(self) -> Self:
        if problem := below_the_limit(self):
            refuse(problem[1], "policy", problem[0])
        for t, (kind, limit) in enumerate(zip(self.types, self.credit_limits, strict=True)):
            # Under a limit it may be lower still, so that they ride free whatever the limit is.
            if (kind.fixed_threshold or 0) < 0 == limit:
                refuse(Say.below_the_lowest_balance(bound=0), "types", t, "fixed_threshold")
        if self.policy.grant is None and any(self.credit_limits):
            self.__dict__["policy"] = self.policy.model_copy(update={"grant": 0})
        return self

    @model_validator(mode="after")
    def _check_that_newcomers_come(self) -> Self:
        for name, kind in zip(self.names, self.types, strict=True):
            leaving = 1 / kind.stay if kind.stay else 0
            if not kind.farms and self.growth < 0 and leaving + self.growth <= 0:
                refuse(Say.shrinks_too_fast(type=name, bound=-leaving), "growth")
        return self


def check_size(network: Network, limits: Limits) -> None:
    limits.enforce(Say.too_many_user_types, len(network.types), ("network", "types"))
    limits.enforce(Say.too_many_prices, len(network.prices), ("network", "prices"))


def grant_of(network: Network) -> int:
    if network.policy.grant is None:
        raise InvalidInputError(Say.grant_missing(), ("network", "policy", "grant"))
    return network.policy.grant


def below_the_limit(network: Network) -> tuple[str, Notice] | None:
    """A field of the policy that some type's credit limit does not allow, and why."""
    lowest = -min(network.credit_limits)
    for name, least in (("grant", lowest), ("cap", lowest + 1)):
        if (value := getattr(network.policy, name)) is not None and value < least:
            return name, Say.below_the_lowest_balance(bound=least)
    return None


def least_to_spend(network: Network) -> int:
    """Less buys nothing. It is 0 if there is another way to a first credit."""
    policy = network.policy
    if any(getattr(policy, name) > 0 for name in _GIFTS):
        return 0
    return int(policy.charge * min(price.credits for price in network.prices) + 1e-9)


def buys_nothing(network: Network) -> bool:
    return grant_of(network) + max(network.credit_limits) < least_to_spend(network)


def has_savers(network: Network) -> bool:
    """Whether some users serve up to a built-in threshold."""
    stops = zip(
        (kind.fixed_threshold for kind in network.types), network.credit_limits, strict=True
    )
    return any(stop is not None and stop > -limit for stop, limit in stops)


def uses_later_fields(network: Network) -> bool:
    """Whether it describes anything that the first release with networks could not."""
    return bool(
        network.providers
        or network.growth < 0
        or any(price.providers for price in network.prices)
        or any(kind.spread > 1 or kind.burst > 1 for kind in network.types)
        or any(kind.stay is None and not kind.farms for kind in network.types)
        or network.policy.uses(LATER_RULES)
    )
