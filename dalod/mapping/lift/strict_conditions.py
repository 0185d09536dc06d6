"""Test the conditions that withhold a record, restrict an image or blur coordinates.

A rule's `when` sees only a field's cleaned values. These conditions see a value at every stage of its
cleaning, so that cleaning cannot hide a match. They also ignore case, width and spacing.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any, NamedTuple

from dalod.core.field_names import fold
from dalod.core.graphs import Terms
from dalod.core.records import RepetitionPath
from dalod.mapping.clean_text import null_test
from dalod.mapping.field import UNKNOWN_WORDS, Field, with_inputs
from dalod.mapping.lift.entry_values import without_ids
from dalod.mapping.lift.field_columns import Cells, FieldColumns, SourceColumns
from dalod.mapping.lift.field_values import FieldColumn, Shown, pieces_of
from dalod.mapping.rule import Condition
from dalod.mapping.spec import Mapping

_ZERO_DECIMALS = re.compile(r"(?<=[0-9])\.0+$")
_NO_NULLS: dict[str, Any] = {"nulls": (), "exclude": ()}
_NO_LOOKUP: dict[str, Any] = _NO_NULLS | {"lookup": {}, "otherwise": None}
_AS_TYPED: dict[str, Any] = _NO_LOOKUP | {"transform": (), "replace": {}}


class Readings(NamedTuple):
    """One field's values in one record, at each stage of their cleaning."""

    failed: bool
    """Whether a transform failed on the field, or on a field that the field is computed from."""
    clean: Shown
    unfiltered: tuple[Shown, ...]
    """The field's values at each stage of cleaning, with no null or excluded value dropped."""

    @property
    def paths(self) -> set[RepetitionPath]:
        """The repetition paths at which the field has a value, at any stage."""
        return {path for shown in (self.clean, *self.unfiltered) for _, path in pieces_of(shown)}


def overlap(one: RepetitionPath, other: RepetitionPath) -> bool:
    """Return whether two repetition paths belong together, which they do if one is a prefix of the other."""
    return one[: len(other)] == other[: len(one)]


def comparable(text: str) -> str:
    """Return a value without differences of case, width or spacing, and without a whole number's `.0`.

    >>> comparable(" Ｎo "), comparable("0.0"), comparable("1.05")
    ('no', '0', '1.05')
    """
    return _ZERO_DECIMALS.sub("", fold(text))


def spellings_of(test: Condition, mapping: Mapping) -> set[str]:
    """Return the values that the condition `test` lists, plus their other spellings in code lists.

    Each value is normalised by `comparable`.

    The code lists are those of the tested field, and of the fields that copy it or that it copies.
    """
    fields = mapping.guard_fields | mapping.fields
    tested = fields[test.field]
    related = [each for each in fields.values() if each.read == (tested.name,) or tested.read == (each.name,)]
    found = set(map(comparable, test.values))
    for codes in filter(None, (each.codes for each in (tested, *related))):
        terms = mapping.code_lists[codes].by_spelling
        named = {terms.get(fold(value)) for value in test.values}
        found.update(comparable(spelling) for spelling, term in terms.items() if term in named)
    return found


class StrictTest:
    """A test of one condition for withholding a record, restricting an image or blurring coordinates.

    In a doubtful case, such as a failed transform, the condition counts as met.
    """

    def __init__(self, test: Condition, mapping: Mapping) -> None:
        self.field = test.field
        self._unless = test.unless
        self._values = spellings_of(test, mapping)
        nulls = mapping.guard_fields[test.field].nulls
        # A deaccession of unknown date is still a deaccession.
        self._is_empty = null_test(text for text in nulls if text not in UNKNOWN_WORDS)

    def holds(self, readings: Readings, path: RepetitionPath = ()) -> bool:
        """Return whether a field's values in the repetition at `path`, or in the whole record, meet the test."""
        if readings.failed:
            return True
        clean, *unfiltered = (
            [text for text, place in pieces_of(shown) if overlap(place, path)]
            for shown in (readings.clean, *readings.unfiltered)
        )
        if self._unless:
            if not self._values:
                return not clean
            return not any(texts and self._values.issuperset(map(comparable, texts)) for texts in unfiltered)
        is_filled = bool(clean) or not all(self._is_empty(text) for texts in unfiltered for text in texts)
        if not self._values:
            return is_filled
        if "" in self._values and not clean:
            return True
        return any(comparable(text) in self._values for texts in (clean, *unfiltered) for text in texts)


class StageReader:
    """A reader of the named fields' values at every stage of cleaning, for a batch of records at a time.

    The fields must be among the mapping's `guard_fields`.
    """

    def __init__(self, mapping: Mapping, names: Iterable[str]) -> None:
        self._inputs = {name: with_inputs(mapping.guard_fields, [name]) for name in names}
        fields = with_inputs(mapping.guard_fields, self._inputs)
        self._source = SourceColumns([name for name, field in fields.items() if not field.made])
        self._clean = FieldColumns(replace(mapping, fields=fields))
        self._with_chosen = [name for name, field in fields.items() if field.chosen_from]
        stages: list[dict[str, Field]] = []
        for options in (_AS_TYPED, _NO_LOOKUP, _NO_NULLS):
            stage = {
                name: replace(field, type=field.type if field.levels else "text", **options)
                for name, field in fields.items()
            }
            if stage not in stages:
                stages.append(stage)
        self._stages = [FieldColumns(replace(mapping, fields=stage)) for stage in stages]

    def read(
        self, names: Sequence[Terms], cells: Sequence[Cells]
    ) -> tuple[dict[str, FieldColumn], list[tuple[Readings, ...]]]:
        """Return a batch's clean columns by field name, and each record's `Readings` of the wanted fields.

        `names` and `cells` have each record's field names and cells.
        """
        source = self._source.pick(names, cells)
        # A condition that names a maker must hold for the chosen entry `NAME [ID]` too.
        named = {name: without_ids(source[name], bool) for name in self._with_chosen}
        clean = self._clean.read(source | named, len(cells))
        stages = [stage.read(source, len(cells)) for stage in self._stages]
        found = [
            map(
                Readings,
                _failures([clean[each] for each in inputs]),
                clean[name].shown,
                zip(*(stage[name].shown for stage in stages), strict=True),
            )
            for name, inputs in self._inputs.items()
        ]
        return clean, list(zip(*found, strict=True)) if found else [()] * len(cells)


def _failures(columns: list[FieldColumn]) -> Iterable[bool]:
    """Return, for each record of a batch, whether a transform failed in any of the `columns`."""
    faults = [column.faults for column in columns if column.faults]
    if not faults:
        return repeat(False)
    rows = zip(*faults, strict=True)
    return [any(fault.code == "transform-failed" for found in row for fault in found) for row in rows]
