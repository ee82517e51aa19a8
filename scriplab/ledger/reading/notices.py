"""What is said while a ledger is read."""

from scriplab.core.notice import error, note, past_limit, phrase, warning
from scriplab.files import notices


class Say(notices.Say):
    not_a_day = error("This is not a day. Write the year first, as in 2024-05-31.")
    too_many_transfers = past_limit(
        "max_transfers",
        "The number of rows, at least,",
        "Send a shorter time, and begin it with each balance as a transfer from the issuer.",
    )
    too_many_accounts = past_limit(
        "max_ledger_accounts", "The number of accounts, at least,", "Send a shorter time."
    )

    rows_are_accounts = error(
        "These rows look like accounts and not transfers, which need a date, a payer, a payee and "
        "an amount. <read_as_balances|Send a file of balances to /v1/calibration instead>."
    )
    three_columns = error(
        "The file has 3 columns, but a transfer needs a date, a payer, a payee and an amount. "
        "Export it with all four."
    )
    column_name_is_shared = error(
        "Several columns are called {name:brief}. <choose_one|Set {option:field} to the heading "
        "or number of one of these: {columns:|, }.>"
    )
    minutes_beside_amount = error(
        "The file has a column of minutes beside the amount. If they are two parts of one amount, "
        "join them, as in 1:30. If not, set `amount_column` to the one that counts."
    )
    column_guessed = warning(
        "Column {column} was taken for {meaning}. If that is wrong, set {option:field}."
    )
    column_by_number = note(
        "Column {number}, which you gave as {option:field}, is headed {heading:brief}."
    )
    receiver_pays = warning(
        "Column {column} was taken for who pays, since in a time bank whoever receives the help "
        "pays the hours. If that is wrong, set `payer_column`.",
        "/query/payer_column",
    )
    counterpart_chosen = note(
        "Column {column} was taken for {meaning}, since it matches the other party's."
    )
    parties_never_meet = warning(
        "No account both pays and is paid: {payer:brief} only pays, and {payee:brief} is only "
        "paid. If the two columns name the same members in two ways, each is counted twice. Then "
        "set `payer_column` and `payee_column` to two that agree.",
        "/query/payee_column",
    )
    sheet_chosen = note(
        "The sheet {sheet:brief} was read, since no other looks like transfers.", "/query/sheet"
    )
    transfer_above_header = warning(
        "Row {row} looks like a transfer but stands above the header, and was left out."
    )

    bad_rows = error(
        "Rows that cannot be read: {rows:,}.{problems:more} To go on without such rows, set "
        "`skip_bad_rows`."
    )
    bad_rows_left_out = warning(
        "Rows that cannot be read were left out: {rows:,}. Balances lack them.{problems:more}",
        "/query/skip_bad_rows",
    )
    more_bad_rows = phrase("{rows:,} more follow.")
    minutes_read_as_hours = warning(
        "Amounts were counted in hours, so {text:brief} in row {row:,} is {hours:figure3}, and a "
        "plain 30 is thirty hours. If the plain numbers are minutes, write mins after each."
    )
    amount_missing = error("Row {row:,} has no amount. Fill it in, or delete the row.")
    amount_not_a_number = error(
        "Row {row:,} has the amount {text:brief}, which is not a number. Write it as in 1.5 or "
        "1:30, or delete the row."
    )
    amount_too_large = error("Row {row:,} has an amount of over 10^60. Correct it.")
    mostly_negative = error(
        "Most amounts are negative, so it is not clear who pays whom. Write each transfer once, "
        "with a positive amount."
    )
    negative_amounts = warning(
        "{amounts:,} amounts are negative, the first in row {row:,}. Each was read as a transfer "
        "the other way."
    )
    decimals_in_the_note = warning(
        "Row {row:,} has the amount {amount:brief} and the note {note:quoted}. If that is one "
        "amount with a decimal comma, write it with a point."
    )
    amounts_are_not_raw = error(
        "The file gives its token's decimals, but its amounts are not raw whole numbers. If they "
        "are in tokens already, set `token_decimals` to 0."
    )
    bad_token_decimals = error(
        "Row {row:,} does not give its token's decimals as a number from 0 to 40. Correct it, or "
        "set `token_decimals`."
    )
    mixed_tokens = error(
        "Row {row:,} is in {token:brief}, and an earlier one in {other_token:brief}. Keep the "
        "rows of one currency."
    )
    coin_among_tokens = error(
        "Row {row:,} moves the chain's own coin, and no token. Keep the rows of one token."
    )
    undated_rows_open = note(
        "{rows:,} rows, such as row {row:,}, have a date that programs write when there is none, "
        "such as 1970-01-01. They were taken as opening balances, from when the others begin."
    )
    undone_rows_left_out = warning(
        "Transfers that were reversed or refunded were left out. If the file also has a row that "
        "pays each one back, delete those rows, or they count as payments the other way."
    )
    several_states = warning(
        "Rows of several states were counted: {states:|, }. Delete any that did not take place."
    )
    no_transfers = error("The file has no transfer that counts.{causes:more}")

    unknown_issuer = error(
        "No account is called {name:brief}. <empty_this|Leave this out> to get a suggestion."
    )
    misspelt_issuer = error("No account is called {name:brief}. Did you mean {nearest:quoted}?")
    issuer_and_not = error("{name:brief} is also an issuer. Name it only once.")
    bad_merge = error(
        "{text:brief} is not two names of the file with = between them. Write it as in "
        "Liz=Elizabeth, or write suggested."
    )
    names_look_alike = warning(
        "Names that look like another way to write a member's: {names:,}. Each was counted as an "
        "account of its own: {pairs:|, }. To join them, set `merge` to suggested.",
        "/query/merge",
    )
    names_are_unclear = warning(
        "Some names could stand for several members, and each was counted as an account of its "
        "own: {choices:|; }. If you know who is meant, set `merge` to both names, with = between "
        "them.",
        "/query/merge",
    )
    names_merged = note("Names were joined, as you asked: {pairs:|, }.", "/query/merge")
    name_as_another = phrase("{name:brief} as {other:brief}")
    name_may_be = phrase("{name:brief} for {others:brief| or }")
    party_missing = error(
        "Row {row:,} lacks a payer or a payee. Fill it in. If an empty cell means that money is "
        "made or destroyed, set `issuer` to (blank)."
    )
    account_number_rounded = error(
        "Row {row:,} has the account {name:quoted}: a spreadsheet has rounded its number, so "
        "accounts are mixed up. Export the original file again, and keep such numbers as text."
    )
    former_members_pooled = warning(
        "{name:brief} seems to stand for many former members, and counts as one account. Their own "
        "histories are lost, so stay and growth come out too high."
    )
    name_is_a_placeholder = warning(
        "Row {row:,} has {name:brief} in place of a name. Such rows were counted, under an account "
        "that no finding takes for a member. Fill in who it was."
    )
    names_differ_in_case = note(
        "Names that differ only in case, like {one:brief} and {other:brief}, are one account."
    )
    names_garbled = warning(
        "Names such as {name:brief} look garbled, since the file is not in Unicode. Save it as "
        "CSV UTF-8, or as a workbook."
    )
    transfers_move_nothing = note(
        "{transfers:,} transfers move nothing, the first in row {row:,}: their amount is 0, or "
        "the payer is the payee. They are not counted as payments."
    )
