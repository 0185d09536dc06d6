"""Chinese and Japanese dates: which of its meanings a date has, alone or as one end of a range."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from dalod.dates import reasons
from dalod.dates.chinese import eras
from dalod.dates.chinese import reign_reasons as why
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.reign_candidates import Meaning, meanings, name_of
from dalod.dates.chinese.reign_forms import NOTHING, Written, take_apart
from dalod.dates.chinese.reign_names import Names, read_names
from dalod.dates.chinese.reign_years import in_year
from dalod.dates.span import Candidate, DateOptions, Span

_COUNTED_OTHERWISE = re.compile("[西公]元(前)?|((?:中華)?民國?前)")
_LOWEST_WESTERN_YEAR = 200
_LONGEST_GAP = 60 * 366
"""In days, between two dynasties that are named as one period."""


class _Date(NamedTuple):
    names: Names
    written: Written

    @property
    def named(self) -> bool:
        return bool(self.names.dynasties or self.names.rulers or self.names.eras)


def read_date(text: str, options: DateOptions, start: str, end: str) -> Span | None:
    """Read one date. As the end of a range, it takes what it leaves out from `start`."""
    text = _standard(text)
    first = _take_apart(_standard(start)) if start else None
    if first and not (first.named or first.written.year_cycle):
        first = None
    date = _take_apart(text) or (first and _take_apart(text, first.names._replace(portion=None)))
    if date is None or (not date.named and date.written.year >= _LOWEST_WESTERN_YEAR):
        return _lunar_in_western_year(text) or _two_periods(text)
    if first:
        found = _as_end(date, first, options)
    elif date.named or (date.written.year_cycle and not date.written.year):
        found = meanings(*date, options.period)
        if end and len(found) > 1:
            found = _as_start(found, date, _standard(end), options)
    else:
        return None
    return _choose(found, options) if found else None


def _standard(text: str) -> str:
    return text.translate(eras.standard_characters()).replace("民初", "民國初")


@lru_cache(maxsize=4)  # Each end of a range is looked at again to read the other.
def _take_apart(text: str, before: Names | None = None) -> _Date | None:
    for names, rest in read_names(text, before):
        written = take_apart(rest)
        if written and not written.year and names.title == "大明" and not (names.dynasties or names.rulers):
            continue  # 大明年製 is the Ming, and not the title of 457–464.
        if written and (written != NOTHING or names.dynasties or names.rulers or names.eras):
            if written.decade and not any(era.begins for era in names.eras or eras.eras()):
                return None
            return _Date(names, written)
    return None


def _choose(found: list[Meaning], options: DateOptions) -> Span:
    if len(found) == 1:
        return found[0][1]
    distinct = list({span[:2]: (owner, span) for owner, span in reversed(found)}.values())[::-1]
    likely = _in_period(distinct, options)
    if len(likely or distinct) == 1:
        return (likely or distinct)[0][1]
    raise why.ambiguous([Candidate(name_of(each), each[1]) for each in likely or distinct], bool(likely))


def _in_period(found: list[Meaning], options: DateOptions) -> list[Meaning]:
    if not options.period:
        return found
    first, last = options.period
    return [each for each in found if (each[1].first or first) <= last and first <= (each[1].last or last)]


def _in_order(start: Span, end: Span) -> bool:
    return start.first is None or end.last is None or start.first <= end.last


def _as_start(found: list[Meaning], date: _Date, end: str, options: DateOptions) -> list[Meaning]:
    """Of several meanings, those that the range's end can follow."""
    if not (last := _take_apart(end)):
        return found
    try:
        ends = _as_end(last, date, options)
    except reasons.DateRefusal:
        return found
    if not last.named:
        found = [each for each in found if any(each[0] == owner for owner, _ in ends)] or found
    return [each for each in found if any(_in_order(each[1], span) for _, span in ends)] or found


def _as_end(date: _Date, first: _Date, options: DateOptions) -> list[Meaning]:
    try:
        starts = meanings(*first, options.period)
    except reasons.DateRefusal:
        if not date.named:
            raise
        return meanings(*date, options.period)
    starts = _in_period(starts, options) or starts
    names, written = date
    used = tuple(dict.fromkeys(owner for owner, _ in starts if isinstance(owner, Era)))
    same_dynasty = names.states is None or any(era.state in names.states for era in used)
    if names.eras:
        # 唐高宗上元元年至上元二年 stays in the one 上元.
        names = names._replace(eras=tuple(era for era in names.eras if era in used) or names.eras)
    elif not date.named or (written != NOTHING and not names.rulers and same_dynasty):
        names = Names(eras=used) if used else first.names
        written = _completed(written, first.written)
    found = meanings(names, written, options.period)
    later = [each for each in found if any(_in_order(span, each[1]) for _, span in starts)]
    if written.year_cycle and not date.named and len(starts) == 1:
        later = later[:1]  # The next year of that name.
    return later or found


def _completed(end: Written, start: Written) -> Written:
    if end.bare and start.has_day:
        end = Written(day=end.year)
    elif end.bare and start.has_month:
        end = Written(month=end.year)
    elif start.has_day and end == Written(year_cycle=end.year_cycle):
        end = Written(day_cycle=end.year_cycle)
    if start.calendar in ("lunar", "solar") and end.calendar not in ("lunar", "solar"):
        end = end._replace(calendar=start.calendar)
    if end.has_year:
        return end
    end = end._replace(year=start.year, year_cycle=start.year_cycle)
    if end.has_month:
        return end
    return end._replace(
        month=start.month, month_word=start.month_word, leap=start.leap, new_moon=start.new_moon
    )


def _lunar_in_western_year(text: str) -> Span | None:
    """1921年農曆八月十五, 民國前一年閏六月."""
    found = _COUNTED_OTHERWISE.match(text)
    written = take_apart(text[found.end() :] if found else text)
    if not written or not written.year or written.calendar != "lunar":
        return None
    if not found and written.year < _LOWEST_WESTERN_YEAR:
        return None
    year = written.year
    if found and found.lastindex:
        year = (1 if found[1] else 1912) - year
    return _choose([(None, span) for span in in_year(None, year, written)], DateOptions())


def _two_periods(text: str) -> Span | None:
    """明清, 明末清初, 魏晉: from the one to the other, where they follow on."""
    for names, rest in read_names(text):
        second = _take_apart(rest) if rest and (names.dynasties or names.eras) else None
        if not second or not second.named or second.written != NOTHING:
            continue
        if not names.eras and second.names.eras and not second.names.title.endswith("民國"):
            continue
        try:
            starts, ends = meanings(names, NOTHING, None), meanings(*second, None)
        except reasons.DateRefusal:
            continue
        pairs = [
            one.until(other)
            for _, one in starts
            for _, other in ends
            if one.first and one.last and other.first and one.first < other.first < one.last + _LONGEST_GAP
        ]
        if len(pairs) == 1:
            return pairs[0]
    return None
