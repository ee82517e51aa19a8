"""A request, checked and with nothing left open."""

import math
from dataclasses import dataclass

import numpy as np

from scriplab.compiled import Floats, Ints
from scriplab.errors import InvalidInputError, LimitError
from scriplab.limits import DEFAULT_LIMITS, Limits
from scriplab.network.budget import Budget
from scriplab.network.explanations import why_nobody_trades
from scriplab.network.outcome import Outcome
from scriplab.network.simulation.request import Change, NetworkSimulationRequest
from scriplab.network.simulation.result import Prediction
from scriplab.network.spec import Network, Policy, check_size
from scriplab.shares import listed
from scriplab.simulator import seed_or_new

JOB_FORMAT = 2
# Money is counted in 64 bits.
_MOST_MONEY = 2**62


@dataclass(frozen=True)
class Plan:
    request: NetworkSimulationRequest  # with its seed, thresholds and burn-in filled in
    seed: int
    burn_in: int
    changes: list[Change]  # in the order in which they apply
    unit: int  # in credits. Every balance is a multiple of it
    users: Ints  # by type
    thresholds: Ints  # by type, in credits and before any cap. A farmer's is 0
    at_rest: list[tuple[Ints, Floats]]  # for that start, by member: balances and their shares
    predictions: list[Prediction]  # under the first policy, and under the last if there is another
    warnings: list[str]
    rounds: int
    expected_bytes: int
    format: int = JOB_FORMAT

    def policy_after(self, periods: int) -> Policy:
        changed = (c.policy for c in reversed(self.changes) if c.policy and c.period <= periods)
        return next(changed, self.request.network.policy)

    def share_done_by(self, time: float) -> float:
        """Of the work, which grows with the population."""
        growth = self.request.network.growth
        return _user_periods(growth, time) / _user_periods(growth, self.request.periods)


def plan_simulation(request: NetworkSimulationRequest, limits: Limits = DEFAULT_LIMITS) -> Plan:
    """Make every check and choice that a run needs. Planning `plan.request` gives the same plan."""
    network, budget = request.network, Budget(limits)
    check_size(network, limits)
    _check_counts(request, limits)
    changes = sorted(request.changes, key=lambda change: change.period)
    policies = [network.policy, *(change.policy for change in changes if change.policy)]
    last = network.model_copy(update={"policy": policies[-1]})
    equilibria = [Outcome(each, budget) for each in [network, last][: len(policies)]]

    given = request.thresholds or tuple(equilibria[0].thresholds)
    thresholds = [
        (k if kind.is_strategic else kind.fixed_threshold) or 0
        for kind, k in zip(network.types, given, strict=True)
    ]
    kept = [Outcome(_keeping(each.network, thresholds), budget) for each in equilibria]
    predicted = equilibria if request.adapt_every else kept
    unit = _unit(network, policies, changes)
    levels = _highest_balance(request, policies, thresholds, [*kept, *predicted]) // unit + 1
    users = _whole_users(network)
    seed = seed_or_new(request.seed)
    burn_in = request.periods // 10 if request.burn_in is None else request.burn_in
    per_user = float(np.dot(network.fractions, [kind.requests for kind in network.types]))
    _check_work(request, policies, per_user, levels * unit, levels, limits)
    return Plan(
        request=request.model_copy(update={"seed": seed, "burn_in": burn_in, "thresholds": given}),
        seed=seed,
        burn_in=burn_in,
        changes=changes,
        unit=unit,
        users=users,
        thresholds=np.array(thresholds),
        at_rest=_at_rest(kept[0], unit) if request.start == "rest" else [],
        predictions=[_prediction(each) for each in predicted],
        warnings=_warnings(request, users, equilibria),
        rounds=math.ceil(network.users * per_user * _user_periods(network.growth, request.periods)),
        expected_bytes=_expected_bytes(request, levels),
    )


def _user_periods(growth: float, periods: float) -> float:
    """Per user at the start."""
    return math.expm1(growth * periods) / growth if growth * periods > 1e-12 else periods


def _check_counts(request: NetworkSimulationRequest, limits: Limits) -> None:
    mend, network = "Ask for fewer.", request.network
    limits.require(
        "max_replications", request.replications, "replications", ("replications",), mend
    )
    limits.require("max_samples", request.periods, "periods", ("periods",), "Use a longer period.")
    limits.require("max_shocks", len(request.changes), "The number of changes", ("changes",), mend)
    mend = "Use fewer: a large network's size barely matters."
    limits.require("max_agents", network.users, "users", ("network", "users"), mend)


def _check_work(
    request: NetworkSimulationRequest,
    policies: list[Policy],
    per_user: float,
    highest: int,
    levels: int,
    limits: Limits,
) -> None:
    network, types = request.network, len(request.network.types)
    # Past e¹⁰⁰ the limit is long passed, and the figure would overflow.
    periods = min(request.periods, 100 / network.growth) if network.growth else request.periods
    # No more can decay than is made.
    leaving = max(1 / kind.stay for kind in network.types if kind.stay) + network.growth
    made = [
        (p.grant or 0) * min(p.decay, leaving + 1 / periods) + 2 * abs(p.income) for p in policies
    ]
    events = (
        network.users * (per_user + leaving + max(made)) * _user_periods(network.growth, periods)
    )
    mend = "Lower users or periods. With growth, the last periods take most of the work."
    limits.require(
        "max_rounds", min(math.ceil(events), 10**18), "The number of events", ("periods",), mend
    )
    if network.users * math.exp(network.growth * periods) * highest > _MOST_MONEY:
        raise LimitError(f"The network would hold too many credits to count. {mend}", ("periods",))

    mend = "Round the prices, grants and gifts to multiples of one amount, or add a cap."
    limits.require("max_replication_cells", types * levels, "Types × balances", ("network",), mend)
    cells = request.replications * _stored_cells(request, levels)
    mend = "Lower replications or periods."
    limits.require(
        "max_simulation_cells", cells, "What all replications store", ("replications",), mend
    )


def _stored_cells(request: NetworkSimulationRequest, levels: int) -> int:
    types = len(request.network.types)
    return min(types * levels, 100 * request.network.users) + request.periods * (12 + types)


def _expected_bytes(request: NetworkSimulationRequest, levels: int) -> int:
    result = request.periods * (160 + 20 * len(request.network.types))
    return request.replications * (4000 + 3 * _stored_cells(request, levels)) + result


def _keeping(network: Network, thresholds: list[int]) -> Network:
    types = tuple(
        kind if kind.farms else kind.model_copy(update={"fixed_threshold": threshold})
        for kind, threshold in zip(network.types, thresholds, strict=True)
    )
    return network.model_copy(update={"types": types})


def _unit(network: Network, policies: list[Policy], changes: list[Change]) -> int:
    if any(policy.income or policy.decay for policy in policies):
        return 1
    amounts = [price.credits for price in network.prices] + [p.grant or 0 for p in policies]
    return math.gcd(*amounts, *(change.gift or 0 for change in changes))


def _highest_balance(
    request: NetworkSimulationRequest,
    policies: list[Policy],
    thresholds: list[int],
    outcomes: list[Outcome],
) -> int:
    """An estimate. In a crash, the wallets fill."""
    reached = [
        max(map(len, each.balance_shares())) * each.grid.prices.step
        if each.works
        else min(max(thresholds), each.network.policy.cap or max(thresholds))
        for each in outcomes
    ]
    gifts = sum(max(0, change.gift or 0) for change in request.changes)
    dearest = max(price.credits for price in request.network.prices)
    return max(*reached, *(policy.grant or 0 for policy in policies)) + gifts + dearest


def _whole_users(network: Network) -> Ints:
    """By largest remainder."""
    exact = network.users * np.array(network.fractions)
    users: Ints = exact.astype(np.int64)
    users[np.argsort(users - exact, kind="stable")[: network.users - users.sum()]] += 1
    if not any(count for count, kind in zip(users, network.types, strict=True) if not kind.farms):
        raise InvalidInputError(
            "With so few users, all of them farm. Raise this.", ("network", "users")
        )
    return users


def _at_rest(outcome: Outcome, unit: int) -> list[tuple[Ints, Floats]]:
    if not outcome.works:
        raise InvalidInputError(
            "This network has no state at rest, because nobody trades. Start at launch.", ("start",)
        )
    step, remainder = outcome.grid.prices.step, outcome.grid.remainder
    return [
        ((np.arange(len(shares)) * step + remainder) // unit, shares / shares.sum())
        for shares in outcome.balance_shares()
    ]


def _prediction(outcome: Outcome) -> Prediction:
    return Prediction(
        status="active" if outcome.works else "crashed",
        thresholds=outcome.thresholds,
        service_rate=outcome.service_rate,
        volume_rate=outcome.volume_rate,
        welfare=outcome.welfare,
    )


def _warnings(
    request: NetworkSimulationRequest, users: Ints, equilibria: list[Outcome]
) -> list[str]:
    network, warnings = request.network, []
    if not equilibria[0].works:
        warnings.append(f"By the analysis: {why_nobody_trades(equilibria[0])}")
    elif not (equilibria[-1].works or request.adapt_every):
        warnings.append(
            "By the analysis, nobody trades under the last policy. These users keep their "
            "thresholds, and real ones would stop serving. Add adapt_every to see that."
        )
    if not (equilibria[0].grid.prices.is_exact and equilibria[-1].grid.prices.is_exact):
        warnings.append(
            "The run used the true prices, but the prediction and any best replies used a coarser "
            "grid."
        )
    for name, kind, given in zip(
        network.names, network.types, request.thresholds or (), strict=False
    ):
        own = kind.fixed_threshold
        if not kind.is_strategic and given not in {
            None,
            own,
            own and min(own, network.policy.cap or own),
        }:
            warnings.append(f"The threshold given for type {name!r} is not used: it has its own.")
    if not users.all():
        warnings.append(
            f"With so few users, there is none of {listed(network.names, [*(users == 0)])} at the "
            "start."
        )
    return warnings
