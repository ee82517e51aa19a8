"""The policy to ship. Today's policy only breaks near-ties, in favour of the fewest changes."""

import itertools
import math
from collections.abc import Sequence

from scriplab.network.analysis.budget import Deadline
from scriplab.network.design.forecast import Forecast
from scriplab.network.design.judge import Judge
from scriplab.network.design.purses import last_purse
from scriplab.network.design.scales import Bounds, Scale, scale_of
from scriplab.network.design.search import Search, is_better
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.levers import LEVERS, LeverName
from scriplab.network.opening import Opening
from scriplab.network.spec import Policy, has_savers

# Shares of welfare. A policy is kept unless another adds the first. The second may go for fewer
# changes and rounder numbers. It is less, so that advice which is given back is kept.
_A_CHANGE, _FOR_PLAINNESS = 0.01, 0.005
_ROUNDER_WITHIN = 5  # places, which is about a tenth
_LAUNCHES = (1, 0.8, 0.6, 0.4, 0.2)  # of what users hold at rest


class Chooser:
    def __init__(self, judge: Judge, bounds: Bounds, deadline: Deadline) -> None:
        self.judge, self._bounds, self._deadline = judge, bounds, deadline
        self._today = judge.worlds.network.policy

    def scales(self, levers: Sequence[LeverName], rest: Policy) -> list[Scale]:
        network = self.judge.worlds.under(rest)
        scales = [scale_of(name, network, levers, self._bounds) for name in levers]
        if levers[0] in ("grant", "credit_limit") and has_savers(network):
            plain = rest.model_copy(update={name: LEVERS[name].usual for name in levers})
            opening = Opening(self.judge.worlds.under(plain), levers[0])
            top, has_a_crash = last_purse(opening, self.judge.trials)
            end = scales[0].place(top - opening.offset) + 1 if top and not has_a_crash else None
            scales[0] = scales[0]._replace(values=scales[0].values[:end])
        return scales

    def best(self, scales: list[Scale], rest: Policy, near: Policy | None = None) -> Policy | None:
        """Whatever today's settings of these levers are. It may be known to lie `near` a policy."""
        policy = Search(scales, Forecast(self.judge, near), self._deadline).best(rest)
        grants, worlds = scales[0], self.judge.worlds
        if not policy or grants.name != "grant" or grant_sets_the_money(worlds.under(policy)):
            return policy
        # It then only starts the network, best at about what users hold at rest.
        state = self.judge.outcome(policy)
        places = (grants.place(by * (state.money + state.limit) - state.limit) for by in _LAUNCHES)
        tried = (grants.set(policy, grants.roundest(p - _ROUNDER_WITHIN, p)) for p in places)
        return next((each for each in tried if self.judge(each).is_safe), policy)

    def _welfare(self, policy: Policy | None) -> float:
        return self.judge(policy).welfare if policy and policy.grant is not None else -math.inf

    def plainest(
        self, best: Policy | None, alone: list[Policy], scales: list[Scale]
    ) -> Policy | None:
        """`alone` has today's policy with one lever at its best, for each that can make it safe."""
        allowed = [p for p in (self._today, *alone) if all(each.allows(p) for each in scales)]
        single = max(allowed, key=self._welfare, default=None)
        most = max(self._welfare(best), self._welfare(single))
        if most == -math.inf:
            return None
        if self._today in allowed and not is_better(most, self._welfare(self._today), _A_CHANGE):
            return self._today
        least = most - _FOR_PLAINNESS * abs(most)
        policy = single if self._welfare(single) >= least else best
        for mend, scale in itertools.product((self._put_back, self._rounded), reversed(scales)):
            moved = [s for s in scales if policy and s.value_of(policy) != s.value_of(self._today)]
            if policy and scale in moved and not self._deadline.is_past:
                plainer = mend(policy, scale, [each for each in moved if each is not scale])
                policy = plainer if self._welfare(plainer) >= least else policy
        return policy

    def _put_back(self, policy: Policy, scale: Scale, others: list[Scale]) -> Policy | None:
        """With this lever as it is today, and one of the others that have moved following it."""
        search = Search(others, Forecast(self.judge, policy), self._deadline)
        back = policy.model_copy(update={scale.name: getattr(self._today, scale.name)})
        if back.grant is None or not (scale.allows(back) and (near := search.followed(back))):
            return None
        return search.settled(near) if self._is_nearly_as_good(near, policy) else None

    def _rounded(self, policy: Policy, scale: Scale, _: object) -> Policy | None:
        place = scale.place(scale.value_of(policy))
        near = scale.set(policy, rounder := scale.roundest(place - _ROUNDER_WITHIN, place))
        is_rounder = scale.digits(rounder) < scale.digits(place)
        return near if is_rounder and self._is_nearly_as_good(near, policy) else None

    def _is_nearly_as_good(self, near: Policy, policy: Policy) -> bool:
        """Roughly, which spares most verdicts."""
        own, other = (self.judge.outcome(each, is_sure=False).welfare for each in (policy, near))
        return not is_better(own, other, _A_CHANGE)
