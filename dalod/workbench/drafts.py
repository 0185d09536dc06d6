"""Unfinished records, which are kept and not published. All the staff can see and finish them."""

from __future__ import annotations

from typing import NamedTuple

from dalod.store import drafts as stored_drafts
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.records import Edit
from dalod.workbench.specification.value_migration import migrate_old_values


class DraftHandle(NamedTuple):
    """A draft's number, and the version of the draft that a form was opened on."""

    number: int
    version: int


class RecordDraft(NamedTuple):
    """An unfinished record, with who last saved it and when."""

    handle: DraftHandle
    time: str
    user: str
    edit: Edit


def find(
    context: CollectionContext, *, number: int | None = None, serial: int | None = None
) -> list[RecordDraft]:
    """Return the collection's drafts, newest first: all, the one with a number, or those of one record."""
    drafts = []
    for each in stored_drafts.find(context.view, context.collection, number=number, serial=serial):
        before, after = (migrate_old_values(context, side, each.since) for side in (each.before, each.after))
        edit = Edit(after, each.serial, each.revision, before)
        drafts.append(RecordDraft(DraftHandle(each.number, each.version), each.time, each.user, edit))
    return drafts


def save(
    writing: Transaction, context: CollectionContext, user: str, edit: Edit, handle: DraftHandle | None
) -> int:
    """Save a form's contents as a draft, in place of the one that `handle` names, and return its number.

    If somebody else has saved that draft meanwhile, this becomes a second draft.
    """
    replaced = handle if handle and discard(writing, context, handle) else None
    number, version = (replaced.number, replaced.version + 1) if replaced else (None, 1)
    return stored_drafts.add(
        writing,
        context.collection,
        user,
        number=number,
        version=version,
        serial=edit.serial,
        revision=edit.revision,
        before=edit.before or {},
        after=edit.values,
    )


def discard(writing: Transaction, context: CollectionContext, handle: DraftHandle) -> bool:
    """Delete a draft unless it has been saved again since, and return whether it was deleted."""
    return stored_drafts.remove(writing, context.collection, handle.number, handle.version)
