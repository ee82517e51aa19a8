"""Bytes to JSON values: any Unicode encoding, and for anything else a message with the cause."""

import json
import re
from collections import Counter
from typing import Any

from scriplab import LimitError, UnreadableFileError
from scriplab.core.notice import Notice
from service.notices import Say

# Each is tried where the parser stopped, and the first that matches gives the mend.
_MENDS = [
    (r"$", Say.close_the_brackets),
    (r"//|/\*|#", Say.remove_the_comment),
    (r"['‘’“”„]", Say.use_straight_quotes),
    (r"(?<=\d,)\d", Say.use_a_decimal_point),
    (r",?\s*[}\]]", Say.remove_the_comma),
    (r"True|False|None", Say.use_lower_case),
    (r"[^\S \t\r\n]|[\u200b\ufeff\x00\x1a]", Say.remove_the_invisible),
    (r"(?<=\d)[\d_.%]|[+.−]\d", Say.write_it_plainly),
]


def parse_json(body: bytes, max_depth: int) -> Any:
    """NaN and 1e999 come through as floats, so that validation can name their field."""
    text = decoded(body)
    if not text.strip():
        raise UnreadableFileError(Say.body_empty())
    try:
        value = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise UnreadableFileError(_explain(error)) from error
    except RecursionError as error:
        raise _too_deep(max_depth) from error
    except UnreadableFileError:
        raise
    except ValueError as error:
        raise UnreadableFileError(Say.number_too_long()) from error
    if text.count("[") + text.count("{") > max_depth and _is_deeper(value, max_depth):
        raise _too_deep(max_depth)
    return value


def decoded(body: bytes) -> str:
    if re.match(rb"\x1f\x8b|x[\x01\x9c\xda]|\(\xb5/\xfd|PK\x03\x04|BZh[1-9]", body):
        raise UnreadableFileError(Say.body_is_compressed())
    encoding = json.detect_encoding(body)
    try:
        return body.decode(encoding)
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        raise UnreadableFileError(
            Say.body_not_unicode(
                line=line, encoding=encoding.upper(), byte=error.object[error.start]
            ),
        ) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise UnreadableFileError(Say.field_given_twice(name=name[:100]))
    return fields


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)


def _explain(error: json.JSONDecodeError) -> Notice:
    text, position = error.doc, error.pos
    mends = (mend for pattern, mend in _MENDS if re.compile(pattern).match(text, position))
    near = text[max(0, position - 30) : position + 15]
    return Say.not_json(
        line=error.lineno,
        column=error.colno,
        near=near,
        cause=error.msg.removesuffix(" at"),
        mend=next(mends, Say.quote_the_names)(),
    )


def _is_deeper(value: Any, max_depth: int) -> bool:
    level = [value]
    for _ in range(max_depth + 1):
        containers = [each for each in level if isinstance(each, dict | list)]
        if not containers:
            return False
        level = [x for each in containers for x in (each.values() if type(each) is dict else each)]
    return True


def _too_deep(max_depth: int) -> LimitError:
    return LimitError(Say.body_too_deep(limit="max_json_depth", most=max_depth))


def begins_as_json(head: bytes) -> bool:
    """For a route that takes JSON or a table. It may be in UTF-16, or follow a comment or fence."""
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
    return re.match(rb"(\s*+(```|//|/\*|#).*+)*+\s*+(\{|\[\s*+[{\]])", text) is not None
