"""Put together the graph of each item in an RDF source, from packed descriptions."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

from dalod.core.dublin_core import DC
from dalod.core.faults import Fault
from dalod.core.item import COLLECTION, ID, ITEM, LABELS, PRIVATE_PROPERTY, TYPE, WITHHELD
from dalod.core.messages import gettext
from dalod.core.records import SourceRecord
from dalod.core.terms import Description, Nodes, iri, literal, text_of
from dalod.read.pieces import Notify
from dalod.read.rdf.parts import unpack

MAX_NODES = 1000
"""The most linked nodes that one item's graph may include, so that no item carries a whole thesaurus."""

IDENTIFIERS = (iri("dcterms:identifier"), DC["identifier"])
"""The properties from which an item without a `dalod:id` gets its id, the most preferred first."""

PackedItem = tuple[bytes, str, int, bytes]
"""An item of an RDF source: (subject, file name, line number, packed description)."""

PackedNode = tuple[bool, bytes]
"""A node to which an item links: (whether the node is an item too, packed description)."""

ReachedNode = tuple[Description, list[str] | None]
"""A linked node's description, and the nodes to which that links. The list is None if the node is an item."""

_TOO_MANY = Fault(
    "warning",
    "too-many-nodes",
    gettext(
        "The item leads to more than {max_nodes} other nodes, and the farthest are left out of RDF "
        "output. Publish the vocabularies that it uses as files of their own."
    ).format(max_nodes=MAX_NODES),
)


class ItemPiece(NamedTuple):
    """Some items of an RDF source, with every node that they lead to, for a worker to turn into records."""

    items: list[PackedItem]
    nodes: dict[bytes, PackedNode]
    private: set[str]
    """The properties that any record of the source lists under `dalod:privateProperty`."""

    def read(self, notify: Notify) -> list[SourceRecord]:
        """Return a record for each item."""
        find = linked_nodes(self.nodes).get if self.nodes else None
        return ItemGraphs(find, self.private).records(self.items)


class ItemGraphs:
    """A builder of items' records, whose graphs share the descriptions of the nodes that they link to.

    `find` takes a term and returns its node, or None if the node is withheld or is not described. `find` is
    None if there are no nodes. `private` has the properties that any record of the source lists under
    `dalod:privateProperty`.
    """

    def __init__(self, find: Callable[[str], ReachedNode | None] | None, private: set[str]) -> None:
        self._find, self._private = find, private

    def records(self, items: list[PackedItem]) -> list[SourceRecord]:
        """Return the record of each item."""
        return list(map(self._record, items, unpack([about for _, _, _, about in items])))

    def _record(self, item: PackedItem, description: Description) -> SourceRecord:
        subject, file, line, _ = item
        graph, whole = self._graph(subject.decode(), description)
        if self._private:
            self._mark_private(graph)
        characters = sum(map(len, chain.from_iterable(description.values())))
        size = 60 * sum(map(len, graph.values())) + characters // 4
        return SourceRecord(file, line, "", "graph", (), (), size, () if whole else (_TOO_MANY,), None, graph)

    def _graph(self, term: str, description: Description) -> tuple[Nodes, bool]:
        """Return (graph, is_complete) for the item `term`, and add an id to its `description` if it has none.

        The graph describes the item and the nodes that it links to, except for linked items that are
        withheld. `is_complete` is False if nodes were left out because of `MAX_NODES`.
        """
        ours = ITEM in description.get(TYPE, ())
        if ID not in description and not (ours and COLLECTION in description):
            identifiers = (value for name in IDENTIFIERS for value in description.get(name, ()))
            if id := next(
                (text for text in map(text_of, (*identifiers, term)) if text.strip() and text[:2] != "_:"), ""
            ):
                description[ID] = (literal(id),)
        graph = {term: description}
        if not (find := self._find):
            return graph, True
        waiting = _links(description)
        for value in waiting:
            if value in graph or not (node := find(value)):
                continue
            if len(graph) > MAX_NODES:
                return graph, False
            about, links = node
            if links is not None:
                graph[value] = about
                waiting += links
            elif not ours and (label := _label(about)):
                graph[value] = {label: about[label]}
        return graph, True

    def _mark_private(self, graph: Nodes) -> None:
        """Extend the `dalod:privateProperty` list of the item in `graph` to cover its linked nodes.

        A linked node's property is added if any record lists that property as private. Items share nodes, so
        one record's mark must apply to all records.
        """
        description, *others = graph.values()
        found = sorted(self._private.intersection(chain.from_iterable(others)))
        if marks := tuple(dict.fromkeys((*description.get(PRIVATE_PROPERTY, ()), *found))):
            description[PRIVATE_PROPERTY] = marks


def linked_nodes(nodes: dict[bytes, PackedNode]) -> dict[str, ReachedNode]:
    """Unpack some nodes, and return those that are not withheld, by term."""
    described = unpack([about for _, about in nodes.values()])
    return {
        term.decode(): (about, None if is_item else _links(about))
        for (term, (is_item, _)), about in zip(nodes.items(), described, strict=True)
        if WITHHELD not in about
    }


def _links(about: Description) -> list[str]:
    """Return the IRIs and blank nodes among a description's objects, except for its classes."""
    return [value for name, values in about.items() if name != TYPE for value in values if value[0] != '"']


def _label(about: Description) -> str | None:
    """Return the preferred label property that a node has and that is not private, or None."""
    hidden = about.get(PRIVATE_PROPERTY, ())
    return next((name for name in LABELS if name in about and name not in hidden), None)
