"""Count how many records of a set have each node in one role, such as each maker.

A few records are counted by reading their nodes. For many records that is slow, so each common node also has
a bitset, and one `&` counts that node however many records there are.
"""

import heapq
import threading
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, islice
from typing import NamedTuple

from dalod.store.search.bitsets import bits_of, flags_of, members

_ONE_IN = 256
"""A node is common if at least one record in this many has it. So bitsets take 32 bytes a link at most."""
_MANY = 16
"""If a set has one record in this many, passing over all records is quicker than finding each of the set's."""
_BITS_A_LINK = 2000
"""How many bits of a bitset are counted in the time that it takes to count one node of one record."""


class _Bitsets(NamedTuple):
    """The bitsets of the records that have each common node, and of the records that have any other node."""

    common: dict[int, int]
    """The bitset of each common node, by the node's number. The commonest node comes first."""
    with_rare: int


class NodeCounts:
    """The nodes that each record has in one role. Threads may share one instance.

    >>> counts = NodeCounts([array("Q", nodes).tobytes() for nodes in ([], [7, 8], [8], [9])])
    >>> counts.commonest(0b0110, 5)
    {8: 2, 7: 1}
    """

    def __init__(self, packed: Sequence[bytes]) -> None:
        """Keep `packed`, which has each record's node numbers as a packed array, by the record's serial."""
        self._packed = packed
        self._size = len(packed)
        self._totals = Counter(array("Q", b"".join(packed)))
        """How many records of the whole store have each node."""
        self._links = self._totals.total()
        self._common = {number for number, total in self._totals.items() if total * _ONE_IN >= self._size}
        self._largest_rare = max(
            (self._totals[each] for each in self._totals.keys() - self._common), default=0
        )
        """The most records that any node has without being common."""
        self._bitsets: _Bitsets | None = None
        self._lock = threading.Lock()

    def bitsets(self) -> _Bitsets:
        """Return the bitsets of the common nodes, which the first call makes."""
        with self._lock:
            self._bitsets = self._bitsets or self._make_bitsets()
            return self._bitsets

    def having(self, number: int) -> int:
        """Return the bitset of the records that have the node `number`, or 0 if that bitset has not been made."""
        return self._bitsets.common.get(number, 0) if self._bitsets else 0

    def of(self, bits: int) -> Counter[int]:
        """Return how many of the records in the bitset `bits` have each node, by the node's number."""
        if bits.bit_count() * _MANY < self._size:
            packed: Iterable[bytes] = map(self._packed.__getitem__, members(bits))
        else:
            packed = compress(self._packed, flags_of(bits, self._size))
        return Counter(array("Q", b"".join(packed)))

    def commonest(self, bits: int, limit: int) -> dict[int, int]:
        """Return the counts of the `limit` commonest nodes among the records in `bits`, by the node's number.

        Of the nodes that tie for the last place, those of the earliest records are kept.
        """
        records = bits.bit_count()
        links = records * (1 + self._links / self._size)
        if links * _BITS_A_LINK < len(self._common) * self._size:
            return dict(self.of(bits).most_common(limit))
        # For most of the store, it is quicker to count the few records that are left out.
        is_most = records * 3 >= self._size * 2
        counts, least = self._count_common(bits, limit)
        if least <= self._largest_rare:
            with_rare = self.bitsets().with_rare
            rare = self._count_all_but(with_rare & ~bits) if is_most else self.of(with_rare & bits)
            counts = dict(rare) | counts
        least = max(1, min(heapq.nlargest(limit, counts.values()), default=0))
        kept = {number: count for number, count in counts.items() if count > least}
        tied = {number for number, count in counts.items() if count == least}
        if len(kept) + len(tied) > limit:
            among = (1 << self._size) - 1 if is_most else bits
            tied = set(islice(self._as_met(tied, among), limit - len(kept)))
        return kept | dict.fromkeys(tied, least)

    def _count_common(self, bits: int, limit: int) -> tuple[dict[int, int], int]:
        """Count each common node that may be one of the `limit` commonest among the records in `bits`.

        Return the counts by node number, and the count in place `limit`, which is 0 if there are fewer nodes.
        """
        counts, largest = {}, [0] * limit
        for number, having in self.bitsets().common.items():
            if self._totals[number] < largest[0]:
                break
            counts[number] = (bits & having).bit_count()
            heapq.heappushpop(largest, counts[number])
        return counts, largest[0]

    def _count_all_but(self, bits: int) -> Counter[int]:
        """Return how many of the records outside the bitset `bits` have each node."""
        counts = self._totals.copy()
        counts.subtract(self.of(bits))
        return counts

    def _as_met(self, numbers: set[int], bits: int) -> Iterator[int]:
        """Yield each of the nodes' `numbers` once, in the order in which the records in `bits` have them."""
        waiting = set(numbers)
        for serial in members(bits):
            for number in array("Q", self._packed[serial]):
                if number in waiting:
                    waiting.remove(number)
                    yield number

    def _make_bitsets(self) -> _Bitsets:
        serials = {number: array("I") for number in self._common}
        with_rare = array("I")
        for serial, packed in enumerate(self._packed):
            for number in array("Q", packed):
                serials.get(number, with_rare).append(serial)
        in_order = sorted(serials, key=self._totals.__getitem__, reverse=True)
        common = {number: bits_of(serials[number], self._size) for number in in_order}
        return _Bitsets(common, bits_of(with_rare, self._size))
