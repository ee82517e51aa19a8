"""Games for tests: the example, the reference cases and random ones."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from scriplab import Game

_TESTS = Path(__file__).parents[1]
EXAMPLE_GAME = json.loads((_TESTS.parent / "examples/equilibrium.json").read_text())["game"]
PLAIN = {"alpha": 0.1, "gamma": 1, "delta": 0.95}
_BEHAVIOURS = [{}] * 6 + [{"sybils": 2}, {"coalition_size": 3}, {"hoarder": True}]
_BEHAVIOURS += [{"fixed_threshold": 0}, {"fixed_threshold": 4}]


def one_type(m=2, agents=1000, **changes):
    return Game(types=[PLAIN | changes], m=m, agents=agents)


def changed(game, **changes):
    return Game(**game.model_dump() | changes)


def reference(name):
    return json.loads((_TESTS / "reference" / f"{name}.json").read_text())


def assert_matches_reference(state, expected):
    found = state.model_dump()
    for name, value in expected.items():
        if name in {"status", "thresholds"}:
            assert found[name] == value
        elif name == "d_star_head":
            for row, head in zip(state.d_star, value, strict=True):
                assert row[:8] == pytest.approx(head, rel=1e-8, abs=1e-12)
        else:
            assert found[name] == pytest.approx(value, rel=1e-8, abs=1e-12), name


def log_uniform(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda x: float(np.clip(np.exp(x), low, high)))


@st.composite
def games(draw, most_types=3, spread=3, most_delta=0.98, m=(0.2, 8), behaviours=False):
    """`spread` bounds how far β, ρ and χ are from 1, as a factor."""
    weights = draw(st.lists(st.integers(1, 9), min_size=1, max_size=most_types))
    types = []
    for weight in weights:
        gamma = draw(st.floats(0.5, 3))
        types.append(
            {
                "fraction": weight / sum(weights),
                "alpha": gamma * draw(log_uniform(0.02, 0.9)),
                "gamma": gamma,
                "delta": 1 - draw(log_uniform(1 - most_delta, 0.3)),
                "beta": draw(log_uniform(1 / spread, 1)),
                "rho": draw(log_uniform(1 / spread, spread)),
                "chi": draw(log_uniform(1 / spread, spread)),
            }
        )
        if behaviours:
            types[-1] |= draw(st.sampled_from(_BEHAVIOURS))
    free_service = draw(st.sampled_from([0, 0, 0.3])) if behaviours else 0
    agents = draw(st.sampled_from([1000, 10**5, 10**9]))
    return Game(types=types, m=draw(log_uniform(*m)), agents=agents, free_service=free_service)


@st.composite
def active_games(draw, most_threshold=12, **options):
    """A game and bounded thresholds that hold more than its money."""
    game = draw(games(**options))
    thresholds = [
        draw(st.integers(1 if t == 0 else 0, most_threshold)) for t in range(len(game.types))
    ]
    capacity = float(np.dot(game.fractions, thresholds))
    return changed(game, m=min(1e9, capacity * draw(st.floats(0.02, 0.95)))), thresholds
