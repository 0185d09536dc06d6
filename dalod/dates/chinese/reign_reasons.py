"""The error messages for Chinese and Japanese dates that cannot be read. Each says how to fix the problem.

The public functions return a `DateRefusal` for the caller to raise.
"""

from __future__ import annotations

from collections.abc import Sequence

from dalod.core.languages import Language
from dalod.core.messages import Text, comma_separated, gettext, ngettext, pgettext, verbatim
from dalod.dates.chinese import sexagenary
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.month_table import FIRST_YEAR, LAST_YEAR, Month
from dalod.dates.gregorian import iso_day
from dalod.dates.reasons import DateRefusal, with_option_advice
from dalod.dates.span import Ambiguity, Candidate

_MOST_LISTED = 12


class ImpossibleDate(DateRefusal):
    """The error for a reign date that never existed, such as a year past the end of its reign.

    `depth` is how far parsing got, from 0 (the names are wrong) to 5 (only the day is wrong). If several eras
    used a title and the date fits none of them, the error with the greatest depth is reported.
    """

    def __init__(self, depth: int, reason: Text) -> None:
        super().__init__("invalid", reason)
        self.depth = depth


def _western_years(first: int, last: int) -> Text:
    """Format a range of years for an error message, such as `206 B.C.–8`. Year 0 is 1 B.C."""
    before_christ = pgettext("a year in a date's reason", "{year} B.C.")
    return verbatim("–").join(
        str(year) if year > 0 else before_christ.format(year=1 - year)
        for year in dict.fromkeys((first, last))
    )


def _list_candidates(language: Language, candidates: tuple[Candidate, ...], unlisted: int) -> str:
    """Format the possible meanings of an ambiguous date as a list, each with its Western date.

    `unlisted` is the number of earlier meanings that are left out of `candidates` and only counted.
    """
    listed = []
    for name, span in candidates:
        whole_years = (span.last or 0) - (span.first or 0) > 300
        when = _western_years(*span.years) if span.years and whole_years else span.edtf
        listed.append(pgettext("one meaning of a date", "{name} ({when})").format(name=name, when=when))
    meanings = pgettext("between the meanings of a date", " or ").join(listed)
    if unlisted:
        # Translators: {meanings} lists the latest meanings of a date. The earlier ones are only counted.
        meanings = ngettext(
            "{meanings}, or one of {count} earlier",
            "{meanings}, or one of {count} earlier",
            unlisted,
            meanings=meanings,
        )
    return meanings.say(language)


def ambiguous(candidates: Sequence[Candidate], in_period: bool = True) -> Ambiguity:
    """Return the error for a date that fits several reigns or years.

    If there are many `candidates`, the message lists only the latest of them.
    """
    latest = tuple(candidates[-_MOST_LISTED:])
    # The list is worded only if it is shown, since the rest of the text often settles an ambiguity.
    meanings = Text(_list_candidates, (latest, len(candidates) - len(latest)))
    for_mapping = (
        gettext(
            "This may be {meanings}. Write the one that is meant, add the Western year in brackets, "
            "or set `period` in the mapping."
        )
        .or_in_browser(
            gettext(
                "This may be {meanings}. Write the one that is meant, or add the Western year in brackets."
            )
        )
        .format(meanings=meanings)
    )
    for_command = gettext(
        "This may be {meanings}. Write the one that is meant, add the Western year in brackets, "
        "or set --period."
    ).format(meanings=meanings)
    return Ambiguity(with_option_advice(for_mapping, for_command), candidates, in_period)


def lunar_or_solar(lunar: Candidate, solar: Candidate) -> Ambiguity:
    """Return the error for a modern date that may be lunar or Gregorian, such as 民國十年八月初三."""
    reason = gettext(
        "This may be a lunar date ({lunar}) or a Gregorian one ({solar}). Write 農曆 or 國曆 before the month."
    )
    return Ambiguity(reason.format(lunar=lunar.span.edtf, solar=solar.span.edtf), (lunar, solar))


def no_such_cycle(name: str) -> ImpossibleDate:
    """Return the error for a stem and a branch that are not a sexagenary (干支) pair, such as 甲丑."""
    reason = gettext("{name} is not one of the sixty 干支. Correct the stem or the branch.")
    return ImpossibleDate(0, reason.format(name=name))


def wrong_owner(name: str, owners: Sequence[str]) -> ImpossibleDate:
    """Return the error for a ruler or a reign title after the wrong dynasty or ruler, as in 明乾隆.

    `owners` is the dynasties or rulers that `name` really belongs to.
    """
    reason = gettext("{name} does not go with the name before it, but with {owners}. Correct one of them.")
    return ImpossibleDate(0, reason.format(name=name, owners=comma_separated(owners)))


def needs_a_title() -> DateRefusal:
    """Return the error for a numbered year that has no reign title to count from, as in 清十五年."""
    return DateRefusal("unknown", gettext("The year has no reign title to count from. Add the title (年號)."))


def no_such_year(era: Era, year: str) -> ImpossibleDate:
    """Return the error for a year past the end of its era, as in 雍正十五年."""
    reason = gettext(
        "{era} has no year {year}: it ends with year {last} ({years}). Correct the year or the title."
    ).format(
        era=era.name, year=year, last=era.last - era.first + 1, years=_western_years(era.first, era.last)
    )
    return ImpossibleDate(1, reason)


def no_year_named(name: str, cycle: str, first: int, last: int) -> ImpossibleDate:
    """Return the error for a sexagenary year, `cycle`, that does not occur in the era or dynasty `name`.

    `first` and `last` are the first and last Western year of that era or dynasty.
    """
    start, end = sexagenary.of_year(first), sexagenary.of_year(last)
    reason = gettext(
        "{name} has no year {cycle}: it runs from {start} to {end} ({years}). Correct the 干支 or the name."
    ).format(name=name, cycle=cycle, start=start, end=end, years=_western_years(first, last))
    return ImpossibleDate(1, reason)


def wrong_cycle(name: str, actual: str, written: str) -> ImpossibleDate:
    """Return the error for a year or a day whose number and sexagenary name disagree."""
    reason = gettext("{name} is {actual}, and not {written}. Correct the number or the 干支.")
    return ImpossibleDate(2, reason.format(name=name, actual=actual, written=written))


def outside_the_table() -> DateRefusal:
    """Return the error for a lunar date in a year that the table of lunar months does not cover."""
    reason = gettext("Lunar months are known for {years} only. Write a Western date.")
    return DateRefusal("unknown", reason.format(years=_western_years(FIRST_YEAR, LAST_YEAR)))


def no_such_month(year: str, month: str, leap: str | None) -> ImpossibleDate:
    """Return the error for a month that does not exist in the given year, such as a wrong leap month.

    `leap` is the year's real leap month, or '' if the year has none. It is None if the date did not name a
    leap month.
    """
    if leap is None:
        reason = gettext("{year} has no {month}. Correct the year or the month.")
    elif leap:
        reason = gettext("{year} has no {month}: its leap month is {leap}. Correct the year or the month.")
    else:
        reason = gettext("{year} has no {month}: it has no leap month. Correct the year or the month.")
    return ImpossibleDate(3, reason.format(year=year, month=month, leap=leap))


def wrong_new_moon(name: str, month: Month, written: str) -> ImpossibleDate:
    """Return the error for a date that gives the wrong sexagenary name for its month's first day (朔)."""
    reason = gettext(
        "{month} begins on {actual} ({day}), and not on {written}. Check the year and the month."
    ).format(month=name, actual=sexagenary.of_day(month.first), day=iso_day(month.first), written=written)
    return ImpossibleDate(4, reason)


def no_such_day(name: str, month: Month, day: int) -> ImpossibleDate:
    """Return the error for a day past the end of its lunar month."""
    reason = ngettext(
        "There is no day {day} in {lunar_month}, which has {count} day. Correct the day or the month.",
        "There is no day {day} in {lunar_month}, which has {count} days. Correct the day or the month.",
        month.last - month.first + 1,
        day=day,
        lunar_month=name,
    )
    return ImpossibleDate(5, reason)


def no_day_named(name: str, month: Month, cycle: str) -> ImpossibleDate:
    """Return the error for a sexagenary day that does not occur in its lunar month."""
    reason = gettext(
        "{month} has no day {cycle}: it runs from {first} to {last}. Correct the day or the month."
    ).format(
        month=name, cycle=cycle, first=sexagenary.of_day(month.first), last=sexagenary.of_day(month.last)
    )
    return ImpossibleDate(5, reason)


def outside_the_era(era: Era, day: int) -> ImpossibleDate:
    """Return the error for a date that falls before or after its modern era, such as 昭和.

    `day` is the era's first day if the date is too early, or the era's last day if the date is too late.
    """
    if day == era.begins:
        reason = gettext("{era} began on {day}. Correct the date or the era.")
    else:
        reason = gettext("{era} ended on {day}. Correct the date or the era.")
    return ImpossibleDate(5, reason.format(era=era.name, day=iso_day(day)))
