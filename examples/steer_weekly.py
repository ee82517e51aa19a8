"""A back end's weekly loop: count the weeks, ask for the next move, and make it once.

    python3 examples/steer_weekly.py economy.db [--apply]

The SQLite tables are those of docs/steering.md. Without --apply it only says what it would do.
"""

import argparse
import json
import sqlite3

from client import call

# Whole weeks from Monday, in UTC. The balance is that of the week's last sample.
WEEKS = """
WITH asked AS (
    SELECT date(time, 'weekday 0', '-6 days') AS start,
           count(*) AS requests,
           sum(outcome = 'could_not_pay') AS could_not_pay,
           sum(outcome = 'found_nobody') AS found_nobody
    FROM requests GROUP BY start
), sampled AS (
    SELECT date(time, 'weekday 0', '-6 days') AS start,
           avg(users) AS users, avg(volunteers) AS volunteers, max(time) AS last
    FROM samples GROUP BY start
)
SELECT start, requests, could_not_pay, found_nobody, sampled.users, sampled.volunteers, mean_balance
FROM asked JOIN sampled USING (start) JOIN samples ON samples.time = last
WHERE start <= date('now', '-7 days') ORDER BY start
"""
POLICY = "SELECT rules, since >= date(?, '+7 days') FROM policy ORDER BY since DESC"


def make_the_move(database, ways):
    if ways["gift"]:
        database.execute("UPDATE accounts SET balance = balance + ?", [ways["gift"]])
    if ways["levy_share"]:
        database.execute("UPDATE accounts SET balance = balance * (1 - ?)", [ways["levy_share"]])
    database.execute("INSERT INTO policy VALUES (datetime('now'), ?)", [json.dumps(ways["policy"])])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("database")
    parser.add_argument("--apply", action="store_true", help="make the move")
    options = parser.parse_args()
    # One transaction, so that a move is made whole or not at all.
    with sqlite3.connect(f"file:{options.database}?mode=rw", uri=True) as database:
        database.row_factory = sqlite3.Row
        if not (weeks := [dict(row) for row in database.execute(WEEKS)]):
            return print("No whole week has been counted yet.")
        rules, has_moved = database.execute(POLICY, [weeks[-1]["start"]]).fetchone()
        if has_moved:
            return print("The policy has changed since the last whole week. Ask after the next.")
        answer = call("/v1/steering", {"periods": weeks, "policy": json.loads(rules)})
        print("{action}: {state}, by a factor of {factor}".format(**answer))
        for notice in answer["notices"]:
            if notice["level"] != "note":
                print("{level}: {message}".format(**notice))
        if options.apply and answer["ways"]:
            make_the_move(database, answer["ways"])
    return None


if __name__ == "__main__":
    main()
