"""An equilibrium that users who adapt would not stay at, against simulations of such users."""

import tomllib

import pytest

from scriplab import Network, NetworkSimulationRequest, network_equilibrium, simulate_network
from tests.support.networks import advice_for, check_of, ordinary_network
from tests.support.processes import ROOT

pytestmark = pytest.mark.slow
TRACKER = Network(**tomllib.loads((ROOT / "examples/tracker.toml").read_text())["network"])


def codes_of(answer):
    return {notice.code for notice in answer.notices}


def six_years_of(network):
    request = {"network": network, "periods": 312, "adapt_every": 4, "replications": 1, "seed": 1}
    return simulate_network(NetworkSimulationRequest(**request))


@pytest.mark.parametrize(
    ("policy", "ending"),
    [
        ({"standby": 0.8}, "lasts"),
        ({"standby": 1.42}, "stalls"),
        ({"grant": 20, "charge": 1.1, "standby": 2.5}, "crashes"),
    ],
)
def test_a_bonus_that_works_at_rest_is_doubted_if_a_run_breaks_down(policy, ending):
    network = TRACKER.with_policy(**policy)
    state, run = network_equilibrium(network), six_years_of(network)
    assert state.service_rate > 0.9
    assert ("may_not_last" in codes_of(state)) == (ending != "lasts")
    assert (run.crashes.share == 1) == (ending == "crashes")
    assert ("run_stalled" in codes_of(run)) == (ending == "stalls")
    assert "run_crashed" not in codes_of(run)  # It would blame chance.


def test_the_margin_falls_steadily_as_a_bonus_grows():
    margins = [check_of(TRACKER.with_policy(standby=tenths / 10)).margin for tenths in range(7, 17)]
    assert margins == sorted(margins, reverse=True)
    assert margins[0] > 0 > margins[-1]


def test_the_recommended_bonus_lasts_and_no_single_change_beats_the_policy():
    advice = advice_for(TRACKER, levers=["grant", "charge", "standby"])
    assert advice.at_recommended_policy.welfare >= advice.changes[0].welfare
    alone = {change.lever: change.value for change in advice.changes}
    for policy in (dict(advice.recommended_policy), {"standby": alone["standby"]}):
        run = six_years_of(TRACKER.with_policy(**policy))
        assert min(run.trajectory.service_rate[104:]) > 0.9


def test_far_beyond_the_peak_where_thresholds_stick_is_not_taken_for_safe():
    network = ordinary_network(107, dearest=(12, 12, 30), later_fields=True)
    ever_more = [network.with_policy(grant=15, standby=each) for each in (3, 10, 52, 65, 75)]
    assert all(check_of(each).margin < -0.5 for each in ever_more)
    assert all("may_not_last" in codes_of(network_equilibrium(each)) for each in ever_more)
    assert six_years_of(ever_more[3].model_copy(update={"users": 300})).service_rate.mean < 0.5
