"""Rows that a column of states, or a flag such as `deleted_at`, says do not count."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from scriplab.core.notice import Notice
from scriplab.files.headings import key_of
from scriplab.files.notices import Say
from scriplab.files.rows import Rows

_MOST_STATES = 12
_YES = re.compile("t|true|y|yes|1|x|ja|oui|s[ií]|wahr|vrai|verdadero")
_NO = re.compile("f|false|n|no|0+|nein|non|falsch|faux|falso")
_A_DAY = re.compile(r"\b20[0-9]{2}|^[0-9]{1,2}[./-][0-9]+[./-][0-9]{2}\b|^1[0-9]{9}")
_REMOVED = "deleted|erased|removed|cancell?ed|void(ed)?|reversed|refunded|closed|archived|disabled"
_FLAG_OF_THE_VOID = re.compile(f"(is|date)?({_REMOVED})(at|on|date)?")
_FLAG_OF_THE_VALID = re.compile("(is)?(active|enabled)")


class Sieve(NamedTuple):
    column: int
    is_void: Callable[[str], bool]
    name: str = ""  # of the state, for a flag


def flags_in(header: list[str], but: str) -> Iterator[Sieve]:
    """`but` is a pattern for the headings that mean something else in such a file."""

    def is_set(cell: str) -> bool:
        return bool(_YES.fullmatch(key_of(cell[:40])) or _A_DAY.search(cell[:40]))

    for column, heading in enumerate(header):
        key = key_of(heading)
        if re.search(but, key):
            continue
        if _FLAG_OF_THE_VOID.fullmatch(key):
            yield Sieve(column, is_set, heading)
        elif _FLAG_OF_THE_VALID.fullmatch(key):
            yield Sieve(
                column, lambda cell: bool(_NO.fullmatch(key_of(cell[:40]))), f"not {heading}"
            )


class States:
    """Sifts a file's rows, and counts them by state."""

    def __init__(self, sieves: list[Sieve]) -> None:
        self._sieves, self.kept, self.void = sieves, Counter[str](), Counter[str]()

    def sift(self, batch: Rows) -> Rows:
        for sieve in self._sieves:
            if not len(batch.numbers):
                break
            states, which = batch.columns[sieve.column].distinct()
            is_void = np.array([*map(sieve.is_void, states)])
            for state, void, count in zip(
                states, is_void, np.bincount(which).tolist(), strict=True
            ):
                key = (sieve.name or state).strip()[:40].lower()
                if void:
                    self.void[key] += count
                elif not sieve.name and (key in self.kept or len(self.kept) < _MOST_STATES):
                    self.kept[key] += count
            batch = batch.only(~is_void[which]) if is_void.any() else batch
        return batch

    def about_the_void(self) -> list[Notice]:
        return [Say.void_rows_left_out(states=counted(self.void))] if self.void else []


def counted(states: Counter[str]) -> list[Notice]:
    shown = sorted(states.items())[:_MOST_STATES]
    return [Say.rows_in_state(rows=count, state=state) for state, count in shown]
