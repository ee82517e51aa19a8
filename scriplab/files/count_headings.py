"""What a heading says about its column, in a table with one row of counts for each period."""

import re

from scriplab.core.errors import UnreadableFileError
from scriplab.files.headings import key_of
from scriplab.files.notices import Say

_ASKS = "(?:requests?|reqs?|jobs?|tasks?|orders?|anfragen|solicitudes|demandes)"
_PEOPLE = "(?:users?|members?|accounts?|peers?|nodes?|participants?|nutzer|usuarios|utilisateurs)"
_MEAN = "(?:mean|avg|average|usual|typical|mittlere[rs]?)"
_CREDIT = "(?:credits?|funds?|money|balance|tokens?|points?)"
_SERVERS = "(?:workers?|servers?|providers?|volunteers?|seed(?:er)?s?|hosts?|peers?|gpus?|helpers?)"
# Words that make a heading longer, and leave its meaning as it is.
_PADDING = (
    "(?:n|num|number|no(?=of)|of|count|total|sum|pct|percent(?:age)?|share|rate|"
    "per(?:week|day|month))"
)
# For each column, the words that name it plainly, and then those that may mean something else.
_WORDS = {
    "could_not_pay": (
        f"{_ASKS}?(?:(?:couldnot|couldnt|cannot|cant|unableto|failedto)(?:pay|afford|bepaid)|unpaid|"
        f"broke|unaffordable|paymentrequired|(?:http|status)?402s?|failedformoney|"
        f"(?:refused|rejected|denied|declined|failed)?(?:for)?"
        f"(?:no|insufficient|outof|notenough|low|lackof){_CREDIT}){_ASKS}?",
        f"{_ASKS}?(?:refused|rejected|denied|declined|abgelehnt|rechazadas|refus[eé]es){_ASKS}?",
    ),
    "found_nobody": (
        f"{_ASKS}?(?:(?:found)?(?:nobody|noone)(?:found|available)?|failedforvolunteer|"
        f"(?:failed|found)?no(?:{_SERVERS}|capacity|match)(?:found|available)?){_ASKS}?",
        f"{_ASKS}?(?:unserved|unmatched|unfilled|unanswered|(?:http|status)?503s?){_ASKS}?",
    ),
    "requests": (f"(?:all)?{_ASKS}(?:made|submitted)?|submitted{_ASKS}?", "attempts|demand|asked"),
    "mean_balance": (
        f"{_MEAN}(?:{_CREDIT}|bal|wealth|wallet|guthaben|saldo)|{_CREDIT}{_MEAN}|"
        f"{_MEAN}?{_CREDIT}per{_PEOPLE}|saldomedio|soldemoyen",
        "balance|saldo|solde|guthaben",
    ),
    "volunteers": (
        f"{_MEAN}?(?:volunteer(?:s|ing)?|willing(?:toserve|{_PEOPLE}|{_SERVERS})?){_MEAN}?",
        f"{_MEAN}?(?:(?:online|available|serving|seeding|offering)(?:{_PEOPLE}|{_SERVERS})?|"
        f"(?:active)?(?:workers|servers|providers|seeders|hosts)(?:online|available)?|"
        f"{_PEOPLE}(?:online|available|serving)){_MEAN}?",
    ),
    "users": (f"(?:active|all)?{_PEOPLE}(?:active)?|population|[dwm]au", "active"),
    "mean_price": (f"{_MEAN}?(?:price|preis|precio|prix){_MEAN}?(?:per{_ASKS})?",),
    "credit_limit": ("(?:credit|debt|overdraft)limit|overdraft", "limit"),
    "start": (
        "(?:period|week|month)?(?:start(?:s|ing|date)?|beginning|commencing|date)|weekof|datum|fecha",
        "(?:iso)?(?:week|wk|day|month|period|woche|kw|tag|monat|semana|semaine|d[ií]a|jour|mes|mois)"
        "(?:no|nr|end(?:ing)?)?|time(?:stamp)?",
    ),
}
COLUMNS = tuple(_WORDS)
_PATTERNS = {
    name: [re.compile(f"{_PADDING}*(?:{each}){_PADDING}*") for each in words]
    for name, words in _WORDS.items()
}
_NOTE = re.compile(r"(?<=.)[(\[].*")
_LENGTHS = {"day": r"day|tag|d[ií]a|jour", "month": "month|monat|mes|mois"}


def headed_for(column: str, header: list[str]) -> tuple[list[int], bool]:
    """The places of the headings that fit it best, and whether they name it plainly."""
    keys = [key_of(_NOTE.sub("", heading[:60])) for heading in header]
    for rank, pattern in enumerate(_PATTERNS[column]):
        found = [place for place, key in enumerate(keys) if pattern.fullmatch(key)]
        # All the credit that there is would pass for a balance.
        if found := [n for n in found if column != "mean_balance" or not _is_a_total(keys[n])]:
            return found, rank == 0
    return [], False


def _is_a_total(key: str) -> bool:
    return "total" in key or "sum" in key


def names_a_count(heading: str) -> bool:
    return any(headed_for(column, [heading])[0] for column in COLUMNS)


def names_a_percentage(heading: str) -> bool:
    return bool(re.search("%|pct|percent", heading, re.IGNORECASE))


def length_named_by(heading: str) -> str | None:
    return next((k for k, words in _LENGTHS.items() if re.fullmatch(words, key_of(heading))), None)


def refuse_counts(header: list[str]) -> None:
    """For a reader of accounts or transfers, which could take such a table for either."""
    named = {column: headed_for(column, header) for column in COLUMNS}
    failures = [named[column][0] for column in ("could_not_pay", "found_nobody")]
    # An account too may have a balance, requests and refusals. It has no mean balance.
    is_by_period = named["mean_balance"][1] or (all(failures) and named["start"][0])
    if named["requests"][0] and any(failures) and is_by_period:
        raise UnreadableFileError(Say.rows_are_periods())
