"""Parse a cell's whole text as a date, including lists of dates and words such as circa or before.

This module is the entry point of the date grammar.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from dalod.dates import qualifiers, reasons
from dalod.dates.brackets import read_bracketed
from dalod.dates.ranges import read_pair, read_range
from dalod.dates.result import NO_DATE, Reading
from dalod.dates.span import Ambiguity, Candidate, DateOptions, Span, combine_marks, covering
from dalod.dates.western.edtf import read_edtf
from dalod.dates.western.leading_dash import rewrite_dashes

LONGEST_TEXT = 200
"""The maximum length of a date's text, in characters.

The limit bounds the time that any regular expression can take.
"""

_END_BREAK = re.compile("[~–至]")
_DASHED_NUMBER = re.compile(r"~?-\d+(?:$|[~/])")
_SIGNED_YEAR = re.compile(r"(?<![\dx])-\d")
_HAS_WORDS = re.compile(r"[^\W\d]")
_CENTURY = re.compile("centur|世[紀纪]")
_CLAUSE_BREAK = re.compile(r" ?[,;(] ?")
_NO_PAIR = re.compile(r"[,;] ?\d\d?$|\d{4}[-/]\d")
"""Matches a list of two dates in which the second must not be completed from the first.

In `1764 or 66`, the 66 is completed to 1766. That is unsafe in `1764, 66` or `1764-5 or 66`, where a number
may be a month or the end of a range.
"""
_LISTS = (
    (re.compile(r",? or | \(or |或"), "[]"),
    (re.compile(r" ?; ?"), "{}"),
    (re.compile(r",? and | & | ?, ?|[及與和]"), "{}"),
)


def read_text(
    text: str,
    calendar: str | None,
    order: str | None,
    period: tuple[int, int] | None = None,
    hundreds: str | None = None,
    leading_dash: str | None = None,
    edtf: bool = False,
) -> Reading:
    """Parse `text` with the full date grammar. The arguments and the result are as for `dates.parse`."""
    text = text.strip()
    if len(text) > LONGEST_TEXT:
        return Reading("unknown", reason=reasons.UNKNOWN_FORM)
    text = qualifiers.tidy(text)
    if _says_no_date(text):
        return Reading("unknown", reason=NO_DATE)
    options = DateOptions(calendar, order, period, hundreds, leading_dash, edtf)
    try:
        span = _read_any_notation(text, options) if len(text) <= LONGEST_TEXT else None
    except reasons.DateRefusal as refusal:
        # A five-digit number within a longer text is a typing error, as in c.18799–1802.
        if not text.replace(".", "").isdigit() and refusal.reason == reasons.spreadsheet_number().reason:
            return Reading("unknown", reason=reasons.UNKNOWN_FORM)
        return Reading(refusal.status, reason=refusal.reason)
    if span is None or (span.first is None and span.last is None):
        dashed = not leading_dash and _DASHED_NUMBER.match(text)
        return Reading("unknown", reason=reasons.LEADING_DASH if dashed else reasons.UNKNOWN_FORM)
    if span.backwards:
        return Reading("invalid", span.first, span.last, "", span.iso, reasons.BACKWARDS)
    return Reading("ok", span.first, span.last, span.edtf, span.iso)


def _says_no_date(text: str) -> bool:
    if text.startswith(("1", "2")):
        return False
    return all(map(qualifiers.NO_DATE.fullmatch, map(str.strip, _END_BREAK.split(text))))


def _read_any_notation(text: str, options: DateOptions) -> Span | None:
    """Parse `text` as it is written, and if that fails try simplified spellings of it.

    The simplified spellings leave out what a cataloguer added to the date, such as a weekday or `[sic]`.
    Returns None if no spelling is recognised.
    """
    if options.leading_dash:
        text = rewrite_dashes(text, options.leading_dash)
    refusal = None
    try:
        if (span := _read_cell(text, options)) and span[:2] != (None, None):
            return span
    except reasons.DateRefusal as error:
        refusal = error
    for plain, keeps_iso in _plain_forms(text):
        try:
            if len(plain) <= LONGEST_TEXT and (span := _read_cell(plain, options)):
                return span if keeps_iso else span.without_iso()
        except reasons.DateRefusal as error:
            refusal = error
            if error.status == "invalid":
                break
    if refusal:
        raise refusal
    return None


def _plain_forms(text: str) -> Iterator[tuple[str, bool]]:
    """Yield simplified spellings of a date's text, as (spelling, keeps_iso) pairs.

    `keeps_iso` is true if a date read from that spelling may be displayed in ISO 8601 rather than as typed.
    """
    # These and `clauses` are imported on first use, so that common dates never wait for their patterns.
    from dalod.dates.chinese import rewrites as chinese_rewrites
    from dalod.dates.western import rewrites as western_rewrites

    for plain in () if text.isascii() else chinese_rewrites.plain_forms(text):
        yield plain, True
    for plain in western_rewrites.plain_forms(text):
        yield plain, False


def _read_cell(text: str, options: DateOptions) -> Span | None:
    """Parse a cell's whole text as a date, or return None if it has no known form.

    The forms tried are EDTF, a single date or range, a list, a date with brackets, and several clauses.
    """
    may_be_edtf = text.isascii() and not (options.leading_dash == "bc" and _SIGNED_YEAR.search(text))
    if may_be_edtf and (span := read_edtf(text, options.edtf)):
        return span
    if text[0] + text[-1] in ("[]", "()") and text.find(text[-1]) >= text.rfind(text[0]):
        # A cataloguer's brackets say that the date is not on the item itself.
        span = _read_cell(inner, options) if (inner := text[1:-1].strip()) else None
        return span and span.without_iso()
    if text[-1] == "." and text[-2:-1].isdigit():
        text = text[:-1]
    try:
        span = (
            _read_before_later_event(text, options)
            or _read_phrase(text, options)
            or _read_several(text, options)
            or read_bracketed(text, options, _read_phrase)
        )
    except reasons.DateRefusal as refusal:
        # Part of a name may have been taken for a faulty date, as the 25 of `Eastern Han, 25-220 AD`.
        if not isinstance(refusal, Ambiguity) and (span := _try_clauses(text, options)):
            return span
        raise
    return span or _read_clauses(text, options)


def _read_clauses(text: str, options: DateOptions) -> Span | None:
    if not _HAS_WORDS.search(text):
        return None
    from dalod.dates.clauses import read_clauses

    return read_clauses(text, options, _read_clause)


def _read_clause(text: str, options: DateOptions) -> Span | None:
    return _read_phrase(text, options) or _read_list(text, options)


def _try_clauses(text: str, options: DateOptions) -> Span | None:
    """Parse `text` as one date given in several clauses, but return None instead of raising `DateRefusal`."""
    try:
        return _read_clauses(text, options)
    except reasons.DateRefusal:
        return None


def _read_several(text: str, options: DateOptions) -> Span | None:
    """Parse a list of dates, or clauses that narrow one date, such as `17th century, after 1642`."""
    span = _read_list(text, options)
    if not span or span.short or not ("," in text or ";" in text):
        return span
    if None in span[:2] and _CENTURY.search(text):
        # As a list, `17th century, after 1750` would hide that its clauses disagree.
        return _read_clauses(text, options) or span
    return _try_clauses(text, options) or span


def _read_before_later_event(text: str, options: DateOptions) -> Span | None:
    """Return the first date of a text that goes on to a later event: 1970 for `1970, printed 1990`.

    Returns None if the text names no later event.
    """
    for found in _CLAUSE_BREAK.finditer(text):
        clause = _CLAUSE_BREAK.split(text[found.end() :], maxsplit=1)[0]
        if qualifiers.LATER_EVENT.search(clause):
            own = text[: found.start()]
            if clause.startswith("dated ") and (span := _try_clauses(text, options)):
                return span
            span = _read_phrase(own, options) or _read_several(own, options)
            return span and span.without_iso()
    return None


def _read_phrase(text: str, options: DateOptions, mark: str = "") -> Span | None:
    """Parse one date or range together with the words that qualify it, or return None if `text` is neither.

    Examples are `c. 1850`, `1850?`, `printed 1850` and `before 1850`. `mark` is an EDTF mark (~, ? or %) to
    add to the result.
    """
    if text[:1].isdigit() and text[-1].isdigit():
        return read_range(text, options, mark)
    text, own_mark = qualifiers.split_marks(text)
    mark = combine_marks(mark, own_mark)
    if (plain := qualifiers.without_event(text)) != text:
        span = _read_phrase(plain, options, mark)
        return span and span.without_iso()
    for pattern, opened in ((qualifiers.AFTER, Span.onwards), (qualifiers.BEFORE, Span.or_earlier)):
        if found := pattern.fullmatch(text):
            if text.startswith("from ") and (span := read_range(text, options, mark)):
                return span
            plain, own_mark = qualifiers.split_marks(found[found.lastindex or 0])
            span = read_range(plain, options, combine_marks(mark, own_mark))
            return span if span is None or span.backwards else opened(span)
    return read_range(text, options, mark)


def _read_list(text: str, options: DateOptions) -> Span | None:
    """Read a list such as `1816 or 1817` or `1833 and 1836`, as one span that covers all its dates."""
    for separator, brackets in _LISTS:
        members = separator.split(text.removesuffix(")") if "(or " in text else text)
        if len(members) == 1:
            continue
        shares_parts = len(members) == 2 and not _NO_PAIR.search(text)
        if shares_parts and (pair := read_pair(members[0], members[1], options)):
            return covering(pair, brackets)
        if len({bool(qualifiers.COUNTED_DOWN.search(member)) for member in members}) > 1:
            return None  # One B.C. may or may not stand for all of them.
        spans = []
        for member in members:
            span = _read_phrase(member, options)
            if span is None or span.backwards:
                return span
            spans.append(span)
        return covering(spans, brackets)
    return None


def candidates(text: str, options: DateOptions) -> Sequence[Candidate]:
    """Return the possible meanings of an ambiguous reign date, or of the ambiguous end of a range."""
    try:
        _read_any_notation(qualifiers.tidy(text), options)
    except reasons.DateRefusal as refusal:
        return refusal.candidates if isinstance(refusal, Ambiguity) else ()
    return ()
