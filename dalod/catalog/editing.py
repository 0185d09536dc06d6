"""Store records that come from no file: those typed in, and those lifted again by a new mapping."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dalod.catalog.lifting import Checked, Lifting
from dalod.catalog.packing import as_triples, pack_record
from dalod.catalog.values import Values, as_cells, stored_values
from dalod.catalog.view import Collection, View
from dalod.catalog.writing import Writing
from dalod.graphs import Graphs

AT_ONCE = 250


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


def stored(view: View, collection: Collection, condition: str, *parameters: object) -> list[Stored]:
    rows = view.db.execute(
        "SELECT serial, key, id, revision, edited, deleted, source, graph "
        f"FROM records LEFT JOIN contents USING (serial) WHERE collection = ? AND {condition}",
        (collection.number, *parameters),
    )
    return [Stored(*row[:6], stored_values(row[6]), row[7]) for row in rows]  # type: ignore[call-arg]


def mapped_batches(view: View, collection: Collection, condition: str = "1") -> Iterator[list[Stored]]:
    """The live records that a mapping made. The caller may write between batches."""
    query = (
        "SELECT serial FROM records JOIN contents USING (serial) "
        f"WHERE collection = ? AND mapping IS NOT NULL AND {condition} ORDER BY serial"
    )
    serials = [serial for (serial,) in view.db.execute(query, (collection.number,))]
    for start in range(0, len(serials), AT_ONCE):
        some = ",".join(map(str, serials[start : start + AT_ONCE]))
        yield stored(view, collection, f"serial IN ({some}) ORDER BY serial")


def put(writing: Writing, collection: Collection, mapping: int, records: Sequence[Checked]) -> list[int]:
    """Add or update, by key. Gives their serials."""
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
    if changed:
        writing.triples.add(collection, as_triples(Graphs.of([record.graph for record in changed])))
    return [serials[record.key] for record in records]


def mark_edited(writing: Writing, serials: Sequence[int]) -> None:
    writing.db.executemany("UPDATE records SET edited = 1 WHERE serial = ?", zip(serials))


def hand_over(writing: Writing, collection: Collection, old: int, new: int) -> None:
    """A record whose id changed is a new one to the public, and the same one to its keepers."""
    db = writing.db
    db.execute(
        "UPDATE records SET (position, edited) = (SELECT position, edited FROM records WHERE serial = ?) "
        "WHERE serial = ?",
        (old, new),
    )
    writing.withdraw(collection, [old])
    for table in ("log", "drafts"):
        db.execute(f"UPDATE {table} SET serial = ? WHERE serial = ?", (new, old))


def lift_again(
    writing: Writing,
    collection: Collection,
    lifting: Lifting,
    batch: Sequence[Stored],
    carry: Callable[[Values], Values] = lambda values: values,
) -> None:
    """Also where the mapping rejects a record: its last version may show a field that is private now."""
    checked = lifting.check(
        [carry(each.values) for each in batch], writing.id_key, [each.id for each in batch]
    )
    serials = put(writing, collection, writing.keep_mapping(lifting.portable), checked)
    for old, serial in zip(batch, serials, strict=True):
        if serial != old.serial:
            hand_over(writing, collection, old.serial, serial)
