"""The size parser, which splits a text into lines and turns each line's amounts into named measurements.

For each line, the module `brackets` cuts out bracketed text, `amounts` finds the numbers, `groups` joins them
into sizes, and `implied_units` supplies missing units. The vocabulary is in `units` and `words`.
"""

import re
import unicodedata
from collections.abc import Iterator

from dalod.mapping.sizes import words
from dalod.mapping.sizes.amounts import AmountGroup
from dalod.mapping.sizes.brackets import read_line
from dalod.mapping.sizes.units import Measurement, Unit

_MARKS = str.maketrans("′’‘´″”“〃⁄∕✕✖╳⨯хΧ∅\t", "''''\"\"\"\"//××××××ø ")
# NFKC would run each of these together with a digit beside it: `10½` would become `101⁄2`, and `①30` `130`.
_FRACTION_SIGN = re.compile("[¼-¾⅐-⅞]|(?<![⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]++[⁄/][₀-₉]++")
_LIST_NUMBER = re.compile("[①-⒛⓪-⓿❶-➓㉑-㉟㊱-㊿]")
_EXPONENT = re.compile("(?<=[0-9])(?=[⁰¹²³⁴-⁹])")
# A full-width comma between digits may mark decimals or a list, so it is made as unsure as a range.
_FULL_WIDTH_COMMA = re.compile(r"(?<=\d)，(?=\d)(?!\d{3}(?!\d))")
_BRACKETS = re.compile(r"\([^()]*+\)")
_DIGIT = re.compile(r"[0-9]")


def read_statement(text: str, dimension: str, default: Unit | None) -> list[Measurement]:
    """Return a measurement for every unambiguous size in a text.

    `dimension` and `default` are the dimension and the unit to use where the text gives none.
    """
    return [
        measurement
        for line in filter(_DIGIT.search, _lines(text))
        for group in read_line(line, dimension, default)
        if group.sure
        for measurement in _measurements_of(group, dimension)
    ]


def _lines(text: str) -> list[str]:
    """Split a text into lines, after normalising its digits and signs (full-width digits become ASCII).

    A line break inside round brackets does not end a line.
    """
    if not text.isascii():
        text = _FRACTION_SIGN.sub(r" \g<0>", text)
        text = _EXPONENT.sub("^", _LIST_NUMBER.sub(";", _FULL_WIDTH_COMMA.sub("~", text)))
        text = unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS)
    if "(" in text and not text.isprintable():
        text = _BRACKETS.sub(lambda match: " ".join(match[0].splitlines()), text)
    return text.splitlines()


def _measurements_of(group: AmountGroup, dimension: str) -> Iterator[Measurement]:
    """Yield a measurement for each amount in a group that has a unit.

    Each is named by the group's name with the amount's dimension (`frame height`), or else with its position
    (`frame 1`).
    """
    amounts = group.amounts
    has_width = any(amount.dimension in ("width", "length") for amount in amounts)
    for place, amount in enumerate(amounts, 1):
        if not amount.unit:
            continue
        if amount.dimension:
            own = "depth" if amount.dimension == "D" and has_width else amount.dimension
            is_part = group.name != "and" and not words.APPROXIMATELY.fullmatch(group.name)
            name = f"{group.name} {own}" if is_part else own
        else:
            name = f"{group.name or dimension} {place if len(amounts) > 1 else ''}"
        yield Measurement(name.strip(), amount.number, amount.unit.symbol)
