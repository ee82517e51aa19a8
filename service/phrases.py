"""The wording that the page and the presentations share. The page imports each public name."""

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
        "read_as_transfers": "check the file as a ledger instead",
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
        "rounds": "requests",
        "candidates": "volunteers to choose from",
        "no_gain": "The gain from another threshold cannot be told",
        "p_u": "chance",
        "churn": "users who are replaced",
        "newcomers_arrive": "newcomers keep arriving",
        "a_gift_changes": "a gift changes",
        "rounds_them": "rounds them",
        "near": "near",
        "early_on": "early on",
        "raise_it": "raise it",
    },
    "network": {"your": "today's", "in_the_long_run": "in the long run"},
}

STEERING_LABELS = {
    "policy": "Today's policy",
    "period": "Each row is a",
    "mean_balance_column": "Column of mean balances",
    "requests_column": "Column of all requests",
    "could_not_pay_column": "Column of requests that could not be paid",
    "found_nobody_column": "Column of requests that found nobody",
    "users_column": "Column of users",
    "volunteers_column": "Column of volunteers",
    "mean_price_column": "Column of prices",
    "credit_limit_column": "Column of credit limits",
    "start_column": "Column of dates or numbers",
    "date_order": "Order of dates",
    "decimal": "Decimal mark",
    "sheet": "Sheet",
}

# A finding's title, and in brief the step that its notice advises. A note has none.
FINDINGS = {
    "credit_lies_idle": ["Credit lies idle with a few members", "Get the idle credit spent."],
    "few_hold_most": ["A few members hold much of the credit", "Help the richest to spend."],
    "few_owe_much": ["A few members owe much of the debt", "Agree on a plan with those who owe."],
    "deep_in_debt": ["Some debts are deep", "Send work to those who owe most."],
    "leavers_debts_add_money": [
        "Leavers' debts swell the money",
        "Cover the debts that leavers leave.",
    ],
    "some_left_in_debt": ["Some members left in debt", ""],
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
# A word such as GPU-hours, if it is short enough to keep on one line.
HYPHENATED = r"\b([A-Za-z]{1,8}-[A-Za-z]{1,8})\b"
# Units whose singular is known, so that nobody reads "1 hours".
PLURAL_UNIT = r"(hour|minute|credit|point|token)s$"
