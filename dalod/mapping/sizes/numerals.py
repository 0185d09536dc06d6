"""Read one number of a size: a decimal with a point, a comma or an exponent, or a fraction."""

import re
from decimal import Decimal
from typing import NamedTuple

from dalod.mapping.sizes.units import Unit

_SCIENTIFIC = re.compile(r"[0-9](?:\.[0-9]++)?[eE][+-]0{0,2}[0-9](?![.,]?[0-9])")
"""Matches a number in scientific notation, such as 2.15E+01, as a spreadsheet or a JSON writer may give it.
"""
NUMBER_PATTERN = (
    rf"{_SCIENTIFIC.pattern}"
    r"|(?:[0-9]++(?:[ -]{1,3}| and |又))?[0-9]++/[0-9]++(?![.,/][0-9])"
    r"|[1-9][0-9]{0,2}(?: [0-9]{3}(?![0-9/]))++(?:[.,][0-9]++)*+"
    # The point of `ca.30` ends a word, and that of `.5` begins a number.
    r"|(?:(?<![a-wyz.)'\"])\.)?[0-9]++(?:[.,][0-9]++)*+"
)
_MOST_CHARACTERS = 31
_PLAIN = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?")
_FRACTION = re.compile(r"(?:([0-9]+)[^0-9/]+)?([0-9]+)/([0-9]+)")
_DENOMINATORS = {2, 3, 4, 5, 6, 8, 10, 12, 16, 32, 64}
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([ ,.])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SURE_DECIMAL = re.compile(r"[0-9]([.,])[0-9]{1,2}(?![.,]?[0-9])|(?<![0-9])0([.,])[0-9]")


class DecimalMarks(NamedTuple):
    """Two flags for a line of text: whether it clearly uses a decimal point, and a decimal comma."""

    point: bool
    comma: bool


def decimal_marks(line: str) -> DecimalMarks:
    """Return which decimal marks a line uses, judging by unambiguous numbers such as `2.5` and `0,125`."""
    marks = {first or second for first, second in _SURE_DECIMAL.findall(line)}
    return DecimalMarks("." in marks, "," in marks)


def read_number(text: str, unit: Unit, marks: DecimalMarks) -> str:
    """Return a number as an `xsd:decimal`, or '' if the text could mean more than one number."""
    if len(text) > _MOST_CHARACTERS:
        return ""
    if "/" in text:
        return _fraction(text, unit)
    if _SCIENTIFIC.fullmatch(text):
        return format_decimal(Decimal(text))
    if _ONE_GROUP.fullmatch(text):
        return _thousands_or_decimals(text, unit, marks)
    if grouped := _GROUPED.fullmatch(text):
        if grouped[2] == " " == text[3] and text[4] != "0":
            return ""  # `120 100` is more likely two numbers than one.
        text = grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
    elif "," in text:
        # Beside a decimal point, a comma may only separate two numbers.
        text = "" if marks.point else text.replace(",", ".")
    elif text[0] == ".":
        text = "0" + text
    return text if _PLAIN.fullmatch(text) else ""


def format_decimal(value: Decimal) -> str:
    """Return a number as text, without an exponent or trailing zeros."""
    return f"{value.normalize():f}"


def _thousands_or_decimals(text: str, unit: Unit, marks: DecimalMarks) -> str:
    """Return a number such as `1,200` or `1.200` in `xsd:decimal` form, or '' if it is ambiguous.

    A comma marks thousands and a point marks decimals, as in English and Chinese, unless the line's other
    numbers (`marks`) or the unit suggest otherwise.
    """
    if "," in text:
        return "" if marks.comma else text.replace(",", "")
    if marks.comma:
        return "" if marks.point else text.replace(".", "")
    too_exact = unit.symbol == "mm" or (unit.symbol in ("cm", "g") and text.endswith("00"))
    return "" if too_exact and not marks.point else text


def _fraction(text: str, unit: Unit) -> str:
    """Return a fraction such as `10 1/2` in `xsd:decimal` form, or '' if the text may not be a fraction."""
    match = _FRACTION.fullmatch(text)
    if not match:
        return ""
    whole, above, below = (int(part or 0) for part in match.groups())
    if not 0 < above < below or below not in _DENOMINATORS:
        return ""
    if not match[1] and unit.system != "imperial" and below > 4 and (below != 8 or above % 2 == 0):
        return ""  # `8/10 cm` gives the sizes of two things.
    part = Decimal(above) / below
    return format_decimal(whole + (round(part, 3) if below % 3 == 0 else part))
