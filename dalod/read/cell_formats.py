"""A workbook's numbers as text. A format may add zeros or make a date, but never rounds a digit away."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache, partial

Renderer = Callable[[float], str]

# Files name the built-in formats by number alone. Only what kind each is matters here.
BUILT_IN_FORMATS = {
    2: "0.00",
    9: "0%",
    10: "0.00%",
    17: "mmm-yy",
    46: "[h]:mm:ss",
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 47), "h:mm:ss"),
    **dict.fromkeys((14, 15, 16, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58), "yyyy-mm-dd"),
    # Times in some East Asian locales and dates in others.
    **dict.fromkeys((34, 35, 52, 53, 55, 56), "yyyy-mm-dd h:mm"),
}

_TOKEN = re.compile(
    r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|g/[^;"\\_]+|am/pm|a/p|e[-+]|.', re.IGNORECASE | re.DOTALL
)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_EXACT_BELOW = 1e15
_DAY = 86_400
_AUGUST_1986 = 31_625


def plain_number(value: float) -> str:
    """The 15 digits that a spreadsheet keeps. Beyond them digits are lost, which E notation shows.

    >>> plain_number(3051.0), plain_number(0.1 + 0.2), plain_number(1234567890123456789.0)
    ('3051', '0.3', '1.23456789012346E+18')
    """
    text = f"{value + 0.0:.15G}"
    if "E+" in text and "." not in text:
        return text.replace("E", ".0E")
    return f"{Decimal(text):f}" if "E-" in text and abs(value) > 1e-20 else text


@lru_cache(maxsize=1024)
def renderer(code: str, epoch_1904: bool = False) -> Renderer:
    """What turns a number into text under an Excel format code.

    >>> renderer("000-00000")(7402), renderer("yyyy/m/d")(31645), renderer('e"年"m"月"')(31625)
    ('000-07402', '1986-08-21', '1986-08')
    """
    tokens = _TOKEN.findall(code[:255])
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    symbols = {token.lower() for token in tokens}
    if any(map(_ELAPSED.fullmatch, symbols)):
        return duration
    if "0" not in symbols or "s" in symbols:
        has_time, has_year = bool(symbols & {"h", "s"}), bool(symbols & {"y", "e"})
        if has_year and "d" not in symbols and not has_time:
            return partial(_date, epoch_1904, 2 if "m" in symbols else 1, False)
        if has_year or has_time or symbols & {"d", "m"}:
            return partial(_date, epoch_1904, 3, has_time)
    if "%" in symbols:
        return lambda value: f"{plain_number(value * 100)}%"
    if "0" not in symbols or symbols & {",", "?", "e+", "e-"} or re.search(r"\[[<>=]", code):
        return plain_number
    point = tokens.index(".") if "." in tokens else len(tokens)
    return partial(_padded, tokens[:point], tokens[point + 1 :])


def iso_date(text: str, parts: int = 3) -> str:
    """An ISO date and time, cut to its first `parts` of year, month and day, and without a midnight.

    >>> iso_date("1986-08-21T00:00:00"), iso_date("1986-08-01T00:00:00", 2), iso_date("1986-08-21T09:30:00")
    ('1986-08-21', '1986-08', '1986-08-21T09:30:00')
    """
    day, _, time = text.partition("T")
    if parts < 3:
        return day.rsplit("-", 3 - parts)[0]
    return text if time.strip("0:.Z") else day


def date_parts(code: str) -> int:
    """How many of year, month and day a date format shows."""
    return {"1986": 1, "1986-08": 2}.get(renderer(code)(_AUGUST_1986), 3)


def duration(days: float) -> str:
    if not math.isfinite(days * _DAY):
        return plain_number(days)
    minutes, seconds = divmod(round(abs(days) * _DAY), 60)
    return f"{'-' * (days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _date(epoch_1904: bool, parts: int, shows_time: bool, serial: float) -> str:
    if 0 <= serial < 1 and (shows_time or not epoch_1904):
        return duration(serial) if shows_time else plain_number(serial)
    if epoch_1904:
        epoch = datetime(1904, 1, 1)
    elif 60 <= serial < 61:
        return iso_date("1900-02-29", parts)  # Excel has this day, though the calendar does not.
    else:
        epoch = datetime(1899, 12, 31 if 0 < serial < 60 else 30)
    try:
        return iso_date((epoch + timedelta(seconds=round(serial * _DAY))).isoformat(), parts)
    except (OverflowError, ValueError):  # Such as 19860821, typed into a date column.
        return plain_number(serial)


def _padded(before: list[str], after: list[str], value: float) -> str:
    """Fill a format's digit places from the right, keeping the text between them."""
    text = plain_number(value)
    if not 0 <= value < _EXACT_BELOW or "E" in text:
        return text
    digits, _, fraction = text.partition(".")
    places = [index for index, token in enumerate(before) if token in ("0", "#")]
    if not places:
        return text
    pieces = [_literal(token) for token in before]
    for index in reversed(places):
        taken = digits if index == places[0] else digits[-1:]
        pieces[index] = taken or before[index].strip("#")
        digits = digits.removesuffix(taken)
    if fraction := fraction.ljust(after.count("0"), "0"):
        pieces[places[-1]] += f".{fraction}"
    return "".join([*pieces, *map(_literal, after)]).strip()


def _literal(token: str) -> str:
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    return "" if token[0] in "[_*0#@" else token
