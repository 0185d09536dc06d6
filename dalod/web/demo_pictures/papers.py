"""Drawings of the demo's works on paper: documents, maps, paintings and old photographs."""

import math

from PIL.Image import Image

from dalod.web.demo_pictures.canvas import Canvas, box, curve, leaf, oval, path

_INK, _VERMILION = "#2b2622", "#bb3f2c"
_STROKES = [
    [path(stroke) for stroke in part.split(";")]
    for part in (
        "0,.3 1,.25;.5,0 .5,1;.5,.35 0,.9;.5,.35 1,.9",
        ".1,.1 .9,.1 .9,.9 .1,.9 .1,.1;.1,.5 .9,.5",
        ".1,.15 .9,.1;.2,.5 .8,.47;0,.95 1,.9;.5,.1 .5,.9",
        ".8,0 .1,.45;.5,.3 .5,1",
        "0,.3 .85,.25 .7,1;.5,0 .35,.6 0,1",
    )
]
"""The parts from which made-up characters are put together, each as its strokes within a unit square."""

SEPIA = ("#e6d6b8", "#c4ae8a", "#96805f", "#4a3b2a")
TINTED = ("#dbe6df", "#a5bfb0", "#66916f", "#3b3a35")
"""The colours of a hand-tinted postcard. As in `SEPIA`, they run from the sky to the foreground."""


def document(paper: str, ruled: bool) -> Image:
    """Draw a sheet of made-up handwriting with red seals. With `ruled`, the columns have red borders."""
    canvas = Canvas(paper)
    canvas.solid(box(11, 9, 89, 91), paper)
    for column in range(10):
        x = 78.5 - column * 7
        if ruled:
            canvas.line(box(x - 1.4, 14, x + 5.6, 86), "#c9705c", 0.2)
        for row in range(canvas.random.randint(7, 13) if column % 9 else 5):
            _character(canvas, x, 16 + row * 5.3, 4.2, _INK)
    _seal(canvas, 17, 70, 11)
    _seal(canvas, 76, 47, 7)
    return canvas.photograph("#3d4147" if ruled else "#5b4c3f", 0)


def bamboo() -> Image:
    """Draw a hanging scroll of bamboo in ink."""
    canvas = Canvas("#9aa79b")
    canvas.solid(box(29, 4, 71, 94), "#9aa79b")
    canvas.solid(box(26, 93, 74, 95.5), "#4a2f22")
    canvas.shape(box(32, 14, 68, 86), "#efe6d0")
    for foot, lean, ink in ((54, 0.5, "#a39f90"), (43, 1.1, _INK)):
        for joint in range(6):
            x, y = foot + lean * joint, 84 - joint * 11
            canvas.line([(x, y), (x + lean, y - 10.3)], ink, 1.3 - joint / 8)
            for _ in range(6 * (joint > 1)):
                tip = x + canvas.random.uniform(-11, 11), y + canvas.random.uniform(-9, 3)
                canvas.shape(leaf((x + (tip[0] - x) / 5, y - 6), tip, 0.16), ink)
    _seal(canvas, 62, 79, 3.5)
    return canvas.photograph("#d9d2c4", 0)


def chart(walled: bool) -> Image:
    """Draw a hand-coloured map of a coast: with a walled town if `walled`, or else with a harbour."""
    canvas = Canvas("#b3cbc4", 76)
    for tip in () if walled else oval(20, 22, 120, steps=16):
        canvas.line([(20, 22), tip], "#8aa39b", 0.15)
    coast = [(x - 32 * walled, y) for x, y in curve(path("52,0 44,12 62,22 66,40 46,48 54,62 42,76"))]
    canvas.shape([*coast, (100, 76), (100, 0)], "#ead9ae")
    canvas.line(coast, "#7a6542")
    for step in range(16):
        x, y = 83.0 + step % 2 * 8, 11.0 + step * 4
        canvas.shape(curve([(x - 6, y), (x, y - 9), (x + 6, y)]), ("#6f9a7d", "#55808a")[step % 3 == 0])
    if walled:
        canvas.line(oval(55, 38, 20, 25, steps=12), "#756a5c", 1.3)
        for x, y in path("47,24 60,25 43,37 55,37 66,39 49,51 61,52"):
            _hall(canvas, x, y, 4, _VERMILION, "#4d5560")
    else:
        canvas.flower(20, 22, 9, _VERMILION, "#ead9ae", 8)
        for x, y in path("30,55 50,35 14,62"):
            _junk(canvas, x, y, 4, "#5b4630")
    canvas.line(box(0, 0, 100, 76), "#e0cfa4", 6)
    canvas.line(box(3, 3, 97, 73), _INK, 0.3)
    return canvas.picture()


def view(subject: str, tones: tuple[str, str, str, str]) -> Image:
    """Draw an old photograph of hills with a `subject`: "harbour", "railway", "temple" or "salt"."""
    sky, far, near, dark = tones
    canvas = Canvas(sky, 72)
    for level, colour in ((25, far), (36, near)):
        ridge = [
            (x, level + 6 * math.sin(x / 13 + level + len(subject)) + 2 * math.sin(x / 5)) for x in range(101)
        ]
        canvas.shape([*ridge, (100, 72), (0, 72)], colour)
    canvas.shape(box(0, 47, 100, 72), far)
    if subject == "harbour":
        for _ in range(50):
            x, y = canvas.random.uniform(0, 95), canvas.random.uniform(48, 70)
            canvas.line([(x, y), (x + 7, y)], sky, 0.25)
        for x, y, size in ((32, 61, 14), (66, 54, 8), (84, 50, 4)):
            _junk(canvas, x, y, size, dark)
    elif subject == "railway":
        canvas.line([(x, 51 + 20 * (x // 7 % 2)) for x in range(0, 106, 7)], "#6b5138", 0.8)
        canvas.line([(0, 51), (100, 51)], "#6b5138", 1.4)
        for part in (box(22, 42, 36, 48), box(34, 38, 42, 48), box(24, 37, 26.5, 42)):
            canvas.shape(part, dark)
        for x in (44, 59, 74):
            canvas.shape(box(x, 41, x + 13, 48), "#a5482f")
        for x in range(25, 88, 5):
            canvas.shape(oval(x, 48.6, 1.7), dark)
            canvas.shape(oval(x / 2 + 14, 38 - x / 4.5, x / 18 + 0.5), "#f6f3ea")
    elif subject == "temple":
        _hall(canvas, 50, 41, 21, "#a5482f", "#c9793a")
        _hall(canvas, 50, 61, 32, "#a5482f", "#c9793a")
    else:
        for x, y, size in ((80, 49, 5), (66, 52, 7), (48, 57, 10), (24, 65, 15)):
            canvas.shape([(x - size, y), (x, y - size), (x + size, y)], "#f8f1e0")
            canvas.shape([(x + size / 3, y), (x, y - size), (x + size, y)], sky)
    canvas.line(box(0, 0, 100, 72), "#f5efe0", 7)
    return canvas.picture()


def _character(canvas: Canvas, x: float, y: float, size: float, colour: str) -> None:
    """Draw a made-up character of two parts, since no Chinese font is sure to be installed."""
    side_by_side = canvas.random.random() < 0.6
    for start in (0, 0.54):
        for stroke in canvas.random.choice(_STROKES):
            placed = [(start + u * 0.46, v) if side_by_side else (u, start + v * 0.46) for u, v in stroke]
            canvas.line([(x + u * size, y + v * size) for u, v in placed], colour, size / 12)


def _seal(canvas: Canvas, x: float, y: float, size: float) -> None:
    canvas.line(box(x, y, x + size, y + size), _VERMILION, size / 14)
    _character(canvas, x + size * 0.15, y + size * 0.15, size * 0.7, _VERMILION)


def _junk(canvas: Canvas, x: float, y: float, size: float, colour: str) -> None:
    """Draw a sailing junk whose waterline has its middle at `x` and `y`."""
    hull, mainsail = "-1,-.35 0,-.2 1,-.45 .7,0 -.7,0", "0,-.28 -.1,-1.7 .5,-1.9 .8,-1.1 .7,-.48"
    for part in (hull, mainsail, "-.7,-.38 -.75,-1.2 -.35,-1.35 -.15,-.35"):
        canvas.shape([(x + u * size, y + v * size) for u, v in path(part)], colour)


def _hall(canvas: Canvas, x: float, y: float, size: float, wall: str, tiles: str) -> None:
    """Draw a hall with a swallowtail roof, whose floor has its middle at `x` and `y`."""
    canvas.shape(box(x - size * 0.75, y - size * 0.45, x + size * 0.75, y), wall)
    for door in (-0.45, 0, 0.45):
        canvas.shape(box(x + size * (door - 0.1), y - size * 0.3, x + size * (door + 0.1), y), _INK)
    roof = "-1,-.5 -.7,-.58 -.75,-.86 -.75,-.86 0,-.68 .75,-.86 .75,-.86 .7,-.58 1,-.5 1,-.5 .8,-.38 -.8,-.38 -1,-.5"
    canvas.shape([(x + u * size, y + v * size) for u, v in curve(path(roof))], tiles)
