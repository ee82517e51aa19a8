"""Every message has a code, which is documented and stays."""

import ast
import json
import pickle
from pathlib import Path

import pytest
from pydantic import ValidationError

import scriplab
from scriplab.core.notice import TEMPLATES
from tests.support.games import EXAMPLE_GAME
from tests.support.networks import EXAMPLE_NETWORK
from tests.support.processes import ROOT
from tests.support.templates import EVERY_TEMPLATE, formats_in

SOURCES = [p for each in ("scriplab", "service", "workers") for p in (ROOT / each).rglob("*.py")]
NODES = [(path, node) for path in SOURCES for node in ast.walk(ast.parse(path.read_text()))]
CALLS = [(path, node) for path, node in NODES if isinstance(node, ast.Call)]
# These speak to a programmer, or to an operator at a terminal, and are no part of an answer.
WITHOUT_A_CODE = {"TypeError", "ValueError", "ImportError", "TimeoutError"}
WITHOUT_A_CODE |= {"StartupError", "click.UsageError"}


def code_of(node):
    is_one = isinstance(node, ast.Attribute) and ast.unparse(node.value) == "Say"
    return node.attr if is_one else None


def test_the_codes_and_their_values():
    """A line may be added to the file, and a value to a line. Neither may be removed."""
    lines = Path(__file__).with_name("codes.txt").read_text().splitlines()
    listed = {code: set(values) for code, *values in map(str.split, lines)}
    assert {each.code: set(formats_in(each.text)) for each in EVERY_TEMPLATE} == listed


def test_every_template_is_used_and_gets_exactly_its_values():
    assert {code_of(node) for _, node in NODES} - {None} == {t.code for t in EVERY_TEMPLATE}
    for path, call in CALLS:
        names, code = {each.arg for each in call.keywords}, code_of(call.func)
        if ast.unparse(call.func).endswith(".enforce") and (code := code_of(call.args[0])):
            names |= {"value", "limit", "most"}
        if code and None not in names:
            assert names == set(formats_in(TEMPLATES[code].text)), (path, code)


def test_no_error_is_raised_with_a_bare_sentence():
    bare = [
        (path.name, call.lineno)
        for path, call in CALLS
        if (name := ast.unparse(call.func)).endswith(("Error", "refuse", "problem_response"))
        and name not in WITHOUT_A_CODE
        and any(
            isinstance(part, ast.Constant) and " " in str(part.value)
            for each in call.args
            if not isinstance(each, ast.Call)
            for part in ast.walk(each)
        )
    ]
    assert bare == []


def test_the_manuals_example():
    network = scriplab.Network(**EXAMPLE_NETWORK | {"users": 5})
    found = scriplab.network_equilibrium(network)
    [notice] = [each for each in found.notices if each.code == "few_volunteers"]
    share = sum(f * v for f, v in zip(network.fractions, found.volunteering, strict=True))
    assert notice.values == {"volunteers": pytest.approx(5 * share)}
    shown = (ROOT / "docs/notices.md").read_text().split("```")[1].removeprefix("json")
    assert TEMPLATES[notice.code](volunteers=4.2).model_dump() == json.loads(shown)


def test_warnings_and_assumptions_are_the_messages_of_the_notices():
    small = scriplab.Network(**EXAMPLE_NETWORK | {"users": 5, "policy": {"grant": 90}})
    advice = scriplab.network_advice(scriplab.NetworkAdviceRequest(network=small))
    assert [each.message for each in advice.notices] == advice.warnings + advice.assumptions
    by_code = {each.code: each for each in advice.notices}
    contexts = [each.context for each in advice.notices if each.code == "few_volunteers"]
    assert contexts == ["at_recommended_policy"]
    assert (by_code["own_grant_crashes"].level, advice.cause) == ("danger", "limited_by_crash")
    assert by_code["highest_thresholds"].level == "note"


def test_a_users_text_is_never_taken_for_a_slot():
    name = "{message} {code} `m` <credits> \ud800"
    with pytest.raises(ValidationError) as raised:
        scriplab.Game(**EXAMPLE_GAME | {name: 1})
    [error] = scriplab.Problem.of(raised.value).errors
    assert (error.code, error.values["name"]) == ("unknown_field", name[:-1] + "\\ud800")
    assert "{message} {code} `m` <credits>" in error.detail


def test_an_error_has_its_code_and_values_and_keeps_them_in_a_pickle():
    with pytest.raises(scriplab.LimitError) as raised:
        scriplab.equilibrium(scriplab.Game(**EXAMPLE_GAME), limits=scriplab.Limits(max_types=1))
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.field) == ("too_many_types", ("game", "types"))
    assert error.values == {"value": 2, "limit": "max_types", "most": 1}
    assert str(error) == str(raised.value)


def test_a_sweep_gives_the_notice_of_an_invalid_point_if_asked():
    axes = [{"parameter": "types.0.alpha", "values": [0.05, 2]}]
    asked = scriplab.SweepRequest(game=EXAMPLE_GAME, axes=axes, columns=["welfare", "notice"])
    assert list(scriplab.sweep(asked).to_frame()["notice"])[1] == "point_cost_above_value"
    axes = [{"parameter": "policy.grant", "values": [20, -1]}]
    asked = scriplab.NetworkSweepRequest(network=EXAMPLE_NETWORK, axes=axes, columns=["notice"])
    valid, invalid = scriplab.network_sweep(asked).notice
    assert valid is None
    assert invalid.values["problem"] == {"code": "below_the_lowest_balance", "values": {"bound": 0}}


def test_what_released_programs_build_from_sentences_still_works():
    assert str(scriplab.InvalidInputError("Mend it.", ("m",))) == "Mend it."
    assert scriplab.FieldProblem.at(("m",), "Mend it.").detail == "Mend it."
    assert scriplab.Advice.hold("Enough.").notices[0].message == "Enough."
    with pytest.raises(scriplab.LimitError, match=r"^Mine is 3, past the limit max_types of 2\. X"):
        scriplab.Limits(max_types=2).require("max_types", 3, "Mine", (), "X.")
