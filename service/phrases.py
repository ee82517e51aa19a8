"""The wording that the page and the reports share. The page imports each public name."""

from typing import Any

# What fills a template's <words>, for a reader who does not call the API.
WORDS = {
    "any": {
        "curl": "",
        "for_programs": "",
        "needed": "this is needed",
        "fill_in": "fill in",
        "ranges": "the ranges",
        "ranged_guess": "guess that has a range",
        "swap_them": "swap them",
        "share": "share",
        "shares": "shares",
        "replications": "runs",
    },
    "file": {
        "m": "money supply",
        "supply_of": "a money supply of",
        "cannot_be_told": "the share served cannot be told",
        "set_to": " set to ",
        "patience": "patience",
        "group": "group ",
    },
    "game": {
        "m": "money supply",
        "supply_of": "a money supply of",
        "agent": "user",
        "agents": "users",
        "users": "users",
        "or_copies": "",
        "ranges_leave": "the ranges leave",
        "them": "them",
    },
}

# A network's rules. `form` writes a value, and at its `usual` one a rule does nothing.
RULES: dict[str, dict[str, Any]] = {
    "grant": {"name": "Grant each newcomer", "short": "Grant", "form": "{amount}"},
    "cap": {"name": "Cap balances at", "short": "Cap", "form": "{amount}", "none": "no cap"},
    "charge": {"name": "Least ratio", "form": "{number}", "usual": 1, "none": "0"},
    "free_share": {"name": "Freeleech", "form": "{percent} of requests", "usual": 0},
    "standby": {"name": "Seeding bonus", "form": "{amount} per {period}", "usual": 0},
    "reward": {"name": "Pay for serving", "form": "{number} × the price", "usual": 1},
    "income": {"name": "Top-up", "form": "{amount} per {period}", "usual": 0},
    "decay": {"name": "Expiry", "form": "{percent} per {period}", "usual": 0},
}
# In place of a crashed policy's figures, which are the model's and may not be the operator's.
CRASHES = "crashes in the model"
# The share served is also given weighed by price, if the two differ by this much.
WORTH_WEIGHING = 0.02

# By the cause of a file's advice, or else by its action.
DECISIONS = {
    "issue": "Issue {amount} per member.",
    "withdraw": "Withdraw {amount} per member.",
    "hold": "Hold: issue no more for now.",
    "unknown": "The {source} cannot tell.",
    "safe_amount_unknown": "Money is short, but the ledger cannot tell how much more is safe.",
    "cap_stops_trade": "Nearly everyone is at the cap. Raise it, or take money back.",
    "no_credit_limit": "The amount of money is not the question.",
}

_SIMULATED = "The method's accuracy is known from simulated ledgers only."
_A_LEDGER = "A ledger of transfers would tell more."
# By a ledger's confidence or what lowers it, and by the verdict on a fit to balances.
SURENESS = {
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
CAUTIOUS = ["no_safe_room", "glut_is_near", "levy_would_cost", "many_at_the_cap"]

# A finding's title, and in brief the step that its notice advises. A note has none.
FINDINGS = {
    "credit_lies_idle": ["Credit lies idle with a few members", "Get the idle credit spent."],
    "few_hold_most": ["A few members hold much of the credit", "Help the richest to spend."],
    "few_owe_much": ["A few members owe much of the debt", "Agree on a plan with those who owe."],
    "deep_in_debt": ["Some debts are deep", "Send work to those who owe most."],
    "past_the_limit": ["Some debts are past the limit", "Look into the debts past the limit."],
    "many_cannot_pay": ["Many members cannot pay", "Send work to those who cannot pay."],
    "trade_has_halved": ["Trade has fallen by half or more", "Find out why trade has fallen."],
    "trade_falls": ["Trade is falling", "Find out why trade has fallen."],
    "trade_falls_or_rests": ["Trade is down, or out of season", "Find out why trade is down."],
    "members_only_earn": ["Some members only earn", "Ask those who only earn what they want."],
    "members_only_spend": ["Some members only spend", "Help those who only spend to earn."],
    "newcomers_soon_leave": ["Newcomers soon stop", "Arrange a second trade for each newcomer."],
    "newcomers_never_earn": ["Many newcomers never earn", "Give each newcomer a first job."],
    "few_do_most_work": ["A few members do much of the work", "Spread the work more widely."],
    "many_seldom_trade": ["Many members seldom trade", "Call those who seldom trade."],
    "many_inactive": ["Many members are inactive", ""],
}
# With this as its advice's first reason, a file does not give the members' true balances.
BALANCES_UNKNOWN = ["balances_unknown", "export_looks_cut_off", "too_many_rows_left_out"]
# Rows that were counted, and may be slips. They are shown before the findings that they may cause.
ODD_ROWS = [
    *("huge_payment", "name_is_a_placeholder", "stray_date"),
    *("rows_may_repeat", "rows_repeat", "rows_repeat_to_the_second"),
]
# A chart leaves out a partial period, which would look like a crash, if this many are whole.
FEWEST_WHOLE_PERIODS = 2
# Under the model's test, whose mean balance is not the one at the ledger's end.
ABOUT_THE_TESTED_BALANCE = (
    "That balance is an average over the time since, among members who seem not to have left. "
    "At the ledger's end, the mean of all accounts is {closing}."
)
# With this as its advice's cause, a balance does not show whether its owner can pay.
NO_FIRM_LIMIT = ["no_credit_limit", "limit_not_kept"]

# The values of a file's notices that are in its unit, where their format is a figure.
AMOUNTS = [
    *("amount", "balance", "cap", "ceiling", "earned", "highest", "left", "money", "most"),
    *("needed", "spent", "together", "unused", "usual"),
]
# Lists that can run to hundreds, of which a summary gives the first few.
LONG_LISTS, MOST_LISTED = ["choices", "pairs", "problems"], 3
# A word such as GPU-hours, if it is short enough to keep on one line.
HYPHENATED = r"\b([A-Za-z]{1,8}-[A-Za-z]{1,8})\b"
# Units whose singular is known, so that nobody reads "1 hours".
PLURAL_UNIT = r"(hour|minute|credit|point|token)s$"
