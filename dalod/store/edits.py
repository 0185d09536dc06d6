"""Store records that come from no file: those typed in the workbench, or rebuilt with a new mapping."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store.holds import Hold
from dalod.store.public_view import Collection
from dalod.store.record_codec import pack_records
from dalod.store.source_values import SourceValues, as_cells
from dalod.store.staff_records import StoredRecord
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import CheckedRecord, StoredMapping
from dalod.store.transaction import Transaction


class Clash(DalodError):
    """The error raised when an edit would give two records the same key, or two fields the same name."""


def put(
    writing: Transaction,
    collection: Collection,
    mapping: int,
    records: Sequence[CheckedRecord],
    olds: Sequence[StoredRecord | None],
    hold: Hold = Hold.NONE,
) -> list[int]:
    """Add or replace records in a collection, and return their serials.

    `olds` has the stored version of each of `records`, or None for a new record. The stored version may have
    a different key. `hold` withholds the records, which otherwise keep the holds that they have. Raises
    `Clash` if two records would have the same key.
    """
    moved = [(old, new) for old, new in zip(olds, records, strict=True) if old and old.key != new.key]
    places = [(_position(writing, old), old.serial) for old, _ in moved if not old.deleted]
    taken = writing.record_states(collection, [new.key for _, new in moved]).values()
    if len({new.key for new in records}) < len(records) or not all(each.deleted for each in taken):
        raise Clash(
            gettext("This would give two records the same key. Correct the key of one of them first.")
        )
    for old, record in moved:
        change_key(writing, collection, old, record)
    known = writing.record_states(collection, [record.key for record in records])
    last = writing.last_position(collection)
    parts = [(record.graph, as_cells(record.values), record.uses) for record in records]
    packed = dict(zip((record.key for record in records), pack_records(parts), strict=True))
    new = [record for record in records if record.key not in known]
    rows = [(each.key, each.id, last + place, packed[each.key]) for place, each in enumerate(new, 1)]
    serials = {key: each.serial for key, each in known.items()}
    serials |= zip((record.key for record in new), writing.add(collection, mapping, rows, hold), strict=True)
    stored = [(known[each.key], each.id, packed[each.key]) for each in records if each.key in known]
    writing.update(collection, mapping, stored, hold)
    writing.db.executemany("UPDATE records SET position = ? WHERE serial = ?", places)
    return [serials[record.key] for record in records]


def mark_edited(writing: Transaction, serials: Sequence[int]) -> None:
    """Mark records as edited in the workbench, so that a load does not overwrite them."""
    writing.db.executemany("UPDATE records SET edited = 1 WHERE serial = ?", zip(serials))


def change_key(writing: Transaction, collection: Collection, old: StoredRecord, new: CheckedRecord) -> None:
    """Give a stored record a new key, and leave a tombstone under its old key.

    The record is withdrawn until the caller stores its new contents. It keeps its serial, and so its history,
    drafts and open forms. If a tombstone already had the new key, that tombstone moves to the old key and
    keeps its own history.
    """
    db, other = writing.db, writing.record_states(collection, [new.key]).get(new.key)
    if not old.deleted:
        writing.withdraw(collection, [old.serial])
    query = "SELECT collection, key, id, position, edited, change, was_public FROM records WHERE serial = ?"
    left = db.execute(query, (old.serial,)).fetchone()
    # The datestamp and `was_public` belong to the key, since harvesters know a record by its key.
    *_, change, was_public = db.execute(query, (other.serial,)).fetchone() if other else (left[-2], False)
    db.execute("DELETE FROM records WHERE serial = ?", (other and other.serial,))
    db.execute(
        "UPDATE records SET key = ?, id = ?, change = ?, was_public = ? WHERE serial = ?",
        (new.key, new.id, change, was_public, old.serial),
    )
    db.execute(
        "INSERT INTO records (serial, collection, key, id, position, edited, change, was_public, revision, deleted) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 1)",
        (other and other.serial, *left, writing.revision),
    )


def lift_again(
    writing: Transaction,
    collection: Collection,
    lifting: StoredMapping,
    batch: Sequence[StoredRecord],
    carry: Callable[[SourceValues], SourceValues] = lambda values: values,
) -> None:
    """Rebuild the graphs of the stored records in `batch` with the mapping `lifting`, and save them.

    Each record's values are first passed through `carry`. A record is replaced even if the mapping rejects
    it, since its old graph may expose a field that is now private.
    """
    checked = lifting.check(
        [carry(each.values) for each in batch], writing.id_key, [each.id for each in batch]
    )
    put(writing, collection, writing.save_mapping(lifting.portable), checked, batch)


def _position(view: StaffView, record: StoredRecord) -> int:
    return int(
        view.db.execute("SELECT position FROM records WHERE serial = ?", (record.serial,)).fetchone()[0]
    )
