"""A ledger: what to do, the findings, and what the decision rests on."""

from scriplab import LedgerOptions, LedgerReport
from service.phrases import BALANCES_UNKNOWN, FINDINGS
from service.presentation.draft import Draft, table, warnings_in, with_code
from service.presentation.figures import day, figure, named, percent, with_unit
from service.presentation.file_advice import (
    add_reasons,
    file_voice,
    options_given,
    verdict_on_the_money,
)
from service.presentation.ledger_history import add_extremes, add_history
from service.presentation.parts import Presentation
from service.presentation.reader import Reader

_MOST_STEPS = 2
_CAUTIOUS = ("no_safe_room", "glut_is_near", "levy_would_cost", "many_at_the_cap")
# Rows that were counted, and may be slips. They are shown before the findings that they may cause.
_ODD_ROWS = (
    *("huge_payment", "name_is_a_placeholder", "stray_date"),
    *("rows_may_repeat", "rows_repeat", "rows_repeat_to_the_second"),
)


def present_ledger(read_as: LedgerOptions, found: LedgerReport, reader: Reader) -> Presentation:
    sample, advice = found.sample_transfer, found.advice
    is_in_hours = sample is not None and sample.code in ("hour_paid", "hours_paid")
    unit = named(reader.options.unit or ("hours" if is_in_hours else ""), 30)
    draft, as_written = Draft("Check of a ledger", file_voice(reader, unit)), file_voice(reader, "")
    steps, verdict = _steps(found), verdict_on_the_money(advice, unit, "ledger")
    whom = None if found.service_rate is None else "members who seem not to have left"

    odd_rows = draft.shown(with_code(found.notices, *_ODD_ROWS), as_written)
    if not steps:
        add_reasons(draft, advice, _sureness(found), unit, whom)
    draft.add("odd_rows", "decision", "Check these rows", notices=odd_rows)
    draft.add("findings", "decision", notices=draft.shown(found.findings))
    if steps:
        add_reasons(draft, advice, _sureness(found), unit, whom, f"Issue or withdraw? {verdict}")
    row = sample and f"One row, as it was read: {as_written(sample)}"
    draft.add("counts", "figures", figures=_counts(found, unit), footnote=row)
    knows_balances = advice.notices[0].code not in BALANCES_UNKNOWN
    add_history(draft, found, unit, knows_balances)
    if knows_balances:
        add_extremes(draft, found, unit)

    # A column's number says nothing to a reader who lacks the file.
    by_number = with_code(found.notices, "column_by_number")
    headed = read_as.model_copy(update={n.values["option"]: n.values["heading"] for n in by_number})
    given = options_given(headed, unit, "opening_balance", "credit_limit")
    about = f"{given} The findings are counts from the file, and rest on no model."
    draft.add("file", "grounds", "The file", paragraphs=[about])
    _add_test(draft, found, unit, read_as.credit_limit)
    in_full = file_voice(reader, unit, abridges=False)
    lists = [in_full(n) for n in warnings_in(found.notices) if in_full(n) != draft.voice(n)]
    draft.add("lists", "details", "Long remarks, in full", points=lists)
    is_grave = advice.action == "withdraw" or any(f.level == "danger" for f in found.findings)
    return draft.done(steps or verdict, [n for n in found.notices if n not in by_number], is_grave)


def _steps(found: LedgerReport) -> str:
    """Where the model cannot tell, the gravest findings say what to do, unless it warns itself."""
    acted_on = [each for each in found.findings if each.code in FINDINGS and each.level != "note"]
    advice = found.advice
    comes_first = advice.cause == "too_many_rows_left_out" or any(
        each.level == "danger" for each in advice.notices
    )
    if advice.action != "unknown" or comes_first:
        return ""
    gravest = [each for each in acted_on if each.level == acted_on[0].level]
    return " ".join(FINDINGS[each.code][1] for each in gravest[:_MOST_STEPS])


def _sureness(found: LedgerReport) -> str:
    if found.confidence == "high":
        return "high"
    if found.ceiling is None:
        return "no_ceiling"
    return "cautious" if with_code(found.advice.notices, *_CAUTIOUS) else "low"


def _counts(found: LedgerReport, unit: str) -> dict[str, str | None]:
    def amount(value: float | None) -> str | None:
        return None if value is None else with_unit(figure(value), unit)

    rate, is_thinned = found.service_rate, with_code(found.notices, "some_find_no_provider")
    counted = "Requests that are served" if is_thinned else "Requests that can be paid"
    return {
        "Accounts": figure(found.accounts),
        "Transfers": figure(found.transfers),
        "Half of payments are at most": amount(found.typical_payment),
        counted: None if rate is None else percent(rate),
        "People stop working at": amount(found.ceiling),
    }


def _add_test(draft: Draft, found: LedgerReport, unit: str, limit: float | str) -> None:
    if not (check := found.check):
        return
    balance = "Mean balance" + (", with the overdraft" if limit else "")
    rows = (
        [
            title,
            "a crash" if each.predicted is None else write(each.predicted),
            write(each.observed),
            "yes" if each.agrees else "no",
        ]
        for title, each, write in (
            ("Requests that can be paid", check.service_rate, percent),
            (f"Payments per {found.period}", check.payments, figure),
            (balance, check.money_per_user, figure),
        )
    )
    draft.add(
        "test",
        "grounds",
        f"A test: the model saw only what came before {day(check.last_quarter_from)}",
        table=table(["Figure", "Foretold", "Since then", "Close enough?"], rows),
        footnote="That balance is an average over the time since, among members who seem not to "
        "have left. At the ledger's end, the mean of all accounts is "
        f"{with_unit(figure(found.money / found.accounts), unit)}.",
    )
