"""What is said of a file's bytes, rows, numbers and dates."""

from scriplab.core import notices
from scriplab.core.notice import error, note, past_limit, phrase, warning


class Say(notices.Say):
    negative_credit_limit = error(
        "Write it without the minus: a limit of 10 lets a balance fall to -10."
    )
    not_a_credit_limit = error("Write a number, such as 10, or none if there is no limit.")

    old_workbook = error(
        "The file is an old or locked workbook. Open it and save it as CSV or .xlsx."
    )
    compressed_file = error("The file is compressed. Unpack it first.")
    not_a_table = error("The file is a document, not a table. Export it as CSV.")
    line_too_long = error(
        "Line {line:,} is over {most:,} characters long. Save the file as CSV, with one row on "
        "each line.<curl| With curl, send it with --data-binary, since -d joins lines.>"
    )

    not_a_workbook = error("The file is not a workbook. Leave this out.")
    damaged_workbook = error("The workbook is damaged. Open it and save it as CSV.")
    other_zip_archive = error(
        "The file is a zip archive but no readable .xlsx or .ods workbook. Unpack it, or open it "
        "and save it as CSV."
    )
    which_sheet = error(
        "Several sheets hold data. <choose_one|Set `sheet` to one of these: {sheets:brief|, }.>"
    )
    no_such_sheet = error(
        "There is no such sheet. <choose_one|Set `sheet` to one of these: {sheets:brief|, }.>"
    )
    workbook_too_large = past_limit(
        "max_workbook_bytes",
        "The workbook's unpacked size, at least,",
        "Open it and save it as CSV.",
    )
    sheet_too_large = error(
        "The sheet takes more to open than the limit {limit} allows. Delete any stray cell far "
        "from the table, or save it as CSV."
    )

    error_in_cell = error(
        "Row {row:,} has the spreadsheet error {text:brief} in place of a value. Correct that cell."
    )
    formula_without_value = error(
        "The workbook's formulas have no saved values, as in row {row:,}. Open it in a "
        "spreadsheet program, let it calculate, and save it again."
    )
    merged_cell = error(
        "Row {row:,} lacks a value of its own, because its cell is merged with another. Unmerge "
        "them, and fill in each."
    )

    no_numbers = error(
        "There are no numbers at the start of the file. Send a CSV file with a column of plain "
        "numbers, one row per {row_of}."
    )
    only_a_header = error(
        "There are no numbers at the start of the file. It has a header and no rows. Export it "
        "again, with the {row_of}s."
    )
    only_one_line = error(
        "There are no numbers at the start of the file. It is one line.<curl| With curl, send it "
        "with --data-binary, since -d joins lines.>"
    )
    unclosed_quote = error(
        "Row {row:,} has a quote that is not closed where its cell ends ({cause}). Remove it, or "
        "write a quote inside a cell as two."
    )
    quotes_swallow_rows = error(
        "A quote in row {row:,} is closed only in a later row, so those rows would be read as one. "
        "If it is a ditto mark, write out what it stands for. Otherwise remove it."
    )
    too_many_cells = error(
        "Row {row:,} has {cells} cells where {expected} are expected. Put quotes around any value "
        "that contains {separator:quoted}."
    )
    empty_rows_skipped = warning(
        "{rows:,} empty rows were skipped. If they are accounts, write 0 in them."
    )
    total_left_out = note("Row {row:,} is labelled as a total or average, and was left out.")
    which_column = error(
        "It is not clear which column holds {meaning}. <choose_one|Set {option:field} to the "
        "heading or number of one of these: {columns:|, }.>"
    )
    no_such_column = error(
        "There is no column {name:brief}. <choose_one|Set {option:field} to the heading or number "
        "of one of these: {columns:|, }.>"
    )
    column_used_twice = error("Two options name the same column. Give each its own.")
    rows_are_periods = error(
        "These rows are counts by period, and not accounts or transfers. "
        "<read_as_counts|Send the file to /v1/steering instead>, to be told the next move."
    )
    headed_column = phrase("{number} ({heading:brief})")
    numbered_column = phrase("{number}")
    name_too_long = error("Row {row:,} has a name of over {most} characters. Shorten it.")

    which_decimal_mark = error(
        "Row {row:,} has {text:quoted}, and nothing in the file shows whether that separator "
        "marks decimals or thousands. <choose_the_mark|Set `decimal` to point or comma>."
    )
    decimal_point_assumed = warning(
        "{text:quoted} in row {row:,} was read with a decimal point and commas for thousands, as "
        "is usual between commas. If that is wrong, set `decimal` to comma.",
        "/query/decimal",
    )
    other_decimal_mark = error(
        "Row {row:,} has {text:quoted}, which does not fit the given `decimal`. Change one of them."
    )
    mixed_decimal_marks = error(
        "Row {row:,} has {text:quoted}, but row {other_row:,} has {other_text:quoted}, with the "
        "other decimal mark. Write all numbers in one way."
    )
    sizes_converted = note(
        "Sizes were counted in {unit}, and so is any plain number or option. {rule}"
    )
    by_thousands = phrase("A GB was taken as 1,000 MB.")
    by_powers_of_two = phrase("A GiB is 1,024 MiB.")
    rows_in_state = phrase("{rows:,} {state:quoted}")
    void_rows_left_out = note("Rows were left out for their state: {states:|, }.")
    mixed_units = error(
        "Row {row:,} is in {unit}, and an earlier one in {other_unit}. Convert them all to one "
        "unit."
    )

    date_missing = error(
        "Row {row:,} has no date. Fill it in, or delete the row if it is a total or a note."
    )
    not_a_date = error(
        "Row {row:,} has {text:brief}, which is not a date from 1900 to 2200. Write it as in "
        "2024-05-31."
    )
    other_date_order = error(
        "Row {row:,} has {text:quoted}, which is not {order}. Change it, or `date_order`."
    )
    mixed_date_orders = error(
        "Row {row:,} has {text:quoted}, but row {other_row:,} has {other_text:quoted}, with day "
        "and month the other way round. Write all dates in one way."
    )
    dates_half_swapped = error(
        "The dates up to the 12th are written in one way and the later ones in another, as when a "
        "spreadsheet has swapped day and month. Export the original file again."
    )
    which_date_order = error(
        "Row {row:,} has {text:quoted}, and no date in the file shows which number is the day and "
        "which the month. <choose_the_order|Set `date_order` to {orders:| or }>."
    )
