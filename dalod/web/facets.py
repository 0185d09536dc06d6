"""The ways to narrow and widen a search, each as a label and a link."""

from typing import NamedTuple

from dalod.core.elements import DCMI_TYPES, ELEMENTS
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, legacy_pair, pgettext, verbatim
from dalod.core.terms import PREFIXES
from dalod.store.public_view import PublicView
from dalod.store.search.facet_cache import LabelPath
from dalod.store.search.histogram import Bar, histogram, year_of
from dalod.store.search.query import SearchResult
from dalod.web.pages import record_count
from dalod.web.search_form import CONDITIONS, SearchForm

_MOST_LISTED = 100
_NAMES = ELEMENTS | {
    "q": gettext("Words"),
    "collection": gettext("Collection"),
    "kind": pgettext("facets", "Type"),
    "category": pgettext("facets", "Category"),
    "from": gettext("From"),
    "to": gettext("To"),
}
_TYPES = {
    PREFIXES["dcmitype"] + name: legacy_pair(
        name[0] + "".join(" " * c.isupper() + c.lower() for c in name[1:]), chinese
    )
    for name, chinese in DCMI_TYPES.items()
}


class Choice(NamedTuple):
    label: str
    records: int
    link: str
    """Where it is chosen, this takes it away again."""
    chosen: bool = False
    below: tuple["Choice", ...] = ()


class HistogramBar(NamedTuple):
    label: str
    tick: str
    records: int
    height: float
    link: str
    gathers: bool


class Facets:
    def __init__(self, view: PublicView, form: SearchForm, found: SearchResult, language: Language) -> None:
        self._view = view
        self._form = form
        self._found = found
        self._language = language

    def conditions(self) -> list[tuple[str, str, str]]:
        """Each one's name and value, and the search without it."""
        form = self._form
        titles = {each.name: each.title.say(self._language) for each in self._view.collections.values()}
        shown = form.values | {
            "collection": titles.get(form.get("collection"), form.get("collection")),
            "kind": self._type_name(form.get("kind")),
            "category": " / ".join(self._found.query.category),
        }
        return [
            (_NAMES[name].say(self._language), shown[name], form.link({name: ""}))
            for name in CONDITIONS
            if form.get(name)
        ]

    def collections(self) -> list[Choice]:
        found = ((self._view.collections[number], count) for number, count in self._found.collections())
        return [
            self._choice("collection", each.name, each.title.say(self._language), count)
            for each, count in found
        ]

    def types(self) -> list[Choice]:
        counts = self._found.types()[:_MOST_LISTED]
        return [self._choice("kind", name, self._type_name(name), count) for name, count in counts]

    def categories(self) -> tuple[Choice, ...]:
        """The way down to the chosen category, and its branches. With none chosen, the top two levels."""
        path = self._found.query.category
        level = self._branches(path, not path)
        for depth in range(len(path), 0, -1):
            chosen = depth == len(path)
            address = self._form.link({"category": ":".join(path[: depth - chosen])})
            level = (Choice(path[depth - 1], self._found.count * chosen, address, chosen, level),)
        return level

    def columns(self) -> list[HistogramBar]:
        bars = histogram(self._found)
        tallest = max((bar.records for bar in bars), default=0) or 1
        return [
            HistogramBar(
                self._label(bar),
                "…" if bar.gathers else _tick(bar.first).say(self._language),
                bar.records,
                round(max(100 * bar.records / tallest, 3), 1),
                self._form.link(self._period(bar)),
                bar.gathers,
            )
            for bar in bars
        ]

    def undated(self) -> int:
        """How many of the results the histogram leaves out."""
        return self._found.count - (self._found.bits & self._found.facet_data.dated).bit_count()

    def _branches(self, path: LabelPath, deeper: bool) -> tuple[Choice, ...]:
        counts = self._found.branches(path)[:_MOST_LISTED]
        # A lone branch offers no choice, so its own are shown too.
        lone = len(counts) == 1
        opened = lone or (deeper and len(counts) < 5)
        return tuple(
            self._choice("category", ":".join((*path, name)), name, count)._replace(
                below=self._branches((*path, name), False) if opened else ()
            )
            for name, count in counts
        )

    def _choice(self, parameter: str, value: str, label: str, count: int) -> Choice:
        chosen = self._form.get(parameter) == value
        return Choice(label, count, self._form.link({parameter: "" if chosen else value}), chosen)

    def _type_name(self, name: str) -> str:
        return _TYPES[name].say(self._language) if name in _TYPES else name

    def _period(self, bar: Bar) -> dict[str, str]:
        """An end that the search already has within the bar's year stays, or a click would widen it."""
        query = self._found.query
        ends = (("from", bar.first, query.first_day), ("to", bar.last, query.last_day))
        return {
            name: _year(year).say(self._language)
            for name, year, day in ends
            if day is None or year_of(day) != year
        }

    def _label(self, bar: Bar) -> str:
        period = "–".join(dict.fromkeys(_year(year).say(self._language) for year in (bar.first, bar.last)))
        return f"{period} · {record_count(bar.records).say(self._language)}"


def _year(year: int) -> Text:
    """In a form that the search reads back.

    >>> [_year(year).en for year in (-205, 0, 89, 1895)]
    ['206 BCE', '1 BCE', '89 CE', '1895']
    """
    if year < 1:
        return gettext("{value} BCE").format(value=1 - year)
    return verbatim(str(year)) if 999 < year < 10_000 else gettext("{year} CE").format(year=year)


def _tick(year: int) -> Text:
    return pgettext("facets", "{value} BCE").format(value=1 - year) if year < 1 else verbatim(str(year))
