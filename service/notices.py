"""What the service says of a request, before the library sees it."""

from scriplab.core import notices
from scriplab.core.notice import error, past_limit, phrase


class Say(notices.Say):
    unknown_route = error("There is no such route. /docs lists them.")
    wrong_method = error("This route does not take {method}. /docs shows what it takes.")
    request_refused = error("{cause}")
    internal_fault = error("This is a fault in scriplab. The service's log has the details.")
    foreign_host = error(
        "Without API keys, this service answers only to localhost or an IP address. To use "
        "another host name, set SCRIPLAB_API_KEYS or SCRIPLAB_ALLOW_OPEN_ACCESS."
    )
    foreign_origin = error(
        "The Origin header names another site. To let its pages call this service, add it to "
        "SCRIPLAB_ALLOWED_ORIGINS."
    )
    no_valid_key = error("There is no valid API key. Send the header '{header}'.")
    store_unavailable = error(
        "The jobs are kept in Redis. {cause}<for_programs| An Idempotency-Key makes it safe to "
        "submit again.>"
    )
    no_worker = error("No worker is running. Wait for one to start, or run {command}.")
    headers_too_long = error("The URL and headers are too long. Keep them under 64 kB together.")
    still_compiling = error(
        "This first start is still compiling. Requests are answered, but slowly."
    )
    no_room_for_jobs = error("Redis is too full for new jobs. Delete some, or raise its maxmemory.")
    wait_too_long = past_limit("max_wait_seconds", "wait", "Lower it, and ask again.")
    bad_label_filter = error(
        "Write a label's name, as in study, or its name and value, as in study=decay."
    )
    job_has_no_result = error(
        "Job {id} is {status}, and has no result. Give one that has succeeded."
    )
    file_has_no_result = error("{name:quoted} holds no result. Pass what {command} printed.")
    simulation_of_another_policy = error(
        "This job does not simulate the policy to ship. Give one of this network under "
        "recommended_policy, with no changes."
    )
    not_a_report_day = error("This is not a day. Write the year first, as in 2025-05-31.")
    not_a_credit_size = error(
        "Write how much of your unit one credit is, from 10^-12 to 10^12, such as 0.1 or 1/3."
    )

    body_too_large = error("The body is past the limit {limit} of {most:,}. Send less at once.")
    body_cut_short = error("The body was cut short. Send it again.")
    upload_stalled = error("The upload stalled for {seconds} s. Send it again.")
    form_with_options = error(
        "The form must hold the file alone. Put options in the URL, as in ?decimal=comma."
    )
    form_malformed = error("The multipart body is malformed or cut short. Send it again.")
    body_empty = error('The body is empty. Send JSON, as in {"game": {…}}.')
    body_is_compressed = error(
        "The body is compressed. Send it unpacked, with no Content-Encoding."
    )
    body_not_unicode = error(
        "Line {line} of the body is not valid {encoding}: it has the byte 0x{byte:02X}. Save the "
        "file with the encoding UTF-8."
    )
    body_too_deep = error("It nests deeper than the limit {limit} of {most}. Flatten it.")
    number_too_long = error("A number has thousands of digits. Shorten it.")
    field_given_twice = error("The field {name:quoted} is given twice. Keep only one.")
    neither_json_nor_toml = error("The file is neither a JSON object nor TOML: {cause}.")
    not_json = error(
        "The body is not valid JSON at line {line}, column {column}, near {near:quoted}: {cause}. "
        "{mend}"
    )
    close_the_brackets = phrase("The text ends too early. Close every bracket and quote.")
    remove_the_comment = phrase("JSON has no comments. Remove it.")
    use_straight_quotes = phrase('Use straight double quotes (") around names and text.')
    use_a_decimal_point = phrase(
        "Write numbers with a decimal point and no separators, as in 1000.5."
    )
    remove_the_comma = phrase("Remove the comma before the bracket, or add the missing value.")
    use_lower_case = phrase("Write true, false and null in lower case.")
    remove_the_invisible = phrase("Remove the invisible character there.")
    write_it_plainly = phrase("Write the number plainly, as in 1000, 0.5 or 1e6.")
    quote_the_names = phrase("Put names and text in double quotes, with a comma between items.")
