"""Group a line's amounts into named products, such as `frame: 12 x 15 cm`, and tell sizes from counts."""

import re
from dataclasses import dataclass
from itertools import pairwise

from dalod.mapping.measure import words
from dalod.mapping.measure.amounts import Amount, find_amounts, next_word
from dalod.mapping.measure.numerals import decimal_marks, read_number
from dalod.mapping.measure.units import UNITS, Unit

_MOST_FACTORS = 8
_TAIL = 40
"""How many characters at the end of a name are searched for a word that says what its number is."""
_TIMES = re.compile(rf"\s*+{words.TIMES}\s*+", re.IGNORECASE)
_LEADING_TIMES = re.compile(r"^(?:[×*]|x(?![a-z])|X(?![A-Za-z-])|by\b)")
_RANGE = re.compile(r"\s*+(?:[-~–—〜−±+/^·至到或]{1,2}|\+/-|to|or|bis|à)\s*+|[:'°_eE]|[.,]{2,3}|，")
_INDEX = re.compile(r" ?:(?![0-9])")
_TIMES_NUMBER = re.compile(rf"\s*+{words.TIMES}\s*+[0-9]", re.IGNORECASE)
_PUNCTUATION = " \t、,;:.。/|=-–—"


@dataclass(slots=True)
class Product:
    """One amount, or several that are joined by x, with the text before them."""

    before: str
    amounts: list[Amount]
    name: str = ""
    sure: bool = True


def read_products(line: str, dimension: str, default: Unit | None) -> list[Product]:
    """The products of a line without brackets. An amount that is a size has its `number` and `unit` set."""
    marks = decimal_marks(line)
    products = _group(line, find_amounts(line, marks))
    _share_units(line, products, dimension, default)
    for product in products:
        for amount in product.amounts:
            if amount.unit and not amount.number:
                amount.number = read_number(amount.digits, amount.unit, marks)
            if not amount.sure or (amount.unit and not amount.number):
                product.sure = False
        _apply_legend(line, product)
    return products


def _group(line: str, amounts: list[Amount]) -> list[Product]:
    products: list[Product] = []
    end = 0
    for amount in amounts:
        if not amount.unit and _is_part_of_name(line, amount, end):
            continue
        gap = line[end : amount.start]
        end = amount.end
        if products and _TIMES.fullmatch(gap):
            products[-1].amounts.append(amount)
            continue
        name = _LEADING_TIMES.sub("", gap.rstrip(_PUNCTUATION).rpartition(";")[2].strip(_PUNCTUATION)).strip()
        products.append(Product(gap, [amount], name, _starts_clearly(gap, name, amount)))
    for left, right in pairwise(products):
        if _run_together(left, right):
            left.sure = right.sure = False
    return products


def _is_part_of_name(line: str, amount: Amount, gap_start: int) -> bool:
    """Recognise the numbers of `panel 2: …` and `A4`."""
    before = line[max(gap_start, amount.start - _TAIL) : amount.start]
    if _INDEX.match(line, amount.end):
        return amount.digits.isdigit() and not (gap_start and _TIMES.fullmatch(before))
    return _touches_word(before) and not _TIMES_NUMBER.match(line, amount.end)


def _touches_word(gap: str) -> bool:
    """Whether the text before a number ends in a Latin letter, other than that of `H30` or `x20`."""
    if not (gap[-1:].isascii() and gap[-1:].isalpha()) or gap[-1] == "B":
        return gap[-1:] == "B"  # B5 is a paper size.
    return not (_TIMES.fullmatch(gap) or words.ENDS_IN_DIMENSION.search(gap[-_TAIL:]))


def _starts_clearly(gap: str, name: str, amount: Amount) -> bool:
    """Whether the first number of a product surely starts where it seems to."""
    if gap in ("-", "−", ",") and amount.start == 1:
        return False
    if _touches_word(gap):
        return len(name) > 2 and bool(words.NAMES_A_SIZE.search(name[-_TAIL:]))
    if " " in amount.digits and "/" not in amount.digits and gap.rstrip()[-1:].isalpha():
        # `panel 2 300 mm` may be the second panel.
        return bool(words.ENDS_IN_DIMENSION.search(name[-_TAIL:]) or words.EQUIVALENT.fullmatch(name))
    return True


def _run_together(left: Product, right: Product) -> bool:
    """Whether two products are a range, a ratio or a broken number, so that neither is one sure size."""
    last, first = left.amounts[-1], right.amounts[0]
    if _RANGE.fullmatch(right.before):
        if not last.unit:
            return True
        is_list = len(left.amounts) > 1 or right.before.strip() in ("/", "+", ":", "，")
        other = first.unit or last.unit
        return not is_list and (last.unit.kind, last.unit.system) == (other.kind, other.system)
    if last.unit or last.dimension or len(right.amounts) > 1 or words.NAMES_A_COUNT.search(left.name[-_TAIL:]):
        return False
    if right.before in (", ", ". ", " ,", " ."):
        # A slip for `21,5 cm`, perhaps.
        return bool(first.unit) and last.digits.isdigit() and len(last.digits) < 4 and first.digits.isdigit()
    return right.before.isspace() and bool(first.unit) and first.unit.kind != "count"  # type: ignore[union-attr]


def _share_units(line: str, products: list[Product], dimension: str, default: Unit | None) -> None:
    """Give a unit to each size that has none. A length's is written once, after the last number it serves."""
    has_unit = any(
        amount.unit and amount.unit.kind == (default.kind if default else "")
        for product in products
        for amount in product.amounts
    )
    carried: Unit | None = None
    following = ""
    for product in reversed(products):
        amounts = product.amounts
        _settle_written_units(product, f"{dimension} {product.name[-_TAIL:]}", default)
        last = amounts[-1]
        if not last.unit:
            shared = carried or default
            written = next((amount.unit for amount in reversed(amounts) if amount.unit), None)
            if written:
                # The last number of `40 x 120 cm x 3` is a count.
                fits = written == default and len(amounts) == 2
            else:
                stands_alone = not (carried or has_unit) and (len(products) == 1 or bool(product.name))
                fits = bool(shared) and _is_size(line, product, shared, stands_alone, following)
            if fits:
                last.unit = default if written else shared
        within: Unit | None = None
        for amount in reversed(amounts):
            if amount.unit:
                within = amount.first_unit or amount.unit
                is_written = amount.first_unit is not None
                if is_written:
                    carried = within if within.kind == "length" else None
            elif within and (within.kind in ("length", "") or within.symbol == "px" or within is default):
                amount.unit = within
            elif within and within.kind in ("area", "volume") and not within.size:
                product.sure = False  # `30 x 20 cm²` is no area of 20 cm².
        product.sure &= len(amounts) <= _MOST_FACTORS
        following = product.before


def _settle_written_units(product: Product, name: str, default: Unit | None) -> None:
    """Decide between a length and a time for 分, ' and ", and spell a unit as the mapping does."""
    for amount in product.amounts:
        if not (unit := amount.unit):
            continue
        if amount.in_marks or (unit.symbol == "分" and not amount.number):
            is_time = (default and default.kind == "time") or words.NAMES_A_DURATION.search(name)
            if amount.in_marks:
                amount.sure &= not is_time
            elif default and default.kind == "time":
                amount.unit = UNITS["min"]
            else:
                amount.sure &= bool(default) and unit == default
        if default and unit.size and unit[1:] == default[1:] and unit.system != "chinese":
            amount.unit = default


def _is_size(line: str, product: Product, unit: Unit | None, stands_alone: bool, following: str) -> bool:
    """Whether a product without a unit is a size in `unit`, and not a count, a year or a serial number."""
    assert unit
    last, name = product.amounts[-1], product.name[-_TAIL:]
    is_weight = last.dimension in ("weight", "重", "重量") or words.NAMES_A_WEIGHT.search(name)
    if is_weight and unit.kind == "length":
        return False
    is_named = bool(last.dimension or words.NAMES_A_SIZE.search(name))
    is_product = len(product.amounts) > 1
    if word := next_word(line, last.end):
        if line[word : word + len(unit.symbol)].lower() == unit.symbol.lower():
            return True
        if unit.symbol == "頁" and words.PAGES.match(line, word):
            return True
        # 幅 counts paintings, and names a width only before a number.
        if words.COUNTER.match(line, word) and not (following and words.ENDS_IN_DIMENSION.search(following[-_TAIL:].rstrip(" :")) and (is_named or is_product)):
            return False
        is_chinese = line[word] >= "\u3000"
        if words.KNOWN_WORD.match(line, word):
            if not (is_named or is_product) and last.digits.isdigit() and words.PART.match(line, word):
                return False  # `1 sheet`
        elif not (is_chinese and (is_named or is_product)):
            return False
    if is_product or last.dimension:
        return True
    if unit.kind not in ("count", "") and words.NAMES_A_COUNT.search(name):
        return False
    if not name and _TIMES.match(product.before[-2:].lstrip()):
        return False
    if not last.digits.isdigit() or product.before.rstrip().endswith(":"):
        return True
    if is_named:
        # `panel 2, 30 x 20 cm` numbers the panel.
        return stands_alone or not words.PART.fullmatch(name) or bool(following.strip(_PUNCTUATION))
    leads_on = following.strip() in ("、", "and", "及") or (word and words.ENDS_IN_DIMENSION.search(following[-_TAIL:].strip()))
    return stands_alone or bool(leads_on) or (unit.kind != "length" and not name)


def _apply_legend(line: str, product: Product) -> None:
    """Name the amounts from an `H x W` before or after them."""
    amounts = product.amounts
    if len(amounts) < 2:
        return
    name = product.name
    legend = words.LEGEND.search(name, max(len(name) - 2 * _TAIL, 0))
    if legend:
        name = f"{name[: legend.start()].strip(_PUNCTUATION)} {name[legend.end() :].strip(_PUNCTUATION)}".strip()
    elif word := next_word(line, amounts[-1].end + line.startswith(",", amounts[-1].end)):
        legend = words.LEGEND.match(line, word)
        if legend and re.match(r"[ :]*[0-9]", line[legend.end() : legend.end() + 5]):
            return  # It heads the next product.
    if legend and len(names := words.legend_names(legend[0])) == len(amounts):
        product.name = name
        for amount, dimension in zip(amounts, names, strict=True):
            amount.dimension = dimension
