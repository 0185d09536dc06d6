"""Unfinished records, which are kept and not published. All the staff can see and finish them."""

from __future__ import annotations

from typing import NamedTuple

from dalod.store import change_log
from dalod.store.record_codec import pack_source
from dalod.store.source_values import as_cells, stored_values
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.records import Edit
from dalod.workbench.specification.value_migration import brought_up_to_date


class Handle(NamedTuple):
    """Which version of which draft a form was opened on."""

    number: int
    version: int


class RecordDraft(NamedTuple):
    handle: Handle
    time: str
    user: str
    edit: Edit


def find(desk: CollectionContext, condition: str = "1", *parameters: object) -> list[RecordDraft]:
    rows = desk.view.db.execute(
        "SELECT number, version, time, user, serial, revision, since, before, after FROM drafts "
        f"WHERE collection = ? AND {condition} ORDER BY time DESC",
        (desk.collection.number, *parameters),
    ).fetchall()
    drafts = []
    for number, version, time, user, serial, revision, since, *sides in rows:
        before, after = (brought_up_to_date(desk, stored_values(side), since) for side in sides)
        drafts.append(RecordDraft(Handle(number, version), time, user, Edit(after, serial, revision, before)))
    return drafts


def keep(writing: Transaction, desk: CollectionContext, user: str, edit: Edit, handle: Handle | None) -> int:
    """Gives its number. If somebody else has saved that draft meanwhile, this becomes a second one."""
    replaced = handle if handle and discard(writing, desk, handle) else None
    number, version = (replaced.number, replaced.version + 1) if replaced else (None, 1)
    sides = [pack_source(as_cells(values)) for values in (edit.before or {}, edit.values)]
    about = (
        writing.now,
        user,
        desk.collection.number,
        edit.serial,
        edit.revision,
        change_log.last_number(writing),
    )
    query = "INSERT INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
    return writing.db.execute(query, (number, *about, *sides, version)).lastrowid or 0


def discard(writing: Transaction, desk: CollectionContext, handle: Handle) -> bool:
    query = "DELETE FROM drafts WHERE number = ? AND version = ? AND collection = ?"
    return bool(writing.db.execute(query, (*handle, desk.collection.number)).rowcount)
