"""The check remembers what was approved, for that ledger alone."""

import pytest
from playwright.sync_api import expect

from tests.support.books import file_of, owing, ring
from tests.support.browser import (
    check_answer,
    choose_file,
    copied_command,
    listed,
    saved_report,
    settled,
    use_the_answers,
    visit,
)
from tests.support.processes import ROOT
from tests.support.reports import text_of

pytestmark = pytest.mark.slow

MEMBERS = [
    *("Okafor, Keith", "Nowak, Nancy", "O’Neill, Siobhan", "Müller, Jürgen", "Chen, Ruth"),
    *("Smith, Daniel", "Clarke, Graham", "Patel, Priya"),
]


def ledger(*slips, members=MEMBERS, headings="Date,Payer,Payee,Hours"):
    """Each slip pays 6:20 once."""
    names = [f'"{each}"' for each in members]
    rows = [(day, names[day % 8], names[(day + 1) % 8], 1) for day in range(160)]
    rows += [(170, f'"{slip}"', names[7], "6:20") for slip in slips]
    return file_of(rows).read().replace(b"date,from,to,amount", headings.encode())


def without_a_limit(page):
    page.get_by_label("There is no limit").check()
    return use_the_answers(page)


def found(page, text):
    page.get_by_label("Find a member").fill(text)
    return listed(page)


def test_only_approved_pairs_are_joined_after_a_reload_and_in_a_later_file(chromium, service):
    slips = ["Okafro, Keith", "Muller, Jurgen"]
    with visit(chromium, service, "/#check") as page:
        choose_file(page, ledger(*slips), "hours.csv")
        before = without_a_limit(page)
        assert before.startswith("The decision")
        assert found(page, "okafro") == ["Okafor, Keith"]
        assert found(page, "o'neill") == ["O’Neill, Siobhan"]
        assert "6.3333" not in page.inner_text("main")
        assert "since it gives no estimates" in before

        page.reload()
        expect(page.locator("#decision .headline")).to_be_visible()
        expect(page.locator("#members")).to_be_visible()
        assert check_answer(page) == before
        other = page.context.new_page()
        other.goto(service.url + "/#check")
        expect(other.locator("#members")).to_contain_text("Okafor, Keith")
        other.close()

        # One slip's accents are mended, and a newcomer looks like a member.
        grown = ledger(slips[0], "Müller, Jürgen", "Chen, Ruht")
        later = choose_file(page, grown, "hours (2).csv")
        assert "Some members seem to have several names" in later
        assert found(page, "chen") == ["Chen, Ruth", "Chen, Ruht"]
        assert found(page, "okafro") == ["Okafor, Keith"]

        strangers = [
            f"{name}son" for name in ["Al", "Ben", "Carl", "Dick", "Ed", "Fred", "Greg", "Hud"]
        ]
        assert "How can members spend" in choose_file(page, ledger(members=strangers), "hours.csv")
        assert "merge" not in copied_command(page, "file")

        page.get_by_role("button", name="Forget this file").click()
        expect(page.locator("#members")).to_be_hidden()
        page.reload()
        assert "hours.csv" not in page.inner_text("#file")


def test_it_asks_who_pays_and_takes_no_answer_about_the_limit_for_one(chromium, service):
    with visit(chromium, service, "/#check") as page:
        asked = choose_file(page, ledger(headings="Date,From,To,Hours"))
        assert "Who was helped, and so pays the hours?" in asked
        page.get_by_label("The member under 'To'").check()
        assert "How can members spend more" in use_the_answers(page)
        assert "payer_column=To" in copied_command(page, "file")
        assert use_the_answers(page).startswith("The decision")
        assert "“" not in text_of(saved_report(page))


def test_a_changed_file_and_a_lost_connection_are_told_apart(chromium, service, tmp_path):
    (path := tmp_path / "hours.csv").write_bytes(file_of([*ring(range(99)), *owing(a=5)]).read())
    with visit(chromium, service, "/#check", refusals=[503]) as page:
        page.set_input_files("[type=file]", path)
        check_answer(page)
        path.write_bytes(b"another file by now")
        page.route("**/v1/**", lambda route: route.fulfill(status=503, body=""))
        said = without_a_limit(page)
        assert "does not answer" in said
        assert "cannot be read" not in said
        page.unroute("**/v1/**")
        page.get_by_role("button", name="Try again").click()
        assert "With no limit on debt" in check_answer(page)


def test_a_design_that_goes_against_the_check_is_not_to_be_shipped(chromium, service):
    with visit(chromium, service, "/#check") as page:
        choose_file(page, (ROOT / "examples/coop_too_little.csv").read_bytes())
        page.locator("#review").get_by_label("start").fill("5")
        assert "Issue" in use_the_answers(page)
        page.get_by_text("Try other policies").click()
        assert "points another way" not in settled(page, "design")
        page.goto(page.url.replace("%22action%22%3A%22issue", "%22action%22%3A%22withdraw"))
        expect(page.locator("#design")).to_contain_text("the ledger's check points another way")
