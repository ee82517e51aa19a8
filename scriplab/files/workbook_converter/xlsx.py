"""Rewrite the parts of an .xlsx file that the parser would misread."""

import re

from .marks import UNSAVED_FORMULA

_PREFIX = rb"(?:\w++:)?"
_ERROR = re.compile(rb"""t=(["'])e\1(?=[^<>]*+>\s*+<(?:\w++:)?[fv]\b)""")
_CELL = rb"<(?P<prefix>%b)c(?P<attributes>\s[^<>]*+|)(?<!/)>\s*+" % _PREFIX
_FORMULA = rb"<%bf\b[^<>]*+>(?:(?<=/>)|[^<]*+</[^<>]*+>)\s*+" % _PREFIX
_END = rb"\s*+</(?P=prefix)c>"
_NO_VALUE = rb"(?:<%bv\s*+/>|<%bv></%bv>)?" % ((_PREFIX,) * 3)
_ZERO = rb"<%bv>0</%bv>" % ((_PREFIX,) * 2)
_WITH_A_FORMULA = re.compile(_CELL + _FORMULA)
_WITHOUT_A_VALUE = re.compile(_CELL + _FORMULA + _NO_VALUE + _END)
_WITH_A_ZERO = re.compile(_CELL + _FORMULA + _ZERO + _END)
_LONG_VALUE = rb"v>(?P<digits>[0-9]{16,}+)</"
_WITH_A_LONG_NUMBER = re.compile(
    _CELL + rb"(?:%b)?<%b%b[^<>]*+>" % (_FORMULA, _PREFIX, _LONG_VALUE) + _END
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")

_CLOCK_FORMATS, _DURATION_FORMAT = {b"18", b"19", b"20", b"21", b"45", b"47"}, b"46"
_GENERAL_FORMAT = b"0"
_OWN_FORMAT = re.compile(rb"<%bnumFmt\s[^<>]*+>" % _PREFIX)
_LITERALS = re.compile(rb"&quot;.*?&quot;|\[[^\]]*+\]|[\\_*].|&\w+;|am/pm|general|(?<=s)[.,]0+")
_FORMAT_OF_A_STYLE = re.compile(rb'(<%bxf\s[^<>]*?numFmtId=")([0-9]+)' % _PREFIX)


def mended_sheet(xml: bytes, *, awaits_calculation: bool) -> bytes:
    """Errors, formulas without a value and long whole numbers become text."""
    if b'"e"' in xml or b"'e'" in xml:
        xml = _ERROR.sub(b't="str"', xml)
    if b"f>" in xml:
        xml = _WITHOUT_A_VALUE.sub(_unless_empty_text, xml)
        # A program that cannot calculate may save a 0 for every formula.
        if awaits_calculation and _count(_WITH_A_ZERO, xml) == _count(_WITH_A_FORMULA, xml):
            xml = _WITH_A_ZERO.sub(lambda cell: _as_text(cell, UNSAVED_FORMULA.encode()), xml)
    if re.search(_LONG_VALUE, xml):
        xml = _WITH_A_LONG_NUMBER.sub(lambda cell: _as_text(cell, cell["digits"]), xml)
    return xml


def _count(pattern: re.Pattern[bytes], xml: bytes) -> int:
    return sum(1 for _ in pattern.finditer(xml))


def _unless_empty_text(cell: re.Match[bytes]) -> bytes:
    is_text = _TYPE.findall(cell["attributes"]) == [b"str"]
    return cell[0] if is_text else _as_text(cell, UNSAVED_FORMULA.encode())


def _as_text(cell: re.Match[bytes], text: bytes) -> bytes:
    prefix, attributes = cell["prefix"], _TYPE.sub(b"", cell["attributes"])
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, attributes, prefix, text, *[prefix] * 2)


def mended_styles(xml: bytes) -> bytes:
    """Times of day become durations, which keep their sign and their whole days.

    A format with a place for a digit is a number's, whatever letters stand beside that.
    """
    mended = dict.fromkeys(_CLOCK_FORMATS, _DURATION_FORMAT)
    for tag in _OWN_FORMAT.findall(xml):
        attributes = dict(re.findall(rb'(\w+)="([^"]*)"', tag))
        number, code = attributes.get(b"numFmtId", b""), attributes.get(b"formatCode", b"")
        letters = set(_LITERALS.sub(b"", code.lower()).partition(b";")[0])
        mended.pop(number, None)
        if letters & set(b"0#?"):
            mended[number] = _GENERAL_FORMAT
        elif letters & set(b"hs") and not letters & set(b"dy"):
            mended[number] = _DURATION_FORMAT
    return _FORMAT_OF_A_STYLE.sub(lambda style: style[1] + mended.get(style[2], style[2]), xml)
