"""Load the dynasties, the rulers and the eras from the files in tables/."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from dalod.dates.chinese.month_table import LAST_YEAR, table_lines
from dalod.dates.chinese.numerals import write_numeral


class Dynasty(NamedTuple):
    """A dynasty or a named period, with the states that it includes: 宋 includes 北宋 and 南宋."""

    names: tuple[str, ...]
    years: tuple[int, int] | None
    """The dynasty's first and last Western year.

    The value is None if the name has this meaning only before a ruler or a reign title, as 宋 does for 劉宋.
    """
    mark: str
    states: frozenset[str]


class Ruler(NamedTuple):
    """A ruler, with his or her names, and the first and last Western year of the reign."""

    id: str
    state: str
    names: tuple[str, ...]
    first: int
    last: int


class Era(NamedTuple):
    """A period whose years are numbered from 1, usually under a reign title (年號) such as 乾隆.

    `first` and `last` are the Western years in which the era's first and last year mostly lie.
    """

    state: str
    titles: tuple[str, ...]
    """The spellings of the era's reign title. The tuple is empty if the ruler used no title."""
    first: int
    last: int
    calendar: str = ""
    rulers: tuple[str, ...] = ()
    borrowed: bool = False
    """Whether the era's reign title was taken from another state, or kept in use after its official end."""
    begins: int | None = None
    """The first day, as a Julian Day Number, of a modern era with Gregorian dates, such as 民國 or 昭和.

    The value is None for any other era.
    """
    ends: int | None = None

    @property
    def name(self) -> str:
        """The era's full name, which is normally its state and its reign title, such as 清光緒.

        The ruler's name is included if the era has no title, or if the state used the title twice.
        """
        if self.begins and self.state != "滿洲國":
            return self.titles[0]
        ruler = rulers()[self.rulers[0]].names[0] if self.rulers and self in _needing_a_ruler() else ""
        return self.state + ruler + "".join(self.titles[:1])

    def year_text(self, year: int) -> str:
        """Write a Western year as a year of this era, such as 清光緒二十一年 for 1895."""
        number = year - self.first + 1
        written = number if self.begins else write_numeral(number)
        return f"{self.name}{'元' if number == 1 else written}年"


def _rows(table: str) -> list[list[str]]:
    return [line.split("\t") for line in table_lines(table)]


@cache
def dynasties() -> tuple[Dynasty, ...]:
    """Return every dynasty and named period."""
    return tuple(
        Dynasty(
            tuple(names.split()), (int(first), int(last)) if first else None, mark, frozenset(states.split())
        )
        for names, first, last, mark, states in _rows("dynasties")
    )


@cache
def rulers() -> dict[str, Ruler]:
    """Return every ruler, by id."""
    return {
        key: Ruler(key, state, tuple(names.split()), int(first), int(last))
        for key, state, names, first, last in _rows("rulers")
    }


@cache
def eras() -> tuple[Era, ...]:
    """Return every era in chronological order. An era that borrowed its title follows the original era."""
    return tuple(
        Era(
            state,
            tuple(titles.split()),
            int(first),
            int(first) + int(years) - 1 if years != "0" else LAST_YEAR,
            calendar,
            tuple(own.split()),
            bool(borrowed),
            int(begins) if begins else None,
            int(ends) if ends else None,
        )
        for state, titles, first, years, calendar, own, borrowed, begins, ends in _rows("eras")
    )


@cache
def eras_of(ruler: Ruler) -> tuple[Era, ...]:
    """Return the eras of one ruler's reign."""
    return tuple(era for era in eras() if ruler.id in era.rulers)


@cache
def _needing_a_ruler() -> frozenset[Era]:
    """Return the eras that need a ruler's name to identify them.

    Such an era has no reign title, or has a title that its state used more than once.
    """
    used: dict[tuple[str, ...], list[Era]] = {}
    for era in eras():
        if not era.borrowed:
            used.setdefault((era.state, *era.titles[:1]), []).append(era)
    return frozenset(era for same in used.values() for era in same if len(same) > 1 or not era.titles)


@cache
def standard_characters() -> dict[int, str]:
    """Return a `str.translate` table from simplified and variant characters to their standard forms.

    The standard forms are those that the tables of dynasties, rulers and eras use.
    """
    return {ord(variant): character for character, variants in _rows("characters") for variant in variants}
