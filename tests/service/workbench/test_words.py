"""Every template, as the page fills it."""

import re

import pytest

from scriplab.core.notice import TEMPLATES
from service.catalogue import templates_of
from service.phrases import WORDS
from service.report.network import network_voice
from service.report.options import NetworkReportOptions
from service.report.units import Units
from tests.support.browser import MARKUP, visit
from tests.support.processes import ROOT
from tests.support.templates import API_NAME, EVERY_TEMPLATE, formats_in, sample

SOURCES = {
    "game": ["game", "game.simulation"],
    "network": ["network", "network.simulation"],
    "check": ["game.calibration", "ledger", "ledger.reading", "files"],
}
# About requests that the page never makes, or parts of an answer that it never shows.
NOT_SHOWN = {
    *("money_missing", "sweep_too_much_work", "use_fewer_points", "no_deviation"),
    *("burn_in_past_the_rounds", "burn_in_past_the_periods", "estimates_before_rest"),
}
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


def as_json(notices):
    return [each.model_dump() for each in notices]


def test_the_page_fills_every_template_as_the_library_does(page):
    words = WORDS["any"]
    # The page writes shares as percentages, and gets no byte that it would write in hexadecimal.
    alike = [t for t in EVERY_TEMPLATE if not {"share", "02X"} & {*formats_in(t.text).values()}]
    notices = list(map(sample, [*alike, *(t for t in EVERY_TEMPLATE if t not in alike)]))
    filled = page.evaluate(AS_THE_API, as_json(notices))
    assert filled[: len(alike)] == [each.worded({}, words) for each in notices[: len(alike)]]
    assert all(re.search("700.0%|0x17", text) for text in filled[len(alike) :])


@pytest.mark.parametrize("view", SOURCES)
def test_no_name_of_the_api_is_left(page, view):
    templates = [t for each in SOURCES[view] for t in templates_of(f"scriplab.{each}.notices")]
    notices = [sample(each) for each in templates if each.code not in NOT_SHOWN]
    assert sum(bool(re.search(API_NAME, each.message)) for each in notices) > 10
    worded = page.evaluate(IN_A_VIEW, [view, as_json(notices), "GB"])
    assert [text for text in worded if re.search(API_NAME, text)] == []


def test_the_users_units_fill_the_slots_and_stay_text(page):
    unit, name = f"{MARKUP} {{grant}} `users` $&", "`stay` <credits>"
    notices = [
        TEMPLATES["own_grant_crashes"](grant=1200),
        TEMPLATES["savers_hold_most"](types=[name], share=0.6),
        TEMPLATES["change_after_the_end"](periods=52),
    ]
    grant, savers, change = page.evaluate(IN_A_VIEW, ["network", as_json(notices), unit])
    assert grant == f"With your own grant of 1,200 {unit}, nobody in this network trades."
    assert savers.startswith(f"The few users of type '{name}' hold 60% of the {unit} because")
    assert change == "The run ends after 52 days. Lower this, or raise “Length”."


def test_every_amount_in_a_notice_is_in_the_user_s_unit(page):
    notices = [
        TEMPLATES["own_grant_crashes"](grant=125),
        TEMPLATES["breaks_below_a_threshold"](threshold=3),
    ]
    grant, threshold = page.evaluate(IN_A_VIEW, ["network", as_json(notices), "GB", 0.1])
    assert "grant of 12.5 GB" in grant
    assert "hold 0.3 GB" in threshold


def test_a_third_is_rounded_and_a_bare_grant_gets_its_unit(page):
    notices = [
        TEMPLATES["own_grant_crashes"](grant=23),
        TEMPLATES["other_lever_would_do"](lever="income", value=2, grant=6, served=0.9),
    ]
    grant, lever = page.evaluate(IN_A_VIEW, ["network", as_json(notices), "hours", 1 / 3])
    assert "grant of 7.67 hours" in grant
    assert "at 0.667 hours per day and a grant of 2 hours" in lever


@pytest.mark.slow
def test_the_report_rounds_each_number_of_a_notice_as_the_page_does(page):
    def with_decimals(notice):
        values = {n: 361.46789 if type(v) in (int, float) else v for n, v in notice.values.items()}
        return notice.model_copy(update={"values": values})

    templates = [t for t in templates_of("scriplab.network.notices") if "} <credits>" in t.text]
    notices = [with_decimals(sample(each)) for each in templates if each.kind != "error"]
    voice = network_voice(Units(NetworkReportOptions(unit="GB", credit_size=0.1)), {})
    worded = page.evaluate(IN_A_VIEW, ["network", as_json(notices), "GB", 0.1])
    amounts = re.compile(r"[\d.,]+ GB").findall
    assert "36.1 GB" in amounts(" ".join(worded))
    assert [*map(amounts, map(voice, notices))] == [*map(amounts, worded)]


@pytest.mark.slow
def test_an_article_suits_the_label_after_it(page):
    notices = [TEMPLATES["money_drains"](), TEMPLATES["no_safe_grant"]()]
    voice = network_voice(Units(NetworkReportOptions()), {})
    worded = page.evaluate(IN_A_VIEW, ["network", as_json(notices), "GB"])
    for texts in (worded, map(voice, notices)):
        assert re.findall(r"an? “.*?”", " ".join(texts)) == ["a “Top-up”", "an “Expiry”"]


def test_a_code_of_a_later_release_is_shown_by_its_message(page):
    later = {"code": "not_yet_known", "values": {}, "message": "Something new."}
    assert page.evaluate(IN_A_VIEW, ["game", [later], ""]) == ["Something new."]


def test_every_word_that_a_view_has_is_a_slot_of_some_template():
    slots = set(re.findall(r"<(\w+)", " ".join(each.text for each in EVERY_TEMPLATE)))
    assert {word for words in WORDS.values() for word in words} <= slots
    for path in ROOT.glob("service/workbench/*/words.js"):
        [words] = re.findall(r"words: \{(.*?)\n +\},", path.read_text(), re.DOTALL)
        assert set(re.findall(r"^ +(\w+):", words, re.MULTILINE)) <= slots, path
