"""Plan what importing a file would add, change and reject, and carry out that plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from dalod.core.faults import Fault, Finding
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.run.options import RunOptions
from dalod.store import change_log, edits
from dalod.store.source_values import Values, differing, merge_values
from dalod.store.staff_records import BATCH_SIZE, StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench import uploads
from dalod.workbench.automatic_values import AutomaticValues
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_values import repeating_groups, to_form_values

if TYPE_CHECKING:
    from dalod.workbench.upload_reader import UploadedRecord

ImportOutcome = Literal["rejected", "changed", "added", "unchanged"]


class UploadContents(NamedTuple):
    """The result of reading an uploaded file: its records, its field names, and the reader's findings."""

    rows: list[UploadedRecord]
    names: list[str]
    notes: list[Finding]


class PlannedRecord(NamedTuple):
    """One record of an uploaded file, with the outcome that importing it would have.

    `record` is the validated record, or None if it was unreadable. `old` is the stored record with the same
    key, or None if there is none.
    """

    position: Position
    outcome: ImportOutcome
    values: Values
    faults: tuple[Fault, ...]
    record: CheckedRecord | None = None
    old: StoredRecord | None = None


@dataclass
class ImportPlan:
    """The preview of an import: the outcome for each record of a file, and the file's unmapped columns."""

    automatic_values: AutomaticValues
    unmapped: list[str]
    records: list[PlannedRecord] = field(default_factory=list)

    def with_outcome(self, outcome: ImportOutcome) -> list[PlannedRecord]:
        """Return the planned records that have this outcome."""
        return [planned for planned in self.records if planned.outcome == outcome]

    def fingerprint(self, context: CollectionContext) -> str:
        """Return a hash of the plan, to check that the import being confirmed is the one previewed."""
        outcomes = [(planned.outcome, planned.old and planned.old.revision) for planned in self.records]
        return blake2b(repr((context.mapping_number, outcomes)).encode(), digest_size=8).hexdigest()


def read(context: CollectionContext, path: Path, options: RunOptions) -> UploadContents:
    """Read an uploaded file with the collection's mapping, in a separate process, and return its contents."""
    return UploadContents(*uploads.run_isolated(path, "read", options, context.stored_mapping.portable))


def plan(context: CollectionContext, user: str, contents: UploadContents, clear: bool) -> ImportPlan:
    """Return the plan of what importing a file would add, change and reject, without changing the store.

    A stored record keeps its value for a field that the file lacks. It also keeps its value for a field that
    the file leaves empty, unless `clear` is true.
    """
    known = {fold(name) for name in context.form.inputs}
    automatic_values = AutomaticValues(context, user)
    found = ImportPlan(automatic_values, [name for name in contents.names if fold(name) not in known])
    cleared = {fold(name) for name in contents.names} if clear else set()
    seen: dict[str, Position] = {}
    for start in range(0, len(contents.rows), BATCH_SIZE):
        rows = contents.rows[start : start + BATCH_SIZE]
        found.records += _plan_batch(context, automatic_values, rows, cleared, seen)
    return found


def apply(writing: Transaction, context: CollectionContext, user: str, found: ImportPlan) -> None:
    """Store the records that an import plan adds or changes, and write a change-log entry for each."""
    to_write = [planned for planned in found.records if planned.outcome in ("added", "changed")]
    for start in range(0, len(to_write), BATCH_SIZE):
        some = to_write[start : start + BATCH_SIZE]
        records = [planned.record for planned in some if planned.record]
        serials = edits.put(
            writing, context.collection, context.mapping_number, records, [planned.old for planned in some]
        )
        edits.mark_edited(writing, serials)
        for planned, serial in zip(some, serials, strict=True):
            action: change_log.Action = "edit" if planned.old else "add"
            before = planned.old.values if planned.old else None
            change_log.add_entry(
                writing,
                user,
                action,
                context.collection,
                serial,
                before,
                planned.values,
                file=str(planned.position),
            )
    found.automatic_values.save_serials(writing)


def _plan_batch(
    context: CollectionContext,
    automatic_values: AutomaticValues,
    rows: Sequence[UploadedRecord],
    cleared: set[str],
    seen: dict[str, Position],
) -> Iterator[PlannedRecord]:
    """Validate a batch of uploaded records, and yield each with the outcome that importing it would have.

    `cleared` has the normalised names of the fields in which an empty cell erases the stored value. `seen`
    maps each record key to its first position in the file, and is updated to detect duplicates.
    """
    given = [values or {} for _, values, _ in rows]
    olds = [_live_record(context, each) for each in context.stored_mapping.identify(given, context.id_key)]
    merged = [_merge(context, values, old, cleared) for values, old in zip(given, olds, strict=True)]
    filled = [
        automatic_values.fill_in(values, old and old.values) for values, old in zip(merged, olds, strict=True)
    ]
    checked = context.check(filled, [old.id if old else "" for old in olds])
    for (position, values, read_faults), old, typed, record in zip(rows, olds, merged, checked, strict=True):
        if values is None:
            yield PlannedRecord(position, "rejected", {}, read_faults)
            continue
        faults = read_faults + record.faults
        if record.id and seen.setdefault(record.key, position) is not position:
            faults += (_duplicate_fault(seen[record.key]),)
        if any(fault.severity == "error" for fault in faults):
            outcome: ImportOutcome = "rejected"
        elif old is None:
            outcome = "added"
        else:
            sides = (
                to_form_values(context.form, context.form.without_automatic(each))
                for each in (old.values, typed)
            )
            outcome = "changed" if differing(old.values, typed) and differing(*sides) else "unchanged"
        yield PlannedRecord(position, outcome, record.values, faults, record, old)


def _live_record(context: CollectionContext, key: str) -> StoredRecord | None:
    return context.live_with_key(key) if key else None


def _merge(context: CollectionContext, values: Values, old: StoredRecord | None, cleared: set[str]) -> Values:
    """Return the values of the stored record `old`, if there is one, updated with an imported record's `values`."""
    if old is None:
        return values
    return merge_values(old.values, values, cleared, repeating_groups(context.form, old.values, values))


def _duplicate_fault(first: Position) -> Fault:
    message = gettext(
        "It is the same record as at {position}. Give each its own id, or remove one of the two."
    ).format(position=first)
    return Fault("error", "repeated-id", message)
