"""The reasons why a Chinese or Japanese date is not read, each with its remedy.

The functions return a `DateRefusal` for the caller to raise.
"""

from __future__ import annotations

from collections.abc import Sequence

from dalod.core.languages import Language
from dalod.core.messages import Text, comma_separated, gettext, ngettext, pgettext, verbatim
from dalod.dates.chinese import sexagenary
from dalod.dates.chinese.eras import Era
from dalod.dates.chinese.lunar import FIRST_YEAR, LAST_YEAR, Month
from dalod.dates.gregorian import iso_day
from dalod.dates.reasons import DateRefusal, with_option_advice
from dalod.dates.span import Ambiguity, Candidate

_MOST_LISTED = 12


class ImpossibleDate(DateRefusal):
    """Raised for a reign date that never was, such as a year past the end of its reign.

    `depth` says how far the reading got: 0 fails at the names, and 5 only at the day. Where a title was
    used by several eras and the date fits none, the deepest failure is the one that is reported.
    """

    def __init__(self, depth: int, reason: Text) -> None:
        super().__init__("invalid", reason)
        self.depth = depth


def _western_years(first: int, last: int) -> Text:
    """Word a range of astronomical years for people, such as `206 B.C.–8`."""
    before_christ = pgettext("a year in a date's reason", "{year} B.C.")
    return verbatim("–").join(
        str(year) if year > 0 else before_christ.format(year=1 - year)
        for year in dict.fromkeys((first, last))
    )


def _list_candidates(language: Language, candidates: tuple[Candidate, ...], unlisted: int) -> str:
    """Word a date's possible meanings as a list, each with its Western years or its day."""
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
    """Refuse a date that fits several reigns or years, and list the latest of them."""
    latest = tuple(candidates[-_MOST_LISTED:])
    # The list is worded only if it is shown, since the rest of the text often settles an ambiguity.
    meanings = Text(_list_candidates, (latest, len(candidates) - len(latest)))
    for_mapping = gettext(
        "This may be {meanings}. Write the one that is meant, add the Western year in brackets, "
        "or set `period` in the mapping."
    ).format(meanings=meanings)
    for_command = gettext(
        "This may be {meanings}. Write the one that is meant, add the Western year in brackets, "
        "or set --period."
    ).format(meanings=meanings)
    return Ambiguity(with_option_advice(for_mapping, for_command), candidates, in_period)


def lunar_or_solar(lunar: Candidate, solar: Candidate) -> Ambiguity:
    """Refuse a modern date whose words only hint at the lunar calendar, as in 民國十年八月初三."""
    reason = gettext(
        "This may be a lunar date ({lunar}) or a Gregorian one ({solar}). Write 農曆 or 國曆 before the month."
    )
    return Ambiguity(reason.format(lunar=lunar.span.edtf, solar=solar.span.edtf), (lunar, solar))


def no_such_cycle(name: str) -> ImpossibleDate:
    """Refuse a stem and a branch that never go together, such as 甲丑."""
    reason = gettext("{name} is not one of the sixty 干支. Correct the stem or the branch.")
    return ImpossibleDate(0, reason.format(name=name))


def wrong_owner(name: str, owners: Sequence[str]) -> ImpossibleDate:
    """Refuse a ruler or a reign title that follows another's dynasty or ruler, as in 明乾隆."""
    reason = gettext("{name} does not go with the name before it, but with {owners}. Correct one of them.")
    return ImpossibleDate(0, reason.format(name=name, owners=comma_separated(owners)))


def needs_a_title() -> DateRefusal:
    """Refuse a numbered year that has no reign title to count from, as in 清十五年."""
    return DateRefusal("unknown", gettext("The year has no reign title to count from. Add the title (年號)."))


def no_such_year(era: Era, year: str) -> ImpossibleDate:
    """Refuse a year past the end of its era, as in 雍正十五年."""
    reason = gettext(
        "{era} has no year {year}: it ends with year {last} ({years}). Correct the year or the title."
    ).format(
        era=era.name, year=year, last=era.last - era.first + 1, years=_western_years(era.first, era.last)
    )
    return ImpossibleDate(1, reason)


def no_year_named(name: str, cycle: str, first: int, last: int) -> ImpossibleDate:
    """Refuse a sexagenary year that does not occur in the era or dynasty of the years `first` to `last`."""
    start, end = sexagenary.of_year(first), sexagenary.of_year(last)
    reason = gettext(
        "{name} has no year {cycle}: it runs from {start} to {end} ({years}). Correct the 干支 or the name."
    ).format(name=name, cycle=cycle, start=start, end=end, years=_western_years(first, last))
    return ImpossibleDate(1, reason)


def wrong_cycle(name: str, actual: str, written: str) -> ImpossibleDate:
    """Refuse a year or a day whose number and sexagenary name disagree."""
    reason = gettext("{name} is {actual}, and not {written}. Correct the number or the 干支.")
    return ImpossibleDate(2, reason.format(name=name, actual=actual, written=written))


def outside_the_table() -> DateRefusal:
    """Refuse a lunar date in a year that the table of lunar months does not cover."""
    reason = gettext("Lunar months are known for {years} only. Write a Western date.")
    return DateRefusal("unknown", reason.format(years=_western_years(FIRST_YEAR, LAST_YEAR)))


def no_such_month(year: str, month: str, leap: str | None) -> ImpossibleDate:
    """Refuse a month that its year does not have.

    `leap` is the year's leap month, '' if it has none, or None if the date named no leap month.
    """
    if leap is None:
        reason = gettext("{year} has no {month}. Correct the year or the month.")
    elif leap:
        reason = gettext("{year} has no {month}: its leap month is {leap}. Correct the year or the month.")
    else:
        reason = gettext("{year} has no {month}: it has no leap month. Correct the year or the month.")
    return ImpossibleDate(3, reason.format(year=year, month=month, leap=leap))


def wrong_new_moon(name: str, month: Month, written: str) -> ImpossibleDate:
    """Refuse a date that gives the wrong sexagenary name for its month's first day (朔)."""
    reason = gettext(
        "{month} begins on {actual} ({day}), and not on {written}. Check the year and the month."
    ).format(month=name, actual=sexagenary.of_day(month.first), day=iso_day(month.first), written=written)
    return ImpossibleDate(4, reason)


def no_such_day(name: str, month: Month, day: int) -> ImpossibleDate:
    """Refuse a day past the end of its lunar month."""
    reason = ngettext(
        "There is no day {day} in {lunar_month}, which has {count} day. Correct the day or the month.",
        "There is no day {day} in {lunar_month}, which has {count} days. Correct the day or the month.",
        month.last - month.first + 1,
        day=day,
        lunar_month=name,
    )
    return ImpossibleDate(5, reason)


def no_day_named(name: str, month: Month, cycle: str) -> ImpossibleDate:
    """Refuse a sexagenary day that does not occur in its lunar month."""
    reason = gettext(
        "{month} has no day {cycle}: it runs from {first} to {last}. Correct the day or the month."
    ).format(
        month=name, cycle=cycle, first=sexagenary.of_day(month.first), last=sexagenary.of_day(month.last)
    )
    return ImpossibleDate(5, reason)


def outside_the_era(era: Era, day: int) -> ImpossibleDate:
    """Refuse a date before or after a modern era. `day` is the era's first or last day, whichever it misses."""
    if day == era.begins:
        reason = gettext("{era} began on {day}. Correct the date or the era.")
    else:
        reason = gettext("{era} ended on {day}. Correct the date or the era.")
    return ImpossibleDate(5, reason.format(era=era.name, day=iso_day(day)))
