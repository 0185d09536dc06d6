"""Unfinished records, which are kept and not published. All the staff can see and finish them."""

from __future__ import annotations

from typing import NamedTuple

from dalod.store import drafts as stored_drafts
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.records import Edit
from dalod.workbench.specification.value_migration import migrate_old_values


class Handle(NamedTuple):
    """Which version of which draft a form was opened on."""

    number: int
    version: int


class RecordDraft(NamedTuple):
    handle: Handle
    time: str
    user: str
    edit: Edit


def find(
    desk: CollectionContext, *, number: int | None = None, serial: int | None = None
) -> list[RecordDraft]:
    """Return the collection's drafts, newest first: all, the one with a number, or those of one record."""
    drafts = []
    for each in stored_drafts.find(desk.view, desk.collection, number=number, serial=serial):
        before, after = (migrate_old_values(desk, side, each.since) for side in (each.before, each.after))
        edit = Edit(after, each.serial, each.revision, before)
        drafts.append(RecordDraft(Handle(each.number, each.version), each.time, each.user, edit))
    return drafts


def keep(writing: Transaction, desk: CollectionContext, user: str, edit: Edit, handle: Handle | None) -> int:
    """Gives its number. If somebody else has saved that draft meanwhile, this becomes a second one."""
    replaced = handle if handle and discard(writing, desk, handle) else None
    number, version = (replaced.number, replaced.version + 1) if replaced else (None, 1)
    return stored_drafts.add(
        writing,
        desk.collection,
        user,
        number=number,
        version=version,
        serial=edit.serial,
        revision=edit.revision,
        before=edit.before or {},
        after=edit.values,
    )


def discard(writing: Transaction, desk: CollectionContext, handle: Handle) -> bool:
    return stored_drafts.remove(writing, desk.collection, handle.number, handle.version)
