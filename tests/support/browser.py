"""Chromium on the workbench. A visit fails on a console error or a request to another host."""

import json
from contextlib import contextmanager
from urllib.parse import urlencode

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.support.tools import require_program

MARKUP = "<img src=x onerror=alert(1)>"
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextmanager
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


@contextmanager
def visit(chromium, service, path="/", refusals=(), **options):
    """Chromium logs every 4xx, so a test that provokes one lists its status in `refusals`.

    A 400 or 422 is the service's answer to what the user typed, and no fault.
    """
    faults, refusals = [], (400, 422, *refusals)

    def on_console(message):
        if message.type == "error" and not any(f"status of {s}" in message.text for s in refusals):
            faults.append(message.text)

    def on_request(request):
        if not request.url.startswith((service.url, f"blob:{service.url}", "data:")):
            faults.append(request.url)

    with chromium.new_context(permissions=["clipboard-read", "clipboard-write"], **options) as tabs:
        page = tabs.new_page()
        page.set_default_timeout(60_000)
        page.on("console", on_console)
        page.on("request", on_request)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.goto(service.url + path)
        yield page
    assert faults == []


def settled(page, panel):
    """A panel's text, once every panel in view has caught up."""
    busy = ".view:not([hidden]) [aria-busy=true]"
    return page.locator(f"main:not(:has({busy})) #{panel} .output:has(p, table, li)").inner_text()


def verdict(page):
    return settled(page, "verdict")


def link_to(view, design):
    return "/#" + urlencode({view: json.dumps(design)})


def legend(page, panel):
    return page.locator(f"#{panel} .chart:visible .legendtext").all_text_contents()


def plotted(page, panel, name):
    traces = page.locator(f"#{panel} .chart").evaluate_all(
        "all => all.flatMap((c) => c.data ?? [])"
    )
    return next((trace["x"], trace["y"]) for trace in traces if trace["name"] == name)


def copied_command(page, panel):
    page.click(f"#{panel} .curl")
    return page.evaluate("navigator.clipboard.readText()")


def choose_file(page, content, name="export.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.set_input_files("[type=file]", file)
    return check_answer(page)


def choose_counts(page, content, name="counts.csv"):
    with page.expect_response("**/steering/presentation*"):
        file = {"name": name, "mimeType": "text/csv", "buffer": content}
        page.set_input_files("#counts [type=file]", file)
    return settled(page, "move")


def check_answer(page):
    """The open questions and the decision, as far as they are shown."""
    return page.locator("#check-view:not(:has([aria-busy=true])) .answers").inner_text()


def use_the_answers(page):
    page.get_by_role("button", name="Use these answers").click()
    return check_answer(page)


def listed(page):
    return page.locator("#members tbody td:first-child").all_inner_texts()


def saved_report(page, title=None):
    page.get_by_role("button", name="Make a report").click()
    if title:
        page.get_by_label("Title of the report").fill(title)
    with page.expect_download() as saving:
        page.get_by_role("button", name="Save as a file").click()
    page.get_by_role("button", name="Close").click()
    return saving.value.path().read_text()


def serious(page):
    """What axe finds."""
    found = Axe().run(page).response["violations"]
    grave = (each for each in found if each["impact"] in ("serious", "critical"))
    return [(each["id"], each["nodes"][0]["html"]) for each in grave]
