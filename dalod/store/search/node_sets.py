"""The part of the search cache that finds the records of a node, and counts the nodes of a set of records."""

from collections import Counter
from collections.abc import Collection
from functools import lru_cache

from dalod.store.search.bitsets import bits_of, nearest
from dalod.store.search.link_entry import number_of
from dalod.store.search.link_index import COUNTED, LinkedNode, LinkIndex
from dalod.store.search.node_counts import NodeCounts

_MOST_COUNTED = 80
_REMEMBERED = 256
_REMEMBERED_NODES = 10_000


class NodeSets:
    """Each record's makers, subjects, materials, places and licences, as node numbers, at one state of the store.

    The records of rare nodes are not cached, since making tens of thousands of sets after every write would be
    slow. A `LinkIndex` that is passed to a method must read the same state of the store as this object did.
    """

    def __init__(self, links: LinkIndex, size: int) -> None:
        self._size = size
        makers, subjects, materials, places, points, texts, images = columns = [[b""] * size for _ in COUNTED]
        # Each row is unpacked and dropped, since keeping 100,000 tuples would keep the garbage collector busy.
        for serial, maker, subject, material, place, point, text, image in links.counted_links():
            makers[serial], subjects[serial], materials[serial] = maker, subject, material
            places[serial], points[serial], texts[serial], images[serial] = place, point, text, image
        self._counts = {
            role: NodeCounts(column) for role, column in zip(COUNTED, columns, strict=True) if any(column)
        }
        """The nodes of each record, for each role that any record fills."""
        self._records: dict[tuple[str, str | None], int] = {}
        self._nodes: dict[int, LinkedNode] = {}
        """The nodes that facets have listed lately, by number."""
        self._located: dict[int, LinkedNode] | None = None
        # Paging and sorting ask for the same records again.
        self._commonest = lru_cache(maxsize=2 * _REMEMBERED)(self._count_commonest)

    def prepare(self) -> None:
        """Make the bitsets of the common nodes now, and not during the first search that matches many records."""
        for counts in self._counts.values():
            counts.bitsets()

    def records(self, links: LinkIndex, iri: str, role: str | None = None) -> int:
        """Return the bitset of the records that have the node `iri` in a role, or in any role for None."""
        if (bits := self._if_common(iri, role) or self._records.get((iri, role))) is None:
            serials = links.records_of(iri, role)
            bits = bits_of(serials, self._size) if serials else 0
            if len(self._records) > _REMEMBERED:
                self._records.clear()
            self._records[iri, role] = bits
        return bits

    def records_near(self, links: LinkIndex, iri: str, role: str, serial: int, limit: int) -> list[int]:
        """Return the same serials as `LinkIndex.records_near`, but without a query if the node `iri` is common."""
        bits = self._if_common(iri, role)
        return nearest(bits, serial, limit) if bits else links.records_near(iri, role, serial, limit)

    def commonest(self, links: LinkIndex, bits: int, role: str) -> list[tuple[LinkedNode, int]]:
        """Return the commonest nodes in a role among the records in `bits`, with their counts, largest first."""
        counts = self._commonest(bits, role) if role in self._counts else {}
        nodes = self._nodes_with(links, counts)
        return sorted(((nodes[number], count) for number, count in counts.items()), key=_by_count)

    def places(self, links: LinkIndex, bits: int) -> list[tuple[LinkedNode, int]]:
        """Return each place with coordinates among the records in `bits`, with its count, the largest first."""
        if self._located is None:
            self._located = links.located()
        located, roles = self._located, self._counts.keys() & {"place", "point"}
        counts = sum((self._counts[role].of(bits) for role in roles), Counter[int]())
        return sorted(((located[each], counts[each]) for each in counts.keys() & located), key=_by_count)

    def _if_common(self, iri: str, role: str | None) -> int:
        """Return the bitset of the records that have the node `iri` in a role, or 0 if that is not at hand."""
        # The records of a place include those that have it in the role `point`.
        if role not in self._counts or (role == "place" and "point" in self._counts):
            return 0
        return self._counts[role].having(number_of(iri))

    def _count_commonest(self, bits: int, role: str) -> dict[int, int]:
        return self._counts[role].commonest(bits, _MOST_COUNTED)

    def _nodes_with(self, links: LinkIndex, numbers: Collection[int]) -> dict[int, LinkedNode]:
        """Return a dict of nodes by number that includes `numbers`. Only nodes that are not cached are read."""
        if len(self._nodes) > _REMEMBERED_NODES:
            # A new dict, since another thread may be using the full one.
            self._nodes = {}
        nodes = self._nodes
        if missing := [number for number in numbers if number not in nodes]:
            nodes.update(links.nodes(missing))
        return nodes


def _by_count(pair: tuple[LinkedNode, int]) -> tuple[int, str, str]:
    return -pair[1], pair[0].label, pair[0].iri
