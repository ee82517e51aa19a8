"""A made-up time bank's book, as untidy as one that is kept by hand."""

import datetime

from tests.support.ledgers import mutual_credit

_FIRST = ["Aisha", "Zoë", "Tomasz", "Priya", "Graham", "Nancy", "Keith", "Fatima", "Olu", "Maria"]
_LAST = ["Clarke", "Nowak", "Okafor", "Wright", "Hughes", "Taylor", "Evans", "Patel", "Green"]
NAMES = [f"{first} {last}" for last in _LAST for first in _FIRST]
MISSPELT = {
    "Graham Clarek": "Graham Clarke",
    "Nancy Nowka": "Nancy Nowak",
    "Keith Okafro": "Keith Okafor",
}


def untidy_time_bank(names=NAMES):
    """The receiver pays, `Time Bank` issues, and debt has no limit. Two rows cannot be read."""
    start = datetime.date(2024, 1, 1)
    rows = [f"{start},{name},Time Bank,2" for name in names]
    for week, payer, payee, hours in mutual_credit(21, hoarders=3, debtors=2).rows[::2]:
        day = start + datetime.timedelta(weeks=week, days=1)
        giver, receiver = (names[int(each)] for each in (payee, payer))
        rows.append(f"{day},{giver},{receiver},{hours:g}")
    rows += [f"2024-06-03,{wrong},{names[50]},1" for wrong in MISSPELT]
    rows += [f"2024-06-04,{names[20]},{names[21]},?", "Closed for the holidays,,,"]
    return "\n".join(["Date,Given by,Received by,Hours", *rows]).encode()
