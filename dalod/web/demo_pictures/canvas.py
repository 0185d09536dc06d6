"""A drawing surface for the demo's pictures. Lengths are percentages of the surface's width."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from random import Random

from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps

CanvasPoint = tuple[float, float]

_WIDTH = 640
_OVERSAMPLING = 2
"""The factor by which a picture is drawn too large and then reduced, to smooth Pillow's jagged edges."""
_UNIT = _WIDTH * _OVERSAMPLING / 100


class Canvas:
    """A picture being drawn, together with the silhouette of the object in that picture."""

    def __init__(self, ground: str, height: float = 100) -> None:
        self._image = Image.new("RGB", (round(100 * _UNIT), round(height * _UNIT)), ground)
        self._silhouette = Image.new("L", self._image.size)
        self._pen = ImageDraw.Draw(self._image)
        self.random = Random(ground)
        """A random number generator with a fixed seed, so that the picture is the same every time."""

    def shape(self, points: Sequence[CanvasPoint], colour: str) -> None:
        """Fill a polygon."""
        self._pen.polygon(_pixels(points), colour)

    def solid(self, points: Sequence[CanvasPoint], colour: str) -> None:
        """Fill a polygon, and add the polygon to the object's silhouette."""
        self.shape(points, colour)
        ImageDraw.Draw(self._silhouette).polygon(_pixels(points), 255)

    def line(self, points: Sequence[CanvasPoint], colour: str, width: float = 0.4) -> None:
        """Draw a line through the points."""
        self._pen.line(_pixels(points), colour, round(width * _UNIT))

    def flower(self, x: float, y: float, radius: float, colour: str, heart: str, petals: int = 7) -> None:
        """Draw a flower, seen from above, with petals in `colour` and a centre in the colour `heart`."""
        for tip in oval(x, y, radius, steps=petals)[1:]:
            self.shape(leaf((x, y), tip, 2.6 / petals), colour)
        self.shape(oval(x, y, radius / 4, steps=10), heart)

    def picture(self) -> Image.Image:
        """Return the whole drawing at its final size, with no backdrop or lighting added."""
        return self._image.reduce(_OVERSAMPLING)

    def photograph(self, backdrop: str, roundness: float = 9) -> Image.Image:
        """Return the object alone, lit from the upper left, before a backdrop of the given colour.

        `roundness` is how far the shading reaches in from the object's edge, and 0 for a flat object. The
        canvas must be square.
        """
        mask = self._silhouette.reduce(_OVERSAMPLING)
        small = mask.reduce(4)
        shadow = ImageChops.offset(small, 2, 3).filter(ImageFilter.GaussianBlur(3))
        scene = _backdrop(backdrop).copy()
        scene.paste("black", mask=shadow.point(lambda level: level * 2 // 5))
        scene = scene.resize(mask.size, Image.Resampling.BILINEAR)
        skin = self.picture()
        scene.paste(
            ImageChops.hard_light(skin, _lighting(small, roundness)) if roundness else skin, mask=mask
        )
        return scene


def oval(x: float, y: float, across: float, down: float = 0, steps: int = 60) -> list[CanvasPoint]:
    """Return points round the ellipse with the centre (`x`, `y`) and the radii `across` and `down`.

    The last point repeats the first. If `down` is 0, the ellipse is a circle.
    """
    angles = (math.tau * step / steps for step in range(steps + 1))
    return [(x + across * math.sin(angle), y - (down or across) * math.cos(angle)) for angle in angles]


def box(left: float, top: float, right: float, bottom: float) -> list[CanvasPoint]:
    """Return the corners of a rectangle, ending at the first corner."""
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def path(text: str) -> list[CanvasPoint]:
    """Read points that are written as in an SVG polygon.

    >>> path("1,2 3.5,4")
    [(1.0, 2.0), (3.5, 4.0)]
    """
    return [(float(x), float(y)) for x, y in (point.split(",") for point in text.split())]


def curve(points: Sequence[CanvasPoint]) -> list[CanvasPoint]:
    """Round off the corners of a line, and keep its ends. A point that is given twice stays sharp."""
    for _ in range(3):
        cuts = [
            (x + (next_x - x) * share, y + (next_y - y) * share)
            for (x, y), (next_x, next_y) in pairwise(points)
            for share in (0.25, 0.75)
        ]
        points = [points[0], *cuts, points[-1]]
    return list(points)


def leaf(stalk: CanvasPoint, tip: CanvasPoint, breadth: float = 0.3) -> list[CanvasPoint]:
    """Return the outline of a pointed leaf. `breadth` is roughly its width divided by its length."""
    (x, y), across, down = stalk, tip[0] - stalk[0], tip[1] - stalk[1]
    edge = [(step / 6, math.sin(math.pi * step / 6) * breadth / 2) for step in range(7)]
    outline = [*edge, *((along, -out) for along, out in reversed(edge))]
    return [(x + across * along - down * out, y + down * along + across * out) for along, out in outline]


def symmetric(half: Sequence[CanvasPoint]) -> list[CanvasPoint]:
    """Return a whole outline from its right half, whose points give their distance from the centre line."""
    return [*((50 + x, y) for x, y in half), *((50 - x, y) for x, y in reversed(half))]


def _pixels(points: Sequence[CanvasPoint]) -> list[CanvasPoint]:
    return [(x * _UNIT, y * _UNIT) for x, y in points]


def _lighting(silhouette: Image.Image, roundness: float) -> Image.Image:
    """Return an overlay of light and shade for a rounded object. Middle grey means no change."""
    height = silhouette.filter(ImageFilter.GaussianBlur(roundness))
    light = ImageChops.subtract(ImageChops.offset(height, -3, -1), height, max(1.1, 8 / roundness), 128)
    light = ImageChops.multiply(light, height.point(lambda level: 175 + level * 80 // 255))
    return light.resize((_WIDTH, _WIDTH), Image.Resampling.BILINEAR).convert("RGB")


@cache
def _backdrop(colour: str) -> Image.Image:
    """Return a small studio backdrop, which is `colour` in the middle and darker towards its corners."""
    glow = Image.radial_gradient("L").resize((_WIDTH // 4,) * 2).point(lambda level: level * level // 800)
    return ImageOps.colorize(glow, colour, "black")
