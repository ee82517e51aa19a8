"""Write balances.csv: made-up accounts, drawn from the example game at rest.

A service costs 10 credits. With scriplab installed: python examples/make_balances.py
"""

import json
from pathlib import Path

import numpy as np

import scriplab

ACCOUNTS, PRICE = 10_000, 10

here = Path(__file__).parent
game = scriplab.Game(**json.loads((here / "equilibrium.json").read_text())["game"])
rows = scriplab.equilibrium(game).d_star or []
generator = np.random.default_rng(1)
wealth = generator.choice([i for row in rows for i in range(len(row))], ACCOUNTS, p=np.hstack(rows))
balances = wealth * PRICE + generator.integers(PRICE, size=ACCOUNTS)
lines = (f"u{number},{balance}\n" for number, balance in enumerate(balances, 1))
(here / "balances.csv").write_text("account,balance\n" + "".join(lines))
