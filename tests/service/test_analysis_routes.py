import json

import pytest

import scriplab
from tests.support.games import EXAMPLE_GAME, PLAIN


@pytest.mark.parametrize("m", [4, 9], ids=["active", "crashed"])
@pytest.mark.parametrize(
    ("route", "arguments"),
    [
        ("equilibrium", {}),
        ("equilibria", {}),
        ("steady-state", {"thresholds": [9, 8]}),
        ("best-reply", {"thresholds": [None, 3]}),
    ],
)
def test_a_route_returns_what_the_library_does(api, route, arguments, m):
    game = EXAMPLE_GAME | {"m": m}
    expected = getattr(scriplab, route.replace("-", "_"))(scriplab.Game(**game), **arguments)
    answer = api.post(f"/v1/{route}", json={"game": game, **arguments})
    assert answer.status_code == 200
    assert answer.json() == json.loads(expected.model_dump_json())


def test_the_example_game(api):
    state = api.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).json()
    assert (state["thresholds"], state["types"]) == ([20, 13], ["cheap", "costly"])
    assert state["lambda"] == pytest.approx(0.83146, abs=1e-5)
    assert state["warnings"] == []


def test_a_game_at_every_limit_is_answered(api):
    types = [PLAIN | {"fraction": 1 / 256, "delta": 0.999999, "chi": 1 + t} for t in range(256)]
    state = api.post("/v1/equilibrium", json={"game": {"types": types, "m": 4, "agents": 10**9}})
    assert sum(map(sum, state.json()["d_star"])) == pytest.approx(1, abs=1e-9)


def test_a_name_stays_text(api):
    name = '<b>"=1+1\n%s {0}'
    game = {"types": [PLAIN | {"name": name}], "m": 2, "agents": 100}
    assert api.post("/v1/equilibrium", json={"game": game}).json()["types"] == [name]
