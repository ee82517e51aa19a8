"""What holds for the whole page: access, assets, the manual, phones and screen readers."""

import gzip
import re
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from tests.support.books import untidy_time_bank
from tests.support.browser import choose_file, copied_command, serious, settled, verdict, visit


def unfold_the_file(page):
    """A phone folds the options away once a file is answered."""
    if page.is_visible("#unfold"):
        page.click("#unfold")


def each_view(page):
    """With everything that it can show."""
    page.get_by_label("Your own grant").fill("10")
    settled(page, "design")
    page.get_by_text("Pin this design").click()
    for part in ("More rules", "The whole network", "How sure are you", "Try a change"):
        page.get_by_text(part).click()
    page.get_by_text("Edit the ranges").click()
    page.get_by_label("New grant").fill("80")
    page.locator(".box > summary").first.click()
    settled(page, "first-year")
    yield "network"
    page.get_by_role("link", name="Check a running").click()
    choose_file(page, untidy_time_bank())
    page.get_by_text("See each name").click()
    yield "questions"
    unfold_the_file(page)
    page.get_by_text("With too much").click()
    expect(page.locator("#decision")).to_contain_text("Withdraw")
    unfold_the_file(page)
    page.get_by_text("More options").click()
    yield "check"
    page.get_by_role("link", name="Explore the paper").click()
    verdict(page)
    yield "game"


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(chromium, service, scheme):
    with visit(chromium, service, color_scheme=scheme) as page:
        for view in each_view(page):
            page.wait_for_timeout(400)  # A panel fades in.
            assert serious(page) == [], view
        for path in ("/manual/", "/manual/docs/networks.md"):
            page.goto(service.url + path)
            assert serious(page) == [], path
        page.evaluate("document.querySelector('p').style.color = 'grey'")
        assert [name for name, _ in serious(page)] == ["color-contrast"]


@pytest.mark.slow
def test_on_a_phone_nothing_overflows_and_the_keyboard_reaches_everything(chromium, service):
    with visit(chromium, service, viewport={"width": 360, "height": 700}) as page:
        page.evaluate("addEventListener('focusin', (event) => (event.target.wasReached = true))")
        for view in each_view(page):
            assert page.evaluate("document.documentElement.scrollWidth") <= 360, view
            # Within a group of radio buttons, the arrow keys move.
            others = ":not(:disabled, [type=radio]:not(:checked))"
            controls = page.locator(f":is(a, button, input, select, summary):visible{others}")
            for _ in range(controls.count() + 15):
                page.keyboard.press("Tab")
            missed = "all => all.filter((each) => !each.wasReached).map((each) => each.outerHTML)"
            assert controls.evaluate_all(missed) == []


@pytest.mark.slow
def test_a_first_visit_is_small_a_second_sends_nothing_again_and_charts_follow_the_scheme(
    chromium, service
):
    received = """() => performance.getEntries()
        .filter((each) => each.transferSize && !each.name.includes("/v1/"))
        .reduce((sum, each) => sum + each.transferSize, 0)"""
    with visit(chromium, service, "/#game") as page:
        verdict(page)
        assert 10**6 < page.evaluate(received) < 1.7e6
        page.reload()
        verdict(page)
        assert page.evaluate(received) < 30_000

        title = page.locator("#money .xtitle").first
        expect(title).to_have_css("fill", "rgb(28, 36, 48)")
        page.emulate_media(color_scheme="dark")
        expect(title).to_have_css("fill", "rgb(230, 234, 240)")


def test_an_asset_is_the_same_with_and_without_compression(api):
    plain = api.get("/workbench/main.js", headers={"Accept-Encoding": "identity"})
    with api.stream("GET", "/workbench/main.js") as packed:
        assert gzip.decompress(b"".join(packed.iter_raw())) == plain.content
    for path in (
        "/workbench/%2e%2e/app.py",
        "/manual/pyproject.toml",
        "/manual/docs/%2e%2e/Makefile",
    ):
        assert api.get(path).status_code == 404


def test_every_link_of_the_served_manual_leads_somewhere(api):
    pages, waiting = {}, ["/manual/"]
    while waiting:
        path, _, anchor = (link := waiting.pop()).partition("#")
        if path not in pages:
            pages[path] = api.get(path).raise_for_status().text
            found = re.findall(r'(?:href|src)="(?!http|data:)([^"]+)"', pages[path])
            waiting += [urljoin(path, each) for each in found if path.startswith("/manual")]
        assert not anchor or f'id="{anchor}"' in pages[path], link
    assert "<table" in pages["/manual/docs/networks.md"]


@pytest.mark.slow
def test_the_page_asks_for_a_key_and_keeps_it_out_of_the_url(chromium, cluster):
    guarded = cluster.api(api_keys="right-key").listening()
    with visit(chromium, guarded, "/#game", refusals=[401]) as page:
        urls = []
        page.on("request", lambda request: urls.append(request.url))
        page.get_by_label("API key", exact=True).fill("wrong-key")
        page.keyboard.press("Enter")
        expect(page.locator("dialog[open]")).to_contain_text("not accepted")
        page.get_by_label("API key", exact=True).fill("right-key")
        page.keyboard.press("Enter")
        assert "20 for cheap" in verdict(page)
        command = copied_command(page, "verdict")
        assert "$SCRIPLAB_API_KEY" in command
        assert "-key" not in "".join([page.url, command, *urls])


def test_the_page_has_a_content_security_policy(api):
    policy = api.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self';" in policy
    assert "script-src" not in policy


@pytest.mark.slow
def test_the_docs_page_runs_an_example_offline(chromium, service):
    with visit(chromium, service, "/docs") as page:
        page.get_by_text("Solve Equilibrium").click()
        page.get_by_text("Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text('"status": "active"')
