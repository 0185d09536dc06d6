"""Check, save and delete one record."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.messages import comma_separated, gettext
from dalod.store import change_log, edits
from dalod.store.source_values import Values, differing
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import CheckedRecord
from dalod.store.transaction import Transaction
from dalod.workbench.automatic_values import Stamper
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_values import as_stored, as_the_form_has, units
from dalod.workbench.specification.value_migration import migrate_old_values


@dataclass(frozen=True)
class Edit:
    """A form's contents, and the version of the record that it was opened on."""

    values: Values
    serial: int | None = None
    revision: int = 0
    before: Values | None = None


class Verdict(NamedTuple):
    record: CheckedRecord
    twin: StoredRecord | None
    """Another record with the same id."""


class Rejected(Exception):
    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Conflict(Exception):
    """Somebody else changed the record meanwhile. `merged` has both sets of changes, and is not saved."""

    def __init__(self, merged: Edit, theirs: StoredRecord, changed: list[str], clashing: list[str]) -> None:
        self.merged = merged
        self.theirs = theirs
        self.changed = changed
        self.clashing = clashing


def opened(desk: CollectionContext, record: StoredRecord) -> Edit:
    values = as_the_form_has(desk.form, record.values)
    return Edit(values, record.serial, record.revision, values)


def copied(desk: CollectionContext, record: StoredRecord) -> Edit:
    """Without what belongs to the one object alone."""
    form = desk.form
    values = form.typed(record.values)
    return Edit(
        {name: cells for name, cells in values.items() if name in form.inputs and name not in form.id_fields}
    )


def judge(desk: CollectionContext, stamper: Stamper, edit: Edit) -> Verdict:
    old = desk.record(edit.serial) if edit.serial else None
    had = last_values(desk, old) if old else None
    values = stamper.stamped(desk.form.typed(as_stored(desk.form, edit.values, had or {})), had)
    (record,) = desk.check([values], [old.id if old else ""])
    if record.derived and not old:
        record = _with_a_free_id(desk, record)
    inputs = desk.form.inputs
    empty = [name for name, each in inputs.items() if each.required and name not in values]
    # Each gap is named once, and none that nobody can fill in.
    quiet = {*empty, *(name for name, each in inputs.items() if each.hints.generated and name not in values)}
    faults = [
        *map(_gap, empty),
        *(
            each
            for each in record.faults
            if each.field not in quiet or (each.severity == "error" and each.field not in empty)
        ),
    ]
    other = desk.live_with_key(record.key)
    twin = other if other and other.serial != edit.serial and record.id else None
    if twin:
        faults.insert(0, _repeated(desk, twin))
    return Verdict(record._replace(faults=tuple(faults)), twin)


def save(
    writing: Transaction, desk: CollectionContext, user: str, edit: Edit, restoring: bool = False
) -> int:
    """Gives the record's serial. Raises `Conflict` or `Rejected`, and then nothing is written."""
    old = desk.record(edit.serial) if edit.serial else None
    if old and old.revision != edit.revision:
        _settle(desk, old, edit)
    stamper = Stamper(desk, user)
    verdict = judge(desk, stamper, edit)
    if verdict.record.rejected:
        raise Rejected(verdict)
    before = old.values if old else {}
    after = verdict.record.values
    if old and not old.deleted and not differing(before, after):
        return old.serial
    # First, so that a load leaves the tombstone of a corrected key too.
    edits.mark_edited(writing, [old.serial] if old else [])
    (serial,) = edits.put(writing, desk.collection, desk.mapping_number, [verdict.record], [old])
    edits.mark_edited(writing, [serial])
    stamper.remember(writing)
    action: change_log.Action = "restore" if restoring or (old and old.deleted) else "edit" if old else "add"
    change_log.add_entry(writing, user, action, desk.collection, serial, before, after)
    return serial


def delete(writing: Transaction, desk: CollectionContext, user: str, record: StoredRecord) -> None:
    writing.withdraw(desk.collection, [record.serial])
    edits.mark_edited(writing, [record.serial])
    change_log.add_entry(writing, user, "delete", desk.collection, record.serial, record.values)


def last_values(desk: CollectionContext, record: StoredRecord) -> Values:
    """A deleted record's are in the log."""
    if not record.deleted:
        return record.values
    if entry := change_log.latest_of_record(desk.view, record.serial):
        return migrate_old_values(desk, entry.after or entry.before, entry.number)
    return {}


def _with_a_free_id(desk: CollectionContext, record: CheckedRecord) -> CheckedRecord:
    """Two shards can be described alike, and neither is at fault."""
    id, number = record.id, 1
    while desk.has_key(id):
        number += 1
        id = f"{record.id}-{number}"
    return record if number == 1 else desk.check([record.values], [id])[0]


def _settle(desk: CollectionContext, theirs: StoredRecord, edit: Edit) -> None:
    """Returns if the record is as the form found it, as after a change of the specification alone."""
    form = desk.form
    before, now = as_the_form_has(form, edit.before or {}), as_the_form_has(form, theirs.values)
    if theirs.deleted:
        raise Conflict(replace(edit, revision=theirs.revision, before={}), theirs, [], [])
    changed = differing(form.typed(before), form.typed(now))
    if not changed:
        return
    # A repeated group is merged whole or not at all, since each side may have added a second maker.
    unit = units(form, before, now, edit.values)
    mine = {unit.get(name, name) for name in differing(form.typed(before), form.typed(edit.values))}
    clashing = [
        name for name in differing(edit.values, now) if name in changed and unit.get(name, name) in mine
    ]
    values = edit.values | {name: now.get(name, ()) for name in changed if name not in clashing}
    merged = Edit(
        {name: cells for name, cells in values.items() if cells}, theirs.serial, theirs.revision, now
    )
    raise Conflict(merged, theirs, changed, clashing)


def _repeated(desk: CollectionContext, twin: StoredRecord) -> Fault:
    fields, title = desk.form.id_fields, desk.form.title_of(twin.values)
    message = gettext(
        "{fields} is taken by another record: {title}. Check the number, or edit that record."
    ).format(fields=comma_separated(fields), title=title)
    return Fault("error", "repeated-id", message, next(iter(fields), ""))


def _gap(name: str) -> Fault:
    return Fault("error", "required-field", gettext("Fill in {name}.").format(name=name), name)
