"""The plan of what importing a file would add, change and reject, and carrying out that plan."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from dalod.core.faults import Fault, Finding
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.progress import Progress
from dalod.run.options import RunOptions
from dalod.store import staff_records
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues
from dalod.store.staff_records import BATCH_SIZE, StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench import uploads
from dalod.workbench.automatic_values import AutomaticValues
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.operations import Operation, meets_the_rule
from dalod.workbench.record_merge import MergeConflict

if TYPE_CHECKING:
    from dalod.workbench.upload_reader import UploadedRecord

ImportOutcome = Literal["rejected", "changed", "added", "unchanged"]


class UploadContents(NamedTuple):
    """The result of reading an uploaded file: its records, its columns, and the reader's findings."""

    rows: list[UploadedRecord]
    columns: SourceValues
    """The file's columns, by field name. Each column is a placeholder cell with its repetition path."""
    notes: list[Finding]


class PlannedRecord(NamedTuple):
    """One record of an uploaded file, with the outcome that importing it would have.

    `record` is the validated record, or None if there is nothing to store. `old` is the stored record that
    the row is about, or None if there is none.
    """

    position: Position
    outcome: ImportOutcome
    values: SourceValues
    faults: tuple[Fault, ...]
    record: CheckedRecord | None = None
    old: StoredRecord | None = None
    hold: bool = False
    """Whether the import withholds the record (`Hold.BY_STAFF`) even if the user does not ask for that."""
    conflict: MergeConflict | None = None
    overwriting: PlannedRecord | None = None
    """The alternative plan for a conflicting row, which is used if the user chooses the file's version."""

    @property
    def is_written(self) -> bool:
        """Whether the import stores new values for the record."""
        return self.outcome in ("added", "changed")

    @property
    def is_taken_down(self) -> bool:
        """Whether the import withholds a stored record without changing its values."""
        return self.hold and not self.is_written and bool(self.old and not self.old.deleted)

    @property
    def by_rule(self) -> bool:
        """Whether the import stores the record, and the mapping's rule withholds it."""
        return self.is_written and bool(self.record and meets_the_rule(self.record))


@dataclass
class ImportPlan:
    """The preview of an import: each record's outcome, and the file's missing or unmapped columns."""

    automatic_values: AutomaticValues
    mapping_number: int
    revision: int
    """The store's revision when the plan was made."""
    unmapped: list[str]
    lacking: list[str]
    """The fields that decide whether a record is withheld or blurred, and that the file has no column for."""
    records: list[PlannedRecord] = field(default_factory=list)
    lacks_id_key: bool = False
    """Whether the plan's record ids are provisional, because the store had no key for private ids yet."""

    def with_outcome(self, outcome: ImportOutcome) -> list[PlannedRecord]:
        """Return the planned records that have this outcome. A row with a conflict is not "unchanged"."""
        return [
            each
            for each in self.records
            if each.outcome == outcome and not (each.conflict and outcome == "unchanged")
        ]

    def fingerprint(self) -> str:
        """Return a hash of the plan, to check that the import being confirmed is the one previewed."""
        outcomes = [
            (each.outcome, each.old and each.old.revision, bool(each.conflict)) for each in self.records
        ]
        return blake2b(repr((self.mapping_number, outcomes)).encode(), digest_size=8).hexdigest()

    def is_current(self, context: CollectionContext) -> bool:
        """Return whether the plan can be carried out as it is, because the collection has not changed since."""
        return (
            self.mapping_number == context.mapping_number
            and not self.lacks_id_key
            and not staff_records.serials_changed_after(context.view, context.collection, self.revision)
        )


def read(
    context: CollectionContext, path: Path, options: RunOptions, progress: Callable[[int], None]
) -> UploadContents:
    """Read an uploaded file with the collection's mapping, in a separate process, and return its contents.

    `progress` is called now and then with the number of records read.
    """
    portable = context.stored_mapping.portable
    return UploadContents(*uploads.run_isolated(path, "read", options, portable, progress=progress))


def apply(
    writing: Transaction,
    context: CollectionContext,
    user: str,
    found: ImportPlan,
    file: str,
    progress: Progress,
    hold: bool = False,
    overwrite: Container[int] = (),
) -> int | None:
    """Carry out the import plan `found`, and return its number in the change log, or None if nothing changes.

    If `hold` is true, every imported record is withheld. `overwrite` has the indexes in `found.records` of
    the conflicts in which the file's version wins.
    """
    chosen = [
        each.overwriting if index in overwrite and each.overwriting and each.overwriting.is_written else each
        for index, each in enumerate(found.records)
    ]
    chosen = [each for each in chosen if each.is_written or each.is_taken_down]
    if not chosen:
        return None
    operation = Operation(writing, context, user, "import", gettext("Imported {file}").format(file=file))
    for start in range(0, len(chosen), BATCH_SIZE):
        progress(start, len(chosen))
        batch = chosen[start : start + BATCH_SIZE]
        for is_held in (False, True):
            if some := [each for each in batch if each.is_written and (hold or each.hold) == is_held]:
                operation.put(
                    [each.record for each in some if each.record],
                    [each.old for each in some],
                    Hold.BY_STAFF if is_held else Hold.NONE,
                    [str(each.position) for each in some],
                )
        operation.set_hold([each.old for each in batch if each.old and each.is_taken_down], True)
    progress(len(chosen), len(chosen))
    found.automatic_values.save_serials(writing)
    return operation.number
