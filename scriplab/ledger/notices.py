"""What is said of a ledger that has been read: its health, the estimates, and the advice."""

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


class Say(notices.Say):
    too_many_ledger_periods = past_limit(
        "max_ledger_periods",
        "The number of periods",
        "Choose a longer `period`, or check the dates in rows {first_row:,} and {last_row:,}.",
    )
    since_is_too_late = error("The ledger ends on {day}. Give an earlier day.")

    amount_paid = note("On {day}, {payer:brief} paid {payee:brief} {amount:figure}.")
    hour_paid = note("On {day}, {payer:brief} paid {payee:brief} {amount:figure} hour.")
    hours_paid = note("On {day}, {payer:brief} paid {payee:brief} {amount:figure} hours.")

    credit_lies_idle = danger(
        "{share:.0%} of all credit lies with {members:,} of the members: {names:brief|, }{more}. "
        "They hold {amount:figure}, and have spent {spent:figure}. Others cannot earn it back "
        "until it is spent. Ask them what they would like done, or invite them to give some to a "
        "common fund."
    )
    few_hold_most = warning(
        "{share:.0%} of all credit is held by {members:,} of {total:,} members: "
        "{names:brief|, }{more}. They hold {amount:figure}. Ask what they would spend it on, and "
        "find members who offer that."
    )
    few_owe_much = danger(
        "{share:.0%} of all debt is owed by {members:,} of the members: {names:brief|, }{more}. "
        "They owe {amount:figure}, and the largest debt is {most:figure}. If they leave, the "
        "others bear the loss. Agree on work that they can offer, and on a limit. If they need "
        "care, let a common fund pay for it."
    )
    deep_in_debt = warning(
        "{share:.0%} of all debt is owed by {members:,} of the members, who have paid back under "
        "half of what they spent: {names:brief|, }{more}. They owe {amount:figure}, and the "
        "largest debt is {most:figure}. Ask what they can offer, and send the next requests their "
        "way."
    )
    past_the_limit = warning(
        "By the file, debts past the limit are owed by {members:,} of the members: "
        "{names:brief|, }{more}. The largest is {most:figure}. If they brought a balance with "
        "them, add it as a transfer from the issuer. If not, agree on how they can earn it back."
    )
    leavers_debts_add_money = warning(
        "{members:,} members seem to have left owing {amount:figure}: {names:brief|, }{more}. "
        "Less what other leavers held, that has added {balance:figure3} to the money of each "
        "member who is left, so they need to earn less. Give newcomers a lower limit, or take a "
        "small fee to cover such debts."
    )
    some_left_in_debt = note(
        "{members:,} members seem to have left owing {amount:figure}: {names:brief|, }{more}. "
        "Other leavers held {money:figure}, so the money has changed little."
    )
    many_cannot_pay = warning(
        "{members:,} of the {active:,} members who traded in the last {days:,} days cannot afford "
        "the median payment of {amount:figure}: {names:brief|, }{more}. Send the next requests "
        "their way."
    )
    trade_has_halved = danger(
        "Trade has fallen by {fall:.0%}: {payments:,} payments in the last {days:,} days, and "
        "{before:,} in the same days a year before. Check that the file is whole, and then ask "
        "those who stopped whether they lacked money, offers or time."
    )
    trade_falls = warning(
        "Trade has fallen by {fall:.0%}: {payments:,} payments in the last {days:,} days, and "
        "{before:,} in the same days a year before. Ask those who trade less what they miss."
    )
    trade_falls_or_rests = warning(
        "Trade has fallen by {fall:.0%}: {payments:,} payments in the last {days:,} days, and "
        "{before:,} in as many days before, on average. The ledger is too short to show whether "
        "that is a season. Ask those who trade less what they miss."
    )
    members_only_earn = warning(
        "{members:,} of the members earned {earned:figure} and spent {spent:figure}: "
        "{names:brief|, }{more}. Ask what they would like to get, before they tire of giving."
    )
    members_only_spend = warning(
        "{members:,} of the members paid others {spent:figure} and earned {earned:figure} "
        "from them: {names:brief|, }{more}. Help them to find something to offer."
    )
    newcomers_soon_leave = warning(
        "Of {newcomers:,} members who first appear well after the ledger's start, {members:,} "
        "made no trade after their first {days:,} days. The latest are {names:brief|, }{more}. "
        "Ask them why, and arrange a second trade for each newcomer."
    )
    newcomers_never_earn = warning(
        "Of {newcomers:,} members who first appear well after the ledger's start, {members:,} "
        "have earned nothing from another member. The latest are {names:brief|, }{more}. Give "
        "each newcomer a first job."
    )
    few_do_most_work = warning(
        "{share:.0%} of what members paid each other went to {members:,} of {total:,}: "
        "{names:brief|, }{more}. Trade depends on them, so find others who can do the same work."
    )
    many_seldom_trade = warning(
        "{members:,} of {total:,} members seldom trade with another, and none of them has more "
        "than {trades:,} trades in the whole ledger: {names:brief|, }{more}. Call them, and match "
        "each with a request."
    )
    many_inactive = note(
        "{members:,} of {total:,} members have not traded with another in the last {days:,} days. "
        "Those who traded most before are {names:brief|, }{more}. Ask whether they have left, and "
        "close their accounts if so."
    )
    and_more = phrase(" and {members:,} more")
    looks_healthy = note(
        "The counts look healthy: they show no hoard, deep debt or fall in trade that stands out. "
        "In the last {days:,} days, {members:,} members made {payments:,} payments."
    )
    trade_of_late = note(
        "In the last {days:,} days, {members:,} members made {payments:,} payments."
    )
    too_little_trade = note(
        "There is too little trade to judge. Payments between members: {payments:,}. Members who "
        "took part: {members:,}. Send a longer ledger."
    )
    findings_suppose_an_issuer = note(
        "These findings leave out {accounts:brief|, }, where the money seems to come from."
    )
    mostly_with_issuers = note(
        "Only {payments:,} of {transfers:,} transfers are from one member to another, so nothing "
        "is said of who is active."
    )

    unnamed_issuer = warning(
        "The money seems to come from {accounts:brief|, }.{reasons:more} If an account makes "
        "the money, name it as `issuer`. If it is a member, name it as `not_issuer`.",
        "/query/issuer",
    )
    issuer_or_member = warning(
        "The findings count {accounts:brief|, } among the members.{reasons:more} If an account "
        "makes the money, name it as `issuer`. If it is a member, name it as `not_issuer`.",
        "/query/issuer",
    )
    pays_newcomers = phrase("{account:brief} gave {members:,} accounts their first money.")
    has_a_groups_name = phrase(
        "{account:brief} has a name like a group's own account, and pays out more than it gets."
    )
    is_the_only_source = phrase(
        "{account:brief} pays out money that it never had, while the members do not."
    )
    anyone_may_owe = phrase(
        "{account:brief} has a name like a group's own account, but with no limit on debt a member "
        "can pay out as much."
    )
    deals_with_most = phrase(
        "{account:brief} has a name like a group's own account, and deals with {members:,} others. "
        "As a member, the fees that it takes count as trade."
    )
    may_be_a_debtor = phrase(
        "{account:brief} paid out {spent:figure} and got {earned:figure}, as a member might."
    )
    payers_look_swapped = warning(
        "{overdrawn:,} of {accounts:,} accounts spend more than they have, by up to "
        "{most:figure}. Hardly any would if payer and payee were the other way round. If the "
        "payer is who gets the service, swap `payer_column` and `payee_column`. If they are "
        "right, raise `credit_limit` by {usual:figure} or more.",
        "/query/payer_column",
    )
    who_pays = warning(
        "Who pays the hours? The member under {payer:brief} was taken for the one who was helped, "
        "and pays. If that is the member under {payee:brief}, every balance is the other way "
        "round, so no finding says who earns, holds or owes. Set `payer_column` to the column of "
        "who was helped.",
        "/query/payer_column",
    )
    many_overdrawn = warning(
        "{overdrawn:,} of {accounts:,} accounts spend more than they have, by up to "
        "{most:figure}. Set `opening_balance` to what members start with, or `credit_limit` to "
        "how far they may be overdrawn: together at least {needed:figure}.{rest} If earlier rows "
        "are missing, add each balance as a transfer from the issuer. If there is no limit, set "
        "`credit_limit` to none.",
        "/query/opening_balance",
    )
    all_but_the_deepest = phrase(" That covers all but {accounts:,} of them.")
    limit_not_kept = warning(
        "{overdrawn:,} of {accounts:,} accounts have been past the limit at some time, and the "
        "deepest debt was {most:figure}. So the ledger does not show when someone cannot pay. If "
        "members start with more, or may owe more, correct `opening_balance` or `credit_limit`.",
        "/query/credit_limit",
    )
    few_overdrawn = warning(
        "{overdrawn:,} of {accounts:,} accounts spend more than they have, by up to "
        "{most:figure}. Look for a mistyped name or a missing row, first for {account:brief}. "
        "They are left out of the estimates."
    )
    real_limit_is_higher = warning(
        "{stopping:,} of {accounts:,} accounts stop spending while they still have about "
        "{left:figure} left, so that seems to be their real limit. If so, lower `opening_balance` "
        "or `credit_limit`, to {together:figure} together.",
        "/query/credit_limit",
    )
    huge_payment = warning(
        "Row {row:,} has the amount {amount:figure}, over {times} times nearly every other "
        "payment. It was counted, so check it before you judge {payer:brief} or "
        "{payee:brief}.{hint}"
    )
    may_be_minutes = phrase(" If minutes are meant, write mins after it.")
    rows_may_repeat = warning(
        "Rows with the same date, names and amount as another: {rows:,} ({pairs:|, }). All were "
        "counted. Delete any that was entered twice."
    )
    row_like_another = phrase("row {row:,} as row {other_row:,}")
    rows_repeat_to_the_second = warning(
        "{rows:,} rows repeat another to the second, as row {row:,} does row {other_row:,}. All "
        "were counted. If exports overlap, delete the repeats."
    )
    rows_repeat = warning(
        "{rows:,} rows repeat another exactly, as row {row:,} does row {other_row:,}. All were "
        "counted. If exports overlap, delete the repeats."
    )
    export_looks_cut_off = danger(
        "The file has exactly {rows:,} rows, so it looks cut off at an export's limit, and the "
        "missing rows could reverse any advice. Export shorter spans of time and join them. If it "
        "is whole, add a transfer of 0."
    )
    account_far_richer = warning(
        "{account:brief} has held {times:figure2} times as much as nearly any other account. If "
        "it stands for several people, such as former members, give each a name of their own, or "
        "else call it Former members. If it is the organisers' own, name it as `issuer`."
    )
    account_far_busier = warning(
        "{account:brief} has {times:figure2} times as many payments as nearly any other account. "
        "If it stands for several people, such as former members, give each a name of their own, "
        "or else call it Former members. If it is the organisers' own, name it as `issuer`."
    )
    stray_date = warning(
        "Row {row:,} is dated {day}, far from the others. It and any beyond it count towards the "
        "balances, but not the estimates or recent trade. Check its date."
    )

    limit_never_used = warning(
        "No account ever had less than {unused:figure} to spend, so the ledger does not show that "
        "they would use it. Check `opening_balance` and `credit_limit`.",
        "/query/credit_limit",
    )
    favours_above_ceiling = warning(
        "People work much less above their ceiling, but do not quite stop, so it does not show "
        "what work costs them."
    )
    dates_too_coarse = warning(
        "A user makes about {transfers:figure2} transfers under one date, so their order is lost, "
        "and a ceiling may be hidden. Export exact times."
    )
    many_free_riders = warning(
        "{share:.0%} of accounts spend and hardly ever earn. Once they are broke, the ledger "
        "cannot tell whether they have left or still ask, so `service_rate` may be well off."
    )
    rare_prices = warning(
        "Hardly anyone can afford payments of {amount:figure3} or more, and they are estimated at "
        "{share:.0%} of all requests. If only a few large accounts want them, more requests are "
        "served than it seems."
    )
    spending_follows_wealth = warning(
        "How often users pay, or how much, depends on their balance even when they could afford "
        "it. So the requests that failed cannot be told from the ones that were paid."
    )
    lacks_volunteers = danger(
        "So few are willing to work that requests may fail even when they can be paid. A ledger "
        "does not show those, so <cannot_be_told|there is no service_rate><for_programs|, and "
        "requests may be too low>. Those who find nobody look as if they had left, so any total "
        "may be for too few users."
    )
    cap_hides_requests = warning(
        "A request that found nobody below the cap leaves no row, so <cannot_be_told|there is no "
        "service_rate>. Nor does the ledger show where those at the cap would stop by choice."
    )
    cap_not_kept = warning(
        "Users often earn at a balance of {cap:figure} or more, so `cap` was ignored. If it began "
        "later, set `since` to that day.",
        "/query/cap",
    )
    too_few_transfers_each = warning(
        "Accounts make too few transfers to show whether requests find a volunteer, so "
        "<cannot_be_told|there is no service_rate>."
    )
    many_have_stopped = warning(
        "Many have stopped working. Requests that found nobody to serve leave no row, so "
        "<cannot_be_told|there is no service_rate>."
    )
    amounts_follow_balances = warning(
        "The more an account holds, the more it sends at a time. Such amounts are no prices, and "
        "nothing shows a request that could not be paid, so <cannot_be_told|there is no "
        "service_rate>."
    )
    few_sellers_each = warning(
        "A user buys from about {sellers:figure2} others. If only those could serve them, requests "
        "may fail even when they can be paid, so <cannot_be_told|there is no service_rate>."
    )
    estimated_after_a_gift = note(
        "Up to {day}, issuers gave about {amount:figure2} per user at once, so the estimates are "
        "from the time after that. To choose another, set `since`.",
        "/query/since",
    )
    estimated_after_a_levy = note(
        "Up to {day}, issuers took about {amount:figure2} per user at once, so the estimates are "
        "from the time after that. To choose another, set `since`.",
        "/query/since",
    )
    network_has_other_money = warning(
        "The model that was fitted to this ledger comes to rest with {amount:figure3} for each "
        "user to spend, and they have had {money:figure3}. So either the money is still on its "
        "way, or it follows a rule that the model lacks."
    )
    network_not_offered = note(
        "The model that was fitted to this ledger does not reproduce its trade, so it is not "
        "offered for trying other policies."
    )
    shrinking_not_modelled = note(
        "The number of users falls by {rate:.1%} each {period}. The network is that of a "
        "steady population, with a growth of 0."
    )

    some_find_no_provider = note(
        "With so few `providers`, {share:.0%} of the requests that can be paid find nobody. That "
        "rests on your figure, not on the ledger, and more money would not cure it."
    )
    requests_go_on_unpaid = assumption(
        "A user asks as often, and for the same prices, whether or not they can pay. Requests "
        "that failed leave no row, so they are estimated from that."
    )
    unmade_requests_unseen = assumption(
        "A request that someone chose not to make, perhaps to save their credit, is not seen. Nor "
        "is one for which nobody had the skill, the file or the time. If those are common, fewer "
        "are served than it seems."
    )
    silent_users_have_left = assumption(
        "A user who has been silent for much longer than usual has left."
    )
    costs_are_cautious = assumption(
        "Each cost is the one that explains a ceiling if users are perfectly patient, which is "
        "the cautious side. Where no ceiling is seen, it is the highest that the ledger allows."
    )
    checked_on_simulations = assumption(
        "The accuracy of these estimates is known from simulated ledgers only."
    )

    balances_unknown = advice("The file's rows alone may not add up to the true balances.")
    nothing_estimated = advice("No amount of money can be advised.")
    no_credit_limit = advice(
        "With no limit on debt, every request can be paid, so there is no amount of money to get "
        "right. What matters is who earns and who spends."
    )
    direction_decides = advice("It depends on who pays.")
    limits_differ = advice(
        "Members stop spending well short of the limit of {limit:figure}, each at a debt of their "
        "own. So limits differ by member, or grow with time, or members keep their own. The ledger "
        "does not show them, and so cannot tell how many requests could not be paid. To steer the "
        "limits, count the refusals.",
        "warning",
    )
    requests_come_in_sessions = advice(
        "Users make many requests in a session, and those after their money ran out leave no row. "
        "So at most {payable:.0%} of requests can be paid for, and the ledger cannot tell how many "
        "fewer. To steer the money, count the refusals.",
        "warning",
    )
    too_many_rows_left_out = advice(
        "{share:.0%} of the rows were left out, which is too many for the balances to be right. "
        "Correct them.",
        "warning",
    )
    advice_hinges_on_an_account = advice(
        "The advice would hinge on an account that is unlike the rest: it would be {action} with "
        "it, and {other_action} without.",
        "warning",
    )
    ledger_too_short = advice(
        "An estimate needs {payments} payments among {users} users or more, over more than a week "
        "if the file has no times. Transfers with an issuer do not count. Send a longer ledger."
    )
    measured_network_unsolved = advice("The measured network could not be solved. {cause}")
    recent_gift = advice(
        "Up to {day}, issuers gave about {amount:figure2} per user more than usual, and most of "
        "the ledger is from before that. Check again once there are some weeks of trade after it."
    )
    recent_levy = advice(
        "Up to {day}, issuers took about {amount:figure2} per user more than usual, and most of "
        "the ledger is from before that. Check again once there are some weeks of trade after it."
    )
    may_be_frozen = advice(
        "Nearly everyone can pay, with {money:figure3} on average, but hardly anyone trades. "
        "Either they seldom ask, or they have so much that nobody will serve, and the ledger "
        "cannot tell which. Ask them. More money would not help.",
        "warning",
    )
    requests_and_money = advice(
        "About {payable:.0%} of requests can be paid for. Since {day}, a user has had "
        "{balance:figure3} on average."
    )
    requests_and_overdraft = advice(
        "About {payable:.0%} of requests can be paid for. Since {day}, a user has had "
        "{balance:figure3} on average, or {money:figure3} with the overdraft."
    )
    money_is_growing = advice(
        "The money is growing: that is {rise:.0%} above its average over the whole time. If it "
        "goes on so, people may come to have so much that they stop working.",
        "warning",
    )
    money_is_falling = advice(
        "The money is falling: of late, {payable:.0%} could be paid for.", "warning"
    )
    dues_drain_the_money = advice(
        "The money is falling, as dues take more than comes in: of late, {payable:.0%} could be "
        "paid for.",
        "warning",
    )
    no_ceiling_seen = advice(
        "Nobody is seen to stop working, and some still do at a balance of {highest:figure3}."
    )
    ceiling_seen = advice("People stop working at a balance of about {ceiling:figure3}.")
    ceiling_seen_in_few = advice(
        "People stop working at a balance of about {ceiling:figure3}, though most never got so "
        "far and may go higher."
    )
    ceiling_is_the_cap = advice(
        "People work until they reach the cap of {cap:figure}, and might go higher without it."
    )
    many_at_the_cap = advice(
        "Users spend {share:.0%} of their time unable or unwilling to serve, as a cap of "
        "{cap:figure} intends. That is no reason for a levy, but more money would leave still "
        "fewer to serve. Only your own records can show whether requests go unserved. If they do, "
        "raise the cap or give less."
    )
    cap_stops_trade = advice(
        "Users spend {share:.0%} of their time at the cap of {cap:figure} or a ceiling of their "
        "own, so there may be nobody to serve. Raise the cap, or take money back. The ledger "
        "cannot tell which, since it does not show whether they would work above the cap.",
        "danger",
    )
    too_short_to_check = advice(
        "The ledger is too short to check the model against, so it cannot tell what to do."
    )
    no_lasting_state = advice(
        "But the model failed its test: it foretold that trade would stop, and trade went on. So "
        "it cannot tell whether to issue or to withdraw.",
        "warning",
    )
    advice_needs_no_forecast = advice(
        "The model failed its test. This advice rests on where people are seen to stop working, "
        "and what it says of a levy is rough."
    )
    check_failed = advice(
        "But the model failed its test, which is to foretell the ledger's last quarter from the "
        "rest. {figure} So it cannot tell what is safe. If something changed, set `since` to a day "
        "after that.",
        "warning",
    )
    the_payments = phrase(
        "It expected {predicted:figure3} payments per period, and there were {observed:figure3}."
    )
    the_money_per_user = phrase(
        "It expected a user to have {predicted:figure3} to spend, and they had {observed:figure3}."
    )
    the_payable_share = phrase(
        "It expected that {predicted:.0%} of requests could be paid for, and {observed:.0%} could."
    )
    enough_money = advice("More money would hardly help.")
    many_at_the_ceiling = advice("So many are there already that more money would not help.")
    in_doubt = advice("But that is in doubt.")
    safe_amount_unknown = advice(
        "More money would ease that, but the ledger cannot tell how much is safe. If you issue, "
        "take a small step, such as a fifth more, and look again."
    )
    top_up_and_expiry = advice(
        "In each period, a user is given about {amount:figure2}, and about {share:.1%} of their "
        "balance expires."
    )
    raise_the_top_up = advice(
        "More money would ease that, but a one-off gift would expire. Raise the top-up instead, "
        "by a small step such as a fifth, and steer by your counts from there."
    )
    top_up_refills_it = advice("Lower the top-up in proportion, or the money will come back.")
    no_safe_room = advice(
        "More might help, but the ledger shows no safe room for it: if people then stop sooner, "
        "trade could end."
    )
    room_to_issue = advice(
        "Give each user {amount:figure} more, and each newcomer as well. About {payable:.0%} can "
        "then be paid, with a margin before people stop working."
    )
    glut = advice(
        "Users spend {share:.0%} of their time with so much that they stop working, typically "
        "{ceiling:figure3}. Those who ask may find nobody to serve.",
        "danger",
    )
    glut_is_near = advice(
        "Users spend {share:.0%} of their time with so much that they stop working, typically "
        "{ceiling:figure3}. Those who ask may find nobody to serve, now or if the money grows.",
        "warning",
    )
    levy_would_cost = advice(
        "But a levy would leave more unable to pay, and the ledger does not show that anyone goes "
        "unserved. Do not issue more, and ask members whether they find someone when they need to.",
        "warning",
    )
    take_back_a_little = advice(
        "Take back {amount:figure} per user, by dues or a levy, and give newcomers that much less. "
        "More will then work. A larger levy would leave too many unable to pay."
    )
    others_have_room = advice("But the others have room to spare. Do not issue more.")
    take_back = advice(
        "Take back {amount:figure} per user, by dues or a levy, and give newcomers that much "
        "less. That brings the average to three quarters of the average ceiling. More will then "
        "work, but a few more will be unable to pay."
    )
    take_back_above_the_floor = advice(
        "Take back {amount:figure} per user, by dues or a levy, and give newcomers that much "
        "less. That brings the average to three quarters of the way from the lowest balance to "
        "the average ceiling. More will then work, but a few more will be unable to pay."
    )
