"""The routes that present an answer, and what they do with a simulation."""

import pytest

from scriplab import Game, equilibrium
from scriplab.core.notice import TEMPLATES
from service.presentation.draft import Draft
from service.presentation.voice import Voice
from tests.support.commands import GAME, NETWORK
from tests.support.jobs import SMALL, result_of
from tests.support.reports import headline_of, text_of

DESIGN = NETWORK | {"uncertainty": {}}


def finished_job(api, route, body):
    location = api.post(f"/v1/{route}", json=body).raise_for_status().headers["location"]
    result_of(api, location)
    return location.rpartition("/")[2]


def test_a_danger_that_no_section_says_follows_the_decision_and_none_is_said_twice():
    danger, warning = TEMPLATES["run_crashed"](), TEMPLATES["no_user_adapted"]()
    draft = Draft("A test", Voice({}, {}))
    draft.add("later", "figures", notices=draft.shown([warning]))
    sections = draft.done("So.", [warning, danger, danger], False).sections
    assert [(s.weight, [n.code for n in s.notices]) for s in sections] == [
        ("decision", ["run_crashed"]),
        ("figures", ["no_user_adapted"]),
    ]


def test_a_presentation_holds_its_route_s_answer_and_charts_of_its_numbers(api):
    shown = api.post("/v1/money-supply/presentation", json=GAME).json()
    assert shown["answer"] == api.post("/v1/money-supply", json=GAME).json()
    drawn = {
        s["name"]: s for each in shown["sections"] for c in each["charts"] for s in c["series"]
    }
    assert drawn["Welfare"]["y"] == shown["answer"]["curve"]["welfare"]
    assert drawn["cheap"]["y"] == equilibrium(Game(**GAME["game"])).d_star[0]


@pytest.mark.slow
def test_a_design_s_report_has_its_simulation_or_says_that_there_is_none(api):
    def report(**more):
        return api.post("/v1/networks/advice/report", json=DESIGN | more)

    policy = api.post("/v1/networks/advice", json=DESIGN).json()["recommended_policy"]
    network = NETWORK["network"] | {"policy": policy}

    def simulated(**more):
        body = {"network": network, "periods": 40, "seed": 1, "replications": 5} | more
        return finished_job(api, "networks/simulations", body)

    assert "No simulation of this policy" in report().text
    calm = report(simulation=simulated()).text
    assert headline_of(calm).startswith("Ship this")
    assert "None of 5 runs crashed" in text_of(calm)
    assert "No simulation of this policy" not in calm
    crashed = report(simulation=simulated(thresholds=[1])).text
    assert headline_of(crashed) == "Do not ship this yet: it crashed in the simulation."

    for other in (
        simulated(network=network | {"policy": {"grant": 1}}),
        simulated(changes=[{"period": 1, "gift": 1}]),
        finished_job(api, "simulations", SMALL),
    ):
        [error] = report(simulation=other).json()["errors"]
        assert (error["pointer"], error["code"]) == ("/simulation", "simulation_of_another_policy")
    assert report(simulation="gone").status_code == 404


@pytest.mark.slow
def test_a_job_is_presented_beside_a_baseline_of_its_own_kind(api):
    body = NETWORK | {"periods": 20, "seed": 1}
    plain = finished_job(api, "networks/simulations", body)
    flooded = finished_job(
        api, "networks/simulations", body | {"changes": [{"period": 5, "demand": 0}]}
    )
    text = text_of(api.get(f"/v1/simulations/{flooded}/report?baseline={plain}&period=day").text)
    assert "None of 10 runs crashed.\nWith it: 0.0% in the last 5 days" in text
    game = finished_job(api, "simulations", SMALL)
    refused = api.get(f"/v1/simulations/{plain}/presentation?baseline={game}").json()
    assert (refused["code"], refused["errors"][0]["pointer"]) == (
        "unlike_results",
        "/query/baseline",
    )
