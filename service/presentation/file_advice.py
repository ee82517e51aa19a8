"""What a ledger and a file of balances share: the decision, and the words for a file."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from scriplab import Advice
from service.flags import FLAG_WORDS, flag_of
from service.phrases import WORDS
from service.presentation.draft import Draft, grave
from service.presentation.figures import figure, in_full, named, significant, to_places, with_unit
from service.presentation.inputs import quoted
from service.presentation.reader import Reader
from service.presentation.voice import Voice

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
# The values of a file's notices that are in its unit, where their format is a figure.
_AMOUNTS = [
    *("amount", "balance", "cap", "ceiling", "earned", "highest", "left", "limit", "money", "most"),
    *("needed", "spent", "together", "unused", "usual"),
]

_TO_BE_TYPED = ("needed", "together", "usual")

# By the cause of a file's advice, or else by its action.
_DECISIONS = {
    "issue": "Issue {amount} per member.",
    "withdraw": "Withdraw {amount} per member.",
    "hold": "Hold: issue no more for now.",
    "unknown": "The {source} cannot tell.",
    "safe_amount_unknown": "Money is short, but the ledger cannot tell how much more is safe.",
    "raise_the_top_up": "Money is short. Raise the top-up, since a gift would expire.",
    "direction_decides": "First say who pays.",
    "cap_stops_trade": "Nearly everyone is at the cap. Raise it, or take money back.",
    "no_credit_limit": "The amount of money is not the question.",
    "balances_without_a_limit": "The amount of money is not the question.",
}

_SIMULATED = "The method's accuracy is known from simulated ledgers only."
_A_LEDGER = "A ledger of transfers would tell more."
# By a ledger's confidence or what lowers it, and by the verdict on a fit to balances.
_SURENESS = {
    "high": [
        "Fairly sure",
        "The ledger shows where people stop working, and nothing in it speaks against this. "
        + _SIMULATED,
    ],
    "no_ceiling": ["Not sure", f"The ledger does not show where people stop working. {_SIMULATED}"],
    "cautious": ["Not sure", f"This is the cautious choice. {_SIMULATED}"],
    "low": ["Not sure", f"Something below is in doubt. {_SIMULATED}"],
    "good": ["Fairly sure", f"The model fits the balances well. {_A_LEDGER}"],
    "fair": ["Not very sure", f"The model fits the balances only fairly. {_A_LEDGER}"],
    "poor": ["Not sure", f"The model fits the balances poorly. {_A_LEDGER}"],
    "inconclusive": ["Not sure", f"The balances do not show whether the model fits. {_A_LEDGER}"],
}


def file_voice(reader: Reader, unit: str, abridges: bool = True) -> Voice:
    def in_the_unit(slot: re.Match[str], values: Mapping[str, Any]) -> str | None:
        digits = re.fullmatch(r"figure(\d?)", slot["format"] or "")
        if not digits or slot["value"] not in _AMOUNTS:
            return None
        amount = significant(values[slot["value"]], int(digits[1] or 6))
        # 6:20 is 6.33 hours, and more digits say nothing. An option may need them all.
        is_rough = slot["value"] not in _TO_BE_TYPED and amount != significant(amount, 5)
        rough = to_places(amount, 2) if abs(amount) >= 1 else significant(amount, 3)
        return with_unit(in_full(rough if is_rough else amount), unit)

    fields, words = quoted(OPTION_LABELS), WORDS["file"]
    if reader.at_a_terminal:
        fields, words = {name: flag_of(name) for name in OPTION_LABELS}, words | FLAG_WORDS
    fields = fields | {"service_rate": "the share served"}
    return Voice(fields, words, in_the_unit, abridges, OPTION_LABELS if reader.on_paper else ())


def verdict_on_the_money(advice: Advice, unit: str, source: str) -> str:
    amount = with_unit(figure(advice.amount or 0), unit)
    text = _DECISIONS.get(advice.cause) or _DECISIONS[advice.action]
    return text.format(amount=amount, source=source)


def add_reasons(
    draft: Draft, advice: Advice, sureness: str, unit: str, whom: str | None, *first: str
) -> None:
    """`whom` names those for whom the total is, if it can be trusted."""
    said = [each.text for each in draft.shown(n for n in advice.notices if n.level == "note")]
    if advice.total and advice.amount and whom:
        total, count = with_unit(figure(advice.total), unit), round(advice.total / advice.amount)
        said.append(f"That is {total} in all, for the {count:,} {whom}.")
    how_sure = advice.action != "unknown" and ". ".join(_SURENESS[sureness])
    paragraphs, doubts = [*first, how_sure, " ".join(said)], draft.shown(grave(advice.notices))
    draft.add("decision", "decision", paragraphs=paragraphs, notices=doubts)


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
