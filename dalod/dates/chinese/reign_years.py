"""Work out the days that a Chinese or Japanese date covers, once its era and its year are known."""

from __future__ import annotations

from dalod.dates import reasons
from dalod.dates.chinese import month_table, reign_reasons, sexagenary
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.month_table import Month
from dalod.dates.chinese.reign_forms import LAST_DAY, ReignDateParts
from dalod.dates.span import Candidate, Span, date_span, day_span, year_span

JAPAN_GREGORIAN_FROM = 1873
_SHARING_THEIR_LAST_DAY = ("明治", "大正")
"""The Japanese eras whose emperor died on the day that the next era began.

Documents of that day may be dated in either era.
"""


def in_year(era: Era | None, year: int, written: ReignDateParts) -> list[Span]:
    """Return the spans that the month and day in `written` cover in `year`, which is a Western year number.

    There is normally one span, but there are two if the year has two months of that name, as 太初元年 has.
    Raises `DateRefusal` if the year has no such month or day.
    """
    if written.year_cycle and written.year_cycle != sexagenary.of_year(year):
        raise reign_reasons.wrong_cycle(year_name(era, year), sexagenary.of_year(year), written.year_cycle)
    if era and era.begins:
        return [_in_modern_era(era, year, written)]
    return _lunar_spans(era, year, written, era.calendar if era else "")


def year_name(era: Era | None, year: int) -> str:
    """Return the Chinese name of a Western year: its year in `era`, such as 清光緒二十一年.

    If `era` is None or starts after `year`, return the year's sexagenary name, such as 乙未年.
    """
    return era.year_text(year) if era and year >= era.first else f"{sexagenary.of_year(year)}年"


def whole_years(first: int, last: int, calendar: str = "") -> Span:
    """Return the span of the whole lunar years `first` to `last`."""
    return day_span(*month_table.bounds(first, last, calendar), (first, last))


def _lunar_spans(era: Era | None, year: int, written: ReignDateParts, calendar: str) -> list[Span]:
    if not month_table.FIRST_YEAR <= year <= month_table.LAST_YEAR:
        raise reign_reasons.outside_the_table()
    if not written.has_month:
        return [whole_years(year, year, calendar)]
    spans, refusal = [], None
    for month in _matching_months(era, year, written, calendar):
        try:
            spans.append(day_span(*_days_in_month(era, year, month, written), (year, year)))
        except reign_reasons.ImpossibleDate as error:
            refusal = error
    if refusal and not spans:
        raise refusal
    return spans


def _matching_months(era: Era | None, year: int, written: ReignDateParts, calendar: str) -> list[Month]:
    months = month_table.months_of(year, calendar)
    if written.month > 12:
        raise reasons.no_such_month(written.month)
    name = f"閏{written.month or ''}" if written.leap else str(written.month)
    if months[0].name == "正" and not written.leap:
        if written.month_word in ("正", "臘"):
            name = written.month_word
        elif name == "12" and months[-1].name != "12":
            name = "臘"
    if found := [month for month in months if month.name == name or month.name[0] == name == "閏"]:
        return found
    leap = "".join(month_table.month_text(month.name, year) for month in months if month.name[0] == "閏")
    wanted = month_table.month_text(name, year) if written.month else "閏月"
    raise reign_reasons.no_such_month(year_name(era, year), wanted, leap if written.leap else None)


def _days_in_month(era: Era | None, year: int, month: Month, written: ReignDateParts) -> tuple[int, int]:
    def name() -> str:
        return year_name(era, year) + month_table.month_text(month.name, year)

    if written.new_moon and written.new_moon != sexagenary.of_day(month.first):
        raise reign_reasons.wrong_new_moon(name(), month, written.new_moon)
    if written.day:
        day = month.last if written.day == LAST_DAY else month.first + written.day - 1
        if day > month.last:
            raise reign_reasons.no_such_day(name(), month, written.day)
        if written.day_cycle and written.day_cycle != sexagenary.of_day(day):
            day_name = name() + month_table.day_text(day - month.first + 1)
            raise reign_reasons.wrong_cycle(day_name, sexagenary.of_day(day), written.day_cycle)
    elif written.day_cycle:
        day = sexagenary.day_named(written.day_cycle, month.first)
        if day > month.last:
            raise reign_reasons.no_day_named(name(), month, written.day_cycle)
    else:
        return month.first, month.last
    return day, day


def _in_modern_era(era: Era, year: int, written: ReignDateParts) -> Span:
    """Return the span of a date in a modern era, such as 民國 or 昭和.

    The date is Gregorian, unless its words imply the lunar calendar or it is a Japanese date before 1873.
    """
    japanese = era.state == "日本"
    if japanese and year < JAPAN_GREGORIAN_FROM:
        (span,) = _lunar_spans(era, year, written, era.calendar)
        # 明治 was declared to count from the new year, so the months before its first day are its own.
        return span if written.has_month else _clip_to_era(era, span)
    if written.calendar == "lunar" or not (japanese or written.year or written.calendar == "solar"):
        return _lunar_spans(era, year, written, "")[0]
    if written.calendar == "either" and not (japanese and written.month_word == "正"):
        old = _lunar_spans(era, year, written, "")[0]
        if written.month_word not in ("", "正", "元"):
            return old
        name, new = year_name(era, year), _gregorian_span(era, year, written)
        raise reign_reasons.lunar_or_solar(Candidate(f"{name}農曆", old), Candidate(f"{name}國曆", new))
    return _gregorian_span(era, year, written)


def _gregorian_span(era: Era, year: int, written: ReignDateParts) -> Span:
    if written.decade:
        return _clip_to_era(era, year_span(year, year + 9))
    if written.day == LAST_DAY or written.leap or written.day_cycle or written.new_moon:
        raise reign_reasons.no_such_month(year_name(era, year) + "國曆", "閏月、朔、晦或干支日", None)
    span = date_span(year, written.month or None, written.day or None if written.month else None)
    if written.day and not written.month:
        span = span.without_iso()
    return span if year < era.first else _clip_to_era(era, span)


def _clip_to_era(era: Era, span: Span) -> Span:
    """Return the part of `span` that is within a modern era, or raise `ImpossibleDate` if no part is."""
    assert era.begins and span.first and span.last
    if span.last < era.begins:
        raise reign_reasons.outside_the_era(era, era.begins)
    if era.ends and span.first > era.ends:
        if span.last == era.ends + 1 and era.titles[0] in _SHARING_THEIR_LAST_DAY:
            return span
        raise reign_reasons.outside_the_era(era, era.ends)
    first, last = max(span.first, era.begins), min(span.last, era.ends or span.last)
    if (first, last) == (span.first, span.last):
        return span
    return day_span(first, last, (int(span.start[:4]), min(int(span.end[:4]), era.last)))
