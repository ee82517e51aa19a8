"""Tune a network's policy for welfare and for a goal of your own, and compare the two in pairs.

It needs `pip install optuna`, and a service at SCRIPLAB_URL or on this machine.
"""

import optuna

import scriplab

NETWORK = scriplab.Network(
    users=2000,
    prices=[{"credits": 1, "share": 0.7}, {"credits": 4, "share": 0.3}],
    types=[
        {"name": "servers", "fraction": 0.2, "requests": 8, "cost": 0.1, "stay": 30, "weight": 6},
        {"name": "phones", "fraction": 0.8, "requests": 3, "cost": 0.6, "stay": 15},
    ],
)
client = scriplab.Client()


def advice_on(network, *levers):
    return client.network_advice(scriplab.NetworkAdviceRequest(network=network, levers=levers))


def objective(trial):
    """How the worst-off type fares at the best safe grant. So there is no cliff to walk off."""
    network = NETWORK.with_policy(
        income=trial.suggest_float("income", 0, 1, step=0.01),
        decay=trial.suggest_float("decay", 0, 0.1, step=0.001),
    )
    advice = advice_on(network, "grant")
    if advice.recommended is None:
        raise optuna.TrialPruned  # No grant is safe with this policy.
    trial.set_user_attr("grant", advice.recommended_grant)
    return min(advice.recommended.service_rate_by_type)


optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=0))
best = advice_on(NETWORK, "grant", "income", "decay").recommended_policy
study.enqueue_trial({"income": best.income, "decay": best.decay})  # so that it can only do better
study.optimize(objective, n_trials=30)

policies = {
    "welfare": dict(best),
    "fairness": study.best_params | study.best_trial.user_attrs,
}
jobs = []
for goal, policy in policies.items():
    design = NETWORK.with_policy(**policy)
    state = client.network_equilibrium(design)
    print(
        f"For {goal}: a grant of {policy['grant']}, an income of {policy['income']:.2f} "
        f"and a decay of {policy['decay']:.3f} give a welfare of {state.welfare:.3f}, and serve "
        f"{min(state.service_rate_by_type):.1%} of the worst-off type's requests."
    )
    # With one seed, the two share their random streams.
    request = scriplab.NetworkSimulationRequest(
        network=design,
        periods=60,
        start="rest",
        adapt_every=10,
        replications=40,
        seed=1,
        labels={"study": "income-and-decay", "goal": goal},
    )
    jobs.append(client.submit(request))

results = [client.result(job.id) for job in jobs]
gain = scriplab.compare(*results).welfare
print(f"Simulated, the first gains {gain.mean:.4f}, between {gain.low:.4f} and {gain.high:.4f}.")
print(f"Unpaired, that would be {gain.unpaired_low:.4f} to {gain.unpaired_high:.4f}.")
print("Replications that crashed:", *(f"{result.crashes.share:.0%}" for result in results))
client.close()
