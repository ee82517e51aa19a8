"""Designing a network, against the library's own answers."""

import re

import pytest
from playwright.sync_api import expect

import scriplab
from tests.support.browser import MARKUP, legend, link_to, plotted, settled, visit
from tests.support.designs import SMALL, advice_for, body_of, tick, unfold
from tests.support.processes import ROOT, Service


@pytest.mark.parametrize(
    "preset",
    [
        "Storage network",
        *(
            pytest.param(each, marks=pytest.mark.slow)
            for each in ("Private tracker", "GPU pool that nobody", "Compute pool", "Time bank")
        ),
    ],
)
def test_a_preset_ships_and_simulates_the_recommended_policy(chromium, tmp_path, preset):
    """With no deadline to speak of, so that a slow machine gets the same answer."""
    patient = Service(tmp_path, "--workers", "1", max_advice_seconds=1000)
    with patient, visit(chromium, patient.ready()) as page:
        page.set_default_timeout(600_000)
        [label] = page.locator("#network-editor option", has_text=preset).all_inner_texts()
        page.select_option("#network-editor select", label)
        lead, advice = settled(page, "design"), advice_for(page)
        unit = page.get_by_label("Credits are called").input_value()
        policy, state = advice.recommended_policy, advice.at_recommended_policy
        assert re.search(f"Grant each newcomer\\s(.*\t)?{policy.grant} {unit}", lead)
        assert f"Requests served\n{state.service_rate:.1%}" in lead
        assert page.locator("#design .notices .danger").all_text_contents() == []
        assert page.is_visible("#today") == page.is_visible("#changes") == bool(advice.today)
        assert page.is_visible("#grants") == bool(advice.crash_grant or advice.crash_limit)
        if advice.crash_grant:
            assert plotted(page, "grants", "Welfare")[0] == advice.curve.grant
            assert plotted(page, "grants", "Welfare")[1] == pytest.approx(advice.curve.welfare)
            assert plotted(page, "grants", "Safe range")[0][1] == advice.safe_grant
            assert plotted(page, "grants", "Crash")[0][0] == advice.crash_grant

        assert "None of 5 runs crashed" in settled(page, "first-year")
        year = scriplab.NetworkSimulationRequest(**body_of(page, "first-year"))
        assert year.network.policy == policy
        served = scriplab.simulate_network(year).trajectory.service_rate
        assert plotted(page, "first-year", "Served")[1] == served


@pytest.mark.slow
def test_the_readme_says_what_the_page_opens_with(chromium, service):
    with visit(chromium, service) as page:
        grant, cap = re.findall(r"\n(\d+) GB\n", settled(page, "design"))
    readme = " ".join((ROOT / "README.md").read_text().split())
    assert f"{grant} GB and cap balances at {cap}." in readme


def test_today_then_the_changes_ranked_then_the_whole_policy(chromium, service):
    network = SMALL | {"policy": {"grant": 1, "reward": 0.95}}
    design = {"network": network, "uncertainty": {}, "credits": "GB"}
    with visit(chromium, service, link_to("network", design)) as page:
        tick(page, "Cap", False), tick(page, "Seeding bonus")
        today, changes, whole = (settled(page, each) for each in ("today", "changes", "design"))
        assert body_of(page, "network-editor")["levers"] == ["grant", "standby"]
        advice = advice_for(page)
        now, policy = advice.today, advice.recommended_policy
        assert f"Could not pay\n{now.failed_for_money:.1%}" in today
        assert f"all\t{now.service_rate:.1%}\t{now.earnings[0]:.3g}\t" in today
        names = {"grant": "Grant", "standby": "Seeding bonus"}
        assert re.findall(r"\d\. (.*): .*?\t(.*?)\t", changes) == [
            (names[each.lever], f"{each.service_rate:.1%}") for each in advice.changes
        ]
        assert f"Grant each newcomer\t1 GB\t{policy.grant} GB" in whole
        assert "Pay for serving\t0.95 \u00d7 the price\t0.95 \u00d7 the price" in whole

        tick(page, "Grant", False), tick(page, "Seeding bonus", False)
        assert "Tick at least one" in settled(page, "design")
        assert settled(page, "today") == today


@pytest.mark.slow
def test_every_field_reaches_the_service_and_survives_a_reload(chromium, service):
    typed = {
        "Your own grant": "2",
        "Least ratio": "0.9",
        "Freeleech (% of requests)": "1",
        "Seeding bonus (credits per week)": "0.02",
        "Pay for serving (": "0.8",
        "How much they differ": "1.2",
        "Requests at once": "1.5",
        "Users who could serve a request": "40",
        "Users who could serve price 2": "20",
        "Growth": "-1",
    }
    with visit(chromium, service, link_to("network", {"network": SMALL})) as page:
        unfold(page, "More rules", "stay 12", "More about this type", "The whole network")
        for label, text in typed.items():
            page.locator("#network-editor").get_by_role("textbox", name=label).fill(text)
        settled(page, "design")
        unfold(page, "Try a change")
        page.get_by_label("Rush of requests").fill("3")
        page.get_by_label("Change lasts").fill("2")
        page.get_by_label("New freeleech").fill("100")
        page.reload()
        assert "With it: " in settled(page, "first-year")
        assert body_of(page, "first-year")["changes"] == [
            {"period": 26, "duration": 2, "demand": 3, "policy": {"free_share": 1}}
        ]
        assert body_of(page, "network-editor")["network"] == SMALL | {
            "providers": 40,
            "growth": -0.01,
            "types": [SMALL["types"][0] | {"spread": 1.2, "burst": 1.5}],
            "prices": [SMALL["prices"][0], SMALL["prices"][1] | {"providers": 20}],
            "policy": {
                "grant": 2,
                "charge": 0.9,
                "free_share": 0.01,
                "standby": 0.02,
                "reward": 0.8,
            },
        }

        unfold(page, "stay 12", "The whole network")
        page.get_by_label("Growth").fill("")
        page.get_by_role("checkbox", name="Nobody leaves").check()
        assert "Add a “Planning horizon”" in settled(page, "design")
        page.get_by_label("Planning horizon").fill("26")
        settled(page, "design")
        page.reload()
        assert body_of(page, "network-editor")["network"]["types"][0]["stay"] is None


@pytest.mark.slow
def test_fractions_become_whole_credits_and_come_back_in_one_unit(chromium, service):
    design = {"network": SMALL, "credits": "hours", "uncertainty": {}}
    with visit(chromium, service, link_to("network", design)) as page:
        page.get_by_role("group", name="Price 1").get_by_label("Price").fill("1/2")
        page.get_by_label("Your own grant").fill("1.5")
        lead, advice = settled(page, "design"), advice_for(page)
        network = body_of(page, "network-editor")["network"]
        assert ([each["credits"] for each in network["prices"]], network["policy"]) == (
            [1, 6],
            {"grant": 3},
        )
        grant = advice.recommended_policy.grant / 2
        assert f"Grant each newcomer\t1.5 hours\t{grant:g} hours" in lead
        assert f"hold {advice.least_threshold / 2:g} hours" in lead
        assert plotted(page, "grants", "Crash")[0][0] == advice.crash_grant / 2
        assert plotted(page, "balances", "Grant")[0][0] == grant

        unfold(page, "Try a change")
        page.get_by_label("Gift to every user").fill("0.1")
        settled(page, "first-year")
        assert body_of(page, "first-year")["changes"][0]["gift"] == 1
        assert plotted(page, "first-year", "Mean balance")[1][0] == grant

        page.get_by_label("Your own grant").fill("0")
        assert "Grant each newcomer\t0 hours" in settled(page, "design")

        page.get_by_role("group", name="Price 1").get_by_label("Price").fill("1/3")
        page.get_by_label("Your own grant").fill("1.67")  # as the page writes five thirds
        assert "Grant each newcomer\t1.67 hours" in settled(page, "design")
        assert body_of(page, "network-editor")["network"]["policy"] == {"grant": 5}
        long_decimals = re.findall(r".*\.\d{4}.*", page.inner_text("#network-view"))
        assert long_decimals == ["Read as 0.3333 hours."]


@pytest.mark.slow
def test_a_link_of_the_last_release_asks_the_same_of_the_service(chromium, service):
    network = SMALL | {"policy": {"grant": 3, "income": 0.1, "decay": 0.02}, "signup_cost": 9}
    design = {
        "credits": "\u00d7 2 hours",
        "period": "month",
        "network": network,
        "uncertainty": {"types.all.stay": [9, 15]},
        "year": {"change": {"policy/cap": 7}, "run": {"periods": 12}},
        "measured": {"decision": "Hold.", "isSure": True, "doubts": ["A doubt."], "assumed": []},
    }
    with visit(chromium, service, link_to("network", design)) as page:
        assert "Warning: A doubt." in settled(page, "design")
        assert page.get_by_label("Your own grant (hours)").input_value() == "6"
        assert page.get_by_label("New cap (hours)").input_value() == "14"
        asked = {"network": network, "uncertainty": design["uncertainty"]}
        assert body_of(page, "network-editor") == asked | {"levers": ["grant", "cap"]}


@pytest.mark.slow
def test_today_is_shown_during_a_search_and_long_work_can_be_stopped(chromium, service):
    design = {"network": SMALL | {"policy": {"grant": 2}}, "uncertainty": {}}
    with visit(chromium, service, "/#check") as page:
        held = []
        page.route("**/networks/advice/presentation", lambda route: held.append(route))
        with page.expect_request("**/networks/advice/presentation"):
            page.goto(service.url + link_to("network", design))
        expect(page.locator("#today")).to_contain_text("Could not pay")
        expect(page.locator("#status")).to_contain_text("Step 2 of 2: searching 2 levers")
        expect(page.get_by_label("Progress of the search")).to_be_visible()
        with page.expect_event("requestfailed"):
            page.get_by_role("button", name="Stop").click()
        expect(page.locator("#status")).to_contain_text("Stopped")
        page.unroute("**/networks/advice/presentation")
        page.get_by_role("button", name="Start again").click()
        assert "To ship" in settled(page, "design")

        endless = {"status": "running", "progress": 0.5}
        page.route("**/simulations/*?wait=1", lambda route: route.fulfill(json=endless))
        unfold(page, "Try a change")
        page.get_by_label("Gift to every user").fill("1")
        expect(page.locator("#first-year")).to_contain_text("% simulated")
        with page.expect_request(lambda request: request.method == "DELETE"):
            page.locator("#first-year").get_by_role("button", name="Stop").click()
        assert "was stopped" in settled(page, "first-year")
        page.unroute("**/simulations/*?wait=1")
        page.get_by_role("button", name="Run it again").click()
        assert "With it: " in settled(page, "first-year")


@pytest.mark.slow
def test_a_flood_ranges_and_a_pinned_design(chromium, service, api):
    with visit(chromium, service, link_to("network", {"network": SMALL})) as page:
        settled(page, "design")
        first = advice_for(page)
        unfold(page, "Try a change")
        page.get_by_label("New grant").fill(str(3 * first.crash_grant))
        page.get_by_label("Change comes after").fill("10")
        assert "5 of 5 runs crashed" in settled(page, "first-year")
        assert "Without the change" in legend(page, "first-year")
        page.reload()
        assert "5 of 5 runs crashed" in settled(page, "first-year")
        page.get_by_label("New grant").fill("")

        page.get_by_text("Pin this design").click()
        unfold(page, "How sure are you", "More rules")
        page.get_by_text("Edit the ranges").click()
        page.get_by_role("group", name="all: Cost of serving").get_by_label("To").fill("50%")
        page.get_by_label("Add a range").select_option(label="Growth (% per week)")
        growth = page.get_by_role("group", name="Growth")
        growth.get_by_label("From").fill("0"), growth.get_by_label("To").fill("2")
        page.get_by_label("Expiry (% per week)", exact=True).fill("1")
        settled(page, "design")
        page.reload()
        compared, second = settled(page, "pinned"), advice_for(page)
        assert second.uncertainty["types.all.cost"] == [0.24, 0.5]
        assert second.uncertainty["growth"] == [0, 0.02]
        assert f"Safe up to\t{first.safe_grant} credits\t{second.safe_grant} credits" in compared
        assert "Expiry (% per week)\t–\t1" in compared
        assert plotted(page, "grants", "Pinned")[1] == pytest.approx(first.curve.welfare)
        page.get_by_text("Go back to the pinned").click()
        assert "Now change something" in settled(page, "pinned")
        page.wait_for_timeout(200)
    jobs = api.get("/v1/simulations?limit=1000").json()["jobs"]
    requests = [api.get(f"/v1/simulations/{job['id']}").json()["request"] for job in jobs]
    assert not any(each.get("network", {}).get("users") == SMALL["users"] for each in requests)


def test_mistakes_are_told_in_the_page_s_words_and_names_stay_text(chromium, service):
    kind = SMALL["types"][0] | {"name": f"{MARKUP} signup_cost"}
    design = {"credits": "<b>$&</b>", "period": "<i>day</i>", "network": SMALL | {"types": [kind]}}
    with visit(chromium, service, link_to("network", design)) as page:
        assert f"” for '{kind['name']}'" in settled(page, "design")
        assert legend(page, "balances")[0] == kind["name"]
        assert page.text_content("#grants .ytitle") == "Welfare (<b>$&</b> per user and <i>day</i>)"
        assert page.locator("img, main :is(b, i)").count() == 0

        page.get_by_label("Of requests (%)").first.fill("60")
        assert "sum to 90%" in settled(page, "design")
        page.get_by_label("Of requests (%)").first.fill("70")
        page.locator(".box > summary").click()
        page.get_by_label("Cost of serving").fill("150")
        assert "Lower it to at most 99.9%" in settled(page, "design")
        page.get_by_label("Cost of serving").fill("30")
        unfold(page, "The whole network")
        page.get_by_label("Number of users").fill("20,000")
        page.get_by_label("Trouble of signing up").fill("0")
        lead = settled(page, "design")
        assert "No policy is safe" in lead
        assert "worth more than “Trouble of signing up again”" in lead
        assert body_of(page, "network-editor")["network"]["users"] == 20000
        expect(page.locator("#first-year")).to_be_hidden()

        page.goto(f"{service.url}/#network=%7B%22netw")
        expect(page.locator("#network-editor")).to_contain_text(re.compile("link was cut short"))


@pytest.mark.slow
def test_ranges_never_lose_their_margin_and_back_undoes_a_preset(chromium, service):
    with visit(chromium, service, link_to("network", {"network": SMALL})) as page:
        unfold(page, "How sure are you")
        page.get_by_text("Edit the ranges").click()  # before there is an answer
        expect(page.get_by_role("group", name="all: Stay")).to_be_visible()
        settled(page, "design")
        assert len(body_of(page, "network-editor")["uncertainty"]) == 4
        page.locator(".box > summary").click()
        page.get_by_role("textbox", name="Stay").fill("2")
        assert "all: Stay (weeks), From: This range leaves out" in settled(page, "design")

        page.select_option("#network-editor select", "Time bank")
        assert "leaves out" not in page.inner_text("#design")
        assert "hours" in settled(page, "design")
        page.go_back()
        expect(page.locator(".box > summary")).to_contain_text(["stay 2 weeks"])


def test_notices_are_shown_by_level(chromium, service):
    notices = [{"level": each, "message": f"So, {each}."} for each in ("note", "danger", "warning")]
    measured = {"decision": "Hold.", "doubts": notices}
    design = {"network": SMALL, "uncertainty": {}, "measured": measured}
    with visit(chromium, service, link_to("network", design)) as page:
        settled(page, "design")
        items = page.locator("#design .notices li", has_text="So, ")
        assert items.all_inner_texts() == [
            "Danger: So, danger.",
            "Warning: So, warning.",
            "Note: So, note.",
        ]
        colours = items.evaluate_all("all => all.map((each) => getComputedStyle(each).color)")
    assert colours[0] != colours[-1]
