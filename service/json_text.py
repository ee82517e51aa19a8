"""Bytes to JSON values: any Unicode encoding, and for anything else a message with the cause."""

import json
import re
from collections import Counter
from typing import Any

from scriplab import LimitError, UnreadableFileError

# Each is tried where the parser stopped, and the first that matches gives the mend.
_MENDS = [
    (r"$", "The text ends too early. Close every bracket and quote."),
    (r"//|/\*|#", "JSON has no comments. Remove it."),
    (r"['‘’“”„]", 'Use straight double quotes (") around names and text.'),
    (r"(?<=\d,)\d", "Write numbers with a decimal point and no separators, as in 1000.5."),
    (r",?\s*[}\]]", "Remove the comma before the bracket, or add the missing value."),
    (r"True|False|None", "Write true, false and null in lower case."),
    (r"[^\S \t\r\n]|[\u200b\ufeff\x00\x1a]", "Remove the invisible character there."),
    (r"(?<=\d)[\d_.%]|[+.−]\d", "Write the number plainly, as in 1000, 0.5 or 1e6."),
]
_USUAL_MEND = "Put names and text in double quotes, with a comma between items."


def parse_json(body: bytes, max_depth: int) -> Any:
    """NaN and 1e999 come through as floats, so that validation can name their field."""
    text = decoded(body)
    if not text.strip():
        raise UnreadableFileError('The body is empty. Send JSON, as in {"game": {…}}.')
    try:
        value = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise UnreadableFileError(_explain(error)) from error
    except RecursionError as error:
        raise _too_deep(max_depth) from error
    except UnreadableFileError:
        raise
    except ValueError as error:
        raise UnreadableFileError("A number has thousands of digits. Shorten it.") from error
    if text.count("[") + text.count("{") > max_depth and _is_deeper(value, max_depth):
        raise _too_deep(max_depth)
    return value


def decoded(body: bytes) -> str:
    encoding = json.detect_encoding(body)
    try:
        return body.decode(encoding)
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        raise UnreadableFileError(
            f"Line {line} of the body is not valid {encoding.upper()}: it has the byte "
            f"0x{error.object[error.start]:02X}. Save the file with the encoding UTF-8.",
        ) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise UnreadableFileError(f"The field {name[:100]!r} is given twice. Keep only one.")
    return fields


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)


def _explain(error: json.JSONDecodeError) -> str:
    text, position = error.doc, error.pos
    mends = (mend for pattern, mend in _MENDS if re.compile(pattern).match(text, position))
    near = text[max(0, position - 30) : position + 15]
    return (
        f"The body is not valid JSON at line {error.lineno}, column {error.colno}, near {near!r}: "
        f"{error.msg.removesuffix(' at')}. {next(mends, _USUAL_MEND)}"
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
    return LimitError(f"It nests deeper than the limit max_json_depth of {max_depth}. Flatten it.")
