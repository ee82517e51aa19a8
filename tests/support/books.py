"""Made-up books: small ones that can be counted by hand, an untidy time bank's, and a pool's."""

import datetime
import io
import random

from tests.support.ledgers import mutual_credit

_FIRST = ["Aisha", "Zoë", "Tomasz", "Priya", "Graham", "Nancy", "Keith", "Fatima", "Olu", "Maria"]
_LAST = ["Clarke", "Nowak", "Okafor", "Wright", "Hughes", "Taylor", "Evans", "Patel", "Green"]
NAMES = [f"{first} {last}" for last in _LAST for first in _FIRST]
MISSPELT = {
    "Graham Clarek": "Graham Clarke",
    "Nancy Nowka": "Nancy Nowak",
    "Keith Okafro": "Keith Okafor",
}


def file_of(rows):
    """A row is a day from 0, a payer, a payee and an amount."""
    first = datetime.date(2024, 1, 1)
    lines = (f"{first + datetime.timedelta(day)},{a},{b},{x}\n" for day, a, b, x in rows)
    return io.BytesIO(("date,from,to,amount\n" + "".join(lines)).encode())


def ring(days, members=20):
    """Each day one member pays the next."""
    return [(day, f"m{day % members}", f"m{(day + 1) % members}", 1) for day in days]


def owing(**debts):
    """Each debt is run up in payments of 1 to the members of a ring."""
    return [(50 + n, name, f"m{n % 40}", 1) for name, debt in debts.items() for n in range(debt)]


def growing_pool():
    """40 labs get 20 each Monday, and five do most of the work. It ends on a Tuesday."""
    chance, balances, rows = random.Random(1), [0.0] * 40, []
    for day in range(30 * 7 + 2):
        for lab in range(40 * (day % 7 == 0)):
            balances[lab] += 20
            rows.append((day, "pool", f"lab{lab}", 20))
        for payer in chance.choices(range(40), k=20):
            [host] = chance.choices(range(40), [30] * 5 + [1] * 35)
            [price] = chance.choices([0.5, 4, 32], [55, 25, 20])
            if host != payer and balances[payer] >= price:
                balances[payer] -= price
                balances[host] += price
                rows.append((day, f"lab{payer}", f"lab{host}", price))
    headings = b"charged_account,credited_account,gpu_hours"
    return file_of(rows).read().replace(b"from,to,amount", headings)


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
