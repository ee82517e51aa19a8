"""Take a file-sharing network from guesses to a grant per user and thresholds to ship.

With the service running: python3 examples/tune_design.py
"""

import math

from client import call, simulate

CREDITS_PER_DOWNLOAD = 10

game = {
    "types": [
        {"name": "fibre", "fraction": 0.3, "alpha": 0.05, "gamma": 1, "delta": 0.99},
        {"name": "mobile", "fraction": 0.6, "alpha": 0.25, "gamma": 1, "delta": 0.98, "beta": 0.7},
        {
            "name": "leech",
            "fraction": 0.1,
            "alpha": 0.25,
            "gamma": 1,
            "delta": 0.9,
            "fixed_threshold": 0,
        },
    ],
    "agents": 20_000,
}
# The ranges are widest where we know least.
uncertainty = {
    "types.fibre.delta": [0.98, 0.995],
    "types.mobile.delta": [0.96, 0.99],
    "types.mobile.alpha": [0.15, 0.4],
    "types.leech.fraction": [0.05, 0.2],
    "free_service": [0, 0.1],
}

advice = call("/v1/money-supply", {"game": game, "uncertainty": uncertainty, "errors": "shared"})
print(f"If the guesses are exact, the crash point is m = {advice['crash_point']:.2f}.")
print(
    f"The recommended m is {advice['recommended_m']:.2f}. "
    f"It gives up {advice['welfare_given_up'] / advice['optimal_welfare']:.1%} of the best welfare."
)

grant = math.floor(advice["recommended_m"] * CREDITS_PER_DOWNLOAD)
game["m"] = grant / CREDITS_PER_DOWNLOAD
state = call("/v1/equilibrium", {"game": game})
print(f"Grant {grant} credits per user: {state['service_rate']:.1%} of requests are served.")
for name, threshold in zip(state["types"], state["thresholds"], strict=True):
    print(f"  {name} stops uploading at {threshold * CREDITS_PER_DOWNLOAD} credits")

axis = {"parameter": "free_service", "values": [0, 0.2, 0.4, 0.6]}
table = call("/v1/sweep", {"game": game, "axes": [axis], "columns": ["crash_point"]})
for share, status, crash in zip(
    table["free_service"], table["status"], table["crash_point"], strict=True
):
    print(f"With {share:.0%} served for free, the crash point is {crash:.2f}: {status}.")

result = simulate(game=game, rounds=200 * game["agents"], start="steady_state", seed=1)
print(f"Simulated, {result['service_rate']['mean']:.1%} of requests are served.")

# The average user now leaves after 50 downloads, and a newcomer takes the place with the grant.
churn = {"rate": 1 / 50, "grant": game["m"]}
result = simulate(game=game, rounds=2000 * game["agents"], churn=churn, replications=2, seed=1)
leech = result["p_d"][2]["mean"] * game["agents"] * (1 - result["distribution"][2][0] / 0.1)
print(
    f"With churn, {result['service_rate']['mean']:.1%} of requests are served, and "
    f"{leech:.1%} of the leeches'. m ends at {result['trajectory']['m'][-1]:.2f}."
)
