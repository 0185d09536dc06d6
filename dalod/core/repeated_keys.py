"""Find the keys that repeat within a run, or that are referred to and missing, without holding them in memory."""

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
            CREATE TABLE keys (key PRIMARY KEY, serial, file, line, sheet, uses) WITHOUT ROWID;
        """)
        self._serial = 0

    def enter(self, entries: Sequence[tuple[str, str, int, str]]) -> dict[int, Repeat]:
        """Add `entries`, each a (key, file, line, sheet) tuple, to the ledger, and return the repeated keys.

        The result maps an index in `entries` to a `Repeat`, for each entry whose key was seen before.
        """
        start, before = self._serial, self._db.total_changes
        self._serial += len(entries)
        self._db.executemany(
            "INSERT OR IGNORE INTO keys VALUES (?2, ?1, ?3, ?4, ?5, 1)",
            [(serial, *entry) for serial, entry in enumerate(entries, start)],
        )
        repeats: dict[int, Repeat] = {}
        if self._db.total_changes - before < len(entries):
            for place, (key, *_) in enumerate(entries):
                query = "SELECT serial, uses, file, line, sheet FROM keys WHERE key = ?"
                serial, uses, *first = self._db.execute(query, (key,)).fetchone()
                if serial != start + place:
                    self._db.execute("UPDATE keys SET uses = uses + 1 WHERE key = ?", (key,))
                    repeats[place] = Repeat(uses + 1, *first)
        return repeats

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
