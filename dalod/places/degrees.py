"""Read a latitude and a longitude as catalogues write them, and blur a point to a grid."""

import re
import unicodedata
from decimal import ROUND_FLOOR, Decimal
from typing import Literal, NamedTuple

Problem = Literal["unreadable", "incomplete", "swapped", "out-of-range", "zero", "grid", "twd67"]

_MARKS = str.maketrans("º˚度′’‘´分″”“〃秒−、", "°°°'''''\"\"\"\"\"-,")
_WORDS = re.compile("[北南][緯纬]|[東东西][經经]")
_LETTERS = {"北": "N", "南": "S", "東": "E", "东": "E", "西": "W"}
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_ANGLE = re.compile(
    rf"""(?P<before>[NSEW])?[ :]*(?P<sign>[+-])?(?P<degrees>{_NUMBER})
    (?:(?:\ ?°\ ?|[: ])(?P<minutes>{_NUMBER})(?:(?:\ ?'\ ?|[: ])(?P<seconds>{_NUMBER})(?:\ ?")?|\ ?')?|\ ?°)?
    \ ?(?P<after>[NSEW])?""",
    re.VERBOSE,
)
_WKT = re.compile(rf"POINT ?\( ?(-?{_NUMBER}) (-?{_NUMBER}) ?\)", re.IGNORECASE)
_BETWEEN = re.compile(r" ?[,;/] ?| |(?=[NSEW])|(?<=[NSEW])")
_METRES = re.compile(r"(?<![0-9.])[0-9]{1,3}(?:,?[0-9]{3}){1,2}(?![0-9])")
_LONGEST = 100


class Point(NamedTuple):
    """A position in decimal degrees of WGS84. South and west are negative."""

    latitude: Decimal
    longitude: Decimal

    def blurred(self, grid: Decimal) -> "Point":
        """Return the centre of the grid square that contains this point. Squares are `grid` degrees wide.

        All points of a square give the same result, so averaging many of them reveals nothing more. Random
        offsets would average out.

        >>> [str(each) for each in Point(Decimal("24.1875"), Decimal("-0.01")).blurred(Decimal("0.1"))]
        ['24.15', '-0.05']
        """

        def centre(degrees: Decimal, limit: int) -> Decimal:
            square = min((degrees / grid).to_integral_value(ROUND_FLOOR), limit / grid - 1)
            return (square + Decimal("0.5")) * grid

        return Point(centre(self.latitude, 90), centre(self.longitude, 180))


class _Angle(NamedTuple):
    degrees: Decimal
    hemisphere: str
    """N, S, E or W, or '' if the text names none."""


def read_point(*texts: str) -> Point | Problem:
    """Read a point from one or two texts. If they give no valid point, return the name of the problem.

    Two texts are a latitude and a longitude. A single text has both, with the latitude first unless the text
    names the hemispheres.

    >>> read_point("北緯25度3分", "121°30′E")
    Point(latitude=Decimal('25.05'), longitude=Decimal('121.5'))
    >>> read_point("121.5, 25.05"), read_point("2770000", "302000")
    ('swapped', 'grid')
    """
    if not all(texts):
        return "incomplete"
    if any(len(text) > _LONGEST for text in texts):
        return "unreadable"
    plain = [_normalised(text) for text in texts]
    if _is_taiwan_grid(" ".join(plain)):
        return "grid"
    if re.search("TWD ?-?67", " ".join(plain), re.IGNORECASE):
        return "twd67"
    first, second = _both(plain[0]) if len(plain) == 1 else map(_angle, plain)
    if first is None or second is None:
        return "unreadable"
    if first.hemisphere in ("E", "W") or second.hemisphere in ("N", "S"):
        is_reversed = first.hemisphere not in ("N", "S") and second.hemisphere not in ("E", "W")
        return "swapped" if is_reversed else "unreadable"
    latitude, longitude = abs(first.degrees), abs(second.degrees)
    if latitude > 90 or longitude > 180:
        return "swapped" if latitude <= 180 and longitude <= 90 else "out-of-range"
    return Point(first.degrees, second.degrees) if latitude or longitude else "zero"


def decimal_text(number: Decimal) -> str:
    """Return a number without an exponent or trailing zeros, so that equal numbers give equal texts."""
    return f"{number.normalize() + 0:f}"


def _normalised(text: str) -> str:
    """Normalise coordinates to ASCII digits, uniform marks and single spaces, with N for 北緯 and so on."""
    # NFKC would turn º into a letter, so the marks go first.
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).replace("''", '"')
    return " ".join(_WORDS.sub(lambda word: _LETTERS[word[0][0]], text).split())


def _is_taiwan_grid(text: str) -> bool:
    """Return whether a text has numbers of the size of an easting and a northing in TWD97 or TWD67."""
    spaced = re.sub(r",(?=[0-9]{4})", " ", text)
    numbers = [int(number.replace(",", "")) for number in _METRES.findall(spaced)]
    return any(2_400_000 < each < 2_950_000 for each in numbers) and any(each < 400_000 for each in numbers)


def _angle(text: str) -> _Angle | None:
    """Read one normalised latitude or longitude, or return None if the text is not a valid angle.

    An angle with minutes or seconds is rounded to six decimal places.
    """
    if not (match := _ANGLE.fullmatch(text.strip())) or (match["before"] and match["after"]):
        return None
    hemisphere = match["before"] or match["after"] or ""
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    degrees, *smaller = map(Decimal, parts)
    contradicts = match["sign"] and hemisphere and (match["sign"] == "-") != (hemisphere in "SW")
    if contradicts or "." in "".join(parts[:-1]) or any(part >= 60 for part in smaller):
        return None
    if smaller:
        fraction = sum(part / 60**power for power, part in enumerate(smaller, 1))
        degrees = round(degrees + fraction, 6).normalize()
    return _Angle(-degrees if match["sign"] == "-" or hemisphere in ("S", "W") else degrees, hemisphere)


def _both(text: str) -> tuple[_Angle | None, _Angle | None]:
    """Split a normalised text into its latitude and its longitude.

    Return (None, None) if the text cannot be read, or can be read in more than one way.
    """
    if wkt := _WKT.fullmatch(text):
        return _angle(wkt[2]), _angle(wkt[1])
    text = text.strip("()[] ")
    readings = set()
    for gap in _BETWEEN.finditer(text):
        left, right = text[: gap.start()], text[gap.end() :]
        first, second = _angle(left), _angle(right)
        if not first or not second:
            continue
        if first.hemisphere and second.hemisphere:
            readings.add((second, first) if first.hemisphere in "EW" else (first, second))
        elif not first.hemisphere and not second.hemisphere and _is_pair(left, gap[0], right):
            readings.add((first, second))
    return readings.pop() if len(readings) == 1 else (None, None)


def _is_pair(left: str, separator: str, right: str) -> bool:
    """Return whether `left` and `right`, which name no hemisphere, are two separate angles.

    They may instead be the halves of one angle that was split at `separator`, as in `25,03` or `25 30.5`.
    """
    if separator.strip():
        return separator != "," or not (left.lstrip("+-") + right).isdigit()
    return any(mark in left and mark in right for mark in ".°")
