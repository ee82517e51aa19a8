import pytest
from playwright.sync_api import expect

from tests.support.browser import browser

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def chromium():
    with browser() as running:
        yield running
