"""Make the simplified outlines of the world's land and of Taiwan's divisions."""

import json
from collections.abc import Iterable, Iterator
from itertools import pairwise

from shapely import Polygon, box, get_parts, make_valid
from shapely.affinity import translate
from shapely.geometry.polygon import orient
from sources import Ring, Topology

_SMALLEST_ISLAND = 0.05
"""The area, in square degrees, below which an island is left off the world's outline."""


def divisions(atlas: Topology, level: str) -> Iterator[Polygon]:
    """Yield the polygons of the atlas's `counties` or `towns`."""
    for geometry in atlas.objects[level]:
        yield from atlas.shape(geometry).geoms


def land(world: Topology, tolerance: float) -> Iterator[Polygon]:
    """Yield the world's land as polygons that are cut at the 180th meridian, so that a flat map can draw them."""
    for outer, *holes in world.polygons(world.objects["land"][0]):
        # Antarctica's coast is stored as a hole in a ring round the pole.
        if holes and max(latitude for _, latitude in outer) < -89:
            outer, holes = holes[0], []
        whole = make_valid(Polygon(_unwrapped(outer), holes))
        for shift in (-360, 0, 360):
            for part in get_parts(translate(whole, shift).intersection(box(-180, -90, 180, 90))):
                if part.area > _SMALLEST_ISLAND:
                    yield part.simplify(tolerance)


def _unwrapped(ring: Ring) -> Ring:
    """Return a ring whose longitudes run on past ±180 without a jump. A ring round the pole is closed there."""
    points = [ring[0]]
    for longitude, latitude in ring[1:]:
        points.append((longitude + 360 * round((points[-1][0] - longitude) / 360), latitude))
    if abs(points[0][0] - points[-1][0]) > 180:
        points += [(points[-1][0], -90), (points[0][0], -90)]
    return points


def as_json(polygons: Iterable[Polygon], scale: int) -> str:
    """Return the text of an outline file, in which a unit is one degree divided by `scale`.

    Each ring is a flat list of whole numbers: the steps east and north from each point to the next.
    """
    lines = []
    for polygon in map(orient, polygons):
        for ring in (polygon.exterior, *polygon.interiors):
            points = [(round(x * scale), round(y * scale)) for x, y in ring.coords]
            if len(set(points)) > 2:
                steps = [(x - x0, y - y0) for (x0, y0), (x, y) in pairwise([(0, 0), *points])]
                flat = [number for step in steps if any(step) for number in step]
                lines.append(json.dumps(flat, separators=(",", ":")))
    return f'{{"scale": {scale}, "rings": [\n' + ",\n".join(lines) + "\n]}\n"
