"""Sets of records as big integers, where bit N is the record with serial N. `&` and `bit_count` run in C."""

import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import compress, islice
from operator import itemgetter

_DIGIT_VALUES = bytes.maketrans(b"01", b"\0\1")
_BIT_AS_DIGIT = [bytes(b"01"[byte >> bit & 1] for byte in range(256)) for bit in range(8)]


def bits_of(serials: Iterable[int], size: int) -> int:
    """Return a bitset in which the bit of each of `serials` is set. All serials must be below `size`.

    >>> bin(bits_of([0, 3], 5))
    '0b1001'
    """
    digits, one = bytearray(b"0") * size, ord("1")
    for serial in serials:
        digits[serial] = one
    return int(digits[::-1], 2)


def flags_of(bits: int, size: int) -> bytes:
    """Return a byte for each serial below `size`, which is 1 if the bitset `bits` has that serial, and else 0.

    >>> list(flags_of(0b1001, 5))
    [1, 0, 0, 1, 0]
    """
    return f"{bits:0{size}b}".encode().translate(_DIGIT_VALUES)[::-1]


def members(bits: int, skip: int = 0) -> Iterator[int]:
    """Yield the serials in the bitset `bits`, in ascending order, after skipping the first `skip`.

    >>> list(members(0b101101, skip=1))
    [2, 3, 5]
    >>> list(members(bits_of([8191, 8192, 30000], 30001)))
    [8191, 8192, 30000]
    """
    start, width = 0, bits.bit_length()
    while skip:
        width = (width + 1) // 2
        lower = (bits & ((1 << width) - 1)).bit_count()
        if lower <= skip:
            bits, start, skip = bits >> width, start + width, skip - lower
        if not bits:
            return
    # In words of 64 bits, since each step on the whole number would copy it. Most words are usually empty.
    words = array("Q", bits.to_bytes((bits.bit_length() + 63) // 64 * 8, "little"))
    if sys.byteorder == "big":
        words.byteswap()
    for index in compress(range(len(words)), words):
        word, before = words[index], start + 64 * index - 1
        while word:
            lowest = word & -word
            word ^= lowest
            yield before + lowest.bit_length()


def nearest(bits: int, serial: int, limit: int) -> list[int]:
    """Return the `limit` serials below `serial` and the `limit` above it in the bitset `bits`, in ascending order.

    >>> nearest(0b11101101, 5, 2), nearest(0b101, 9, 3)
    ([2, 3, 6, 7], [0, 2])
    """
    lower: list[int] = []
    below = bits & ((1 << serial) - 1)
    while below and len(lower) < limit:
        lower.append(below.bit_length() - 1)
        below ^= 1 << lower[-1]
    return [*reversed(lower), *(serial + 1 + each for each in islice(members(bits >> serial + 1), limit))]


class RecordSet:
    """The set of records that share a facet value or a text.

    A large set is kept as a bitset in `bits`. A small set is kept as an array in `serials`, since a bitset
    for each of many small sets would fill the memory.
    """

    def __init__(self, serials: Sequence[int], size: int) -> None:
        dense = len(serials) * 128 > size
        self.bits = bits_of(serials, size) if dense else 0
        self.serials = () if dense else array("I", set(serials))


def union(groups: Iterable[RecordSet], size: int, serials: Iterable[int] = ()) -> int:
    """Return the bitset of the records that are in any of `groups`, or among `serials`."""
    bits, listed = 0, list(serials)
    for group in groups:
        bits |= group.bits
        listed += group.serials
    return bits | bits_of(listed, size) if listed else bits


class Tally:
    """A callable that counts how many records of the bitset `bits` are in a given `RecordSet`."""

    def __init__(self, bits: int, size: int) -> None:
        self._bits = bits
        self._size = size

    def __call__(self, group: RecordSet) -> int:
        if not group.serials:
            return (self._bits & group.bits).bit_count()
        # No record has serial 0. It makes itemgetter give a tuple for a group of one.
        return sum(itemgetter(0, *group.serials)(self._flags))

    @cached_property
    def _flags(self) -> bytes:
        return flags_of(self._bits, self._size)


class Numbers:
    """An integer for each record, stored so that a whole set of records can be compared or sorted at once.

    `values[N]` belongs to the record with serial N. The values are stored as one bitset per binary digit.

    >>> numbers = Numbers([0, 7, -2, 7, 4])
    >>> list(members(numbers.at_most(4))), numbers.ranked(0b11110, 1)
    ([0, 2, 4], 4)
    >>> [list(members(tie)) for tie, _ in numbers.in_order(0b11110, descending=True)]
    [[1, 3], [4], [2]]
    """

    def __init__(self, values: Sequence[int]) -> None:
        self._least = min(values)
        self._all = (1 << len(values)) - 1
        packed = array("Q", [value - self._least for value in reversed(values)])
        if sys.byteorder == "big":
            packed.byteswap()
        data = packed.tobytes()
        self._digits = [
            int(data[digit // 8 :: 8].translate(_BIT_AS_DIGIT[digit % 8]), 2)
            for digit in range(max(packed).bit_length())
        ]
        # Histograms ask for the same round years again and again.
        self.at_most = lru_cache(maxsize=256)(self._at_most)

    def _at_most(self, limit: int) -> int:
        limit -= self._least
        if limit >> len(self._digits):
            return 0 if limit < 0 else self._all
        above = 0
        for place, ones in enumerate(self._digits):
            above = above & ones if limit >> place & 1 else above | ones
        return self._all ^ above

    def ranked(self, bits: int, rank: int) -> int:
        """Return the value at index `rank` when the records in `bits` are sorted by ascending value."""
        value = self._least
        for place, ones in reversed(list(enumerate(self._digits))):
            high = bits & ones
            low = bits ^ high
            lower = low.bit_count() if rank else bool(low)
            if rank < lower:
                bits = low
            else:
                bits, rank, value = high, rank - lower, value + (1 << place)
        return value

    def greatest(self, bits: int) -> int:
        """Return the greatest value of any record in the bitset `bits`."""
        value = self._least
        for place, ones in reversed(list(enumerate(self._digits))):
            if high := bits & ones:
                bits, value = high, value + (1 << place)
        return value

    def in_order(self, bits: int, skip: int = 0, descending: bool = False) -> Iterator[tuple[int, int]]:
        """Yield the records of `bits` in order of value, in groups that have equal values.

        Each item is (the group's bitset, how many of its members the caller must skip). This lets the caller
        pass over the first `skip` records. Groups that are skipped entirely are not yielded.
        """
        waiting = [(bits, len(self._digits))]
        while waiting:
            bits, place = waiting.pop()
            if skip and (count := bits.bit_count()) <= skip:
                skip -= count
            elif not place:
                yield bits, skip
                skip = 0
            else:
                high = bits & self._digits[place - 1]
                halves = (bits ^ high, high) if descending else (high, bits ^ high)
                waiting += [(half, place - 1) for half in halves if half]
