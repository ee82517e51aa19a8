"""What the reports on a ledger and on balances share: the decision, and the words for a file."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from scriplab import Advice
from service.phrases import AMOUNTS, DECISIONS, SURENESS, WORDS
from service.report.figures import figure, in_full, named, significant, with_unit
from service.report.layout import paragraph, strong
from service.report.markup import Content
from service.report.voice import Voice

OPTION_LABELS = {
    "period": "Count by the",
    "issuer": "Issuing account",
    "not_issuer": "Ordinary member",
    "merge": "Join names",
    "skip_bad_rows": "Bad rows",
    "opening_balance": "Starting balance",
    "credit_limit": "Overdraft limit",
    "since": "Estimate from",
    "providers": "Members who can serve a request",
    "cap": "Cap on balances",
    "date_column": "Column of dates",
    "payer_column": "Column of who pays",
    "payee_column": "Column of who is paid",
    "amount_column": "Column of amounts",
    "date_order": "Order of dates",
    "decimal": "Decimal mark",
    "token_decimals": "Token decimals",
    "sheet": "Sheet",
    "price": "Price of one service",
    "delta": "Patience to assume",
    "column": "Column of balances",
    "max_balance": "Leave out balances above",
    "min_balance": "Leave out balances below",
}
_IN_THE_UNIT = ("opening_balance", "credit_limit", "cap", "price", "max_balance", "min_balance")
_MOST_NAMES = 5


def file_voice(unit: str) -> Voice:
    def in_the_unit(slot: re.Match[str], values: Mapping[str, Any]) -> str | None:
        digits = re.fullmatch(r"figure(\d?)", slot["format"] or "")
        if not digits or slot["value"] not in AMOUNTS:
            return None
        return with_unit(in_full(significant(values[slot["value"]], int(digits[1] or 6))), unit)

    fields = {name: f"“{label}”" for name, label in OPTION_LABELS.items()}
    words = WORDS["file"] | {"read_as_transfers": "check the file as a ledger instead"}
    return Voice(fields | {"service_rate": "the share served"}, words, in_the_unit)


def verdict_on_the_money(advice: Advice, unit: str, source: str) -> str:
    amount = with_unit(figure(advice.amount or 0), unit)
    text = DECISIONS.get(advice.cause) or DECISIONS[advice.action]
    return text.format(amount=amount, source=source)


def reasons(advice: Advice, sureness: str, unit: str, whom: str | None) -> Content:
    """`whom` names those for whom the total is, if it can be trusted."""
    sure, why = SURENESS[sureness]
    said = [*map(file_voice(unit), advice.notices)]
    if advice.total and advice.amount and whom:
        total, count = with_unit(figure(advice.total), unit), round(advice.total / advice.amount)
        said.append(f"That is {total} in all, for the {count:,} {whom}.")
    how_sure = None if advice.action == "unknown" else paragraph(strong(f"{sure}. "), why)
    return [how_sure, paragraph(" ".join(said))]


def options_given(options: BaseModel, unit: str, *always: str) -> str:
    """The notices tell of the period, of joined names and of rows that were left out."""

    def written(name: str, value: Any) -> str:
        if isinstance(value, tuple):
            more = f" and {len(value) - _MOST_NAMES} more" if value[_MOST_NAMES:] else ""
            return ", ".join(map(named, value[:_MOST_NAMES])) + more
        if isinstance(value, int | float):
            return with_unit(in_full(value), unit if name in _IN_THE_UNIT else "")
        return named(str(value))

    return " ".join(
        f"{OPTION_LABELS[name]}: {written(name, value)}."
        for name, field in type(options).model_fields.items()
        if name not in ("period", "merge", "skip_bad_rows")
        and ((value := getattr(options, name)) != field.default or name in always)
    )
