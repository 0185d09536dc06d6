"""Convert between Julian Day Numbers and the proleptic Gregorian calendar, in which year 0 is 1 BCE."""

from __future__ import annotations

from datetime import date

ORDINAL_OFFSET = 1_721_425
"""The number to add to `date.toordinal()` to get a Julian Day Number."""

# The calendar repeats every 400 years, so `date` can serve for the years that it cannot hold.
_CYCLE_YEARS = 400
_CYCLE_DAYS = 146_097
_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def month_length(year: int, month: int) -> int:
    """Return the number of days in a Gregorian month."""
    if month == 2 and year % 4 == 0 and (year % 100 != 0 or year % 400 == 0):
        return 29
    return _MONTH_LENGTHS[month - 1]


def day_number(year: int, month: int, day: int) -> int:
    """Return the Julian Day Number of a Gregorian date.

    >>> day_number(2000, 1, 1)
    2451545
    """
    cycles, rest = divmod(year - 1, _CYCLE_YEARS)
    return date(rest + 1, month, day).toordinal() + cycles * _CYCLE_DAYS + ORDINAL_OFFSET


def iso_year(year: int) -> str:
    """Format a year as ISO 8601 does: with at least four digits, and a minus sign if it is negative."""
    return f"{year:05d}" if year < 0 else f"{year:04d}"


def iso_day(day: int) -> str:
    """Write a Julian Day Number as an `xsd:date`.

    >>> iso_day(2451545), iso_day(1721425), iso_day(1646186)
    ('2000-01-01', '0000-12-31', '-0205-01-01')
    """
    ordinal = day - ORDINAL_OFFSET
    if 0 < ordinal <= 3_652_059:
        return date.fromordinal(ordinal).isoformat()
    cycles, rest = divmod(ordinal - 1, _CYCLE_DAYS)
    like = date.fromordinal(rest + 1)
    return iso_year(like.year + cycles * _CYCLE_YEARS) + like.isoformat()[4:]
