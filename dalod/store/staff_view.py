"""The staff's view of a store, which can read private values as well as public ones."""

import sqlite3
from functools import partial
from typing import Any

from dalod.store.public_view import PublicView


class StaffView(PublicView):
    """All of the store at one moment, private values included. `StoreFolder.read` makes one.

    Give it to the functions of `staff_records`, `change_log`, `accounts` and `drafts`. Its inherited methods
    return only public records, but `collections` also includes the collections that were never public.
    """

    _COLLECTIONS = "collections"

    def __init__(self, db: sqlite3.Connection, now: str) -> None:
        super().__init__(db, now, partial(_read_setting, db))
        self.db = db
        """The connection to the store's database. Only the modules of `dalod.store` may use it."""

    def setting(self, name: str, default: Any = None) -> Any:
        """Return the value of a public or private setting, or `default` if it is not set."""
        value = self._setting(name)
        return default if value is None else value


def _read_setting(db: sqlite3.Connection, name: str) -> Any:
    found = db.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
    return found[0] if found else None
