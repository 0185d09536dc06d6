"""Read a date that is given a second time in brackets, as in 乾隆十五年(1750)七月.

The dates outside and inside the brackets must agree, and the narrower of the two is the result.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from dalod.dates import reasons
from dalod.dates.gregorian import day_number, iso_day
from dalod.dates.ranges import range_ends, read_pair
from dalod.dates.span import Ambiguity, DateOptions, Span

PhraseReader = Callable[[str, DateOptions], Span | None]

_BRACKET = re.compile(r" ?\(([^()]+)\)")
_GREGORIAN_REFORM = 2299161
_LONGEST_MONTH = 31
_SHARED_BY_DYNASTIES = 0.8
"""The share of days that a dynasty and the Western years given for it must have in common to agree.

An exact match is not required, since historians differ on when a dynasty began or ended.
"""


def read_bracketed(text: str, options: DateOptions, read: PhraseReader) -> Span | None:
    """Read a date or a range that is given again in brackets, such as 乾隆十五年(1750).

    Returns None unless `text` is a date with one or two pairs of brackets. `read` is the function that parses
    each part: the text outside the brackets, and the text inside each pair.
    """
    inner = _BRACKET.findall(text)
    outer = _BRACKET.sub("", text)
    if not inner or len(inner) > 2 or not outer or text[0] == "(" or "(" in outer or ")" in outer:
        return None
    # Replace each bracketed part with NUL, so that a range separator inside brackets is ignored.
    ends = range_ends(_BRACKET.sub("\0", text))
    of_the_whole = text[-1] == ")" and len(inner) == 1 and (outer.isascii() or _is_range(inner[0]))
    if ends and not of_the_whole:
        return _read_noted_range(ends, inner, options, read)
    for note in inner:
        span = _read_with_note(partial(read, outer), outer, note, options, read)
        if span is None:
            break
    return span


def _is_range(text: str) -> bool:
    """Return whether `text` looks like a range, a century or a decade, rather than a single date."""
    return bool(range_ends(text)) or text.count("-") == 1 or text.endswith(("世紀", "年代"))


def _read_noted_range(
    ends: tuple[str, str], inner: list[str], options: DateOptions, read: PhraseReader
) -> Span | None:
    """Read a range in which one end or both have a second date in brackets after them.

    `ends` is the texts of the start and the end, with a NUL character in place of each bracketed part.
    `inner` is the texts that were in the brackets. Returns None if the range is not understood.
    """
    start, end = (each.replace("\0", "") for each in ends)
    if any(each.count("\0") > 1 for each in ends):
        return None
    notes = [inner[0] if "\0" in ends[0] else "", inner[-1] if "\0" in ends[1] else ""]
    known = [span for note in notes if note and (span := _unless_ambiguous(partial(read, note), options))]
    try:
        pair = read_pair(start, end, options)
    except Ambiguity:
        if not known or known[0].first is None or known[-1].last is None:
            raise
        pair = read_pair(start, end, options._replace(period=(known[0].first, known[-1].last)))
    if not pair:
        return None
    first, last = (
        _read_with_note(partial(_already_read, span), text, note, options, read) if note else span
        for span, text, note in zip(pair, (start, end), notes, strict=True)
    )
    return first and last and first.until(last)


def _already_read(span: Span, _: DateOptions) -> Span:
    return span


def _unless_ambiguous(read: Callable[[DateOptions], Span | None], options: DateOptions) -> Span | None:
    """Return `read(options)`, or None if the date that it reads is ambiguous."""
    try:
        return read(options)
    except Ambiguity:
        return None


def _read_with_note(
    read_outer: Callable[[DateOptions], Span | None],
    text: str,
    note: str,
    options: DateOptions,
    read: PhraseReader,
) -> Span | None:
    """Read the date `text` and the date `note` from its brackets, and return the narrower span.

    If one date is ambiguous, the other chooses its meaning, and takes priority over the `period` option.
    Returns None if either date is not understood, and raises `DateRefusal` if the two disagree.
    """
    read_inner = partial(read, note)
    try:
        outer = read_outer(options._replace(period=None))
    except Ambiguity:
        inner = _unless_ambiguous(read_inner, options)
        outer = _read_near(read_outer, options, inner, text, note) if inner else read_outer(options)
    inner = outer and _read_near(read_inner, options, outer, text, note)
    if not outer or not inner or outer.first is None or inner.first is None:
        return None
    if outer.last is None and outer.first <= inner.first and not text.isascii() and not text[-1].isdigit():
        return inner  # 民國(1912–1949)
    if outer.last is None or inner.last is None:
        return outer if outer[:2] == inner[:2] else None
    if both := narrower_if_agreeing(outer, inner):
        return both
    raise reasons.brackets_disagree(outer.edtf, inner.edtf)


def _read_near(
    read: Callable[[DateOptions], Span | None], options: DateOptions, other: Span, text: str, note: str
) -> Span | None:
    """Call `read` to parse a date, and if it is ambiguous choose the meaning that agrees with `other`.

    `text` and `note` are the texts outside and inside the brackets, for the error message.
    """
    if other.first is None or other.last is None:
        return read(options)
    try:
        return read(options._replace(period=(other.first, other.last)))
    except Ambiguity as error:
        if not error.in_period:
            raise reasons.brackets_disagree(text, note) from None
        agreeing = [span for _, span in error.candidates if span.last and narrower_if_agreeing(span, other)]
        if len(agreeing) != 1:
            raise
        return agreeing[0]


def _days(span: Span) -> tuple[int, int]:
    assert span.first is not None and span.last is not None
    return span.first, span.last


def _inside(narrow: tuple[int, int], wide: tuple[int, int]) -> bool:
    return wide[0] <= narrow[0] and narrow[1] <= wide[1]


def narrower_if_agreeing(outer: Span, inner: Span) -> Span | None:
    """Return the narrower of two closed spans that give the same date, or None if they disagree."""
    for named, other in ((outer, inner), (inner, outer)):
        if named.years and not other.years:
            return _compare_with_western(named, other)
    for narrow, wide in ((outer, inner), (inner, outer)):
        if _inside(_days(narrow), _days(wide)):
            return narrow
    return (
        outer
        if outer.years and outer.years == inner.years and _overlap(outer, inner) > _LONGEST_MONTH
        else None
    )


def _overlap(one: Span, other: Span) -> int:
    """Return the number of days that two closed spans share, which is 0 or less if they do not overlap."""
    return min(_days(one)[1], _days(other)[1]) - max(_days(one)[0], _days(other)[0]) + 1


def _compare_with_western(named: Span, western: Span) -> Span | None:
    """Return the narrower of the spans `named` and `western`, or None if they disagree.

    `named` is a reign date or a dynasty, and `western` is the Western date given for it. A lunar year agrees
    with the Western year that most of it lies in, though it runs into the next Western year.
    """
    assert named.years
    own, other = _days(named), _days(western)
    usual = day_number(named.years[0], 1, 1), day_number(named.years[1], 12, 31)
    length, other_length = own[1] - own[0] + 1, other[1] - other[0] + 1
    if _inside(own, other) or _inside(usual, other):
        return named
    if _inside(other, own) or (other_length >= 365 and length > 400 and _inside(other, usual)):
        return western
    if min(length, other_length) <= _LONGEST_MONTH and _overlap(named, western) > 0:
        return named if length <= _LONGEST_MONTH else western
    if own == usual and _overlap(named, western) >= _SHARED_BY_DYNASTIES * max(length, other_length):
        return western
    # Histories give days before 1582 in the Julian calendar.
    if length == other_length == 1 and own[0] < _GREGORIAN_REFORM and _as_julian(other[0]) == own[0]:
        return named
    return None


def _as_julian(day: int) -> int:
    """Take the Gregorian date of `day` as a Julian-calendar date, and return that date's day number."""
    text = iso_day(day)
    year = int(text[:-6]) - (text[-5:-3] <= "02")
    return day + year // 100 - year // 400 - 2
