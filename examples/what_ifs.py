"""What the theory leaves out: newcomers, shocks, learning, fairer matching and small size.

With the service running: python3 examples/what_ifs.py
"""

import json
from pathlib import Path

from client import simulate

GAME = json.loads(Path(__file__).with_name("equilibrium.json").read_text())["game"]

print("Churn: the average agent makes 100 requests, and newcomers get a grant")
for grant in (0, 2, 4, 6):
    churn = {"rate": 0.01, "grant": grant}
    result = simulate(game=GAME, rounds=2_000_000, burn_in=1_000_000, churn=churn, seed=1)
    print(
        f"  grant {grant}: m ends at {result['trajectory']['m'][-1]:.1f}, "
        f"service rate {result['service_rate']['mean']:.2f}"
    )

print("A shock at round 1,000,000, among 5,000 agents who adapt every 100 rounds each")
for per_agent in (1, 4):
    result = simulate(
        game=GAME | {"agents": 5000},
        rounds=6_000_000,
        start="steady_state",
        shocks=[{"round": 1_000_000, "per_agent": per_agent}],
        adapt_every=500_000,
        samples=12,
        seed=1,
    )
    trajectory, crashes = result["trajectory"], result["crashes"]
    print(
        f"  +{per_agent}: service rate", *(f"{rate:.2f}" for rate in trajectory["service_rate"][1:])
    )
    print(
        f"      last thresholds {trajectory['thresholds'][-1]}, {crashes['share']:.0%} crashed",
        end="",
    )
    print(f" at about round {crashes['round']['mean']:,.0f}" if crashes["share"] else "")

print("Candidates: one type, m = 2, a threshold of 5, and 10,000 agents")
one_type = {"types": [{"alpha": 0.1, "gamma": 1, "delta": 0.95}], "m": 2, "agents": 10_000}
for candidates in (1, 2, 3):
    result = simulate(game=one_type, thresholds=[5], rounds=10**6, candidates=candidates, seed=1)
    print(f"  {candidates}: service rate {result['service_rate']['mean']:.3f}")

print("Deviation: the equilibrium thresholds in a small community")
for beta in (1, 0.1):
    for agents in (10, 30, 100, 1000, 10_000):
        game = GAME | {"types": [kind | {"beta": beta} for kind in GAME["types"]], "agents": agents}
        result = simulate(game=game, rounds=2_000_000, start="steady_state", seed=1)
        deviation = result["deviation"]
        print(
            f"  β = {beta}, {agents} agents: service rate {result['service_rate']['mean']:.3f}, "
            f"{result['thresholds']} against the best reply {deviation['best_reply']}, "
            f"gain {max(deviation['gain']):.1g}"
        )
