"""`Span`, the interval of days that each date parser returns, and functions to make and combine spans."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dalod.core.messages import Text
from dalod.dates import reasons
from dalod.dates.gregorian import day_number, iso_day, iso_year, month_length

OPEN = ".."


class DateOptions(NamedTuple):
    """A field's options for reading dates. `dalod.dates.parse` describes each option."""

    calendar: str | None = None
    order: str | None = None
    period: tuple[int, int] | None = None
    hundreds: str | None = None
    leading_dash: str | None = None
    edtf: bool = False


class Span(NamedTuple):
    """An interval of days from `first` to `last`, as Julian Day Numbers, with None for an open end.

    `start` and `end` are the same bounds, written as the two ends of an EDTF interval.
    """

    first: int | None
    last: int | None
    start: str
    end: str
    iso: str = ""
    short: str = ""
    """A shorter or more exact EDTF form than `start/end`, such as 192X, if there is one."""
    years: tuple[int, int] | None = None
    """The first and last Western year by which a reign date or a dynasty is usually cited, or None.

    For 乾隆十五年 the value is (1750, 1750), though that lunar year ends in 1751.
    """

    @property
    def edtf(self) -> str:
        """The span written in EDTF."""
        start, end = self.start, self.end
        if start.startswith("0000") or (start == OPEN and end.startswith("0000")):
            # Catalogues write 0000 for "no date", so 1 BCE is always an interval, with its months.
            return f"{_with_month(start, '01')}/{_with_month(end, '12')}"
        return self.short or (start if start == end else f"{start}/{end}")

    @property
    def backwards(self) -> bool:
        """Whether the span starts after it ends."""
        return self.first is not None and self.last is not None and self.first > self.last

    def without_iso(self) -> Span:
        """Return the span without its ISO 8601 form, so that the date is shown as it was typed."""
        return Span(self.first, self.last, self.start, self.end, "", self.short, self.years)

    def marked(self, mark: str) -> Span:
        """Return the span with the EDTF `mark` on each end: ~ (approximate), ? (uncertain) or % (both).

        The span's days do not change.
        """
        if not mark:
            return self
        return Span(
            self.first, self.last, _marked(self.start, mark), _marked(self.end, mark), years=self.years
        )

    def onwards(self) -> Span:
        """Return the span that starts where this one does, and has no end."""
        return Span(self.first, None, self.start, OPEN)

    def or_earlier(self) -> Span:
        """Return the span that ends where this one does, and has no start."""
        return Span(None, self.last, OPEN, self.end)

    def until(self, other: Span) -> Span:
        """Return the span from the start of this one to the end of `other`."""
        if self[:-1] == other[:-1]:  # Ignore `years`, which depends on the calendar used.
            return self
        iso = f"{self.iso}~{other.iso}" if self.iso and other.iso else ""
        years = (self.years[0], other.years[1]) if self.years and other.years else None
        return Span(self.first, other.last, self.start, other.end, iso, "", years)


class Candidate(NamedTuple):
    """One possible meaning of an ambiguous date: a name to show the user, and the days that it covers."""

    name: str
    span: Span


class Ambiguity(reasons.DateRefusal):
    """The error for a date that has several possible meanings, which are listed in `candidates`.

    `in_period` is false if the `period` option was given and no candidate falls in that period.
    """

    def __init__(self, reason: Text, candidates: Sequence[Candidate], in_period: bool = True) -> None:
        super().__init__("ambiguous", reason)
        self.candidates = candidates
        self.in_period = in_period


def _with_month(end: str, month: str) -> str:
    return f"0000-{month}{end[4:]}" if end.rstrip("~?%") == "0000" else end


def combine_marks(one: str, other: str) -> str:
    """Combine two EDTF marks into one, so that ~ (approximate) and ? (uncertain) make % (both)."""
    return "%" if one and other and one != other else one or other


def _marked(end: str, mark: str) -> str:
    if end == OPEN:
        return end
    plain = end.rstrip("~?%")
    return plain + combine_marks(end[len(plain) :], mark)


def covering(spans: Sequence[Span], brackets: str) -> Span:
    """Return one span that runs from the earliest to the latest day of `spans`.

    `brackets` is the kind of EDTF set: "[]" if one of the dates is meant, or "{}" if all of them are.
    """
    earliest = min(spans, key=lambda span: float("-inf") if span.first is None else span.first)
    latest = max(spans, key=lambda span: float("inf") if span.last is None else span.last)
    short = ""
    if all(span.start == span.end and span.start[-1].isdigit() and span.start[0] != "Y" for span in spans):
        short = brackets[0] + ",".join(span.start for span in spans) + brackets[1]
    return Span(earliest.first, latest.last, earliest.start, latest.end, "", short)


def _edtf_year(year: int) -> str:
    return iso_year(year) if abs(year) <= 9999 else f"Y{year}"


def year_span(first: int, last: int, short: str = "") -> Span:
    """Return the span of the whole Gregorian years `first` to `last`.

    `short` is the span's shorter EDTF form, such as 192X, if it has one.
    """
    return Span(
        day_number(first, 1, 1), day_number(last, 12, 31), _edtf_year(first), _edtf_year(last), "", short
    )


def day_span(first: int, last: int, years: tuple[int, int] | None = None) -> Span:
    """Return the span of the days `first` to `last`, which are Julian Day Numbers."""
    start = iso_day(first)
    if first == last:
        return Span(first, last, start, start, "" if start.startswith("0000") else start, "", years)
    return Span(first, last, start, iso_day(last), "", "", years)


def date_span(year: int, month: int | None = None, day: int | None = None) -> Span:
    """Return the span of a Gregorian year, month or day, or raise `DateRefusal` if there is no such date.

    A month or a day is None if it is not given, and 0 if it is given as unknown.
    """
    if month is not None and month > 12:
        raise reasons.no_such_month(month)
    if day and day > (month_length(year, month) if month else 31):
        raise reasons.no_such_day(year, month or 0, day)
    plain = _edtf_year(year)
    month_text = "" if month is None else f"-{month:02d}"
    day_text = "" if day is None else f"-{day:02d}"
    iso = plain + month_text + day_text if 0 < abs(year) <= 9999 else ""
    if month and day:
        number, edtf = day_number(year, month, day), plain + month_text + day_text
        return Span(number, number, edtf, edtf, iso)
    short = plain + (month_text + day_text).replace("-00", "-XX") if 0 in (month, day) and year else ""
    if month:
        first, edtf = day_number(year, month, 1), plain + month_text
        return Span(first, first + month_length(year, month) - 1, edtf, edtf, iso, short)
    first, last = day_number(year, 1, day or 1), day_number(year, 12, day or 31)
    if day:
        return Span(first, last, f"{plain}-01{day_text}", f"{plain}-12{day_text}", iso, short)
    return Span(first, last, plain, plain, iso, short)
