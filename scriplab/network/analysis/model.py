"""A network as the arrays that the kernels take.

Amounts are in the network's *unit*. Without income, decay or standby, that is the common factor of
all charges and rewards, since a balance then keeps its remainder for ever. Each member's
balances count from the lowest that they can have, so a credit limit adds to their grant and stops.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from scriplab.core.compiled import Floats, Ints, compiled
from scriplab.core.lanes import lanes_array
from scriplab.network.analysis.mesh import Outline
from scriplab.network.classes import UserClass, classes_of
from scriplab.network.deals import charges_of, providers_of, rewards_of, unit_of
from scriplab.network.flows import drips
from scriplab.network.spec import MOST_CREDITS, Network, Policy, Price, grant_of

# The *traits* of a class. REPEAT is the chance that another request follows at once. It never
# serves from MOST on, and income alone can lift its balance by CLIMB. It starts at GRANT, and is in
# debt below ZERO.
FRACTION, REQUESTS, COST, WEIGHT, TURNOVER, DISCOUNT, REPEAT, MOST, STRATEGIC, CLIMB = range(10)
GRANT, ZERO, TRAITS = 10, 11, 12
UNBOUNDED = 10.0 * MOST_CREDITS

_MAIN_SHARE = 0.95  # of the variance
_NEGLIGIBLE_FOLDS = 28  # e⁻²⁸ is under 10⁻¹²
# Where nobody leaves, this turnover makes the mean balance the grant, if nothing else sets it.
_NO_TURNOVER = 1e-12


class Amounts(NamedTuple):
    """The charges, or the rewards."""

    prices: Ints  # the place of each one's price
    sizes: Floats
    chances: Floats  # among the requests of that price
    shifts: Ints  # its place among the mesh's


class Trade(NamedTuple):
    """Its arrays are by price."""

    prices: Floats
    shares: Floats
    providers: Floats
    charges: Amounts
    rewards: Amounts
    reward: float  # for each unit of price
    reach: float  # the longest move


class Rules(NamedTuple):
    grant: float  # the highest
    income: float  # negative for dues
    decay: float
    standby: float
    farming: float  # the farmers' requests, per user and period
    all_weight: float  # per user, farmers included
    least_money: float = 0.0  # the mean balance that the thresholds must also be able to hold


class Model(NamedTuple):
    members: list[UserClass]
    traits: Floats  # by member
    trade: Trade
    rules: Rules
    outline: Outline
    unit: int
    floors: Floats  # by member: their balance in credits at 0 units
    farmed: Floats  # by charge: those of the farmers' requests that a new account can pay it for

    def at_a_launch(self) -> "Model":
        """Everyone then holds the grant, which can be more than they hold on average at rest."""
        grants, fractions = self.traits[:, GRANT], self.traits[:, FRACTION]
        mean = self.rules.grant - (self.rules.grant - grants) @ fractions / fractions.sum()
        return self._replace(rules=self.rules._replace(least_money=float(mean)))


def model_of(network: Network, costs: Sequence[float] = ()) -> Model:
    """With `costs` by member, a fixed threshold is only the most that they may choose."""
    policy, classes = network.policy, classes_of(network)
    members = [each for each in classes if not each.kind.farms]
    unit, trade, shifts = _trade_of(network.prices, network.providers, _terms_of(policy))
    opening = grant_of(network)
    purses = {each.limit: divmod(max(0, opening + each.limit), unit) for each in classes}
    grants = sorted({purses[each.limit][0] for each in members})
    floors = {limit: remainder - limit for limit, (_, remainder) in purses.items()}
    farmed = np.zeros(len(trade.charges.sizes))
    for each in classes:
        if each.kind.farms:
            farmed += each.fraction * each.requests * (trade.charges.sizes <= purses[each.limit][0])
    rules = Rules(
        grant=float(grants[-1]),
        income=float(policy.income),
        decay=float(policy.decay),
        standby=float(policy.standby),
        farming=float(sum(each.fraction * each.requests for each in classes if each.kind.farms)),
        all_weight=sum(each.fraction * each.weight for each in classes),
    )

    def traits_of(member: UserClass) -> tuple[float, ...]:
        """Those that all of its type share."""
        kind, leaving = member.kind, 1 / (member.kind.stay or math.inf)
        bounds = [bound for bound in (policy.cap, kind.fixed_threshold) if bound is not None]
        floor = floors[member.limit]
        return (
            *(0.0, 0.0, kind.usual_cost, 0.0),
            max(leaving + network.growth, _NO_TURNOVER),
            max(leaving + 1 / (kind.horizon or math.inf), _NO_TURNOVER),
            1 - 1 / kind.burst,
            max(0, -((floor - min(bounds)) // unit)) if bounds else UNBOUNDED,
            kind.is_strategic,
            0.0,
            purses[member.limit][0],
            max(0, -floor / unit),
        )

    by_type = {member.type: traits_of(member) for member in members if member.is_middle}
    traits = np.array([by_type[member.type] for member in members])
    traits[:, [FRACTION, REQUESTS, WEIGHT]] = [(m.fraction, m.requests, m.weight) for m in members]
    if costs:
        traits[:, COST], traits[:, STRATEGIC] = costs, 1
    wanted, top, burst_length = _measure_reach(traits, trade, rules)
    outline = Outline(
        shifts=shifts,
        stops=tuple(sorted({int(most) for most in traits[:, MOST].tolist() if 0 < most < top})),
        grants=tuple(grants),
        price=_main_charge(trade),
        burst_length=burst_length,
        wanted=_rounded_up(wanted),
        top=_rounded_up(top),
    )
    by_member = np.array([floors[each.limit] for each in members], np.float64)
    return Model(members, traits, trade, rules, outline, unit, by_member, farmed)


def in_lanes(by_member: Floats, width: int) -> Floats:
    """By group of `width` members, and then by column. The last member fills any spare lane."""
    count, columns = by_member.shape
    groups = -(-count // width)
    filled = by_member[np.minimum(np.arange(groups * width), count - 1)]
    lanes = lanes_array(groups * columns, width)
    lanes[...] = filled.reshape(groups, width, columns).transpose(0, 2, 1).reshape(lanes.shape)
    return lanes


def out_of_lanes(lanes: Floats, count: int, columns: int) -> Floats:
    width = lanes.size // len(lanes)
    return lanes.reshape(-1, columns, width).transpose(0, 2, 1).reshape(-1, columns)[:count]


def _rounded_up(amount: float) -> int:
    """To a power of 2, so that similar networks share a mesh."""
    return 1 << int(amount).bit_length()


def _main_charge(trade: Trade) -> int:
    return max(1, int(trade.charges.sizes[_variances(trade).argmax()]))


def has_one_main_charge(trade: Trade) -> bool:
    """Balances then crowd at its multiples, which is where a graded mesh errs most."""
    added = _variances(trade)
    return bool(added.max() > _MAIN_SHARE * added.sum()) and _main_charge(trade) > 1


def _variances(trade: Trade) -> Floats:
    """What each charge adds to that of a balance."""
    charges = trade.charges
    added: Floats = trade.shares[charges.prices] * charges.chances * charges.sizes**2
    return added


def _terms_of(policy: Policy) -> Policy:
    """Only what the trade depends on."""
    return _terms(policy.charge, policy.reward, policy.free_share, float(drips(policy)))


@lru_cache(maxsize=64)
def _terms(charge: float, reward: float, free_share: float, income: float) -> Policy:
    return Policy(charge=charge, reward=reward, free_share=free_share, income=income)


@lru_cache(maxsize=64)
def _trade_of(
    prices: tuple[Price, ...], providers: float | None, terms: Policy
) -> tuple[int, Trade, tuple[int, ...]]:
    """The unit, the trade, and the different moves that a balance can make."""
    network = Network.model_construct(users=0, types=(), prices=prices, providers=providers)
    unit, places = unit_of(network, terms), {-1: 0, 1: 1}

    def amounts(given: Sequence[tuple[int, int, float]], sign: int) -> Amounts:
        which, credits, chances = map(np.array, zip(*given, strict=True))
        shifts = [
            places.setdefault(sign * size, len(places)) for size in (credits // unit).tolist()
        ]
        return Amounts(which, credits / unit, chances, np.array(shifts))

    charges = amounts(charges_of(network, terms), -1)
    rewards = amounts(rewards_of(network, terms), 1)
    trade = Trade(
        prices=np.array([price.credits for price in prices]) / unit,
        shares=np.array(network.shares),
        providers=np.array(providers_of(network), np.float64),
        charges=charges,
        rewards=rewards,
        reward=float(terms.reward),
        reach=float(max(map(abs, places))),
    )
    return unit, trade, tuple(places)


@compiled
def _measure_reach(traits: Floats, trade: Trade, rules: Rules) -> tuple[float, float, float]:
    """Fill in each CLIMB. Returns an `Outline`'s `wanted`, `top` and `burst_length`."""
    spent = repeat = wanted = top = 0.0
    for deal, price in enumerate(trade.charges.prices):
        spent += trade.shares[price] * trade.charges.chances[deal] * trade.charges.sizes[deal]
    for member in traits:
        member[CLIMB] = _climb(member, trade, rules)
        most, repeat = member[MOST], max(repeat, member[REPEAT])
        if member[STRATEGIC]:
            # A credit that waits this many horizons to be spent is worth less than any work costs.
            horizons = 6 - math.log(member[COST]) + 10 * (rules.standby > 0)
            outflow = member[REQUESTS] * spent + max(0.0, -rules.income)
            in_a_burst = trade.reach / (1 - member[REPEAT])
            bound = horizons * (outflow / member[DISCOUNT] + in_a_burst)
            most = min(most, bound * (1 + math.log1p(rules.decay / member[DISCOUNT]) * 100))
            wanted = max(wanted, most)
        top = max(top, max(1.25 * most, rules.grant) + 4 * trade.reach + member[CLIMB])
    return max(wanted, 2 * rules.grant), top, _burst_length(trade, repeat) if repeat else 0.0


@compiled
def _mean_of_exp(trade: Trade, rate: float, found: float) -> float:
    """Of e^(rate × what a request is charged), less 1, if this share of them finds a volunteer."""
    mean = 0.0
    for deal, price in enumerate(trade.charges.prices):
        chance = trade.shares[price] * trade.charges.chances[deal]
        served = -math.expm1(-trade.providers[price]) * (
            found if trade.providers[price] < math.inf else 1
        )
        mean += chance * served * math.expm1(rate * trade.charges.sizes[deal])
    return mean


@compiled
def _climb(member: Floats, trade: Trade, rules: Rules) -> float:
    """Above all earning, shares fall by e^−η a unit, where η balances income against spending."""
    if rules.income <= 0:
        return 0.0
    low, high, repeat = 1e-13, 30.0, member[REPEAT]
    while high > 1.1 * low:
        rate = math.sqrt(low * high)
        each = _mean_of_exp(trade, -rate, 0.3)
        spending = member[REQUESTS] * (1 - repeat) * each / (1 - repeat - repeat * each)
        is_steeper = rules.income * math.expm1(rate) + spending <= min(
            member[TURNOVER], member[DISCOUNT]
        )
        low, high = (rate, high) if is_steeper else (low, rate)
    # With decay alone, the balance would be Poisson.
    by_decay = 2 * rules.income / rules.decay + 3 * _NEGLIGIBLE_FOLDS if rules.decay else math.inf
    return float(math.ceil(min(_NEGLIGIBLE_FOLDS / low, by_decay + member[ZERO], UNBOUNDED)))


@compiled
def _burst_length(trade: Trade, repeat: float) -> float:
    low, high = 1e-13, 30 / trade.reach
    while high > 1.1 * low:
        rate = math.sqrt(low * high)
        goes_on = repeat * (1 + _mean_of_exp(trade, rate, 1.0)) >= 1
        low, high = (low, rate) if goes_on else (rate, high)
    return 1 / low
