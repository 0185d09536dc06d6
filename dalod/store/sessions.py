"""The tables of logins and of attempts to log in. `dalod.workbench.login_and_lockout` has the rules."""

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
    """A logged-in user's session: the user's name, a password digest, and when the session was last used."""

    name: str
    password_digest: str
    last_seen: float


class SessionTables:
    """Access to the tables of sessions and login attempts, for one transaction.

    Times are in seconds since 1970.
    """

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def add_attempt(self, name_digest: str, address: str, now: float) -> None:
        """Record an attempt to log in."""
        self._db.execute("INSERT INTO tries VALUES (?, ?, ?)", (name_digest, address, now))

    def count_attempts(self, key: AttemptKey, value: str) -> tuple[int, float]:
        """Return the count of login attempts whose `key` column equals `value`, and the time of the first.

        Both are 0 if there are no such attempts.
        """
        query = f"SELECT count(*), coalesce(min(time), 0) FROM tries WHERE {key} = ?"
        count, first = self._db.execute(query, (value,)).fetchone()
        return count, first

    def remove_attempts_before(self, time: float) -> None:
        """Delete the login attempts that were made before `time`."""
        self._db.execute("DELETE FROM tries WHERE time < ?", (time,))

    def remove_attempts_of(self, name_digest: str) -> None:
        """Delete the login attempts for the user name that has this digest."""
        self._db.execute("DELETE FROM tries WHERE name = ?", (name_digest,))

    def add(self, token_digest: str, name: str, password_digest: str, now: float) -> None:
        """Record a session that begins now."""
        row = (token_digest, name, password_digest, now, now)
        self._db.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?)", row)

    def find(self, token_digest: str, began_after: float, seen_after: float) -> StoredSession | None:
        """Return the session for a token's digest, or None if it is unknown, too old or idle for too long."""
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
