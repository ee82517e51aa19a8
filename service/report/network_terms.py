"""What a design's report means by its terms, for a reader who has not seen the page."""

from collections.abc import Sequence

from service.report.markup import Markup, tag
from service.report.units import lever_name

_RULES = {
    "grant": "the balance that a new account starts with.",
    "cap": "a user who holds this much is not picked to serve. It takes nothing away.",
    "charge": "a request costs this times its price, so above 1 a download costs more than its "
    "size.",
    "free_share": "such requests cost nothing, and their server is still paid.",
    "standby": "paid to a user who is willing to serve, whether or not work comes.",
    "reward": "what the server earns for a request.",
    "income": "what every user is given. Below 0 it is dues.",
    "decay": "the part of every balance that is lost.",
}
_OTHERS = {
    "At rest": "once balances have settled.",
    "Welfare": "what a user receives, less what serving costs them.",
    "Crash": "trade stops, mostly because users hold so much that they no longer serve.",
}


def terms(rules: Sequence[str]) -> Markup:
    meanings = {lever_name(name): _RULES[name] for name in rules} | _OTHERS
    said = ([tag("strong", f"{term}:"), f" {meaning} "] for term, meaning in meanings.items())
    return tag("p", said, class_="hint")
