"""Write the guide's two made-up spreadsheets of a baby-sitting co-op of 150 families.

The families are the same in both. Only the hours that each is given on joining differ.
"""

import csv
import datetime
import random
from dataclasses import dataclass
from pathlib import Path

FAMILIES, DAYS, FIRST_DAY = 150, 728, datetime.date(2024, 1, 1)
STAY_DAYS = 3 * 365
SITS = (2, 3, 4)  # hours
OPENING_BALANCES = {"coop_too_little.csv": 5, "coop_too_much.csv": 22}


@dataclass
class Family:
    name: str
    hours: float
    evenings_per_week: float
    enough: float  # They stop sitting at this balance.


def sits(opening_balance):
    chance, joined = random.Random(1), 0

    def newcomer():
        nonlocal joined
        joined += 1
        evenings, enough = chance.uniform(0.25, 0.85), chance.randint(20, 26)
        return Family(f"Family {joined}", opening_balance, evenings, enough)

    families = [newcomer() for _ in range(FAMILIES)]
    for day in range(DAYS):
        families = [newcomer() if chance.random() < 1 / STAY_DAYS else each for each in families]
        for parent in chance.sample(families, FAMILIES):
            hours = chance.choice(SITS)
            if chance.random() > parent.evenings_per_week / 7 or parent.hours < hours:
                continue
            # Only one family in five is free on a given evening.
            free = chance.sample(families, FAMILIES // 5)
            willing = [each for each in free if each.hours < each.enough and each is not parent]
            if willing:
                sitter = chance.choice(willing)
                parent.hours -= hours
                sitter.hours += hours
                yield FIRST_DAY + datetime.timedelta(day), parent.name, sitter.name, hours


if __name__ == "__main__":
    for name, opening_balance in OPENING_BALANCES.items():
        with Path(__file__).with_name(name).open("w", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerows([("Date", "Parent", "Sitter", "Hours"), *sits(opening_balance)])
