"""Find a column by its heading or its number. Case, spaces and punctuation do not matter."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from scriplab.core.notice import Notice
from scriplab.files.notices import Say
from scriplab.files.table import Table
from scriplab.files.text import spellings_of

_MOST_LISTED = 20
_IDENTIFIER = re.compile(
    r"(account|user|member|customer|row)?(id|no|number)|account|user|index|rank|phone|year"
)
_ENDS_IN_ID = re.compile(
    r"(?:(?<!per)[\W_](?i:id|uid|uuid)|[a-z]I[dD]|[ _](?i:no|nr|number|#))\W*$"
)


def key_of(heading: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFC", heading).casefold())


@lru_cache(maxsize=16)
def _keys_of(wanted: str) -> set[str]:
    return {key_of(spelling) for spelling in spellings_of(wanted)} - {""}


def is_asked_for(heading: str, wanted: str | None) -> bool:
    return wanted is not None and key_of(heading) in _keys_of(wanted)


def names_identifier(heading: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(key_of(heading)) or _ENDS_IN_ID.search(heading))


def headings_of(table: Table) -> dict[int, str]:
    return dict(enumerate(table.header)) if len(table.header) == table.width else {}


def columns_called(wanted: str, table: Table) -> list[int]:
    """Those with this heading, or else the one with this number."""
    found = [index for index, name in headings_of(table).items() if is_asked_for(name, wanted)]
    return found or [index for index in range(table.width) if wanted.strip() == str(index + 1)]


def listed(columns: Iterable[int], table: Table) -> list[Notice]:
    """For a message that offers a choice."""
    headings = headings_of(table)
    return [
        Say.headed_column(number=index + 1, heading=headings[index])
        if headings
        else Say.numbered_column(number=index + 1)
        for index in list(columns)[:_MOST_LISTED]
    ]
