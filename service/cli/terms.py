"""What a command calls the things that a notice names."""

from collections.abc import Mapping
from typing import NamedTuple

from pydantic import BaseModel

from scriplab import Notice

_WORDS = {
    "curl": "",
    "read_as_transfers": "use scriplab ledger instead",
    "read_as_balances": "for a file of balances, use scriplab calibrate instead",
}


class Terms(NamedTuple):
    fields: Mapping[str, str]

    def of(self, notice: Notice) -> str:
        return notice.worded(self.fields, _WORDS)


def flag_of(name: str) -> str:
    return "--doubt" if name == "doubts" else f"--{name.replace('_', '-')}"


def terms_for(options: type[BaseModel] | None) -> Terms:
    """The fields of `options` are the command's flags."""
    names = options.model_fields if options else ()
    return Terms({name: flag_of(name) for name in names})
