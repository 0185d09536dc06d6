"""The error messages for texts that cannot be read as dates. Each message says how to fix the problem.

Most functions in this module return a `DateRefusal` for the caller to raise. The messages for Chinese and
Japanese dates are in `chinese/reign_reasons.py`.
"""

from __future__ import annotations

from typing import cast

from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, ngettext
from dalod.dates.gregorian import iso_year, month_length
from dalod.dates.result import DateStatus


def with_option_advice(for_mapping: Text, for_command: Text) -> Text:
    """Return an error message that has two wordings, for advice on which date option to set.

    The message normally reads as `for_mapping`, which names the option of a mapping. `for_command_line` gets
    `for_command` from it, which names the flag of `dalod date`.
    """
    return Text(_say_for_mapping, (for_mapping, for_command))


def for_command_line(reason: Text) -> Text:
    """Return a date's error message as `dalod date` words it, with flags in place of mapping options.

    >>> print(for_command_line(decade_or_century(1400).reason))
    This may be 1400–1409 or 1400–1499. Set --hundreds decade or --hundreds century.
    """
    return cast(Text, reason.arguments[1]) if reason.render is _say_for_mapping else reason


def _say_for_mapping(language: Language, for_mapping: Text, for_command: Text) -> str:
    return for_mapping.say(language)


UNKNOWN_FORM = gettext(
    "This is not a date in a known form. Write it like 1986-08-21, 1920~1925, c.1850 or 民國75年8月21日."
)
LEADING_DASH = with_option_advice(
    gettext(
        'A dash before a year may mean "up to" or B.C. Set `leading_dash: until` or `leading_dash: bc` in the '
        "mapping, or `edtf: true` if the dates are EDTF."
    ).or_in_browser(
        gettext(
            'A dash before a year may mean "up to" or B.C. Under Specification, open the field, and '
            "choose under “A dash before a year”."
        )
    ),
    gettext(
        'A dash before a year may mean "up to" or B.C. Set --leading-dash until or --leading-dash bc, '
        "or --edtf if the dates are EDTF."
    ),
)
BACKWARDS = gettext("The range starts after it ends. Correct one end, or swap them.")


class DateRefusal(Exception):
    """The error for a text that looks like a date, but is impossible, incomplete or ambiguous."""

    def __init__(self, status: DateStatus, reason: Text) -> None:
        super().__init__(reason)
        self.status: DateStatus = status
        self.reason = reason


def no_such_month(month: int) -> DateRefusal:
    """Return the error for a month number that does not exist, such as 13."""
    reason = gettext("There is no month {month}. Correct it, and check the order of day and month.")
    return DateRefusal("invalid", reason.format(month=month))


def no_such_day(year: int, month: int, day: int) -> DateRefusal:
    """Return the error for a day past the end of its Gregorian month. `month` is 0 if it is unknown."""
    if not month:
        reason = ngettext(
            "No month has {count} day. Correct the day.", "No month has {count} days. Correct the day.", day
        )
    else:
        name = f"{iso_year(year)}-{month:02d}"
        reason = ngettext(
            "There is no day {day} in {month}, which has {count} day. Correct the day or the month.",
            "There is no day {day} in {month}, which has {count} days. Correct the day or the month.",
            month_length(year, month),
            day=day,
            month=name,
        )
    return DateRefusal("invalid", reason)


def no_such_time() -> DateRefusal:
    """Return the error for a time of day that does not exist, such as 25:00."""
    return DateRefusal("invalid", gettext("There is no such time of day. Correct or remove it."))


def counted_from_one() -> DateRefusal:
    """Return the error for a year or a century numbered 0."""
    reason = gettext("Years and centuries are counted from 1. Correct the number, or leave the date empty.")
    return DateRefusal("invalid", reason)


def no_such_roc_year(year: int) -> DateRefusal:
    """Return the error for a 民國 year that is too high, as in 民國1974年."""
    reason = gettext("民國 has no year {year}. If it is a Western year, write 西元{year}年.")
    return DateRefusal("invalid", reason.format(year=year))


def missing_year() -> DateRefusal:
    """Return the error for a date that has a month or a day but no year."""
    return DateRefusal("unknown", gettext("The date has no year. Add the year, or leave the date empty."))


def short_year() -> DateRefusal:
    """Return the error for a short year such as 89, which may be 民國 89 or 1989."""
    for_mapping = gettext(
        "The year may be 民國, or a Western year cut short. If it is 民國, set `calendar: roc` in the "
        "mapping; if not, write it with four digits, or with A.D. or B.C."
    ).or_in_browser(
        gettext(
            "The year may be 民國, or a Western year cut short. Write 民國 before it, or write it with four "
            "digits. If all such years are 民國, open the field under Specification, and choose that under "
            "“Short years”."
        )
    )
    for_command = gettext(
        "The year may be 民國, or a Western year cut short. If it is 民國, set --calendar roc; "
        "if not, write it with four digits, or with A.D. or B.C."
    )
    return DateRefusal("ambiguous", with_option_advice(for_mapping, for_command))


def day_month_order(one: int, other: int, year: str) -> DateRefusal:
    """Return the error for a date such as 03/04/1986, in which either number may be the month."""
    dates = {"day_first": f"{year}-{other:02d}-{one:02d}", "month_first": f"{year}-{one:02d}-{other:02d}"}
    for_mapping = (
        gettext(
            "This may be {day_first} or {month_first}. Set `order: dmy` (day first) or `order: mdy` in the mapping."
        )
        .or_in_browser(
            gettext(
                "This may be {day_first} or {month_first}. Write the one that is meant. For all such dates, "
                "open the field under Specification, and choose under “Order of day and month”."
            )
        )
        .format(**dates)
    )
    for_command = gettext(
        "This may be {day_first} or {month_first}. Set --order dmy (day first) or --order mdy."
    ).format(**dates)
    return DateRefusal("ambiguous", with_option_advice(for_mapping, for_command))


def two_meanings(one: str, other: str) -> DateRefusal:
    """Return the error for a text that may mean the date `one` or the date `other`.

    Use this error when no option of the mapping can choose between the two dates.
    """
    reason = gettext("This may be {one} or {other}. Write the one that is meant.")
    return DateRefusal("ambiguous", reason.format(one=one, other=other))


def decade_or_century(year: int) -> DateRefusal:
    """Return the error for a text such as 1400s, which may be a decade or a century."""
    years = {"decade": f"{year}–{year + 9}", "century": f"{year}–{year + 99}"}
    for_mapping = (
        gettext(
            "This may be {decade} or {century}. Set `hundreds: decade` or `hundreds: century` in the mapping."
        )
        .or_in_browser(
            gettext(
                "This may be {decade} or {century}. Write the one that is meant. For all such dates, open the"
                " field under Specification, and choose under “Years such as 1400s”."
            )
        )
        .format(**years)
    )
    for_command = gettext(
        "This may be {decade} or {century}. Set --hundreds decade or --hundreds century."
    ).format(**years)
    return DateRefusal("ambiguous", with_option_advice(for_mapping, for_command))


def clauses_disagree(one: str, other: str) -> DateRefusal:
    """Return the error for a date whose clauses contradict each other, as in `Ming dynasty, 1750`."""
    reason = gettext("One part of the date says {one}, but another says {other}. Correct one of them.")
    return DateRefusal("invalid", reason.format(one=one, other=other))


def spreadsheet_number() -> DateRefusal:
    """Return the error for a five-digit number, which may be a spreadsheet's day count for a date."""
    reason = gettext(
        "This may be a spreadsheet's day count. Format the column as dates and save the file again."
    )
    return DateRefusal("unknown", reason)


def brackets_disagree(outside: str, inside: str) -> DateRefusal:
    """Return the error for a date that contradicts the date in brackets after it: 乾隆十五年(1760)."""
    reason = gettext("The date is {outside}, but the one in brackets is {inside}. Correct one of them.")
    return DateRefusal("invalid", reason.format(outside=outside, inside=inside))
