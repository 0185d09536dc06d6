"""Everything that a reign date may mean."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date

from dalod.dates import reasons
from dalod.dates.chinese import eras, lunar, sexagenary
from dalod.dates.chinese import reign_reasons as why
from dalod.dates.chinese.eras import Era, Ruler
from dalod.dates.chinese.reign_forms import Written
from dalod.dates.chinese.reign_names import Names, Portion
from dalod.dates.chinese.reign_years import in_year, whole_years, year_name
from dalod.dates.span import Span, day_span, year_span

Meaning = tuple[Era | str | None, Span]
"""A span, with the era that it is counted in, or else the name of its dynasty or ruler."""

_FRONTIER_LAG = 2
"""Distant posts kept a title for up to this many years after its end, as the Han slips show."""
_REPUBLIC_ON_THE_MAINLAND = 1949
_RULING_TAIWAN = ("明鄭", "清領", "日治")


def meanings(names: Names, written: Written, period: tuple[int, int] | None) -> list[Meaning]:
    """Never empty. `period` only chooses which reason to give for a date that is impossible."""
    rulers = _rulers(names)
    if names.eras:
        counted = _eras(names, rulers) if written.has_year else _in_taiwan(_eras(names, rulers), names)
        return _in_eras(counted, rulers, names.portion, written, period)
    if written.year:
        if not (counted := [era for ruler in rulers for era in _counted_by(ruler)]):
            raise why.needs_a_title()
        return _in_eras(counted, (), None, written, period)
    if rulers:
        reigns = [(r.state + r.names[0], r.first, r.last, _calendar(r)) for r in rulers]
        if not written.year_cycle:
            return [(name, _part(first, last, names.portion, own)) for name, first, last, own in reigns]
        return _by_cycle([reign[:3] for reign in reigns], written)
    if not names.dynasties:
        return _by_cycle([("", lunar.FIRST_YEAR, date.today().year)], written)
    dated = [(each.names[0], *each.years, each.mark) for each in names.dynasties if each.years]
    if not dated and names.states and len(names.states) < 3:
        # 南朝 before 宋 leaves only 劉宋.
        named = (each for each in eras.dynasties() if each.names[0] in names.states)
        dated = [(each.names[0], *each.years, each.mark) for each in named if each.years]
    if not dated:
        raise reasons.DateRefusal("unknown", *reasons.UNKNOWN_FORM)
    if written.year_cycle:
        return _by_cycle([dynasty[:3] for dynasty in dated], written)
    return [(name, _part(first, last, names.portion).marked(mark)) for name, first, last, mark in dated]


def name_of(meaning: Meaning) -> str:
    owner, span = meaning
    if isinstance(owner, str):
        return owner
    years = span.years or (int(span.start[:4]), int(span.start[:4]) if span.last else 0)
    return owner.name if owner and years[0] != years[1] else year_name(owner, years[0])


def _rulers(names: Names) -> Sequence[Ruler]:
    if not names.rulers or names.states is None:
        return names.rulers
    if found := [ruler for ruler in names.rulers if ruler.state in names.states]:
        return _closest(found, names)
    raise why.wrong_owner(names.rulers[0].names[0], list(dict.fromkeys(r.state for r in names.rulers)))


def _closest(rulers: list[Ruler], names: Names) -> list[Ruler]:
    """漢高祖 and 唐太宗 are of the great dynasties, whatever later states took the same names."""
    usual = {state for dynasty in names.dynasties if dynasty.years for state in dynasty.states}
    return rulers if names.eras else [ruler for ruler in rulers if ruler.state in usual] or rulers


def _calendar(ruler: Ruler) -> str:
    return next((era.calendar for era in eras.eras_of(ruler)), "")


def _counted_by(ruler: Ruler) -> Sequence[Era]:
    """The era meant by a ruler and a year alone: his years without a title, or his only title."""
    own = eras.eras_of(ruler)
    untitled = [era for era in own if era.titles[:1] in ((), ("前元",))]
    return untitled[:1] or (own if len(own) == 1 else ())


def _eras(names: Names, rulers: Sequence[Ruler]) -> Sequence[Era]:
    found: Sequence[Era] = names.eras
    if names.states is not None:
        found = [era for era in found if era.state in names.states]
    if rulers:
        own = [era for era in found if any(ruler.id in era.rulers for ruler in rulers)]
        found = own or [era for era in found if any(_reigned(r, era, era.first, era.last) for r in rulers)]
    if not found:
        raise why.wrong_owner(names.title, [_with_ruler(era) for era in names.eras if not era.borrowed])
    return found


def _in_taiwan(counted: Sequence[Era], names: Names) -> Sequence[Era]:
    """日治昭和 is only the part of 昭和 up to 1945."""
    dynasty = names.dynasties[0] if names.dynasties else None
    if not dynasty or not dynasty.years or dynasty.names[0] not in _RULING_TAIWAN:
        return counted
    first, last = dynasty.years
    shared = [era._replace(first=max(era.first, first), last=min(era.last, last)) for era in counted]
    return [era for era in shared if era.first <= era.last] or counted


def _with_ruler(era: Era) -> str:
    return era.state + "".join(eras.rulers()[key].names[0] for key in era.rulers[:1])


def _reigned(ruler: Ruler, era: Era, first: int, last: int) -> bool:
    """A ruler kept his forerunner's title for the rest of the year in which he came to the throne."""
    same_house = ruler.state == era.state or {ruler.state, era.state} == {"唐", "武周"}
    return same_house and ruler.first - 1 <= last and first <= ruler.last


def _in_eras(
    counted: Sequence[Era],
    rulers: Sequence[Ruler],
    portion: Portion | None,
    written: Written,
    period: tuple[int, int] | None,
) -> list[Meaning]:
    found: list[Meaning] = []
    failures: list[tuple[Era, why.Impossible]] = []
    for lag in (0, _FRONTIER_LAG) if written.new_moon and written.year else (0,):
        for era in counted:
            if era.borrowed and any(isinstance(o, Era) and o.first == era.first for o, _ in found):
                continue
            try:
                found += [(era, span) for span in _in_era(era, rulers, portion, written, lag)]
            except why.Impossible as error:
                failures += [] if lag else [(era, error)]
        if found:
            return found

    def fit(failure: tuple[Era, why.Impossible]) -> tuple[bool, int, int]:
        era, error = failure
        first, last = lunar.bounds(era.first, era.last)
        return bool(period and first <= period[1] and period[0] <= last), error.depth, -era.borrowed

    raise max(failures, key=fit)[1]


def _in_era(
    era: Era, rulers: Sequence[Ruler], portion: Portion | None, written: Written, lag: int
) -> list[Span]:
    years: Iterable[int]
    if written.year:
        year = era.first + written.year - 1
        if year > era.last + lag:
            raise why.no_such_year(era, str(written.year))
        if rulers and not any(r.id in era.rulers or _reigned(r, era, year, year) for r in rulers):
            raise why.wrong_owner(era.year_text(year), [_with_ruler(era)])
        return in_year(era, year, written)
    last = era.last if era.last < lunar.LAST_YEAR else date.today().year
    if written.year_cycle:
        if not (years := sexagenary.years_named(written.year_cycle, era.first, last)):
            raise why.no_year_named(era.name, written.year_cycle, era.first, last)
    elif written.month and written.new_moon:
        years = range(era.first, last + 1)  # A broken slip may have lost its year, but the 朔 tells it.
    else:
        return [_whole_era(era, portion)]
    return _in_any_year(era, years, written)


def _in_any_year(era: Era | None, years: Iterable[int], written: Written) -> list[Span]:
    spans, refusal = [], None
    for year in years:
        try:
            spans += in_year(era, year, written)
        except why.Impossible as error:
            refusal = error
    if refusal and not spans:
        raise refusal
    return spans


def _by_cycle(periods: Sequence[tuple[str, int, int]], written: Written) -> list[Meaning]:
    cycle = written.year_cycle
    years = sorted(
        {year for _, first, last in periods for year in sexagenary.years_named(cycle, first, last)}
    )
    if not years:
        name, first, last = periods[0]
        raise why.no_year_named(name, cycle, first, last)
    known = [year for year in years if year >= lunar.FIRST_YEAR] or years
    return [(None, span) for span in _in_any_year(None, known, written)]


def _share(first: int, last: int, portion: Portion) -> tuple[int, int]:
    length = last - first + 1
    return first + length * portion[0] // 100, first - (-length * portion[1] // 100) - 1


def _part(first: int, last: int, portion: Portion | None, calendar: str | None = None) -> Span:
    """Lunar years in a `calendar`, or else Western ones."""
    if portion:
        first, last = _share(first, last, portion)
    span = year_span(first, last)._replace(years=(first, last)) if calendar is None else None
    return (span or whole_years(first, last, calendar or "")).marked(portion[2] if portion else "")


def _whole_era(era: Era, portion: Portion | None) -> Span:
    if not era.begins:
        return _part(era.first, era.last, portion, era.calendar)
    if not era.ends:
        if portion and not portion[0] and era.state == "民國":
            return _part(era.first, _REPUBLIC_ON_THE_MAINLAND, portion)
        return (
            year_span(era.first, era.first) if era.state == "民國" else day_span(era.begins, era.begins)
        ).onwards()
    part = _part(era.first, era.last, portion)
    assert part.first and part.last
    return day_span(max(part.first, era.begins), min(part.last, era.ends), part.years).marked(
        portion[2] if portion else ""
    )
