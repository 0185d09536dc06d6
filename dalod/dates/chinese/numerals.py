"""Read and write Chinese numerals: everyday, financial, simplified and full-width."""

from __future__ import annotations

import re

_DIGITS = {
    character: value
    for value, characters in enumerate(
        (
            "0０〇○◯零",
            "1１一壹",
            "2２二貳贰貮弍兩两",
            "3３三參叁叄参",
            "4４四肆",
            "5５五伍",
            "6６六陸陆",
            "7７七柒",
            "8８八捌",
            "9９九玖",
        )
    )
    for character in characters
}
_UNITS = {"十": 10, "拾": 10, "百": 100, "佰": 100, "千": 1000, "仟": 1000}
_TENS = str.maketrans({"廿": "二十", "卄": "二十", "卅": "三十", "卌": "四十"})

NUMERAL = f"[{''.join(_DIGITS)}{''.join(_UNITS)}廿卄卅卌]+"
"""A regular expression for one or more numeral characters, Chinese or Arabic, such as 二十八 or 28."""


def read_numeral(text: str) -> int | None:
    """Return the value of a numeral, or None if the text is not one well-formed number.

    >>> [read_numeral(text) for text in ("一九八六", "卅八", "一百零五", "拾貳", "１３", "十十")]
    [1986, 38, 105, 12, 13, None]
    """
    text = text.translate(_TENS)
    if not text:
        return None
    total = 0
    if all(character in _DIGITS for character in text):
        for character in text:
            total = total * 10 + _DIGITS[character]
        return total
    digit = 0
    last_unit = 10_000
    after_zero = False
    for character in text:
        if character in _UNITS and _UNITS[character] < last_unit:
            last_unit = _UNITS[character]
            total += (digit or 1) * last_unit
            digit, after_zero = 0, False
        elif character in _DIGITS and not digit:
            digit = _DIGITS[character]
            after_zero = after_zero or not digit
        else:
            return None
    if digit and last_unit > 10 and not after_zero:
        return None  # 一百五 is 150 in speech and 105 in old books.
    return total + digit


def with_ascii_digits(text: str) -> str:
    """Rewrite each well-formed numeral in a text in ASCII digits, keeping any leading zeros.

    >>> with_ascii_digits("民國一〇五年〇二月廿九日")
    '民國105年02月29日'
    """
    return re.sub(NUMERAL, _ascii_digits, text)


def _ascii_digits(match: re.Match[str]) -> str:
    run = match[0]
    if run.isascii():
        return run
    if all(character in _DIGITS for character in run):
        return "".join(str(_DIGITS[character]) for character in run)
    value = read_numeral(run)
    return run if value is None else str(value)


def write_numeral(number: int) -> str:
    """Write a number from 1 to 99 in Chinese.

    >>> write_numeral(8), write_numeral(10), write_numeral(18), write_numeral(61)
    ('八', '十', '十八', '六十一')
    """
    tens, units = divmod(number, 10)
    digits = ("", *"一二三四五六七八九")
    return ((digits[tens] if tens > 1 else "") + "十" if tens else "") + digits[units]
