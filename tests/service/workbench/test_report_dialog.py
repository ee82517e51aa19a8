"""Each view's report: the page's own numbers, as a file that opens offline and prints."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.books import untidy_time_bank
from tests.support.browser import (
    MARKUP,
    check_answer,
    choose_file,
    link_to,
    saved_report,
    serious,
    settled,
    verdict,
    visit,
)
from tests.support.reports import headline_of, text_of

pytestmark = pytest.mark.slow


def check_as_a_file(chromium, report, folder):
    """Offline, on a phone, to a screen reader, and on paper."""
    (path := folder / "report.html").write_text(report)
    with chromium.new_context(offline=True, viewport={"width": 390, "height": 800}) as tabs:
        page, seen = tabs.new_page(), []
        page.on("request", lambda request: seen.append(request.url))
        page.on("console", lambda message: seen.append(message.text))
        page.goto(path.as_uri())
        assert seen == [path.as_uri()]
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert serious(page) == []
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) in (1, 2, 3)


def rows_of(page, panel):
    return [each.strip() for each in page.locator(f"#{panel} tbody tr").all_inner_texts()]


def test_a_design_s_report_has_the_page_s_numbers(chromium, service, tmp_path):
    types = [
        {"name": MARKUP, "fraction": 0.4, "requests": 3, "cost": 0.1, "stay": 20, "weight": 3},
        {"name": "homes", "fraction": 0.6, "requests": 2, "cost": 0.2, "stay": 12},
    ]
    network = {"users": 900, "types": types, "prices": [{"credits": 1 / 3}], "policy": {"grant": 1}}
    design = {"network": network, "credits": "GB", "uncertainty": {}}
    design["levers"] = ["grant", "cap", "standby"]
    with visit(chromium, service, link_to("network", design)) as page:
        settled(page, "design")
        report = saved_report(page, "Our tracker")
        text = text_of(report)
        assert text.startswith("Our tracker\n")
        policy = rows_of(page, "design")
        sentences = page.locator("#design .output > ul:not(.notices) li").all_inner_texts()
        shown = [*policy, *rows_of(page, "changes"), *sentences]
        assert len(shown) > 8
        assert [each for each in shown if f"{each}\n" not in text] == []

        page.get_by_role("button", name="Make a report").click()
        expect(page.get_by_role("button", name="Print")).to_be_enabled()
        frame = page.frame_locator("#report iframe")
        expect(frame.locator("h1")).to_have_text("Our tracker")
        assert serious(page) == []
        page.evaluate("frames[0].addEventListener('beforeprint', () => (window.printed = true))")
        page.get_by_role("button", name="Print").click()
        assert page.evaluate("window.printed")
        page.get_by_role("button", name="Close").click()

        doubted = {"decision": "Hold.", "isSure": False, "doubts": ["A doubt."]}
        page.goto(service.url + link_to("network", design | {"measured": doubted}))
        expect(page.locator("#design")).to_contain_text("Do not ship this yet")
        provisional = saved_report(page)
        assert headline_of(provisional).startswith("Do not ship this yet")
        assert "A doubt." in provisional
    check_as_a_file(chromium, report, tmp_path)


def test_a_ledger_s_report_is_the_route_s_and_says_what_the_page_does(
    chromium, service, api, tmp_path
):
    ledger = untidy_time_bank()
    with visit(chromium, service, "/#check") as page:
        choose_file(page, ledger)
        page.get_by_label("There is no limit").check()
        page.get_by_role("button", name="Use these answers").click()
        check_answer(page)
        reports = [saved_report(page)]
        said = [page.locator("#decision :is(.headline, .findings li)").all_inner_texts()]
        said[0] = [each.partition("\n")[0] for each in said[0]]
        page.get_by_role("button", name="With too little money").click()
        expect(page.locator("#decision .headline")).to_contain_text("Issue")
        reports.append(saved_report(page))
        said.append(page.locator("#decision .output > p").all_inner_texts()[:3])
    options = {"issuer": "Time Bank", "credit_limit": "none", "merge": "suggested"}
    query = urlencode(options | {"skip_bad_rows": True, "period": "month"})
    assert reports[0] == api.post(f"/v1/ledger/report?{query}", content=ledger).text
    for report, sentences in zip(reports, said, strict=True):
        assert headline_of(report) == sentences[0]
        assert [each for each in sentences if each not in text_of(report)] == []
        check_as_a_file(chromium, report, tmp_path)


def test_a_game_s_report_has_the_page_s_numbers(chromium, service, tmp_path):
    with visit(chromium, service, "/#game") as page:
        said, report = verdict(page), saved_report(page)
    supplies = re.findall(r": ([\d.]+) dollars per user", said)
    served = re.findall(r"([\d.]+%) of requests", said)
    assert "Dollars per user\t{}\t{}\n".format(*supplies) in text_of(report)
    assert "Requests served\t{}\t{}\n".format(*served) in text_of(report)
    check_as_a_file(chromium, report, tmp_path)
