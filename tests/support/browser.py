"""Chromium on the workbench. A visit fails on a console error or a request to another host."""

from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.tools import require_program

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextmanager
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


@contextmanager
def visit(chromium, service, path="/", refusals=(), **options):
    """Chromium logs every 4xx, so a test that provokes one lists its status in `refusals`."""
    faults = []

    def on_console(message):
        if message.type == "error" and not any(f"status of {s}" in message.text for s in refusals):
            faults.append(message.text)

    def on_request(request):
        if not request.url.startswith((service.url, "data:")):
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


def verdict(page):
    """Its text, once every panel has caught up."""
    return page.locator("main:not(:has([aria-busy=true])) #verdict .output:has(p)").inner_text()
