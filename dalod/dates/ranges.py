"""Read one date, or a range of two, and give each date to the reader for its calendar."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from dalod.dates import qualifiers, reasons
from dalod.dates.chinese.numerals import NUMERAL
from dalod.dates.span import DateOptions, Span, combine_marks
from dalod.dates.western import resolve

DateReader = Callable[[str, DateOptions, str, str], Span | None]
"""The type of a function that parses a single date in one calendar.

Its arguments are the date's normalised text, the options, `start` and `end`. If the date ends a range,
`start` is the text of the range's start. If the date starts a range, `end` is the text of the range's end.
Otherwise each is ''.

The function returns None if the text is not a date of its calendar, and raises `DateRefusal` if the date is
impossible or ambiguous. Its callers handle ranges, lists, circa, before and after.
"""

_STARTS_AS_WESTERN = re.compile(
    rf"(?:(?:中[華华])?民[國国]?|[西公紀纪][元曆])?前?(?:[ -~]|{NUMERAL}+(?![國国代朝胡])|元[年月])"
)
_SIGN_IN_A_TITLE = re.compile("至[元正德道和大治順顺寧宁]")
_RANGE_SIGN = re.compile(
    r" ?(?:[~–]+|--|起?[至到迄]| (?:to|until|till|through|-) |(?<= )-(?=[1-9])(?!\d{4})|- ) ?"
)
_RANGE_WORDS = re.compile(r"between (.+) and (.+)|(?:from |[自從从])(.+?)止?|(.+)止")
_WEAK_SIGN = re.compile(r"(?<=.)[-/]")
_YEAR_AND_NUMBER = re.compile(r"(\d{4})([-/])(\d\d?)")
_YEAR_OR_MONTH = re.compile(r"-?\d{4}(?:-\d\d)?|\d{2,3}xx?|y-\d{5,7}")
_MOST_SIGNS = 8


def read_range(text: str, options: DateOptions, mark: str = "") -> Span | None:
    """Parse `text` as one date or as a range of two dates, or return None if it is neither.

    `text` is normalised by `qualifiers.tidy`. `mark` is the EDTF mark for a circa or a ? before the whole
    text, and applies to both ends of a range.
    """
    if found := _RANGE_WORDS.fullmatch(text):
        text = f"{found[1]}–{found[2]}" if found[1] else found[3] or found[4]
        if not _RANGE_SIGN.search(text):
            return None
    if "至" in text and _SIGN_IN_A_TITLE.search(text):
        return _read_despite_titles(text, options, mark)
    if sign := _RANGE_SIGN.search(text):
        start, end = text[: sign.start()], text[sign.end() :]
        if not start or not end:
            return _read_one_sided(start, sign[0].strip(), end, options, mark)
        return _read_ends(start, end, options, mark)
    if (found := _YEAR_AND_NUMBER.fullmatch(text)) and _is_year_range(found, mark):
        return _read_ends(found[1], found[3], options, mark)
    if span := _read_one(text, options):
        return span.marked(mark)
    return _split_at_hyphen_or_slash(text, options, mark)


def _read_one(text: str, options: DateOptions, start: str = "", end: str = "") -> Span | None:
    """Parse a single Western, Chinese or Japanese date, trying the likelier calendar first.

    If the date is one end of a range, `start` or `end` is the text of the other end. Returns None if no
    calendar recognises the text.
    """
    if (text.isascii() and start.isascii()) or "(" in text or "(" in start:
        return resolve.read_date(text, options, start, end)
    if _STARTS_AS_WESTERN.match(start or text):
        return resolve.read_date(text, options, start, end) or _reign_reader()(text, options, start, end)
    return _reign_reader()(text, options, start, end) or resolve.read_date(text, options, start, end)


@cache
def _reign_reader() -> DateReader:
    """Return the reader of Chinese and Japanese dates.

    It is imported on first use, so that Western and 民國 dates never wait for it or for its tables.
    """
    from dalod.dates.chinese.reigns import read_date

    return read_date


def range_ends(text: str) -> tuple[str, str] | None:
    """Split a range's text into (start, end) at the first sure range separator, such as ~ or `to`.

    Returns None if the text has no such separator.
    """
    for sign in _RANGE_SIGN.finditer(text):
        start, end = text[: sign.start()], text[sign.end() :]
        if start and end and not _SIGN_IN_A_TITLE.match(text, sign.start()):
            return start, end
    start, _, end = text.partition("-")
    return (start, end) if start and end and "-" not in end and not start.isascii() else None


def _read_despite_titles(text: str, options: DateOptions, mark: str) -> Span | None:
    """Parse a date or a range in which 至 may either mean "to" or be part of a reign title.

    至 means "to" in 宋至元, but not in 元至元二十年. The text is tried whole first, and then split at each
    possible range separator.
    """
    signs = [sign for sign in _RANGE_SIGN.finditer(text) if sign.start() or sign[0] != "至"]
    refusal = None
    for sign in (None, *signs[:_MOST_SIGNS]):
        try:
            if sign is None:
                span = _read_one(text, options)
                span = span.marked(mark) if span else _split_at_hyphen_or_slash(text, options, mark)
            elif (start := text[: sign.start()]) and (end := text[sign.end() :]):
                span = _read_ends(start, end, options, mark)
            else:
                span = _read_one_sided(start, sign[0].strip(), text[sign.end() :], options, mark)
        except reasons.DateRefusal as error:
            if error.status == "ambiguous":
                raise
            refusal = refusal or error
        else:
            if span:
                return span
    if refusal:
        raise refusal
    return None


def _read_ends(start: str, end: str, options: DateOptions, mark: str) -> Span | None:
    """Parse the texts `start` and `end` as a range, and return its span, or None if they are not dates.

    If one end is unknown, such as `n.d.`, the span is that of the other end. If `end` is a word such as
    `present`, the span has an open end.
    """
    end, end_mark = qualifiers.split_marks(end)
    start, start_mark = qualifiers.split_marks(start)
    start_mark, end_mark = combine_marks(mark, start_mark), combine_marks(mark, end_mark)
    if qualifiers.NO_DATE.fullmatch(start):
        span = _read_one(end, options)
        return span and span.marked(end_mark)
    if end in qualifiers.PRESENT or (qualifiers.NO_DATE.fullmatch(end) and not _ends_a_century(start, end)):
        span = _read_one(start, options)
        return span and (span.onwards() if end in qualifiers.PRESENT else span).marked(start_mark)
    pair = read_pair(start, end, options)
    return pair and pair[0].marked(start_mark).until(pair[1].marked(end_mark))


def read_pair(start: str, end: str, options: DateOptions) -> tuple[Span, Span] | None:
    """Parse two dates that may share parts, such as `1801` and `10`, and return a span for each.

    Each date takes the parts that it omits from the other date. Returns None if either text is not a date.
    """
    end, end_mark = qualifiers.split_marks(end)
    start, start_mark = qualifiers.split_marks(start)
    # Parse the end first: if it is not a date at all, an error in the start is irrelevant.
    last = _read_one(end, options, start=start)
    first = last and _read_one(start, options, end=end)
    return (first.marked(start_mark), last.marked(end_mark)) if first and last else None


def _ends_a_century(start: str, end: str) -> bool:
    """Return whether an `end` of 00 is a year, as in 1799–00 for 1799–1800, and not a missing date."""
    return end in ("00", "00年") and re.search(r"\d[789]\d年?$", start) is not None


def _read_one_sided(start: str, sign: str, end: str, options: DateOptions, mark: str) -> Span | None:
    """Parse a range that has only one end, such as `1945–` or `–1945`.

    Either `start` or `end` is '', and `sign` is the range separator. A ~ leaves no end open: `1863~` is circa
    1863.
    """
    span = _read_one(start or end, options)
    if span is None:
        return None
    if sign != "~":
        return (span.onwards() if start else span.or_earlier()).marked(mark)
    # 1863~ is EDTF for circa 1863. Beside a whole day, ~ is what an export leaves of an empty end.
    return span.marked(combine_marks(mark, "~") if _YEAR_OR_MONTH.fullmatch(start or end) else mark)


def _is_year_range(found: re.Match[str], mark: str) -> bool:
    """Return whether the number after a year, as in 1830-41, is the end of a range rather than a month.

    Raises `DateRefusal` if the number may be either, as in 1801-5.
    """
    year, sign, digits = found.groups()
    number, modulus = int(digits), 10 ** len(digits)
    years_ahead = (number - int(year)) % modulus
    later: bool = number > int(year) % modulus
    if number > 12:
        return later
    if sign == "/":
        return False
    if mark and later:
        return True
    turns_century = len(digits) == 2 and not later and 0 < years_ahead <= 10
    if (later and len(digits) == 1) or (turns_century and (mark or not number)):
        month = f"{year}-{number:02d}" if number else year
        raise reasons.two_meanings(month, f"{year}–{int(year) + years_ahead}")
    return False


def _split_at_hyphen_or_slash(text: str, options: DateOptions, mark: str) -> Span | None:
    """Parse a range whose ends are separated by a hyphen or a slash, or return None if `text` is not one.

    Single dates contain those characters too, so each position is tried in turn: hyphens before slashes, and
    the nearest to the middle first.
    """
    places = [found.start() for found in _WEAK_SIGN.finditer(text)]
    if len(places) > _MOST_SIGNS:
        return None
    refusal = None
    for place in sorted(places, key=lambda place: (text[place] == "/", abs(2 * place - len(text)))):
        start, end = text[:place].strip(), text[place + 1 :].strip()
        if text[place] in start and text[place] not in end and end:
            continue  # 1986-08-21-3 is a serial number, and no range.
        if text[place] in end and text[place] not in start:
            continue
        try:
            span = (
                _read_ends(start, end, options, mark)
                if end
                else _read_one_sided(start, "–", "", options, mark)
            )
        except reasons.DateRefusal as error:
            refusal = refusal or error
        else:
            if span:
                return span
    if refusal:
        raise refusal
    return None
