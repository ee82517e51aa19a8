"""What a network's fields are called, and its numbers and ranges as a presentation lists them."""

from collections.abc import Iterator, Mapping

from scriplab import Network, UserType
from scriplab.network.levers import LEVERS
from service.phrases import WORDS
from service.presentation.draft import Draft
from service.presentation.figures import as_shares, figure, named
from service.presentation.inputs import (
    ABOUT_RANGES,
    Guess,
    guesses_by_type,
    is_of_a_type,
    quoted,
    with_range,
)
from service.presentation.reader import Reader
from service.presentation.units import Units
from service.presentation.voice import Voice

_MOST_PRICES = 12
_OTHER_LABELS = {
    "levers": "Levers",
    "bounds": "How far they may move",
    "keep_default_ranges": "Keep the default ranges",
    "least_service_rate": "Least share served",
    "periods": "Length",
    "adapt_every": "Users adapt every",
    "steer_every": "Steer every",
}
_IN_A_SENTENCE = {
    "grant": "the grant",
    "cap": "the cap",
    "credit_limit": "the credit limit",
    "crash_grant": "the crash",
    "safe_grant": "the safe range",
}


def network_voice(reader: Reader, own_labels: Mapping[str, str] = {}) -> Voice:
    units = Units(reader.options)
    guesses = quoted(_of_a_type(units) | _of_the_whole(units)) | quoted(_OTHER_LABELS)
    fields = {name.removeprefix("policy."): label for name, label in guesses.items()}
    words = WORDS["network"] | {
        "credits": units.name,
        "periods": units.periods,
        "period": units.period,
    }
    return Voice(
        reader.labels({**fields, **_IN_A_SENTENCE, **own_labels}), words, units.in_a_notice
    )


def _of_a_type(units: Units) -> dict[str, Guess]:
    return {
        "fraction": Guess("Share of users", as_shares),
        "requests": Guess(f"Requests (per {units.period})", figure),
        "cost": Guess("Cost of serving", as_shares),
        "stay": Guess(f"Stay ({units.periods})", figure),
        "horizon": Guess(f"Planning horizon ({units.periods})", figure),
        "weight": Guess("Chance of being picked", figure, 1),
        "spread": Guess("How much they differ (×)", figure, 1),
        "burst": Guess("Requests at once", figure, 1),
        "fixed_threshold": Guess("Built-in threshold", units.amount),
        "credit_limit": Guess("Credit limit", units.amount),
    }


def _of_the_whole(units: Units) -> dict[str, Guess]:
    def rule(name: str) -> Guess:
        return Guess(LEVERS[name].label, lambda value: units.rule(name, value))

    return {
        "users": Guess("Number of users", figure),
        "growth": Guess(f"Growth (per {units.period})", as_shares, 0),
        "providers": Guess("Users who could serve a request", figure),
        "signup_cost": Guess("Trouble of signing up again", units.amount),
    } | {f"policy.{name}": rule(name) for name in LEVERS}


def add_guesses(
    draft: Draft, network: Network, ranges: Mapping[str, list[float]], units: Units, *more: str
) -> None:
    names = [_name_of(*each) for each in zip(network.names, network.types, strict=True)]
    types = [dict(kind) for kind in network.types]
    draft.add(
        "guesses",
        "grounds",
        "The guesses",
        points=[
            " ".join(_about_the_whole(network, ranges, units)),
            f"Prices: {', '.join(_prices(network, units))}.",
            *more,
        ],
        table=guesses_by_type(_of_a_type(units), types, network.names, ranges, names),
        footnote=ranges and ABOUT_RANGES,
    )


def _name_of(name: str, kind: UserType) -> str:
    if kind.farms:
        return f"{named(name)} (farm the grant)"
    return named(name) if kind.stay else f"{named(name)} (nobody leaves)"


def _about_the_whole(
    network: Network, ranges: Mapping[str, list[float]], units: Units
) -> Iterator[str]:
    """A rule is listed with the policy, and here only if it has a range."""
    for name, guess in _of_the_whole(units).items():
        is_a_rule = name.startswith("policy.")
        value = getattr(network.policy if is_a_rule else network, name.removeprefix("policy."))
        if name in ranges or not (is_a_rule or value in (None, guess.usual)):
            yield f"{guess.label}: {with_range(guess, value, ranges.get(name))}."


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
        return quoted(_of_the_whole(units)).get(parameter, parameter)
    names = network.names
    owners = [name for t, name in enumerate(names) if is_of_a_type(owner, t, names)]
    whose = "all types" if owner == "*" else f"'{named(owners[0], 100)}'"
    return f"{quoted(_of_a_type(units)).get(field, field)} for {whose}"


def value_of(parameter: str, value: float, units: Units) -> str:
    guess = _of_the_whole(units).get(parameter) or _of_a_type(units)[parameter.rpartition(".")[2]]
    return guess.write(value)
