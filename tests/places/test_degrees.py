"""Reading coordinates as catalogues write them, and blurring them."""

from decimal import Decimal

import pytest

from dalod.mapping.field import BLUR_GRIDS
from dalod.places.degrees import Point, read_point

# 25°02′15″ is 25 + 2/60 + 15/3600, and 121°33′45″ is 121 + 33/60 + 45/3600.
TAIPEI = Point(Decimal("25.0375"), Decimal("121.5625"))
SANTIAGO = Point(Decimal("-33.45"), Decimal("-70.5"))


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("25.0375|121.5625", TAIPEI),
        ("２５．０３７５|１２１．５６２５", TAIPEI),
        ("25°02′15″N|121°33′45″E", TAIPEI),
        ("N 25 02 15|E 121 33 45", TAIPEI),
        ("25:02:15|121º33'45''", TAIPEI),
        ("25°2.25'|121°33.75'", TAIPEI),
        ("25.0375,121.5625", TAIPEI),
        ("(25.0375 121.5625)", TAIPEI),
        ("25.0375，121.5625", TAIPEI),
        ("北緯25度2分15秒東經121度33分45秒", TAIPEI),
        ("東經：１２１度３３分４５秒、北緯：２５度２分１５秒", TAIPEI),
        ("121°33'45\"E 25°02'15\"N", TAIPEI),
        ("25°02'15\" 121°33'45\"", TAIPEI),
        ("POINT (121.5625 25.0375)", TAIPEI),
        ("-33.45|−70.5", SANTIAGO),
        ("-33°27'|-70°30'", SANTIAGO),
        ("33°27′S, 70°30′W", SANTIAGO),
        ("南緯33.45度 西經70.5度", SANTIAGO),
        ("-0°30'|0.0", Point(Decimal("-0.5"), Decimal(0))),
    ],
)
def test_a_point_is_read(text, point):
    assert read_point(*text.split("|")) == point


@pytest.mark.parametrize(
    ("problem", "texts"),
    {
        "swapped": ["121.5|25.0", "121.5, 25.0", "70E|33N", "東經80度|33", "POINT(25.0 121.5)"],
        "out-of-range": ["95|121", "25|181", "250215|1213345"],
        "incomplete": ["25.0|", "|121.5"],
        "zero": ["0.0|0.0"],
        "grid": ["2770000|302000", "302000.5, 2770000.1", "302000,2770000", "TWD97 X:302,000 Y:2,770,000"],
        "twd67": ["TWD67 25.03, 121.5"],
        "unreadable": [
            *("25.03", "25,03", "25 30.5", "25°30", "25°30'", "25,03|121,5", "25-26|121", "24.30.15|121"),
            *("25°61'|121", "25.5°30'|121", "-25N|121E", "25N|121N", "25N 26N", "121E 122E", "25 N 121"),
            *("25°30'15s|121", "約25|121", "25, 121, 300", "1e1|121", "1" * 500),
        ],
    }.items(),
)
def test_anything_doubtful_gives_no_point(problem, texts):
    assert {text: read_point(*text.split("|")) for text in texts} == dict.fromkeys(texts, problem)


@pytest.mark.parametrize("grid", [Decimal(size) for size in BLUR_GRIDS])
def test_all_points_of_a_square_blur_to_its_centre(grid):
    inside = [Point(24 + grid * step / 10, -121 + grid * (9 - step) / 10) for step in range(10)]
    assert {point.blurred(grid) for point in inside} == {(24 + grid / 2, -121 + grid / 2)}
    assert Point(Decimal(90), Decimal(180)).blurred(grid) == (90 - grid / 2, 180 - grid / 2)
