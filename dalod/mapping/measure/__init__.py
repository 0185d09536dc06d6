"""Read a statement of size, such as `sheet: 10 1/2 x 8 1/4 in. (26.7 x 21 cm)`, into measurements.

A line's `brackets` are set aside, its `amounts` are found, and those are grouped into named `products`.
The vocabulary is in `units` and `words`. What could mean more than one number gives none.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from dalod.mapping.measure import words
from dalod.mapping.measure.brackets import read_line
from dalod.mapping.measure.products import Product
from dalod.mapping.measure.units import SHORT_SPELLINGS, find_unit, mapping_unit

__all__ = ["Measurement", "is_bare_unit", "is_unit_alone", "read_measurements"]

_USUAL = re.compile(r"([a-z]{2,20}(?:, [a-z]{2,20})?): ([0-9]{1,9}) x ([0-9]{1,9})(?: x ([0-9]{1,9}))? ([cm]m)")
"""The commonest form in English catalogues, which is read without the full parser."""
_MARKS = str.maketrans("′’‘´″”“〃⁄∕✕✖╳⨯хΧ∅\t", "''''\"\"\"\"//××××××ø ")
# NFKC would run each of these together with a digit beside it: `10½` would become `101⁄2`, and `①30` `130`.
_FRACTION_SIGN = re.compile("[¼-¾⅐-⅞]|(?<![⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]++[⁄/][₀-₉]++")
_LIST_NUMBER = re.compile("[①-⒛⓪-⓿❶-➓㉑-㉟㊱-㊿]")
_EXPONENT = re.compile("(?<=[0-9])(?=[⁰¹²³⁴-⁹])")
_LIST_COMMA = re.compile(r"(?<=\d)，(?=\d)(?!\d{3}(?!\d))")
_BRACKETED_LINES = re.compile(r"\([^()]*+\)")
_mapping_unit = lru_cache(maxsize=64)(mapping_unit)


class Measurement(NamedTuple):
    """One number with its unit, and with what it measures if that is known."""

    dimension: str
    number: str
    unit: str


def is_unit_alone(text: str) -> bool:
    """Whether the text is a unit with dashes in place of its number, such as `-- g`."""
    text = unicodedata.normalize("NFKC", text)
    unit = text.lstrip("-–—")
    return unit != text and find_unit(unit.lstrip()) is not None


def is_bare_unit(text: str) -> bool:
    """Whether the text is one of the common units, and nothing else."""
    return text.lower() in SHORT_SPELLINGS


def read_measurements(text: str, dimension: str = "", unit: str = "") -> list[Measurement]:
    """Read the sizes in a text. `dimension` and `unit` stand in for those that it omits.

    >>> for found in read_measurements("全高 9.5、橫長 6.0 公分、重量 225 公克"): print(*found)
    全高 9.5 cm
    橫長 6.0 cm
    重量 225 g
    >>> for found in read_measurements("2 prints; frame: 12 1/2 x 15 in."): print(*found)
    frame 1 12.5 in
    frame 2 15 in
    """
    if not unit and (usual := _USUAL.fullmatch(text)) and "x" not in usual[1] and "by" not in usual[1]:
        name, *numbers, symbol = filter(None, usual.groups())
        return [Measurement(f"{name} {place}", number, symbol) for place, number in enumerate(numbers, 1)]
    default = _mapping_unit(unit)
    return [
        measurement
        for line in _lines(text)
        for product in read_line(line, dimension, default)
        if product.sure
        for measurement in _named(product, dimension)
    ]


def _lines(text: str) -> list[str]:
    """The text's lines, with one spelling for each digit and sign. Brackets may run over a line's end."""
    if not text.isascii():
        text = _FRACTION_SIGN.sub(r" \g<0>", text)
        text = _EXPONENT.sub("^", _LIST_NUMBER.sub(";", _LIST_COMMA.sub("/", text)))
        text = unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS)
    if "(" in text and not text.isprintable():
        text = _BRACKETED_LINES.sub(lambda match: " ".join(match[0].splitlines()), text)
    return text.splitlines()


def _named(product: Product, dimension: str) -> Iterator[Measurement]:
    """Name each amount by its own dimension, or else by its place in the product."""
    amounts = product.amounts
    has_width = any(amount.dimension in ("width", "length") for amount in amounts)
    for place, amount in enumerate(amounts, 1):
        if not amount.unit:
            continue
        if amount.dimension:
            own = "depth" if amount.dimension == "D" and has_width else amount.dimension
            name = f"{'' if words.EQUIVALENT.fullmatch(product.name) else product.name} {own}"
        else:
            name = f"{product.name or dimension} {place if len(amounts) > 1 else ''}"
        yield Measurement(name.strip(), amount.number, amount.unit.symbol)
