"""What the design view says of crashes, and how it looks on a phone."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import link_to, plotted, saved_report, settled, visit
from tests.support.designs import SMALL, advice_for, unfold
from tests.support.reports import headline_of, text_of

pytestmark = pytest.mark.slow

USUAL_RUN = """async (given) => (await import("/workbench/network/run.js")).usualRun(...given)"""
LABS = {"cost": 0.15, "stay": None, "horizon": 6}
FLOODED_POOL = {
    "users": 400,
    "prices": [{"credits": 1, "share": 0.9}, {"credits": 24, "share": 0.1}],
    "types": [
        LABS | {"name": "big labs", "fraction": 0.02, "requests": 9, "weight": 3},
        LABS | {"name": "small labs", "fraction": 0.98, "requests": 6},
    ],
    "policy": {"grant": 8, "income": 30, "decay": 0.1},
}


def test_a_simulation_lasts_until_rest_and_users_adapt_monthly_however_long(chromium, service):
    def network(stay, requests=2, **policy):
        return {"users": 9000, "types": [{"requests": requests, "stay": stay}], "policy": policy}

    with visit(chromium, service, "/#check") as page:
        for given, usual in [
            ([network(12), 52], [52, 2000, 4]),
            ([network(12), 52, 260], [52, 2000, 4]),
            ([network(12), 52, 12], [52, 2000, 1]),
            ([network(104), 52], [260, 2000, 4]),
            ([network(None, decay=0.2), 12], [24, 2000, 1]),
            ([network(None), 12], [60, 2000, 1]),
            ([network(104, standby=80), 52], [260, 700, 4]),
            ([network(104, requests=1000), 52], [52, 500, 4]),
        ]:
            assert [*page.evaluate(USUAL_RUN, given).values()] == usual, given


def test_a_crash_in_the_simulation_stops_the_headline_and_the_report(chromium, service):
    """Three users who adapt each week are tipped over by chance."""
    with visit(chromium, service, link_to("network", {"network": SMALL})) as page:
        settled(page, "first-year")
        assert headline_of(saved_report(page)).startswith("Ship this")
        unfold(page, "How it is simulated")
        users, length = (page.get_by_role("textbox", name=n) for n in ("Users to sim", "Length"))
        users.fill("3"), page.locator("#first-year").get_by_label("Users adapt").fill("1")
        length.fill("2 years")
        [said] = re.findall(r"From a launch, \d of 5 runs crashed.*?\.", settled(page, "design"))
        users.fill("500"), length.fill("60")  # The shorter run does not refute the crash.
        assert said in settled(page, "design")
        assert "None of 5 runs crashed" in settled(page, "first-year")
        expect(page.locator("#status")).to_contain_text("Do not ship this yet")
        report = saved_report(page)
        assert headline_of(report).startswith("Do not ship this yet")
        assert said in text_of(report)
        length.fill("110")
        assert "Do not ship" not in settled(page, "design")
        assert "The first 110 weeks, simulated" in text_of(saved_report(page))


def test_a_crashed_today_has_no_figures_and_all_fits_a_phone(chromium, service):
    design = {"network": FLOODED_POOL, "credits": "GPU-hours", "period": "month"}
    link = link_to("network", design | {"levers": ["income", "decay"], "uncertainty": {}})
    with visit(chromium, service, link, viewport={"width": 360, "height": 700}) as page:
        shown = settled(page, "design")
        state, report = advice_for(page).at_recommended_policy, text_of(saved_report(page))
        mean = 0.02 * state.mean_balance[0] + 0.98 * state.mean_balance[1]
        for text in (shown, report):
            assert f"Requests served\tcrashes in the model\t{state.service_rate:.1%}" in text
            assert f"Served, weighed by price\t\t{state.volume_rate:.1%}" in text
            assert f"Mean balance at rest\t\t{mean:.3g} GPU-hours" in text
            assert (text.count("matters only at the start"), text.count("everyone holds")) == (1, 0)
            assert text.count(f"It is for a mean balance of {mean:.3g} GPU-hours") == 1
        assert "If your network still runs" in settled(page, "today")
        assert "If your network still runs" not in shown
        assert report.count("If your network still runs") == 1
        assert "Today: crashes in the model" in settled(page, "changes")
        assert not re.search("100.0%\t0.0%", report)
        decision, _, rest = report.partition("The figures behind it")
        assert "ship all of it" not in decision  # It is one change.
        assert "A fresh account" not in decision
        assert "A fresh account" in rest
        assert "Expiry: The part of every balance above 0 that is lost." in rest

        balances, shares = plotted(page, "balances", "big labs")
        assert shares == pytest.approx([sum(state.distribution[0][x:]) for x in balances], abs=1e-6)
        clipped = "all => all.filter((each) => each.scrollWidth > each.clientWidth).length"
        assert page.locator("#network-view .scroll").evaluate_all(clipped) == 0


def test_a_bound_is_typed_in_the_users_unit_and_lasts_over_a_reload(chromium, service):
    design = {"network": SMALL, "levers": ["grant"], "credits": "GB", "step": 0.5}
    with visit(chromium, service, link_to("network", design)) as page:
        settled(page, "design")
        unfold(page, "How far they may move")
        expect(page.locator("[name='/bounds/cap/1']")).to_be_hidden()
        page.locator("[name='/bounds/grant/1']").fill("2")
        expect(page.locator("#design")).to_contain_text("is at its bound")
        assert advice_for(page).bounds["grant"] == [1, 4]
        page.reload()
        assert "grant 2 GB" in settled(page, "design")
        page.locator("[name='/bounds/grant/0']").fill("3")
        expect(page.locator("[name='/bounds/grant/1']")).to_have_attribute("aria-invalid", "true")


def test_where_one_change_alone_is_safe_it_does_not_say_that_all_are_needed(chromium, service):
    design = {"network": FLOODED_POOL, "levers": ["grant", "income", "decay"], "uncertainty": {}}
    with visit(chromium, service, link_to("network", design)) as page:
        assert "Top-up" in settled(page, "changes")
        assert "ship all of it" not in page.inner_text("main")
