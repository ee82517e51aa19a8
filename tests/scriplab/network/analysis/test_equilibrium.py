import bisect

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import scriplab
from scriplab import ConvergenceError, Network, network_equilibrium
from scriplab.network.analysis import descent
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.offers import UNCONVERGED
from scriplab.network.analysis.outcome import outcome_of
from tests.support.games import games, reference
from tests.support.network_oracles import moves_of, shares_by_balance, value_iteration
from tests.support.networks import LIFTED, example, random_network

networks = st.integers(0, 10**6).map(random_network)


def active(network):
    state = network_equilibrium(network)
    assume(state.status == "active")
    return state


def rebuilt(network, each_type=lambda kind: {}, **changes):
    fields = network.model_dump()
    return Network(**fields | {"types": [k | each_type(k) for k in fields["types"]]} | changes)


def times(factor, values):
    return [value and factor * value for value in values]


@pytest.mark.parametrize("case", reference("networks"), ids=lambda case: case["name"])
def test_reference(case):
    found = network_equilibrium(Network(**case["network"])).model_dump()
    for name, expected in case["expected"].items():
        if name in {"status", "thresholds"}:
            assert found[name] == expected
        elif name != "crash_grant":
            assert found[name] == pytest.approx(expected), name


@settings(max_examples=40)
@given(games(spread=2), st.integers(1, 6))
def test_the_closed_limit_is_the_games_equilibrium(game, m):
    mean_rho = np.dot(game.fractions, [kind.rho for kind in game.types])
    closed = scriplab.equilibrium(scriplab.Game(types=game.types, m=m, agents=10**9))
    # A period is 10⁴ of the game's here, so that a user stays for 10¹⁰ of those.
    types = [
        {"fraction": fraction, "requests": 10**4 * kind.rho / mean_rho, "stay": 10**6}
        | {"cost": kind.alpha / kind.gamma, "weight": kind.beta * kind.chi}
        | {"horizon": max(1e-3, 1e-4 / (1 - kind.delta))}
        for kind, fraction in zip(game.types, game.fractions, strict=True)
    ]
    assume(all(1 - kind.delta <= 0.1 for kind in game.types))
    state = network_equilibrium(Network(users=10**9, types=types, policy={"grant": m}))
    assert (state.status, state.thresholds) == (closed.status, closed.thresholds)
    assert state.service_rate == pytest.approx(closed.service_rate, abs=1e-6)


@settings(max_examples=40)
@given(networks)
def test_every_credit_is_accounted_for_and_earning_equals_spending(network):
    state, policy = active(network), network.policy
    size = max(k or 0 for k in state.thresholds) + 150
    assume(size < 900 and state.bin_width == 1)
    credits, balances = np.array([price.credits for price in network.prices]), np.arange(size)
    made, lost, spent, earned = 0, 0, np.zeros(len(credits)), np.zeros(len(credits))
    for t, (kind, fraction) in enumerate(zip(network.types, network.fractions, strict=True)):
        asked = fraction * kind.requests * np.array(network.shares)
        if kind.farms:
            spent += asked * (credits <= policy.grant)
            made += asked * (credits <= policy.grant) @ credits
            continue
        shares, reported = shares_by_balance(network, state, t, size), state.distribution[t]
        assume(len(reported) < size)
        assert reported == pytest.approx(shares[: len(reported)], abs=1e-9)
        assert state.mean_balance[t] == pytest.approx(shares @ balances)
        spent += asked * (shares @ (balances[:, None] >= credits))
        volunteers = fraction * kind.weight * shares[: state.thresholds[t]].sum()
        earned += volunteers * np.array(state.offers_by_price)
        turnover = 1 / kind.stay + network.growth
        made += fraction * (turnover * policy.grant + max(policy.income, 0))
        lost += fraction * ((turnover + policy.decay) * state.mean_balance[t])
        lost += fraction * max(-policy.income, 0) * (1 - shares[0])
    assert made == pytest.approx(lost, rel=1e-7)
    assert earned == pytest.approx(spent, rel=1e-7, abs=1e-12)


@settings(max_examples=25)
@given(st.integers(0, 10**6).map(lambda seed: random_network(seed, dearest=5, longest_stay=10)))
def test_the_thresholds_are_the_best_reply_of_value_iteration(network):
    state = active(network)
    for t, kind in enumerate(network.types):
        if kind.is_strategic:
            worth, pays = value_iteration(network, state, t, state.thresholds[t] + 60)
            highest = np.flatnonzero(pays).max(initial=-1)
            assert state.thresholds[t] == pytest.approx(highest + 1, abs=state.step - 1)
            if pays[:highest].all():
                assert state.gain[t] == pytest.approx(0, abs=1e-9)
                assert state.grant_worth[t] == pytest.approx(
                    worth[network.policy.grant] - worth[0], rel=1e-5
                )


def test_gain_is_what_a_rule_with_holes_would_add():
    prices = [{"credits": 1, "share": 0.97}, {"credits": 30, "share": 0.03}]
    network = Network(
        users=1000,
        prices=prices,
        types=[{"requests": 1, "cost": 0.6, "stay": 10}],
        policy={"grant": 3},
    )
    state = network_equilibrium(network)
    best, pays = value_iteration(network, state, 0, 120)
    assert not pays[: state.thresholds[0]].all()
    idle, serving = moves_of(network, state, 0, 120)
    serves = np.arange(120) < state.thresholds[0]
    rates = idle + serving * serves[:, None]
    reward = 0.97 * (np.arange(120) >= 1) + 0.9 * (np.arange(120) >= 30)
    reward -= serves * 0.6 * np.dot([1, 30], state.offers_by_price)
    kept = np.linalg.solve(np.diag(0.1 + rates.sum(axis=1)) - rates, reward)
    assert state.gain[0] == pytest.approx(0.1 * (best[3] - kept[3]), rel=1e-4)
    assert state.gain[0] > 0


@settings(max_examples=30)
@given(networks, st.booleans())
def test_ten_times_the_amounts_changes_only_the_units(network, is_coarse):
    network = network.with_policy(income=0, decay=0)
    prices = [{"credits": p.credits, "share": p.share} for p in network.prices]
    if is_coarse:
        prices = [p | {"credits": p["credits"] ** 3} for p in prices]
        network = rebuilt(network, prices=prices).with_policy(grant=prices[-1]["credits"])
    [grant, cap] = times(10, [network.policy.grant, network.policy.cap])
    tenfold = rebuilt(
        network,
        lambda kind: {"fixed_threshold": times(10, [kind["fixed_threshold"]])[0]},
        prices=[price | {"credits": 10 * price["credits"]} for price in prices],
        policy={"grant": grant, "cap": cap},
    )
    state, scaled = active(network), network_equilibrium(tenfold)
    assert scaled.thresholds == times(10, state.thresholds)
    assert (scaled.service_rate, scaled.welfare) == pytest.approx(
        (state.service_rate, 10 * state.welfare)
    )
    assert scaled.mean_balance == pytest.approx(times(10, state.mean_balance))
    assert scaled.grant_worth == pytest.approx(times(10, state.grant_worth))


@settings(max_examples=30)
@given(networks)
def test_seven_times_the_rates_changes_only_the_units(network):
    def faster(kind):
        stay, horizon = times(1 / 7, [kind["stay"], kind["horizon"]])
        return {"requests": 7 * kind["requests"], "stay": stay, "horizon": horizon}

    weekly = rebuilt(network, faster, growth=7 * network.growth)
    weekly = weekly.with_policy(income=7 * network.policy.income, decay=7 * network.policy.decay)
    state, scaled = network_equilibrium(network), network_equilibrium(weekly)
    assert (scaled.status, scaled.thresholds) == (state.status, state.thresholds)
    assert (scaled.volume_rate, scaled.welfare) == pytest.approx(
        (state.volume_rate, 7 * state.welfare)
    )
    assert scaled.grant_worth == pytest.approx(state.grant_worth)


@settings(max_examples=30)
@given(networks)
def test_splitting_a_type_changes_nothing(network):
    first, *others = network.model_dump()["types"]
    parts = [first | {"fraction": first["fraction"] * share} for share in (0.3, 0.7)]
    state = network_equilibrium(network)
    split = network_equilibrium(Network(**network.model_dump() | {"types": parts + others}))
    assert split.thresholds == state.thresholds[:1] + state.thresholds
    assert (split.service_rate, split.welfare) == pytest.approx((state.service_rate, state.welfare))


def test_a_stay_of_a_million_periods_gives_the_closed_form():
    network = Network(
        users=10**6, types=[{"requests": 1, "cost": 0.1, "stay": 1e6}], policy={"grant": 4}
    )
    state = network_equilibrium(network)
    # Balances are geometric with θ = 4/5, so the k-th credit waits 5k periods to be spent.
    assert state.service_rate == pytest.approx(0.8, abs=1e-4)
    assert state.thresholds[0] == pytest.approx(1e6 * np.log(10) / 5, rel=1e-3)


FARMER = {"fraction": 0.9, "requests": 5, "farms": True}
SAVER = {"fraction": 0.05, "requests": 5, "stay": 500, "fixed_threshold": 10**12}
PLAIN = {"requests": 5, "cost": 0.2, "stay": 10}


@pytest.mark.parametrize(
    ("network", "status", "phrase"),
    [
        (example({"grant": 67}), "crashed", "lower the grant"),
        (example(types=[PLAIN | {"fraction": 0.1}, FARMER]), "crashed", "harder to farm"),
        (
            example({"grant": 4}, prices=[{"credits": 5}]),
            "crashed",
            "Raise the grant to at least 5",
        ),
        (example(types=[PLAIN | {"fixed_threshold": 0}]), "crashed", "Nobody ever serves"),
        (example({"grant": 4, "income": 1}, prices=[{"credits": 5}]), "active", None),
        (example(users=9), "active", "the analysis assumes many"),
        (
            example(
                {"grant": 900},
                prices=[{"credits": 1, "share": 0.5}, {"credits": 900, "share": 0.5}],
            ),
            "active",
            "in steps of up to",
        ),
        (example(signup_cost=10), "active", "expect farming"),
        (example({"grant": 1}), "active", "that cost 22 or more"),
        (example({"cap": 20, "decay": 0.3}), "active", "at or above the threshold"),
        (
            example({"grant": 100}, types=[PLAIN | {"fraction": 0.95}, SAVER]),
            "active",
            "hide a crash",
        ),
        (
            example(prices=[{"credits": 1, "share": 0.9}, {"credits": 900, "share": 0.1}]),
            "active",
            "good to about 0.001",
        ),
    ],
)
def test_an_answer_says_what_to_change_in_the_networks_words(network, status, phrase):
    state = network_equilibrium(network)
    text = " ".join(state.warnings)
    assert state.status == status
    assert phrase in text if phrase else not text
    assert not any(word in text for word in ("α", "δ", "dollar", "d*", "agent"))


@pytest.mark.parametrize("limit", ["max_network_cells", "max_network_work"])
def test_a_low_limit_gives_wider_steps_and_then_a_refusal(limit):
    network = example(
        {"grant": 200}, prices=[{"credits": 1, "share": 0.5}, {"credits": 60, "share": 0.5}]
    )

    def within(most):
        try:
            return network_equilibrium(network, limits=scriplab.Limits(**{limit: most}))
        except scriplab.LimitError as error:
            return limit not in str(error)

    needed = 1 + bisect.bisect(range(1, 10**9), False, key=lambda most: bool(within(most)))
    state, exact = within(needed), network_equilibrium(network)
    assert (state.is_exact, exact.is_exact) == (False, True)
    assert state.service_rate == pytest.approx(exact.service_rate, abs=0.01)
    assert within(needed - 1) is False


def test_an_unconverged_solve_raises(monkeypatch):
    monkeypatch.setattr(descent, "descend_exactly", lambda *_: UNCONVERGED)
    with pytest.raises(ConvergenceError):
        network_equilibrium(example())


@pytest.mark.slow
@pytest.mark.parametrize("grant", [256, 313, 328])
def test_wide_steps_invent_no_equilibrium_where_worth_rises_in_stairs(grant):
    network = random_network(4, most_types=2, dearest=80, longest_stay=12).with_policy(grant=grant)
    graded = outcome_of(network, Budget(LIFTED), exact_work=0)
    exact = network_equilibrium(network)
    assert (exact.is_exact, graded.is_exact) == (True, False)
    assert graded.service_rate == pytest.approx(exact.service_rate, abs=0.01)
