"""In each view a result stands with its inputs, and a reload or a second tab loses nothing."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import link_to, saved_report, settled, verdict, visit
from tests.support.designs import SMALL
from tests.support.games import EXAMPLE_GAME
from tests.support.reports import text_of

pytestmark = pytest.mark.slow

DESIGN = link_to("network", {"network": SMALL | {"policy": {"grant": 2}}})
STALE = re.compile("stale")


def test_a_design_outlives_a_quick_reload_a_stop_another_view_and_its_tab(chromium, service):
    with visit(chromium, service, DESIGN) as page:
        grant = page.get_by_label("Your own grant")
        settled(page, "design")
        grant.fill("3")
        page.reload()
        expect(grant).to_have_value("3")

        page.route("**/networks/advice/presentation", lambda route: None)
        grant.fill("4")
        page.locator("#status").get_by_role("button", name="Stop").click()
        expect(page.locator("#design")).to_have_class(STALE)
        page.unroute("**/networks/advice/presentation")
        page.get_by_role("link", name="Steer").click()
        page.reload()
        page.get_by_role("link", name="Design a network").click()
        expect(grant).to_have_value("4")

        other = page.context.new_page()
        other.goto(service.url)
        other.get_by_label("Your own grant").fill("5")
        page.goto(service.url + "/#steer")
        page.reload()
        page.get_by_role("link", name="Design a network").click()
        expect(grant).to_have_value("4")
        page.close()
        other.reload()
        expect(other.get_by_label("Your own grant")).to_have_value("5")


def test_a_report_says_that_the_simulation_is_not_done_and_its_title_stays_behind(
    chromium, service
):
    with visit(chromium, service, "/#steer") as page:
        endless = {"status": "running", "progress": 0.5}
        page.route("**/simulations/*?wait=1", lambda route: route.fulfill(json=endless))
        page.goto(service.url + DESIGN)
        expect(page.locator("#first-year")).to_contain_text("% simulated")
        report = text_of(saved_report(page, "Pool of the north"))
        assert "No simulation of this policy is done yet" in report
        page.unroute("**/simulations/*?wait=1")

        page.goto(service.url + link_to("network", {"network": SMALL | {"users": 77}}))
        expect(page.get_by_label("Number of users").first).to_have_value("77")
        settled(page, "first-year")
        report = saved_report(page)
        assert "Pool of the north" not in report
        assert "No simulation" not in report


def test_an_absent_service_can_be_tried_again_and_hints_fit_what_was_typed(chromium, service):
    with visit(chromium, service, DESIGN, refusals=[503]) as page:
        settled(page, "first-year")
        page.route("**/v1/**", lambda route: route.fulfill(status=503, body=""))
        page.get_by_label("Your own grant").fill("3")
        assert "does not answer" in settled(page, "design")
        page.unroute("**/v1/**")
        page.get_by_role("button", name="Try again").click()
        assert "To ship" in settled(page, "design")

        page.get_by_label("Your own grant").fill("abc")
        said = settled(page, "design")
        assert "number" in said
        assert "onvert" not in said

        staying = SMALL | {"types": [{"requests": 1, "cost": 0.1, "stay": None}]}
        page.goto(service.url + link_to("network", {"network": staying, "period": "day"}))
        expect(page.locator("#design")).to_contain_text("Half a year")
        assert "26" not in settled(page, "design")


def test_a_threshold_that_some_users_are_already_under_is_not_said_to_break_it(chromium, service):
    [usual] = SMALL["types"]
    early = {"name": "early", "fraction": 0.1, "requests": 1, "stay": 20, "fixed_threshold": 2}
    network = SMALL | {"types": [usual | {"name": "usual", "fraction": 0.9}, early]}
    with visit(chromium, service, link_to("network", {"network": network})) as page:
        said = settled(page, "design")
        assert "Some users stop serving early, and others make up for it" in said
        assert "It can break if users stop serving" not in said


def test_a_games_simulation_keeps_its_settings_its_game_its_tab_and_the_focus(chromium, service):
    with visit(chromium, service, link_to("game", EXAMPLE_GAME)) as page:
        panel, length = page.locator("#simulation"), page.get_by_label("Length").last
        start = page.get_by_role("button", name="Start the simulation")
        length.fill("1e8")
        start.click()
        expect(panel).to_contain_text("is running")
        expect(start).to_be_focused()
        page.reload()
        expect(length).to_have_value("1e8")
        expect(panel).not_to_have_class(STALE)

        other = page.context.new_page()
        other.goto(service.url + link_to("game", EXAMPLE_GAME))
        other.get_by_role("button", name="Cancel").wait_for()
        page.get_by_role("button", name="Cancel").click()
        expect(start).to_be_focused()
        expect(other.locator("#simulation")).to_contain_text("is cancelled")
        for tab in (page, other):  # The same request makes a job for each.
            tab.get_by_role("button", name="Start the simulation").click()
            expect(tab.locator("#simulation")).to_contain_text("is running")
        page.reload()
        page.get_by_role("button", name="Cancel").click()
        expect(panel).to_contain_text("is cancelled")
        other.reload()
        expect(other.locator("#simulation")).to_contain_text("is running")
        other.get_by_role("button", name="Cancel").click()

        length.fill("20")
        start.click()
        expect(panel.locator(".chart").first).to_be_visible()
        page.get_by_label("Dollars per user (m)").fill("3")
        expect(panel).to_have_class(STALE)
        page.reload()
        verdict(page)
        expect(panel.get_by_text("This is for another game")).to_be_visible()
        saved_report(page)
        expect(page.get_by_role("button", name="Make a report")).to_be_focused()
