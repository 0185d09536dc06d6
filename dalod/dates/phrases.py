"""A whole cell: dates and ranges, with the words that qualify, open or list them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dalod.dates import reasons, words
from dalod.dates.brackets import read_bracketed
from dalod.dates.edtf import read_edtf
from dalod.dates.ranges import read_pair, read_range
from dalod.dates.reading import NO_DATE, Reading
from dalod.dates.span import Ambiguity, Candidate, Options, Span, both_marks, covering

LONGEST_TEXT = 200
"""No date is longer, and the limit bounds the time that any pattern can take."""

_END_BREAK = re.compile("[~–至]")
_CLAUSE_BREAK = re.compile(r" ?[,;(] ?")
_NO_PAIR = re.compile(r"[,;] ?\d\d?$|\d{4}[-/]\d")
"""Lists that are no pair such as `1764 or 66`: a member may be a range, or the number a month."""
_LISTS = (
    (re.compile(r",? or | \(or |或"), "[]"),
    (re.compile(r" ?; ?"), "{}"),
    (re.compile(r",? and | & | ?, ?|[及與和]"), "{}"),
)


def read_text(
    text: str, calendar: str | None, order: str | None, period: tuple[int, int] | None = None
) -> Reading:
    text = text.strip()
    if len(text) > LONGEST_TEXT:
        return Reading("unknown", reason=reasons.UNKNOWN_FORM)
    text = words.tidy(text)
    if _says_no_date(text):
        return Reading("unknown", reason=NO_DATE)
    try:
        span = _read_cell(text, Options(calendar, order, period)) if len(text) <= LONGEST_TEXT else None
    except reasons.Refusal as refusal:
        # Five digits among other things are a slip of the keys, as in c.18799–1802.
        if not text.replace(".", "").isdigit() and refusal.reason == reasons.spreadsheet_number().reason:
            return Reading("unknown", reason=reasons.UNKNOWN_FORM)
        return Reading(refusal.status, reason=refusal.reason)
    if span is None or (span.first is None and span.last is None):
        return Reading("unknown", reason=reasons.UNKNOWN_FORM)
    if span.backwards:
        return Reading("invalid", span.first, span.last, "", span.iso, reasons.BACKWARDS)
    return Reading("ok", span.first, span.last, span.edtf, span.iso)


def _says_no_date(text: str) -> bool:
    if text.startswith(("1", "2")):
        return False
    return all(map(words.NO_DATE.fullmatch, map(str.strip, _END_BREAK.split(text))))


def _read_cell(text: str, options: Options) -> Span | None:
    if span := read_edtf(text):
        return span
    if text[0] + text[-1] in ("[]", "()"):
        # A cataloguer's brackets say that the date is not on the item itself.
        span = _read_cell(inner, options) if (inner := text[1:-1].strip()) else None
        return span and span.without_iso()
    if text[-1] == "." and text[-2:-1].isdigit():
        text = text[:-1]
    if span := _before_later_event(text, options):
        return span
    span = _read_phrase(text, options) or _read_list(text, options)
    return span or read_bracketed(text, options, _read_phrase)


def _before_later_event(text: str, options: Options) -> Span | None:
    """In `1970, printed 1990` the first date is the work's."""
    for found in _CLAUSE_BREAK.finditer(text):
        clause = _CLAUSE_BREAK.split(text[found.end() :], maxsplit=1)[0]
        if words.LATER_EVENT.search(clause):
            own = text[: found.start()]
            span = _read_phrase(own, options) or _read_list(own, options)
            return span and span.without_iso()
    return None


def _read_phrase(text: str, options: Options, mark: str = "") -> Span | None:
    """A date or a range, with circa, a doubt, an event, or before or after."""
    if text[:1].isdigit() and text[-1].isdigit():
        return read_range(text, options, mark)
    text, own_mark = words.split_marks(text)
    mark = both_marks(mark, own_mark)
    if (plain := words.without_event(text)) != text:
        span = _read_phrase(plain, options, mark)
        return span and span.without_iso()
    for pattern, opened in ((words.AFTER, Span.onwards), (words.BEFORE, Span.or_earlier)):
        if found := pattern.fullmatch(text):
            if text.startswith("from ") and (span := read_range(text, options, mark)):
                return span
            plain, own_mark = words.split_marks(found[found.lastindex or 0])
            span = read_range(plain, options, both_marks(mark, own_mark))
            return span if span is None or span.backwards else opened(span)
    return read_range(text, options, mark)


def _read_list(text: str, options: Options) -> Span | None:
    """`1816 or 1817`, `1833 and 1836`: the span covers them all."""
    for separator, brackets in _LISTS:
        members = separator.split(text.removesuffix(")") if "(or " in text else text)
        if len(members) == 1:
            continue
        shares_parts = len(members) == 2 and not _NO_PAIR.search(text)
        if shares_parts and (pair := read_pair(members[0], members[1], options)):
            return covering(pair, brackets)
        if len({bool(words.COUNTED_DOWN.search(member)) for member in members}) > 1:
            return None  # One B.C. may or may not stand for all of them.
        spans = []
        for member in members:
            span = _read_phrase(member, options)
            if span is None or span.backwards:
                return span
            spans.append(span)
        return covering(spans, brackets)
    return None


def candidates(text: str, options: Options) -> Sequence[Candidate]:
    """The meanings of an ambiguous reign date, or of the ambiguous end of a range."""
    try:
        _read_cell(words.tidy(text), options)
    except reasons.Refusal as refusal:
        return refusal.candidates if isinstance(refusal, Ambiguity) else ()
    return ()
