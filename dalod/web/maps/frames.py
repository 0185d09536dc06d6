"""Choose the part of the Earth that a map shows, and draw its land and borders as SVG paths."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from math import cos, floor, log10, radians
from typing import NamedTuple

from dalod.places import outlines
from dalod.places.outline_files import Ring
from dalod.store.search.spots import Box, Spot

TAIWAN = Box(118.1, 21.8, 122.2, 26.45)
"""Taiwan with Penghu, Kinmen, Matsu, Green Island and Orchid Island."""
SQUARE, WIDE, SMALL = (520, 560), (750, 420), (320, 320)
"""The sizes of maps, as (width, height) in pixels."""

_TAIWANS_ISLANDS = (Box(119.2, 21.8, 122.2, 25.4), Box(118.2, 24.35, 118.52, 24.55))
"""The areas in which a map draws Taiwan's counties instead of the world's rough outline."""
_MARGIN = 24
_KILOMETRES_A_DEGREE = 111.2
_LOCAL_SPAN = 0.6
"""The width in degrees under which a group of places in Taiwan gets a close-up map, not all Taiwan."""
_LEAST_SPAN_ABROAD = 16
_LEAST_SPAN = 0.02
_POINTS_TESTED = 60


class Frame(NamedTuple):
    """An equirectangular projection of part of the Earth onto a picture, true to scale at its centre."""

    width: int
    height: int
    longitude: float
    """The longitude of the picture's centre."""
    latitude: float
    across: float
    """The pixels in a degree of longitude."""
    down: float
    """The pixels in a degree of latitude."""
    county: int | None = None
    """The index, among the rings of Taiwan's counties, of a ring to highlight."""

    @classmethod
    def fitting(cls, box: Box, size: tuple[int, int], least: float = 0, county: int | None = None) -> "Frame":
        """Return the frame of a picture of `size` that shows `box`, and at least `least` degrees each way."""
        latitude = (box.south + box.north) / 2
        narrowing = max(cos(radians(latitude)), 0.3)
        down = min(
            (size[0] - 2 * _MARGIN) / narrowing / max(box.east - box.west, least),
            (size[1] - 2 * _MARGIN) / max(box.north - box.south, least),
        )
        return cls(*size, (box.west + box.east) / 2, latitude, down * narrowing, down, county)

    def pixel(self, longitude: float, latitude: float) -> tuple[float, float]:
        """Return a point's (x, y) in the picture."""
        return (
            self.width / 2 + (longitude - self.longitude) * self.across,
            self.height / 2 - (latitude - self.latitude) * self.down,
        )

    def scale_bar(self) -> tuple[str, int] | None:
        """Return the map's scale bar as (label, length in pixels), such as `("50 km", 80)`.

        Return None if the map covers so many degrees of latitude that no single scale applies.
        """
        if self.height / self.down > 40:
            return None
        most = self.width / 6 / self.down * _KILOMETRES_A_DEGREE
        power = 10 ** floor(log10(most))
        distance = max(step * power for step in (1, 2, 5) if step * power <= most * 1.001)
        text = f"{distance:g} km" if distance >= 1 else f"{distance * 1000:g} m"
        return text, round(distance / _KILOMETRES_A_DEGREE * self.down)


def frame_of(spots: Sequence[Spot], small: bool = False, close: bool = False) -> Frame:
    """Return a frame that shows all of `spots`: one county, all Taiwan, or a part of the world.

    With `close`, the frame fits the spots tightly, as after the visitor has chosen an area.
    """
    corners = [(spot.longitude, spot.latitude) for spot in spots]
    box = Box.around(corners)
    blur = max(spot.node.precision or 0 for spot in spots)
    span = max(box.east - box.west, box.north - box.south)
    padded = Box(box.west - blur / 2, box.south - blur / 2, box.east + blur / 2, box.north + blur / 2)
    size = SMALL if small else SQUARE
    if not TAIWAN.covers(box):
        if not small and box.east - box.west > 1.4 * (box.north - box.south):
            size = WIDE
        least = _LEAST_SPAN if close and span else _LEAST_SPAN_ABROAD
        return Frame.fitting(padded, size, max(least, 3 * blur, span * 1.1 * (span < 100)))
    if close and span:
        return Frame.fitting(padded, size, max(_LEAST_SPAN, 3 * blur, span * 1.15))
    # A widely blurred point, or the point for all Taiwan, does not mean the county that it falls in.
    if blur > _LOCAL_SPAN / 3 or any(spot.node.iri.endswith("/taiwan-places/TW") for spot in spots):
        return Frame.fitting(TAIWAN, size)
    sample = corners[:: len(corners) // _POINTS_TESTED + 1]
    for number, (bounds, ring) in reversed(list(enumerate(_rings("taiwan-counties")))):
        if bounds.covers(box) and _is_outer(ring) and all(_encloses(ring, *each) for each in sample):
            whole = Box.around([bounds[:2], bounds[2:], padded[:2], padded[2:]])
            return Frame.fitting(whole, size, max(_LOCAL_SPAN / 4, 3 * blur), number)
    return (
        Frame.fitting(padded, size, _LOCAL_SPAN * 1.2) if span < _LOCAL_SPAN else Frame.fitting(TAIWAN, size)
    )


@lru_cache(maxsize=128)
def layers(frame: Frame) -> list[tuple[str, str]]:
    """Return the land and the borders in a frame, from the bottom up, each as (CSS class, SVG path data)."""
    if frame.down < 25:
        return [("land", _path(frame, _rings("world")))]
    counties = _rings("taiwan-counties")
    abroad = [each for each in _rings("world") if not any(box.covers(each[0]) for box in _TAIWANS_ISLANDS)]
    home = _path(frame, counties)
    found = [("land abroad" if home and frame.down > 50 else "land", _path(frame, abroad)), ("land", home)]
    if frame.county is not None:
        # The holes of a county, such as 臺北市 in 新北市, follow its outer ring.
        end = frame.county + 1
        while end < len(counties) and not _is_outer(counties[end][1]):
            end += 1
        found.append(("county", _path(frame, counties[frame.county : end])))
    if frame.down > 200:
        found.append(("townships", _path(frame, _rings("taiwan-townships"))))
    return [layer for layer in found if layer[1]]


@cache
def _rings(name: str) -> list[tuple[Box, Ring]]:
    """Return (bounding box, ring) for each ring of the bundled outline `name`."""
    return [(Box.around(ring), ring) for ring in outlines(name)]


def _is_outer(ring: Ring) -> bool:
    """Tell whether a ring runs anticlockwise, as an outer border does and a hole does not."""
    return sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in pairwise(ring)) > 0


def _encloses(ring: Ring, x: float, y: float) -> bool:
    """Tell whether the point (`x`, `y`) is inside a ring."""
    crossings = sum(
        (y1 > y) != (y2 > y) and x < x1 + (x2 - x1) * (y - y1) / (y2 - y1)
        for (x1, y1), (x2, y2) in pairwise(ring)
    )
    return crossings % 2 == 1


def _path(frame: Frame, rings: Iterable[tuple[Box, Ring]]) -> str:
    """Return the SVG path data of the rings that a frame shows, in whole pixels."""
    parts = []
    for bounds, ring in rings:
        left, top = frame.pixel(bounds.west, bounds.north)
        right, bottom = frame.pixel(bounds.east, bounds.south)
        if right < 0 or bottom < 0 or left > frame.width or top > frame.height:
            continue
        points = [(round(x), round(y)) for x, y in (frame.pixel(*each) for each in ring)]
        sides = [(x < -2, x > frame.width + 2, y < -2, y > frame.height + 2) for x, y in points]
        kept = points[:1]
        for index, (x, y) in enumerate(points[1:-1], 1):
            # A run of points beyond one edge of the picture needs only its two ends.
            unseen = any(sides[index]) and sides[index - 1] == sides[index] == sides[index + 1]
            if not unseen and abs(x - kept[-1][0]) + abs(y - kept[-1][1]) > 1:
                kept.append((x, y))
        steps = " ".join(f"{x2 - x1} {y2 - y1}" for (x1, y1), (x2, y2) in pairwise(kept)) or "1 0 0 1"
        parts.append(f"M{kept[0][0]} {kept[0][1]}l{steps}z")
    return "".join(parts).replace(" -", "-")
