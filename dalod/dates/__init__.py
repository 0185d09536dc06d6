"""Read dates as cataloguers type them, in Western, Chinese and Japanese calendars, as intervals of days.

`parse` reads the commonest forms itself, and passes any other text to `phrases`, the entry point of the date
grammar. `phrases` normalises the text (`qualifiers`) and splits it into lists, `clauses`, `brackets` and
`ranges`. Each single date then goes to `western` or to `chinese`. Every step returns a `Span` of days, or
None if it does not recognise the text. A step raises a `DateRefusal` (see `reasons`) if it recognises the
text but the date is impossible or ambiguous.

>>> reading = parse("民國 63 年 2 月至 5 月")
>>> reading.edtf, reading.iso, iso_day(reading.latest)
('1974-02/1974-05', '1974-02~1974-05', '1974-05-31')
>>> parse("89/02/29").status, parse("89/02/29", calendar="roc").iso
('ambiguous', '2000-02-29')
"""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import date
from functools import cache

from dalod.dates.gregorian import ORDINAL_OFFSET, iso_day
from dalod.dates.result import CALENDARS, HUNDREDS, LEADING_DASHES, ORDERS, Reading

__all__ = ["CALENDARS", "HUNDREDS", "LEADING_DASHES", "ORDERS", "Reading", "iso_day", "parse"]

_DAYS = re.compile(r"([12]\d{3})([-/.])(\d\d?)\2(\d\d?)(?:~([12]\d{3})\2(\d\d?)\2(\d\d?))?", re.ASCII)
"""Matches a day that starts with its year, such as 1946/12/7, or a range of two such days."""
_YEARS = re.compile(r"([12]\d{3})(?:[-–~/]([12]\d{3}))?", re.ASCII)
"""Matches a year, or a range of two whole years."""

_from_iso = date.fromisoformat
_new = tuple.__new__  # Skips NamedTuple's constructor, which is written in Python.


def parse(
    text: str,
    calendar: str | None = None,
    order: str | None = None,
    period: tuple[int, int] | None = None,
    hundreds: str | None = None,
    leading_dash: str | None = None,
    edtf: bool = False,
) -> Reading:
    """Parse `text` as a date or a range of dates, and return a `Reading`.

    Bad text never raises an exception: the reading's `status` and `reason` say what is wrong.

    `calendar="roc"` reads a year that has up to three digits and no era as 民國. `order`, "dmy" or "mdy",
    says whether the day or the month comes first in a date such as 03/04/1986. `period` is a first and a last
    Julian Day Number, and chooses among several possible reigns or sexagenary years. A date with only one
    meaning need not lie in `period`.

    The last three options say how a column spells its dates. `hundreds`, "century" or "decade", says what
    1400s means. `leading_dash="until"` reads -1952 as up to 1952, and "bc" reads -640 as 640 B.C. `edtf=True`
    tries EDTF first, so that 2018-22 is a season.
    """
    # Archives export whole days and ranges of them by the million, so these skip the grammar.
    size = len(text)
    if size == 17 and text[8] == "~":
        start = f"{text[:4]}-{text[4:6]}-{text[6:8]}"
        end = f"{text[9:13]}-{text[13:15]}-{text[15:]}"
    elif size == 21 and text[10] == "~" and text[4] == text[7] == text[15] == text[18] == "-":
        start, end = text[:10], text[11:]
    elif size == 10 and text[4] == text[7] and text[4] in "-/":
        start = end = text.replace("/", "-")
    elif size == 8 and text.isdigit():
        start = end = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    elif (years := _YEARS.fullmatch(text)) and (size == 4 or years[1] < years[2]):
        return _whole_years(years[1], years[2] or years[1])
    elif days := _DAYS.fullmatch(text):
        start = f"{days[1]}-{days[3]:0>2}-{days[4]:0>2}"
        end = f"{days[5]}-{days[6]:0>2}-{days[7]:0>2}" if days[5] else start
    else:
        return _grammar()(text, calendar, order, period, hundreds, leading_dash, edtf)
    try:
        first = _from_iso(start).toordinal() + ORDINAL_OFFSET
        last = _from_iso(end).toordinal() + ORDINAL_OFFSET
    except ValueError:
        return _grammar()(text, calendar, order, period, hundreds, leading_dash, edtf)
    if first > last or (calendar and start < "1"):
        return _grammar()(text, calendar, order, period, hundreds, leading_dash, edtf)
    if first == last:
        return _new(Reading, ("ok", first, last, start, start, None))
    return _new(Reading, ("ok", first, last, f"{start}/{end}", f"{start}~{end}", None))


def _whole_years(start: str, end: str) -> Reading:
    """Return the reading of the years `start` to `end`, which have four digits each and may be the same."""
    first = _from_iso(f"{start}-01-01").toordinal() + ORDINAL_OFFSET
    last = _from_iso(f"{end}-12-31").toordinal() + ORDINAL_OFFSET
    if start == end:
        return Reading("ok", first, last, start, start)
    return Reading("ok", first, last, f"{start}/{end}", f"{start}~{end}")


@cache
def _grammar() -> Callable[..., Reading]:
    """Return the full date parser.

    It is imported on first use, since compiling its patterns takes longer than many whole runs need.
    """
    from dalod.dates.phrases import read_text

    return read_text
