"""Take a storage network from guesses to a grant and a cap to ship.

With the service running: python3 examples/design_network.py
"""

import json
from pathlib import Path

from client import call

network = json.loads(Path(__file__).with_name("storage_network.json").read_text())["network"]

advice = call("/v1/networks/advice", {"network": network})
key = advice["matters_most"]
print(f"As guessed, the largest grant that works is {advice['crash_grant']:,} credits.")
print(f"With every guess 20% off, it is {advice['safe_grant']:,} credits.")
print(f"A fresh account is then worth {advice['account_worth']:,.0f} credits.")
print(f"At {key['parameter']} = {key['value']:g} alone, it is {key['crash_grant']:,} credits.")

# An account takes an email address and a few minutes, which we put at 2.5 GB of storage.
network["signup_cost"] = 2500
advice = call("/v1/networks/advice", {"network": network})
grant, cap = advice["recommended_grant"], advice["recommended_cap"]
print(f"Limited by {advice['limited_by']}, grant {grant:,} credits.")
gain = -cap["welfare_cost"] / advice["recommended"]["welfare"]
print(f"Cap balances at {cap['credits']:,} credits, which adds {gain:.1%} to welfare.")

network["policy"] = {"grant": grant, "cap": cap["credits"]}
state = call("/v1/networks/equilibrium", {"network": network})
print(
    f"{state['service_rate']:.1%} of requests are served, and {state['volume_rate']:.1%} by size."
)
for price, share in zip(network["prices"], state["service_rate_by_price"], strict=True):
    print(f"  {share:.1%} of the files of {price['credits']:,} MB")

axis = {"parameter": "types.farmer.fraction", "values": [0, 0.05, 0.2, 0.4]}
table = call("/v1/networks/sweep", {"network": network, "axes": [axis], "columns": ["crash_grant"]})
for share, largest in zip(table[axis["parameter"]], table["crash_grant"], strict=True):
    print(f"If {share:.0%} of users farm, the largest grant that works is {largest:,} credits.")
