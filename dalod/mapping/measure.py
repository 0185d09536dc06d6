"""Find the numbers and units in a statement of size."""

import re
import unicodedata
from typing import NamedTuple

_SPELLINGS = {
    "mm": "公釐 公厘 毫米",
    "cm": "公分 厘米 釐米",
    "m": "公尺 米",
    "km": "公里",
    "in": "inch inches 英吋 英寸 吋",
    "ft": "feet 英尺 呎",
    "mg": "毫克",
    "g": "公克 克",
    "kg": "公斤",
    "ml": "毫升",
    "l": "公升",
    "h": "hours hour 小時",
    "min": "minutes mins 分鐘",
    "s": "seconds sec 秒",
    **dict.fromkeys(("頁", "葉", "件", "張", "冊", "尺", "寸", "兩", "%"), ""),
}
_UNITS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split())}
_LENGTHS = {"mm", "cm", "m", "km", "in", "ft", "尺", "寸"}
_UNIT = f"(?:{'|'.join(sorted(_UNITS, key=len, reverse=True))})(?![a-wyz])"
_NUMBER = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])|[0-9]{1,15})(?:\.[0-9]{1,15})?"
_AMOUNT = re.compile(rf"(?<![0-9.])({_NUMBER})(?![0-9]|\.[0-9])\s*({_UNIT})?", re.IGNORECASE)
_UNIT_ALONE = re.compile(rf"[-–—]+\s*{_UNIT}", re.IGNORECASE)
_TIMES = re.compile(r"\s*[x×*]\s*", re.IGNORECASE)
_UNCERTAIN = re.compile(r"[0-9]\s*[~/–-]\s*[0-9]|[0-9],[0-9]{1,2}(?![0-9])|[0-9]⁄|\.[0-9]+\.[0-9]")
_DURATION = re.compile(
    r"(?<![0-9.:])(?:([0-9]{1,4}):([0-5][0-9]):([0-5][0-9])(?![0-9:])"
    r"|(?=[0-9])(?:([0-9]{1,4})\s*(?:小時|hours?|h)[\s,]*)?([0-9]{1,4})\s*(?:分鐘?|min(?:ute)?s?\.?)"
    r"(?:[\s,]*([0-9]{1,2})\s*(?:秒|sec(?:ond)?s?|s)(?![a-z]))?)"
)
_ASIDE = re.compile(r"\([^()]*\)")


class Measurement(NamedTuple):
    dimension: str
    number: str
    unit: str


def is_unit_alone(text: str) -> bool:
    return bool(_UNIT_ALONE.fullmatch(unicodedata.normalize("NFKC", text)))


def is_bare_unit(text: str) -> bool:
    return text.lower() in _UNITS


def read_measurements(text: str, dimension: str = "", unit: str = "") -> list[Measurement]:
    """Each amount with its name and unit. `dimension` and `unit` stand in for those that the text omits.

    A line with a range, a fraction or a decimal comma gives none, since it has no one sure number.

    >>> for found in read_measurements("全高 9.5、橫長 6.0 公分、重量 225 公克"): print(*found)
    全高 9.5 cm
    橫長 6.0 cm
    重量 225 g
    >>> for found in read_measurements("frame: 12 x 15 mm"): print(*found)
    frame 1 12 mm
    frame 2 15 mm
    """
    lines = _DURATION.sub(_in_seconds, _ASIDE.sub("", unicodedata.normalize("NFKC", text))).splitlines()
    default = _UNITS.get(unit.lower(), unit)
    return [
        found
        for line in lines
        if not _UNCERTAIN.search(line)
        for found in _read_line(line, dimension, default)
    ]


def _in_seconds(match: re.Match[str]) -> str:
    """A running time in several units is one measurement. 分 alone stays, since it is a length too."""
    parts = match.groups()[:3] if match[1] else match.groups()[3:]
    if not (parts[0] or parts[2]):
        return match[0]
    return f"{sum(int(part or 0) * seconds for part, seconds in zip(parts, (3600, 60, 1), strict=True))} s"


def _read_line(line: str, dimension: str, default_unit: str) -> list[Measurement]:
    products: list[tuple[str, list[re.Match[str]]]] = []
    end = 0
    for amount in _AMOUNT.finditer(line):
        gap = line[end : amount.start()]
        if products and _TIMES.fullmatch(gap):
            products[-1][1].append(amount)
        elif gap[-1:].isascii() and gap[-1:].isalpha() and not _TIMES.fullmatch(gap):
            return []  # A name such as A4, and no amount.
        else:
            products.append(
                (re.sub(r"^[x×*](?![a-z])", "", gap.strip(" \t、,;:.")).strip() or dimension, [amount])
            )
        end = amount.end()
    found = []
    carried = default_unit
    # A unit of length is written once, after the last number that it serves.
    for name, amounts in reversed(products):
        for place, amount in reversed(list(enumerate(amounts, 1))):
            unit = _UNITS[amount[2].lower()] if amount[2] else carried
            carried = unit if unit in _LENGTHS else default_unit
            label = f"{name} {place}".strip() if len(amounts) > 1 else name
            found.append(Measurement(label, amount[1].replace(",", ""), unit))
    return [measurement for measurement in reversed(found) if measurement.unit]
