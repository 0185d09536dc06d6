"""One write to the store, which adds, updates and withdraws records.

The text index and the triple store are updated to match.
"""

from __future__ import annotations

import json
import secrets
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

from dalod.core.faults import Fault
from dalod.core.messages import Text
from dalod.mapping.id_key import id_key
from dalod.store.portable_mapping import Portable
from dalod.store.public_view import Collection
from dalod.store.record_codec import PackedRecord, same_graph
from dalod.store.search import text_index
from dalod.store.staff_view import StaffView
from dalod.store.triples.update import TripleUpdate

_AT_ONCE = 500


class RecordState(NamedTuple):
    """The facts about a stored record or tombstone that a write needs before it updates that record."""

    serial: int
    deleted: bool
    digest: bytes | None
    edited: bool


class Transaction(StaffView):
    """One write to the store, which also reads its own changes. `StoreFolder.write` makes one."""

    def __init__(self, db: sqlite3.Connection, now: str, folder: Path) -> None:
        super().__init__(db, now)
        self.folder = folder
        self.triples = TripleUpdate(self, folder)
        (last,) = db.execute("SELECT max(number) FROM changes").fetchone()
        self._change = (last or 0) + 1
        self._touched: set[int] = set()
        db.execute("INSERT INTO changes VALUES (?, ?)", (self._change, now))
        self.revision: int = self.setting("revision", 0) + 1
        self.put_setting("revision", self.revision)
        self._indexed = False
        if self.index_version != text_index.VERSION:
            self.rebuild_text_index()

    def put_setting(self, name: str, value: object) -> None:
        """Save a setting, in place of any earlier value."""
        self.db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def open_collection(self, name: str, title: Text) -> Collection:
        """Create a collection, or update the title of one that exists, and return the collection."""
        self.db.execute(
            "INSERT INTO collections (name, title_en, title_zh) VALUES (?, ?, ?) "
            "ON CONFLICT (name) DO UPDATE SET title_en = excluded.title_en, title_zh = excluded.title_zh",
            (name, title.say("en"), title.say("zh")),
        )
        self.__dict__.pop("collections", None)
        return self.collection(name)

    def set_quality(self, collection: Collection, quality: dict[str, Any]) -> None:
        """Save the summary of a collection's last load, for the quality page."""
        self.db.execute(
            "UPDATE collections SET quality = ? WHERE number = ?", (json.dumps(quality), collection.number)
        )

    def set_mapping(self, collection: Collection, mapping: int | None, edited: bool) -> None:
        """Set a collection's mapping by its number, and record whether the workbench edited that mapping."""
        query = "UPDATE collections SET mapping = ?, edited = ? WHERE number = ?"
        self.db.execute(query, (mapping, edited, collection.number))
        self.__dict__.pop("collections", None)

    def id_key(self, notify: Callable[[Fault], None] = lambda fault: None) -> bytes:
        """Return the secret key from which the store's private ids are derived.

        The key is saved on first use and never replaced, since a new key would change all those ids.
        """
        if self.setting("id_key") is None:
            self.put_setting("id_key", id_key(notify))
        return bytes(self.setting("id_key"))

    def last_position(self, collection: Collection) -> int:
        """Return the position of a collection's last live record, or 0."""
        query = "SELECT coalesce(max(position), 0) FROM records WHERE collection = ? AND NOT deleted"
        return int(self.db.execute(query, (collection.number,)).fetchone()[0])

    def save_mapping(self, mapping: Portable) -> int:
        """Save a mapping unless the store has it already, and return its number."""
        row = (mapping.yaml, json.dumps(mapping.files, ensure_ascii=False))
        self.db.execute("INSERT OR IGNORE INTO mappings (yaml, files) VALUES (?, ?)", row)
        return int(
            self.db.execute("SELECT number FROM mappings WHERE yaml = ? AND files = ?", row).fetchone()[0]
        )

    def record_states(self, collection: Collection, keys: Sequence[str]) -> dict[str, RecordState]:
        """Return the state of the collection's records and tombstones that have these keys, by key."""
        marks = ",".join("?" * len(keys))
        query = f"SELECT key, serial, deleted, digest, edited FROM records WHERE collection = ? AND key IN ({marks})"
        return {key: RecordState(*rest) for key, *rest in self.db.execute(query, (collection.number, *keys))}

    def add(
        self, collection: Collection, mapping: int | None, new: Sequence[tuple[str, str, int, PackedRecord]]
    ) -> Sequence[int]:
        """Add records whose keys are new to the collection, and return their serials.

        Each item of `new` is (key, id, position, packed record).
        """
        (last,) = self.db.execute("SELECT coalesce(max(serial), 0) FROM records").fetchone()
        serials = range(last + 1, last + 1 + len(new))
        self.db.executemany(
            "INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, 0, ?, ?, 0)",
            [
                (serial, collection.number, key, id, position, self._change, packed.digest, self.revision)
                for serial, (key, id, position, packed) in zip(serials, new, strict=True)
            ],
        )
        self._fill(collection, mapping, [(serial, row[3]) for serial, row in zip(serials, new, strict=True)])
        return serials

    def update(
        self, collection: Collection, mapping: int | None, known: RecordState, id: str, packed: PackedRecord
    ) -> bool:
        """Replace a record's contents, and return whether anything public changed.

        If only a private field changed, the datestamp stays.
        """
        db, serial = self.db, known.serial
        old = db.execute("SELECT graph FROM contents WHERE serial = ?", (serial,)).fetchone()
        db.execute(
            "UPDATE records SET digest = ?, revision = ? WHERE serial = ?",
            (packed.digest, self.revision, serial),
        )
        if old and same_graph(old[0], packed.graph):
            db.execute(
                "UPDATE contents SET mapping = ?, source = ? WHERE serial = ?",
                (mapping, packed.source, serial),
            )
            return False
        if old:
            self._empty(collection, [serial])
        if known.deleted:
            position = self.last_position(collection) + 1
            db.execute("UPDATE records SET position = ? WHERE serial = ?", (position, serial))
        db.execute(
            "UPDATE records SET id = ?, change = ?, deleted = 0 WHERE serial = ?", (id, self._change, serial)
        )
        self._fill(collection, mapping, [(serial, packed)])
        return True

    def withdraw(self, collection: Collection, serials: Iterable[int]) -> int:
        """Replace the live records that have these serials with tombstones, and return their count."""
        count, waiting = 0, iter(serials)
        while some := list(islice(waiting, _AT_ONCE)):
            self._empty(collection, some)
            self.db.executemany(
                "UPDATE records SET deleted = 1, digest = NULL, change = ?, revision = ? WHERE serial = ?",
                [(self._change, self.revision, serial) for serial in some],
            )
            count += len(some)
        return count

    def rebuild_text_index(self) -> None:
        """Rebuild the text index from the live records."""
        text_index.create(self.db)
        for number, records in groupby(self.live_records(), lambda each: each.collection.number):
            while some := list(islice(records, _AT_ONCE)):
                text_index.add(
                    self.db, number, [(record.serial, text_index.entry(record.graph())) for record in some]
                )
        self.put_setting("index", text_index.VERSION)
        self._indexed = True

    def finish(self) -> None:
        """Update the collections' record counts and the triple store, before this write commits."""
        for number in self._touched:
            self.db.execute(
                "UPDATE collections SET live = (SELECT count(*) FROM records WHERE collection = ?1 AND NOT deleted) "
                "WHERE number = ?1",
                (number,),
            )
        self.__dict__.pop("collections", None)
        if self._touched or self._indexed:
            self.put_setting("state", secrets.token_hex(8))
        if snapshot := self.triples.apply(bool(self._touched)):
            self.put_setting("snapshot", snapshot.name)

    def stamp(self, now: str) -> None:
        """Give this write's public changes their datestamp. Datestamps never run backwards, even if the clock
        does.
        """
        self.db.execute("DELETE FROM changes WHERE number = ?", (self._change,))
        if self._touched or self._change == 1:
            (last,) = self.db.execute("SELECT coalesce(max(datestamp), '') FROM changes").fetchone()
            self.db.execute("INSERT INTO changes VALUES (?, ?)", (self._change, max(now, last)))

    def close(self) -> None:
        """Remove this write's temporary files."""
        self.triples.close()

    def _fill(
        self, collection: Collection, mapping: int | None, rows: Sequence[tuple[int, PackedRecord]]
    ) -> None:
        """Save the contents of records, given as (serial, packed record), and add them to the text index."""
        contents = [(serial, mapping, packed.graph, packed.source) for serial, packed in rows]
        self.db.executemany("INSERT INTO contents VALUES (?, ?, ?, ?)", contents)
        text_index.add(self.db, collection.number, [(serial, packed.entry) for serial, packed in rows])
        self._touched.update([collection.number] if rows else [])

    def _empty(self, collection: Collection, serials: Sequence[int]) -> None:
        """Delete records' contents and text index entries, and queue their triples for removal."""
        self.triples.retire(collection, serials)
        text_index.remove(self.db, serials)
        self.db.executemany("DELETE FROM contents WHERE serial = ?", zip(serials))
        self._touched.add(collection.number)
