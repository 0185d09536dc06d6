"""Survey a source's fields: how often each is filled, whether its values are unique, and what some of them are."""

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
    """What one field of a source holds."""

    name: str
    filled: int = 0
    """The number of records in which the field has a value."""
    repeated: bool = False
    samples: dict[str, None] = field(default_factory=dict)
    """The first distinct values."""
    keys: set[int] | None = field(default_factory=set)
    """The hashes of its values, for as long as no value has come twice."""

    def share(self, holds: Callable[[str], object]) -> float:
        """Return the share of the sample values that pass a test, from 0 to 1."""
        return sum(bool(holds(text)) for text in self.samples) / (len(self.samples) or 1)

    def add(self, texts: list[str]) -> None:
        """Count the values that one record has in this field."""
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
    """What a source holds: its fields, and the numbers of its ordinary, unreadable and RDF records."""

    records: int = 0
    broken: int = 0
    graphs: int = 0
    fields: dict[str, FieldSurvey] = field(default_factory=dict)
    """The fields by folded name, in the source's order."""

    def is_key(self, found: FieldSurvey) -> bool:
        """Whether a field could identify the records: each has exactly one value in it, and no two the same."""
        return found.keys is not None and found.filled == self.records


def survey(records: Iterable[SourceRecord]) -> Survey:
    """Read up to `MAX_RECORDS` records, and return what their fields hold."""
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
