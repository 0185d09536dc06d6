"""The sexagenary cycle (干支): sixty names, each a stem and a branch, that years and days take in turn."""

from __future__ import annotations

STEMS = "甲乙丙丁戊己庚辛壬癸"
BRANCHES = "子丑寅卯辰巳午未申酉戌亥"
NAMES = tuple(STEMS[place % 10] + BRANCHES[place % 12] for place in range(60))


def of_year(year: int) -> str:
    """Return the sexagenary name of the lunar year that mostly lies in a Western year.

    >>> of_year(1894)
    '甲午'
    """
    return NAMES[(year - 4) % 60]


def of_day(day: int) -> str:
    """Return the sexagenary name of a day, given as a Julian Day Number.

    >>> of_day(2451545)  # 2000-01-01
    '戊午'
    """
    return NAMES[(day + 49) % 60]


def years_named(name: str, first: int, last: int) -> range:
    """Return the Western years from `first` to `last` whose sexagenary name is `name`, such as 甲午."""
    return range(first + (NAMES.index(name) + 4 - first) % 60, last + 1, 60)


def day_named(name: str, first: int) -> int:
    """Return the first day on or after `first` whose sexagenary name is `name`, as a Julian Day Number."""
    return first + (NAMES.index(name) - 49 - first) % 60
