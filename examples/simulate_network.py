"""The example network's first years: a flood of grants, and how small a community can be.

With the service running: python3 examples/simulate_network.py
"""

import json
from pathlib import Path

from client import simulate

network = json.loads(Path(__file__).with_name("network.json").read_text())["network"]
network |= {"users": 2000, "policy": {"grant": 49}}
learning = {"periods": 104, "adapt_every": 4, "seed": 1}

for changes in ([], [{"period": 26, "policy": {"grant": 90}}]):
    result = simulate(network=network, changes=changes, **learning)
    served = ", ".join(
        f"{result['trajectory']['service_rate'][p]:.3f}" for p in (1, 26, 39, 52, 104)
    )
    print(f"With {changes or 'no change'}: {served}; crashed in {result['crashes']['periods']}")

for users in (30, 100, 300, 1000, 10_000):
    small = network | {"users": users, "growth": 0}
    kept = simulate(network=small, periods=max(100, 200_000 // users), start="rest", seed=1)
    adapting = simulate(network=small, start="rest", replications=20, **learning)
    print(
        f"{users} users: {kept['service_rate']['mean']:.3f} of requests and "
        f"{kept['volume_rate']['mean']:.3f} of volume; adapting, "
        f"{adapting['crashes']['share']:.0%} crash"
    )
print(
    f"Predicted: {kept['prediction']['service_rate']:.3f} and "
    f"{kept['prediction']['volume_rate']:.3f}"
)
