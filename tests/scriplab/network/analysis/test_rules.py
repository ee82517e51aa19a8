"""Users who differ and come in bursts, few providers, ratios, fees and bonuses."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from scriplab import Network, NetworkSweepRequest, network_equilibrium, network_sweep
from scriplab.network.analysis.budget import Budget
from scriplab.network.design.trials import Trials
from tests.support.jobs import assert_holds_all_of
from tests.support.network_oracles import (
    finding,
    one_request,
    requests_made,
    shares_by_balance,
    value_iteration,
)
from tests.support.networks import (
    LIFTED,
    REFERENCE_RULES,
    TRACKER,
    example,
    nine_types,
    random_network,
    with_later_fields,
)
from tests.support.released import released_answers

seeds = st.integers(0, 10**6)
PLAIN = {"requests": 5, "cost": 0.2, "stay": 10}


def small(seed):
    return with_later_fields(random_network(seed, dearest=5, longest_stay=10), seed)


def exact(network):
    state = network_equilibrium(network)
    assume(state.status == "active" and state.is_exact and state.bin_width == 1)
    return state


@pytest.mark.parametrize("case", REFERENCE_RULES, ids=lambda case: case["name"])
def test_reference(case):
    found = network_equilibrium(Network(**case["network"])).model_dump()
    for name, expected in case["expected"].items():
        is_whole = name in {"status", "thresholds"}
        assert found[name] == (expected if is_whole else pytest.approx(expected, 1e-8, 1e-9)), name


@pytest.mark.slow
def test_with_every_default_the_answers_are_the_release_s(tmp_path):
    networks = [random_network(seed) for seed in range(150)]
    call = "s.network_equilibrium(s.Network.model_validate_json(line))"
    for network, answer in zip(networks, released_answers(call, networks, tmp_path), strict=True):
        ours = network_equilibrium(network).model_dump()
        assert "earnings" not in answer
        for shares, released in zip(
            ours["distribution"] or (), answer.pop("distribution") or (), strict=True
        ):
            assert (shares or [])[:50] == pytest.approx((released or [])[:50], abs=1e-8)
        assert len(ours["warnings"]) >= len(answer.pop("warnings"))
        for name, value in answer.items():
            pairs = zip(*map(np.atleast_1d, (ours[name], value)), strict=True)
            assert all(a == b or a == pytest.approx(b, 1e-6, 1e-8) for a, b in pairs), name


def test_fields_at_their_defaults_change_nothing():
    types = [kind | {"spread": 1, "burst": 1} for kind in example().model_dump()["types"]]
    spelt_out = example({"charge": 1, "reward": 1, "free_share": 0, "standby": 0}, types=types)
    assert_holds_all_of(*(network_equilibrium(n).model_dump() for n in (spelt_out, example())))


@settings(max_examples=30)
@given(seeds)
def test_every_credit_is_accounted_for_and_every_job_is_done(seed):
    network = small(seed)
    state, policy = exact(network), network.policy
    size = max(len(row or ()) for row in state.distribution) + 30
    assume(size < 350)
    credits, balances = np.array([price.credits for price in network.prices]), np.arange(size)
    request = one_request(network, state, size)
    charged = (request.sum(axis=0) * (balances[:, None] - balances)).sum(axis=1)
    made = lost = bought = done = 0
    for t, (kind, fraction) in enumerate(zip(network.types, network.fractions, strict=True)):
        if kind.farms:
            farmed = fraction * kind.requests * request[:, policy.grant].sum(axis=1)
            bought, made = bought + farmed, made + policy.reward * farmed @ credits
            continue
        shares, reported = shares_by_balance(network, state, t, size), state.distribution[t]
        assert reported == pytest.approx(shares[: len(reported)], abs=1e-8)
        asked = shares @ requests_made(network, state, t, size)[0]
        served, serving = request.sum(axis=2) @ asked, shares[: state.thresholds[t]].sum()
        jobs = serving * kind.weight * np.array(state.offers_by_price)
        assert state.service_rate_by_type[t] == pytest.approx(served.sum() / kind.requests)
        earned = policy.reward * jobs @ credits + policy.standby * serving
        assert state.earnings[t] == pytest.approx(earned, abs=1e-9)
        bought, done = bought + fraction * served, done + fraction * jobs
        turnover = 1 / (kind.stay or np.inf) + network.growth
        made += fraction * (turnover * policy.grant + max(policy.income, 0))
        made += fraction * (policy.reward * served @ credits + policy.standby * serving)
        lost += fraction * ((turnover + policy.decay) * shares @ balances + asked @ charged)
        lost += fraction * max(-policy.income, 0) * (1 - shares[0])
    assert made == pytest.approx(lost, rel=1e-6)
    assert done == pytest.approx(bought, rel=1e-6, abs=1e-10)
    assert state.service_rate + state.failed_for_money + state.failed_for_volunteer == (
        pytest.approx(1)
    )
    assert (state.failed_for_volunteer > 0) == (finding(network, state).min() < 1)


@settings(max_examples=20)
@given(seeds)
def test_the_thresholds_are_the_best_reply_of_value_iteration(seed):
    network = small(seed)
    state = exact(network)
    for t, kind in enumerate(network.types):
        if kind.is_strategic:
            assume(state.thresholds[t] < 150)
            _, pays = value_iteration(network, state, t, state.thresholds[t] + 60)
            highest = np.flatnonzero(pays).max(initial=-1)
            assert state.thresholds[t] == pytest.approx(highest + 1, abs=state.step - 1)


@settings(max_examples=15)
@given(seeds, st.floats(1.1, 2.5))
def test_a_spread_equals_its_nine_classes_written_out(seed, spread):
    fields = small(seed).model_dump()
    first, *others = fields["types"]
    first["spread"] = spread
    state = network_equilibrium(Network(**fields))
    nine = network_equilibrium(Network(**fields | {"types": [*nine_types(first), *others]}))
    assume(state.is_exact and nine.is_exact and state.status == nine.status == "active")
    assert state.thresholds == [nine.thresholds[4], *nine.thresholds[9:]]
    assert (state.service_rate, state.welfare) == pytest.approx((nine.service_rate, nine.welfare))
    shares = np.outer([1, 4, 1], [1, 4, 1]).ravel() / 36
    assert state.earnings[0] == pytest.approx(shares @ nine.earnings[:9])


@settings(max_examples=20)
@given(seeds)
def test_very_many_providers_equal_none_given(seed):
    network = random_network(seed)
    state = network_equilibrium(network)
    many = network_equilibrium(network.model_copy(update={"providers": 1e9}))
    assert (many.status, many.thresholds) == (state.status, state.thresholds)
    assert (many.service_rate, many.welfare) == pytest.approx((state.service_rate, state.welfare))


def test_where_nobody_leaves_income_and_decay_set_the_money():
    kind = {"requests": 5, "cost": 0.1, "stay": None, "horizon": 20}
    for grant in (1, 40):
        network = Network(
            users=500, types=[kind], policy={"grant": grant, "income": 1, "decay": 0.2}
        )
        assert network_equilibrium(network).mean_balance == pytest.approx([1 / 0.2])


def test_a_tracker_s_complaint_can_be_read_from_the_answer():
    plain = network_equilibrium(Network(**TRACKER))
    seedboxes, members = plain.service_rate_by_type
    assert members < 0.5 < seedboxes
    assert plain.earnings[1] < plain.earnings[0] / 10
    assert "cannot_earn" in [notice.code for notice in plain.notices]
    eased = network_equilibrium(Network(**TRACKER).with_policy(charge=0.9))
    assert eased.service_rate_by_type[1] > members


def test_a_threshold_without_a_bound_is_an_answer():
    policy = {"grant": 3, "standby": 0.5, "charge": 0, "reward": 0, "decay": 0.05}
    state = network_equilibrium(Network(users=500, types=[PLAIN], policy=policy))
    assert state.status == "crashed"
    saving = {"requests": 1, "cost": 1e-6, "stay": 1e6}
    state = network_equilibrium(
        Network(users=500, types=[saving], policy={"grant": 3, "standby": 0.1, "decay": 0.05})
    )
    assert (state.status, state.volunteering) == ("active", [pytest.approx(1)])


def test_a_network_of_forty_is_warned_and_told_what_is_left_out():
    state = network_equilibrium(example(users=40))
    assert [notice.code for notice in state.notices][: len(state.warnings)] == ["small_network"]
    assert "queues" in state.assumptions[-1].lower()


@pytest.mark.parametrize(
    ("name", "value"),
    [("types.*.spread", 1.5), ("types.*.burst", 3), ("providers", 4), ("growth", -0.01)]
    + [(f"policy.{rule}", 0.97) for rule in ("charge", "reward")]
    + [(f"policy.{rule}", 0.06) for rule in ("free_share", "standby")],
)
def test_a_sweep_varies_each_field(name, value):
    fields, field = example({"grant": 20}).model_dump(), name.rpartition(".")[2]
    axes = [{"parameter": name, "values": [value]}]
    swept = network_sweep(NetworkSweepRequest(network=fields, axes=axes))
    for part in (
        {"t": fields["types"], "p": [fields["policy"]]}[name[0]] if "." in name else [fields]
    ):
        part[field] = value
    state = network_equilibrium(Network(**fields))
    assert swept.service_rate == pytest.approx([state.service_rate], abs=0.003)
    assert (
        abs(state.service_rate - network_equilibrium(example({"grant": 20})).service_rate) > 0.003
    )


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ({"types": [PLAIN | {"spread": 0.5}]}, "spread"),
        ({"types": [PLAIN | {"burst": 0}]}, "burst"),
        ({"types": [PLAIN | {"stay": None}]}, "horizon"),
        ({"growth": -0.2}, "newcomers"),
        ({"providers": 0}, "providers"),
        ({"policy": {"grant": 5, "free_share": 20}}, "free_share"),
    ],
)
def test_a_bad_value_is_named(changes, phrase):
    with pytest.raises((ValidationError, ValueError), match=phrase):
        network_equilibrium(
            Network(**{"users": 99, "types": [PLAIN], "policy": {"grant": 5}} | changes)
        )


def test_a_large_income_on_wide_steps_is_solved_and_moves_the_answer_smoothly():
    """There, taking back variance can use up a step's whole rate, which leaves 0 over 0."""
    shares = {1: 0.09, 13: 0.14, 18: 0.09, 49: 0.38, 200: 0.3}
    network = Network(
        users=100_000,
        prices=[{"credits": credits, "share": share} for credits, share in shares.items()],
        types=[
            {
                "fraction": 0.25,
                "requests": 24,
                "cost": 0.036,
                "stay": 41.6,
                "weight": 3,
                "spread": 2,
            },
            {"fraction": 0.75, "requests": 3.2, "cost": 0.36, "stay": 6.4, "spread": 2, "burst": 3},
        ],
        policy={"grant": 61, "decay": 0.05, "free_share": 0.02},
        growth=0.01,
        providers=10,
    )
    incomes = np.linspace(86.5, 86.9, 5)
    rates = [network_equilibrium(network.with_policy(income=x)).service_rate for x in incomes]
    assert min(rates) > 0.5
    assert np.abs(np.diff(rates, 2)).max() < 0.001


def test_where_a_fee_nearly_cancels_free_requests_the_margin_is_their_ratio():
    """Were everyone rich, the fee would burn 11% of the price, and 10% would be given away."""
    kind = {"requests": 3, "cost": 0.1, "stay": None, "horizon": 400}
    policy = {"grant": 20, "reward": 0.89, "free_share": 0.1}
    network = Network(users=1000, types=[kind], prices=[{"credits": 5, "share": 1}], policy=policy)
    made_over_burnt = (0.1 * 0.89) / (0.9 * 0.11)
    margin, trials = -np.log(made_over_burnt), Trials(Budget(LIFTED))
    assert 0.5 * margin < trials.headroom(network).amount < 1.1 * margin
