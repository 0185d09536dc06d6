"""Parse the brackets in a size, which may contain a remark, a unit, a dimension or a metric equivalent."""

import re
from typing import NamedTuple

from dalod.mapping.sizes import words
from dalod.mapping.sizes.amounts import Amount, AmountGroup
from dalod.mapping.sizes.groups import read_groups
from dalod.mapping.sizes.numerals import DecimalMarks, read_number
from dalod.mapping.sizes.units import UNITS, Unit, find_unit

_ROUND = re.compile(r"\(([^()]*+)\)")
_SQUARE_AFTER_IMPERIAL = re.compile(r"((?:in|inches|ft|feet|lbs?|oz|[\"'吋呎磅])\.? ?)\[([^][()]*+)\]")
_LETTER = re.compile("[A-Za-z]")
_DIGIT = re.compile("[0-9]")
_ENDS_IN_AMOUNT = re.compile(r"[0-9] ?[^\s,;:、]{0,11} ?$")
_NEARBY = 20
"""The limit on the characters, such as ` in diameter`, between an imperial size and its metric equivalent."""
_TOLERANCE = 0.15
"""The fraction by which a metric size may differ from its imperial equivalent, since both are rounded."""
_ROUNDING = 5
"""The millimetres by which a metric size may differ from its imperial equivalent, on top of `_TOLERANCE`."""


class Aside(NamedTuple):
    """The text inside a pair of brackets, and the index (`place`) at which it was cut out of its line.

    The index refers to the line with all its bracketed text removed.
    """

    place: int
    text: str


def read_line(line: str, dimension: str, default: Unit | None) -> list[AmountGroup]:
    """Return the groups of amounts in one line of a size statement, which may have brackets.

    A metric size in brackets replaces the imperial size before it, as in `10 in. (25.4 cm)`.
    """
    if "[" in line:
        line = _SQUARE_AFTER_IMPERIAL.sub(r"\1(\2)", line).replace("[", "").replace("]", "")
    if "(" not in line:
        return read_groups(line, dimension, default)
    line, asides, unit = _remove_asides(line)
    groups = read_groups(line, dimension, unit or default)
    bracketed = [(aside.place, read_groups(aside.text, dimension, None)) for aside in asides]
    passed: list[tuple[AmountGroup, Amount]] = []
    waiting = [(group, amount) for group in reversed(groups) for amount in reversed(group.amounts)]
    for place, inner in bracketed:
        while waiting and waiting[-1][1].start < place:
            passed.append(waiting.pop())
        if passed and _is_metric(inner) and place - passed[-1][1].end < _NEARBY:
            _prefer_metric(passed, inner)
            passed = []
    if any(amount.unit for group in groups for amount in group.amounts):
        return groups
    # As in `A4 (21 x 29.7 cm)`, the brackets hold the only size.
    return [
        group
        for _, inner in bracketed
        for group in inner
        if any(amount.unit and amount.unit.kind != "count" for amount in group.amounts)
    ]


def _remove_asides(line: str) -> tuple[str, list[Aside], Unit | None]:
    """Cut the bracketed text out of a line, and return `(remaining line, asides, unit)`.

    The asides are the bracketed texts that contain a number. The unit is one that is alone in brackets, as in
    `(cm)`, or None. If brackets give different units, the line is ambiguous and `("", [], None)` is returned.
    """
    kept: list[str] = []
    asides = []
    units = set()
    length = end = 0
    for match in _ROUND.finditer(line):
        piece, inside = line[end : match.start()], match[1].strip()
        end = match.end()
        if _names_the_size_before(line, match):
            piece += f" {inside} "
        elif (
            (unit := find_unit(inside.rstrip("."))) and unit.kind != "count" and not _LETTER.fullmatch(inside)
        ):
            units.add(unit)
        elif _DIGIT.search(inside):
            asides.append(Aside(length + len(piece), inside))
            if piece[-1:].isdigit() and line[end : end + 1].isdigit():
                piece += ";"  # The numbers on either side must not become one.
        kept.append(piece)
        length += len(piece)
    if len(units) > 1:
        return "", [], None
    return "".join(kept) + line[end:], asides, units.pop() if units else None


def _names_the_size_before(line: str, brackets: re.Match[str]) -> bool:
    """Whether brackets name the dimensions of the size before them, as in `30 cm (H)` or
    `30 x 20 cm (H x W)`.

    `(b)` does not count, because it more likely marks an item of a list.
    """
    inside, start = brackets[1].strip(), brackets.start()
    return bool(
        words.DIMENSIONS_ALONE.fullmatch(inside)
        and inside not in ("b", "B", "d", "幅")
        and _ENDS_IN_AMOUNT.search(line, max(start - words.TAIL, 0), start)
    )


def _is_metric(groups: list[AmountGroup]) -> bool:
    """Whether the `groups` found in brackets are all metric sizes, with no label that names another part."""
    return bool(groups) and all(
        (words.APPROXIMATELY.fullmatch(group.name) or words.DIMENSIONS_ALONE.fullmatch(group.name))
        and all(amount.unit and amount.unit.system == "metric" for amount in group.amounts)
        for group in groups
    )


def _prefer_metric(passed: list[tuple[AmountGroup, Amount]], inner: list[AmountGroup]) -> None:
    """Replace the last imperial amounts in `passed` with their metric equivalents in `inner`.

    `passed` has the amounts before a pair of brackets, each with its group, and `inner` has the groups inside
    the brackets. If the sizes disagree, the imperial groups are marked as not `sure`, and give no
    measurement.
    """
    metric = [amount for group in inner for amount in group.amounts]
    group, last = passed[-1]
    if last.unit and (last.unit.system != "imperial" or not any(_same_kind(last, one) for one in metric)):
        return
    paired = passed[-len(metric) :]
    imperial = [amount for _, amount in paired]
    cuts_group = len(passed) > len(metric) and passed[-len(metric) - 1][0] is paired[0][0]
    if not all(each.sure for each in inner):
        group.sure = False
    elif len(imperial) == len(metric) and not cuts_group and all(map(_agree, imperial, metric)):
        for (_, amount), other in zip(paired, metric, strict=True):
            amount.number, amount.unit = other.number, other.unit
        # A sure metric size makes up for a slip in the imperial one, such as `3/7 in.`
        group.sure |= len(inner) == 1 and paired[0][0] is group
    elif len(inner) == 1 and group.sure and _mostly_agree(group.amounts, metric):
        group.amounts = metric
    elif last.unit:
        for owner, _ in paired:
            owner.sure = False


def _same_kind(imperial: Amount, metric: Amount) -> bool:
    return metric.unit is not None and (imperial.unit or UNITS["in"]).kind == metric.unit.kind


def _mostly_agree(imperial: list[Amount], metric: list[Amount]) -> bool:
    """Whether two lists of amounts are the same size, in another order or with a number left out."""
    matches = [[_agree(one, other) for other in metric] for one in imperial]
    return all(map(any, matches if len(imperial) < len(metric) else zip(*matches, strict=True)))


def _agree(imperial: Amount, metric: Amount) -> bool:
    """Whether an imperial amount and a metric amount can be the same size, allowing for rounding.

    If `imperial` has no unit, it is taken as inches.
    """
    unit = imperial.unit or UNITS["in"]
    if not metric.unit or unit.system != "imperial" or not _same_kind(imperial, metric):
        return False
    number = imperial.number or read_number(imperial.digits, unit, DecimalMarks(False, False))
    if not (number and unit.size and metric.unit.size):
        return imperial.unit is not None
    first, second = float(number) * unit.size, float(metric.number) * metric.unit.size
    return abs(first - second) <= _TOLERANCE * first + _ROUNDING
