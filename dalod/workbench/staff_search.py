"""The staff's search and the authority lists. They cover private fields, so their index is apart from the site's."""

from __future__ import annotations

import json
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from dalod.core.field_names import fold as fold_name
from dalod.store import edits
from dalod.store.edits import Stored
from dalod.store.folder import StoreFolder
from dalod.store.public_view import PublicView
from dalod.store.search.tokens import fold
from dalod.store.source_values import spelled, texts
from dalod.workbench import scratch
from dalod.workbench.collection_context import CollectionContext, editable
from dalod.workbench.form import Input

_TABLES = """
CREATE TABLE IF NOT EXISTS indexed (collection INTEGER PRIMARY KEY, revision, flags);
CREATE TABLE IF NOT EXISTS records (serial INTEGER PRIMARY KEY, collection, revision, words, fields);
CREATE INDEX IF NOT EXISTS latest_first ON records (collection, revision DESC, serial);
CREATE TABLE IF NOT EXISTS names (serial, kind, name, folded, PRIMARY KEY (serial, kind, name)) WITHOUT ROWID;
"""
_IN_FIELD = (
    "EXISTS (SELECT 1 FROM json_each(fields) WHERE instr(key || '-', ? || '-') = 1 AND instr(value, ?))"
)
_MOST_WORDS = 20
_SUGGESTIONS = 12
_INDEXING = threading.Lock()


def search(
    store: StoreFolder,
    desk: CollectionContext,
    keywords: str,
    by_field: Sequence[tuple[str, str]],
    skip: int,
    size: int,
) -> tuple[int, list[Stored]]:
    """How many records have every word, and some of them, the last changed first. A field can be a group."""
    tests, parameters = ["collection = ?"], list[object]([desk.collection.number])
    for field, text in [("", keywords), *by_field]:
        for word in fold(text).split()[:_MOST_WORDS] or ([""] if field else []):
            tests += ["instr(words, ?)", *([_IN_FIELD] if field else [])]
            parameters += [word, *([field, word] if field else [])]
    with _index(store, [desk]) as db:
        query = f"SELECT serial FROM records WHERE {' AND '.join(tests)} ORDER BY revision DESC, serial"
        serials = [serial for (serial,) in db.execute(query, parameters)]
    found = (desk.records("serial = ? AND NOT deleted", serial) for serial in serials[skip : skip + size])
    return len(serials), [record for each in found for record in each]


def suggest(store: StoreFolder, view: PublicView, kind: str, text: str) -> list[str]:
    """The people or places in any collection that hold the text: those that start with it, then the commonest."""
    with _index(store, [CollectionContext(view, each.number) for each in editable(view)]) as db:
        rows = db.execute(
            "SELECT name FROM names WHERE kind = ?1 AND instr(folded, ?2) GROUP BY name "
            "ORDER BY instr(folded, ?2) > 1, count(*) DESC, name LIMIT ?3",
            (kind, fold(text.strip()), _SUGGESTIONS),
        )
        return [name for (name,) in rows]


@contextmanager
def _index(store: StoreFolder, desks: Sequence[CollectionContext]) -> Iterator[sqlite3.Connection]:
    """Brought up to date when it is asked, so that a load does not pay for it."""
    with _INDEXING, scratch.database(store, "search", _TABLES) as db:
        for desk in desks:
            _catch_up(db, desk)
        yield db


def _catch_up(db: sqlite3.Connection, desk: CollectionContext) -> None:
    number, now = desk.collection.number, desk.view.setting("revision", 0)
    flags = repr([(each.name, each.hints.searchable, each.authority) for each in desk.form.inputs.values()])
    row = db.execute("SELECT revision, flags FROM indexed WHERE collection = ?", (number,)).fetchone()
    if row and row[0] >= now:
        return
    since = row[0] if row and row[1] == flags else 0
    query = "SELECT serial FROM records WHERE collection = ? AND revision > ?"
    stale = desk.view.db.execute(query, (number, since)).fetchall()
    for table in ("records", "names"):
        db.executemany(f"DELETE FROM {table} WHERE serial = ?", stale)
    for batch in edits.mapped_batches(desk.view, desk.collection, f"revision > {since:d}"):
        for record in batch:
            _add(db, desk, record)
    db.execute("INSERT OR REPLACE INTO indexed VALUES (?, ?, ?)", (number, now, flags))


def _add(db: sqlite3.Connection, desk: CollectionContext, record: Stored) -> None:
    fields: dict[str, str] = {}
    for name, cells in spelled(record.values, desk.mapping).items():
        input, found = desk.form.inputs.get(name), [_storable(text) for text in texts(cells)]
        if input and input.authority:
            pieces = [piece for text in found for piece in input.pieces(text)]
            rows = [(record.serial, input.authority, piece, fold(piece)) for piece in pieces]
            db.executemany("INSERT OR IGNORE INTO names VALUES (?, ?, ?, ?)", rows)
        if input and input.hints.searchable:
            fields[name] = fold("\n".join([*found, *_labels(input, found)]))
    words, by_field = "\n".join(fields.values()), json.dumps(fields, ensure_ascii=False)
    row = (record.serial, desk.collection.number, record.revision, words, by_field)
    db.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?)", row)


def _labels(input: Input, found: list[str]) -> list[str]:
    """A term that was typed as its code is found by its label too."""
    known = input.codes.by_spelling if input.codes else {}
    return [term.label for text in (found if known else ()) if (term := known.get(fold_name(text)))]


def _storable(text: str) -> str:
    return text if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "")
