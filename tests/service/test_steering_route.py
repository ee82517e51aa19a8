"""Wherever and however an operator asks, they get one answer."""

import io
import json

import pytest
from click.testing import CliRunner

import scriplab
from service.cli import main
from tests.support.jobs import problem_of
from tests.support.reports import headline_of, text_of
from tests.support.steering import as_csv, dated, noisy, steered, week

WEEKS, POLICY = dated(noisy(12)), {"grant": 10, "income": 0.5, "decay": 0.05}
BODY, TYPED = {"periods": WEEKS, "policy": POLICY}, "grant=10,income=0.5,decay=5%"
ROUTE = "/v1/steering"


def test_json_a_file_a_form_the_client_and_the_command_agree(api, service, monkeypatch, tmp_path):
    monkeypatch.setattr("service.logs.configure_logging", lambda secrets: None)
    wanted, query = steered(WEEKS, policy=POLICY), {"policy": TYPED}
    text = json.dumps(BODY)
    answers = [
        api.post(ROUTE, json=BODY),
        api.post(ROUTE, content=("\n" * 9 + text).encode("utf-16")),
        api.post(ROUTE, json={"periods": WEEKS}, params=query),
        api.post(ROUTE, content=as_csv(WEEKS), params=query),
        api.post(ROUTE, files={"file": as_csv(WEEKS)}, params=query),
        api.post(ROUTE, files={"file": text.encode()}),
    ]
    found = [each.raise_for_status().text for each in answers]
    for content in (text.encode(), as_csv(WEEKS)):
        (path := tmp_path / "counts").write_bytes(content)
        found.append(
            CliRunner().invoke(main, ["steer", str(path), "--json", "--policy", TYPED]).stdout
        )
    assert [*map(scriplab.Steering.model_validate_json, found)] == [wanted] * 8
    with scriplab.Client(service.url) as client:
        assert client.steer(scriplab.SteeringRequest(**BODY)) == wanted
        options = scriplab.SteeringOptions(policy=POLICY)
        assert client.steer_from_file(io.BytesIO(as_csv(WEEKS)), options) == wanted


def test_the_report_has_the_move_its_ways_and_its_charts(api):
    moved = dated([*noisy(6, balance=8), *noisy(6)])
    options = {"title": "<Our pool>", "unit": "GB", "dated": "2025-04-01"}
    report = api.post(f"{ROUTE}/report", json={"periods": moved, "report": options}).text
    query = options | {"decimal": "point"}
    assert report == api.post(f"{ROUTE}/report", content=as_csv(moved), params=query).text
    answer = steered(moved)
    assert headline_of(report).startswith(f"Raise the money by {answer.factor - 1:.0%}")
    assert f"Give each user {answer.ways.gift:.3g} GB" in text_of(report)
    assert (report.count("<figure"), report.count("Raised"), "<Our" in report) == (2, 2, False)


@pytest.mark.parametrize(
    ("sent", "pointer"),
    [
        ({"json": {"periods": []}}, "/periods"),
        ({"json": {"periods": [week() | {"refused": 3}]}}, "/periods/0/refused"),
        ({"json": {"periods": [week(), week(balance=0)]}}, "/periods/1/mean_balance"),
        ({"json": {"periods": [week() | {"start": "3/4/25"}]}}, "/periods/0/start"),
        ({"json": BODY, "params": {"policy": "decay"}}, "/query/policy"),
        ({"json": BODY, "params": {"policy": "decay=-1"}}, "/query/policy/decay"),
        ({"content": as_csv(WEEKS), "params": {"users_column": "x"}}, "/query/users_column"),
    ],
)
def test_bad_input_is_named(api, sent, pointer):
    [error] = problem_of(api.post(ROUTE, **sent), 422)["errors"]
    assert error["pointer"] == pointer


def test_json_that_was_pasted_with_its_fence_is_not_taken_for_a_table(api):
    pasted = f"```json\n{json.dumps(BODY)}\n```\n"
    assert "not valid JSON" in problem_of(api.post(ROUTE, content=pasted), 400)["detail"]


def test_input_past_the_limits_is_refused(api):
    many = [week()] * 5001
    for sent in ({"json": {"periods": many}}, {"content": as_csv(many)}):
        assert "max_steering_periods" in problem_of(api.post(ROUTE, **sent), 422)["detail"]
    assert (
        "max_body_bytes" in problem_of(api.post(ROUTE, json={"periods": many * 3}), 413)["detail"]
    )
