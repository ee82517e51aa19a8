"""What is said of a network's simulation."""

from scriplab.core.notice import danger, error, note, past_limit, phrase, warning
from scriplab.runs import notices


class Say(notices.Say):
    change_is_empty = error("This changes nothing. Add a policy, a `demand` or a gift.")
    gift_with_a_duration = error(
        "A gift comes once. Remove `duration`, or add a policy or a `demand`."
    )
    change_after_the_end = error(
        "The run ends after {periods:,} <periods>. Lower this, or raise `periods`."
    )
    burn_in_past_the_periods = error(
        "burn_in must be less than periods, which includes it. Lower it."
    )
    never_steered = error(
        "The run would end before its first move. Lower this, or raise `periods`."
    )
    one_threshold_per_type = error("Give one threshold per type, in the order of types.")
    threshold_missing = error("This type chooses its threshold. Give it one, in <credits>.")
    all_users_farm = error("With so few users, all of them farm. Raise this.")
    no_state_at_rest = error(
        "This network has no state at rest, because nobody trades. Start at launch."
    )
    too_many_periods = past_limit("max_samples", "`periods`", "Use a longer period.")
    too_many_changes = past_limit("max_shocks", "The number of changes", "Ask for fewer.")
    too_many_users = past_limit(
        "max_agents", "`users`", "Use fewer: a large network's size barely matters."
    )
    too_many_events = past_limit(
        "max_rounds",
        "The number of events",
        "Lower `users` or `periods`. With growth, the last <periods> take most of the work.",
    )
    too_many_credits = error(
        "The network would hold too many <credits> to count. Lower `users` or `periods`. With "
        "growth, the last <periods> take most of the work."
    )
    too_many_balances_to_keep = past_limit(
        "max_replication_cells",
        "Types × balances",
        "Balances get too high to count in single <credits>. Lower any very high "
        "`fixed_threshold`, add a cap, or round the prices, grants and gifts to multiples of one "
        "amount.",
    )
    too_much_to_store = past_limit(
        "max_simulation_cells",
        "What all <replications> store",
        "Lower <replications> or `periods`.",
    )
    balances_spread_too_far = error(
        "Balances have spread over {values:,} values, too many to keep. Add a cap."
    )

    about_the_prediction = phrase("<in_the_long_run|About the prediction>: {said}")
    thresholds_kept_past_the_crash = danger(
        "These users keep their thresholds, but a policy here is past the crash, where real ones "
        "would stop serving. <fill_in|Add> `adapt_every` to see that.",
        "/adapt_every",
    )
    policy_may_not_last = danger(
        "The last policy makes about as much money as users will hold. It can go well for a long "
        "time and then break down, so a short run, or one whose users seldom adapt, proves little.",
        "/network/policy",
    )
    farming_not_simulated = danger(
        "A <grant> here is worth more than `signup_cost`, so real users would farm it. Those in "
        "this run do not, unless their type farms, so it looks better than it would be.",
        "/network/signup_cost",
    )
    prediction_on_a_coarse_grid = note(
        "The run used the true prices, but the prediction and any best replies used wider "
        "steps for large balances."
    )
    threshold_not_used = note(
        "The threshold given for type {type:quoted} is not used: it has its own.", "/thresholds"
    )
    type_without_users = warning(
        "With so few users, there is none of {types:types} at the start.", "/network/users"
    )
    estimates_mix_a_change = note(
        "The estimates mix the <periods> before and after a change. For the course of events, "
        "read the trajectory.",
        "/burn_in",
    )
    estimates_before_rest = note(
        "The estimates may include the way to rest, so they can differ from the prediction. For "
        "long-run values, raise `periods`<for_programs| and burn_in, or start at rest>.",
        "/burn_in",
    )
    simulation_disagrees = warning(
        "The simulation serves {simulated:.0%} of requests, and the model says {predicted:.0%} at "
        "rest. {reason}"
    )
    because_money_is_on_its_way = phrase(
        "The money has not come to rest: users held {held:figure3} <credits> on average, and will "
        "hold {at_rest:figure3} <credits>. Half of that change can take {periods:,.0f} <periods>. "
        "The simulation shows the time until then, and the model what comes after."
    )
    because_the_crash_takes_time = phrase(
        "The model has this policy crash in the end, and these runs served users before that."
    )
    because_a_run_crashed = phrase("A run crashed, and the model knows no chance and no launch.")
    because_of_a_change = phrase(
        "The simulation's figure mixes the time before a change with that after it."
    )
    because_users_are_few = phrase(
        "The model is for large networks, and among {users:,} users chance matters. Trust the "
        "simulation."
    )
    because_users_adapt = phrase(
        "These users adapt to what they see, and have not settled on the model's thresholds."
    )
    because_balances_spread = phrase(
        "The mean balance is near its level at rest, but who holds it may not be yet. Raise "
        "`periods` to see."
    )
    run_crashed = danger(
        "A run crashed although the last policy can work. A shock, an earlier policy or chance "
        "can do that, and once nobody serves, a safe policy does not bring them back."
    )
    run_stalled = danger(
        "In one run, most requests found nobody to serve them for {periods:,} <periods>, and then "
        "trade came back. Real users might not."
    )
    steered_users_never_adapt = warning(
        "These users keep the thresholds that they had at the launch, so too much money cannot set "
        "off a crash. <fill_in|Add> `adapt_every` for a harder rehearsal.",
        "/adapt_every",
    )
    prediction_is_unsteered = note(
        "The prediction is for the policy without steering, and the estimates include the climb."
    )
    steering_reached_its_bound = warning(
        "A rehearsal scales the policy at most {most} times, and a run got there. Launch higher.",
        "/network/policy",
    )
    no_user_adapted = warning(
        "`adapt_every` is not less than `periods`, so nobody adapted. Lower it.", "/adapt_every"
    )
    users_adapt_to_noise = warning(
        "Users first adapt to only {jobs:,.0f} jobs, so they reply to noise, which can itself "
        "cause a crash. Raise `adapt_every` to see if it does.",
        "/adapt_every",
    )
