"""Survey each field of a source: how often it is filled, whether it is unique, and its sample values."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice

from dalod.core.field_names import fold
from dalod.core.records import SourceRecord
from dalod.mapping.clean_text import FORBIDDEN, null_test
from dalod.mapping.spec import DEFAULT_NULLS

MAX_RECORDS = 100_000
MAX_FIELDS = 2000
_SAMPLES = 300
_SAMPLE_CHARACTERS = 400
_is_null = null_test(DEFAULT_NULLS)


@dataclass
class FieldSurvey:
    """The statistics and sample values of one field of a source."""

    name: str
    filled: int = 0
    """The number of records in which the field has a value."""
    repeated: bool = False
    samples: dict[str, None] = field(default_factory=dict)
    """The field's first few hundred distinct values, as the keys of a dict that keeps their order."""
    keys: set[int] | None = field(default_factory=set)
    """The hashes of the field's values, which are kept to check that the values are unique.

    The attribute becomes None once a value occurs twice, or a record has several values in the field.
    """

    def share(self, holds: Callable[[str], object]) -> float:
        """Return the fraction, from 0 to 1, of the field's sample values for which `holds` returns true."""
        return sum(bool(holds(text)) for text in self.samples) / (len(self.samples) or 1)

    def add(self, texts: list[str]) -> None:
        """Update the field's statistics and samples with `texts`, the values that one record has in it."""
        self.filled += 1
        self.repeated |= len(texts) > 1
        if len(self.samples) < _SAMPLES:
            self.samples.update(dict.fromkeys(FORBIDDEN.sub("", text[:_SAMPLE_CHARACTERS]) for text in texts))
        if self.keys is not None:
            self.keys.add(hash(texts[0]))
            if self.repeated or len(self.keys) < self.filled:
                self.keys = None


@dataclass
class Survey:
    """A summary of a source: a `FieldSurvey` for each field, and counts of the records.

    `records` counts the ordinary records, `broken` the unreadable records, and `graphs` the RDF records.
    """

    records: int = 0
    broken: int = 0
    graphs: int = 0
    fields: dict[str, FieldSurvey] = field(default_factory=dict)
    """The survey of each field, in the source's order, keyed by the name as `fold` normalises it."""

    def is_key(self, found: FieldSurvey) -> bool:
        """Return whether the field `found` could be the records' id.

        Every record must have exactly one value in the field, and no two records the same value.
        """
        return found.keys is not None and found.filled == self.records


def survey(records: Iterable[SourceRecord]) -> Survey:
    """Read up to `MAX_RECORDS` records, and return statistics and sample values for their fields."""
    result = Survey()
    for record in islice(records, MAX_RECORDS):
        result.broken += record.kind == "broken"
        result.graphs += record.kind == "graph"
        result.records += record.kind not in ("broken", "graph")
        for name, cell in zip(record.names, record.values, strict=True):
            found = result.fields.get(fold(name))
            if found is None and len(result.fields) < MAX_FIELDS:
                found = result.fields[fold(name)] = FieldSurvey(name.strip())
            raw = [cell] if isinstance(cell, str) else [text for text, _, _ in cell]
            if found and (texts := [text for text in map(str.strip, raw) if not _is_null(text)]):
                found.add(texts)
    return result
