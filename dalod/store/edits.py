"""Store records that come from no file: those typed in, and those lifted again by a new mapping."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.graphs import Graphs
from dalod.core.messages import gettext
from dalod.store.public_view import Collection, PublicView
from dalod.store.record_codec import as_triples, pack_record
from dalod.store.source_values import Values, as_cells, stored_values
from dalod.store.stored_mapping import Checked, StoredMapping
from dalod.store.transaction import Transaction

AT_ONCE = 250


class Clash(DalodError):
    """Two records would have one key, or two fields one name."""


class Stored(NamedTuple):
    """A record with its private fields. A tombstone has no values."""

    serial: int
    key: str
    id: str
    revision: int
    edited: bool
    deleted: bool
    values: Values
    graph: bytes | None


def stored(view: PublicView, collection: Collection, condition: str, *parameters: object) -> list[Stored]:
    rows = view.db.execute(
        "SELECT serial, key, id, revision, edited, deleted, source, graph "
        f"FROM records LEFT JOIN contents USING (serial) WHERE collection = ? AND {condition}",
        (collection.number, *parameters),
    )
    return [Stored(*row[:6], stored_values(row[6]), row[7]) for row in rows]  # type: ignore[call-arg]


def mapped_batches(view: PublicView, collection: Collection, condition: str = "1") -> Iterator[list[Stored]]:
    """The live records that a mapping made. The caller may write between batches."""
    query = (
        "SELECT serial FROM records JOIN contents USING (serial) "
        f"WHERE collection = ? AND mapping IS NOT NULL AND {condition} ORDER BY serial"
    )
    serials = [serial for (serial,) in view.db.execute(query, (collection.number,))]
    for start in range(0, len(serials), AT_ONCE):
        some = ",".join(map(str, serials[start : start + AT_ONCE]))
        yield stored(view, collection, f"serial IN ({some}) ORDER BY serial")


def put(
    writing: Transaction,
    collection: Collection,
    mapping: int,
    records: Sequence[Checked],
    olds: Sequence[Stored | None],
) -> list[int]:
    """Add each, or put it in the place of its old version, whose key may differ. Gives their serials."""
    moved = [(old, new) for old, new in zip(olds, records, strict=True) if old and old.key != new.key]
    places = [(_position(writing, old), old.serial) for old, _ in moved if not old.deleted]
    taken = writing.known(collection, [new.key for _, new in moved]).values()
    if len({new.key for new in records}) < len(records) or not all(each.deleted for each in taken):
        raise Clash(
            gettext("This would give two records the same key. Correct the key of one of them first.")
        )
    for old, record in moved:
        change_key(writing, collection, old, record)
    known = writing.known(collection, [record.key for record in records])
    last = writing.last_position(collection)
    packed = {record.key: pack_record(record.graph, as_cells(record.values)) for record in records}
    new = [record for record in records if record.key not in known]
    rows = [(each.key, each.id, last + place, packed[each.key]) for place, each in enumerate(new, 1)]
    serials = {key: each.serial for key, each in known.items()}
    serials |= zip((record.key for record in new), writing.add(collection, mapping, rows), strict=True)
    changed = new + [
        record
        for record in records
        if record.key in known
        and writing.update(collection, mapping, known[record.key], record.id, packed[record.key])
    ]
    writing.db.executemany("UPDATE records SET position = ? WHERE serial = ?", places)
    if changed:
        writing.triples.add(collection, as_triples(Graphs.of([record.graph for record in changed])))
    return [serials[record.key] for record in records]


def mark_edited(writing: Transaction, serials: Sequence[int]) -> None:
    writing.db.executemany("UPDATE records SET edited = 1 WHERE serial = ?", zip(serials))


def change_key(writing: Transaction, collection: Collection, old: Stored, new: Checked) -> None:
    """Leaves it withdrawn under the new key, and the public a tombstone under the old one.

    It keeps its serial, and so its history, drafts and open forms. A tombstone that had the new key
    takes the old one, and keeps its own history.
    """
    db, other = writing.db, writing.known(collection, [new.key]).get(new.key)
    if not old.deleted:
        writing.withdraw(collection, [old.serial])
    query = "SELECT collection, key, id, position, change, edited FROM records WHERE serial = ?"
    *left, edited = db.execute(query, (old.serial,)).fetchone()
    db.execute("DELETE FROM records WHERE serial = ?", (other and other.serial,))
    db.execute("UPDATE records SET key = ?, id = ? WHERE serial = ?", (new.key, new.id, old.serial))
    db.execute(
        "INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, 1, NULL, ?, ?)",
        (other and other.serial, *left, writing.revision, edited),
    )


def lift_again(
    writing: Transaction,
    collection: Collection,
    lifting: StoredMapping,
    batch: Sequence[Stored],
    carry: Callable[[Values], Values] = lambda values: values,
) -> None:
    """Also where the mapping rejects a record: its last version may show a field that is private now."""
    checked = lifting.check(
        [carry(each.values) for each in batch], writing.id_key, [each.id for each in batch]
    )
    put(writing, collection, writing.keep_mapping(lifting.portable), checked, batch)


def _position(view: PublicView, record: Stored) -> int:
    return int(
        view.db.execute("SELECT position FROM records WHERE serial = ?", (record.serial,)).fetchone()[0]
    )
