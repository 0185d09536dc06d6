"""One write to the store, which adds, updates, withholds and withdraws records.

The text index and the triple store are updated to match.
"""

from __future__ import annotations

import secrets
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dalod.authority.entries import Authority
from dalod.core.graphs import Graphs
from dalod.store.authority_rows import Use
from dalod.store.bulk_rows import execute_for_rows, fit_cache
from dalod.store.collection_writer import CollectionWriter
from dalod.store.graph_codec import same_graph, unpack_graph
from dalod.store.holds import Hold
from dalod.store.images.restriction import apply_rules
from dalod.store.public_view import Collection
from dalod.store.record_codec import PackedRecord
from dalod.store.search import index_entry, text_index
from dalod.store.search.index_entry import IndexEntry
from dalod.store.search.index_writer import IndexWriter
from dalod.store.triples.queue import TripleQueue

_AT_ONCE = 500
_BY_RULE = int(Hold.BY_RULE)
_ADD_USE = "INSERT OR IGNORE INTO authority_uses VALUES (?, ?, ?, ?, ?)"
_REMOVE_USES = "DELETE FROM authority_uses WHERE serial = ?"


class RecordState(NamedTuple):
    """The facts about a stored record or tombstone that a write needs before it updates that record."""

    serial: int
    deleted: bool
    digest: bytes | None
    edited: bool
    withheld: int
    """The bits of `Hold` that keep the record from the public."""


class Transaction(CollectionWriter):
    """One write to the store, which also reads its own changes. `StoreFolder.write` makes one."""

    def __init__(self, db: sqlite3.Connection, now: str, folder: Path) -> None:
        super().__init__(db, now)
        self.folder = folder
        (last,) = db.execute("SELECT max(number) FROM changes").fetchone()
        self._change = (last or 0) + 1
        self._touched: set[int] = set()
        """The numbers of the collections whose public data this write changed."""
        self._recount: set[int] = set()
        self.sweep_images = False
        """Whether to remove unused image files right after this write, and not only once a day."""
        db.execute("INSERT INTO changes VALUES (?, ?)", (self._change, now))
        self.revision: int = self.setting("revision", 0) + 1
        self.put_setting("revision", self.revision)
        self.triples = TripleQueue(self, folder, self.revision)
        self._caches_stale = False
        self._index = IndexWriter(db)
        self._header_number = lru_cache(maxsize=16)(partial(_header_number, db))
        if self.index_version != text_index.VERSION:
            self.rebuild_text_index()

    def last_position(self, collection: Collection) -> int:
        """Return the position of a collection's last live record, or 0."""
        query = "SELECT coalesce(max(position), 0) FROM records WHERE collection = ? AND NOT deleted"
        return int(self.db.execute(query, (collection.number,)).fetchone()[0])

    def record_states(self, collection: Collection, keys: Sequence[str]) -> dict[str, RecordState]:
        """Return the state of the collection's records and tombstones that have these keys, by key."""
        marks = ",".join("?" * len(keys))
        query = (
            "SELECT key, serial, deleted, digest, edited, withheld FROM records "
            f"WHERE collection = ? AND key IN ({marks})"
        )
        return {key: RecordState(*rest) for key, *rest in self.db.execute(query, (collection.number, *keys))}

    def add(
        self,
        collection: Collection,
        mapping: int | None,
        new: Sequence[tuple[str, str, int, PackedRecord]],
        hold: Hold = Hold.NONE,
    ) -> Sequence[int]:
        """Add records whose keys are new to the collection, and return their serials.

        Each item of `new` is (key, id, position, packed record). `hold` withholds them from the start, so that
        they leave no tombstone.
        """
        (last,) = self.db.execute("SELECT coalesce(max(serial), 0) FROM records").fetchone()
        serials = range(last + 1, last + 1 + len(new))
        fit_cache(self.db, last)
        common = self._with_collection(collection, hold)
        rows = [
            (serial, key, id, position, packed, common | _BY_RULE * packed.withheld)
            for serial, (key, id, position, packed) in zip(serials, new, strict=True)
        ]
        execute_for_rows(
            self.db,
            "INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, 0, ?, ?, 0, ?9, ?6 * (NOT ?9))",
            [
                (
                    serial,
                    collection.number,
                    key,
                    id,
                    position,
                    self._change,
                    packed.digest,
                    self.revision,
                    held,
                )
                for serial, key, id, position, packed, held in rows
            ],
        )
        execute_for_rows(
            self.db,
            "INSERT INTO contents VALUES (?, ?, ?, ?, ?)",
            [self._contents(serial, mapping, packed) for serial, _, _, _, packed, _ in rows],
        )
        self.db.executemany(
            _ADD_USE, [(serial, *use) for serial, *_, packed, _ in rows for use in packed.uses]
        )
        self._publish(collection, [(serial, packed.entry) for serial, *_, packed, held in rows if not held])
        self._recount.add(collection.number)
        return serials

    def update(
        self,
        collection: Collection,
        mapping: int | None,
        changed: Sequence[tuple[RecordState, str, PackedRecord]],
        hold: Hold = Hold.NONE,
    ) -> list[bool]:
        """Replace records' contents. Return for each whether its graph changed or it became public or withheld.

        Each item of `changed` is (stored state, id, packed record). If only a private field changed, or the
        record is withheld and stays so, the datestamp stays. `hold` is a further reason to withhold the records.
        """
        query = "SELECT graph, withheld FROM records LEFT JOIN contents USING (serial) WHERE serial = ?"
        rows, outdated, published = [], [], []
        for known, id, packed in changed:
            old, was = self.db.execute(query, (known.serial,)).fetchone()
            held = self._with_collection(collection, was & ~_BY_RULE | _BY_RULE * packed.withheld | hold)
            differs = not (old and bool(was) == bool(held) and same_graph(old, packed.graph))
            if differs and old and not was:
                outdated.append(known.serial)
            if differs and not held:
                published.append((known.serial, packed.entry))
            rows.append((known, id, packed if differs else packed._replace(graph=old), held, differs))
        self._unpublish(collection, outdated)
        for row in rows:
            self._replace(collection, mapping, *row)
        self.mark_changed(collection, [serial for serial, _ in published])
        self._publish(collection, published)
        return [differs for *_, differs in rows]

    def set_uses(self, serial: int, uses: Iterable[Use]) -> None:
        """Replace a record's stored dependencies on authorities, such as the entries that it links to."""
        self.db.execute(_REMOVE_USES, (serial,))
        self.db.executemany(_ADD_USE, [(serial, *use) for use in uses])

    def authority_changed(self, old: Authority | None, new: Authority, ids: Iterable[str] | None) -> None:
        """Queue an authority's change for the triple store, and mark the site's caches as stale.

        `old` is None for a new authority. `ids` has the ids of the changed entries, or is None if all
        changed.
        """
        self.triples.change_authority(old, new, ids)
        self._caches_stale = True

    def order_changed(self) -> None:
        """Note that records have new positions, so that the site reads its archival trees again."""
        self._caches_stale = True

    def withhold(self, collection: Collection, serials: Iterable[int], hold: Hold) -> int:
        """Withhold records for the reason `hold`, and return how many of them were public before."""
        count = 0
        for some in _in_batches(serials):
            count += len(public := self._public_among(some))
            self._unpublish(collection, public)
            self.db.executemany(
                "UPDATE records SET withheld = withheld | ?1, revision = ?2 "
                "WHERE serial = ?3 AND withheld & ?1 != ?1",
                [(int(hold), self.revision, serial) for serial in some],
            )
        return count

    def release(self, collection: Collection, serials: Iterable[int], hold: Hold) -> int:
        """Remove the reasons for withholding in `hold` from records, and return how many become public.

        A record stays withheld if it has another reason.
        """
        count = 0
        for some in _in_batches(serials):
            already = set(self._public_among(some))
            self.db.executemany(
                "UPDATE records SET withheld = withheld & ~?1, revision = ?2 WHERE serial = ?3 AND withheld & ?1",
                [(int(hold), self.revision, serial) for serial in some],
            )
            if freed := [serial for serial in self._public_among(some) if serial not in already]:
                self.mark_changed(collection, freed)
                query = f"SELECT serial, graph FROM contents WHERE serial IN ({_listed(freed)})"
                graphs = {serial: unpack_graph(blob) for serial, blob in self.db.execute(query)}
                entries = index_entry.entries(Graphs.of(list(graphs.values())))
                self._publish(collection, list(zip(graphs, entries, strict=True)))
                count += len(freed)
        return count

    def withhold_collection(self, collection: Collection, withheld: bool) -> int:
        """Withhold or publish a whole collection, and return how many records became withheld or public.

        Records that are withheld for another reason stay so.
        """
        self.db.execute("UPDATE collections SET withheld = ? WHERE number = ?", (withheld, collection.number))
        self.__dict__.pop("collections", None)
        rows = self.db.execute("SELECT serial FROM records WHERE collection = ?", (collection.number,))
        change = self.withhold if withheld else self.release
        return change(collection, [serial for (serial,) in rows], Hold.WITH_COLLECTION)

    def withdraw(self, collection: Collection, serials: Iterable[int]) -> int:
        """Delete the contents of the records that have these serials, and return their count.

        A record that was ever public leaves a tombstone.
        """
        count = 0
        for some in _in_batches(serials):
            self._unpublish(collection, self._public_among(some))
            self.db.executemany("DELETE FROM contents WHERE serial = ?", zip(some))
            self.db.executemany(_REMOVE_USES, zip(some))
            self.db.executemany(
                "UPDATE records SET deleted = 1, digest = NULL, revision = ? WHERE serial = ?",
                [(self.revision, serial) for serial in some],
            )
            self._recount.add(collection.number)
            count += len(some)
        return count

    def mark_changed(self, collection: Collection, serials: Sequence[int]) -> None:
        """Give this write's datestamp to the public records among `serials`, so harvesters fetch them."""
        marked = self.db.executemany(
            "UPDATE records SET change = ?1, was_public = coalesce(nullif(was_public, 0), ?1) "
            "WHERE serial = ?2 AND NOT deleted AND NOT withheld",
            [(self._change, serial) for serial in serials],
        )
        if marked.rowcount > 0:
            self._touched.add(collection.number)

    def rebuild_text_index(self) -> None:
        """Rebuild the text index from the public records."""
        self._index.rebuild(self)
        self.put_setting("index", text_index.VERSION)
        self._caches_stale = True

    def finish(self) -> None:
        """Update the pictures' restrictions, the record counts and the indexes, before this write commits."""
        for number, serials in apply_rules(self, self.revision).items():
            self.mark_changed(self.collections[number], serials)
        if self._index.is_stale:
            self.rebuild_text_index()
        self._index.finish()
        for number in self._touched | self._recount:
            query = "SELECT count(*), total(NOT withheld) FROM records WHERE collection = ? AND NOT deleted"
            stored, live = self.db.execute(query, (number,)).fetchone()
            self.db.execute(
                "UPDATE collections SET stored = ?1, live = ?2, was_public = was_public OR ?2 WHERE number = ?3",
                (stored, int(live), number),
            )
        self.__dict__.pop("collections", None)
        if self._touched or self._caches_stale:
            self.put_setting("state", secrets.token_hex(8))
        self.triples.finish()

    def stamp(self, now: str) -> None:
        """Give this write's public changes their datestamp. Datestamps never run backwards, even if the clock
        does.
        """
        self.db.execute("DELETE FROM changes WHERE number = ?", (self._change,))
        if self._touched or self._change == 1:
            (last,) = self.db.execute("SELECT coalesce(max(datestamp), '') FROM changes").fetchone()
            self.db.execute("INSERT INTO changes VALUES (?, ?)", (self._change, max(now, last)))

    def _with_collection(self, collection: Collection, hold: int) -> int:
        """Return the bits of `hold`, with `WITH_COLLECTION` if the collection is withheld."""
        return int(hold | Hold.WITH_COLLECTION if self.collections[collection.number].withheld else hold)

    def _replace(
        self,
        collection: Collection,
        mapping: int | None,
        known: RecordState,
        id: str,
        packed: PackedRecord,
        held: int,
        differs: bool,
    ) -> None:
        """Write one record's new rows for `update`, which has worked out `held` and `differs`."""
        db, serial = self.db, known.serial
        if known.deleted:
            position = self.last_position(collection) + 1
            db.execute("UPDATE records SET position = ? WHERE serial = ?", (position, serial))
        db.execute(
            "UPDATE records SET digest = ?, revision = ?, withheld = ? WHERE serial = ?",
            (packed.digest, self.revision, held, serial),
        )
        db.execute(
            "INSERT OR REPLACE INTO contents VALUES (?, ?, ?, ?, ?)", self._contents(serial, mapping, packed)
        )
        self.set_uses(serial, packed.uses)
        if differs:
            db.execute("UPDATE records SET id = ?, deleted = 0 WHERE serial = ?", (id, serial))
            self._recount.add(collection.number)

    def _contents(self, serial: int, mapping: int | None, packed: PackedRecord) -> tuple[object, ...]:
        """Return a record's row for the table `contents`."""
        return serial, mapping, packed.graph, packed.source, self._header_number(packed.header)

    def _public_among(self, serials: Sequence[int]) -> list[int]:
        query = (
            f"SELECT serial FROM records WHERE serial IN ({_listed(serials)}) AND NOT (deleted OR withheld)"
        )
        return [serial for (serial,) in self.db.execute(query)]

    def _publish(self, collection: Collection, entries: Sequence[tuple[int, IndexEntry]]) -> None:
        """Add records to the text index and the triple store, each given as its serial and its entry."""
        if entries:
            self._index.add(collection.number, entries)
            self._touched.add(collection.number)
            self.triples.add(collection, [serial for serial, _ in entries])

    def _unpublish(self, collection: Collection, serials: Sequence[int]) -> None:
        """Remove public records from the text index and the triple store.

        Call this before changing or deleting the records' contents.
        """
        self.mark_changed(collection, serials)
        # Nobody has seen a record that this very write made public, so it leaves no tombstone.
        query = "UPDATE records SET was_public = 0 WHERE serial = ? AND was_public = ?"
        self.db.executemany(query, [(serial, self._change) for serial in serials])
        self.triples.retire(collection, serials)
        self._index.remove(serials)


def _header_number(db: sqlite3.Connection, names: bytes) -> int | None:
    """Return the number of a packed header, after storing it if it is new. Return None for an empty header."""
    if not names:
        return None
    db.execute("INSERT OR IGNORE INTO headers (names) VALUES (?)", (names,))
    return int(db.execute("SELECT number FROM headers WHERE names = ?", (names,)).fetchone()[0])


def _in_batches(serials: Iterable[int]) -> Iterator[list[int]]:
    waiting = iter(serials)
    while some := list(islice(waiting, _AT_ONCE)):
        yield some


def _listed(serials: Iterable[int]) -> str:
    return ",".join(map(str, serials))
