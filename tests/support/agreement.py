"""One ordinary network's advice, asked for in ways that should not change it."""

import itertools
from functools import cached_property

import numpy as np

from scriplab import Network, network_equilibrium
from scriplab.network.deals import mean_price
from tests.support.networks import advice_for, check_of, in_a_world, ordinary_network

WITHIN = 0.02
_OTHER_LEVERS = ("income", "decay", "standby", "charge", "reward", "free_share")
_MOST_CORNERS = 64


def in_a_smaller_unit(network, times):
    fields = network.model_dump()
    for price in fields["prices"]:
        price["credits"] *= times
    for name in ("grant", "cap", "income", "standby"):
        if fields["policy"].get(name):
            fields["policy"][name] *= times
    return Network(**fields)


def welfare_of(advice):
    return advice.at_recommended_policy.welfare if advice.recommended_policy else 0


class Question:
    """Each ratio is of the welfare that is advised when asked otherwise, to that at first."""

    def __init__(self, seed):
        self._draw = np.random.default_rng([seed, 3])
        self.network = ordinary_network(seed, dearest=(12, 12, 30), later_fields=seed % 2 == 1)
        others = self._draw.choice(_OTHER_LEVERS, seed % 3, replace=False).tolist()
        self.levers = ["grant", *others, *["cap"] * (len(others) < 2)]

    @cached_property
    def advice(self):
        return advice_for(self.network, levers=self.levers)

    def _ratio(self, network, levers, times=1):
        asked, first = welfare_of(advice_for(network, levers=levers)), welfare_of(self.advice)
        return asked / times / first if first else 1 + asked

    def from_another_policy(self):
        price, draw = mean_price(self.network), self._draw
        spent = price * np.dot(self.network.fractions, [k.requests for k in self.network.types])
        grant = int(price * draw.uniform(0.5, 12)) + 1
        values = {"grant": grant, "cap": int(grant * draw.uniform(1.3, 5)) + 1}
        values |= {name: round(spent * draw.uniform(0, 0.1), 2) for name in ("income", "standby")}
        values |= {name: round(draw.uniform(0.8, 1.2), 2) for name in ("charge", "reward")}
        values |= {name: round(draw.uniform(0, 0.1), 3) for name in ("decay", "free_share")}
        start = self.network.with_policy(**{name: values[name] for name in self.levers})
        return self._ratio(start, self.levers)

    def in_another_unit(self):
        return self._ratio(in_a_smaller_unit(self.network, 10), self.levers, 10)

    def in_another_order(self):
        turned = self.network.model_copy(update={"types": self.network.types[::-1]})
        return self._ratio(turned, self.levers[::-1])

    def with_fewer_levers(self):
        dropped = self.levers[self._draw.integers(1, len(self.levers))]
        return self._ratio(self.network, [each for each in self.levers if each != dropped])

    @cached_property
    def shipped(self):
        return self.network.model_copy(update={"policy": self.advice.recommended_policy})

    def is_kept(self):
        return (
            advice_for(self.shipped, levers=self.levers).recommended_policy == self.shipped.policy
        )

    def passes_the_check(self):
        return check_of(self.shipped).safe

    def corners_that_crash(self):
        """Of all with the highest costs, or of those nearest the worst case and a sample."""
        ranges = {n: ends[n.endswith("cost") :] for n, ends in self.advice.uncertainty.items()}
        worst = check_of(self.shipped).worst_case
        corners = [dict(zip(ranges, c, strict=True)) for c in itertools.product(*ranges.values())]
        distances = [sum(c[name] != worst[name] for name in c) for c in corners]
        noise = self._draw.exponential(2, len(corners))
        chosen = [corners[place] for place in np.argsort(distances + noise)[:_MOST_CORNERS]]
        states = (network_equilibrium(in_a_world(self.shipped, each)) for each in chosen)
        return [c for c, state in zip(chosen, states, strict=True) if state.status == "crashed"]
