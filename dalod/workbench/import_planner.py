"""Work out what importing each row of an uploaded file would do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.progress import Progress
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues, differing
from dalod.store.staff_records import BATCH_SIZE, StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench.automatic_values import AutomaticValues
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_values import to_form_values
from dalod.workbench.import_plan import ImportOutcome, ImportPlan, PlannedRecord, UploadContents
from dalod.workbench.operations import meets_the_rule
from dalod.workbench.record_merge import Merged, Merger
from dalod.workbench.row_versions import VERSION_COLUMN, RowVersion, address_hash, row_digest
from dalod.workbench.specification.value_migration import migrate_old_values

if TYPE_CHECKING:
    from dalod.workbench.upload_reader import UploadedRecord

_KEY_IS_TAKEN = gettext(
    "This row was downloaded from one record, and now has the id of another. Correct its id, or empty its "
    "cell under {column} to change that other record."
).format(column=VERSION_COLUMN)


def plan(
    context: CollectionContext, user: str, contents: UploadContents, clear: bool, progress: Progress
) -> ImportPlan:
    """Return the plan of what importing a file would add, change and reject, without changing the store.

    A stored record keeps its value for a field that the file lacks. It also keeps its value for a field that
    the file leaves empty, unless `clear` is true or the row was downloaded with that value in it.
    """
    planner = _ImportPlanner(context, user, contents, clear)
    for start in range(0, len(contents.rows), BATCH_SIZE):
        progress(start, len(contents.rows))
        planner.plan.records += planner.plan_batch(contents.rows[start : start + BATCH_SIZE])
    return planner.plan


class _ImportPlanner:
    """Builds the `ImportPlan` of one file, a batch of rows at a time."""

    def __init__(self, context: CollectionContext, user: str, contents: UploadContents, clear: bool) -> None:
        self._context = context
        self._had_id_key = context.view.setting("id_key") is not None
        self._merger = Merger(context, contents.columns, clear)
        self._seen: dict[str | int, Position] = {}
        """The position of the first row about each record, by the record's key and by its serial."""
        versions = (row.version for row in contents.rows if row.version)
        self._since = next((each.since for each in versions if self._merger.downloaded(each)), None)
        """The change log's latest entry number when the file was downloaded from this collection.

        It is None if the file was not downloaded from this collection.
        """
        self._originals = self._original_rows(contents.rows)
        names = contents.columns if self._since is None else self._merger.columns_since(self._since)
        known, present = set(map(fold, context.form.inputs)), set(map(fold, names))
        deciding = dict.fromkeys((*context.mapping.withhold_fields, *context.mapping.blur_fields))
        self.plan = ImportPlan(
            AutomaticValues(context, user),
            context.mapping_number,
            # A write transaction has already raised the revision by one, but may yet be rolled back.
            context.view.setting("revision", 0) - isinstance(context.view, Transaction),
            [name for name in names if fold(name) not in known],
            [name for name in deciding if fold(name) not in present],
        )

    def plan_batch(self, rows: Sequence[UploadedRecord]) -> Iterator[PlannedRecord]:
        """Yield each uploaded record of a batch, with the outcome that importing the record would have."""
        keys = self._context.stored_mapping.identify([self._renamed(row) for row in rows], self._id_key)
        merged = [self._merge(row, key) for row, key in zip(rows, keys, strict=True)]
        for row, each, planned in zip(rows, merged, self._validate(rows, merged), strict=True):
            if each.conflict and not any(fault.code == "repeated-id" for fault in planned.faults):
                (overwriting,) = self._validate([row], [Merged(each.old, each.conflict.overwritten)])
                yield planned._replace(conflict=each.conflict, overwriting=overwriting)
            else:
                yield planned

    def _original_rows(self, rows: Sequence[UploadedRecord]) -> dict[int, UploadedRecord]:
        """Return the uploaded row that corresponds to each downloaded record, by the record's serial.

        If several rows have the same serial, the best match is chosen. The other rows are copies that the
        curator made to start new records.
        """
        claims: dict[int, list[tuple[UploadedRecord, RowVersion]]] = {}
        for row in rows:
            if row.version:
                claims.setdefault(row.version.serial, []).append((row, row.version))

        def likeness(claim: tuple[UploadedRecord, RowVersion]) -> tuple[bool, bool]:
            (row, version), context = claim, self._context
            (key,) = context.stored_mapping.identify([self._renamed(row)], context.id_key)
            return (
                address_hash(context, key) == version.address,
                row_digest(context, row.values or {}) == version.digest,
            )

        return {
            serial: (max(each, key=likeness) if each[1:] else each[0])[0] for serial, each in claims.items()
        }

    def _id_key(self) -> bytes:
        """Return the store's key for private ids, and note in the plan if the store had none."""
        self.plan.lacks_id_key = not self._had_id_key
        return self._context.id_key()

    def _renamed(self, row: UploadedRecord) -> SourceValues:
        """Return a row's values with any field and term renames made since its file was downloaded."""
        values = row.values or {}
        return values if self._since is None else migrate_old_values(self._context, values, self._since)

    def _merge(self, row: UploadedRecord, key: str) -> Merged:
        if row.values is None:
            return Merged(None, {})
        version = row.version
        if version and self._originals[version.serial] is row and (found := self._merger.downloaded(version)):
            return self._merger.three_ways(version, row.values, *found)
        return self._merger.by_key(self._renamed(row), self._context.with_key(key) if key else None)

    def _validate(self, rows: Sequence[UploadedRecord], merged: Sequence[Merged]) -> Iterator[PlannedRecord]:
        """Yield the plan for each row, given its merged values. A row that changes nothing is not validated."""
        changing = {
            index: each
            for index, (row, each) in enumerate(zip(rows, merged, strict=True))
            if row.values is not None and self._changes(each)
        }
        filled = [
            self.plan.automatic_values.fill_in(values, old and (old.values or values))
            for old, values, _ in changing.values()
        ]
        ids = [old.id if old else "" for old, _, _ in changing.values()]
        checked = dict(zip(changing, self._context.check(filled, ids) if filled else (), strict=True))
        for index, (row, (old, values, _)) in enumerate(zip(rows, merged, strict=True)):
            record = checked.get(index)
            faults = (*row.faults, *(record.faults if record else ()), *self._id_faults(row, record, old))
            outcome: ImportOutcome = "changed" if old and not old.deleted else "added"
            if row.values is None or any(fault.severity == "error" for fault in faults):
                outcome = "rejected"
            elif record is None:
                outcome = "unchanged"
            hold = self._must_hold(row, outcome, record, old)
            yield PlannedRecord(
                row.position, outcome, record.values if record else values, faults, record, old, hold
            )

    def _changes(self, merged: Merged) -> bool:
        """Return whether importing `merged` would add or restore a record, or change what its form shows."""
        old, form = merged.old, self._context.form
        if old is None or old.deleted:
            return old is None or bool(merged.values)
        sides = (to_form_values(form, form.without_automatic(each)) for each in (old.values, merged.values))
        return old.values != merged.values and bool(
            differing(old.values, merged.values) and differing(*sides)
        )

    def _id_faults(
        self, row: UploadedRecord, record: CheckedRecord | None, old: StoredRecord | None
    ) -> list[Fault]:
        """Return a list with one error if a row repeats an earlier row's record or takes another record's id.

        Otherwise return [].
        """
        if record and old and record.key != old.key and self._context.live_with_key(record.key):
            return [Fault("error", "repeated-id", _KEY_IS_TAKEN)]
        names: list[str | int] = [old.serial, old.key] if old else []
        for name in [*names, record.key] if record and record.id else names:
            if (first := self._seen.setdefault(name, row.position)) is not row.position:
                message = gettext(
                    "It is the same record as at {position}. Give each its own id, or remove one of the two."
                ).format(position=first)
                return [Fault("error", "repeated-id", message)]
        return []

    def _must_hold(
        self,
        row: UploadedRecord,
        outcome: ImportOutcome,
        record: CheckedRecord | None,
        old: StoredRecord | None,
    ) -> bool:
        """Return whether the import must withhold a row's record, whatever the user chooses.

        It must if the file marks the record as withheld, or if the record is new and the file lacks a column
        needed for withholding or blurring. It must also if a rejected row meets the mapping's withholding
        rule and its stored record is public.
        """
        if old is None:
            return row.withheld or bool(self.plan.lacking)
        if old.withheld & Hold.BY_STAFF:
            return False
        was_marked = self._since is not None and row.version and row.version.withheld
        is_marked = row.withheld and not was_marked
        return is_marked or bool(
            outcome == "rejected" and record and meets_the_rule(record) and not old.withheld
        )
