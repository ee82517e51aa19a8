import csv
import io
import json

import httpx
import pytest

import scriplab
from tests.support.jobs import problem_of
from tests.support.networks import EXAMPLE_NETWORK, example
from tests.support.processes import Service

FIBRE, MOBILE = EXAMPLE_NETWORK["types"]
FARMED = EXAMPLE_NETWORK | {
    "types": [
        FIBRE,
        MOBILE | {"fraction": 0.6},
        {"name": "=farm", "fraction": 0.1, "requests": 5, "farms": True},
    ]
}


def post(api, route, headers=None, **body):
    return api.post(f"/v1/networks/{route}", json=body, headers=headers)


def test_each_route_gives_the_librarys_answer(api):
    state = post(api, "equilibrium", network=EXAMPLE_NETWORK).json()
    assert state == json.loads(scriplab.network_equilibrium(example()).model_dump_json())
    request = {"network": EXAMPLE_NETWORK | {"policy": {}, "prices": [{"credits": 3}]}}
    advice = scriplab.network_advice(scriplab.NetworkAdviceRequest(**request))
    assert post(api, "advice", **request).json() == json.loads(advice.model_dump_json())


def test_a_sweep_is_the_equilibrium_at_each_point_and_a_bad_one_spoils_no_other(api):
    axes = [
        {"parameter": "types.=farm.fraction", "values": [0, 0.1]},
        {"parameter": "policy.grant", "values": [20, 0.5, 99]},
    ]
    request = {"network": FARMED, "axes": axes, "columns": ["thresholds", "grant_worth", "welfare"]}
    table = post(api, "sweep", **request).json()
    assert table["status"] == ["active", "invalid", "crashed"] * 2
    assert "policy.grant: This must be a whole number" in table["error"][1]
    farmed = post(api, "equilibrium", network=FARMED).json()
    assert table["thresholds"][3] == farmed["thresholds"] == [268, 153, None]
    assert table["grant_worth"][3] == pytest.approx(farmed["grant_worth"])
    unfarmed = example(types=[FIBRE | {"fraction": 1 / 3}, MOBILE | {"fraction": 2 / 3}])
    assert table["welfare"][0] == pytest.approx(scriplab.network_equilibrium(unfarmed).welfare)

    rows = list(
        csv.DictReader(io.StringIO(post(api, "sweep", {"Accept": "text/csv"}, **request).text))
    )
    assert [row["thresholds.mobile"] for row in rows[3:]] == ["153", "", "0"]
    assert rows[3]["thresholds.=farm"] == ""


@pytest.mark.parametrize(
    ("changes", "pointer", "phrase"),
    [
        ({"policy": {}}, "policy/grant", "ask for advice"),
        ({"grant": 20}, "grant", "Move it inside 'policy'"),
        ({"types": [{"requests": 1, "cost": 0.1}]}, "types/0/stay", "required"),
        ({"types": [{"requests": 1, "stay": 9, "cost": 0}]}, "types/0/cost", "never stop"),
        ({"types": [{"requests": 1, "farms": True}]}, "types", "who do not farm"),
        ({"types": [FIBRE, FIBRE | {"fraction": 0.7}]}, "types/1/name", "Two types"),
        ({"prices": [{"credits": 1}, {"credits": 2}]}, "prices/0/share", "each needs a share"),
        ({"prices": [{"credits": 1, "share": 0.5}]}, "prices", "sum to 0.5"),
        ({"prices": [{"credits": 0.5}]}, "prices/0/credits", "whole number"),
        ({"prices": [{"credits": 10**6 + 1}]}, "prices/0/credits", "at most 1,000,000"),
        (
            {"types": [{"requests": 1, "cost": 0.1, "stay": 10**6 + 1}]},
            "types/0/stay",
            "at most 1,000,000",
        ),
    ],
)
def test_a_wrong_network_is_told_the_field_and_the_mend(api, changes, pointer, phrase):
    [error] = problem_of(post(api, "equilibrium", network=EXAMPLE_NETWORK | changes), 422)["errors"]
    assert error["pointer"] == f"/network/{pointer}"
    assert phrase in error["detail"]
    assert not any(word in error["detail"] for word in ("α", "δ", "dollar", "agent"))


@pytest.mark.slow
def test_work_stops_when_its_client_has_gone(tmp_path):
    types = [kind | {"spread": 2} for kind in EXAMPLE_NETWORK["types"]]
    axis = {"parameter": "policy.decay", "start": 0, "stop": 0.05, "count": 9000}
    body = {"network": EXAMPLE_NETWORK | {"types": types}, "axes": [axis]}
    with Service(tmp_path, max_network_work=10**15) as service:
        client = service.ready().client
        post(client, "equilibrium", network=body["network"]).raise_for_status()
        with pytest.raises(httpx.ReadTimeout):
            client.post("/v1/networks/sweep", json=body, timeout=0.5)
        assert client.get("/healthz").status_code == 200
        assert service.logged(r"networks/sweep status=(\d+)")[1] == "499"
