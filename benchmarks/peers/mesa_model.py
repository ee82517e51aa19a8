"""One type with β = 1 in Mesa. A step is O(1), and keeps the same statistics as scriplab."""

import mesa


class Trader(mesa.Agent):
    def __init__(self, model: mesa.Model, wealth: int) -> None:
        super().__init__(model)
        self.wealth = wealth


class ScripModel(mesa.Model):
    def __init__(self, size: int, d_star: list[float], seed: int) -> None:
        super().__init__(rng=seed)
        self.threshold, self.expected = len(d_star) - 1, [size * share for share in d_star]
        self.counts = [round(count) for count in self.expected]
        self.counts[0] += size - sum(self.counts)
        self.traders = [
            Trader(self, w) for w, count in enumerate(self.counts) for _ in range(count)
        ]
        self.willing = [trader for trader in self.traders if trader.wealth < self.threshold]
        self.distance = sum((n - e) ** 2 for n, e in zip(self.counts, self.expected, strict=True))
        self.timing = [0] * len(d_star)
        self.rounds = self.served = self.peak = 0

    def step(self) -> None:
        draw, willing = self.random.random, self.willing
        buyer = self.traders[int(draw() * len(self.traders))]
        if buyer.wealth:
            while (seller := willing[place := int(draw() * len(willing))]) is buyer:
                pass
            if seller.wealth + 1 == self.threshold:
                willing[place] = willing[-1]
                willing.pop()
            if buyer.wealth == self.threshold:
                willing.append(buyer)
            self._move(buyer, buyer.wealth - 1)
            self._move(seller, seller.wealth + 1)
            self.served += 1
            self.peak = max(self.peak, self.distance)
        self.rounds += 1

    def _move(self, trader: Trader, new: int) -> None:
        old, counts, expected = trader.wealth, self.counts, self.expected
        self.distance += 2 * (counts[new] - expected[new] - counts[old] + expected[old] + 1)
        counts[old] -= 1
        counts[new] += 1
        self.timing[old] -= self.rounds
        self.timing[new] += self.rounds
        trader.wealth = new

    def play(self, rounds: int) -> None:
        for _ in range(rounds):
            self.step()

    @property
    def peak_distance(self) -> float:
        return self.peak / len(self.traders) ** 2

    def distribution(self) -> list[float]:
        levels = zip(self.counts, self.timing, strict=True)
        return [(count - timing / self.rounds) / len(self.traders) for count, timing in levels]
