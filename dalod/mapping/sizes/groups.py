"""Group the amounts in a line into sizes, such as `frame: 12 x 15 cm`, and find each group's name."""

import re
from itertools import pairwise

from dalod.mapping.sizes import words
from dalod.mapping.sizes.amounts import Amount, AmountGroup, find_amounts, next_word
from dalod.mapping.sizes.implied_units import imply_units
from dalod.mapping.sizes.numerals import decimal_marks, read_number
from dalod.mapping.sizes.units import Unit

_MOST_FACTORS = 8
_TIMES = re.compile(rf"\s*+{words.TIMES}\s*+", re.IGNORECASE)
_LEADING_TIMES = re.compile(r"^(?:[×*]|x(?![a-z])|X(?![A-Za-z-])|by\b)")
_RANGE = re.compile(r"\s*+(?:[-~–—〜−±+/^·至到或]{1,2}|\+/-|to|or|bis|à)\s*+|[:'°_]|[eE][+-]?|[.,]{2,3}")
_WITHIN_A_NUMBER = re.compile("[。‧・•點点]|[十百千仟萬万億亿]++ ?零?")
"""Matches text that can occur inside one number: a substitute for a decimal point, or the 萬 of `1萬2000`."""
_INDEX = re.compile(r" ?:(?![0-9])")
_TIMES_NUMBER = re.compile(rf"\s*+{words.TIMES}\s*+[0-9]", re.IGNORECASE)
_LEAVES = re.compile(r"l\b")
_NUMBER_NEXT = re.compile(r"[ :]*+[0-9]")
_PUNCTUATION = " \t、,;:.。/|=-–—"


def read_groups(line: str, dimension: str, default: Unit | None) -> list[AmountGroup]:
    """Return the groups of amounts, such as `12 x 15 cm`, in a line that has no brackets.

    Each amount that is a size gets its `number` and `unit` set. A group that may have been misread has `sure`
    set to false.
    """
    marks = decimal_marks(line)
    groups = _group_amounts(line, find_amounts(line, marks))
    imply_units(line, groups, dimension, default)
    for count, group in pairwise(groups):
        # The words between a count and a size, as in `2 v. : ill. ; 25 cm`, are no name for the size.
        if not (any(amount.unit for amount in count.amounts) or _is_label(group)):
            group.name = ""
    for group in groups:
        group.sure &= len(group.amounts) <= _MOST_FACTORS
        for amount in group.amounts:
            if amount.unit and not amount.number:
                amount.number = read_number(amount.digits, amount.unit, marks)
            if not amount.sure or (amount.unit and not amount.number) or _may_be_decimal(group, amount):
                group.sure = False
        _apply_legend(line, group)
    return groups


def _may_be_decimal(group: AmountGroup, amount: Amount) -> bool:
    """Whether a comma that was read as a thousands separator in `amount` may be a decimal comma.

    An example is `H. 1,305 m` in a French catalogue.
    """
    if not (amount.unit and amount.unit.symbol == "m" and "," in amount.digits and amount.number.isdigit()):
        return False
    return len(group.amounts) > 1 or group.name.upper() in ("H", "L", "W", "B", "D", "P")


def _is_label(group: AmountGroup) -> bool:
    """Whether the text before a group is a label for it.

    A label ends in a colon, has a word for a dimension or a part (`height`, `frame`), or is not ASCII.
    """
    mark, name = group.before.rstrip()[-1:], words.tail(group.name)
    if _LEAVES.match(name):
        return False
    return mark == ":" or (mark != ";" and (not name.isascii() or bool(words.NAMES_A_SIZE.search(name))))


def _group_amounts(line: str, amounts: list[Amount]) -> list[AmountGroup]:
    """Put amounts that a times sign joins into one group, and name each group by the text before it."""
    groups: list[AmountGroup] = []
    end = 0
    for amount in amounts:
        if not amount.unit and _is_part_of_name(line, amount, end):
            continue
        gap = line[end : amount.start]
        end = amount.end
        if groups and _TIMES.fullmatch(gap):
            groups[-1].amounts.append(amount)
            continue
        name = _LEADING_TIMES.sub("", gap.rstrip(_PUNCTUATION).rpartition(";")[2].strip(_PUNCTUATION)).strip()
        groups.append(AmountGroup(gap, [amount], name, _starts_clearly(gap, name, amount)))
    for left, right in pairwise(groups):
        if _run_together(left, right):
            left.sure = right.sure = False
    return groups


def _is_part_of_name(line: str, amount: Amount, gap_start: int) -> bool:
    """Whether a number is part of a name and not a size, like the 2 of `panel 2: …` or the 4 of `A4`."""
    before = line[max(gap_start, amount.start - words.TAIL) : amount.start]
    if _INDEX.match(line, amount.end):
        return amount.digits.isdigit() and not (gap_start and _TIMES.fullmatch(before))
    return _touches_word(before) and not _TIMES_NUMBER.match(line, amount.end)


def _touches_word(gap: str) -> bool:
    """Whether `gap`, the text before a number, ends in a Latin letter that makes the number part of a word.

    A dimension or a times sign, as in `H30` or `x20`, does not count.
    """
    if not (gap[-1:].isascii() and gap[-1:].isalpha()) or gap[-1] == "B":
        return gap[-1:] == "B"  # B5 is a paper size.
    return not (_TIMES.fullmatch(gap) or words.ENDS_IN_DIMENSION.search(words.tail(gap)))


def _starts_clearly(gap: str, name: str, amount: Amount) -> bool:
    """Whether a size's first number is clearly separate from `gap`, the text before it.

    The number is not separate if the line starts with a dash or comma just before it, or if it may be part of
    a name.
    """
    if gap in ("-", "−", ",") and amount.start == 1:
        return False
    if _touches_word(gap):
        return len(name) > 2 and bool(words.NAMES_A_SIZE.search(words.tail(name)))
    if " " in amount.digits and "/" not in amount.digits and gap.rstrip(" .")[-1:].isalpha():
        # `panel 2 300 mm` may be the second panel.
        return bool(words.ENDS_IN_DIMENSION.search(words.tail(name)) or words.APPROXIMATELY.fullmatch(name))
    return True


def _run_together(left: AmountGroup, right: AmountGroup) -> bool:
    """Whether two adjacent groups form a range, a ratio or one broken number, and so are not two sizes."""
    last, first = left.amounts[-1], right.amounts[0]
    if not last.unit and _WITHIN_A_NUMBER.fullmatch(right.before):
        return True
    if _RANGE.fullmatch(right.before) or (right.name == "and" and left.name.lower().endswith("between")):
        if not last.unit:
            return True
        is_list = len(left.amounts) > 1 or right.before.strip() in ("/", "+", ":")
        other = first.unit or last.unit
        return not is_list and (last.unit.kind, last.unit.system) == (other.kind, other.system)
    if (
        last.unit
        or last.dimension
        or len(right.amounts) > 1
        or words.NAMES_A_COUNT.search(words.tail(left.name))
    ):
        return False
    if right.before in (", ", ". ", " ,", " ."):
        # A slip for `21,5 cm`, perhaps.
        return bool(first.unit) and last.digits.isdigit() and len(last.digits) < 4 and len(first.digits) == 1
    return right.before.isspace() and first.unit is not None and first.unit.kind != "count"


def _apply_legend(line: str, group: AmountGroup) -> None:
    """Set each amount's dimension from a legend that follows the group, as in `30 x 20 cm H x W`."""
    amounts, end = group.amounts, group.amounts[-1].end
    if len(amounts) < 2 or not (word := next_word(line, end + line.startswith(",", end))):
        return
    legend = words.LEGEND.match(line, word)
    # A legend that is followed by a number belongs to the next group.
    if not legend or _NUMBER_NEXT.match(line, legend.end()):
        return
    if len(names := words.legend_names(legend[0])) == len(amounts):
        for amount, dimension in zip(amounts, names, strict=True):
            amount.dimension = dimension
