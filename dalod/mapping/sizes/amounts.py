"""Find the numbers in one line of a size statement, each with the unit and the dimension after it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from dalod.mapping.sizes import words
from dalod.mapping.sizes.numerals import NUMBER_PATTERN, DecimalMarks, format_decimal, read_number
from dalod.mapping.sizes.units import UNIT_PATTERN, UNITS, Unit, find_unit

_CLOCK = r"([0-9]{1,4}):([0-5][0-9]):([0-5][0-9])(?![0-9:]|\.[0-9])"
_NUMBER = re.compile(f"{_CLOCK}|{NUMBER_PATTERN}", re.IGNORECASE)
_UNIT = re.compile(rf"(?:-(?=[a-z]{{2}})|\s*+)({UNIT_PATTERN})(?:(半)|\.(?![0-9]))?", re.IGNORECASE)
_RATE = re.compile(rf" ?(?:/ ?|per ){UNIT_PATTERN}(?![ .:]*+[0-9])", re.IGNORECASE)
_NEXT_WORD = re.compile(r"[ -]?\s*+([^\W\d_]|°)")
_NEXT_NUMBER = re.compile(r"\s*+[0-9]")
_END_OF_PHRASE = re.compile(rf"\s*+(?:$|[,;、。/]|{words.TIMES}|and\b|{UNIT_PATTERN})", re.IGNORECASE)
_LETTER_DIMENSION = re.compile(r"[0-9\"'mn.] ?[wd](?![a-wyz])|[0-9] ?[hl]\.? ?[x×*] ?[0-9]", re.IGNORECASE)
_BIBLIOGRAPHIC = re.compile(
    r"\b(?:pp?|v|pl|ill|illus)\.|\b(?:plates|leaves|maps)\b| l\.(?:,? [a-z]| ++[:;0-9])"
)
_AFTER_A_DIMENSION = ("at ", "overall", "approx", "each", "max", "with")
_BETWEEN_PARTS = re.compile(r"\s*+(?:(,)|-|and|又|零)?\s*+")


@dataclass(slots=True)
class Amount:
    """One number in a line of a size statement, with its unit and its dimension (such as height).

    `start` and `end` are indexes in the line, and the span includes any unit and dimension after the number.
    `sure` is false if the amount may have been misread.
    """

    digits: str
    start: int
    end: int
    unit: Unit | None = None
    dimension: str = ""
    sure: bool = True
    in_marks: bool = False
    """Whether the amount's unit is written as ' or ", which may mean minutes and seconds, not feet and
    inches.
    """
    first_unit: Unit | None = None
    """The first unit that is written in the amount, such as the ft of `5 ft 3 in`.

    An earlier number without a unit takes this unit.
    """
    number: str = ""
    """The amount's value in `xsd:decimal` form, or '' if `digits` is not yet parsed or is ambiguous."""


@dataclass(slots=True)
class AmountGroup:
    """One amount, or several amounts joined by times signs, such as `12 x 15 cm`.

    `before` is the text between the previous group and this group. `name` is the label in that text, such as
    `frame`. `sure` is false if the group may have been misread, and the group then gives no measurement.
    """

    before: str
    amounts: list[Amount]
    name: str = ""
    sure: bool = True


def next_word(line: str, end: int) -> int:
    """Return the index of the word that directly follows index `end` in `line`, or 0 if no word follows."""
    match = _NEXT_WORD.match(line, end)
    return match.start(1) if match else 0


def find_amounts(line: str, marks: DecimalMarks) -> list[Amount]:
    """Return an `Amount` for every number in a line. A compound such as `5 ft 3 in` is one amount."""
    letters_are_dimensions = bool(_LETTER_DIMENSION.search(line))
    has_leaves = "l." in line and bool(_BIBLIOGRAPHIC.search(line))
    amounts: list[Amount] = []
    position = 0
    while match := _NUMBER.search(line, position):
        amount = Amount(match[0], *match.span())
        if match[1]:
            seconds = (int(match[1]) * 60 + int(match[2])) * 60 + int(match[3])
            amount.digits, amount.number, amount.unit = str(seconds), str(seconds), UNITS["s"]
        elif (unit := _UNIT.match(line, amount.end)) and not (
            (unit[1] in "HhLl" and letters_are_dimensions)
            or (unit[1] == "l" and has_leaves)
            or _only_looks_like_a_unit(line, amount, unit, amounts)
        ):
            _take_unit(line, amount, unit)
        position = amount.end
        if not (amounts and _merge_into_last(line, amounts, amount, marks)):
            amounts.append(amount)
    for amount in amounts:
        # A running time in several units is given in seconds, whichever those units were.
        if amount.number and amount.unit == UNITS["min"]:
            amount.number, amount.unit = format_decimal(Decimal(amount.number) * 60), UNITS["s"]
    _take_dimensions(line, amounts)
    return amounts


def _only_looks_like_a_unit(line: str, amount: Amount, unit: re.Match[str], earlier: list[Amount]) -> bool:
    """Whether the letters after a number are not a unit, as in `1950s`, `30 H` (height) or `2 in a box`."""
    if unit[0] == "s":
        return len(amount.digits) == 4 and amount.digits.endswith("0")
    if unit[1] == "H":
        return not _NEXT_NUMBER.match(line, unit.end())
    if unit[0] != " in" or not amount.digits.isdigit():
        return False
    if earlier and line[earlier[-1].end : amount.start].strip() in ("x", "X", "×", "by", ""):
        return False
    if word := next_word(line, unit.end()):
        return line.startswith("total", word) or not words.KNOWN_WORD.match(line, word)
    return bool(_NEXT_NUMBER.match(line, unit.end()))


def _take_unit(line: str, amount: Amount, match: re.Match[str]) -> None:
    """Give `amount` the unit that `match` found after its number, and extend the amount over that unit."""
    amount.unit = amount.first_unit = find_unit(match[1])
    amount.end = match.end()
    amount.in_marks = match[1][0] in "'\""
    if match[2]:
        amount.digits += ".5"
    if _RATE.match(line, amount.end):
        amount.sure = False


def _merge_into_last(line: str, amounts: list[Amount], part: Amount, marks: DecimalMarks) -> bool:
    """Add `part` to the last of `amounts` if it continues that amount in a smaller unit, as in `5 ft 3 in`.

    Return whether the two were merged. Amounts that are ambiguous together are marked as not `sure`.
    """
    whole = amounts[-1]
    if not whole.unit or not (between := _BETWEEN_PARTS.fullmatch(line, whole.end, part.start)):
        return False
    larger, smaller = whole.unit, part.unit
    if smaller is None:
        word = next_word(line, part.end)
        if between[1] or larger.kind == "count" or (word and not words.KNOWN_WORD.match(line, word)):
            return False
        if larger.symbol != "ft":
            # `1 m 75` may be 1.75 m, but in `30 cm 20 x 10 cm` another size begins.
            if not between[0] or (not word and larger.symbol not in ("mm", "cm", "in", "g", "s")):
                whole.sure = part.sure = False
            return False
        smaller = UNITS["in"]
    # 分 is a minute beside hours or seconds, and otherwise a tenth of a 寸.
    if "time" in (larger.kind, smaller.kind):
        larger, smaller = (UNITS["min"] if unit.symbol == "分" else unit for unit in (larger, smaller))
    if (larger.kind, larger.system) != (smaller.kind, smaller.system):
        is_run_on = not between[0] and (larger.kind == smaller.kind or smaller.symbol == "分")
        if is_run_on and (whole.in_marks or "chinese" in (larger.system, smaller.system)):
            whole.sure = part.sure = False
        return False
    if not smaller.size or 0 < larger.size <= smaller.size:
        return False
    if larger.system == "metric" and (between[1] or "-" in between[0] or _ends_group(line, amounts)):
        return False
    first = whole.number or read_number(whole.digits, larger, marks)
    second = read_number(part.digits, smaller, marks)
    ratio = round(larger.size / smaller.size)
    is_running_time = part.in_marks and re.match("0[0-9]", second)
    if first.isdigit() and second and Decimal(second) < ratio and not is_running_time:
        whole.number = format_decimal(int(first) * ratio + Decimal(second))
    elif between[1]:
        return False
    else:
        whole.sure = False
    whole.unit, whole.end, whole.sure = smaller, part.end, whole.sure and part.sure
    return True


def _ends_group(line: str, amounts: list[Amount]) -> bool:
    """Whether the last of `amounts` follows a unitless number and a times sign, as in `30 x 20 cm`."""
    if len(amounts) < 2 or amounts[-2].unit:
        return False
    return line[amounts[-2].end : amounts[-1].start].strip() in ("x", "X", "×", "*")


def _take_dimensions(line: str, amounts: list[Amount]) -> None:
    """Give each amount the dimension that is named after it, as in `6 in. H` and `19 H x 42 Dia. in.`"""
    found = [words.DIMENSION_AFTER.match(line, amount.end) for amount in amounts]
    if not any(found):
        return
    previous_end = 0
    for amount, match in zip(amounts, found, strict=True):
        before = line[max(previous_end, amount.start - 30) : amount.start].rstrip(" .:=")
        is_named_before = match and words.ENDS_IN_DIMENSION.search(before)
        if match and not is_named_before and _belongs_to_amount(line, amount, match, bool(found[-1])):
            amount.dimension, amount.end = words.dimension_name(match[1] or match[2]), match.end()
            if not amount.unit and (unit := _UNIT.match(line, amount.end)):
                _take_unit(line, amount, unit)
        previous_end = amount.end


def _belongs_to_amount(line: str, amount: Amount, word: re.Match[str], last_is_named_after: bool) -> bool:
    """Whether the dimension `word` after `amount` describes that amount, and not the next number."""
    if word[2] == "幅" or words.LEGEND.match(line, word.start(word.lastindex or 0)):
        return False
    if amount.unit and (amount.unit.kind == "weight") != bool(words.NAMES_A_WEIGHT.search(word[0])):
        return False
    if word[1] or _END_OF_PHRASE.match(line, word.end()):
        return True
    if _NEXT_NUMBER.match(line, word.end()):
        return last_is_named_after
    after = next_word(line, word.end())
    return bool(after and last_is_named_after and line.startswith(_AFTER_A_DIMENSION, after))
