"""Turn each item in RDF files into a record.

Triples can come in any order, so there are two passes. In the first, `SubjectIndex` collects the descriptions
of all subjects. The second gives each item the nodes that it leads to, and workers do most of it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice

from dalod.core.memo import Memo
from dalod.core.records import SourceRecord
from dalod.read.pieces import PIECE_RECORDS, RecordOrPiece
from dalod.read.rdf.item_graphs import (
    ItemGraphs,
    ItemPiece,
    PackedItem,
    PackedNode,
    ReachedNode,
    linked_nodes,
)
from dalod.read.rdf.parts import (
    linked_terms,
)
from dalod.read.rdf.subject_index import SubjectIndex

_ITEM_BYTES = 2_000_000
"""The size of the items' packed descriptions at which a piece ends, however few items it has."""
_NODE_BYTES = 4_000_000
"""The most bytes of linked nodes in a piece. Items that lead to more are read without workers."""
_TOO_LARGE: dict[bytes, PackedNode] = {}
"""A marker that takes the place of a piece's nodes, if they exceed `_NODE_BYTES`."""
_PARAMETERS = 900
"""The most parameters in one query. Old versions of SQLite allow 999."""


class RdfPool(SubjectIndex):
    """The merged graph of one or more RDF files, which gives a record for each item.

    Add all the files before calling any other method.
    """

    def records(self) -> Iterator[RecordOrPiece]:
        """Yield a record for each item in the graph, or pieces of records if there are many and workers too."""
        self._index()
        pieces = (
            ItemPiece(items, self._nodes_reached(items), self._private) for items in self._item_groups()
        )
        start = list(islice(pieces, 2))
        workers = self._options.workers if len(start) > 1 else None
        for is_complete, some in groupby(chain(start, pieces), lambda piece: piece.nodes is not _TOO_LARGE):
            if not is_complete:
                yield from self._one_by_one(item for piece in some for item in piece.items)
            elif workers:
                yield from workers.read(some)
            else:
                yield from (record for piece in some for record in piece.read(self._options.notify))

    def _item_groups(self) -> Iterator[list[PackedItem]]:
        """Yield the items in the order of the files, in groups that are each the size of a piece."""
        items: list[PackedItem] = []
        size = 0
        for item in self._items():
            items.append(item)
            size += len(item[-1])
            if len(items) == PIECE_RECORDS or size > _ITEM_BYTES:
                yield items
                items, size = [], 0
        if items:
            yield items

    def _one_by_one(self, items: Iterable[PackedItem]) -> Iterator[SourceRecord]:
        """Yield the record of each item, looking up only the nodes that fit in its graph."""

        def look_up(term: str) -> ReachedNode | None:
            return linked_nodes(self._nodes([term.encode()])).get(term)

        graphs = ItemGraphs(Memo(look_up).__getitem__, self._private)
        for item in items:
            yield from graphs.records([item])

    def _nodes_reached(self, items: list[PackedItem]) -> dict[bytes, PackedNode]:
        """Return the nodes that `items` lead to, by subject, or `_TOO_LARGE` if they are too large.

        A run with an `ItemView` gets only the direct links, for their labels. The exception is a source with
        private marks or forbidden characters, since those matter at any distance.
        """
        nodes: dict[bytes, PackedNode] = {}
        if self._has_outlines:
            return nodes
        goes_on = not self._options.item_view or self._private or self.has_forbidden
        seen: set[bytes] = set()
        size, linking = 0, [about for _, _, _, about in items]
        while terms := sorted(set(linked_terms(b"\n".join(linking))) - seen):
            seen.update(terms)
            linking = []
            for start in range(0, len(terms), _PARAMETERS):
                found = self._nodes(terms[start : start + _PARAMETERS])
                nodes |= found
                linking += [about for is_item, about in found.values() if goes_on and not is_item]
                size += sum([len(about) for _, about in found.values()])
                if size > _NODE_BYTES:
                    return _TOO_LARGE
        return nodes
