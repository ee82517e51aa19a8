"""Ledgers under real rules, played in plain Python: paydays, fees, rising limits and sessions."""

import heapq
import math
import random
from dataclasses import dataclass, field

import numpy as np

from tests.support.ledgers import ISSUER, Truth

_PRICES = (((1,), (1,)), ((1, 3, 8), (5, 3, 1)), ((2, 5), (2, 1)))


@dataclass
class Rules:
    """Times are in weeks."""

    users: int = 120
    weeks: int = 60
    requests: float = 1.5
    stay: float = math.inf
    prices: tuple = _PRICES[0]
    grant: float = 0
    ceiling: float = math.inf
    top_up: float = 0  # on each payday, after the expiry
    expiry: float = 0
    every: float = 1
    is_netted: bool = False  # in one row
    cents: int = 2  # the decimals of an expiry
    fee: float = 0
    limits: tuple = (0,)  # of which each member has one
    first_limit: float = 1  # as a share of that, until it has grown for `trial` weeks
    trial: float = 1
    takers: float = 0  # the share of newcomers who seldom serve, and soon leave
    session: float = 1  # visits
    burst: float = 1  # requests in each
    pause: float = 0.03  # between the visits of a session


@dataclass(eq=False)
class _Member:
    name: int
    joined: float
    limit: float
    weight: float
    requests: float
    balance: float = 0


@dataclass
class _Book:
    rules: Rules
    chance: random.Random
    rows: list = field(default_factory=list)
    members: list = field(default_factory=list)
    due: list = field(default_factory=list)
    asked: int = 0
    served: int = 0
    accounts: int = 0

    def plan(self, time, act, *arguments):
        heapq.heappush(self.due, (time, self.chance.random(), act, arguments))

    def issue(self, time, member, amount):
        member.balance = round(member.balance + amount, 6)
        parties = (ISSUER, member.name) if amount > 0 else (member.name, ISSUER)
        self.rows += [(time, *parties, round(abs(amount), 6))] * bool(round(amount, 6))

    def join(self, time):
        rules, chance = self.rules, self.chance
        takes = chance.random() < rules.takers
        own = [chance.lognormvariate(0, 0.3) for _ in range(2)]
        member = _Member(
            self.accounts,
            time,
            chance.choice(rules.limits),
            own[0] * (0.2 if takes else 1),
            own[1] * rules.requests,
        )
        self.accounts += 1
        self.members.append(member)
        self.issue(time, member, rules.grant)
        self.wait(time, member)
        if rules.stay < math.inf:
            self.plan(
                time + chance.expovariate((3 if takes else 1) / rules.stay), self.leave, member
            )

    def leave(self, time, member):
        self.members.remove(member)
        self.join(time)

    def wait(self, time, member):
        rate = member.requests / self.rules.session / self.rules.burst
        self.plan(time + self.chance.expovariate(rate), self.visit, member, True)

    def visit(self, time, member, is_first):
        rules, chance = self.rules, self.chance
        if member not in self.members:
            return
        self.ask(time, member)
        while chance.random() > 1 / rules.burst:
            self.ask(time, member)
        if chance.random() > 1 / rules.session:
            self.plan(time + chance.expovariate(1 / rules.pause), self.visit, member, False)
        if is_first:
            self.wait(time, member)

    def ask(self, time, member):
        rules, [price] = self.rules, self.chance.choices(*self.rules.prices)
        grown = min(1, (time - member.joined) / rules.trial)
        limit = member.limit * (rules.first_limit + (1 - rules.first_limit) * grown)
        self.asked += 1
        if member.balance - price < -limit:
            return
        willing = [m for m in self.members if m.balance < rules.ceiling and m is not member]
        if willing:
            [server] = self.chance.choices(willing, [each.weight for each in willing])
            member.balance, server.balance = member.balance - price, server.balance + price
            self.rows.append((time, member.name, server.name, price))
            self.served += 1
            self.issue(time, server, -rules.fee * price)

    def payday(self, time):
        rules = self.rules
        for member in self.members:
            lost = round(rules.expiry * max(0, member.balance), rules.cents)
            for amount in [rules.top_up - lost] if rules.is_netted else [-lost, rules.top_up]:
                self.issue(time, member, amount)
        self.plan(time + rules.every, self.payday)


def play_by(rules, seed=0):
    book = _Book(rules, random.Random(seed))
    for _ in range(rules.users):
        book.join(0)
    book.plan(rules.every, book.payday)
    while book.due[0][0] < rules.weeks:
        time, _, act, arguments = heapq.heappop(book.due)
        act(time, *arguments)
    rows = np.array(book.rows, float)
    return Truth(rows, book.served / book.asked, np.nan, rules.stay, np.nan, book.accounts)


def _drawn(chance, **rules):
    usual = {"users": chance.randint(60, 200), "weeks": chance.randint(50, 110)}
    usual |= {"requests": chance.uniform(0.7, 2.5), "prices": chance.choice(_PRICES)}
    return Rules(**usual | rules)


def pool(seed):
    chance = random.Random(seed)
    every, held = chance.choice([1, 1, 2, 4.35]), chance.uniform(5, 25)
    expiry = round(chance.uniform(0.02, 0.08) * every, 2)
    return _drawn(
        chance,
        stay=chance.choice([math.inf, 40, 100]),
        grant=round(held * chance.uniform(0.5, 1.5)),
        ceiling=held * chance.choice([2.5, 4, math.inf]),
        top_up=max(0.5, round(held * expiry * 2) / 2),
        expiry=expiry,
        every=every,
        is_netted=chance.random() < 0.15,
        cents=chance.choice([2, 2, 2, 0]),
    )


def mutual_credit_with(seed, *, one_limit=False):
    """Limits that rise, differ or do both, and leavers in debt. Also the highest limit."""
    chance = random.Random(seed)
    limit, kind = chance.randint(10, 40), seed % 3
    limits = {
        "first_limit": chance.uniform(0.2, 0.5) if kind else 1,
        "trial": chance.uniform(25, 80),
    }
    limits["limits"] = (limit,) if kind == 1 else (limit, limit // 2, limit // 3)
    rules = _drawn(
        chance,
        stay=chance.uniform(40, 120),
        ceiling=limit * chance.choice([1, 2, math.inf]),
        **({"limits": (limit,)} if one_limit else limits),
        takers=0 if one_limit else chance.uniform(0.2, 0.5),
    )
    return rules, limit


def in_sessions(seed):
    chance = random.Random(seed)
    return _drawn(
        chance,
        stay=chance.uniform(40, 120),
        grant=chance.randint(5, 12),
        ceiling=40,
        session=chance.uniform(1.5, 5),
        burst=chance.uniform(1, 3),
        pause=math.exp(chance.uniform(math.log(0.005), math.log(0.3))),
    )
