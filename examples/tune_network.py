"""Tune a network's policy with Optuna, and confirm the two best designs by paired simulation.

It needs `pip install optuna`, and a service at SCRIPLAB_URL or on this machine.
"""

import optuna

import scriplab

NETWORK = scriplab.Network(
    users=2000,
    prices=[{"credits": 1, "share": 0.7}, {"credits": 4, "share": 0.3}],
    types=[{"requests": 4, "cost": 0.25, "stay": 15}],
    signup_cost=3,
)
client = scriplab.Client()


def objective(trial):
    """The welfare at the best grant that is safe. So there is no cliff to walk to the edge of."""
    network = NETWORK.with_policy(
        income=trial.suggest_float("income", 0, 2, step=0.05),
        decay=trial.suggest_float("decay", 0, 0.1, step=0.005),
    )
    advice = client.network_advice(scriplab.NetworkAdviceRequest(network=network))
    if advice.recommended is None:
        raise optuna.TrialPruned  # No grant is safe with this policy.
    trial.set_user_attr("grant", advice.recommended_grant)
    return advice.recommended.welfare


optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=0))
study.optimize(objective, n_trials=30)

finished = study.get_trials(states=[optuna.trial.TrialState.COMPLETE])
welfare_of = {NETWORK.with_policy(**t.params, **t.user_attrs): t.value for t in finished}
designs = sorted(welfare_of, key=welfare_of.get, reverse=True)[:2]
jobs = []
for rank, design in enumerate(designs, 1):
    policy = design.policy
    print(
        f"Design {rank}: a grant of {policy.grant} credits, an income of {policy.income:.2f} and "
        f"a decay of {policy.decay:.3f} give a welfare of {welfare_of[design]:.3f}."
    )
    # With one seed, the two share their random streams.
    request = scriplab.NetworkSimulationRequest(
        network=design,
        periods=60,
        start="rest",
        adapt_every=10,
        replications=40,
        seed=1,
        labels={"study": "income-and-decay", "rank": str(rank)},
    )
    jobs.append(client.submit(request))

results = [client.result(job.id) for job in jobs]
gain = scriplab.compare(*results).welfare
print(f"Simulated, design 1 gains {gain.mean:.4f}, between {gain.low:.4f} and {gain.high:.4f}.")
print(f"Unpaired, that would be {gain.unpaired_low:.4f} to {gain.unpaired_high:.4f}.")
print("Replications that crashed:", *(f"{result.crashes.share:.0%}" for result in results))
client.close()
