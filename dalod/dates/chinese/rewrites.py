"""Simplify dates from Chinese and Japanese records into forms that the date grammar can parse.

For example, weekdays are dropped, and times are rewritten with colons.
"""

from __future__ import annotations

import re

from dalod.dates.chinese.numerals import NUMERAL, read_numeral

_AFTER_A_DAY = r"(?:(?<=[日號号])|(?<=[-/.]\d)|(?<=[-/.]\d\d)|(?<=\d{7}))"
_WEEKDAY = re.compile(
    rf"{_AFTER_A_DAY},? ?(?:\([一二三四五六日月火水木金土]\)"
    r"|(\()?(?:(?:星期|禮拜|礼拜|週|周)[一二三四五六日天]|[日月火水木金土]曜日?)(?(1)\)))"
)
_TIME = re.compile(
    rf"(?:(?<=[日號号])|(?<=\d) ?(?=[上下中早晚凌午])|(?<=\d) )(?P<half>[上下中]午|[早晚]上|凌晨|午[前後])?"
    rf"(?P<hour>{NUMERAL}?)[時时點点](?:(?P<minute>{NUMERAL}?)分(?:(?P<second>{NUMERAL}?)秒)?|(?P<thirty>半)|整)?(?=$|[~–至到])"
)
_HALVES = dict.fromkeys(("上午", "早上", "凌晨", "午前"), "am") | dict.fromkeys(
    ("下午", "晚上", "午後"), "pm"
)
_PART_OF_A_DAY = re.compile(r"(?<=日)(?:[子丑寅卯辰巳午未申酉戌亥][時时]|[上中下]午|[早晚]上)$")

_WESTERN = r"(?:[西公]元)?(?<!\d)[12]\d{3}(?!\d)"
_NAMED_YEAR = r"(?![年月日至到迄及與和或約前])[㐀-鿿]+(?:\d{1,3}年?|(?<=[年子丑寅卯辰巳午未申酉戌亥]))"
_WESTERN_FIRST = re.compile(rf"(\(?)({_WESTERN}年?)[/=]?({_NAMED_YEAR}[^()~–至]*)(\)?)")
_WESTERN_SECOND = re.compile(
    rf"(?<=[年月日子丑寅卯辰巳午未申酉戌亥])=?({_WESTERN}(?:年(?:\d\d?月(?:\d\d?日)?)?|(?:[-/.]\d+)*))"
)


def plain_forms(text: str) -> list[str]:
    """Return simplified spellings of a date's text, in the order in which the parser should try them.

    A weekday is dropped, a time is written with colons, and a Western year beside another year is put in
    brackets. A reign date cannot have a time, so a spelling without the time is returned too.

    >>> plain_forms("2020年5月6日(三)09时30分"), plain_forms("1952民國41年")
    (['2020年5月6日 9:30', '2020年5月6日'], ['民國41年(1952)'])
    """
    plain = re.sub(r"(?<=日) ", "", _PART_OF_A_DAY.sub("", _WEEKDAY.sub(_gap, text)))
    forms = (_bracketed(form.strip()) for form in (_TIME.sub(_with_colons, plain), _TIME.sub("", plain)))
    return [form for form in dict.fromkeys(forms) if form and form != text]


def _bracketed(text: str) -> str:
    """Put a Western date that is next to a reign date in brackets: 1952民國41年 becomes 民國41年(1952)."""
    if found := _WESTERN_FIRST.fullmatch(text):
        return f"{found[1]}{found[3]}({found[2]}){found[4]}"
    if re.match(r"\(?[\d西公]", text):
        return text
    return _WESTERN_SECOND.sub(r"(\1)", text)


def _gap(found: re.Match[str]) -> str:
    """Return the replacement for a matched weekday: a space if a digit follows, and otherwise ''.

    The space keeps a following time from running into the day's number.
    """
    return " " if found.string[found.end() :][:1].isdigit() else ""


def _with_colons(found: re.Match[str]) -> str:
    """Rewrite a matched Chinese time of day with colons, so that 9時30分 becomes 9:30."""
    hour, minute, second = (read_numeral(found[part] or "0") for part in ("hour", "minute", "second"))
    if hour is None or minute is None or second is None:
        return found[0]
    seconds = f":{second:02d}" if found["second"] else ""
    return f" {hour}:{30 if found['thirty'] else minute:02d}{seconds}{_HALVES.get(found['half'], '')}"
