"""Parse the commonest forms of size quickly, with one regular expression for each form.

A test checks that the results equal those of the full parser in `statements`.
"""

import re

from dalod.mapping.sizes.units import Measurement, Unit

_SYMBOLS = {"mm": "mm", "cm": "cm", "m": "m", "公分": "cm", "厘米": "cm"}
_UNIT = "|".join(_SYMBOLS)
# Three decimals could be thousands.
_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,2})?"
_FACTORS = rf"{_NUMBER}(?: ?[x×] ?{_NUMBER}){{0,2}}"
_INCHES = r"(?:(?:[0-9]{1,4} )?[0-9]{1,2}/(?:2|4|8|16|32)|[0-9]{1,4})"
_CENTIMETRES = r"[0-9]{1,5}(?:\.[0-9]{1,2}[1-9]?)?"
# A name of one or two words, or in Chinese. The parser takes a leading x or by for a times sign.
_LABEL = r"(?:((?![xX]|(?i:by)\b)[A-Za-z]{2,20}(?:,? [a-z]{2,20})?|(?!乘)[一-鿿]{1,9}): )?"

_NUMBERS_AND_UNIT = re.compile(rf"{_LABEL}({_FACTORS})(?: ?({_UNIT}))?")
"""Matches numbers with one unit, as in `support: 394 x 419 mm`, or with no unit, as in `53.5`."""
_CONVERTED = re.compile(
    rf"{_LABEL}({_INCHES}(?:(?: in\.?)? [x×] {_INCHES}){{0,2}}) in\.? "
    rf"\(({_CENTIMETRES}(?:(?: cm)? [x×] {_CENTIMETRES}){{0,2}}) cm\.?\)(?:\r?\n|; (?=[A-Za-z])|(?![0-9]))"
)
"""Matches inches with centimetres in brackets, as in `sheet: 10 1/2 x 8 1/4 in. (26.7 x 21 cm)`."""
_NAMED = re.compile(rf"([全通口底]?[高長寬深厚縱縦橫横徑径])[ :]?({_NUMBER})(?: ?(公分|cm))?[ 、]?")
"""Matches a Chinese dimension with its number, such as either half of `縱31 橫21.5 公分`."""


def read_common_form(text: str, dimension: str, default: Unit | None) -> list[Measurement]:
    """Return the measurements in a text that has a common form, such as `support: 394 x 419 mm`.

    Return [] for any other text, which the caller then gives to the full parser.
    """
    implied = default.symbol if default else ""
    if implied and implied not in _SYMBOLS:
        return []
    if match := _NUMBERS_AND_UNIT.fullmatch(text):
        label, factors, unit = match.groups()
        if unit or (implied and not label):
            return _numbered(label or dimension, _split(factors), _SYMBOLS[unit or implied])
        return []
    return _read_converted(text, dimension) if text.endswith(")") else _read_named(text, implied)


def _read_named(text: str, implied: str) -> list[Measurement]:
    """Read sizes that each follow a Chinese dimension, such as `縱31 橫21.5 公分`."""
    matches = _end_to_end(_NAMED, text)
    if not matches or not (matches[-1][3] or implied == "cm"):
        return []
    return [Measurement(match[1], match[2], "cm") for match in matches]


def _read_converted(text: str, dimension: str) -> list[Measurement]:
    """Return the centimetre measurements of a text such as `10 x 8 in. (25.4 x 20.3 cm)`.

    Return [] if the text has another form, or if the inches and the centimetres disagree.
    """
    found: list[Measurement] = []
    for match in _end_to_end(_CONVERTED, text):
        inches, centimetres = _split(match[2]), _split(match[3])
        if len(inches) != len(centimetres) or not all(map(_is_converted, inches, centimetres)):
            return []
        found += _numbered(match[1] or dimension, centimetres, "cm")
    return found


def _is_converted(inches: str, centimetres: str) -> bool:
    """Return whether `inches`, such as `10 1/2`, is within 0.4 cm of `centimetres`."""
    whole, _, fraction = inches.rpartition(" ") if "/" in inches else (inches, "", "0/1")
    above, below = map(int, fraction.split("/"))
    return abs((int(whole or 0) + above / below) * 2.54 - float(centimetres)) < 0.4


def _end_to_end(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    """Return consecutive matches of `pattern` that cover the whole text, or [] if they do not cover it."""
    matches: list[re.Match[str]] = []
    end = 0
    while end < len(text):
        if not (match := pattern.match(text, end)):
            return []
        matches.append(match)
        end = match.end()
    return matches


def _split(factors: str) -> list[str]:
    """Split a text such as `12 cm x 15` into its numbers, without the `in.` or `cm` that may follow each."""
    return [factor.strip(" .incm") for factor in factors.replace("×", "x").split("x")]


def _numbered(name: str, numbers: list[str], unit: str) -> list[Measurement]:
    """Return a measurement for each number. Several are named by position, as `frame 1` and `frame 2`."""
    if len(numbers) == 1:
        return [Measurement(name.strip(), numbers[0], unit)]
    return [Measurement(f"{name} {place}".strip(), number, unit) for place, number in enumerate(numbers, 1)]
