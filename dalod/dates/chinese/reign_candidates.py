"""List every span of days that the names and the parts of a Chinese or Japanese date may mean."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date

from dalod.dates import reasons
from dalod.dates.chinese import eras, month_table, reign_reasons, sexagenary
from dalod.dates.chinese.eras import Era, Ruler
from dalod.dates.chinese.reign_forms import ReignDateParts
from dalod.dates.chinese.reign_names import Portion, ReignNames
from dalod.dates.chinese.reign_years import in_year, whole_years, year_name
from dalod.dates.span import Span, day_span, year_span

ReignMeaning = tuple[Era | str | None, Span]
"""One possible meaning of a Chinese or Japanese date, as (owner, span of days).

The owner is the era that the date is counted in, or else the name of its dynasty or ruler. It is None for a
year that is not counted in an era, such as a sexagenary year.
"""

_FRONTIER_LAG = 2
"""The number of years for which a reign title is still accepted after it ended.

Wooden slips from the Han show that frontier posts went on using an old title.
"""
_REPUBLIC_ON_THE_MAINLAND = 1949
_RULING_TAIWAN = ("明鄭", "清領", "日治")


def meanings(
    names: ReignNames, written: ReignDateParts, period: tuple[int, int] | None
) -> list[ReignMeaning]:
    """Return every possible meaning of a Chinese or Japanese date, or raise `DateRefusal` if it has none.

    `names` is the date's dynasty, ruler and reign title, and `written` is its year, month and day. `period`
    only affects which error is raised for an impossible date.
    """
    rulers = _matching_rulers(names)
    if names.eras:
        counted = (
            _matching_eras(names, rulers)
            if written.has_year
            else _clip_to_taiwan_period(_matching_eras(names, rulers), names)
        )
        return _in_eras(counted, rulers, names.portion, written, period)
    if written.year:
        if not (counted := [era for ruler in rulers for era in _implied_eras(ruler)]):
            raise reign_reasons.needs_a_title()
        return _in_eras(counted, (), None, written, period)
    if rulers:
        reigns = [(r.state + r.names[0], r.first, r.last, _calendar(r)) for r in rulers]
        if not written.year_cycle:
            return [(name, _years_span(first, last, names.portion, own)) for name, first, last, own in reigns]
        return _by_cycle([reign[:3] for reign in reigns], written)
    if not names.dynasties:
        return _by_cycle([("", month_table.FIRST_YEAR, date.today().year)], written)
    dated = [(each.names[0], *each.years, each.mark) for each in names.dynasties if each.years]
    if not dated and names.states and len(names.states) < 3:
        # 南朝 before 宋 leaves only 劉宋.
        named = (each for each in eras.dynasties() if each.names[0] in names.states)
        dated = [(each.names[0], *each.years, each.mark) for each in named if each.years]
    if not dated:
        raise reasons.DateRefusal("unknown", reasons.UNKNOWN_FORM)
    if written.year_cycle:
        return _by_cycle([dynasty[:3] for dynasty in dated], written)
    return [(name, _years_span(first, last, names.portion).marked(mark)) for name, first, last, mark in dated]


def name_of(meaning: ReignMeaning) -> str:
    """Return the label for one meaning of an ambiguous date, such as 清光緒二十一年, for an error message."""
    owner, span = meaning
    if isinstance(owner, str):
        return owner
    years = span.years or (int(span.start[:4]), int(span.start[:4]) if span.last else 0)
    return owner.name if owner and years[0] != years[1] else year_name(owner, years[0])


def _matching_rulers(names: ReignNames) -> Sequence[Ruler]:
    """Return the rulers that a date's ruler name may mean, limited to the dynasty that the date names.

    Raises `ImpossibleDate` if no ruler of that name belongs to that dynasty.
    """
    if not names.rulers or names.states is None:
        return names.rulers
    if found := [ruler for ruler in names.rulers if ruler.state in names.states]:
        return _prefer_main_dynasty(found, names)
    raise reign_reasons.wrong_owner(
        names.rulers[0].names[0], list(dict.fromkeys(r.state for r in names.rulers))
    )


def _prefer_main_dynasty(rulers: list[Ruler], names: ReignNames) -> list[Ruler]:
    """Narrow `rulers` to those of the best-known dynasty of the name, if that dynasty has any.

    So 漢高祖 and 唐太宗 mean rulers of the Han and the Tang, and not of later states with those names. A date
    that has a reign title keeps all its rulers.
    """
    usual = {state for dynasty in names.dynasties if dynasty.years for state in dynasty.states}
    return rulers if names.eras else [ruler for ruler in rulers if ruler.state in usual] or rulers


def _calendar(ruler: Ruler) -> str:
    return next((era.calendar for era in eras.eras_of(ruler)), "")


def _implied_eras(ruler: Ruler) -> Sequence[Era]:
    """Return the era to count in when a date gives a ruler and a year but no reign title.

    The result has one item: the ruler's era without a title, or else the ruler's only era. It is empty if the
    ruler had several eras, all with titles.
    """
    own = eras.eras_of(ruler)
    untitled = [era for era in own if era.titles[:1] in ((), ("前元",))]
    return untitled[:1] or (own if len(own) == 1 else ())


def _matching_eras(names: ReignNames, rulers: Sequence[Ruler]) -> Sequence[Era]:
    """Return the eras that have a date's reign title and belong to the dynasty and ruler that it names.

    Raises `ImpossibleDate` if there is no such era.
    """
    found: Sequence[Era] = names.eras
    if names.states is not None:
        found = [era for era in found if era.state in names.states]
    if rulers:
        own = [era for era in found if any(ruler.id in era.rulers for ruler in rulers)]
        found = own or [
            era for era in found if any(_reigned_during(r, era, era.first, era.last) for r in rulers)
        ]
    if not found:
        raise reign_reasons.wrong_owner(
            names.title, [_state_and_ruler(era) for era in names.eras if not era.borrowed]
        )
    return found


def _clip_to_taiwan_period(counted: Sequence[Era], names: ReignNames) -> Sequence[Era]:
    """Shorten the eras in `counted` to the period of Taiwan's history that the date names, if any.

    For example, 日治昭和 is 昭和 only up to 1945.
    """
    dynasty = names.dynasties[0] if names.dynasties else None
    if not dynasty or not dynasty.years or dynasty.names[0] not in _RULING_TAIWAN:
        return counted
    first, last = dynasty.years
    shared = [era._replace(first=max(era.first, first), last=min(era.last, last)) for era in counted]
    return [era for era in shared if era.first <= era.last] or counted


def _state_and_ruler(era: Era) -> str:
    return era.state + "".join(eras.rulers()[key].names[0] for key in era.rulers[:1])


def _reigned_during(ruler: Ruler, era: Era, first: int, last: int) -> bool:
    """Return whether `ruler` belongs to the dynasty of `era` and reigned in any year `first` to `last`.

    The year before the ruler's first year counts too, since a new ruler kept the previous reign title for the
    rest of the year of accession.
    """
    same_house = ruler.state == era.state or {ruler.state, era.state} == {"唐", "武周"}
    return same_house and ruler.first - 1 <= last and first <= ruler.last


def _in_eras(
    counted: Sequence[Era],
    rulers: Sequence[Ruler],
    portion: Portion | None,
    written: ReignDateParts,
    period: tuple[int, int] | None,
) -> list[ReignMeaning]:
    """Return the meanings that a date has in each of the eras in `counted`.

    If the date fits no era, raise the `ImpossibleDate` of the likeliest era: preferably one in `period`, and
    then the one that matched the most parts of the date.
    """
    found: list[ReignMeaning] = []
    failures: list[tuple[Era, reign_reasons.ImpossibleDate]] = []
    for lag in (0, _FRONTIER_LAG) if written.new_moon and written.year else (0,):
        for era in counted:
            if era.borrowed and any(isinstance(o, Era) and o.first == era.first for o, _ in found):
                continue
            try:
                found += [(era, span) for span in _in_era(era, rulers, portion, written, lag)]
            except reign_reasons.ImpossibleDate as error:
                failures += [] if lag else [(era, error)]
        if found:
            return found

    def fit(failure: tuple[Era, reign_reasons.ImpossibleDate]) -> tuple[bool, int, int]:
        era, error = failure
        first, last = month_table.bounds(era.first, era.last)
        return bool(period and first <= period[1] and period[0] <= last), error.depth, -era.borrowed

    raise max(failures, key=fit)[1]


def _in_era(
    era: Era, rulers: Sequence[Ruler], portion: Portion | None, written: ReignDateParts, lag: int
) -> list[Span]:
    """Return the spans that a date may cover in `era`, or raise `ImpossibleDate` if it does not fit.

    `lag` is the number of years past the era's end that are still accepted.
    """
    years: Iterable[int]
    if written.year:
        year = era.first + written.year - 1
        if year > era.last + lag:
            raise reign_reasons.no_such_year(era, str(written.year))
        if rulers and not any(r.id in era.rulers or _reigned_during(r, era, year, year) for r in rulers):
            raise reign_reasons.wrong_owner(era.year_text(year), [_state_and_ruler(era)])
        return in_year(era, year, written)
    last = era.last if era.last < month_table.LAST_YEAR else date.today().year
    if written.year_cycle:
        if not (years := sexagenary.years_named(written.year_cycle, era.first, last)):
            raise reign_reasons.no_year_named(era.name, written.year_cycle, era.first, last)
    elif written.month and written.new_moon:
        years = range(era.first, last + 1)  # A broken slip may have lost its year, but the 朔 tells it.
    else:
        return [_whole_era(era, portion)]
    return _in_any_year(era, years, written)


def _in_any_year(era: Era | None, years: Iterable[int], written: ReignDateParts) -> list[Span]:
    """Return the spans that the month and day in `written` cover in each of `years`.

    Raises `ImpossibleDate` if none of the years has that month and day.
    """
    spans, refusal = [], None
    for year in years:
        try:
            spans += in_year(era, year, written)
        except reign_reasons.ImpossibleDate as error:
            refusal = error
    if refusal and not spans:
        raise refusal
    return spans


def _by_cycle(periods: Sequence[tuple[str, int, int]], written: ReignDateParts) -> list[ReignMeaning]:
    """Return a meaning for each year in `periods` that has the date's sexagenary name, such as 甲午.

    Each period is (name, first Western year, last Western year).
    """
    cycle = written.year_cycle
    years = sorted(
        {year for _, first, last in periods for year in sexagenary.years_named(cycle, first, last)}
    )
    if not years:
        name, first, last = periods[0]
        raise reign_reasons.no_year_named(name, cycle, first, last)
    known = [year for year in years if year >= month_table.FIRST_YEAR] or years
    return [(None, span) for span in _in_any_year(None, known, written)]


def _portion_years(first: int, last: int, portion: Portion) -> tuple[int, int]:
    length = last - first + 1
    return first + length * portion[0] // 100, first - (-length * portion[1] // 100) - 1


def _years_span(first: int, last: int, portion: Portion | None, calendar: str | None = None) -> Span:
    """Return the span of the years `first` to `last`, or of the `portion` of them, such as the early part.

    The years are Western if `calendar` is None, and otherwise lunar years in that calendar.
    """
    if portion:
        first, last = _portion_years(first, last, portion)
    span = year_span(first, last)._replace(years=(first, last)) if calendar is None else None
    return (span or whole_years(first, last, calendar or "")).marked(portion[2] if portion else "")


def _whole_era(era: Era, portion: Portion | None) -> Span:
    """Return the span of an era that is named without a year, or of a portion of it, such as 乾隆初年."""
    if not era.begins:
        return _years_span(era.first, era.last, portion, era.calendar)
    if not era.ends:
        if portion and not portion[0] and era.state == "民國":
            return _years_span(era.first, _REPUBLIC_ON_THE_MAINLAND, portion)
        return (
            year_span(era.first, era.first) if era.state == "民國" else day_span(era.begins, era.begins)
        ).onwards()
    part = _years_span(era.first, era.last, portion)
    assert part.first and part.last
    return day_span(max(part.first, era.begins), min(part.last, era.ends), part.years).marked(
        portion[2] if portion else ""
    )
