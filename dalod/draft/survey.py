"""Survey each field of a source: how often it is filled, whether it is unique, and its sample values."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice

from dalod.core.field_names import fold
from dalod.core.records import SourceRecord
from dalod.mapping.clean_text import FORBIDDEN, null_test
from dalod.mapping.field import DEFAULT_NULLS

MAX_RECORDS = 100_000
MAX_FIELDS = 2000
_SAMPLES = 300
_SAMPLE_CHARACTERS = 400
_REPEATS_NAMED = 5
_VALUES_COUNTED = 30
_is_null = null_test(DEFAULT_NULLS)
_PLACEHOLDER = re.compile(
    r"(?i:\(?null\)?|#?n/a|n\.a\.|none|unknown|undefined|not applicable|onbekend|unbekannt|inconnu|desconocido)"
    r"|NA|NaN|nan|\\N|[-–—－?？.]{1,3}|\[\]|\{\}|0\.0+|0000(?:[-/]?00){0,2}|[無无]|不明|不详|なし"
)


@dataclass
class FieldSurvey:
    """The statistics and sample values of one field of a source."""

    name: str
    filled: int = 0
    """The number of records in which the field has a value that is not a placeholder."""
    repeated: bool = False
    """Whether any record has several values in the field."""
    samples: dict[str, None] = field(default_factory=dict)
    """The field's first few hundred distinct values, as the keys of a dict that keeps their order."""
    rows: dict[int, str] = field(default_factory=dict)
    """The field's first value in each of the first few hundred records that fill it, by record number."""
    placeholders: dict[str, None] = field(default_factory=dict)
    """The texts that the field has in place of a value, such as `NULL`, as the keys of a dict."""
    keys: set[int] | None = field(default_factory=set)
    """The hashes of the field's values, or None once it is clear that the field cannot be the id."""
    continuations: int = 0
    """The number of records whose value in the field is the same as that of the record before."""
    repeats: dict[str, None] = field(default_factory=dict)
    """The first few values that occur in more than one record, as the keys of a dict."""
    counts: dict[str, int] | None = field(default_factory=dict)
    """How often each text occurs in the field, including `0` and placeholders.

    It is None if the field has more than 30 different texts.
    """
    _last: str = ""

    def share(self, holds: Callable[[str], object]) -> float:
        """Return the fraction, from 0 to 1, of the field's sample values for which `holds` returns true."""
        return sum(bool(holds(text)) for text in self.samples) / (len(self.samples) or 1)

    @property
    def variety(self) -> float:
        """The fraction of the first records' values that are distinct, which is near 0 for a constant."""
        return len(set(self.rows.values())) / (len(self.rows) or 1)

    def add(self, number: int, texts: list[str]) -> None:
        """Update the field's statistics and samples with `texts`, its values in the record `number`."""
        self.filled += 1
        self.repeated |= len(texts) > 1
        if len(self.samples) < _SAMPLES:
            self.samples.update(dict.fromkeys(map(_as_sample, texts)))
        if len(self.rows) < _SAMPLES:
            self.rows[number] = _as_sample(texts[0])
        if self.keys is not None:
            self._add_key(self.keys, texts[0])

    def count(self, cells: list[str]) -> None:
        """Add the field's `cells` in one record to `counts`, as the source has them."""
        if self.counts is not None:
            for text in filter(None, map(str.strip, cells)):
                sample = _as_sample(text)
                self.counts[sample] = self.counts.get(sample, 0) + 1
            if len(self.counts) > _VALUES_COUNTED:
                self.counts = None

    def _add_key(self, keys: set[int], text: str) -> None:
        if hash(text) in keys:
            self.continuations += text == self._last
            if len(self.repeats) < _REPEATS_NAMED:
                self.repeats[_as_sample(text)] = None
        keys.add(hash(text))
        self._last = text
        scattered = self.filled - len(keys) - self.continuations
        if self.repeated or scattered > 100 + self.filled // 20:
            self.keys = None


def _as_sample(text: str) -> str:
    return FORBIDDEN.sub("", text[:_SAMPLE_CHARACTERS])


@dataclass
class Survey:
    """A summary of a source: a `FieldSurvey` for each field, and counts of the records.

    `records` counts the ordinary records, `broken` the unreadable records, and `graphs` the RDF records.
    """

    records: int = 0
    broken: int = 0
    graphs: int = 0
    is_table: bool = True
    """Whether all the records are rows of a table."""
    fields: dict[str, FieldSurvey] = field(default_factory=dict)
    """The survey of each field, in the source's order, keyed by the name as `fold` normalises it."""


def survey(records: Iterable[SourceRecord]) -> Survey:
    """Read up to `MAX_RECORDS` records, and return statistics and sample values for their fields."""
    result = Survey()
    for record in islice(records, MAX_RECORDS):
        result.broken += record.kind == "broken"
        result.graphs += record.kind == "graph"
        result.is_table &= record.kind in ("row", "broken")
        result.records += record.kind not in ("broken", "graph")
        for name, cell in zip(record.names, record.values, strict=True):
            found = result.fields.get(fold(name))
            if found is None and len(result.fields) < MAX_FIELDS:
                found = result.fields[fold(name)] = FieldSurvey(name.strip())
            raw = [cell] if isinstance(cell, str) else [text for text, _, _ in cell]
            if found:
                found.count(raw)
            if found and (texts := [text for text in map(str.strip, raw) if _is_value(text, found)]):
                found.add(result.records, texts)
    return result


def _is_value(text: str, found: FieldSurvey) -> bool:
    """Return whether `text` is a real value. If it is a placeholder such as `NULL`, note it in `found`."""
    if _is_null(text):
        return False
    if len(text) < 15 and _PLACEHOLDER.fullmatch(text):
        found.placeholders[text] = None
        return False
    return True
