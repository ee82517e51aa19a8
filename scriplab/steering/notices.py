"""What is said of an operator's counts, and of the means of a move."""

from scriplab.core.notice import advice, assumption, error, note, past_limit, warning
from scriplab.files import notices


class Say(notices.Say):
    no_periods = error("There are no periods. Add one with its counts.")
    too_many_counted_periods = past_limit(
        "max_steering_periods", "The number of periods", "Send the last three years."
    )
    not_a_start = error("This is not a date. Write it as in 2025-05-26.")
    not_a_policy = error("This is not a policy. Write it as in grant=4,income=1.5,decay=5%.")
    more_failed = error(
        "{failed:figure} requests could not be paid or found nobody, but only {requests:figure} "
        "were made. Count all that were made, and each failure once."
    )
    more_volunteers_than_users = error(
        "There are more volunteers than users. Count the users who were willing to serve, on "
        "average, and count them among the users too."
    )
    limit_not_counted = error(
        "Today's limit does not show when the limit changed, and steering reads its earlier moves "
        "from that. Add a column credit_limit to the counts, with the limit of each period."
    )
    no_money_to_scale = error(
        "Users hold nothing on average. If balances may fall below 0, add `credit_limit`."
    )
    no_requests = error("No period has both requests and money. Ask again once users trade.")
    missing_at_first = error(
        "Later periods have {field:field}, but the first does not, so a change of it cannot be "
        "told. Fill it in."
    )
    given_only_at_times = error("Other periods have this, but this one does not. Fill it in.")
    period_given_twice = error(
        "This period comes twice, with different counts. Keep the right one. If they are parts of "
        "one day or week, add them up."
    )
    running_totals = error(
        "The counts never fall, so they look like running totals. Give each period's own: its "
        "total less the one before."
    )

    in_a_row = error("Row {row:,}, under {heading:brief}: {problem}")
    count_not_a_number = error(
        "Row {row:,} has {text:brief} under {heading:brief}, which is not a number. Correct it."
    )
    count_missing = error("No column holds {meaning}. Add one headed {name}.")
    start_unreadable = error("{cause} Or set `start_column` to none, if the oldest row is first.")
    transfers_for_counts = error(
        "These rows are transfers, and steering needs one row of counts for each period. "
        "<read_as_transfers|Send the file to /v1/ledger instead>."
    )
    balances_for_counts = error(
        "These rows look like accounts, and steering needs one row of counts for each period. "
        "<read_as_balances|Send a file of balances to /v1/calibration instead>."
    )
    heading_taken_as = note(
        "Column {column} was read as {meaning}. If it counts something else, set {option:field}."
    )
    volunteers_guessed = warning(
        "Column {column} was read as the users who were willing to serve. If it also counts those "
        "who would refuse work, it hides a coming crash: set `volunteers_column` to none."
    )
    columns_not_read = note("These columns were not read: {columns:|, }.")

    shares_for_counts = warning(
        "These are at most 1, so they were read as shares of all requests or users: "
        "{fields:field|, }. If they are shares of something else, give counts."
    )
    may_be_percentages = warning(
        "`could_not_pay` has fractions and is never over 100, but was read as a count. If it is a "
        "percentage, the answer is wrong: give counts."
    )
    may_be_running_totals = warning(
        "The counts rise in every <period>. If they are running totals, the answer is wrong: give "
        "each <period>'s own."
    )
    volunteers_not_counted_lately = warning(
        "The last <period> has no `volunteers`, so those of earlier ones were not used. Fill it in."
    )
    periods_without_volunteers = note(
        "The <periods> that have no `volunteers` were left out. There are {count:,}."
    )
    periods_sorted = note("The <periods> were not oldest first, and were put in order.")
    repeats_left_out = note("Exact repeats of a <period> were left out. There are {count:,}.")
    periods_missing = note("The counts have gaps, of {span} in all. The rest were read in order.")
    days_joined = note(
        "The days were joined into weeks that end with the last one. The answer counts in weeks."
    )
    periods_look_like_days = warning(
        "The requests repeat every seven rows, so the rows were read as days. If they are weeks, "
        "set `period` to week."
    )
    outages_left_out = note(
        "The counts of {span} were left out as an outage, since little was asked or served: "
        "{names:|, }."
    )
    last_period_unfinished = warning(
        "The last <period> has {requests:,.0f} requests, after {usual:,.0f} in the one before. It "
        "was left out as not over, or as an outage. If demand has really fallen, it will count "
        "once another follows."
    )

    nothing_was_asked = advice(
        "Nothing was asked for in the last {span}. That is an outage, or users have given up. "
        "Counts cannot tell which.",
        "danger",
    )
    move_not_yet_felt = advice(
        "The money has just been moved that way, and no whole <period> has passed since."
    )
    gift_would_expire = note(
        "A one-off gift would expire, so change the policy. It works over many <periods>, where "
        "lower prices work at once."
    )
    raise_is_on_top = advice(
        "Today's policy is already taking the mean balance to about {heading:figure3} <credits>. "
        "The raise comes on top of that."
    )
    policy_may_be_new = warning(
        "If nobody left, today's policy would bring the mean balance to {highest:figure3} "
        "<credits>. If you have only just changed it, you have made this move: do not repeat it."
    )
    deals_move_money = warning(
        "Deals themselves make or take money under this policy, and scaling it leaves that as it "
        "is. So a gift, a levy or the scaled policy may fade. Watch the mean balance."
    )
    raise_has_faded = warning(
        "Most of the last raise has gone again. A gift fades unless the grant rises with it, and "
        "always if <credits> expire. Give your rules in `policy` to be told how to change them."
    )
    grant_assumed = note(
        "A gift or levy lasts only if the grant sets the money. If you have a top-up or an expiry, "
        "give them in `policy`, and be told how to change them."
    )
    record_the_move = note(
        "If you change prices or the limit, give the usual price (`mean_price`) or the limit "
        "(`credit_limit`) for every <period>. Otherwise the move does not show, and is advised "
        "again."
    )

    volunteers_not_counted = warning(
        "Without `volunteers`, the first sign of a crash cannot be seen, and the advice stops well "
        "short of the best money. Count how many users are willing to serve."
    )
    users_not_counted = note(
        "Without `users`, those who leave look like volunteers who stop, and newcomers can hide a "
        "fall. Add it if their number changes."
    )
    few_users_to_steer = note(
        "With {users:,.0f} users, chance hides small changes. So trouble shows later, and some "
        "moves are for nothing."
    )
    months_are_long = warning(
        "A crash can come within one month, so the steps are halved. Count by week if you can."
    )
    order_assumed = assumption("The <periods> have no dates or numbers, and are oldest first.")
    weeks_assumed = assumption("Each row is a week. If it is a day or a month, set `period`.")
    steering_assumed = assumption(
        "Users serve less as they hold more, and the price of a request does not float. Steering "
        "has been tried on simulated economies only."
    )
