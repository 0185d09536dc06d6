"""Read a collection's records with all their source fields, the private ones too.

Here a live record is one that is not deleted, whether it is public or withheld.
"""

from collections.abc import Iterator
from typing import NamedTuple

from dalod.store.public_view import Collection
from dalod.store.record_codec import SOURCE
from dalod.store.source_values import SourceValues, stored_values
from dalod.store.staff_view import StaffView

BATCH_SIZE = 250


class StoredRecord(NamedTuple):
    """A record with its private fields. A tombstone has no values."""

    serial: int
    key: str
    id: str
    revision: int
    edited: bool
    deleted: bool
    withheld: int
    """The bits of `Hold` that keep the record from the public."""
    values: SourceValues
    graph: bytes | None


def with_serial(view: StaffView, collection: Collection, serial: int) -> StoredRecord | None:
    """Return the collection's record or tombstone with this serial, if there is one."""
    return next(iter(_select(view, collection, "serial = ?", serial)), None)


def with_key(view: StaffView, collection: Collection, key: str) -> StoredRecord | None:
    """Return the collection's record or tombstone with this key, if there is one."""
    return next(iter(_select(view, collection, "key = ?", key)), None)


def first_live(view: StaffView, collection: Collection, count: int) -> list[StoredRecord]:
    """Return the collection's first `count` live records, in source order."""
    return _select(view, collection, "NOT deleted ORDER BY position LIMIT ?", count)


def live_with_mappings(
    view: StaffView, collection: Collection, *, include_withheld: bool
) -> Iterator[tuple[int | None, SourceValues, bytes, bool]]:
    """Yield (mapping number, source values, packed public graph, whether withheld) for each live record.

    The records are in source order. Withheld records are left out, unless `include_withheld` is set.
    """
    query = (
        f"SELECT mapping, {SOURCE}, graph, withheld FROM records JOIN contents USING (serial) "
        "WHERE collection = ? AND NOT deleted AND (? OR NOT withheld) ORDER BY position"
    )
    for mapping, source, graph, withheld in view.db.execute(query, (collection.number, include_withheld)):
        yield mapping, stored_values(source), graph, bool(withheld)


def edited(view: StaffView, collection: Collection, *, deleted: bool) -> list[StoredRecord]:
    """Return the collection's live records that were added or edited in the workbench.

    With `deleted`, return instead the tombstones of the records that were deleted in the workbench.
    """
    return _select(view, collection, "edited AND deleted = ?", deleted)


def live_ids(view: StaffView, collection: Collection) -> Iterator[tuple[int, str]]:
    """Iterate over the serial and the id of each live record."""
    query = "SELECT serial, id FROM records WHERE collection = ? AND NOT deleted"
    return iter(view.db.execute(query, (collection.number,)))


def has_pictures(view: StaffView, serial: int) -> bool:
    """Return whether any picture is attached to the record with this serial."""
    return view.db.execute("SELECT 1 FROM pictures WHERE serial = ?", (serial,)).fetchone() is not None


def serials_changed_after(view: StaffView, collection: Collection, revision: int) -> list[int]:
    """Return the serials of the records and tombstones that changed after a revision of the store."""
    query = "SELECT serial FROM records WHERE collection = ? AND revision > ?"
    return [serial for (serial,) in view.db.execute(query, (collection.number, revision))]


def mapped_batches(
    view: StaffView,
    collection: Collection,
    *,
    mapping: int | None = None,
    only_edited: bool = False,
    after_revision: int = 0,
) -> Iterator[list[StoredRecord]]:
    """Yield, in batches, the collection's live records that were converted with a mapping.

    If `mapping` is given, yield only the records converted with the mapping of that number. The caller may
    write to the store between batches.
    """
    query = (
        "SELECT serial FROM records JOIN contents USING (serial) WHERE collection = ? "
        "AND mapping = coalesce(?, mapping) AND edited >= ? AND revision > ? ORDER BY serial"
    )
    rows = view.db.execute(query, (collection.number, mapping, only_edited, after_revision))
    yield from in_batches(view, collection, [serial for (serial,) in rows])


def in_batches(
    view: StaffView, collection: Collection, serials: list[int], order: str = "serial"
) -> Iterator[list[StoredRecord]]:
    """Yield the collection's records that have these serials, in batches. The caller may write in between.

    `order` is the SQL expression by which each batch is sorted.
    """
    for start in range(0, len(serials), BATCH_SIZE):
        some = ",".join(map(str, serials[start : start + BATCH_SIZE]))
        yield _select(view, collection, f"serial IN ({some}) ORDER BY {order}")


def public_batches(view: StaffView, collection: Collection) -> Iterator[list[StoredRecord]]:
    """Yield the collection's public records in batches, in source order."""
    query = "SELECT serial FROM public_records WHERE collection = ? ORDER BY position"
    serials = [serial for (serial,) in view.db.execute(query, (collection.number,))]
    yield from in_batches(view, collection, serials, order="+position")


def _select(
    view: StaffView, collection: Collection, condition: str, *parameters: object
) -> list[StoredRecord]:
    rows = view.db.execute(
        f"SELECT serial, key, id, revision, edited, deleted, withheld, {SOURCE}, graph "
        f"FROM records LEFT JOIN contents USING (serial) WHERE collection = ? AND {condition}",
        (collection.number, *parameters),
    )
    return [StoredRecord._make((*head, stored_values(source), graph)) for *head, source, graph in rows]
