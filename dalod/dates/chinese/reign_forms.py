"""Split the text after a reign title into its year, month and day, as they are written."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from dalod.dates import reasons
from dalod.dates.chinese import reign_reasons, sexagenary
from dalod.dates.chinese.numerals import NUMERAL, read_numeral

LAST_DAY = -1
"""The day number that stands for 晦, the last day of a lunar month."""


class ReignDateParts(NamedTuple):
    """The year, month and day of a Chinese or Japanese date, as written.

    A part that is not given is 0 or ''. `year_cycle` and `day_cycle` are sexagenary names, such as 甲午.
    """

    year: int = 0
    year_cycle: str = ""
    month: int = 0
    month_word: str = ""
    leap: bool = False
    new_moon: str = ""
    """The sexagenary name of the month's first day: the 癸丑 of 癸丑朔."""
    day: int = 0
    day_cycle: str = ""
    calendar: str = ""
    """The calendar that the date's words imply: `lunar`, `solar`, `either`, or '' if they imply none.

    `either` is for words such as 初三, which only hint at the lunar calendar.
    """
    bare: bool = False
    """Whether the year is a number with no unit such as 年.

    At the end of a range, such a number may really be a month or a day.
    """
    decade: bool = False

    @property
    def has_year(self) -> bool:
        """Whether a year is given, by its number or its sexagenary name."""
        return bool(self.year or self.year_cycle)

    @property
    def has_month(self) -> bool:
        """Whether the date gives a month. 閏月 (the leap month) with no number counts as a month."""
        return bool(self.month or self.leap)

    @property
    def has_day(self) -> bool:
        """Whether a day is given, by its number or its sexagenary name."""
        return bool(self.day or self.day_cycle)


NO_PARTS = ReignDateParts()

_MONTH_WORDS = dict(zip("正元端蒲荔瓜桂菊陽葭冬臘", (1, 1, 1, 5, 6, 7, 8, 9, 10, 11, 11, 12), strict=True))
_SEASON_MONTHS = {
    rank + season: 3 * quarter + place
    for quarter, season in enumerate("春夏秋冬")
    for place, rank in enumerate("孟仲季", 1)
}
_FESTIVALS = {
    **{"元旦": (1, 1), "元宵": (1, 15), "端午": (5, 5), "端陽": (5, 5), "七夕": (7, 7), "中秋": (8, 15)},
    **{"重陽": (9, 9), "重九": (9, 9)},
}
_DAY_WORDS = {"朔": 1, "望": 15, "既望": 16, "晦": LAST_DAY}
_CYCLE = f"[{sexagenary.STEMS}][{sexagenary.BRANCHES}]"
_CALENDAR = "[農舊陰夏國陽新]曆"
_TAIL = re.compile(
    rf"""
    (?P<calendar>{_CALENDAR})?
    (?:(?:太?歲[次在]?)?(?P<cycle>{_CYCLE})(?![日朔晦])[年歲]?)?
    (?:(?P<year>元(?![月旦宵])|{NUMERAL}+)(?:(?P<unit>年代|[年載祀]+)|$|(?={_CYCLE}|歲))|年)?
    (?:,?(?:太?歲[次在]?)?(?P<cycle_after>{_CYCLE})(?![日朔晦])[年歲]?)?
    (?P<calendar_after>{_CALENDAR})?
    (?:
        (?P<festival>{"|".join(_FESTIVALS)})節?
      | (?P<season_month>[孟仲季][春夏秋冬])(?:之?月)?
      | (?:[春夏秋冬](?!月))?(?P<leap>(?:閏月?)+?|後)?
        (?:(?P<month>{NUMERAL}+|[{"".join(_MONTH_WORDS)}])?月份?|(?P<bare_month>{NUMERAL}+)$)
      | [春夏秋冬][季天]?
    )?
    (?:(?P<new_moon>{_CYCLE})朔日?)?
    (?:(?P<early>初+)?(?P<day>{NUMERAL}+)[日號]?)?
    (?:(?P<day_word>朔|既?望|晦)日?)?
    (?:(?P<day_cycle>{_CYCLE})(?P<last>晦)?)?
    (?:[上中下][旬浣澣]|[吉穀][日旦]|[初中末底]|日)?
    (?:御?[製造]|[立刻刊鑄書款間])?款?
    """,
    re.VERBOSE,
)
_DIGITS = re.compile(r"(\d\d?|元)(?:([./ ])(0?\d|1[0-2])|([-./ ])(\d\d?)\4(\d\d?))")
_AND = re.compile("(?<=[十廿卅])有")


def parse_parts(text: str) -> ReignDateParts | None:
    """Split the text after a date's dynasty, ruler and reign title into its year, month and day.

    Returns None if the text has no known form.

    >>> written = parse_parts("十八年閏六月初三")
    >>> written.year, written.leap, written.month, written.day
    (18, True, 6, 3)
    """
    if not text:
        return NO_PARTS
    if found := _TAIL.fullmatch(_AND.sub("", text) if "有" in text else text):
        try:
            return _parts_from_match(found)
        except ValueError:
            return None
    if found := _DIGITS.fullmatch(text):
        return ReignDateParts(_number(found[1]), month=int(found[3] or found[5]), day=int(found[6] or 0))
    return None


@lru_cache(maxsize=512)
def _number(text: str | None) -> int:
    number = 0 if text is None else 1 if text == "元" else int(text) if text.isascii() else read_numeral(text)
    if number is None:
        raise ValueError(text)
    return number


def _parts_from_match(found: re.Match[str]) -> ReignDateParts:
    calendar, cycle, year, unit, cycle_after, calendar_after, *rest = found.groups()
    festival, season_month, leap, month_text, bare_month, new_moon, *rest = rest
    early, day_text, day_word, day_cycle, last = rest
    if (cycle and cycle_after) or (day_word and (day_text or last)) or (festival and day_text):
        raise ValueError(found[0])
    for name in (cycle, cycle_after, new_moon, day_cycle):
        if name and name not in sexagenary.NAMES:
            raise reign_reasons.no_such_cycle(name)
    if year and not _number(year) and (month_text or day_text) is None:
        raise reasons.counted_from_one()
    word = month_text if month_text in _MONTH_WORDS else ""
    month = (
        _MONTH_WORDS[word] if word else _SEASON_MONTHS.get(season_month) or _number(month_text or bare_month)
    )
    day = _DAY_WORDS.get(day_word or last) or _number(day_text)
    if festival:
        month, day = _FESTIVALS[festival]
    if new_moon and not day and not day_cycle:
        day = 1
    if named := calendar or calendar_after:
        kind = "solar" if named[0] in "國陽新" else "lunar"
    elif leap or new_moon or day_word or day_cycle or season_month or festival not in (None, "元旦"):
        kind = "lunar"
    else:
        kind = "either" if early or word not in ("", "元") else ""
    return ReignDateParts(
        *(_number(year), cycle or cycle_after or "", month, word, bool(leap), new_moon or ""),
        *(day, day_cycle or "", kind, bool(year and not unit), unit == "年代"),
    )
