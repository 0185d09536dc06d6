"""The index for the staff's search. It has private values, so it is kept apart from the public text index."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from dalod.store import scratch
from dalod.store.folder import StoreFolder
from dalod.store.public_view import Collection
from dalod.store.search.tokens import fold
from dalod.store.staff_records import StoredRecord

_TABLES = """
CREATE TABLE IF NOT EXISTS indexed (collection INTEGER PRIMARY KEY, revision, flags);
CREATE TABLE IF NOT EXISTS records (serial INTEGER PRIMARY KEY, collection, revision, withheld, words, fields);
CREATE TABLE IF NOT EXISTS field_values (serial INTEGER PRIMARY KEY, by_field);
CREATE INDEX IF NOT EXISTS latest_first ON records (collection, revision DESC, serial);
CREATE TABLE IF NOT EXISTS names (serial, kind, name, folded, PRIMARY KEY (serial, kind, name)) WITHOUT ROWID;
"""
_IN_FIELD = (
    "EXISTS (SELECT 1 FROM json_each(fields) WHERE instr(key || '-', ? || '-') = 1 AND instr(value, ?))"
)
_VALUES = "field_values, json_each(by_field, ?)"
_HAS_VALUE = (
    f"EXISTS (SELECT 1 FROM {_VALUES} WHERE serial = records.serial "
    "AND value IN (SELECT value FROM json_each(?)))"
)


class StaffIndex:
    """The staff's search index, open for one transaction.

    It has each record's searchable text, its exact values, and the names of its people and places.
    """

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def search(
        self,
        collection: Collection,
        words: Iterable[tuple[str, str]],
        withheld: bool | None = None,
        exact: tuple[int, Sequence[str]] | None = None,
    ) -> list[int]:
        """Return the serials of the records that contain all of `words`, the most recently changed first.

        Each item of `words` is (field, word). The field is the name of a field or a group of fields, or ''
        for any field. The word has been normalised by `fold`. `withheld` keeps only the withheld records if
        true, and only the public records if false. `exact` is a field's index in the form, and the values of
        which the field must have one.
        """
        tests, parameters = ["collection = ?"], list[object]([collection.number])
        for field, word in words:
            tests += ["instr(words, ?)", *([_IN_FIELD] if field else [])]
            parameters += [word, *([field, word] if field else [])]
        if withheld is not None:
            tests.append("withheld" if withheld else "NOT withheld")
        if exact:
            tests.append(_HAS_VALUE)
            parameters += [f"$[{exact[0]}]", json.dumps(exact[1])]
        query = f"SELECT serial FROM records WHERE {' AND '.join(tests)} ORDER BY revision DESC, serial"
        return [serial for (serial,) in self._db.execute(query, parameters)]

    def value_counts(self, collection: Collection, field: int) -> dict[str, int]:
        """Return the number of records that have each value of a field, the commonest value first.

        `field` is the field's index in the collection's form.
        """
        query = (
            f"SELECT value, count(*) FROM records CROSS JOIN {_VALUES} "
            "WHERE collection = ? AND field_values.serial = records.serial GROUP BY value ORDER BY 2 DESC, 1"
        )
        return dict(self._db.execute(query, (f"$[{field}]", collection.number)))

    def suggest(self, kind: str, text: str, count: int) -> list[str]:
        """Return up to `count` names of people or of places, as `kind` selects, that contain `text`.

        Names that start with `text` come first, and commoner names come before rarer ones.
        """
        rows = self._db.execute(
            "SELECT name FROM names WHERE kind = ?1 AND instr(folded, ?2) GROUP BY name "
            "ORDER BY instr(folded, ?2) > 1, count(*) DESC, name LIMIT ?3",
            (kind, fold(text), count),
        )
        return [name for (name,) in rows]

    def progress(self, collection: Collection) -> tuple[int, str] | None:
        """Return the revision up to which a collection is indexed, and the field options that applied.

        Return None if the collection has not been indexed.
        """
        query = "SELECT revision, flags FROM indexed WHERE collection = ?"
        row: tuple[int, str] | None = self._db.execute(query, (collection.number,)).fetchone()
        return row

    def set_progress(self, collection: Collection, revision: int, flags: str) -> None:
        """Record the revision up to which a collection is indexed, and the field options that applied."""
        row = (collection.number, revision, flags)
        self._db.execute("INSERT OR REPLACE INTO indexed VALUES (?, ?, ?)", row)

    def add_record(self, collection: Collection, record: StoredRecord, fields: dict[str, str]) -> None:
        """Add a record to the index. `fields` has each searchable field's text, normalised by `fold`."""
        words, by_field = "\n".join(fields.values()), json.dumps(fields, ensure_ascii=False)
        row = (record.serial, collection.number, record.revision, record.withheld, words, by_field)
        self._db.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?)", row)

    def add_values(self, record: StoredRecord, by_field: Sequence[Sequence[str]]) -> None:
        """Index a record's exact values. `by_field` has each field's distinct values, in the form's order."""
        row = (record.serial, json.dumps(by_field, ensure_ascii=False, separators=(",", ":")))
        self._db.execute("INSERT INTO field_values VALUES (?, ?)", row)

    def add_names(self, record: StoredRecord, kind: str, names: Iterable[str]) -> None:
        """Index the people or the places that a record names."""
        rows = [(record.serial, kind, name, fold(name)) for name in names]
        self._db.executemany("INSERT OR IGNORE INTO names VALUES (?, ?, ?, ?)", rows)

    def remove(self, serials: Sequence[int]) -> None:
        """Remove records from the staff's search index, with their values and names."""
        for table in ("records", "field_values", "names"):
            self._db.executemany(f"DELETE FROM {table} WHERE serial = ?", zip(serials))


@contextmanager
def open_staff_index(store: StoreFolder) -> Iterator[StaffIndex]:
    """Open the index for the staff's search of a store, for one transaction."""
    with scratch.database(store, "search", _TABLES) as db:
        yield StaffIndex(db)


def clear_collection(store: StoreFolder, collection: Collection) -> None:
    """Erase a collection's values from the staff's search index, if the store has such an index."""
    if not scratch.exists(store):
        return
    with scratch.database(store, "search", _TABLES) as db:
        rows = db.execute("SELECT serial FROM records WHERE collection = ?", (collection.number,))
        StaffIndex(db).remove([serial for (serial,) in rows])
        db.execute("DELETE FROM indexed WHERE collection = ?", (collection.number,))
