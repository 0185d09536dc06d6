"""The table of drafts: records that the staff have begun and not published."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from dalod.store import change_log
from dalod.store.public_view import Collection
from dalod.store.record_codec import pack_source
from dalod.store.source_values import SourceValues, as_cells, stored_values
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction


class StoredDraft(NamedTuple):
    """A saved draft of a new or edited record, with the field values before and after the edit."""

    number: int
    version: int
    time: str
    user: str
    serial: int | None
    """The serial of the record that the draft edits, or None for a new record."""
    revision: int
    since: int
    """The number of the change log's last entry when the draft was saved.

    Later entries may have renamed fields that the draft uses.
    """
    before: SourceValues
    after: SourceValues
    pictures: list[list[Any]]
    """The pictures of the draft's form. Each is a list that starts with the digest of its original."""


def find(
    view: StaffView, collection: Collection, *, number: int | None = None, serial: int | None = None
) -> list[StoredDraft]:
    """Return a collection's drafts, newest first.

    With `number`, return only that draft. With `serial`, return only the drafts of that record.
    """
    rows = view.db.execute(
        "SELECT number, version, time, user, serial, revision, since, before, after, pictures FROM drafts "
        "WHERE collection = ?1 AND (?2 IS NULL OR number = ?2) AND (?3 IS NULL OR serial = ?3) "
        "ORDER BY time DESC",
        (collection.number, number, serial),
    )
    return [
        StoredDraft._make((*head, stored_values(old), stored_values(new), json.loads(pictures)))
        for *head, old, new, pictures in rows
    ]


def count_by_collection(view: StaffView) -> dict[int, int]:
    """Return the count of drafts by collection number. Collections without drafts are left out."""
    return dict(view.db.execute("SELECT collection, count(*) FROM drafts GROUP BY collection"))


def add(
    writing: Transaction,
    collection: Collection,
    user: str,
    *,
    number: int | None,
    version: int,
    serial: int | None,
    revision: int,
    before: SourceValues,
    after: SourceValues,
    pictures: Sequence[Sequence[object]] = (),
) -> int:
    """Save a draft and return its number. `number` must be unused, or None to have a new one assigned."""
    sides = [pack_source(as_cells(values)) for values in (before, after)]
    since = change_log.last_number(writing)
    row = (
        number,
        writing.now,
        user,
        collection.number,
        serial,
        revision,
        since,
        *sides,
        version,
        json.dumps(pictures),
    )
    return (
        writing.db.execute("INSERT INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid or 0
    )


def remove(writing: Transaction, collection: Collection, number: int, version: int) -> bool:
    """Delete draft `number` if its version is still `version`, and return whether it was deleted."""
    query = "DELETE FROM drafts WHERE number = ? AND version = ? AND collection = ?"
    return bool(writing.db.execute(query, (number, version, collection.number)).rowcount)
