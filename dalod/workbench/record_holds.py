"""Withhold or publish one record, and find out why it is withheld."""

from __future__ import annotations

from dalod.core.field_names import fold
from dalod.mapping.withhold import WITHHELD_COLUMN, is_marked
from dalod.store import change_log, edits
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues, texts
from dalod.store.staff_records import StoredRecord
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.operations import meets_the_rule

LIFTABLE = Hold.BY_STAFF | Hold.BY_SOURCE
"""The reasons for withholding that the staff can clear by publishing a single record."""


def has_mark(values: SourceValues) -> bool:
    """Return whether a record's values withhold it through the source column `dalod:withheld`."""
    return any(is_marked(texts(cells)) for name, cells in values.items() if fold(name) == WITHHELD_COLUMN)


def without_mark(values: SourceValues) -> SourceValues:
    """Return a record's values without the source column `dalod:withheld`."""
    return {name: cells for name, cells in values.items() if fold(name) != WITHHELD_COLUMN}


def holds_of(context: CollectionContext, record: StoredRecord) -> Hold:
    """Return the reasons why a record is withheld, for display to the staff.

    The store counts a value of `dalod:withheld` as `BY_RULE`, but the result counts it as `BY_SOURCE`.
    """
    holds = Hold(record.withheld)
    if not has_mark(record.values):
        return holds
    (unmarked,) = context.check([without_mark(record.values)], [record.id])
    return (holds if meets_the_rule(unmarked) else holds & ~Hold.BY_RULE) | Hold.BY_SOURCE


def take_down(writing: Transaction, context: CollectionContext, user: str, record: StoredRecord) -> None:
    """Withhold a record on the staff's behalf and log that. Do nothing if the staff withhold it already."""
    if not record.withheld & Hold.BY_STAFF:
        writing.withhold(context.collection, [record.serial], Hold.BY_STAFF)
        _log(context, user, record, held=True)


def release(
    writing: Transaction, context: CollectionContext, user: str, record: StoredRecord, holds: Hold = LIFTABLE
) -> None:
    """Clear the reasons for withholding in `holds` from a record, and log the change.

    Clearing `BY_SOURCE` also removes the record's `dalod:withheld` value. The record stays withheld if
    another reason remains.
    """
    unmarks = bool(holds & Hold.BY_SOURCE) and has_mark(record.values)
    if unmarks:
        checked = context.check([without_mark(record.values)], [record.id])
        edits.put(writing, context.collection, context.mapping_number, checked, [record])
        edits.mark_edited(writing, [record.serial])
    if unmarks or record.withheld & holds:
        writing.release(context.collection, [record.serial], holds)
        _log(context, user, record, held=False)


def _log(context: CollectionContext, user: str, old: StoredRecord, held: bool) -> None:
    """Log that a record was just withheld or released. `old` is the record before that change."""
    action: change_log.Action = "withhold" if held else "release"
    after = context.record(old.serial).values
    change_log.add_entry(
        context.view, user, action, context.collection, old.serial, old.values, after, held=held
    )
