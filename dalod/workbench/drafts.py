"""Drafts: unfinished records that are saved but not published. All staff can see and finish any draft."""

from __future__ import annotations

from typing import NamedTuple

from dalod.store import drafts as stored_drafts
from dalod.store.transaction import Transaction
from dalod.workbench import form_pictures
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
    """Return the collection's draft records, newest first.

    `number` limits the result to the draft with that number. `serial` limits it to the drafts of the stored
    record with that serial number.
    """
    drafts = []
    for each in stored_drafts.find(context.view, context.collection, number=number, serial=serial):
        before, after = (migrate_old_values(context, side, each.since) for side in (each.before, each.after))
        edit = Edit(
            after, each.serial, each.revision, before, tuple(map(form_pictures.from_json, each.pictures))
        )
        drafts.append(RecordDraft(DraftHandle(each.number, each.version), each.time, each.user, edit))
    return drafts


def save(
    writing: Transaction, context: CollectionContext, user: str, edit: Edit, handle: DraftHandle | None
) -> int:
    """Save a form's contents as a draft, and return the draft's number.

    The new draft replaces the draft that `handle` names, if any. If somebody else has saved that draft
    meanwhile, both drafts are kept.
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
        pictures=edit.pictures,
    )


def discard(writing: Transaction, context: CollectionContext, handle: DraftHandle) -> bool:
    """Delete the draft that `handle` names, and return whether it was deleted.

    A draft that has been saved again since the version in `handle` is kept.
    """
    return stored_drafts.remove(writing, context.collection, handle.number, handle.version)
