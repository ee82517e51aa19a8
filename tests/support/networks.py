"""Networks for tests: the example, and seeded random ones that use every lever."""

import json

import numpy as np
import pytest

from scriplab import (
    Limits,
    Network,
    NetworkAdviceRequest,
    NetworkCheckRequest,
    network_advice,
    network_check,
    network_equilibrium,
)
from tests.support.games import reference
from tests.support.processes import ROOT

EXAMPLE_NETWORK = json.loads((ROOT / "examples/network.json").read_text())["network"]
REFERENCE_RULES = [case for cases in reference("rules").values() for case in cases]
LIFTED = Limits(max_network_work=10**15, max_network_cells=10**8)
TRACKER = {
    "users": 5000,
    "prices": [
        {"credits": 1, "share": 0.5},
        {"credits": 5, "share": 0.4},
        {"credits": 40, "share": 0.1},
    ],
    "types": [
        {
            "name": "seedboxes",
            "fraction": 0.05,
            "requests": 5,
            "cost": 0.03,
            "stay": 150,
            "weight": 50,
        },
        {"name": "members", "fraction": 0.95, "requests": 2, "cost": 0.15, "stay": 80},
    ],
    "policy": {"grant": 8},
}
RATIO_TRACKER = TRACKER | {
    "providers": 4,
    "policy": {"grant": 25, "charge": 0.6, "free_share": 0.05, "standby": 0.5, "decay": 0.02},
}
CLOSED_POOL = {
    "users": 200,
    "prices": [
        {"credits": 1, "share": 0.5},
        {"credits": 8, "share": 0.4},
        {"credits": 100, "share": 0.1},
    ],
    "types": [
        {
            "name": "large",
            "fraction": 0.2,
            "requests": 30,
            "cost": 0.1,
            "stay": None,
            "horizon": 8,
            "weight": 4,
        },
        {"name": "small", "fraction": 0.8, "requests": 12, "cost": 0.1, "stay": None, "horizon": 8},
    ],
    "policy": {"grant": 100, "income": 5, "decay": 0.1},
}


def seeds(count, quick):
    """All but the first few run in the slow suite."""
    return [pytest.param(s, marks=[pytest.mark.slow] * (s >= quick)) for s in range(count)]


def example(policy=(), **changes):
    return Network(**EXAMPLE_NETWORK | changes).with_policy(**dict(policy))


def advice_for(network, **options):
    """With no deadline to speak of, so that a slow machine gets the same answer."""
    request = NetworkAdviceRequest(network=network, **options)
    return network_advice(request, limits=Limits(max_advice_seconds=1000))


def check_of(network, policy=None, **options):
    shipped = network.model_copy(update={"policy": policy or network.policy})
    return network_check(NetworkCheckRequest(network=shipped, **options))


def in_a_world(network, values):
    fields = network.model_dump()
    for name, value in values.items():
        _, kind, field = name.split(".")
        fields["types"][network.names.index(kind)][field] = value
    return Network(**fields)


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


def with_later_fields(network, seed):
    """With any of bursts, providers, rules, shrinking and users who never leave, but no spread."""
    generator, fields = np.random.default_rng([seed, 1]), network.model_dump()

    def sometimes(part, name, low, high):
        if generator.random() < 0.4:
            part[name] = round(generator.uniform(low, high), 2)

    for kind in fields["types"]:
        sometimes(kind, "burst", 1.2, 4)
    sometimes(fields, "providers", 1, 6)
    sometimes(fields["prices"][-1], "providers", 0.5, 3)
    sometimes(fields, "growth", -0.025, 0)
    for name, ends in (("charge", (0.9, 1.2)), ("reward", (0.8, 1.05))):
        sometimes(fields["policy"], name, *ends)
    for name in ("free_share", "standby"):
        sometimes(fields["policy"], name, 0.01, 0.1)
    if fields["growth"] >= 0 and generator.random() < 0.2:
        fields["types"][0].update(stay=None, horizon=8)
        fields["policy"]["decay"] = 0.1
    return Network(**fields)


def nine_types(kind):
    """The fields of a type, as those of its classes."""
    if kind.get("spread", 1) == 1:
        return [kind]
    shares, factors = np.array([1, 4, 1]) / 6, kind["spread"] ** (np.sqrt(3) * np.arange(-1, 2))
    points = list(zip(shares, factors / (shares @ factors), strict=True))
    return [
        kind
        | {"name": None, "spread": 1, "fraction": (kind["fraction"] or 1) * asking * serving}
        | {"requests": kind["requests"] * requests, "weight": kind["weight"] * weight}
        for asking, requests in points
        for serving, weight in points
    ]


def ordinary_network(seed, dearest=(12, 12, 60, 60, 200, 500, 5000), later_fields=True):
    """As operators type them: round numbers, unequal types and prices, and no grant yet."""
    generator = np.random.default_rng(seed)

    def pick(*choices):
        return choices[generator.integers(len(choices))]

    def sometimes(chance, **fields):
        return fields if generator.random() < chance else {}

    def later(chance, **fields):
        return sometimes(chance * later_fields, **fields)

    top = pick(*dearest)
    between = np.exp(generator.uniform(0, np.log(top), generator.integers(1, 4))).round()
    credits = np.unique([1, *between, top]).astype(int)
    shares = 0.04 + generator.dirichlet(np.ones(len(credits))) * (1 - 0.04 * len(credits))
    is_closed = generator.random() < 0.15
    types = [
        {"fraction": fraction, "requests": pick(0.5, 2, 4, 10, 30), "stay": pick(8, 26, 52, 156)}
        | {"cost": pick(0.03, 0.1, 0.15, 0.3), "weight": 1 if place else pick(3, 10, 60)}
        | sometimes(1 if is_closed else 0.45, horizon=pick(6, 26, 52))
        | ({"stay": None if later_fields else 10**6} if is_closed else {})
        | later(0.4, spread=pick(1.5, 2, 2.5))
        | later(0.3, burst=pick(2, 3, 6))
        for place, fraction in enumerate(
            pick((0.05, 0.95), (0.25, 0.75), (0.1, 0.3, 0.6), (0.05, 0.15, 0.3, 0.5))
        )
    ]
    spent = shares @ credits * sum(kind["fraction"] * kind["requests"] for kind in types)
    policy = pick({}, {}, {"decay": 0.01}, {"income": round(0.1 * spent, 1), "decay": 0.05})
    policy = policy | later(0.2, charge=pick(0.6, 0.9)) | later(0.2, reward=pick(0.9, 0.95, 1.2))
    policy |= later(0.15, free_share=pick(0.02, 0.1)) | later(0.15, standby=round(0.05 * spent, 1))
    return Network(
        users=pick(200, 8000, 100_000),
        types=types,
        prices=[{"credits": int(c), "share": s} for c, s in zip(credits, shares, strict=True)],
        policy=policy,
        growth=0 if is_closed else pick(0, 0, 0.01, -0.003 * later_fields),
        **later(0.25, providers=pick(1, 3, 10, 50)),
    )


def with_a_limit(network, limit):
    """The same economy as a mutual credit's members see it: each balance is that much lower."""
    fields = network.model_dump()
    for part, name in [
        *((fields["policy"], name) for name in ("grant", "cap")),
        *((kind, "fixed_threshold") for kind in fields["types"]),
    ]:
        if part[name] is not None:
            part[name] -= limit
    fields["policy"]["credit_limit"] = limit
    return Network(**fields)
