"""The paper's game. Its links are written as the first release's page wrote them."""

import json
import re
import shlex
import subprocess

import pytest
from playwright.sync_api import expect

from tests.support.browser import MARKUP, copied_command, legend, link_to, plotted, verdict, visit
from tests.support.games import EXAMPLE_GAME, PLAIN
from tests.support.processes import ROOT
from tests.support.tools import require_program


def test_results_follow_the_editor_and_the_link(chromium, service):
    with visit(chromium, service, "/#game") as page:
        decision, yours, recommended, *_ = filter(None, verdict(page).splitlines())
        assert decision == "Set the money supply to 5.81 dollars per user."
        for phrase in ("Yours: 4 dollars", "20 for cheap and 13 for costly", "82.1%", "6.699"):
            assert phrase in yours
        for phrase in ("Recommended: 5.81 dollars", "16 for cheap and 11 for costly", "91.0%"):
            assert phrase in recommended
        assert plotted(page, "money", "Yours") == ([4], [pytest.approx(0.72248, abs=1e-5)])
        assert sum(plotted(page, "wealth", "cheap")[1]) == pytest.approx(0.3)
        assert "6 · 4" in page.inner_text("#equilibria table")
        assert "99.0% looks better, but would not last" in page.inner_text("#equilibria")

        page.get_by_label("as a slider").fill("7")
        assert "This economy has crashed" in verdict(page)
        page.reload()
        assert "0.3008 below your supply" in verdict(page)

        cost = page.get_by_label("Cost of serving").last
        cost.fill("2")
        assert "Mend the marked field" in verdict(page)
        expect(cost).to_have_accessible_description(
            re.compile("Lower “Cost of serving” or raise “Value")
        )
        page.get_by_text("Remove type 2").click()
        assert "for cheap, and" in verdict(page)
        page.get_by_text("Add a type").click()
        assert "for type_1" in verdict(page)

        for preset, phrase in (
            ("hoarders", "no crash point"),
            ("alike", "15 for"),
        ):
            page.select_option(
                "#preset", page.locator("#preset option", has_text=preset).text_content()
            )
            assert phrase in verdict(page)
        assert plotted(page, "equilibria", "Equilibrium") == ([15, 14, 6], [15, 14, 6])
        assert dict(zip(*plotted(page, "equilibria", "Best reply"), strict=True))[5] == 0

        page.goto(f"{service.url}/#game=%7B%22types")
        expect(page.locator("#editor")).to_contain_text("link was cut short")


@pytest.mark.slow
def test_the_file_sharing_preset_gets_the_guides_advice(chromium, service):
    guide = (ROOT / "docs/guide.md").read_text()
    [in_guide] = re.findall(r"`recommended_m` \| ([\d.]+)", guide)
    with visit(chromium, service, "/#game") as page:
        page.select_option("#preset", "File sharing with free riders")
        assert "0 for leech" in verdict(page)
        page.reload()
        # The page rounds down, and the guide to the nearest.
        [shown] = re.findall(r"Recommended: ([\d.]+)", verdict(page))
        assert float(shown) == pytest.approx(float(in_guide), abs=0.011)
        page.get_by_text("Use ±20% instead").click()
        assert "Recommended: 7." in verdict(page)


def test_a_stale_answer_never_replaces_a_newer_one(chromium, service):
    with visit(chromium, service, "/#game") as page:
        verdict(page)
        held = []
        page.route("**/v1/money-supply/presentation", lambda route: held.append(route), times=1)
        page.get_by_label("Dollars per user (m)").fill("9")
        while not held:
            page.wait_for_timeout(20)
        page.get_by_label("Dollars per user (m)").fill("2")
        assert "27 for cheap" in verdict(page)
        held[0].continue_()
        page.wait_for_timeout(500)
        assert "27 for cheap" in verdict(page)


@pytest.mark.slow
def test_a_simulation_is_followed_across_a_reload_and_a_name_stays_text(chromium, service):
    types = [PLAIN | {"fraction": 0.5, "name": name} for name in (MARKUP, "<b>it's</b> &amp;")]
    game = EXAMPLE_GAME | {"types": types}
    with visit(chromium, service, link_to("game", game)) as page:
        panel = page.locator("#simulation")
        page.get_by_label("Length").fill("1e8")
        page.get_by_text("Start the simulation").click()
        expect(panel).to_contain_text("is running")
        page.reload()
        expect(panel.locator("progress")).not_to_have_js_property("value", 0)
        page.get_by_text("Cancel", exact=True).click()
        expect(panel).to_contain_text("is cancelled")

        page.get_by_label("Length").fill("1000")
        page.get_by_label("Gift to every user").fill("5")
        page.get_by_text("Start the simulation").click()
        expect(page.get_by_label("Gift comes after")).to_have_accessible_description(
            re.compile("needed")
        )
        page.get_by_label("Gift comes after").fill("100")
        page.get_by_label("Users adapt every").fill("100")
        page.get_by_text("Start the simulation").click()
        expect(panel).to_contain_text("100.0% of the runs ended in a crash")

        names = [kind["name"] for kind in types]
        assert legend(page, "simulation") == [
            *names,
            "Theory (d*)",
            "Requests served",
            "Money supply",
            *names,
        ]
        assert all(name in verdict(page) for name in names)
        assert legend(page, "wealth") == legend(page, "equilibria") == names
        assert MARKUP in page.inner_text("#equilibria table")
        assert page.locator("img, main b").count() == 0

        require_program("curl")
        for button in page.locator(
            ":is(#verdict, #editor, #money, #wealth, #equilibria) .curl"
        ).all():
            button.click()
            command = page.evaluate("navigator.clipboard.readText()")
            answer = json.loads(subprocess.check_output(f"{command} --noproxy '*'", shell=True))
            assert answer.get("equilibria", [answer])[0]["types"] == names


@pytest.mark.slow
def test_ranges_and_risk_can_be_set(chromium, service, api):
    with visit(chromium, service, "/#game") as page:
        verdict(page)
        page.get_by_text("Edit the ranges").click()
        assert "Recommended: 5.81" in verdict(page)
        high = page.get_by_role("group", name="costly: Cost of serving").get_by_label("To")
        high.fill("0.01")
        verdict(page)
        expect(high).to_have_accessible_description(re.compile("low end is above"))
        high.fill("0,4")
        page.get_by_label("Chance of a crash to accept").fill("10")
        page.get_by_label("Name").last.fill("slow")
        [shown] = re.findall(r"Recommended: ([\d.]+)", verdict(page))
        body = json.loads(shlex.split(copied_command(page, "money"))[-1])
        assert (body["risk"], body["uncertainty"]["types.slow.alpha"]) == (0.1, [0.12, 0.4])
        exact = api.post("/v1/money-supply", json=body).json()["recommended_m"]
        assert exact - 0.011 < float(shown) <= exact < 5.5


def test_a_long_number_fits_its_box_and_keeps_its_value(chromium, service):
    kind = PLAIN | {"alpha": 1.2345678901234e-7, "delta": 0.9999987654321}
    with visit(chromium, service, link_to("game", EXAMPLE_GAME | {"types": [kind]})) as page:
        verdict(page)
        boxes = [page.get_by_label(label) for label in ("Cost of serving", "Patience")]
        assert [box.input_value() for box in boxes] == ["1.23e-7", "0.99999877"]
        assert all(box.evaluate("box => box.scrollWidth <= box.clientWidth") for box in boxes)
        assert "1.2345678901234e-7" in copied_command(page, "editor")
