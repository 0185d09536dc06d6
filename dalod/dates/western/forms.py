"""Split one Western or 民國 date into its written parts, such as era, year, month and day.

The `resolve` module then turns the parts into a span of days.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from dalod.dates import reasons
from dalod.dates.chinese.numerals import with_ascii_digits
from dalod.dates.gregorian import iso_year
from dalod.dates.span import DateOptions

EraMark = Literal["", "ce", "bce", "roc", "before-roc", "astronomical"]


@dataclass(slots=True)
class DateParts:
    """The parts of a date, as written. A month or a day is None if it is not given, and 0 if it is unknown."""

    year: str = ""
    """The year's digits as typed, or the number of a century or a millennium: "18" for the 18th century.

    The value is text because 0089 and 89 mean different things.
    """
    month: int | None = None
    day: int | None = None
    era: EraMark = ""
    length: int = 1
    """The number of years that the date covers: 1, or 10 for a decade, 100 for a century, and so on.

    The value is 0 for an ordinal with no unit, such as the `18th` of `18th–19th century`.
    """
    portion: str = ""
    """The part of the period that is meant, such as "early", as a key of `PORTIONS`."""
    time: str = ""
    bare: bool = False
    """Whether the date is only a number, with no unit such as 年 or `century`.

    In a range, such a number takes its unit from the other end, as the 21 of `21–25 August` does.
    """
    hundred: bool = False
    """Whether a text such as 1400s means the hundred years from `year`, rather than a decade."""


_ERA_WORDS: dict[EraMark, tuple[str, ...]] = {
    "before-roc": ("中華民國前", "中华民国前", "民國前", "民国前", "民前"),
    "roc": ("中華民國", "中华民国", "民國", "民国", "民", "roc"),
    "bce": ("西元前", "公元前", "紀元前", "纪元前", "前", "bce", "bc"),
    "ce": ("西元", "公元", "西曆", "西暦", "ce", "ad"),
}
_ERAS = {word: era for era, words in _ERA_WORDS.items() for word in words}
_ERA_BEFORE = re.compile(f"({'|'.join(_ERAS)})(?![a-z]) ?")
_ERA_AFTER = re.compile(r" ?(?<![a-z])(bce|bc|ce|ad)$")

PORTIONS = {
    "early": (0, 50, "~"),
    "mid": (25, 75, "~"),
    "late": (50, 100, "~"),
    "first half": (0, 50, ""),
    "second half": (50, 100, ""),
    "first quarter": (0, 25, ""),
    "second quarter": (25, 50, ""),
    "third quarter": (50, 75, ""),
    "last quarter": (75, 100, ""),
    "first third": (0, 33, ""),
    "second third": (33, 67, ""),
    "last third": (67, 100, ""),
    "early to mid": (0, 75, "~"),
    "mid to late": (25, 100, "~"),
    "season": (0, 100, ""),
}
"""The named parts of a period, such as "early", each as (start, end, EDTF mark).

The start and the end are percentages of the period's length. The mark is ~ if the part is approximate.
"""

_PORTION_WORDS = {
    "early": "beginning,初,初期,初葉,早期,前期,上旬",
    "mid": "middle,中,中期,中葉,中叶,中旬,年中",
    "late": "end,末,末期,末葉,晚期,後期,后期,底,下旬",
    "first half": "1st half,上半,上半葉,上半叶,前半,前半葉,上半年",
    "second half": "2nd half,last half,latter half,下半,下半葉,下半叶,後半,後半葉,下半年",
    "first quarter": "1st quarter",
    "second quarter": "2nd quarter",
    "third quarter": "3rd quarter",
    "last quarter": "fourth quarter,4th quarter,final quarter",
    "first third": "1st third",
    "second third": "2nd third,middle third",
    "last third": "3rd third,final third",
    # Not with "to", which would part a range. `rewrites` writes these.
    "early to mid": "early+mid",
    "mid to late": "mid+late",
    "season": "spring,summer,autumn,fall,winter,春,夏,秋,冬,春季,夏季,秋季,冬季",
}
_PORTION_NAMES = {name: name for name in PORTIONS if name != "season"} | {
    word: name for name, words in _PORTION_WORDS.items() for word in words.split(",")
}
_PORTION_BEFORE = re.compile(
    f"({'|'.join(map(re.escape, sorted(filter(str.isascii, _PORTION_NAMES), key=len, reverse=True)))})"
    "(?![a-z])(?: of)?(?: the)?[ -]?"
)
_PORTION_AFTER = re.compile(f"(?<=[年代紀纪月])({'|'.join(map(re.escape, _PORTION_NAMES))})$")

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for spelling in (name, name[:3])
} | {"sept": 9}

_TIME = re.compile(
    r"(?:t|(上午|下午)| |(?<=日))(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)? ?([ap]m)?"
    r" ?(z|utc|[+-]\d\d:\d\d|[+-][01]\d[03]0|\+\d\d)?$"
)
_YEAR_FIRST = re.compile(r"(\d{1,4})([-/. ])(\d\d?|xx)(?:\2(\d\d?|xx))?\.?")
_YEAR_LAST = re.compile(r"(?:(\d\d?)([-/.]))?(\d\d?)(?(2)\2|[/.-])(\d{4})")
_SIGNED = re.compile(r"(-\d{4})(?:-(\d\d|xx)(?:-(\d\d|xx))?)?|y(-\d{5,7})")
_YEAR_BC = re.compile(r"-(\d{1,7})(?:-(\d\d)(?:-(\d\d))?)?")
_CHINESE = re.compile(
    r"(?:(\d{1,7})年)?(?:(\d\d?)(?:月份?|(?<=年\d)$|(?<=年\d\d)$)(?:(\d\d?)[日號号]?)?|(\d\d?)[日號号])?"
)
_CHINESE_PERIOD = re.compile(r"(?:第?(\d\d?)世[紀纪])?(?:(\d{0,3}0)年代)?")
_DECADE = re.compile(r"(\d{1,3}0)'?s")
_MASKED = re.compile(r"(\d{3})[xu]|(\d\d)(?:xx|uu)|([12])xxx")
_ORDINAL = re.compile(r"(\d\d?)(?:st|nd|rd|th)(?:[ -]?(c|cent|century|centuries|millennium)\.?)?")
_DAY = r"(\d\d?)(?:st|nd|rd|th)?"
_NAMED_MONTH = re.compile(
    rf"(?:{_DAY}(?: of)?[ -]?)?([a-z]{{3,9}})\.?(?: ?{_DAY}(?!\d))?(?:,? ?(\d{{1,4}})|(?<=[a-z])-(\d{{4}}))?"
)
_YEAR_AND_NAME = re.compile(rf"(\d{{4}}),? ([a-z]{{3,9}})\.?(?: {_DAY})?")
_DAY_AND_YEAR = re.compile(rf"{_DAY}, ?(\d{{4}})")
_SHORT_YEAR_BY_NAME = re.compile(r"\d\d?-([a-z]{3})-\d\d|([a-z]{3})-\d\d")


def parse_parts(text: str, options: DateOptions) -> DateParts | None:
    """Split the normalised text of one date into `DateParts`, or return None if it has no known form."""
    if len(text) == 4 and text.isdigit() and text.isascii():
        return DateParts(text, bare=True)
    portion = time = ""
    era: EraMark = ""
    if not text.isascii():
        text = with_ascii_digits(re.sub("(?<![西公紀纪])元(?=[年月])", "1", text))
        if found := _PORTION_AFTER.search(text):
            portion, text = _PORTION_NAMES[found[1]], text[: found.start()]
    if found := _PORTION_BEFORE.match(text):
        portion, text = _PORTION_NAMES[found[1]], text[found.end() :]
    if found := _ERA_BEFORE.match(text):
        era, text = _ERAS[found[1]], text[found.end() :]
    elif text.endswith(("c", "e", "d")) and (found := _ERA_AFTER.search(text)):
        era, text = _ERAS[found[1]], text[: found.start()]
    if ":" in text and (found := _TIME.search(text)):
        time, text = _iso_time(found), text[: found.start()]
    if not text:
        return None
    parts = (
        _parse_digits(text, era, options) or _parse_english(text, era, options)
        if text.isascii()
        else _parse_chinese(text)
    )
    if parts is None or (era and parts.era and era != parts.era):
        return None
    if (portion or era == "ce") and _is_second_year(parts, text, portion):
        return None
    parts.era, parts.portion, parts.time = parts.era or era, portion, time
    return parts


def _is_second_year(parts: DateParts, text: str, portion: str) -> bool:
    """Return whether the number parsed as a month really ends a range of years, as in Winter 2001-02.

    Another example is A.D. 1654-55.
    """
    if parts.month is None or parts.day is not None or not text[:4].isdigit() or text[4:5] not in ("-", "/"):
        return False
    return parts.month > 12 or portion == "season"


def _number(digits: str | None) -> int | None:
    return None if digits is None else 0 if digits == "xx" else int(digits)


def _iso_time(found: re.Match[str]) -> str:
    """Format a matched time of day in ISO 8601, such as `T14:30`.

    Returns '' for midnight, since spreadsheets add 00:00 to a date that has no time.
    """
    half, hour, minutes, seconds = found[1] or found[5], int(found[2]), found[3], found[4] or ""
    if hour > 24 or minutes > "59" or seconds[:3] > ":60":
        raise reasons.no_such_time()
    if half and hour <= 12:
        hour = hour % 12 + (12 if half in ("pm", "下午") else 0)
    if not hour and not (minutes + seconds).strip("0:."):
        return ""
    zone = (found[6] or "").replace("utc", "z").upper()
    return f"T{hour:02d}:{minutes}{seconds}{zone}"


def _parse_digits(text: str, era: EraMark, options: DateOptions) -> DateParts | None:
    roc = era in ("roc", "before-roc") or (options.calendar == "roc" and not era)
    if len(text) in (6, 10):
        text = text.removesuffix(".0") if text[:-2].isdigit() else text  # 1986.0 has been through a float.
    if text.isdigit():
        return _run_of_digits(text, era, roc)
    if found := _YEAR_FIRST.fullmatch(text):
        year, separator, month, day = found.groups()
        if day is None and (separator == " " or (separator == "-" and era in ("bce", "before-roc"))):
            return None
        if day is None and separator == "-" and len(year) < 4 and not (roc and (_number(month) or 0) <= 12):
            return None  # 63-65 is a range.
        if roc and options.order and day and len(year) <= 2 and int(year) <= 31 and "x" not in text:
            return _day_and_month(int(year), int(month), day, options.order)
        return DateParts(year, _number(month), _number(day))
    if found := _YEAR_LAST.fullmatch(text):
        if found[1]:
            return _day_and_month(int(found[1]), int(found[3]), found[4], options.order)
        return None if "-" in text and int(found[3]) > 12 else DateParts(found[4], int(found[3]))
    if options.leading_dash == "bc" and (found := _YEAR_BC.fullmatch(text)):
        if not int(found[1]):
            raise reasons.counted_from_one()
        return DateParts(iso_year(1 - int(found[1])), _number(found[2]), _number(found[3]), "astronomical")
    if found := _SIGNED.fullmatch(text):
        return DateParts(found[1] or found[4], _number(found[2]), _number(found[3]), "astronomical")
    return None


def _run_of_digits(digits: str, era: EraMark, roc: bool) -> DateParts | None:
    """Split digits that have no separators, such as 19860821, into a year, a month and a day."""
    size = len(digits)
    if size <= 4 or (era == "bce" and size <= 7):
        return DateParts(digits, bare=True)
    if size == 6 and not roc and "1800" <= digits[:4] <= "2099" and digits[4:] <= "12":
        return DateParts(digits[:4], int(digits[4:]))
    if size == 5 and not era:
        raise reasons.spreadsheet_number()
    return DateParts(digits[:-4], int(digits[-4:-2]), int(digits[-2:])) if 6 <= size <= 8 else None


def _day_and_month(one: int, other: int, year: str, order: str | None) -> DateParts:
    """Return the parts of a date in which either number, `one` or `other`, may be the month.

    `order` ("dmy" or "mdy") decides if it is given, and otherwise a number above 12 is the day. Raises
    `DateRefusal` if the date is still ambiguous, as 03/04/1986 is.
    """
    if order not in ("dmy", "mdy"):
        if one != other and max(one, other) <= 12 and one and other:
            raise reasons.day_month_order(one, other, year)
        # A day can be unknown while its month is known, but hardly the other way round.
        order = "mdy" if other > 12 or (one <= 12 and not other) else "dmy"
    return DateParts(year, other, one) if order == "dmy" else DateParts(year, one, other)


def _parse_chinese(text: str) -> DateParts | None:
    if found := "x" in text and _MASKED.fullmatch(text.removesuffix("年")):
        return _masked_parts(found)
    if "世" in text or "代" in text:
        if not (found := _CHINESE_PERIOD.fullmatch(text)):
            return None
        century, decade = found.groups()
        if not decade:
            return DateParts(century, length=100)
        if not century:
            return DateParts(decade, length=10)
        if len(decade) > 2 or not int(century):
            return None
        return DateParts(f"{int(century) - 1:02d}{int(decade):02d}", era="ce", length=10)
    if not (found := _CHINESE.fullmatch(text)) or (found[1] and found[4]):
        return None
    return DateParts(found[1] or "", _number(found[2]), _number(found[3] or found[4]))


def _masked_parts(found: re.Match[str]) -> DateParts:
    """Return the parts of the decade, century or millennium that a match such as 186x or 19xx means."""
    if found[1]:
        return DateParts(found[1] + "0", era="ce", length=10)
    return DateParts(str(int(found[2] or found[3]) + 1), era="ce", length=100 if found[2] else 1000)


def _parse_english(text: str, era: EraMark, options: DateOptions) -> DateParts | None:
    text = text.removeprefix("the ")
    if found := _DECADE.fullmatch(text):
        year = found[1]
        if not year.endswith("00") or (year == "2000" and not options.hundreds):
            return DateParts(year, length=10)
        if options.hundreds:
            return DateParts(year, length=10, hundred=options.hundreds == "century")
        if era == "bce":
            return None
        raise reasons.decade_or_century(int(year))
    if found := _MASKED.fullmatch(text):
        return _masked_parts(found)
    if found := _ORDINAL.fullmatch(text):
        if not found[2]:
            return DateParts(found[1], bare=True, length=0)
        return DateParts(found[1], length=1000 if found[2] == "millennium" else 100)
    if (found := _NAMED_MONTH.fullmatch(text)) and found[2] in _MONTHS:
        before, name, after, year, hyphened_year = found.groups()
        year = year or hyphened_year
        if after and not year and (before or era):
            year, after = after, None  # 15 March 44 BC
        if not (before and after):
            return DateParts(year or "", _MONTHS[name], _number(before or after))
    if (found := _YEAR_AND_NAME.fullmatch(text)) and found[2] in _MONTHS:
        return DateParts(found[1], _MONTHS[found[2]], _number(found[3]))
    if found := _DAY_AND_YEAR.fullmatch(text):
        return DateParts(found[2], None, int(found[1]))  # The end of August 21–25, 1986.
    if (found := _SHORT_YEAR_BY_NAME.fullmatch(text)) and (found[1] or found[2]) in _MONTHS:
        raise reasons.short_year()
    return None
