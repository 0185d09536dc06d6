"""Turn the parts of a Western or 民國 date into a span of days, alone or as one end of a range."""

from __future__ import annotations

import re

from dalod.dates import reasons
from dalod.dates.gregorian import iso_year
from dalod.dates.span import DateOptions, Span, date_span, year_span
from dalod.dates.western.forms import PORTIONS, DateParts, EraMark, parse_parts

_ROC_OFFSET = 1911
_HIGHEST_ROC_YEAR = 199
"""The highest number that may be a 民國 year. A higher year with no era can only be Western."""

_LONGEST_CARRY = {1: 5, 2: 30}
"""The most years that a range such as 1898–02 may last, keyed by the number of digits in its end.

The limit applies only if the shortened end falls in the next decade or century.
"""

_COUNTED_UP: dict[EraMark, EraMark] = {"bce": "ce", "before-roc": "roc"}
_MONTH_AND_DAY = re.compile(r"(0?[1-9]|1[0-2])[-/.]([0-9][0-9]?)")


def read_date(text: str, options: DateOptions, start: str, end: str) -> Span | None:
    """Parse `text` as one Western or 民國 date, or return None if it is not such a date.

    If the date is one end of a range, `start` or `end` is the text of the other end, which supplies any parts
    that the date omits. Otherwise both are ''.
    """
    parts = parse_parts(text, options)
    if start and (first := parse_parts(start, options)):
        if first.day is not None and (found := _MONTH_AND_DAY.fullmatch(text)):
            parts = DateParts("", int(found[1]), int(found[2]))
        if parts:
            _complete_end(parts, first, options)
    elif start and parts and not parts.era and len(parts.year) < 4 and parts.length < 100:
        return None  # The 三年 of 光緒元年至三年 belongs to the calendar of its start.
    elif parts and end and (last := parse_parts(end, options)):
        _complete_start(parts, last, options)
    return _to_span(parts, options) if parts else None


def _complete_start(parts: DateParts, last: DateParts, options: DateOptions) -> None:
    """Fill in what a range's start (`parts`) omits, such as its era or month, from the end (`last`).

    Examples are 300–200 B.C., 18th–19th century, 21–25 August 1986 and 1920–30s.
    """
    if parts.bare and last.length >= 100 and len(parts.year) <= 2:
        parts.length = last.length
    elif parts.bare and last.length == 10 and parts.year.endswith("0"):
        parts.length = 10
    elif parts.bare and last.day and len(parts.year) <= 2 and not parts.era:
        parts.year, parts.month, parts.day, parts.length = "", last.month, int(parts.year), 1
    if not parts.year:
        parts.year, parts.era = last.year, last.era
    elif not parts.era and last.era == "bce":
        parts.era = "bce"
    elif not parts.era and parts.bare and options.calendar != "roc":
        early = not last.era and len(last.year) == 3 and int(last.year) > _HIGHEST_ROC_YEAR
        parts.era = "ce" if early or last.era == "ce" else ""


def _complete_end(parts: DateParts, first: DateParts, options: DateOptions) -> None:
    """Fill in what a range's end (`parts`) omits, such as its year or month, from the start (`first`).

    Examples are 1801–10, 民國63年2月至5月, 1986/8/21~25 and August 21–25, 1986.
    """
    short = len(parts.year) <= 2
    if (
        parts.hundred
        and first.length == 10
        and first.year in (str(int(parts.year) - gap) for gap in (10, 20))
    ):
        parts.hundred = False  # 1890s–1900s
    if parts.bare and short and not parts.era and first.month is not None:
        number, parts.year, parts.length = int(parts.year), "", 1
        parts.month, parts.day = (number, None) if first.day is None else (None, number)
    if parts.month is None and parts.day is not None:
        parts.month = first.month
    if not parts.year:
        if first.month is not None:
            parts.year, parts.era = first.year, first.era
    elif parts.era == "bce" and not first.era and len(first.year) == 4 and short and parts.length == 1:
        raise reasons.two_meanings(
            f"{first.year}–{first.year[:2]}{parts.year} B.C.", f"{first.year} B.C.–{parts.year} B.C."
        )
    elif parts.era == "ce" and not first.era and len(first.year) == 4 and short and parts.length == 1:
        _lengthen_year(parts, first, options._replace(calendar=None))  # 1654–55 CE
    elif parts.era or first.era == "astronomical":
        return
    elif first.era in _COUNTED_UP:
        parts.era = _era_after_countdown(parts, first)
    elif len(parts.year) < 4:
        parts.era = first.era
        if short and len(parts.year) < len(first.year) and first.length <= 10 and parts.length <= 10:
            _lengthen_year(parts, first, options)
    elif first.era == "ce":
        parts.era = "ce"


def _era_after_countdown(parts: DateParts, first: DateParts) -> EraMark:
    """Return the era of a range's end (`parts`) that names none, when the start is B.C. or 民國前.

    The end has the same era as the start (`first`), unless the range would then run backwards.
    """
    if not first.year or first.length != parts.length:
        return first.era if first.bare else _COUNTED_UP[first.era]
    if int(parts.year) > int(first.year):
        return "ce" if len(parts.year) == 4 else _COUNTED_UP[first.era]
    if first.era == "bce" and len(parts.year) <= 2 < len(first.year):
        # 前202年–8年 is the usual way to write the Western Han, which ended in A.D. 8.
        start = f"{first.year} B.C."
        raise reasons.two_meanings(f"{start}–{parts.year} B.C.", f"{start}–A.D. {parts.year}")
    return first.era


def _lengthen_year(parts: DateParts, first: DateParts, options: DateOptions) -> None:
    """Give a range's short end the leading digits of its start, so that 1801–10 ends in 1810."""
    digits, start = len(parts.year), int(first.year)
    if len(first.year) < 4 and (first.era == "roc" or options.calendar == "roc") and digits == 2:
        return  # 民國105年至99年 is backwards, and does not end in 199.
    if len(first.year) < 4 and options.leading_dash == "bc":
        return  # Signed years are written in full.
    year = int(first.year[:-digits] + parts.year)
    if year < start and year + 10**digits - start <= _LONGEST_CARRY[digits]:
        year += 10**digits
    if options.calendar == "roc" and len(first.year) == 4 and not first.era:
        if parts.month is None:
            raise reasons.two_meanings(f"{start}~{year}", f"{start}~{int(parts.year) + _ROC_OFFSET}")
        return
    parts.year = str(year).zfill(len(first.year))


def _to_span(parts: DateParts, options: DateOptions) -> Span | None:
    """Return the days that a date's parts cover, or None if the parts make no date."""
    if not parts.length or (parts.month is None and parts.day is not None and parts.year):
        return None
    if not parts.year:
        raise reasons.missing_year()
    if parts.length > 1:
        return _period_span(parts, options)
    if len(parts.year.removeprefix("-")) > 4 and (
        parts.era not in ("bce", "astronomical") or parts.month is not None
    ):
        return None
    if parts.time and not parts.day:
        return None
    span = date_span(_western_year(parts, options), parts.month, parts.day)
    if parts.portion:
        return span.without_iso()
    return span._replace(iso=span.iso + parts.time) if parts.time and span.iso else span


def _era(parts: DateParts, options: DateOptions) -> EraMark:
    """Return the era written in a date, or else the era that its year's digits and the options imply."""
    if parts.era:
        return parts.era
    number = int(parts.year)
    if not number:
        raise reasons.missing_year()
    if options.calendar == "roc":
        if len(parts.year) < 4:
            return "roc"
        if number <= _HIGHEST_ROC_YEAR:
            raise reasons.two_meanings(f"民國{number}年", f"西元{number}年")
    elif len(parts.year) < 4 and number <= _HIGHEST_ROC_YEAR and options.leading_dash != "bc":
        raise reasons.short_year()
    return "ce"


def _western_year(parts: DateParts, options: DateOptions) -> int:
    """Return a date's year in astronomical numbering, in which 0 is 1 B.C."""
    era, number = _era(parts, options), int(parts.year)
    if era == "astronomical":
        return number
    if not number:
        raise reasons.counted_from_one()
    if era == "roc":
        if number > _HIGHEST_ROC_YEAR:
            raise reasons.no_such_roc_year(number)
        return number + _ROC_OFFSET
    if era == "before-roc":
        return _ROC_OFFSET + 1 - number
    return 1 - number if era == "bce" else number


def _period_span(parts: DateParts, options: DateOptions) -> Span | None:
    """Return the span of a decade, a century or a millennium. As in CDWA, the 18th century is 1700 to 1799."""
    length, number = parts.length, int(parts.year)
    if parts.portion == "season" or ((length > 10 or parts.hundred) and parts.era in ("roc", "before-roc")):
        return None
    if parts.hundred:
        length, first = 100, -98 - number if parts.era == "bce" else number  # The 400s B.C. are 499 to 400.
    elif length == 10 and parts.era == "ce":
        first = number
    elif length == 10:
        first = _western_year(parts, options) - (9 if parts.era in _COUNTED_UP else 0)
    elif not number:
        raise reasons.counted_from_one()
    else:
        first = 1 - number * length if parts.era == "bce" else (number - 1) * length
    begin, finish, mark = PORTIONS.get(parts.portion, (0, 100, ""))
    first, last = first + length * begin // 100, first - (-length * finish // 100) - 1
    if not first and last > 0:
        first = 1
    masked = ""
    if not parts.portion and length <= 100 and 0 < first < 9999 and first % length == 0:
        masked = iso_year(first)[: -1 if length == 10 else -2].ljust(4, "X")
    return year_span(first, last, masked).marked(mark)
