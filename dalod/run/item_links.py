"""Warn of each `type: item` value that is the id of no record, or that makes a record its own parent."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dalod.core.faults import Fault
from dalod.core.messages import gettext, ngettext
from dalod.core.position import Position
from dalod.core.repeated_keys import Reference, ReferenceLedger
from dalod.core.terms import iri
from dalod.mapping.lift.node_details import predicates_of
from dalod.mapping.spec import Mapping
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchResult

MAX_WARNINGS = 1000
"""The most broken links that get a warning each. A report keeps these warnings in memory."""

_PART_OF = iri("dcterms:isPartOf")
_MISSING = gettext(
    "{field} is not the id of any record, so its link leads nowhere. Add that record, or correct {field}."
)
_OWN_PARENT = gettext(
    "{field} is this record's own id, but a record cannot be part of itself. Correct {field}, or leave it empty."
)


class ItemLinkCheck:
    """Collects a run's items and the links between them, and finds the links that lead to no item.

    The ids are kept on disk, and not in memory.
    `is_stored` tells whether the target already has the item with a given IRI. It is None except for a load.
    """

    def __init__(self, mapping: Mapping | None, is_stored: Callable[[str], bool] | None) -> None:
        self._is_stored = is_stored
        self._ledger = ReferenceLedger() if mapping and mapping.item_fields else None
        fields = [mapping.fields[name] for name in mapping.item_fields] if mapping else []
        self._parent_fields = {each.source_label for each in fields if _PART_OF in predicates_of(each)}
        self._own_parents: list[tuple[Position, Fault]] = []

    def observe(self, prepared: PreparedBatch, done: BatchResult) -> None:
        """Remember a finished batch's items, and its links to items that have not been seen yet."""
        if self._ledger is None:
            return
        references = []
        for link in done.links:
            record, line, value = prepared.heads[link.place], link.line, "" if link.is_private else link.id
            references.append(Reference(link.term, link.field, value, record.file, line, record.sheet))
            is_own = link.term == record.term and link.field in self._parent_fields
            if is_own and len(self._own_parents) < MAX_WARNINGS:
                message = _OWN_PARENT.format(field=link.field)
                fault = Fault("warning", "item-own-parent", message, link.field, value)
                self._own_parents.append((Position(record.file, line, record.sheet), fault))
        self._ledger.enter((head.term for head in prepared.heads), references)

    def warnings(self) -> Iterator[tuple[Position, Fault]]:
        """Yield (position, warning) for each link from a record to itself, then for each broken link.

        Call this after the last batch.
        """
        if self._ledger is None:
            return
        yield from self._own_parents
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
