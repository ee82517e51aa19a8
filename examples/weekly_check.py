"""Check a pool's ledger, and print only what needs a look. It is made for cron, which mails that.

    python3 examples/weekly_check.py LEDGER --expect BALANCE [flags of `scriplab ledger`]

It exits with 0 if all is well, with 1 after an alert, and with 2 if the check could not be made.
It needs only Python's own library, and `scriplab` on the PATH.
"""

import argparse
import datetime
import json
import statistics
import subprocess
import sys

LEAST_SERVED = 0.9
MOST_DRIFT = 0.1  # of the expected balance
MOST_FALL = 0.3  # in payments
MOST_QUIET_DAYS = 7
RECENT_WEEKS, EARLIER_WEEKS = 4, 12
# With these causes, service_rate still describes the time before the change.
JUST_CHANGED = ("recent_gift", "recent_levy")


def payable_share(report):
    """Under a cap there is no service_rate, but the advice still has this share."""
    shares = (each["values"].get("payable") for each in report["advice"]["notices"])
    return next((share for share in shares if share is not None), report["service_rate"])


def alerts(report, expected, today):
    days = [day for day in report["members"]["last_trade"] if day]
    if not days:
        yield "The ledger has no payment between members. Check the export."
        return
    if (today - datetime.date.fromisoformat(max(days))).days > MOST_QUIET_DAYS:
        yield f"The last payment was on {max(days)}. The export has stopped, or trade has."

    balance = report["money"] / report["accounts"]
    if abs(balance - expected) > MOST_DRIFT * expected:
        yield f"The mean balance is {balance:.1f}, and should be {expected:g}."

    weeks = report["periods"]["payments"][:-1]  # The last week may be unfinished.
    recent, earlier = weeks[-RECENT_WEEKS:], weeks[:-RECENT_WEEKS][-EARLIER_WEEKS:]
    if earlier:
        now, before = statistics.mean(recent), statistics.mean(earlier)
        if now < (1 - MOST_FALL) * before:
            yield f"Payments have fallen from {before:.0f} a week to {now:.0f}."

    served = payable_share(report)
    is_current = served is not None and report["advice"]["cause"] not in JUST_CHANGED
    if is_current and served < LEAST_SERVED:
        yield f"Only {served:.0%} of requests can be paid for."

    yield from (each["message"] for each in report["findings"] if each["level"] == "danger")


def report_on(ledger, flags):
    command = ["scriplab", "ledger", ledger, *flags, "--period", "week", "--json"]
    try:
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
    except OSError as error:
        give_up(f"{error}. Put the folder of scriplab on the PATH.")
    if done.returncode:
        give_up(done.stderr.strip() or done.stdout.strip())
    return json.loads(done.stdout)


def give_up(reason):
    print(f"The check could not be made. {reason}", file=sys.stderr)
    sys.exit(2)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("ledger")
    parser.add_argument("--expect", type=float, required=True, help="the mean balance, by design")
    parser.add_argument(
        "--today",
        type=datetime.date.fromisoformat,
        default=datetime.date.today(),
        help="to try it on an old ledger",
    )
    options, flags = parser.parse_known_args()
    found = list(alerts(report_on(options.ledger, flags), options.expect, options.today))
    for alert in found:
        print(alert)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
