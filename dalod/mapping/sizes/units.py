"""The units of measurement, and the ways in which each is spelled."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple


class Measurement(NamedTuple):
    """One number with its unit, and its `dimension`: what it measures, such as height, or '' if unknown."""

    dimension: str
    number: str
    unit: str


class Unit(NamedTuple):
    """A unit of measurement, with its kind (such as length) and its system (such as metric).

    `size` is in millimetres, milligrams, microlitres or seconds. For Chinese units it is only relative, and
    for a unit that is never converted it is 0.
    """

    symbol: str
    kind: str = ""
    system: str = ""
    size: float = 0


# Symbol, size and other spellings. The Chinese units varied by period, so their sizes are only relative.
_TABLE: dict[tuple[str, str], list[tuple[str, float, str]]] = {
    ("length", "metric"): [
        ("mm", 1, "公釐|公厘|毫米|m\\.m|m/m|millimeters?|millimetres?"),
        ("cm", 10, "公分|厘米|釐米|センチ|cms|c\\.m|centimeters?|centimetres?"),
        ("m", 1000, "公尺|米|meters?|metres?|linear met(?:er|re)s?"),
        ("km", 1_000_000, "公里|kilometers?|kilometres?"),
    ],
    ("length", "imperial"): [
        ("in", 25.4, "inch|inches|ins|英吋|英寸|吋|\"|''"),
        ("ft", 304.8, "feet|foot|lin(?:ear|\\.) f(?:ee|oo)?t|英尺|英呎|呎|'"),
        ("yd", 914.4, "yds|yards?|碼"),
    ],
    ("length", "chinese"): [
        ("丈", 1000, ""),
        ("尺", 100, ""),
        ("寸", 10, ""),
        ("分", 1, ""),
        ("台尺", 100, "臺尺"),
        ("台寸", 10, "臺寸"),
    ],
    ("weight", "metric"): [
        ("mg", 1, "毫克|milligrams?"),
        ("g", 1000, "公克|克|gm|gms|grams?|grammes?"),
        ("kg", 1_000_000, "公斤|千克|kgs|kilos?|kilograms?"),
        ("t", 1_000_000_000, "公噸|tonnes?"),
    ],
    ("weight", "imperial"): [
        ("oz", 28_349.523125, "ounces?|盎司"),
        ("lb", 453_592.37, "lbs|pounds?|磅"),
        # Silver is weighed in ounces of 20 pennyweights. That ounce is the troy one, a tenth heavier.
        ("dwt", 28_349.523125 / 20, "pennyweights?"),
    ],
    # A 斤 has 16 兩 or 10, depending on the place.
    ("weight", "chinese"): [("斤", 0, ""), ("台斤", 160, "臺斤"), ("兩", 10, "两"), ("錢", 1, "钱")],
    ("time", ""): [
        ("h", 3600, "hours?|hrs?|小時"),
        ("min", 60, "minutes?|mins|分鐘|分钟"),
        ("s", 1, "seconds?|secs?|秒鐘|秒"),
    ],
    ("area", "metric"): [("ha", 0, "hectares?|公頃")],
    ("area", "imperial"): [("acre", 0, "acres|英畝")],
    ("area", "chinese"): [("坪", 0, "")],
    ("volume", "metric"): [
        ("ml", 1000, "毫升|cc|c\\.c|milliliters?|millilitres?"),
        ("cl", 10_000, ""),
        ("l", 1_000_000, "公升|liters?|litres?"),
    ],
    ("volume", "imperial"): [("fl oz", 0, "fl\\. ?oz|fluid ounces?"), ("gal", 0, "gallons?|加侖")],
    ("count", ""): [*((symbol, 0, "") for symbol in "頁葉件張冊%"), ("px", 0, "pixels?|像素")],
}
_POWERS = {"area": ("²", "2", r"sq\.? ?|square |平方"), "volume": ("³", "3", r"cu\.? ?|cubic |立方")}
_NOT_A_PART = r"(?![.,/]?[0-9]| ?(?:[\"']|[0-9]++/[0-9]|[cm]m\b)|in| in(?:ch|s?\.|s?\b(?! [a-wyz])))"
"""A look-ahead that accepts an exponent, as in `5ft3`, but not the start of a second amount, as in `5ft3in`.
"""

SHORT_SPELLINGS = frozenset(
    "mm 公釐 公厘 毫米 cm 公分 厘米 釐米 m 公尺 米 km 公里 in inch inches 英吋 英寸 吋 ft feet 英尺 呎 "  # noqa: SIM905
    "mg 毫克 g 公克 克 kg 公斤 ml 毫升 l 公升 h hours hour 小時 min minutes mins 分鐘 s seconds sec 秒 "
    "頁 葉 件 張 冊 尺 寸 兩 %".split()
)
"""The common spellings of units, which are recognised in templates, null values and the `unit` option.

Adding a spelling would change the text and the IRIs that existing mappings produce.
"""


def _spellings() -> Iterable[tuple[Unit, str]]:
    """Yield each unit with the regular expression that matches its spellings.

    Areas and volumes come first, because a spelling such as `cm2` begins with that of a length.
    """
    plain = [
        (Unit(symbol, kind, system, size), f"{symbol}|{others}".rstrip("|"))
        for (kind, system), rows in _TABLE.items()
        for symbol, size, others in rows
    ]
    for kind, (mark, power, words) in _POWERS.items():
        for unit, spelled in plain:
            if unit.kind == "length" and unit.system != "chinese":
                pattern = rf"(?:{words})(?:{spelled})|{unit.symbol}\^?{power}{_NOT_A_PART}"
                yield Unit(unit.symbol + mark, kind, unit.system), pattern
    # 分鐘 must be tried before 分.
    yield from sorted(plain, key=lambda pair: pair[0].system == "chinese")


_SPELLED = list(_spellings())
UNITS = {unit.symbol: unit for unit, _ in _SPELLED}

UNIT_PATTERN = (
    f"(?:{'|'.join(pattern for _, pattern in _SPELLED)})"
    # A Latin unit ends its word, except in `30cmx20cm` and `30cmH`.
    r"(?:(?<![a-z'\"])|(?![a-wyzà-öø-ÿ'])|(?=(?-i:[HWDL])(?![a-wyz])))"
)


@cache
def _any_unit() -> re.Pattern[str]:
    """Return a pattern that matches any unit, with one capturing group for each entry of `_SPELLED`."""
    return re.compile("|".join(f"({pattern})" for _, pattern in _SPELLED), re.IGNORECASE)


@lru_cache(maxsize=256)
def find_unit(spelling: str) -> Unit | None:
    """Return the unit that has this spelling, or None if there is none."""
    if spelling in UNITS:
        return UNITS[spelling]
    match = _any_unit().fullmatch(spelling)
    return _SPELLED[match.lastindex - 1][0] if match and match.lastindex else None


@lru_cache(maxsize=64)
def mapping_unit(spelling: str) -> Unit | None:
    """Return the unit that a mapping's `unit` option names, or None if the option is empty.

    A spelling that is not in `SHORT_SPELLINGS`, such as Hz, is kept as the unit's symbol.
    """
    if not spelling:
        return None
    unit = find_unit(spelling) or Unit(spelling)
    return unit if spelling.lower() in SHORT_SPELLINGS else unit._replace(symbol=spelling)
