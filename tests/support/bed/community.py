"""An economy's users, one by one: what they hold, when they stop serving, and a week's requests."""

import math

import numba
import numpy as np

from tests.support.bed.economies import REASONS, Economy

_SLOTS = 16  # for each user, in the tables from which askers and providers are drawn
_BURST, _GROWTH, _FREE_RIDERS, _ONLINE = 3, 0.006, 0.15, 0.4


class Community:
    """Amounts are as the operator sees them. Users think in what a balance will buy."""

    def __init__(self, economy: Economy, grant: float, luck: int = 0) -> None:
        self.economy, self.week, self.welfare = economy, 0, 0.0
        self.draw = draw = np.random.default_rng([economy.seed, 0, 1])
        # A growing economy's later users are drawn now, and join in order.
        most = economy.users * (4 if economy.trait == "growing" else 1)
        sigmas = np.array([*economy.inequality, 0.25, 0.25])[:, None]
        factors = np.exp(sigmas * draw.standard_normal((4, most)).clip(-3, 3) - sigmas**2 / 2)
        self.requests, self.weights = economy.requests * factors[0], factors[1]
        self.costs = economy.cost * factors[2]
        self.cushions = economy.cushion * economy.mean_price * factors[3]
        self.reasons = np.full(most, REASONS.index(economy.reason))
        if economy.reason == "mixed":
            self.reasons = draw.choice([0, 0, 1, 2, 3, 5], most)
        self.rides_free = draw.random(most) < _FREE_RIDERS * (economy.trait == "free riders")
        if luck:  # The users are the same whatever their luck.
            self.draw = np.random.default_rng([economy.seed, luck, 1])
        self.users, self.price_factor = economy.users, 1.0
        self.limit = grant if economy.means == "limit" else 0.0
        self.grant, self.top_up = grant - self.limit, grant * economy.expiry
        self.balances = np.full(most, self.grant)
        # What users lately saw: jobs for each unit of willing weight, the share of payable requests
        # that were served, and the share of users who serve.
        self.at_best = -math.expm1(-economy.providers)
        self.seen = np.array([economy.requests * self.at_best, self.at_best, 1.0])
        self.served_shares: list[float] = []

    def play_a_week(self) -> dict[str, float]:
        """Returns the operator's counts."""
        economy, users = self.economy, self.users
        demand, balances = economy.demand_in(self.week), self.balances[:users]
        prices = self.price_factor * np.array(economy.prices)
        ceilings = self.price_factor * self._ceilings(demand)[:users] - self.limit
        refused = np.zeros(users)
        asked, unpaid, served, gained, willing, supply = _trade(
            balances,
            ceilings,
            self.limit,
            self.requests[:users] * demand,
            self.weights[:users],
            self.costs[:users],
            prices,
            np.cumsum(economy.shares),
            economy.providers,
            _BURST if economy.trait == "bursts" else 1,
            refused,
            self.draw.integers(2**31),
        )
        self.welfare += gained / self.price_factor / users
        found = served / (asked - unpaid) if asked > unpaid else self.seen[1]
        self.served_shares.append(found / self.at_best)
        saw = [served / supply if supply > 1e-6 else self.seen[0], found, willing / users]
        self.seen += (saw - self.seen) / economy.memory
        self._come_and_go(refused)
        self.week += 1
        if economy.trait == "part time":
            willing = self.draw.binomial(round(7 * willing), _ONLINE) / 7
        return {
            "mean_balance": float(self.balances[: self.users].mean()),
            "requests": asked,
            "could_not_pay": unpaid,
            "found_nobody": asked - unpaid - served,
            "users": users,
            "volunteers": min(users, willing),
            "mean_price": self.price_factor * economy.mean_price,
            "credit_limit": self.limit,
        }

    @property
    def has_crashed(self) -> bool:
        """For four weeks on end, under half of what could be paid for and served was served."""
        return "xxxx" in "".join("x" if share < 0.5 else " " for share in self.served_shares)

    def _ceilings(self, demand: float) -> np.ndarray:
        """What each will hold before they stop serving, at the first prices."""
        economy, (_, found, serving) = self.economy, self.seen
        goodwill = economy.goodwill_in(self.week)
        cushions, reason = self.cushions * goodwill, economy.reason
        mood = self.draw.lognormal(0, 0.5, len(cushions)) * self.draw.lognormal(0, 0.05)
        by_reason = [
            self._best_replies(demand, goodwill) if reason in ("best reply", "mixed") else 0,
            cushions,
            cushions * (found / self.at_best) ** 2,
            cushions * mood,
            math.inf,
            cushions * math.sqrt(serving),
        ]
        return np.where(self.rides_free, -1, np.choose(self.reasons, by_reason))

    def _best_replies(self, demand: float, goodwill: float) -> np.ndarray:
        """A balance walks up and down by steps. One more is worth its discount until it is spent.

        From k steps that is (b − a) / ((b − 1) a⁻ᵏ + (1 − a) b⁻ᵏ), where a < 1 < b are the roots of
        earning·z² − (earning + spending + fading)·z + spending.
        """
        economy, (offers, found, _) = self.economy, self.seen
        step = np.dot(economy.shares, np.square(economy.prices)) / economy.mean_price
        per_request = economy.mean_price / step
        earning = (offers * self.weights + 1e-9) * per_request + self.top_up / step / 2
        spending = (self.requests * demand * found + 1e-9) * per_request
        total = earning + spending + 1 / economy.stay + 1 / economy.horizon + economy.expiry
        b = (total + np.sqrt(total**2 - 4 * earning * spending)) / (2 * earning)
        a, costs, steps = spending / (earning * b), self.costs / goodwill**2, np.inf
        for _ in range(4):
            reach = ((b - a) / costs.clip(max=0.99) - (1 - a) * b**-steps) / (b - 1)
            steps = np.log(reach) / -np.log(a)
        return step * steps - economy.mean_price

    def _come_and_go(self, refused: np.ndarray) -> None:
        economy, balances = self.economy, self.balances[: self.users]
        # A quitter who was turned away is thrice as likely to leave.
        leaving = (1 + 2 * (refused > 0) * (economy.trait == "quitters")) / economy.stay
        balances[self.draw.random(self.users) < leaving] = self.grant
        balances += self.top_up - economy.expiry * balances
        if economy.trait == "growing":
            users = round(economy.users * math.exp(_GROWTH * (self.week + 1)))
            self.balances[self.users : users], self.users = self.grant, users


@numba.njit(cache=True)
def _trade(
    balances, ceilings, limit, rates, weights, costs, prices, up_to, providers, burst, refused, seed
):  # fmt: skip
    np.random.seed(seed)
    askers, servers = _table(rates), _table(weights)
    supply, everyone = weights[balances < ceilings].sum(), weights.sum()
    willing = (balances < ceilings).sum()
    asked = unpaid = served = gained = willing_time = supply_time = 0.0
    visits = max(1, np.random.poisson(rates.sum() / burst))
    for _ in range(visits):
        user = askers[np.random.randint(len(askers))]
        willing_time, supply_time = willing_time + willing, supply_time + supply
        for _ in range(np.random.geometric(1 / burst) if burst > 1 else 1):
            price = prices[min(np.searchsorted(up_to, np.random.random()), len(prices) - 1)]
            asked += 1
            if balances[user] + limit < price * (1 - 1e-9):
                unpaid, refused[user] = unpaid + 1, 1
                continue
            server = -1
            if np.random.random() > math.exp(-providers * supply / everyone):
                for _ in range(20 * len(balances)):
                    drawn = servers[np.random.randint(len(servers))]
                    if drawn != user and balances[drawn] < ceilings[drawn]:
                        server = drawn
                        break
            if server < 0:
                continue
            for who, amount in ((user, -price), (server, price)):
                was = balances[who] < ceilings[who]
                balances[who] += amount
                change = int(balances[who] < ceilings[who]) - int(was)
                willing, supply = willing + change, supply + change * weights[who]
            served, gained = served + 1, gained + price * (1 - costs[server])
    return asked, unpaid, served, gained, willing_time / visits, supply_time / visits


@numba.njit(cache=True)
def _table(rates):
    """Each user fills slots in proportion to their rate."""
    table, slot, so_far = np.empty(_SLOTS * len(rates), np.int64), 0, np.random.random()
    scale = len(table) / rates.sum()
    for user in range(len(rates)):
        so_far += rates[user] * scale
        while slot + 1 <= so_far and slot < len(table):
            table[slot], slot = user, slot + 1
    return table[:slot]
