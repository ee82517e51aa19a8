"""What is said of a network, its equilibrium and the advice on it."""

from scriplab.core import notices
from scriplab.core.notice import (
    advice,
    assumption,
    danger,
    error,
    note,
    past_limit,
    phrase,
    warning,
)

# Where the credit limit does what a grant does elsewhere.
FOR_A_LIMIT = {
    "grant": "credit limit",
    "grants": "credit limits",
    "at_the_threshold": "under this limit, a new account starts at or above",
    "holds_the_grant": "has all of their credit",
    "crash_grant": "the crash",
    "safe_grant": "the safe range",
}


class Say(notices.Say):
    below_the_lowest_balance = error(
        "This must be at least {bound:bound}. A balance can fall below 0 only as far as its "
        "`credit_limit`. Raise this, or the limit."
    )
    farmer_with_threshold = error(
        "A farmer never serves. <clear|Remove> `farms` or `fixed_threshold`."
    )
    stay_missing = error("This is required. Add the <periods> that a user stays.")
    horizon_missing = error(
        "Users who never leave would save without end. Add a `horizon`: the <periods> that they "
        "plan ahead. Half a year is typical of people."
    )
    shrinks_too_fast = error(
        "A network shrinks only as users leave, and type {type:quoted} would get no newcomers. "
        "Raise this above {bound:bound}, or shorten that type's stay."
    )
    cost_too_low = error(
        "Users who serve at no cost never stop. Raise this to at least <least_cost|0.000001>, or "
        "give them a `fixed_threshold`."
    )
    only_farmers = error(
        "A network needs users who do not farm. Add <such_a_type|a type with requests, cost, stay>."
    )
    no_price = error("There is no price. Add one, or leave prices out for a price of 1.")
    grant_missing = error("This is required. Add a newcomer's balance, or ask for advice on it.")
    too_many_user_types = past_limit(
        "max_network_types", "The number of types", "Merge similar types."
    )
    too_many_prices = past_limit("max_prices", "The number of prices", "Merge similar prices.")

    network_too_large = error(
        "<too_large|Balances × price steps come to {value:,}, past the limit {limit} of "
        "{most:,}>. {mend}"
    )
    network_too_much_work = past_limit("max_network_work", "The work, at least,", "{mends:| }")
    make_it_smaller = phrase(
        "Work grows with the number of types and of prices, and a type with a `spread` counts as "
        "nine. Merge similar types or prices."
    )
    ask_for_less = phrase("Advice solves the network many times. Use fewer `levers` or ranges.")
    use_fewer_points = phrase("Use fewer points, or leave out the column crash_grant.")
    network_not_solved = error(
        "The solver did not reach full accuracy for this network. Move the grant slightly, or "
        "bring the types' requests, stay and weight closer together."
    )
    reply_not_solved = error(
        "The best threshold could not be found to full accuracy. Add a `horizon`, or shorten stay."
    )

    grant_buys_nothing = danger(
        "The grant of {grant:credits} buys nothing: the cheapest price is {cheapest:credits}, so "
        "nobody can pay and nobody can earn. Raise the grant to at least {cheapest:credits}.",
        "/network/policy/grant",
    )
    limit_buys_nothing = danger(
        "The credit limit puts every price out of reach: the cheapest is {cheapest:credits}, so "
        "nobody can pay and nobody can earn. Raise the limit to at least {least:credits}.",
        "/network/policy/credit_limit",
    )
    money_drains = danger(
        "The money drains away: <credits> are taken, and next to none come in, so nobody can pay. "
        "Add an `income`, or take less by `decay`, dues or a fee.",
        "/network/policy",
    )
    too_few_providers_work = danger(
        "The network has crashed: so few users volunteer that most requests find nobody to serve "
        "them. You can {mends:|, or }.",
        "/network/policy",
    )
    nobody_serves = danger(
        "Nobody ever serves. Add a type that does, or raise a `fixed_threshold` or the cap.",
        "/network/types",
    )
    fixed_thresholds_overflow = danger(
        "The network has crashed: more <credits> come in than the thresholds can "
        "hold, so requests go without a volunteer. Users whose threshold is fixed still serve as "
        "they spend; the analysis counts that as 0, and only a simulation can say how much it is. "
        "You can {mends:|, or }.",
        "/network/policy",
    )
    network_crashed = danger(
        "The network has crashed: more <credits> come in than users are willing to "
        "hold, so they stop serving. You can {mends:|, or }. If nothing helps, serving costs too "
        "much for how seldom users ask, and how little they look ahead.",
        "/network/policy",
    )
    lower_the_grant = phrase("lower the grant")
    lower_the_limit = phrase("lower the credit limit")
    hinder_farming = phrase("make the <grant> harder to farm")
    lower_the_income = phrase("lower the `income`")
    raise_the_charge = phrase("raise the `charge`")
    lower_the_reward = phrase("lower the `reward`")
    lower_the_free_share = phrase("lower the `free_share`")
    lower_the_standby = phrase("lower the `standby`")
    raise_the_cap = phrase("raise the cap")
    add_decay_or_dues = phrase("add a `decay` or dues")
    raise_the_decay = phrase("raise the `decay`")

    few_volunteers = warning(
        "Only {volunteers:.2g} users volunteer at a time, and the analysis assumes many. Some "
        "requests will find nobody, so fewer are served than it says.",
        "/network/users",
    )
    small_network = warning(
        "The analysis is for large networks. Among {users:,} users, chance moves the money and the "
        "offers enough to tip a safe policy over. Simulate it with users who adapt, and leave a "
        "wider margin.",
        "/network/users",
    )
    approximate = note(
        "Large balances were followed in steps of up to {step:,} <credits>. The shares served are "
        "good to about {error:share}."
    )
    roughly_approximate = warning(
        "Large balances were followed in steps of up to {step:,} <credits>, and wider steps change "
        "the shares served by {error:share}. So treat the numbers as rough: a small change of the "
        "<grant> may move them as much."
    )
    close_to_the_crash = danger(
        "This network is so near its crash that the solver cannot tell on which side it is. Treat "
        "it as crashed. You can {mends:|, or }.",
        "/network/policy",
    )
    cannot_earn = warning(
        "Users of {types:types} are served only {served:.0%} of the time, because they cannot "
        "earn: most of them volunteer, and the work goes to others. A lower `charge`, a `standby` "
        "or a cap for the others would help them.",
        "/network/policy",
    )
    may_not_last = danger(
        "These rules make about as much money as users will hold, or more on the way there. So "
        "trade can go well for a long time, and then stop or swing. You can {mends:|, or }.",
        "/network/policy",
    )
    few_providers = warning(
        "{share:.0%} of requests can be paid for, but find nobody to serve them.",
        "/network/providers",
    )
    threshold_has_no_bound = note(
        "Users of {types:types} gain by volunteering however much they hold, so their threshold "
        "has no bound."
    )
    left_out = assumption(
        "The model leaves out queues, priority by balance, prices that float, limits that depend "
        "on an account's history, and accounts between pairs of users."
    )
    users_are_rational = assumption(
        "Users volunteer while a credit is worth its cost to them, and ask as often whether or not "
        "they can pay. A request that fails is lost."
    )
    users_are_alike = assumption(
        "The users of {types:types} are taken to be alike. People seldom are: a `spread` of 2 is "
        "typical, and brings the crash nearer."
    )
    price_out_of_reach = warning(
        "Under 1% of the requests that cost {price:credits} or more can be paid.", "/network/prices"
    )
    price_beyond_the_limit = warning(
        "A credit limit of {limit:credits} puts a price of {price:credits} out of reach until a "
        "user has saved {saved:credits}. Only {served:.0%} of such requests are served.",
        "/network/policy/credit_limit",
    )
    debts_are_written_off = note(
        "Leavers' debts add {amount:figure3} <credits> to the money, per user and <period>. Here "
        "those in credit leave as often, which takes money out. If it is mostly debtors who "
        "leave, give them a type of their own, with a short `stay`."
    )
    limit_can_be_farmed = note(
        "A new account can run up a debt of {limit:credits} and be abandoned, so a limit can be "
        "farmed like a grant. Give `signup_cost` to have that checked.",
        "/network/signup_cost",
    )
    idle_newcomers = note(
        "<at_the_threshold|The grant is at or above> the threshold of {types:types}, so such "
        "newcomers serve nobody until they have spent some of it.",
        "/network/policy/grant",
    )
    hard_to_launch = danger(
        "<at_the_threshold|The grant is at or above> the threshold of {types:types}, so such "
        "newcomers serve nobody until they have spent some of it. At a launch that is most users, "
        "and trade may never start. <simulate_first|Simulate it first>, or give the first users "
        "less.",
        "/network/policy/grant",
    )
    savers_hold_most = danger(
        "The few users of {types:types} hold {share:.0%} of the <credits> because of their "
        "`fixed_threshold`, which can hide a crash. Check the network without them.",
        "/network/types",
    )
    grant_is_farmed = danger(
        "A fresh account is worth {worth:figure3} <credits> to a user of type {type:quoted} who is "
        "broke, which is more than `signup_cost`, so expect farming. Lower the <grant>, or make "
        "signing up harder.",
        "/network/signup_cost",
    )
    threshold_is_not_best = note(
        "Users of {types:types} would do better by serving at some balances and not at others, "
        "such as when a dear price is nearly in reach.<for_programs| See gain.>"
    )

    sweep_without_grant = error("The grant is missing. Add it, or an axis for policy.grant.")
    varied_value_is_invalid = error("<for_programs|{parameter}: >{problem}")
    varied_fractions = error(
        "The <shares|fractions> cannot be these and sum to <whole|1>. Leave one type's out, to "
        "take the rest."
    )
    range_for_the_grant = error("The grant is what this chooses or checks. Remove its range.")
    price_is_varied = error(
        "A price, and its share, cannot be varied. To scale what payers are charged and servers "
        "get, vary policy.charge and policy.reward. For another mix of prices, ask again with it."
    )
    default_ranges_dropped = warning(
        "Your ranges replace the default ones, so {count:,} of those no longer hold: they were on "
        "{fields:field|, }. Those guesses are now taken to be exact, which makes more seem safe. "
        "Give them ranges too, or in a file or a request set `keep_default_ranges`.",
        "/uncertainty",
    )
    cost_missing = warning(
        "No `cost` is given for {types:types}, so the figures take it as {cost:share}. The advice "
        "and the check allow any from {low:share} to {high:share}, unless you give a range.",
        "/network/types",
    )
    bound_without_a_lever = error("{lever:field} is not among `levers`. Add it, or remove this.")
    bound_out_of_range = error("This lever goes from {least:figure} to {most:figure}. Change this.")
    bound_not_whole = error("This must be a whole number of <credits>. Round it.")

    worst_case_is_lopsided = note(
        "In the worst case, users differ in how much they ask for, but not in how often they are "
        "picked to serve. <for_programs|No `spread` describes that, so an equilibrium with the "
        "values of `worst_case` may still work. >If you know how they differ, give `spread`.",
        "/uncertainty",
    )
    crashes_in_the_ranges = danger(
        "It works as guessed, but not over all the ranges: in the worst case it has about "
        "{excess:.0%} too much money. You can {mends:|, or }.",
        "/network/policy",
    )
    launch_is_too_rich = danger(
        "It works as guessed, but at a launch everyone <holds_the_grant|holds the grant> at once. "
        "In the worst case that is about {excess:.0%} too much money. Give the first users less, "
        "or {mends:|, or }.",
        "/network/policy",
    )
    cap_leaves_no_room = danger(
        "The cap of {cap:credits} is so near what users hold that chance can put them all at it, "
        "and then nobody serves. Raise it to at least {least:credits}.",
        "/network/policy/cap",
    )
    too_few_volunteer = danger(
        "Only {volunteers:.2g} users volunteer at a time, so chance can bring trade to a stop. You "
        "can {mends:|, or }.",
        "/network/policy",
    )
    serves_too_few = danger(
        "As guessed it serves {guessed:share} of requests, and in the worst case {served:share}. "
        "That is under `least_service_rate`. Ask for advice on a policy that serves more.",
        "/least_service_rate",
    )

    no_grant_works = danger("No <grant> works. {cause}")
    no_safe_grant = danger(
        "No <grant> works over all the ranges. Narrow <ranges|uncertainty>, or take more credits "
        "out with a `decay`.",
        "/uncertainty",
    )
    every_grant_is_farmed = danger(
        "Every safe <grant> is worth more than `signup_cost`, so it would be farmed. Make signing "
        "up harder, or let newcomers earn their first <credits> by `standby`. An income is no "
        "cure, since a second account collects it too.",
        "/network/signup_cost",
    )
    income_is_farmed = danger(
        "A second account collects the income too, which makes it worth more than `signup_cost` "
        "at any <grant>, so it would be farmed. Lower the income, make signing up harder, or pay a "
        "`standby` in its place.",
        "/network/policy/income",
    )
    no_grant_launches = danger(
        "Some <grants> work at rest, but none starts from a launch, when everyone "
        "<holds_the_grant|holds the grant> at once. Raise the cap, or give the first users less "
        "than later ones.",
        "/network/policy",
    )
    only_with_other_levers = warning(
        "No <grant> is safe with the rest of your policy as it is. The recommended policy moves "
        "other levers too, so ship all of it.",
        "/network/policy",
    )
    levers_do_not_suffice = danger(
        "No setting of {levers:field|, } is safe. Add the <grant> to `levers`.", "/levers"
    )
    other_lever_would_do = note(
        "With {lever:field} at {value:figure} and a grant of {grant:,} it would be safe, and serve "
        "{served:.0%} of requests. Add it to `levers` for the best such policy.",
        "/levers",
    )
    rules_are_unsafe = danger(
        "These rules work as guessed, but crash somewhere in the <ranges|ranges of uncertainty>, "
        "whatever the <grant>. They make more money than users might be willing to hold.",
        "/network/policy",
    )
    no_single_change = note(
        "Moved alone, {levers:field| or } cannot make today's policy safe.", "/levers"
    )
    safe_at_a_loss = note(
        "Moved alone, {lever:field} makes today's policy safe, but at no gain: at {value:figure}, "
        "{then:.0%} of requests are served, against {today:.0%} today.",
        "/levers",
    )
    rests_on_a_bound = note(
        "{lever:field} is at its bound of {value:figure}, so a better policy may lie beyond it. If "
        "you could apply more, say so in `bounds`.",
        "/bounds",
    )
    none_within_bounds = danger(
        "No safe policy was found within your bounds on {levers:field|, }. Widen them in `bounds`, "
        "or add to `levers`.",
        "/bounds",
    )
    search_cut_short = warning(
        "The search stopped early, at its deadline of {seconds:figure} seconds or its limit on "
        "work. A policy that it gives is safe, but may not be the best. Use fewer `levers` or "
        "ranges, or allow longer.",
        "/deadline",
    )
    no_policy_in_time = danger("No safe policy was found in the time allowed.", "/deadline")
    at_todays_policy = phrase("Under today's policy: {said}")
    grant_sets_no_money = note(
        "Nobody leaves, so the `income`, the `decay` and the other rules set the money in the end. "
        "The grant matters only at the start.",
        "/network/policy/grant",
    )
    grant_limits_the_launch = note(
        "In the end the rules set the money. But at a launch everyone holds your grant of "
        "{grant:credits}, and that is what holds this policy back. If you are free to lower it, "
        "make it one of the `levers`.",
        "/levers",
    )
    margin_for_wide_steps = note(
        "Large balances were followed in wide steps, so <crash_grant|`crash_grant`> is usually "
        "good to 3%, and <safe_grant|`safe_grant`> keeps a margin for that."
    )
    at_recommended_policy = phrase("Under the recommended policy: {said}")
    lever_has_a_range = error(
        "{lever:field} is a lever, so the advice chooses it. Remove it here, or remove its range."
    )
    grant_is_no_lever = error("The grant is missing. Add today's, or add it to `levers`.")
    no_crash_found = danger(
        "No crash was found, because users with a high `fixed_threshold` absorb any amount. That "
        "lasts only while they keep saving, so ask again without them.",
        "/network/types",
    )
    no_limit_crashes = danger(
        "No crash was found, because every type keeps a `fixed_threshold`. Real users who may owe "
        "more stop serving sooner. Give them a `cost` in its place, and ask again.",
        "/network/types",
    )
    other_lever_would_do_with_a_limit = note(
        "With {lever:field} at {value:figure} and a credit limit of {limit:credits} it would be "
        "safe, and serve {served:.0%} of requests. Add it to `levers` for the best such policy.",
        "/levers",
    )
    own_grant_crashes = danger(
        "With <your|its> own grant of {grant:credits}, nobody in this network trades.",
        "/network/policy/grant",
    )
    own_grant_is_unsafe = danger(
        "<your|Its> own grant of {grant:credits} works as guessed, but not over all the ranges.",
        "/network/policy/grant",
    )
    own_grant_is_farmed = danger(
        "<your|Its> own grant of {grant:credits} is worth more than `signup_cost`: expect farming.",
        "/network/policy/grant",
    )
    grant_has_no_margin = warning(
        "The recommended <grant> is the largest that works, so it has no margin beyond the ranges. "
        "Check that they cover what you do not know.",
        "/uncertainty",
    )
    at_recommended_grant = phrase("At the recommended grant: {said}")

    anywhere_in_ranges = assumption(
        "Each <ranged_guess|parameter in uncertainty> may lie anywhere in its range, whatever the "
        "others do, and the rest are exact."
    )
    anywhere_in_default_ranges = assumption(
        "Each <ranged_guess|parameter in uncertainty> may lie anywhere in its range, whatever the "
        "others do, and the rest are exact. By default those are ±20% on every cost, stay and "
        "requests, and a `spread` from 1 to 2, or a quarter either way of one that you give. If "
        "you give none, users may also differ in their requests alone."
    )
    every_corner_tried = assumption(
        "The policy was tried under the worst combinations of the ranges, and inside wide ones."
    )
    worst_case_searched = assumption(
        "The corners of the ranges were too many to try, so the worst was found by a search. It "
        "can miss, so leave a margin below <safe_grant|`safe_grant`>, or give fewer ranges.",
        "warning",
    )
    highest_thresholds = assumption(
        "Users settle on the highest thresholds that are an equilibrium. Welfare, and what an "
        "account is worth, are those of the network as guessed."
    )

    today_serves = advice("Today {service_rate:.0%} of requests are served.")
    today_has_crashed = advice("In the model, today's policy crashes.", "danger")
    a_guess_is_wrong = advice(
        "If your network still runs, and its money is not still piling up, a guess is wrong. The "
        "most likely is {parameter:field}: at {value:figure}, today's policy works. Check it "
        "before you change anything.",
        "warning",
    )
    if_it_still_runs = advice(
        "If your network still runs, and its money is not still piling up, a guess is wrong. Most "
        "likely some users serve however much they hold. Give such a type a `fixed_threshold` at "
        "the balance that they really reach, and ask again before you change anything.",
        "warning",
    )
    a_source_is_missing = advice(
        "If your network still runs, a guess is wrong. Most likely its <credits> have a source "
        "that this policy leaves out, such as an `income` or newcomers' grants.",
        "warning",
    )
    steering_needs_no_guess = advice(
        "Steering needs no guess about users: give it your counts, and it says the next move."
    )
    set_these = advice("To ship: {settings:|, }. Then {service_rate:.0%} of requests are served.")
    set_a_lever = phrase("set {lever:field} to {value:figure}")
    move_a_lever = phrase("change {lever:field} from {today:figure} to {value:figure}")
    lift_the_cap = phrase("lift the cap")
    keep_the_policy = advice("Keep it: no safe change of these levers adds 1% of welfare.")
    users_may_not_return = advice(
        "The new policy works in the model, but users who have stopped serving may not come back. "
        "It is for a mean balance of {then:figure3} <credits>. If users hold more, cut every "
        "balance in that proportion when you switch, and tell them.",
        "warning",
    )
    members_may_not_return = advice(
        "The new policy works in the model, but users who have stopped serving may not come back. "
        "Tell them of the change, and see that they do.",
        "warning",
    )
    some_owe_more = advice(
        "{share:.0%} of users owe more than the new limit. They cannot buy until they have earned "
        "the difference, so give them notice.",
        "warning",
    )
    levy_first = advice(
        "Users hold {today:figure3} <credits> on average, and this policy is for {then:figure3} "
        "<credits>. Take the difference from those in credit when you switch, or trade may stop.",
        "warning",
    )
    money_is_gone = advice(
        "The new policy is for a mean balance of {then:figure3} <credits>. Give each user about "
        "that much when you switch, since they have next to none."
    )
    one_change_does_most = advice(
        "One change alone brings most of the gain: with {lever:field} at {value:figure}, "
        "{service_rate:.0%} of requests are served."
    )
    helps_most = advice("It helps type {type:quoted} most, from {today:.0%} served to {then:.0%}.")
    serves_less = advice(
        "The price of safety falls most on type {type:quoted}, from {today:.0%} served to "
        "{then:.0%}.",
        "warning",
    )
    pays_for_the_gain = advice(
        "Type {type:quoted} loses by it, from {today:.0%} served to {then:.0%}.", "warning"
    )
    money_grows_slowly = advice(
        "That takes time. Users hold {today:figure3} <credits> on average, and will hold "
        "{then:figure3} <credits>. Half of that change can take {periods:,.0f} <periods>, unless "
        "you give them some at once."
    )
    give_money_first = advice(
        "Users hold {today:figure3} <credits> on average, and this policy is for {then:figure3} "
        "<credits>. They would never get there by themselves, so give each the difference."
    )
    take_money_back_first = advice(
        "Users hold {today:figure3} <credits> on average, and this policy is for {then:figure3} "
        "<credits>. Cut every balance in that proportion when you switch, or trade may stop.",
        "warning",
    )
    breaks_below_a_threshold = advice(
        "It can break if users stop serving before they hold {threshold:,} <credits>."
    )
    breaks_if_all_stop_sooner = advice(
        "Some users stop serving early, and others make up for it. It can break if all who choose "
        "when to stop do so before they hold {threshold:,} <credits>."
    )
    grant_only_starts_it = advice("The grant only starts it near where it comes to rest.")
    limited_by_crash = advice("A <grant> that serves more could crash it if your guesses are off.")
    limited_by_savers = advice("A larger <grant> would rest on users who never stop saving.")
    limited_by_farming = advice("A <grant> that serves more would be worth farming.")
    limited_by_a_bound = advice("The <grant> is the most that its bounds allow.")
    limited_by_welfare = advice("A larger <grant> would do no better.")
    account_is_worth = advice(
        "A fresh account is worth {worth:figure3} <credits> to a user of type {type:quoted} who is "
        "broke, so signing up should be more trouble than that."
    )
    measure_first = advice("The guess most worth measuring is {parameter:field}.")
