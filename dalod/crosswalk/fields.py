"""Every field of the source and the mapping: what may be shown of it, and where it goes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Literal, NamedTuple

from dalod.core.field_names import fold
from dalod.core.terms import abbreviate
from dalod.crosswalk.sample import ExampleRecord, Sample
from dalod.crosswalk.standards import Category, categories_of
from dalod.mapping.spec import Field, Mapping, Rule

FieldStatus = Literal["mapped", "private", "ignored", "unnamed"]
"""`unnamed` is a field that the mapping does not name, though a pattern under `ignore` may cover it."""


class SampleCell(NamedTuple):
    texts: list[str]
    withheld: bool = False


class FieldRow(NamedTuple):
    name: str
    status: FieldStatus
    cells: list[SampleCell]
    """One for each example record."""
    absent: bool = False
    """Whether the source lacks it."""
    elements: tuple[str, ...] = ()
    admin: tuple[str, ...] = ()
    categories: tuple[Category, ...] = ()
    properties: tuple[str, ...] = ()


def withheld_by(field: Field) -> set[str]:
    """The values that a field never publishes. A zero is left out for saying nothing, and is no secret."""
    dropped = (*field.exclude, *(old for old, new in field.lookup.items() if not new))
    return {value for value in dropped if value.strip("0.")}


def field_rows(mapping: Mapping, sample: Sample) -> list[FieldRow]:
    inventory = _Inventory(mapping, sample)
    named = [name for name in mapping.ignore if "*" not in name]
    spellings: dict[str, str] = {}
    for name in (*sample.names, *mapping.source_fields, *(() if sample.names else named)):
        spellings.setdefault(fold(name), name)
    return list(map(inventory.row, spellings.values()))


class _Inventory:
    def __init__(self, mapping: Mapping, sample: Sample) -> None:
        self._mapping = mapping
        self._examples = sample.examples
        self._present = set(map(fold, sample.names))
        self._fields = {fold(name): mapping.fields[name] for name in mapping.source_fields}
        self._ignored = set(map(fold, mapping.ignore))
        self._elements = {element: self._sources(rules) for element, rules in mapping.dc.items()}
        self._admin = {key: self._sources(rules) for key, rules in mapping.admin.items()}
        self._withheld = set[str]().union(*map(withheld_by, mapping.fields.values()))

    def row(self, name: str) -> FieldRow:
        if field := self._fields.get(fold(name)):
            return self._mapped(field)
        if fold(name) in self._ignored:
            return FieldRow(
                name, "ignored", [_without(each.typed(name), self._withheld) for each in self._examples]
            )
        # Nobody has said that it may be seen.
        quiet = any(fnmatchcase(fold(name), pattern.replace("[", "[[]")) for pattern in self._ignored)
        cells = [SampleCell([], bool(each.typed(name))) for each in self._examples]
        return FieldRow(name, "ignored" if quiet else "unnamed", cells)

    def _mapped(self, field: Field) -> FieldRow:
        name = field.name
        users = [
            each for each in self._mapping.fields.values() if name in self._mapping.sources_of([each.name])
        ]
        elements = tuple(element for element, names in self._elements.items() if name in names)
        admin = tuple(key for key, names in self._admin.items() if name in names)
        published = bool(elements or admin or any(each.predicates and not each.private for each in users))
        # The parts of a private number are as private as the number.
        private = field.private or (not published and any(each.private for each in users))
        predicates = _nearest_properties(field, [each for each in users if private or not each.private])
        return FieldRow(
            name,
            "private" if private else "mapped",
            [
                SampleCell([], True) if private else self._cell(example, field, users)
                for example in self._examples
            ],
            bool(self._present) and fold(name) not in self._present,
            elements,
            admin,
            categories_of(predicates),
            tuple(abbreviate(term).strip("<>") for term in predicates),
        )

    def _cell(self, example: ExampleRecord, field: Field, users: list[Field]) -> SampleCell:
        """As the source has it. If that would show a withheld value, then as the mapping keeps it."""
        later = set[str]().union(*(withheld_by(each) for each in users if each is not field))
        separators = [text for each in users for text in each.split]
        typed = _without(example.typed(field.name), withheld_by(field) | later, separators)
        if not typed.withheld:
            return typed
        kept = _without(example.kept(field.name), later, separators).texts
        return SampleCell(kept, kept != example.typed(field.name))

    def _sources(self, rules: Iterable[Rule]) -> tuple[str, ...]:
        return self._mapping.sources_of(name for rule in rules for name in rule.shown)


def _nearest_properties(field: Field, users: list[Field]) -> tuple[str, ...]:
    """A field's own, or failing any, those of the first fields that are made from it and have some."""
    found = [field]
    while found and not any(each.predicates for each in found):
        names = {each.name for each in found}
        found = [each for each in users if not names.isdisjoint(each.shown)]
    return tuple(dict.fromkeys(term for each in found for term in each.predicates))


def _without(texts: list[str], withheld: set[str], separators: Iterable[str] = ()) -> SampleCell:
    """A value as short as 無 or N counts only where it stands alone."""
    edge = "|".join([r"\W", *map(re.escape, separators)])
    patterns = [
        re.escape(value) if value[2:] else f"(?:^|{edge}){re.escape(value)}(?:$|{edge})" for value in withheld
    ]
    safe = [text for text in texts if not any(re.search(pattern, text) for pattern in patterns)]
    return SampleCell(safe, safe != texts)
