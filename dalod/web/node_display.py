"""Gather what is public about a node, such as a maker or a place, and prepare it for the node's page."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlsplit

from dalod.core import item
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, pgettext
from dalod.core.terms import Nodes, iri, text_of
from dalod.store import public_authorities
from dalod.store.public_view import PublicView
from dalod.store.search import link_entry
from dalod.store.search.link_index import LinkedNode, name_in
from dalod.web.node_names import origin_of, type_label
from dalod.web.property_names import property_label

_MOST_READ = 40
"""The most records that are sampled to gather the description of a node that they link to."""
_MOST_RELATIVES = 200
_KIND_LABELS = {
    "agent": gettext("Person or organisation"),
    "place": pgettext("facet", "Place"),
    "term": pgettext("kind of node", "Term"),
    "level": pgettext("kind of node", "Archival level"),
    "measurement": pgettext("kind of node", "Measurement"),
    "scheme": pgettext("kind of node", "List of terms"),
    "name": gettext("As written in the records"),
}
_OTHER_NAMES = (iri("skos:altLabel"), iri("cdwa:otherName"))
_OUTSIDE = tuple(map(iri, ("skos:exactMatch", "skos:closeMatch", "owl:sameAs", "rdfs:seeAlso")))
_FACTS = {
    gettext("Born"): "cdwa:birthDate cdwa:birthDateText",
    gettext("Died"): "cdwa:deathDate cdwa:deathDateText",
    gettext("Description"): "dcterms:description skos:definition skos:scopeNote rdfs:comment",
}
"""The facts that a node page lists first, each with the properties that can give it."""
_SHOWN_ELSEWHERE = {
    *(item.TYPE, *item.LABELS, *_OTHER_NAMES, *_OUTSIDE),
    *(link_entry.BROADER, link_entry.PART_OF, link_entry.IN_SCHEME),
    *map(iri, " ".join([*_FACTS.values(), "geo:lat geo:long dalod:precision skos:hiddenLabel"]).split()),
}
_WEB_ADDRESS = re.compile(r"https?://[\w.-]+(?::[0-9]+)?(?:[/?#]\S*)?", re.IGNORECASE | re.ASCII)


class Relative(NamedTuple):
    """A node as a list of links shows it, such as the list of a county's townships."""

    name: str
    iri: str
    records: int
    hint: str = ""
    """A text that distinguishes the node from others with the same name, such as its collection, or ''."""


def described(view: PublicView, address: str) -> tuple[LinkedNode, Nodes] | None:
    """Return the node with the IRI `address` and the graph that describes it, or None if it is not public.

    The graph starts with the node, and includes the nodes that the node links to. The graph is empty if
    records give the node only as text.
    """
    node = view.links.node(address)
    graph = public_authorities.description(view, address)
    if node is None:
        return (_unused_entry(graph), graph) if graph else None
    if node.kind == "item":
        return None
    if node.kind == "scheme":
        return node, {f"<{address}>": {item.TYPE: (iri("skos:ConceptScheme"),)}}
    return node, graph or ({} if node.kind == "name" else _from_records(view, address))


class NodeDisplay:
    """The parts of a node that its page shows, in the visitor's language."""

    def __init__(self, view: PublicView, node: LinkedNode, graph: Nodes, language: Language) -> None:
        self.node = node
        self._view = view
        self._graph = graph
        self._about = graph.get(f"<{node.iri}>", {})
        self._language = language
        self.name = node.name(language) if node.labels or node.kind else type_label(node.label, language)
        self.kind = _KIND_LABELS.get(node.kind, pgettext("kind of node", "Linked resource"))
        self.has_rdf = bool(graph)

    def facts(self) -> list[tuple[Text | str, list[str]]]:
        """Return (label, values) for the node's other names, life dates, other properties and coordinates."""
        names = (*map(text_of, self.node.labels), *self._texts(_OTHER_NAMES))
        found: list[tuple[Text | str, list[str]]] = [
            (gettext("Other names"), [name for name in dict.fromkeys(names) if name != self.name]),
            *((label, self._texts(map(iri, each.split()))) for label, each in _FACTS.items()),
            *(
                (property_label(each, self._language), self._texts([each]))
                for each in self._about
                if each not in _SHOWN_ELSEWHERE
            ),
        ]
        if point := self.node.coordinates:
            label = gettext("Approximate coordinates") if self.node.precision else gettext("Coordinates")
            found.append((label, [f"{point[0]}, {point[1]}"]))
        return [(label, values) for label, values in found if values]

    def outside_links(self) -> list[tuple[str, str]]:
        """Return (host, URL) for each external page about this node, such as its Wikidata page."""
        addresses = [text_of(term) for name in _OUTSIDE for term in self._about.get(name, ())]
        if not self.node.labels and not self.node.iri.startswith(self._view.base):
            addresses.append(self.node.iri)
        return [
            (urlsplit(address).netloc.removeprefix("www."), address)
            for address in dict.fromkeys(addresses)
            if _WEB_ADDRESS.fullmatch(address)
        ]

    def broader(self) -> list[Relative]:
        """Return this node's ancestors, such as the county of a township, from the broadest down."""
        path = [f"<{self.node.iri}>"]
        while above := link_entry.parents_of(self._graph.get(path[0], {})):
            if above[0] in path or above[0] not in self._graph:
                break
            path.insert(0, above[0])
        return [Relative(self._text(term), text_of(term), 0) for term in path[:-1]]

    def narrower(self, unused: Iterable[Relative] = ()) -> list[Relative]:
        """Return this node's children, such as a county's townships.

        The children that records link to come first. The authority's entries in `unused` follow, without
        duplicates.
        """
        found = {
            each.iri: Relative(each.name(self._language), each.iri, each.records)
            for each in self._view.links.children(self.node.iri)
        }
        return [*found.values(), *(each for each in unused if each.iri not in found)]

    def namesakes(self) -> list[Relative]:
        """Return the other nodes that have one of this node's names, such as those of other collections."""
        if self.node.kind in ("level", "measurement"):
            return []
        names = [self.node.label, *map(text_of, self.node.labels), *self._texts(_OTHER_NAMES)]
        return [
            Relative(each.name(self._language), each.iri, each.records, self._origin(each))
            for each in self._view.links.named(names)[:_MOST_RELATIVES]
            if each.iri != self.node.iri
        ]

    def _origin(self, node: LinkedNode) -> str:
        if node.collection in self._view.collections:
            return self._view.collections[node.collection].title.say(self._language)
        if node.kind == "name":
            return _KIND_LABELS["name"].say(self._language)
        return origin_of(self._view, node, self._language)

    def _texts(self, properties: Iterable[str]) -> list[str]:
        """Return the node's distinct values of some properties, as text."""
        return list(
            dict.fromkeys(self._text(term) for name in properties for term in self._about.get(name, ()))
        )

    def _text(self, term: str) -> str:
        labels = link_entry.labels_of(self._graph.get(term, {}))
        return name_in(labels, self._language) if labels else text_of(term)


def _unused_entry(graph: Nodes) -> LinkedNode:
    """Return a `LinkedNode` for an authority's entry that no record uses, the first node of `graph`."""
    row = link_entry.node_row(next(iter(graph)), graph)
    above = link_entry.parents_of(next(iter(graph.values())))
    point = None if row.latitude is None or row.longitude is None else (row.latitude, row.longitude)
    labels = tuple(row.labels.split("\n"))
    return LinkedNode(row.iri, row.kind, labels, text_of(above[0]) if above else "", point, None, 0, None)


def _from_records(view: PublicView, address: str) -> Nodes:
    """Return a graph of the node `address` and the nodes it links to, merged from a sample of its records."""
    serials = view.links.records_of(address)
    merged: Nodes = {}
    for record in view.records_with_serials(serials[:: -(-len(serials) // _MOST_READ)]):
        graph = record.graph()
        reached = [term for term in [f"<{address}>"] if term in graph]
        for term in reached:
            about = merged.setdefault(term, {})
            for name, values in graph[term].items():
                about[name] = tuple(dict.fromkeys((*about.get(name, ()), *values)))
                reached += [each for each in values if each in graph and each not in reached]
    return merged
