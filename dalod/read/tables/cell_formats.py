"""Turn a workbook's numbers into text, following each cell's number format.

A format may add zeros or a unit, or turn the number into a date, but it never rounds the number.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from itertools import takewhile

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
_CONDITION = re.compile(r"\[(<>|[<>]=?|=)\s*(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_PLACES = ("0", "#", "?")
# What a format puts around a number for the look of it. A dollar sign alone names no currency.
_DECORATION = " \xa0\u3000+-−()△▲$"
_MAX_CODE_LENGTH = 500
_EXACT_BELOW = 1e15
_DAY = 86_400
_AUGUST_1986 = 31_625


def plain_number(value: float) -> str:
    """Return a number as text, with at most the 15 significant digits that a spreadsheet keeps.

    A number with more digits before the point is written in E notation, to show that digits were lost.

    >>> plain_number(3051.0), plain_number(0.1 + 0.2), plain_number(1234567890123456789.0)
    ('3051', '0.3', '1.23456789012346E+18')
    """
    text = f"{value + 0.0:.15G}"
    if "E+" in text and "." not in text:
        return text.replace("E", ".0E")
    return f"{Decimal(text):f}" if "E-" in text and abs(value) > 1e-20 else text


@lru_cache(maxsize=1024)
def renderer(code: str, epoch_1904: bool = False) -> Renderer:
    """Return the function that turns a number into text under an Excel format code.

    >>> renderer("000-00000")(7402), renderer("yyyy/m/d")(31645), renderer('e"年"m"月"')(31625)
    ('000-07402', '1986-08-21', '1986-08')
    """
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_MAX_CODE_LENGTH]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if date := _date_renderer([token.lower() for token in sections[0]], epoch_1904):
        return date
    is_conditional = bool(re.search(r"\[[<>=]", code))
    # A fourth section is for text.
    return partial(_number, [_Section(tokens, is_conditional) for tokens in sections[:3]], is_conditional)


def quoted(text: str) -> str:
    """Return `text` quoted as literal text for an Excel format code, or '' if `text` is empty."""
    return '"' + text.replace('"', '"\\""') + '"' if text else ""


def iso_date(text: str, parts: int = 3) -> str:
    """Shorten an ISO date and time to the year (`parts` is 1), the month (2) or the day (3).

    When `parts` is 3, the time is kept too, unless it is midnight.

    >>> iso_date("1986-08-21T00:00:00"), iso_date("1986-08-01T00:00:00", 2), iso_date("1986-08-21T09:30:00")
    ('1986-08-21', '1986-08', '1986-08-21T09:30:00')
    """
    day, _, time = text.partition("T")
    if parts < 3:
        return day.rsplit("-", 3 - parts)[0]
    return text if time.strip("0:.Z") else day


def date_parts(code: str) -> int:
    """Return 1 if an Excel date format shows only the year, 2 if only the year and month, and otherwise 3."""
    return {"1986": 1, "1986-08": 2}.get(renderer(code)(_AUGUST_1986), 3)


def duration(days: float) -> str:
    """Return a number of days as hours, minutes and seconds, such as `36:00:00`."""
    if not math.isfinite(days * _DAY):
        return plain_number(days)
    minutes, seconds = divmod(round(abs(days) * _DAY), 60)
    return f"{'-' * (days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _date_renderer(tokens: list[str], epoch_1904: bool) -> Renderer | None:
    """Return the function that formats numbers under a date or time format, or None for any other format."""
    if any(map(_ELAPSED.fullmatch, tokens)):
        return duration
    # Letters after the digits are a unit, as in `# cm`. Only seconds have digits of their own.
    symbols = set(takewhile(lambda token: token not in _PLACES and token != "general", tokens))
    if "0" in tokens and "s" not in symbols:
        return None
    has_time, has_year = bool(symbols & {"h", "s"}), bool(symbols & {"y", "e"})
    if has_year and "d" not in symbols and not has_time:
        return partial(_date, epoch_1904, 2 if "m" in symbols else 1, False)
    if has_year or has_time or symbols & {"d", "m"}:
        return partial(_date, epoch_1904, 3, has_time)
    return None


def _date(epoch_1904: bool, parts: int, shows_time: bool, serial: float) -> str:
    """Return a spreadsheet's serial day number as an ISO date or a time, or as a number if it is neither."""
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


class _Section:
    """One of the parts, separated by `;`, of an Excel number format.

    A section has an optional condition, digit placeholders, and the literal text around the digits.
    """

    def __init__(self, tokens: list[str], is_conditional: bool) -> None:
        self.condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        start, end = _digits_span(tokens)
        self.has_digits = start < end
        self.prefix, self.suffix = (
            "".join(_literal(token) for token in part if token != "%")
            for part in (tokens[:start], tokens[end:])
        )
        self.unit = self.prefix.strip(_DECORATION) + self.suffix.strip(_DECORATION)
        self._percent = "%" * ("%" in tokens)
        digits = "".join(tokens[start:end]).lower()
        # Each comma after the digits divides by 1,000. The unit is that of the result: `0.0," kg"`.
        thousands = len(digits) - len(digits.rstrip(",")) if self.unit else 0
        self._scale = (100 if self._percent else 1) / 1000.0 ** min(thousands, 10)
        symbols = {token.lower() for token in tokens}
        has_words = any(
            _literal(token).isalpha()
            for token in tokens[start:end]
            if token[0] in '"\\' or not token.isascii()
        )
        is_plain = bool(symbols & {",", "?", "e+", "e-", "%"}) or (is_conditional and not self.unit)
        point = tokens.index(".") if "." in tokens else len(tokens)
        has_places = bool({"0", "#"}.intersection(tokens[:point]))
        is_padded = has_places and not is_plain and ("0" in symbols or has_words)
        self._padding = (tokens[:point], tokens[point + 1 :]) if is_padded else None

    def holds(self, value: float) -> bool:
        """Return whether `value` meets this format section's condition, such as `[>100]`, if there is one."""
        return not self.condition or bool(_COMPARISONS[self.condition[1]](value, float(self.condition[2])))

    def show(self, value: float, *, own_sign: bool = False) -> str:
        """Return `value` as text in this format section, with any unit and leading zeros.

        If `own_sign` is true, the format's brackets or sign for negative numbers are dropped, because the
        value's minus sign is written.
        """
        text = plain_number(value * self._scale)
        if self._padding and 0 <= value < _EXACT_BELOW and "E" not in text:
            return _padded(*self._padding, text)
        if not self.unit:
            return text + self._percent
        prefix, suffix = self.prefix, self.suffix
        if own_sign and prefix.lstrip().startswith("("):
            suffix = suffix.rstrip().removesuffix(")")
        if own_sign:
            prefix, suffix = re.sub("[-−(△▲]", "", prefix), suffix.rstrip(" -")
        return f"{prefix}{text}{self._percent}{suffix}".strip()


def _digits_span(tokens: list[str]) -> tuple[int, int]:
    """Return the start and end indexes of a format's digit placeholders, or (0, 0) if it has none."""
    places = [index for index, token in enumerate(tokens) if token in _PLACES] or [
        index for index, token in enumerate(tokens) if token.lower().startswith(("general", "g/", "@"))
    ]
    if not places:
        return 0, 0
    start, end = places[0], places[-1] + 1
    # What may follow the last place: a point, commas, or a fraction's denominator, as in `# ?/16`.
    rest = "".join(token if len(token) == 1 else " " for token in tokens[end:])
    end += len(found[0]) if (found := re.match(r"/\d+|\.?,*", rest)) else 0
    return start - (tokens[start - 1 : start] == ["."]), end


def _number(sections: list[_Section], is_conditional: bool, value: float) -> str:
    """Format a number by the section of its format that applies to it."""
    first = sections[0]
    if is_conditional:
        section = next((each for each in sections if each.holds(value)), first)
    else:
        index = 1 if value < 0 else 2 if value == 0 else 0
        section = sections[index] if index < len(sections) else first
    if not section.has_digits:  # A dash for zero, or a word in place of the number.
        return first.show(value) if first.has_digits and not first.unit else plain_number(value)
    if value >= 0 or section is first:
        return section.show(value)
    is_marked = re.search("[-−(△▲]", section.prefix) or section.suffix.rstrip().endswith("-")
    if section.unit not in ("", first.unit) and not is_marked and not is_conditional:
        return section.show(-value)  # The words stand for the sign, as in `0" AD";0" BC"`.
    return section.show(value, own_sign=True)


def _padded(before: list[str], after: list[str], text: str) -> str:
    """Return the number `text` laid out in a format's digit placeholders, as `000-00000` gives `000-07402`.

    `before` and `after` are the format's tokens before and after the decimal point. Placeholders are filled
    from the right, and the literal text between them is kept.
    """
    digits, _, fraction = text.partition(".")
    places = [index for index, token in enumerate(before) if token in ("0", "#")]
    pieces = [_literal(token) for token in before]
    for index in reversed(places):
        taken = digits if index == places[0] else digits[-1:]
        pieces[index] = taken or before[index].strip("#")
        digits = digits.removesuffix(taken)
    if fraction := fraction.ljust(after.count("0"), "0"):
        pieces[places[-1]] += f".{fraction}"
    return "".join([*pieces, *map(_literal, after)]).strip()


def _literal(token: str) -> str:
    """Return the literal text that a token of a number format displays, or '' if it displays none."""
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    if token.startswith("[$"):  # A currency and a locale, as in `[$€-407]`.
        currency = token[2:-1].partition("-")[0]
        return "" if currency == "$" else currency
    return "" if token[0] in "[_*0#@" else token
