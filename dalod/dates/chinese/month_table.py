"""Look up the months of Chinese lunar years, in tables/months.tsv."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import NamedTuple

from dalod.dates.chinese.numerals import write_numeral

FIRST_YEAR, LAST_YEAR = -245, 2100


class Month(NamedTuple):
    """One lunar month, with its first and last day as Julian Day Numbers."""

    name: str
    """The month's number as text, such as 6, or 閏6 for a leap month.

    From 690 to 700, the first three months of the year are named 正, 臘 and 1.
    """
    first: int
    last: int


def table_lines(name: str) -> list[str]:
    """Return the lines of the file `tables/<name>.tsv`, without its header line."""
    return (Path(__file__).parent / "tables" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()[1:]


@cache
def _rows() -> dict[str, list[str]]:
    return {key: rest for key, *rest in (line.rsplit("\t", 2) for line in table_lines("months"))}


@cache
def months_of(year: int, calendar: str = "") -> tuple[Month, ...]:
    """Return the months of a lunar year, in order.

    `calendar` names one state's calendar, and '' is the standard calendar. The table lists a state's calendar
    only for the years in which it differs, so other years use the standard calendar.
    """
    first_day, listed = _rows().get(f"{calendar}\t{year}") or _rows()[f"\t{year}"]
    day, months = int(first_day), []
    for month in listed.split():
        name, _, length = month.partition(":")
        months.append(Month(name, day, (day := day + int(length)) - 1))
    return tuple(months)


def bounds(first_year: int, last_year: int, calendar: str = "") -> tuple[int, int]:
    """Return the first day of lunar year `first_year` and the last day of `last_year`.

    Both days are Julian Day Numbers.
    """
    return months_of(first_year, calendar)[0].first, months_of(last_year, calendar)[-1].last


def locate(day: int, calendar: str = "") -> tuple[int, Month] | None:
    """Return the (lunar year, month) that contains the Julian Day Number `day`.

    Returns None if the table of lunar months does not cover the day.
    """
    near = (day - 1_721_060) * 400 // 146_097
    for year in range(max(near - 1, FIRST_YEAR), min(near + 1, LAST_YEAR) + 1):
        for month in months_of(year, calendar):
            if month.first <= day <= month.last:
                return year, month
    return None


def month_text(name: str, year: int) -> str:
    """Write a lunar month's name in Chinese.

    >>> month_text("閏6", 1892), month_text("1", 1892), month_text("1", 690)
    ('閏六月', '正月', '一月')
    """
    number = name.removeprefix("閏")
    if number == "1" and not 690 <= year <= 700:
        return name.replace("1", "正月")
    return name.replace(number, write_numeral(int(number))) + "月" if number.isdigit() else name + "月"


def day_text(day: int) -> str:
    """Write a day of a lunar month in Chinese, such as 初三 or 十五日."""
    return "初" + write_numeral(day) if day <= 10 else write_numeral(day) + "日"
