"""Warn of each `type: item` value that is the id of no record, without holding the ids in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dalod.core.faults import Fault
from dalod.core.messages import gettext, ngettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.core.repeated_keys import Reference, ReferenceLedger
from dalod.mapping.identity import ItemNames
from dalod.mapping.spec import Mapping
from dalod.read.tables.several_rows import RecordRows
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchResult, ItemLink

MAX_WARNINGS = 1000
"""The most broken links that get a warning each. A report keeps these warnings in memory."""

_MISSING = gettext(
    "{field} is not the id of any record, so its link leads nowhere. Add that record, or correct {field}."
)


class ItemLinkCheck:
    """Collects a run's items and the links between them, and finds the links that lead to no item.

    `is_stored` tells whether the target already has the item with a given IRI. It is None except for a load.
    """

    def __init__(self, mapping: Mapping | None, is_stored: Callable[[str], bool] | None) -> None:
        self._is_stored = is_stored
        self._ledger = ReferenceLedger() if mapping and mapping.item_fields else None

    def observe(self, prepared: PreparedBatch, done: BatchResult) -> None:
        """Remember a finished batch's items, and its links to items that have not been seen yet."""
        names = prepared.batch.item_names
        if self._ledger is None or names is None:
            return
        references = []
        for link in done.links:
            record, value = prepared.records[link.place], "" if link.is_private else link.id
            line = _line_of(link, record, names)
            references.append(Reference(link.term, link.field, value, record.file, line, record.sheet))
        self._ledger.enter((task.term for task in prepared.batch.tasks), references)

    def warnings(self) -> Iterator[tuple[Position, Fault]]:
        """Yield a warning and its position for each broken link, in source order, after the last batch."""
        if self._ledger is None:
            return
        count = 0
        for term, field, value, file, line, sheet in self._ledger.unresolved():
            if self._is_stored and self._is_stored(term[1:-1]):
                continue
            count += 1
            if count <= MAX_WARNINGS:
                fault = Fault("warning", "item-missing", _MISSING.format(field=field), field, value)
                yield Position(file, line, sheet), fault
        if count > MAX_WARNINGS:
            message = ngettext(
                "{count:,} more link leads to no record.",
                "{count:,} more links lead to no record.",
                count - MAX_WARNINGS,
            )
            yield Position(""), Fault("warning", "item-missing", message)

    def close(self) -> None:
        """Close and delete the temporary database."""
        if self._ledger is not None:
            self._ledger.close()


def _line_of(link: ItemLink, record: SourceRecord, names: ItemNames) -> int:
    """Return the line of the source on which a record gives the id that a link was made from."""
    if not isinstance(record.locate, RecordRows):
        return (record.locate(link.field) if record.locate else 0) or record.line
    hashed = record.locate.texts(link.field).items() if names.key is not None else ()
    line = next((line for text, line in hashed if names.public_id(text) == link.id), 0)
    return line or record.locate(link.field, link.id) or record.line
