"""A stream of bytes as text, in whatever encoding it was saved."""

import codecs
import io
import itertools
import re
from collections.abc import Iterator
from typing import Protocol

from scriplab.core.errors import InvalidInputError, UnreadableFileError
from scriplab.core.limits import Limits
from scriplab.files.code_pages import code_page_of
from scriplab.files.notices import Say
from scriplab.files.workbook import ZIP_SIGNATURE, SheetChooser, sheet_as_csv

_CHUNK_BYTES = 2**17
LONGEST_LINE = 2**17
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_CSV = {
    rb"\xd0\xcf\x11\xe0": Say.old_workbook,
    rb"\x1f\x8b": Say.compressed_file,
    rb"%PDF|\s*<[?!]|\s*<html|\s*\[?\s*\{\s*\"": Say.not_a_table,
}
_CODE_PAGES = (
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp850",
    "cp932",
    "cp949",
    "gbk",
    "mac_roman",
)
# A table copied from a chat or a wiki may bring the fences of its code block.
_FENCE = re.compile(r"^[ \t]*```+\w*[ \t]*$", re.MULTILINE)
_PADDING = "\ufeff\x1a\x00"
_WINDOWS = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]
_ACCENTS_AND_SIGNS = frozenset(_WINDOWS[128:])
_SIGN_IN_A_WORD = re.compile(r"[^\W\d_][¡£¥¦¯±³¶¹¼¾¿\x80-\x9f]|[£¥¦¯±³¶¹¼¾\x80-\x9f][^\W\d_]")
_MOST_ACCENTS = 3  # as in Küçük


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Each byte gets a character of its own, so a wrong guess keeps different names apart."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1").translate(_WINDOWS), error.end


codecs.register_error("scriplab-code-page", _as_windows_text)


class Readable(Protocol):
    """A file opened in binary mode, or anything else with its `read`."""

    def read(self, size: int, /) -> bytes: ...


def require_binary(file: object) -> None:
    if isinstance(file, io.TextIOBase) or not hasattr(file, "read"):
        raise TypeError('Pass a file opened in binary mode, as in open(path, "rb").')


def blocks_of(
    file: Readable, sheet: str | None, limits: Limits, choose: SheetChooser | None = None
) -> Iterator[str]:
    """The text in blocks of whole lines, which end in "\\n". A workbook's sheet comes as CSV."""
    require_binary(file)
    chunks = _chunks_of(file)
    head = next(chunks, b"")
    if head.startswith(ZIP_SIGNATURE):
        workbook = itertools.chain([head], chunks)
        head, chunks = b"", _chunks_of(io.BytesIO(sheet_as_csv(workbook, sheet, limits, choose)))
    elif sheet is not None:
        raise InvalidInputError(Say.not_a_workbook(), ("sheet",))
    return _decoded(itertools.chain([head], chunks), _encoding_of(head))


def _chunks_of(file: Readable) -> Iterator[bytes]:
    """Of one size, however the bytes arrive, so that no answer depends on the network."""
    held = bytearray()
    while more := file.read(_CHUNK_BYTES):
        held += more
        while len(held) >= _CHUNK_BYTES:
            yield bytes(held[:_CHUNK_BYTES])
            del held[:_CHUNK_BYTES]
    yield bytes(held)


def _decoded(chunks: Iterator[bytes], encoding: str) -> Iterator[str]:
    errors = "scriplab-code-page" if not encoding.startswith(("utf-16", "utf-32")) else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    unfinished, count = "", 0
    for chunk in chunks:
        whole, newline, unfinished = (unfinished + decoder.decode(chunk)).rpartition("\n")
        count += whole.count("\n") + len(newline)
        yield _unpadded(whole + newline)
        if len(unfinished) > LONGEST_LINE:
            raise UnreadableFileError(Say.line_too_long(line=count + 1, most=LONGEST_LINE))
    yield _unpadded(unfinished + decoder.decode(b"", final=True))


def _unpadded(text: str) -> str:
    """Marks of a file's start or end go. Inside a line they stay, since they may mean damage."""
    if any(mark in text for mark in _PADDING):
        text = "\n".join(line.strip(_PADDING) for line in text.split("\n"))
    return _FENCE.sub("", text) if "```" in text else text


def _encoding_of(head: bytes) -> str:
    for signature, refusal in _NOT_CSV.items():
        if re.match(signature, head):
            raise UnreadableFileError(refusal())
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:512:2].count(0), head[1:512:2].count(0)
    if abs(even - odd) > len(head[:512]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return code_page_of(head) or "utf-8"


def spellings_of(text: str) -> set[str]:
    """How this text comes out of `blocks_of`, from Unicode or from a common code page."""
    saved = (text.encode(page, "replace") for page in _CODE_PAGES)
    return {text} | {b.decode("utf-8", "scriplab-code-page") for b in saved if b"?" not in b}


def looks_garbled(text: str) -> bool:
    """As another script's code page does, when it is read as the Western one."""
    if text.isascii():
        return False
    if _SIGN_IN_A_WORD.search(text):
        return True
    plain = sum(each.isascii() and each.isalpha() for each in text)
    return sum(each in _ACCENTS_AND_SIGNS for each in text) > max(plain, _MOST_ACCENTS)
