"""`Item`, which is one record as linked data, and the RDF terms that dalod's code uses to describe items."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from dalod.core.dublin_core import DC
from dalod.core.terms import Description, Nodes, iri, literal, text_of

if TYPE_CHECKING:
    import rdflib

TYPE = iri("rdf:type")
LABEL = iri("rdfs:label")
ITEM = iri("dalod:Item")
ID = iri("dalod:id")
COLLECTION = iri("dalod:collection")
REPEATS = iri("dalod:repeats")
ORDER = iri("dalod:order")
MENTION = iri("dalod:mention")
"""The property that links an item to a mention: a node with one record's details of an authority's entry.

An example of a detail is a maker's role in this item.
"""
PRIVATE_MENTION = iri("dalod:privateMention")
REFERS_TO = iri("dalod:refersTo")
"""The property that links a `dalod:Mention` node to the authority's entry that it is about."""
PRIVATE_PROPERTY = iri("dalod:privateProperty")
WITHHELD = iri("dalod:withheld")
DATE_TEXT = iri("dalod:dateText")
EARLIEST_DATE = iri("cdwa:earliestDate")
LATEST_DATE = iri("cdwa:latestDate")
EARLIEST_DAY = iri("dalod:earliestDay")
LATEST_DAY = iri("dalod:latestDay")
PROJECT = iri("dalod:project")
PROJECT_CREATOR = iri("dalod:projectCreator")
CATEGORY = iri("dalod:category")
ARCHIVE_ID = iri("dalod:archiveId")
HYPERLINK = iri("dalod:hyperlink")
ICON = iri("dalod:icon")
IMAGE_RIGHTS = iri("dalod:imageRights")
"""The licence or rights of an item's images.

The rights of the record's text do not cover the images. The one exception is EDM, which requires a single
statement for everything: it uses the text's licence if the images have none, and its shapes warn of that.
"""
TEXT_RIGHTS = (iri("dcterms:license"), iri("dcterms:rights"))
"""The properties that give the licence or rights of a record's text."""
PROVIDER = iri("dalod:provider")
DATA_PROVIDER = iri("dalod:dataProvider")
OBJECT_LANGUAGE = iri("dalod:language")
LAYOUT = iri("dalod:layout")
LINES = literal("lines")

LABELS = (
    *(LABEL, iri("skos:prefLabel"), "<http://xmlns.com/foaf/0.1/name>", "<http://schema.org/name>"),
    *("<https://schema.org/name>", iri("dcterms:title"), DC["title"], iri("rdf:value")),
)
"""The properties that can give a node its name, the most preferred first."""

ORDERED = {**DC, "category": CATEGORY, "icon": ICON}
"""The properties whose values keep their order, keyed by the name that `dalod:order` uses for each."""


class Item:
    """One record as linked data. `dalod.items` yields `Item` objects, and a writer plug-in receives them.

    `iri` and `id` identify the record, `dc` has its Dublin Core as plain text, and `graph()` has all its
    triples. An item has no private values, unless the run was asked to include them. An item can still be
    used after the run has ended.

    This writer plug-in lists each record's id and titles:

        def write(items, stream):
            for item in items:
                titles = "; ".join(item.dc.get("title", []))
                stream.write(f"{item.id}: {titles}\\n".encode())
    """

    __slots__ = ("_description", "_nodes", "_term")

    def __init__(self, term: str, nodes: Nodes) -> None:
        self._term = term
        self._nodes = nodes
        self._description = nodes[term]

    @property
    def iri(self) -> str:
        """The item's IRI, such as `https://example.org/pots/item/A1`."""
        return text_of(self._term)

    @property
    def id(self) -> str:
        """The record's id within its collection. If the source's id is private, a keyed hash replaces it."""
        return text_of(self._description.get(ID, ('""',))[0])

    @property
    def dc(self) -> dict[str, list[str]]:
        """The item's Simple Dublin Core elements, such as `{"title": ["Bowl"], "creator": ["Wu", "Li"]}`.

        The texts and their order are the same as in `--to dc` output. An element that has no value is left
        out.
        """
        found = ((name, self._description.get(term)) for name, term in DC.items())
        return {name: [text_of(value) for value in values] for name, values in found if values}

    def graph(self) -> rdflib.Graph:
        """Return all that is known of the item as a new `rdflib.Graph`, as the RDF formats write it.

        The item is the subject `rdflib.URIRef(item.iri)`. The graph also describes its collection, and the
        agents, terms and archival levels that it refers to. This is much slower than `dc`. rdflib gives
        triples in no fixed order, so sort them for output that is the same on every run.
        """
        from dalod.core.rdflib_terms import to_graph

        return to_graph([self._nodes])

    def __repr__(self) -> str:
        return f"<dalod.Item {self.iri}>"


def order_of(name: str, texts: Sequence[str] | Sequence[tuple[str, str]]) -> tuple[str, ...]:
    """Return a 1-tuple of the `dalod:order` literal for the order of `texts`, or () if they are sorted.

    RDF keeps no order, so the literal gives `name` and then each text's rank in sorted order. Such a literal
    costs one triple, whereas an RDF list costs two for each value.

    >>> order_of("subject", ["b", "c", "a"])
    ('"subject 2 3 1"',)
    """
    return _order(name, *sorted(range(len(texts)), key=texts.__getitem__))


@lru_cache(maxsize=1024)
def _order(name: str, *places: int) -> tuple[str, ...]:
    """Return the result of `order_of`, given `places`: the texts' indexes, sorted by text."""
    ranks = sorted(range(len(places)), key=places.__getitem__)
    return () if ranks == sorted(ranks) else (f'"{name} {" ".join([str(rank + 1) for rank in ranks])}"',)


def record_order(description: Description) -> None:
    """Set `dalod:order` in `description`, to record the current order of each `ORDERED` property's values."""
    description.pop(ORDER, None)
    orders: tuple[str, ...] = ()
    for name, term in ORDERED.items():
        if term in description and len(values := description[term]) > 1:
            orders += _order_of_terms(name, values)
    if orders:
        description[ORDER] = orders


def restore_order(description: Description) -> None:
    """Put the values in `description` back in the order that its `dalod:order` records.

    If a property's ranks are missing or no longer match its number of values, the values are sorted by text.
    Afterwards, `dalod:order` is as `record_order` would set it.
    """
    stated = description.pop(ORDER, ())
    orders: tuple[str, ...] = ()
    for name, term in ORDERED.items():
        if term in description and len(values := description[term]) > 1:
            ranks, order = _ranks(stated, name, len(values))
            description[term] = tuple(map(_by_text(values).__getitem__, ranks))
            orders += order
    if orders:
        description[ORDER] = orders


@lru_cache(maxsize=256)
def _order_of_terms(name: str, values: tuple[str, ...]) -> tuple[str, ...]:
    """Return the result of `order_of` for the texts of some RDF terms."""
    return order_of(name, [*map(_sort_key, values)])


@lru_cache(maxsize=256)
def _by_text(values: tuple[str, ...]) -> tuple[str, ...]:
    """Return RDF terms sorted by their texts."""
    return tuple(sorted(values, key=_sort_key))


@lru_cache(maxsize=1024)
def _ranks(stated: tuple[str, ...], name: str, size: int) -> tuple[Sequence[int], tuple[str, ...]]:
    """Return the ranks, from 0, that the `dalod:order` literals in `stated` give to the property `name`.

    If they give no valid ranks for `size` values, the ranks are in ascending order. The second result is what
    `order_of` returns for values with those ranks.
    """
    ranks_of = {words[0]: words[1:] for order in stated if (words := text_of(order).split())}
    ranks = ranks_of.get(name, [])
    is_valid = sorted(ranks) == sorted(map(str, range(1, size + 1)))
    numbers = [int(rank) - 1 for rank in ranks] if is_valid else range(size)
    return numbers, _order(name, *sorted(range(size), key=numbers.__getitem__))


def _sort_key(term: str) -> tuple[str, str]:
    return text_of(term), term
