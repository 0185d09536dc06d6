"""Remember every key of a run without holding them in memory."""

import sqlite3
from collections.abc import Sequence
from typing import NamedTuple


class Repeat(NamedTuple):
    number: int
    """2 for the second record with a key, and so on."""
    file: str
    line: int
    sheet: str


class Ledger:
    def __init__(self) -> None:
        # An empty name gives a database that stays in its cache while small, and is deleted on closing.
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -32000;
            CREATE TABLE keys (key PRIMARY KEY, serial, file, line, sheet, uses) WITHOUT ROWID;
        """)
        self._serial = 0

    def enter(self, entries: Sequence[tuple[str, str, int, str]]) -> dict[int, Repeat]:
        """Enter keys with their file, line and sheet. Gives those seen before, by their place in `entries`."""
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
        self._db.close()
