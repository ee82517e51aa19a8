"""Untidy counts give the answer of tidy ones, or a message that names the cause."""

import io
import itertools

import numpy as np
import pytest
from openpyxl import Workbook

import scriplab
from tests.support.processes import ROOT
from tests.support.steering import as_csv, codes_of, dated, move_of, noisy, steered, week, without

HISTORIES = {
    "raise": noisy(14),
    "hold": [*noisy(13), *noisy(1, 1, balance=12)],
    "lower": [*noisy(12, unpaid=0.1), week(10, 0.07, willing=0.75), week(10, 0.03, willing=0.55)],
}
FAILURES = ("could_not_pay", "found_nobody")
COUNTS = ("requests", *FAILURES)


def scaled(each, factor):
    return each | {name: round(each[name] * factor) for name in COUNTS}


def by_day(weeks):
    busy = (0.18, 0.17, 0.17, 0.17, 0.16, 0.08, 0.07)
    return [each | {name: each[name] * part for name in COUNTS} for each in weeks for part in busy]


def numbered(weeks, numbers):
    return [each | {"number": number} for each, number in zip(weeks, numbers, strict=False)]


def outage(weeks, change):
    return dated([*weeks[:-4], change(weeks[-5]), *weeks[-4:]])


UNTIDY = {
    "periods_sorted": lambda weeks: dated(weeks)[::-1],
    "periods_sorted numbers": lambda weeks: numbered(weeks, itertools.count(1))[::-1],
    "weeks_assumed new year": lambda weeks: numbered(weeks, [*range(45, 53), *range(1, 9)]),
    "periods_sorted new year": lambda weeks: numbered(weeks, [*range(45, 54), *range(1, 9)])[::-1],
    "repeats_left_out": lambda weeks: [*dated(weeks), *dated(weeks)[-3:]],
    "periods_missing": lambda weeks: dated(weeks)[:2] + dated(weeks)[4:],
    "outages_left_out none": lambda weeks: outage(weeks, lambda each: scaled(each, 0)),
    "outages_left_out few": lambda weeks: outage(
        weeks, lambda w: scaled(w, 0.1) | {"volunteers": 9}
    ),
    "outages_left_out failed": lambda weeks: outage(weeks, lambda _: week(unserved=1, willing=0)),
    "outages_left_out last": lambda weeks: [*weeks, scaled(weeks[-1], 0)],
    "last_period_unfinished": lambda weeks: [*weeks, scaled(weeks[-1], 0.3) | {"volunteers": 200}],
    "days_joined": lambda weeks: dated(by_day(weeks), 1),
    "days_joined in part": lambda weeks: dated(by_day([weeks[0], *weeks])[4:], 1),
    "periods_look_like_days": by_day,
    "shares_for_counts": lambda weeks: [
        each | {name: each[name] / each["requests"] for name in FAILURES} for each in weeks
    ],
    "shares_for_counts volunteers": lambda weeks: [
        each | {"volunteers": each["volunteers"] / each["users"]} for each in weeks
    ],
    "periods_without_volunteers": lambda weeks: [*without(weeks[:1], "volunteers"), *weeks],
}


@pytest.mark.parametrize("action", HISTORIES)
@pytest.mark.parametrize("fault", UNTIDY)
def test_the_answer_is_the_tidy_one_and_says_what_was_done(action, fault):
    weeks = HISTORIES[action]
    tidy, answer = steered(weeks), steered(UNTIDY[fault](weeks))
    assert (answer.action, answer.state) == (action, tidy.state)
    assert answer.factor == pytest.approx(tidy.factor, abs=0.011)
    assert fault.split()[0] in codes_of(answer)


@pytest.mark.parametrize("action", ["raise", "lower"])
def test_a_move_in_a_period_that_is_not_over_is_not_asked_for_again(action):
    weeks = HISTORIES[action]
    after = weeks[-1] | {"mean_balance": steered(weeks).target_balance}
    assert steered([*weeks, scaled(after, 0.2)]).action == "hold"
    for days in range(1, 7):
        assert steered(dated([*by_day(weeks), *by_day([after])[:days]], 1)).action == "hold"


def test_a_slide_is_not_overlooked_because_demand_halves_with_it():
    *weeks, last = HISTORIES["lower"]
    assert steered([*weeks, scaled(last, 0.5)]).action == "lower"


def test_weeks_whose_requests_vary_are_never_taken_for_days():
    draw = np.random.default_rng(0)
    for length in [*range(21, 61)] * 5:
        busy = draw.lognormal(0, 0.15, length) * 1.03 ** np.arange(length)
        assert len(steered([scaled(week(), each) for each in busy]).periods) >= length - 1


def test_months_get_smaller_steps_and_a_warning():
    answer = steered(dated(HISTORIES["raise"], 30))
    assert 1 < answer.factor < 1 + (steered(HISTORIES["raise"]).factor - 1) * 0.6
    assert (answer.period, "months_are_long" in codes_of(answer)) == ("month", True)


def test_weeks_with_no_requests_at_the_end_cannot_tell():
    weeks = HISTORIES["raise"]
    answer = steered([*weeks, *[scaled(weeks[-1], 0)] * 3])
    assert (answer.action, answer.notices[0].code) == ("hold", "nothing_was_asked")


def totals(weeks):
    sums = {name: [*itertools.accumulate(each[name] for each in weeks)] for name in COUNTS}
    return [each | {name: sums[name][n] for name in COUNTS} for n, each in enumerate(weeks)]


WEEKS = HISTORIES["raise"]


@pytest.mark.parametrize(
    ("weeks", "code", "field"),
    [
        (totals(WEEKS), "running_totals", (13, "requests")),
        ([*dated(WEEKS), dated(noisy(2, 5))[1]], "period_given_twice", (14, "start")),
        ([*dated(WEEKS), week()], "given_only_at_times", (14, "start")),
        ([week(), week() | {"requests": 300}], "more_failed", (1, "requests")),
        ([week(willing=1.2)], "more_volunteers_than_users", (0, "volunteers")),
        ([week(balance=0)], "no_money_to_scale", (0, "mean_balance")),
        ([week(), week() | {"mean_price": 2}], "missing_at_first", (0, "mean_price")),
    ],
)
def test_what_cannot_be_mended_is_refused_at_its_place(weeks, code, field):
    with pytest.raises(scriplab.InvalidInputError) as refusal:
        steered(weeks)
    assert (refusal.value.code, refusal.value.field) == (code, ("periods", *field))


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return scriplab.steer_from_file(io.BytesIO(content), scriplab.SteeringOptions(**options))


def headed(headings, weeks=WEEKS, separator=","):
    rows = as_csv(weeks, separator).decode().splitlines()[1:]
    return "\n".join([headings.replace(",", separator), *rows, ""])


def labelled(heading, label):
    return as_csv([{heading: label(n)} | each for n, each in enumerate(WEEKS)][::-1])


def as_workbook():
    book = Workbook()
    book.active.append(["Notes for the board"])
    sheet = book.create_sheet("Weeks")
    for row in [["Pool by week"], [], [*WEEKS[0]], *([*each.values()] for each in WEEKS)]:
        sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


IN_PERCENT = [
    each | {name: f"{each[name] / each['requests']:.3%}" for name in FAILURES} for each in WEEKS
]
FILES = {
    "plain": as_csv(WEEKS),
    "own words": headed(
        "Avg. balance (GB),Jobs,Insufficient credits,No worker,Active users,Online"
    ),
    "totals": headed("mean_balance,requests_total,http_402,http_503,wau,volunteers"),
    "German": as_csv(WEEKS, ";").replace(b".", b",").decode().encode("utf-16"),
    "thousands": as_csv([each | {"requests": f'"{each["requests"]:,}"'} for each in WEEKS]),
    "percent signs": as_csv(IN_PERCENT),
    "percent headings": headed(
        "mean_balance,requests,refused %,unserved (%),users,volunteers", IN_PERCENT
    )
    .replace("%,", ",")
    .replace("refused ", "refused %"),
    "a total": as_csv([{"week": n} | each for n, each in enumerate(WEEKS)]) + b"Total,,9,9,9,,\n",
    "weeks to come": as_csv([{"week": n} | w for n, w in enumerate(WEEKS)])
    + b"14,,,,,,\n15,,,,,,\n",
    "ISO weeks": labelled("week", lambda n: f"2025-W{n + 1:02}"),
    "named weeks": labelled("Period", lambda n: f"Week {n + 1}"),
    "dates": labelled(
        "Week starting", lambda n: "{2}.{1}.{0}".format(*dated(WEEKS)[n]["start"].split("-"))
    ),
    "Unix times": labelled("timestamp", lambda n: 1736121600 + 604800 * n),
    "workbook": as_workbook(),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_as_people_save_it_gets_the_same_answer(name):
    answer, tidy = read(FILES[name]), steered(WEEKS)
    assert move_of(answer) == move_of(tidy)
    for field in ("money", "unpaid_share", "unserved_share", "volunteer_share"):
        found, wanted = ([getattr(each, field) for each in a.periods] for a in (answer, tidy))
        assert found == pytest.approx(wanted, abs=1e-4)


def test_an_unknown_heading_is_asked_about_and_can_be_named():
    content = headed("mean_balance,requests,bounced,timeouts,users,volunteers")
    with pytest.raises(
        scriplab.InvalidInputError, match=r"3 \('bounced'\), 4 \('timeouts'\)"
    ) as asked:
        read(content)
    assert asked.value.field == ("could_not_pay_column",)
    named = {"could_not_pay_column": "Bounced", "found_nobody_column": "4"}
    assert move_of(read(content, **named)) == move_of(steered(WEEKS))
    assert "volunteers_not_counted" in codes_of(read(content, **named, volunteers_column="none"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (as_csv([week(), week() | {"requests": "lots"}]), "Row 3 has 'lots' under 'requests'"),
        (as_csv([week(), week() | {"requests": ""}]), "Row 3, under 'requests': This is required"),
        (as_csv([week(), week() | {"users": -4}]), "Row 3, under 'users': This is too small"),
        (as_csv(without(WEEKS, "found_nobody")), "Add one headed found_nobody"),
        (headed("total_balance,requests,refused,no_worker,users,online"), "the mean balance"),
        ((ROOT / "examples/coop_too_little.csv").read_bytes(), "/v1/ledger"),
        ((ROOT / "examples/balances.csv").read_bytes(), "/v1/calibration"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_read_names_the_cause(content, words):
    with pytest.raises(scriplab.InvalidInputError, match=words):
        read(content)


@pytest.mark.parametrize("reader", [scriplab.ledger_report, scriplab.calibrate])
@pytest.mark.parametrize("name", ["plain", "own words", "dates", "percent signs"])
def test_other_readers_point_to_steering(reader, name):
    content = FILES[name]
    with pytest.raises(scriplab.UnreadableFileError, match="/v1/steering"):
        reader(io.BytesIO(content.encode() if isinstance(content, str) else content))


def test_accounts_with_counts_of_their_own_are_still_accounts():
    rows = "".join(f"u{n},{n % 7},{n},{n % 3}\n" for n in range(50))
    content = f"user,balance,requests,refused\n{rows}".encode()
    assert scriplab.calibrate(io.BytesIO(content)).accounts == 50


def test_a_policy_can_be_typed():
    for text in ("income=0.5, decay=5%", '{"income": 0.5, "decay": 0.05}'):
        assert read(as_csv(WEEKS), policy=text).ways.policy.decay == 0.05
