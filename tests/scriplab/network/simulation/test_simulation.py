import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from scriplab import (
    InvalidInputError,
    Network,
    NetworkAdviceRequest,
    NetworkSimulationRequest,
    network_advice,
    network_equilibrium,
    simulate_network,
)
from scriplab.network.simulation.plan import plan_simulation
from scriplab.network.simulation.replication import Replication
from scriplab.network.simulation.summary import summarize
from scriplab.network.simulation.timeline import phases_of
from tests.support.games import reference
from tests.support.jobs import assert_holds_all_of
from tests.support.naive_network import play_naively
from tests.support.networks import REFERENCE_RULES, example, random_network, with_later_fields
from tests.support.released import released_answers

TINY = Network(
    users=8,
    growth=0.04,
    prices=[
        {"credits": 1, "share": 0.5},
        {"credits": 2, "share": 0.3},
        {"credits": 7, "share": 0.2},
    ],
    types=[
        {"fraction": 0.25, "requests": 1, "cost": 0.1, "stay": 9, "weight": 5},
        {"fraction": 0.5, "requests": 2.5, "cost": 0.3, "stay": 3},
        {"fraction": 0.125, "requests": 2, "stay": 4, "fixed_threshold": 0},
        {"fraction": 0.125, "requests": 1.5, "farms": True},
    ],
    policy={"grant": 4, "income": 0.4, "decay": 0.06},
)
DEAR = [
    {"credits": 1, "share": 0.6},
    {"credits": 40, "share": 0.3},
    {"credits": 1000, "share": 0.1},
]
UNEQUAL = Network(
    users=40,
    growth=-0.05,
    providers=3,
    prices=[{"credits": 1, "share": 0.7}, {"credits": 5, "share": 0.3, "providers": 1}],
    types=[
        {"fraction": 0.9, "requests": 1, "cost": 0.1, "stay": 9, "spread": 2, "burst": 2},
        {"fraction": 0.05, "requests": 2, "cost": 0.3, "stay": 4, "weight": 4},
        {"fraction": 0.025, "requests": 2, "stay": 4, "fixed_threshold": 0},
        {"fraction": 0.025, "requests": 1.5, "farms": True, "burst": 3},
    ],
    policy={"grant": 4, "charge": 0.7, "reward": 0.9, "free_share": 0.1, "standby": 0.3},
)
_STAYS = {"stay": None, "horizon": 5}
CLOSED = TINY.model_copy(
    update={"growth": 0, "types": tuple(t.model_copy(update=_STAYS) for t in TINY.types)}
)
ACTIVE = [
    case
    for case in reference("networks") + REFERENCE_RULES
    if case["expected"]["status"] == "active"
]


def simulated(network, **options):
    return simulate_network(NetworkSimulationRequest(network=network, **{"seed": 1} | options))


@pytest.mark.parametrize(
    ("network", "change"),
    [
        (TINY, {"policy": {"grant": 8, "cap": 7, "income": -0.7, "decay": 0}, "gift": -2}),
        (TINY.with_policy(income=0, decay=0, cap=6), {"policy": {"cap": None}, "gift": 3}),
        (UNEQUAL, {"policy": {"charge": 1.5, "reward": 2.3, "standby": 0}, "gift": 0, "demand": 2}),
        (CLOSED, {"policy": {"free_share": 0.6}, "gift": 1, "demand": 3, "duration": 2}),
    ],
)
@pytest.mark.slow
def test_it_agrees_with_a_naive_simulator_on_every_lever(network, change):
    runs, periods, thresholds = 1500, 10, [12, 6, 0, None]
    changes = [change | {"period": 5}]
    ours = simulated(
        network, periods=periods, replications=runs, thresholds=thresholds, changes=changes
    ).trajectory
    course = [[network.policy, 0, 1] for _ in range(periods)]
    for period in range(5, 5 + change.get("duration", 5)):
        course[period] = [
            network.with_policy(**change["policy"]).policy,
            0,
            change.get("demand", 1),
        ]
    course[5][1] = change["gift"]
    naive = play_naively(network, thresholds, course, runs)
    naive |= {
        "one": np.ones((runs, periods)),
        "unmet": naive["asked"] - naive["served"] - naive["no_money"],
    }
    assert naive["unmet"].sum() > 0.03 * naive["asked"].sum()
    for name, (part, whole) in {
        "users": ("users", "one"),
        "money_per_user": ("money", "members"),
        "service_rate": ("served", "asked"),
        "volume_rate": ("bought", "volume"),
        "failed_for_money": ("no_money", "asked"),
        "failed_for_volunteer": ("unmet", "asked"),
        "at_threshold": ("full", "members"),
    }.items():
        ratio = naive[part].sum(axis=0) / naive[whole].sum(axis=0)
        spread = (naive[part] - ratio * naive[whole]).std(axis=0) / naive[whole].mean(axis=0)
        errors = np.abs(getattr(ours, name)[1:] - ratio)
        assert all(errors <= 4 * spread * np.sqrt(2 / runs) + 1e-4), name


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(-9, 9), st.sampled_from([1, 10]))
def test_every_credit_is_accounted_for(seed, gift, scale):
    network = random_network(seed)
    fields = (with_later_fields(network, seed) if seed % 2 else network).model_dump()
    fields["types"][0]["spread"] = 2 if seed % 6 == 1 else 1
    prices = [price | {"credits": scale * price["credits"]} for price in fields["prices"]]
    network = Network(**fields | {"users": 40, "prices": prices})
    network = network.with_policy(grant=scale * network.policy.grant)
    changes = [
        {"period": 0, "gift": scale},
        {"period": 4, "gift": scale * gift, "policy": {"grant": 30}},
    ]
    result = simulated(network, periods=9, replications=1, changes=changes, adapt_every=3)
    flows = result.credits
    made = flows.granted + flows.farmed + flows.income + flows.gifts
    made += flows.standby + flows.minted - flows.burnt
    assert flows.at_start + made - flows.decayed - flows.abandoned == flows.at_end
    assert flows.gifts != 0 or gift < 0
    assert result.trajectory.money_per_user[0] == network.policy.grant


@pytest.mark.parametrize(
    "network",
    [Network(**case["network"]) for case in ACTIVE]
    + [example({"grant": g}, prices=DEAR) for g in (300, 2000)],
    ids=[case["name"] for case in ACTIVE] + ["dear prices", "dear prices and a large grant"],
)
@pytest.mark.slow
def test_twenty_thousand_users_agree_with_the_analysis(network):
    state = network_equilibrium(network)
    # From launch, so that the analysis has no part in the balances. Those who stay 10⁶ mix sooner.
    result = simulated(
        network.model_copy(update={"users": 20_000}), periods=110, burn_in=90, replications=1
    )
    measured = (result.service_rate.mean, result.volume_rate.mean)
    assert measured == pytest.approx((state.service_rate, state.volume_rate), abs=0.01)
    assert result.welfare.mean == pytest.approx(state.welfare, rel=0.03)
    for name in ("service_rate_by_type", "earnings"):
        found = [each.mean for each in getattr(result, name) if each]
        expected = [each for each in getattr(state, name) if each is not None]
        assert found == pytest.approx(expected, rel=0.08, abs=0.02)
    assert result.failed_for_volunteer.mean == pytest.approx(state.failed_for_volunteer, abs=0.01)
    assert result.thresholds == result.prediction.thresholds == state.thresholds
    assert result.prediction.volume_rate == pytest.approx(state.volume_rate, abs=1e-3)


def test_a_start_at_rest_stays_there_with_any_number_of_users():
    quiet = [
        kind | {"requests": 5e-4, "stay": 1e4 * kind["stay"]}
        for kind in example().model_dump()["types"]
    ]
    result = simulated(
        example(users=10**9, growth=0, types=quiet), periods=2, start="rest", replications=1
    )
    assert result.trajectory.volume_rate[1] == pytest.approx(
        result.prediction.volume_rate, abs=0.005
    )


def test_adapting_users_keep_working_at_the_recommended_grant_and_stop_after_a_flood():
    grant = network_advice(NetworkAdviceRequest(network=example())).recommended_grant
    network, options = example({"grant": grant}, users=1500), {"adapt_every": 4, "replications": 3}
    steady = simulated(network, periods=100, burn_in=60, **options)
    assert steady.crashes.periods == [None] * 3
    assert steady.trajectory.thresholds[-1] == pytest.approx(steady.prediction.thresholds, rel=0.05)
    assert steady.service_rate.mean == pytest.approx(steady.prediction.service_rate, abs=0.01)

    flood = [{"period": 30, "policy": {"grant": 90}}]
    flooded = simulated(network, periods=100, changes=flood, **options)
    assert (flooded.crashes.share, flooded.prediction_after_changes.status) == (1, "crashed")
    for period in flooded.crashes.periods:
        assert flooded.trajectory.service_rate[30] > 0.9 > flooded.trajectory.service_rate[period]
    assert flooded.trajectory.failed_for_volunteer[-1] > 0.95
    assert (
        "Add adapt_every"
        in simulated(network, periods=31, changes=flood, replications=1).warnings[0]
    )


@pytest.mark.parametrize("adapt_every", [None, 10])
def test_lifting_a_cap_frees_those_who_stopped_at_it(adapt_every):
    network = example({"grant": 30, "cap": 35}, users=1000, growth=0)
    lifted = [{"period": 11, "policy": {"cap": None, "grant": 49}}]
    result = simulated(network, periods=60, changes=lifted, adapt_every=adapt_every, replications=2)
    assert (result.thresholds, result.crashes.share) == ([35, 35], 0)
    assert result.trajectory.service_rate[-1] > 0.9


def test_rationing_by_fixed_thresholds_is_no_crash_and_the_prediction_is_explained():
    types = [
        {"fraction": 0.8, "requests": 5, "stay": 20, "fixed_threshold": 20},
        {"fraction": 0.2, "requests": 4, "farms": True},
    ]
    result = simulated(
        Network(users=1000, types=types, policy={"grant": 10}), periods=100, burn_in=60
    )
    assert (result.service_rate.mean, result.crashes.share) == (pytest.approx(0.5, abs=0.03), 0)
    assert "only a simulation can say" in result.warnings[0]


def test_a_safe_policy_does_not_undo_a_crash():
    changes = [{"period": 1, "policy": {"grant": 150}}, {"period": 30, "policy": {"grant": 30}}]
    options = {"thresholds": [10**9] * 2, "adapt_every": 4, "replications": 1}
    result = simulated(example(users=1000, growth=0), periods=90, changes=changes, **options)
    assert (result.crashes.share, result.prediction_after_changes.status) == (1, "active")
    assert "does not bring them back" in result.warnings[-1]


def test_pausing_and_storing_a_run_changes_nothing():
    changes = [{"period": 2, "gift": 700, "policy": {"decay": 0.05}}]
    request = NetworkSimulationRequest(
        network=example(users=60_000),
        periods=4,
        changes=changes,
        adapt_every=1,
        replications=1,
        seed=1,
    )
    plan = plan_simulation(request)
    replanned = plan_simulation(
        NetworkSimulationRequest.model_validate_json(plan.request.model_dump_json())
    )
    run, done = Replication.begin(plan, 0), [0]
    while done[-1] < plan.rounds:
        run = Replication.from_bytes(run.to_bytes())
        run.advance(replanned, seconds=0)
        done.append(run.rounds_done(plan))
    assert len(done) > 10
    assert done == sorted(done)
    assert summarize(replanned, [run]) == simulate_network(request)


def test_a_change_keeps_the_fields_that_it_does_not_name():
    changes = [{"period": 5, "policy": {"cap": None}}, {"period": 2, "policy": {"grant": 30}}]
    request = NetworkSimulationRequest(
        network=example({"cap": 90, "income": 1}), periods=9, changes=changes
    )
    stored = NetworkSimulationRequest.model_validate_json(request.model_dump_json())
    policies = [(p.policy.grant, p.policy.cap, p.policy.income) for p in phases_of(stored)[1:]]
    reused = request.model_copy(update={"network": example({"decay": 0.05})})
    assert phases_of(reused)[-1].policy.decay == 0.05
    assert policies == [(30, 90, 1), (30, None, 1)]


@pytest.mark.parametrize(
    ("network", "options", "phrase"),
    [
        (example(), {"burn_in": 9}, "less than periods"),
        (example(), {"changes": [{"period": 9, "gift": 1}]}, "The run ends after 9"),
        (example(), {"changes": [{"period": 1}]}, "Add a policy, a demand or a gift"),
        (example(), {"thresholds": [5]}, "one threshold per type"),
        (example(), {"thresholds": [5, None]}, "Give it one"),
        (example({"grant": 99}), {"start": "rest"}, "no state at rest"),
        (example({"grant": None}), {}, "Add a newcomer's balance"),
        (example(growth=1000), {}, "max_rounds"),
        (example(), {"changes": [{"period": 1, "gift": 10**9}]}, "max_replication_cells"),
        (
            example({"decay": 0.5}, users=10**7),
            {"changes": [{"period": 1, "gift": 10**6}]},
            "max_rounds",
        ),
        (example(users=10**9 + 1), {}, "max_agents"),
        (example(), {"periods": 10_001}, "max_samples"),
        (example(growth=0), {"periods": 10_000, "replications": 10_000}, "max_simulation_cells"),
    ],
)
def test_what_cannot_be_run_says_why(network, options, phrase):
    with pytest.raises((InvalidInputError, ValidationError), match=phrase):
        simulated(network, **{"periods": 9} | options)


def test_a_grant_that_would_be_farmed_is_not_simulated_without_a_warning():
    def is_warned(grant):
        changes = [{"period": 1, "policy": {"grant": grant}}]
        result = simulated(example(users=50, signup_cost=25), periods=2, changes=changes)
        return any("would farm" in warning for warning in result.warnings)

    assert (is_warned(21), is_warned(50)) == (False, True)
    farmed = example({"grant": 50}, signup_cost=25)
    advice = network_advice(NetworkAdviceRequest(network=farmed, levers=["grant"]))
    assert any("expect farming" in warning for warning in advice.warnings)
    assert advice.summary.endswith("measuring is signup_cost.")


@pytest.mark.slow
def test_without_the_later_fields_it_draws_as_the_release_does(tmp_path):
    changes = [{"period": 3, "gift": 2, "policy": {"grant": 9, "decay": 0.02}}]
    requests = [
        NetworkSimulationRequest(
            network=random_network(seed).model_copy(update={"users": 200}),
            **{"periods": 8, "replications": 2, "seed": seed, "changes": changes},
            adapt_every=2 if seed % 2 else None,
        )
        for seed in range(30)
    ]
    call = "s.simulate_network(s.NetworkSimulationRequest.model_validate_json(line))"
    for request, released in zip(requests, released_answers(call, requests, tmp_path), strict=True):
        ours = simulate_network(request).model_dump()
        assert "earnings" not in released
        for name in ("trajectory", "credits", "welfare", "crashes"):
            assert_holds_all_of(ours[name], released[name])
