"""What the page makes of numbers and units as people type them."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import link_to, settled, visit
from tests.support.designs import SMALL, body_of, unfold

pytestmark = pytest.mark.slow

READ = """async ([credits, period, name, text]) => {
    const { POLICY, WHOLE, TYPE, MORE_OF_A_TYPE, PRICE, CHANGE } =
        await import("/workbench/network/fields.js");
    const { measureIn } = await import("/workbench/network/measures.js");
    const { wordsOf } = await import("/workbench/network/units.js");
    const { read } = await import("/workbench/shared/reading.js");
    measureIn(() => wordsOf({ credits, period }));
    const specs = { ...POLICY, ...WHOLE, ...TYPE, ...MORE_OF_A_TYPE, ...PRICE, ...CHANGE };
    return read(text, { kind: specs[name].kind ?? "number", ...specs[name].reads });
}"""
TRACKER, POOL, OTHER = ("GB", "week"), ("GPU-hours", "month"), ("karma", "sprint")
UNDERSTOOD = {
    TRACKER: {
        "free_share": {
            "1/10": 0.1,
            "1 in 10": 0.1,
            "10% of requests": 0.1,
            "1/2%": 0.005,
            "none": 0,
        },
        "fraction": {"5/40": 0.125, "5 of 40 labs": 0.125, "100/8": 0.125, "12 1/2": 0.125},
        "decay": {"1/10": 0.1, "13% a month": 0.03, "100/20": 0.05, "1/10 weekly": 0.1},
        "growth": {"100% a year": 2 ** (1 / 52) - 1, "-1": -0.01, "\u22121,5 %": -0.015},
        "grant": {"10 GB": 10, "40gb": 40, "300 MB": 0.3, "1.5TB": 1500, "1 GiB": 1.07, "3k": 3000},
        "credits": {"½": 0.5, "1½ GB": 1.5, "1 1/2": 1.5, ".5": 0.5, "2,5": 2.5, "1e-3": 0.001},
        "cap": {"none": None, "no cap": None, "~30": 30, "about 40": 40, "1 500": 1500},
        "standby": {"0.5 GB/week": 0.5, "2 GB/month": 24 / 52, "100 MB a day": 0.7, "2 GB": 2},
        "stay": {"2 years": 104, "6 months": 26, "14 days": 2, "12 wks": 12, "100/8": 12.5},
        "requests": {
            "10/week": 10,
            "3 torrents every 2 weeks": 1.5,
            "1 a day": 7,
            "twice a week": 2,
        },
        "charge": {"60%": 0.6, "none": 0},
        "weight": {"8x": 8, "x8": 8, "8 times": 8},
        "users": {"40 labs": 40, "20,000": 20_000, "1.5k": 1500, "2 million users": 2e6},
        "duration": {"1 month": 4},
        "horizon": {"half a year": 26, "a year": 52, "Two and a half years": 130, "a quarter": 13},
        "share": {"a quarter": 0.25, "half": 0.5, "one in ten": 0.1, "half a percent": 0.005},
        "reward": {"double": 2},
    },
    POOL: {
        "grant": {
            "100 GPU-hours": 100,
            "1 gpu hour": 1,
            "30 min": 0.5,
            "8 h": 8,
            "half an hour": 0.5,
            "a quarter of an hour": 0.25,
            "20 GPU-minutes": 1 / 3,
        },
        "income": {"4 hours a month": 4, "-3 h/week": -13},
        "horizon": {"6 months": 6, "2 years": 24},
        "requests": {"60 jobs": 60, "10/week": 520 / 12},
        "decay": {"10% a month": 0.1, "never": 0},
    },
    OTHER: {"income": {"5 karma per sprint": 5}, "stay": {"3 sprints": 3}},
}
REFUSED = {
    TRACKER: {
        "grant": ["8 h", "10 GB/week", "300M", "10%", "1,500", "5 of 40", "1/0", "none", "0x10"],
        "requests": ["60 GB", "1/2 weeks", "2 dozen"],
        "stay": ["6m", "1 year 6 months", "10 GB"],
        "free_share": ["10% a month", "40 of 5"],
        "signup_cost": ["none"],
        "users": ["1.500"],
    },
    POOL: {
        "grant": ["2 days", "8 CPU-hours", "300 MB", "1h30", "1:30", "an hour and a half", "a few"]
    },
    OTHER: {"income": ["5 a week"], "stay": ["2 years"]},
}


@pytest.fixture(scope="module")
def read(chromium, service):
    with visit(chromium, service, "/#check") as page:
        yield lambda units, name, text: page.evaluate(READ, [*units, name, text])


@pytest.mark.parametrize("units", UNDERSTOOD, ids=" ".join)
def test_what_is_certain_is_read_and_the_rest_is_refused(read, units):
    right = {(n, text): v for n, texts in UNDERSTOOD[units].items() for text, v in texts.items()}
    assert {each: read(units, *each)["value"] for each in right} == pytest.approx(right)
    wrong = [(name, text) for name, texts in REFUSED[units].items() for text in texts]
    assert [(name, read(units, name, text)["value"]) for name, text in wrong] == wrong


def test_a_field_says_what_it_understood_or_what_to_write(read):
    assert read(TRACKER, "free_share", "1/10")["understood"] == "Read as 10%."
    assert read(TRACKER, "free_share", "0.1")["understood"] == "Read as 0.1%, which is 1 in 1,000."
    assert read(TRACKER, "standby", "2 GB/month")["understood"] == "Read as 0.4615 GB per week."
    assert "understood" not in read(TRACKER, "grant", "10 GB")
    assert read(POOL, "grant", "2 days")["mend"].startswith("Convert this to GPU-hours")
    assert "tick “Nobody leaves”" in read(POOL, "stay", "forever")["mend"]
    for text in ("2-3", "2 to 3 jobs", "2 – 3"):
        assert "under “How sure are you?”" in read(POOL, "requests", text)["mend"]


def test_the_form_sends_what_it_shows_and_follows_the_unit(chromium, service):
    design = {"network": SMALL, "credits": "GB", "uncertainty": {}}
    with visit(chromium, service, link_to("network", design)) as page:
        grant = page.get_by_label("Your own grant")
        grant.fill("2500 MB")
        expect(grant).to_have_accessible_description(re.compile("Read as 2.5 GB"))
        assert "Grant each newcomer\t2.5 GB" in settled(page, "design")
        page.get_by_label("Credits are called").fill("hours")
        assert "Your own grant (hours): Convert this to hours" in settled(page, "design")
        assert "Read as" not in page.inner_text("#network-editor")

        grant.fill("")
        unfold(page, "Try a change")
        page.get_by_label("New cap").fill("none")
        page.reload()
        settled(page, "first-year")
        assert body_of(page, "first-year")["changes"][0]["policy"] == {"cap": None}
