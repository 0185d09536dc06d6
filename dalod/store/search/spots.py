"""Find where records are on a map. A *spot* is a record's place that has coordinates.

A record that names a township also has its county. Only the innermost of such places is a spot of the record.
"""

import threading
from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple
from weakref import WeakKeyDictionary

from dalod.store.search.bitsets import bits_of, flags_of
from dalod.store.search.facet_cache import FacetData
from dalod.store.search.link_entry import number_of
from dalod.store.search.link_index import COUNTED, LinkedNode, LinkIndex

_PLACE, _POINT = (COUNTED.index(role) + 1 for role in ("place", "point"))


class Box(NamedTuple):
    """An area between two longitudes and two latitudes, in degrees. It includes its edges."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, points: Iterable[tuple[float, float]]) -> "Box":
        """Return the smallest box that has all of `points`, each given as (longitude, latitude)."""
        pairs = list(points)
        longitudes, latitudes = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        return cls(min(longitudes), min(latitudes), max(longitudes), max(latitudes))

    @classmethod
    def read(cls, text: str) -> "Box | None":
        """Read a box that is written as `west,south,east,north`, or return None if `text` is no box on Earth.

        >>> Box.read("120,23.5,121,24").text(), Box.read("23,120,24,121"), Box.read("nan,0,1,1")
        ('120.0,23.5,121.0,24.0', None, None)
        """
        try:
            west, south, east, north = map(float, text.split(","))
        except ValueError:
            return None
        on_earth = -180 <= west <= east <= 180 and -90 <= south <= north <= 90
        return cls(west, south, east, north) if on_earth else None

    def text(self) -> str:
        """Return the box as `west,south,east,north`, with every digit."""
        return ",".join(map(repr, self))

    def label(self) -> str:
        """Return the box as display text, with its latitudes first.

        >>> Box(120.0, 23.51234, 121.5, 23.51234).label()
        '23.512, 120 ~ 121.5'
        """
        edges = ((self.south, self.north), (self.west, self.east))
        return ", ".join(" ~ ".join(dict.fromkeys(f"{round(each, 3):g}" for each in pair)) for pair in edges)

    def has(self, longitude: float, latitude: float) -> bool:
        """Tell whether a point is in the box."""
        return self.west <= longitude <= self.east and self.south <= latitude <= self.north

    def covers(self, other: "Box") -> bool:
        """Tell whether the box `other` is wholly in this box."""
        return self.has(other.west, other.south) and self.has(other.east, other.north)


class Spot(NamedTuple):
    """A place with coordinates, and the serials of some records that are there."""

    longitude: float
    latitude: float
    node: LinkedNode
    serials: list[int]

    @classmethod
    def at(cls, node: LinkedNode, serials: list[int]) -> "Spot":
        """Return the spot of a node that has coordinates."""
        assert node.coordinates
        return cls(node.coordinates[1], node.coordinates[0], node, serials)

    @property
    def area(self) -> Box:
        """The square in which a blurred point lies. For an exact point, the square has no size."""
        half = (self.node.precision or 0) / 2
        west, east = (round(min(180, max(-180, self.longitude + step)), 9) for step in (-half, half))
        south, north = (round(min(90, max(-90, self.latitude + step)), 9) for step in (-half, half))
        return Box(west, south, east, north)


class Spots:
    """The spots of all public records, at one state of the store."""

    def __init__(self, links: LinkIndex, size: int) -> None:
        self._size = size
        self._located = links.located()
        self._above = _ancestors(links, self._located)
        self._of_record: list[tuple[int, ...]] = [()] * size
        innermost: dict[bytes, tuple[int, ...]] = {}
        for row in links.counted_links() if self._located else ():
            places, points = bytes(row[_PLACE]), bytes(row[_POINT])
            if places not in innermost:
                numbers = [each for each in array("Q", places) if each in self._located]
                outer = {above for each in numbers for above in self._above.get(each, ())}
                innermost[places] = tuple(each for each in numbers if each not in outer)
            own = (each for each in array("Q", points) if each in self._located)
            self._of_record[row[0]] = (*innermost[places], *own)

    def of_record(self, serial: int) -> list[Spot]:
        """Return the spots of one record. A record that is not public has none."""
        numbers = self._of_record[serial] if serial < self._size else ()
        return [Spot.at(self._located[number], [serial]) for number in numbers]

    def among(self, bits: int) -> list[Spot]:
        """Return the spots of the records in the bitset `bits`. Each spot lists only those records."""
        serials: dict[int, list[int]] = defaultdict(list)
        for serial in compress(range(self._size), flags_of(bits, self._size)):
            for number in self._of_record[serial]:
                serials[number].append(serial)
        return [Spot.at(self._located[number], some) for number, some in serials.items()]

    def records_in(self, box: Box) -> int:
        """Return the bitset of the records that have a spot in `box`. A blurred point counts by its centre."""
        inside = {
            number
            for number, node in self._located.items()
            if node.coordinates and box.has(node.coordinates[1], node.coordinates[0])
        }
        serials = (serial for serial, own in enumerate(self._of_record) if not inside.isdisjoint(own))
        return bits_of(serials, self._size)

    def is_within(self, node: LinkedNode, place: str) -> bool:
        """Tell whether `node` is the place with the IRI `place`, or is below that place."""
        return node.iri == place or bool(
            node.parent and number_of(place) in self._above.get(number_of(node.iri), ())
        )


_LOCK = threading.Lock()
_CACHED: WeakKeyDictionary[FacetData, Spots] = WeakKeyDictionary()


def spots_of(links: LinkIndex, data: FacetData) -> Spots:
    """Return the map locations of all public records. They are read on first use, and then cached.

    `links` and `data` must read the same state of the store.
    """
    with _LOCK:
        if data not in _CACHED:
            _CACHED[data] = Spots(links, data.size)
        return _CACHED[data]


def _ancestors(links: LinkIndex, located: dict[int, LinkedNode]) -> dict[int, list[int]]:
    """Return the ancestors' numbers of each node in `located` that has a parent, by the node's number."""
    chains: dict[str, list[int]] = {"": []}
    for node in located.values():
        if node.parent not in chains:
            chains[node.parent] = [number_of(each.iri) for each in links.ancestors(node)]
    return {
        number: [each for each in chains[node.parent] if each != number]
        for number, node in located.items()
        if node.parent
    }
