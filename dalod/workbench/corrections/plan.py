"""Work out what a correction would do to each of many records, and carry it out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import Text, gettext
from dalod.core.progress import Progress
from dalod.mapping.images import image_entries
from dalod.mapping.withhold import WITHHELD_COLUMN
from dalod.store.holds import Hold
from dalod.store.images.pictures import StaffPicture, pictures_of
from dalod.store.images.restriction import Restriction, is_restricted
from dalod.store.source_values import SourceValues, as_cells, differing
from dalod.store.staff_records import BATCH_SIZE, StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench.automatic_values import AutomaticValues
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.corrections.field_edit import FieldEdit
from dalod.workbench.hold_reasons import hold_reasons
from dalod.workbench.operations import Operation, meets_the_rule

_KEY_TAKEN = Fault(
    "error",
    "repeated-id",
    gettext("This would give two records the same key. Correct the key of one of them first."),
)


@dataclass(frozen=True)
class HoldEdit:
    """A correction that withholds records from the public, or publishes them if `withheld` is false."""

    withheld: bool

    @property
    def summary(self) -> Text:
        """A sentence that describes the correction, for its preview and for the change log."""
        return gettext("Hold back records.") if self.withheld else gettext("Publish records.")


Correction = FieldEdit | HoldEdit


class RecordChange(NamedTuple):
    """What a correction would do to one record."""

    old: StoredRecord
    values: SourceValues
    """The record's values after the correction."""
    key: str
    withheld: int
    """The reasons why the record would be withheld after the correction, as `Hold` flags, or 0 for none."""
    errors: Sequence[Fault] = ()
    """The reasons to reject the change. Errors that the record already had are not among them."""
    checked: CheckedRecord | None = None
    """The corrected record, ready to store.

    It is None in a preview, and when the record is only withheld or published, with no change to its values.
    """


class CorrectionPreview(NamedTuple):
    """What a correction would do to the chosen records."""

    changed: list[RecordChange]
    rejected: list[RecordChange]
    unchanged: int
    unrestricted: list[RecordChange]
    """The changes after which the mapping would no longer restrict one of the record's pictures."""

    def with_effect(self, effect: Literal["published", "taken down", "renumbered"]) -> list[RecordChange]:
        """Return the record changes that have the given `effect`. "renumbered" means that the key changes."""
        if effect == "renumbered":
            return [each for each in self.changed if each.key != each.old.key]
        wanted = (True, False) if effect == "published" else (False, True)
        return [each for each in self.changed if (bool(each.old.withheld), bool(each.withheld)) == wanted]


def preview(
    context: CollectionContext, user: str, correction: Correction, serials: Sequence[int], progress: Progress
) -> CorrectionPreview:
    """Return what a correction would do to the records with these serials, without changing the store."""
    automatic_values = AutomaticValues(context, user)
    changes = _rejecting_shared_keys(
        [
            change._replace(checked=None, old=change.old._replace(graph=None))
            for records in _batches(context, serials, progress)
            for change in _changes(context, automatic_values, correction, records)
        ]
    )
    changed = [each for each in changes if not each.errors]
    pictures = pictures_of(context.view, [each.old.serial for each in changed])
    return CorrectionPreview(
        changed,
        [each for each in changes if each.errors],
        len(serials) - len(changes),
        [each for each in changed if _lifts_restriction(context, each, pictures.get(each.old.serial, ()))],
    )


def apply(
    writing: Transaction,
    context: CollectionContext,
    user: str,
    correction: Correction,
    revisions: Mapping[int, int],
    progress: Progress,
) -> tuple[int | None, list[int]]:
    """Apply a correction to records as one operation in the change log.

    Return the operation's log number, or None if no record changed, and the serials of the skipped records.
    `revisions` has each record's revision in the preview, by serial. A record is skipped if it has changed
    since, or if the correction is now rejected for it.
    """
    automatic_values = AutomaticValues(context, user)
    operation, left = None, dict(revisions)
    for records in _batches(context, list(revisions), progress):
        current = [record for record in records if record.revision == revisions[record.serial]]
        changes = _rejecting_shared_keys(_changes(context, automatic_values, correction, current))
        if not (accepted := [each for each in changes if not each.errors]):
            continue
        operation = operation or Operation(writing, context, user, "batch", correction.summary)
        if edited := [(each.checked, each.old) for each in accepted if each.checked]:
            operation.put([new for new, _ in edited], [old for _, old in edited])
        if isinstance(correction, HoldEdit):
            operation.set_hold(
                [each.old._replace(values=each.values) for each in accepted], correction.withheld
            )
        for each in accepted:
            del left[each.old.serial]
    automatic_values.save_serials(writing)
    return operation.number if operation else None, list(left)


def _batches(
    context: CollectionContext, serials: Sequence[int], progress: Progress
) -> Iterator[list[StoredRecord]]:
    """Yield the records that have these serials, in batches, and report progress. Skip deleted records."""
    for start in range(0, len(serials), BATCH_SIZE):
        progress(start, len(serials))
        found = map(context.find, serials[start : start + BATCH_SIZE])
        yield [record for record in found if record and not record.deleted]
    progress(len(serials), len(serials))


def _changes(
    context: CollectionContext,
    automatic_values: AutomaticValues,
    correction: Correction,
    records: Sequence[StoredRecord],
) -> list[RecordChange]:
    """Return a correction's change to each of `records`, leaving out the records that it would not touch."""
    if isinstance(correction, HoldEdit):
        return [
            change for record in records if (change := _hold_change(context, record, correction.withheld))
        ]
    edited = [(old, correction.applied_to(context.form, old.values)) for old in records]
    edited = [(old, values) for old, values in edited if differing(old.values, values)]
    if not edited:
        return []
    filled = [automatic_values.fill_in(values, old.values) for old, values in edited]
    olds = [old for old, _ in edited]
    checked = context.check(filled, [old.id for old in olds])
    failing = [old for old, new in zip(olds, checked, strict=True) if new.rejected]
    before = context.check([old.values for old in failing], [old.id for old in failing]) if failing else []
    had = {old.serial: each.faults for old, each in zip(failing, before, strict=True)}
    return [
        RecordChange(
            old,
            new.values,
            new.key,
            _holds_with(old, new),
            _reasons_to_reject(context, correction, old, new, had.get(old.serial, ())),
            new,
        )
        for old, new in zip(olds, checked, strict=True)
    ]


def _hold_change(context: CollectionContext, record: StoredRecord, withheld: bool) -> RecordChange | None:
    """Return the change that withholds or publishes a record, or None if there is nothing to do.

    Publishing clears `Hold.BY_STAFF`, and removes the column `dalod:withheld` that a loaded file may have
    given the record. It is rejected for a record that is withheld only for other reasons.
    """
    held = record.withheld | Hold.BY_STAFF if withheld else record.withheld & ~int(Hold.BY_STAFF)
    if not withheld and held & Hold.BY_RULE:
        unmarked = {name: cells for name, cells in record.values.items() if fold(name) != WITHHELD_COLUMN}
        if unmarked != record.values:
            (new,) = context.check([unmarked], [record.id])
            return RecordChange(
                record, unmarked, new.key, _holds_with(record._replace(withheld=held), new), (), new
            )
    if held != record.withheld:
        return RecordChange(record, record.values, record.key, held)
    if withheld or not held:
        return None
    errors = [Fault("error", "withheld", remedy) for _, remedy in hold_reasons(held)]
    return RecordChange(record, record.values, record.key, held, errors)


def _holds_with(old: StoredRecord, new: CheckedRecord) -> int:
    """Return the `Hold` flags that would withhold the record `old` once its version `new` is stored."""
    return old.withheld & ~int(Hold.BY_RULE) | Hold.BY_RULE * meets_the_rule(new)


def _reasons_to_reject(
    context: CollectionContext, edit: FieldEdit, old: StoredRecord, new: CheckedRecord, had: Sequence[Fault]
) -> list[Fault]:
    """Return the errors that an edit brings into a record. `had` is the record's faults before the edit."""
    form, name = context.form, edit.field
    if form.inputs[name].required and name not in new.values:
        message = gettext("{name} is required, so it cannot be left empty.").format(name=name)
        return [Fault("error", "required-field", message, name)]
    if partner := edit.unpaired_field(form, old.values, new.values):
        message = gettext(
            "The values of {name} would no longer pair up with those of {other}. Edit both in the record's form."
        ).format(name=name, other=partner)
        return [Fault("error", "unpaired", message, name)]
    if new.key != old.key and context.live_with_key(new.key):
        return [_KEY_TAKEN]
    # A value that is set must be right in itself, even where the value before it was wrong in the same way.
    known = {_cause(fault) for fault in had if edit.kind != "set" or fault.field != name}
    return [fault for fault in new.faults if fault.severity == "error" and _cause(fault) not in known]


def _lifts_restriction(
    context: CollectionContext, change: RecordChange, pictures: Sequence[StaffPicture]
) -> bool:
    """Return whether a change would unrestrict any of `pictures` that only the mapping's rule restricts."""
    names = [each.file_name for each in pictures if each.restricted == Restriction.BY_RULE]
    if not names:
        return False
    cells = as_cells(change.values)
    entries = image_entries(context.mapping, tuple(cells), list(cells.values()))
    return not all(is_restricted(entries, name) for name in names)


def _cause(fault: Fault) -> tuple[str, ...]:
    """Return the parts of a fault that show whether two versions of a record fail in the same way."""
    return fault.severity, fault.code, fault.field, fault.value, fault.message.en


def _rejecting_shared_keys(changes: Sequence[RecordChange]) -> list[RecordChange]:
    """Return the changes, with an error on each that would give its record the same new key as another."""
    keys = Counter(each.key for each in changes if not each.errors)
    return [
        each._replace(errors=[_KEY_TAKEN]) if keys[each.key] > 1 and not each.errors else each
        for each in changes
    ]
