import json
import re
import subprocess
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.browser import browser, verdict, visit
from tests.support.games import EXAMPLE_GAME, PLAIN
from tests.support.processes import ROOT
from tests.support.tools import require_program

MARKUP = "<img src=x onerror=alert(1)>"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def chromium():
    with browser() as running:
        yield running


def link_to(game):
    return "/#" + urlencode({"game": json.dumps(game)})


def legend(page, panel):
    return page.locator(f"#{panel} .chart:visible .legendtext").all_text_contents()


def plotted(page, panel, name):
    traces = page.locator(f"#{panel} .chart").first.evaluate("chart => chart.data")
    return next((trace["x"], trace["y"]) for trace in traces if trace["name"] == name)


def test_results_follow_the_editor_and_the_link(chromium, service):
    with visit(chromium, service) as page:
        yours, recommended = filter(None, verdict(page).splitlines())
        for phrase in ("Yours: 4 dollars", "20 for cheap and 13 for costly", "82.1%", "6.699"):
            assert phrase in yours
        for phrase in ("Recommended: 5.81 dollars", "16 for cheap and 11 for costly", "91.0%"):
            assert phrase in recommended
        assert plotted(page, "money", "Yours") == ([4], [pytest.approx(0.72248, abs=1e-5)])
        assert sum(plotted(page, "wealth", "cheap")[1]) == pytest.approx(0.3)
        assert "6 · 4" in page.inner_text("#equilibria table")

        page.get_by_label("as a slider").fill("7")
        assert "This economy has crashed" in verdict(page)
        page.reload()
        assert "0.3008 below your supply" in verdict(page)

        cost = page.get_by_label("Cost of serving").last
        cost.fill("2")
        assert "Mend the marked field" in verdict(page)
        expect(cost).to_have_accessible_description(re.compile("Lower alpha or raise gamma"))
        page.get_by_text("Remove type 2").click()
        assert "for cheap, and" in verdict(page)
        page.get_by_text("Add a type").click()
        assert "for type_1" in verdict(page)

        for preset, phrase in (
            ("hoarders", "no crash point"),
            ("alike", "15 for"),
        ):
            page.select_option("#preset", page.locator("option", has_text=preset).text_content())
            assert phrase in verdict(page)
        assert plotted(page, "equilibria", "Equilibrium") == ([15, 14, 6], [15, 14, 6])
        assert dict(zip(*plotted(page, "equilibria", "Best reply"), strict=True))[5] == 0

        page.goto(f"{service.url}/#game=%7B%22types")
        expect(page.locator("#editor")).to_contain_text("link was cut short")


def test_the_file_sharing_preset_gets_the_guides_advice(chromium, service):
    guide = (ROOT / "docs/guide.md").read_text()
    [in_guide] = re.findall(r"`recommended_m` \| ([\d.]+)", guide)
    with visit(chromium, service) as page:
        page.select_option("#preset", "File sharing with free riders")
        assert "0 for leech" in verdict(page)
        page.reload()
        # The page rounds down, and the guide to the nearest.
        [shown] = re.findall(r"Recommended: ([\d.]+)", verdict(page))
        assert float(shown) == pytest.approx(float(in_guide), abs=0.011)
        page.get_by_text("Use ±20% instead").click()
        assert "Recommended: 7." in verdict(page)


def test_a_doubtful_fit_stays_doubtful_in_the_editor(chromium, service):
    with visit(chromium, service) as page:
        page.get_by_label("Price of one service").fill("3")
        file = ROOT / "tests/scriplab/calibration/cases/small_recession.csv"
        page.set_input_files("#calibration [type=file]", file)
        expect(page.locator("#calibration")).to_contain_text("The balances cannot tell. 28%")
        page.get_by_text("Load this game").click()
        verdict(page)
        page.reload()
        assert "No supply is recommended" in verdict(page)
        assert "150 accounts are too few" in verdict(page)
        assert "The crash comes at" not in verdict(page)
        page.get_by_text("Treat it as my own guess").click()
        assert "Recommended:" in verdict(page)


def test_a_stale_answer_never_replaces_a_newer_one(chromium, service):
    with visit(chromium, service) as page:
        verdict(page)
        held = []
        page.route("**/v1/equilibrium", lambda route: held.append(route), times=1)
        page.get_by_label("Dollars per user (m)").fill("9")
        while not held:
            page.wait_for_timeout(20)
        page.get_by_label("Dollars per user (m)").fill("2")
        assert "27 for cheap" in verdict(page)
        held[0].continue_()
        page.wait_for_timeout(500)
        assert "27 for cheap" in verdict(page)


def test_a_simulation_is_followed_across_a_reload_and_a_name_stays_text(chromium, service):
    types = [PLAIN | {"fraction": 0.5, "name": name} for name in (MARKUP, "<b>it's</b> &amp;")]
    game = EXAMPLE_GAME | {"types": types}
    with visit(chromium, service, link_to(game), refusals=[422]) as page:
        panel = page.locator("#simulation")
        page.get_by_label("Length").fill("1e8")
        page.get_by_text("Start the simulation").click()
        expect(panel).to_contain_text("is running")
        page.reload()
        expect(panel.locator("progress")).not_to_have_js_property("value", 0)
        page.get_by_text("Cancel", exact=True).click()
        expect(panel).to_contain_text("is cancelled")

        page.get_by_label("Gift to every user").fill("5")
        page.get_by_text("Start the simulation").click()
        expect(page.get_by_label("Gift comes after")).to_have_accessible_description(
            re.compile("required")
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


def test_a_dropped_file_becomes_the_game(chromium, service):
    with visit(chromium, service, link_to(EXAMPLE_GAME | {"m": 1})) as page:
        page.get_by_label("Price of one service").fill("10")
        make_file = """text => {
            const dropped = new DataTransfer();
            dropped.items.add(new File([text], "export.csv"));
            return dropped;
        }"""
        dropped = page.evaluate_handle(make_file, (ROOT / "examples/balances.csv").read_text())
        page.dispatch_event("#calibration .drop", "drop", {"dataTransfer": dropped})
        expect(page.locator("#calibration")).to_contain_text("The fit is good")
        assert legend(page, "calibration") == ["Observed", "Fitted"]
        page.get_by_text("Load this game").click()
        assert "20 for group_1 and 13 for group_2" in verdict(page)
        page.click("#calibration .curl")
        command = page.evaluate("navigator.clipboard.readText()")
        assert command.endswith("?price=10&delta=0.95' --data-binary '@export.csv'")


def test_on_a_phone_nothing_overflows_and_the_keyboard_reaches_everything(chromium, service):
    with visit(chromium, service, viewport={"width": 360, "height": 700}) as page:
        verdict(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        controls = page.locator(":is(a, button, input, select, summary):visible:not(:disabled)")
        page.evaluate("addEventListener('focusin', (event) => (event.target.wasReached = true))")
        for _ in range(controls.count() + 3):
            page.keyboard.press("Tab")
        assert controls.evaluate_all("all => all.filter((each) => !each.wasReached).length") == 0
        titles = page.locator(".chart:visible :is(.xtitle, .ytitle)").all_text_contents()
        assert len(titles) == 6


def test_the_page_asks_for_a_key_and_keeps_it_out_of_the_url(chromium, cluster):
    guarded = cluster.api(api_keys="right-key").listening()
    with visit(chromium, guarded, refusals=[401]) as page:
        urls = []
        page.on("request", lambda request: urls.append(request.url))
        page.get_by_label("API key", exact=True).fill("wrong-key")
        page.keyboard.press("Enter")
        expect(page.locator("dialog[open]")).to_contain_text("not accepted")
        page.get_by_label("API key", exact=True).fill("right-key")
        page.keyboard.press("Enter")
        assert "20 for cheap" in verdict(page)
        page.click("#verdict .curl")
        command = page.evaluate("navigator.clipboard.readText()")
        assert "$SCRIPLAB_API_KEY" in command
        assert "-key" not in "".join([page.url, command, *urls])


def test_the_page_has_a_content_security_policy(api):
    policy = api.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self';" in policy
    assert "script-src" not in policy


def test_the_docs_page_runs_an_example_offline(chromium, service):
    with visit(chromium, service, "/docs") as page:
        page.get_by_text("Solve Equilibrium").click()
        page.get_by_text("Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text('"status": "active"')
