"""Write and read the version cell in each row of a downloaded workbook.

When the workbook is uploaded again, the version shows what the curator edited. It is an ordinary cell, so it
stays with its row when the sheet is sorted or saved by another program.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

from dalod.core.records import Cell
from dalod.output.source_table import with_own_paths
from dalod.store.source_values import SourceValues, trimmed
from dalod.store.staff_records import StoredRecord
from dalod.workbench.collection_context import CollectionContext

VERSION_COLUMN = "dalod-version"

_VERSION = re.compile(r"v([0-9]{1,15})-([0-9]{1,15})-([0-9a-f]{8})-([0-9a-f]{12})(-w)?")
_LINE_END = re.compile("\r\n?")
_LOST_IN_A_SHEET = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class RowVersion(NamedTuple):
    """The version of a downloaded row: which record it came from, and that record's state at the download."""

    serial: int
    since: int
    """The number of the change log's latest entry at the download."""
    address: str
    """A hash of the record's IRI, since the serial means another record in another store."""
    digest: str
    """A hash of the row's values, from `row_digest`."""
    withheld: bool

    @classmethod
    def of(cls, context: CollectionContext, record: StoredRecord, since: int) -> RowVersion:
        """Return a stored record's current version. `since` is the number of the log's latest entry."""
        digest = row_digest(context, record.values)
        return cls(record.serial, since, address_hash(context, record.key), digest, bool(record.withheld))

    @classmethod
    def parse(cls, text: str) -> RowVersion | None:
        """Return the `RowVersion` written in a cell's text, or None if the text is not a version."""
        match = _VERSION.fullmatch(text.strip())
        return cls(int(match[1]), int(match[2]), match[3], match[4], bool(match[5])) if match else None

    def text(self) -> str:
        """Return the version as the text of a cell, which no spreadsheet takes for a number or a date."""
        return f"v{self.serial}-{self.since}-{self.address}-{self.digest}{'-w' * self.withheld}"


def address_hash(context: CollectionContext, key: str) -> str:
    """Return a short hash of the IRI of the collection's record with this key."""
    return blake2b(ascii((context.collection.iri, key)).encode(), digest_size=4).hexdigest()


def row_digest(context: CollectionContext, values: SourceValues) -> str:
    """Return a hash of a record's editable values, which is the same for the record and for its unedited row."""
    inputs = context.form.inputs
    editable = [name for name in values if name in inputs and not inputs[name].automatic]
    fields = sorted((name, cells) for name in editable if (cells := comparable(values[name])))
    return blake2b(ascii(fields).encode(), digest_size=6).hexdigest()


def comparable(cells: Sequence[Cell]) -> list[tuple[tuple[int, ...], str]]:
    """Return a field's (repetition path, text) pairs, without the details that a spreadsheet may alter.

    Those are the kind of line end, control characters, surrounding spaces and the language.
    """
    texts = (
        (trimmed(path), _LOST_IN_A_SHEET.sub("", _LINE_END.sub("\n", text)).strip())
        for text, path, _ in with_own_paths(cells)
    )
    return sorted(pair for pair in texts if pair[1])
