"""Lay out a map's markers: cluster nearby points, size the markers, and find room for their labels."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, combinations, pairwise
from math import hypot, sqrt
from unicodedata import east_asian_width

from dalod.store.search.spots import Box, Spot
from dalod.web.maps.frames import Frame

MOST_MARKERS = 60

_CELL = 5
"""The side, in pixels, of the grid cells into which a map's points are grouped before clustering."""
_CLUSTER_SIDES = (4, 6, 9, 12, 16, 22, 30, 45, 200)
"""The widths that a cluster may have, in grid cells.

A map uses the smallest width that gives at most `MOST_MARKERS` markers.
"""
_FONT_SIZE = 13
_LONGEST_LABEL = 24

GridCell = tuple[int, int]
Rectangle = tuple[float, float, float, float]
"""A rectangle in the picture, as (left, top, right, bottom)."""


@dataclass
class Marker:
    """A marker on a map, for one location or a cluster of locations. Positions and lengths are in pixels."""

    spots: list[Spot]
    records: int
    """The number of distinct records at the marker's locations."""
    x: float
    y: float
    radius: float = 0
    area: Rectangle | None = None
    """The rectangle to draw instead of a circle if all the marker's locations are blurred, or else None."""
    name: str = ""
    """The marker's name in the list beside the map."""
    label: str = ""
    """The marker's name on the map, or '' if the marker has no name or there is no room for the name."""
    label_at: tuple[float, float] = (0, 0)
    """The centre of the label."""
    link: str = ""

    @property
    def box(self) -> Box:
        """The bounding box, in degrees, of the marker's locations. It has no location of another marker."""
        return Box.around((spot.longitude, spot.latitude) for spot in self.spots)

    @property
    def figure(self) -> str:
        """The marker's count of records, short enough to fit inside the marker, such as `12k` for 12,345."""
        return str(self.records) if self.records < 10_000 else f"{self.records // 1000}k"


def markers_of(spots: Sequence[Spot], frame: Frame) -> list[Marker]:
    """Cluster `spots` into at most `MOST_MARKERS` markers, sorted with the most records first."""
    cells: dict[GridCell, list[Spot]] = defaultdict(list)
    for spot in spots:
        x, y = frame.pixel(spot.longitude, spot.latitude)
        cells[int(x // _CELL), int(y // _CELL)].append(spot)
    groups = [list(cells)]
    # Each pass divides the clusters of the pass before it.
    for side in reversed(_CLUSTER_SIDES):
        finer = [part for group in groups for part in _clusters(group, side)]
        if len(finer) > MOST_MARKERS:
            break
        groups = finer
    markers = [_marker([spot for cell in group for spot in cells[cell]], frame) for group in groups]
    markers.sort(key=lambda marker: (-marker.records, marker.y, marker.x))
    most = max(markers[0].records, 30)
    for marker in markers:
        fits_figure = 4 + 3.2 * len(marker.figure) if marker.records > 1 else 0
        marker.radius = max(3 + 17 * sqrt(marker.records / most), 5.5, fits_figure + 1)
        if all(spot.node.precision for spot in marker.spots):
            marker.area = _area(marker, frame)
    _separate([marker for marker in markers if not marker.area])
    return markers


def place_labels(markers: Sequence[Marker], frame: Frame) -> None:
    """Position each marker's label so that it covers no marker or other label. Clear it if it has no room."""
    taken = [_rectangle(marker) for marker in markers]
    for marker in markers:
        if len(marker.label) > _LONGEST_LABEL:
            marker.label = marker.label[: _LONGEST_LABEL - 1] + "…"
        ems = sum(1 if east_asian_width(each) in "WFA" else 0.62 for each in marker.label)
        half_width, half_height = ems * _FONT_SIZE / 2 + 1, _FONT_SIZE * 0.65
        left, top, right, bottom = _rectangle(marker)
        for x, y in (
            (right + half_width + 2, marker.y),
            (left - half_width - 2, marker.y),
            (marker.x, top - half_height - 1),
            (marker.x, bottom + half_height + 1),
        ):
            wanted = (x - half_width, y - half_height, x + half_width, y + half_height)
            inside = min(wanted) >= 0 and wanted[2] <= frame.width and wanted[3] <= frame.height
            if marker.label and inside and not any(_overlap(wanted, each) for each in taken):
                marker.label_at = x, y
                taken.append(wanted)
                break
        else:
            marker.label = ""


def _clusters(cells: list[GridCell], side: int) -> list[list[GridCell]]:
    """Divide `cells` into clusters that are at most `side` cells wide and high.

    Each cut is a straight line through the widest gap, so the boxes around the clusters never overlap.
    """
    lines = [sorted({cell[axis] for cell in cells}) for axis in (0, 1)]
    axis = int(lines[1][-1] - lines[1][0] > lines[0][-1] - lines[0][0])
    first, last = lines[axis][0], lines[axis][-1]
    if last - first <= side:
        return [cells]
    cut, _ = max(pairwise(lines[axis]), key=lambda gap: (gap[1] - gap[0], -abs(sum(gap) - first - last)))
    before, after = (
        [cell for cell in cells if cell[axis] <= cut],
        [cell for cell in cells if cell[axis] > cut],
    )
    return _clusters(before, side) + _clusters(after, side)


def _marker(spots: list[Spot], frame: Frame) -> Marker:
    """Return the marker of a cluster, at the mean position of the cluster's records."""
    weight = sum(len(spot.serials) or 1 for spot in spots)
    longitude = sum(spot.longitude * (len(spot.serials) or 1) for spot in spots) / weight
    latitude = sum(spot.latitude * (len(spot.serials) or 1) for spot in spots) / weight
    records = len(set(chain.from_iterable(spot.serials for spot in spots)))
    return Marker(spots, records, *frame.pixel(longitude, latitude))


def _area(marker: Marker, frame: Frame) -> Rectangle:
    """Return the rectangle to draw for a marker whose locations are blurred, and centre the marker in it.

    The rectangle covers the grid squares of all the locations, and is enlarged if it would be too small to
    see.
    """
    box, half = marker.box, max(spot.node.precision or 0 for spot in marker.spots) / 2
    left, top = frame.pixel(box.west - half, box.north + half)
    right, bottom = frame.pixel(box.east + half, box.south - half)
    x, y, least = (left + right) / 2, (top + bottom) / 2, max(marker.radius * 0.9, 7)
    marker.x, marker.y = x, y
    return min(left, x - least), min(top, y - least), max(right, x + least), max(bottom, y + least)


def _separate(markers: Sequence[Marker]) -> None:
    """Move markers a few pixels apart where their circles overlap."""
    for _ in range(8):
        for one, other in combinations(markers, 2):
            across, down = other.x - one.x, other.y - one.y
            distance = hypot(across, down) or 1
            if (push := (one.radius + other.radius + 1 - distance) / distance / 2) > 0:
                one.x, one.y = one.x - across * push, one.y - down * push
                other.x, other.y = other.x + across * push, other.y + down * push


def _rectangle(marker: Marker) -> Rectangle:
    radius = marker.radius
    return marker.area or (marker.x - radius, marker.y - radius, marker.x + radius, marker.y + radius)


def _overlap(one: Rectangle, other: Rectangle) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
