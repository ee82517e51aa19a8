"""What is said of a file of balances, and of the game that is fitted to it."""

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
from scriplab.files import notices


class Say(notices.Say):
    no_account_in_range = error("This is above `max_balance`, so no account is left. Lower it.")
    too_many_balances = past_limit(
        "max_balance_rows", "The number of rows, at least,", "Send a histogram, or a sample."
    )
    too_many_holders = past_limit("max_agents", "The number of accounts", "Send a sample of them.")
    too_many_wealths = past_limit(
        "max_wealth_levels",
        "The number of different wealths",
        "Set `price` to that of one service.",
    )
    balance_missing = error("Row {row:,} has no balance. Write 0, or delete the row.")
    balance_not_a_number = error(
        "Row {row:,} has the balance {text:brief}, which is not a number. Correct or delete it."
    )
    bad_count_of_accounts = error(
        "Row {row:,} does not give its accounts as a whole number of 0 or more. Correct or delete "
        "it."
    )
    balance_too_large = error(
        "The balance in row {row:,} pays for over {most:,} services. Check that row, and that "
        "`price` is in the file's unit."
    )
    row_is_a_total = error(
        "Row {row:,} holds as much as all the others together, so it looks like their total. "
        "Delete it, or leave it out with `max_balance`."
    )
    balances_overdrawn = error(
        "{subject} {state}, down to {lowest} in row {row:,}. If such accounts are issuers, leave "
        "them out with `min_balance`<set_to|=>{floor}. If ordinary users may be overdrawn, set "
        "`credit_limit` to their limit, at least {needed}."
    )
    accounts_are = phrase("{accounts:,} accounts are")
    single_account_is = phrase("1 account is")
    below_the_floor = phrase("below {floor}")
    negative = phrase("negative")
    too_few_accounts = error("At least 2 accounts are needed, and there are {accounts}. {mend}")
    send_more_accounts = phrase("Send a file with more.")
    raise_max_balance = phrase("Raise `max_balance`.")
    lower_min_balance = phrase("Lower `min_balance`.")
    price_out_of_scale = error(
        "The average account can pay for {services:,.0f} services. Set `price` to the price of "
        "one, in the file's unit."
    )

    which_balance_column = error(
        "It is not clear which column holds the balances. <choose_one|Set `column` to the heading "
        "or number of one of these: {columns:|, }.>{hints:more}"
    )
    no_such_balance_column = error(
        "There is no column {name:brief}. <choose_one|Set `column` to the heading or number of "
        "one of these: {columns:|, }.>{hints:more}"
    )
    two_columns_need_a_header = phrase(
        "A histogram needs the header balance,accounts. One column of decimal commas needs the "
        "header balance."
    )
    not_a_histogram = error(
        "The heading {heading:brief} makes this a histogram, but balances repeat and that column "
        "never does, so it may hold account numbers. If so, rename it to 'id'. If not, give each "
        "balance one row."
    )
    may_be_a_histogram = error(
        "No balance repeats, so this may be a histogram. Rename the heading {heading:brief} to "
        "'accounts' if it counts them, or to 'id' if each row is one account."
    )
    rows_are_transfers = error(
        "These rows are transfers and not accounts: the columns {one:brief} and {other:brief} "
        "seem to name who paid whom. <read_as_transfers|Send the file to /v1/ledger instead>. If "
        "each row is one account after all, delete one of those columns."
    )
    rows_may_be_transfers = danger(
        "The columns {one:brief} and {other:brief} share their values, as in a list of transfers. "
        "If the rows are transfers, this answer is wrong: <read_as_transfers|send the file to "
        "/v1/ledger instead>."
    )
    balance_column_guessed = warning(
        "Balances were read from the column {heading:brief}. If that is wrong, set `column`.",
        "/query/column",
    )
    account_above_header = warning(
        "Row {row} looks like an account but stands above the header, and was left out."
    )

    issuers_look_overdrawn = warning(
        "{subject} far below all the others, as an issuer would be, and `credit_limit` then makes "
        "everyone look rich. Leave issuers out with `min_balance`<set_to|=>{floor:.12g}, and set "
        "`credit_limit` to what an ordinary user may owe.",
        "/query/min_balance",
    )
    one_account_is = phrase("One account is")
    price_too_small = warning(
        "At a price of {price:g}, the typical account could pay for {services:,.0f} services, and "
        "the accounts are spread too thinly to show a threshold. Set `price` to that of one "
        "typical service, in the file's unit.",
        "/query/price",
    )
    too_many_left_out = warning(
        "`min_balance` and `max_balance` leave out {accounts:,} accounts that are not overdrawn, "
        "which is too many to be issuers, and the rest do not show the whole economy. Widen them, "
        "or delete the issuers' rows instead.",
        "/query/max_balance",
    )
    richest_hold_much = warning(
        "The richest {richest:,} of {accounts:,.0f} accounts, with {balance:,.12g} or more, hold "
        "{share:.0%} of the money. If they are issuers or reserves, leave them out with "
        "`max_balance`.",
        "/query/max_balance",
    )
    spike_in_balances = warning(
        "There is a spike: {share:.0%} of the accounts hold {low:,.12g} or more, but less than "
        "{high:,.12g}, which pays for {services:,.0f} services. That is how an unspent grant "
        "looks, or a cap that users have all reached. If it is a grant, send only accounts that "
        "have traded for a while. If it is a cap, work is about to stop: take some money back."
    )
    balances_without_a_limit = note(
        "With no limit on debt, every request can be paid, so there is no amount of money to get "
        "right. {owing:,} of {accounts:,} accounts owe {amount:figure} together. The deepest debt "
        "is {most:figure}, and the highest balance {highest:figure}. A ledger would show who only "
        "earns, and who only spends."
    )
    only_the_richest = warning(
        "The file has exactly {rows:,} rows, from the richest down, so it looks cut off at an "
        "export's limit. Those who are short of money would be missing. Export all accounts. If "
        "these are all, sort them in another way."
    )
    too_few_levels = warning(
        "The accounts lie on so few levels of wealth that this many groups would fit any counts, "
        "so the groups and the game are guesses."
    )
    all_at_threshold = danger(
        "Every account is at its group's threshold, so nobody is working and there is no game to "
        "fit. Either the economy has crashed, or trade has not begun."
    )
    poor_fit = warning(
        "The fit is poor, and worst at wealth {levels:|, }. Do not rely on the crash range or the "
        "game. Grants to newcomers, unused accounts or a wrong price can cause this."
    )
    fair_fit = warning(
        "The fit is only fair, and worst at wealth {levels:|, }. The crash range is rough."
    )
    sample_too_small = warning(
        "{accounts:,} accounts are too few to show how much more money would be safe, so the "
        "groups and the game are guesses."
    )
    no_visible_ceiling = warning(
        "The balances thin out with no visible ceiling, which is a balance at which people stop "
        "working. Without one they cannot show how near a crash is, or even that this is a scrip "
        "economy, so the groups and the game are guesses."
    )
    at_the_edge = danger(
        "The range leaves no room to use. It supposes that the balances near the ceiling were "
        "earned, and are not grants that nobody has spent yet."
    )
    group_called_hoarders = warning(
        "<group|group_>{group} shows no threshold, so its cost and the crash point are bounded on "
        "one side only. It saves more than any plausible cost explains, so the game calls it a "
        "hoarder, and has no crash point."
    )
    group_without_threshold = note(
        "<group|group_>{group} shows no threshold, so its cost and the crash point are bounded on "
        "one side only. To be cautious, the game has it stop at {threshold}, the largest wealth "
        "seen."
    )
    threshold_not_rational = warning(
        "No plausible cost makes <group|group_>{group}'s threshold rational at this "
        "<patience|delta>, so the game fixes it. It may be a built-in cap. If not, raise `delta` "
        "or `price`.",
        "/query/delta",
    )
    not_the_greatest_equilibrium = note(
        "The thresholds are an equilibrium of the game, but its greatest one is {thresholds}."
    )
    lower_equilibrium = warning(
        "The balances are at a lower equilibrium of this game, where the crash comes by "
        "<supply_of|m => {crashes_by:.4g}. Its greatest equilibrium has higher thresholds, which "
        "these users are not known to follow."
    )

    economy_at_rest = assumption(
        "The economy is at rest: no recent grants, shocks or rush of newcomers, and every account "
        "is in use."
    )
    file_is_whole = assumption(
        "The file has every user, and its balances are not cut off or clipped. A cut made before "
        "the export looks just like a balance at which people stop working."
    )
    patience_assumed = assumption(
        "Balances cannot reveal patience. δ is taken to be {delta:g} for everyone, and the costs "
        "and the crash range hold only for that δ: more patient users would be nearer a crash. An "
        "amount to issue holds for any δ."
    )
    request_rates_alike = assumption(
        "Balances cannot reveal request rates either. ρ is taken to be the same for everyone."
    )
    groups_earn_alike = assumption("Every group earns equally easily.")
    groups_differ_in_chi = assumption(
        "Differences in θ are put down to χ, though β or ρ could equally cause them."
    )
    price_assumed = assumption(
        "One service costs {price:g}. γ is set to 1, since only α/γ shows in a threshold."
    )

    balances_near_the_crash = advice(
        "People stop working at a balance of about {ceilings:,.12g| or }, and so many are at or "
        "near it that a little more money could stop all work: take back {amount:,.12g} per "
        "account, let trade settle, and check again.",
        "danger",
    )
    few_cannot_pay = advice(
        "Only {unable:.0%} of the accounts cannot pay for a service, so more money would gain "
        "next to nothing."
    )
    balances_show_no_room = advice(
        "{unable:.0%} of the accounts cannot pay for a service, but people stop working at a "
        "balance of about {ceilings:,.12g| or }, and that leaves no room for more money that the "
        "balances can vouch for."
    )
    balances_show_room = advice(
        "{unable:.0%} of the accounts cannot pay for a service, and people keep working up to a "
        "balance of about {ceilings:,.12g| or }, so there is room for {amount:,.12g} more per "
        "account, however patient they are."
    )
    nobody_is_short = advice(
        "If these are all the accounts, next to nobody is short of money, and four accounts in "
        "five hold from about {low:,.12g} to {high:,.12g}, so more would not help. If people find "
        "it hard to get anyone to work for them, there is already too much: take back a tenth, "
        "and check again."
    )
    what_balances_show = advice(
        "{unable:.0%} of the accounts cannot pay for a service, and the typical one can pay for "
        "{services:,.0f} services."
    )
    balances_look_scarce = advice(
        "{unable:.0%} of the accounts cannot pay for a service, and the typical one can pay for "
        "{services:,.0f} services, which among active users is the sign of too little money."
    )
