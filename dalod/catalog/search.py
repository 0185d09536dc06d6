"""The text index. It is made from the public graphs, and can be made again."""

import sqlite3
from collections.abc import Iterable, Sequence

from dalod.elements import DC
from dalod.terms import Nodes, text_of

VERSION = 0
"""A store whose index has another version gets a new index at its next write."""

Entry = tuple[object, ...]


def entry(graph: Nodes) -> Entry:
    """What the index keeps of one record. This runs in the workers."""
    about = next(iter(graph.values()))
    return (" ".join(text_of(value) for term in DC.values() for value in about.get(term, ())),)


def create(db: sqlite3.Connection) -> None:
    """An empty index, in place of any other. Within the caller's transaction."""
    db.execute("DROP TABLE IF EXISTS words")
    db.execute("CREATE VIRTUAL TABLE words USING fts5 (text)")


def add(db: sqlite3.Connection, collection: int, entries: Sequence[tuple[int, Entry]]) -> None:
    db.executemany(
        "INSERT INTO words (rowid, text) VALUES (?, ?)", [(serial, *entry) for serial, entry in entries]
    )


def remove(db: sqlite3.Connection, serials: Iterable[int]) -> None:
    db.executemany("DELETE FROM words WHERE rowid = ?", zip(serials))
