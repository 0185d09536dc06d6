"""Infer the unit of a size that is written without one, and leave counts, years and serial numbers alone."""

from dalod.mapping.sizes import words
from dalod.mapping.sizes.amounts import AmountGroup, next_word
from dalod.mapping.sizes.units import UNITS, Unit


def imply_units(line: str, groups: list[AmountGroup], dimension: str, default: Unit | None) -> None:
    """Give a unit to each size in a line that lacks one, from a later size or else from the mapping's
    `default`.

    A unit of length is often written only once, after the last of several numbers.
    """
    written = [amount.unit for group in groups for amount in group.amounts if amount.unit]
    relies_on_default = bool(default and all(unit.kind != default.kind for unit in written))
    is_collation = bool(words.PAGINATION.search(line))
    carried: Unit | None = None
    following: AmountGroup | None = None
    for group in reversed(groups):
        _settle_written_units(group, dimension, default)
        last = group.amounts[-1]
        own = [amount.unit for amount in group.amounts if amount.unit]
        if own and not last.unit:
            # The last number of `40 x 120 cm x 3` is a count.
            last.unit = default if own == [default] and len(group.amounts) == 2 else None
        elif not last.unit and (unit := carried or default):
            is_expected = relies_on_default and not carried and (len(groups) == 1 or bool(group.name))
            # In `2 p. l., 47, [1] p. 24 cm`, only the number beside the unit is a size.
            is_count = is_collation and unit.kind == "length" and len(group.amounts) == 1
            if not is_count and _is_size(line, group, following, unit, is_expected):
                last.unit = unit
        if first := next((amount.first_unit for amount in group.amounts if amount.first_unit), None):
            carried = first if first.kind == "length" else None
        _share_unit_within(group, default)
        following = group


def _share_unit_within(group: AmountGroup, default: Unit | None) -> None:
    """Give a group's earlier amounts the unit of a later one, as the 30 of `30 x 20 cm` takes cm."""
    unit: Unit | None = None
    for amount in reversed(group.amounts):
        if amount.unit:
            unit = amount.first_unit or amount.unit
        elif unit and (unit.kind == "length" or unit.symbol == "px" or unit is default):
            amount.unit = unit
        elif unit and unit.kind in ("area", "volume") and not unit.size:
            group.sure = False  # `30 x 20 cm²` is no area of 20 cm².


def _settle_written_units(group: AmountGroup, dimension: str, default: Unit | None) -> None:
    """Resolve the ambiguous units in a group, and respell a unit that equals the mapping's `default`.

    分, ' and " can each mean a length or a time. 分 becomes minutes if a duration is expected. An amount
    whose unit stays in doubt is marked as not `sure`.
    """
    name = f"{dimension} {words.tail(group.name)}"
    expects_time = bool(default and default.kind == "time")
    for amount in group.amounts:
        if not (unit := amount.unit):
            continue
        if amount.in_marks:
            amount.sure &= not (expects_time or words.MAY_NAME_A_DURATION.search(name))
        elif unit.symbol == "分" and not amount.number:
            if expects_time or words.NAMES_A_DURATION.search(name):
                amount.unit = amount.first_unit = UNITS["min"]
            else:
                amount.sure &= unit == default
        elif (
            default
            and unit.size
            and unit.system != "chinese"
            and default._replace(symbol=unit.symbol) == unit
        ):
            amount.unit = amount.first_unit = default


def _is_size(
    line: str, group: AmountGroup, following: AmountGroup | None, unit: Unit, is_expected: bool
) -> bool:
    """Whether a group without a unit is a size in `unit`, and not a count, a year or a serial number.

    `is_expected` is true if the line relies on the mapping's default unit, which makes a number without a
    unit likely to be a size.
    """
    last, name = group.amounts[-1], words.tail(group.name)
    if unit.kind == "length" and words.NAMES_A_WEIGHT.search(last.dimension or name):
        return False
    is_marked = len(group.amounts) > 1 or bool(last.dimension or words.NAMES_A_DIMENSION.search(name))
    if word := next_word(line, last.end):
        if line[word : word + len(unit.symbol)].lower() == unit.symbol.lower():
            return True
        if not is_marked and words.PAGES.match(line, word):
            return unit.symbol == "頁"
        if _is_counted(line, word, group, following, is_marked):
            return False
    if len(group.amounts) > 1 or last.dimension:
        return True
    if unit.kind not in ("count", "") and words.NAMES_A_COUNT.search(name):
        return False
    if not name and group.before.rstrip().endswith(("x", "X", "×", "*")):
        return False
    if is_marked or not last.digits.isdigit() or group.before.rstrip().endswith(":"):
        return True
    if not following:
        return is_expected or (unit.kind != "length" and not name)
    if name.isascii() and (len(following.amounts) > 1 or words.PART.search(name)):
        # `panel 2, 30 x 20 cm` and `panel 2, height 30 cm` number the panel.
        return False
    return is_expected or _is_listed_with(group, following)


def _is_counted(
    line: str, word: int, group: AmountGroup, following: AmountGroup | None, is_marked: bool
) -> bool:
    """Whether the word after a number is a thing counted (`2 prints`) or an unknown unit.

    `word` is the word's index in `line`. `is_marked` is true if the number has a dimension or a times sign.
    """
    if words.COUNTER.match(line, word):
        # 幅 counts paintings, but names a width before a number.
        return not (is_marked and following and words.ENDS_IN_DIMENSION.search(words.tail(following.name)))
    if words.KNOWN_WORD.match(line, word):
        digits = group.amounts[-1].digits
        if is_marked or not digits.replace("/", "").isdigit():
            return False
        return "/" in digits or bool(words.PART.match(line, word))  # `3/4 length`, `1 sheet`
    if is_marked and following and following.name.isalpha() and following.before.rstrip()[-1:] not in ",;":
        return False  # In `neck 5 shoulder 12 cm`, the word is the next number's name.
    # Chinese counts with a counter, so after a named number another word begins the next name.
    return line[word] < "\u3000" or not (is_marked or (following and group.name))


def _is_listed_with(group: AmountGroup, following: AmountGroup) -> bool:
    """Whether the integer in `group` is in a list of sizes with the `following` group.

    Examples are `12, 15 and 18 cm` and `甲 12 乙 15 公分`.
    """
    if len(group.amounts[0].digits) > 3:
        return False  # A year, more likely.
    if not following.amounts[-1].unit:
        return False
    if not group.name:
        return following.before.strip() in (",", "、", "and", ", and", "及")
    if not group.name.isascii():
        return True
    # `top 12, bottom 15 cm` has two names of one sort, and `vase 2, height 30 cm` does not.
    return bool(following.name) and not words.ENDS_IN_DIMENSION.search(words.tail(following.name))
