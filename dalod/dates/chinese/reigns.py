"""Read a Chinese or Japanese date, alone or as one end of a range.

`reign_names` parses the dynasty, the ruler and the reign title, and `reign_forms` parses the year, month and
day. `reign_candidates` lists the date's possible meanings, and this module chooses among them.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from dalod.dates import reasons
from dalod.dates.chinese import eras, reign_reasons
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.reign_candidates import ReignMeaning, meanings, name_of
from dalod.dates.chinese.reign_forms import NO_PARTS, ReignDateParts, parse_parts
from dalod.dates.chinese.reign_names import ReignNames, read_names
from dalod.dates.chinese.reign_years import in_year
from dalod.dates.span import Candidate, DateOptions, Span

_COUNTED_OTHERWISE = re.compile("[西公]元(前)?|((?:中華)?民國?前)")
_LOWEST_WESTERN_YEAR = 200
_LONGEST_GAP = 60 * 366
"""The most days that may separate two dynasties that are named together as one period, such as 明清."""


class _ReignDate(NamedTuple):
    names: ReignNames
    written: ReignDateParts

    @property
    def named(self) -> bool:
        return bool(self.names.dynasties or self.names.rulers or self.names.eras)


def read_date(text: str, options: DateOptions, start: str, end: str) -> Span | None:
    """Parse `text` as one Chinese or Japanese date, or return None if it is not such a date.

    If the date ends a range, `start` is the text of the range's start, and supplies any parts that the date
    omits. If the date starts a range, `end` is the text of the range's end, and rules out meanings that would
    come after that end. Otherwise both are ''.
    """
    text = _standardise(text)
    first = _parse_date(_standardise(start)) if start else None
    if first and not (first.named or first.written.year_cycle):
        first = None
    date = _parse_date(text) or (first and _parse_date(text, first.names._replace(portion=None)))
    if date is None or (not date.named and date.written.year >= _LOWEST_WESTERN_YEAR):
        return _lunar_in_western_year(text) or _two_periods(text)
    if first:
        found = _meanings_as_end(date, first, options)
    elif date.named or (date.written.year_cycle and not date.written.year):
        found = meanings(*date, options.period)
        if end and len(found) > 1:
            found = _meanings_as_start(found, date, _standardise(end), options)
    else:
        return None
    return _only_meaning(found, options) if found else None


def _standardise(text: str) -> str:
    return text.translate(eras.standard_characters()).replace("民初", "民國初")


@lru_cache(maxsize=4)  # Each end of a range is looked at again to read the other.
def _parse_date(text: str, before: ReignNames | None = None) -> _ReignDate | None:
    """Split a date into its names (dynasty, ruler, reign title) and its year, month and day.

    `before` is the names already given by the start of a range. Returns None if the text has no known form.
    """
    for names, rest in read_names(text, before):
        written = parse_parts(rest)
        if written and not written.year and names.title == "大明" and not (names.dynasties or names.rulers):
            continue  # 大明年製 is the Ming, and not the title of 457–464.
        if written and (written != NO_PARTS or names.dynasties or names.rulers or names.eras):
            if written.decade and not any(era.begins for era in names.eras or eras.eras()):
                return None
            return _ReignDate(names, written)
    return None


def _only_meaning(found: list[ReignMeaning], options: DateOptions) -> Span:
    """Return the span of a date's single meaning in `found`, or raise `Ambiguity` if it has several.

    The `period` option, if it is given, is used to choose among several meanings.
    """
    if len(found) == 1:
        return found[0][1]
    distinct = list({span[:2]: (owner, span) for owner, span in reversed(found)}.values())[::-1]
    likely = _in_period(distinct, options)
    if len(likely or distinct) == 1:
        return (likely or distinct)[0][1]
    raise reign_reasons.ambiguous(
        [Candidate(name_of(each), each[1]) for each in likely or distinct], bool(likely)
    )


def _in_period(found: list[ReignMeaning], options: DateOptions) -> list[ReignMeaning]:
    if not options.period:
        return found
    first, last = options.period
    return [each for each in found if (each[1].first or first) <= last and first <= (each[1].last or last)]


def _in_order(start: Span, end: Span) -> bool:
    return start.first is None or end.last is None or start.first <= end.last


def _meanings_as_start(
    found: list[ReignMeaning], date: _ReignDate, end: str, options: DateOptions
) -> list[ReignMeaning]:
    """Return the meanings in `found`, of a range's start, that fit the range's `end`.

    If no meaning fits, return all of `found`.
    """
    if not (last := _parse_date(end)):
        return found
    try:
        ends = _meanings_as_end(last, date, options)
    except reasons.DateRefusal:
        return found
    if not last.named:
        found = [each for each in found if any(each[0] == owner for owner, _ in ends)] or found
    return [each for each in found if any(_in_order(each[1], span) for _, span in ends)] or found


def _meanings_as_end(date: _ReignDate, first: _ReignDate, options: DateOptions) -> list[ReignMeaning]:
    """Return the meanings of a range's end, which takes the names and parts that it lacks from the start."""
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
        # 唐高宗上元元年至上元二年 has both ends in the same 上元 era.
        names = names._replace(eras=tuple(era for era in names.eras if era in used) or names.eras)
    elif not date.named or (written != NO_PARTS and not names.rulers and same_dynasty):
        names = ReignNames(eras=used) if used else first.names
        written = _complete_end(written, first.written)
    found = meanings(names, written, options.period)
    later = [each for each in found if any(_in_order(span, each[1]) for _, span in starts)]
    if written.year_cycle and not date.named and len(starts) == 1:
        later = later[:1]  # The next year of that name.
    return later or found


def _complete_end(end: ReignDateParts, start: ReignDateParts) -> ReignDateParts:
    """Return a range's `end` with any year, month or calendar that it omits copied from `start`."""
    if end.bare and start.has_day:
        end = ReignDateParts(day=end.year)
    elif end.bare and start.has_month:
        end = ReignDateParts(month=end.year)
    elif start.has_day and end == ReignDateParts(year_cycle=end.year_cycle):
        end = ReignDateParts(day_cycle=end.year_cycle)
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
    """Parse a lunar date whose year is Western or 民國前, such as 1921年農曆八月十五 or 民國前一年閏六月.

    Returns None for any other text.
    """
    found = _COUNTED_OTHERWISE.match(text)
    written = parse_parts(text[found.end() :] if found else text)
    if not written or not written.year or written.calendar != "lunar":
        return None
    if not found and written.year < _LOWEST_WESTERN_YEAR:
        return None
    year = written.year
    if found and found.lastindex:
        year = (1 if found[1] else 1912) - year
    return _only_meaning([(None, span) for span in in_year(None, year, written)], DateOptions())


def _two_periods(text: str) -> Span | None:
    """Parse two consecutive periods, such as 明清, 明末清初 or 魏晉, as one span that covers both.

    Returns None for any other text.
    """
    for names, rest in read_names(text):
        second = _parse_date(rest) if rest and (names.dynasties or names.eras) else None
        if not second or not second.named or second.written != NO_PARTS:
            continue
        if not names.eras and second.names.eras and not second.names.title.endswith("民國"):
            continue
        try:
            starts, ends = meanings(names, NO_PARTS, None), meanings(*second, None)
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
