"""The facets of a search: links that narrow or widen it by collection, maker, place, period and more."""

from collections import Counter, defaultdict
from functools import lru_cache
from typing import NamedTuple

from dalod.core.dublin_core import ELEMENTS
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, pgettext, verbatim
from dalod.dates import parse
from dalod.store.public_view import PublicView
from dalod.store.search.facet_cache import LabelPath, type_of
from dalod.store.search.histogram import Bar, histogram, year_of
from dalod.store.search.link_entry import FACETS, LICENCES
from dalod.store.search.link_index import LinkedNode
from dalod.store.search.query import SearchResult
from dalod.web.node_names import ROLE_LABELS, name_under_parent, node_name, origin_of, type_labels
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import record_count
from dalod.web.search_form import CONDITIONS, SearchForm

_MOST_LISTED = 100
_MOST_NODES = 15
"""The most makers, subjects, materials or places that a facet lists at one level of its tree."""
_CONDITION_LABELS = ELEMENTS | {
    "bbox": gettext("Area on the map"),
    "q": gettext("Words"),
    "collection": gettext("Collection"),
    "kind": pgettext("facet", "Type"),
    "category": pgettext("facet", "Category"),
    "pictures": gettext("Pictures"),
    "from": gettext("From"),
    "to": gettext("To"),
}
_ILLUSTRATED = gettext("With pictures")


class Choice(NamedTuple):
    """One value of a facet, with its number of records and the link that chooses it."""

    label: str
    records: int
    link: str
    """The URL of the search narrowed to this facet value, or without the value if it is already chosen."""
    chosen: bool = False
    below: tuple["Choice", ...] = ()
    """The narrower values to list under this one, such as a category's subcategories."""
    hint: str = ""
    """A text that distinguishes this facet value from other values with the same label, or ''."""


class HistogramBar(NamedTuple):
    """One bar of the date histogram as a page draws it, with a link that narrows the search to its years."""

    label: str
    tick: str
    """The short label on the axis."""
    records: int
    height: float
    """The bar's height, as a percentage of the tallest bar."""
    link: str
    gathers: bool
    """Whether this is an extra-wide first bar, which collects the few records far earlier than most."""


class Facets:
    """Builds the labels and links of one search's facets, in the visitor's language."""

    def __init__(self, view: PublicView, form: SearchForm, found: SearchResult, language: Language) -> None:
        self._view = view
        self._form = form
        self._found = found
        self._language = language

    def conditions(self) -> list[tuple[str, str, str]]:
        """Return (label, display value, URL that removes the condition) for each search condition."""
        form, kind = self._form, self._form.get("kind")
        live = (each for each in self._view.collections.values() if each.live)
        titles = {each.name: each.title.say(self._language) for each in live}
        shown = form.values | {
            "collection": titles.get(form.get("collection"), form.get("collection")),
            "kind": type_labels(self._view, [kind], self._language)[kind] if kind else "",
            "category": " / ".join(self._found.query.category),
            "bbox": box.label() if (box := self._found.query.box) else "",
            "pictures": _ILLUSTRATED.say(self._language),
        }
        return [
            (_CONDITION_LABELS[name].say(self._language), shown[name], form.link({name: ""}))
            for name in CONDITIONS
            if form.get(name)
        ] + [
            (ROLE_LABELS[name].say(self._language), self._node_name(iri), form.toggle(name, iri))
            for name, iri in form.nodes
        ]

    def chosen_nodes(self) -> list[tuple[str, str]]:
        """Return (name, IRI) for each node that the search filters by, apart from licences and records."""
        asked = dict.fromkeys(iri for name, iri in self._form.nodes if name not in LICENCES)
        nodes = map(self._view.links.node, asked)
        return [(node.name(self._language), node.iri) for node in nodes if node and node.kind != "item"]

    def nodes(self, without: str = "") -> list[tuple[Text, tuple[Choice, ...]]]:
        """Return (heading, choices) for each of the facets of makers, subjects, materials and places.

        A node's page passes the node's IRI as `without`, to leave that node and its ancestors out of the
        choices.
        """
        own = self._view.links.node(without) if without else None
        hidden = {each.iri for each in (own, *self._view.links.ancestors(own))} if own else set()
        return [(ROLE_LABELS[role], self._node_choices(role, hidden)) for role in FACETS]

    def licences(self) -> list[tuple[Text, tuple[Choice, ...]]]:
        """Return (heading, choices) for two facets: the text's licence and the pictures' licence."""
        return [(ROLE_LABELS[role], self._node_choices(role, set())) for role in LICENCES]

    def collections(self) -> list[Choice]:
        """Return a choice for each collection that has results, the largest first."""
        found = ((self._view.collections[number], count) for number, count in self._found.collections())
        return [
            self._choice("collection", each.name, each.title.say(self._language), count)
            for each, count in found
        ]

    def types(self) -> list[Choice]:
        """Return a choice for each of the commonest types among the results, the largest first."""
        counts = self._found.types()[:_MOST_LISTED]
        labels = type_labels(self._view, dict(counts), self._language)
        chosen = type_of(self._form.get("kind"))
        return [
            Choice(labels[name], count, self._form.link({"kind": name * (name != chosen)}), name == chosen)
            for name, count in counts
        ]

    def pictures(self) -> list[Choice]:
        """Return a list of one choice, "With pictures", or [] if none of the results has a picture."""
        count = self._found.illustrated.bit_count()
        return [self._choice("pictures", "yes", _ILLUSTRATED.say(self._language), count)] if count else []

    def categories(self) -> tuple[Choice, ...]:
        """Return the category tree: the path down to the chosen category, and its subcategories.

        If no category is chosen, return the top-level categories, with their subcategories if the top level
        has fewer than five.
        """
        path = self._found.query.category
        level = self._branches(path, not path)
        for depth in range(len(path), 0, -1):
            chosen = depth == len(path)
            address = self._form.link({"category": ":".join(path[: depth - chosen])})
            level = (Choice(path[depth - 1], self._found.count * chosen, address, chosen, level),)
        return level

    def histogram_bars(self) -> list[HistogramBar]:
        """Return the bars of the results' date histogram, the earliest first."""
        bars = histogram(self._found)
        tallest = max((bar.records for bar in bars), default=0) or 1
        return [
            HistogramBar(
                self._bar_label(bar),
                "…" if bar.gathers else _tick(bar.first).say(self._language),
                bar.records,
                round(max(100 * bar.records / tallest, 3), 1),
                self._form.link(self._period(bar)),
                bar.gathers,
            )
            for bar in bars
        ]

    def undated(self) -> int:
        """Count the results that have no date, which the histogram leaves out."""
        return self._found.count - (self._found.bits & self._found.facet_data.dated).bit_count()

    def _branches(self, path: LabelPath, deeper: bool) -> tuple[Choice, ...]:
        """Return a facet choice for each subcategory of the category `path`.

        The next level is included if there is only one subcategory, or with `deeper` if there are fewer than
        five.
        """
        counts = self._found.branches(path)[:_MOST_LISTED]
        # A lone branch offers no choice, so its subcategories are shown too.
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

    def _node_choices(self, role: str, hidden: set[str]) -> tuple[Choice, ...]:
        """Return the choices of the facet for a role such as `place`, omitting the IRIs in `hidden`.

        The top level lists the broadest nodes. A node's children are listed under it if every result has the
        node, if the node has no siblings, or if it is at the top level and has more records than its siblings
        together.
        """
        counts = [pair for pair in self._found.nodes(role) if pair[0].iri not in hidden]
        listed = {node.iri for node, _ in counts}
        below: dict[str, list[tuple[LinkedNode, int]]] = defaultdict(list)
        for node, count in counts:
            below[node.parent if node.parent in listed else ""].append((node, count))

        def under(parent: str) -> tuple[Choice, ...]:
            # Each list is removed once used, so that a cycle of parents cannot recurse for ever.
            pairs = below.pop(parent, [])
            pairs.sort(key=lambda pair: (role, pair[0].iri) not in self._form.nodes)
            whole = sum(count for _, count in pairs)
            names = Counter(node.name(self._language) for node, _ in pairs)
            return tuple(
                Choice(
                    name_under_parent(self._view, node.iri, node.name(self._language))
                    if parent
                    else node.name(self._language),
                    count,
                    self._form.toggle(role, node.iri),
                    (role, node.iri) in self._form.nodes,
                    under(node.iri)
                    if count in (whole, self._found.count) or (not parent and count * 2 > whole)
                    else (),
                    origin_of(self._view, node, self._language)
                    if names[node.name(self._language)] > 1
                    else "",
                )
                for node, count in pairs[:_MOST_NODES]
            )

        return under("")

    def _node_name(self, iri: str) -> str:
        """Return the name of the node or the title of the public record that has the IRI `iri`."""
        record = self._view.find(iri)
        return (
            RecordDisplay(record).title
            if record and record.packed
            else node_name(self._view, iri, self._language)
        )

    def _period(self, bar: Bar) -> dict[str, str]:
        """Return the `from` and `to` parameters that narrow the search to a histogram bar's years.

        `from` is omitted if the search already starts within the bar's first year, and `to` if it already
        ends within the bar's last year. Replacing such a date with the whole year would widen the search.
        """
        query = self._found.query
        ends = (("from", bar.first, query.first_day), ("to", bar.last, query.last_day))
        return {
            name: _searchable_year(year, self._language)
            for name, year, day in ends
            if day is None or year_of(day) != year
        }

    def _bar_label(self, bar: Bar) -> str:
        period = "–".join(
            dict.fromkeys(year_text(year).say(self._language) for year in (bar.first, bar.last))
        )
        return f"{period} · {record_count(bar.records).say(self._language)}"


def year_text(year: int) -> Text:
    """Return the display text of an astronomical year, in which 0 is 1 BCE.

    The era is added unless the year is a four-digit year CE.

    >>> [year_text(year).say("en") for year in (-205, 0, 89, 1895)]
    ['206 BCE', '1 BCE', '89 CE', '1895']
    """
    if year < 1:
        return gettext("{year} BCE").format(year=1 - year)
    return verbatim(str(year)) if 999 < year < 10_000 else gettext("{year} CE").format(year=year)


@lru_cache(maxsize=1024)
def _searchable_year(year: int, language: Language) -> str:
    """Return an astronomical year as text that the search form can parse.

    The text is in `language` if the date parser reads that correctly, and otherwise in English.

    >>> _searchable_year(-205, "zh")
    '西元前206年'
    """
    english, translated = year_text(year).say("en"), year_text(year).say(language)
    if translated == english:
        return english
    reading = parse(translated)
    return translated if reading.earliest is not None and year_of(reading.earliest) == year else english


def _tick(year: int) -> Text:
    """Return a short label for an astronomical year (0 is 1 BCE), for the histogram's axis."""
    if year < 1:
        return pgettext("short, on a chart's axis", "{year} BCE").format(year=1 - year)
    return verbatim(str(year))
