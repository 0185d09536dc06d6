"""Parse dates in EDTF, the Extended Date/Time Format (ISO 8601-2).

Some EDTF notation means something else in free text: 2018-22 may be a season or a range of years.
"""

from __future__ import annotations

import re
from functools import reduce

from dalod.dates import reasons
from dalod.dates.gregorian import month_length
from dalod.dates.span import OPEN, Span, combine_marks, covering, date_span, year_span

_DATE = r"[~?%]?(?:-?[0-9x]{4}(?:[~?%]?-[~?%]?[0-9x]{2}){0,2}|y-[0-9]{5,7})[~?%]?"
_END = rf"{_DATE}|\.\.|"
_ONE = re.compile(_DATE)
_INTERVAL = re.compile(f"({_END})/({_END})")
_ZEROS = re.compile("0000(?:-00)*|xxxx(?:-xx)*")
_SIGNIFICANT = re.compile("([0-9]{4})s([1-4])")
_MARK = re.compile("[~?%]")

_ONLY_EDTF = re.compile(
    r"(?!0000)[0-9]{4}-(?:0[1-9]|1[0-2])[?%]"  # A marked month.
    r"|.{4,}(?:[~?%]-[0-9x]{2}|-[~?%][0-9x]{2}).*"  # A mark within the date.
    r"|-?(?!xxxx)(?:.{0,3}x.*-.*|[0-9]xxx.?|[0-9]{4}-(?:.*-)?(?:[0-9]x|x[0-9]).*)"  # A mask that is no plain decade.
    r"|xxxx-.*"
)
"""Matches a single EDTF date that could not mean anything else in free text, such as `1984-06?`."""

_SEASONS = range(21, 33)
_COMMON_SEASONS = range(21, 25)
_MONTH_GROUPS = {
    **{33: (1, 3), 34: (4, 6), 35: (7, 9), 36: (10, 12)},
    **{37: (1, 4), 38: (5, 8), 39: (9, 12), 40: (1, 6), 41: (7, 12)},
}
"""The first and last month of each quarter, four-month term and half-year."""


def read_edtf(text: str, declared: bool = False) -> Span | None:
    """Parse a date's normalised text as EDTF, or return None if it is not EDTF.

    `declared` is true if the mapping says that the field is in EDTF. If it is false, the result is also None
    for a text that could mean something else, such as 2018-22.
    """
    if found := "/" in text and _INTERVAL.fullmatch(text):
        if not text.startswith(("-", "y-")) and any(map(_ZEROS.fullmatch, found.groups())):
            return None  # An empty end, rather than 1 BCE.
        if not declared and any(map(_may_be_range, found.groups())):
            return None
        return _read_interval(found[1], found[2])
    if text[0] + text[-1] in ("[]", "{}"):
        return _read_set(text, declared)
    if _ONE.fullmatch(text) and (declared or _ONLY_EDTF.fullmatch(text) or _is_season(text)):
        return _read_date(text)
    if found := declared and _SIGNIFICANT.fullmatch(text):
        return _read_date(found[1][: int(found[2])].ljust(4, "x"))
    return None


def _is_season(text: str) -> bool:
    """Whether a text such as 1975-22 can only be an EDTF season. 2018-22 could also be a range of years."""
    number = text[5:].rstrip("~?%")
    return text[:4].isdigit() and number.isdigit() and int(number) in _COMMON_SEASONS and text[2:4] >= number


def _may_be_range(text: str) -> bool:
    """Return whether a text such as 1830-41 may be a range of years, rather than an EDTF month or season."""
    number = text[5:].rstrip("~?%")
    return text[:4].isdigit() and number.isdigit() and number > "12" and not _is_season(text)


def _read_interval(start_text: str, end_text: str) -> Span | None:
    start, end = (None if text in ("", OPEN) else _read_date(text) for text in (start_text, end_text))
    if start and end:
        return start.until(end)
    return start.onwards() if start else end.or_earlier() if end else None


def _read_set(text: str, declared: bool) -> Span | None:
    """Read an EDTF set: `[1667,1670..1672]` is one of those years, and `{1667,1668}` is all of them."""
    members = [member.split(OPEN) for member in text[1:-1].replace(", ", ",").split(",")]
    written = [date for member in members for date in member if date]
    if not all(any(member) and len(member) <= 2 for member in members) or not all(
        map(_ONE.fullmatch, written)
    ):
        return None
    if not declared and (("," not in text and OPEN not in text) or any(map(_may_be_range, written))):
        return None  # A cataloguer's brackets.
    if any(map(_ZEROS.fullmatch, written)) and OPEN in text:
        return None
    spans = []
    for member in members:
        span = _read_interval(*member) if len(member) == 2 else _read_date(member[0])
        if span is None or span.backwards:
            return span
        spans.append(span)
    return spans[0] if len(spans) == 1 else covering(spans, text[0] + text[-1])


def _read_date(text: str) -> Span:
    """Parse a single EDTF date. A ~, ? or % on any part of the date is applied to the whole date."""
    mark = reduce(combine_marks, _MARK.findall(text), "")
    text = _MARK.sub("", text).removeprefix("y")
    sign = -1 if text[0] == "-" else 1
    year, *rest = text.removeprefix("-").split("-")
    if year == "xxxx":
        raise reasons.missing_year()
    first, last = sorted(sign * int(year.replace("x", digit)) for digit in "09")
    group = int(rest[0]) if len(rest) == 1 and rest[0].isdigit() else 0
    if group in _SEASONS:
        # Which months a season has depends on the place, so it narrows nothing.
        span = year_span(first, last)
    elif group in _MONTH_GROUPS:
        begins, ends = _MONTH_GROUPS[group]
        span = date_span(first, begins).until(date_span(last, ends)).without_iso()
    elif first == last and all(part == "xx" or part.isdigit() for part in rest):
        span = date_span(first, *(0 if part == "xx" else int(part) for part in rest))
    elif not rest:
        is_decade_or_century = first > 0 and re.fullmatch("[0-9]{2,3}x+", year)
        span = year_span(first, last, year.upper() if is_decade_or_century else "")
    else:
        span = _masked_span(range(first, last + 1), year, *rest)
    return span.marked(mark)


def _masked_span(years: range, year: str, month: str, day: str = "") -> Span:
    """Return the span from the first to the last date that matches a pattern such as 195x-01.

    `year`, `month` and `day` are the pattern's parts, with x for an unknown digit. `years` is the years to
    try.
    """
    months, days = _numbers_matching(month, range(1, 13)), _numbers_matching(day or "01", range(1, 32))
    if not months:
        raise reasons.no_such_month(int(month.replace("x", "0")))
    possible = _numbers_matching(year, years) if days else []
    ends = []
    for step in (1, -1):
        dates = (
            (y, m, d)
            for y in possible[::step]
            for m in months[::step]
            for d in days[::step]
            if d <= month_length(y, m)
        )
        if not (found := next(dates, None)):
            raise reasons.no_such_day(years[0], months[0], int(day.replace("x", "0")))
        ends.append(date_span(*found) if day else date_span(*found[:2]))
    return ends[0].until(ends[1]).without_iso()


def _numbers_matching(mask: str, numbers: range) -> list[int]:
    pattern = re.compile(mask.replace("x", "."))
    return [number for number in numbers if pattern.fullmatch(str(abs(number)).zfill(len(mask)))]
