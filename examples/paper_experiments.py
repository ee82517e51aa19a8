"""The three experiments of Kash, Friedman and Halpern: one type, m = 2 and a threshold of 5.

With the service running: python3 examples/paper_experiments.py
"""

from typing import Any

from client import simulate


def run(agents: int, **options: object) -> Any:
    # With the threshold given, alpha, gamma and delta do not affect where the money goes.
    game = {"types": [{"alpha": 0.1, "gamma": 1, "delta": 0.95}], "m": 2, "agents": agents}
    return simulate(game=game, thresholds=[5], burn_in=0, seed=1, **options)


def interval(estimate: dict[str, float], per: int = 1) -> str:
    return "{:.3g} ({:.3g} to {:.3g})".format(*(estimate[k] / per for k in ("mean", "low", "high")))


print("1. The largest squared distance from d* in a million rounds, starting at d*")
for agents in (1000, 5000, 25_000):
    result = run(agents, start="steady_state", rounds=10**6)
    print(f"   {agents:>6} agents: {interval(result['max_squared_distance'])}")

print("2. The squared distance from d*, after 1,000 agents start with 0 or 5 dollars")
trajectory = run(1000, start="extreme", rounds=4000, samples=4, replications=100)["trajectory"]
for sample, rounds in enumerate(trajectory["round"]):
    print(
        f"   {rounds // 1000} rounds per agent: "
        f"{trajectory['squared_distance_of_mean'][sample]:.2g} for the mean distribution, "
        f"{trajectory['squared_distance'][sample]:.2g} for one run"
    )

print("3. Rounds per agent to come within 0.001 of d*, from that start")
for agents in (1000, 5000, 25_000):
    result = run(agents, start="extreme", rounds=10 * agents, replications=100)
    print(f"   {agents:>6} agents: {interval(result['rounds_to_converge'], per=agents)}")
