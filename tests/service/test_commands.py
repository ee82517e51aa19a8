"""The commands that answer without a server."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

import scriplab
from service.cli import main
from service.cli.answering import BALANCES_OPTIONS, LEDGER_OPTIONS
from tests.support.commands import COMMANDS, NETWORK, answer_of_the_route, content_for
from tests.support.jobs import ENDLESS, SMALL
from tests.support.ledgers import mutual_credit
from tests.support.processes import ROOT, SCRIPLAB


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr("service.logs.configure_logging", lambda secrets: None)

    def run(words, content, name="body"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return CliRunner().invoke(
            main, [*words.split(), str(tmp_path / name)], catch_exceptions=False
        )

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_gives_its_route_s_answer_and_a_short_summary(api, run, command):
    assert json.loads(run(f"{command} --json", content_for(command)).stdout) == answer_of_the_route(
        api, command
    )
    summary = run(command, content_for(command))
    assert (summary.exit_code, summary.stderr) == (0, "")
    decision, gap, *rest = summary.stdout.splitlines()
    assert (decision[-1], gap) == (".", "")
    assert 2 <= len(rest) <= 80
    # A field's name stands only after its label, or where a file would have it.
    assert not re.findall(r"(?<![(.])\b(?!type_|group_)[a-z]+_[a-z_]+\b(?! =)", summary.stdout)


def test_a_check_fails_only_an_unsafe_policy_and_says_why(api, run):
    unsafe = {"network": NETWORK["network"] | {"policy": {"grant": 200}}}
    for flags in ("", "--json"):
        done = run(f"network check {flags}", json.dumps(unsafe))
        assert (done.exit_code, "has crashed" in done.stdout) == (3, True)
    assert run("network check", "{}").exit_code == 1
    answer = api.post("/v1/networks/check", json=unsafe).json()
    assert (answer, answer["safe"]) == (json.loads(done.stdout), False)
    assert "This policy is not safe." in api.post("/v1/networks/check/report", json=unsafe).text


def test_a_summary(run):
    first, _, headings, cheap, *_ = run("equilibrium", content_for("equilibrium")).stdout.split(
        "\n"
    )
    assert first.startswith("82.1% of requests are served")
    assert [headings.split()[:2], cheap.split()[:2]] == [["Type", "Threshold"], ["cheap", "20"]]
    ledger = content_for("ledger --opening-balance 5")
    printed = run("ledger --opening-balance 5 --unit sits", ledger).stdout
    assert printed.startswith("Issue 2 sits per member.\n")
    assert (
        "\x1b"
        not in run("ledger", "date,from,to,amount\n" + "2024-01-01,\x1b[2J,b,1\n" * 20).stdout
    )


def rows_of(printed):
    return [re.split("  +", line) for line in printed.splitlines()]


def test_a_network_s_advice_has_today_the_changes_and_the_whole_policy(run):
    types = [{"name": "all", "requests": 3, "cost": 0.1, "stay": 30}]
    network = {"users": 5000, "types": types, "policy": {"grant": 1, "reward": 0.95}}
    body = {"network": network, "levers": ["grant", "standby"], "uncertainty": {}}
    advice = scriplab.network_advice(scriplab.NetworkAdviceRequest(**body))
    printed = run("network advice", json.dumps(body)).stdout
    assert [row[1:3] for row in rows_of(printed) if row[0] == "all"] == [
        [f"{state.service_rate:.1%}", f"{state.earnings[0]:.3g}"]
        for state in (advice.today, advice.at_recommended_policy)
    ]
    labels = {"grant": "Grant", "standby": "Seeding bonus"}
    assert re.findall(r"\n\d\. (.*?):", printed) == [labels[each.lever] for each in advice.changes]
    rules = re.findall(r"(\w+) = ([\d.]+)", printed)
    shipped = scriplab.Policy(**{name: json.loads(value) for name, value in rules})
    assert shipped == advice.recommended_policy


@pytest.mark.parametrize("command", ["network equilibrium", "network simulate"])
def test_a_network_s_summary_says_who_fares_how(run, command):
    answer = json.loads(run(f"{command} --json", content_for(command)).stdout)
    rows = {name: cells for name, *cells in rows_of(run(command, content_for(command)).stdout)}

    def shown(figure):
        return f"{figure['mean'] if isinstance(figure, dict) else figure:.1%}"

    assert rows["Could not pay"][0].startswith(shown(answer["failed_for_money"]))
    assert rows["Type"][:2] == ["Served", "Earns per period"]
    assert rows[answer["types"][0]][0].startswith(shown(answer["service_rate_by_type"][0]))


def test_a_notice_has_its_level_and_names_flags(run):
    printed = " ".join(run("ledger", content_for("ledger --opening-balance 5")).stdout.split())
    assert "Warning: " in printed
    assert "Set --opening-balance to what members start with" in printed
    assert "opening_balance" not in printed
    assert "use scriplab calibrate" in run("ledger", "name,balance\na,1\nb,2\n").stderr


def test_toml_and_csv(api, run):
    toml, as_json = ((ROOT / f"examples/network.{kind}").read_text() for kind in ("toml", "json"))
    expected = run("network equilibrium --json", as_json).stdout
    assert run("network equilibrium --json", toml, "a.toml").stdout == expected
    assert run("network equilibrium --json", toml.encode("utf-16")).stdout == expected
    ranged = "game = {m = 4, agents = 99, types = [{alpha = 0.1, gamma = 1, delta = 0.9}]}\n"
    ranged += "[uncertainty]\ntypes.0.alpha = [0.1, 0.2]"
    assert "types.0.alpha" in json.loads(run("money-supply --json", ranged).stdout)["uncertainty"]
    table = api.post("/v1/sweep", content=content_for("sweep"), headers={"Accept": "text/csv"})
    assert run("sweep --csv", content_for("sweep")).stdout_bytes == table.content


@pytest.mark.parametrize(
    ("command", "route", "content"),
    [
        ("equilibrium", "equilibrium", '{"game": {"n": 1}}'),
        ("equilibrium", "equilibrium", '{"game": 1,}'),
        ("simulate", "simulations", json.dumps(SMALL | {"rounds": 10**13})),
        ("ledger --period age", "ledger?period=age", "date,from,to,amount\n2024-01-01,a,b,1"),
        ("ledger --issuer c", "ledger?issuer=c", "date,from,to,amount\n2024-01-01,a,b,1"),
        ("calibrate", "calibration", "balance\n1\nx"),
    ],
)
def test_an_error_is_the_route_s(api, run, command, route, content):
    problem, failed = (
        api.post(f"/v1/{route}", content=content).json(),
        run(f"{command} --json", content),
    )
    assert (failed.exit_code, json.loads(failed.stdout)) == (1, problem)
    assert (problem["errors"] or [problem])[0]["detail"] in failed.stderr
    assert run(command, content).stdout == ""


def test_compare(run, tmp_path):
    def simulated(growth):
        body = {"network": NETWORK["network"] | {"growth": growth}, "periods": 9, "seed": 1}
        return run("network simulate --json", json.dumps(body)).stdout

    (tmp_path / "first").write_text(first := simulated(0.1))
    found = run(f"compare --json {tmp_path / 'first'}", f'{{"result": {(second := simulated(0))}}}')
    results = map(scriplab.NetworkSimulationResult.model_validate_json, (first, second))
    assert scriplab.Comparison.model_validate_json(found.stdout) == scriplab.compare(*results)
    assert "holds no result" in run(f"compare {tmp_path / 'first'}", "{}").stderr


def test_every_option_of_a_file_has_a_flag():
    assert BALANCES_OPTIONS.keys() == scriplab.CalibrationOptions.model_fields.keys()
    assert LEDGER_OPTIONS.keys() == scriplab.LedgerOptions.model_fields.keys()


def test_help_loads_no_numba():
    code = """import sys; from service.cli import main
for words in ([], ["ledger"], ["network", "advice"], ["serve"]):
    main([*words, "--help"], standalone_mode=False)
sys.exit(bool({"numba", "numpy", "scriplab"} & set(sys.modules)))"""
    assert b"--opening-balance" in subprocess.check_output([sys.executable, "-c", code])


def test_a_terminal_gets_a_progress_bar_and_ctrl_c_ends_the_run():
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [SCRIPLAB, "simulate", "-"], stdin=subprocess.PIPE, stderr=theirs
    ) as command:
        os.close(theirs)
        command.stdin.write(json.dumps(ENDLESS).encode())
        command.stdin.close()
        shown = b""
        while b"0%" not in shown:
            shown += os.read(ours, 1000)
        command.send_signal(signal.SIGINT)
        assert command.wait(30) == 1
    assert b"Traceback" not in os.read(ours, 10_000)
    os.close(ours)


def test_a_ledgers_members_as_csv(run):
    printed = run("ledger --csv --issuer b", "date,from,to,amount\n2024-01-01,b,=a,2\n").stdout
    assert printed.splitlines()[1:] == ["'=a,2.0,0.0,0.0,2.0,0,0,,"]


def test_a_ledgers_summary_leads_with_the_findings_if_the_model_cannot_tell(run):
    file = mutual_credit(0, hoarders=3).csv().read() + b"soon,a,b,1\n"
    printed = run("ledger --credit-limit none --skip-bad-rows --merge u9=u8", file).stdout
    assert printed.index("'u0'") < printed.index("Issue or withdraw?") < printed.index("'u9' as")
