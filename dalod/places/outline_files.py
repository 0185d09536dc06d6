"""Read the bundled outlines of the world's land and of Taiwan's divisions."""

import json
from functools import cache
from itertools import accumulate
from pathlib import Path

Ring = tuple[tuple[float, float], ...]
"""A closed line of (longitude, latitude) points, whose last point equals its first."""


@cache
def outlines(name: str) -> tuple[Ring, ...]:
    """Return the rings of the outline `world`, `taiwan-counties` or `taiwan-townships`.

    An outer ring runs anticlockwise, and is followed by its holes, which run clockwise. No ring crosses the
    180th meridian.
    """
    document = json.loads((Path(__file__).with_name("data") / f"{name}.json").read_bytes())
    scale = document["scale"]
    return tuple(
        tuple(
            (x / scale, y / scale)
            for x, y in zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
        )
        for steps in document["rings"]
    )
