"""The steering view, for a user who changes their mind, reloads and comes back next week."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    MARKUP,
    choose_counts,
    legend,
    link_to,
    saved_report,
    serious,
    settled,
    visit,
)
from tests.support.designs import SMALL
from tests.support.reports import text_of
from tests.support.steering import as_csv, dated, noisy, steered

pytestmark = pytest.mark.slow
WEEKS = dated([*noisy(6, balance=8), *noisy(6)])
COUNTS = as_csv(WEEKS)


def test_a_move_its_policy_a_reload_and_the_next_week(chromium, service):
    answer = steered(WEEKS)
    with visit(chromium, service, "/#steer") as page:
        assert f"Give each user {answer.ways.gift:.3g} credits" in choose_counts(
            page, COUNTS, MARKUP
        )
        assert {"Money", "Could not pay", "Found nobody", "Volunteers", "Raised"} == {
            *legend(page, "course")
        }
        assert serious(page) == []

        form = page.locator("#counts")
        form.get_by_text("Today's policy", exact=True).click()
        form.get_by_label("Top-up").fill("0.5")
        form.get_by_label("Expiry").fill("5")
        page.reload()
        said = settled(page, "move")
        assert f"top-up {answer.factor / 2:g} credits per week" in said
        assert "Give each user" not in said
        assert "Change the policy to" in text_of(saved_report(page))

        form.get_by_label("Expiry").fill("lots")
        expect(form.get_by_label("Expiry")).to_have_attribute("aria-invalid", "true")
        expect(page.locator("#course")).to_be_hidden()
        form.get_by_label("Expiry").fill("5")

        form.get_by_role("button", name="Near the edge").click()
        expect(page.locator("#move .headline")).to_contain_text("Lower the money")
        form.get_by_role("button", name="Leave the sample").click()
        expect(page.locator("#move")).to_contain_text("Change the policy to")

        later = as_csv(dated([*WEEKS, *noisy(1, balance=answer.target_balance)]))
        assert choose_counts(page, later).startswith("Hold: the last move is still settling")
        form.get_by_role("button", name="Forget this file").click()
        page.reload()
        assert "Should you raise the money" in settled(page, "move")


def test_an_unknown_column_is_asked_about_once(chromium, service):
    counts = COUNTS.replace(b"could_not_pay", b"bounced")
    with visit(chromium, service, "/#steer") as page:
        assert choose_counts(page, counts).startswith("A question")
        page.get_by_role("button", name="bounced").click()
        expect(page.locator("#move .headline")).to_contain_text("Raise the money")
        assert choose_counts(page, counts, "next week.csv").startswith("Raise the money")


def test_counts_that_are_given_as_a_ledger_are_steered(chromium, service):
    with visit(chromium, service, "/#check") as page:
        file = {"name": "weeks.csv", "mimeType": "text/csv", "buffer": COUNTS}
        page.set_input_files("#file [type=file]", file)
        expect(page.locator("#move .headline:visible")).to_contain_text("Raise the money")


def test_a_design_is_rehearsed_beside_the_same_launch_unsteered(chromium, service):
    with visit(chromium, service, link_to("network", {"network": SMALL})) as page:
        assert "If you will steer, launch lower" in settled(page, "design")
        settled(page, "first-year")
        page.get_by_label("Rehearse a low launch").check()
        expect(page.locator("#first-year")).to_contain_text("steering's raises", timeout=60_000)
        assert "Without steering" in legend(page, "first-year")
        page.reload()
        expect(page.get_by_label("Rehearse a low launch")).to_be_checked()
