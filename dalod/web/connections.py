"""Connections to the store that stay open between requests. A new one would be half of a record page's time."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import NamedTuple

from dalod.store import schema
from dalod.store.folder import StoreFolder, datestamp_now
from dalod.store.public_view import PublicView


class _OpenConnection(NamedTuple):
    db: sqlite3.Connection
    file: tuple[int, int] | None
    opened: ExitStack


class ConnectionPool:
    def __init__(self, store: StoreFolder) -> None:
        self._store = store
        self._idle: list[_OpenConnection] = []

    @contextmanager
    def read(self) -> Iterator[PublicView]:
        """As `StoreFolder.read`. An idle connection has no transaction, and so holds up no write."""
        with self._store.failures():
            reader = self._take()
            try:
                reader.db.execute("BEGIN")
                schema.check(reader.db, self._store.folder)
                yield PublicView(reader.db, datestamp_now())
            finally:
                reader.db.rollback()
                self._idle.append(reader)

    def close(self) -> None:
        while self._idle:
            self._idle.pop().opened.close()

    def _take(self) -> _OpenConnection:
        file = None
        with suppress(OSError):
            status = self._store.file.stat()
            file = status.st_dev, status.st_ino
        with suppress(IndexError):
            # The folder may have been removed, and another store made or restored in its place.
            while (reader := self._idle.pop()).file != file:
                reader.opened.close()
            return reader
        opened = ExitStack()
        db = opened.enter_context(self._store.read()).db
        db.rollback()
        return _OpenConnection(db, file, opened)
