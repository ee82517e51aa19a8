"""One independent run, which can stop after any leg, be stored, and carry on elsewhere.

A leg ends with its period, after a fixed number of events, or when the trees must grow. None of
those depends on where the run was paused, so that never shows in its numbers.
"""

import math
import time
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.core.errors import LimitError
from scriplab.helm.rule import PERIODS_READ
from scriplab.network.simulation import layout
from scriplab.network.simulation.kernel import play_leg
from scriplab.network.simulation.layout import Rules, State, Tally
from scriplab.network.simulation.learning import adapted
from scriplab.network.simulation.notices import Say
from scriplab.network.simulation.plan import Plan
from scriplab.network.simulation.records import USER_TIME, Record, record_of, sums_by_type
from scriplab.network.simulation.rehearsal import after_a_move, move_after, steered
from scriplab.network.simulation.request import LATER_FORMAT, STEERED_FORMAT
from scriplab.network.simulation.rules import rules_of
from scriplab.network.simulation.timeline import Phase
from scriplab.network.simulation.trees import trees_of
from scriplab.runs.random_stream import Stream, generator_for, stream_of
from scriplab.runs.simulator import packed, unpacked

_LONGEST_LEG = 2**18
# Far past what a plan admits. It stops a run whose balances spread without end.
_MOST_CELLS = 5 * 10**7


@dataclass
class Replication:
    """The whole state of a run. Its size does not depend on the users. Amounts are in units."""

    period: int  # those that have ended
    time: float  # within the next
    stream: Stream
    users: Ints  # by type
    counts: Ints  # by type and height
    thresholds: Ints  # by type, in credits and before any cap
    tally: Tally  # of the present period
    seen: Ints  # requests by outcome and price, since users last adapted
    seen_supply_time: float
    gifts: float
    records: Floats  # by period and field
    recorded_thresholds: Ints  # by period and type
    by_type: Floats  # sums after the burn-in. They are NaN if an earlier release began the run
    users_before: Ints  # at the period's start
    scales: Floats | None = None  # by period: the factor by which steering then scaled the policy
    written_off: Floats | None = None  # by period, if the run has a credit limit

    @property
    def format(self) -> int:
        return LATER_FORMAT if self.scales is self.written_off is None else STEERED_FORMAT

    @classmethod
    def begin(cls, plan: Plan, index: int) -> Self:
        network, generator = plan.network, generator_for(plan.seed, index)
        members = [t for t, kind in enumerate(network.types) if not kind.farms]
        at_launch = (np.array([plan.zero + (network.policy.grant or 0) // plan.unit]), np.ones(1))
        starts = plan.at_rest or [at_launch] * len(members)
        counts = np.zeros((len(network.types), max(b[-1] for b, _ in starts) + 1), np.int64)
        for t, (balances, shares) in zip(members, starts, strict=True):
            np.add.at(counts[t], balances, generator.multinomial(plan.users[t], shares))
        tally = _no_tally(len(network.types), len(network.prices), plan.zero)
        replication = cls(
            period=0,
            time=0.0,
            stream=stream_of(generator),
            users=plan.users.copy(),
            counts=counts,
            thresholds=plan.thresholds.copy(),
            tally=tally,
            seen=tally.requests.sum(axis=0),
            seen_supply_time=0.0,
            gifts=0.0,
            records=np.zeros((plan.request.periods + 1, len(Record._fields))),
            recorded_thresholds=np.zeros((plan.request.periods + 1, len(counts)), np.int64),
            by_type=np.zeros((USER_TIME + 1, len(counts))),
            users_before=plan.users.copy(),
            scales=np.ones(plan.request.periods + 1) if plan.request.steer_every else None,
            written_off=np.zeros(plan.request.periods + 1) if plan.zero else None,
        )
        replication._make_room(plan, 0)
        replication._end_period(plan, *replication._kernel_inputs(plan))
        return replication

    def rounds_done(self, plan: Plan) -> int:
        if self.period == plan.request.periods:
            return plan.rounds
        return min(plan.rounds - 1, int(plan.rounds * plan.share_done_by(self.period + self.time)))

    def advance(self, plan: Plan, seconds: float = math.inf) -> None:
        """Play until the run ends or `seconds` have passed, and at least one leg."""
        deadline, (rules, state) = time.monotonic() + seconds, self._kernel_inputs(plan)
        while self.period < plan.request.periods:
            most = self.counts.shape[1] - 1 - max(1, math.ceil(rules.rewards.max()))
            self.time, is_cramped = play_leg(
                rules, state, self.tally, self.stream, self.time, _LONGEST_LEG, most
            )
            if is_cramped:
                self._make_room(plan, 0)
                rules, state = self._kernel_inputs(plan)
            elif self.time == 1:
                self.period, self.time = self.period + 1, 0.0
                if self._end_period(plan, rules, state):
                    rules, state = self._kernel_inputs(plan)
            if time.monotonic() >= deadline:
                break

    def _phase_after(self, plan: Plan, periods: int) -> Phase:
        phase = plan.phase_after(periods)
        if self.scales is None:
            return phase
        return phase._replace(policy=steered(phase.policy, self.scales[: periods + 1]))

    def _thresholds_after(self, plan: Plan, periods: int) -> Ints:
        cap = self._phase_after(plan, periods).policy.cap
        return self.thresholds if cap is None else np.minimum(self.thresholds, cap)

    def _kernel_inputs(self, plan: Plan) -> tuple[Rules, State]:
        phase, thresholds = (
            self._phase_after(plan, self.period),
            self._thresholds_after(plan, self.period),
        )
        rules = rules_of(plan.network, phase, thresholds, plan.unit, plan.zero)
        credit = (np.arange(self.counts.shape[1]) - plan.zero).clip(0)
        money = self.counts * credit if rules.decay else self.counts[:, :1]
        return rules, State(
            users=self.users,
            volunteers=np.array(
                [row[:k].sum() for row, k in zip(self.counts, rules.thresholds, strict=True)]
            ),
            counts=self.counts,
            holders=trees_of(self.counts),
            money=trees_of(money),
            rates_up_to=np.empty(layout.EVENT_KINDS * len(self.users)),
        )

    def _end_period(self, plan: Plan, rules: Rules, state: State) -> bool:
        """Record it, and do what is then due. Returns whether the kernel's inputs have changed."""
        request, period = plan.request, self.period
        self.records[period] = record_of(plan.network, rules, state, self.tally)
        self.recorded_thresholds[period] = self._thresholds_after(plan, period - 1)
        if self.written_off is not None:
            self.written_off[period] = self.tally.flows[layout.WRITTEN_OFF]
        if period > plan.burn_in:
            self.by_type += sums_by_type(self.tally, self.users_before, self.users)
        self.users_before = self.users.copy()
        self.seen += self.tally.requests.sum(axis=0)
        self.seen_supply_time += float(self.tally.times[layout.SUPPLY_TIME])
        self.tally = _no_tally(len(self.users), len(rules.prices), plan.zero)

        is_steered = self._steer(plan)
        changes = [change for change in request.changes if change.period == period]
        for change in changes:
            self._give(plan, (change.gift or 0) // plan.unit)
        phase = self._phase_after(plan, period)
        if phase.start == period and not changes:
            self._make_room(plan, 0)
        every = request.adapt_every
        adapts = bool(every and 0 < period < request.periods and period % every == 0)
        if adapts:
            network = phase.of(plan.network).with_policy(cap=plan.widest_cap)
            self.thresholds = adapted(network, self.thresholds, self.seen, self.seen_supply_time)
            self.seen, self.seen_supply_time = np.zeros_like(self.seen), 0.0
        return adapts or is_steered or bool(changes) or phase.start == period

    def _steer(self, plan: Plan) -> bool:
        every, period = plan.request.steer_every or 0, self.period
        if self.scales is None or period % every or not 0 < period < plan.request.periods:
            return False
        policy, records = self._phase_after(plan, period).policy, self.records[: period + 1]
        limits = np.zeros(period + 1)
        for each in range(period, 0, -every)[: PERIODS_READ * bool(plan.zero)]:
            limits[each] = self._mean_limit(plan, each - 1)
        factor, scale = move_after(records, limits, every, policy, float(self.scales.prod()))
        if scale == 1:
            return False
        self.scales[period], before = scale, self._money()
        to_spend = before / self.counts.sum() - plan.zero + limits[-1]
        gift = (factor - 1) * to_spend - (self._mean_limit(plan, period) - limits[-1])
        gift = min(gift, 0) if factor < 1 else max(gift, 0)
        types, balances, holders = after_a_move(self.counts, plan.zero, gift)
        self.counts = np.zeros((len(self.counts), balances.max() + 1), np.int64)
        np.add.at(self.counts, (types, balances), holders)
        self.gifts += self._money() - before
        self._make_room(plan, 0)
        return True

    def _mean_limit(self, plan: Plan, periods: int) -> float:
        """After so many. Steering needs the unit of a single credit."""
        limits = self._phase_after(plan, periods).of(plan.network).credit_limits
        return float(np.average(limits, weights=self.counts.sum(axis=1)))

    def _money(self) -> float:
        return float((self.counts @ np.arange(self.counts.shape[1])).sum())

    def _give(self, plan: Plan, gift: int) -> None:
        """It also makes room for a new grant."""
        self._make_room(plan, max(0, gift))
        types, before = np.nonzero(self.counts)
        limits = np.array(self._phase_after(plan, self.period).of(plan.network).credit_limits)
        floors = np.minimum(before, plan.zero - limits[types] // plan.unit)
        after, holders = np.maximum(before + gift, floors), self.counts[types, before]
        self.counts = np.zeros_like(self.counts)
        np.add.at(self.counts, (types, after), holders)
        self.gifts += float(holders @ (after - before))

    def _make_room(self, plan: Plan, gift: int) -> None:
        """Size the trees so that the richest user, or a newcomer, can earn any price."""
        richest = int(np.flatnonzero(self.counts.any(axis=0)).max(initial=0))
        policy = self._phase_after(plan, self.period).policy
        grant = plan.zero + (policy.grant or 0) // plan.unit
        dearest = max(price.credits for price in plan.network.prices) // plan.unit
        dearest = max(1, math.ceil(dearest * policy.reward))
        width = 1 << (max(richest + gift, grant) + dearest).bit_length()
        if width * len(self.counts) > _MOST_CELLS:
            raise LimitError(Say.balances_spread_too_far(values=width), ("network",))
        counts = np.zeros((len(self.counts), width), np.int64)
        counts[:, : richest + 1] = self.counts[:, : richest + 1]
        self.counts = counts

    def to_bytes(self) -> bytes:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        counts = values.pop("counts")
        values |= values.pop("tally")._asdict()
        held = np.flatnonzero(counts)
        values |= {
            "width": counts.shape[1],
            "gaps": np.diff(held, prepend=0),
            "held": counts.flat[held],
        }
        return packed(self.format, {name: v for name, v in values.items() if v is not None})

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        values = unpacked(stored, STEERED_FORMAT)
        if "by_type" not in values:
            values |= _added_since_format_2(values)
        counts = np.zeros((len(values["users"]), values.pop("width")), np.int64)
        counts.flat[values.pop("gaps").cumsum()] = values.pop("held")
        tally = Tally(*map(values.pop, Tally._fields))
        return cls(counts=counts, tally=tally, **values)


def _no_tally(types: int, prices: int, zero: int = 0) -> Tally:
    return Tally(
        requests=np.zeros((types, layout.OUTCOMES, prices), np.int64),
        work=np.zeros(types, np.int64),
        bonuses=np.zeros(types, np.int64),
        flows=np.zeros(layout.FLOWS + (zero > 0), np.int64),
        times=np.zeros(2),
    )


def _added_since_format_2(values: dict[str, Any]) -> dict[str, Any]:
    """It counted no requests by type, so all that it did count stand under the first."""
    users, records = values["users"], values["records"]
    tally = _no_tally(len(users), values["requests"].shape[1])
    tally.requests[0], tally.flows[: len(values["flows"])] = values["requests"], values["flows"]
    return {
        **{name: getattr(tally, name) for name in ("requests", "flows", "bonuses")},
        "records": np.pad(records, ((0, 0), (0, len(Record._fields) - records.shape[1]))),
        "by_type": np.full((USER_TIME + 1, len(users)), np.nan),
        "users_before": users.copy(),
    }
