"""Drawings of the demo's objects: ceramics, bronzes, jades and folk crafts."""

import math
from collections.abc import Callable

from PIL.Image import Image

from dalod.web.demo_pictures.canvas import Canvas, box, curve, leaf, oval, path, symmetric

Decoration = Callable[[Canvas], None]

PORCELAIN, COBALT, WASH = "#eef1ee", "#24428c", "#7d97c9"
SLATE, LINEN, CLAY = "#4d5560", "#e6dfd1", "#8d7f70"

# The right half of each vessel, from the lip to the foot.
VASE = "6,10 7,11 4.5,13 4.5,18 20,20 27,33 22,56 13,78 14,89 14,89"
JAR = "15,20 15,20 14,26 30,30 35,48 29,70 20,82 20,82"
TALL_JAR = "10,16 11,18 9,22 23,26 26,48 22,72 16,85 16,85"
BOWL = "39,34 37,38 34,53 24,65 13,68 13,68 13,73 13,73"
CUP = "29,30 26,36 23,54 16,67 10,70 10,70 11,74 11,74"


def vessel(profile: str, glaze: str, backdrop: str, decorate: Decoration | None = None) -> Image:
    """Draw a pot from the side. `profile` is the right half of its outline, such as `VASE`."""
    canvas, half = Canvas(glaze), path(profile)
    canvas.solid(symmetric(curve(half)), glaze)
    if decorate:
        decorate(canvas)
    radius, top = half[0]
    canvas.solid(oval(50, top, radius, radius / 7), glaze)
    canvas.line(oval(50, top, radius - 0.3, radius / 7 - 0.2), "#9a927f", 0.35)
    return canvas.photograph(backdrop)


def lotus_scroll(canvas: Canvas) -> None:
    """Paint a pot with rows of lotus flowers on winding stems, in cobalt blue."""
    _borders(canvas)
    for row, y in enumerate((40, 53, 65)):
        canvas.line([(x, y + 5.5 * math.cos((x - 50) * math.pi / 14)) for x in range(8, 93)], COBALT)
        for x in range(8 + row % 2 * 7, 93, 14):
            canvas.flower(x, y, 4.8, COBALT, PORCELAIN, 8)
            for lean in (-3, 3):
                canvas.shape(leaf((x + 7, y), (x + 7 + lean, y + lean * 1.3), 0.5), WASH)


def fishes(canvas: Canvas) -> None:
    """Paint a pot with fishes among water weeds, in cobalt blue."""
    _borders(canvas)
    for x in range(16, 90, 8):
        canvas.line([(x + 1.3 * math.sin(y / 2 + x), y) for y in range(44 + x % 16, 72)], WASH, 0.8)
    for x, y in ((28, 47), (57, 43), (46, 60)):
        canvas.shape(leaf((x, y), (x + 19, y + 2), 0.42), COBALT)
        for fin in (-3, 6):
            canvas.shape(leaf((x + 17, y + 2), (x + 24, y + fin)), COBALT)
        canvas.shape(oval(x + 3.6, y, 0.7), PORCELAIN)


def double_happiness(canvas: Canvas) -> None:
    """Paint a pot with the character 囍 among flowers, in cobalt blue."""
    lotus_scroll(canvas)
    canvas.shape(oval(50, 52, 17), PORCELAIN)
    canvas.line(oval(50, 52, 17), COBALT, 0.7)
    for x in (44.5, 55.5):
        for y, reach in ((42, 5), (45, 3.5), (55.5, 5.5)):
            canvas.line([(x - reach, y), (x + reach, y)], COBALT, 1.2)
        for stroke in (box(x - 3, 48, x + 3, 52), box(x - 3, 58.5, x + 3, 63), [(x, 39.5), (x, 45)]):
            canvas.line(stroke, COBALT, 1.2)
        for side in (-1.6, 1.6):
            canvas.line([(x + side, 52), (x + side, 55.5)], COBALT, 1.1)


def petals(colour: str) -> Decoration:
    """Return a decoration of carved lotus petals, outlined in `colour`."""

    def decorate(canvas: Canvas) -> None:
        for step in range(-4, 5):
            foot, tip = (50 + step * 2.8, 69), (50 + 36 * math.sin(step / 3.3), 43 - abs(step) / 2)
            canvas.line(leaf(foot, tip, 0.24), colour)
            canvas.line([foot, tip], colour, 0.2)

    return decorate


def streaks(colour: str) -> Decoration:
    """Return a decoration of fine lines in `colour` that run down a pot, like cord marks or a hare's fur."""

    def decorate(canvas: Canvas) -> None:
        for _ in range(260):
            x, y = canvas.random.uniform(10, 90), canvas.random.uniform(33, 62)
            canvas.line([(x, y), (x + (50 - x) * (y - 30) / 130, y + 11)], colour, 0.2)

    return decorate


def plum_branch(canvas: Canvas) -> None:
    """Decorate a white cup with a branch of plum blossom in relief."""
    canvas.line(curve(path("34,66 44,58 50,48 66,42")), "#cfc4a8", 1)
    for x, y in path("40,54 50,45 55,55 64,44"):
        canvas.flower(x, y, 4.4, "#d9cfb5", "#fffaf0", 5)


def dish(backdrop: str, flowers: int) -> Image:
    """Draw a blue and white dish from above. `flowers` is the number of large flowers round its rim."""
    canvas = Canvas(PORCELAIN)
    canvas.solid(oval(50, 50, 41, steps=120), PORCELAIN)
    for radius, width in ((39.5, 0.8), (27, 0.7), (25.5, 0.3)):
        canvas.line(oval(50, 50, radius, steps=120), COBALT, width)
    for step, (x, y) in enumerate(oval(50, 50, 33, steps=flowers * 2)):
        canvas.flower(x, y, *((2.6, WASH, COBALT) if step % 2 else (5.2, COBALT, PORCELAIN)))
    canvas.line(curve(path("31,65 44,62 54,55 70,54")), COBALT, 1)
    for x, y in path("37,58 48,67 60,62 67,48"):
        canvas.flower(x, y, 4.8, WASH, COBALT, 5)
    for stalk, tip, breadth in (
        ((55, 40), (40, 52), 0.45),
        ((44, 49), (30, 52), 0.2),
        ((49, 45), (38, 33), 0.35),
    ):
        canvas.shape(leaf(stalk, tip, breadth), COBALT)
    canvas.shape(oval(55, 40, 2.8), COBALT)
    canvas.shape(path("57,38.5 61,40 57,41"), COBALT)
    return canvas.photograph(backdrop, 3)


def underside(backdrop: str) -> Image:
    """Draw a porcelain vessel from below, with its unglazed foot ring and a flower as its maker's mark."""
    canvas = Canvas(PORCELAIN)
    canvas.solid(oval(50, 50, 38, steps=120), PORCELAIN)
    for tip in oval(50, 50, 36, steps=18):
        canvas.line(leaf((50, 50), tip, 0.26), COBALT)
    for radius, colour in ((22, "#c9a17a"), (19, PORCELAIN), (11, COBALT), (10.4, PORCELAIN)):
        canvas.shape(oval(50, 50, radius), colour)
    canvas.flower(50, 50, 7.5, COBALT, PORCELAIN)
    return canvas.photograph(backdrop)


def mirror(metal: str, relief: str, backdrop: str, bosses: int) -> Image:
    """Draw the back of a bronze mirror with `bosses` round bosses, or its polished face if `bosses` is 0."""
    canvas = Canvas(metal)
    canvas.solid(oval(50, 50, 39, steps=120), metal)
    canvas.line(oval(50, 50, 37, steps=120), relief, 0.8)
    if bosses:
        teeth = zip(oval(50, 50, 35, steps=96), oval(50, 50, 31, steps=96), strict=True)
        canvas.line([pair[step % 2] for step, pair in enumerate(teeth)], relief, 0.5)
        for ring in (oval(50, 50, 29.5), oval(50, 50, 27.5), oval(50, 50, 13, steps=bosses // 2)):
            canvas.line(ring, relief, 0.8)
        for x, y in oval(50, 50, 20, steps=bosses):
            canvas.flower(x, y, 42 / bosses, relief, metal, bosses - 2)
        canvas.shape(oval(50.6, 50.8, 5), "#26291f")
        canvas.shape(oval(50, 50, 4.8), relief)
    return canvas.photograph(backdrop, 4)


def cicada() -> Image:
    """Draw a jade cicada."""
    canvas, cut = Canvas("#bcd0a4"), "#6f8f63"
    canvas.solid(symmetric(curve(path("0,15 12,16 19,24 21,46 16,72 9,87 9,87 3,79 0,84"))), "#bcd0a4")
    for side in (-1, 1):
        canvas.solid(oval(50 + side * 15, 20, 4.4), "#a3bd8c")
        for stroke in ("0,42 2,62 9,86", "16,36 16,56 10,80", "0,28 10,27 19,31", "0,42 10,35 20,36"):
            canvas.line([(50 + side * x, y) for x, y in curve(path(stroke))], cut, 0.6)
    return canvas.photograph("#30373a")


def horse() -> Image:
    """Draw a pottery horse with a glaze of three colours."""
    canvas, amber, green, cream = Canvas("#b56a25"), "#b56a25", "#3f7a47", "#eadbb2"
    canvas.solid(box(26, 81, 80, 85), cream)
    for leg in ("33,54 41,56 37,70 37,81 32,81 33,69", "42,56 48,56 45,70 46,81 41,81 42,69"):
        canvas.solid(path(leg), amber)
        canvas.solid([(x + 30, y - 6 * (y < 60)) for x, y in path(leg)], amber)
    canvas.solid(leaf((77, 44), (87, 58), 0.35), cream)
    canvas.solid(curve(path("27,18 38,17 45,30 50,42 36,36")), cream)
    canvas.solid(leaf((27, 22), (25, 12)), amber)
    body = "27,18 37,21 43,40 56,44 72,38 82,46 78,61 56,63 32,62 29,44 29,33 24,36 18,41 13,36 20,25 27,18"
    canvas.solid(curve(path(body)), amber)
    canvas.solid(curve(path("45,38 45,38 55,44 66,37 66,37 66,58 46,58 45,38")), green)
    canvas.line(curve(path("31,49 38,51 46,47")), green, 1.3)
    canvas.line(path("17,31 22,37 28,23"), green, 0.8)
    canvas.flower(55.5, 51, 4.5, cream, amber)
    canvas.shape(oval(23.5, 26, 0.9), "#33200f")
    return canvas.photograph(LINEN, 4)


def candlestick() -> Image:
    """Draw a pewter candlestick with a red candle."""
    canvas = Canvas("#a7abad")
    canvas.solid(box(47.5, 9, 52.5, 30), "#b5312a")
    stem = "9,29 9,29 2,33 2,38 18,39 18,42 3,44 3,50 11,56 11,62 3,67 4,73 15,80 19,90 19,90"
    canvas.solid(symmetric(curve(path(stem))), "#a7abad")
    canvas.flower(50, 59, 5, "#c9a64d", "#b5312a")
    return canvas.photograph("#5a3d38", 3)


def cake_mould(turtle: bool) -> Image:
    """Draw one side of a wooden cake mould, carved with a turtle's shell if `turtle`, or else a peach."""
    canvas, wood, deep = Canvas("#a8552f"), "#a8552f", "#5f2716"
    canvas.solid(symmetric(curve(path("0,7 6,7 5,24 21,26 21,30 21,88 21,92 0,92"))), wood)
    canvas.shape(oval(50, 13, 1.8), deep)
    canvas.shape(oval(50, 59, 17, 26), deep)
    if turtle:
        for x, y in path(
            "50,43 50,54 50,65 50,76 40.5,48.5 40.5,59.5 40.5,70.5 59.5,48.5 59.5,59.5 59.5,70.5"
        ):
            canvas.shape(oval(x, y, 5.2, steps=6), wood)
            canvas.line(oval(x, y, 2.8, steps=6), deep)
    else:
        canvas.shape(symmetric(curve(path("0,41 5,47 15,55 12,71 0,70"))), wood)
        for side in (-10, 10):
            canvas.shape(leaf((50, 72), (50 + side, 78), 0.45), wood)
    return canvas.photograph(LINEN, 2)


def embroidery() -> Image:
    """Draw a red silk hanging, embroidered with the Eight Immortals."""
    canvas, gold = Canvas("#b3242b"), "#e8bd55"
    canvas.solid(box(4, 31, 96, 63), "#b3242b")
    canvas.line(box(5.5, 32.5, 94.5, 61.5), gold, 0.6)
    for step in range(61):
        canvas.solid(box(4.4 + step * 1.5, 63, 5.3 + step * 1.5, 70), (gold, "#3f8a6a")[step // 4 % 2])
    for step, robe in enumerate(("#2f6ea5", "#f0e6cf", "#3f8a6a", "#e79aa4") * 2):
        x = 12.5 + step * 10.7
        canvas.shape(curve([(x - 4, 58), (x - 4, 45), (x, 43), (x + 4, 45), (x + 4, 58)]), robe)
        canvas.shape(oval(x, 40.5, 2.3), "#2a1c18")
        canvas.shape(oval(x, 41.7, 2), "#f3d3b0")
        canvas.flower(x, 51, 2.4, gold, robe)
    return canvas.photograph(LINEN, 0)


def _borders(canvas: Canvas) -> None:
    """Paint bands of petals round a pot's shoulder and foot."""
    for y in (21, 31, 32.2, 72, 73.2):
        canvas.line(curve([(10, y - 1), (50, y + 1.5), (90, y - 1)]), COBALT)
    for x in range(14, 90, 4):
        canvas.shape(leaf((x, 22.5), (x + (x - 50) / 9, 31), 0.36), COBALT)
        canvas.shape(leaf((x, 87), (x + (x - 50) / 9, 75), 0.26), WASH if x % 8 == 2 else COBALT)
