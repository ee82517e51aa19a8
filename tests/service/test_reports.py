"""Reports, from the routes and from the commands."""

import datetime
import json
import re

import pytest
from click.testing import CliRunner

import scriplab
from scriplab.core.notice import TEMPLATES
from service.catalogue import templates_of
from service.cli import main
from service.phrases import FINDINGS
from service.presentation.figures import figure, named, percent
from service.presentation.file_advice import OPTION_LABELS, file_voice
from service.presentation.game_state import game_voice
from service.presentation.network_inputs import network_voice
from service.presentation.options import UnitOptions
from service.presentation.reader import Reader
from tests.support.books import NAMES, file_of, growing_pool, ring, untidy_time_bank
from tests.support.browser import MARKUP
from tests.support.commands import GAME, content_for
from tests.support.processes import ROOT
from tests.support.reports import DATED, elements_in, headline_of, text_of
from tests.support.templates import API_NAME, sample

TYPES = [
    {"name": "busy", "fraction": 0.4, "requests": 3, "cost": 0.1, "stay": 20, "weight": 3},
    {"name": "idle", "fraction": 0.6, "requests": 2, "cost": 0.2, "stay": 12},
]
DESIGN = {
    "network": {"users": 900, "types": TYPES, "policy": {"grant": 1}},
    "uncertainty": {"types.idle.stay": [9, 15]},
}
READER = Reader(UnitOptions())
TIME_BANK = "skip_bad_rows=true&merge=suggested&issuer=Time Bank&credit_limit=none"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr("service.logs.configure_logging", lambda secrets: None)
    monkeypatch.chdir(tmp_path)

    def run(words, content):
        (tmp_path / "input").write_bytes(content)
        return CliRunner().invoke(main, [*words.split(), "input"], catch_exceptions=False)

    return run


def report_from(api, route, **request):
    answer = api.post(f"/v1/{route}", **request).raise_for_status()
    assert answer.headers["content-type"] == "text/html; charset=utf-8"
    return answer.text


@pytest.mark.parametrize(
    ("command", "route", "options"),
    [
        (
            "network advice",
            "networks/advice/report",
            {"unit": "GB", "period": "week", "credit_size": "1/3"},
        ),
        ("money-supply", "money-supply/report", {}),
        ("ledger --opening-balance 5", "ledger/report?opening_balance=5", {"unit": "sits"}),
        ("calibrate --price 10", "calibration/report?price=10", {"unit": "points"}),
    ],
    ids=["network", "game", "ledger", "balances"],
)
@pytest.mark.slow
def test_a_command_writes_its_route_s_report(api, run, tmp_path, command, route, options):
    options, content = options | {"title": "Łódź", "dated": DATED}, content_for(command)
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())
    ran = run(f"{command} --json --report r.html {flags}", content)
    assert (ran.exit_code, ran.stdout) == (0, run(f"{command} --json", content).stdout)
    if "?" in route:
        query = "".join(f"&{name}={value}" for name, value in options.items())
        report = report_from(api, route + query, content=content)
    else:
        report = report_from(api, route, json=json.loads(content) | {"report": options})
    assert (tmp_path / "r.html").read_bytes() == report.encode()
    order = ["Łódź", "31 May 2025", "The decision", "The figures behind it", "What this rests on"]
    assert sorted(order, key=text_of(report).index) == order
    assert "svg" in elements_in(report)
    assert not re.search(r"<script|src=|url\(|@import|href=\"(?!data:)", report)


def test_a_design_is_in_the_operator_s_unit_with_today_beside_it(api):
    advice = api.post("/v1/networks/advice", json=DESIGN).json()
    options = {"unit": "GB", "period": "month", "credit_size": 0.1}
    report = report_from(api, "networks/advice/report", json=DESIGN | {"report": options})
    text, grant = text_of(report), advice["recommended_policy"]["grant"] / 10
    assert headline_of(report).startswith(f"Ship this: grant {grant:g} GB")
    assert f"Grant each newcomer\t0.1 GB\t{grant:g} GB\n" in text
    for state in (advice["today"], advice["at_recommended_policy"]):
        assert f"idle\t{state['service_rate_by_type'][1]:.1%}\t" in text
    assert re.findall(r"\d\. (\w+): .*?\t(.*?)\t", text) == [
        (each["lever"].capitalize(), f"{each['service_rate']:.1%}") for each in advice["changes"]
    ]
    assert f"crashes above a grant of {advice['crash_grant'] / 10:g} GB" in text
    assert f"hold {advice['least_threshold'] / 10:g} GB" in text
    assert "\t12 (9 to 15)" in text
    assert "credits" not in text
    assert f'datetime="{datetime.date.today()}"' in report

    doubted = DESIGN | {"report": {"doubts": ["A doubt."], "provisional": True}}
    report = report_from(api, "networks/advice/report", json=doubted)
    assert headline_of(report).startswith("Do not ship this yet")
    assert text_of(report).index("A doubt.") < text_of(report).index("The figures")


@pytest.mark.slow
def test_a_report_recommends_nothing_where_the_answer_does_not(api):
    farmed = DESIGN | {"network": DESIGN["network"] | {"signup_cost": 0, "policy": {"grant": 900}}}
    report = report_from(api, "networks/advice/report", json=farmed)
    assert headline_of(report) == "No policy is safe to ship."
    assert "Today's policy crashes in the model" in text_of(report)
    assert "To ship" not in report

    unproven = {"game": GAME["game"] | {"evidence": {"doubts": ["Too few accounts."]}}}
    report = report_from(api, "money-supply/report", json=unproven)
    assert headline_of(report) == "No supply is recommended."
    assert "Too few accounts." in report
    assert "crash comes" not in report

    few = (ROOT / "tests/scriplab/game/calibration/cases/small_recession.csv").read_bytes()
    report = report_from(api, "calibration/report?price=3", content=few)
    assert headline_of(report) == "The balances cannot tell."
    assert "28% of the accounts cannot pay" in report

    # Without the starting balance, every balance would be wrong.
    coop = content_for("ledger --opening-balance 5")
    text = text_of(report_from(api, "ledger/report", content=coop))
    assert "The ledger cannot tell." in text
    assert "highest and lowest" not in text


def test_a_ledger_s_report_has_its_findings_and_names_stay_text(api):
    odd = [MARKUP, "=1+1 \u202eevil", "שרה כהן" + " long" * 30]
    ledger = untidy_time_bank([*odd, *NAMES[3:]])
    found = api.post(f"/v1/ledger?{TIME_BANK}", content=ledger).json()
    assert found["findings"][0]["code"] == "credit_lies_idle"
    route = f"ledger/report?{TIME_BANK}&title=</title><b>&unit=<i>h"
    report = report_from(api, route, content=ledger)
    text = text_of(report)
    assert headline_of(report).startswith("Get the idle credit spent.")
    assert f"They hold {found['findings'][0]['values']['amount']:g} <i>h, and" in text
    assert text.startswith("</title><b>\n")
    for name in (MARKUP, "=1+1 evil", "\u2068שרה כהן long long lon…ng long\u2069"):
        assert f"'{name}'" in text
        assert f"\n{name}\t" in text
    assert "\u202e" not in report
    assert not {"img", "b", "i"} & elements_in(report)


@pytest.mark.slow
def test_a_pool_s_report_explains_its_figures_and_draws_no_false_crash(api):
    ledger = growing_pool()
    found = api.post("/v1/ledger?issuer=pool", content=ledger).json()
    report = report_from(api, "ledger/report?issuer=pool", content=ledger)
    text = text_of(report)
    assert headline_of(report).startswith("Help the richest to spend.")
    assert re.search(r"Half of payments are at most\s+0.5 hours", text)
    assert "the mean of all accounts is 620 hours" in text
    assert f"Since {found['check']['last_quarter_from']}, a user has had" in text
    assert "A partial week at an end is left out" in report
    payments = re.search(r'<path d="(M[^"]*L[^"]*)"', report)[1]
    assert (len(found["periods"]["start"]), payments.count("L") + 1) == (31, 30)


@pytest.mark.slow
def test_a_member_s_row_adds_up_with_what_the_issuer_gave(api):
    ledger = file_of([*ring(range(420)), (9, "Bank", "m2", 30)]).read()
    report = report_from(api, "ledger/report?credit_limit=none&issuer=Bank", content=ledger)
    assert "m2\t30\t21\t21\t30\n" in text_of(report)


@pytest.mark.slow
def test_with_few_providers_the_share_is_of_requests_served(api):
    coop = content_for("ledger --opening-balance 5")
    rate = api.post("/v1/ledger?opening_balance=5&providers=1", content=coop).json()["service_rate"]
    text = text_of(report_from(api, "ledger/report?opening_balance=5&providers=1", content=coop))
    assert re.search(rf"Requests that are served\s+{100 * rate:.0f}", text)


@pytest.mark.slow
def test_a_report_gives_odd_rows_first_and_a_column_by_its_heading(api):
    ledger = file_of([*ring(range(420)), (9, "m1", "m2", 147.25)]).read()
    text = text_of(
        report_from(api, "ledger/report?credit_limit=none&payer_column=2", content=ledger)
    )
    assert text.index("Row 422 has the amount 147.25") < text.index("The findings")
    assert "Column of who pays: from." in text
    assert "m2\t147.25\t168.25\t21\n" in text
    assert "Mean balance" not in text


@pytest.mark.parametrize(
    ("options", "pointer", "mend"),
    [
        ({"dated": "31/05/2025"}, "/report/dated", "Write the year first"),
        ({"credit_size": 0}, "/report/credit_size", "such as 0.1 or 1/3"),
        ({"credit_size": "1/0"}, "/report/credit_size", "such as 0.1 or 1/3"),
        ({"title": "x" * 121}, "/report/title", "Shorten it to 120"),
        ({"units": "GB"}, "/report/units", "Did you mean 'unit'"),
    ],
)
def test_a_bad_option_is_named(api, options, pointer, mend):
    answer = api.post("/v1/networks/advice/report", json=DESIGN | {"report": options})
    [error] = answer.json()["errors"]
    assert (answer.status_code, error["pointer"]) == (422, pointer)
    assert mend in error["detail"]


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        ("--report r.html --dated soon", 1, "--dated: This is not a day"),
        ("--title Ours", 2, "--title is for a report. Add --report"),
        ("--unit hours --json", 2, "--unit is for a report. Add --report"),
        ("--report r.html --csv", 2, "Choose one of --csv and --report"),
        ("--report input", 2, "would overwrite the input"),
        ("--report -", 2, "needs a file's name"),
        ("--report r.html --issuer nobody", 1, "--issuer: No account"),
    ],
)
def test_a_bad_flag_is_named_and_nothing_is_written(run, tmp_path, flags, status, said):
    ran = run(f"ledger {flags}", ledger := b"date,from,to,amount\n2024-01-01,a,b,1")
    assert (ran.exit_code, ran.stdout) == (status, "")
    assert said in ran.stderr
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [ledger]


def test_a_report_that_cannot_be_written_does_not_lose_the_answer(run):
    ledger = b"date,from,to,amount\n2024-01-01,a,b,1"
    ran = run("ledger --json --report missing/r.html", ledger)
    assert (ran.exit_code, ran.stdout) == (1, run("ledger --json", ledger).stdout)
    assert "cannot be written to missing/r.html: No such file or directory" in ran.stderr


@pytest.mark.parametrize(
    ("voice", "packages"),
    [
        (network_voice(READER), ["network", "network.simulation"]),
        (game_voice(READER), ["game", "game.simulation"]),
        (file_voice(READER, "hours"), ["game.calibration", "ledger", "ledger.reading", "files"]),
    ],
    ids=["network", "game", "file"],
)
def test_no_name_of_the_api_is_left(voice, packages):
    templates = [t for each in packages for t in templates_of(f"scriplab.{each}.notices")]
    said = [voice(sample(each)) for each in templates if each.kind not in ("error", "phrase")]
    assert len(said) > 20
    assert [text for text in said if re.search(API_NAME, text)] == []


def said(code, values, **options):
    return network_voice(Reader(UnitOptions(**options)))(TEMPLATES[code](**values))


def test_the_users_units_fill_the_slots_and_stay_text():
    unit, name = "{grant} `users` $&", "`stay` <credits>"
    assert f"grant of 1,200 {unit}, nobody" in said("own_grant_crashes", {"grant": 1200}, unit=unit)
    savers = said("savers_hold_most", {"types": [name], "share": 0.6}, unit=unit)
    assert savers.startswith(f"The few users of type '{name}' hold 60% of the {unit} because")


def test_every_amount_in_a_notice_is_in_the_user_s_unit_and_rounded_once():
    tenths, thirds = {"unit": "GB", "credit_size": 0.1}, {"unit": "hours", "credit_size": "1/3"}
    assert "grant of 12.5 GB" in said("own_grant_crashes", {"grant": 125}, **tenths)
    assert "hold 0.3 GB" in said("breaks_below_a_threshold", {"threshold": 3}, **tenths)
    assert "of 91 GB" in said("money_is_gone", {"then": 910.46}, **tenths)
    assert "grant of 7.67 hours" in said("own_grant_crashes", {"grant": 23}, **thirds)
    remedy = {"lever": "income", "value": 2, "grant": 6, "served": 0.9}
    text = said("other_lever_would_do", remedy, period="day", **thirds)
    assert "at 0.667 hours per day and a grant of 2 hours" in text


def test_an_article_suits_the_label_after_it():
    text = said("money_drains", {}) + said("no_safe_grant", {})
    assert re.findall(r"an? “.*?”", text) == ["a “Top-up”", "an “Expiry”"]


def test_a_code_of_a_later_release_is_shown_by_its_message():
    later = TEMPLATES["run_crashed"]().model_copy(update={"code": "new", "message": "News."})
    assert network_voice(READER)(later) == "News."


def test_every_option_and_finding_has_its_words():
    options = scriplab.LedgerOptions.model_fields | scriplab.CalibrationOptions.model_fields
    assert OPTION_LABELS.keys() == options.keys()
    naming = (t.code for t in templates_of("scriplab.ledger.notices") if "{names:" in t.text)
    assert {*naming} <= FINDINGS.keys() <= TEMPLATES.keys()


def test_numbers_and_names():
    assert [*map(figure, (0.000012341, -0.0, 2.5, 1234.5, 1e21))] == [
        *("0.00001234", "0", "2.5", "1,235"),
        "1" + ",000" * 7,
    ]
    assert percent(0.0625) == "6.3%"
    assert named("x" * 99) == "x" * 21 + "…" + "x" * 7
