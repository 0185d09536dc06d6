"""The cycle of sixty (干支) that names years and days."""

from __future__ import annotations

STEMS = "甲乙丙丁戊己庚辛壬癸"
BRANCHES = "子丑寅卯辰巳午未申酉戌亥"
NAMES = tuple(STEMS[place % 10] + BRANCHES[place % 12] for place in range(60))


def of_year(year: int) -> str:
    """
    >>> of_year(1894)
    '甲午'
    """
    return NAMES[(year - 4) % 60]


def of_day(day: int) -> str:
    """
    >>> of_day(2451545)  # 2000-01-01
    '戊午'
    """
    return NAMES[(day + 49) % 60]


def years_named(name: str, first: int, last: int) -> range:
    return range(first + (NAMES.index(name) + 4 - first) % 60, last + 1, 60)


def day_named(name: str, first: int) -> int:
    """The first day with that name, from `first` on."""
    return first + (NAMES.index(name) - 49 - first) % 60
