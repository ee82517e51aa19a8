"""A network's numbers and their ranges, as a report lists them."""

from collections.abc import Iterator, Mapping

from scriplab import Network, NetworkAdviceRequest, UserType
from service.phrases import RULES
from service.report.charts import as_shares
from service.report.figures import figure, named
from service.report.inputs import Guess, guesses_by_type, is_of_a_type, with_range
from service.report.layout import bullets
from service.report.markup import Content
from service.report.units import Units, lever_name

_MOST_PRICES = 12


def guesses_of_a_type(units: Units) -> dict[str, Guess]:
    return {
        "fraction": Guess("Share of users", as_shares),
        "requests": Guess(f"Requests per {units.period}", figure),
        "cost": Guess("Cost of serving", as_shares),
        "stay": Guess(f"Stay ({units.periods})", figure),
        "horizon": Guess(f"Planning horizon ({units.periods})", figure),
        "weight": Guess("Chance of being picked", figure, 1),
        "spread": Guess("How much they differ (×)", figure, 1),
        "burst": Guess("Requests at once", figure, 1),
        "fixed_threshold": Guess("Built-in threshold", units.amount),
    }


def guesses_of_the_whole(units: Units) -> dict[str, Guess]:
    def rule(name: str) -> Guess:
        return Guess(lever_name(name), lambda value: units.rule(name, value))

    return {
        "users": Guess("Users", figure),
        "growth": Guess(f"Growth per {units.period}", as_shares, 0),
        "providers": Guess("Users who could serve a request", figure),
        "signup_cost": Guess("Trouble of signing up again", units.amount),
    } | {f"policy.{name}": rule(name) for name in RULES}


def network_inputs(
    request: NetworkAdviceRequest, ranges: Mapping[str, list[float]], units: Units
) -> Content:
    network = request.network
    names = [_name_of(*each) for each in zip(network.names, network.types, strict=True)]
    types = [dict(kind) for kind in network.types]
    levers = ", ".join(lever_name(name).lower() for name in request.levers)
    return [
        guesses_by_type(guesses_of_a_type(units), types, network.names, ranges, names),
        bullets(
            [
                [*_of_the_whole(network, ranges, units)],
                f"Prices: {', '.join(_prices(network, units))}.",
                f"Levers, which are the rules that may change: {levers}.",
            ]
        ),
    ]


def _name_of(name: str, kind: UserType) -> str:
    if kind.farms:
        return f"{named(name)} (farm the grant)"
    return named(name) if kind.stay else f"{named(name)} (nobody leaves)"


def _of_the_whole(
    network: Network, ranges: Mapping[str, list[float]], units: Units
) -> Iterator[Content]:
    """A rule is listed with the policy, and here only if it has a range."""
    for name, guess in guesses_of_the_whole(units).items():
        is_a_rule = name.startswith("policy.")
        value = getattr(network.policy if is_a_rule else network, name.removeprefix("policy."))
        if name in ranges or not (is_a_rule or value in (None, guess.usual)):
            yield [f"{guess.label}: ", with_range(guess, value, ranges.get(name)), ". "]


def _prices(network: Network, units: Units) -> Iterator[str]:
    for price, share in [*zip(network.prices, network.shares, strict=True)][:_MOST_PRICES]:
        own = f"; {figure(price.providers)} could serve" if price.providers else ""
        yield f"{units.amount(price.credits)} ({as_shares(share)}{own})"
    if len(network.prices) > _MOST_PRICES:
        yield f"and {len(network.prices) - _MOST_PRICES} more"


def title_of(parameter: str, network: Network, units: Units) -> str:
    """In a sentence, for a name like `types.homes.stay`."""
    owner, _, field = parameter.removeprefix("types.").rpartition(".")
    if not parameter.startswith("types."):
        guess = guesses_of_the_whole(units).get(parameter)
        return guess.quoted if guess else parameter
    guess, names = guesses_of_a_type(units).get(field), network.names
    owners = [name for t, name in enumerate(names) if is_of_a_type(owner, t, names)]
    whose = "all types" if owner == "*" else f"'{named(owners[0])}'"
    return f"{guess.quoted if guess else field} for {whose}"
