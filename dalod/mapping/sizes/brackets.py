"""What stands in brackets: an aside, a unit, a dimension, or the metric form of an imperial size."""

import re
from typing import NamedTuple

from dalod.mapping.sizes import words
from dalod.mapping.sizes.amounts import Amount, Product
from dalod.mapping.sizes.numerals import DecimalMarks, read_number
from dalod.mapping.sizes.products import read_products
from dalod.mapping.sizes.units import UNITS, Unit, find_unit

_ROUND = re.compile(r"\(([^()]*+)\)")
_SQUARE_AFTER_IMPERIAL = re.compile(r"((?:in|inches|ft|feet|lbs?|oz|[\"'吋呎磅])\.? ?)\[([^][()]*+)\]")
_LETTER = re.compile("[A-Za-z]")
_DIGIT = re.compile("[0-9]")
_ENDS_IN_AMOUNT = re.compile(r"[0-9] ?[^\s,;:、]{0,11} ?$")
_NEARBY = 20
"""How many characters, such as ` in diameter`, may part an imperial size from its metric one."""
_TOLERANCE = 0.15
_ROUNDING = 5
"""A metric size may differ from its imperial one by a share and by some millimetres, since both are rounded."""


class Aside(NamedTuple):
    """The text of a pair of brackets, and where it stood in the line that is left without them."""

    place: int
    text: str


def read_line(line: str, dimension: str, default: Unit | None) -> list[Product]:
    """The products of a line, with the metric sizes in its brackets in place of the imperial ones."""
    if "[" in line:
        line = _SQUARE_AFTER_IMPERIAL.sub(r"\1(\2)", line).replace("[", "").replace("]", "")
    if "(" not in line:
        return read_products(line, dimension, default)
    line, asides, unit = _take_asides(line)
    products = read_products(line, dimension, unit or default)
    bracketed = [(aside.place, read_products(aside.text, dimension, None)) for aside in asides]
    passed: list[tuple[Product, Amount]] = []
    waiting = [(product, amount) for product in reversed(products) for amount in reversed(product.amounts)]
    for place, inner in bracketed:
        while waiting and waiting[-1][1].start < place:
            passed.append(waiting.pop())
        if passed and _is_metric(inner) and place - passed[-1][1].end < _NEARBY:
            _replace(passed, inner)
            passed = []
    if any(amount.unit for product in products for amount in product.amounts):
        return products
    # As in `A4 (21 x 29.7 cm)`, the brackets hold the only size.
    return [
        product
        for _, inner in bracketed
        for product in inner
        if any(amount.unit and amount.unit.kind != "count" for amount in product.amounts)
    ]


def _take_asides(line: str) -> tuple[str, list[Aside], Unit | None]:
    """The line without its brackets, those of them that hold a number, and the unit that one gives."""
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
    """Recognise the brackets of `30 cm (H)` and `30 x 20 cm (H x W)`. A `(b)` is more likely a list's."""
    inside, start = brackets[1].strip(), brackets.start()
    return bool(
        words.DIMENSIONS_ALONE.fullmatch(inside)
        and inside not in ("b", "B", "d", "幅")
        and _ENDS_IN_AMOUNT.search(line, max(start - words.TAIL, 0), start)
    )


def _is_metric(products: list[Product]) -> bool:
    """Whether brackets hold metric sizes and nothing else, such as the name of another part."""
    return bool(products) and all(
        (words.APPROXIMATELY.fullmatch(product.name) or words.DIMENSIONS_ALONE.fullmatch(product.name))
        and all(amount.unit and amount.unit.system == "metric" for amount in product.amounts)
        for product in products
    )


def _replace(passed: list[tuple[Product, Amount]], inner: list[Product]) -> None:
    """Put metric sizes in place of the imperial ones before them. If they disagree, neither is sure."""
    metric = [amount for product in inner for amount in product.amounts]
    product, last = passed[-1]
    if last.unit and (last.unit.system != "imperial" or not any(_same_kind(last, one) for one in metric)):
        return
    paired = passed[-len(metric) :]
    imperial = [amount for _, amount in paired]
    cuts_product = len(passed) > len(metric) and passed[-len(metric) - 1][0] is paired[0][0]
    if not all(each.sure for each in inner):
        product.sure = False
    elif len(imperial) == len(metric) and not cuts_product and all(map(_agree, imperial, metric)):
        for (_, amount), other in zip(paired, metric, strict=True):
            amount.number, amount.unit = other.number, other.unit
        # A sure metric size makes up for a slip in the imperial one, such as `3/7 in.`
        product.sure |= len(inner) == 1 and paired[0][0] is product
    elif len(inner) == 1 and product.sure and _mostly_agree(product.amounts, metric):
        product.amounts = metric
    elif last.unit:
        for owner, _ in paired:
            owner.sure = False


def _same_kind(imperial: Amount, metric: Amount) -> bool:
    return metric.unit is not None and (imperial.unit or UNITS["in"]).kind == metric.unit.kind


def _mostly_agree(imperial: list[Amount], metric: list[Amount]) -> bool:
    """Whether one is the other in another order, or with a number left out."""
    matches = [[_agree(one, other) for other in metric] for one in imperial]
    return all(map(any, matches if len(imperial) < len(metric) else zip(*matches, strict=True)))


def _agree(imperial: Amount, metric: Amount) -> bool:
    """Whether two amounts can be the same size. One without a unit is taken as inches."""
    unit = imperial.unit or UNITS["in"]
    if not metric.unit or unit.system != "imperial" or not _same_kind(imperial, metric):
        return False
    number = imperial.number or read_number(imperial.digits, unit, DecimalMarks(False, False))
    if not (number and unit.size and metric.unit.size):
        return imperial.unit is not None
    first, second = float(number) * unit.size, float(metric.number) * metric.unit.size
    return abs(first - second) <= _TOLERANCE * first + _ROUNDING
