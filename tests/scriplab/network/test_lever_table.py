"""The table of levers against the spec, and the flows of money against the solver's own sums."""

from typing import get_args

import numpy as np
import pytest
from pydantic import ValidationError

from scriplab import Limits, Network, Policy
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.model import TURNOVER
from scriplab.network.analysis.outcome import outcome_of
from scriplab.network.design.scales import scale_of
from scriplab.network.flows import flows_of, minted_by, moves_money
from scriplab.network.levers import LEVERS, LeverName

NETWORK = Network(
    users=1000, types=[{"requests": 2, "stay": 20, "fixed_threshold": 30}], policy={"grant": 6}
)
STEPS = {name: 0.05 for name, lever in LEVERS.items() if lever.unit != "credits"}


def at_rest(**policy):
    return outcome_of(NETWORK.with_policy(**policy), Budget(Limits()))


def test_the_table_the_policy_and_the_names_have_the_same_levers():
    assert set(LEVERS) == set(Policy.model_fields) == set(get_args(LeverName))


@pytest.mark.parametrize("name", LEVERS)
def test_a_policy_takes_a_levers_range_and_the_search_stays_within_it(name):
    lever = LEVERS[name]
    assert getattr(Policy(), name) == lever.usual
    for end, beyond in ((lever.least, -1), (lever.most, 1)):
        assert getattr(Policy(**{name: end}), name) == end
        with pytest.raises(ValidationError):
            Policy(**{name: end + beyond})
    tried = sorted(v for v in scale_of(name, NETWORK, [name], {}).values if v < np.inf)
    assert lever.least <= tried[0] < tried[-1] <= lever.most


@pytest.mark.parametrize("name", STEPS)
def test_a_lever_moves_the_money_the_way_that_the_table_says(name):
    lever = LEVERS[name]
    raised = at_rest(**{name: lever.usual + STEPS[name]})
    assert np.sign(raised.money - at_rest().money) == lever.loosens
    assert moves_money(raised.network.policy)
    assert not moves_money(NETWORK.policy)


@pytest.mark.parametrize(
    "policy",
    [{}, {"income": 0.2, "decay": 0.03}, {"standby": 0.3, "reward": 0.9}, {"reward": 1.1}],
)
def test_at_rest_as_much_is_made_as_is_lost(policy):
    state = at_rest(**policy)
    policy, turnover = state.network.policy, state.model.traits[0, TURNOVER]
    minted = 2 * state.service_rate * minted_by(policy)
    flows = flows_of(policy, 6, turnover, state.volunteering[0], state.money, minted=minted)
    assert flows.made == pytest.approx(flows.lost, rel=1e-6)


def test_without_other_flows_money_settles_as_fast_as_users_leave():
    assert at_rest().half_life == pytest.approx(20 * np.log(2))
