"""How much work and memory a run will take, and whether that is within the limits."""

import math

from scriplab.core.errors import LimitError
from scriplab.core.limits import Limits
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.classes import classes_of
from scriplab.network.flows import minted_by, rate_per
from scriplab.network.simulation.notices import Say
from scriplab.network.simulation.rehearsal import MOST_SCALE
from scriplab.network.simulation.request import NetworkSimulationRequest
from scriplab.network.simulation.timeline import Phase
from scriplab.network.spec import MOST_CREDITS

# Money is counted in 64 bits.
_MOST_MONEY = 2**62


def user_periods(growth: float, periods: float) -> float:
    """Per user at the start."""
    return math.expm1(growth * periods) / growth if abs(growth * periods) > 1e-12 else periods


def check_counts(request: NetworkSimulationRequest, limits: Limits) -> None:
    limits.enforce(Say.too_many_replications, request.replications, ("replications",))
    limits.enforce(Say.too_many_periods, request.periods, ("periods",))
    limits.enforce(Say.too_many_changes, len(request.changes), ("changes",))
    limits.enforce(Say.too_many_users, request.network.users, ("network", "users"))


def check_work(
    request: NetworkSimulationRequest,
    phases: list[Phase],
    per_user: float,
    highest: int,
    levels: int,
    limits: Limits,
) -> None:
    network, types = request.network, len(classes_of(request.network))
    policies, growth = [phase.policy for phase in phases], max(0, request.network.growth)
    per_user *= max(phase.demand for phase in phases)
    # Past e¹⁰⁰ the limit is long passed, and the figure would overflow.
    periods = min(request.periods, 100 / growth) if growth else request.periods
    # No more can decay than is made.
    leaving = max(1 / (kind.stay or math.inf) for kind in network.types) + growth
    dearest = max(price.credits for price in network.prices)
    made = [
        (max(0, p.grant or 0) + max(p.credit_limit, *network.credit_limits))
        * min(p.decay, leaving + 1 / periods)
        + 2 * (abs(rate_per("user", p)) + rate_per("volunteer", p))
        + per_user * (dearest * max(0, minted_by(p))) * bool(p.decay)
        for p in policies
    ]
    per_period = per_user + leaving + max(made) * (MOST_SCALE if request.steer_every else 1)
    events = network.users * per_period * user_periods(network.growth, periods)
    if any(policy.decay for policy in policies):
        gifts = sum(max(0, change.gift or 0) for change in request.changes)
        events += network.users * math.exp(growth * periods) * gifts
    limits.enforce(Say.too_many_events, min(math.ceil(events), 10**18), ("periods",))
    if network.users * math.exp(growth * periods) * highest > _MOST_MONEY:
        raise LimitError(Say.too_many_credits(), ("periods",))

    limits.enforce(Say.too_many_balances_to_keep, types * levels, ("network",))
    cells = request.replications * _stored_cells(request, levels)
    limits.enforce(Say.too_much_to_store, cells, ("replications",))


def _stored_cells(request: NetworkSimulationRequest, levels: int) -> int:
    types = len(classes_of(request.network))
    return min(types * levels, 100 * request.network.users) + request.periods * (12 + types)


def expected_bytes(request: NetworkSimulationRequest, levels: int) -> int:
    result = request.periods * (160 + 20 * len(request.network.types))
    return request.replications * (4000 + 3 * _stored_cells(request, levels)) + result


def highest_balance(
    request: NetworkSimulationRequest,
    phases: list[Phase],
    thresholds: list[int],
    outcomes: list[Outcome],
) -> int:
    """An estimate. In a crash, the wallets fill."""
    highest = max((k for k in thresholds if k < MOST_CREDITS), default=0)
    reached = [
        int(each.balances[:, max(map(len, each.balance_shares())) - 1].max()) + each.model.unit
        if each.works
        else min(highest, highest if (cap := each.network.policy.cap) is None else cap)
        for each in outcomes
    ]
    gifts = sum(max(0, change.gift or 0) for change in request.changes)
    dearest = max(price.credits for price in request.network.prices)
    reward = math.ceil(dearest * max(1, *(phase.policy.reward for phase in phases)))
    unsteered = max(*reached, *(phase.policy.grant or 0 for phase in phases))
    return unsteered * (2 if request.steer_every else 1) + gifts + reward
