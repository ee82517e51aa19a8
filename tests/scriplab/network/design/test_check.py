"""The check, against the equilibrium at every corner and against closed forms."""

import itertools
import math

import numpy as np
import pytest

from benchmarks.peers.people import launch
from scriplab import InvalidInputError, Network, network_equilibrium
from scriplab.network.classes import lopsided, written_out
from tests.support.networks import (
    advice_for,
    check_of,
    in_a_world,
    ordinary_network,
    random_network,
    seeds,
)

PLAIN = {"requests": 5, "cost": 0.2, "stay": 10}


def plain(users=1000, kind=(), signup_cost=None, **policy):
    types = [PLAIN | dict(kind)]
    return Network(users=users, types=types, policy=policy, signup_cost=signup_cost)


def at_the_corners(network, ranges):
    corners = (dict(zip(ranges, each, strict=True)) for each in itertools.product(*ranges.values()))
    return [network_equilibrium(in_a_world(network, each)) for each in corners]


@pytest.mark.parametrize("seed", seeds(30, quick=3))
def test_the_verdict_is_that_of_the_corners(seed):
    network = random_network(seed, most_types=1, dearest=6, longest_stay=15)
    safe = advice_for(network, levers=["grant"]).safe_grant or 1
    for grant in {max(1, safe // 2), safe, safe + 1, safe + 2 + safe // 4}:
        tried = network.with_policy(grant=grant)
        check = check_of(tried)
        assert check.safe == (check.margin >= 0)
        ranges = {name: ends[name.endswith("cost") :] for name, ends in check.uncertainty.items()}
        all_work = all(each.status == "active" for each in at_the_corners(tried, ranges))
        assert all_work or not check.safe
        is_clear = check.notices[0].code == "crashes_in_the_ranges" and check.margin < -0.1
        assert not (all_work and is_clear)


@pytest.mark.parametrize("grant", [10, 25, 39, 41, 60])
def test_users_who_stop_at_forty_can_hold_forty(grant):
    network = plain(kind={"stay": None, "fixed_threshold": 40}, grant=grant)
    check = check_of(network, uncertainty={})
    assert check.safe == (grant < 40)
    assert math.log1p(check.margin) == pytest.approx(math.log(40 / grant), abs=0.05)


@pytest.mark.parametrize(
    ("network", "tightest", "code"),
    [
        (plain(grant=200), "crash", "network_crashed"),
        (plain(kind={"stay": 40}, grant=8), "crash", "crashes_in_the_ranges"),
        (
            plain(kind={"stay": None, "fixed_threshold": 99}, grant=9, cap=11),
            "cap",
            "cap_leaves_no_room",
        ),
        (plain(signup_cost=1, grant=3), "farming", "grant_is_farmed"),
        (plain(kind={"stay": None, "horizon": 9}, grant=1, decay=0.1), "drain", "money_drains"),
        (plain(kind={"stay": 400, "horizon": 9}, grant=14, decay=0.1), None, "launch_is_too_rich"),
    ],
)
def test_it_says_why_not(network, tightest, code):
    check = check_of(network)
    assert (check.safe, check.tightest) == (False, tightest or check.tightest)
    assert (code, "danger") in [(each.code, each.level) for each in check.notices]


@pytest.mark.slow
def test_the_least_service_rate_holds_at_the_poorest_corner():
    kinds = [PLAIN | {"fraction": 0.3, "weight": 4}, PLAIN | {"fraction": 0.7, "requests": 2}]
    network = Network(users=1000, types=kinds, policy={"grant": 2})
    rates = [each.service_rate for each in at_the_corners(network, check_of(network).uncertainty)]
    met, missed = (check_of(network, least_service_rate=min(rates) + by) for by in (-0.004, 0.004))
    assert (met.safe, missed.safe, missed.tightest) == (True, False, "service")
    assert missed.notices[0].values["served"] == pytest.approx(min(rates), abs=0.002)
    poorest = network_equilibrium(in_a_world(network, missed.worst_case))
    assert poorest.service_rate == pytest.approx(min(rates), abs=0.002)


def test_the_margin_falls_as_the_grant_rises():
    margins = [check_of(plain(kind={"stay": 60}, grant=g)).margin for g in (1, 2, 4, 6, 9, 14)]
    assert (np.diff(margins) < 0).all()
    assert margins[0] > 0 > margins[-1]


def test_it_needs_a_grant():
    with pytest.raises(InvalidInputError) as raised:
        check_of(plain())
    assert raised.value.field == ("network", "policy", "grant")


@pytest.mark.slow
def test_a_cap_that_crashes_people_who_differ_in_requests_alone_is_unsafe():
    kinds = [
        {"fraction": 0.05, "requests": 10, "cost": 0.3, "stay": None, "horizon": 6, "weight": 3},
        {"fraction": 0.95, "requests": 30, "cost": 0.15, "stay": None, "horizon": 26},
    ]
    prices = [{"credits": c, "share": share} for c, share in ((1, 0.27), (2, 0.53), (60, 0.2))]
    for grant, cap, lasts in ((200, 250, False), (176, 230, True)):
        policy = {"grant": grant, "cap": cap}
        network = Network(users=1000, types=kinds, prices=prices, policy=policy)
        check = check_of(network)
        worst = in_a_world(network, check.worst_case)
        assert check.safe == (not launch(worst, (1, 0), seed=1).has_crashed) == lasts


def test_a_lopsided_type_keeps_its_mean_and_has_a_spread_s_ratios():
    types = written_out(lopsided(plain(kind={"spread": 2}))).types
    shares, requests, weights = np.array([(k.fraction, k.requests, k.weight) for k in types]).T
    variance = np.cov(np.log(requests), aweights=shares, ddof=0)
    assert (shares @ requests, *weights) == pytest.approx((PLAIN["requests"], *[1] * 9))
    assert variance == pytest.approx(2 * math.log(2) ** 2)


@pytest.mark.slow
def test_a_worst_case_that_is_lopsided_is_found_and_said_to_be():
    network = ordinary_network(50, later_fields=False).with_policy(grant=740)
    check = check_of(network)
    worst = written_out(lopsided(in_a_world(network, check.worst_case)))
    assert (check.safe, network_equilibrium(worst).status) == (False, "crashed")
    assert "worst_case_is_lopsided" in [each.code for each in check.notices]
    means = {name: ends for name, ends in check.uncertainty.items() if "spread" not in name}
    alike = check_of(network.with_policy(grant=2000), uncertainty=means)
    assert not alike.safe
    assert "worst_case_is_lopsided" not in [each.code for each in alike.notices]


@pytest.mark.slow
@pytest.mark.parametrize("seed", [4, 5, 6, 8])
def test_the_advice_works_at_every_lopsided_corner(seed):
    network = ordinary_network(seed, dearest=(12, 12, 30), later_fields=False)
    fields = network.model_dump()
    first, second = fields["types"][:2]
    network = Network(**fields | {"types": [first, second | {"fraction": 1 - first["fraction"]}]})
    advice = advice_for(network)
    shipped = network.model_copy(update={"policy": advice.recommended_policy})
    ends = {"cost": slice(1, 2), "horizon": slice(1)}
    ranges = {n: r[ends.get(n.split(".")[-1], slice(2))] for n, r in advice.uncertainty.items()}
    for corner in itertools.product(*ranges.values()):
        world = lopsided(in_a_world(shipped, dict(zip(ranges, corner, strict=True))))
        assert network_equilibrium(written_out(world)).status == "active", corner


@pytest.mark.slow
def test_a_corner_in_which_too_few_find_a_provider_is_not_passed_over():
    network = ordinary_network(221, dearest=(12, 12, 30))
    network = network.with_policy(grant=1, income=-0.73, charge=0.84)
    check = check_of(network)
    assert not check.safe
    assert network_equilibrium(in_a_world(network, check.worst_case)).status == "crashed"


@pytest.mark.slow
def test_a_network_with_one_main_price_gets_the_figures_of_its_equilibrium():
    kinds = [
        {"fraction": 0.25, "requests": 30, "cost": 0.1, "stay": 26, "horizon": 52, "weight": 10},
        {"fraction": 0.75, "requests": 0.5, "cost": 0.03, "stay": 8},
    ]
    prices = [{"credits": 1, "share": 0.67}, {"credits": 60, "share": 0.33}]
    network = Network(users=8000, types=kinds, prices=prices, policy={"grant": 172})
    exact = network_equilibrium(network)
    assert exact.is_exact
    assert check_of(network).service_rate == pytest.approx(exact.service_rate)
