"""Networks for tests: the example, and seeded random ones that use every lever."""

import json

import numpy as np

from scriplab import Network, network_equilibrium
from tests.support.processes import ROOT

EXAMPLE_NETWORK = json.loads((ROOT / "examples/network.json").read_text())["network"]


def example(policy=(), **changes):
    return Network(**EXAMPLE_NETWORK | changes).with_policy(**dict(policy))


def works(network, grant):
    return network_equilibrium(network.with_policy(grant=grant)).status == "active"


def random_network(seed, most_types=3, dearest=8, longest_stay=30):
    generator = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(generator.uniform(np.log(low), np.log(high))))

    def sometimes(chance, fields):
        return fields if generator.random() < chance else {}

    def shares(count):
        return (0.05 + generator.dirichlet(np.ones(count)) * (1 - 0.05 * count)).tolist()

    def user():
        return {"requests": between(0.5, 8), "stay": between(3, longest_stay)}

    types = [
        user()
        | {"cost": between(0.03, 0.5)}
        | sometimes(0.5, {"weight": between(0.4, 2.5)})
        | sometimes(0.3, {"horizon": between(5, 50)})
        for _ in range(generator.integers(1, most_types + 1))
    ]
    extras = [
        sometimes(0.25, user() | {"fixed_threshold": int(generator.choice([0, 3 * dearest]))}),
        sometimes(0.35, {"requests": between(0.1, 2), "farms": True}),
    ]
    small = {id(extra): between(0.02, 0.15) for extra in extras if extra}
    left = 1 - sum(small.values())
    types = [
        kind | {"fraction": f * left} for kind, f in zip(types, shares(len(types)), strict=True)
    ]
    types += [extra | {"fraction": small[id(extra)]} for extra in extras if extra]
    credits = np.unique(generator.integers(1, dearest + 1, generator.integers(1, 4))).tolist()
    policy = {"grant": int(generator.integers(credits[0], 2 * credits[-1] + 1))}
    policy |= sometimes(0.25, {"cap": int(between(3, 15) * credits[-1])})
    policy |= sometimes(0.4, {"income": between(0.03, 0.6) * generator.choice([-1, 1])})
    policy |= sometimes(0.35, {"decay": between(0.003, 0.06)})
    return Network(
        users=10**6,
        types=types,
        prices=[
            {"credits": c, "share": s} for c, s in zip(credits, shares(len(credits)), strict=True)
        ],
        policy=policy,
        **sometimes(0.5, {"growth": between(0.005, 0.1)}),
    )
