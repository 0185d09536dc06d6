"""Choose the crosswalk report's example records, which are read and converted to RDF as in a real run."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.core.terms import Description, text_of
from dalod.mapping.column_match import check_names
from dalod.mapping.images import image_entries
from dalod.mapping.lift.compiled_rules import compile_rule
from dalod.mapping.lift.field_values import FieldColumn, pieces_of
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Mapping
from dalod.output.write_errors import scratch_space
from dalod.run.run import Run
from dalod.run.target import RunTarget

RECORDS_SEEN = 2000
EXAMPLES = 2

_NO_FIELDS = gettext(
    "No record here is read by a mapping, so there is no example to show. "
    "Give the collection's own table, JSON or XML, or leave SOURCE out."
)


class ExampleRecord(NamedTuple):
    """An example record of the crosswalk report, with its values before and after the mapping is applied."""

    record: SourceRecord
    item: Description
    """The RDF properties and values of the item that the record describes, without the private values."""
    columns: dict[str, FieldColumn]
    row: int
    rejected: bool
    withheld: bool
    mapping: Mapping

    def source_values(self, name: str) -> list[str]:
        """Return a field's distinct values, as the source has them."""
        pairs = zip(self.record.names, self.record.values, strict=True)
        found = (value for own, value in pairs if fold(own) == fold(name))
        cells = (
            cell for value in found for cell in (((value, (), ""),) if isinstance(value, str) else value)
        )
        return list(dict.fromkeys(filter(None, (cell[0].strip() for cell in cells))))

    def kept_values(self, name: str) -> list[str]:
        """Return a field's values after the mapping has cleaned them."""
        return [text for text, _ in pieces_of(self.columns[name].shown[self.row])]

    def rule_output(self, rule: Rule) -> list[str]:
        """Return the values that one rule gives for this record."""
        own = {name: self.columns[name] for name in rule.read}
        one = {name: each._replace(shown=[each.shown[self.row]]) for name, each in own.items()}
        return [text for text, _ in pieces_of(compile_rule(rule, self.mapping)(one, 1)[0])]

    def texts(self, predicate: str) -> list[str]:
        """Return the item's public values of a property, as plain text."""
        return [text_of(term) for term in self.item.get(predicate, ())]


class Sample(NamedTuple):
    """What the crosswalk report takes from a source: field names, example records, and a count of records."""

    names: tuple[str, ...] = ()
    """The names of the source's fields, in source order."""
    examples: tuple[ExampleRecord, ...] = ()
    seen: int = 0


def take_sample(run: Run, mapping: Mapping, skip: Collection[Path]) -> Sample:
    """Read the first records of a run, and choose the crosswalk report's examples from them.

    A withheld record is never an example. The files in `skip` are not read.
    """
    processor = run.processor()
    found: list[ExampleRecord] = []
    with scratch_space(), closing(run.batches(RunTarget(own_paths=skip))) as batches:
        for prepared, done in batches:
            places, lifted = processor.lift(prepared.batch)
            for row, place in enumerate(places):
                if fields := lifted.fields[row]:
                    item = next(iter(lifted.public.one(row).values()))
                    found.append(
                        ExampleRecord(
                            prepared.records[place],
                            item,
                            *fields,
                            done.rejected[place],
                            done.withheld[place],
                            mapping,
                        )
                    )
            if run.report.read >= RECORDS_SEEN:
                break
    where = Position(", ".join(run.report.sources[:3]))
    if not found:
        raise DalodError(_NO_FIELDS, where)
    names = _merged_names(example.record.names for example in found)
    if set(map(fold, names)).isdisjoint(map(fold, mapping.source_fields)):
        check_names(mapping, None, names, False, where)
    public = [example for example in found if not example.withheld]
    return Sample(names, _choose_examples(list(filter(_may_be_shown, public)), mapping), len(public))


def _may_be_shown(example: ExampleRecord) -> bool:
    """Return whether a record has no restricted image, and so may be an example in the report."""
    images = image_entries(example.mapping, example.record.names, example.record.values)
    return not any(each.restricted for each in images)


def _merged_names(orders: Iterable[Iterable[str]]) -> tuple[str, ...]:
    """Merge lists of field names into one, without duplicates.

    A name not seen before is inserted after the name that precedes it in the list that it comes from.

    >>> _merged_names(["ac", "abcd", "za"])
    ('z', 'a', 'b', 'c', 'd')
    """
    following: dict[str | None, str | None] = {None: None}
    spellings: dict[str, str] = {}
    for names in dict.fromkeys(map(tuple, orders)):
        before = None
        for name in names:
            if (key := fold(name)) not in spellings:
                spellings[key], following[key], following[before] = name, following[before], key
            before = key
    merged = []
    current = following[None]
    while current is not None:
        merged.append(spellings[current])
        current = following[current]
    return tuple(merged)


def _choose_examples(found: list[ExampleRecord], mapping: Mapping) -> tuple[ExampleRecord, ...]:
    """Return the record with the most public fields filled, and the record that fills the most other fields.

    The two are in source order. Rejected records are chosen only if every record in `found` was rejected.
    """
    passed = [example for example in found if not example.rejected] or found
    public = [name for name, field in mapping.fields.items() if not field.private]
    filled = [{name for name in public if each.columns[name].shown[each.row]} for each in passed]
    chosen: list[int] = []
    covered: set[str] = set()
    for _ in passed[:EXAMPLES]:
        others = (place for place in range(len(passed)) if place not in chosen)
        chosen.append(max(others, key=lambda place: (len(filled[place] - covered), len(filled[place]))))
        covered |= filled[chosen[-1]]
    return tuple(passed[place] for place in sorted(chosen))
