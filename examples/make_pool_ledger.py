"""Write gpu_pool.csv, the made-up ledger of 32 accounts that behave like those of gpu_pool.json.

On the first of each month a fifth of every balance expires, and then everyone is topped up. On
1 June the pool raises the top-up, caps balances, and gives everyone a gift.
"""

import csv
import datetime
import random
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

START, CHANGE, END = (datetime.datetime(2024, month, 1) for month in (1, 6, 10))
MONTH = datetime.timedelta(days=365.25 / 12)
PRICES, SHARES = (1, 4, 16), (0.5, 0.35, 0.15)


class Policy(NamedTuple):
    top_up: float
    expiry: float
    stop_at: float  # Nobody serves at this balance: at first by choice, and later by the cap.


GRANT, GIFT = 20, 8.5
OLD, NEW = Policy(4, 0.2, 80), Policy(5.6, 0.2, 35)


@dataclass(eq=False)
class Account:
    name: str
    requests: float  # a month
    weight: float
    balance: float = 0


def issue(time, account, amount):
    """A row from the pool, or to it if the amount is negative."""
    amount = round(amount, 2)
    account.balance = round(account.balance + amount, 2)
    payer, payee = ("pool", account.name) if amount > 0 else (account.name, "pool")
    if amount:
        yield time, payer, payee, abs(amount)


def jobs(chance, accounts, policy, time, until):
    requests = [each.requests for each in accounts]
    while (time := time + MONTH * chance.expovariate(sum(requests))) < until:
        [payer], [price] = chance.choices(accounts, requests), chance.choices(PRICES, SHARES)
        idle = [each for each in accounts if each.balance < policy.stop_at and each is not payer]
        if idle and payer.balance >= price:
            [host] = chance.choices(idle, [each.weight for each in idle])
            payer.balance = round(payer.balance - price, 2)
            host.balance = round(host.balance + price, 2)
            yield time, payer.name, host.name, price


def transfers(seed=1, new=NEW, gift=GIFT):
    chance = random.Random(seed)
    accounts = [Account(f"lab{number}", 30, 3) for number in range(1, 9)]
    accounts += [Account(f"student{number}", 15, 1) for number in range(1, 25)]
    for month in range(START.month, END.month):
        first = START.replace(month=month)
        policy = OLD if first < CHANGE else new
        for account in accounts:
            yield from issue(first, account, -policy.expiry * account.balance)
            yield from issue(first, account, GRANT if first == START else policy.top_up)
            if first == CHANGE:
                yield from issue(first, account, gift)
        yield from jobs(chance, accounts, policy, first, first.replace(month=month + 1))


def write(file, rows):
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(("time", "from", "to", "amount"))
    writer.writerows((f"{time:%Y-%m-%d %H:%M}", *rest) for time, *rest in rows)


if __name__ == "__main__":
    with Path(__file__).with_name("gpu_pool.csv").open("w", newline="") as file:
        write(file, transfers())
