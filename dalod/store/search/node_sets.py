"""The part of the search cache that finds the records of a node, and counts the nodes of a set of records."""

from array import array
from collections import Counter
from functools import lru_cache
from itertools import compress

from dalod.store.search.bitsets import bits_of, flags_of
from dalod.store.search.link_entry import LICENCES
from dalod.store.search.link_index import COUNTED, LinkedNode, LinkIndex

_MOST_COUNTED = 80
_REMEMBERED = 256


class NodeSets:
    """Each record's makers, subjects, materials, places and licences, as node numbers, at one state of the store.

    The records of each node are not cached, since making tens of thousands of sets after every write would be
    slow. A `LinkIndex` that is passed to a method must read the same state of the store as this object did.
    """

    def __init__(self, links: LinkIndex, size: int) -> None:
        self._size = size
        makers, subjects, materials, places, points, texts, images = columns = [[b""] * size for _ in COUNTED]
        # Each row is unpacked and dropped, since keeping 100,000 tuples would keep the garbage collector busy.
        for serial, maker, subject, material, place, point, text, image in links.counted_links():
            makers[serial], subjects[serial], materials[serial] = maker, subject, material
            places[serial], points[serial], texts[serial], images[serial] = place, point, text, image
        self._columns = {role: column for role, column in zip(COUNTED, columns, strict=True) if any(column)}
        """For each role that any record fills, the packed node numbers of each record, by serial."""
        self._records: dict[tuple[str, str | None], int] = {}
        self._totals: dict[str, Counter[int]] = {}
        """For each role, how many records of the whole store have each node."""
        self._located: dict[int, LinkedNode] | None = None
        # Paging and sorting ask for the same records again.
        self._commonest = lru_cache(maxsize=_REMEMBERED)(self._count_commonest)

    def records(self, links: LinkIndex, iri: str, role: str | None = None) -> int:
        """Return the bitset of the records that have the node `iri` in a role, or in any role for None."""
        if (bits := self._records.get((iri, role))) is None:
            serials = links.records_of(iri, role)
            bits = bits_of(serials, self._size) if serials else 0
            if len(self._records) > _REMEMBERED:
                self._records.clear()
            self._records[iri, role] = bits
        return bits

    def commonest(self, links: LinkIndex, bits: int, role: str) -> list[tuple[LinkedNode, int]]:
        """Return the commonest nodes in a role among the records in `bits`, with their counts, largest first."""
        counts = self._commonest(bits).get(role, [])
        nodes = links.nodes(number for number, _ in counts) if counts else {}
        return sorted(((nodes[number], count) for number, count in counts), key=_by_count)

    def places(self, links: LinkIndex, bits: int) -> list[tuple[LinkedNode, int]]:
        """Return each place with coordinates among the records in `bits`, with its count, the largest first."""
        if self._located is None:
            self._located = links.located()
        located, flags = self._located, flags_of(bits, self._size)
        counts = self._count(flags, "place") + self._count(flags, "point")
        return sorted(((located[each], counts[each]) for each in counts.keys() & located), key=_by_count)

    def _count_commonest(self, bits: int) -> dict[str, list[tuple[int, int]]]:
        """Return, by role, the number and the count of the commonest nodes among the records in `bits`."""
        roles = self._columns.keys() - {"point"}
        if bits.bit_count() * 3 < self._size * 2:
            flags = flags_of(bits, self._size)
            return {role: self._count(flags, role).most_common(_MOST_COUNTED) for role in roles}
        # It is quicker to count the few records that are left out.
        flags, found = flags_of(bits ^ ((1 << self._size) - 1), self._size), {}
        for role in roles:
            if role not in self._totals:
                self._totals[role] = self._count(b"\1" * self._size, role)
            counts = self._totals[role].copy()
            counts.subtract(self._count(flags, role))
            found[role] = [pair for pair in counts.most_common(_MOST_COUNTED) if pair[1]]
        return found

    def _count(self, flags: bytes, role: str) -> Counter[int]:
        """Count the nodes in a role, by number, over the records whose byte in `flags` is 1."""
        packed = compress(self._columns.get(role, ()), flags)
        if role != "place" and role not in LICENCES:
            return Counter(array("Q", b"".join(packed)))
        # A place comes with all the places around it, and many records share that whole list, or a licence.
        counts: Counter[int] = Counter()
        for numbers, count in Counter(packed).items():
            for number in array("Q", numbers):
                counts[number] += count
        return counts


def _by_count(pair: tuple[LinkedNode, int]) -> tuple[int, str, str]:
    return -pair[1], pair[0].label, pair[0].iri
