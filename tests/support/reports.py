"""What a report's HTML holds."""

import html
import re

DATED = "2025-05-31"


def text_of(report):
    """A line for each block, with a tab before each cell."""
    body = report.partition("<body>")[2]
    lines = re.sub(r"</(?:h\d|p|li|tr|dt|dd|text)>", "\n", body.replace("<td>", "\t"))
    return html.unescape(re.sub(r"<[^>]*>", "", lines))


def headline_of(report):
    return text_of("<body>" + re.search(r'class="headline">(.*?)</p>', report)[1])


def elements_in(report):
    return set(re.findall(r"<([a-zA-Z]\w*)", report))
