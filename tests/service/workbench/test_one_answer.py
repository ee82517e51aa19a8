"""For each kind of answer, the page, the report and the command line say the same."""

import json
import re

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from service.cli import main
from service.presentation.file_advice import OPTION_LABELS
from tests.support.books import untidy_time_bank
from tests.support.browser import (
    check_answer,
    choose_counts,
    choose_file,
    link_to,
    saved_report,
    settled,
    verdict,
    visit,
)
from tests.support.designs import SMALL, body_of
from tests.support.games import EXAMPLE_GAME
from tests.support.processes import ROOT
from tests.support.reports import headline_of, text_of
from tests.support.steering import as_csv, dated, noisy, week, without

pytestmark = pytest.mark.slow

GRAVE = re.compile(r"^(?:Danger|Warning): .*", re.MULTILINE)
TINY_GAME = EXAMPLE_GAME | {"agents": 8}


@pytest.fixture
def command(tmp_path, monkeypatch):
    """What it prints, unwrapped and with labels for names, and the codes that `--json` has."""
    monkeypatch.setattr("service.logs.configure_logging", lambda secrets: None)

    def run(words, content, *flags):
        (path := tmp_path / "input").write_bytes(
            content if isinstance(content, bytes) else json.dumps(content).encode()
        )
        text, whole = (
            CliRunner().invoke(main, [*words, *more, str(path)], catch_exceptions=False).stdout
            for more in (flags, ["--json"])
        )
        text = re.sub(r"(?<=[”']) \([a-z_.]+\)", "", text.replace("\n  ", " "))
        for name, label in OPTION_LABELS.items():
            text = re.sub(rf"--{name.replace('_', '-')}\b", f"“{label}”", text)
        return text, set(grave_codes_in(json.loads(whole)))

    return run


def grave_codes_in(part):
    if isinstance(part, dict) and part.get("level") in ("danger", "warning"):
        yield part["code"]
    for each in part.values() if isinstance(part, dict) else part if type(part) is list else ():
        yield from grave_codes_in(each)


def on_the_page(page, panels):
    items = page.locator(f":is({panels}) .notices :is(.danger, .warning):visible").all_inner_texts()
    return sorted(each.removesuffix("Show these members").strip() for each in items)


def check(shown, decision, notices, report, printed):
    """`shown` is the page's own presentation, and `printed` what the command gave."""
    text, codes = printed
    assert headline_of(report) == decision == " ".join(text.split("\n\n")[0].split())
    assert notices == sorted(GRAVE.findall(text))
    # On paper, a sentence that only says which option to set is left out.
    for on_paper, whole in zip(sorted(GRAVE.findall(text_of(report))), notices, strict=True):
        said = [each.removesuffix(".") for each in whole.split(". ")]
        assert all("“" in each for each in said if each not in on_paper)
        assert on_paper.startswith(said[0])
    said = [n for each in shown["sections"] for n in each["notices"] if n["level"] != "note"]
    assert (len(said), {each["code"] for each in said}) == (len(notices), codes)
    assert codes


def presentations_in(page, ending):
    """A list that gets each presentation that the page is given by such a route."""
    seen = []
    page.on("response", lambda r: r.ok and re.search(ending, r.url) and seen.append(r))
    return seen


@pytest.mark.parametrize(
    "changes",
    [
        {
            "prices": [{"credits": 1, "share": 0.9}, {"credits": 40, "share": 0.1}],
            "policy": {"grant": 2, "cap": 4},
        },
        {"users": 60, "policy": {"grant": 900}},
        {"signup_cost": 0, "policy": {"grant": 3}},
    ],
    ids=["a dear price", "crashed today", "no policy"],
)
def test_a_design(chromium, service, api, command, changes):
    link = link_to("network", {"network": SMALL | changes, "credits": "GB"})
    with visit(chromium, service, link) as page:
        settled(page, "design")
        body, decision = body_of(page, "network-editor"), page.inner_text("#design .headline")
        notices = on_the_page(page, "#design, #today, #changes, #grants, #balances")
        assert sorted(GRAVE.findall(text_of(saved_report(page)))) == on_the_page(page, "main")
    asked = body | {"report": {"unit": "GB", "period": "week"}}
    shown, report = (
        api.post(f"/v1/networks/advice/{to}", json=asked) for to in ("presentation", "report")
    )
    printed = command(["network", "advice"], body, "--unit", "GB", "--period", "week")
    check(shown.json(), decision, notices, report.text, printed)


def test_a_network_s_simulation_is_in_its_design_s_report(chromium, service, api, command):
    design = {"network": SMALL, "year": {"run": {"network/users": 4, "adapt_every": 1}}}
    with visit(chromium, service, "/#check") as page:
        seen = presentations_in(page, "advice/presentation")
        page.goto(service.url + link_to("network", design))
        said, notices = (
            settled(page, "first-year").partition("\n")[0],
            on_the_page(page, "#first-year"),
        )
        report, body = saved_report(page), body_of(page, "first-year")
        job = f"/v1/simulations/{seen[-1].request.post_data_json['simulation']}"
        shown, own = (api.get(f"{job}/{to}?period=week") for to in ("presentation", "report"))
        assert headline_of(report) == page.inner_text("#design .headline")
    assert all(each in text_of(report) for each in (said, *notices))
    decision = said.rpartition(". ")[2]
    check(
        shown.json(),
        decision,
        notices,
        own.text,
        command(["network", "simulate"], body, "--period", "week"),
    )


def test_a_game_its_equilibria_and_its_simulation(chromium, service, api, command):
    with visit(chromium, service, link_to("game", TINY_GAME)) as page:
        verdict(page)
        body, report = body_of(page, "verdict"), saved_report(page)
        shown = api.post("/v1/money-supply/presentation", json=body).json()
        text, codes = command(["money-supply"], body)
        # The presentation also solves the game at its own supply.
        printed = text, codes | command(["equilibrium"], {"game": TINY_GAME})[1]
        notices = on_the_page(page, "#verdict, #money, #wealth")
        check(shown, page.inner_text("#verdict .headline"), notices, report, printed)

        body = body_of(page, "equilibria")
        shown, report = (
            api.post(f"/v1/equilibria/{to}", json=body) for to in ("presentation", "report")
        )
        decision, notices = (
            page.inner_text("#equilibria .output > p >> nth=0"),
            on_the_page(page, "#equilibria"),
        )
        check(shown.json(), decision, notices, report.text, command(["equilibria"], body))

        page.get_by_label("Users adapt every").fill("2")
        with page.expect_response("**/simulations/*/presentation") as presented:
            page.get_by_text("Start the simulation").click()
        expect(page.locator("#simulation")).to_contain_text("Starting from")
        job = presented.value.url.removesuffix("/presentation")
        decision, notices = (
            page.inner_text("#simulation .output > p >> nth=0"),
            on_the_page(page, "#simulation"),
        )
        printed = command(["simulate"], api.get(job).json()["request"])
        check(presented.value.json(), decision, notices, api.get(f"{job}/report").text, printed)


def test_a_ledger_and_balances(chromium, service, command):
    ledger = untidy_time_bank()
    few = (ROOT / "tests/scriplab/game/calibration/cases/small_glut.csv").read_bytes()
    with visit(chromium, service, "/#check") as page:
        seen = presentations_in(page, "/presentation")

        def check_the_view(words, content):
            check_answer(page)
            decision, notices = page.inner_text("#decision .headline"), on_the_page(page, "main")
            check(seen[-1].json(), decision, notices, saved_report(page), command(words, content))

        choose_file(page, ledger)
        page.get_by_label("There is no limit").check()
        page.get_by_role("button", name="Use these answers").click()
        flags = "--skip-bad-rows --merge suggested --credit-limit none --period month --issuer"
        check_the_view(["ledger", *flags.split(), "Time Bank"], ledger)

        choose_file(page, few, "few.csv")
        page.get_by_label("Price of one service").fill("3")
        page.keyboard.press("Enter")
        check_the_view(["calibrate", "--price", "3"], few)


def test_steering(chromium, service, command):
    counts = as_csv(without(dated([*noisy(9), week(unpaid=0, unserved=1)], 30), "volunteers"))
    with visit(chromium, service, "/#steer") as page:
        seen = presentations_in(page, "/presentation")
        choose_counts(page, counts)
        decision, notices = page.inner_text("#move .headline"), on_the_page(page, "main")
        check(seen[-1].json(), decision, notices, saved_report(page), command(["steer"], counts))
