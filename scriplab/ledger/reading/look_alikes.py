"""Names that look like another way to write a member's: a slip, an initial or a nickname."""

import re
from collections import defaultdict
from collections.abc import Iterator

from scriplab.core.compiled import Ints
from scriplab.files.locales import plain as plainly

_MOST_NAMES = 5000  # Beyond that, a program wrote them, and many real ones are alike.
_SHORTEST_WITH_A_SLIP, _LONGEST = 4, 40
_RARER = 3  # A slip is at least this many times as rare as the name.
_FAR_RARER = 8  # and one that changes a letter, which also makes Maria of Mario
_SHORTEST_ALONE = 6  # for that, in a name of one word
_PLAIN = str.maketrans("łøđı.-,", "lodi   ", "'’")
_NEARLY_ALL = 0.85
_OF_A_PERSON = re.compile(r"[^\W\d_]+(?:[-'’., ]+[^\W\d_]+){0,5}\.?")
_NICKNAMES = {
    nickname: name
    for entry in (
        *("andrew andy", "anthony tony", "barbara barb", "benjamin ben", "charles charlie"),
        *("christopher chris", "daniel dan danny", "david dave", "deborah debbie", "edward ed ted"),
        *("elizabeth liz beth betty", "james jim", "jennifer jen jenny", "joseph joe"),
        *("katherine kate kathy", "margaret maggie peggy", "matthew matt", "michael mike"),
        *(
            "nicholas nick",
            "patricia pat trish",
            "peter pete",
            "rebecca becky",
            "richard rich dick",
        ),
        *("robert bob rob", "stephen steve", "susan sue", "thomas tom", "william bill will"),
    )
    for name, *nicknames in [entry.split()]
    for nickname in nicknames
}

_Words = tuple[str, ...]


def look_alikes(spellings: list[str], rows: Ints) -> dict[int, list[int]]:
    """For each name that may be a variant, those that it may stand for. `rows` is by name."""
    if len(spellings) > _MOST_NAMES:
        return {}
    people = {
        number: tuple(plainly(name).translate(_PLAIN).split())
        for number, name in enumerate(spellings)
        if len(name) <= _LONGEST and _OF_A_PERSON.fullmatch(name)
    }
    by_variant = defaultdict[_Words, set[int]](set)
    for number, words in people.items():
        for variant in _variants(words):
            by_variant[variant].add(number)

    def meant_by(number: int, words: _Words) -> set[int]:
        in_full = (_NICKNAMES.get(words[0], ""), *words[1:]) if len(words) > 1 else ()
        shortened = by_variant.get(("short", *words), set()) | by_variant.get(in_full, set())
        mistyped = by_variant.get(("slip", *words), set()).union(
            *(by_variant.get(each, ()) for each in _with_a_slip(words))
        )
        changed = by_variant.get(("off", *words), set()).union(
            *(
                by_variant.get(key, ())
                for each in _one_letter_off(words)
                for key in (each, ("off", *each))
            )
        )
        same = {n for n in by_variant[words] if (rows[n], n) > (rows[number], number)}
        same |= {n for n in changed if rows[n] >= _FAR_RARER * rows[number]}
        return shortened | same | {n for n in mistyped if rows[n] >= _RARER * rows[number]}

    found = {n: meant for n, words in people.items() if (meant := meant_by(n, words) - {n})}
    # "Robert W." is no more in doubt for the slip "Robert Wodo".
    plain = {number: sorted(meant - found.keys()) for number, meant in found.items()}
    return {number: _likeliest(meant, rows) for number, meant in plain.items() if meant}


def _likeliest(meant: list[int], rows: Ints) -> list[int]:
    """One alone, if nearly all of their rows are that one's."""
    return [n for n in meant if rows[n] >= _NEARLY_ALL * rows[meant].sum()] or meant


def _variants(words: _Words) -> Iterator[_Words]:
    yield words
    yield from (("slip", *each) for each in _with_a_slip(words))
    yield from (("off", *each) for each in _one_letter_off(words))
    if len(words) > 1 and min(len(words[0]), len(words[-1])) > 1:
        yield "short", *words[:-1], words[-1][0]
        yield "short", words[0][0], *words[1:]


def _with_a_slip(words: _Words) -> Iterator[_Words]:
    """Two letters swapped, or in a full name one left out."""
    for place, word in enumerate(words):
        for cut in range(1, len(word) * (len(word) >= _SHORTEST_WITH_A_SLIP)):
            slips = [word[:cut] + word[cut : cut + 2][::-1] + word[cut + 2 :]]
            if len(words) > 1 and cut < len(word) - 1:
                slips.append(word[:cut] + word[cut + 1 :])
            yield from ((*words[:place], s, *words[place + 1 :]) for s in slips if s != word)


def _one_letter_off(words: _Words) -> Iterator[_Words]:
    """With one left out, and with a mark in its place."""
    for place, word in enumerate(words):
        shortest = _SHORTEST_WITH_A_SLIP if len(words) > 1 else _SHORTEST_ALONE
        for cut in range(len(word) * (len(word) >= shortest)):
            for mark in ("", "?"):
                yield (*words[:place], word[:cut] + mark + word[cut + 1 :], *words[place + 1 :])
