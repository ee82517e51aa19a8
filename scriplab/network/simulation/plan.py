"""A request, checked and with nothing left open."""

import math
from dataclasses import dataclass

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import InvalidInputError
from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import Notice
from scriplab.core.shares import those
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.explanations import guessed_costs, is_farmed, why_nobody_trades
from scriplab.network.analysis.outcome import QUICK_WORK, Outcome, outcome_of
from scriplab.network.classes import UserClass, classes_of, written_out
from scriplab.network.deals import unit_of
from scriplab.network.opening import opening_of
from scriplab.network.simulation import sizing
from scriplab.network.simulation.learning import best_thresholds
from scriplab.network.simulation.notices import Say
from scriplab.network.simulation.rehearsal import MOST_SCALE
from scriplab.network.simulation.request import NetworkSimulationRequest
from scriplab.network.simulation.result import Prediction
from scriplab.network.simulation.timeline import Phase, phase_after, phases_of
from scriplab.network.spec import MOST_CREDITS, Network, check_size, uses_later_fields
from scriplab.runs.simulator import seed_or_new


@dataclass(frozen=True)
class Plan:
    """A run knows no spread: the types of its `network` are the `classes` of the request's."""

    request: NetworkSimulationRequest  # with its seed and burn-in filled in, and any thresholds
    network: Network
    classes: list[UserClass]
    seed: int
    burn_in: int
    phases: list[Phase]
    widest_cap: int | None  # Users choose under this one, so that lifting a cap frees them.
    unit: int  # in credits. Every balance is a multiple of it
    zero: int  # in units: the deepest that any credit limit can get
    users: Ints  # by class
    thresholds: Ints  # by class, in credits and before any cap. A farmer's is 0
    at_rest: list[tuple[Ints, Floats]]  # for that start, by member: heights and their shares
    predictions: list[Prediction]  # in the first phase, and in the last if there is another
    last_rest: tuple[float, float] | None  # its mean balance, and the half-life of the way there
    last_limit: float  # its mean credit limit
    warnings: list[Notice]
    rounds: int
    expected_bytes: int

    @property
    def format(self) -> int:
        return self.request.format

    def phase_after(self, periods: int) -> Phase:
        return phase_after(self.phases, periods)

    def share_done_by(self, time: float) -> float:
        """Of the work, which grows with the population."""
        growth = self.network.growth
        return sizing.user_periods(growth, time) / sizing.user_periods(growth, self.request.periods)


def plan_simulation(request: NetworkSimulationRequest, limits: Limits = DEFAULT_LIMITS) -> Plan:
    """Make every check and choice that a run needs. Planning `plan.request` gives the same plan."""
    check_size(request.network, limits)
    sizing.check_counts(request, limits)
    network, classes = written_out(request.network), classes_of(request.network)
    budget, phases = Budget(limits), phases_of(request)
    work = QUICK_WORK if uses_later_fields(request.network) else None
    ends = [phase.of(network) for phase in [phases[0], phases[-1]][: len(phases)]]
    equilibria = [outcome_of(each, budget, exact_work=work) for each in ends]

    widest_cap = max((phase.policy.cap for phase in phases), key=_or_no_end)
    widest_cap = None if request.steer_every else widest_cap  # A raise may lift it.
    given = (
        [request.thresholds[each.type] for each in classes]
        if request.thresholds
        else _own_thresholds(equilibria[0], widest_cap, budget)
    )
    thresholds = [
        (k if kind.is_strategic else kind.fixed_threshold) or 0
        for kind, k in zip(network.types, given, strict=True)
    ]
    kept = [outcome_of(_keeping(each, thresholds), budget, exact_work=work) for each in ends]
    predicted = equilibria if request.adapt_every else kept
    unit = _unit(request, phases)
    zero = _deepest_limit(request, phases) // unit
    highest = sizing.highest_balance(request, phases, thresholds, [*kept, *predicted])
    levels = zero + max(0, highest) // unit + 1
    users, seed = _whole_users(network), seed_or_new(request.seed)
    burn_in = request.periods // 10 if request.burn_in is None else request.burn_in
    per_user = float(np.dot(network.fractions, [kind.requests for kind in network.types]))
    sizing.check_work(request, phases, per_user, levels * unit, levels, limits)
    # A request has no place for the thresholds of classes, so those are found again each time.
    stored = tuple(given) if network is request.network else request.thresholds
    return Plan(
        request=request.model_copy(update={"seed": seed, "burn_in": burn_in, "thresholds": stored}),
        network=network,
        classes=classes,
        seed=seed,
        burn_in=burn_in,
        phases=phases,
        widest_cap=widest_cap,
        unit=unit,
        zero=zero,
        users=users,
        thresholds=np.array(thresholds),
        at_rest=_at_rest(kept[0], unit, zero) if request.start == "rest" else [],
        predictions=[_prediction(each, classes) for each in predicted],
        last_rest=(predicted[-1].money, predicted[-1].half_life) if predicted[-1].works else None,
        last_limit=predicted[-1].limit,
        warnings=opening_of(network).worded(
            _warnings(request, np.bincount([c.type for c in classes], users), equilibria, predicted)
        ),
        rounds=math.ceil(
            network.users * per_user * sizing.user_periods(network.growth, request.periods)
        ),
        expected_bytes=sizing.expected_bytes(request, levels),
    )


def _or_no_end(cap: int | None) -> float:
    return math.inf if cap is None else cap


def _deepest_limit(request: NetworkSimulationRequest, phases: list[Phase]) -> int:
    scale = MOST_SCALE if request.steer_every else 1
    limits = [kind.credit_limit or 0 for kind in request.network.types]
    return max(*limits, *(scale * phase.policy.credit_limit for phase in phases))


def _own_thresholds(equilibrium: Outcome, cap: int | None, budget: Budget) -> list[int | None]:
    """Those who stop at the first policy's cap would go on to their reply under a wider one."""
    network = equilibrium.network
    stops = [
        None if kind.farms else MOST_CREDITS if stop is None else min(stop, MOST_CREDITS)
        for kind, stop in zip(network.types, equilibrium.thresholds, strict=True)
    ]
    if cap == network.policy.cap or not equilibrium.works:
        return stops
    known, solved = [stop or 0 for stop in stops], equilibrium.solution.system
    freed = best_thresholds(
        network.with_policy(cap=cap), known, solved.offers, solved.found, budget
    )
    return [
        max(stop, free) if stop is not None and stop == network.policy.cap else stop
        for stop, free in zip(stops, freed, strict=True)
    ]


def _keeping(network: Network, thresholds: list[int]) -> Network:
    types = tuple(
        kind if kind.farms else kind.model_copy(update={"fixed_threshold": threshold})
        for kind, threshold in zip(network.types, thresholds, strict=True)
    )
    return network.model_copy(update={"types": types})


def _unit(request: NetworkSimulationRequest, phases: list[Phase]) -> int:
    if request.steer_every:  # A move can be of any size.
        return 1
    network = request.network
    amounts = [price.credits for price in network.prices] + [c.gift or 0 for c in request.changes]
    for policy in (phase.policy for phase in phases):
        amounts += [unit_of(network, policy), policy.grant or 0, policy.credit_limit]
    return math.gcd(*amounts, *network.credit_limits)


def _whole_users(network: Network) -> Ints:
    """By largest remainder."""
    exact = network.users * np.array(network.fractions)
    users: Ints = exact.astype(np.int64)
    users[np.argsort(users - exact, kind="stable")[: network.users - users.sum()]] += 1
    if not any(count for count, kind in zip(users, network.types, strict=True) if not kind.farms):
        raise InvalidInputError(Say.all_users_farm(), ("network", "users"))
    return users


def _at_rest(outcome: Outcome, unit: int, zero: int) -> list[tuple[Ints, Floats]]:
    if not outcome.works:
        raise InvalidInputError(Say.no_state_at_rest(), ("start",))
    return [
        (zero + balances[: len(shares)].astype(np.int64) // unit, shares / shares.sum())
        for balances, shares in zip(outcome.balances, outcome.balance_shares(), strict=True)
    ]


def _prediction(outcome: Outcome, classes: list[UserClass]) -> Prediction:
    return Prediction(
        status="active" if outcome.works else "crashed",
        thresholds=[
            k for k, each in zip(outcome.thresholds, classes, strict=True) if each.is_middle
        ],
        service_rate=outcome.service_rate,
        volume_rate=outcome.volume_rate,
        welfare=outcome.welfare,
    )


def _warnings(
    request: NetworkSimulationRequest,
    users: Ints,  # by type
    equilibria: list[Outcome],
    predicted: list[Outcome],
) -> list[Notice]:
    network, warnings = request.network, []
    crashed = [each for each in predicted if not each.works]
    if crashed:
        warnings.append(why_nobody_trades(crashed[0]).within(Say.about_the_prediction))
    elif not all(each.works for each in equilibria):
        warnings.append(Say.thresholds_kept_past_the_crash())
    if equilibria[-1].works and not equilibria[-1].is_steady:
        warnings.append(Say.policy_may_not_last())
    if any(each.works and is_farmed(each) for each in equilibria):
        warnings.append(Say.farming_not_simulated())
    warnings += filter(None, [guessed_costs(network)])
    if not all(each.is_exact or not each.works for each in equilibria):
        warnings.append(Say.prediction_on_a_coarse_grid())
    for name, kind, given in zip(
        network.names, network.types, request.thresholds or (), strict=False
    ):
        own = kind.fixed_threshold
        if not kind.is_strategic and given not in {
            None,
            own,
            None if own is None else min(own, _or_no_end(network.policy.cap)),
        }:
            warnings.append(Say.threshold_not_used(type=name))
    if not users.all():
        warnings.append(Say.type_without_users(types=those(network.names, [*(users == 0)])))
    return warnings
