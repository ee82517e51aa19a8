import pytest

from tests.support.jobs import problem_of
from tests.support.processes import ROOT

FILE = (ROOT / "examples/balances.csv").read_bytes()
ROUTE = "/v1/calibration?price=10"


def test_raw_chunked_and_multipart_agree(api):
    answer = api.post(ROUTE, content=FILE).json()
    assert answer["thresholds"] == [20, 13]
    chunks = (FILE[start : start + 999] for start in range(0, len(FILE), 999))
    assert api.post(ROUTE, content=chunks).json() == answer
    assert (
        api.post(ROUTE, files={"file": ("é.csv", FILE.decode().encode("utf-16"))}).json() == answer
    )
    question = {name: answer[name] for name in ("game", "thresholds")}
    assert api.post("/v1/best-reply", json=question).json()["is_equilibrium"]


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"files": {"file": FILE}, "data": {"price": "10"}}, "Put options in the URL"),
        ({"files": {"one": FILE, "two": FILE}}, "the file alone"),
        ({"content": FILE, "headers": {"content-type": "multipart/form-data"}}, "malformed"),
        ({"content": b"id,balance\n1,5\n2,none\n3,4"}, "Row 3"),
        ({"content": b"PK\x03\x04" + FILE}, "save it as CSV"),
    ],
)
def test_an_unreadable_upload(api, options, phrase):
    assert phrase in problem_of(api.post(ROUTE, **options), 400)["detail"]


@pytest.mark.parametrize(
    ("query", "name"),
    [("price=0", "price"), ("price=1,5", "price"), ("column=x", "column"), ("prize=1", "prize")],
)
def test_a_wrong_option(api, query, name):
    [error] = problem_of(api.post(f"/v1/calibration?{query}", content=FILE), 422)["errors"]
    assert error["pointer"] == f"/query/{name}"
