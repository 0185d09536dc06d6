"""Write a Western day or year in the Chinese, 民國 and Japanese calendars.

Parsing a reign date that this module writes gives back the original day or year.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dalod.dates.chinese import eras, month_table, sexagenary
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.reign_years import JAPAN_GREGORIAN_FROM
from dalod.dates.gregorian import day_number, iso_day

_FIRST_ROC_YEAR = 1912
_EARLIEST_BEFORE_ROC = 1713
"""The earliest Western year that is written as a year before 民國 (民國前199年).

Nobody counts earlier years that way.
"""
_CUSTOMARY_LINE = (
    *("西漢", "新", "東漢", "曹魏", "西晉", "東晉", "劉宋", "南齊", "南梁", "陳", "隋", "武周", "唐"),
    *("後梁", "後唐", "後晉", "五代後漢", "後周", "北宋", "南宋", "元", "明", "清"),
)


class CalendarForms(NamedTuple):
    """One date, written in the reign, lunar, sexagenary, 民國 and Japanese calendars.

    A form is empty if its calendar does not cover the date.
    """

    reign: tuple[str, ...] = ()
    """The date, written once under each reign title that was in use in its year.

    A year has several titles if the title changed during it, or if rival states had different titles.
    """
    lunar: str = ""
    sexagenary: str = ""
    roc: str = ""
    japanese: str = ""


def forms_of(first: int, last: int) -> CalendarForms:
    """Write the Julian Day Numbers `first` to `last` in the Chinese, 民國 and Japanese calendars.

    A whole Western or lunar year is written as a year. Any other range is written as `start~end`.
    """
    if first == last:
        return day_forms(first)
    start, end = _year_starting(first), _year_starting(last + 1)
    if start is not None and end is not None:
        one, other = year_forms(start), year_forms(end - 1)
    else:
        one, other = day_forms(first), day_forms(last)
    if one == other:
        return one
    reign = (f"{one.reign[-1]}~{other.reign[0]}",) if one.reign and other.reign else ()
    return CalendarForms(
        reign, *(f"{a}~{b}" if a and b else "" for a, b in zip(one[1:], other[1:], strict=True))
    )


def _year_starting(day: int) -> int | None:
    """Return the Western or lunar year that starts on a day, or None if none does."""
    year = int(iso_day(day)[:-6])
    if day == day_number(year, 1, 1):
        return year
    found = month_table.locate(day)
    return found[0] if found and month_table.months_of(found[0])[0].first == day else None


def year_forms(year: int) -> CalendarForms:
    """Write a Western year in the Chinese, 民國 and Japanese calendars.

    The Chinese forms name the lunar year that mostly lies in that Western year.

    >>> year_forms(1895)
    CalendarForms(reign=('清光緒二十一年',), lunar='', sexagenary='乙未年', roc='民國前17年', japanese='明治28年')
    """
    japanese = [era.year_text(year) for era in _japanese_eras() if era.first <= year <= era.last]
    reign = tuple(era.year_text(year) for era in _eras_in_year(year))
    return CalendarForms(reign, "", f"{sexagenary.of_year(year)}年", _roc_year(year), "、".join(japanese))


def day_forms(day: int) -> CalendarForms:
    """Write one day, given as a Julian Day Number, in the Chinese, 民國 and Japanese calendars.

    >>> day_forms(2412306)[:3]
    (('清光緒十八年閏六月初三',), '1892年農曆閏六月初三', '壬辰年己未日')
    """
    text = iso_day(day)
    year, month_and_day = int(text[:-6]), f"{int(text[-5:-3])}月{int(text[-2:])}日"
    roc = _roc_year(year)
    in_lunar, cycle = "", f"{sexagenary.of_day(day)}日"
    if found := month_table.locate(day):
        number = found[0]
        name = f"{number}年" if number > 199 else f"西元{number}年" if number > 0 else f"西元前{1 - number}年"
        in_lunar = f"{name}農曆{_month_and_day(day, *found)}"
        cycle = f"{sexagenary.of_year(number)}年{cycle}"
    reign = tuple(_reign_days(day, year))
    return CalendarForms(
        reign, in_lunar, cycle, roc and roc + month_and_day, _japanese_day(day, year, month_and_day)
    )


def reign_parts(first: int, last: int) -> dict[str, str]:
    """Return a date's dynasty, ruler, reign title, year, month and day, keyed by their Chinese names.

    `first` and `last` are Julian Day Numbers. If they differ, the result describes the year midway between
    them, and has no month or day. The result is empty if no reign covers the date.

    >>> reign_parts(2412306, 2412306)
    {'朝代': '清', '帝王': '德宗', '年號': '光緒', '年': '18', '月': '閏6', '日': '3'}
    """
    middle = (first + last) // 2
    western = int(iso_day(middle)[:-6])
    found = [
        (era, year, located[1])
        for year in (western, western - 1, western + 1)
        for era in _eras_in_year(year)
        if (located := month_table.locate(middle, era.calendar)) and located[0] == year
    ]
    if not found:
        return {}
    era, year, month = min(found, key=lambda each: _precedence(*each[:2]))
    rulers = [eras.rulers()[key] for key in era.rulers]
    ruler = next((each.names[0] for each in rulers if each.first <= year <= each.last), "")
    parts = {
        "朝代": era.state,
        "帝王": ruler,
        "年號": "".join(era.titles[:1]),
        "年": str(year - era.first + 1),
    }
    return parts | {"月": month.name, "日": str(first - month.first + 1)} if first == last else parts


def _precedence(era: Era, year: int) -> tuple[int, bool, int]:
    """Return a sort key for the eras in use in `year`, so that the era usually cited sorts first.

    A dynasty in the traditional succession (`_CUSTOMARY_LINE`) comes first, until the year of its fall.
    Within a dynasty, the later reign title comes first.
    """
    spans = (each.years for each in eras.dynasties() if each.years and each.states == {era.state})
    in_line = era.state in _CUSTOMARY_LINE and year < max((last for _, last in spans), default=year + 1)
    return _CUSTOMARY_LINE.index(era.state) if in_line else len(_CUSTOMARY_LINE), era.borrowed, -era.first


def _month_and_day(day: int, year: int, month: month_table.Month, calendar: str = "") -> str:
    text = month_table.month_text(month.name, year)
    if sum(other.name == month.name for other in month_table.months_of(year, calendar)) > 1:
        text += f"{sexagenary.of_day(month.first)}朔"
    return text + month_table.day_text(day - month.first + 1)


def _eras_in_year(year: int) -> Iterator[Era]:
    """Yield the Chinese eras that were in use in a lunar year.

    An era with a borrowed title is skipped if an era with the same title and first year was already yielded.
    """
    counted = set()
    for era in eras.eras():
        if era.first <= year <= era.last and not era.begins:
            if not (era.borrowed and (era.titles[0], era.first) in counted):
                yield era
            counted.add(("".join(era.titles[:1]), era.first))


def _reign_days(day: int, western_year: int) -> Iterator[str]:
    """Yield the Julian Day Number `day` as a reign date, once for each era that was in use then."""
    for year in range(western_year - 1, western_year + 2):
        for era in _eras_in_year(year):
            found = month_table.locate(day, era.calendar)
            if found and found[0] == year:
                yield era.year_text(year) + _month_and_day(day, *found, era.calendar)


def _roc_year(year: int) -> str:
    if year < _FIRST_ROC_YEAR:
        return f"民國前{_FIRST_ROC_YEAR - year}年" if year >= _EARLIEST_BEFORE_ROC else ""
    number = year - _FIRST_ROC_YEAR + 1
    return "民國元年" if number == 1 else f"民國{number}年" if year <= month_table.LAST_YEAR else ""


def _japanese_eras() -> list[Era]:
    return [era for era in eras.eras() if era.state == "日本"]


def _japanese_day(day: int, year: int, month_and_day: str) -> str:
    for era in _japanese_eras():
        if era.begins and era.begins <= day <= (era.ends or day) and year <= era.last:
            if year < JAPAN_GREGORIAN_FROM and (found := month_table.locate(day, era.calendar)):
                return f"{era.year_text(found[0])}{found[1].name}月{day - found[1].first + 1}日"
            return era.year_text(year) + month_and_day
    return ""
