"""A measurement as a network, with each parameter marked as measured or assumed."""

import math
from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from scriplab.core.compiled import Floats
from scriplab.core.parameter_names import name_of
from scriplab.ledger.estimates.cap import Cap
from scriplab.ledger.estimates.issuing import issuing_of
from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.reading.book import Book
from scriplab.network import spec
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.costs import implied_costs
from scriplab.network.analysis.outcome import outcome_of
from scriplab.network.levers import LEVERS
from scriplab.network.spec import Network, Policy, Price, UserType

Source = Literal["measured", "assumed"]

_FEWEST_EVENTS = 10  # of leaving or of joining, to call it measured
_LEAST_PART = 0.1  # of a group, to be a type of its own
_NEAR = 1.25  # Stops within this factor count as one.
_GROWTH_POINTS = 8
_ALIKE = 1.2  # A smaller spread changes nothing, and takes nine times the work.


class Observed(NamedTuple):
    network: Network  # every type has the `fixed_threshold` that it was seen to keep
    sources: dict[str, Source]
    shrinking: float  # the rate, if the population falls. The network has no growth then
    knows_its_rules: bool  # by which issuers give and take


class _Part(NamedTuple):
    group: int
    time: float
    stop: float
    is_seen: bool


def observed_network(book: Book, measured: Measurement) -> Observed:
    prices, groups = measured.prices, measured.groups
    shares = defaultdict[int, float](float)
    for credits, share in zip(prices.credits, measured.price_shares.tolist(), strict=True):
        shares[credits] += share
    parts = [part for group in range(len(groups.requests)) for part in _parts(measured, group)]
    total = sum(part.time for part in parts)
    earning = sum(part.time * groups.earning[part.group] for part in parts) / total
    leavers, leaving = (groups.membership * groups.has_left).sum(axis=0), groups.leaving
    if leavers.sum() < _FEWEST_EVENTS:
        # Stays that differ by chance alone would, in the long run, drain or flood the network.
        leaving = np.full_like(leaving, sum(p.time * leaving[p.group] for p in parts) / total)
    spread = _short(measured.spread, 1, spec.MOST_SPREAD) if measured.spread > _ALIKE else 1
    requests = groups.requests * measured.burst
    if spread > 1:  # Those who ask most are broke most, and weigh too little in a group's rate.
        times = groups.membership * measured.time.sum(axis=1, keepdims=True)
        requests = measured.requests @ times / times.sum(axis=0)
    types = [
        UserType(
            name="users" if len(parts) == 1 else f"group_{number}",
            fraction=_short(part.time / total, 1e-6, 1),
            requests=_short(requests[part.group], spec.FEWEST_REQUESTS, spec.MOST_REQUESTS),
            stay=_short(1 / leaving[part.group], spec.SHORTEST_STAY, spec.LONGEST_STAY),
            weight=_short(groups.earning[part.group] / earning, 1e-6, 1e6),
            spread=spread,
            burst=_short(measured.burst, 1, spec.MOST_BURST),
            fixed_threshold=_credits(part.stop, measured) * (not measured.rides_free[part.group]),
        )
        for number, part in enumerate(parts, 1)
    ]
    grant, has_newcomers = _grant(measured)
    growth, rules = _growth(measured), issuing_of(book, measured)
    rates = rules._asdict() | {"income": rules.income / prices.credit}
    del rates["doubted"]
    rates = {
        name: _short(rate, LEVERS[name].least, LEVERS[name].most) for name, rate in rates.items()
    }
    network = Network(
        users=max(2, round(measured.users)),
        types=tuple(types),
        prices=tuple(Price(credits=c, share=_short(s, 1e-6, 1)) for c, s in sorted(shares.items())),
        policy=Policy(grant=_credits(grant, measured), **rates),
        growth=_short(growth, 0, 1000),
    )
    is_measured = {"users": True, "prices": True, "growth": growth >= 0}
    is_measured |= {"policy.grant": has_newcomers, "policy.cap": False, "policy.decay": False}
    for name in ("income", *network.policy.uses(rates)):
        is_measured[f"policy.{name}"] = name not in rules.doubted
    for index, part in enumerate(parts):
        fields = {"fraction": True, "requests": True, "weight": True, "horizon": False}
        fields |= {"spread": True, "burst": measured.burst > 1 or not measured.window.moment}
        fields |= {"stay": leavers[part.group] >= _FEWEST_EVENTS, "fixed_threshold": part.is_seen}
        is_measured |= {name_of(network.names, index, f): value for f, value in fields.items()}
    sources: dict[str, Source] = {n: "measured" if m else "assumed" for n, m in is_measured.items()}
    observed = Observed(network, sources, max(0.0, -growth), not rules.doubted)
    limit = min(round(book.credit_limit / prices.credit), spec.MOST_CREDITS)
    return _with_limit(observed, limit) if limit else observed


def with_costs(observed: Observed, budget: Budget) -> Observed:
    """Users who choose those thresholds, if any costs can explain them: in a glut, none can."""
    network, sources = observed.network, dict(observed.sources)
    outcome = outcome_of(network, budget)
    if not outcome.works:
        return observed
    types = list(network.types)
    costs = zip(outcome.model.members, implied_costs(outcome, budget), strict=True)
    for index, (low, high) in ((each.type, ends) for each, ends in costs if each.is_middle):
        if types[index].fixed_threshold != -network.policy.credit_limit:
            cost = _short(math.sqrt(low * high), spec.LEAST_COST, spec.MOST_COST)
            types[index] = types[index].model_copy(update={"cost": cost, "fixed_threshold": None})
            source = sources.pop(name_of(network.names, index, "fixed_threshold"))
            sources[name_of(network.names, index, "cost")] = source
    costed = network.model_copy(update={"types": tuple(types)})
    return observed._replace(network=costed, sources=sources)


def with_providers(observed: Observed, providers: float, finding: float) -> Observed:
    """The ledger showed only the share `finding` of requests, so users make that many more."""
    ends = spec.FEWEST_REQUESTS, spec.MOST_REQUESTS
    types = tuple(
        kind.model_copy(update={"requests": _short(kind.requests / finding, *ends)})
        for kind in observed.network.types
    )
    network = observed.network.model_copy(update={"types": types, "providers": providers})
    return observed._replace(network=network, sources=observed.sources | {"providers": "assumed"})


def with_cap(observed: Observed, seen: Network, cap: Cap, credit: float) -> Observed:
    """`seen` has the thresholds. One that the cap explains gives only a bound on the cost."""
    sources = dict(observed.sources)
    for index, kind in enumerate(seen.types):
        if cap.explains(credit * (kind.fixed_threshold or 0) + cap.credit_limit):
            names = {name_of(seen.names, index, field) for field in ("cost", "fixed_threshold")}
            sources |= dict.fromkeys(names & sources.keys(), "assumed")
    credits = min(spec.MOST_CREDITS, max(1, math.ceil(round(cap.stated / credit, 6))))
    return observed._replace(network=observed.network.with_policy(cap=credits), sources=sources)


def _with_limit(observed: Observed, limit: int) -> Observed:
    """A measurement's balances count from the credit limit, and the members' from 0."""
    network, policy = observed.network, observed.network.policy

    def lowered(balance: int | None) -> int | None:
        return None if balance is None else balance - limit

    types = tuple(
        kind.model_copy(update={"fixed_threshold": lowered(kind.fixed_threshold)})
        for kind in network.types
    )
    own = network.model_copy(update={"types": types}).with_policy(
        credit_limit=limit, grant=lowered(policy.grant), cap=lowered(policy.cap)
    )
    return observed._replace(
        network=own, sources=observed.sources | {"policy.credit_limit": "assumed"}
    )


def _short(value: float, least: float, most: float) -> float:
    return min(most, max(least, float(f"{value:.4g}")))


def _credits(amount: float, measured: Measurement) -> int:
    return min(spec.MOST_CREDITS, max(1, round(amount / measured.prices.credit)))


def _parts(measured: Measurement, group: int) -> list[_Part]:
    """A group as one or two types, by where its users stop."""
    stops, tops = measured.stops, measured.histories.tallies.top_earning
    members = measured.groups.membership[:, group]
    weights, chances = members * measured.time.sum(axis=1), stops.among(members)
    times = weights @ chances
    # Those who are never seen to stop are taken to do so where the richer of them still worked.
    step, share = measured.prices.step, 0.95 if stops.ceiling else 1
    top = _quantile(tops, weights * chances[:, -1] * (members > 0.1), share) + step
    balances = np.append(stops.balances, max(top, stops.balances.max(initial=0)))
    highest = tops[members >= min(0.5, members.max())].max() + step
    is_seen = (balances <= _NEAR * highest) & (np.arange(len(balances)) < len(stops.balances))
    balances = balances.clip(0, highest)

    def part(which: slice) -> _Part:
        stop = np.average(balances[which], weights=times[which] + 1e-300)
        time = float(times[which].sum())
        return _Part(group, time, float(stop), 2 * times[which] @ is_seen[which] > time)

    splits = [(part(slice(cut)), part(slice(cut, None))) for cut in range(1, len(times))]
    splits = [
        (low, high)
        for low, high in splits
        if min(low.time, high.time) > _LEAST_PART * times.sum() and high.stop > _NEAR * low.stop
    ]
    if not splits:
        return [part(slice(None))]
    return list(
        max(splits, key=lambda s: s[0].time * s[1].time * math.log(s[1].stop / s[0].stop) ** 2)
    )


def _quantile(values: Floats, weights: Floats, share: float) -> float:
    return float(np.quantile(values, share, weights=weights + 1e-300, method="inverted_cdf"))


def _grant(measured: Measurement) -> tuple[float, bool]:
    """What the later half of the newcomers began with. Founders may bring older balances."""
    histories = measured.histories
    is_new = ~histories.is_old
    if is_new.sum() < _FEWEST_EVENTS:
        return measured.money_per_user, False
    is_late = is_new & (histories.begins > measured.window.length / 2)
    chosen = is_late if is_late.sum() >= _FEWEST_EVENTS else is_new
    return float(histories.tallies.first_balance[chosen].mean()), True


def _growth(measured: Measurement) -> float:
    """The trend of the population's logarithm, or 0 if chance could explain it."""
    bounds = np.linspace(0, measured.window.length, _GROWTH_POINTS + 1)
    users = np.array(list(map(measured.users_during, bounds[:-1], bounds[1:]))) + 1
    slope = float(np.polyfit(bounds[:-1], np.log(users), 1)[0])
    by_chance = 0.05 + 1 / math.sqrt(users.min() / measured.histories.scale)
    return slope * (abs(slope) * measured.window.length > min(by_chance, 0.3))
