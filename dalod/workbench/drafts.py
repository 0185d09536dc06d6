"""Unfinished records, which are kept and not published. All the staff can see and finish them."""

from __future__ import annotations

from typing import NamedTuple

from dalod.catalog import log
from dalod.catalog.packing import pack_source
from dalod.catalog.values import as_cells, stored_values
from dalod.catalog.writing import Writing
from dalod.workbench.carrying import brought_up_to_date
from dalod.workbench.desk import Desk
from dalod.workbench.records import Edit


class Handle(NamedTuple):
    """Which version of which draft a form was opened on."""

    number: int
    version: int


class Draft(NamedTuple):
    handle: Handle
    time: str
    user: str
    edit: Edit


def find(desk: Desk, condition: str = "1", *parameters: object) -> list[Draft]:
    rows = desk.view.db.execute(
        "SELECT number, version, time, user, serial, revision, since, before, after FROM drafts "
        f"WHERE collection = ? AND {condition} ORDER BY time DESC",
        (desk.collection.number, *parameters),
    ).fetchall()
    drafts = []
    for number, version, time, user, serial, revision, since, *sides in rows:
        before, after = (brought_up_to_date(desk, stored_values(side), since) for side in sides)
        drafts.append(Draft(Handle(number, version), time, user, Edit(after, serial, revision, before)))
    return drafts


def keep(writing: Writing, desk: Desk, user: str, edit: Edit, handle: Handle | None) -> int:
    """Gives its number. If somebody else has saved that draft meanwhile, this becomes a second one."""
    replaced = handle if handle and discard(writing, desk, handle) else None
    number, version = (replaced.number, replaced.version + 1) if replaced else (None, 1)
    sides = [pack_source(as_cells(values)) for values in (edit.before or {}, edit.values)]
    about = (writing.now, user, desk.collection.number, edit.serial, edit.revision, log.last_number(writing))
    query = "INSERT INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
    return writing.db.execute(query, (number, *about, *sides, version)).lastrowid or 0


def discard(writing: Writing, desk: Desk, handle: Handle) -> bool:
    query = "DELETE FROM drafts WHERE number = ? AND version = ? AND collection = ?"
    return bool(writing.db.execute(query, (*handle, desk.collection.number)).rowcount)
