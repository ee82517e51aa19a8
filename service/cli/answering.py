"""The commands that give a route's answer without a server."""

from typing import Any, BinaryIO

import click

_BODY = "FILE is the body of POST /v1/{}, as JSON or TOML. With -, it is standard input."
_JSON = click.Option(["--json", "as_json"], is_flag=True, help="Print the route's whole answer.")
_CSV = click.Option(["--csv", "as_csv"], is_flag=True, help="Print every point as CSV.")
_CORES = click.Option(["--cores"], type=click.IntRange(1), help="By default it uses all.")
_READING = {
    "decimal": "point or comma, if the file does not show it.",
    "sheet": "The sheet of a workbook that has several.",
    "credit_limit": "How far an account may be overdrawn.",
}
BALANCES_OPTIONS = _READING | {
    "price": "The price of one service.  [default: 1]",
    "delta": "The patience to assume.  [default: 0.95]",
    "column": "The balance column's heading or number.",
    "min_balance": "Leave out accounts with less, such as issuers.",
    "max_balance": "Leave out accounts with more.",
}
LEDGER_OPTIONS = _READING | {
    "issuer": "An account that makes money. Repeat it for several.",
    "not_issuer": "A member who looks like an issuer. Repeat it for several.",
    "merge": "Two names of one member, as in Liz=Elizabeth, or suggested. Repeat it for several.",
    "skip_bad_rows": "Leave out the rows that cannot be read, and list them.",
    "credit_limit": "How far an account may be overdrawn, or none for no limit.",
    "opening_balance": "What each account held before its first row.",
    "period": "hour, day, week, month or year.  [default: week]",
    "since": "Estimate from this day on, as in 2024-05-31.",
    "providers": "How many members could serve a given request, if not always someone.",
    "cap": "The balance at which your rules stop members from serving.",
    "date_order": "day-first, month-first or year-first, if the file does not show it.",
    "token_decimals": "Divide amounts by 10 to this power.",
    **{f"{role}_column": "Its heading or number." for role in ("date", "payer", "payee", "amount")},
}
STEERING_OPTIONS = {name: _READING[name] for name in ("decimal", "sheet")} | {
    "policy": "Today's policy, as in grant=4,income=1.5,decay=5%.",
    "period": "day, week or month, if no dates show it.  [default: week]",
    "date_order": LEDGER_OPTIONS["date_order"],
    **{
        f"{name}_column": "Its heading or number."
        for name in ("mean_balance", "requests", "could_not_pay", "found_nobody")
    },
    **{
        f"{name}_column": "Its heading or number, or none."
        for name in ("users", "volunteers", "mean_price", "credit_limit", "start")
    },
}
_TAKES = {
    **dict.fromkeys(("calibration", "ledger"), "FILE is a CSV file or a workbook."),
    "steering": "FILE is a CSV file or a workbook with a row for each period, or the JSON body of "
    "POST /v1/steering.",
}
_REPEATED, _SWITCHES = {"issuer", "not_issuer", "merge"}, {"skip_bad_rows"}
_MEMBERS = click.Option(["--csv", "as_csv"], is_flag=True, help="Print every member as CSV.")
_REPORT = [
    click.Option(["--report"], metavar="FILE", help="Also write a report, as one HTML file."),
    click.Option(["--title"], help="The report's heading."),
    click.Option(["--dated"], help="The report's day, as in 2025-05-31.  [default: today]"),
]
_UNIT = click.Option(["--unit"], help="What to call amounts, such as GB or hours.")
_IN_UNITS = [
    *_REPORT,
    _UNIT,
    click.Option(["--period"], help="What to call a period, such as week."),
    click.Option(["--credit-size"], help="How much of the unit a credit is, such as 0.1 or 1/3."),
]
_DOUBTS = [
    click.Option(["--doubt", "doubts"], multiple=True, help="A doubt to list under the decision."),
    click.Option(["--provisional"], is_flag=True, help="Say not to ship the policy yet."),
]


def _command(name: str, route: str, says: str, *options: click.Parameter) -> click.Command:
    def run(file: BinaryIO, **chosen: Any) -> None:
        from service.cli.calls import answer

        answer(route, file, **chosen)

    file = click.Argument(["file"], type=click.File("rb"))
    text = f"{says}\n\n{_TAKES.get(route) or _BODY.format(route)}"
    return click.Command(name, callback=run, params=[file, _JSON, *options], help=text)


def _flags(helps: dict[str, str]) -> list[click.Option]:
    """Their values stay text, and are checked as a URL's are."""
    return [
        click.Option(
            [f"--{name.replace('_', '-')}"],
            help=text,
            multiple=name in _REPEATED,
            is_flag=name in _SWITCHES or None,
        )
        for name, text in sorted(helps.items())
    ]


@click.command()
@click.argument("result", type=click.File("rb"))
@click.argument("baseline", type=click.File("rb"))
def compare(result: BinaryIO, baseline: BinaryIO, as_json: bool) -> None:
    """One simulation's figures less another's.

    Each file is what `simulate --json` printed, or a job from the service.
    """
    from service.cli.calls import answer_a_comparison

    answer_a_comparison(result, baseline, as_json)


compare.params.append(_JSON)
_NETWORK = [
    _command("equilibrium", "networks/equilibrium", "Where a network comes to rest.", *_IN_UNITS),
    _command("advice", "networks/advice", "The policy to ship.", *_IN_UNITS, *_DOUBTS),
    _command(
        "check", "networks/check", "Whether a policy is safe. If not, it exits with 3.", *_IN_UNITS
    ),
    _command("sweep", "networks/sweep", "A network's equilibrium over a grid.", _CSV),
    _command(
        "simulate", "networks/simulations", "Play a network, period by period.", _CORES, *_IN_UNITS
    ),
]
COMMANDS = [
    _command("equilibrium", "equilibrium", "A game's thresholds, d* and p_u."),
    _command("equilibria", "equilibria", "All of a game's equilibria.", *_REPORT),
    _command("steady-state", "steady-state", "A game at thresholds that you give."),
    _command("best-reply", "best-reply", "The best reply to such thresholds."),
    _command("money-supply", "money-supply", "How much money to issue in a game.", *_REPORT),
    _command("sweep", "sweep", "A game's equilibrium over a grid.", _CSV),
    _command("batch", "batch", "The equilibria of many games."),
    _command("simulate", "simulations", "Play a game, round by round.", _CORES, *_REPORT),
    _command(
        "calibrate",
        "calibration",
        "Advice from a file of balances.",
        *_flags(BALANCES_OPTIONS),
        *_REPORT,
        _UNIT,
    ),
    _command(
        "ledger",
        "ledger",
        "Findings and advice from a file of transfers.",
        _MEMBERS,
        *_flags(LEDGER_OPTIONS),
        *_REPORT,
        _UNIT,
    ),
    _command(
        "steer",
        "steering",
        "The next move, from counts by week.",
        *_flags(STEERING_OPTIONS),
        *_REPORT,
        _UNIT,
    ),
    click.Group("network", _NETWORK, help="Design a network with churn, prices and a policy."),
    compare,
]
