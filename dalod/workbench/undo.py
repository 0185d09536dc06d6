"""Undo a whole import or batch edit, while keeping any later edits. Undoing an undo is a redo."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2b
from typing import Literal, NamedTuple

from dalod.core.messages import Text, gettext
from dalod.core.progress import Progress
from dalod.mapping.nested_private import without_newly_private_text
from dalod.store import change_log, staff_records
from dalod.store.change_log import LogEntry
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues, differing
from dalod.store.staff_records import BATCH_SIZE, StoredRecord
from dalod.store.stored_mapping import CheckedRecord, prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_values import repeating_groups
from dalod.workbench.operations import Operation, meets_the_rule
from dalod.workbench.record_merge import with_fields_of, with_their_groups
from dalod.workbench.specification.revision import EditRefused
from dalod.workbench.specification.value_migration import migrate_old_values

_EDITED = gettext("It was edited since, so it is not deleted.")
_ILLUSTRATED = gettext("It has pictures, so it is not deleted.")
_DELETED = gettext("It was deleted since, and stays deleted.")
_RESTORED = gettext("It was restored since, and stays as it is.")
_KEY_IS_TAKEN = gettext("Another record has its earlier id now, so it stays as it is.")
_INVALID = gettext("It stays as it is, since the earlier values would be rejected now: {reason}")
_FIELDS_EDITED = gettext("These fields were edited since, and keep their newer values.")
_HOLD_CHANGED = gettext("Somebody has since decided whether it is published, and that decision stays.")


class Step(NamedTuple):
    """The effect of an undo on one record, with the reason for any part that is not undone."""

    old: StoredRecord
    title: str
    change: Literal["", "revert", "restore", "delete"] = ""
    values: SourceValues | None = None
    """The record's values afterwards, if the change is "revert" or "restore"."""
    record: CheckedRecord | None = None
    hold: bool | None = None
    """True if the undo sets the record's `Hold.BY_STAFF`, False if it clears that flag, or else None."""
    kept: Text | None = None
    """The reason why some or all of the record's change is not undone."""
    kept_fields: Sequence[str] = ()

    @property
    def does_something(self) -> bool:
        """Whether the undo changes the record's values, or withholds or releases the record."""
        return bool(self.change) or self.hold is not None

    @property
    def publishes(self) -> bool:
        """Whether the record is not public now, and would be public afterwards."""
        held = self.old.withheld
        if self.record:
            held = held & ~int(Hold.BY_RULE) | Hold.BY_RULE * meets_the_rule(self.record)
        if self.hold is not None:
            held = held & ~int(Hold.BY_STAFF) | Hold.BY_STAFF * self.hold
        is_hidden = self.change == "restore" if self.old.deleted else bool(self.old.withheld)
        return is_hidden and not held and self.change != "delete"


def is_redo(entry: LogEntry) -> bool:
    """Return whether undoing the operation `entry` would make the original change again."""
    return entry.action == "undo" and not entry.detail["redo"]


def plan(context: CollectionContext, entry: LogEntry, progress: Progress) -> list[Step]:
    """Return the steps that undo the operation `entry`.

    Raise `EditRefused` if it is undone already, or if its collection has been removed since.
    """
    if change_log.undo_of(context.view, entry.number):
        raise EditRefused(gettext("This has been undone already."))
    since = change_log.collection_entries_after(context.view, context.collection, entry.number)
    if any(each.detail.get("collection_removed") for each in since):
        raise EditRefused(gettext("The collection was removed after this change, so it cannot be undone."))
    planner, serials = _UndoPlanner(context, entry), change_log.serials_in(context.view, entry.number)
    steps: list[Step] = []
    for start in range(0, len(serials), BATCH_SIZE):
        progress(start, len(serials))
        steps += planner.plan_batch(serials[start : start + BATCH_SIZE])
    return steps


def fingerprint(context: CollectionContext, steps: Sequence[Step]) -> str:
    """Return a hash of an undo's steps, to check that the undo being confirmed is the one previewed."""
    outline = [(each.old.serial, each.old.revision, each.change, each.hold) for each in steps]
    return blake2b(repr((context.mapping_number, outline)).encode(), digest_size=8).hexdigest()


def apply(
    writing: Transaction,
    context: CollectionContext,
    user: str,
    entry: LogEntry,
    steps: Sequence[Step],
    progress: Progress,
    hold: bool = False,
) -> int:
    """Carry out the steps that undo the operation `entry`, and return the undo's number in the change log.

    If `hold` is true, the records that the undo would publish are withheld instead.
    """
    original = change_log.operation_with_number(writing, entry.detail.get("original")) or entry
    summary = gettext("Redo: {change}") if is_redo(entry) else gettext("Undo: {change}")
    operation = Operation(
        writing,
        context,
        user,
        "undo",
        summary.format(change=original.sentences[0]),
        undoes=entry.number,
        original=original.number,
        of=original.action,
        redo=is_redo(entry),
        kept=[(each.old.serial, each.kept, each.kept_fields) for each in steps if each.kept],
    )
    for start in range(0, len(steps), BATCH_SIZE):
        progress(start, len(steps))
        batch = [
            each._replace(hold=True) if hold and each.publishes else each
            for each in steps[start : start + BATCH_SIZE]
        ]
        deleted = [each for each in batch if each.change == "delete"]
        operation.delete([each.old for each in deleted if each.hold is None])
        operation.delete([each.old for each in deleted if each.hold is False], lift_hold=True)
        batch = [each for each in batch if each.change != "delete"]
        for reason in (Hold.NONE, Hold.BY_STAFF):
            if some := [each for each in batch if each.record and bool(each.hold) == bool(reason)]:
                operation.put(
                    [each.record for each in some if each.record], [each.old for each in some], reason
                )
        operation.set_hold([each.old for each in batch if each.hold and not each.record], True)
        lifted = [
            each.old._replace(values=each.values or each.old.values) for each in batch if each.hold is False
        ]
        operation.set_hold(lifted, False)
    progress(len(steps), len(steps))
    return operation.number


class _UndoPlanner:
    """Works out the steps that undo one operation, a batch of records at a time."""

    def __init__(self, context: CollectionContext, entry: LogEntry) -> None:
        self._context = context
        self._number = entry.number
        since = change_log.collection_entries_after(context.view, context.collection, entry.number)
        earlier = next(
            (each.detail["old"] for each in since if each.detail.get("old")), context.mapping_number
        )
        self._has_same_mapping = earlier == context.mapping_number
        self._mapping_then = prepare_mapping(
            stored_mapping(context.view, earlier), context.collection, context.view
        ).mapping
        self._new_keys: set[str] = set()

    def plan_batch(self, serials: Sequence[int]) -> list[Step]:
        """Return the step for each of the records with these serials, with its earlier values validated."""
        found = [self._step(self._context.record(serial)) for serial in serials]
        stored = [step for step, _ in found if step.values]
        values, ids = [each.values or {} for each in stored], [each.old.id for each in stored]
        checked = iter(self._context.check(values, ids) if stored else ())
        return [
            self._validated(step, next(checked), before) if step.values else step for step, before in found
        ]

    def _step(self, old: StoredRecord) -> tuple[Step, SourceValues]:
        """Return the step for one record before validation, and the record's values before the operation."""
        context, form = self._context, self._context.form
        entries = change_log.of_record(context.view, old.serial, after=self._number - 1)
        own = [each for each in entries if each.operation == self._number]
        later = [each for each in entries if each.number > own[-1].number]
        before, after = self._as_now(own[0].before), self._as_now(own[-1].after)
        step = Step(old, form.title_of(old.values or after or before))
        if not own[0].before:
            step = self._undo_adding(step, after)
            # A record that stays keeps its hold, or taking an import back would publish it.
            return step._replace(hold=self._undo_hold(step, own, later).hold if step.change else None), before
        if not own[-1].after:
            if not old.deleted or any(each.operation is None for each in later if each.before):
                return step._replace(kept=_DELETED if old.deleted else _RESTORED), before
            return self._undo_hold(step._replace(change="restore", values=before), own, later), before
        if old.deleted:
            return step._replace(kept=_DELETED), before
        return self._undo_hold(self._undo_editing(step, before, after), own, later), before

    def _undo_adding(self, step: Step, added: SourceValues) -> Step:
        """Return `step` set to delete the record, which the operation added with the values `added`.

        The record is kept if it has been edited since, or if it has pictures.
        """
        old, form = step.old, self._context.form
        if old.deleted:
            return step
        if edited := differing(form.without_automatic(added), form.without_automatic(old.values)):
            return step._replace(kept=_EDITED, kept_fields=edited)
        if staff_records.has_pictures(self._context.view, old.serial):
            return step._replace(kept=_ILLUSTRATED)
        return step._replace(change="delete")

    def _undo_editing(self, step: Step, before: SourceValues, after: SourceValues) -> Step:
        """Return `step` set to revert the fields that the operation changed from `before` to `after`.

        A field that has been edited since keeps its newer value.
        """
        now, form = step.old.values, self._context.form
        changed, since = set(differing(before, after)), set(differing(after, now))
        if since:
            group_of = repeating_groups(form, before, after, now)
            changed, since = with_their_groups(changed, group_of), with_their_groups(since, group_of)
            # The later edit relies on the fixed and generated values, such as a serial number.
            since.update(name for name, each in form.inputs.items() if each.automatic)
        values = with_fields_of(now, before, changed - since)
        unlike = differing(form.without_automatic(values), form.without_automatic(before))
        if kept := [name for name in unlike if name in changed]:
            step = step._replace(kept=_FIELDS_EDITED, kept_fields=kept)
        if differing(form.without_automatic(now), form.without_automatic(values)):
            return step._replace(change="revert", values=values)
        return step

    def _undo_hold(self, step: Step, own: Sequence[LogEntry], later: Sequence[LogEntry]) -> Step:
        """Return `step` set to reverse the operation's withholding or release of the record.

        If somebody has withheld or released the record since, their decision stays. `own` has the record's
        log entries within the operation, and `later` has those after it.
        """
        held = next((each.detail["held"] for each in own if "held" in each.detail), None)
        if held is None or held != bool(step.old.withheld & Hold.BY_STAFF):
            return step
        if last := next((each for each in reversed(later) if "held" in each.detail), None):
            cause = change_log.operation_with_number(self._context.view, last.operation)
            if not cause or cause.action != "undo":
                return step._replace(kept=step.kept or _HOLD_CHANGED)
        return step._replace(hold=not held)

    def _validated(self, step: Step, record: CheckedRecord, before: SourceValues) -> Step:
        """Return `step` with the validated `record` added, if that record can be stored.

        Otherwise return a step that leaves the stored record unchanged, and gives the reason.
        """
        old = step.old
        # Restore the exact earlier version even if it has errors, since a load may have accepted them.
        was_stored = self._has_same_mapping and not differing(before, record.values)
        if record.rejected and not (was_stored and record.id):
            error = next(fault for fault in record.faults if fault.severity == "error")
            return Step(old, step.title, kept=_INVALID.format(reason=error.message))
        if record.key != old.key:
            if record.key in self._new_keys or self._context.live_with_key(record.key):
                return Step(old, step.title, kept=_KEY_IS_TAKEN)
            self._new_keys.add(record.key)
        return step._replace(record=record)

    def _as_now(self, values: SourceValues) -> SourceValues:
        """Return a record's `values` from the time of the operation, updated to the current specification.

        Later renames are applied, and text that has since become private is removed.
        """
        renamed = migrate_old_values(self._context, values, self._number)
        return without_newly_private_text(renamed, self._mapping_then, self._context.mapping)
