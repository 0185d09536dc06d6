"""Build the crosswalk report's row for each field: its example values, and where it is published."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Literal, NamedTuple

from dalod.core.field_names import fold
from dalod.core.terms import abbreviate
from dalod.crosswalk.sample import ExampleRecord, Sample
from dalod.crosswalk.standards import Category, categories_of
from dalod.mapping.field import Field
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Mapping

FieldStatus = Literal["mapped", "private", "ignored", "unnamed"]
"""How a mapping treats a source field.

`unnamed` means that the mapping does not name the field, and no pattern under `ignore` matches it.
"""


class SampleCell(NamedTuple):
    """One field's values in an example record, as far as the crosswalk report may show them.

    `withheld` is true if some values are hidden.
    """

    texts: list[str]
    withheld: bool = False


class FieldRow(NamedTuple):
    """A field's row in the crosswalk report: example values, DC elements, CDWA categories and properties."""

    name: str
    status: FieldStatus
    cells: list[SampleCell]
    """The field's values in each example record."""
    absent: bool = False
    """Whether the mapping names the field but the source lacks it."""
    elements: tuple[str, ...] = ()
    admin: tuple[str, ...] = ()
    categories: tuple[Category, ...] = ()
    properties: tuple[str, ...] = ()


def withheld_by(field: Field) -> set[str]:
    """Return the values that a field never publishes, which the crosswalk report must not quote either.

    These are the values under `exclude`, and those that `lookup` maps to nothing. A zero, such as `0.0`, is
    not returned: a mapping excludes it because it is meaningless, not because it is secret.
    """
    dropped = (*field.exclude, *(old for old, new in field.lookup.items() if not new))
    return {value for value in dropped if value.strip("0.")}


def field_rows(mapping: Mapping, sample: Sample) -> list[FieldRow]:
    """Return a row for each source field, in source order, then for each mapped field not in the source."""
    builder = _RowBuilder(mapping, sample)
    named = [name for name in mapping.ignore if "*" not in name]
    spellings: dict[str, str] = {}
    for name in (*sample.names, *mapping.source_fields, *(() if sample.names else named)):
        spellings.setdefault(fold(name), name)
    return list(map(builder.row, spellings.values()))


class _RowBuilder:
    """Builds the crosswalk report's row for each field, from a mapping and a sample of its source."""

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
        """Make the row for the field of this name."""
        if field := self._fields.get(fold(name)):
            return self._mapped(field)
        if fold(name) in self._ignored:
            return FieldRow(
                name,
                "ignored",
                [_hide_withheld(each.source_values(name), self._withheld) for each in self._examples],
            )
        # The mapping does not name this field, so its values may be private and are hidden.
        quiet = any(fnmatchcase(fold(name), pattern.replace("[", "[[]")) for pattern in self._ignored)
        cells = [SampleCell([], bool(each.source_values(name))) for each in self._examples]
        return FieldRow(name, "ignored" if quiet else "unnamed", cells)

    def _mapped(self, field: Field) -> FieldRow:
        """Return the row for a source field that the mapping uses."""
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
        """Return a field's values in one example record, leaving out any that the mapping withholds.

        The values are given as the source has them, unless one contains a withheld value. In that case the
        cleaned values are given. `users` lists the fields that take their values from `field`.
        """
        # The source's text may be another record's private id, even one that only `--id` makes so.
        if field.type == "item" or field.name in self._mapping.private_fields:
            public_ids = example.kept_values(field.name) if field.type == "item" else []
            return SampleCell(public_ids, public_ids != example.source_values(field.name))
        later = set[str]().union(*(withheld_by(each) for each in users if each is not field))
        separators = [text for each in users for text in each.split]
        typed = _hide_withheld(example.source_values(field.name), withheld_by(field) | later, separators)
        if not typed.withheld:
            return typed
        kept = _hide_withheld(example.kept_values(field.name), later, separators).texts
        return SampleCell(kept, kept != example.source_values(field.name))

    def _sources(self, rules: Iterable[Rule]) -> tuple[str, ...]:
        """Return the names of the source fields whose values can appear in the output of `rules`."""
        return self._mapping.sources_of(name for rule in rules for name in rule.shown)


def _nearest_properties(field: Field, users: list[Field]) -> tuple[str, ...]:
    """Return a field's RDF properties, or if it has none, those of the nearest fields computed from it."""
    found = [field]
    while found and not any(each.predicates for each in found):
        names = {each.name for each in found}
        found = [each for each in users if not names.isdisjoint(each.shown)]
    return tuple(dict.fromkeys(term for each in found for term in each.predicates))


def _hide_withheld(texts: list[str], withheld: set[str], separators: Iterable[str] = ()) -> SampleCell:
    """Return a table cell with the `texts` that contain no `withheld` value.

    A value of one or two characters, such as 無 or N, matches only as a whole word or between `separators`.
    """
    edge = "|".join([r"\W", *map(re.escape, separators)])
    patterns = [
        re.escape(value) if value[2:] else f"(?:^|{edge}){re.escape(value)}(?:$|{edge})" for value in withheld
    ]
    safe = [text for text in texts if not any(re.search(pattern, text) for pattern in patterns)]
    return SampleCell(safe, safe != texts)
