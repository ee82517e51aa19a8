"""Templates, as the page fills them for an error."""

import re

import pytest

from scriplab.core.notice import TEMPLATES
from service.catalogue import templates_of
from service.phrases import WORDS
from service.presentation.file_advice import file_voice
from service.presentation.game_state import game_voice
from service.presentation.network_inputs import network_voice
from service.presentation.options import UnitOptions
from service.presentation.reader import Reader
from tests.support.browser import visit
from tests.support.processes import ROOT
from tests.support.templates import API_NAME, EVERY_TEMPLATE, formats_in, sample

SOURCES = {
    "game": ["game", "game.simulation"],
    "network": ["network", "network.simulation"],
    "check": ["game.calibration", "ledger", "ledger.reading", "files"],
}
# About requests that the page never makes.
NOT_SHOWN = {
    *("money_missing", "sweep_too_much_work", "burn_in_past_the_rounds", "burn_in_past_the_periods")
}
LABELS_OF_A_FORM = """async (view) => {
    const text = JSON.stringify({ ...(await import(`/workbench/${view}/fields.js`)) });
    return [...text.matchAll(/"label":"(.*?)"/g)].map(([, label]) => label);
}"""
IN_A_VIEW = """async ([view, notices, credits, step]) => {
    const { inWords, networkWords } = await import(`/workbench/${view}/words.js`);
    const { unitsOf } = await import("/workbench/network/units.js");
    const word = inWords ?? networkWords(() => unitsOf({ credits, period: "days", step }));
    return notices.map((each) => word(each));
}"""
AS_THE_API = """async (notices) => {
    const { wording } = await import("/workbench/shared/notices.js");
    return notices.map((each) => wording(() => ({}))({ ...each, message: "unfilled" }));
}"""


@pytest.fixture(scope="module")
def page(chromium, service):
    with visit(chromium, service, "/#check") as opened:
        yield opened


def templates_for(view):
    return [t for each in SOURCES[view] for t in templates_of(f"scriplab.{each}.notices")]


def as_json(notices):
    return [each.model_dump() for each in notices]


def samples_of(templates):
    return as_json(map(sample, templates))


def test_the_page_fills_every_template_as_the_library_does(page):
    words = WORDS["any"]
    # The page writes shares as percentages, and gets no byte that it would write in hexadecimal.
    alike = [t for t in EVERY_TEMPLATE if not {"share", "02X"} & {*formats_in(t.text).values()}]
    hidden = [t for t in alike if "limit {limit}" in t.text]  # Nor does it name a setting.
    assert all("limit 7" not in each for each in page.evaluate(AS_THE_API, samples_of(hidden)))
    others = [t for t in EVERY_TEMPLATE if t not in alike]
    alike = [t for t in alike if t not in hidden]
    notices = list(map(sample, [*alike, *others]))
    filled = page.evaluate(AS_THE_API, as_json(notices))
    assert filled[: len(alike)] == [each.worded({}, words) for each in notices[: len(alike)]]
    assert all(re.search("700.0%|0x17", text) for text in filled[len(alike) :])


@pytest.mark.parametrize("view", SOURCES)
def test_no_name_of_the_api_is_left(page, view):
    errors = [t for t in templates_for(view) if t.kind == "error" and t.code not in NOT_SHOWN]
    notices = [*map(sample, errors)]
    assert sum(bool(re.search(API_NAME, each.message)) for each in notices) > 2
    worded = page.evaluate(IN_A_VIEW, [view, as_json(notices), "GB"])
    assert [text for text in worded if re.search(API_NAME, text)] == []


def test_the_users_units_fill_an_error_s_slots(page):
    error = TEMPLATES["change_after_the_end"](periods=52)
    [text] = page.evaluate(IN_A_VIEW, ["network", as_json([error]), "GB"])
    assert text == "The run ends after 52 days. Lower this, or raise “Length”."


@pytest.mark.parametrize("view", SOURCES)
def test_each_label_that_a_presentation_quotes_is_on_the_view_s_form(page, view):
    reader = Reader(UnitOptions())
    voices = {"game": game_voice(reader), "network": network_voice(reader)}
    voice = voices.get(view, file_voice(reader, ""))
    said = " ".join(voice(sample(t)) for t in templates_for(view) if t.kind != "error")
    # Two are titles of the form's parts, and two are said to be of a file or of the check.
    others = {"Levers", "How far they may move", "Keep the default ranges", "Least share served"}
    labels = set(re.findall("“(.*?)”", said)) - others
    assert len(labels) > 3
    on_the_form = page.evaluate(LABELS_OF_A_FORM, view)
    assert [each for each in labels if not any(own.startswith(each) for own in on_the_form)] == []


def test_a_code_of_a_later_release_is_shown_by_its_message(page):
    later = {"code": "not_yet_known", "values": {}, "message": "Something new."}
    assert page.evaluate(IN_A_VIEW, ["game", [later], ""]) == ["Something new."]


def test_every_word_that_a_view_has_is_a_slot_of_some_template():
    slots = set(re.findall(r"<(\w+)", " ".join(each.text for each in EVERY_TEMPLATE)))
    assert {word for words in WORDS.values() for word in words} <= slots
    for path in ROOT.glob("service/workbench/*/words.js"):
        [words] = re.findall(r"words: \{(.*?)\n +\},", path.read_text(), re.DOTALL)
        assert set(re.findall(r"^ +(\w+):", words, re.MULTILINE)) <= slots, path
