"""Checking a running economy, from a dropped file to a decision."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.support.books import MISSPELT, file_of, owing, ring, untidy_time_bank
from tests.support.browser import (
    MARKUP,
    check_answer,
    choose_file,
    copied_command,
    legend,
    listed,
    plotted,
    saved_report,
    settled,
    use_the_answers,
    verdict,
    visit,
)
from tests.support.ledgers import play
from tests.support.processes import ROOT
from tests.support.workbooks import xlsx


def asked(page):
    return page.locator("#file form label:visible").all_text_contents()


def answer(page, label, text):
    page.get_by_label(label).fill(text)
    page.keyboard.press("Enter")
    return check_answer(page)


def whole_periods_of(report):
    counts = zip(report["periods"]["start"], report["periods"]["payments"], strict=True)
    return [None if start in report["partial_periods"] else count for start, count in counts]


def test_a_dropped_ledger_gets_a_decision_and_goes_to_the_design_view(chromium, service, api):
    ledger = (ROOT / "examples/coop_too_little.csv").read_text()
    report = api.post("/v1/ledger?opening_balance=5", content=ledger).json()
    make_file = """text => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], "sits.csv"));
        return dropped;
    }"""
    with visit(chromium, service, "/#game") as page:
        dropped = page.evaluate_handle(make_file, ledger)
        page.dispatch_event("header", "drop", {"dataTransfer": dropped})
        expect(page.locator("#review")).to_contain_text("How can members spend more")
        assert asked(page) == ["Amounts are called"]
        answer(page, "Each member starts with", "5")
        lead = answer(page, "Amounts are called", "hours")
        assert re.match(r"The decision\s+Issue 2 hours per member\.\s+Fairly sure", lead)
        assert plotted(page, "history", "Payments")[1] == whole_periods_of(report)
        assert copied_command(page, "file").endswith("=5&period=week' --data-binary '@sits.csv'")

        page.get_by_text("Try other policies").click()
        design = settled(page, "design")
        assert "Its decision was: Issue 2 hours" in design
        assert "Ship this: grant 7 hours, cap 9 hours." in design
        assert page.get_by_label("Your own grant (hours)").input_value() == "5"

        page.get_by_role("link", name="Check a running economy").click()
        page.get_by_role("button", name="With too much").click()
        expect(page.locator("#decision")).to_contain_text(
            "so the share served cannot be told. Those", timeout=60_000
        )


@pytest.mark.slow
def test_it_asks_only_what_it_cannot_find_and_doubts_travel(chromium, service):
    text = play(200, 52, 2, [(1, 1, 20, 1, 100)]).csv(clock=False).read().decode()
    ledger = text.replace("from,to", f"who,{MARKUP}").replace("bank", MARKUP).encode()
    with visit(chromium, service, "/#check") as page:
        assert "which column holds who pays" in choose_file(page, ledger)
        assert asked(page) == ["Column of who pays"]
        page.get_by_role("button", name="who", exact=True).click()
        assert "who is paid" in settled(page, "decision")
        page.get_by_role("button", name="<img").click()
        assert f"What is '{MARKUP}'?" in check_answer(page)
        lead = use_the_answers(page)
        assert lead.index("cannot afford") < lead.index("Money is short, but the ledger cannot")

        page.get_by_text("Try other policies").click()
        settled(page, "design")
        page.reload()
        lead = settled(page, "design")
        assert lead.startswith("Do not ship this yet")
        assert "Nobody was seen to stop working" in lead
        assert "Cost of serving (%)" in page.locator(".assumed label").all_text_contents()
        assert page.locator("img").count() == 0

        page.get_by_role("link", name="Check a running").click()
        assert "which number is the day" in choose_file(page, b"date,from,to,hours\n03/04/24,a,b,1")
        assert asked(page) == ["Order of dates"]
        book = xlsx(
            Earlier=[["date", "from", "to", "hours"], ["2023-01-01", 1, 2, 3]],
            Sits=[["date", "from", "to", "hours"], ["2024-01-01", 1, 2, 3]],
        )
        assert "Several sheets" in choose_file(page, book, "co-op.xlsx")
        page.get_by_role("button", name="Sits").click()
        assert "Who was helped, and so pays the hours?" in check_answer(page)
        assert "a document, not a table" in choose_file(page, b"%PDF", "scan.pdf")
        assert asked(page) == []


@pytest.mark.slow
def test_balances_are_asked_for_a_price_and_become_a_game(chromium, service):
    with visit(chromium, service, "/#check") as page:
        balances = (ROOT / "examples/balances.csv").read_bytes()
        assert "What does one service cost?" in choose_file(page, balances)
        assert "Fairly sure" in answer(page, "Price of one service", "10")
        assert legend(page, "evidence") == ["Observed", "Fitted"]
        page.get_by_text("Explore the game that fits").click()
        assert "20 for group_1 and 13 for group_2" in verdict(page)

        page.go_back()
        few = (ROOT / "tests/scriplab/game/calibration/cases/small_recession.csv").read_bytes()
        choose_file(page, few, "few.csv")
        assert re.search(r"The balances cannot tell\.\s+28%", answer(page, "Price of one", "3"))
        page.get_by_text("Explore the game that fits").click()
        expect(page.locator("#verdict")).to_contain_text("No supply is recommended")
        page.reload()
        assert "150 accounts are too few" in verdict(page)
        assert "The crash comes at" not in verdict(page)
        page.get_by_text("Treat it as my own guess").click()
        assert "Recommended:" in verdict(page)


@pytest.mark.slow
def test_an_untidy_time_bank_gets_its_findings_and_members_in_one_step(chromium, service, api):
    ledger = untidy_time_bank()
    options = "skip_bad_rows=true&merge=suggested&issuer=Time Bank&credit_limit=none"
    report = api.post(f"/v1/ledger?{options}&period=month", content=ledger).json()
    names, balances = (report["members"][each] for each in ("name", "balance"))
    with visit(chromium, service, "/#check") as page:
        questions = choose_file(page, ledger)
        assert "2 rows cannot be read" in questions
        assert f"Join {len(MISSPELT)} look-alike names" in questions
        assert "The decision" not in questions
        page.get_by_label("There is no limit").check()
        lead = use_the_answers(page)
        assert lead.startswith("The decision\n\nGet the idle credit spent.")
        idle = report["findings"][0]["values"]
        assert f"They hold {idle['amount']:g} hours, and have spent 0 hours" in lead
        assert page.locator(".findings li").count() == len(report["findings"])

        assert plotted(page, "history", "Payments")[1] == whole_periods_of(report)
        assert "Held by inactive members" not in legend(page, "history")
        page.get_by_label("Count by the").select_option("week")
        expect(page.locator("#history")).to_contain_text("Trade, by week")

        assert listed(page) == names[:12]
        page.get_by_role("button", name="Balance", exact=True).click()
        assert listed(page)[0] == names[balances.index(min(balances))]
        page.get_by_label("Find a member").fill("ZOE")
        assert {*listed(page)} == {each for each in names if each.startswith("Zoë")} != set()
        page.get_by_role("button", name="Show these members").first.click()
        assert sorted(listed(page)) == sorted(idle["names"])
        page.get_by_role("button", name="Show everyone").click()
        page.get_by_role("button", name="Show more").click()
        assert sorted(listed(page)) == sorted(names)
        with page.expect_download() as saving:
            page.get_by_role("button", name="Download all as CSV").click()
        rows = csv.DictReader(saving.value.path().read_text("utf-8-sig").splitlines())
        assert [(row["name"], float(row["balance"])) for row in rows] == [
            *zip(names, balances, strict=True)
        ]


@pytest.mark.slow
def test_a_mended_file_keeps_the_answers_and_another_ledger_does_not(chromium, service):
    ledger, [(kept_apart, _), (wrong, right), *_] = untidy_time_bank(), MISSPELT.items()
    with visit(chromium, service, "/#check") as page:
        choose_file(page, ledger, "hours.csv")
        page.get_by_text("See each name").click()
        page.locator(".pairs").get_by_label(kept_apart).uncheck()
        page.get_by_label("There is no limit").check()
        before = use_the_answers(page)
        assert before.startswith("The decision")
        assert f"{wrong}={right}" in page.get_by_label("Join names").input_value()

        mended = ledger.replace(wrong.encode(), right.encode())
        joined = f", '{wrong}' as '{right}'"
        assert choose_file(page, mended, "mended.csv") == before.replace(joined, "")
        assert "answers were kept" in page.inner_text("#kept")
        assert wrong not in page.get_by_label("Join names").input_value()
        page.get_by_label("Find a member").fill(kept_apart)
        assert listed(page) == [kept_apart]
        page.get_by_role("button", name="Start afresh").click()
        assert "2 rows cannot be read" in check_answer(page)

        page.get_by_label("It is an ordinary member").check()
        page.get_by_label("There is no limit").check()
        use_the_answers(page)
        assert "not_issuer=Time+Bank" in copied_command(page, "file")
        other = (ROOT / "examples/coop_too_little.csv").read_bytes()
        assert "How can members spend more" in choose_file(page, other, "co-op.csv")
        assert page.inner_text("#kept") == "Forget this file"
        assert "credit_limit" not in copied_command(page, "file")


@pytest.mark.slow
def test_a_debtor_is_no_issuer_by_default_and_odd_rows_come_first(chromium, service):
    rows = [*ring(range(408), 40), *owing(Nancy=150, c=12, d=12, e=11), (9, "?", "m1", 1)]
    rows += [(9, "m1", "m2", "some")] * 3
    # A member who holds more than the limit shows that payers and payees are not swapped.
    rows += [(300, f"m{n}", "m0", 1) for n in range(1, 15)]
    with visit(chromium, service, "/#check", viewport={"width": 390, "height": 800}) as page:
        questions = choose_file(page, file_of(rows).read())
        assert "'Nancy' paid out 150 and got 0, as a member might" in questions
        assert page.get_by_label("It is an ordinary member").is_checked()
        page.get_by_text("See the rows").click()
        assert "The same goes for rows 597, 598." in page.inner_text("#review")
        page.locator("#review").get_by_label("Members may go below 0 by").fill("10 hours")
        lead = use_the_answers(page)
        assert "has '?' in place of a name" in lead
        assert "the limit are owed by 4 of the members: 'Nancy', 'c', 'd', 'e'" in lead
        assert lead.index("has '?' in place of") < lead.index("A few members owe much")
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert asked(page) == []
        page.get_by_role("button", name="Your answers and options").click()
        assert "Overdraft limit" in asked(page)


@pytest.mark.slow
@pytest.mark.parametrize("is_typed", [False, True])
def test_a_kept_column_follows_its_heading(chromium, service, is_typed):
    rows = ring(range(60))
    ledger = file_of(rows).read().replace(b"from,to", b"One,Other")
    swapped = file_of([(day, payee, payer, x) for day, payer, payee, x in rows]).read()
    sample = re.compile(r"'m\d+' paid 'm\d+'")
    with visit(chromium, service, "/#check") as page:
        choose_file(page, ledger)
        if is_typed:
            before = answer(page, "Column of who pays", "2")
        else:
            page.get_by_role("button", name="One", exact=True).click()
            before = check_answer(page)
        after = choose_file(page, swapped.replace(b"from,to", b"Other,One"))
        assert sample.search(after)[0] == sample.search(before)[0]


@pytest.mark.slow
def test_a_large_ledger_s_list_is_bounded_and_empty_names_get_a_choice(chromium, service):
    rows = "".join(f"2024-01-{1 + n % 9:02},,u{n},{1 + n}\n" for n in range(1500))
    with visit(chromium, service, "/#check") as page:
        choose_file(page, f"date,from,to,amount\n{rows}".encode())
        page.get_by_role("button", name="An empty name makes").click()
        assert "Of 1,500 accounts, only the 1,000 furthest" in settled(page, "members")
        assert listed(page) == [f"u{1499 - n}" for n in range(12)]
        expect(page.locator("#history")).to_contain_text("Trade, by day")


@pytest.mark.slow
def test_a_treasurer_gets_from_their_ledger_to_a_report_on_limits(chromium, service):
    ledger = play(300, 78, 12, [(1, 2, 30, 1, 45)], [(1, 3), (4, 1)]).csv(grants=False).read()
    with visit(chromium, service, "/#check") as page:
        choose_file(page, ledger)
        answer(page, "Members may go below 0 by", "12")
        answer(page, "Amounts are called", "acorns")
        page.get_by_text("Try other policies").click()
        design = settled(page, "design")
        assert re.search(r"Let users owe up to\s+\d+ acorns\s+Cap balances at\s+\d+ acorns", design)
        assert page.get_by_label("Credit limit (acorns)", exact=True).input_value() == "12"
        assert page.get_by_label("Your own grant (acorns)").input_value() == "0"
        assert plotted(page, "balances", "Credit limit")[0][0] < 0
        assert "None of 5 runs crashed" in settled(page, "first-year")
        report = saved_report(page)
        assert "added to the money each year" in report
        assert "The credit limit alone" in report
