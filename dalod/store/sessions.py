"""The tables of logins and of attempts to log in. `dalod.workbench.sessions` has the rules."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

from dalod.store import scratch
from dalod.store.folder import StoreFolder

_TABLES = """
CREATE TABLE IF NOT EXISTS sessions (token TEXT PRIMARY KEY, name, password, began, seen);
CREATE TABLE IF NOT EXISTS tries (name, address, time);
"""

AttemptKey = Literal["name", "address"]


class StoredSession(NamedTuple):
    """One login."""

    name: str
    password_digest: str
    last_seen: float


class SessionTables:
    """The sessions and the login attempts, within one transaction. Times are in seconds since 1970."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def add_attempt(self, name_digest: str, address: str, now: float) -> None:
        """Record an attempt to log in."""
        self._db.execute("INSERT INTO tries VALUES (?, ?, ?)", (name_digest, address, now))

    def count_attempts(self, key: AttemptKey, value: str) -> tuple[int, float]:
        """Return how many attempts have this name or address, and the time of the first, or 0."""
        query = f"SELECT count(*), coalesce(min(time), 0) FROM tries WHERE {key} = ?"
        count, first = self._db.execute(query, (value,)).fetchone()
        return count, first

    def remove_attempts_before(self, time: float) -> None:
        """Forget the attempts that are older than a time."""
        self._db.execute("DELETE FROM tries WHERE time < ?", (time,))

    def remove_attempts_of(self, name_digest: str) -> None:
        """Forget the attempts that were made under one name."""
        self._db.execute("DELETE FROM tries WHERE name = ?", (name_digest,))

    def add(self, token_digest: str, name: str, password_digest: str, now: float) -> None:
        """Record a session that begins now."""
        row = (token_digest, name, password_digest, now, now)
        self._db.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?)", row)

    def find(self, token_digest: str, began_after: float, seen_after: float) -> StoredSession | None:
        """Return a token's session, unless it is too old or was idle for too long."""
        query = "SELECT name, password, seen FROM sessions WHERE token = ? AND began > ? AND seen > ?"
        row = self._db.execute(query, (token_digest, began_after, seen_after)).fetchone()
        return StoredSession(*row) if row else None

    def mark_seen(self, token_digest: str, now: float) -> None:
        """Record that a session is in use now."""
        self._db.execute("UPDATE sessions SET seen = ? WHERE token = ?", (now, token_digest))

    def remove(self, token_digest: str) -> None:
        """End one session."""
        self._db.execute("DELETE FROM sessions WHERE token = ?", (token_digest,))

    def remove_begun_before(self, time: float) -> None:
        """End the sessions that began before a time."""
        self._db.execute("DELETE FROM sessions WHERE began < ?", (time,))


@contextmanager
def open_sessions(store: StoreFolder) -> Iterator[SessionTables]:
    """Open a store's session tables for one transaction."""
    with scratch.database(store, "sessions", _TABLES) as db:
        yield SessionTables(db)
