"""Validate, save and delete a record that is edited in the workbench."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.messages import comma_separated, gettext
from dalod.store import change_log, edits
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues, differing
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench import form_pictures, record_holds
from dalod.workbench.automatic_values import AutomaticValues
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_pictures import FormPicture
from dalod.workbench.form_values import repeating_groups, to_form_values, to_stored_values
from dalod.workbench.specification.value_migration import migrate_old_values


@dataclass(frozen=True)
class Edit:
    """The contents of a record's form, and the version of the record that the form was opened on.

    `serial` identifies the stored record, and is None for a new record. `revision` and `before` are the
    record's revision and values when the form was opened. A stored picture that is not in `pictures` is left
    unchanged.
    """

    values: SourceValues
    serial: int | None = None
    revision: int = 0
    before: SourceValues | None = None
    pictures: tuple[FormPicture, ...] = ()


class Verdict(NamedTuple):
    """The result of validating a form: the record with its faults, and any other record with the same id."""

    record: CheckedRecord
    duplicate: StoredRecord | None
    """Another stored record with the same id as the validated record, or None if there is none."""


class Rejected(Exception):
    """Raised when a record cannot be saved because validation found an error. `verdict` has the faults."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Conflict(Exception):
    """Raised when somebody else changed or deleted a record while it was being edited.

    `merged` has both sets of changes, and is not saved. `changed` names the fields that the other person
    changed, and `clashing` those that both changed differently.
    """

    def __init__(self, merged: Edit, theirs: StoredRecord, changed: list[str], clashing: list[str]) -> None:
        self.merged = merged
        self.theirs = theirs
        self.changed = changed
        self.clashing = clashing


def start_edit(context: CollectionContext, record: StoredRecord) -> Edit:
    """Return the contents of the form for editing a stored record."""
    values = to_form_values(context.form, record.values)
    return Edit(values, record.serial, record.revision, values)


def start_copy(context: CollectionContext, record: StoredRecord) -> Edit:
    """Return the form contents for a new record that is copied from `record`.

    The id fields, the fixed and generated fields, and the fields that the mapping lacks are left out.
    """
    form = context.form
    values = form.without_automatic(record.values)
    return Edit(
        {name: cells for name, cells in values.items() if name in form.inputs and name not in form.id_fields}
    )


def check(context: CollectionContext, automatic_values: AutomaticValues, edit: Edit) -> Verdict:
    """Validate a form's contents as saving would, and return the result without changing the store."""
    old = context.record(edit.serial) if edit.serial else None
    had = last_values(context, old) if old else None
    values = automatic_values.fill_in(
        context.form.without_automatic(to_stored_values(context.form, edit.values, had or {})), had
    )
    (record,) = context.check([values], [old.id if old else ""])
    if record.derived and not old:
        record = _with_a_free_id(context, record)
    inputs = context.form.inputs
    empty = [name for name, each in inputs.items() if each.required and name not in values]
    # Report each empty required field once, and say nothing of an empty generated one unless it is an error.
    quiet = {*empty, *(name for name, each in inputs.items() if each.hints.generated and name not in values)}
    faults = [
        *map(_required_fault, empty),
        *(
            each
            for each in record.faults
            if each.field not in quiet or (each.severity == "error" and each.field not in empty)
        ),
    ]
    other = context.live_with_key(record.key)
    duplicate = other if other and other.serial != edit.serial and record.id else None
    if duplicate:
        faults.insert(0, _duplicate_fault(context, duplicate))
    return Verdict(record._replace(faults=tuple(faults)), duplicate)


def save(
    writing: Transaction,
    context: CollectionContext,
    user: str,
    edit: Edit,
    restoring: bool = False,
    hold: bool = False,
    lift: Hold = Hold.NONE,
) -> int:
    """Save the record and pictures from a form, log the changes, and return the record's serial number.

    If `hold` is true, the record is withheld. `lift` has the reasons for withholding to clear, and any other
    reasons stay.

    Raise `Conflict` if somebody else changed the record meanwhile, or `Rejected` if the record has errors. In
    both cases nothing is written.
    """
    old = context.record(edit.serial) if edit.serial else None
    if old and old.revision != edit.revision:
        _check_for_conflict(context, old, edit)
    automatic_values = AutomaticValues(context, user)
    verdict = check(context, automatic_values, edit)
    if verdict.record.rejected:
        raise Rejected(verdict)
    before, after = old.values if old else {}, verdict.record.values
    # If the new values lack `dalod:withheld`, keep the record withheld unless the user publishes it.
    hold |= record_holds.has_mark(before) and not record_holds.has_mark(after) and not lift & Hold.BY_SOURCE
    if old and not old.deleted and not differing(before, after):
        serial = old.serial
    else:
        # Mark the old record first: if its key was corrected, a load must not bring the old key back.
        edits.mark_edited(writing, [old.serial] if old else [])
        held = Hold.BY_STAFF if hold else Hold.NONE
        (serial,) = edits.put(
            writing, context.collection, context.mapping_number, [verdict.record], [old], held
        )
        edits.mark_edited(writing, [serial])
        automatic_values.save_serials(writing)
        action: change_log.Action = (
            "restore" if restoring or (old and old.deleted) else "edit" if old else "add"
        )
        change_log.add_entry(writing, user, action, context.collection, serial, before, after)
    if said := form_pictures.save(writing, context, serial, edit.pictures):
        change_log.add_entry(writing, user, "pictures", context.collection, serial, after, after, said=said)
    saved = context.record(serial)._replace(withheld=old.withheld if old else 0)
    if hold:
        record_holds.take_down(writing, context, user, saved)
    elif lift:
        record_holds.release(writing, context, user, saved, lift)
    return serial


def delete(writing: Transaction, context: CollectionContext, user: str, record: StoredRecord) -> None:
    """Withdraw a record from publication, and keep its values in the change log for restoring later."""
    writing.withdraw(context.collection, [record.serial])
    edits.mark_edited(writing, [record.serial])
    change_log.add_entry(writing, user, "delete", context.collection, record.serial, record.values)


def last_values(context: CollectionContext, record: StoredRecord) -> SourceValues:
    """Return a record's current values or, if the record is deleted, its last values from the change log."""
    if not record.deleted:
        return record.values
    if entry := change_log.latest_of_record(context.view, record.serial):
        return migrate_old_values(context, entry.after or entry.before, entry.number)
    return {}


def _with_a_free_id(context: CollectionContext, record: CheckedRecord) -> CheckedRecord:
    """Return a new record with an unused id, appending `-2`, `-3` and so on if its derived id is taken.

    Two objects, such as shards, can have identical descriptions and so the same derived id. That is no error.
    """
    id, number = record.id, 1
    while context.has_key(id):
        number += 1
        id = f"{record.id}-{number}"
    return record if number == 1 else context.check([record.values], [id])[0]


def _check_for_conflict(context: CollectionContext, theirs: StoredRecord, edit: Edit) -> None:
    """Raise `Conflict` if the stored record `theirs` was edited or deleted after the form was opened.

    A new revision number alone is not a conflict, since a change to the mapping also gives records a new
    revision.
    """
    form = context.form
    before, now = to_form_values(form, edit.before or {}), to_form_values(form, theirs.values)
    if theirs.deleted:
        raise Conflict(replace(edit, revision=theirs.revision, before={}), theirs, [], [])
    changed = differing(form.without_automatic(before), form.without_automatic(now))
    if not changed:
        return
    # A repeated group is merged whole or not at all, since each side may have added a second maker.
    group_of = repeating_groups(form, before, now, edit.values)
    mine = {
        group_of.get(name, name)
        for name in differing(form.without_automatic(before), form.without_automatic(edit.values))
    }
    clashing = [
        name for name in differing(edit.values, now) if name in changed and group_of.get(name, name) in mine
    ]
    values = edit.values | {name: now.get(name, ()) for name in changed if name not in clashing}
    merged = Edit(
        {name: cells for name, cells in values.items() if cells},
        theirs.serial,
        theirs.revision,
        now,
        edit.pictures,
    )
    raise Conflict(merged, theirs, changed, clashing)


def _duplicate_fault(context: CollectionContext, duplicate: StoredRecord) -> Fault:
    fields, title = context.form.id_fields, context.form.title_of(duplicate.values)
    message = gettext(
        "{fields} is taken by another record: {title}. Check the number, or edit that record."
    ).format(fields=comma_separated(fields), title=title)
    return Fault("error", "repeated-id", message, next(iter(fields), ""))


def _required_fault(name: str) -> Fault:
    return Fault("error", "required-field", gettext("Fill in {name}.").format(name=name), name)
