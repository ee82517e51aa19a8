import csv
import io
import json

import pytest

from tests.support.games import EXAMPLE_GAME, PLAIN
from tests.support.jobs import problem_of

AXES = [{"parameter": "m", "values": [4, 9, -1]}]


def test_the_example_games_money_supply(api):
    advice = api.post("/v1/money-supply", json={"game": EXAMPLE_GAME}).json()
    assert advice["crash_point"] == pytest.approx(6.69919, abs=1e-5)
    assert advice["recommended_m"] < advice["optimal_m"] < advice["crash_point"]
    assert {advice["recommended_m"], advice["optimal_m"], 4} <= set(advice["curve"]["m"])


def test_a_sweep_has_only_the_columns_asked_for(api):
    body = {"game": EXAMPLE_GAME, "axes": AXES, "columns": ["thresholds"]}
    table = api.post("/v1/sweep", json=body).json()
    assert table.keys() == {"m", "status", "thresholds", "error"}
    assert table["thresholds"] == [[20, 13], [0, 0], None]


@pytest.mark.parametrize("accept", ["text/csv", "application/json;q=0.5, TEXT/CSV"])
@pytest.mark.parametrize("name", ["=1+1", 'a,"b"\n@c', "x;=1+1", "é.\t-2"])
def test_the_csv_equals_the_json_and_a_name_stays_text(api, name, accept):
    types = [PLAIN | {"fraction": 0.5, "name": name}, PLAIN | {"fraction": 0.5}]
    axes = [{"parameter": f"types.{name}.alpha", "values": [0.1]}, *AXES]
    body = {"game": EXAMPLE_GAME | {"types": types}, "axes": axes}
    answer = api.post("/v1/sweep", json=body, headers={"Accept": accept})
    assert answer.headers["content-type"] == "text/csv; charset=utf-8"
    header, active, crashed, invalid = csv.reader(io.StringIO(answer.text, newline=""))
    assert header[3].replace("'", "") == f"thresholds.{name}"
    for separator in ",;\t\n":
        cells = answer.text.partition("\r\n")[0].split(separator)
        assert not any(cell.strip('"').startswith(tuple("=+-@")) for cell in cells)

    table = api.post("/v1/sweep", json=body).json()
    numbers = [
        *table["thresholds"][0],
        *(table[c][0] for c in ("lambda", "service_rate", "welfare")),
    ]
    assert active == ["0.1", "4.0", "active", *map(str, numbers), ""]
    assert crashed[2:6] == ["crashed", "0", "0", ""]
    assert invalid[2:] == ["invalid", "", "", "", "", "", table["error"][2]]


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"axes": []}, "/axes"),
        ({"axes": [{"parameter": "m", "start": 1, "stop": 2}]}, "/axes/0/count"),
        ({"axes": [*AXES, {"parameter": "alpha", "values": [1]}]}, "/axes/1/parameter"),
        ({"axes": AXES * 2}, "/axes/1/parameter"),
        ({"columns": ["p_u", "p_u"]}, "/columns"),
        ({"columns": ["welfar"]}, "/columns/0"),
        (
            {"game": EXAMPLE_GAME | {"m": None}, "axes": [{"parameter": "agents", "values": [9]}]},
            "/game/m",
        ),
    ],
)
def test_a_sweep_that_cannot_run(api, changes, pointer):
    refused = api.post("/v1/sweep", json={"game": EXAMPLE_GAME, "axes": AXES} | changes)
    assert [error["pointer"] for error in problem_of(refused, 422)["errors"]] == [pointer]


def test_a_bad_game_spoils_no_other_in_a_batch(api):
    bad = [EXAMPLE_GAME | {"m": -1}, 7, EXAMPLE_GAME | {"agents": 10**10}]
    answer = api.post("/v1/batch", json={"games": [EXAMPLE_GAME, *bad, EXAMPLE_GAME | {"m": 9}]})
    good, *problems, crashed = answer.json()["results"]
    single = api.post("/v1/equilibrium", json={"game": EXAMPLE_GAME}).json()
    assert good == {name: value for name, value in single.items() if name not in {"d_star", "path"}}
    assert crashed["status"] == "crashed"
    pointers = [problem["errors"][0]["pointer"] for problem in problems]
    assert pointers == ["/games/1/m", "/games/2", "/games/3/agents"]
    assert api.post("/v1/batch", json={"games": []}).json() == {"results": []}


def test_half_a_character_in_a_parameter_is_no_fault(api):
    for route, part in (
        ("sweep", {"axes": [{"parameter": "types.\ud800.x", "values": [1]}]}),
        ("money-supply", {"uncertainty": {"types.\ud800.x": [1, 2]}}),
    ):
        refused = api.post(f"/v1/{route}", content=json.dumps({"game": EXAMPLE_GAME} | part))
        assert "no parameter" in problem_of(refused, 422)["detail"]


def test_a_large_answer_is_compressed_only_if_asked(api):
    body = {"game": EXAMPLE_GAME, "axes": [{"parameter": "m", "start": 1, "stop": 6, "count": 999}]}
    packed, plain = (
        api.post("/v1/sweep", json=body, headers={"Accept-Encoding": each})
        for each in ("gzip", "identity")
    )
    assert packed.content == plain.content
    assert 2 * packed.num_bytes_downloaded < plain.num_bytes_downloaded == len(plain.content)
