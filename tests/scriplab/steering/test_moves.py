"""What is advised for counts whose meaning is plain, and how the move is to be made."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scriplab
from tests.support.steering import codes_of, move_of, noisy, steered, week, without

SHORT = [week()] * 8
EASY = [week(20, unpaid=0.1, willing=0.7)] * 12
SLIDE = [*EASY, week(20, 0.07, willing=0.6), week(20, 0.03, willing=0.45)]
CRASH = week(20, unpaid=0.01, unserved=0.97, willing=0.01)
POOL = {"grant": 10, "income": 0.5, "decay": 0.05, "cap": 40}


@pytest.mark.parametrize(
    ("weeks", "action", "state"),
    [
        (SHORT[:2], "hold", "too_early_to_tell"),
        (SHORT, "raise", "short_of_money"),
        ([week(unpaid=0.015)] * 8, "hold", "healthy"),
        ([week(unpaid=0.02, unserved=0.3)] * 8, "hold", "short_of_servers"),
        ([week(unpaid=0.06, unserved=0.3)] * 30, "hold", "short_of_servers"),
        ([week(unpaid=0.01, unserved=0.9)] * 8, "hold", "short_of_servers"),
        ([week(unpaid=0.01, unserved=0.3, willing=0.2)] * 8, "lower", "too_much_money"),
        ([week(requests=4, users=5)] * 8, "hold", "cannot_tell"),
        (without([week(unpaid=0.1)] * 8, "volunteers"), "hold", "cannot_tell"),
        (without(SHORT, "volunteers"), "raise", "short_of_money"),
        (without(SLIDE, "users"), "lower", "near_the_edge"),
        ([*EASY, week(20, 0.02, willing=0.62)], "hold", "near_the_edge"),
        (SLIDE, "lower", "near_the_edge"),
        ([*EASY, CRASH], "lower", "crashing"),
        ([*EASY, *[CRASH] * 30], "lower", "crashed"),
        ([CRASH] * 5, "lower", "crashed"),
    ],
)
def test_the_state(weeks, action, state):
    answer = steered(weeks)
    assert (answer.action, answer.state) == (action, state)
    assert (answer.ways is None) == (answer.factor == 1) == (action == "hold")
    assert answer.target_balance == pytest.approx(answer.factor * weeks[-1]["mean_balance"])


def test_servers_that_fail_while_users_stay_willing_are_no_reason_to_cut():
    for weeks in (1, 2, 9):
        answer = steered([*EASY, *[week(20, 0.1, unserved=0.7, willing=0.7)] * weeks])
        assert move_of(answer) == ("hold", "short_of_servers", 1)


def test_money_that_has_cost_more_requests_than_it_pays_for_is_lowered():
    poorer, richer = [week(10, 0.4, 0.08, 0.9)] * 6, [week(20, 0.22, 0.5, 0.6)] * 20
    assert move_of(steered([*poorer, *richer]))[:2] == ("lower", "too_much_money")


def test_unpaid_requests_that_vanish_by_themselves_show_a_slide_without_volunteers():
    weeks = [week(unpaid=share) for share in (*[0.14] * 10, 0.1, 0.06, 0.02)]
    answer = steered(without(weeks, "volunteers"))
    assert (answer.action, answer.notices[0].code) == ("lower", "unpaid_slides")
    assert "from 14.0% to 2.0%" in answer.notices[0].message


def test_a_crash_says_what_might_revive_it_and_is_not_cut_for_ever():
    weeks = [*EASY, CRASH]
    for _ in range(8):
        weeks.append(CRASH | {"mean_balance": steered(weeks).target_balance})
    answer = steered(weeks)
    assert move_of(answer) == ("hold", "crashed", 1)
    assert weeks[-1]["mean_balance"] == pytest.approx(20 * 0.33**2)
    assert "to_revive" in codes_of(answer)


@pytest.mark.parametrize("weeks", [SHORT, SLIDE], ids=["raise", "lower"])
@pytest.mark.parametrize("means", ["balance", "prices", "limit"])
def test_a_move_is_not_asked_for_twice_by_whatever_means_it_was_made(weeks, means):
    weeks = [each | {"mean_balance": each["mean_balance"] - 9} for each in weeks]
    weeks = [each | {"mean_price": 2, "credit_limit": 9} for each in weeks]
    first = steered(weeks)
    made = {
        "balance": {"mean_balance": first.target_balance},
        "prices": {"mean_price": first.ways.mean_price},
        "limit": {"credit_limit": first.ways.credit_limit},
    }[means]
    if None in made.values():
        assert first.ways.levy > 9
        return
    assert first.review_after > 1
    for later in range(1, first.review_after):
        again = steered([*weeks, *[weeks[-1] | made] * later])
        assert again.action == "hold"
        assert again.periods[len(weeks)].move == pytest.approx(first.factor, abs=0.001)


def test_a_move_that_was_not_made_is_the_same_move_and_half_a_cut_is_completed():
    assert steered([*SHORT, week()]).target_balance == steered(SHORT).target_balance
    first = steered(SLIDE)
    half = SLIDE[-1] | {"mean_balance": (20 + first.target_balance) / 2}
    assert steered([*SLIDE, half]).target_balance == pytest.approx(first.target_balance, rel=0.02)


def climb(weeks):
    for _ in range(80):
        weeks = [*weeks, week(steered(weeks).target_balance, unpaid=0.2, willing=0.8)]
    return max(each["mean_balance"] for each in weeks[-80:])


def test_no_raise_goes_back_to_where_strain_began():
    assert 17 < climb([*SLIDE, *[week(12, unpaid=0.2, willing=0.8)] * 2]) < 19.3


def test_a_dip_that_passed_by_itself_is_forgotten():
    assert climb([*SLIDE, *EASY[:3]]) > 40


@pytest.mark.parametrize("users", [40, 150, 1000])
def test_a_healthy_steady_economy_is_hardly_ever_told_to_move(users):
    years = [noisy(52, seed, unpaid=0.02, willing=0.6, users=users) for seed in range(6)]
    told = [sum(steered(year[: n + 1]).action != "hold" for n in range(52)) for year in years]
    assert max(told) <= 2


def test_the_ways_are_one_move():
    weeks = [each | {"mean_balance": 4, "credit_limit": 6, "mean_price": 2} for each in SHORT]
    answer = steered(weeks)
    ways, money = answer.ways, answer.factor * 5
    assert (4 + ways.gift + 6) / 2 == pytest.approx(money)
    assert 10 / ways.mean_price == pytest.approx(money) == 10 / (2 * ways.price_factor)
    assert (4 + ways.credit_limit) / 2 == pytest.approx(money)
    assert ways.grant == answer.target_balance
    cut = steered(SLIDE).ways
    assert (cut.gift, cut.credit_limit, cut.levy) == (
        None,
        None,
        pytest.approx(20 * cut.levy_share),
    )


def test_a_pool_with_an_expiry_is_told_its_policy_and_no_gift():
    answer = steered(SHORT, policy=POOL)
    ways, factor = answer.ways, answer.factor
    assert (ways.gift, ways.grant, ways.policy.decay) == (None, None, 0.05)
    assert ways.policy.income / ways.policy.decay == pytest.approx(answer.target_balance)
    assert (ways.policy.grant, ways.policy.cap) == (round(10 * factor), 40)
    assert steered(SHORT, policy=POOL | {"cap": 14}).ways.policy.cap == round(12.5 * factor)
    cut = steered(SLIDE, policy=POOL | {"income": 1, "grant": 20})
    assert (cut.ways.policy.cap, cut.ways.policy.income) == (40, cut.factor)
    assert cut.ways.levy > 0


@pytest.mark.parametrize("grant", [10, 2, None])
def test_a_pool_is_not_asked_again_while_its_new_policy_works(grant):
    new = steered(SHORT, policy=POOL | {"grant": grant}).ways.policy
    weeks, balance = [*SHORT], 10
    if grant == 2:  # It may be that those who leave hold the money down.
        assert "policy_may_be_new" in codes_of(steered(weeks, policy=new))
    else:
        assert steered(weeks, policy=new).action == "hold"
    for _ in range(4):
        weeks.append(week(balance := balance * (1 - new.decay) + new.income))
        assert steered(weeks, policy=new).state == "settling"


def test_dues_that_take_back_what_deals_make_are_not_scaled():
    policy = {"grant": 20, "income": -1, "reward": 1.2}
    answer = steered(SLIDE, policy=policy)
    assert answer.ways.policy.income == -1
    assert "deals_move_money" in codes_of(answer)


def test_a_gift_that_faded_is_named():
    weeks = [*SHORT, *(week(10 + 2.5 * 0.8**n) for n in range(12))]
    assert "raise_has_faded" in codes_of(steered(weeks))


WEEKS = st.lists(
    st.builds(
        week,
        balance=st.floats(0.01, 1000),
        unpaid=st.floats(0, 1),
        unserved=st.floats(0, 0.99),
        willing=st.floats(0, 1),
        requests=st.integers(0, 500).map(lambda n: 200 * n),
        users=st.integers(1, 1000),
    ),
    min_size=1,
    max_size=20,
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(WEEKS, st.sampled_from([(), ("users",), ("volunteers",)]), st.booleans())
def test_any_counts_get_a_bounded_move_that_is_the_same_in_any_unit(weeks, uncounted, has_a_pool):
    def in_units_of(size):
        scaled = [each | {"mean_balance": each["mean_balance"] * size} for each in weeks]
        policy = {"income": 0.7 * size, "decay": 0.05} if has_a_pool else None
        return steered(without(scaled, *uncounted), policy=policy)

    try:
        answer = in_units_of(1)
    except scriplab.InvalidInputError as error:
        refusal = error.code
    else:
        refusal = None
        assert 0.33 <= answer.factor <= 1.33
        for size in (1 / 3600, 1e6):
            other = in_units_of(size)
            assert move_of(other) == move_of(answer)
            assert other.target_balance == pytest.approx(answer.target_balance * size)
    assert refusal in (None, "no_requests", "running_totals")


def test_too_many_periods_are_refused():
    request = scriplab.SteeringRequest(periods=SHORT)
    with pytest.raises(scriplab.LimitError, match="max_steering_periods of 7"):
        scriplab.steer(request, limits=scriplab.Limits(max_steering_periods=7))


def test_the_answer_is_a_table_and_a_chart():
    frame = steered(SLIDE).to_frame()
    assert list(frame["volunteer_share"][-2:]) == [0.6, 0.45]
    assert len(steered(SLIDE).plot().lines) == 3


def test_a_mutual_credit_is_steered_by_its_limit_alone():
    weeks, policy = (
        [week(1) | {"credit_limit": 49}] * 8,
        {"grant": 0, "credit_limit": 49, "cap": 90},
    )
    answer, twin = steered(weeks, policy=policy), steered([week(50)] * 8)
    assert answer.factor == twin.factor > 1
    assert answer.ways.policy == scriplab.Policy(
        **policy | {"credit_limit": round(50 * twin.factor - 1)}
    )
    with pytest.raises(scriplab.InvalidInputError, match="Add a column credit_limit"):
        steered([week(1)] * 8, policy=policy)
