"""Each answer in a few lines, for a person."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel

import scriplab
from scriplab.core.notice import Level, Notice
from scriplab.core.views import Tabular, table_of
from service.cli.terms import Terms

_MOST_ROWS, _MOST_COLUMNS, _WIDTH = 20, 9, 100
_REQUESTS = ("service_rate", "failed_for_money", "failed_for_volunteer")
_WHO_FARES_HOW = ("service_rate_by_type", "earnings")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def summary_of(result: BaseModel, terms: Terms) -> str:
    warnings = getattr(result, "notices", [])[: len(getattr(result, "warnings", ()))]
    if isinstance(result, scriplab.NetworkAdvice):
        warnings = _about_what_is_shown(result, warnings)
    warnings.sort(key=lambda each: get_args(Level).index(each.level))
    said = (f"{each.level.capitalize()}: {terms.of(each)}" for each in warnings)
    lines = [*_lines_of(result, terms), *map(_wrapped, said)]
    # A name from a file must not steer the terminal.
    return _CONTROL.sub("?", "\n".join(lines))


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False)


def _lines_of(result: BaseModel, terms: Terms) -> Iterator[str]:
    match result:
        case scriplab.State():
            yield from _figures(result, "status", "service_rate", "welfare")
            yield from _by_type(result, "thresholds", "mean_wealth", "p_u", "utility")
        case scriplab.BestReply():
            yield from _figures(result, "is_equilibrium", "thresholds")
        case scriplab.MoneySupply():
            chosen = (f"recommended_{each}" for each in ("m", "service_rate", "crash_chance"))
            yield from _figures(result, *chosen, "crash_point", "headroom")
            yield from _by_type(result, "recommended_thresholds")
        case scriplab.NetworkEquilibrium():
            yield from _figures(result, "status", *_REQUESTS, "volume_rate", "welfare")
            yield from _by_type(
                result, *_WHO_FARES_HOW, "thresholds", "mean_balance", "grant_worth"
            )
        case scriplab.NetworkAdvice():
            yield from _network_advice(result)
        case scriplab.NetworkSimulationResult():
            yield from _figures(result, *_REQUESTS, "volume_rate", "welfare", "seed")
            yield from _by_type(result, *_WHO_FARES_HOW)
            yield _crashes(result.crashes.share)
        case scriplab.SimulationResult():
            yield from _figures(result, "service_rate", "volume_rate", "welfare", "seed")
            yield _crashes(result.crashes.share)
        case scriplab.Comparison():
            yield "The first less the second, with 95% intervals:"
            yield from _figures(result, "service_rate", "volume_rate", "welfare", "is_paired")
        case scriplab.Calibration():
            yield from _advice(result.advice, terms)
            yield from _figures(result, "accounts", "m", "thresholds")
            yield from _figures(result.fit, "verdict")
        case scriplab.LedgerReport():
            yield from _ledger(result, terms)
        case Tabular():
            yield from _table(table_of(result))


def _crashes(share: float) -> str:
    return f"{share:.0%} of the replications crashed."


def _network_advice(advice: scriplab.NetworkAdvice) -> Iterator[str]:
    yield _wrapped(advice.summary)
    if today := advice.today:
        yield "\nToday:"
        yield from _by_type(today, *_WHO_FARES_HOW)
    if advice.changes:
        yield "\nOne change at a time, the best first:"
        names = ("lever", "value", "service_rate", "welfare")
        yield from _table({n: [getattr(each, n) for each in advice.changes] for n in names})
    if (policy := advice.recommended_policy) and (state := advice.at_recommended_policy):
        yield "\nThe policy to ship:"
        rules = policy.model_dump(exclude_defaults=True)
        yield ", ".join(f"{name} = {value:.12g}" for name, value in rules.items())
        yield from _by_type(state, *_WHO_FARES_HOW)
    if all(each.code != "grant_sets_no_money" for each in advice.notices):
        edges = ("safe_grant", "crash_grant")
        grants = (f"{name} {_text(getattr(advice, name))}" for name in edges)
        yield "\nWith the other rules as given: " + ", ".join(grants)


def _about_what_is_shown(advice: scriplab.NetworkAdvice, warnings: list[Notice]) -> list[Notice]:
    """The recommended grant is shown only if it is the whole policy to ship."""
    is_shipped = advice.recommended == advice.at_recommended_policy
    return [each for each in warnings if is_shipped or each.context != "at_recommended_grant"]


def _ledger(report: scriplab.LedgerReport, terms: Terms) -> Iterator[str]:
    findings = [_wrapped(f"- {terms.of(each)}") for each in report.findings]
    advice = [*_advice(report.advice, terms)]
    yield from findings + advice if report.advice.action == "unknown" else advice + findings
    if report.sample_transfer:
        yield _wrapped(f"One row, as it was read: {terms.of(report.sample_transfer)}")
    counts = ("accounts", "transfers", "money")
    yield from _figures(report, "confidence", *counts, "service_rate", "ceiling")


def _advice(advice: scriplab.Advice, terms: Terms) -> Iterator[str]:
    headline = "The data cannot tell" if advice.action == "unknown" else advice.action.capitalize()
    if advice.amount:
        headline += f" {_text(advice.amount)} each, {_text(advice.total)} in all"
    yield _wrapped(" ".join([f"{headline}.", *map(terms.of, advice.notices)]))


def _figures(result: BaseModel, *names: str) -> Iterator[str]:
    present = [name for name in names if hasattr(result, name)]
    width = max(16, *map(len, present))
    return (f"{name:<{width}}  {_text(getattr(result, name))}" for name in present)


def _by_type(result: Any, *names: str) -> Iterator[str]:
    columns = {name: getattr(result, name) for name in names if getattr(result, name)}
    return _table({"type": result.types} | columns)


def _table(columns: dict[str, Sequence[Any]]) -> Iterator[str]:
    names = [name for name, values in columns.items() if any(v is not None for v in values)]
    count = max(map(len, columns.values()), default=0)
    shown = [name for place, name in enumerate(names) if place < _MOST_COLUMNS or name == "error"]
    cells = [[name, *_distinct(columns[name][:_MOST_ROWS])] for name in shown]
    widths = [max(map(len, column)) for column in cells]
    for row in zip(*cells, strict=True):
        yield "  ".join(map(str.ljust, row, widths)).rstrip()
    if count > _MOST_ROWS or len(names) > len(shown):
        yield f"That is part of {count:,} rows and {len(names)} columns. --json has all."
    elif not count:
        yield "There is none."


def _distinct(values: Sequence[Any]) -> list[str]:
    """With enough digits that values which differ look different, and 0.99999 is not 1."""
    numbers = {round(value, 12) for value in values if isinstance(value, float)} | {1.0}
    enough = (n for n in range(4, 15) if len({_text(v, n) for v in numbers}) == len(numbers))
    digits = next(enough, 15)
    return [_text(value, digits) for value in values]


def _text(value: Any, digits: int = 4) -> str:
    match value:
        case None:
            return "-"
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:,.0f}" if 10**digits <= abs(value) < 1e15 else f"{value:.{digits}g}"
        case scriplab.Estimate(low=None):
            return _text(value.mean)
        case scriplab.Estimate():
            return f"{_text(value.mean)}  ({_text(value.low)} to {_text(value.high)})"
        case list():
            return ", ".join(map(_text, value))
    return str(value)
