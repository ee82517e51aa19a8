"""The safe policy with the best welfare.

More money is better until it is unsafe, so the best policy is nearly always at that edge. The
search moves along it by *exchanges*: it moves one lever, and another follows to the edge. First
each lever leaps to values far apart, and then it takes ever smaller steps.

It goes by forecasts, and has the judge look at what they promise. Only a policy that the judge has
passed is returned. It starts from the economy alone, and never from today's settings of the levers.
"""

import math
from collections.abc import Iterable, Iterator, Sequence

from scriplab.core.edge import edge_of
from scriplab.network.analysis.budget import Deadline
from scriplab.network.design.forecast import Forecast
from scriplab.network.design.judge import DOUBT, Verdict, least_cap
from scriplab.network.design.scales import Scale
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import IN_CREDITS, LEVERS
from scriplab.network.spec import Policy

_ASTRAY = 0.3  # of its own length: how far welfare may lie off a line that is drawn to the edge
_AT_THE_EDGE = 0.015  # a sure margin that is not worth another sure verdict to use up
# Shares of welfare: what a step and a leap must add, since less is the rough mesh's noise, and the
# error of a forecast that is worth searching again for.
_A_STEP, _A_LEAP, _A_SURPRISE = 0.002, 0.004, 0.015
_STRIDES = (1.4, 1.12, 1.04)  # as factors of a lever's way from its usual value
_LEAPS = (0, 0.04, 0.2, 0.6)  # as shares of the way from its usual value to a bound
_CAPS = (1, 0.75, 0.55, 1.5, 3, math.inf)  # as multiples of the least that leaves room
_PRICES = 3  # that a purse leaps to: those on which most is spent
_MOST_SWEEPS, _MOST_ROUNDS, _MOST_SURE = 3, 3, 3  # They bound the time. More have added under 0.2%.


def is_better(welfare: float, than: float, by: float = 1e-7) -> bool:
    return welfare > than + by * abs(than) if than > -math.inf else welfare > than


class Search:
    def __init__(self, scales: Sequence[Scale], forecast: Forecast, deadline: Deadline) -> None:
        self._scales, self._deadline = scales, deadline
        self._forecast, self._judge = forecast, forecast.judge
        self._slopes = dict[str, float]()  # of the margin, by lever, as last seen
        self._judged = list[Policy | None]()

    def best(self, rest: Policy) -> Policy | None:
        """`rest` has the fields that are no levers."""
        plain, forecast, deadline = self._plain(rest), self._forecast, self._deadline
        # A grant and a cap are the plainest policy, and other levers must improve on their best.
        amounts = [each for each in self._scales if each.name in IN_CREDITS]
        flows = [each for each in self._scales if amounts and each not in amounts]
        self._judged += [Search(amounts, forecast, deadline).best(plain)] if flows else []
        top = self.followed(next(filter(None, self._judged), plain)) or plain
        top = top if forecast.known else self._looked_at(top) or top
        # The money may as well come from flows alone, and no one exchange leads there.
        other = Search(flows, forecast, deadline).followed(plain) if flows else None
        leapt = [self._improved(each, (None,)) for each in (top, other) if each]
        return self.settled(self._improved(self._best_of(leapt) or top, _STRIDES))

    def _improved(self, start: Policy, strides: Sequence[float | None]) -> Policy:
        top, found = start, list[Policy]()  # All are kept, since a verdict may condemn the last.
        for _ in range(_MOST_ROUNDS):
            if not (gains := [*self._climb(top, strides)]):
                break
            promised = self._welfare(gains[-1])
            found += filter(None, [*gains, self._looked_at(gains[-1])])
            top = self._best_of(reversed(found)) or top
            if not is_better(promised, self._welfare(top), _A_SURPRISE):
                break
        return self._best_of([top, self.followed(start)]) or top

    def settled(self, policy: Policy) -> Policy | None:
        """The best that was judged, once this one is moved to the edge as it surely is."""
        for _ in range(_MOST_SURE):
            last, policy = policy, self._looked_at(policy) or policy
            if policy == last or 0 <= self._judge(last).room < _AT_THE_EDGE:
                break
        best = self._best_of(self._judged, is_sure=True)
        if not (best and self._forecast.is_smooth and self._judge(last).is_safe):
            return self._best_of([best, self.followed(last, True)], is_sure=True)
        # Where one more step would gain much, the forecast's word against it is not enough.
        steps = (each.set(best, each.place(each.value_of(best)) + 1) for each in self._scales)
        near = (each.outcome for each in map(self._forecast, steps) if each.margin > -DOUBT)
        gains = (o for o in near if is_better(o.welfare, self._judge(best).welfare, _A_SURPRISE))
        return self._best_of([best, *(each.network.policy for each in gains)], is_sure=True)

    def followed(self, policy: Policy, is_sure: bool = False) -> Policy | None:
        """The best that any one lever makes of it."""
        tried = [self._follow(policy, each, -math.inf, is_sure) for each in self._scales]
        return self._best_of([policy, *tried], is_sure)

    def _plain(self, policy: Policy) -> Policy:
        """Each lever at its usual value, with no cap and a purse that buys the cheapest thing."""
        cheapest = min(price.credits for price in self._judge.worlds.network.prices)
        for scale in self._scales:
            opens = scale is self._scales[0] and LEVERS[scale.name].per == "newcomer"
            usual = cheapest - scale.offset if opens else LEVERS[scale.name].usual
            policy = scale.set(policy, scale.place(math.inf if usual is None else usual))
        return policy

    def _welfare(self, policy: Policy | None, is_sure: bool = False) -> float:
        return (self._judge if is_sure else self._forecast)(policy).welfare if policy else -math.inf

    def _best_of(self, policies: Iterable[Policy | None], is_sure: bool = False) -> Policy | None:
        """The first, unless a later one is better. None if none is safe."""
        best = None
        for policy in policies:
            if is_better(self._welfare(policy, is_sure), self._welfare(best, is_sure)):
                best = policy
        return best

    def _climb(self, best: Policy, strides: Sequence[float | None]) -> Iterator[Policy]:
        """Ever better safe policies. It leaps where there is no stride."""
        for stride in strides:
            idle = 0  # levers that have been tried since the last gain
            for scale in [*self._scales] * _MOST_SWEEPS:
                places = self._steps(best, scale, stride) if stride else self._leaps(best, scale)
                idle += 1
                for place in places:
                    if new := self._exchanged(best, scale, place, _A_STEP if stride else _A_LEAP):
                        idle, best = int(not stride), new
                        yield best
                if idle == len(self._scales):
                    break

    def _looked_at(self, policy: Policy) -> Policy | None:
        """A verdict shows which worlds matter there, before more is built on it."""
        self._judged.append(policy)
        self._forecast.learn(policy)
        return self.followed(policy)

    def _leaps(self, policy: Policy, scale: Scale) -> list[int]:
        usual, network = LEVERS[scale.name].usual, self._judge.worlds.network
        if scale.name == "cap":
            outcome = self._judge.outcome(policy, is_sure=False)
            least = max(1, least_cap(outcome) + outcome.limit)
            values = [least * each - outcome.limit for each in _CAPS]
        elif usual is None or scale.name in IN_CREDITS:
            spent = zip(network.shares, network.prices, strict=True)
            main = sorted((share * price.credits, price.credits) for share, price in spent)
            values = [math.ceil(policy.charge * credits) for _, credits in main[-_PRICES:]]
            if any(kind.farms for kind in network.types):  # They take whatever the purse can pay.
                values += [each - 1 for each in values]
            values = [each - scale.offset for each in values]
        else:
            values = [usual + by * (scale.values[end] - usual) for end in (0, -1) for by in _LEAPS]
        return [*dict.fromkeys(map(scale.place, values))]

    def _steps(self, policy: Policy, scale: Scale, stride: float) -> list[int]:
        usual, value = (LEVERS[scale.name].usual or 0) - scale.offset, scale.value_of(policy)
        # It has leapt from there in vain. And only an amount, which prices make jagged, needs the
        # finest steps.
        if value in (usual, math.inf) or (stride == _STRIDES[-1] and scale.name not in IN_CREDITS):
            return []
        here, places = scale.place(value), []
        for factor in (stride, 1 / stride):
            way = 1 if (factor - 1) * (value - usual) * scale.way > 0 else -1
            length = max(1, abs(scale.place(usual + (value - usual) * factor) - here))
            aim = here + way * length
            places.append(scale.roundest(aim - length // 3, aim + length // 3))
        return places

    def _exchanged(self, best: Policy, scale: Scale, place: int, by: float) -> Policy | None:
        """That lever moves, and whichever other does best follows. It must gain `by` to be kept."""
        moved, goal, first = scale.set(best, place), self._welfare(best), self._scales[0]
        if moved == best or self._deadline.is_past:
            return None
        if first.name == "grant" and not grant_sets_the_money(self._judge.worlds.under(moved)):
            moved = first.set(moved, 0)  # It can only hinder a launch, and is chosen last.
        others = [each for each in self._scales if each is not scale]
        if not others and self._judge.outcome(moved, is_sure=False).welfare <= goal:
            return None
        goal += by * abs(goal) if goal > -math.inf else 0
        return self._best_of(self._follow(moved, each, goal) for each in others or [scale])

    def _follow(
        self, policy: Policy, scale: Scale, goal: float, is_sure: bool = False
    ) -> Policy | None:
        """The best safe policy on this lever's way to the edge, while the `goal` is in reach."""
        seen = dict[int, Verdict]()

        def room_at(place: int) -> float | None:
            moved = scale.set(policy, place) if seen else policy
            seen[place] = verdict = self._judge(moved) if is_sure else self._forecast(moved, goal)
            if len(seen) == 1:
                has_no_cap = scale.value_of(policy) == math.inf  # Lowering none takes a leap.
                is_hopeless = verdict.outcome.works and verdict.outcome.welfare < goal
                goes_on = not has_no_cap if verdict.room >= 0 else not is_hopeless
                return verdict.room if goes_on else None
            # Of the others, one across the edge shows most, and then the nearest.
            is_safe, at = verdict.room >= 0, scale.position(place)
            others = [p for p in seen if p != place]
            other = min(others, key=lambda p: ((seen[p].room >= 0) == is_safe, abs(p - place)))
            if (fall := (seen[other].room - verdict.room) / (at - scale.position(other))) > 0:
                self._slopes[scale.name] = fall
            return verdict.room if _may_reach(goal, seen[other], verdict) else None

        start, ends = scale.place(scale.value_of(policy)), (0, len(scale.values) - 1)
        slope, is_smooth = self._slopes.get(scale.name, 1), not is_sure or self._forecast.is_smooth
        edge_of(room_at, start, ends, scale.position, slope, is_smooth=is_smooth)
        gains = (each.outcome.network.policy for each in seen.values() if each.welfare > goal)
        return self._best_of(gains, is_sure)


def _may_reach(goal: float, last: Verdict, this: Verdict) -> bool:
    """Whether the welfare at the edge may, by the line through two policies on the way there."""
    if not (last.outcome.works and this.outcome.works):
        return True
    gain, used = this.outcome.welfare - last.outcome.welfare, last.room - this.room
    if last.is_safe and this.is_safe and gain <= 0 <= used:  # More money is no use here.
        return False
    nearest = min(last, this, key=lambda each: abs(each.room))
    further = nearest.room * gain / used if used else math.inf
    length = abs(gain if last.room * this.room < 0 else further)
    return nearest.outcome.welfare + further + _ASTRAY * length >= goal
