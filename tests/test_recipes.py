"""The recipes, followed as typed. Commands and figures come from the pages themselves."""

import datetime
import io
import json
import os
import re
import runpy
import sqlite3
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import scriplab
from tests.support.browser import browser, visit
from tests.support.processes import ROOT
from tests.support.steering import steered

pytestmark = pytest.mark.slow
EXAMPLES = ROOT / "examples"


def flat(text):
    return " ".join(text.split())


class Recipe:
    """A page, and a folder in which to follow it."""

    def __init__(self, name, folder):
        self.text, self.folder = (ROOT / f"docs/{name}.md").read_text(), folder
        (folder / "examples").symlink_to(EXAMPLES)

    def says(self, *claims):
        for claim in claims:
            assert claim in flat(self.text), f"The page should say: {claim}"

    def figure(self, words):
        """The number that stands at the # of these words."""
        [number] = re.findall(re.escape(words).replace(r"\#", r"(\d+(?:\.\d+)?)"), flat(self.text))
        return float(number)

    def block(self, language, holding=""):
        """The one block that holds these words, and the output that the page shows below it."""
        shown = r"(?:\n```text\n(.*?)```|\n((?:> [^\n]*\n)+))?"
        found = re.findall(f"```{language}\n(.*?)```\n{shown}", self.text, re.DOTALL)
        [(code, output, quote)] = [each for each in found if holding in each[0]]
        return code, output or quote.replace("> ", "")

    def shell(self, script, status=0, **environment):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        done = subprocess.run(
            ["sh", "-ec", script],
            cwd=self.folder,
            env=os.environ | {"PATH": path, "SCRIPLAB_MAX_ADVICE_SECONDS": "250"} | environment,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def run(self, holding, status=0):
        script, shown = self.block("sh", holding)
        printed = self.shell(script, status)
        assert flat(shown) in flat(printed), f"The page shows:\n{shown}\nIt printed:\n{printed}"
        return printed

    def request(self, holding):
        """What a command of the tracker's recipe sends: its own lines, and then the file."""
        lines = self.block("sh", holding)[0].splitlines()[1:-1]
        return tomllib.loads("\n".join([*lines, (EXAMPLES / "tracker.toml").read_text()]))

    def report(self, name):
        return flat(re.sub(r"<[^>]*>", " ", (self.folder / name).read_text()))

    def describes(self, network):
        for field in ("fraction", "requests", "cost", "stay", "weight"):
            values = [getattr(kind, field) for kind in network.types]
            cells = " | ".join("null" if each is None else f"{each:g}" for each in values)
            self.says(f"| `{field}` | {cells} |")


def table_in(printed, first_heading):
    """The last table under that heading, as its rows by their first cell."""
    *_, rows = re.findall(rf"^{first_heading}  .*\n((?:.*  .*\n)+)", printed, re.MULTILINE)
    return {name: cells for name, *cells in (re.split("  +", row) for row in rows.splitlines())}


def share(cell):
    return float(cell.removesuffix("%")) / 100


@pytest.fixture
def tracker(tmp_path):
    return Recipe("tracker", tmp_path)


@pytest.fixture
def pool(tmp_path):
    return Recipe("gpu-pool", tmp_path)


@pytest.fixture
def steering(tmp_path):
    return Recipe("steering", tmp_path)


@pytest.fixture
def bank(tmp_path):
    return Recipe("time-bank", tmp_path)


def test_the_trackers_members_cannot_earn_today(tracker):
    tracker.describes(scriplab.Network(**tracker.request('standby"]')["network"]))
    today = table_in(tracker.run("network equilibrium"), "Type")
    (served, earned, *_), (_, by_a_seedbox, *_) = today["members"], today["seedboxes"]
    tracker.says(f"Members get {share(served):.0%} of", f"They earn {earned} GB")
    assert float(by_a_seedbox) / float(earned) == pytest.approx(100, rel=0.05)


def test_the_trackers_changes_rank_as_the_page_says(tracker):
    changes = table_in(tracker.run('"standby"]'), "Change")
    assert next(iter(changes)).startswith("1. Seeding bonus")
    tracker.says("the seeding bonus comes first")
    least = tracker.figure("any one of the four gets over #%") / 100
    assert [share(served) > least for served, *_ in changes.values()] == [True] * 4 + [False]

    network = scriplab.Network(**tracker.request('"standby"]')["network"])
    lax = network.with_policy(charge=tracker.figure("A least ratio of # sounds mild"))
    assert scriplab.network_equilibrium(lax).status == "crashed"


def test_the_trackers_bonus_works_at_rest_and_crashes_after_its_first_year(tracker):
    tracker.run("standby = ")
    request = tracker.request("standby = ")
    network = scriplab.Network(**request["network"]).with_policy(**request["changes"][0]["policy"])
    at_rest = scriplab.network_equilibrium(network)
    tracker.says(f"At rest, that serves {at_rest.service_rate:.0%}")
    assert "may_not_last" in [each.code for each in at_rest.notices]
    first_year = scriplab.NetworkSimulationRequest(**request | {"periods": 52})
    assert scriplab.simulate_network(first_year).trajectory.service_rate[-1] > 0.9


def test_the_trackers_policy_lasts_but_for_a_freeleech_week(tracker):
    tracker.run("--report")
    shipped = flat(tracker.block("sh", "--report")[1]).removeprefix("In a file: ")
    simulated = tracker.run(f"policy = {{ {shipped} }}")
    assert simulated.startswith("None of 3 runs crashed.")
    served = share(table_in(simulated, "Type")["members"][0].split()[0])
    assert served > tracker.figure("members get over #%") / 100

    request = tracker.request(f"policy = {{ {shipped} }}")
    assert f"{request['changes'][0]['policy']['grant']} GB" in tracker.report("tracker.html")
    week = {"period": 104, "duration": 1, "demand": 3, "policy": {"free_share": 1}}
    request |= {"periods": 130, "changes": [*request["changes"], week]}
    assert (
        scriplab.simulate_network(scriplab.NetworkSimulationRequest(**request)).crashes.share == 1
    )


def test_the_pools_policy(pool):
    printed = pool.run("network advice")
    request = scriplab.NetworkAdviceRequest(**json.loads((EXAMPLES / "gpu_pool.json").read_text()))
    pool.describes(request.network)
    changes = table_in(printed, "Change")
    pool.says(f"Today {share(changes['Today'][0]):.0%} of the jobs")
    assert [name.split(":")[0] for name in changes] == ["1. Cap", "2. Top-up", "Today"]

    shown = pool.block("sh", "network advice")[1]
    policy = {name: json.loads(value) for name, value in re.findall(r"(\w+) = ([\d.]+)", shown)}
    state = scriplab.network_equilibrium(request.network.with_policy(**policy))
    assert state.service_rate > pool.figure("this policy over #% do") / 100
    more = request.network.with_policy(**policy | {"income": 1.5 * policy["income"]})
    assert scriplab.network_equilibrium(more).status == "crashed"
    balance = policy["income"] / policy["decay"]
    pool.says(f"which is {balance:g} hours")
    assert set(re.findall(r"--cap (\d+)", pool.text)) == {str(policy["cap"])}
    assert f"{policy['cap']} GPU-hours" in pool.report("pool.html")


def made_up_ledger():
    maker = runpy.run_path(str(EXAMPLES / "make_pool_ledger.py"))
    maker["write"](file := io.StringIO(), maker["transfers"]())
    return file.getvalue()


def test_the_pools_ledger_is_estimated_from_after_the_gift(pool):
    ledger = (EXAMPLES / "gpu_pool.csv").read_text()
    assert ledger == made_up_ledger()
    assert set(pool.block("csv", "from,to")[0].splitlines()) <= set(ledger.splitlines())
    printed = flat(pool.run("scriplab ledger"))
    assert f"Accounts {pool.figure('a smaller pool of # accounts'):g} " in printed
    assert "of requests can be paid for" in printed
    assert "the share served cannot be told" in printed


def test_the_pools_low_launch_is_rehearsed_and_steered(pool):
    advised = flat(pool.run("network advice"))
    [launch] = re.findall(r"launch lower: (.*?)\. Each", advised)
    pool.says(launch)
    request = json.loads((EXAMPLES / "gpu_pool_rehearsal.json").read_text())
    assert (
        "grant {grant} GPU-hours, top-up {income} ".format(**request["network"]["policy"]) in launch
    )
    pool.run("network simulate")
    plain = scriplab.NetworkSimulationRequest(**request | {"steer_every": None})
    served = scriplab.simulate_network(plain).service_rate.mean
    pool.says(f"it stays at {served:.0%}")
    assert set(pool.block("csv", "jobs")[0].splitlines()) <= set(
        (EXAMPLES / "pool_weeks.csv").read_text().splitlines()
    )
    pool.run("scriplab steer")


def test_the_steering_guides_answers(steering):
    for name in ("weeks.csv", "weeks_later.csv"):
        assert steering.block("sh", f"examples/{name}")[1]
        steering.run(f"examples/{name}")


def test_the_back_ends_loop_counts_asks_and_moves_once(steering, service):
    database = sqlite3.connect(steering.folder / "economy.db")
    database.executescript(steering.block("sql")[0])
    database.executemany(
        "INSERT INTO accounts VALUES (?, ?)", [(n, 2 * (n % 11)) for n in range(55)]
    )
    database.execute("""INSERT INTO policy VALUES ('2025-01-01', '{"grant": 10}')""")
    outcomes = ["served"] * 14 + ["could_not_pay"] * 5 + ["found_nobody"]
    today = datetime.datetime.now(datetime.UTC).date()
    for day in (today - datetime.timedelta(n) for n in range(today.weekday() + 36)):
        database.executemany(
            "INSERT INTO requests VALUES (?, ?)", [(f"{day} 09:00", o) for o in outcomes]
        )
        database.execute("INSERT INTO samples VALUES (?, 55, 52, 10)", [f"{day} 23:00"])
    database.commit()
    week = {"requests": 140, "could_not_pay": 35, "found_nobody": 7, "mean_balance": 10}
    wanted = steered([week | {"users": 55, "volunteers": 52}] * 5)
    assert wanted.action == "raise"

    def state_after(flags):
        printed = steering.shell(
            f"python examples/steer_weekly.py economy.db {flags}", SCRIPLAB_URL=service.url
        )
        [[mean]] = database.execute("SELECT avg(balance) FROM accounts")
        [*_, [rules]] = database.execute("SELECT rules FROM policy ORDER BY since")
        return printed.split(":")[0], pytest.approx(mean), json.loads(rules)["grant"]

    assert state_after("") == ("raise", 10, 10)
    moved = wanted.target_balance, round(wanted.target_balance)
    assert state_after("--apply") == ("raise", *moved)
    assert state_after("--apply")[1:] == moved
    database.close()


def test_the_time_banks_findings(bank):
    printed = flat(bank.run("time_bank.xlsx"))
    options = {"skip_bad_rows": True, "issuer": ["Time Bank"], "credit_limit": "none"}
    apart, joined = (
        scriplab.ledger_report(
            io.BytesIO((EXAMPLES / "time_bank.xlsx").read_bytes()),
            scriplab.LedgerOptions(**options, merge=merge),
        )
        for merge in ([], ["suggested"])
    )
    found = {each.code: each.values for each in joined.findings}
    idle, debt = found["credit_lies_idle"], found["few_owe_much"]
    seldom, away = found["many_seldom_trade"], found["many_inactive"]
    [bad_rows] = re.findall(r"cannot be read were left out: (\d+)", " ".join(joined.warnings))
    bank.says(
        f"| {bad_rows} rows, such as",
        f"| {len(apart.suggested_merges)} spellings",
        f"seems to have {apart.accounts} members, and has {joined.accounts} once",
        f"| {idle['members']} members hold {idle['share']:.0%} of all credit, "
        f"{idle['amount']:g} hours",
        f"| {debt['members']} members owe {debt['share']:.0%} of all debt, "
        f"and one of them owes {debt['most']:g} hours",
        f"| {seldom['members']} members seldom trade",
        f"| {away['members']} members have not traded for {away['days']} days",
    )
    assert (idle["spent"], joined.advice.cause) == (0, "no_credit_limit")
    for output in (printed, bank.report("time_bank.html")):
        assert f"{idle['share']:.0%} of all credit" in output
        assert all(name in output for name in idle["names"] + debt["names"])


def test_the_time_banks_steps_on_the_page(bank, service):
    steps = flat(bank.text[: bank.text.index("## The same in one command")])
    view, panel, *clicks, members, report, printing, save = re.findall(r"\*\*(.*?)\*\*", steps)
    with browser() as chromium, visit(chromium, service) as page:

        def control(label):
            return page.get_by_text(label, exact=True).locator("visible=true").first

        page.get_by_role("link", name=view).click()
        page.set_input_files("#check-view input[type=file]", EXAMPLES / "time_bank.xlsx")
        control(panel).wait_for()
        for label in clicks:
            control(label).click()
        page.get_by_text(f"{bank.figure('hold #% of all credit'):g}% of all credit").wait_for()
        for label in (members, report):
            control(label).click()
        control(printing).wait_for()
        with page.expect_download() as saved:
            control(save).click()
        debt = bank.figure("owes # hours")
        assert f"the largest debt is {debt:g} hours" in bank.report(saved.value.path())


@pytest.mark.parametrize("ledger", ["coop_too_little.csv", "coop_too_much.csv"])
def test_the_co_ops_get_the_advice_that_is_quoted(bank, ledger):
    quoted = flat(bank.block("sh", ledger)[1])
    assert quoted
    assert quoted in flat(bank.run(ledger))
