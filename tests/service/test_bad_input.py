"""Each mistake gets a 4xx that names the field and the mend."""

import json

import pytest

from tests.support.games import EXAMPLE_GAME, PLAIN
from tests.support.jobs import SMALL, problem_of

TEXT = json.dumps({"game": EXAMPLE_GAME})


def assert_blames(response, pointer, phrase):
    [error] = problem_of(response, 422)["errors"]
    assert error["pointer"] == pointer
    assert phrase in error["detail"]


@pytest.mark.parametrize(
    ("old", "new", "pointer", "phrase"),
    [
        ("0.05", "NaN", "/game/types/0/alpha", "finite number"),
        ('"m": 4', '"m": 1e999', "/game/m", "finite number"),
        ("1000", "-Infinity", "/game/agents", "finite number"),
        ('"m": 4', '"m": 1' + "0" * 400, "/game/m", "number"),
        ('"alpha": 0.15', '"alpah": 0.15', "/game/types/1/alpah", "Did you mean 'alpha'?"),
        ('"m"', '"M"', "/game/M", "Did you mean 'm'?"),
        ('"m"', '"a/~\\ud800"', "/game/a~1~0\\ud800", "Use one of: m, n, h"),
        ("0.15", "1", "/game/types/1/alpha", "Lower alpha or raise gamma"),
        ("0.7", "0.6", "/game/types", "sum to 0.9."),
        ('"fraction": 0.7, ', "", "/game/types/1/fraction", "Add its share"),
        ("costly", "cheap", "/game/types/1/name", "its own name"),
        ("costly", "\\udc00", "/game/types/1/name", "Remove it"),
        ("1000", '"1.000"', "/game/agents", "without quotes"),
        ("1000", "true", "/game/agents", "Write a number"),
        ("1000", "10.5", "/game/agents", "whole number"),
        ("1000", "1", "/game/agents", "at least 2"),
        (', "agents": 1000', "", "/game/agents", "Add agents"),
        ("1000", '1000, "n": 5', "/game/agents", "Give only one"),
        ("1000", '1000, "h": 5', "/game/h", "Remove h"),
        ('"m": 4', '"m": 0', "/game/m", "Raise it"),
        ('"m": 4, ', "", "/game/m", "Add it"),
        ("0.95}]", "1}]", "/game/types/1/delta", "below 1"),
        ("1000}", '1000}, "free_service": 0', "/free_service", "Move it inside 'game'"),
        (TEXT, "[]", "", "must be an object"),
        (TEXT, "null", "", "must be an object"),
    ],
    ids=lambda value: value[:20],
)
def test_a_wrong_value(api, old, new, pointer, phrase):
    assert_blames(api.post("/v1/equilibrium", content=TEXT.replace(old, new)), pointer, phrase)


@pytest.mark.parametrize(
    ("body", "phrase"),
    [
        ("", "is empty"),
        (TEXT[:-1], "ends too early"),
        (TEXT.replace("1000", "1000,"), "Remove the comma"),
        (TEXT.replace("0.05", "0,05"), "decimal point"),
        (TEXT.replace("0.05", ".05"), "Write the number plainly"),
        (TEXT.replace('"', "'"), "straight double quotes"),
        (TEXT.replace('"m"', "“m”"), "straight double quotes"),
        (TEXT.replace(" 4", "\u00a04"), "invisible"),
        ("// a game\n" + TEXT, "no comments"),
        ("{\n\n game: 1}", "line 3, column 2"),
        (TEXT.replace('"m": 4', '"m": 4, "m": 5'), "'m' is given twice"),
        (TEXT.replace("1000", "1" * 5000), "digits"),
        (TEXT.replace("cheap", "café").encode("cp1252"), "Save the file with the encoding UTF-8"),
    ],
    ids=lambda value: str(value[-20:]),
)
def test_an_unreadable_body(api, body, phrase):
    assert phrase in problem_of(api.post("/v1/equilibrium", content=body), 400)["detail"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("content_type", ["application/x-www-form-urlencoded", "text/plain"])
def test_a_body_as_people_save_it_gives_the_same_answer(api, encoding, content_type):
    clean = TEXT.replace("cheap", "café")
    saved = clean.replace(", ", ",\r\n\t").replace("1000", "1.0E+3").replace("0.05", "5e-2")
    headers = {"content-type": content_type}
    answer = api.post("/v1/equilibrium", content=saved.encode(encoding), headers=headers)
    assert answer.json() == api.post("/v1/equilibrium", json=json.loads(clean)).json()
    assert answer.json()["types"][0] == "café"


@pytest.mark.parametrize("route", ["steady-state", "best-reply", "simulations"])
def test_a_wrong_number_of_thresholds(api, route):
    body = (SMALL if route == "simulations" else {"game": EXAMPLE_GAME}) | {"thresholds": [5]}
    assert_blames(api.post(f"/v1/{route}", json=body), "/thresholds", "one threshold per type")


@pytest.mark.parametrize(
    ("changes", "pointer", "phrase"),
    [
        ({"burn_in": 20_000}, "/burn_in", "Lower burn_in"),
        ({"candidates": 2, "adapt_every": 10}, "/adapt_every", "depends on wealth"),
        ({"shocks": [{"round": 20_001, "per_agent": 1}]}, "/shocks/0/round", "ends at round"),
        ({"churn": {"rate": 0.1, "grant": -1}}, "/churn/grant", "at least 0"),
        ({"start": "steady"}, "/start", "Did you mean 'steady_state'?"),
        ({"start": [[300]]}, "/start", "one row of counts per type"),
        ({"start": [[300], [-1]]}, "/start/1/0", "at least 0"),
        ({"start": [[300], [699]]}, "/start/1", "has 700"),
        ({"start": [[300], [0, 700]]}, "/start", "set m to 0.7"),
        ({"start": "extreme", "thresholds": [None, 5]}, "/start", "unbounded"),
        ({"start": "steady_state", "thresholds": [4, 4]}, "/start", "crashed"),
        ({"game": EXAMPLE_GAME | {"m": 1e-4}}, "/game/m", "no dollar"),
        (
            {"game": {"types": [PLAIN | {"fraction": f} for f in (0.01, 0.99)], "m": 2, "n": 10}},
            "/game/n",
            "at least 100",
        ),
    ],
)
def test_a_simulation_that_cannot_run(api, changes, pointer, phrase):
    assert_blames(api.post("/v1/simulations", json=SMALL | changes), pointer, phrase)


@pytest.mark.parametrize(
    ("query", "pointer", "phrase"),
    [
        ("wait=soon", "/query/wait", "number"),
        ("wait=nan", "/query/wait", "finite"),
        ("wiat=5", "/query/wiat", "Did you mean 'wait'?"),
    ],
)
def test_a_wrong_parameter(api, query, pointer, phrase):
    assert_blames(api.get(f"/v1/simulations/x?{query}"), pointer, phrase)


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/v1/simulations/unknown", 404),
        ("GET", "/v1/simulations/a:b%00*/events", 404),
        ("POST", "/v1/simulations/unknown/cancel", 404),
        ("DELETE", "/v1/simulations/unknown", 404),
        ("GET", "/v1/nothing", 404),
        ("GET", "/v1/equilibrium", 405),
    ],
)
def test_what_does_not_exist(api, method, path, status):
    assert problem_of(api.request(method, path), status)["detail"]
