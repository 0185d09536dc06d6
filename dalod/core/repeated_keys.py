"""Find the keys that repeat within a run, or that are referred to and missing, without holding them in memory."""

import json
import marshal
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple


class Repeat(NamedTuple):
    """A repeated use of a key, with the file, line and sheet of its first use."""

    number: int
    """How many times the key has been used so far: 2 for the second record that has the key, and so on."""
    file: str
    line: int
    sheet: str


class Ledger:
    """The keys that a run has seen so far, in a temporary SQLite database."""

    def __init__(self) -> None:
        # An empty name gives a database that stays in its cache while small, and is deleted on closing.
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -32000;
            CREATE TABLE keys (key PRIMARY KEY, serial, uses) WITHOUT ROWID;
            CREATE TABLE places (first_serial INTEGER PRIMARY KEY, places);
        """)
        self._serial = 0
        self._last_places: tuple[int, list[tuple[str, int, str]]] = 0, []

    def enter(self, keys: Sequence[str], places: Sequence[tuple[str, int, str]] = ()) -> dict[int, Repeat]:
        """Add `keys` to the ledger, and return a `Repeat` for each that was seen before, by its index.

        `places` has the file, line and sheet of each key, if a `Repeat` is to give them.
        """
        start, before = self._serial, self._db.total_changes
        self._serial += len(keys)
        # One statement for all keys takes half the time of one for each.
        query = "INSERT OR IGNORE INTO keys SELECT value, ? + key, 1 FROM json_each(?)"
        self._db.execute(query, (start, json.dumps(keys, ensure_ascii=False)))
        has_repeats = self._db.total_changes - before < len(keys)
        if places:
            self._db.execute("INSERT INTO places VALUES (?, ?)", (start, marshal.dumps(list(places))))
        repeats: dict[int, Repeat] = {}
        for index, key in enumerate(keys) if has_repeats else ():
            serial, uses = self._db.execute("SELECT serial, uses FROM keys WHERE key = ?", (key,)).fetchone()
            if serial != start + index:
                self._db.execute("UPDATE keys SET uses = uses + 1 WHERE key = ?", (key,))
                repeats[index] = Repeat(uses + 1, *(self._place_of(serial) if places else ("", 0, "")))
        return repeats

    def _place_of(self, serial: int) -> tuple[str, int, str]:
        """Return the place of the key that was entered as number `serial`, counting from 0."""
        first, places = self._last_places
        if not first <= serial < first + len(places):
            query = "SELECT * FROM places WHERE first_serial <= ? ORDER BY first_serial DESC LIMIT 1"
            first, packed = self._db.execute(query, (serial,)).fetchone()
            first, places = self._last_places = first, marshal.loads(packed)
        return places[serial - first]

    def close(self) -> None:
        """Close and delete the temporary database."""
        self._db.close()


class Reference(NamedTuple):
    """A reference to a key, with the field and value that make it, and the file, line and sheet of those."""

    key: str
    field: str
    value: str
    file: str
    line: int
    sheet: str


class ReferenceLedger:
    """The keys that a run has seen, and its references to other keys, in a temporary SQLite database."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
            CREATE TABLE keys (key PRIMARY KEY) WITHOUT ROWID;
            CREATE TABLE waiting (key, field, value, file, line, sheet);
        """)

    def enter(self, keys: Iterable[str], references: Iterable[Reference]) -> None:
        """Add `keys` to the ledger, and those of `references` whose key has not been seen yet."""
        self._db.executemany("INSERT OR IGNORE INTO keys VALUES (?)", ((key,) for key in keys))
        self._db.executemany(
            "INSERT INTO waiting SELECT ?1, ?2, ?3, ?4, ?5, ?6 WHERE ?1 NOT IN (SELECT key FROM keys)",
            references,
        )

    def unresolved(self) -> Iterator[Reference]:
        """Return the references to keys that were never entered, in the order in which they were made."""
        query = "SELECT * FROM waiting WHERE key NOT IN (SELECT key FROM keys) ORDER BY rowid"
        return map(Reference._make, self._db.execute(query))

    def close(self) -> None:
        """Close and delete the temporary database."""
        self._db.close()
