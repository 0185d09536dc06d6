"""Dynasties, rulers and reign titles, from tables/."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from dalod.dates.chinese.lunar import LAST_YEAR, table_lines
from dalod.dates.chinese.numerals import write_numeral


class Dynasty(NamedTuple):
    names: tuple[str, ...]
    years: tuple[int, int] | None
    """Western years. None where the name only serves before a title, as 宋 does for 劉宋."""
    mark: str
    states: frozenset[str]


class Ruler(NamedTuple):
    id: str
    state: str
    names: tuple[str, ...]
    first: int
    last: int


class Era(NamedTuple):
    """A count of years. `first` is the Western year that its 元年 mostly lies in."""

    state: str
    titles: tuple[str, ...]
    """Empty for a ruler who had none."""
    first: int
    last: int
    calendar: str = ""
    rulers: tuple[str, ...] = ()
    borrowed: bool = False
    """Another state's title, or one counted on past its end."""
    begins: int | None = None
    """The first day of an era in the Gregorian calendar."""
    ends: int | None = None

    @property
    def name(self) -> str:
        """With its state, and with its ruler where the title would not be enough."""
        if self.begins and self.state != "滿洲國":
            return self.titles[0]
        ruler = rulers()[self.rulers[0]].names[0] if self.rulers and self in _needing_a_ruler() else ""
        return self.state + ruler + "".join(self.titles[:1])

    def year_text(self, year: int) -> str:
        number = year - self.first + 1
        written = number if self.begins else write_numeral(number)
        return f"{self.name}{'元' if number == 1 else written}年"


def _rows(table: str) -> list[list[str]]:
    return [line.split("\t") for line in table_lines(table)]


@cache
def dynasties() -> tuple[Dynasty, ...]:
    return tuple(
        Dynasty(
            tuple(names.split()), (int(first), int(last)) if first else None, mark, frozenset(states.split())
        )
        for names, first, last, mark, states in _rows("dynasties")
    )


@cache
def rulers() -> dict[str, Ruler]:
    return {
        key: Ruler(key, state, tuple(names.split()), int(first), int(last))
        for key, state, names, first, last in _rows("rulers")
    }


@cache
def eras() -> tuple[Era, ...]:
    """In order of time, with a borrowed title after its lender's."""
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
    return tuple(era for era in eras() if ruler.id in era.rulers)


@cache
def _needing_a_ruler() -> frozenset[Era]:
    used: dict[tuple[str, ...], list[Era]] = {}
    for era in eras():
        if not era.borrowed:
            used.setdefault((era.state, *era.titles[:1]), []).append(era)
    return frozenset(era for same in used.values() for era in same if len(same) > 1 or not era.titles)


@cache
def standard_characters() -> dict[int, str]:
    """For `str.translate`: simplified and variant characters, as the tables write them."""
    return {ord(variant): character for character, variants in _rows("characters") for variant in variants}
