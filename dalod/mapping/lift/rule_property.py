"""Compute one property of a batch's items, such as `dc:subject`, from the mapping's rules for it."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, pairwise
from operator import add
from typing import cast

from dalod.core.graphs import Terms, is_constant
from dalod.core.item import ORDERED, order_of
from dalod.core.memo import Memo
from dalod.core.terms import literal
from dalod.mapping.lift.compiled_rules import compile_rule
from dalod.mapping.lift.field_values import FieldColumn, Shown, all_text, pieces_of
from dalod.mapping.lift.literal_columns import LiteralColumns
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Mapping as LoadedMapping

_ORDER_NAMES = {term: name for name, term in ORDERED.items()}

_Results = tuple[Shown, ...]
"""The result of each of a property's rules for one record."""

_Merged = tuple[Terms, Terms]
"""One record's literals of a property, and the value of `dalod:order` that records their order."""


class RuleProperty:
    """A property whose values come from a list of `dc`, `dacatalog` or `delivery` rules.

    If the property is not one of `item.ORDERED`, only each record's first value is kept.
    """

    def __init__(self, predicate: str, rules: Sequence[Rule], mapping: LoadedMapping) -> None:
        self._name = _ORDER_NAMES.get(predicate)
        self._makers = [compile_rule(rule, mapping) for rule in rules]
        self._copied = _copied_field(rules, mapping)
        self._literals = [LiteralColumns() for _ in rules]
        self._merged = Memo(self._merge)

    def values(
        self, columns: Mapping[str, FieldColumn], count: int
    ) -> tuple[Sequence[Terms], Sequence[Terms]]:
        """Return the literals of each of a batch's `count` records, and each record's `dalod:order` value.

        The second column may be empty if no record needs an order.
        """
        if self._copied and columns[self._copied].flat:
            return columns[self._copied].terms, ()
        made = [make(columns, count) for make in self._makers]
        if all(map(is_constant, made)):
            terms, order = self._merged[tuple(results[0] for results in made)]
            return [terms] * count, [order] * count if order else ()
        if all(map(all_text, made)):
            texts = cast(list[Sequence[str]], made)
            if len(texts) == 1:
                return self._literals[0].of(texts[0]), ()
            if self._name and _sort_apart(texts):
                return self._side_by_side(self._name, texts)
        merged = self._merged.each(list(zip(*made, strict=True)))
        return [terms for terms, _ in merged], [order for _, order in merged]

    def _merge(self, results: _Results) -> _Merged:
        """Merge the rules' results for one record, dropping repeated texts."""
        texts = list({text: None for shown in results for text, _ in pieces_of(shown) if text})
        if self._name is None or len(texts) < 2:
            return tuple(map(literal, texts[:1])), ()
        return tuple(map(literal, texts)), order_of(self._name, texts)

    def _side_by_side(self, name: str, made: list[Sequence[str]]) -> tuple[Sequence[Terms], Sequence[Terms]]:
        """Return the same columns as `_merge` would give, for rules whose texts pass `_sort_apart`.

        Rules with different labels, such as `關鍵字：` and `人名：`, never give the same text, and their texts
        always sort the same way. A record's order then depends only on which of the rules gave a text.
        """
        terms, *others = map(LiteralColumns.of, self._literals, made)
        for column in others:
            terms = list(map(add, terms, column))
        examples = [next(filter(None, texts), "") for texts in made]
        filled = list(zip(*(map(bool, texts) for texts in made), strict=True))
        orders = {each: order_of(name, list(compress(examples, each))) for each in set(filled)}
        return terms, list(map(orders.__getitem__, filled))


def _sort_apart(columns: Iterable[Sequence[str]]) -> bool:
    """Return whether, of any two columns, all texts of one sort before all texts of the other, ignoring ''."""
    ranges = sorted((min(filter(None, texts)), max(texts)) for texts in columns if any(texts))
    return all(last < first for (_, last), (first, _) in pairwise(ranges))


def _copied_field(rules: Sequence[Rule], mapping: LoadedMapping) -> str:
    """Return the name of the field whose literals `rules` merely repeat, as `{題名}` may, or else ''."""
    if len(rules) != 1 or rules[0].conditions or not (template := rules[0].template) or not template.bare:
        return ""
    field = mapping.fields[template.fields[0]]
    is_plain_text = field.type == "text" and not (field.language or field.levels or field.coordinates)
    return field.name if is_plain_text and field.predicates else ""
