"""The date histogram of a search's results."""

from bisect import bisect
from itertools import count, pairwise
from typing import NamedTuple

from dalod.dates.gregorian import day_number, iso_day
from dalod.store.search.query import SearchResult

_MOST_BARS = 24


class Bar(NamedTuple):
    """One bar of the date histogram, which covers the years `first` to `last` inclusive.

    The years are astronomical, so 1 BCE is 0.
    """

    first: int
    last: int
    records: int
    """How many records have dates that overlap the bar's years. A record can count in several bars."""
    gathers: bool = False
    """Whether this is an extra first bar, which covers the few records dated long before all the rest."""


def histogram(found: SearchResult) -> list[Bar]:
    """Return the bars of a histogram of a search's dated records. Bars start at round years, such as 1900."""
    facet_data, query = found.facet_data, found.query
    dated = found.bits & facet_data.dated
    if not dated:
        return []
    start, end = facet_data.earliest.ranked(dated, 0), facet_data.latest.greatest(dated)
    floor = start if query.first_day is None else max(start, query.first_day)
    ceiling = end if query.last_day is None else min(end, query.last_day)
    first, last = year_of(floor), year_of(ceiling)
    # A few fossils would otherwise squeeze all the rest into one bar.
    bulk = min(last, max(first, year_of(facet_data.earliest.ranked(dated, dated.bit_count() // 20))))
    edges = _edges(bulk if (last - bulk) * 2 < last - first > _MOST_BARS else first, last)
    gathers = first < edges[0]
    if gathers:
        edges.insert(0, first)
    # So that a click never widens the period.
    if query.first_day is not None:
        edges[0] = max(edges[0], year_of(query.first_day))
    if query.last_day is not None:
        edges[-1] = min(edges[-1], year_of(query.last_day) + 1)
    days = [day_number(year, 1, 1) for year in edges]
    return [
        Bar(
            year,
            then - 1,
            (dated & facet_data.within(day, next_day - 1)).bit_count(),
            gathers and year == edges[0],
        )
        for (year, day), (then, next_day) in pairwise(zip(edges, days, strict=True))
    ]


def year_of(day: int) -> int:
    """Return the astronomical year of a day number."""
    return int(iso_day(day)[: -len("-01-01")])


def _edges(first: int, last: int) -> list[int]:
    """Return the boundary years of histogram bars that cover the years `first` to `last`.

    The years are astronomical, but are round as people count them: a bar for 100 to 1 BCE starts at -99.

    >>> _edges(-205, 1900)[:6]
    [-299, -199, -99, 1, 100, 200]
    """
    widths = (factor * 10**power for power in count() for factor in (1, 2, 5))
    width = next(width for width in widths if last // width - (first - 1) // width < _MOST_BARS)
    rounded = range((first - 1) // width * width, last + 2 * width, width)
    edges = sorted({year if year > 0 else year + 1 for year in rounded})
    return edges[bisect(edges, first) - 1 : bisect(edges, last) + 1]
